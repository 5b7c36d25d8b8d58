//! Which arithmetic ACL2 checks for itself: that of `rdf.lisp`, on integers and decimals.

use std::cmp::Ordering;

use super::names::IMPORTED;
use crate::builtins::Number;
use crate::explain::Condition;
use crate::logic::{Pattern, TermId, Terms};

/// The function of `rdf.lisp` that defines a condition.
pub(super) fn function(condition: &Condition) -> Option<String> {
    let name = format!("math-{}", condition.name.strip_prefix("math:")?);
    IMPORTED.contains(&*name.to_ascii_lowercase()).then_some(name)
}

pub(super) fn exact(term: TermId, terms: &Terms) -> Option<Number> {
    Number::from_term(term, terms).filter(|number| !matches!(number, Number::Floating(..)))
}

/// An exact number as Lisp writes it.
pub(super) fn rational(number: &Number) -> String {
    let text = number.to_string();
    match text.split_once('.') {
        Some((whole, "0")) => whole.to_owned(),
        Some((whole, places)) => {
            let digits = format!("{}{places}", whole.trim_start_matches('-'));
            let sign = if whole.starts_with('-') { "-" } else { "" };
            format!("{sign}{}/1{}", digits.trim_start_matches('0'), "0".repeat(places.len()))
        }
        None => text,
    }
}

/// Whether ACL2 can evaluate a ground condition. A quotient that was rounded is not one.
pub(super) fn is_checkable(condition: &Condition, terms: &Terms) -> bool {
    let numbers = |pattern: &Pattern| -> Option<Vec<Number>> {
        let members = pattern.list_members(terms).unwrap_or_else(|| vec![pattern.clone()]);
        members.iter().map(|member| exact(member.as_const()?, terms)).collect()
    };
    let operands: Option<Vec<Vec<Number>>> = condition.args.iter().map(numbers).collect();
    let Some(operands) = operands else { return false };
    match (condition.name.as_str(), &operands.concat()[..]) {
        ("math:quotient", [dividend, divisor, quotient]) => {
            quotient.multiply(divisor).compare(dividend) == Some(Ordering::Equal)
        }
        ("math:exponentiation", [_, exponent @ Number::Integer(_), _]) => {
            exponent.to_whole().is_some_and(|exponent| exponent >= 0)
        }
        (name, _) => name != "math:exponentiation",
    }
}
