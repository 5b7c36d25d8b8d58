//! The one spelling under which each model is stored and listed: what TRIPLE writes after `@`.

use horncast::Context;
use horncast::logic::vocabulary::{BARE, HORNCAST, XSD_INTEGER, XSD_STRING};
use horncast::logic::{Term, TermId, Terms};
use horncast::syntax::triple::parse_model;

use super::reply::HttpError;

pub(super) const DEFAULT: &str = "default";
const LONGEST_NAME: usize = 2_000;

/// The spelling of a name as a client wrote it.
pub(super) fn normalise(name: &str) -> Result<String, HttpError> {
    if name.len() > LONGEST_NAME {
        return Err(HttpError::bad_request(format!("a name has at most {LONGEST_NAME} bytes")));
    }
    let context = &mut Context::default();
    let model = horncast::with_deep_stack(|| parse_model(name, context))
        .map_err(|error| HttpError::of(&error, context))?;
    spell(model, &context.terms)
        .ok_or_else(|| HttpError::bad_request(format!("nothing can be stored in `{name}`")))
}

/// `None` for a model that has no name, such as a blank node or a union.
pub(super) fn spell(model: TermId, terms: &Terms) -> Option<String> {
    match terms.get(model) {
        Term::Iri(iri) if !iri.starts_with(BARE) && !iri.contains('(') => Some(iri.to_owned()),
        _ => spell_term(model, terms),
    }
    .filter(|name| name.len() <= LONGEST_NAME)
}

fn spell_term(term: TermId, terms: &Terms) -> Option<String> {
    let is_word = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c));
    match terms.get(term) {
        Term::Iri(iri) if iri.starts_with(HORNCAST) => None,
        Term::Iri(iri) => Some(match iri.strip_prefix(BARE).filter(|name| reads_as(name, iri)) {
            Some(name) => name.to_owned(),
            None => format!("<{iri}>"),
        }),
        Term::Literal(digits, XSD_INTEGER) => Some(digits.to_owned()),
        Term::Literal(text, XSD_STRING) if is_word(text) => Some(format!("\"{text}\"")),
        Term::Function(symbol, arguments) => {
            let arguments = arguments.iter().map(|&argument| spell_term(argument, terms));
            let arguments = arguments.collect::<Option<Vec<_>>>()?.join(", ");
            Some(format!("{}({arguments})", spell_term(symbol, terms)?))
        }
        _ => None,
    }
}

/// Not every bare name can be written bare: some are keywords or numbers.
fn reads_as(name: &str, iri: &str) -> bool {
    let context = &mut Context::default();
    parse_model(name, context).is_ok_and(|model| context.terms.get(model) == Term::Iri(iri))
}
