//! Which documents are a bundle's data, and so can be replaced.

use crate::Context;
use crate::logic::vocabulary::{OWL, RDF_TYPE};
use crate::logic::{Document, Sentence, Term};

/// Whether a document has nothing but facts.
pub(super) fn is_data(document: &Document) -> bool {
    document.sentences.iter().all(Sentence::is_fact)
}

/// Whether a document is the one that an import of `iri` asks for: it was read from there, or it
/// is an ontology that says what that IRI, or a name in it, is.
pub(super) fn stands_for(document: &Document, iri: &str, context: &Context) -> bool {
    let Some(ontology) = context.terms.find(Term::Iri(&format!("{OWL}Ontology"))) else {
        return document.is_known_as(iri, &context.terms);
    };
    let mut typed = document.facts.iter().filter(|fact| fact.triple[1] == RDF_TYPE);
    let is_inside = |subject| matches!(context.terms.get(subject), Term::Iri(name) if name.split('#').next() == iri.split('#').next());
    document.is_known_as(iri, &context.terms)
        || !document.imports.iter().any(|(imported, _)| imported == iri)
            && typed.clone().any(|fact| fact.triple[2] == ontology)
            && typed.any(|fact| is_inside(fact.triple[0]))
}
