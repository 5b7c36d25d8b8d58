//! How a table is written: what parts its cells, and whether they are quoted.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::Syntax;
use crate::syntax::rdf::ScanError;

/// How many rows show what a table is like.
pub(super) const SAMPLED_ROWS: usize = 200;
/// Among delimiters that fit equally well the last wins, since ordinary text holds it least.
const DELIMITERS: [u8; 4] = *b"|,;\t";
const UNCLOSED: &str = "this quote is not closed at the end of its cell";
const QUOTING_HINT: &str =
    "put the whole cell in quotes and double each quote in it, as in `\"a \"\"b\"\" c\"`";

/// A text, and the way to split it.
pub(super) struct Dialect<'a> {
    text: Cow<'a, str>,
    /// Where the rows begin.
    start: usize,
    pub(super) delimiter: u8,
    has_quotes: bool,
}

/// A row in which some cell has a value.
pub(super) struct Row {
    pub(super) range: Range<usize>,
    /// Whether an empty row or line is right above it.
    pub(super) follows_gap: bool,
    record: csv::StringRecord,
}

impl Row {
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(str::trim)
    }

    pub(super) fn cell(&self, column: usize) -> Option<&str> {
        self.record.get(column).map(str::trim)
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// The number of cells, empty ones too.
    pub(super) fn width(&self) -> usize {
        self.record.len()
    }
}

impl<'a> Dialect<'a> {
    /// Also gives a warning if the quotes may have been misread.
    pub(super) fn of(
        text: &'a str,
        syntax: Syntax,
    ) -> Result<(Self, Option<ScanError>), ScanError> {
        let (delimiter, start) = declared(text).unwrap_or_else(|| (likeliest(text, syntax), 0));
        let dialect = Self { text: text.into(), start, delimiter, has_quotes: true };
        match with_sound_quotes(text, start, delimiter) {
            Ok((text, doubt)) => Ok((Self { text, ..dialect }, doubt)),
            // Spreadsheets quote between tabs too, but in TSV proper a quote is text.
            Err(quote) if delimiter == b'\t' => {
                let message = format!("{UNCLOSED}, so all quotes in the file are read as text");
                let hint = format!("if other cells are in quotes, {QUOTING_HINT}");
                let doubt = ScanError::new(quote, message).hint(hint);
                Ok((Self { has_quotes: false, ..dialect }, Some(doubt)))
            }
            Err(quote) => Err(ScanError::new(quote, UNCLOSED)
                .hint(format!("{QUOTING_HINT}; or the file was cut short"))),
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter)
            .quoting(self.has_quotes)
            .from_reader(&self.text.as_bytes()[self.start..]);
        let (mut end, mut record) = (self.start, csv::StringRecord::new());
        let rows = std::iter::from_fn(move || {
            // The text is in memory and is UTF-8, and rows may be ragged: nothing can fail.
            reader.read_record(&mut record).ok().filter(|&is_read| is_read)?;
            let start = self.text.len() - self.text[end..].trim_start_matches(['\r', '\n']).len();
            end = self.start + reader.position().byte() as usize;
            Some(Row { range: start..end, follows_gap: false, record: record.clone() })
        });
        let mut last_end = self.start;
        rows.filter(|row| row.values().next().is_some()).map(move |row| {
            let above = self.text[..last_end].trim_end_matches(['\r', '\n']).len();
            last_end = row.range.end;
            Row { follows_gap: self.text[above..row.range.start].matches('\n').count() > 1, ..row }
        })
    }
}

/// The delimiter that a first line such as `sep=;` gives to Excel, and the end of that line.
fn declared(text: &str) -> Option<(u8, usize)> {
    let line = text.lines().next()?;
    let unquoted = line.replace('"', "").to_ascii_lowercase();
    let (&delimiter, padding) = unquoted.strip_prefix("sep=")?.as_bytes().split_first()?;
    let is_padding = padding.iter().all(|&byte| byte == delimiter || byte == b' ');
    (delimiter.is_ascii() && is_padding).then_some((delimiter, line.len()))
}

/// The delimiter that gives most rows one width.
fn likeliest(text: &str, syntax: Syntax) -> u8 {
    let own = if syntax == Syntax::Tsv { b'\t' } else { b',' };
    let fit = |delimiter: u8| {
        let dialect = Dialect { text: text.into(), start: 0, delimiter, has_quotes: true };
        let rows: Vec<_> = dialect.rows().take(SAMPLED_ROWS).collect();
        let mut widths: Vec<_> = rows.iter().map(Row::width).collect();
        let first = widths.iter().position(|&width| width > 1)?;
        let from_first = widths.len() - first;
        widths.retain(|&width| width > 1);
        // Values in a table of one column may hold another delimiter; its header does not.
        let may_follow_title =
            syntax == Syntax::Csv && delimiter != b'|' && widths.len() > 1 && widths.len() > first;
        // Text has a space after each such mark, and no gap under its header.
        let is_spaced = |row: &Row| row.record.iter().skip(1).all(|it| it.starts_with(' '));
        let is_text = !rows[first].follows_gap && rows.iter().all(is_spaced);
        let splits_table = match first {
            0 => 2 * widths.len() >= from_first,
            _ => may_follow_title && !is_text && 3 * widths.len() >= 2 * from_first,
        };
        widths.sort_unstable();
        let most_alike = widths.chunk_by(|a, b| a == b).map(<[_]>::len).max()?;
        (delimiter == own || splits_table).then_some((most_alike, delimiter))
    };
    DELIMITERS.into_iter().filter_map(fit).max_by_key(|fit| fit.0).map_or(own, |fit| fit.1)
}

/// The text with the spaces around each quoted cell moved inside its quotes. The `csv` crate would
/// take such quotes for text, and lets one that is not closed swallow the rows that follow.
///
/// Also gives a warning for the first cell that seems to hold rows. The error is a quote's place.
fn with_sound_quotes(
    text: &str,
    mut at: usize,
    delimiter: u8,
) -> Result<(Cow<'_, str>, Option<ScanError>), Range<usize>> {
    let mut doubt = None;
    let (bytes, mut moved) = (text.as_bytes(), Cow::Borrowed(text));
    let ends_cell =
        |byte: Option<&u8>| byte.is_none_or(|it| [delimiter, b'\n', b'\r'].contains(it));
    let is_space = |byte: &&u8| **byte == b' ' && delimiter != b' ';
    let next_quote = |from: usize| Some(from + memchr::memchr(b'"', &bytes[from..])?);
    while let Some(open) = next_quote(at) {
        at = open + 1;
        let start = open - bytes[..open].iter().rev().take_while(is_space).count();
        if !ends_cell(bytes[..start].last()) {
            continue;
        }
        let mut close = next_quote(at);
        while let Some(doubled) = close.filter(|&close| bytes.get(close + 1) == Some(&b'"')) {
            close = next_quote(doubled + 2);
        }
        let end = close.map(|it| it + 1 + bytes[it + 1..].iter().take_while(is_space).count());
        let Some((close, end)) = close.zip(end.filter(|&end| ends_cell(bytes.get(end)))) else {
            return Err(open..at);
        };
        let inside = &text[at..close];
        if delimiter == b'\t' && doubt.is_none() && inside.contains('\t') && inside.contains('\n') {
            let message =
                "this quote opens a cell that holds tabs and line ends, and may hide rows";
            let hint = format!("if the quote is text, {QUOTING_HINT}");
            doubt = Some(ScanError::new(open..at, message).hint(hint));
        }
        if start < open || close + 1 < end {
            let cell = [&text[start..open], inside, &text[close + 1..end]].concat();
            moved.to_mut().replace_range(start..end, &format!("\"{cell}\""));
        }
        at = end;
    }
    Ok((moved, doubt))
}
