//! The order of the members of a collected list, which is the same on every engine.

use std::cmp::Ordering;

use super::number::Integer;
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER};
use crate::logic::{Term, TermId, Terms};

type Rank<'a> = &'a dyn Fn(TermId) -> Option<usize>;

/// A total order on terms: leaves with a `rank` (their first appearance in the data) by that,
/// then canonical integers by value, other leaves by text, lists member by member, function terms,
/// sets, bags and formulas.
pub fn collect_order(left: TermId, right: TermId, terms: &Terms, rank: Rank<'_>) -> Ordering {
    if left == right {
        Ordering::Equal
    } else {
        key(left, terms, rank).cmp(&key(right, terms, rank))
    }
}

/// The terms in [`collect_order`] with no ranks.
pub(super) fn sorted(mut members: Vec<TermId>, terms: &Terms) -> Vec<TermId> {
    members.sort_by_cached_key(|&member| key(member, terms, &|_| None));
    members
}

/// The value of an `xsd:integer` that is in its canonical form.
pub(super) fn canonical_integer(term: TermId, terms: &Terms) -> Option<Integer> {
    let Term::Literal(text, XSD_INTEGER) = terms.get(term) else { return None };
    let padded = text.starts_with('+') || text.trim_start_matches('-').starts_with('0');
    if padded && text != "0" { None } else { Integer::parse(text) }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Ranked(usize),
    Integer(Integer),
    /// The text, the kind of leaf, and its datatype or language.
    Leaf(&'a str, u8, &'a str),
    List(Vec<Key<'a>>),
    Function(Vec<Key<'a>>),
    Set(Vec<Key<'a>>),
    Bag(Vec<Key<'a>>),
    Formula(Vec<Key<'a>>),
}

fn key<'a>(term: TermId, terms: &'a Terms, rank: Rank<'_>) -> Key<'a> {
    let keys = |parts: &[TermId]| parts.iter().map(|&part| key(part, terms, rank)).collect();
    let in_order = |mut keys: Vec<Key<'a>>| {
        keys.sort_unstable();
        keys
    };
    let leaf = |unranked| rank(term).map_or(unranked, Key::Ranked);
    match terms.get(term) {
        Term::Iri(_) if term == RDF_NIL => Key::List(Vec::new()),
        Term::Iri(iri) => leaf(Key::Leaf(iri, 0, "")),
        Term::Blank(label) => leaf(Key::Leaf(label, 1, "")),
        Term::Literal(text, datatype) => leaf(match canonical_integer(term, terms) {
            Some(integer) => Key::Integer(integer),
            None => Key::Leaf(text, 2, super::text::iri(datatype, terms).unwrap_or_default()),
        }),
        Term::Tagged(text, language) => leaf(Key::Leaf(text, 3, language)),
        Term::Variable(name) => leaf(Key::Leaf(name, 4, "")),
        Term::Cons(..) => Key::List(keys(&terms.parts(term))),
        Term::Function(symbol, arguments) => Key::Function(keys(&[&[symbol], arguments].concat())),
        Term::Set(members) => Key::Set(in_order(keys(members))),
        Term::Bag(members) => Key::Bag(in_order(keys(members))),
        Term::Formula(triples) => {
            Key::Formula(in_order(triples.iter().map(|triple| Key::List(keys(triple))).collect()))
        }
    }
}
