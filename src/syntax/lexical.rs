//! What the lexers and parsers of TRIPLE and Metalog share.

use std::fmt::{Display, Write};

use chumsky::error::{RichPattern, RichReason};
use chumsky::input::MappedInput;
use chumsky::prelude::*;

use super::parse_errors::expected_found;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Span};
use crate::logic::TermId;
use crate::logic::vocabulary::{XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER};

/// A token with its bytes in the text.
pub(super) type Located<T> = (T, SimpleSpan);

/// What a parser reads.
pub(super) type Tokens<'a, T> = MappedInput<'a, T, SimpleSpan, &'a [Located<T>]>;

/// A parser of tokens `T` that gives `O`.
pub(super) type Grammar<'a, T, O> = Boxed<'a, 'a, Tokens<'a, T>, O, extra::Err<Rich<'a, T>>>;

/// The input of a parser. Errors at its end point just after the last token.
pub(super) fn stream<T>(tokens: &[Located<T>]) -> Tokens<'_, T> {
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.split_token_span((end..end).into())
}

/// An error in the input, with its place and a hint.
pub(super) fn bad(message: impl Into<String>, span: Span, hint: impl Into<String>) -> Error {
    Diagnostic::new(message).at(span).hint(hint).into_error(ErrorKind::Input)
}

/// "expected … but found …" at the error's place.
pub(super) fn unexpected<T: Display>(error: &Rich<'_, T>, file: FileId, text: &str) -> Diagnostic {
    let span = Span::new(file, error.span().into_range());
    if let RichReason::Custom(message) = error.reason() {
        return Diagnostic::new(message.clone()).at(span);
    }
    let mut expected: Vec<String> = (error.expected())
        .filter_map(|pattern| match pattern {
            RichPattern::Token(token) => Some(token.to_string()),
            RichPattern::Label(label) => Some(label.to_string()),
            _ => None,
        })
        .collect();
    expected.sort();
    expected.dedup();
    let expected: Vec<&str> = expected.iter().map(String::as_str).collect();
    let found = error.found().and_then(|_| text.get(span.range()));
    Diagnostic::new(expected_found(&expected, found)).at(span)
}

/// What is wrong with a control character outside a quotation, and a hint.
pub(super) const CONTROL_CHARACTER: (&str, &str) =
    ("this is a control character", "the file may hold a terminal's colour codes, or binary data");

/// The length of the start of `text` whose characters pass the test.
pub(super) fn run_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

/// The length and datatype of the unsigned number that `text` starts with.
pub(super) fn number_at(text: &str) -> Option<(usize, TermId)> {
    let digits = |from: usize| run_length(&text[from..], |c| c.is_ascii_digit());
    let (mut length, mut datatype) = (digits(0), XSD_INTEGER);
    if length == 0 {
        return None;
    }
    if text[length..].starts_with('.') && digits(length + 1) > 0 {
        (length, datatype) = (length + 1 + digits(length + 1), XSD_DECIMAL);
    }
    if text[length..].starts_with(['e', 'E']) {
        let exponent = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
        if digits(exponent) > 0 {
            (length, datatype) = (exponent + digits(exponent), XSD_DOUBLE);
        }
    }
    Some((length, datatype))
}

/// The datatype of a text that is one number, perhaps negative.
pub(super) fn number_type(text: &str) -> Option<TermId> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    number_at(unsigned).filter(|(length, _)| *length == unsigned.len()).map(|number| number.1)
}

/// The length of `@en-GB` at the start of `text`, or 0.
pub(super) fn language_tag_length(text: &str) -> usize {
    match text.strip_prefix('@') {
        Some(tag) if tag.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            let tag = &tag[..run_length(tag, |c| c.is_ascii_alphanumeric() || c == '-')];
            1 + tag.trim_end_matches('-').len()
        }
        _ => 0,
    }
}

/// The length, with both quotes, of the quotation that opens `text` and closes on its line.
pub(super) fn quotation_length(text: &str, closers: &[char]) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' => return None,
            '\\' => drop(characters.next()),
            _ if closers.contains(&character) => return Some(at + character.len_utf8()),
            _ => {}
        }
    }
    None
}

/// The text between a quotation's quotes. A backslash that starts no escape stands for itself.
pub(super) fn unquote(quotation: &str) -> String {
    let mut characters = quotation.chars();
    characters.next();
    characters.next_back();
    let mut rest = characters.as_str();
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape_at(after).unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

fn escape_at(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'u' => Some((char::from_u32(u32::from_str_radix(text.get(1..5)?, 16).ok()?)?, 5)),
        same @ ('\\' | '"' | '\'' | '“' | '”') => Some((same, same.len_utf8())),
        _ => None,
    }
}

/// A quotation that [`unquote`] reads back as `text`.
pub(super) fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for character in text.chars() {
        match character {
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if character == mark || character == '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => drop(write!(quoted, "\\u{:04X}", u32::from(character))),
            _ => quoted.push(character),
        }
    }
    quoted.push(mark);
    quoted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoting_is_undone() {
        for text in ["", "a\"b'c", "back\\slash\\n", "line\nbreak\u{7}", "“curly”"] {
            let quoted = quote(text, '"');
            assert_eq!(quotation_length(&quoted, &['"']), Some(quoted.len()));
            assert_eq!(unquote(&quoted), text);
        }
    }

    #[test]
    fn a_full_stop_after_a_number_is_not_part_of_it() {
        assert_eq!(number_at("70."), Some((2, XSD_INTEGER)));
        assert_eq!(number_at("7.5e-3."), Some((6, XSD_DOUBLE)));
        assert_eq!(number_type("-0.5"), Some(XSD_DECIMAL));
        assert_eq!(number_type("231b"), None);
    }
}
