//! The parts of dates and times.

use crate::builtins::date_time::{DateTime, moment_text};
use crate::builtins::work::{PROLOGS, Work, operations};
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId};

operations! {
    YEAR = year(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 0);
    MONTH = month(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 1);
    DAY = day(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 2);
    HOUR = hour(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 3);
    MINUTE = minute(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 4);
    SECOND = second(work, moment) -> 1 [numeric invents] on PROLOGS => field(work, moment, 5);
    TIME_ZONE = time_zone(work, moment) -> 1 [invents] on PROLOGS => {
        let zone = DateTime::parse(work.text(moment)?)?.zone;
        // N3 defines `Z` as the zone of a typed date, but not of a plain string.
        let is_string = matches!(work.terms.get(moment), Term::Literal(_, XSD_STRING));
        (!zone.is_empty() && (zone != "Z" || !is_string)).then(|| zone.to_owned())
    };
    DAY_OF_WEEK = day_of_week(work, moment) -> 1 [numeric invents] on PROLOGS => {
        let weekday = DateTime::parse(work.text(moment)?)?.date.weekday();
        Some(i64::from(weekday.to_sunday_zero_offset()))
    };
    IN_SECONDS = in_seconds(work, moment) -> 1 [numeric invents] on PROLOGS =>
        Some(DateTime::parse(work.text(moment)?)?.seconds);
    FROM_SECONDS = from_seconds(work, seconds) -> 1 [invents] on PROLOGS =>
        moment_text(work.whole(seconds)?);
}

fn field(work: &Work<'_>, moment: TermId, index: usize) -> Option<i64> {
    DateTime::parse(work.text(moment)?)?.fields.get(index).copied()
}
