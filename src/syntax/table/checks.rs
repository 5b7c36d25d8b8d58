//! Holding rows against their header.

use std::ops::Range;

use super::dialect::{Dialect, Row};
use super::header;
use crate::Context;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::syntax::Source;
use crate::syntax::rdf::{MOST_FAULTS, ScanError};

const TITLE_HINT: &str = "if the first row is a title and not the header, remove it";

pub(super) struct Checks<'a> {
    header: &'a Row,
    delimiter: char,
    lenient: bool,
    /// The number of columns up to the last one with a title.
    least_width: usize,
    /// The columns without a title in which no value has been seen.
    untitled: Vec<usize>,
    short_rows: Tally,
    repeated_headers: Tally,
    totals: Tally,
    faults: Vec<ScanError>,
    pub(super) warnings: Vec<ScanError>,
}

/// The first of some rows, and their number.
#[derive(Default)]
struct Tally(Option<Range<usize>>, usize);

impl Tally {
    fn add(&mut self, row: &Row) {
        *self = Self(self.0.take().or(Some(row.range.clone())), self.1 + 1);
    }

    fn warning(self, verb: &str, what: &str, hint: &str) -> Option<ScanError> {
        let rows = if self.1 == 1 { "row" } else { "rows" };
        Some(ScanError::new(self.0?, format!("{verb} {} {rows} {what}", self.1)).hint(hint))
    }
}

impl<'a> Checks<'a> {
    pub(super) fn new(header: &'a Row, dialect: &Dialect<'_>, lenient: bool) -> Self {
        let (untitled, titled): (Vec<_>, Vec<_>) =
            header.cells().enumerate().partition(|(_, title)| title.is_empty());
        let repeated = header::repeated_title(header).map(|title| {
            let message = format!("several columns are named `{title}`, and share one predicate");
            ScanError::new(header.range.clone(), message).hint("rename them to tell them apart")
        });
        let is_numbers = !header.values().any(|title| title.contains(char::is_alphabetic));
        let missing = is_numbers.then(|| {
            ScanError::new(header.range.clone(), "this is read as the header, but holds no names")
                .hint("if it is data, add a first row that names the columns")
        });
        Self {
            header,
            delimiter: dialect.delimiter.into(),
            lenient,
            least_width: titled.last().map_or(0, |(column, _)| column + 1),
            untitled: untitled.into_iter().map(|(column, _)| column).collect(),
            short_rows: Tally::default(),
            repeated_headers: Tally::default(),
            totals: Tally::default(),
            faults: Vec::new(),
            warnings: repeated.into_iter().chain(missing).collect(),
        }
    }

    /// Whether a row is data that fits the header.
    pub(super) fn admit(&mut self, row: &Row) -> bool {
        let is_long = row.width() > self.header.width()
            && row.cells().skip(self.header.width()).any(|cell| !cell.is_empty());
        let is_short = row.width() < self.least_width;
        if is_long || is_short && !self.lenient {
            if self.faults.len() < MOST_FAULTS {
                self.faults.push(self.misfit(row, is_long));
            }
            return false;
        }
        if self.least_width > 1 && row.cells().eq(self.header.cells()) {
            self.repeated_headers.add(row);
            return false;
        }
        if self.least_width > 1 && row.values().next().is_some_and(is_total) {
            self.totals.add(row);
        }
        if is_short {
            self.short_rows.add(row);
        }
        let has_value = |column: &&usize| row.cell(**column).is_some_and(|cell| !cell.is_empty());
        if let Some(column) = self.untitled.iter().find(has_value).map(|column| column + 1) {
            let message = format!("column {column} has no name, and is called `_col.{column}`");
            let hint = format!("name every column; {TITLE_HINT}");
            self.warnings.push(ScanError::new(self.header.range.clone(), message).hint(hint));
            self.untitled.clear();
        }
        true
    }

    fn misfit(&self, row: &Row, is_long: bool) -> ScanError {
        let (width, delimiter) = (row.width(), self.delimiter.escape_default());
        let cells = if width == 1 { "cell" } else { "cells" };
        let message =
            format!("this row has {width} {cells}, and the header has {}", self.header.width());
        ScanError::new(row.range.clone(), message).hint(match is_long {
            true => format!("put quotes around a value that holds `{delimiter}`; {TITLE_HINT}"),
            false => format!(
                "add a `{delimiter}` for each empty cell, or pass `--lenient`; \
                 remove the row if it is a note, and see that the file was not cut short"
            ),
        })
    }

    pub(super) fn report(
        self,
        Source { name, text, .. }: &Source,
        context: &mut Context,
    ) -> Result<()> {
        let hint = "the cells at the end count as empty";
        let short = self.short_rows.warning("let through", "with too few cells", hint);
        let hint = "joining files leaves such rows; give the files one by one";
        let repeated = self.repeated_headers.warning("skipped", "equal to the header", hint);
        let hint = "remove it unless it is data, or rules will count its values twice";
        let totals = self.totals.warning("read as data", "that may hold totals", hint);
        for warning in self.warnings.into_iter().chain(short).chain(repeated).chain(totals) {
            warning.warn(name, text, context);
        }
        let errors = self.faults.into_iter().map(|fault| fault.report(name, text, context));
        Error::unless_empty(ErrorKind::Input, errors.flat_map(|it| it.diagnostics).collect())
    }
}

fn is_total(label: &str) -> bool {
    let words = ["total", "totals", "subtotal", "grand total", "sum"];
    words.iter().any(|word| label.trim_end_matches(':').eq_ignore_ascii_case(word))
}
