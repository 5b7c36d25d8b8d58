//! Notation3: reading it, and writing documents and graphs as it.
//!
//! A text is read one top-level statement at a time, so there is never a tree of the whole file.
//! `lexer` cuts it into statements. `plain` turns the ground ones straight into facts; the others
//! go through `grammar`, `lower` and `sentences`. `helpers` share a long text out among the cores.

mod constants;
mod escapes;
mod grammar;
mod helpers;
mod lexer;
mod lower;
mod mismatch;
mod operators;
mod plain;
mod reader;
mod scopes;
mod sentences;
#[cfg(test)]
mod tests;
mod tree;
mod write;

use super::Source;
use super::stretches::STRETCH_BYTES;
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::Document;
use crate::logic::vocabulary::{LOG, MATH, OWL, RDF, RDF_FIRST, RDFS, XSD};

pub(super) use lexer::Kind as TokenKind;
pub use write::{print_document, write_graph};

/// Parses and lowers an N3 text.
///
/// ```
/// use horncast::Context;
/// use horncast::syntax::{Source, n3};
///
/// let text = ":tom a :Cat . { ?x a :Cat } => { ?x a :Animal } .";
/// let source = Source::new("cats.n3", text, "http://example.org/cats");
/// let document = n3::parse(&source, &mut Context::default())?;
/// assert_eq!((document.facts.len(), document.sentences.len()), (1, 1));
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn parse(source: &Source, context: &mut Context) -> Result<Document> {
    let document = reader::Reader::new(source, context).read(STRETCH_BYTES)?;
    let cells = document.facts.iter().filter(|fact| fact.triple[1] == RDF_FIRST);
    context.cells_of_terms.extend(cells.map(|fact| fact.triple[0]));
    Ok(document)
}

/// Parses a text that is about the inputs, with their prefixes and the usual ones.
pub(super) fn parse_about_inputs(source: &Source, context: &mut Context) -> Result<Document> {
    let usual = USUAL_PREFIXES.map(|(name, namespace)| (name.to_owned(), namespace.to_owned()));
    let prefixes = [&context.prefixes[..], &usual].concat();
    let mut reader = reader::Reader::new(source, context);
    reader.constants.inherit(&prefixes);
    reader.read(STRETCH_BYTES)
}

/// Prefixes that every reader of N3 knows.
const USUAL_PREFIXES: [(&str, &str); 11] = [
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("owl", OWL),
    ("xsd", XSD),
    ("log", LOG),
    ("math", MATH),
    ("list", "http://www.w3.org/2000/10/swap/list#"),
    ("string", "http://www.w3.org/2000/10/swap/string#"),
    ("time", "http://www.w3.org/2000/10/swap/time#"),
    ("crypto", "http://www.w3.org/2000/10/swap/crypto#"),
    ("graph", "http://www.w3.org/2000/10/swap/graph#"),
];

fn usual_namespace(prefix: &str) -> Option<&'static str> {
    USUAL_PREFIXES.iter().find(|(name, _)| *name == prefix).map(|&(_, namespace)| namespace)
}
