//! Makes a copy of a parameterised model's rules for each model that the program names.
//! Models that are known only at run time are left to the demand pass.

use std::collections::BTreeSet;

use crate::Context;
use crate::analysis::Substitution;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::vocabulary::{MODEL_DIFFERENCE, MODEL_INTERSECTION, MODEL_UNION};
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, Program, RelationId, Role, Term, TermId, Var, VarSet,
};

/// A model nested deeper than this comes from a block that asks for ever larger models.
const DEEPEST_MODEL: usize = 32;
const MOST_MODELS: usize = 10_000;

/// Whether a relation's first column is a model.
pub(crate) fn has_model(relation: RelationId, program: &Program) -> bool {
    relation == RelationId::HOLDS || matches!(program[relation].role, Role::Horn(_))
}

/// Whether a clause belongs to a parameterised model.
pub(crate) fn is_parameterised(clause: &Clause, program: &Program) -> bool {
    clause.direction == Direction::Backward
        && has_model(clause.head.relation, program)
        && clause.head.args[0].as_const().is_none()
}

/// `printed` is a model that is asked for besides those in premises.
pub(crate) fn instantiate_models(
    program: &mut Program,
    printed: Option<TermId>,
    context: &mut Context,
) -> Result<()> {
    define_model_algebra(program, printed, context);
    let constraints = take_prelude_constraints(program);
    let blocks = program.clauses.iter().filter(|clause| is_parameterised(clause, program));
    let blocks: Vec<(Pattern, Clause)> = blocks
        .map(|clause| (clause.head.args[0].clone(), clause.clone()))
        .chain(constraints.iter().cloned())
        .collect();
    if blocks.is_empty() {
        return Ok(());
    }
    let (mut instantiated, mut examined) = (BTreeSet::new(), 0);
    let mut asked: Vec<TermId> = printed.into_iter().collect();
    loop {
        for clause in &program.clauses[examined..] {
            clause.visit_premises(&mut |atom, _| {
                asked.extend(
                    has_model(atom.relation, program).then(|| atom.args[0].as_const()).flatten(),
                );
            });
        }
        examined = program.clauses.len();
        let Some(model) = asked.pop() else {
            leave_to_demand(program, &constraints, context);
            return Ok(());
        };
        if !instantiated.insert(model) {
            continue;
        }
        for (own, block) in &blocks {
            let Some(unifier) =
                Substitution::unifying(std::slice::from_ref(own), &[model.into()], &context.terms)
            else {
                continue;
            };
            if context.terms.depth(model) > DEEPEST_MODEL || instantiated.len() > MOST_MODELS {
                return Err(Diagnostic::new(
                    "this parameterised model asks for ever larger models",
                )
                .at(block.origin.span)
                .into_error(ErrorKind::Limit));
            }
            let mut instance = unifier.instance(block, &mut context.terms);
            if binds_its_head(&instance) {
                instance.direction = Direction::Forward;
            }
            program.clauses.push(instance);
        }
    }
}

/// The models of a clause's premises.
fn models_read<'a>(clause: &'a Clause, program: &Program) -> Vec<&'a Pattern> {
    let mut models = Vec::new();
    clause.visit_premises(&mut |atom, _| {
        models.extend(has_model(atom.relation, program).then(|| &atom.args[0]));
    });
    models
}

/// Takes out the constraints of the preludes' models, each with its model. They have no conclusion
/// to be asked for, so they are checked in each model that is named.
fn take_prelude_constraints(program: &mut Program) -> Vec<(Pattern, Clause)> {
    let mut constraints = Vec::new();
    for clause in std::mem::take(&mut program.clauses) {
        let is_constraint = clause.origin.is_prelude() && program[clause.head.relation].is_output();
        let models = if is_constraint { models_read(&clause, program) } else { Vec::new() };
        match models.into_iter().find(|model| matches!(model, Pattern::Function(..))).cloned() {
            Some(model) => constraints.push((model, clause)),
            None => program.clauses.push(clause),
        }
    }
    constraints
}

/// Keeps the general rules of parameterised models only if some model is found at run time.
fn leave_to_demand(
    program: &mut Program,
    constraints: &[(Pattern, Clause)],
    context: &mut Context,
) {
    let mut is_needed = false;
    for clause in program.clauses.iter().filter(|clause| !is_parameterised(clause, program)) {
        for model in models_read(clause, program) {
            is_needed |= model.as_const().is_none();
            let is_unchecked = |(own, _): &(Pattern, Clause)| matches!((own, model), (Pattern::Function(f, _), Pattern::Function(g, _)) if f == g);
            if constraints.iter().any(is_unchecked) {
                let message = "this prelude's model is known only at run time, so it is not checked for inconsistency";
                context.warn(
                    Diagnostic::new(message)
                        .at(clause.origin.span)
                        .hint("name the model with constants to have it checked"),
                );
            }
        }
    }
    if !is_needed {
        let mut clauses = std::mem::take(&mut program.clauses);
        clauses.retain(|clause| !is_parameterised(clause, program));
        program.clauses = clauses;
    }
}

fn binds_its_head(clause: &Clause) -> bool {
    let mut bound = VarSet::new();
    for _ in 0..clause.body.len() {
        for literal in &clause.body {
            let has_an_input = match literal {
                Literal::Builtin(builtin, sides, _) => {
                    sides[0].is_bound(&bound)
                        && builtin.modes.iter().any(|mode| mode.operation.outputs > 0)
                        || sides[1].is_bound(&bound)
                            && builtin
                                .modes
                                .iter()
                                .any(|mode| mode.subject == crate::builtins::Shape::Out)
                }
                Literal::Equal(left, right) => left.is_bound(&bound) || right.is_bound(&bound),
                Literal::Call(call) => call.inputs.iter().all(|input| input.is_bound(&bound)),
                _ => true,
            };
            bound.extend(has_an_input.then(|| literal.binds()).into_iter().flatten());
        }
    }
    clause.head.variables().is_subset(&bound)
}

/// Defines union, intersection and difference as parameterised models, where they are used.
pub(crate) fn define_model_algebra(
    program: &mut Program,
    printed: Option<TermId>,
    context: &Context,
) {
    // A traced program has them already, and a copy without a witness would hide their steps.
    if program.clauses.iter().any(|clause| clause.witness.is_some()) {
        return;
    }
    let (mut used, mut pending) = (BTreeSet::new(), Vec::from_iter(printed));
    for clause in &program.clauses {
        clause.visit_constants(&mut |term| {
            if context.terms.depth(term) > 0
                || [MODEL_UNION, MODEL_INTERSECTION, MODEL_DIFFERENCE].contains(&term)
            {
                pending.push(term);
            }
        });
    }
    while let Some(term) = pending.pop() {
        if let (true, Term::Function(symbol, args)) = (used.insert(term), context.terms.get(term)) {
            pending.push(symbol);
            pending.extend(args);
        }
    }
    let relations: Vec<RelationId> =
        program.relations().map(|(id, _)| id).filter(|&id| has_model(id, program)).collect();
    for relation in relations {
        let columns = program[relation].columns.clone();
        let names: Vec<&str> = ["first", "second"]
            .into_iter()
            .chain(columns[1..].iter().map(String::as_str))
            .collect();
        let in_model = |model: Pattern| {
            let mut atom = Atom::of_variables(relation, (1..names.len() as u32).map(Var));
            atom.args[0] = model;
            atom
        };
        let [first, second] = [0, 1].map(|number| Literal::Atom(in_model(Var(number).into())));
        let definitions = [
            (MODEL_UNION, "a union of models", vec![first.clone()]),
            (MODEL_UNION, "a union of models", vec![second.clone()]),
            (MODEL_INTERSECTION, "an intersection of models", vec![first.clone(), second.clone()]),
            (MODEL_DIFFERENCE, "a difference of models", vec![first, Literal::Not(vec![second])]),
        ];
        for (symbol, purpose, body) in
            definitions.into_iter().filter(|(symbol, ..)| used.contains(symbol))
        {
            let head = in_model(Pattern::Function(symbol, vec![Var(0).into(), Var(1).into()]));
            program.clauses.push(Clause {
                direction: Direction::Backward,
                ..Clause::generated(head, body, &names, purpose)
            });
        }
    }
}
