//! Removes tests whose outcome is known, and clauses that cannot conclude anything new.

use crate::builtins::operations::DIFFERENT;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Clause, Literal, Pattern, Program};

/// A literal that never holds.
pub(crate) const FALSE: Literal = Literal::Not(Vec::new());

pub(crate) fn simplify(program: &mut Program) {
    program.clauses.retain_mut(simplify_clause);
}

/// Simplifies a clause, and says whether it is still of use.
pub(crate) fn simplify_clause(clause: &mut Clause) -> bool {
    simplify_body(&mut clause.body)
        && !clause.body.iter().any(|literal| literal.as_atom() == Some(&clause.head))
}

/// Drops what is true, and says whether the conjunction can still hold.
fn simplify_body(body: &mut Vec<Literal>) -> bool {
    let mut possible = true;
    body.retain_mut(|literal| {
        let known = outcome(literal);
        possible &= known != Some(false);
        known.is_none()
    });
    possible
}

fn outcome(literal: &mut Literal) -> Option<bool> {
    match literal {
        Literal::Equal(left, right) => are_same(left, right),
        Literal::Call(call) if *call.operation == DIFFERENT => {
            are_same(&call.inputs[0], &call.inputs[1]).map(|same| !same)
        }
        Literal::Not(body) => {
            if simplify_body(body) {
                body.is_empty().then_some(false)
            } else {
                Some(true)
            }
        }
        Literal::Collect(collect) => {
            let list = match simplify_body(&mut collect.body) {
                false => RDF_NIL.into(),
                true if collect.body.is_empty() => Pattern::List(vec![collect.template.clone()]),
                true => return None,
            };
            *literal = Literal::Equal(collect.result.clone(), list);
            None
        }
        Literal::Aggregate(aggregate) => {
            if simplify_body(&mut aggregate.body) {
                return None;
            }
            aggregate.body = vec![FALSE];
            aggregate.outputs.iter_mut().for_each(|output| output.value = RDF_NIL.into());
            (!aggregate.groups.is_empty()).then_some(false)
        }
        Literal::Atom(_) | Literal::Builtin(..) | Literal::Call(_) => None,
    }
}

fn are_same(left: &Pattern, right: &Pattern) -> Option<bool> {
    (left == right || left.as_const().is_some() && right.as_const().is_some())
        .then(|| left == right)
}
