//! Gives a program that lists solutions the input that says in which order.

use crate::logic::{Literal, Program, Role};

pub(super) fn declare_appearance(program: &mut Program) {
    let mut collects = false;
    for clause in &program.clauses {
        Literal::visit_all(&clause.body, &mut |literal, _| {
            collects |= literal.aggregated().is_some()
        });
    }
    if collects {
        program.declare("appearance", ["term", "rank"], Role::Appearance);
    }
}
