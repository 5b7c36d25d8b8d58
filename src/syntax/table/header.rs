//! Finding a table's header, and the predicates that it names.

use foldhash::HashSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::dialect::{Dialect, Row, SAMPLED_ROWS};

/// All but RFC 3986's unreserved characters.
const NOT_IN_NAME: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// How many rows stand above the header: titles, which fill far fewer cells than the table does.
/// None, unless a row of names follows them, and data that.
pub(super) fn title_rows(dialect: &Dialect<'_>) -> usize {
    let rows: Vec<Row> = dialect.rows().take(SAMPLED_ROWS).collect();
    let mut counts: Vec<usize> = rows.iter().map(|row| row.values().count()).collect();
    counts.sort_unstable();
    let usual = counts.get(counts.len() / 2).copied().unwrap_or(0);
    let is_title = |row: &&Row| match row.values().count() {
        // `,value` heads a column of row names and one of values.
        1 => row.width() != 2 || row.cells().next() != Some(""),
        count => 2 * count <= usual || count < usual && row.values().any(|it| it.ends_with(':')),
    };
    let titles = rows.iter().take_while(is_title).count();
    match &rows[titles..] {
        [header, _, ..] if has_names(header) => titles,
        _ => 0,
    }
}

/// Years may head the columns of a wide table.
fn has_names(row: &Row) -> bool {
    let words = row.values().filter(|value| value.contains(char::is_alphabetic)).count();
    words > 1 || words == 1 && row.values().count() > 2
}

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
