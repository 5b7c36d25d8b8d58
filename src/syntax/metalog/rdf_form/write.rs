//! From readings to the RDF form, as valid RDF/XML.

use std::fmt::Write;

use super::{ARITHMETIC, CORE, NEGATION};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{RDF, XSD_STRING};
use crate::logic::{Document, Term, TermId, Terms};
use crate::syntax::metalog::ast::{
    Clause, Mood, Reading, Value, comparator_keyword, operator_keyword,
};
use crate::syntax::metalog::raise::{each_reading, foreign_kind};
use crate::syntax::metalog::reader::name_parts;
use crate::syntax::names::bare_name;
use crate::syntax::refusal::cannot_say;

/// A document in the RDF form.
pub(crate) fn print_rdf_form(document: &Document, context: &Context) -> Result<String> {
    let out = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns=\"{CORE}#\"");
    let mut xml = Xml { terms: &context.terms, out, depth: 1, span: Span::NONE };
    let own = [("metalog", CORE), ("naf", NEGATION), ("metalog-math", ARITHMETIC)];
    let own = own.map(|(prefix, iri)| (prefix.to_owned(), format!("{iri}#")));
    let rdf = ("rdf".to_owned(), RDF.to_owned());
    let mut declared = std::collections::HashSet::new();
    for (prefix, iri) in own.iter().chain([&rdf]).chain(&document.prefixes) {
        // A name such as `http://…` must not be taken for a prefixed one when it is read.
        let is_reserved = prefix.to_lowercase().starts_with("xml") || prefix.starts_with("http");
        let is_name = prefix.starts_with(|c: char| c.is_ascii_alphabetic()) && prefix.is_ascii();
        if is_name && !is_reserved && !prefix.contains([' ', ':']) && declared.insert(prefix) {
            let _ = write!(xml.out, "\n    xmlns:{prefix}=\"{}\"", xml.escape(iri)?);
        }
    }
    xml.out.push_str(">\n");
    for (iri, _) in &document.imports {
        xml.line(&format!("<import rdf:about=\"{}\"/>", xml.escape(iri)?));
    }
    each_reading(document, context, |reading| xml.sentence(reading))?;
    Ok(xml.out + "</rdf:RDF>\n")
}

struct Xml<'a> {
    terms: &'a Terms,
    out: String,
    depth: usize,
    /// The statement being written.
    span: Span,
}

impl Xml<'_> {
    fn escape(&self, text: &str) -> Result<String> {
        let is_barred =
            |c: char| c < ' ' && !"\t\n\r".contains(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
        if text.contains(is_barred) {
            return Err(cannot_say("XML", "a control character", self.span));
        }
        let escaped = quick_xml::escape::escape(text);
        Ok(escaped.replace('\r', "&#13;").replace('\n', "&#10;").replace('\t', "&#9;"))
    }

    fn line(&mut self, text: &str) {
        let _ = writeln!(self.out, "{:indent$}{text}", "", indent = 2 * self.depth);
    }

    /// An element around what `content` writes. `tag` may hold attributes.
    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.line(&format!("<{tag}>"));
        self.depth += 1;
        let written = content(self);
        self.depth -= 1;
        self.line(&format!("</{}>", tag.split(' ').next().unwrap_or(tag)));
        written
    }

    fn sentence(&mut self, reading: &Reading) -> Result<()> {
        let whole = |xml: &mut Self| match &reading.premise {
            Some(premise) => xml.connector("implies", [premise, &reading.conclusion]),
            None => xml.clause(&reading.conclusion),
        };
        match reading.mood {
            Mood::Assertion => whole(self),
            Mood::Backward => self.element("backward", |xml| xml.element("rdf:li", whole)),
            Mood::Question => self.element("question", |xml| xml.element("rdf:li", whole)),
        }
    }

    fn connector<'c>(
        &mut self,
        tag: &str,
        parts: impl IntoIterator<Item = &'c Clause>,
    ) -> Result<()> {
        self.element(tag, |xml| {
            parts.into_iter().try_for_each(|part| xml.element("rdf:li", |xml| xml.clause(part)))
        })
    }

    fn clause(&mut self, clause: &Clause) -> Result<()> {
        match clause {
            Clause::Statement([subject, predicate, object], span) => {
                self.span = *span;
                match self.name(predicate) {
                    Some(name) => {
                        let tag = format!("Predicate metalog:name=\"{}\"", self.escape(&name)?);
                        self.container(&tag, [subject, object])
                    }
                    None => self.container("Predicate", [subject, predicate, object]),
                }
            }
            Clause::Comparison(left, comparator, right, span) => {
                self.span = *span;
                let tag = format!("metalog-math:{}", comparator_keyword(*comparator));
                self.container(&tag, [left, right])
            }
            Clause::Atom(_, _, span) => Err(cannot_say("Metalog", "a Horn atom", *span)),
            Clause::Not(inner) => self.connector("naf:not", [&**inner]),
            Clause::And(parts) => self.connector("and", parts),
            Clause::Or(parts) => self.connector("or", parts),
        }
    }

    /// The `name` attribute that reads back as this predicate, if there is one.
    fn name(&self, predicate: &Value) -> Option<String> {
        let Value::Constant(term) = predicate else { return None };
        let Term::Iri(iri) = self.terms.get(*term) else { return None };
        let bare =
            bare_name(iri).filter(|name| name_parts(name).is_none() && !name.starts_with('<'));
        let is_web = iri.starts_with("http://") || iri.starts_with("https://");
        bare.map(String::from).or_else(|| is_web.then(|| iri.to_owned()))
    }

    fn container<'v>(
        &mut self,
        tag: &str,
        members: impl IntoIterator<Item = &'v Value>,
    ) -> Result<()> {
        self.element(tag, |xml| members.into_iter().try_for_each(|member| xml.member(member)))
    }

    fn member(&mut self, value: &Value) -> Result<()> {
        let line = match value {
            Value::Variable(name, _) => {
                format!("<rdf:li><Variable metalog:name=\"{name}\"/></rdf:li>")
            }
            Value::Constant(term) => self.constant(*term)?,
            Value::Group(container, members) => {
                let tag = format!("rdf:{container:?}");
                return self.element("rdf:li", |xml| xml.container(&tag, members));
            }
            Value::Arithmetic(first, rest) => {
                let Some(((operator, last), earlier)) = rest.split_last() else {
                    return self.member(first);
                };
                let earlier = Value::Arithmetic(first.clone(), earlier.to_vec());
                let tag = format!("metalog-math:{}", operator_keyword(*operator));
                return self.element("rdf:li", |xml| xml.container(&tag, [&earlier, last]));
            }
        };
        self.line(&line);
        Ok(())
    }

    fn constant(&self, term: TermId) -> Result<String> {
        let (attribute, text) = match self.terms.get(term) {
            Term::Iri(iri) => {
                return Ok(format!("<rdf:li rdf:resource=\"{}\"/>", self.escape(iri)?));
            }
            Term::Blank(label) => return Ok(format!("<rdf:li rdf:nodeID=\"n{label}\"/>")),
            Term::Tagged(text, language) => {
                (format!(" xml:lang=\"{}\"", self.escape(language)?), text)
            }
            Term::Literal(text, XSD_STRING) => (String::new(), text),
            Term::Literal(text, datatype) => {
                let datatype = match self.terms.get(datatype) {
                    Term::Iri(iri) => self.escape(iri)?,
                    _ => return Err(cannot_say("Metalog", "this datatype", self.span)),
                };
                (format!(" rdf:datatype=\"{datatype}\""), text)
            }
            other => {
                return Err(cannot_say(
                    "Metalog",
                    foreign_kind(other).unwrap_or("this term"),
                    self.span,
                ));
            }
        };
        Ok(format!("<rdf:li{attribute}>{}</rdf:li>", self.escape(text)?))
    }
}
