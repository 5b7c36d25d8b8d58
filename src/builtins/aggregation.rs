//! What each aggregate function means.

use std::cmp::Ordering::{Greater, Less};

use super::number::{Integer, Number};
use super::operations::math::{extreme, sum};
use super::operations::string::join;
use super::order::{canonical_integer, collect_order};
use super::work::{Rows, Work};
use super::{Evaluation, Fault};
use crate::logic::{AggregateFunction, TermId, Terms};

/// Appends the function's value for one group to the outputs, and says whether it has one.
/// The values come in any order, and are left in another.
pub(crate) fn aggregate(
    evaluation: &mut Evaluation<'_>,
    function: &AggregateFunction,
    values: &mut [TermId],
    rank: &dyn Fn(TermId) -> Option<usize>,
) -> Result<bool, Fault> {
    let terms = &*evaluation.terms;
    if values.iter().any(|&value| order_may_show(function, value, terms)) {
        values.sort_unstable_by(|&left, &right| collect_order(left, right, terms, rank));
    }
    let count = values.len() as i64;
    let solutions = Work::run(evaluation, 1, |work| {
        match function {
            AggregateFunction::Count => count.write(work),
            AggregateFunction::Sum => sum(work, values)?.write(work),
            AggregateFunction::Minimum => extreme(work, values, Less)?.write(work),
            AggregateFunction::Maximum => extreme(work, values, Greater)?.write(work),
            AggregateFunction::Average => {
                sum(work, values)?.divide(&Number::Integer(Integer::Small(count)))?.write(work)
            }
            AggregateFunction::Sample => values.first()?.write(work),
            AggregateFunction::Concatenation(separator) => {
                join(work, values, separator)?.write(work)
            }
        }
        .map(|()| true)
    })?;
    Ok(solutions > 0)
}

/// Whether the order of a group may show in the function's result, if this is among its values.
pub(crate) fn order_may_show(function: &AggregateFunction, value: TermId, terms: &Terms) -> bool {
    match function {
        AggregateFunction::Count => false,
        AggregateFunction::Sum | AggregateFunction::Average => {
            matches!(Number::operand(value, terms), Some(Number::Floating(..)))
        }
        // Two canonical integers never tie.
        AggregateFunction::Minimum | AggregateFunction::Maximum => {
            canonical_integer(value, terms).is_none() && Number::operand(value, terms).is_some()
        }
        AggregateFunction::Sample | AggregateFunction::Concatenation(_) => true,
    }
}
