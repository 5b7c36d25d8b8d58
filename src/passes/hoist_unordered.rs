//! Moves each formula, set and bag pattern into an equality of its own. Such a term has no order
//! of parts, so it is built or taken apart by calls, whichever the bindings allow.

use crate::logic::{Clause, Literal, Pattern, Program};

pub(crate) fn hoist_unordered(program: &mut Program) {
    for clause in &mut program.clauses {
        let mut needed = false;
        clause.visit_patterns(&mut |pattern| needed |= holds_unordered(pattern));
        if needed {
            let (mut head, mut body) = (clause.head.args.clone(), std::mem::take(&mut clause.body));
            hoist_in_body(&mut body, clause);
            let mut equalities = Vec::new();
            head.iter_mut().for_each(|arg| hoist(arg, &mut equalities, clause));
            (clause.head.args, clause.body) = (head, [equalities, body].concat());
        }
    }
}

fn is_unordered(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Quoted(_) | Pattern::Set(_) | Pattern::Bag(_))
}

/// Whether a pattern has a formula, set or bag that is not a constant.
pub(crate) fn holds_unordered(pattern: &Pattern) -> bool {
    is_unordered(pattern) || pattern.parts().any(holds_unordered)
}

/// An equality stands just before its literal, and so on the same side of any cut.
fn hoist_in_body(body: &mut Vec<Literal>, clause: &mut Clause) {
    for mut literal in std::mem::take(body) {
        match &mut literal {
            Literal::Not(inner) => hoist_in_body(inner, clause),
            Literal::Collect(collect) => {
                hoist_in_body(&mut collect.body, clause);
                hoist(&mut collect.template, &mut collect.body, clause);
                hoist(&mut collect.result, body, clause);
            }
            Literal::Aggregate(aggregate) => {
                hoist_in_body(&mut aggregate.body, clause);
                for group in &mut aggregate.groups {
                    hoist(group, &mut aggregate.body, clause);
                }
                for output in &mut aggregate.outputs {
                    hoist(&mut output.value, &mut aggregate.body, clause);
                    hoist(&mut output.result, body, clause);
                }
            }
            Literal::Equal(Pattern::Var(_), whole) if is_unordered(whole) => {
                whole.parts_mut().for_each(|part| hoist(part, body, clause));
            }
            _ => literal.change_patterns(&mut |pattern| hoist(pattern, body, clause)),
        }
        body.push(literal);
    }
}

fn hoist(pattern: &mut Pattern, equalities: &mut Vec<Literal>, clause: &mut Clause) {
    pattern.parts_mut().for_each(|part| hoist(part, equalities, clause));
    if is_unordered(pattern) {
        let name = if matches!(pattern, Pattern::Quoted(_)) { "formula" } else { "members" };
        let whole = Pattern::Var(clause.fresh_variable(name));
        equalities.push(Literal::Equal(whole.clone(), std::mem::replace(pattern, whole)));
    }
}
