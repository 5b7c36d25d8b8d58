//! `time:`, on dates and times.

use crate::builtins::operations::time::*;

builtins! {
    "time";
    "year" "The year" [In Out YEAR];
    "month" "The month, from 1" [In Out MONTH];
    "day" "The day of the month" [In Out DAY];
    "hour" "The hour" [In Out HOUR];
    "minute" "The minute" [In Out MINUTE];
    "second" "The second, without its fraction" [In Out SECOND];
    "timeZone" "`+hh:mm` or `-hh:mm` as written; also `Z`, but not in a plain string"
        [In Out TIME_ZONE];
    "dayOfWeek" "The day of the week, Sunday being 0" [In Out DAY_OF_WEEK];
    "inSeconds" "Whole seconds since 1970 began" [In Out IN_SECONDS, Out In FROM_SECONDS];
}
