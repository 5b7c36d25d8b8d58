//! What oxrdfxml leaves to its caller: checking that the XML is whole, joining text that comments
//! and CDATA sections split, and respelling the attributes that it misreads. Lines keep their
//! numbers.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::ScanError;
use crate::diagnostics::Span;
use crate::limits::{Limit, Limits};
use crate::logic::vocabulary::RDF;

/// The attributes that RDF/XML from before 2004 writes without a prefix.
const UNQUALIFIED: [&str; 5] = ["ID", "about", "resource", "parseType", "type"];

/// The document as elements and plain text only, or its first fault as XML.
pub(super) fn simplify<'a>(text: &'a str, limits: &Limits) -> Result<Cow<'a, str>, ScanError> {
    let mut reader = Reader::from_str(text);
    let mut rewrite = Rewrite { text, output: String::new(), copied: 0, owed_lines: 0 };
    let mut open: Vec<Range<usize>> = Vec::new();
    // How many elements were open at the start of the XML literal that is being read.
    let mut literal_depth = None;
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let at = reader.error_position() as usize;
            ScanError::new(at..reader.buffer_position() as usize, format!("invalid XML: {error}"))
                .hint("every element must be closed in order, and text has `&lt;` and `&amp;`")
        })?;
        let range = start..reader.buffer_position() as usize;
        match event {
            Event::Start(_) => {
                let is_empty = text[range.end..].starts_with("</");
                if literal_depth.is_none() && rewrite.attributes(range.clone(), is_empty) {
                    literal_depth = Some(open.len());
                }
                rewrite.close_tag(range.end - 1);
                open.push(range.clone());
                // A level of nesting is a node's element and a property's.
                let within = limits.check(Limit::Nesting, open.len() / 2, Span::NONE);
                within.map_err(|error| ScanError::placing(range, error))?;
            }
            Event::Empty(_) => {
                if literal_depth.is_none() {
                    rewrite.attributes(range.clone(), true);
                }
                rewrite.close_tag(range.end - 2);
            }
            Event::End(_) => {
                rewrite.close_tag(range.end - 1);
                open.pop();
                literal_depth.take_if(|depth| *depth == open.len());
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
                let fault = ScanError::new(range, "a document type declaration is out of place");
                return Err(fault.hint("there may be one, before the root element"));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match open.pop() {
        None => Ok(rewrite.finish()),
        Some(range) => Err(ScanError::new(range, "the file ends before this element is closed")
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

    /// Passes the place where a tag's `>` or `/>` is.
    fn close_tag(&mut self, at: usize) {
        if self.owed_lines > 0 {
            let lines = "\n".repeat(std::mem::take(&mut self.owed_lines));
            self.replace(at..at, &lines);
        }
    }

    /// Respells a start tag's attributes, and tells whether its content is an XML literal.
    fn attributes(&mut self, mut tag: Range<usize>, is_empty: bool) -> bool {
        let (text, mut starts_literal) = (self.text, false);
        while let Some((name, value)) = first_attribute(text, tag.clone()) {
            let (written, content) = (&text[name.clone()], &text[value.clone()]);
            if UNQUALIFIED.contains(&written) {
                let prefix = format!("rdf-{written}");
                self.replace(name.start..name.start, &format!("xmlns:{prefix}='{RDF}' {prefix}:"));
            }
            let is_literal = written.ends_with("parseType") && content == "Literal";
            if is_literal && is_empty {
                // oxrdfxml refuses an empty XML literal in this spelling.
                let range = name.end - "parseType".len()..value.end + 1;
                self.replace(range, &format!("datatype='{RDF}XMLLiteral'"));
            } else if memchr::memchr2(b'\n', b'\t', content.as_bytes()).is_some() {
                self.owed_lines += content.matches('\n').count();
                self.replace(value.clone(), &content.replace(['\n', '\t'], " "));
            }
            starts_literal |= is_literal;
            tag.start = value.end + 1;
        }
        starts_literal
    }

    fn finish(self) -> Cow<'a, str> {
        let rest = &self.text[self.copied..];
        if self.output.is_empty() { Cow::Borrowed(rest) } else { Cow::Owned(self.output + rest) }
    }
}

/// The name and the value, without quotes, of the first attribute within a range.
fn first_attribute(text: &str, within: Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
    let bytes = &text.as_bytes()[..within.end];
    let quote = within.start + memchr::memchr2(b'"', b'\'', &bytes[within.start..])?;
    let end = quote + 1 + memchr::memchr(bytes[quote], &bytes[quote + 1..])?;
    let before = bytes[within.start..quote].trim_ascii_end().strip_suffix(b"=")?.trim_ascii_end();
    let name = before.iter().rposition(u8::is_ascii_whitespace)? + 1;
    Some((within.start + name..within.start + before.len(), quote + 1..end))
}
