//! Words, quotations and punctuation, for both of Metalog's text syntaxes.

use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::syntax::lexical::{
    CONTROL_CHARACTER, Located, language_tag_length, number_at, quotation_length, run_length,
};
use crate::syntax::parse_errors::MOST_ERRORS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Number(&'a str),
    /// The quotation with its quotes, and the `@tag` or `^^"datatype"` after it.
    Quotation(&'a str, &'a str),
    Symbol(char),
}

/// Word processors curl quotes in either direction, so any of these closes a curly quotation.
const CURLY_CLOSERS: &[char] = &['”', '“', '"'];

fn closers(opener: char) -> Option<&'static [char]> {
    match opener {
        '"' => Some(&['"']),
        '“' | '”' | '„' => Some(CURLY_CLOSERS),
        '«' | '»' => Some(&['»', '«']),
        _ => None,
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

fn word_length(text: &str) -> usize {
    let length = run_length(text, is_word_character);
    let contraction = ["'t", "’t"].into_iter().find(|end| text[length..].starts_with(end));
    length + contraction.filter(|_| text[..length].ends_with('n')).map_or(0, str::len)
}

/// A comment ends at the first full stop before a space that is not in a quotation.
fn comment_length(text: &str) -> Option<usize> {
    let (mut at, mut quotes_close) = (0, true);
    while let Some(character) = text[at..].chars().next() {
        let after = &text[at + character.len_utf8()..];
        if character == '.' && after.chars().next().is_none_or(char::is_whitespace) {
            return Some(at + 1);
        }
        quotes_close |= character == '\n';
        let quoted = closers(character).filter(|_| quotes_close).and_then(|closers| {
            let length = quotation_length(&text[at..], closers);
            quotes_close = length.is_some();
            length
        });
        at += quoted.unwrap_or(character.len_utf8());
    }
    None
}

fn quotation_at<'a>(text: &'a str, closers: &[char]) -> Option<(Token<'a>, usize)> {
    let (quotation, after) = text.split_at(quotation_length(text, closers)?);
    let suffix = match after.strip_prefix("^^") {
        Some(datatype) => 2 + quotation_length(datatype, self::closers(datatype.chars().next()?)?)?,
        None => language_tag_length(after),
    };
    Some((Token::Quotation(quotation, &after[..suffix]), quotation.len() + suffix))
}

/// A number, or a word such as `2nd` that starts like one.
fn number_or_word_at(text: &str, may_have_sign: bool) -> Option<(Token<'_>, usize)> {
    let sign = usize::from(may_have_sign && text.starts_with('-'));
    let length = sign + number_at(&text[sign..])?.0;
    Some(match run_length(&text[length..], is_word_character) {
        0 => (Token::Number(&text[..length]), length),
        more => (Token::Word(&text[..length + more]), length + more),
    })
}

/// Splits a text into tokens, leaving out spaces and comments.
pub(super) fn tokens(text: &str, file: FileId) -> Result<Vec<Located<Token<'_>>>> {
    let (mut tokens, mut errors) = (Vec::<Located<Token<'_>>>::new(), Vec::new());
    let mut at = 0;
    while let Some(first) = text[at..].chars().next()
        && errors.len() < MOST_ERRORS
    {
        let rest = &text[at..];
        let line = || rest.find('\n').unwrap_or(rest.len());
        let mut fault = |message: &str, hint: &str| {
            errors.push(Diagnostic::new(message).at(Span::new(file, at..at + line())).hint(hint));
        };
        let mut token = None;
        let length = if first.is_whitespace() || first == '\u{feff}' {
            first.len_utf8()
        } else if first.is_control() {
            fault(CONTROL_CHARACTER.0, CONTROL_CHARACTER.1);
            line()
        } else if rest.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("comment:")) {
            comment_length(rest).unwrap_or_else(|| {
                fault("this comment does not end", "end it with a full stop");
                rest.len()
            })
        } else {
            let follows_space = tokens.last().is_none_or(|(_, span)| span.end < at);
            let found = match closers(first) {
                Some(closers) => quotation_at(rest, closers),
                None => number_or_word_at(rest, follows_space).or(Some(match word_length(rest) {
                    0 => (Token::Symbol(first), first.len_utf8()),
                    length => (Token::Word(&rest[..length]), length),
                })),
            };
            if found.is_none() {
                fault("this quotation is not closed", "close it on the same line");
            }
            token = found.map(|(token, _)| token);
            found.map_or_else(line, |(_, length)| length)
        };
        tokens.extend(token.map(|token| (token, (at..at + length).into())));
        at += length;
    }
    Error::unless_empty(ErrorKind::Input, errors)?;
    Ok(tokens)
}
