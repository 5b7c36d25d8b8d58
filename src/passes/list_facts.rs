//! Facts about the chains of the data that are lists, computed before the engine runs.

use foldhash::{HashMap, HashSet};

use crate::logic::list_cells::{Cell, Chains};
use crate::logic::vocabulary::{HELPER, TERM_FACTS};
use crate::logic::{Program, RelationId, Role, Rows, Selector, Term, TermId, Terms};

/// The kinds of fact, each about a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ListFact {
    First,
    Rest,
    /// The term of a list that is not the rest of another. Its members keep their nodes.
    Whole,
    /// Where such a list has chains as members: its term with terms for those.
    Nested,
}

impl ListFact {
    const ALL: [Self; 4] = [Self::First, Self::Rest, Self::Whole, Self::Nested];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Rest => "rest",
            Self::Whole => "whole",
            Self::Nested => "nested",
        }
    }

    /// The kind of fact that an input holds, if it is one of these.
    pub(crate) fn of(selector: Selector, terms: &Terms) -> Option<Self> {
        let predicate = selector.predicate.filter(|_| selector.model == Some(TERM_FACTS))?;
        let Term::Iri(iri) = terms.get(predicate) else { return None };
        let name = iri.strip_prefix(HELPER)?.strip_prefix("list-")?;
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// Adds the input that holds these facts.
    pub(super) fn declare(self, program: &mut Program, terms: &mut Terms) -> RelationId {
        let predicate = Some(terms.iri(&format!("{HELPER}list-{}", self.name())));
        let role = Role::Stated(Selector { model: Some(TERM_FACTS), predicate });
        program.declare(format!("list_{}", self.name()), ["node", self.name()], role)
    }

    pub(super) fn rows(self, chains: &Chains, terms: &mut Terms) -> Rows {
        let rows: Vec<[TermId; 2]> = match self {
            Self::First => cells(chains, terms).map(|cell| [cell.node, cell.first]).collect(),
            Self::Rest => cells(chains, terms).map(|cell| [cell.node, cell.rest]).collect(),
            Self::Whole => whole_lists(chains, terms),
            Self::Nested => {
                let deep = chains.spellings(terms);
                let nested = |[node, list]: [TermId; 2]| {
                    Some([node, *deep.get(&node).filter(|&&deep| deep != list)?])
                };
                whole_lists(chains, terms).into_iter().filter_map(nested).collect()
            }
        };
        Rows::collect(2, &rows)
    }
}

/// The cells of the chains, and of the terms in which some end.
fn cells(chains: &Chains, terms: &Terms) -> impl Iterator<Item = Cell> {
    let (mut ends, mut seen) = (Vec::new(), HashSet::default());
    for &Cell { rest: mut node, .. } in chains.cells() {
        while let Term::Cons(first, rest) = terms.get(node)
            && seen.insert(node)
        {
            ends.push(Cell { node, first, rest });
            node = rest;
        }
    }
    chains.cells().iter().copied().chain(ends)
}

fn whole_lists(chains: &Chains, terms: &mut Terms) -> Vec<[TermId; 2]> {
    let tails: HashSet<TermId> = chains.cells().iter().map(|cell| cell.rest).collect();
    let (mut lists, mut rows) = (HashMap::default(), Vec::new());
    for &Cell { node, first, rest } in chains.cells() {
        let list = terms.intern(Term::Cons(first, lists.get(&rest).copied().unwrap_or(rest)));
        lists.insert(node, list);
        rows.extend((!tails.contains(&node)).then_some([node, list]));
    }
    rows
}
