//! Puts each body in a good order for the data, since engines follow the written one.

use crate::analysis::join_order;
use crate::logic::{Literal, Plan, VarSet};

pub(crate) fn order_joins(plan: &mut Plan) {
    for number in 0..plan.program.clauses.len() {
        let mut body = std::mem::take(&mut plan.program.clauses[number].body);
        reorder(&mut body, plan, VarSet::new());
        plan.program.clauses[number].body = body;
    }
}

fn reorder(body: &mut Vec<Literal>, plan: &Plan, mut bound: VarSet) {
    if body.len() > 1 {
        *body = join_order(plan, body, &bound, None)
            .into_iter()
            .map(|position| body[position].clone())
            .collect();
    }
    for literal in body {
        if let Some(nested) = literal.nested_mut() {
            reorder(nested, plan, bound.clone());
        }
        bound.append(&mut literal.binds());
    }
}
