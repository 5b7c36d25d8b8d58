//! The arrows and infix operators of other languages, and what N3 has for them.

use super::lexer::{Kind, Token};
use crate::diagnostics::{Diagnostic, FileId, Span};

const SIGNS: &str = "<>=!+-*/:→⇒←⇐≤≥≠";

/// The message for an operator at the token that does not fit, or just before it.
pub(super) fn diagnose(
    tokens: &[Token],
    position: usize,
    text: &str,
    file: FileId,
) -> Option<Diagnostic> {
    let first = start_of_operator(tokens, position, text)?;
    let (left, start) = (tokens.get(first.checked_sub(1)?)?, tokens[first].start);
    let rest = text[start..].trim_start_matches(|next| SIGNS.contains(next));
    let mut operator = &text[start..text.len() - rest.len()];
    // These belong to the operand: the colon of `:name`, and the sign of a number.
    if !rest.starts_with(char::is_whitespace) && operator != "-" {
        operator = operator.strip_suffix([':', '-']).unwrap_or(operator);
    }
    let hint = if left.kind == Kind::CloseFormula {
        arrow(operator)?.to_owned()
    } else {
        let right = text[start + operator.len()..].split_whitespace().next().unwrap_or("?b");
        infix(&text[left.range()], operator, right.trim_end_matches(['.', ',', ';', '}', ')']))?
    };
    let span = Span::new(file, start..start + operator.len());
    Some(Diagnostic::new(format!("N3 has no `{operator}` here")).at(span).hint(hint))
}

fn start_of_operator(tokens: &[Token], position: usize, text: &str) -> Option<usize> {
    // `<-` is valid before a formula, so the grammar fails only where the object should be.
    let is_backward_arrow = |three: &[Token]| {
        [0, 1, 2].map(|at| three[at].kind) == [Kind::CloseFormula, Kind::Inverse, Kind::OpenFormula]
    };
    if let Some(before) =
        tokens[..position.min(tokens.len())].windows(3).position(is_backward_arrow)
    {
        return Some(before + 1);
    }
    let found = tokens.get(position)?;
    let is_its_start = |token: &Token| {
        token.end == found.start && ["=", "!", "<=", "=>", ":"].contains(&&text[token.range()])
    };
    Some(position - usize::from(tokens[..position].last().is_some_and(is_its_start)))
}

fn arrow(operator: &str) -> Option<&'static str> {
    match operator {
        "->" | "-->" | "==>" | "=>>" | ">" | ">=" | "→" | "⇒" => {
            Some("a rule is written `{ premise } => { conclusion } .`")
        }
        "<-" | "<--" | "<==" | ":-" | "=<" | "←" | "⇐" => {
            Some("a backward rule is written `{ conclusion } <= { premise } .`")
        }
        _ => None,
    }
}

fn infix(left: &str, operator: &str, right: &str) -> Option<String> {
    let is_number = |operand: &str| operand.parse::<f64>().is_ok();
    let is_value = |operand: &str| operand.starts_with('?') || is_number(operand);
    if !is_value(left) && !is_value(right) {
        return None;
    }
    let is_text = right.starts_with('"') && !right.contains("^^");
    let order = if is_text { "string" } else { "math" };
    let equality = if is_number(left) || is_number(right) { "math" } else { "log" };
    let compare = |prefix, name| {
        format!("a comparison is a triple with a built-in: `{left} {prefix}:{name} {right}`")
    };
    let compute = |name| {
        format!("arithmetic is a triple with a built-in: `({left} {right}) math:{name} ?result`")
    };
    Some(match operator {
        ">" => compare(order, "greaterThan"),
        "<" => compare(order, "lessThan"),
        ">=" | "≥" => compare(order, "notLessThan"),
        "=<" | "≤" => compare(order, "notGreaterThan"),
        "==" => compare(equality, "equalTo"),
        "!=" | "!==" | "≠" => compare(equality, "notEqualTo"),
        _ if !is_value(left) => return None,
        "+" => compute("sum"),
        "-" => compute("difference"),
        "*" => compute("product"),
        "/" => compute("quotient"),
        "**" => compute("exponentiation"),
        _ => return None,
    })
}
