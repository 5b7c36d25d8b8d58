//! Dates and times in the forms of XSD, and ISO 8601's that stop early.

use std::ops::Range;

use super::calendar::{month_of, month_span};
use super::{DAY, Duration, MEAN_MONTH, are_digits, exact, split};
use crate::builtins::number::Decimal;
use crate::builtins::number::Integer::{self, Small};

/// What stands before each of year, month, day, hour, minute and second.
const SEPARATORS: [&str; 6] = ["", "-", "-", "T", ":", ":"];
/// For a text that starts at each field up to the hour: how it starts, and what completes it.
/// 1972 has a 29 February.
const FRONTS: [(&str, &str); 4] =
    [("", ""), ("--", "1972-"), ("---", "1972-01-"), ("", "1970-01-01T")];

#[derive(Clone, Debug)]
pub(crate) struct Moment {
    /// Which of year, month, day, hour, minute and second are written.
    pub fields: Range<usize>,
    /// Seconds since 1970 began at its place.
    local: Decimal,
    /// Minutes ahead of UTC.
    pub zone: Option<i64>,
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        let (written, zone) = Self::split_zone(text);
        let first = match written.as_bytes() {
            [b'-', b'-', b'-', ..] => 2,
            [b'-', b'-', ..] => 1,
            [_, _, b':', ..] => 3,
            _ => 0,
        };
        let (start, completion) = FRONTS[first];
        let whole = [completion, &written[start.len()..]].concat();
        let (year, mut rest) = read_year(&whole)?;
        let (mut values, mut end) = ([0, 1, 1, 0, 0, 0], 1);
        while let Some(next) = SEPARATORS.get(end).and_then(|before| rest.strip_prefix(before)) {
            (values[end], rest) = two_digits(next)?;
            end += 1;
        }
        let fraction = match rest.strip_prefix('.') {
            Some(digits) if end == 6 && are_digits(digits) => Decimal::parse(rest)?,
            _ => rest.is_empty().then(|| exact(0))?,
        };
        let [_, month, day, hour, minute, second] = values;
        let (month_start, days) = month_span(&year.multiply(&Small(12)).add(&Small(month - 1)));
        let time = hour * 3600 + minute * 60 + second;
        let is_valid = (end != 4 && (end < 4 || first % 3 == 0))
            && ((1..=12).contains(&month) && (1..=days).contains(&day))
            && (minute < 60 && second < 60)
            && (time < DAY || time == DAY && fraction.units.is_zero());
        let time = if first == 3 { time % DAY } else { time };
        let midnight = month_start.add(&Small(day - 1)).multiply(&Small(DAY));
        let local = fraction.add(&midnight.add(&Small(time)).into());
        is_valid.then_some(Self { fields: first..end, local, zone })
    }

    /// The text before a final `Z`, `+hh:mm` or `-hh:mm`, and that zone.
    pub fn split_zone(text: &str) -> (&str, Option<i64>) {
        let offset = || {
            let (local, offset) = text.split_at_checked(text.len().checked_sub(6)?)?;
            let (hours, rest) = two_digits(offset.strip_prefix(['+', '-'])?)?;
            let (minutes, _) = two_digits(rest.strip_prefix(':')?)?;
            let (sign, size) = (if offset.starts_with('-') { -1 } else { 1 }, hours * 60 + minutes);
            (minutes < 60 && size <= 14 * 60).then_some((local, Some(sign * size)))
        };
        offset().or_else(|| Some((text.strip_suffix('Z')?, Some(0)))).unwrap_or((text, None))
    }

    /// The moment so many seconds after 1970 began, as it is in a zone.
    pub fn at(instant: Decimal, zone: i64) -> Self {
        Self { fields: 0..6, local: instant.add(&exact(60 * zone)), zone: Some(zone) }
    }

    /// The day that starts at an instant, in the nearest zone in which one does.
    pub(super) fn day_from(instant: Decimal) -> Self {
        let (minutes, _) = split(&instant.floor(), 60);
        let (_, since_noon) = split(&minutes.add(&Small(720)), 1440);
        Self::at(instant, 720 - since_noon)
    }

    /// Seconds since 1970 began.
    pub fn instant(&self) -> Decimal {
        self.local.add(&exact(-60 * self.zone.unwrap_or(0)))
    }

    /// The day since 1970 began, and the whole seconds of that day.
    fn day_and_time(&self) -> (Integer, i64) {
        split(&self.local.floor(), DAY)
    }

    /// Year, month, day, hour, minute and whole second. 24:00:00 starts the next day.
    pub fn values(&self) -> [Integer; 6] {
        let (day, time) = self.day_and_time();
        let (month, day) = month_of(&day);
        let (year, month) = split(&month, 12);
        let [month, day, hour, minute, second] =
            [month + 1, day, time / 3600, time / 60 % 60, time % 60].map(Small);
        [year, month, day, hour, minute, second]
    }

    /// The second with its fraction.
    pub fn exact_second(&self) -> Decimal {
        let (minutes, _) = split(&self.local.floor(), 60);
        self.local.add(&minutes.multiply(&Small(-60)).into())
    }

    /// Sunday is 0.
    pub fn weekday(&self) -> i64 {
        split(&self.day_and_time().0.add(&Small(4)), 7).1
    }

    pub(super) fn midnight(&self) -> Self {
        Self { local: self.day_and_time().0.multiply(&Small(DAY)).into(), ..self.clone() }
    }

    /// The seconds to the same day and time so many months on, or to that month's last day.
    pub fn seconds_in(&self, months: &Integer) -> Integer {
        let (today, _) = self.day_and_time();
        let (month, day) = month_of(&today);
        let (start, days) = month_span(&month.add(months));
        start.add(&Small(day.min(days) - 1)).add(&today.negate()).multiply(&Small(DAY))
    }

    /// How much longer so many months from here are than months of mean length.
    pub fn excess(&self, months: &Integer) -> Integer {
        self.seconds_in(months).add(&months.multiply(&Small(-MEAN_MONTH)))
    }

    /// So many seconds from here, with each month of the calendar stretched to the mean length.
    pub fn in_mean_months(&self, seconds: &Decimal) -> Option<Decimal> {
        let (guess, _) = split(&seconds.floor(), MEAN_MONTH);
        let months = [1, 0, -1].map(|change| guess.add(&Small(change)));
        let months =
            months.into_iter().find(|months| self.seconds_in(months) <= seconds.floor())?;
        let before = self.seconds_in(&months).negate();
        let length = self.seconds_in(&months.add(&Small(1))).add(&before);
        let part = seconds.add(&before.into()).divide(&length.into())?;
        Some(part.add(&months.into()).multiply(&exact(MEAN_MONTH)))
    }

    /// The months first, and then the seconds.
    pub(super) fn add(&self, duration: &Duration) -> Self {
        let seconds = duration.seconds.add(&self.seconds_in(&duration.months).into());
        Self { local: self.local.add(&seconds), ..self.clone() }
    }

    /// The canonical form of these fields.
    pub fn text(&self, fields: Range<usize>) -> String {
        let mut text = FRONTS[fields.start].0.to_owned();
        for (index, value) in self.values().iter().enumerate().take(fields.end).skip(fields.start) {
            text.push_str(if index == fields.start { "" } else { SEPARATORS[index] });
            text.push_str(if value.is_negative() { "-" } else { "" });
            let width = if index == 0 { 4 } else { 2 };
            text.push_str(&format!("{:0>width$}", value.magnitude().to_string()));
        }
        let second = self.exact_second().text(0);
        text.push_str(second.find('.').filter(|_| fields.end == 6).map_or("", |at| &second[at..]));
        text + &match self.zone {
            None => String::new(),
            Some(0) => "Z".to_owned(),
            Some(zone) => {
                let sign = if zone < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", zone.abs() / 60, zone.abs() % 60)
            }
        }
    }
}

/// Four digits, or more that start with no zero.
fn read_year(text: &str) -> Option<(Integer, &str)> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|next: char| next.is_ascii_digit());
    let digits = unsigned.len() - rest.len();
    (digits == 4 || digits > 4 && !unsigned.starts_with('0')).then_some(())?;
    Some((Integer::parse(&text[..text.len() - rest.len()])?, rest))
}

fn two_digits(text: &str) -> Option<(i64, &str)> {
    let (digits, rest) = text.split_at_checked(2).filter(|(digits, _)| are_digits(digits))?;
    Some((digits.parse().ok()?, rest))
}
