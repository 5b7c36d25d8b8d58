//! Evaluates the premise of a rule once for all its conclusions, if it has an aggregate. Other
//! premises are cheaper to join again than to store.
//!
//! Conclusions share a premise only if they use the same variables, its results aside. Otherwise
//! the stored rows would be the product of theirs.

use foldhash::HashMap;

use crate::logic::{Atom, Literal, Pattern, Program, Role, Var};

/// Engines bound the columns of a relation, and sharing must not be what passes the bound.
const MOST_COLUMNS: usize = 12;

pub(super) fn share_aggregates(program: &mut Program) {
    let mut alike: HashMap<_, Vec<(usize, Vec<Var>)>> = HashMap::default();
    for (number, clause) in program.clauses.iter().enumerate() {
        let aggregates = clause.body.iter().any(|literal| matches!(literal, Literal::Aggregate(_)));
        if aggregates && clause.witness.is_none() {
            let (shape, variables) = Literal::renumbered(&clause.body);
            let mut keys = clause.head.variables();
            for literal in &clause.body {
                let Literal::Aggregate(aggregate) = literal else { continue };
                keys =
                    &keys - &Pattern::variables_of(aggregate.outputs.iter().map(|it| &it.result));
            }
            let keys: Vec<bool> = variables.iter().map(|it| keys.contains(it)).collect();
            alike.entry((clause.origin.span, shape, keys)).or_default().push((number, variables));
        }
    }
    let mut rules: Vec<_> = alike.into_values().filter(|clauses| clauses.len() > 1).collect();
    rules.sort_unstable();
    rules.iter().for_each(|clauses| share(clauses, program));
}

/// `clauses` are positions, each with the variables of its body in the order in which they occur.
fn share(clauses: &[(usize, Vec<Var>)], program: &mut Program) {
    let (first, variables) = &clauses[0];
    let is_concluded = |&at: &usize| {
        let mut heads =
            clauses.iter().map(|(number, own)| (&program.clauses[*number].head, own[at]));
        heads.any(|(head, variable)| head.variables().contains(&variable))
    };
    let columns: Vec<usize> = (0..variables.len()).filter(is_concluded).collect();
    if columns.len() > MOST_COLUMNS {
        return;
    }
    let row = |variables: &[Var]| columns.iter().map(|&at| variables[at]).collect::<Vec<_>>();
    let mut premise = program.clauses[*first].clone();
    let name = format!("{}_premise", program[premise.head.relation].name);
    premise.head = program.declare_over(name, row(variables), &premise.variables, Role::Internal);
    for (number, own) in clauses {
        let shared = Atom::of_variables(premise.head.relation, row(own));
        program.clauses[*number].body = vec![Literal::Atom(shared)];
    }
    program.clauses.push(premise);
}
