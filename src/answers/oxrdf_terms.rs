//! Statements and answers as `oxrdf` values.

use foldhash::HashMap;
use oxrdf::{BaseDirection, BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Triple};

use super::graph::{Graph, Node};
use super::omitted::{Omission, Omitted};
use crate::Context;
use crate::logic::rdf12::split_direction;
use crate::logic::vocabulary::{HORNCAST, UNBOUND};
use crate::logic::{Quad, Term, TermId, Terms};
use crate::syntax::term_text::TermTexts;

/// The term, if RDF has it. `blank` is asked about each part that is no IRI, literal or triple term.
pub(super) fn rdf_term(
    id: TermId,
    terms: &Terms,
    blank: &mut impl FnMut(TermId) -> Option<BlankNode>,
) -> Option<oxrdf::Term> {
    if let Some(parts) = terms.as_triple(id) {
        let [subject, predicate, object] = parts.map(|part| rdf_term(part, terms, blank));
        return Some(Triple::from_terms(subject?, predicate?, object?).ok()?.into());
    }
    Some(match terms.get(id) {
        Term::Iri(iri) => NamedNode::new_unchecked(iri).into(),
        Term::Tagged(text, tag) => tagged(text, tag).into(),
        Term::Literal(lexical, datatype) => {
            let Term::Iri(datatype) = terms.get(datatype) else { return None };
            Literal::new_typed_literal(lexical, NamedNode::new_unchecked(datatype)).into()
        }
        _ => blank(id)?.into(),
    })
}

fn tagged(text: &str, tag: &str) -> Literal {
    let (language, direction) = match split_direction(tag) {
        (_, None) => return Literal::new_language_tagged_literal_unchecked(text, tag),
        (language, Some("ltr")) => (language, BaseDirection::Ltr),
        (language, Some(_)) => (language, BaseDirection::Rtl),
    };
    Literal::new_directional_language_tagged_literal_unchecked(text, language, direction)
}

/// Converts the results of one run, so that a blank node is the same one wherever it occurs.
pub(crate) struct OxrdfTerms {
    /// The caller's own blank nodes, and those made so far.
    nodes: HashMap<TermId, BlankNode>,
}

impl OxrdfTerms {
    /// Each of the `given` terms comes out as its node. All other nodes are new.
    pub(crate) fn new(given: impl IntoIterator<Item = (TermId, BlankNode)>) -> Self {
        Self { nodes: given.into_iter().collect() }
    }

    fn node(&mut self, id: TermId) -> BlankNode {
        self.nodes.entry(id).or_default().clone()
    }

    /// The statements as [`write_triples`](super::write_triples) has them in N-Quads.
    pub(crate) fn quads(
        &mut self,
        quads: Vec<Quad>,
        terms: &mut Terms,
    ) -> (Vec<oxrdf::Quad>, Omitted) {
        let mut graph = Graph::new(quads, terms);
        graph.omit(Graph::obstacle);
        let graph = graph.with_bags_described(terms);
        let (mut converted, mut cells) =
            (Vec::with_capacity(graph.quads.len()), HashMap::default());
        let mut term = |node: Node| match node {
            Node::Cell(number) => {
                cells.entry(number).or_insert_with(BlankNode::default).clone().into()
            }
            Node::Ranked(rank) => {
                let id = graph.ranking.term(rank);
                rdf_term(id, terms, &mut |id| Some(self.node(id)))
                    .unwrap_or_else(|| self.node(id).into())
            }
        };
        let mut omitted = graph.omitted.clone();
        let _never_fails = graph.flatten(terms, |model, subject, predicate, object| {
            let model = (model != graph.default_model).then(|| term(Node::Ranked(model)));
            match quad(model, [subject, Node::Ranked(predicate), object].map(&mut term)) {
                Some(quad) => converted.push(quad),
                None => omitted.add(Omission::Predicate),
            }
            Ok(())
        });
        (converted, omitted)
    }

    /// The values in some answers; `None` where a variable has none. What is no RDF term, such as
    /// a list or a formula, is its N3 text with the datatype `urn:horncast:core#term`.
    pub(crate) fn values(&mut self, ids: &[TermId], context: &Context) -> Vec<Option<oxrdf::Term>> {
        let (terms, mut texts) = (&context.terms, TermTexts::new(context));
        let value = |&id: &TermId| match rdf_term(id, terms, &mut |id| {
            terms.is_blank(id).then(|| self.node(id))
        }) {
            _ if id == UNBOUND => None,
            Some(term) => Some(term),
            None => {
                let datatype = NamedNode::new_unchecked(format!("{HORNCAST}term"));
                Some(Literal::new_typed_literal(texts.text(id), datatype).into())
            }
        };
        ids.iter().map(value).collect()
    }
}

pub(super) fn quad(
    model: Option<oxrdf::Term>,
    [subject, predicate, object]: [oxrdf::Term; 3],
) -> Option<oxrdf::Quad> {
    let node = |term| NamedOrBlankNode::try_from(term).ok();
    let graph = model.map_or(Some(GraphName::DefaultGraph), |model| node(model).map(Into::into))?;
    Some(oxrdf::Quad::new(node(subject)?, NamedNode::try_from(predicate).ok()?, object, graph))
}
