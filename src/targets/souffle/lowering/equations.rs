//! Equations that build lists and function terms, or open them.

use super::super::runtime::PARTS;
use super::super::spelling::{FUNCTION, LIST};
use super::{Chain, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{Clause, Literal, Pattern, Var};

/// The expression that builds a term doubles in size with each level.
pub(super) const MAX_NESTING: usize = 12;

pub(super) fn nests_too_deeply(clause: &Clause) -> bool {
    fn nesting(pattern: &Pattern) -> usize {
        pattern.parts().map(|part| nesting(part) + 1).max().unwrap_or(0)
    }
    let mut deepest = 0;
    clause.visit_patterns(&mut |pattern| deepest = deepest.max(nesting(pattern)));
    deepest > MAX_NESTING
}

/// Whether a built term is used for more than a negation or a larger term, and so could feed a
/// recursion.
fn is_passed_on(term: Var, clause: &Clause, later: &[Literal]) -> bool {
    let passes = |literal: &Literal| match literal {
        Literal::Not(_) | Literal::Equal(_, Pattern::List(_) | Pattern::Function(..)) => false,
        _ => literal.variables().contains(&term),
    };
    clause.head.variables().contains(&term) || later.iter().any(passes)
}

impl Lowering {
    /// Lowers an equation that comes before the literals `later`.
    pub(super) fn equation(
        &mut self,
        chain: &mut Chain,
        [left, right]: [&Pattern; 2],
        later: &[Literal],
    ) -> Refused {
        let (mark, parts) = match left {
            Pattern::List(members) => (LIST[0], members.clone()),
            Pattern::Function(symbol, args) => {
                (FUNCTION[0], [&[Pattern::Const(*symbol)], &args[..]].concat())
            }
            _ => {
                let built = left.as_var().filter(|term| {
                    matches!(right, Pattern::List(_) | Pattern::Function(..))
                        && !chain.bound().contains(term)
                        && is_passed_on(*term, &chain.clause, later)
                });
                chain.clause.body.push(Literal::Equal(left.clone(), right.clone()));
                return built.map_or(Ok(()), |_| self.bound_length(chain, left));
            }
        };
        let instance = self.instance(chain, PARTS, vec![right.clone()], Span::NONE)?;
        let shape = format!("\"{mark}\", {}", parts.len());
        self.read(chain, &instance, ("shape", &shape), vec![right.clone()]);
        for (index, part) in parts.into_iter().enumerate() {
            self.read(chain, &instance, ("part", &index.to_string()), vec![right.clone(), part]);
        }
        Ok(())
    }
}
