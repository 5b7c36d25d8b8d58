//! `string:`, on the text of literals.

use crate::builtins::Fold;
use crate::builtins::operations::pattern::*;
use crate::builtins::operations::string::*;

builtins! {
    "string";
    "concatenation" "The members of a list as one string" [ListIn Out CONCATENATE_ALL]
        Fold { step: &CONCATENATE, start: |terms| terms.string(""), split: None };
    "join" "`(list separator)`: the members with that between them" [(ListIn In) Out JOIN];
    "format" "`(template argument …)`: the template, filled in" [ListIn Out FORMAT];
    "length" "The number of characters" [In Out STRING_LENGTH];
    "substring" "`(text start length)` or `(text start)`, counted from 1"
        [ListIn Out SUBSTRING];
    "charAt" "`(text index)`: the character there, counted from 0, or else `\"\"`"
        [(In In) Out CHAR_AT];
    "setCharAt" "`(text index character)`: the text with that character there"
        [(In In In) Out SET_CHAR_AT];
    "contains" "The object is a part of the subject" [In In CONTAINS];
    "containsIgnoringCase" "It is a part in any case" [In In CONTAINS_IGNORING_CASE];
    "containsRoughly" "It is a part in any case and spacing" [In In CONTAINS_ROUGHLY];
    "notContainsRoughly" "It is not a part in any case or spacing" [In In NOT_CONTAINS_ROUGHLY];
    "startsWith" "The subject starts with the object" [In In STARTS_WITH];
    "endsWith" "The subject ends with the object" [In In ENDS_WITH];
    "equalIgnoringCase" "The same text but for case" [In In EQUAL_IGNORING_CASE];
    "notEqualIgnoringCase" "Texts that differ in more than case" [In In NOT_EQUAL_IGNORING_CASE];
    "lessThan" "Earlier in the order of code points" [In In STRING_LESS_THAN];
    "greaterThan" "Later in the order of code points" [In In STRING_GREATER_THAN];
    "notLessThan" "The same or later" [In In STRING_NOT_LESS_THAN];
    "notGreaterThan" "The same or earlier" [In In STRING_NOT_GREATER_THAN];
    "lowerCase" "In lower case, with its language" [In Out LOWER_CASE];
    "upperCase" "In upper case, with its language" [In Out UPPER_CASE];
    "capitalize" "With its first character in upper case" [In Out CAPITALIZE];
    "encodeForURI" "Percent-encoded, but for ASCII letters, digits and `-_.#!~*'()`"
        [In Out ENCODE_FOR_URI];
    "encodeForFragID" "Percent-encoded, but for ASCII letters, digits and `-_./`"
        [In Out ENCODE_FOR_FRAGMENT];
    "matches" "The object, a pattern, matches somewhere in the subject" [In In MATCHES];
    "notMatches" "The pattern matches nowhere" [In In NOT_MATCHES];
    "scrape" "`(text pattern)`: the first group of the first match" [(In In) Out SCRAPE];
    "scrapeAll" "`(text pattern)`: a list of the first group of each match"
        [(In In) Out SCRAPE_ALL];
    "search" "`(text pattern)`: a list of the groups of the first match" [(In In) Out SEARCH];
    "replace" "`(text pattern replacement)`: the text with each match replaced"
        [(In In In) Out REPLACE];
    "replaceAll" "`(text patterns replacements)`: one `string:replace` after another"
        [(In ListIn ListIn) Out REPLACE_ALL];
}
