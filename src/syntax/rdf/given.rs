//! Statements that a program gives as `oxrdf` values, and not as text.

use foldhash::HashMap;
use oxrdf::{BlankNode, BlankNodeRef, GraphNameRef, NamedNodeRef, TermRef};

use super::intern_with;
use crate::Context;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::rdf12::split_direction;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Quad, Term, TermId, Terms};

/// The blank nodes that have been given so far. Unlike a label in a file, each is one node in
/// every document.
#[derive(Clone, Default)]
pub(crate) struct GivenNodes {
    scope: Option<String>,
    ids: HashMap<BlankNode, TermId>,
}

impl GivenNodes {
    /// Each node, with the term that stands for it.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&BlankNode, TermId)> {
        self.ids.iter().map(|(node, &id)| (node, id))
    }

    /// A document with these statements, in this order.
    pub(crate) fn read(
        &mut self,
        name: &str,
        quads: Vec<oxrdf::Quad>,
        context: &mut Context,
    ) -> Result<Document> {
        let scope = self.scope.get_or_insert_with(|| context.blank_scope());
        let (terms, known) = (&mut context.terms, &mut self.ids);
        let first_new = terms.count();
        let mut blank = |node: BlankNodeRef<'_>, terms: &mut Terms| {
            let number = known.len() + 1;
            let fresh = || terms.blank(&format!("{scope}{number}"));
            *known.entry(node.into_owned()).or_insert_with(fresh)
        };
        let mut id = |term: TermRef<'_>| intern_with(term, terms, &mut blank);
        let fact = |quad: oxrdf::Quad| {
            let quad = quad.as_ref();
            let model = match quad.graph_name {
                GraphNameRef::DefaultGraph => DEFAULT_MODEL,
                GraphNameRef::NamedNode(name) => id(name.into()),
                GraphNameRef::BlankNode(node) => id(node.into()),
            };
            Quad {
                model,
                triple: [quad.subject.into(), quad.predicate.into(), quad.object].map(&mut id),
            }
        };
        let facts = quads.into_iter().map(fact).collect();
        let flaw =
            (first_new..terms.count()).find_map(|index| flaw(TermId::from_index(index), terms));
        if let Some(flaw) = flaw {
            return Err(Error::new(ErrorKind::Input, format!("{name}: {flaw}")));
        }
        let mut document = Document { name: name.to_owned(), facts, ..Document::default() };
        document.note_owl_imports(terms);
        Ok(document)
    }
}

/// `oxrdf` lets a program skip these checks, and the engines' syntaxes rely on them.
fn flaw(term: TermId, terms: &Terms) -> Option<String> {
    match terms.get(term) {
        Term::Iri(iri) => {
            NamedNodeRef::new(iri).err().map(|why| format!("{iri:?} is not an IRI: {why}"))
        }
        Term::Tagged(_, tag) => {
            oxrdf::Literal::new_language_tagged_literal("", split_direction(tag).0)
                .err()
                .map(|why| format!("{tag:?} is not a language tag: {why}"))
        }
        _ => None,
    }
}
