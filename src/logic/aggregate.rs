//! Counts, sums and their kin over the solutions of a conjunction.

use super::{Literal, Pattern, VarSet};
use crate::diagnostics::Span;

/// Splits the solutions of `body` into groups, and holds once for each group in which every output
/// has a value that matches its result.
///
/// A variable of `body` is one of three kinds:
///
/// - It occurs in `groups`. The body binds it, and it is visible outside, as with SQL's `GROUP BY`.
///   If it has a value already, that selects the groups with this value.
/// - The conjunction around the aggregate binds it, and does so first: the aggregate is correlated.
/// - It is the aggregate's own, and occurs nowhere outside.
///
/// A solution gives a value to each variable that the body is the first to bind, and counts once
/// however many ways lead to it. The body may be empty, which is one solution, and it may be just
/// the negation of an empty conjunction, which is none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Aggregate {
    /// The conjunction.
    pub body: Vec<Literal>,
    /// Solutions that give these the same values are one group, so a group is never empty. With no
    /// patterns here there is exactly one group, which may be. They are written as variables, but a
    /// pass may put any pattern in a variable's place.
    pub groups: Vec<Pattern>,
    /// What is computed for each group.
    pub outputs: Vec<AggregateOutput>,
    /// Whether it replaces a collected list, so that a group is bounded by the limit `list-length`.
    pub replaces_list: bool,
}

/// One value that an [`Aggregate`] computes for each group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct AggregateOutput {
    /// What is computed from the values.
    pub function: AggregateFunction,
    /// Each solution gives one value. It is ground once the body has succeeded.
    pub value: Pattern,
    /// Whether a term counts only once among the values. `1` and `1.0` are two terms.
    pub distinct: bool,
    /// Any pattern, bound or not, matched as a term. It shares no variable with the body.
    pub result: Pattern,
    /// The function as it is written in the source, where that is not just the rule.
    pub span: Span,
}

/// Each function is a list built-in, applied to the values of a group in the order of
/// [`collect_order`](crate::builtins::collect_order), which is that of a [`Collect`](super::Collect).
///
/// A plan has the [`Appearance`](super::Role::Appearance) input only if that order may show in a
/// result. It never does in a count, nor in a sum or an average of integers and decimals, so an
/// engine without floating-point numbers has no use for the input there.
///
/// A number is what `math:` takes for one: also a numeric string, a date or a duration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AggregateFunction {
    /// `list:length`: how many values there are, whatever they are. 0 for none.
    Count,
    /// `math:sum`: added from the left, in canonical form. 0 for none; no value if one is no number.
    Sum,
    /// `math:min`: the first of the least, as it is written, or else the last NaN. No value for
    /// none, or if one is no number.
    Minimum,
    /// `math:max`: like `Minimum`, for the greatest.
    Maximum,
    /// `math:quotient` of the sum and the count. No value for none, or if one is no number.
    Average,
    /// `list:first`: the first value. No value for none.
    Sample,
    /// `string:join` with this separator. `""` for none; no value if one is neither an IRI nor a
    /// literal.
    Concatenation(String),
}

impl AggregateFunction {
    /// Its name, in snake case.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Sum => "sum",
            Self::Minimum => "min",
            Self::Maximum => "max",
            Self::Average => "average",
            Self::Sample => "sample",
            Self::Concatenation(_) => "concatenation",
        }
    }

    /// Whether its result is always a number.
    pub fn is_numeric(&self) -> bool {
        !matches!(self, Self::Sample | Self::Concatenation(_))
    }
}

impl Aggregate {
    /// The patterns that each solution fills in: the groups, and then the value of each output.
    pub fn gathered(&self) -> impl Iterator<Item = &Pattern> {
        self.groups.iter().chain(self.outputs.iter().map(|output| &output.value))
    }

    /// The patterns that each group is matched against: the groups, and then each result.
    pub fn yielded(&self) -> impl Iterator<Item = &Pattern> {
        self.groups.iter().chain(self.outputs.iter().map(|output| &output.result))
    }

    /// The variables of the body, the groups and the values.
    pub fn inner_variables(&self) -> VarSet {
        let mut variables = Pattern::variables_of(self.gathered());
        variables.extend(self.body.iter().flat_map(Literal::variables));
        variables
    }
}
