//! SPARQL queries.
//!
//! spargebra gives the algebra. Each operator becomes a `Table`: premises whose solutions are the
//! operator's, with a marker term where a variable is unbound. What a conjunction cannot say gets
//! rules for a private relation, so the result is linear in the query and needs nothing new of an
//! engine.

mod comparisons;
mod expressions;
mod functions;
mod lowering;
mod outline;
mod paths;
mod patterns;
mod query;
mod table;
mod temporal;

use spargebra::SparqlParser;

use super::Source;
use crate::Context;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::Document;
use lowering::Lowering;
use outline::Outline;

/// Parses and lowers a query. Its sentence comes last, after the rules that it needs.
pub(crate) fn parse(source: &Source, context: &mut Context) -> Result<Document> {
    let file = context.sources.add(&source.name, source.text.clone());
    context.sparql_files.push(file);
    let outline = Outline::of(&source.text, file);
    outline.check(&context.limits)?;
    let parser = SparqlParser::new().with_base_iri(&source.base).map_err(|error| {
        Error::new(ErrorKind::Input, format!("the base of {} is not an IRI: {error}", source.name))
    })?;
    let query = parser
        .parse_query(&source.text)
        .map_err(|error| outline.syntax_error(&error.to_string()))?;
    let prefixes = outline.prefixes();
    context.declare_prefixes(&prefixes);
    let sentences = Lowering::new(&outline, context).query(&query)?;
    Ok(Document { name: source.name.clone(), prefixes, sentences, ..Document::default() })
}
