//! Metalog's strings and containers as RDF resources. For output only: reasoning never sees these.

use std::collections::{HashMap, HashSet};

use super::lower::is_alt;
use crate::Context;
use crate::logic::vocabulary::{BARE, RDF, RDF_TYPE, XSD_STRING};
use crate::logic::{Quad, Term, TermId, Terms};
use crate::syntax::lexical::number_type;
use crate::syntax::names::qualify;

/// Makes Metalog's statements into RDF: a string or number as subject becomes the bare name with
/// that text, and so does the same string as the object of a bare predicate, so that statements
/// about one thing stay connected. Bags and Alts become containers.
pub fn string_subjects_as_resources(quads: &mut Vec<Quad>, context: &mut Context) {
    containers_as_resources(quads, context);
    let terms = &mut context.terms;
    let mut resources = HashMap::new();
    for quad in quads.iter() {
        if let Term::Literal(text, datatype) = terms.get(quad.triple[0])
            && (datatype == XSD_STRING || number_type(text) == Some(datatype))
        {
            let iri = qualify(BARE, text);
            resources.insert(quad.triple[0], terms.iri(&iri));
        }
    }
    if resources.is_empty() {
        return;
    }
    for Quad { triple: [subject, predicate, object], .. } in quads.iter_mut() {
        *subject = resources.get(subject).copied().unwrap_or(*subject);
        if matches!(terms.get(*predicate), Term::Iri(iri) if iri.starts_with(BARE))
            && matches!(terms.get(*object), Term::Literal(_, XSD_STRING))
        {
            *object = resources.get(object).copied().unwrap_or(*object);
        }
    }
    let mut seen = HashSet::new();
    quads.retain(|quad| seen.insert(*quad));
}

/// Replaces each Bag or Alt that is a subject or an object by an `rdf:Bag` or `rdf:Alt` node.
pub fn containers_as_resources(quads: &mut Vec<Quad>, context: &mut Context) {
    let (mut nodes, mut scope) = (HashMap::new(), None);
    // The statements of a container are added at the end, where its members get their turn.
    let mut position = 0;
    while let Some(&Quad { model, triple }) = quads.get(position) {
        for place in [0, 2] {
            let Some((class, members)) = container(triple[place], &context.terms) else { continue };
            let count = nodes.len();
            let node = *nodes.entry((model, triple[place])).or_insert_with(|| {
                let scope = scope.get_or_insert_with(|| context.blank_scope());
                let node = context.terms.blank(&format!("{scope}{count}"));
                let mut rdf = |name: &str| context.terms.iri(&format!("{RDF}{name}"));
                quads.push(Quad { model, triple: [node, RDF_TYPE, rdf(class)] });
                for (index, member) in members.into_iter().enumerate() {
                    let triple = [node, rdf(&format!("_{}", index + 1)), member];
                    quads.push(Quad { model, triple });
                }
                node
            });
            quads[position].triple[place] = node;
        }
        position += 1;
    }
}

fn container(term: TermId, terms: &Terms) -> Option<(&'static str, Vec<TermId>)> {
    match terms.get(term) {
        Term::Bag(members) => Some(("Bag", terms.sorted(members))),
        Term::Function(symbol, members) if is_alt(symbol, terms) => Some(("Alt", members.to_vec())),
        _ => None,
    }
}
