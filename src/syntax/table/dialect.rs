//! How a table is written: what parts its cells, and whether they are quoted.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::Syntax;
use crate::syntax::rdf::ScanError;

/// How many rows show what a table is like.
pub(super) const SAMPLED_ROWS: usize = 200;
/// Among delimiters that fit equally well the last wins, since ordinary text holds it least.
const DELIMITERS: [u8; 4] = *b"|,;\t";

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
    pub(super) fn of(text: &'a str, syntax: Syntax) -> Result<Self, ScanError> {
        let (delimiter, start) = declared(text).unwrap_or_else(|| (likeliest(text, syntax), 0));
        let dialect = Self { text: text.into(), start, delimiter, has_quotes: true };
        match with_sound_quotes(text, start, delimiter) {
            Ok(text) => Ok(Self { text, ..dialect }),
            // Spreadsheets quote between tabs too, but in TSV proper a quote is text.
            Err(_) if delimiter == b'\t' => Ok(Self { has_quotes: false, ..dialect }),
            Err(fault) => Err(fault),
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
            Some(Row { range: start..end, record: record.clone() })
        });
        rows.filter(|row| row.values().next().is_some())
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
        let mut widths: Vec<_> = dialect.rows().take(SAMPLED_ROWS).map(|it| it.width()).collect();
        let first = widths.iter().position(|&width| width > 1)?;
        let from_first = widths.len() - first;
        widths.retain(|&width| width > 1);
        // Values in a table of one column may hold another delimiter; its header does not.
        let may_follow_title =
            syntax == Syntax::Csv && delimiter != b'|' && widths.len() > 1 && widths.len() > first;
        let splits_table = match first {
            0 => 2 * widths.len() >= from_first,
            _ => may_follow_title && 3 * widths.len() >= 2 * from_first,
        };
        widths.sort_unstable();
        let most_alike = widths.chunk_by(|a, b| a == b).map(<[_]>::len).max()?;
        (delimiter == own || splits_table).then_some((most_alike, delimiter))
    };
    DELIMITERS.into_iter().filter_map(fit).max_by_key(|fit| fit.0).map_or(own, |fit| fit.1)
}

/// The text with the spaces around each quoted cell moved inside its quotes. The `csv` crate would
/// take such quotes for text, and lets one that is not closed swallow the rows that follow.
fn with_sound_quotes(text: &str, mut at: usize, delimiter: u8) -> Result<Cow<'_, str>, ScanError> {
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
            let fault = ScanError::new(open..at, "this quote is not closed at the end of its cell");
            return Err(fault.hint(
                "put the whole cell in quotes and double each quote in it, as in `\"a \"\"b\"\" c\"`; \
                 or the file was cut short",
            ));
        };
        if start < open || close + 1 < end {
            let cell = [&text[start..open], &text[at..close], &text[close + 1..end]].concat();
            moved.to_mut().replace_range(start..end, &format!("\"{cell}\""));
        }
        at = end;
    }
    Ok(moved)
}
