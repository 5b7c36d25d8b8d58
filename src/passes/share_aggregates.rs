//! Evaluates the premise of a rule once for all its conclusions, if it has an aggregate. Other
//! premises are cheaper to join again than to store.

use foldhash::HashMap;

use crate::logic::{Atom, Literal, Program, Role, Var};

pub(super) fn share_aggregates(program: &mut Program) {
    let mut alike: HashMap<_, Vec<(usize, Vec<Var>)>> = HashMap::default();
    for (number, clause) in program.clauses.iter().enumerate() {
        let aggregates = clause.body.iter().any(|literal| matches!(literal, Literal::Aggregate(_)));
        if aggregates && clause.witness.is_none() {
            let (shape, variables) = renumbered(&clause.body);
            alike.entry((clause.origin.span, shape)).or_default().push((number, variables));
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

/// A body whose variables are numbered as they occur, and the variable that each number replaces.
fn renumbered(body: &[Literal]) -> (Vec<Literal>, Vec<Var>) {
    let (mut body, mut variables, mut numbers) = (body.to_vec(), Vec::new(), HashMap::default());
    let mut number = |variable| {
        let next = || {
            variables.push(variable);
            Var(variables.len() as u32 - 1)
        };
        Some((*numbers.entry(variable).or_insert_with(next)).into())
    };
    for literal in &mut body {
        literal.change_patterns(&mut |pattern| pattern.substitute(&mut number));
    }
    (body, variables)
}
