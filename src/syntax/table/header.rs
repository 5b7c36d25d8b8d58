//! The predicates that a table's header names.

use foldhash::HashSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::dialect::Row;

/// All but RFC 3986's unreserved characters.
const NOT_IN_NAME: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The name of each column, as it ends its predicate.
pub(super) fn names(header: &Row) -> impl Iterator<Item = String> {
    (1..).zip(header.cells()).map(|(number, title): (usize, _)| match title {
        "" => format!("_col.{number}"),
        _ => utf8_percent_encode(title, NOT_IN_NAME).to_string(),
    })
}

/// The first title that heads two columns.
pub(super) fn repeated_title(header: &Row) -> Option<&str> {
    let mut seen = HashSet::default();
    header.values().find(|&title| !seen.insert(title))
}
