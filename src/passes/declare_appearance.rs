//! Gives a program the input that ranks the terms of the data, if an answer may depend on it.
//! It has a row for each term, which is costly.

use crate::analysis::cone;
use crate::builtins::{may_make_order_show, order_may_show};
use crate::logic::{AggregateFunction, Literal, Program, Role, TermId, Terms};

/// `terms` are all those of the rules and the data, unless the data may change.
pub(super) fn declare_appearance(program: &mut Program, terms: Option<&Terms>) {
    if needs_ranks(program, terms) {
        program.declare("appearance", ["term", "rank"], Role::Appearance);
    }
}

fn needs_ranks(program: &Program, terms: Option<&Terms>) -> bool {
    let (mut collects, mut functions) = (false, Vec::new());
    for clause in &program.clauses {
        Literal::visit_all(&clause.body, &mut |literal, _| match literal {
            Literal::Collect(_) => collects = true,
            Literal::Aggregate(aggregate) => {
                for function in aggregate.outputs.iter().map(|output| &output.function) {
                    if *function != AggregateFunction::Count && !functions.contains(&function) {
                        functions.push(function);
                    }
                }
            }
            _ => {}
        });
    }
    if collects || functions.is_empty() {
        return collects;
    }
    let Some(terms) = terms.filter(|_| !feeds_new_values(program)) else { return true };
    let mut values = (0..terms.count()).map(TermId::from_index);
    values.any(|value| functions.iter().any(|function| order_may_show(function, value, terms)))
}

/// Whether an aggregate may be given a kind of number that no known term is.
fn feeds_new_values(program: &Program) -> bool {
    let (mut found, mut read) = (false, Vec::new());
    let mut examine = |body: &[Literal]| {
        Literal::visit_all(body, &mut |literal, _| found |= makes_new_values(literal));
    };
    for clause in &program.clauses {
        // A body is safe from left to right, so what follows its last aggregate feeds none.
        let Some(last) = clause.body.iter().rposition(has_aggregate) else { continue };
        examine(&clause.body[..last]);
        examine(clause.body[last].nested().unwrap_or_default());
        clause.visit_premises(&mut |atom, _| read.push(atom.relation));
    }
    let read = cone(program, read);
    let feeding = program.clauses.iter().filter(|clause| read.contains(&clause.head.relation));
    feeding.for_each(|clause| examine(&clause.body));
    found
}

fn has_aggregate(literal: &Literal) -> bool {
    matches!(literal, Literal::Aggregate(_))
        || literal.nested().is_some_and(|body| body.iter().any(has_aggregate))
}

fn makes_new_values(literal: &Literal) -> bool {
    match literal {
        Literal::Call(call) => may_make_order_show(call.operation),
        Literal::Aggregate(aggregate) => aggregate.outputs.iter().any(|output| {
            matches!(
                output.function,
                AggregateFunction::Average | AggregateFunction::Concatenation(_)
            )
        }),
        _ => false,
    }
}
