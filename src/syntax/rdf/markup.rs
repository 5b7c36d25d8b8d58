//! What oxrdfxml leaves to its caller: checking that the XML is whole, joining text that comments
//! and CDATA sections split, and normalising white space. Lines keep their numbers.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::Fault;
use crate::diagnostics::Span;
use crate::limits::{Limit, Limits};

/// The document as elements and plain text only, or its first fault as XML.
pub(super) fn simplify<'a>(text: &'a str, limits: &Limits) -> Result<Cow<'a, str>, Fault> {
    let mut reader = Reader::from_str(text);
    let mut rewrite = Rewrite { text, output: String::new(), copied: 0, owed_lines: 0 };
    let mut open: Vec<Range<usize>> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let at = reader.error_position() as usize;
            Fault::new(at..reader.buffer_position() as usize, format!("invalid XML: {error}"))
                .hint("every element must be closed in order, and text has `&lt;` and `&amp;`")
        })?;
        let range = start..reader.buffer_position() as usize;
        match event {
            Event::Start(_) => {
                rewrite.tag(range.clone(), 1);
                open.push(range.clone());
                // A level of nesting is a node's element and a property's.
                let within = limits.check(Limit::Nesting, open.len() / 2, Span::NONE);
                within.map_err(|error| Fault::placing(range, error))?;
            }
            Event::Empty(_) => rewrite.tag(range, 2),
            Event::End(_) => {
                rewrite.tag(range, 1);
                open.pop();
            }
            Event::CData(_) => {
                let content = &text[range.start + "<![CDATA[".len()..range.end - "]]>".len()];
                let escaped = quick_xml::escape::partial_escape(content).replace("\r\n", "\n");
                rewrite.replace(range, &escaped);
            }
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) => rewrite.remove(range),
            Event::Text(_) if text[range.clone()].contains('\r') => {
                let lines = text[range.clone()].replace("\r\n", "\n").replace('\r', "\n");
                rewrite.replace(range, &lines);
            }
            Event::DocType(_) => {
                let fault = Fault::new(range, "a document type declaration is out of place");
                return Err(fault.hint("there may be one, before the root element"));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match open.pop() {
        None => Ok(rewrite.finish()),
        Some(range) => Err(Fault::new(range, "the file ends before this element is closed")
            .hint("the file may have been cut short")),
    }
}

/// A text with some ranges replaced, from left to right.
struct Rewrite<'a> {
    text: &'a str,
    output: String,
    copied: usize,
    /// Line feeds that were removed. They go into the next tag, where they mean nothing.
    owed_lines: usize,
}

impl<'a> Rewrite<'a> {
    fn replace(&mut self, range: Range<usize>, replacement: &str) {
        self.output.push_str(&self.text[self.copied..range.start]);
        self.output.push_str(replacement);
        self.copied = range.end;
    }

    fn remove(&mut self, range: Range<usize>) {
        self.owed_lines += self.text[range.clone()].matches('\n').count();
        self.replace(range, "");
    }

    /// Passes a tag whose last `closing` bytes close it.
    fn tag(&mut self, range: Range<usize>, closing: usize) {
        if memchr::memchr2(b'\n', b'\t', self.text[range.clone()].as_bytes()).is_some() {
            self.flatten_attribute_values(range.clone());
        }
        if self.owed_lines > 0 {
            let lines = "\n".repeat(std::mem::take(&mut self.owed_lines));
            self.replace(range.end - closing..range.end - closing, &lines);
        }
    }

    /// XML reads a line feed or a tab in an attribute's value as a space.
    fn flatten_attribute_values(&mut self, tag: Range<usize>) {
        let mut quote = None;
        for at in tag {
            match (self.text.as_bytes()[at], quote) {
                (mark @ (b'"' | b'\''), None) => quote = Some(mark),
                (mark, Some(open)) if mark == open => quote = None,
                (space @ (b'\n' | b'\t'), Some(_)) => {
                    self.owed_lines += usize::from(space == b'\n');
                    self.replace(at..at + 1, " ");
                }
                _ => {}
            }
        }
    }

    fn finish(self) -> Cow<'a, str> {
        let rest = &self.text[self.copied..];
        if self.output.is_empty() { Cow::Borrowed(rest) } else { Cow::Owned(self.output + rest) }
    }
}
