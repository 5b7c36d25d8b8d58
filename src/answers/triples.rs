//! Writing statements in a format for triples.

use std::fmt::Write as _;
use std::io::{self, Write};

use clap::ValueEnum;

use super::graph::Graph;
use super::omitted::{Omission, Omitted};
use super::{lines, notation3, rdf_xml, turtle};
use crate::Context;
use crate::logic::{Quad, TermId};

const BUFFER_BYTES: usize = 1 << 16;

/// A format for triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum TripleFormat {
    /// N-Triples.
    #[value(name = "nt", alias = "ntriples")]
    NTriples,
    /// Turtle.
    #[value(name = "ttl", alias = "turtle")]
    Turtle,
    /// N-Quads.
    #[value(name = "nq", alias = "nquads")]
    NQuads,
    /// TriG.
    #[value(name = "trig")]
    TriG,
    /// RDF/XML.
    #[value(name = "rdfxml", aliases = ["rdf", "xml"])]
    RdfXml,
    /// Notation3.
    N3,
}

/// Writes each statement once, in an order that depends only on the statements themselves.
/// What the format cannot say is left out, and counted in the result.
///
/// ```
/// use horncast::answers::{TripleFormat, write_triples};
/// use horncast::syntax::{Source, Syntax, parse};
///
/// let mut context = horncast::Context::default();
/// let source = Source::new("data", "<b> <p> 1 . <a> <p> 2 . 3 <p> 4 .", "http://e.org/");
/// let facts = parse(Syntax::N3, &source, &mut context)?.facts;
/// let mut out = Vec::new();
/// let omitted = write_triples(facts, TripleFormat::NTriples, &mut context, &mut out)?;
/// assert!(out.starts_with(b"<http://e.org/a> <http://e.org/p> \"2\"^^"));
/// assert_eq!(omitted.count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_triples(
    quads: Vec<Quad>,
    format: TripleFormat,
    context: &mut Context,
    out: &mut dyn Write,
) -> io::Result<Omitted> {
    let mut graph = Graph::new(quads, &context.terms);
    let has_models = matches!(format, TripleFormat::NQuads | TripleFormat::TriG);
    graph.omit(|graph, quad| match format {
        _ if !has_models && quad[0] != graph.default_model => Some(Omission::NamedModel),
        TripleFormat::N3 => None,
        _ => graph.obstacle(quad),
    });
    if format == TripleFormat::RdfXml {
        rdf_xml::omit_unsayable(&mut graph, &context.terms);
    }
    if format != TripleFormat::N3 {
        graph = graph.with_bags_described(&mut context.terms);
    }
    let mut out = Buffer { text: String::new(), out };
    match format {
        TripleFormat::NTriples | TripleFormat::NQuads => {
            lines::write(&graph, &context.terms, &mut out)?;
        }
        TripleFormat::Turtle | TripleFormat::TriG => turtle::write(&graph, context, &mut out)?,
        TripleFormat::RdfXml => rdf_xml::write(&graph, context, &mut out)?,
        TripleFormat::N3 => notation3::write(&graph, context, out.out)?,
    }
    out.out.write_all(out.text.as_bytes())?;
    Ok(graph.omitted)
}

/// Text on its way to a writer.
pub(super) struct Buffer<'a> {
    pub(super) text: String,
    out: &'a mut dyn Write,
}

impl Buffer<'_> {
    /// Passes the text on if there is enough of it.
    #[inline]
    pub(super) fn drain(&mut self) -> io::Result<()> {
        if self.text.len() >= BUFFER_BYTES {
            self.out.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }

    /// Passes the text on, and then a long one.
    pub(super) fn pass(&mut self, more: &str) -> io::Result<()> {
        self.out.write_all(std::mem::take(&mut self.text).as_bytes())?;
        self.out.write_all(more.as_bytes())
    }
}

/// Each term of a graph as it is written, by rank.
pub(super) struct Spelled {
    text: String,
    starts: Vec<usize>,
}

impl Spelled {
    /// Labels the blank nodes, and has `spell` write the rest.
    pub(super) fn new(graph: &Graph, mut spell: impl FnMut(TermId, &mut String)) -> Self {
        let (mut text, mut starts) = (String::new(), vec![0]);
        for (&id, number) in graph.ranking.terms().iter().zip(graph.blank_numbers()) {
            match number {
                Some(number) => _ = write!(text, "_:b{number}"),
                None => spell(id, &mut text),
            }
            starts.push(text.len());
        }
        Self { text, starts }
    }

    #[inline]
    pub(super) fn get(&self, rank: u32) -> &str {
        &self.text[self.starts[rank as usize]..self.starts[rank as usize + 1]]
    }
}
