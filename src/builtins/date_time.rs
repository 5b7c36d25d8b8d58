//! Dates, times and durations in the forms of XSD, and ISO 8601's shorter ones.

use jiff::SignedDuration;
use jiff::civil::{self, Date};

use super::number::Decimal;
use super::number::Integer::{self, Small};

const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
const DAY: i64 = 86_400;
/// The mean year of the Gregorian calendar.
const YEAR: i64 = 31_556_952;

/// A moment, written to any precision from a year to a fraction of a second.
pub(super) struct DateTime<'a> {
    /// Year, month, day, hour, minute and second, as far as they are written.
    pub fields: Vec<i64>,
    /// `Z`, `+hh:mm`, `-hh:mm` or nothing, as written.
    pub zone: &'a str,
    /// The day, at its place.
    pub date: Date,
    /// Whole seconds since 1970 began. A moment with no zone is in UTC.
    pub seconds: i64,
    fraction: Decimal,
}

impl<'a> DateTime<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (local, ahead) =
            split_offset(text).unwrap_or((text.strip_suffix('Z').unwrap_or(text), 0));
        let (fields, rest) = read_fields(local)?;
        let fraction = match rest {
            "" => Small(0).into(),
            _ if fields.len() == 6 && rest.starts_with('.') => Decimal::parse(rest)?,
            _ => return None,
        };
        let field = |index: usize, default| fields.get(index).copied().unwrap_or(default);
        let date = Date::new(fields[0] as i16, field(1, 1) as i8, field(2, 1) as i8).ok()?;
        let time = field(3, 0) * 3600 + field(4, 0) * 60 + field(5, 0);
        if fields.len() == 4 || field(4, 0) > 59 || field(5, 0) > 59 || time > DAY {
            return None;
        }
        let midnight = date.duration_since(EPOCH.date()).as_secs();
        let seconds = midnight + time - ahead;
        Some(Self { fields, zone: &text[local.len()..], date, seconds, fraction })
    }

    /// [`seconds`](Self::seconds) with the fraction.
    pub fn exact_seconds(&self) -> Decimal {
        self.fraction.add(&Small(self.seconds).into())
    }
}

/// The moment so many seconds after 1970 began, in UTC, if its year has four digits.
pub(super) fn moment_text(seconds: i64) -> Option<String> {
    let moment = EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok()?;
    let sign = if moment.year() < 0 { "-" } else { "" };
    Some(format!("{sign}{:04}{}", moment.year().abs(), moment.strftime("-%m-%dT%H:%M:%SZ")))
}

/// The text before a final `+hh:mm` or `-hh:mm`, and that offset in seconds.
fn split_offset(text: &str) -> Option<(&str, i64)> {
    let (local, offset) = text.split_at_checked(text.len().checked_sub(6)?)?;
    let (hours, rest) = read_digits(offset.strip_prefix(['+', '-'])?, 2)?;
    let (minutes, _) = read_digits(rest.strip_prefix(':')?, 2)?;
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    (hours <= 14 && minutes <= 59).then_some((local, sign * (hours * 60 + minutes) * 60))
}

fn read_fields(text: &str) -> Option<(Vec<i64>, &str)> {
    let (year, mut rest) = read_digits(text.strip_prefix('-').unwrap_or(text), 4)?;
    let mut fields = vec![if text.starts_with('-') { -year } else { year }];
    for separator in ['-', '-', 'T', ':', ':'] {
        let Some(next) = rest.strip_prefix(separator) else { break };
        let (field, after) = read_digits(next, 2)?;
        fields.push(field);
        rest = after;
    }
    Some((fields, rest))
}

fn read_digits(text: &str, count: usize) -> Option<(i64, &str)> {
    let (digits, rest) = text.split_at_checked(count)?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some((digits.parse().ok()?, rest))
}

/// The length of an `xsd:duration`, with years and months of mean length.
pub(super) fn duration_seconds(text: &str) -> Option<Decimal> {
    let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    if body.is_empty() || body.ends_with('T') {
        return None;
    }
    let (date, time) = body.split_once('T').unwrap_or((body, ""));
    let date = sum_of_units(date, [('Y', YEAR), ('M', YEAR / 12), ('D', DAY)])?;
    let total = date.add(&sum_of_units(time, [('H', 3600), ('M', 60), ('S', 1)])?);
    Some(if text.starts_with('-') { total.negate() } else { total })
}

fn sum_of_units(mut text: &str, units: [(char, i64); 3]) -> Option<Decimal> {
    let mut sum = Decimal::from(Small(0));
    for (letter, seconds) in units {
        let Some((amount, rest)) = text.split_once(letter) else { continue };
        amount.starts_with(|first: char| first.is_ascii_digit()).then_some(())?;
        let amount =
            if letter == 'S' { Decimal::parse(amount)? } else { Integer::parse(amount)?.into() };
        sum = sum.add(&amount.multiply(&Small(seconds).into()));
        text = rest;
    }
    text.is_empty().then_some(sum)
}
