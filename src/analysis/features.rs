//! What a program asks of an engine, its built-ins aside.

use super::components::negative_cycle;
use crate::logic::{Clause, Literal, Plan};

/// Something that an engine may or may not support.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Relations that depend on themselves.
    Recursion,
    /// Rules that build terms or take them apart: new nodes, lists and function terms.
    CompoundTerms,
    /// Stratified negation.
    Negation,
    /// The solutions of a conjunction as a list.
    Collection,
    /// Counts, sums and their kin over the solutions of a conjunction.
    Aggregation,
    /// A recursion that decides what a negated backward rule is asked.
    NegationOnDemand,
    /// Negation on a cycle, under the well-founded semantics.
    WellFoundedNegation,
}

impl Feature {
    /// Every feature.
    pub fn all() -> &'static [Self] {
        &[
            Self::Recursion,
            Self::CompoundTerms,
            Self::Negation,
            Self::Collection,
            Self::Aggregation,
            Self::NegationOnDemand,
            Self::WellFoundedNegation,
        ]
    }

    /// What it is, as it reads after "cannot take".
    pub fn description(self) -> &'static str {
        match self {
            Self::Recursion => "recursion",
            Self::CompoundTerms => "new nodes, or lists and function terms with variables",
            Self::Negation => "negation",
            Self::Collection => "a list of all solutions",
            Self::Aggregation => "an aggregate, such as a count or a sum",
            Self::NegationOnDemand => {
                "a recursion that decides what a negated backward rule is asked"
            }
            Self::WellFoundedNegation => "negation on a cycle",
        }
    }
}

/// The features that show in a clause by itself, each once.
pub(crate) fn features_of(clause: &Clause) -> Vec<Feature> {
    let mut features = Vec::new();
    clause.visit_patterns(&mut |pattern| {
        if pattern.is_compound() {
            features.push(Feature::CompoundTerms);
        }
    });
    Literal::visit_all(&clause.body, &mut |literal, _| match literal {
        Literal::Not(_) => features.push(Feature::Negation),
        Literal::Collect(_) => features.push(Feature::Collection),
        Literal::Aggregate(_) => features.push(Feature::Aggregation),
        Literal::Atom(_) | Literal::Equal(..) | Literal::Builtin(..) | Literal::Call(_) => {}
    });
    features.sort_unstable();
    features.dedup();
    features
}

/// The clauses that read the recursion that they conclude in.
pub(crate) fn recursive_clauses(plan: &Plan) -> Vec<&Clause> {
    let mut found = Vec::new();
    for component in plan.components.iter().filter(|component| component.recursive) {
        for clause in component.clauses.iter().map(|&index| &plan.program.clauses[index]) {
            let mut recurses = false;
            clause.visit_premises(&mut |atom, _| {
                recurses |= component.relations.contains(&atom.relation);
            });
            found.extend(recurses.then_some(clause));
        }
    }
    found
}

/// A cycle through negation, with the feature that it takes to evaluate it.
pub(crate) fn cycle_through_negation(plan: &Plan) -> Option<(Feature, Vec<&Clause>)> {
    if !plan.needs_well_founded_semantics() {
        return None;
    }
    match negative_cycle(&plan.program, false) {
        Some(clauses) => Some((Feature::WellFoundedNegation, clauses)),
        None => Some((Feature::NegationOnDemand, negative_cycle(&plan.program, true)?)),
    }
}
