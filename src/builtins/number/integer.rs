//! Integers of any size, with no allocation while they fit in 64 bits.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

/// An integer. `Large` holds only what `Small` cannot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Integer {
    Small(i64),
    Large(BigInt),
}

use Integer::{Large, Small};

impl Integer {
    /// Reads digits with an optional sign.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(small) = text.parse() {
            return Some(Small(small));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let magnitude =
            digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| read(digits))??;
        Some(if text.starts_with('-') { -magnitude } else { magnitude }.into())
    }

    pub fn small(&self) -> Option<i64> {
        match self {
            Small(small) => Some(*small),
            Large(_) => None,
        }
    }

    fn large(&self) -> BigInt {
        match self {
            Small(small) => BigInt::from(*small),
            Large(large) => large.clone(),
        }
    }

    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        large: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        match self.small().zip(other.small()).and_then(|(left, right)| small(left, right)) {
            Some(result) => Small(result),
            None => large(self.large(), other.large()).into(),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_add, |left, right| left + right)
    }

    pub fn multiply(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_mul, |left, right| left * right)
    }

    pub fn negate(&self) -> Self {
        self.multiply(&Small(-1))
    }

    pub fn magnitude(&self) -> Self {
        if self.is_negative() { self.negate() } else { self.clone() }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(small) => *small < 0,
            Large(large) => large.is_negative(),
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Small(0)
    }

    /// The quotient rounded down, and the remainder, which has the divisor's sign.
    pub fn divide(&self, divisor: &Self) -> Option<(Self, Self)> {
        match (self, divisor) {
            (_, Small(0)) => None,
            (Small(left), Small(right)) if *right != -1 => {
                let (quotient, remainder) = left.div_mod_floor(right);
                Some((Small(quotient), Small(remainder)))
            }
            _ => {
                let (quotient, remainder) = self.large().div_mod_floor(&divisor.large());
                Some((quotient.into(), remainder.into()))
            }
        }
    }

    pub fn power(&self, exponent: usize) -> Self {
        match self.small().and_then(|base| num_traits::checked_pow(base, exponent)) {
            Some(power) => Small(power),
            None => num_traits::pow(self.large(), exponent).into(),
        }
    }

    /// Times ten to the power of `places`.
    pub fn shift(&self, places: usize) -> Self {
        self.multiply(&Small(10).power(places))
    }

    /// How many decimal digits it has.
    pub fn digits(&self) -> usize {
        self.magnitude().to_string().len()
    }
}

/// Reads by halves, since reading digit by digit takes quadratic time.
fn read(digits: &str) -> Option<BigInt> {
    if digits.len() < 2_000 {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(read(high)? * num_traits::pow(BigInt::from(10), low.len()) + read(low)?)
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or(Large(value), Small)
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(left), Small(right)) => left.cmp(right),
            _ => self.large().cmp(&other.large()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(small) => small.fmt(formatter),
            Large(large) => large.fmt(formatter),
        }
    }
}
