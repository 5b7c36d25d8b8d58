//! The text of `xsd:double` and `xsd:float` values.

use super::Decimal;

/// Which of the two floating-point types a value has. Both are held as `f64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Precision {
    /// The nearest value of this type.
    pub fn narrow(self, value: f64) -> f64 {
        match self {
            Self::Single => f64::from(value as f32),
            Self::Double => value,
        }
    }

    /// The canonical form, such as `1.25e-3`: the fewest digits that read back as `value`.
    pub fn text(self, value: f64) -> String {
        if !value.is_finite() {
            return if value.is_nan() {
                "NaN"
            } else if value > 0.0 {
                "INF"
            } else {
                "-INF"
            }
            .into();
        }
        // Fifteen digits always survive a normal double, so fewer would only drop zeros.
        let fewest = if self == Self::Double && value.abs() > 1e-300 { 14 } else { 0 };
        let reads_back = |text: &String| text.parse().is_ok_and(|read| self.narrow(read) == value);
        let text = (fewest..16).map(|places| format!("{value:.places$e}")).find(reads_back);
        let text = text.unwrap_or_else(|| format!("{value:.16e}"));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        format!("{whole}.{:0<1}e{exponent}", fraction.trim_end_matches('0'))
    }

    /// The decimal that the canonical form of a finite value says.
    pub fn decimal(self, value: f64) -> Option<Decimal> {
        let text = self.text(value);
        let (mantissa, exponent) = text.split_once('e')?;
        Some(Decimal::parse(mantissa)?.shift(exponent.parse().ok()?))
    }
}

/// Reads a number with an optional exponent, but not `INF` or `NaN`.
pub(super) fn parse_finite_form(text: &str) -> Option<f64> {
    text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte)).then(|| text.parse().ok())?
}

/// Reads the lexical form of an `xsd:double`.
pub(super) fn parse(text: &str) -> Option<f64> {
    match text {
        "INF" | "+INF" => Some(f64::INFINITY),
        "-INF" => Some(f64::NEG_INFINITY),
        "NaN" => Some(f64::NAN),
        _ => parse_finite_form(text),
    }
}
