//! Turns what is named only within a formula or a statement into blank nodes of the whole graph.

use foldhash::HashMap;

use crate::logic::vocabulary::HORNCAST;
use crate::logic::{Rows, Term, TermId, Terms, canonical};

const BLANK: u8 = 1;
const VARIABLE: u8 = 2;
const QUOTED_BLANK: u8 = 4;

/// Knows which terms hold blank nodes and variables.
pub(super) struct Scopes {
    /// What each term holds, by its index.
    contents: Vec<u8>,
    /// These wrap the new blank nodes, so that they match only their own kind.
    existential: TermId,
    universal: TermId,
}

impl Scopes {
    pub fn new(terms: &mut Terms) -> Self {
        let [existential, universal] =
            ["existential", "universal"].map(|name| terms.iri(&format!("{HORNCAST}{name}")));
        Self { contents: Vec::new(), existential, universal }
    }

    pub fn holds_blank(&mut self, term: TermId, terms: &Terms) -> bool {
        self.contents(term, terms) & BLANK != 0
    }

    /// The rows, such that two of them share a scoped name only if they are the same statement.
    pub fn made_explicit(&mut self, rows: Rows, terms: &mut Terms) -> Rows {
        let mut explicit = Rows::new(rows.arity());
        for row in rows.iter() {
            if row.iter().any(|&term| self.contents(term, terms) & (VARIABLE | QUOTED_BLANK) != 0) {
                explicit.push(&self.explicit_row(row, terms));
            } else {
                explicit.push(row);
            }
        }
        explicit
    }

    fn explicit_row(&mut self, row: &[TermId], terms: &mut Terms) -> Vec<TermId> {
        let mut formulas = 0;
        let row: Vec<_> =
            row.iter().map(|&t| self.close_formulas(t, &mut formulas, terms)).collect();
        // A Skolem term is opaque: a variable among its arguments is not this statement's.
        let mut opaque = HashMap::default();
        let hidden = canonical::rename(terms, &row, &Terms::is_blank, &mut |terms, node, _, _| {
            let stand_in = terms.blank(&format!("opaque_{}", node.index()));
            opaque.insert(stand_in, node);
            stand_in
        });
        let is_variable = |terms: &Terms, term| matches!(terms.get(term), Term::Variable(_));
        let named = canonical::rename(terms, &hidden, &is_variable, &mut |terms, _, digest, n| {
            let node = terms.blank(&format!("scoped_{digest:x}_{n}"));
            terms.intern(Term::Function(self.universal, &[node]))
        });
        canonical::rename(terms, &named, &Terms::is_blank, &mut |_, node, _, _| {
            *opaque.get(&node).unwrap_or(&node)
        })
    }

    /// Replaces the blank nodes of each outermost formula by marked variables of its own.
    fn close_formulas(&mut self, term: TermId, formulas: &mut usize, terms: &mut Terms) -> TermId {
        if self.contents(term, terms) & QUOTED_BLANK == 0 {
            return term;
        }
        if !matches!(terms.get(term), Term::Formula(_)) {
            let parts = terms.parts(term).into_iter();
            let parts = parts.map(|part| self.close_formulas(part, formulas, terms)).collect();
            return terms.with_parts(term, parts);
        }
        *formulas += 1;
        canonical::rename(terms, &[term], &Terms::is_blank, &mut |terms, _, _, number| {
            let variable = terms.intern(Term::Variable(&format!("{formulas} {number}")));
            terms.intern(Term::Function(self.existential, &[variable]))
        })[0]
    }

    /// A term's parts have smaller ids than the term, so one pass in order settles them all.
    fn contents(&mut self, term: TermId, terms: &Terms) -> u8 {
        for index in self.contents.len()..=term.index() {
            let id = TermId::from_index(index);
            let of =
                |parts: &[TermId]| parts.iter().fold(0, |all, p| all | self.contents[p.index()]);
            let found = match terms.get(id) {
                _ if terms.is_blank(id) => BLANK,
                Term::Variable(_) => VARIABLE,
                Term::Cons(first, rest) => of(&[first, rest]),
                Term::Function(_, parts) | Term::Set(parts) | Term::Bag(parts) => of(parts),
                Term::Formula(triples) => match of(triples.as_flattened()) {
                    inner if inner & BLANK != 0 => inner | QUOTED_BLANK,
                    inner => inner,
                },
                _ => 0,
            };
            self.contents.push(found);
        }
        self.contents[term.index()]
    }
}
