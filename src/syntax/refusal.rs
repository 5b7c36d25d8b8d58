//! Saying, at its place, what a language cannot express.

use super::parse_errors::MOST_ERRORS;
use super::term_text;
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::Document;

/// "Metalog cannot express a Horn atom".
pub(crate) fn cannot_say(language: &str, what: &str, span: Span) -> Error {
    let message = format!("{language} cannot express {what}");
    Diagnostic::new(message).at(span).into_error(ErrorKind::Unsupported)
}

/// Adds the file, line and text of a fact, which has no span, to an error about it.
pub(crate) fn fact_refusal(
    mut error: Error,
    document: &Document,
    position: usize,
    context: &Context,
) -> Error {
    let line = document.fact_lines.get(position).map(|line| format!(":{line}")).unwrap_or_default();
    let triple = document.facts[position].triple.map(|term| term_text(term, context)).join(" ");
    let triple = super::parse_errors::quoted(&triple);
    for diagnostic in &mut error.diagnostics {
        diagnostic.message = format!("{}{line}: {}: {triple}", document.name, diagnostic.message);
    }
    error
}

/// Gathers the first refusals of a document, so that one run shows them together.
#[derive(Default)]
pub(crate) struct Refusals(Option<Error>);

impl Refusals {
    /// Keeps the error, if there is one, and gives the value if not.
    pub(crate) fn note<T>(&mut self, result: Result<T>) -> Option<T> {
        let keep = |error: Error| {
            let all = self.0.get_or_insert(Error { kind: error.kind, diagnostics: Vec::new() });
            all.diagnostics.extend(error.diagnostics);
            all.diagnostics.truncate(MOST_ERRORS);
        };
        result.map_err(keep).ok()
    }

    pub(crate) fn finish(self) -> Result<()> {
        self.0.map_or(Ok(()), Err)
    }
}
