//! The passes that only make a program faster, by name.

use clap::ValueEnum;

/// Something that changes how fast the answer comes, never the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Optimisation {
    /// A relation for each predicate.
    Partitioning,
    /// Instances of rules for the schema in the data.
    Specialisation,
    /// One rule and a table for rules that differ only in constants.
    RuleFolding,
    /// Premises ordered by the data's statistics.
    JoinOrdering,
    /// Transitive rules that add one step at a time.
    Linearisation,
    /// No rules that cannot fire or are not needed.
    DeadRuleRemoval,
    /// Only what a selective query needs.
    GoalDirection,
    /// Short codes for terms on their way to an engine.
    CompactTerms,
}

impl Optimisation {
    /// Every optimisation.
    pub fn all() -> &'static [Self] {
        Self::value_variants()
    }
}
