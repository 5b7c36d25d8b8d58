//! Bodies that run in the order in which they are written: those with a cut, an optional or
//! `log:bound`, and those that call one. What such a body means depends on what has a value where.

use super::Demand;
use crate::builtins::Control;
use crate::logic::{Clause, Literal, Pattern, Terms, VarSet};
use crate::passes::normalise::localise;

pub(super) fn is_cut(literal: &Literal) -> bool {
    literal.control() == Some(Control::Cut)
}

pub(super) fn has_marker(body: &[Literal]) -> bool {
    let mut found = false;
    Literal::visit_all(body, &mut |literal, _| found |= literal.control().is_some());
    found
}

/// Whether a literal only joins terms, which may wait until after a cut.
pub(super) fn may_pass_a_cut(literal: &Literal) -> bool {
    match literal {
        Literal::Builtin(builtin, ..) => builtin.name == "firstRest",
        _ => matches!(literal, Literal::Equal(..)),
    }
}

impl Demand<'_> {
    pub(super) fn runs_in_order(&self, body: &[Literal]) -> bool {
        let mut found = false;
        Literal::visit_all(body, &mut |literal, _| {
            let calls = literal.as_atom().map(|atom| self.candidates(atom)).unwrap_or_default();
            found |= literal.control().is_some() || calls.iter().any(|&it| self.ordered[it]);
        });
        found
    }
}

/// Resolves each marker but the cuts, and makes local to a negation or collection what nothing
/// before it binds. `None` if the body cannot hold.
pub(super) fn resolve_markers(
    body: Vec<Literal>,
    given: &VarSet,
    clause: &mut Clause,
    terms: &mut Terms,
) -> Option<Vec<Literal>> {
    let (mut known, mut resolved) = (given.clone(), Vec::new());
    for mut literal in body {
        match (&literal, literal.control()) {
            (Literal::Builtin(_, sides, _), Some(Control::Bound)) => {
                let has_value = sides[0].as_var().is_none_or(|it| known.contains(&it));
                let truth = Pattern::Const(terms.boolean(has_value));
                (sides[1].as_const().is_none() || sides[1] == truth).then_some(())?;
                literal = Literal::Equal(sides[1].clone(), truth);
            }
            (Literal::Builtin(_, sides, _), Some(Control::WithOptional)) => {
                if sides.iter().all(|side| side.is_bound(&known)) {
                    continue;
                }
                literal = Literal::Equal(sides[0].clone(), sides[1].clone());
            }
            _ if literal.nested().is_some() => {
                localise(&mut literal, &known, std::sync::Arc::make_mut(&mut clause.variables));
            }
            _ => {}
        }
        known.append(&mut literal.binds());
        resolved.push(literal);
    }
    Some(resolved)
}
