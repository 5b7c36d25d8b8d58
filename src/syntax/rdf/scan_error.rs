//! Errors in bulk text, of which only the faulty lines are kept.

use std::ops::Range;

use super::rewrite::Rewritten;
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Span};

/// How many faults of one file are reported.
pub(crate) const MOST_FAULTS: usize = 10;
const LONGEST_MESSAGE: usize = 300;

/// An error at a range of bytes.
#[derive(Debug)]
pub(crate) struct ScanError {
    pub(super) range: Range<usize>,
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

/// A fault whose range is within one line, with that line.
pub(super) struct Excerpt {
    fault: ScanError,
    line: String,
    number: usize,
}

impl ScanError {
    /// Bad input. Parsers quote the input, so a long message is cut.
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        let mut message = message.into().replace('\n', " ");
        if let Some((end, _)) = message.char_indices().nth(LONGEST_MESSAGE) {
            message.replace_range(end.., "…");
        }
        Self { range, kind: ErrorKind::Input, diagnostic: Diagnostic::new(message) }
    }

    /// An error that has no place yet.
    pub(super) fn placing(range: Range<usize>, error: Error) -> Self {
        let diagnostic = error.diagnostics.into_iter().next();
        Self { range, kind: error.kind, diagnostic: diagnostic.unwrap_or(Diagnostic::new("")) }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { diagnostic: self.diagnostic.hint(hint), ..self }
    }

    /// The same, at its place in the text of which `rewritten` was made.
    pub(super) fn traced(self, rewritten: &Rewritten<'_>) -> Self {
        Self { range: rewritten.origins(&self.range), ..self }
    }

    /// The error, showing its line of `text`.
    pub(crate) fn report(self, name: &str, text: &str, context: &mut Context) -> Error {
        self.excerpt(text).report(name, context)
    }

    /// Makes a warning of it, showing its line of `text`.
    pub(crate) fn warn(self, name: &str, text: &str, context: &mut Context) {
        self.excerpt(text).warn(name, context);
    }

    pub(super) fn excerpt(self, text: &str) -> Excerpt {
        let boundary = |offset| (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = boundary(self.range.start.min(text.trim_end().len()));
        let line = line_around(text, start);
        let end = boundary(self.range.end.clamp(start, line.end));
        let number = memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count() + 1;
        let fault = Self { range: start - line.start..end - line.start, ..self };
        Excerpt { fault, line: text[line].to_owned(), number }
    }
}

impl Excerpt {
    /// Takes its line from `written`, of which the text that it came from is a respelling.
    pub(super) fn quote(&mut self, written: &str) {
        let line = written.split('\n').nth(self.number - 1).unwrap_or_default();
        if line == self.line {
            return;
        }
        let Range { start, end } = self.fault.range;
        let same = |(one, other): &(char, char)| one == other;
        let bytes = |(one, _): (char, char)| one.len_utf8();
        let head: usize = line.chars().zip(self.line.chars()).take_while(same).map(bytes).sum();
        let backwards = line[head..].chars().rev().zip(self.line[head..].chars().rev());
        let tail: usize = backwards.take_while(same).map(bytes).sum();
        // A place within the stretch that differs becomes all of that stretch.
        let moved = |at: usize, within: usize| match self.line.len().saturating_sub(at) {
            _ if at <= head => at,
            from_end if from_end <= tail => line.len() - from_end,
            _ => within,
        };
        self.fault.range = moved(start, head)..moved(end, line.len() - tail);
        self.line = line.to_owned();
    }

    pub(super) fn warn(self, name: &str, context: &mut Context) {
        self.report(name, context).diagnostics.into_iter().for_each(|it| context.warn(it));
    }

    pub(super) fn report(self, name: &str, context: &mut Context) -> Error {
        let file = context.sources.add_excerpt(name, self.line, self.number);
        self.fault.diagnostic.at(Span::new(file, self.fault.range)).into_error(self.fault.kind)
    }
}

/// The line that holds an offset, without its line feed.
pub(super) fn line_around(text: &str, offset: usize) -> Range<usize> {
    let (before, after) = text.as_bytes().split_at(offset.min(text.len()));
    let start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
    start..before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len())
}
