//! Turtle, N-Triples, N-Quads, TriG, RDF/XML and JSON-LD.
//!
//! Data is read in two steps. The first needs no context, so it runs on any thread; it fills a
//! [`ScannedStatements`] that has terms of its own. The second moves that into the context. A part is a whole
//! file, or one of the stretches of a long one.

mod entities;
mod given;
mod grammar;
pub(crate) mod json_ld;
pub(crate) mod lenient;
mod lower;
mod markup;
mod plain;
mod rdf12_guards;
mod rewrite;
mod scan_error;
#[cfg(test)]
mod tests;
mod turtle;
mod xml;

pub(crate) use entities::expand_entities;
pub(crate) use given::GivenNodes;
use scan_error::Excerpt;
pub(crate) use scan_error::{MOST_FAULTS, ScanError};

use super::stretches::is_long;
use super::{Source, Syntax};
use crate::Context;
use crate::diagnostics::Result;
use crate::limits::Limits;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Quad, TermId, Terms};

/// A data file that is parsed, but not yet part of a context.
pub(crate) struct Scanned {
    name: String,
    /// Only if the file is read leniently.
    mender: Option<lenient::Mender>,
    prefixes: Vec<(String, String)>,
    part: ScannedStatements,
    faults: Vec<Excerpt>,
    warnings: Vec<Excerpt>,
}

impl Scanned {
    /// Keeps of `text` only the lines that have faults.
    fn new(source: &Source, text: &str, faults: Vec<ScanError>) -> Self {
        Self {
            name: source.name.clone(),
            mender: source.lenient.then(|| lenient::Mender::new(&source.base)),
            prefixes: Vec::new(),
            part: ScannedStatements::default(),
            faults: faults.into_iter().map(|fault| fault.excerpt(text)).collect(),
            warnings: Vec::new(),
        }
    }

    /// Shows the lines of `written`, if what was parsed was respelled within its lines.
    fn quoting(mut self, written: &str) -> Self {
        self.faults.iter_mut().chain(&mut self.warnings).for_each(|it| it.quote(written));
        self
    }
}

/// The statements of one stretch of a file. Blank nodes have their labels as written.
#[derive(Default)]
struct ScannedStatements {
    terms: Terms,
    facts: Vec<Quad>,
    /// The line of each fact, if asked for.
    lines: Vec<u32>,
}

impl ScannedStatements {
    fn of(terms: Terms) -> Self {
        Self { terms, facts: Vec::new(), lines: Vec::new() }
    }

    fn add(&mut self, triple: &oxrdf::Triple, graph: Option<oxrdf::TermRef<'_>>) {
        let model = graph.map_or(DEFAULT_MODEL, |graph| intern(graph, &mut self.terms));
        let subject = intern(triple.subject.as_ref().into(), &mut self.terms);
        let predicate = self.terms.iri(triple.predicate.as_str());
        let object = intern(triple.object.as_ref(), &mut self.terms);
        self.facts.push(Quad { model, triple: [subject, predicate, object] });
    }

    /// Forgets all but the first `count` facts.
    fn truncate(&mut self, count: usize) {
        self.facts.truncate(count);
        self.lines.truncate(count);
    }
}

/// Counts lines up to offsets that mostly grow.
#[derive(Default)]
pub(crate) struct LineCounter {
    offset: usize,
    breaks: usize,
}

impl LineCounter {
    pub(crate) fn line_at(&mut self, text: &str, offset: usize) -> u32 {
        let between = &text.as_bytes()[self.offset.min(offset)..self.offset.max(offset)];
        let breaks = memchr::memchr_iter(b'\n', between).count();
        self.breaks =
            if offset < self.offset { self.breaks - breaks } else { self.breaks + breaks };
        self.offset = offset;
        u32::try_from(self.breaks + 1).unwrap_or(u32::MAX)
    }
}

/// Parses data on this thread. `None` if the syntax is not one of RDF's, or [`parse`] would use
/// every core or need a deep stack.
pub(crate) fn scan(syntax: Syntax, source: &Source, limits: &Limits) -> Option<Scanned> {
    match syntax {
        Syntax::Turtle | Syntax::NTriples | Syntax::NQuads if is_long(&source.text) => None,
        Syntax::Turtle | Syntax::NTriples | Syntax::NQuads | Syntax::TriG => {
            (!turtle::nests_deeply(source, limits)).then(|| turtle::scan(syntax, source))
        }
        Syntax::RdfXml => Some(xml::scan(source, limits)),
        _ => None,
    }
}

/// Whether a text is Turtle without a fault.
pub(crate) fn is_turtle(source: &Source, limits: &Limits) -> bool {
    !turtle::nests_deeply(source, limits) && turtle::scan(Syntax::Turtle, source).faults.is_empty()
}

/// Parses and lowers data in one of RDF's syntaxes.
pub(super) fn parse(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Document> {
    match scan(syntax, source, &context.limits) {
        Some(scanned) => scanned.lower(context),
        None => turtle::parse(syntax, source, context),
    }
}

/// Blank nodes keep their labels.
pub(crate) fn intern(term: oxrdf::TermRef<'_>, terms: &mut Terms) -> TermId {
    intern_with(term, terms, &mut |node, terms| terms.blank(node.as_str()))
}

/// Interns a term, with what `blank` gives for each of its blank nodes.
pub(crate) fn intern_with(
    term: oxrdf::TermRef<'_>,
    terms: &mut Terms,
    blank: &mut impl FnMut(oxrdf::BlankNodeRef<'_>, &mut Terms) -> TermId,
) -> TermId {
    match term {
        oxrdf::TermRef::NamedNode(iri) => terms.iri(iri.as_str()),
        oxrdf::TermRef::BlankNode(node) => blank(node, terms),
        oxrdf::TermRef::Literal(literal) => intern_literal(literal, terms),
        oxrdf::TermRef::Triple(triple) => {
            let oxrdf::TripleRef { subject, predicate, object } = triple.as_ref();
            let parts = [subject.into(), predicate.into(), object];
            let parts = parts.map(|part| intern_with(part, terms, blank));
            terms.triple_term(parts)
        }
    }
}

pub(crate) fn intern_literal(literal: oxrdf::LiteralRef<'_>, terms: &mut Terms) -> TermId {
    match (literal.language(), literal.direction()) {
        (Some(""), _) => terms.string(literal.value()),
        (Some(language), None) => terms.tagged(literal.value(), language),
        (Some(language), Some(direction)) => {
            terms.tagged(literal.value(), &format!("{language}--{direction}"))
        }
        (None, _) => {
            let datatype = terms.iri(literal.datatype().as_str());
            terms.literal(literal.value(), datatype)
        }
    }
}
