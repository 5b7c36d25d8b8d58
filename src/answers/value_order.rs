//! SPARQL's order of terms, in which numbers, booleans and instants go by value.

use std::cmp::Ordering;

use crate::builtins::Number;
use crate::logic::vocabulary::{UNBOUND, XSD_BOOLEAN, XSD_DATE_TIME};
use crate::logic::{Term, TermId, Terms};

/// A term's place in the order. Terms of equal value have equal keys.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ValueKey<'a> {
    Unbound,
    /// The label's stem and length come first, so that `b2_9` is before `b2_10`.
    Blank(&'a str, usize, &'a str),
    Skolem(u32),
    Iri(&'a str),
    Number(Magnitude),
    Boolean(bool),
    Instant(Magnitude),
    Text(&'a str, u32),
    Compound(u32),
}

impl<'a> ValueKey<'a> {
    /// `rank` is the term's place in the order of [`Terms::compare`].
    pub(super) fn new(id: TermId, rank: u32, terms: &'a Terms) -> Self {
        match terms.get(id) {
            _ if id == UNBOUND => Self::Unbound,
            Term::Blank(label) => {
                let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
                Self::Blank(stem, label.len(), label)
            }
            Term::Function(..) if terms.is_blank(id) => Self::Skolem(rank),
            Term::Iri(iri) => Self::Iri(iri),
            Term::Literal("true" | "1", XSD_BOOLEAN) => Self::Boolean(true),
            Term::Literal("false" | "0", XSD_BOOLEAN) => Self::Boolean(false),
            Term::Literal(text, XSD_DATE_TIME) => Number::operand(id, terms)
                .map_or(Self::Text(text, rank), |seconds| Self::Instant(Magnitude(seconds))),
            Term::Literal(text, _) | Term::Tagged(text, _) => Number::from_term(id, terms)
                .map_or(Self::Text(text, rank), |number| Self::Number(Magnitude(number))),
            _ => Self::Compound(rank),
        }
    }
}

/// A number under its total order.
pub(super) struct Magnitude(Number);

impl Ord for Magnitude {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_order(&other.0)
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Magnitude {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Magnitude {}
