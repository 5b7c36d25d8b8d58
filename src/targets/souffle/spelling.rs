//! Terms as Soufflé symbols. Each term has exactly one spelling, so equal symbols are equal terms.
//!
//! IRIs, blank nodes and literals are as in N-Triples, but a canonical integer is bare. A compound
//! term is its parts between two marks, each part after its length in bytes: `(1:73:"a")`.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

/// The marks around a list.
pub(super) const LIST: [char; 2] = ['(', ')'];
/// The marks around a function's symbol and arguments.
pub(super) const FUNCTION: [char; 2] = ['[', ']'];
const FORMULA: [char; 2] = ['{', '}'];
const SET: [char; 2] = ['$', '$'];
const BAG: [char; 2] = ['&', '&'];

/// Numbers that stand for terms where no operation looks inside them.
#[derive(Default)]
pub(super) struct Codes {
    /// The program's constants have the first codes, so that its text is the same for any data.
    constants: Vec<TermId>,
    by_term: Vec<u32>,
    /// The arguments that are spelled as `#code`: function symbol and position.
    pub arguments: BTreeSet<(TermId, usize)>,
}

impl Codes {
    /// Codes for all the terms there are. `constants` has no repeats.
    pub fn new(constants: Vec<TermId>, terms: &Terms) -> Self {
        let mut by_term: Vec<u32> = (constants.len() as u32..).take(terms.count()).collect();
        (0..).zip(&constants).for_each(|(code, term)| by_term[term.index()] = code);
        Self { constants, by_term, arguments: BTreeSet::new() }
    }

    #[inline]
    pub fn of(&self, term: TermId) -> u32 {
        self.by_term[term.index()]
    }

    /// The term whose code is written in `digits`.
    #[inline]
    pub fn term(&self, digits: &[u8]) -> Option<TermId> {
        let code = digits.iter().try_fold(0_usize, |code, &digit| {
            let digit = digit.is_ascii_digit().then(|| usize::from(digit - b'0'))?;
            code.checked_mul(10)?.checked_add(digit)
        });
        let code = code.filter(|_| !digits.is_empty())?;
        match code.checked_sub(self.constants.len()) {
            Some(index) => (index < self.by_term.len()).then(|| TermId::from_index(index)),
            None => Some(self.constants[code]),
        }
    }
}

/// Spells terms.
#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub terms: &'a Terms,
    pub codes: &'a Codes,
}

impl Speller<'_> {
    pub fn spell(self, term: TermId) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    pub fn write(self, term: TermId, out: &mut String) {
        match self.terms.get(term) {
            Term::Iri(_) if term == RDF_NIL => out.extend(LIST),
            Term::Iri(iri) => write_iri(iri, out),
            Term::Blank(label) => out.extend(["_:", label]),
            Term::Variable(name) => {
                out.push('?');
                escape(name, out);
            }
            Term::Literal(text, XSD_INTEGER) if is_canonical_integer(text) => out.push_str(text),
            Term::Literal(text, datatype) => {
                write_string(text, out);
                if let Term::Iri(iri) = self.terms.get(datatype)
                    && datatype != XSD_STRING
                {
                    out.push_str("^^");
                    write_iri(iri, out);
                }
            }
            Term::Tagged(text, language) => {
                write_string(text, out);
                out.push('@');
                write_name(language, out);
            }
            Term::Cons(..) => out.push_str(&self.list(&self.terms.parts(term))),
            Term::Function(symbol, args) => {
                let args = args.iter().enumerate().map(|(at, &arg)| self.argument(symbol, at, arg));
                write_compound(FUNCTION, [self.spell(symbol)].into_iter().chain(args), out);
            }
            Term::Formula(triples) => {
                write_sorted(FORMULA, triples.iter().map(|triple| self.list(triple)), out);
            }
            Term::Set(members) => write_sorted(SET, members.iter().map(|&m| self.spell(m)), out),
            Term::Bag(members) => write_sorted(BAG, members.iter().map(|&m| self.spell(m)), out),
        }
    }

    /// A term as the argument of a function.
    pub fn argument(self, symbol: TermId, position: usize, term: TermId) -> String {
        if self.codes.arguments.contains(&(symbol, position)) {
            format!("#{}", self.codes.of(term))
        } else {
            self.spell(term)
        }
    }

    fn list(self, members: &[TermId]) -> String {
        let mut text = String::new();
        write_compound(LIST, members.iter().map(|&member| self.spell(member)), &mut text);
        text
    }
}

fn is_canonical_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    text == "0"
        || digits.first().is_some_and(|&first| first != b'0')
            && digits.iter().all(u8::is_ascii_digit)
}

fn write_compound([open, close]: [char; 2], parts: impl Iterator<Item = String>, out: &mut String) {
    out.push(open);
    for part in parts {
        let _ = write!(out, "{}:{part}", part.len());
    }
    out.push(close);
}

fn write_sorted(marks: [char; 2], parts: impl Iterator<Item = String>, out: &mut String) {
    let mut parts: Vec<String> = parts.collect();
    parts.sort_unstable();
    write_compound(marks, parts.into_iter(), out);
}

fn write_iri(iri: &str, out: &mut String) {
    out.push('<');
    write_name(iri, out);
    out.push('>');
}

fn write_name(name: &str, out: &mut String) {
    let is_awkward =
        |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{'..=b'}' | b'^' | b'`' | b'\\');
    write_escaped(name, is_awkward, out, |byte, out| {
        let _ = write!(out, "\\u{byte:04X}");
    });
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    escape(text, out);
    out.push('"');
}

/// Appends text with the escapes of N-Triples, and none that a fact file does not need.
pub(super) fn escape(text: &str, out: &mut String) {
    let is_awkward = |byte| matches!(byte, b'"' | b'\\' | b'\n' | b'\r' | b'\t' | 0);
    write_escaped(text, is_awkward, out, |byte, out| match byte {
        b'\n' => out.push_str("\\n"),
        b'\r' => out.push_str("\\r"),
        b'\t' => out.push_str("\\t"),
        0 => out.push_str("\\u0000"),
        _ => out.extend(['\\', char::from(byte)]),
    });
}

fn write_escaped(
    mut text: &str,
    is_awkward: impl Fn(u8) -> bool,
    out: &mut String,
    write_escape: impl Fn(u8, &mut String),
) {
    while let Some(at) = text.bytes().position(&is_awkward) {
        out.push_str(&text[..at]);
        write_escape(text.as_bytes()[at], out);
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// The term that `text` spells, or `None` if it spells none.
pub(super) fn read(text: &str, terms: &mut Terms, codes: &Codes) -> Option<TermId> {
    let rest = text.get(1..)?;
    Some(match text.as_bytes()[0] {
        b'<' => terms.iri(&unescape(rest.strip_suffix('>')?)?),
        b'_' => terms.blank(rest.strip_prefix(':')?),
        b'?' => terms.intern(Term::Variable(&unescape(rest)?)),
        b'#' => codes.term(rest.as_bytes())?,
        b'-' | b'0'..=b'9' => {
            is_canonical_integer(text).then(|| terms.literal(text, XSD_INTEGER))?
        }
        b'"' => read_literal(rest, terms)?,
        _ => read_compound(text, terms, codes)?,
    })
}

fn read_literal(after_quote: &str, terms: &mut Terms) -> Option<TermId> {
    let (lexical, suffix) = after_quote.rsplit_once('"')?;
    let lexical = unescape(lexical)?;
    if let Some(language) = suffix.strip_prefix('@') {
        return Some(terms.tagged(&lexical, &unescape(language)?));
    }
    let datatype = match suffix {
        "" => XSD_STRING,
        _ => terms.iri(&unescape(suffix.strip_prefix("^^<")?.strip_suffix('>')?)?),
    };
    Some(terms.literal(&lexical, datatype))
}

fn read_compound(text: &str, terms: &mut Terms, codes: &Codes) -> Option<TermId> {
    let marks = [text.chars().next()?, text.chars().next_back()?];
    let mut rest = text.get(1..text.len().checked_sub(1)?)?;
    let mut parts = Vec::new();
    while !rest.is_empty() {
        let (length, after) = rest.split_once(':')?;
        let (part, after) = after.split_at_checked(length.parse().ok()?)?;
        parts.push(read(part, terms, codes)?);
        rest = after;
    }
    Some(match marks {
        LIST => terms.list(&parts),
        FUNCTION => terms.intern(Term::Function(*parts.first()?, &parts[1..])),
        FORMULA => {
            let triples = parts.iter().map(|&triple| terms.members(triple)?.try_into().ok());
            let triples = triples.collect::<Option<_>>()?;
            terms.formula(triples)
        }
        SET => terms.set(parts),
        BAG => terms.bag(parts),
        _ => return None,
    })
}

fn unescape(mut text: &str) -> Option<std::borrow::Cow<'_, str>> {
    if !text.contains('\\') {
        return Some(text.into());
    }
    let mut plain = String::with_capacity(text.len());
    while let Some((before, after)) = text.split_once('\\') {
        let (character, length) = match after.bytes().next()? {
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => (char::from_u32(u32::from_str_radix(after.get(1..5)?, 16).ok()?)?, 5),
            byte @ (b'"' | b'\\') => (char::from(byte), 1),
            _ => return None,
        };
        plain.push_str(before);
        plain.push(character);
        text = &after[length..];
    }
    Some((plain + text).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_term_is_read_back() {
        let (mut terms, codes) = (Terms::new(), Codes::default());
        let mut all = vec![
            RDF_NIL,
            terms.iri("urn:a b\"<é>"),
            terms.blank("b1_x"),
            terms.string("\"\t\n\r\\n\0😀"),
            terms.tagged("3:a)", "en"),
            terms.integer(-7),
            terms.literal("007", XSD_INTEGER),
            terms.literal("-0", XSD_INTEGER),
            terms.intern(Term::Variable("x")),
        ];
        let (list, set, bag) = (terms.list(&all), terms.set(all.clone()), terms.bag(all.clone()));
        let function = terms.intern(Term::Function(all[2], &[list, set]));
        let formula = terms.formula(vec![[function, bag, list], [all[1], all[2], all[3]]]);
        all.extend([list, set, bag, function, formula, terms.formula(Vec::new())]);
        for term in all {
            let text = Speller { terms: &terms, codes: &codes }.spell(term);
            assert!(!text.contains(['\t', '\n', '\r', '\0']), "{text}");
            assert_eq!(read(&text, &mut terms, &codes), Some(term), "{text}");
        }
    }

    #[test]
    fn damaged_text_is_no_term() {
        for text in
            ["", "<a", "\"a", "\"a\\x\"", "007", "(", "(9:1)", "(1:1]", "[]", "{1:1}", "é", "#"]
        {
            assert_eq!(read(text, &mut Terms::new(), &Codes::default()), None, "{text}");
        }
    }
}
