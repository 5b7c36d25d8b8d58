//! TRIPLE: frames, Horn atoms and first-order rules over models.

mod ast;
mod lexer;
mod lower;
mod parser;
mod print;

pub(crate) use print::print_document;

use super::Source;
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::Document;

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
