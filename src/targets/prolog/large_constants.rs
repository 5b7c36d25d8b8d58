//! A way round a fault in XSB 4.0, which keeps only the low 32 bits of some integers in a list in
//! the body of a dynamic clause. Facts are not affected, so such constants are read from facts.

use std::borrow::Cow;
use std::sync::Arc;

use super::notation::is_native_integer;
use crate::Engine;
use crate::logic::vocabulary::XSD_INTEGER;
use crate::logic::{Atom, Literal, Pattern, Plan, Role, Rows, Term, TermId, Terms, Var};

/// The plan with a table of one row for each constant that the engine would get wrong.
pub(super) fn moved_to_tables<'a>(engine: Engine, plan: &'a Plan, terms: &Terms) -> Cow<'a, Plan> {
    let mut safe = Cow::Borrowed(plan);
    for (position, clause) in plan.program.clauses.iter().enumerate() {
        let mut at_risk = Vec::new();
        for literal in clause.body.iter().filter(|_| engine == Engine::Xsb) {
            literal.visit_patterns(&mut |pattern| find(pattern, false, terms, &mut at_risk));
        }
        for constant in at_risk {
            let plan = safe.to_mut();
            let row = Role::Table(Arc::new(Rows::collect(1, [[constant]])));
            // No relation of a plan has a name that starts with a digit.
            let name = format!("{}_constant", plan.program.relations.len());
            let table = plan.program.declare(name, ["value"], row);
            plan.inputs.push(table);
            plan.estimates.resize(plan.program.relations.len(), (1.0, vec![1.0]));
            let clause = &mut plan.program.clauses[position];
            let variable = clause.fresh_variable("constant");
            for literal in &mut clause.body {
                literal.change_patterns(&mut |pattern| replace(pattern, constant, variable));
            }
            clause.body.insert(0, Literal::Atom(Atom::of_variables(table, [variable])));
        }
    }
    safe
}

fn find(pattern: &Pattern, is_nested: bool, terms: &Terms, found: &mut Vec<TermId>) {
    match *pattern {
        Pattern::Const(term) if is_nested || terms.depth(term) > 0 => {
            found
                .extend((!found.contains(&term) && has_large_integer(term, terms)).then_some(term));
        }
        _ => pattern.parts().for_each(|part| find(part, true, terms, found)),
    }
}

fn has_large_integer(term: TermId, terms: &Terms) -> bool {
    match terms.get(term) {
        Term::Literal(text, XSD_INTEGER) => {
            is_native_integer(Engine::Xsb, text) && text.parse::<i32>().is_err()
        }
        _ => terms.parts(term).into_iter().any(|part| has_large_integer(part, terms)),
    }
}

fn replace(pattern: &mut Pattern, constant: TermId, variable: Var) {
    if pattern.as_const() == Some(constant) {
        *pattern = variable.into();
    }
    pattern.parts_mut().for_each(|part| replace(part, constant, variable));
}
