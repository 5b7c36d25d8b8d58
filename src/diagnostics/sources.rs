//! The texts that spans point into.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A text's number in its [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The text.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// No place: for what the compiler makes up.
    pub const NONE: Self = Self { file: FileId(u32::MAX), start: 0, end: 0 };

    /// A range of a text.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { file, start: clamp(range.start), end: clamp(range.end) }
    }

    /// The bytes, as a range.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// This span, or `other` if this is [`NONE`](Self::NONE).
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }
}

/// A file, line and column, the last two counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub(super) struct SourceText {
    pub(super) name: String,
    pub(super) text: Arc<String>,
    pub(super) first_line: usize,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceText {
    /// The nearest character boundary at or before `offset`.
    pub(super) fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// The number of the line with this offset, counted from 0, and where it starts.
    pub(super) fn line_at(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset) - 1;
        (line, starts[line])
    }
}

/// The source texts of a run. Bulk data is not kept: only the excerpts that have errors.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceText>,
}

impl Sources {
    /// Keeps a whole text.
    pub fn add(&mut self, name: &str, text: impl Into<Arc<String>>) -> FileId {
        self.add_excerpt(name, text, 1)
    }

    /// Keeps some lines of a text, the first of which has the number `first_line`.
    pub fn add_excerpt(
        &mut self,
        name: &str,
        text: impl Into<Arc<String>>,
        first_line: usize,
    ) -> FileId {
        let (name, text) = (name.to_owned(), text.into());
        self.files.push(SourceText { name, text, first_line, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    /// The number that the next text will get.
    pub(crate) fn next_file(&self) -> FileId {
        FileId(self.files.len() as u32)
    }

    pub(super) fn file(&self, id: FileId) -> Option<&SourceText> {
        self.files.get(id.0 as usize)
    }

    /// The text under a span; empty for [`Span::NONE`].
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).and_then(|file| file.text.get(span.range())).unwrap_or("")
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let file = self.file(span.file)?;
        let offset = file.boundary(span.start as usize);
        let (line, start) = file.line_at(offset);
        let column = file.text[start..offset].chars().count() + 1;
        Some(Location { file: &file.name, line: file.first_line + line, column })
    }
}
