//! The brackets and commas of a JSON text, which place what oxjsonld reports without a place.

use std::ops::Range;

use crate::diagnostics::Span;
use crate::limits::{Limit, Limits};
use crate::syntax::rdf::ScanError;

/// Each bracket and comma outside strings, with its offset.
fn marks(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        !in_string && matches!(byte, b'{' | b'}' | b'[' | b']' | b',')
    })
}

/// oxjsonld recurses, and copies an object once for each one around it.
pub(super) fn check_nesting(text: &str, limits: &Limits) -> Result<(), ScanError> {
    let mut depth = 0_usize;
    for (at, mark) in marks(text) {
        match mark {
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let within = limits.check(Limit::Nesting, depth, Span::NONE);
        within.map_err(|error| ScanError::placing(at..at + 1, error))?;
    }
    Ok(())
}

/// The first member of an object or array such that `holds` for the text up to it, with the open
/// brackets closed. It is found by halves, and `holds` is taken to be true of the whole text.
pub(super) fn first_member_where(text: &str, mut holds: impl FnMut(&str) -> bool) -> Range<usize> {
    let (mut members, mut start) = (Vec::new(), 0);
    for (at, mark) in marks(text) {
        if !matches!(mark, b'{' | b'[') {
            members.push(start..at);
        }
        if !matches!(mark, b'}' | b']') {
            start = at + 1;
        }
    }
    let position = members.partition_point(|member| !holds(&closed(&text[..member.end])));
    let Range { start, end } = members.get(position).cloned().unwrap_or(0..text.len());
    let start = end - text[start..end].trim_start().len();
    start..start + text[start..end].trim_end().len()
}

fn closed(start: &str) -> String {
    let mut closers = Vec::new();
    for (_, mark) in marks(start) {
        match mark {
            b'{' => closers.push('}'),
            b'[' => closers.push(']'),
            b'}' | b']' => _ = closers.pop(),
            _ => {}
        }
    }
    start.to_owned() + &closers.into_iter().rev().collect::<String>()
}
