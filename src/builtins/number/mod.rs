//! The values of XSD's numeric types: reading, promotion, comparison and canonical text.

mod arithmetic;
mod decimal;
pub(super) mod digits;
mod floating;
mod integer;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::fmt;

pub(crate) use decimal::Decimal;
pub(crate) use floating::Precision;
pub(crate) use integer::Integer;

use super::temporal::Temporal;
use crate::logic::vocabulary::{XSD, XSD_DECIMAL, XSD_DOUBLE, XSD_FLOAT, XSD_INTEGER, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

/// The local names of the types derived from `xsd:integer`.
const DERIVED_INTEGERS: [&str; 12] = [
    "int",
    "long",
    "short",
    "byte",
    "nonNegativeInteger",
    "positiveInteger",
    "nonPositiveInteger",
    "negativeInteger",
    "unsignedInt",
    "unsignedLong",
    "unsignedShort",
    "unsignedByte",
];

/// A number with its type. It displays in its canonical form.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Integer(Integer),
    Decimal(Decimal),
    Floating(f64, Precision),
}

/// Two numbers brought to one type.
enum Promoted<'a> {
    Integers(&'a Integer, &'a Integer),
    Decimals(Decimal, Decimal),
    Floating(f64, f64, Precision),
}

impl Number {
    /// The value of a well-formed literal of a numeric datatype.
    pub fn from_term(term: TermId, terms: &Terms) -> Option<Self> {
        let Term::Literal(text, datatype) = terms.get(term) else { return None };
        match datatype {
            XSD_INTEGER => Integer::parse(text).map(Self::Integer),
            XSD_DECIMAL => Decimal::parse(text).map(Self::Decimal),
            XSD_DOUBLE => floating::parse(text).map(Self::double),
            XSD_FLOAT => Some(Self::floating(floating::parse(text)?, Precision::Single)),
            _ if DERIVED_INTEGERS.contains(&xsd_name(datatype, terms)?) => {
                Integer::parse(text).map(Self::Integer)
            }
            _ => None,
        }
    }

    pub fn is_datatype(datatype: TermId, terms: &Terms) -> bool {
        matches!(datatype, XSD_INTEGER | XSD_DECIMAL | XSD_DOUBLE | XSD_FLOAT)
            || xsd_name(datatype, terms).is_some_and(|name| DERIVED_INTEGERS.contains(&name))
    }

    /// Like [`from_term`](Self::from_term), and a plain string that is written as a number.
    pub fn from_term_or_string(term: TermId, terms: &Terms) -> Option<Self> {
        match terms.get(term) {
            Term::Literal(text, XSD_STRING) => (Integer::parse(text).map(Self::Integer))
                .or_else(|| Decimal::parse(text).map(Self::Decimal))
                .or_else(|| floating::parse_finite_form(text).map(Self::double)),
            _ => Self::from_term(term, terms),
        }
    }

    /// What `math:` computes with: a number, a numeric string, or the seconds of a date, a time or a
    /// duration.
    pub fn operand(term: TermId, terms: &Terms) -> Option<Self> {
        Self::from_term_or_string(term, terms)
            .or_else(|| Some(Temporal::of(term, terms).filter(Temporal::is_operand)?.seconds()))
    }

    /// An [`operand`](Self::operand), or the seconds of what is compared only with other moments.
    pub fn comparable(term: TermId, terms: &Terms) -> Option<Self> {
        Self::from_term_or_string(term, terms)
            .or_else(|| Some(Temporal::of(term, terms)?.seconds()))
    }

    pub fn double(value: f64) -> Self {
        Self::Floating(value, Precision::Double)
    }

    pub fn floating(value: f64, precision: Precision) -> Self {
        Self::Floating(precision.narrow(value), precision)
    }

    /// An integer if the value is integral, else a decimal.
    pub fn simplest(value: Decimal) -> Self {
        value.whole().map_or(Self::Decimal(value), Self::Integer)
    }

    pub fn datatype(&self) -> TermId {
        match self {
            Self::Integer(_) => XSD_INTEGER,
            Self::Decimal(_) => XSD_DECIMAL,
            Self::Floating(_, Precision::Single) => XSD_FLOAT,
            Self::Floating(_, Precision::Double) => XSD_DOUBLE,
        }
    }

    /// The nearest double.
    pub fn to_double(&self) -> f64 {
        match self {
            Self::Floating(value, _) => *value,
            Self::Integer(Integer::Small(small)) => *small as f64,
            _ => self.to_string().parse().unwrap_or(f64::NAN),
        }
    }

    /// The value as a decimal; a floating one by its canonical form. `None` if it is not finite.
    pub fn to_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Integer(integer) => Some(integer.clone().into()),
            Self::Decimal(decimal) => Some(decimal.clone()),
            Self::Floating(value, precision) => precision.decimal(*value),
        }
    }

    /// The value, if it is integral and fits.
    pub fn to_whole(&self) -> Option<i64> {
        self.to_decimal()?.whole()?.small()
    }

    /// The one number that stands for all with this value.
    pub fn key(&self) -> Self {
        self.to_decimal().map_or_else(|| Self::double(self.to_double()), Self::simplest)
    }

    fn promote<'a>(&'a self, other: &'a Self) -> Promoted<'a> {
        let precision = match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => return Promoted::Integers(left, right),
            (Self::Integer(left), Self::Decimal(right)) => {
                return Promoted::Decimals(left.clone().into(), right.clone());
            }
            (Self::Decimal(left), Self::Integer(right)) => {
                return Promoted::Decimals(left.clone(), right.clone().into());
            }
            (Self::Decimal(left), Self::Decimal(right)) => {
                return Promoted::Decimals(left.clone(), right.clone());
            }
            (Self::Floating(_, left), Self::Floating(_, right)) => *left.max(right),
            (Self::Floating(_, precision), _) | (_, Self::Floating(_, precision)) => *precision,
        };
        let [left, right] = [self, other].map(|number| precision.narrow(number.to_double()));
        Promoted::Floating(left, right, precision)
    }

    /// Compares after type promotion; `None` if either is NaN.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match self.promote(other) {
            Promoted::Integers(left, right) => Some(left.cmp(right)),
            Promoted::Decimals(left, right) => Some(left.compare(&right)),
            Promoted::Floating(left, right, _) => left.partial_cmp(&right),
        }
    }

    /// An order to sort by, with NaN last. Promotion rounds, so [`compare`](Self::compare) is not
    /// transitive.
    pub fn total_order(&self, other: &Self) -> Ordering {
        let band = |number: &Self| match number {
            Self::Floating(value, _) if value.is_nan() => 2,
            Self::Floating(value, _) if value.is_infinite() => value.signum() as i8,
            _ => 0,
        };
        match (self.to_decimal(), other.to_decimal()) {
            (Some(left), Some(right)) => left.compare(&right),
            _ => band(self).cmp(&band(other)),
        }
    }
}

/// The local name of an IRI in the XSD namespace.
fn xsd_name(datatype: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(datatype) {
        Term::Iri(iri) => iri.strip_prefix(XSD),
        _ => None,
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(formatter),
            Self::Decimal(decimal) => formatter.write_str(&decimal.text(1)),
            Self::Floating(value, precision) => formatter.write_str(&precision.text(*value)),
        }
    }
}
