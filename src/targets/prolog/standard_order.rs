//! Prolog's standard order of terms, in which formulas, sets and bags keep their members.

use std::cmp::Ordering;

use super::notation::is_native_integer;
use crate::Engine;
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER};
use crate::logic::{Term, TermId, TermOrder, Terms, compare_numerals};

/// Compares terms as an engine compares their full notation.
#[derive(Clone, Copy)]
pub(super) struct StandardOrder<'a> {
    pub(super) engine: Engine,
    pub(super) terms: &'a Terms,
}

impl TermOrder for StandardOrder<'_> {
    fn terms(&self) -> &Terms {
        self.terms
    }

    /// Numbers, then atoms, then compound terms by arity and name.
    fn rank(&self, id: TermId) -> u8 {
        match self.terms.get(id) {
            Term::Literal(text, XSD_INTEGER) if is_native_integer(self.engine, text) => 0,
            // SWI-Prolog's `[]` comes before all atoms; XSB's is an atom like any other.
            _ if id == RDF_NIL && self.engine == Engine::Swi => 1,
            _ if id == RDF_NIL => 3,
            Term::Iri(_) => 2,
            Term::Blank(_) => 4,
            Term::Bag(_) => 5,
            Term::Formula(_) => 6,
            Term::Set(_) => 7,
            Term::Variable(_) => 8,
            Term::Cons(..) => 9,
            Term::Function(..) => 10,
            Term::Literal(..) | Term::Tagged(..) => 11,
        }
    }

    fn compare_leaves(&self, left: TermId, right: TermId) -> Ordering {
        match (self.terms.get(left), self.terms.get(right)) {
            (Term::Literal(a, _), Term::Literal(b, _)) if self.rank(left) == 0 => {
                compare_numerals(a, b)
            }
            (Term::Iri(a), Term::Iri(b)) => a.bytes().chain(*b">").cmp(b.bytes().chain(*b">")),
            (Term::Blank(a), Term::Blank(b)) | (Term::Variable(a), Term::Variable(b)) => a.cmp(b),
            (Term::Literal(a, a_type), Term::Literal(b, b_type)) => {
                self.compare_text(a, b).then_with(|| self.compare(a_type, b_type))
            }
            (Term::Tagged(a, a_tag), Term::Tagged(b, b_tag)) => {
                self.compare_text(a, b).then(a_tag.cmp(b_tag))
            }
            (Term::Literal(a, _), Term::Tagged(b, _)) => {
                self.compare_text(a, b).then(Ordering::Less)
            }
            (Term::Tagged(a, _), Term::Literal(b, _)) => {
                self.compare_text(a, b).then(Ordering::Greater)
            }
            _ => Ordering::Equal,
        }
    }
}

impl StandardOrder<'_> {
    fn compare_text(self, left: &str, right: &str) -> Ordering {
        let code = |character| match character {
            '\0' if self.engine == Engine::Xsb => 0xD800,
            _ => u32::from(character),
        };
        left.chars().map(code).cmp(right.chars().map(code))
    }
}
