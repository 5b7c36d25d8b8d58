//! The order of the members of a collected list, which is the same on every engine.

use std::cmp::Ordering;

use super::number::{Integer, Number};
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER};
use crate::logic::{Term, TermId, TermOrder, Terms, compare_numerals};

type Rank<'a> = &'a dyn Fn(TermId) -> Option<usize>;

/// A total order on terms: leaves with a `rank` (their first appearance in the data) by that,
/// then canonical integers by value, other leaves by text, lists member by member, function terms,
/// sets, bags and formulas.
pub fn collect_order(left: TermId, right: TermId, terms: &Terms, rank: Rank<'_>) -> Ordering {
    CollectOrder { terms, appearance: rank }.compare(left, right)
}

/// The terms in [`collect_order`] with no ranks.
pub(super) fn sorted(members: Vec<TermId>, terms: &Terms) -> Vec<TermId> {
    CollectOrder { terms, appearance: &|_| None }.sorted(&members)
}

/// Numbers by value, other leaves by text, lists member by member, and then the other terms.
pub(super) fn sorted_by_value(members: Vec<TermId>, terms: &Terms) -> Vec<TermId> {
    let mut keyed: Vec<_> =
        sorted(members, terms).into_iter().map(|term| (SortKey::of(term, terms), term)).collect();
    keyed.sort_by(|(left, _), (right, _)| left.compare(right, terms));
    keyed.into_iter().map(|(_, term)| term).collect()
}

enum SortKey {
    Number(Number),
    List(TermId, Vec<SortKey>),
    Other(TermId),
}

impl SortKey {
    fn of(term: TermId, terms: &Terms) -> Self {
        match (Number::from_term(term, terms), terms.members(term)) {
            (Some(number), _) => Self::Number(number.key()),
            (_, Some(members)) => {
                Self::List(term, members.into_iter().map(|it| Self::of(it, terms)).collect())
            }
            _ => Self::Other(term),
        }
    }

    fn compare(&self, other: &Self, terms: &Terms) -> Ordering {
        use SortKey::*;
        match (self, other) {
            (Number(left), Number(right)) => left.total_order(right),
            (Number(_), _) => Ordering::Less,
            (_, Number(_)) => Ordering::Greater,
            (List(_, left), List(_, right)) => {
                let mut orders = left.iter().zip(right).map(|(a, b)| a.compare(b, terms));
                orders.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
            }
            (List(left, _) | Other(left), List(right, _) | Other(right)) => {
                collect_order(*left, *right, terms, &|_| None)
            }
        }
    }
}

/// The value of an `xsd:integer` that is in its canonical form.
pub(super) fn canonical_integer(term: TermId, terms: &Terms) -> Option<Integer> {
    let Term::Literal(text, XSD_INTEGER) = terms.get(term) else { return None };
    let padded = text.starts_with('+') || text.trim_start_matches('-').starts_with('0');
    if padded && text != "0" { None } else { Integer::parse(text) }
}

struct CollectOrder<'a> {
    terms: &'a Terms,
    appearance: Rank<'a>,
}

impl CollectOrder<'_> {
    /// The text, the kind of leaf, and its datatype or language.
    fn spelling(&self, leaf: TermId) -> (&str, u8, &str) {
        match self.terms.get(leaf) {
            Term::Iri(iri) => (iri, 0, ""),
            Term::Blank(label) => (label, 1, ""),
            Term::Literal(text, datatype) => {
                (text, 2, super::text::iri(datatype, self.terms).unwrap_or_default())
            }
            Term::Tagged(text, language) => (text, 3, language),
            Term::Variable(name) => (name, 4, ""),
            _ => Default::default(),
        }
    }
}

const APPEARS: u8 = 0;
const INTEGER: u8 = 1;

impl TermOrder for CollectOrder<'_> {
    fn terms(&self) -> &Terms {
        self.terms
    }

    fn rank(&self, term: TermId) -> u8 {
        match self.terms.get(term) {
            _ if term == RDF_NIL => 3,
            Term::Cons(..) => 4,
            Term::Function(..) => 5,
            Term::Set(_) => 6,
            Term::Bag(_) => 7,
            Term::Formula(_) => 8,
            _ if (self.appearance)(term).is_some() => APPEARS,
            _ if canonical_integer(term, self.terms).is_some() => INTEGER,
            _ => 2,
        }
    }

    fn compare_leaves(&self, left: TermId, right: TermId) -> Ordering {
        match self.rank(left) {
            APPEARS => (self.appearance)(left).cmp(&(self.appearance)(right)),
            INTEGER => compare_numerals(self.spelling(left).0, self.spelling(right).0),
            _ => self.spelling(left).cmp(&self.spelling(right)),
        }
    }
}
