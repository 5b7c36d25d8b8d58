//! `func:`, the functions of RIF as EYE has them: from a list of arguments to the value.

use crate::builtins::operations::list::*;
use crate::builtins::operations::math::*;
use crate::builtins::operations::selection::INTERSECTION;
use crate::builtins::operations::string::*;
use crate::builtins::operations::term::COPY;
use crate::builtins::operations::time::*;

builtins! {
    "func" in "http://www.w3.org/2007/rif-builtin-function#";
    "numeric-add" "As `math:sum`" [(In In) Out ADD];
    "numeric-subtract" "As `math:difference`" [(In In) Out SUBTRACT];
    "numeric-multiply" "As `math:product`" [(In In) Out MULTIPLY];
    "numeric-divide" "As `math:quotient`" [(In In) Out QUOTIENT];
    "concat" "As `string:concatenation`" [ListIn Out CONCATENATE_ALL];
    "string-join" "As `string:join`" [(ListIn In) Out JOIN];
    "substring" "As `string:substring`" [ListIn Out SUBSTRING];
    "substring-before" "The text before the first occurrence of a part; as in EYE, false if there is none"
        [(In In) Out TEXT_BEFORE];
    "substring-after" "The text after it" [(In In) Out TEXT_AFTER];
    "string-length" "As `string:length`" [(In) Out STRING_LENGTH];
    "upper-case" "As `string:upperCase`" [(In) Out UPPER_CASE];
    "lower-case" "As `string:lowerCase`" [(In) Out LOWER_CASE];
    "make-list" "The subject itself" [ListIn Out COPY];
    "count" "As `list:length`" [(ListIn) Out LENGTH];
    "concatenate" "As `list:append`" [ListIn Out APPEND_ALL];
    "reverse" "As `list:reverse`" [(ListIn) Out REVERSE];
    "distinct-values" "As `list:removeDuplicates`" [(ListIn) Out REMOVE_DUPLICATES];
    "intersect" "As `list:intersection`" [(ListIn ListIn) Out INTERSECTION];
    "year-from-dateTime" "As `time:year`" [(In) Out YEAR];
    "year-from-date" "As `time:year`" [(In) Out YEAR];
    "month-from-dateTime" "As `time:month`" [(In) Out MONTH];
    "month-from-date" "As `time:month`" [(In) Out MONTH];
    "day-from-dateTime" "As `time:day`" [(In) Out DAY];
    "day-from-date" "As `time:day`" [(In) Out DAY];
    "hours-from-dateTime" "As `time:hour`" [(In) Out HOUR];
    "hours-from-time" "As `time:hour`" [(In) Out HOUR];
    "minutes-from-dateTime" "As `time:minute`" [(In) Out MINUTE];
    "minutes-from-time" "As `time:minute`" [(In) Out MINUTE];
    "seconds-from-dateTime" "As `temporal:second`" [(In) Out EXACT_SECOND];
    "seconds-from-time" "As `temporal:second`" [(In) Out EXACT_SECOND];
    "timezone-from-dateTime" "As `temporal:offset`" [(In) Out ZONE_OFFSET];
    "timezone-from-date" "As `temporal:offset`" [(In) Out ZONE_OFFSET];
    "timezone-from-time" "As `temporal:offset`" [(In) Out ZONE_OFFSET];
    "years-from-duration" "The years of the canonical form, with its sign" [(In) Out YEARS];
    "months-from-duration" "The months of the canonical form, with its sign" [(In) Out MONTHS];
    "days-from-duration" "The days of the canonical form, with its sign" [(In) Out DAYS];
    "hours-from-duration" "The hours of the canonical form, with its sign" [(In) Out HOURS];
    "minutes-from-duration" "The minutes of the canonical form, with its sign"
        [(In) Out MINUTES];
    "seconds-from-duration" "The seconds of the canonical form, with its sign"
        [(In) Out SECONDS];
    "subtract-dateTimes" "As `temporal:difference`" [(In In) Out TEMPORAL_DIFFERENCE];
    "subtract-dates" "As `temporal:difference`" [(In In) Out TEMPORAL_DIFFERENCE];
    "subtract-times" "As `temporal:difference`" [(In In) Out TEMPORAL_DIFFERENCE];
    "add-yearMonthDurations" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-yearMonthDurations" "As `temporal:difference`" [(In In) Out TEMPORAL_DIFFERENCE];
    "add-dayTimeDurations" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-dayTimeDurations" "As `temporal:difference`" [(In In) Out TEMPORAL_DIFFERENCE];
    "add-yearMonthDuration-to-dateTime" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-yearMonthDuration-from-dateTime" "As `temporal:difference`"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "add-yearMonthDuration-to-date" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-yearMonthDuration-from-date" "As `temporal:difference`"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "add-dayTimeDuration-to-dateTime" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-dayTimeDuration-from-dateTime" "As `temporal:difference`"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "add-dayTimeDuration-to-date" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-dayTimeDuration-from-date" "As `temporal:difference`"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "add-dayTimeDuration-to-time" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
    "subtract-dayTimeDuration-from-time" "As `temporal:difference`"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "add-duration-to-dateTime" "As `temporal:sum`" [(In In) Out TEMPORAL_SUM];
}
