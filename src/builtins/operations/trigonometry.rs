//! The functions whose results are doubles.

use std::f64::consts::PI;

use crate::builtins::Number;
use crate::builtins::work::{PROLOGS, SWI, Work, operations};
use crate::logic::TermId;

/// Rust has formulas of its own for these, which differ in the last digit from the C library that
/// the other engines call.
mod c {
    unsafe extern "C" {
        pub safe fn asinh(value: f64) -> f64;
        pub safe fn acosh(value: f64) -> f64;
        pub safe fn atanh(value: f64) -> f64;
    }
}

operations! {
    SIN = sin(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.sin());
    COS = cos(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.cos());
    TAN = tan(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.tan());
    ASIN = asin(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.asin());
    ACOS = acos(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.acos());
    ATAN = atan(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.atan());
    SINH = sinh(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.sinh());
    COSH = cosh(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.cosh());
    TANH = tanh(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| x.tanh());
    ASINH = asinh(work, x) -> 1 [numeric invents] on PROLOGS => apply(work, [x], |[x]| c::asinh(x));
    ACOSH = acosh(work, x) -> 1 [numeric invents] on SWI => apply(work, [x], |[x]| c::acosh(x));
    ATANH = atanh(work, x) -> 1 [numeric invents] on SWI => apply(work, [x], |[x]| c::atanh(x));
    ATAN2 = atan2(work, y, x) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [y, x], |[y, x]| y.atan2(x));
    DEGREES = degrees(work, x) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [x], |[x]| x * 180.0 / PI);
    RADIANS = radians(work, x) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [x], |[x]| x * PI / 180.0);
    EXPONENT = exponent(work, base, power) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [base, power], |[base, power]| power.ln() / base.ln());
    LOGARITHM = logarithm(work, power, base) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [power, base], |[power, base]| power.ln() / base.ln());
}

pub(super) fn apply<const ARITY: usize>(
    work: &Work<'_>,
    arguments: [TermId; ARITY],
    function: fn([f64; ARITY]) -> f64,
) -> Option<Number> {
    let mut values = [0.0; ARITY];
    for (value, argument) in values.iter_mut().zip(arguments) {
        *value = work.number(argument)?.to_double();
    }
    defined(function(values))
}

/// A function has no value outside its domain, where IEEE 754 would give NaN.
pub(super) fn defined(result: f64) -> Option<Number> {
    (!result.is_nan()).then(|| Number::double(result))
}
