//! What JSON-LD leaves out of a document's triples without calling it an error.

use std::collections::BTreeSet;

use oxiri::Iri;
use oxrdf::{BlankNodeRef, Quad, TermRef};

use super::{graph_term, place_of};
use crate::syntax::rdf::{ScanError, lenient};

const KEYWORDS: &str = "base container context direction graph id import included index json \
    language list nest none prefix propagate protected reverse set type value version vocab";
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Dropped {
    /// Keys that expand to no absolute IRI.
    pub(super) keys: BTreeSet<String>,
    /// Such as `@bob`, for a node or a type.
    names: BTreeSet<String>,
    /// IRIs, blank node labels and language tags.
    invalid: BTreeSet<String>,
}

impl Dropped {
    /// Takes a quad of a lenient processor, and tells whether its key is mapped.
    pub(super) fn note(&mut self, quad: &Quad) -> bool {
        let key = quad.predicate.as_str();
        if key.split_once(':').is_none_or(|(scheme, _)| Iri::parse(format!("{scheme}:")).is_err()) {
            self.keys.insert(key.to_owned());
            return false;
        }
        let terms = [quad.subject.as_ref().into(), (&quad.predicate).into(), quad.object.as_ref()];
        self.invalid.extend(terms.into_iter().chain(graph_term(&quad.graph_name)).filter_map(flaw));
        true
    }

    pub(super) fn note_key(&mut self, key: &str) {
        self.keys.extend(is_false_keyword(key).then(|| key.to_owned()));
    }

    pub(super) fn note_name(&mut self, name: &str) {
        self.names.extend(is_false_keyword(name).then(|| name.to_owned()));
    }

    /// Tells whether there were invalid terms.
    pub(super) fn forget_invalid(&mut self) -> bool {
        !std::mem::take(&mut self.invalid).is_empty()
    }

    pub(super) fn warnings(self, text: &str, has_no_triples: bool) -> Vec<ScanError> {
        let keys = warning(&self.keys, "of keys that no context maps to an IRI", text).map(|it| {
            it.hint("define them in the `@context`, or add an `@vocab`; map a key to null to leave it out")
        });
        let invalid = warning(&self.invalid, "with invalid IRIs or language tags", text);
        let names = warning(&self.names, "with names that look like keywords", text)
            .map(|it| it.hint("write a full IRI, or `./` before the `@`"));
        let mut all: Vec<_> =
            keys.into_iter().chain(names).chain(invalid.map(|it| it.hint(lenient::HINT))).collect();
        if all.is_empty() && has_no_triples && text.contains('"') {
            let nothing = ScanError::new(0..1, "this JSON-LD states no triples");
            all.push(
                nothing.hint("a node needs a type or a property, and a context alone says nothing"),
            );
        }
        all
    }
}

fn flaw(term: TermRef<'_>) -> Option<String> {
    match term {
        TermRef::NamedNode(iri) => {
            (!lenient::is_valid_iri(iri.as_str())).then(|| iri.as_str().to_owned())
        }
        TermRef::BlankNode(node) => {
            BlankNodeRef::new(node.as_str()).err().map(|_| node.to_string())
        }
        TermRef::Literal(literal) => match literal.language() {
            Some(tag) => (!lenient::is_valid_tag(tag)).then(|| tag.to_owned()),
            None => flaw(literal.datatype().into()),
        },
        TermRef::Triple(_) => None,
    }
}

/// Such as `@Type`, which even a lenient processor skips.
fn is_false_keyword(text: &str) -> bool {
    text.strip_prefix('@').is_some_and(|word| {
        !word.is_empty()
            && word.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !KEYWORDS.split(' ').any(|keyword| keyword == word)
    })
}

fn warning(found: &BTreeSet<String>, which: &str, text: &str) -> Option<ScanError> {
    let mut names: Vec<_> = found.iter().take(MOST_NAMED).map(|it| format!("`{it}`")).collect();
    names.extend(
        (found.len() > MOST_NAMED).then(|| format!("and {} more", found.len() - MOST_NAMED)),
    );
    let message = format!("left out the statements {which}: {}", names.join(", "));
    Some(ScanError::new(place_of(found.first()?, text), message))
}
