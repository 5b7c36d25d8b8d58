//! The dates, times and durations of XSD 1.1, exact at any size. A moment with no zone is in UTC.

mod calendar;
mod duration;
mod moment;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use duration::Duration;
pub(crate) use moment::Moment;

use super::number::{Decimal, Integer, Number};
use crate::logic::vocabulary::{XSD, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

const DAY: i64 = 86_400;
/// A twelfth of the mean year of the Gregorian calendar.
const MEAN_MONTH: i64 = 2_629_746;

/// What the values of a datatype are made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// These of year, month, day, hour, minute and second.
    Moment(Range<usize>),
    Duration {
        has_months: bool,
        has_seconds: bool,
    },
}

/// The datatypes by their local names, each after the one that it is derived from.
pub(crate) const DATATYPES: [(&str, Form); 12] = [
    ("dateTime", Form::Moment(0..6)),
    ("dateTimeStamp", Form::Moment(0..6)),
    ("date", Form::Moment(0..3)),
    ("time", Form::Moment(3..6)),
    ("gYear", Form::Moment(0..1)),
    ("gYearMonth", Form::Moment(0..2)),
    ("gMonth", Form::Moment(1..2)),
    ("gMonthDay", Form::Moment(1..3)),
    ("gDay", Form::Moment(2..3)),
    ("duration", Form::Duration { has_months: true, has_seconds: true }),
    ("yearMonthDuration", Form::Duration { has_months: true, has_seconds: false }),
    ("dayTimeDuration", Form::Duration { has_months: false, has_seconds: true }),
];

/// One of [`DATATYPES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Datatype(&'static (&'static str, Form));

impl Datatype {
    pub fn of(datatype: TermId, terms: &Terms) -> Option<Self> {
        if matches!(datatype, XSD_INTEGER | XSD_DECIMAL | XSD_DOUBLE | XSD_STRING) {
            return None;
        }
        let Term::Iri(iri) = terms.get(datatype) else { return None };
        Self::named(iri.strip_prefix(XSD)?)
    }

    pub fn named(name: &str) -> Option<Self> {
        static ROWS: [(&str, Form); 12] = DATATYPES;
        ROWS.iter().find(|(own, _)| *own == name).map(Self)
    }

    pub fn name(self) -> &'static str {
        self.0.0
    }

    pub fn form(self) -> &'static Form {
        &self.0.1
    }

    /// The datatype that it is derived from, or itself.
    pub fn primitive(self) -> Self {
        let is_kin = |(_, form): &&(_, Form)| match (form, self.form()) {
            (Form::Duration { .. }, Form::Duration { .. }) => true,
            (form, own) => form == own,
        };
        DATATYPES.iter().find(is_kin).and_then(|(name, _)| Self::named(name)).unwrap_or(self)
    }
}

/// The value of a literal of one of [`DATATYPES`].
#[derive(Clone, Debug)]
pub(crate) struct Temporal {
    pub datatype: Datatype,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Moment(Moment),
    Duration(Duration),
}

impl Temporal {
    /// As built-ins read it: a date for a `dateTime`, and the like, is taken for what it says.
    pub fn of(term: TermId, terms: &Terms) -> Option<Self> {
        let Term::Literal(text, datatype) = terms.get(term) else { return None };
        Self::read(text, Datatype::of(datatype, terms)?)
    }

    fn read(text: &str, datatype: Datatype) -> Option<Self> {
        let value = match datatype.form() {
            Form::Moment(fields) => {
                Value::Moment(Moment::parse(text).filter(|it| it.fields.start == fields.start)?)
            }
            Form::Duration { .. } => Value::Duration(Duration::parse(text)?),
        };
        Some(Self { datatype, value })
    }

    /// Only what is in the datatype's lexical space.
    pub fn parse(text: &str, datatype: Datatype) -> Option<Self> {
        Self::read(text, datatype).filter(|own| match (&own.value, datatype.form()) {
            (Value::Moment(moment), Form::Moment(fields)) => {
                moment.fields == *fields && own.has_required_zone()
            }
            (_, &Form::Duration { has_months, has_seconds }) => {
                let date = text.split('T').next().unwrap_or(text);
                (has_months || !date.contains(['Y', 'M']))
                    && (has_seconds || !text.contains(['D', 'T']))
            }
            _ => false,
        })
    }

    fn has_required_zone(&self) -> bool {
        self.datatype.name() != "dateTimeStamp" || self.moment().is_some_and(|it| it.zone.is_some())
    }

    /// What so many seconds since 1970 began are, or so many seconds or months of a duration.
    pub fn from_number(number: Decimal, datatype: Datatype) -> Option<Self> {
        let value = match datatype.form() {
            Form::Moment(fields) if fields.end == 6 => Value::Moment(Moment::at(number, 0)),
            Form::Moment(fields) if *fields == (0..3) => Value::Moment(Moment::day_from(number)),
            Form::Moment(_) => return None,
            Form::Duration { has_seconds: true, .. } => Value::Duration(Duration::seconds(number)),
            Form::Duration { .. } => Value::Duration(Duration::months(number.whole()?)),
        };
        Some(Self { datatype, value })
    }

    pub fn moment(&self) -> Option<&Moment> {
        if let Value::Moment(moment) = &self.value { Some(moment) } else { None }
    }

    /// A moment that has a year, and so a place in the calendar.
    pub fn dated(&self) -> Option<&Moment> {
        self.moment().filter(|moment| moment.fields.start == 0)
    }

    pub fn duration(&self) -> Option<&Duration> {
        if let Value::Duration(duration) = &self.value { Some(duration) } else { None }
    }

    /// A duration whose length depends on when it starts.
    pub fn calendar_duration(&self) -> Option<&Duration> {
        self.duration().filter(|duration| !duration.months.is_zero())
    }

    /// A moment's seconds since 1970 began, or a duration's with months of mean length.
    pub fn seconds(&self) -> Number {
        Number::simplest(match &self.value {
            Value::Moment(moment) => moment.instant(),
            Value::Duration(duration) => duration.mean_seconds(),
        })
    }

    /// Whether `math:` takes it for its seconds. It does not `"1990"^^xsd:gYear`, which would be
    /// greater than 2000.
    pub fn is_operand(&self) -> bool {
        !self.datatype.name().starts_with('g')
    }

    /// The canonical form of as much of the value as the datatype has.
    pub fn text(&self) -> Option<String> {
        self.has_required_zone().then_some(())?;
        match (&self.value, self.datatype.form()) {
            (Value::Moment(moment), Form::Moment(fields)) => Some(moment.text(fields.clone())),
            (Value::Duration(duration), &Form::Duration { has_months, has_seconds }) => {
                duration.text(has_months, has_seconds)
            }
            _ => None,
        }
    }

    pub fn intern(&self, terms: &mut Terms) -> Option<TermId> {
        let datatype = terms.iri(&format!("{XSD}{}", self.datatype.name()));
        Some(terms.literal(&self.text()?, datatype))
    }

    /// A moment loses fields, but gains none except a date's midnight.
    pub fn cast(self, datatype: Datatype) -> Option<Self> {
        let fits = match (self.datatype.form(), datatype.form()) {
            (Form::Moment(own), Form::Moment(new)) => {
                own.start <= new.start && new.end <= own.end || (own, new) == (&(0..3), &(0..6))
            }
            _ => true,
        };
        let value = match self.value {
            Value::Moment(moment) if self.datatype.name() == "date" => {
                Value::Moment(moment.midnight())
            }
            value => value,
        };
        fits.then_some(Self { datatype, value })
    }

    /// A moment moved by a duration, or two durations as one.
    pub fn add(&self, other: &Self) -> Option<Self> {
        let value = match (&self.value, &other.value) {
            (Value::Moment(_), Value::Moment(_)) => return None,
            (Value::Duration(_), Value::Moment(_)) => return other.add(self),
            (Value::Moment(moment), Value::Duration(duration)) => {
                (self.dated().is_some() || duration.months.is_zero()).then_some(())?;
                Value::Moment(moment.add(duration))
            }
            (Value::Duration(left), Value::Duration(right)) => Value::Duration(left.add(right)),
        };
        let is_mixed = self.duration().is_some() && self.datatype != other.datatype;
        let datatype = if is_mixed { self.datatype.primitive() } else { self.datatype };
        Some(Self { datatype, value })
    }

    /// The time between two moments, or [`add`](Self::add) backwards.
    pub fn subtract(&self, other: &Self) -> Option<Self> {
        match (&self.value, &other.value) {
            (Value::Moment(end), Value::Moment(start))
                if end.fields.start == start.fields.start =>
            {
                let seconds = end.instant().add(&start.instant().negate());
                Self::from_number(seconds, Datatype::named("dayTimeDuration")?)
            }
            (_, Value::Moment(_)) => None,
            (_, Value::Duration(duration)) => {
                self.add(&Self { value: Value::Duration(duration.negate()), ..*other })
            }
        }
    }
}

/// Whether any term has a datatype whose values may count months.
pub(crate) fn months_may_occur(terms: &Terms) -> bool {
    let is_known = |name: &&str| terms.find(Term::Iri(&format!("{XSD}{name}"))).is_some();
    ["duration", "yearMonthDuration"].iter().any(is_known)
}

fn exact(integer: i64) -> Decimal {
    Integer::Small(integer).into()
}

/// The quotient rounded down, and the remainder, for a positive divisor.
fn split(integer: &Integer, divisor: i64) -> (Integer, i64) {
    let zero = (Integer::Small(0), Integer::Small(0));
    let (quotient, remainder) = integer.divide(&Integer::Small(divisor)).unwrap_or(zero);
    (quotient, remainder.small().unwrap_or(0))
}

fn are_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
