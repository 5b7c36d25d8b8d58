//! The nodes whose `rdf:first` and `rdf:rest` spell a list, where a premise has one form and what
//! is known has the other.

use std::collections::{BTreeMap, BTreeSet};

use super::derivation::{Fact, Instance};
use crate::logic::list_cells;
use crate::logic::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use crate::logic::{Clause, Literal, Quad, Term, TermId, Terms};

/// The cells of a longer list would bury the rest of a derivation.
const MOST_SPELLED: usize = 32;

/// The cells that are not list terms.
pub(super) struct Chains {
    /// For each node and member, a model that says so.
    firsts: BTreeMap<[TermId; 2], TermId>,
    /// For each node, those whose rest it is, each with a model that says so.
    before: BTreeMap<TermId, BTreeMap<TermId, TermId>>,
    lists: list_cells::Chains,
}

/// A node that spells the end of a list: its member, and the link after it.
struct Link {
    node: TermId,
    cell: Option<(TermId, usize)>,
}

impl Chains {
    pub(super) fn new(statements: impl Iterator<Item = Quad>, terms: &Terms) -> Self {
        let is_link = |Quad { triple: [node, part, _], .. }: &Quad| {
            matches!(*part, RDF_FIRST | RDF_REST) && !matches!(terms.get(*node), Term::Cons(..))
        };
        let links: BTreeSet<Quad> = statements.filter(is_link).collect();
        let links = Vec::from_iter(links);
        let (mut firsts, mut before) = (BTreeMap::new(), BTreeMap::<_, BTreeMap<_, _>>::new());
        for &Quad { model, triple: [node, part, value] } in &links {
            match part {
                RDF_FIRST => firsts.entry([node, value]).or_insert(model),
                _ => before.entry(value).or_default().entry(node).or_insert(model),
            };
        }
        Self { firsts, before, lists: list_cells::Chains::of(&links, terms) }
    }

    /// Each way to say a fact with a node in place of one list: the fact, then the cells.
    pub(super) fn restatements(&self, fact: &Fact, terms: &mut Terms) -> Vec<Vec<Fact>> {
        let mut restatements = Vec::new();
        for (column, &list) in fact.args.iter().enumerate().filter(|_| !self.firsts.is_empty()) {
            for (node, cells) in self.nodes_within(list, terms) {
                let mut restated = fact.clone();
                restated.args[column] = node;
                restatements.push([vec![restated], cells].concat());
            }
        }
        restatements
    }

    /// Each way to say a fact with terms in place of some nodes, as a backward rule with lists in
    /// its head concludes it: the fact, then the cells.
    pub(super) fn with_terms(
        &self,
        fact: &Fact,
        is_concluded: impl Fn(&Fact) -> bool,
        terms: &mut Terms,
    ) -> Vec<Vec<Fact>> {
        let mut ways = vec![vec![fact.clone()]];
        for (column, &node) in fact.args.iter().enumerate().filter(|_| !self.firsts.is_empty()) {
            let mut more = Vec::new();
            for (list, cells) in self.terms_within(node, terms) {
                for way in &ways {
                    let mut way = [&way[..], &cells].concat();
                    way[0].args[column] = list;
                    more.push(way);
                }
            }
            ways.append(&mut more);
        }
        ways.into_iter().skip(1).filter(|way| is_concluded(&way[0])).collect()
    }

    /// Gives a variable that only built-ins and one premise have the term of its chain. The step
    /// then shows the members, and a prover can check what is computed from them.
    pub(super) fn spell_operands(
        &self,
        instance: &mut Instance,
        clause: &Clause,
        terms: &mut Terms,
    ) {
        let concluded = clause.head.variables();
        for (variable, value) in &mut instance.values {
            let Some((list, cells)) = self.term_of(*value, terms) else { continue };
            let uses = || clause.body.iter().filter(|it| it.variables().contains(variable));
            let computes = |it: &&Literal| matches!(it, Literal::Builtin(..) | Literal::Equal(..));
            let others: Vec<_> = uses().filter(|it| !computes(it)).collect();
            let is_operand = uses().count() > 1 && matches!(others[..], [Literal::Atom(_)]);
            if is_operand && !concluded.contains(variable) && cells.len() <= 2 * MOST_SPELLED {
                *value = list;
            }
        }
    }

    /// The term of a node, and that term with the terms of its members, each with the cells used.
    fn terms_within(&self, node: TermId, terms: &mut Terms) -> Vec<(TermId, Vec<Fact>)> {
        let outer = self.term_of(node, terms);
        let (list, mut cells) = outer.clone().unwrap_or((node, Vec::new()));
        let (mut members, count) = (terms.members(list).unwrap_or_default(), cells.len());
        for member in &mut members {
            if let Some((inner, mut more)) = self.term_of(*member, terms) {
                *member = inner;
                cells.append(&mut more);
            }
        }
        outer
            .into_iter()
            .chain((cells.len() > count).then(|| (terms.list(&members), cells)))
            .collect()
    }

    fn term_of(&self, mut node: TermId, terms: &mut Terms) -> Option<(TermId, Vec<Fact>)> {
        let (mut members, mut cells) = (Vec::new(), Vec::new());
        while let Some(cell) = self.lists.cell(node) {
            members.push(cell.first);
            cells.extend(self.links(node, cell.first, cell.rest));
            node = cell.rest;
        }
        let cons = |rest, &first| terms.intern(Term::Cons(first, rest));
        (!members.is_empty()).then(|| (members.iter().rfold(node, cons), cells))
    }

    /// A member that is a list may be stated as a node; that statement is then restated in turn.
    fn links(&self, node: TermId, first: TermId, rest: TermId) -> [Fact; 2] {
        let of_rest = self.before[&rest][&node];
        let of_first = self.firsts.get(&[node, first]).copied().unwrap_or(of_rest);
        [(of_first, RDF_FIRST, first), (of_rest, RDF_REST, rest)]
            .map(|(model, part, value)| Quad { model, triple: [node, part, value] }.into())
    }

    /// The nodes that spell a list, and the list with such a node for one member.
    fn nodes_within(&self, list: TermId, terms: &mut Terms) -> Vec<(TermId, Vec<Fact>)> {
        let (mut found, members) =
            (self.nodes_of(list, terms), terms.members(list).unwrap_or_default());
        for (position, &member) in members.iter().enumerate() {
            for (node, cells) in self.nodes_of(member, terms) {
                let mut members = members.clone();
                members[position] = node;
                found.push((terms.list(&members), cells));
            }
        }
        found
    }

    fn nodes_of(&self, list: TermId, terms: &Terms) -> Vec<(TermId, Vec<Fact>)> {
        let (links, heads) = self.spellings(list, terms);
        let with_cells = |head: &Link| {
            let (mut cells, mut link) = (Vec::new(), head);
            while let Some((first, next)) = link.cell {
                cells.extend(self.links(link.node, first, links[next].node));
                link = &links[next];
            }
            head.cell.map(|_| (head.node, cells))
        };
        links[heads..].iter().filter_map(with_cells).collect()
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
            let (inner, heads) = self.spellings(first, terms);
            let members: Vec<_> = inner[heads..].iter().filter(|it| it.cell.is_some()).collect();
            let has_first = |node: TermId| {
                let mut forms = members.iter().map(|member| member.node).chain([first]);
                forms.any(|member| self.firsts.contains_key(&[node, member]))
            };
            let mut longer = BTreeMap::from([(end, None)]);
            for (next, link) in links.iter().enumerate().skip(start) {
                let nodes = self.before.get(&link.node).into_iter().flat_map(BTreeMap::keys);
                let fitting = nodes.filter(|&&node| has_first(node));
                longer.extend(fitting.map(|&node| (node, Some((first, next)))));
            }
            start = links.len();
            links.extend(longer.into_iter().map(|(node, cell)| Link { node, cell }));
        }
        (links, start)
    }
}
