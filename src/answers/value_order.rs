//! SPARQL's order of terms, in which numbers, booleans and instants go by value.

use std::cmp::Reverse;

use jiff::Timestamp;

use crate::logic::vocabulary::{UNBOUND, XSD};
use crate::logic::{Term, TermId, Terms};

const INTEGER_TYPES: [&str; 13] = [
    "integer",
    "long",
    "int",
    "short",
    "byte",
    "nonNegativeInteger",
    "positiveInteger",
    "nonPositiveInteger",
    "negativeInteger",
    "unsignedLong",
    "unsignedInt",
    "unsignedShort",
    "unsignedByte",
];

/// A term's place in the order. Terms of equal value have equal keys.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ValueKey<'a> {
    Unbound,
    /// The parts of the label, which for `b2_10` sort as the numbers do.
    Blank(Vec<(usize, &'a str)>),
    Skolem(u32),
    Iri(&'a str),
    Number(Number),
    Boolean(bool),
    Instant(Timestamp),
    Text(&'a str, u32),
    Compound(u32),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Number {
    NegativeInfinity,
    Negative(Reverse<Magnitude>),
    Zero,
    Positive(Magnitude),
    Infinity,
}

/// How many digits come before the point, and all the digits.
type Magnitude = (usize, String);

impl<'a> ValueKey<'a> {
    /// `rank` is the term's place in the order of [`Terms::compare`].
    pub(super) fn new(id: TermId, rank: u32, terms: &'a Terms) -> Self {
        match terms.get(id) {
            _ if id == UNBOUND => Self::Unbound,
            Term::Blank(label) => Self::Blank(label.split('_').map(|it| (it.len(), it)).collect()),
            Term::Function(..) if terms.is_blank(id) => Self::Skolem(rank),
            Term::Iri(iri) => Self::Iri(iri),
            Term::Literal(lexical, datatype) => match terms.get(datatype) {
                Term::Iri(datatype) => Self::of_value(lexical.trim(), datatype),
                _ => None,
            }
            .unwrap_or(Self::Text(lexical, rank)),
            Term::Tagged(text, _) => Self::Text(text, rank),
            _ => Self::Compound(rank),
        }
    }

    fn of_value(lexical: &str, datatype: &str) -> Option<Self> {
        Some(match datatype.strip_prefix(XSD)? {
            "decimal" => Self::Number(decimal(lexical)?),
            "double" | "float" => Self::Number(match lexical.parse::<f64>().ok()? {
                f64::INFINITY => Number::Infinity,
                f64::NEG_INFINITY => Number::NegativeInfinity,
                finite => decimal(&finite.to_string())?,
            }),
            "boolean" => Self::Boolean(match lexical {
                "true" | "1" => true,
                "false" | "0" => false,
                _ => return None,
            }),
            "dateTime" | "dateTimeStamp" => {
                Self::Instant(lexical.parse().or_else(|_| format!("{lexical}Z").parse()).ok()?)
            }
            name if INTEGER_TYPES.contains(&name) => Self::Number(decimal(lexical)?),
            _ => return None,
        })
    }
}

fn decimal(lexical: &str) -> Option<Number> {
    let unsigned = lexical.strip_prefix(['+', '-']).unwrap_or(lexical);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    if digits.peek().is_none() || !digits.all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let whole = whole.trim_start_matches('0');
    let magnitude = (whole.len(), [whole, fraction.trim_end_matches('0')].concat());
    Some(match (magnitude.1.is_empty(), lexical.starts_with('-')) {
        (true, _) => Number::Zero,
        (false, true) => Number::Negative(Reverse(magnitude)),
        (false, false) => Number::Positive(magnitude),
    })
}
