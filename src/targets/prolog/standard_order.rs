//! Prolog's standard order of terms, in which formulas, sets and bags keep their members.

use std::cmp::Ordering;

use super::notation::is_native_integer;
use crate::Engine;
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER};
use crate::logic::{Term, TermId, Terms};

/// Compares terms as an engine compares their full notation.
#[derive(Clone, Copy)]
pub(super) struct StandardOrder<'a> {
    pub(super) engine: Engine,
    pub(super) terms: &'a Terms,
}

impl StandardOrder<'_> {
    pub(super) fn sorted(self, members: &[TermId]) -> Vec<TermId> {
        let mut sorted = members.to_vec();
        sorted.sort_by(|&left, &right| self.compare(left, right));
        sorted
    }

    pub(super) fn sorted_triples(self, triples: &[[TermId; 3]]) -> Vec<[TermId; 3]> {
        let mut sorted = triples.to_vec();
        sorted.sort_by(|left, right| self.compare_all(left, right));
        sorted
    }

    fn compare(self, mut left: TermId, mut right: TermId) -> Ordering {
        while let (Term::Cons(a, a_rest), Term::Cons(b, b_rest)) =
            (self.terms.get(left), self.terms.get(right))
            && a == b
        {
            (left, right) = (a_rest, b_rest);
        }
        if left == right {
            return Ordering::Equal;
        }
        self.rank(left).cmp(&self.rank(right)).then_with(|| self.compare_alike(left, right))
    }

    /// Numbers, then atoms, then compound terms by arity and name.
    fn rank(self, id: TermId) -> u8 {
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

    fn compare_alike(self, left: TermId, right: TermId) -> Ordering {
        match (self.terms.get(left), self.terms.get(right)) {
            (Term::Literal(a, _), Term::Literal(b, _)) if self.rank(left) == 0 => {
                compare_integers(a, b)
            }
            (Term::Iri(a), Term::Iri(b)) => a.bytes().chain(*b">").cmp(b.bytes().chain(*b">")),
            (Term::Blank(a), Term::Blank(b)) | (Term::Variable(a), Term::Variable(b)) => a.cmp(b),
            (Term::Cons(a, _), Term::Cons(b, _)) => self.compare(a, b),
            (Term::Function(f, a), Term::Function(g, b)) => {
                self.compare(f, g).then_with(|| self.compare_all(a, b))
            }
            (Term::Formula(a), Term::Formula(b)) => {
                let (a, b) = (self.sorted_triples(a), self.sorted_triples(b));
                self.compare_all(a.as_flattened(), b.as_flattened())
            }
            (Term::Set(a), Term::Set(b)) | (Term::Bag(a), Term::Bag(b)) => {
                self.compare_all(&self.sorted(a), &self.sorted(b))
            }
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

    fn compare_all(self, left: &[TermId], right: &[TermId]) -> Ordering {
        match left.iter().zip(right).find(|(a, b)| a != b) {
            Some((&a, &b)) => self.compare(a, b),
            None => left.len().cmp(&right.len()),
        }
    }

    fn compare_text(self, left: &str, right: &str) -> Ordering {
        let code = |character| match character {
            '\0' if self.engine == Engine::Xsb => 0xD800,
            _ => u32::from(character),
        };
        left.chars().map(code).cmp(right.chars().map(code))
    }
}

fn compare_integers(left: &str, right: &str) -> Ordering {
    let by_size = (left.len(), left).cmp(&(right.len(), right));
    match (left.starts_with('-'), right.starts_with('-')) {
        (false, false) => by_size,
        (true, true) => by_size.reverse(),
        (left_negative, right_negative) => right_negative.cmp(&left_negative),
    }
}
