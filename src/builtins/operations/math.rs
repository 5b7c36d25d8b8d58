//! Comparison and arithmetic.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::builtins::number::{Integer, Number, digits};
use crate::builtins::temporal::Temporal;
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::logic::vocabulary::XSD_INTEGER;
use crate::logic::{Term, TermId};

operations! {
    /// Whether two terms are the same number.
    NUMBER_EQUAL = number_equal(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? == Some(Equal));
    NUMBER_NOT_EQUAL = number_not_equal(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? != Some(Equal));
    LESS_THAN = less_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? == Some(Less));
    GREATER_THAN = greater_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? == Some(Greater));
    NOT_LESS_THAN = not_less_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? != Some(Less));
    NOT_GREATER_THAN = not_greater_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.order(left, right)? != Some(Greater));

    /// From a number, a date or a duration to the one term that stands for all with its value.
    NUMBER_KEY = number_key(work, number) -> 1 [invents] on ALL_FOUR =>
        Some(Number::comparable(number, work.terms)?.key());
    NUMBER_VALUE = number_value(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        work.number(number);

    ADD = add(work, left, right) -> 1 [numeric invents] on ALL_FOUR => {
        if let Some(sum) = work.on_digits([left, right], digits::sum) {
            return work.long_integer(&sum);
        }
        let sum = work.number(left)?.add(&work.number(right)?);
        let may_be_dated = Temporal::of(left, work.terms).is_some();
        work.intern(&if may_be_dated { work.by_calendar(sum, &[left, right], 1) } else { sum })
    };
    SUBTRACT = subtract(work, left, right) -> 1 [numeric invents] on ALL_FOUR => {
        let difference = work.number(left)?.subtract(&work.number(right)?);
        let is_dated = Temporal::of(left, work.terms).is_some_and(|it| it.dated().is_some());
        Some(if is_dated { work.by_calendar(difference, &[left, right], -1) } else { difference })
    };
    MULTIPLY = multiply(work, left, right) -> 1 [numeric invents] on ALL_FOUR => {
        match work.on_digits([left, right], digits::product) {
            Some(product) => work.long_integer(&product),
            None => work.intern(&work.number(left)?.multiply(&work.number(right)?)),
        }
    };
    QUOTIENT = quotient(work, left, right) -> 1 [numeric invents] on ALL_FOUR =>
        work.number(left)?.divide(&work.number(right)?);
    INTEGER_QUOTIENT = integer_quotient(work, left, right) -> 1
        [numeric invents] on ALL_FOUR => {
        let divisor = work.number(right)?.to_decimal()?;
        work.number(left)?.to_decimal()?.divide_whole(&divisor).map(Number::Integer)
    };
    REMAINDER = remainder(work, left, right) -> 1 [numeric invents] on ALL_FOUR =>
        Some(Number::Integer(work.integer(left)?.divide(&work.integer(right)?)?.1));
    POWER = power(work, base, exponent) -> 1 [numeric invents] on ALL_FOUR => {
        let (base, exponent) = (work.number(base)?, work.number(exponent)?);
        work.check_digits(base.power_digits(&exponent))?;
        base.power(&exponent)
    };
    NEGATION = negation(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        Some(work.number(number)?.negate());
    ABSOLUTE_VALUE = absolute_value(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        Some(work.number(number)?.magnitude());

    ROUNDED = rounded(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        Some(work.number(number)?.round(0));
    ROUNDED_TO = rounded_to(work, number, places) -> 1 [numeric invents] on PROLOGS =>
        Some(work.number(number)?.round(usize::try_from(work.whole(places)?).ok()?));
    FLOOR = floor(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        Some(Number::Integer(work.number(number)?.to_decimal()?.floor()));
    CEILING = ceiling(work, number) -> 1 [numeric invents] on ALL_FOUR =>
        Some(Number::Integer(work.number(number)?.to_decimal()?.negate().floor().negate()));

    SUM = sum(work, list) -> 1 [numeric invents] on ALL_FOUR =>
        sum(work, &work.terms.members(list)?);
    PRODUCT = product(work, list) -> 1 [numeric invents] on ALL_FOUR =>
        total(work, &work.terms.members(list)?, 1, Number::multiply);
    MINIMUM = minimum(work, list) -> 1 [numeric] on ALL_FOUR =>
        extreme(work, &work.terms.members(list)?, Less);
    MAXIMUM = maximum(work, list) -> 1 [numeric] on ALL_FOUR =>
        extreme(work, &work.terms.members(list)?, Greater);
}

/// The largest magnitude of a count, a position or a number of seconds.
const LARGEST_WHOLE: u64 = 999_999_999_999_999;

impl Work<'_> {
    pub(super) fn number(&self, term: TermId) -> Option<Number> {
        Number::operand(term, self.terms)
    }

    /// A number of any type with an integral value that is small enough to count with.
    pub(super) fn whole(&self, term: TermId) -> Option<i64> {
        let whole = Number::from_term_or_string(term, self.terms)?.to_whole()?;
        (whole.unsigned_abs() <= LARGEST_WHOLE).then_some(whole)
    }

    /// What `compute` makes of the texts of two integers, the longer first, if that one is long.
    fn on_digits(
        &self,
        operands: [TermId; 2],
        compute: fn(&str, &str) -> Option<String>,
    ) -> Option<String> {
        let [Term::Literal(left, XSD_INTEGER), Term::Literal(right, XSD_INTEGER)] =
            operands.map(|it| self.terms.get(it))
        else {
            return None;
        };
        let (long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
        (long.len() >= digits::FEWEST_DIGITS).then(|| compute(long, short))?
    }

    fn long_integer(&mut self, digits: &str) -> Option<TermId> {
        self.check_digits(digits.len())?;
        Some(self.terms.literal(digits, XSD_INTEGER))
    }

    fn integer(&self, term: TermId) -> Option<Integer> {
        match self.number(term)? {
            Number::Integer(integer) => Some(integer),
            _ => None,
        }
    }

    /// `None` unless both are numbers, or both moments; `Some(None)` if one is NaN.
    pub(super) fn order(&self, left: TermId, right: TermId) -> Option<Option<Ordering>> {
        if let (Some(left), Some(right)) = (self.number(left), self.number(right)) {
            return Some(left.compare(&right));
        }
        let instant = |term| Some(Temporal::of(term, self.terms)?.moment()?.instant());
        Some(Some(instant(left)?.compare(&instant(right)?)))
    }

    /// Corrects a total of seconds: the months that go with one date are those of the calendar.
    fn by_calendar(&self, total: Number, members: &[TermId], sign: i64) -> Number {
        let values: Vec<_> =
            members.iter().filter_map(|&it| Temporal::of(it, self.terms)).collect();
        let mut dates = values.iter().filter_map(Temporal::dated);
        let (Some(date), None) = (dates.next(), dates.next()) else { return total };
        let durations = values.iter().filter_map(Temporal::duration);
        let months = durations.fold(Integer::Small(0), |sum, it| sum.add(&it.months));
        total.add(&Number::Integer(date.excess(&months.multiply(&Integer::Small(sign)))))
    }
}

pub(in crate::builtins) fn sum(work: &mut Work<'_>, members: &[TermId]) -> Option<Number> {
    let sum = total(work, members, 0, Number::add)?;
    Some(work.by_calendar(sum, members, 1))
}

fn total(
    work: &mut Work<'_>,
    members: &[TermId],
    start: i64,
    step: fn(&Number, &Number) -> Number,
) -> Option<Number> {
    // As in a fold, `start` is used only where it is needed: 0 + -0.0e0 loses its sign.
    let (mut total, rest) = match members {
        [first, rest @ ..] if !rest.is_empty() => (work.number(*first)?, rest),
        all => (Number::Integer(Integer::Small(start)), all),
    };
    for &member in rest {
        total = step(&total, &work.number(member)?);
        work.check_digits(total.digits_at_least())?;
    }
    Some(total)
}

/// The first member that no other is `beyond`, or the last NaN.
pub(in crate::builtins) fn extreme(
    work: &Work<'_>,
    members: &[TermId],
    beyond: Ordering,
) -> Option<TermId> {
    members.iter().try_fold(*members.first()?, |best, &member| {
        let wins =
            work.order(member, best)? == Some(beyond) || work.order(member, member)?.is_none();
        Some(if wins { member } else { best })
    })
}
