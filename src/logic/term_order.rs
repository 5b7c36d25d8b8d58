//! Total orders on terms. All walk a term's structure alike, and differ in how they rank its kind
//! and compare leaves.

use std::cmp::Ordering;

use super::{Term, TermId, Terms};

/// An order in which compound terms of one kind compare part by part: lists member by member,
/// function terms by symbol first, and formulas, sets and bags by their sorted members.
pub(crate) trait TermOrder {
    fn terms(&self) -> &Terms;

    /// Terms of a lower rank come first. Compound terms share a rank only with their own kind.
    fn rank(&self, term: TermId) -> u8;

    /// Compares two different terms of one rank that have no parts.
    fn compare_leaves(&self, left: TermId, right: TermId) -> Ordering;

    fn compare(&self, mut left: TermId, mut right: TermId) -> Ordering {
        while left != right {
            return match (self.terms().get(left), self.terms().get(right)) {
                (Term::Cons(a, a_rest), Term::Cons(b, b_rest)) if a == b => {
                    (left, right) = (a_rest, b_rest);
                    continue;
                }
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
                _ => (self.rank(left).cmp(&self.rank(right)))
                    .then_with(|| self.compare_leaves(left, right)),
            };
        }
        Ordering::Equal
    }

    fn compare_all(&self, left: &[TermId], right: &[TermId]) -> Ordering {
        match left.iter().zip(right).find(|(a, b)| a != b) {
            Some((&a, &b)) => self.compare(a, b),
            None => left.len().cmp(&right.len()),
        }
    }

    fn sorted(&self, terms: &[TermId]) -> Vec<TermId> {
        let mut sorted = terms.to_vec();
        sorted.sort_unstable_by(|&a, &b| self.compare(a, b));
        sorted
    }

    fn sorted_triples(&self, triples: &[[TermId; 3]]) -> Vec<[TermId; 3]> {
        let mut sorted = triples.to_vec();
        sorted.sort_unstable_by(|a, b| self.compare_all(a, b));
        sorted
    }
}

/// Compares two integers in canonical form by value.
pub(crate) fn compare_numerals(left: &str, right: &str) -> Ordering {
    let by_size = (left.len(), left).cmp(&(right.len(), right));
    match (left.starts_with('-'), right.starts_with('-')) {
        (false, false) => by_size,
        (true, true) => by_size.reverse(),
        (left_negative, right_negative) => right_negative.cmp(&left_negative),
    }
}

/// The order of output. It does not depend on ids, so the bytes are the same whichever engine made
/// the terms and in whatever order.
struct TextOrder<'a>(&'a Terms);

impl TermOrder for TextOrder<'_> {
    fn terms(&self) -> &Terms {
        self.0
    }

    fn rank(&self, term: TermId) -> u8 {
        match self.0.get(term) {
            Term::Iri(_) => 0,
            Term::Blank(_) => 1,
            Term::Function(..) => 2,
            Term::Literal(..) => 3,
            Term::Tagged(..) => 4,
            Term::Variable(_) => 5,
            Term::Cons(..) => 6,
            Term::Set(_) => 7,
            Term::Bag(_) => 8,
            Term::Formula(_) => 9,
        }
    }

    fn compare_leaves(&self, left: TermId, right: TermId) -> Ordering {
        match (self.0.get(left), self.0.get(right)) {
            (Term::Iri(a), Term::Iri(b))
            | (Term::Blank(a), Term::Blank(b))
            | (Term::Variable(a), Term::Variable(b)) => a.cmp(b),
            (Term::Literal(a, a_type), Term::Literal(b, b_type)) => {
                self.compare(a_type, b_type).then_with(|| a.cmp(b))
            }
            (Term::Tagged(a, a_tag), Term::Tagged(b, b_tag)) => (a, a_tag).cmp(&(b, b_tag)),
            _ => Ordering::Equal,
        }
    }
}

impl Terms {
    /// Compares two terms by their structure and text.
    pub fn compare(&self, left: TermId, right: TermId) -> Ordering {
        TextOrder(self).compare(left, right)
    }

    /// Compares two sequences of terms, member by member.
    pub fn compare_all(&self, left: &[TermId], right: &[TermId]) -> Ordering {
        TextOrder(self).compare_all(left, right)
    }

    /// The terms in the order of [`compare`](Self::compare).
    pub fn sorted(&self, terms: &[TermId]) -> Vec<TermId> {
        TextOrder(self).sorted(terms)
    }

    /// The triples in the order of [`compare_all`](Self::compare_all).
    pub fn sorted_triples(&self, triples: &[[TermId; 3]]) -> Vec<[TermId; 3]> {
        TextOrder(self).sorted_triples(triples)
    }
}
