//! Terms as the string built-ins see them.

use std::borrow::Cow;

use super::Number;
use crate::logic::vocabulary::XSD_BOOLEAN;
use crate::logic::{Term, TermId, Terms};

/// A literal's lexical form, as written.
pub(super) fn lexical(term: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(term) {
        Term::Literal(text, _) | Term::Tagged(text, _) => Some(text),
        _ => None,
    }
}

/// An IRI's text.
pub(super) fn iri(term: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(term) {
        Term::Iri(iri) => Some(iri),
        _ => None,
    }
}

/// An IRI or a literal cast to a string: numbers and booleans are written by value.
pub(super) fn cast(term: TermId, terms: &Terms) -> Option<Cow<'_, str>> {
    if let Some(number) = Number::from_term(term, terms) {
        return Some(number_text(&number).into());
    }
    Some(Cow::Borrowed(match terms.get(term) {
        Term::Literal("0", XSD_BOOLEAN) => "false",
        Term::Literal("1", XSD_BOOLEAN) => "true",
        Term::Literal(text, _) | Term::Tagged(text, _) | Term::Iri(text) => text,
        _ => return None,
    }))
}

fn number_text(number: &Number) -> String {
    let needs_exponent = matches!(number, Number::Floating(value, _)
        if *value != 0.0 && !(1e-6..1e6).contains(&value.abs()));
    let plain = number.to_decimal().filter(|_| !needs_exponent);
    plain.map_or_else(|| number.to_string(), |decimal| decimal.text(0))
}

/// Lower case, a character at a time, so that no engine needs to know a letter's neighbours.
pub(super) fn lower_case(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}

/// The same for all texts that differ only in case.
pub(super) fn fold_case(text: &str) -> String {
    lower_case(&text.to_uppercase())
}
