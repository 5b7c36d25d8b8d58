//! The nodes whose `rdf:first` and `rdf:rest` spell a list, where a premise asks for the list.

use std::collections::{BTreeMap, BTreeSet};

use super::derivation::Fact;
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_FIRST, RDF_NIL, RDF_REST};
use crate::logic::{Quad, RelationId, Term, TermId, Terms};

/// The cells that are not list terms.
#[derive(Default)]
pub(super) struct Chains {
    firsts: BTreeSet<[TermId; 2]>,
    /// For each node, those whose rest it is.
    before: BTreeMap<TermId, BTreeSet<TermId>>,
}

/// A node that spells the end of a list: its member, and the link after it.
struct Link {
    node: TermId,
    cell: Option<(TermId, usize)>,
}

impl Chains {
    pub(super) fn new(statements: impl Iterator<Item = Quad>, terms: &Terms) -> Self {
        let mut chains = Self::default();
        for Quad { model, triple: [node, part, value] } in statements {
            match part {
                _ if model != DEFAULT_MODEL || matches!(terms.get(node), Term::Cons(..)) => {}
                RDF_FIRST => _ = chains.firsts.insert([node, value]),
                RDF_REST => _ = chains.before.entry(value).or_default().insert(node),
                _ => {}
            }
        }
        chains
    }

    /// Each way to say a statement with a node in place of one list: the statement, then the cells.
    pub(super) fn restatements(&self, fact: &Fact, terms: &Terms) -> Vec<Vec<Fact>> {
        let mut restatements = Vec::new();
        if fact.relation != RelationId::HOLDS || self.firsts.is_empty() {
            return restatements;
        }
        for (column, &list) in fact.args.iter().enumerate() {
            let (links, heads) = self.spellings(list, terms);
            for head in &links[heads..] {
                let mut premises = vec![fact.clone()];
                premises[0].args[column] = head.node;
                let mut link = head;
                while let Some((first, next)) = link.cell {
                    premises.push(Fact::in_default_model([link.node, RDF_FIRST, first]));
                    premises.push(Fact::in_default_model([link.node, RDF_REST, links[next].node]));
                    link = &links[next];
                }
                restatements.extend(head.cell.map(|_| premises));
            }
        }
        restatements
    }

    /// The links that spell each end of a list, and where those that spell all of it start.
    fn spellings(&self, mut list: TermId, terms: &Terms) -> (Vec<Link>, usize) {
        let mut ends = Vec::new();
        while let Term::Cons(first, rest) = terms.get(list) {
            ends.push((list, first));
            list = rest;
        }
        let (mut links, mut start) = (vec![Link { node: RDF_NIL, cell: None }], 0);
        for (end, first) in ends.into_iter().rev() {
            let mut longer = BTreeMap::from([(end, None)]);
            for (next, link) in links.iter().enumerate().skip(start) {
                let nodes = self.before.get(&link.node).into_iter().flatten();
                let fitting = nodes.filter(|&&node| self.firsts.contains(&[node, first]));
                longer.extend(fitting.map(|&node| (node, Some((first, next)))));
            }
            start = links.len();
            links.extend(longer.into_iter().map(|(node, cell)| Link { node, cell }));
        }
        (links, start)
    }
}
