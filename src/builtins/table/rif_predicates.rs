//! `pred:`, the predicates of RIF as EYE has them: from a list of arguments to `true` or `false`.

use crate::builtins::operations::list::IS_LIST;
use crate::builtins::operations::truth::*;

builtins! {
    "pred" in "http://www.w3.org/2007/rif-builtin-predicate#";
    "numeric-equal" "Whether `math:equalTo` holds" [(In In) Out IS_EQUAL];
    "numeric-not-equal" "Whether `math:notEqualTo` holds" [(In In) Out IS_NOT_EQUAL];
    "numeric-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "numeric-greater-than" "Whether `math:greaterThan` holds" [(In In) Out IS_GREATER];
    "numeric-less-than-or-equal" "Whether `math:notGreaterThan` holds"
        [(In In) Out IS_AT_MOST];
    "numeric-greater-than-or-equal" "Whether `math:notLessThan` holds"
        [(In In) Out IS_AT_LEAST];
    "dateTime-equal" "Whether `math:equalTo` holds" [(In In) Out IS_EQUAL];
    "dateTime-not-equal" "Whether `math:notEqualTo` holds" [(In In) Out IS_NOT_EQUAL];
    "dateTime-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "dateTime-greater-than" "Whether `math:greaterThan` holds" [(In In) Out IS_GREATER];
    "dateTime-less-than-or-equal" "Whether `math:notGreaterThan` holds"
        [(In In) Out IS_AT_MOST];
    "dateTime-greater-than-or-equal" "Whether `math:notLessThan` holds"
        [(In In) Out IS_AT_LEAST];
    "date-equal" "Whether `math:equalTo` holds" [(In In) Out IS_EQUAL];
    "date-not-equal" "Whether `math:notEqualTo` holds" [(In In) Out IS_NOT_EQUAL];
    "date-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "date-greater-than" "Whether `math:greaterThan` holds" [(In In) Out IS_GREATER];
    "date-less-than-or-equal" "Whether `math:notGreaterThan` holds" [(In In) Out IS_AT_MOST];
    "date-greater-than-or-equal" "Whether `math:notLessThan` holds" [(In In) Out IS_AT_LEAST];
    "time-equal" "Whether `math:equalTo` holds" [(In In) Out IS_EQUAL];
    "time-not-equal" "Whether `math:notEqualTo` holds" [(In In) Out IS_NOT_EQUAL];
    "time-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "time-greater-than" "Whether `math:greaterThan` holds" [(In In) Out IS_GREATER];
    "time-less-than-or-equal" "Whether `math:notGreaterThan` holds" [(In In) Out IS_AT_MOST];
    "time-greater-than-or-equal" "Whether `math:notLessThan` holds" [(In In) Out IS_AT_LEAST];
    "duration-equal" "Whether `math:equalTo` holds" [(In In) Out IS_EQUAL];
    "duration-not-equal" "Whether `math:notEqualTo` holds" [(In In) Out IS_NOT_EQUAL];
    "dayTimeDuration-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "dayTimeDuration-greater-than" "Whether `math:greaterThan` holds" [(In In) Out IS_GREATER];
    "dayTimeDuration-less-than-or-equal" "Whether `math:notGreaterThan` holds"
        [(In In) Out IS_AT_MOST];
    "dayTimeDuration-greater-than-or-equal" "Whether `math:notLessThan` holds"
        [(In In) Out IS_AT_LEAST];
    "yearMonthDuration-less-than" "Whether `math:lessThan` holds" [(In In) Out IS_LESS];
    "yearMonthDuration-greater-than" "Whether `math:greaterThan` holds"
        [(In In) Out IS_GREATER];
    "yearMonthDuration-less-than-or-equal" "Whether `math:notGreaterThan` holds"
        [(In In) Out IS_AT_MOST];
    "yearMonthDuration-greater-than-or-equal" "Whether `math:notLessThan` holds"
        [(In In) Out IS_AT_LEAST];
    "contains" "Whether `string:contains` holds" [(In In) Out HAS_PART];
    "starts-with" "Whether `string:startsWith` holds" [(In In) Out HAS_START];
    "ends-with" "Whether `string:endsWith` holds" [(In In) Out HAS_END];
    "is-list" "As `list:isList`" [(In) Out IS_LIST];
    "list-contains" "Whether `list:member` holds" [(ListIn In) Out HAS_MEMBER];
}
