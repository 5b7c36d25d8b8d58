//! Respelling a text for a parser, and finding the way back to what was written.

use std::borrow::Cow;
use std::ops::Range;

/// A text in the making.
pub(super) struct Rewrite<'a> {
    text: &'a str,
    output: String,
    pieces: Vec<Piece>,
    /// Where copying goes on.
    copied: usize,
}

/// A part of the output, up to the next.
struct Piece {
    start: usize,
    origin: usize,
    is_copy: bool,
}

pub(crate) struct Rewritten<'a> {
    pub(crate) text: Cow<'a, str>,
    pieces: Vec<Piece>,
}

impl<'a> Rewrite<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, output: String::new(), pieces: Vec::new(), copied: 0 }
    }

    /// Copies up to `end`, writes `insertion`, and goes on at `next`, which may lie anywhere.
    pub(super) fn splice(&mut self, end: usize, insertion: &str, next: usize) {
        let copy = &self.text[self.copied..end];
        for (part, origin, is_copy) in [(copy, self.copied, true), (insertion, end, false)] {
            if !part.is_empty() {
                self.pieces.push(Piece { start: self.output.len(), origin, is_copy });
                self.output.push_str(part);
            }
        }
        self.copied = next;
    }

    pub(super) fn replace(&mut self, range: Range<usize>, replacement: &str) {
        self.splice(range.start, replacement, range.end);
    }

    pub(super) fn remove(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    pub(super) fn finish(mut self) -> Rewritten<'a> {
        let rest = &self.text[self.copied..];
        self.pieces.push(Piece { start: self.output.len(), origin: self.copied, is_copy: true });
        let text = if self.output.is_empty() { rest.into() } else { (self.output + rest).into() };
        Rewritten { text, pieces: self.pieces }
    }
}

impl Rewritten<'_> {
    /// Where the byte at an offset was written, or what it stands for begins.
    pub(super) fn origin(&self, offset: usize) -> usize {
        let piece = &self.pieces[self.pieces.partition_point(|it| it.start <= offset) - 1];
        piece.origin + if piece.is_copy { offset - piece.start } else { 0 }
    }

    pub(super) fn origins(&self, range: &Range<usize>) -> Range<usize> {
        self.origin(range.start)..self.origin(range.end.saturating_sub(1)) + 1
    }
}
