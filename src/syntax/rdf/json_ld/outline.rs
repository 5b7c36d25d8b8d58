//! The brackets and commas of a JSON text, which give the places that oxjsonld does not.

use std::borrow::Cow;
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

/// A member of an object, an item of an array, or a whole text.
pub(super) struct Member<'a> {
    pub(super) start: usize,
    /// Empty if it has none.
    pub(super) key: Cow<'a, str>,
    pub(super) value: Range<usize>,
    pub(super) members: Vec<Member<'a>>,
}

impl<'a> Member<'a> {
    fn at(text: &'a str, range: Range<usize>, members: Vec<Self>) -> Option<Self> {
        let written = text[range.clone()].trim_ascii_start();
        let start = range.end - written.len();
        let written = Some(written.trim_ascii_end()).filter(|it| !it.is_empty())?;
        let (key, value) = split_key(written).unwrap_or((Cow::default(), written));
        let end = start + written.len();
        Some(Self { start, key, value: end - value.len()..end, members })
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.value.end
    }

    pub(super) fn is_object(&self, text: &str) -> bool {
        text[self.value.clone()].starts_with('{')
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.members.iter().find(|member| member.key == key)
    }
}

fn split_key(member: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut is_escaped = false;
    let length = member.strip_prefix('"')?.bytes().position(|byte| {
        let ends = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    })?;
    let (quoted, rest) = member.split_at(length + 2);
    let value = rest.trim_ascii_start().strip_prefix(':')?.trim_ascii_start();
    let key = match quoted.contains('\\') {
        true => Cow::Owned(serde_json::from_str(quoted).unwrap_or_default()),
        false => Cow::Borrowed(&quoted[1..=length]),
    };
    Some((key, value))
}

/// `None` if the text is not JSON.
pub(super) fn tree(text: &str) -> Option<Member<'_>> {
    serde_json::from_str::<serde::de::IgnoredAny>(text).ok()?;
    // For each open bracket: the members so far, and where the next starts.
    let (mut open, mut inner) = (Vec::<(Vec<Member<'_>>, usize)>::new(), Vec::new());
    for (at, mark) in marks(text) {
        if matches!(mark, b'{' | b'[') {
            open.push((Vec::new(), at + 1));
            continue;
        }
        let (members, start) = open.last_mut()?;
        members.extend(Member::at(text, *start..at, std::mem::take(&mut inner)));
        *start = at + 1;
        if mark != b',' {
            inner = open.pop()?.0;
        }
    }
    Member::at(text, 0..text.len(), inner)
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
