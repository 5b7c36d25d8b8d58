//! A start tag's names and attributes, and the namespaces in force.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use foldhash::HashMap;
use quick_xml::XmlVersion;
use quick_xml::events::attributes::{self, Attributes};
use quick_xml::name::QName;

use super::{escaped, malformed};
use crate::logic::vocabulary::RDF;
use crate::syntax::rdf::ScanError;
use crate::syntax::rdf::lenient::Flaw;
use crate::syntax::rdf::rewrite::Rewrite;
use crate::syntax::spelling::{is_name_character, is_name_start};

/// The start of the prefixes that the guard declares for the attributes that it adds.
pub(in crate::syntax::rdf) const OWN_PREFIX: &str = "horncast-guard";
pub(super) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The IRI for each prefix; the default namespace has the empty prefix.
#[derive(Default)]
pub(super) struct Namespaces<'a> {
    /// The innermost last.
    bound: HashMap<&'a str, Vec<Cow<'a, str>>>,
    /// Each prefix that an open element declares, with the depth of that element.
    declared: Vec<(&'a str, usize)>,
    depth: usize,
}

impl<'a> Namespaces<'a> {
    pub(super) fn open(&mut self) {
        self.depth += 1;
    }

    pub(super) fn declare(&mut self, prefix: &'a str, iri: Cow<'a, str>) {
        self.bound.entry(prefix).or_default().push(iri);
        self.declared.push((prefix, self.depth));
    }

    pub(super) fn close(&mut self) {
        while let Some((prefix, _)) = self.declared.pop_if(|(_, depth)| *depth == self.depth) {
            self.bound.get_mut(prefix).and_then(Vec::pop);
        }
        self.depth = self.depth.saturating_sub(1);
    }

    /// The empty string for no namespace, and `None` for a prefix that is not declared.
    pub(super) fn get(&self, prefix: &str) -> Option<&str> {
        match (prefix, self.bound.get(prefix).and_then(|iris| iris.last())) {
            ("xml", _) => Some(XML),
            ("", None) => Some(""),
            (_, iri) => iri.map(|iri| &**iri),
        }
    }

    /// The default namespace is not that of attributes.
    pub(super) fn of_attribute(&self, name: Name<'_>) -> Option<&str> {
        if name.prefix.is_empty() { Some("") } else { self.get(name.prefix) }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Name<'a> {
    pub(super) written: &'a str,
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
}

impl<'a> Name<'a> {
    fn new(written: &'a str) -> Self {
        let colon = written.bytes().position(|byte| byte == b':').filter(|&at| at > 0);
        let (prefix, local) =
            colon.map_or(("", written), |at| (&written[..at], &written[at + 1..]));
        Self { written, prefix, local }
    }
}

/// Whether a text is an XML name without a colon.
pub(super) fn is_plain_name(text: &str) -> bool {
    let is_word = text.bytes().fold(true, |all, byte| all & byte.is_ascii_alphabetic());
    is_word && !text.is_empty()
        || text.starts_with(|first: char| is_name_start(first) && !first.is_ascii_digit())
            && text.chars().all(|it| it == '.' || is_name_character(it))
}

pub(super) struct Attribute<'a> {
    pub(super) name: Name<'a>,
    /// From the name to the closing quote.
    pub(super) range: Range<usize>,
    written: &'a str,
    /// Whether the value has tabs or line ends.
    has_breaks: bool,
    pub(super) is_removed: bool,
    /// Whether it is one of RDF's, written without a prefix.
    pub(super) needs_prefix: bool,
}

impl<'a> Attribute<'a> {
    /// The value, with references resolved and white space made spaces.
    pub(super) fn value(&self) -> Result<Cow<'a, str>, ScanError> {
        let raw =
            attributes::Attribute { key: QName(self.name.written), value: self.written.into() };
        let value = raw.normalized_value(XmlVersion::Implicit1_0);
        value.map_err(|error| malformed(self.range.clone(), error))
    }

    /// The value; as it is written, if it has a faulty reference.
    pub(super) fn value_or_slip(&self, slips: &mut Vec<Slip<'a>>) -> Cow<'a, str> {
        self.value().unwrap_or_else(|fault| {
            slips.push(Slip::markup(self.name.written, fault, "write `&` as `&amp;`"));
            self.written.into()
        })
    }

    /// The prefix that it declares, if it is a declaration.
    pub(super) fn declared_prefix(&self) -> Option<&'a str> {
        match self.name {
            Name { prefix: "xmlns", local, .. } => Some(local),
            Name { written, .. } => (written == "xmlns").then_some(""),
        }
    }
}

/// A fault that leniency lets through.
pub(super) struct Slip<'a> {
    pub(super) flaw: Flaw,
    pub(super) example: &'a str,
    pub(super) fault: ScanError,
    pub(super) remedy: &'static str,
}

impl<'a> Slip<'a> {
    pub(super) fn markup(example: &'a str, fault: ScanError, remedy: &'static str) -> Self {
        Self { flaw: Flaw::Markup, example, fault, remedy }
    }
}

/// The latest start tag. One is used for them all, so that its buffers are.
#[derive(Default)]
pub(super) struct Tag<'a> {
    pub(super) name: Name<'a>,
    pub(super) range: Range<usize>,
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) slips: Vec<Slip<'a>>,
    /// Where its `>` or `/>` is.
    end: usize,
    added: String,
}

impl<'a> Tag<'a> {
    /// Becomes the tag at `range`, and opens the scope of its declarations.
    pub(super) fn read(
        &mut self,
        text: &'a str,
        range: Range<usize>,
        namespaces: &mut Namespaces<'a>,
    ) -> Result<(), ScanError> {
        let inside = &text[range.start + 1..range.end - 1];
        let inside = inside.strip_suffix('/').unwrap_or(inside);
        let length = inside.bytes().position(|it| it.is_ascii_whitespace()).unwrap_or(inside.len());
        (self.name, self.end) = (Name::new(&inside[..length]), range.start + 1 + inside.len());
        self.range = range;
        self.attributes.clear();
        self.added.clear();
        namespaces.open();
        if length == inside.len() {
            return Ok(());
        }
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        for found in Attributes::new(inside, length).with_checks(false) {
            let found = found.map_err(|error| malformed(self.range.clone(), error))?;
            let value = offset(&found.value)..offset(&found.value) + found.value.len();
            let (name, range) = (Name::new(found.key.0), offset(found.key.0)..value.end + 1);
            let (written, is_removed, needs_prefix) = (&text[value], false, false);
            // Nearly every value has none of these, and one pass shows it.
            let has_breaks =
                written.bytes().fold(false, |any, it| any | (it < b' ') | (it == b'<'));
            let attribute =
                Attribute { name, range, written, has_breaks, is_removed, needs_prefix };
            if has_breaks && written.contains('<') {
                let fault =
                    malformed(attribute.range.clone(), "this value holds `<`, or lacks a quote");
                self.slips.push(Slip::markup(
                    name.written,
                    fault,
                    "close the quote or write `&lt;`",
                ));
            }
            if let Some(prefix) = attribute.declared_prefix() {
                namespaces.declare(prefix, attribute.value_or_slip(&mut self.slips));
            }
            self.attributes.push(attribute);
        }
        self.check_distinct(namespaces);
        Ok(())
    }

    /// Two prefixes may stand for one namespace.
    fn check_distinct(&mut self, namespaces: &Namespaces<'a>) {
        if self.attributes.len() < 2 {
            return;
        }
        let mut names: Vec<_> = (self.attributes.iter().enumerate())
            .map(|(at, it)| {
                ((it.name.local, namespaces.of_attribute(it.name).ok_or(it.name.prefix)), at)
            })
            .collect();
        names.sort_unstable();
        for pair in names.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let [first, second] = [pair[0].1, pair[1].1];
            self.slips.push(repeated(&self.attributes[second]));
            self.attributes[first].is_removed =
                self.attributes[first].name.written == self.attributes[second].name.written;
        }
    }

    /// Gives it another attribute.
    pub(super) fn add(&mut self, namespace: &str, local: &str, value: &str) {
        let mut prefix = "xml".to_owned();
        if namespace != XML {
            prefix = format!("{OWN_PREFIX}-{local}");
            _ = write!(self.added, " xmlns:{prefix}='{namespace}'");
        }
        _ = write!(self.added, " {prefix}:{local}='{}'", escaped(value));
    }

    /// Writes the changes, and makes spaces of white space in values, as oxrdfxml does not.
    pub(super) fn respell(&self, rewrite: &mut Rewrite<'_>) {
        for Attribute { name, range, written, has_breaks, is_removed, needs_prefix } in
            &self.attributes
        {
            let value = range.end - 1 - written.len()..range.end - 1;
            if *is_removed {
                rewrite.remove(range.clone());
                continue;
            }
            if *needs_prefix {
                let prefix = format!("{OWN_PREFIX}-{}", name.local);
                let start = range.start..range.start;
                rewrite.replace(start, &format!("xmlns:{prefix}='{RDF}' {prefix}:"));
            }
            if *has_breaks {
                rewrite
                    .replace(value, &written.replace("\r\n", " ").replace(['\n', '\t', '\r'], " "));
            }
        }
        if !self.added.is_empty() {
            rewrite.replace(self.end..self.end, &self.added);
        }
    }
}

pub(super) fn repeated<'a>(attribute: &Attribute<'a>) -> Slip<'a> {
    let example = attribute.name.written;
    let message = format!("the attribute `{example}` is given twice");
    let fault = ScanError::new(attribute.range.clone(), message);
    let remedy = "keep one; a property with several values has an element for each";
    Slip { flaw: Flaw::RepeatedAttribute, example, fault, remedy }
}
