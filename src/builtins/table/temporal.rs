//! `temporal:`, horncast's own arithmetic on dates and times, whose results are no bare seconds.

use crate::builtins::operations::time::*;

builtins! {
    "temporal" in "urn:horncast:temporal#";
    "sum" "A moment moved by a duration, or the sum of two durations or two numbers"
        [(In In) Out TEMPORAL_SUM];
    "difference" "The same backwards, or the `xsd:dayTimeDuration` between two moments"
        [(In In) Out TEMPORAL_DIFFERENCE];
    "cast" "`(term datatype)`: a string, a moment or a duration in that temporal datatype"
        [(In In) Out TEMPORAL_CAST];
    "second" "The second, with its fraction" [In Out EXACT_SECOND];
    "offset" "The zone as an `xsd:dayTimeDuration`" [In Out ZONE_OFFSET];
}
