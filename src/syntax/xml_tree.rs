//! An XML text as a tree of elements, each with its place.

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{PrefixDeclaration, ResolveResult};
use quick_xml::{NsReader, XmlVersion, escape};

use crate::diagnostics::{FileId, Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::vocabulary::RDF;
use crate::syntax::lexical::bad;

pub(crate) struct Element {
    /// Without a last `#`; empty if the element has none.
    pub(crate) namespace: String,
    pub(crate) name: String,
    /// By local name.
    attributes: Vec<(String, String)>,
    /// The prefixes that it declares.
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) children: Vec<Element>,
    pub(crate) text: String,
    pub(crate) span: Span,
}

impl Element {
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// Whether this is an element of RDF's own. Published listings also write `rdf:seq`.
    pub(crate) fn is_rdf(&self, name: &str) -> bool {
        RDF.strip_suffix('#') == Some(&self.namespace) && self.name.eq_ignore_ascii_case(name)
    }
}

/// The outermost elements. The prefix `rdf` needs no declaration.
pub(crate) fn elements(text: &str, file: FileId, limits: &Limits) -> Result<Vec<Element>> {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut outermost) = (Vec::<Element>::new(), Vec::new());
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let span = Span::new(file, start..(reader.buffer_position() as usize).max(start));
        let malformed = |why: String| bad(format!("bad XML: {why}"), span, "mend the markup here");
        let content = match event.map_err(|error| malformed(error.to_string()))? {
            Event::Start(tag) => {
                open.push(element(&tag, &reader, span).map_err(malformed)?);
                limits.check(Limit::Nesting, open.len(), span)?;
                continue;
            }
            Event::End(_) => {
                let Some(mut closed) = open.pop() else { continue };
                closed.span.end = span.end;
                open.last_mut().map_or(&mut outermost, |parent| &mut parent.children).push(closed);
                continue;
            }
            Event::Text(content) => content.xml10_content().into_owned(),
            Event::CData(content) => content.xml10_content().into_owned(),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                escape::unescape(&reference).map_err(|e| malformed(e.to_string()))?.into_owned()
            }
            Event::Eof => break,
            _ => continue,
        };
        match open.last_mut() {
            Some(element) => element.text.push_str(&content),
            None if content.trim().is_empty() => {}
            None => return Err(malformed("text outside any element".to_owned())),
        }
    }
    match open.last() {
        Some(unclosed) => {
            Err(bad("bad XML: this element is not closed", unclosed.span, "close it"))
        }
        None => Ok(outermost),
    }
}

fn element(tag: &BytesStart<'_>, reader: &NsReader<&[u8]>, span: Span) -> Result<Element, String> {
    let (namespace, name) = reader.resolver().resolve_element(tag.name());
    let namespace = match namespace {
        ResolveResult::Bound(namespace) => namespace.0,
        ResolveResult::Unbound => "",
        ResolveResult::Unknown(prefix) if prefix == "rdf" => RDF,
        ResolveResult::Unknown(prefix) => {
            return Err(format!("the prefix `{prefix}` is not declared"));
        }
    };
    let (mut attributes, mut prefixes) = (Vec::new(), Vec::new());
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| error.to_string())?.into_owned();
        match attribute.key.as_namespace_binding() {
            Some(PrefixDeclaration::Named(prefix)) => prefixes.push((prefix.to_owned(), value)),
            Some(PrefixDeclaration::Default) => {}
            None => attributes.push((attribute.key.local_name().into_inner().to_owned(), value)),
        }
    }
    let (namespace, name) =
        (namespace.trim_end_matches('#').to_owned(), name.into_inner().to_owned());
    Ok(Element {
        namespace,
        name,
        attributes,
        prefixes,
        children: vec![],
        text: String::new(),
        span,
    })
}
