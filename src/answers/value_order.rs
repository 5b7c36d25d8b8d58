//! SPARQL's order of terms, in which numbers, booleans, moments and durations go by value.

use std::cmp::Ordering;

use crate::builtins::Number;
use crate::builtins::temporal::Temporal;
use crate::logic::vocabulary::{UNBOUND, XSD_BOOLEAN};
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
    /// Those with a year come first, then those that start at the month, the day and the hour.
    Moment(usize, Magnitude),
    Duration(Magnitude),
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
            Term::Literal(text, _) | Term::Tagged(text, _) => (Number::from_term(id, terms))
                .map(|number| Self::Number(Magnitude(number)))
                .or_else(|| Temporal::of(id, terms).map(Self::temporal))
                .unwrap_or(Self::Text(text, rank)),
            _ => Self::Compound(rank),
        }
    }

    fn temporal(value: Temporal) -> Self {
        let seconds = Magnitude(value.seconds());
        match value.moment() {
            Some(moment) => Self::Moment(moment.fields.start, seconds),
            None => Self::Duration(seconds),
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
