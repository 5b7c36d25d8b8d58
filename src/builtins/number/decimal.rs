//! Exact decimals.

use std::cmp::Ordering;

use super::Integer::{self, Small};

/// The places that a quotient keeps, after its leading zeros, if it does not terminate.
const QUOTIENT_PLACES: usize = 18;

/// `units` divided by ten to the power of `scale`.
#[derive(Clone, Debug)]
pub(crate) struct Decimal {
    pub units: Integer,
    pub scale: usize,
}

impl Decimal {
    /// Reads the lexical form of an `xsd:decimal`.
    pub fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let has_digit = text.bytes().any(|byte| byte.is_ascii_digit());
        if !has_digit || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let zero = if matches!(whole, "" | "+" | "-") { "0" } else { "" };
        let units = Integer::parse(&format!("{whole}{zero}{fraction}"))?;
        Some(Self { units, scale: fraction.len() })
    }

    /// Times ten to the power of `exponent`.
    pub fn shift(&self, exponent: isize) -> Self {
        let scale = self.scale as isize - exponent;
        let units = self.units.shift((-scale).max(0) as usize);
        Self { units, scale: scale.max(0) as usize }
    }

    /// The units of both at their common scale, and that scale.
    fn align(&self, other: &Self) -> (Integer, Integer, usize) {
        let scale = self.scale.max(other.scale);
        (self.units.shift(scale - self.scale), other.units.shift(scale - other.scale), scale)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let (left, right, _) = self.align(other);
        left.cmp(&right)
    }

    pub fn add(&self, other: &Self) -> Self {
        let (left, right, scale) = self.align(other);
        Self { units: left.add(&right), scale }
    }

    pub fn multiply(&self, other: &Self) -> Self {
        let units = self.units.multiply(&other.units);
        Self { scale: if units.is_zero() { 0 } else { self.scale + other.scale }, units }
    }

    pub fn negate(&self) -> Self {
        Self { units: self.units.negate(), scale: self.scale }
    }

    /// The exact quotient if it terminates, else the nearest with [`QUOTIENT_PLACES`].
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let (dividend, divisor, _) = self.align(divisor);
        // No quotient that terminates needs more places than the divisor has bits.
        let enough = 4 * divisor.digits();
        let (units, remainder) = dividend.shift(enough).divide(&divisor)?;
        if remainder.is_zero() {
            return Some(Self { units, scale: enough });
        }
        let truncated = if units.is_negative() { units.add(&Small(1)) } else { units };
        let scale = QUOTIENT_PLACES + enough.saturating_sub(truncated.digits());
        let (tenths, _) = dividend.shift(scale + 1).divide(&divisor)?;
        Some(Self { units: tenths, scale: scale + 1 }.round(scale))
    }

    /// The quotient, rounded down.
    pub fn divide_whole(&self, divisor: &Self) -> Option<Integer> {
        let (dividend, divisor, _) = self.align(divisor);
        Some(dividend.divide(&divisor)?.0)
    }

    pub fn floor(&self) -> Integer {
        self.units.divide(&Small(1).shift(self.scale)).map_or(Small(0), |(whole, _)| whole)
    }

    /// The nearest with at most `places` after the point; a tie goes up.
    pub fn round(&self, places: usize) -> Self {
        if places >= self.scale {
            return self.clone();
        }
        let half = Self { units: Small(5), scale: 1 };
        Self { units: self.shift(places as isize).add(&half).floor(), scale: places }
    }

    /// The same value as an integer, if it is one.
    pub fn whole(&self) -> Option<Integer> {
        let (whole, fraction) = self.units.divide(&Small(1).shift(self.scale))?;
        fraction.is_zero().then_some(whole)
    }

    /// Its text with no needless zero, but at least `places` digits after the point.
    pub fn text(&self, places: usize) -> String {
        let digits = self.units.magnitude().to_string();
        let digits = "0".repeat((self.scale + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.scale);
        let fraction = fraction.trim_end_matches('0');
        let padding = "0".repeat(places.saturating_sub(fraction.len()));
        let sign = if self.units.is_negative() { "-" } else { "" };
        let point = if fraction.is_empty() && places == 0 { "" } else { "." };
        format!("{sign}{whole}{point}{fraction}{padding}")
    }
}

impl From<Integer> for Decimal {
    fn from(units: Integer) -> Self {
        Self { units, scale: 0 }
    }
}
