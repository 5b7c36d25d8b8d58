//! The front ends. Each parses one language, lowers it to a [`Document`], and prints one back.

mod arithmetic;
pub(crate) mod assembly;
mod lexical;
pub mod metalog;
pub mod n3;
mod names;
mod naming;
mod parse_errors;
mod question;
pub(crate) mod rdf;
pub(crate) mod refusal;
mod sparql;
pub(crate) mod spelling;
mod stretches;
mod table;
pub(crate) mod term_text;
pub mod triple;
pub(crate) mod xml_tree;

use std::sync::Arc;

use clap::ValueEnum;

use crate::Context;
use crate::diagnostics::Result;
use crate::logic::Document;

pub use question::{parse_goal, parse_question};
pub use term_text::term_text;

/// A language that horncast reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Syntax {
    /// Notation3.
    N3,
    /// Turtle.
    #[value(name = "ttl", alias = "turtle")]
    Turtle,
    /// N-Triples.
    #[value(name = "nt", alias = "ntriples")]
    NTriples,
    /// N-Quads.
    #[value(name = "nq", alias = "nquads")]
    NQuads,
    /// TriG.
    #[value(name = "trig")]
    TriG,
    /// RDF/XML.
    #[value(name = "rdfxml", aliases = ["rdf", "xml", "owl"])]
    RdfXml,
    /// TRIPLE.
    #[value(alias = "trp")]
    Triple,
    /// Metalog, English-like or in the 1998 syntax.
    #[value(alias = "ml")]
    Metalog,
    /// Metalog rules as RDF/XML.
    MetalogRdf,
    /// A SPARQL query.
    #[value(alias = "rq")]
    Sparql,
    /// JSON-LD 1.1.
    #[value(name = "jsonld", alias = "json-ld")]
    JsonLd,
    /// A table of comma-separated values, as data.
    Csv,
    /// A table of tab-separated values, as data.
    Tsv,
}

/// A decoded text to parse.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name that diagnostics use.
    pub name: String,
    /// The text.
    pub text: Arc<String>,
    /// The absolute IRI against which relative ones are resolved.
    pub base: String,
    /// Whether slightly invalid IRIs and language tags are let through, and counted in a warning.
    pub lenient: bool,
    /// Whether to fill [`Document::fact_lines`].
    pub locate_facts: bool,
}

impl Source {
    /// A text that is read strictly.
    pub fn new(name: &str, text: impl Into<String>, base: &str) -> Self {
        let (name, text, base) = (name.to_owned(), Arc::new(text.into()), base.to_owned());
        Self { name, text, base, lenient: false, locate_facts: false }
    }
}

/// Parses and lowers a text. JSON-LD that names a context by IRI needs a
/// [`Reader`](crate::input::Reader).
pub fn parse(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Document> {
    let has_string_subjects = matches!(syntax, Syntax::Metalog | Syntax::MetalogRdf);
    let mut document = lower(syntax, source, context)?;
    document.note_owl_imports(&context.terms);
    Ok(Document { base: source.base.clone(), has_string_subjects, ..document })
}

fn lower(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Document> {
    match syntax {
        Syntax::N3 => n3::parse(source, context),

        Syntax::Turtle | Syntax::NTriples | Syntax::NQuads | Syntax::TriG | Syntax::RdfXml => {
            rdf::parse(syntax, source, context)
        }

        Syntax::JsonLd => rdf::json_ld::parse(source, context),
        Syntax::Csv | Syntax::Tsv => table::parse(syntax, source, context),

        Syntax::Triple => triple::parse(source, context),
        Syntax::Metalog => metalog::parse(source, context),
        Syntax::MetalogRdf => metalog::parse_rdf_form(source, context),

        Syntax::Sparql => sparql::parse(source, context),
    }
}
