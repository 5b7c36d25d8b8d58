//! The one guard around oxrdfxml. It refuses what XML and RDF/XML forbid and oxrdfxml lets pass,
//! and respells what oxrdfxml misreads, so that it sees only elements, plain attributes and
//! unbroken text.

mod attributes;
mod literal;
mod productions;
mod tag;

use std::ops::Range;

use productions::{Content, Grammar};
use quick_xml::Reader;
use quick_xml::events::Event;
pub(super) use tag::OWN_PREFIX;
use tag::{Namespaces, Tag};

use super::ScanError;
use super::lenient::Mender;
use super::rewrite::{Rewrite, Rewritten};
use crate::diagnostics::Span;
use crate::limits::{Limit, Limits};

/// A document that oxrdfxml reads rightly.
pub(super) struct Guarded<'a> {
    pub(super) rewritten: Rewritten<'a>,
    pub(super) has_triple_terms: bool,
    /// At places in the text as it was given.
    pub(super) warnings: Vec<ScanError>,
}

/// The document for oxrdfxml, or its first fault. With a `mender`, slight faults are mended.
pub(super) fn guard<'a>(
    text: &'a str,
    base: &str,
    mender: Option<&mut Mender>,
    reads_triple_terms: bool,
    limits: &Limits,
) -> Result<Guarded<'a>, ScanError> {
    let (mut events, mut rewrite) = (Events::new(text), Rewrite::new(text));
    let (mut grammar, mut tag) =
        (Grammar::new(text, base, mender, reads_triple_terms), Tag::default());
    let mut namespaces = Namespaces::default();
    let mut open: Vec<Range<usize>> = Vec::new();
    loop {
        let (event, range) = events.next()?;
        let mut is_closed = matches!(event, Event::Empty(_) | Event::End(_));
        match event {
            Event::Start(_) | Event::Empty(_) => {
                tag.read(text, range.clone(), &mut namespaces)?;
                let content = grammar.open(&mut tag, &namespaces)?;
                tag.respell(&mut rewrite);
                open.push(range.clone());
                // A level of nesting is a node's element and a property's.
                let within = limits.check(Limit::Nesting, open.len() / 2, Span::NONE);
                within.map_err(|error| ScanError::placing(range.clone(), error))?;
                if matches!(content, Content::Xml | Content::Ignored) && !is_closed {
                    let (xml, end) =
                        literal::read(&mut events, range.clone(), &mut namespaces, &mut grammar)?;
                    let kept = if content == Content::Xml { &xml } else { "" };
                    rewrite.replace(range.end..end.start, &escaped(kept));
                    is_closed = true;
                }
            }
            Event::CData(content) => {
                let content = content.xml10_content();
                rewrite.replace(range, &quick_xml::escape::partial_escape(&*content));
            }
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) => rewrite.remove(range),
            Event::Text(content) if content.contains('\r') => {
                rewrite.replace(range, &content.xml10_content());
            }
            Event::DocType(_) => return Err(misplaced_doctype(range)),
            Event::Eof => break,
            Event::End(_) | Event::Text(_) | Event::GeneralRef(_) => {}
        }
        if is_closed {
            open.pop();
            namespaces.close();
            grammar.close();
        }
    }
    match open.pop() {
        None => Ok(Guarded {
            rewritten: rewrite.finish(),
            has_triple_terms: grammar.has_triple_terms,
            warnings: grammar.warnings(),
        }),
        Some(range) => Err(unclosed(range)),
    }
}

/// The pieces of a text, each with its place.
struct Events<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
}

impl<'a> Events<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, reader: Reader::from_str(text) }
    }

    #[inline]
    fn next(&mut self) -> Result<(Event<'a>, Range<usize>), ScanError> {
        // The reader skips a byte-order mark, and does not count it.
        let skipped =
            self.text.len() - self.text.strip_prefix('\u{FEFF}').unwrap_or(self.text).len();
        let start = skipped + self.reader.buffer_position() as usize;
        let event = self.reader.read_event();
        let end = skipped + self.reader.buffer_position() as usize;
        match event {
            Ok(event) => Ok((event, start..end)),
            Err(error) => {
                Err(malformed(skipped + self.reader.error_position() as usize..end, error))
            }
        }
    }
}

/// Whether the element that starts at `tag` holds text or an element.
fn has_content(text: &str, tag: &Range<usize>) -> bool {
    let mut events = Events::new(&text[tag.start..]);
    _ = events.next();
    while !text[tag.clone()].ends_with("/>") {
        match events.next() {
            Ok((Event::Comment(_) | Event::PI(_), _)) => {}
            Ok((Event::Text(text), _)) if text.trim_ascii().is_empty() => {}
            Ok((Event::End(_) | Event::Eof, _)) | Err(_) => break,
            Ok(_) => return true,
        }
    }
    false
}

/// Markup for some content, as text or between an attribute's quotes.
fn escaped(content: &str) -> String {
    quick_xml::escape::escape(content).replace('\n', "&#10;").replace('\r', "&#13;")
}

fn malformed(range: Range<usize>, reason: impl std::fmt::Display) -> ScanError {
    ScanError::new(range, format!("invalid XML: {reason}")).hint(
        "elements close in order, an attribute has one value in quotes, and `<` and `&` are \
         written `&lt;` and `&amp;`",
    )
}

fn unclosed(tag: Range<usize>) -> ScanError {
    ScanError::new(tag, "the file ends before this element is closed")
        .hint("the file may have been cut short")
}

fn misplaced_doctype(range: Range<usize>) -> ScanError {
    ScanError::new(range, "a document type declaration is out of place")
        .hint("there may be one, before the root element")
}
