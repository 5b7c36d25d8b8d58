//! TRIPLE: frames, Horn atoms and first-order rules over models.

mod ast;
mod lexer;
mod lower;
mod parser;
mod print;

pub(crate) use print::print_document;

use super::Source;
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::vocabulary::BARE;
use crate::logic::{Document, TermId};

/// Parses and lowers a TRIPLE program.
pub fn parse(source: &Source, context: &mut Context) -> Result<Document> {
    read(source, false, context)
}

/// A question about other inputs inherits their prefixes and abbreviations.
pub(super) fn read(source: &Source, is_question: bool, context: &mut Context) -> Result<Document> {
    let file = context.sources.add(&source.name, source.text.clone());
    let mut tokens = lexer::tokens(&source.text, file, &context.limits)?;
    if is_question {
        lexer::close_last_clause(&mut tokens);
    }
    let items = parser::items(&tokens, file, &source.text)?;
    lower::document(&items, source, is_question, context)
}

/// The model that TRIPLE writes after `@`: a name, a prefixed name, an IRI or a function term.
pub fn parse_model(name: &str, context: &mut Context) -> Result<TermId> {
    let is_prefixed =
        |(prefix, _): (&str, &str)| context.prefixes.iter().any(|(known, _)| known == prefix);
    if !name.contains('(')
        && oxiri::Iri::parse(name).is_ok()
        && !name.split_once(':').is_some_and(is_prefixed)
    {
        return Ok(context.terms.iri(name));
    }
    let source = Source::new("a model's name", format!("a[a->a]@{name}"), BARE);
    match read(&source, true, context).as_ref().map(|document| &document.facts[..]) {
        Ok([fact]) => Ok(fact.model),
        _ => Err(Diagnostic::new(format!("`{name}` does not name a model"))
            .hint("write a name such as `cars`, an IRI, or a term such as `rdfschema(cars)`")
            .into_error(ErrorKind::Usage)),
    }
}
