//! Arithmetic on numbers of any type.

use super::Integer::Small;
use super::{Decimal, Integer, Number, Promoted};

impl Number {
    fn combine(
        &self,
        other: &Self,
        integers: fn(&Integer, &Integer) -> Integer,
        decimals: fn(&Decimal, &Decimal) -> Decimal,
        floating: fn(f64, f64) -> f64,
    ) -> Self {
        match self.promote(other) {
            Promoted::Integers(left, right) => Self::Integer(integers(left, right)),
            Promoted::Decimals(left, right) => Self::Decimal(decimals(&left, &right)),
            Promoted::Floating(left, right, precision) => {
                Self::floating(floating(left, right), precision)
            }
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, Integer::add, Decimal::add, |left, right| left + right)
    }

    pub fn subtract(&self, other: &Self) -> Self {
        self.combine(
            other,
            |left, right| left.add(&right.negate()),
            |left, right| left.add(&right.negate()),
            |left, right| left - right,
        )
    }

    pub fn multiply(&self, other: &Self) -> Self {
        self.combine(other, Integer::multiply, Decimal::multiply, |left, right| left * right)
    }

    /// `None` for an exact division by zero. Integers that divide evenly give an integer.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        Some(match self.promote(divisor) {
            Promoted::Integers(left, right) => match left.divide(right)? {
                (quotient, Small(0)) => Self::Integer(quotient),
                _ => Self::Decimal(Decimal::from(left.clone()).divide(&right.clone().into())?),
            },
            Promoted::Decimals(left, right) => Self::Decimal(left.divide(&right)?),
            Promoted::Floating(left, right, precision) => Self::floating(left / right, precision),
        })
    }

    pub fn negate(&self) -> Self {
        match self {
            Self::Integer(integer) => Self::Integer(integer.negate()),
            Self::Decimal(decimal) => Self::Decimal(decimal.negate()),
            Self::Floating(value, precision) => Self::Floating(-value, *precision),
        }
    }

    pub fn magnitude(&self) -> Self {
        match self {
            Self::Floating(value, precision) => Self::Floating(value.abs(), *precision),
            Self::Integer(units) | Self::Decimal(Decimal { units, .. }) if units.is_negative() => {
                self.negate()
            }
            _ => self.clone(),
        }
    }

    /// The nearest of the same type with at most `places` after the point; a tie goes up.
    pub fn round(&self, places: usize) -> Self {
        match (self, self.to_decimal()) {
            (Self::Integer(_), _) | (_, None) => self.clone(),
            (Self::Decimal(_), Some(decimal)) => Self::Decimal(decimal.round(places)),
            (Self::Floating(_, precision), Some(decimal)) => {
                Self::floating(Self::Decimal(decimal.round(places)).to_double(), *precision)
            }
        }
    }

    /// A lower bound on its digits that takes no time to find.
    pub fn digits_at_least(&self) -> usize {
        let (units, scale) = match self {
            Self::Integer(units) => (units, 0),
            Self::Decimal(Decimal { units, scale }) => (units, *scale),
            Self::Floating(..) => return 0,
        };
        let (bits, twos) = match units {
            Small(small) => (0, u64::from(small.trailing_zeros())),
            Integer::Large(large) => (large.bits(), large.trailing_zeros().unwrap_or(0)),
        };
        // Each factor of two may be part of a final zero after the point, which is not written.
        (bits as usize * 3 / 10).max(scale).saturating_sub(scale.min(twos as usize))
    }

    /// A lower bound on the digits of [`power`](Self::power), cheap enough to ask first.
    pub fn power_digits(&self, exponent: &Self) -> usize {
        let Some((base, exponent)) = self.exact_power_operands(exponent) else { return 0 };
        let tenths = match base.units.magnitude() {
            Small(0 | 1) => 0,
            units => (10 * (units.digits() - 1)).max(3),
        };
        let times = exponent.magnitude().small().map_or(usize::MAX, |small| small as usize);
        tenths.max(10 * base.scale).saturating_mul(times) / 10
    }

    /// Exact for an exact base and an integer exponent, else a double. The caller has checked
    /// [`power_digits`](Self::power_digits).
    pub fn power(&self, exponent: &Self) -> Option<Self> {
        let Some((base, exponent)) = self.exact_power_operands(exponent) else {
            return Some(Self::double(self.to_double().powf(exponent.to_double())));
        };
        let times = match exponent.magnitude().small() {
            Some(small) => small as usize,
            // Only 0, 1 and -1 have so high a power, and for them its parity is enough.
            None => 2 + usize::from(!exponent.divide(&Small(2))?.1.is_zero()),
        };
        let units = base.units.power(times);
        let power = match self {
            Self::Integer(_) => Self::Integer(units),
            _ => Self::Decimal(Decimal { units, scale: base.scale.checked_mul(times)? }),
        };
        if exponent.is_negative() { Self::Integer(Small(1)).divide(&power) } else { Some(power) }
    }

    fn exact_power_operands<'a>(&self, exponent: &'a Self) -> Option<(Decimal, &'a Integer)> {
        match (self, exponent) {
            (Self::Floating(..), _) => None,
            (_, Self::Integer(exponent)) => Some((self.to_decimal()?, exponent)),
            _ => None,
        }
    }
}
