//! Changing an XML text while its lines keep their numbers.

use std::borrow::Cow;
use std::ops::Range;

/// A text with some ranges replaced, from left to right.
pub(super) struct Rewrite<'a> {
    text: &'a str,
    output: String,
    copied: usize,
    /// Line feeds that were removed. They go into the next tag, where they mean nothing.
    owed_lines: usize,
}

impl<'a> Rewrite<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, output: String::new(), copied: 0, owed_lines: 0 }
    }

    /// For a replacement that has the line feeds of the range.
    pub(super) fn replace(&mut self, range: Range<usize>, replacement: &str) {
        self.output.push_str(&self.text[self.copied..range.start]);
        self.output.push_str(replacement);
        self.copied = range.end;
    }

    /// Puts in markup that stands for `content`.
    pub(super) fn replace_by_text(&mut self, range: Range<usize>, content: &str) {
        self.owed_lines += memchr::memchr_iter(b'\n', &self.text.as_bytes()[range.clone()]).count();
        self.replace(range, &on_one_line(content));
    }

    pub(super) fn remove(&mut self, range: Range<usize>) {
        self.replace_by_text(range, "");
    }

    /// Passes the place where a tag's `>` or `/>` is.
    #[inline]
    pub(super) fn close_tag(&mut self, at: usize) {
        if self.owed_lines > 0 {
            let lines = "\n".repeat(std::mem::take(&mut self.owed_lines));
            self.replace(at..at, &lines);
        }
    }

    pub(super) fn finish(self) -> Cow<'a, str> {
        let rest = &self.text[self.copied..];
        if self.output.is_empty() { Cow::Borrowed(rest) } else { Cow::Owned(self.output + rest) }
    }
}

/// Markup for some content, as text or between an attribute's quotes.
pub(super) fn on_one_line(content: &str) -> String {
    quick_xml::escape::escape(content).replace('\n', "&#10;").replace('\r', "&#13;")
}
