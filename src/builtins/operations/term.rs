//! Terms: their kinds, and the parts of literals and IRIs.

use super::list::is_list;
use crate::builtins::text::{iri, lexical};
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::logic::rdf12::{split_direction, tagged_datatype};
use crate::logic::vocabulary::{LOG, RDF, RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

operations! {
    /// Whether two terms are not the same term.
    DIFFERENT = different(_, left, right) -> 0 [] on ALL_FOUR => Some(left != right);
    COPY = copy(_, term) -> 1 [] on PROLOGS => Some(term);
    /// Whether a term is a blank node or a Skolem term.
    IS_BLANK = is_blank(work, term) -> 0 [] on ALL_FOUR => Some(work.terms.is_blank(term));
    /// From a term to `log:Literal`, `log:Formula`, `rdf:List` or `log:Other`.
    RAW_TYPE = raw_type(work, term) -> 1 [invents] on ALL_FOUR => {
        let class = match work.terms.get(term) {
            _ if is_list(term, work.terms) => [RDF, "List"],
            Term::Literal(..) | Term::Tagged(..) => [LOG, "Literal"],
            Term::Formula(_) => [LOG, "Formula"],
            _ => [LOG, "Other"],
        };
        Some(work.terms.iri(&class.concat()))
    };

    TYPED_LITERAL = typed_literal(work, text, datatype) -> 1 [invents] on ALL_FOUR => {
        iri(datatype, work.terms).filter(|_| ![RDF_LANG_STRING, RDF_DIR_LANG_STRING].contains(&datatype))?;
        let text = lexical(text, work.terms)?.to_owned();
        Some(work.terms.literal(&text, datatype))
    };
    TYPED_LITERAL_PARTS = typed_literal_parts(work, literal) -> 2 [invents] on ALL_FOUR => {
        let text = lexical(literal, work.terms)?.to_owned();
        let datatype = match work.terms.get(literal) {
            Term::Literal(_, datatype) => datatype,
            Term::Tagged(_, tag) => tagged_datatype(tag),
            _ => return None,
        };
        Some([work.terms.string(&text), datatype])
    };
    TAGGED_LITERAL = tagged_literal(work, text, language) -> 1 [invents] on ALL_FOUR => {
        let language = plain(language, work.terms).filter(|tag| is_language_tag(tag))?.to_owned();
        let text = lexical(text, work.terms)?.to_owned();
        Some(work.terms.tagged(&text, &language))
    };
    TAGGED_LITERAL_PARTS = tagged_literal_parts(work, literal) -> 2 [invents] on ALL_FOUR => {
        let Term::Tagged(text, language) = work.terms.get(literal) else { return None };
        Some([text.to_owned(), language.to_owned()].map(|part| work.terms.string(&part)))
    };
    /// The text, the language without its direction, and the direction or `""`.
    DIRECTED_LITERAL_PARTS = directed_literal_parts(work, literal) -> 3 [invents] on ALL_FOUR => {
        let Term::Tagged(text, tag) = work.terms.get(literal) else { return None };
        let (language, direction) = split_direction(tag);
        let parts = [text, language, direction.unwrap_or("")].map(str::to_owned);
        Some(parts.map(|part| work.terms.string(&part)))
    };

    IRI_TEXT = iri_text(work, term) -> 1 [invents] on ALL_FOUR =>
        iri(term, work.terms).map(str::to_owned);
    TEXT_IRI = text_iri(work, text) -> 1 [invents] on ALL_FOUR => {
        let text = plain(text, work.terms).filter(|text| is_absolute_iri(text))?.to_owned();
        Some(work.terms.iri(&text))
    };
    NAMESPACE = namespace(work, term) -> 1 [invents] on ALL_FOUR =>
        Some(split_name(work, term)?.0.to_owned());
    LOCAL_NAME = local_name(work, term) -> 1 [invents] on ALL_FOUR =>
        Some(split_name(work, term)?.1.to_owned());
    RACINE = racine(work, term) -> 1 [invents] on PROLOGS => {
        let document = iri(term, work.terms)?.split('#').next()?.to_owned();
        Some(work.terms.iri(&document))
    };
}

fn plain(term: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(term) {
        Term::Literal(text, XSD_STRING) => Some(text),
        _ => None,
    }
}

fn is_language_tag(tag: &str) -> bool {
    let consists_of = |part: &str, allowed: fn(&u8) -> bool| {
        !part.is_empty() && part.as_bytes().iter().all(allowed)
    };
    let mut parts = split_direction(tag).0.split('-');
    parts.next().is_some_and(|first| consists_of(first, u8::is_ascii_alphabetic))
        && parts.all(|part| consists_of(part, u8::is_ascii_alphanumeric))
}

/// Whether it has a scheme, and no character that N-Triples forbids in an IRI.
fn is_absolute_iri(text: &str) -> bool {
    let after_scheme =
        text.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || "+-.".contains(next));
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && after_scheme.starts_with(':')
        && !text.contains(|next: char| next <= ' ' || "<>\"{}|^`\\".contains(next))
}

/// Splits an IRI after its last `#` or `/`, or if it has neither after its last `:`.
fn split_name<'a>(work: &'a Work<'_>, term: TermId) -> Option<(&'a str, &'a str)> {
    let iri = iri(term, work.terms)?;
    Some(iri.split_at(iri.rfind(['#', '/']).or_else(|| iri.rfind(':'))? + 1))
}
