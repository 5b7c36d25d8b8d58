//! Backslash escapes in strings and IRIs.

use std::ops::Range;

/// The escapes that a piece of text may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    /// Only `\uXXXX` and `\UXXXXXXXX`.
    Iri,
    /// Those, and `\n`, `\"` and the like.
    String,
}

/// `text` with its escapes replaced, in `buffer` if it has any. The error is a bad escape's bytes.
#[inline]
pub(super) fn unescape<'a>(
    text: &'a str,
    escapes: Escapes,
    buffer: &'a mut String,
) -> Result<&'a str, Range<usize>> {
    if !text.contains('\\') {
        return Ok(text);
    }
    buffer.clear();
    let mut rest = text;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        buffer.push_str(plain);
        let Some((character, length)) = decode(escaped, escapes) else {
            let start = text.len() - escaped.len();
            return Err(start - 1..start + escaped.chars().next().map_or(0, char::len_utf8));
        };
        buffer.push(character);
        rest = &escaped[length..];
    }
    buffer.push_str(rest);
    Ok(buffer)
}

/// The character for the text after a backslash, and how many bytes spell it.
fn decode(escaped: &str, escapes: Escapes) -> Option<(char, usize)> {
    let character = match escaped.bytes().next()? {
        b'U' => return Some((char::from_u32(hexadecimal(escaped.get(1..9)?)?)?, 9)),
        b'u' => return Some((char::from_u32(hexadecimal(escaped.get(1..5)?)?)?, 5)),
        _ if escapes == Escapes::Iri => return None,
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{c}',
        byte @ (b'"' | b'\'' | b'\\') => char::from(byte),
        _ => return None,
    };
    Some((character, 1))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    digits.chars().try_fold(0, |value, digit| Some(value << 4 | digit.to_digit(16)?))
}
