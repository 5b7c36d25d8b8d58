//! Which blank nodes need `@forSome`, and where. A label means nothing outside its own formula.

use hashbrown::HashMap;

use crate::logic::{Pattern, Term, TermId, Terms};

/// A position in the tree of nested formulas.
struct Place {
    /// `None` is the top level.
    formula: Option<TermId>,
    parent: usize,
}

const TOP_LEVEL: usize = 0;

struct Occurrences {
    node: TermId,
    /// The formula of the first.
    formula: Option<TermId>,
    /// The innermost place around all of them.
    around: usize,
    needs_declaration: bool,
}

/// Where each blank node occurs.
pub(super) struct BlankScopes<'a> {
    terms: &'a Terms,
    /// A place comes after its parent.
    places: Vec<Place>,
    /// In the order of first occurrence.
    occurrences: Vec<Occurrences>,
    positions: HashMap<TermId, usize>,
}

impl<'a> BlankScopes<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        let places = vec![Place { formula: None, parent: TOP_LEVEL }];
        Self { terms, places, occurrences: Vec::new(), positions: HashMap::new() }
    }

    /// Adds a graph, in which a blank node belongs to the innermost formula around all its uses.
    pub(super) fn add_graph(&mut self, triples: &[[TermId; 3]]) {
        triples.as_flattened().iter().for_each(|&term| self.add_term(term, TOP_LEVEL));
    }

    fn add_term(&mut self, term: TermId, place: usize) {
        match self.terms.get(term) {
            Term::Blank(_) => self.add_node(term, place, false),
            Term::Formula(triples) => {
                self.places.push(Place { formula: Some(term), parent: place });
                let inside = self.places.len() - 1;
                for part in self.terms.sorted_triples(triples).into_flattened() {
                    self.add_term(part, inside);
                }
            }
            _ => self.parts_in_order(term).into_iter().for_each(|part| self.add_term(part, place)),
        }
    }

    /// Adds a document's pattern, in which every constant blank node belongs to the top level.
    pub(super) fn add_constants(&mut self, pattern: &Pattern, is_quoted: bool) {
        let Pattern::Const(term) = *pattern else {
            let is_quoted = is_quoted || matches!(pattern, Pattern::Quoted(_));
            return pattern.parts().for_each(|part| self.add_constants(part, is_quoted));
        };
        match self.terms.get(term) {
            Term::Blank(_) if is_quoted => self.add_node(term, TOP_LEVEL, true),
            kind => {
                for part in self.parts_in_order(term) {
                    self.add_constants(&part.into(), is_quoted || matches!(kind, Term::Formula(_)));
                }
            }
        }
    }

    /// An order that does not depend on ids, since it decides the nodes' names.
    fn parts_in_order(&self, term: TermId) -> Vec<TermId> {
        match self.terms.get(term) {
            Term::Set(members) | Term::Bag(members) => self.terms.sorted(members),
            _ => self.terms.parts(term),
        }
    }

    fn add_node(&mut self, node: TermId, mut place: usize, needs_declaration: bool) {
        let formula = self.places[place].formula;
        let position = *self.positions.entry(node).or_insert_with(|| {
            self.occurrences.push(Occurrences { node, formula, around: place, needs_declaration });
            self.occurrences.len() - 1
        });
        let seen = &mut self.occurrences[position];
        seen.needs_declaration |= seen.formula != formula;
        while seen.around != place {
            let later = if seen.around > place { &mut seen.around } else { &mut place };
            *later = self.places[*later].parent;
        }
    }

    /// Each node that needs `@forSome`, with the formula to declare it in.
    pub(super) fn declarations(&self) -> impl Iterator<Item = (TermId, Option<TermId>)> {
        let declared = self.occurrences.iter().filter(|seen| seen.needs_declaration);
        declared.map(|seen| (seen.node, self.places[seen.around].formula))
    }
}
