//! Inputs that a numeric built-in takes otherwise than its author is likely to expect.

use super::operations::math::{self, *};
use super::operations::{statistics, trigonometry, truth};
use super::temporal::{Datatype, Temporal};
use super::{Number, Operation};
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId, Terms};

/// Months of mean length end within this many seconds of those of the calendar.
const MOST_DRIFT: f64 = 4.0 * 86_400.0;

/// Whether the operation takes its inputs, or their members, for numbers.
pub(crate) fn reads_numbers(operation: &Operation) -> bool {
    let all = [math::OPERATIONS, trigonometry::OPERATIONS, statistics::OPERATIONS];
    all.iter().any(|family| family.contains(&operation)) && *operation != NUMBER_KEY
        || compares(operation)
}

fn compares(operation: &Operation) -> bool {
    use truth::*;
    let with_outcome = [&IS_EQUAL, &IS_NOT_EQUAL, &IS_LESS, &IS_GREATER, &IS_AT_MOST, &IS_AT_LEAST];
    with_outcome.contains(&operation)
        || operation.outputs == 0 && math::OPERATIONS.contains(&operation)
}

/// Whether a term is text that spells no number, or an ill-typed number, date or duration.
pub(crate) fn is_unreadable(term: TermId, terms: &Terms) -> bool {
    match terms.get(term) {
        Term::Tagged(..) => true,
        Term::Literal(_, datatype) => {
            let promises_value = datatype == XSD_STRING
                || Number::is_datatype(datatype, terms)
                || Datatype::of(datatype, terms).is_some();
            promises_value && Number::comparable(term, terms).is_none()
        }
        _ => false,
    }
}

/// An `xsd:gYear` or its kin that has met what is no moment, and so has given no result.
pub(crate) fn misplaced_period(
    operation: &Operation,
    inputs: &[TermId],
    terms: &Terms,
) -> Option<TermId> {
    let value = |term: &TermId| Temporal::of(*term, terms);
    let period = inputs.iter().find(|it| value(it).is_some_and(|it| !it.is_operand()))?;
    let are_moments = inputs.iter().all(|it| value(it).is_some_and(|it| it.moment().is_some()));
    (!compares(operation) || !are_moments).then_some(*period)
}

/// The duration whose months count with their mean length, if the calendar could have given
/// another outcome.
pub(crate) fn mean_months(
    operation: &Operation,
    inputs: &[TermId],
    terms: &Terms,
) -> Option<TermId> {
    let &[left, right] = inputs else { return None };
    let months_in = |term| Some(Temporal::of(term, terms)?.calendar_duration()?.months.clone());
    let (duration, other) = if months_in(right).is_some() { (right, left) } else { (left, right) };
    let months = months_in(duration)?;
    let [mean, seconds] = [duration, other].map(|it| Some(Number::operand(it, terms)?.to_double()));
    let (mean, seconds) = (mean?, seconds?);
    let matters = if compares(operation) {
        months_in(other) != Some(months) && (mean - seconds).abs() < MOST_DRIFT
    } else if [&ADD, &SUBTRACT].contains(&operation) {
        seconds != 0.0 && Temporal::of(other, terms).is_none()
    } else {
        [&QUOTIENT, &INTEGER_QUOTIENT, &REMAINDER].contains(&operation) && months_in(left).is_none()
    };
    matters.then_some(duration)
}
