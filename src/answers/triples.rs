//! Writing statements in a format for triples.

use std::io::{self, Write};

use clap::ValueEnum;

use super::buffer::stream;
use super::graph::Graph;
use super::omitted::{Omission, Omitted};
use super::{json_ld, lines, notation3, rdf_xml, turtle};
use crate::Context;
use crate::logic::Quad;
use crate::logic::collections::{Places, fold_collections};

/// A format for triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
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
    /// JSON-LD, in expanded form.
    #[value(name = "jsonld", alias = "json-ld")]
    JsonLd,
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
    mut quads: Vec<Quad>,
    format: TripleFormat,
    context: &mut Context,
    out: &mut dyn Write,
) -> io::Result<Omitted> {
    if matches!(format, TripleFormat::Turtle | TripleFormat::TriG | TripleFormat::N3) {
        fold_collections(&mut quads, Places::SubjectsToo, &mut context.terms);
    }
    let mut graph = Graph::new(quads, &context.terms);
    let has_models =
        matches!(format, TripleFormat::NQuads | TripleFormat::TriG | TripleFormat::JsonLd);
    graph.omit(|graph, quad| match format {
        _ if !has_models && quad[0] != graph.default_model => Some(Omission::NamedModel),
        TripleFormat::N3 => None,
        _ => graph.obstacle(quad),
    });
    match format {
        TripleFormat::RdfXml => rdf_xml::omit_unsayable(&mut graph, &context.terms),
        TripleFormat::JsonLd => json_ld::omit_unsayable(&mut graph, &context.terms),
        _ => {}
    }
    if format != TripleFormat::N3 {
        graph = graph.with_bags_described(&mut context.terms);
    }
    match format {
        TripleFormat::NTriples | TripleFormat::NQuads => {
            stream(&graph, out, |buffer| lines::write(&graph, &context.terms, buffer))
        }
        TripleFormat::RdfXml => {
            stream(&graph, out, |buffer| rdf_xml::write(&graph, context, buffer))
        }
        TripleFormat::Turtle | TripleFormat::TriG => turtle::write(&graph, context, out),
        TripleFormat::JsonLd => json_ld::write(&graph, &context.terms, out),
        TripleFormat::N3 => notation3::write(&graph, context, out),
    }?;
    Ok(graph.omitted)
}
