//! A total order on terms that does not depend on their ids, so that output is the same bytes
//! whichever engine made the terms and in whatever order.

use std::cmp::Ordering;

use super::{Term, TermId, Terms};

impl Terms {
    /// Compares two terms by their structure and text.
    pub fn compare(&self, mut left: TermId, mut right: TermId) -> Ordering {
        while left != right {
            return match (self.get(left), self.get(right)) {
                (Term::Cons(a, a_rest), Term::Cons(b, b_rest)) if a == b => {
                    (left, right) = (a_rest, b_rest);
                    continue;
                }
                (Term::Cons(a, _), Term::Cons(b, _)) => self.compare(a, b),
                (Term::Iri(a), Term::Iri(b))
                | (Term::Blank(a), Term::Blank(b))
                | (Term::Variable(a), Term::Variable(b)) => a.cmp(b),
                (Term::Literal(a, a_type), Term::Literal(b, b_type)) => {
                    self.compare(a_type, b_type).then_with(|| a.cmp(b))
                }
                (Term::Tagged(a, a_tag), Term::Tagged(b, b_tag)) => (a, a_tag).cmp(&(b, b_tag)),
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
                (a, b) => kind_rank(a).cmp(&kind_rank(b)),
            };
        }
        Ordering::Equal
    }

    /// Compares two sequences of terms, member by member.
    pub fn compare_all(&self, left: &[TermId], right: &[TermId]) -> Ordering {
        match left.iter().zip(right).find(|(a, b)| a != b) {
            Some((&a, &b)) => self.compare(a, b),
            None => left.len().cmp(&right.len()),
        }
    }

    /// The terms in the order of [`compare`](Self::compare).
    pub fn sorted(&self, terms: &[TermId]) -> Vec<TermId> {
        let mut sorted = terms.to_vec();
        sorted.sort_unstable_by(|&a, &b| self.compare(a, b));
        sorted
    }

    /// The triples in the order of [`compare_all`](Self::compare_all).
    pub fn sorted_triples(&self, triples: &[[TermId; 3]]) -> Vec<[TermId; 3]> {
        let mut sorted = triples.to_vec();
        sorted.sort_unstable_by(|a, b| self.compare_all(a, b));
        sorted
    }
}

fn kind_rank(term: Term<'_>) -> u8 {
    match term {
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
