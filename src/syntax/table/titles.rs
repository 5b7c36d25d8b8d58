//! Telling a table's header from the titles and comments above it.

use super::dialect::{Dialect, Row, SAMPLED_ROWS};
use super::header::repeated_title;
use crate::syntax::rdf::ScanError;

/// What stands in a column of numbers for one that is missing.
const PLACEHOLDERS: [&str; 8] = ["n/a", "na", "nan", "null", "none", "nil", "unknown", "tbd"];

/// How many rows stand above the header, and a warning if the header may be a title too.
pub(super) fn count(dialect: &Dialect<'_>) -> (usize, Option<ScanError>) {
    let rows: Vec<Row> = dialect.rows().take(SAMPLED_ROWS).collect();
    let mut counts: Vec<usize> = rows.iter().map(|row| row.values().count()).collect();
    counts.sort_unstable();
    let usual = counts.get(counts.len() / 2).copied().unwrap_or(0);
    let sparse = rows.iter().take_while(|row| is_sparse(row, usual)).count();
    let sparse = if has_names(&rows[sparse..]) { sparse } else { 0 };
    let rows = &rows[sparse..];

    // A row of words above numbers is the header, if all above it have some mark of a title.
    let is_set_off =
        matches!(rows, [_, second, third, ..] if second.follows_gap && !third.follows_gap);
    let marked = rows.iter().take_while(|row| is_marked(row, usual)).count();
    if let Some(titles) = (1..=marked.max(is_set_off.into())).find(|&at| heads_numbers(rows, at)) {
        return (sparse + titles, None);
    }
    let reason = match rows {
        _ if heads_numbers(rows, 1) => "the next row has words above numbers",
        _ if !has_names(rows.get(1..).unwrap_or_default()) => return (sparse, None),
        [first, ..] if is_note(first) => "it reads like a comment",
        [_, second, ..] if !second.values().all(|it| is_word(it) || is_year(it)) => {
            return (sparse, None);
        }
        _ if is_set_off => "an empty row follows it",
        _ => return (sparse, None),
    };
    let message = format!("this is read as the header, but may be a title: {reason}");
    let hint = "remove this row if it is a title, and the next if it holds units";
    (sparse, Some(ScanError::new(rows[0].range.clone(), message).hint(hint)))
}

/// Whether a row fills far fewer cells than the table does.
fn is_sparse(row: &Row, usual: usize) -> bool {
    match row.values().count() {
        // `,value` heads a column of row names and one of values.
        1 => row.width() != 2 || row.cells().next() != Some(""),
        count => 2 * count <= usual || count < usual && row.values().any(|it| it.ends_with(':')),
    }
}

/// Whether a row is a note, or stops short of the last columns.
fn is_marked(row: &Row, usual: usize) -> bool {
    is_note(row) || row.cells().skip(usual.saturating_sub(1)).all(str::is_empty)
}

/// Whether a row is a comment, or has a label or a date. `#` and `#id` are names of columns.
fn is_note(row: &Row) -> bool {
    let is_date = |cell: &str| is_numeric(cell) && cell.matches(['-', '/', '.']).count() == 2;
    let labels = row.values().filter(|cell| cell.ends_with(':')).count();
    row.cell(0).is_some_and(|cell| cell.starts_with('#') && cell.contains(' '))
        || (1..row.values().count()).contains(&labels)
        || row.values().count() <= 3 && row.values().filter(|cell| is_date(cell)).count() == 1
}

/// Whether the first row can be a header, and has data below. Years may head columns.
fn has_names(rows: &[Row]) -> bool {
    let [row, next, ..] = rows else { return false };
    let has_year = |row: &Row| row.values().any(is_year);
    match row.values().filter(|value| is_word(value)).count() {
        0 => false,
        1 => row.values().count() > 2 || has_year(row) && !has_year(next),
        _ => true,
    }
}

/// Whether the row `at` is a new row of names, one of them above a column of numbers.
fn heads_numbers(rows: &[Row], at: usize) -> bool {
    let Some((row, below)) = rows.get(at..).and_then(<[_]>::split_first) else { return false };
    let has_numbers = |column| {
        let mut cells = below.iter().filter_map(|it| it.cell(column)).filter(|it| !it.is_empty());
        cells.next().is_some_and(is_numeric) && cells.all(is_numeric)
    };
    is_words(row)
        && !row.cells().eq(rows[0].cells())
        && row.cells().enumerate().any(|(column, name)| !name.is_empty() && has_numbers(column))
}

/// Whether a row has several values, and each could name a column.
fn is_words(row: &Row) -> bool {
    let is_name = |value: &str| {
        value.trim_start_matches(['#', '%', '(', '_', ' ']).starts_with(char::is_alphabetic)
            && !PLACEHOLDERS.iter().any(|it| value.eq_ignore_ascii_case(it))
    };
    row.values().count() > 1 && row.values().all(is_name) && repeated_title(row).is_none()
}

fn is_word(value: &str) -> bool {
    value.contains(char::is_alphabetic)
}

/// Also dates, and amounts with a sign of currency.
fn is_numeric(value: &str) -> bool {
    !is_word(value) && value.contains(|it: char| it.is_ascii_digit())
}

fn is_year(value: &str) -> bool {
    value.parse().is_ok_and(|year: u16| (1800..2200).contains(&year))
}
