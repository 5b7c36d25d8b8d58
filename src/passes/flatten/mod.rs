//! Flattens a plan for targets whose rules are plain joins, as in Datalog and SQL.
//!
//! A target may rely on this in a flat plan:
//!
//! - Heads, atoms, calls, and the values and results of aggregation have only variables and
//!   constants.
//! - An equation has at most one compound pattern, whose parts are variables and constants. On the
//!   right it builds a term from bound parts. On the left it opens one, and binds some variable.
//! - A negation holds one literal: an atom in which no unbound variable repeats, an equation of
//!   bound variables and constants, or a call that the target [negates](Abilities::negates) and
//!   that binds nothing.
//! - A collection or an aggregate holds one atom in which no variable repeats. Its bound variables
//!   choose the group, and each row is one solution. What is aggregated is one of its variables,
//!   but for a count, which needs none. An aggregate has no `groups`, and one output, which is not
//!   `distinct`.
//! - Every relation that is still needed keeps its id, name and rows. The plan is stratified, and its components,
//!   inputs and estimates take in the helper relations, whose clauses have their rule's origin.

mod aggregation;
mod domain;
mod draft;
mod negation;
mod patterns;
mod supply;
#[cfg(test)]
mod tests;
mod unfolding;

pub(crate) use draft::declare_helper;

use super::verify::{Guarantee, verify_plan};
use crate::analysis::{Feature, cycle_through_negation};
use crate::builtins::Operation;
use crate::diagnostics::Span;
use crate::logic::{Plan, RelationId};

/// What a target can do with a flat plan, where targets differ.
pub(crate) struct Abilities {
    /// Whether it can test that a call is no solution. Other negated calls get a helper relation.
    pub(crate) negates: fn(&Operation) -> bool,
    /// What tells the solutions of an aggregation apart is packed into a list, past this width.
    pub(crate) most_columns: usize,
}

/// A flat plan.
pub(crate) struct Flat {
    pub(crate) plan: Plan,
    /// Relations of one column that must stay empty, or else the run must fail. A row is a term
    /// that a recursion has computed, and for which a negation or aggregation was not evaluated.
    pub(crate) unforeseen: Vec<RelationId>,
}

/// Why a rule has no flat form.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Obstacle {
    pub(crate) rule: Span,
    /// It reads after "cannot run this rule:".
    pub(crate) reason: &'static str,
}

/// The flat form of a plan, or what stands in the way of each rule that has none.
pub(crate) fn flatten(plan: &Plan, abilities: &Abilities) -> Result<Flat, Vec<Obstacle>> {
    let Some((Feature::NegationOnDemand, cycle)) = cycle_through_negation(plan) else {
        return flatten_stratified(plan, abilities);
    };
    // A backward rule is mostly asked about computed values, which could not be foreseen.
    let flat = unfolding::unfold_negated_rules(plan).and_then(|unfolded| {
        verify_plan(&unfolded, Guarantee::Named, "unfold_negated_rules");
        flatten_stratified(&unfolded, abilities).ok().filter(|flat| flat.unforeseen.is_empty())
    });
    let reason = "its recursion decides what a negated backward rule is asked";
    flat.ok_or_else(|| vec![Obstacle { rule: cycle[0].origin.span, reason }])
}

fn flatten_stratified(plan: &Plan, abilities: &Abilities) -> Result<Flat, Vec<Obstacle>> {
    // In this order, a negated pattern can still be opened to bind what a negation needs.
    let Flat { plan, unforeseen } = negation::flatten_negation(plan, abilities)?;
    verify_plan(&plan, Guarantee::Named, "flatten_negation");
    let plan = patterns::flatten_patterns(&plan);
    verify_plan(&plan, Guarantee::Named, "flatten_patterns");
    Ok(Flat { plan, unforeseen })
}
