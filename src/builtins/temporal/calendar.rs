//! The Gregorian calendar for years of any size. It repeats every 400 years, and `jiff` knows one
//! such cycle. Months count from January of the year 0, and days from 1 January 1970.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use super::{DAY, split};
use crate::builtins::number::Integer::{self, Small};

const CYCLE_MONTHS: i64 = 4_800;
const CYCLE_DAYS: i64 = 146_097;
const DAYS_BEFORE_1970: i64 = 719_528;
const CYCLE_START: Date = date(0, 1, 1);

/// The day on which a month starts, and how many days it has.
pub(super) fn month_span(month: &Integer) -> (Integer, i64) {
    let (cycles, month) = split(month, CYCLE_MONTHS);
    let first = date((month / 12) as i16, (month % 12 + 1) as i8, 1);
    let day = first.duration_since(CYCLE_START).as_secs() / DAY - DAYS_BEFORE_1970;
    (cycles.multiply(&Small(CYCLE_DAYS)).add(&Small(day)), first.days_in_month().into())
}

/// A day's month, and its number in that month, from 1.
pub(super) fn month_of(day: &Integer) -> (Integer, i64) {
    let (cycles, day) = split(&day.add(&Small(DAYS_BEFORE_1970)), CYCLE_DAYS);
    let date = CYCLE_START.saturating_add(SignedDuration::from_secs(day * DAY));
    let month = i64::from(date.year()) * 12 + i64::from(date.month()) - 1;
    (cycles.multiply(&Small(CYCLE_MONTHS)).add(&Small(month)), date.day().into())
}
