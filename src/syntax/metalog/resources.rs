//! Metalog's strings and Alts as RDF resources. For output only: reasoning never sees these.

use std::collections::{HashMap, HashSet};

use super::lower::is_alt;
use crate::Context;
use crate::logic::vocabulary::{BARE, RDF, RDF_TYPE, XSD_STRING};
use crate::logic::{Quad, Term};
use crate::syntax::lexical::number_type;
use crate::syntax::names::qualify;

/// Makes Metalog's statements into RDF: a string or number as subject becomes the bare name with
/// that text, and so does the same string as the object of a bare predicate, so that statements
/// about one thing stay connected. An Alt becomes an `rdf:Alt` node.
pub fn string_subjects_as_resources(quads: &mut Vec<Quad>, context: &mut Context) {
    describe_alts(quads, context);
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

/// Replaces each Alt that is a subject or an object by an `rdf:Alt` node.
fn describe_alts(quads: &mut Vec<Quad>, context: &mut Context) {
    let (mut nodes, scope) = (HashMap::new(), context.blank_scope());
    let terms = &mut context.terms;
    // The statements of an Alt are added at the end, where its members get their turn.
    let mut position = 0;
    while let Some(&Quad { model, triple }) = quads.get(position) {
        for place in [0, 2] {
            let Term::Function(symbol, members) = terms.get(triple[place]) else { continue };
            if !is_alt(symbol, terms) {
                continue;
            }
            let (members, count) = (members.to_vec(), nodes.len());
            let node = *nodes.entry((model, triple[place])).or_insert_with(|| {
                let node = terms.blank(&format!("{scope}{count}"));
                quads.push(Quad { model, triple: [node, RDF_TYPE, symbol] });
                for (number, member) in (1..).zip(members) {
                    let triple = [node, terms.iri(&format!("{RDF}_{number}")), member];
                    quads.push(Quad { model, triple });
                }
                node
            });
            quads[position].triple[place] = node;
        }
        position += 1;
    }
}
