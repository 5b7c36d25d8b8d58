//! Metalog: English-like sentences, the `IF … THEN` syntax of 1998, and rules as RDF/XML.
//!
//! All three are read into, and written from, one form: the [`ast::Reading`] of a sentence.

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

/// Each sentence of a Metalog text, with the formula that it is read as.
///
/// ```
/// use horncast::Context;
/// use horncast::syntax::{Source, metalog};
///
/// let source = Source::new("tea.metalog", r#"the "price" of "tea" is "3"."#, "file:///");
/// let reading = metalog::show_reading(&source, &mut Context::default())?;
/// assert!(reading.contains(r#"price("tea", 3)"#));
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn show_reading(source: &Source, context: &mut Context) -> Result<String> {
    let mut reader = Reader::new(source, false, context);
    let readings = readings(&mut reader)?;
    reader.finish(&readings)?;
    Ok(reading::show(&readings, context))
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
