//! Metalog: English-like sentences, the `IF … THEN` syntax of 1998, and rules as RDF/XML.
//!
//! All three are read into, and written from, one form: the `ast::Reading` of a sentence.

mod ast;
mod braced;
mod english;
mod lexer;
mod lower;
mod positional;
mod print;
mod raise;
mod rdf_form;
mod reader;
mod reading;
mod resources;
mod slips;

pub use print::answer_sentence;
pub(crate) use print::print_document;
pub(crate) use rdf_form::{parse_rdf_form, print_rdf_form};
pub use resources::string_subjects_as_resources;

use super::Source;
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::Document;
use ast::Reading;
use reader::Reader;

/// Parses and lowers a Metalog text, English-like or in the 1998 syntax.
pub fn parse(source: &Source, context: &mut Context) -> Result<Document> {
    read(source, false, context)
}

/// A question about other inputs inherits their prefixes and `represents` words.
pub(super) fn read(source: &Source, is_question: bool, context: &mut Context) -> Result<Document> {
    let mut reader = Reader::new(source, is_question, context);
    let readings = readings(&mut reader)?;
    reader.finish(&readings)
}

fn readings(reader: &mut Reader<'_>) -> Result<Vec<Reading>> {
    let tokens = lexer::tokens(reader.text, reader.file)?;
    let readings = if braced::is_used(&tokens, reader.text) {
        braced::readings(&tokens, reader)?
    } else {
        english::readings(&tokens, reader)?
    };
    for reading in &readings {
        slips::warn_of_lone_variables(reading, reader.context);
    }
    Ok(readings)
}
