//! Dates, times and durations: their parts, and the arithmetic that keeps their types.

use super::math::{ADD, SUBTRACT};
use crate::builtins::Operation;
use crate::builtins::number::Integer::Small;
use crate::builtins::number::{Decimal, Number};
use crate::builtins::temporal::{Datatype, Duration, Moment, Temporal, Value};
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::limits::Limit;
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId};

operations! {
    YEAR = year(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 0);
    MONTH = month(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 1);
    DAY = day(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 2);
    HOUR = hour(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 3);
    MINUTE = minute(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 4);
    SECOND = second(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 5);
    EXACT_SECOND = exact_second(work, moment) -> 1 [numeric invents] on PROLOGS =>
        Some(Number::Decimal(work.moment(moment).filter(|it| it.fields.end == 6)?.exact_second()));
    TIME_ZONE = time_zone(work, moment) -> 1 [invents] on PROLOGS => {
        let text = work.moment(moment).and(work.text(moment))?;
        let zone = &text[Moment::split_zone(text).0.len()..];
        // N3 defines `Z` as the zone of a typed date, but not of a plain string.
        let is_string = matches!(work.terms.get(moment), Term::Literal(_, XSD_STRING));
        (!zone.is_empty() && (zone != "Z" || !is_string)).then(|| zone.to_owned())
    };
    ZONE_OFFSET = zone_offset(work, moment) -> 1 [invents] on PROLOGS => {
        let seconds = Small(60 * work.moment(moment)?.zone?).into();
        work.temporal(Temporal::from_number(seconds, Datatype::named("dayTimeDuration")?)?)
    };
    DAY_OF_WEEK = day_of_week(work, moment) -> 1 [numeric invents] on PROLOGS =>
        Some(work.moment(moment).filter(|it| it.fields.start == 0)?.weekday());
    IN_SECONDS = in_seconds(work, moment) -> 1 [numeric invents] on PROLOGS =>
        Some(Number::Integer(work.moment(moment)?.instant().floor()));
    FROM_SECONDS = from_seconds(work, seconds) -> 1 [invents] on PROLOGS =>
        Some(Moment::at(Small(work.whole(seconds)?).into(), 0).text(0..6));

    YEARS = years(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 0);
    MONTHS = months(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 1);
    DAYS = days(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 2);
    HOURS = hours(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 3);
    MINUTES = minutes(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 4);
    SECONDS = seconds(work, duration) -> 1 [numeric invents] on PROLOGS => part(work, duration, 5);

    TEMPORAL_SUM = temporal_sum(work, left, right) -> 1 [numeric invents] on ALL_FOUR =>
        combine(work, [left, right], Temporal::add, &ADD);
    TEMPORAL_DIFFERENCE = temporal_difference(work, left, right) -> 1
        [numeric invents] on ALL_FOUR =>
        combine(work, [left, right], Temporal::subtract, &SUBTRACT);
    TEMPORAL_CAST = temporal_cast(work, term, datatype) -> 1 [invents] on PROLOGS => {
        let datatype = Datatype::of(datatype, work.terms)?;
        let value = match work.terms.get(term) {
            Term::Literal(text, XSD_STRING) => Temporal::parse(text, datatype),
            _ => Temporal::of(term, work.terms)?.cast(datatype),
        };
        work.temporal(value?)
    };
    /// The text of a literal of this datatype, or of the value that a number stands for in it.
    TEMPORAL_TEXT = temporal_text(work, datatype, term) -> 1 [invents] on ALL_FOUR => {
        match (Datatype::of(datatype, work.terms)?, work.terms.get(term)) {
            (_, Term::Literal(text, own)) if own == datatype => Some(text.to_owned()),
            (datatype, _) => {
                let number = Number::from_term(term, work.terms)?.to_decimal()?;
                Temporal::from_number(number, datatype)?.text()
            }
        }
    };

    /// The seconds that two terms have given, as a moment if one of them is a date, and as a
    /// duration if they have months.
    AS_MOMENT = as_moment(work, seconds, left, right) -> 1 [invents] on ALL_FOUR =>
        as_moment(work, seconds, [left, right])
            .or_else(|| as_duration(work, seconds, [left, right]))
            .or(Some(seconds));
    /// The seconds from `start` to `end` and a duration, as numbers that compare and divide as
    /// the calendar has it. Any other terms stay as they are.
    ELAPSED = elapsed(work, end, start, seconds, duration) -> 2 [invents] on ALL_FOUR => {
        let Some(numbers) = elapsed(work, [end, start], seconds, duration) else {
            return Some([seconds, duration]);
        };
        let [seconds, duration] = numbers.map(|number| work.intern(&Number::simplest(number)));
        Some([seconds?, duration?])
    };
}

impl Work<'_> {
    /// Any literal that is written as one; but only an `xsd:gYear` is a long year and no more.
    fn moment(&self, literal: TermId) -> Option<Moment> {
        let text = self.text(literal)?;
        let is_short = Moment::split_zone(text).0.trim_start_matches('-').len() == 4;
        let is_typed = || Temporal::of(literal, self.terms).is_some();
        Moment::parse(text).filter(|moment| moment.fields.end > 1 || is_short || is_typed())
    }

    fn temporal(&mut self, value: Temporal) -> Option<TermId> {
        let literal = value.intern(self.terms)?;
        self.check(Limit::StringBytes, self.text(literal)?.len())?;
        Some(literal)
    }
}

fn field(work: &Work<'_>, moment: TermId, index: usize) -> Option<Number> {
    let moment = work.moment(moment).filter(|moment| moment.fields.contains(&index))?;
    moment.values().into_iter().nth(index).map(Number::Integer)
}

fn part(work: &Work<'_>, duration: TermId, index: usize) -> Option<Number> {
    Duration::parse(work.text(duration)?)?.values().into_iter().nth(index).map(Number::simplest)
}

/// Two temporal values give a third, and two numbers a number.
fn combine(
    work: &mut Work<'_>,
    operands: [TermId; 2],
    temporal: fn(&Temporal, &Temporal) -> Option<Temporal>,
    numeric: &Operation,
) -> Option<TermId> {
    match operands.map(|operand| Temporal::of(operand, work.terms)) {
        [Some(left), Some(right)] => work.temporal(temporal(&left, &right)?),
        [None, None] => work.delegate(numeric, &operands)?.pop(),
        _ => None,
    }
}

fn as_moment(work: &mut Work<'_>, seconds: TermId, operands: [TermId; 2]) -> Option<TermId> {
    let zones = operands.map(|operand| Some(Temporal::of(operand, work.terms)?.dated()?.zone));
    let zone = zones[0].xor(zones[1])?.unwrap_or(0);
    let moment = Moment::at(work.number(seconds)?.to_decimal()?, zone);
    work.temporal(Temporal { datatype: Datatype::named("dateTime")?, value: Value::Moment(moment) })
}

/// The seconds tell whether two durations were added or subtracted, or how often one was taken.
fn as_duration(work: &mut Work<'_>, seconds: TermId, operands: [TermId; 2]) -> Option<TermId> {
    let durations = operands.map(|it| Temporal::of(it, work.terms)?.duration().cloned());
    durations.iter().flatten().next()?;
    let total = work.number(seconds)?.to_decimal()?;
    let months = match durations {
        [Some(left), Some(right)] => {
            let mut results = [left.add(&right), left.add(&right.negate())].into_iter();
            results.find(|it| it.mean_seconds().compare(&total).is_eq())?.months
        }
        [Some(only), None] | [None, Some(only)] => {
            let (months, left) =
                total.floor().multiply(&only.months).divide(&only.mean_seconds().floor())?;
            left.is_zero().then_some(months)?
        }
        [None, None] => return None,
    };
    (!months.is_zero()).then_some(())?;
    let seconds = total.add(&Duration::months(months.negate()).mean_seconds());
    let value = Value::Duration(Duration { months, seconds });
    work.temporal(Temporal { datatype: Datatype::named("duration")?, value })
}

fn elapsed(
    work: &Work<'_>,
    ends: [TermId; 2],
    seconds: TermId,
    duration: TermId,
) -> Option<[Decimal; 2]> {
    let duration = Temporal::of(duration, work.terms)?;
    let duration = duration.calendar_duration()?;
    let [end, start] = ends.map(|term| Temporal::of(term, work.terms));
    let (end, start) = (end?, start?);
    let (start, seconds) = (end.dated().and(start.dated())?, work.number(seconds)?.to_decimal()?);
    let measured = match duration.seconds.units.is_zero() {
        true => start.in_mean_months(&seconds)?,
        false => seconds.add(&start.excess(&duration.months).negate().into()),
    };
    Some([measured, duration.mean_seconds()])
}
