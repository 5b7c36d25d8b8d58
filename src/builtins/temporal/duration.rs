//! Durations: so many months and so many seconds.

use super::{DAY, MEAN_MONTH, are_digits, exact, split};
use crate::builtins::number::Decimal;
use crate::builtins::number::Integer::{self, Small};

#[derive(Clone, Debug)]
pub(crate) struct Duration {
    pub months: Integer,
    pub seconds: Decimal,
}

impl Duration {
    pub fn months(months: Integer) -> Self {
        Self { months, seconds: exact(0) }
    }

    pub fn seconds(seconds: Decimal) -> Self {
        Self { months: Small(0), seconds }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
        if body.is_empty() || body.ends_with('T') {
            return None;
        }
        let (mut date, mut time) = body.split_once('T').unwrap_or((body, ""));
        let months = take_units(&mut date, &[('Y', 12), ('M', 1)])?.floor();
        let days = take_units(&mut date, &[('D', DAY)])?;
        let seconds = days.add(&take_units(&mut time, &[('H', 3600), ('M', 60), ('S', 1)])?);
        let size = (date.is_empty() && time.is_empty()).then_some(Self { months, seconds })?;
        Some(if text.starts_with('-') { size.negate() } else { size })
    }

    pub fn negate(&self) -> Self {
        Self { months: self.months.negate(), seconds: self.seconds.negate() }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self { months: self.months.add(&other.months), seconds: self.seconds.add(&other.seconds) }
    }

    pub fn mean_seconds(&self) -> Decimal {
        self.seconds.add(&self.months.multiply(&Small(MEAN_MONTH)).into())
    }

    fn is_negative(&self) -> bool {
        self.months.is_negative() || self.seconds.units.is_negative()
    }

    /// Years, months, days, hours, minutes and seconds, each with the duration's sign.
    pub fn values(&self) -> [Decimal; 6] {
        let (sign, size) = if self.is_negative() { (-1, &self.negate()) } else { (1, self) };
        let (years, months) = split(&size.months, 12);
        let (minutes, _) = split(&size.seconds.floor(), 60);
        let seconds = size.seconds.add(&minutes.multiply(&Small(-60)).into());
        let (days, time) = split(&minutes, 1440);
        [years.into(), exact(months), days.into(), exact(time / 60), exact(time % 60), seconds]
            .map(|value| value.multiply(&exact(sign)))
    }

    /// The canonical form of its months, its seconds or both; none if they differ in sign.
    pub(super) fn text(&self, with_months: bool, with_seconds: bool) -> Option<String> {
        let kept = Self {
            months: if with_months { self.months.clone() } else { Small(0) },
            seconds: if with_seconds { self.seconds.clone() } else { exact(0) },
        };
        let (sign, size) = if kept.is_negative() { ("-", kept.negate()) } else { ("", kept) };
        let written = size.values().into_iter().zip("YMDHMS".chars()).map(|(value, letter)| {
            if value.units.is_zero() { String::new() } else { format!("{}{letter}", value.text(0)) }
        });
        let written: Vec<_> = written.collect();
        (!size.is_negative()).then(|| match (&*written[..3].concat(), &*written[3..].concat()) {
            ("", "") => if with_seconds { "PT0S" } else { "P0M" }.to_owned(),
            (date, "") => format!("{sign}P{date}"),
            (date, time) => format!("{sign}P{date}T{time}"),
        })
    }
}

/// The sum of the amounts that the text starts with, each times the size of its unit.
fn take_units(text: &mut &str, units: &[(char, i64)]) -> Option<Decimal> {
    let mut sum = exact(0);
    for &(letter, size) in units {
        let Some((amount, rest)) = text.split_once(letter) else { continue };
        let is_exact = letter == 'S' && amount.starts_with(|first: char| first.is_ascii_digit());
        (is_exact || are_digits(amount)).then_some(())?;
        sum = sum.add(&Decimal::parse(amount)?.multiply(&exact(size)));
        *text = rest;
    }
    Some(sum)
}
