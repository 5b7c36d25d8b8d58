//! How IRIs and literals are written in N-Triples, Turtle and N3.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};

use crate::logic::vocabulary::{XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

/// Writes terms with prefixed names, and remembers which prefixes it used.
#[derive(Default)]
pub(crate) struct Spelling {
    prefixes: Vec<Prefix>,
    by_namespace: HashMap<String, usize>,
    /// The distinct lengths of the namespaces, longest first.
    lengths: Vec<usize>,
}

struct Prefix {
    name: String,
    namespace: String,
    used: bool,
}

impl Spelling {
    /// Takes the first valid declaration of each name and of each namespace.
    pub(crate) fn new<'a>(declarations: impl IntoIterator<Item = &'a (String, String)>) -> Self {
        let mut spelling = Self::default();
        let mut names = HashSet::new();
        for (name, namespace) in declarations {
            if is_prefix_name(name)
                && !spelling.by_namespace.contains_key(namespace)
                && names.insert(name)
            {
                spelling.by_namespace.insert(namespace.clone(), spelling.prefixes.len());
                spelling.lengths.push(namespace.len());
                let (name, namespace) = (name.clone(), namespace.clone());
                spelling.prefixes.push(Prefix { name, namespace, used: false });
            }
        }
        spelling.lengths.sort_unstable_by(|a, b| b.cmp(a));
        spelling.lengths.dedup();
        spelling
    }

    /// Writes an IRI, as a prefixed name if it can be one.
    pub(crate) fn iri(&mut self, iri: &str, out: &mut String) {
        let abbreviation = self.lengths.iter().find_map(|&length| {
            let (namespace, local) = iri.split_at_checked(length)?;
            let position = *self.by_namespace.get(namespace)?;
            is_local_name(local).then_some((position, local))
        });
        let Some((position, local)) = abbreviation else { return write_iri(iri, out) };
        let prefix = &mut self.prefixes[position];
        prefix.used = true;
        out.push_str(&prefix.name);
        out.push(':');
        out.push_str(local);
    }

    /// Writes an IRI, blank node, literal or variable. Returns false for a compound term.
    pub(crate) fn simple_term(&mut self, term: TermId, terms: &Terms, out: &mut String) -> bool {
        match terms.get(term) {
            Term::Iri(iri) => self.iri(iri, out),
            Term::Blank(label) => out.extend(["_:", label]),
            Term::Variable(name) => out.extend(["?", name]),
            Term::Literal(lexical, datatype) if is_bare_literal(lexical, datatype) => {
                out.push_str(lexical);
            }
            Term::Literal(lexical, datatype) => {
                write_string(lexical, out);
                if datatype != XSD_STRING {
                    out.push_str("^^");
                    self.simple_term(datatype, terms, out);
                }
            }
            Term::Tagged(text, language) => {
                write_string(text, out);
                out.extend(["@", language]);
            }
            _ => return false,
        }
        true
    }

    /// An `@prefix` line for each prefix used so far, and a blank line if there are any.
    pub(crate) fn used_declarations(&self) -> String {
        let mut out = String::new();
        for prefix in self.prefixes.iter().filter(|prefix| prefix.used) {
            out.extend(["@prefix ", &prefix.name, ": "]);
            write_iri(&prefix.namespace, &mut out);
            out.push_str(" .\n");
        }
        if !out.is_empty() {
            out.push('\n');
        }
        out
    }
}

/// Whether the character cannot stand as it is between `<` and `>`.
pub(crate) const fn is_barred_from_iri(character: char) -> bool {
    matches!(character, '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\')
}

/// Whether what is appended to an IRI becomes part of its host or port, where less is allowed.
pub(crate) fn ends_in_authority(iri: &str) -> bool {
    let authority = iri.split_once(':').and_then(|(_, rest)| rest.strip_prefix("//"));
    authority.is_some_and(|rest| !rest.bytes().rev().any(|byte| matches!(byte, b'/' | b'?' | b'#')))
}

/// Writes `<iri>`.
pub(crate) fn write_iri(iri: &str, out: &mut String) {
    const IS_BARRED: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = is_barred_from_iri(byte as char);
            byte += 1;
        }
        table
    };
    out.push('<');
    write_escaped(iri, out, |byte| IS_BARRED[usize::from(byte)], |_| None);
    out.push('>');
}

/// Writes `"text"`, on one line.
pub(crate) fn write_string(text: &str, out: &mut String) {
    let short_escape = |byte| match byte {
        b'"' => Some("\\\""),
        b'\\' => Some("\\\\"),
        b'\n' => Some("\\n"),
        b'\r' => Some("\\r"),
        b'\t' => Some("\\t"),
        _ => None,
    };
    out.push('"');
    write_escaped(text, out, |byte| matches!(byte, 0..0x20 | b'"' | b'\\' | 0x7f), short_escape);
    out.push('"');
}

/// `is_special` must hold only for ASCII bytes.
fn write_escaped(
    mut text: &str,
    out: &mut String,
    is_special: impl Fn(u8) -> bool,
    short_escape: impl Fn(u8) -> Option<&'static str>,
) {
    while let Some(at) = text.bytes().position(&is_special) {
        out.push_str(&text[..at]);
        let byte = text.as_bytes()[at];
        match short_escape(byte) {
            Some(escape) => out.push_str(escape),
            None => _ = write!(out, "\\u{byte:04X}"),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// Whether the lexical form, written without quotes, reads back as this very literal.
pub(crate) fn is_bare_literal(lexical: &str, datatype: TermId) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let some_digits = |text: &str| !text.is_empty() && digits(text);
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    match datatype {
        XSD_BOOLEAN => matches!(lexical, "true" | "false"),
        XSD_INTEGER => some_digits(unsigned(lexical)),
        XSD_DECIMAL => unsigned(lexical)
            .split_once('.')
            .is_some_and(|(whole, fraction)| digits(whole) && some_digits(fraction)),
        XSD_DOUBLE => unsigned(lexical).split_once(['e', 'E']).is_some_and(|(mantissa, power)| {
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            (some_digits(whole) && digits(fraction) || whole.is_empty() && some_digits(fraction))
                && some_digits(unsigned(power))
        }),
        _ => false,
    }
}

/// Turtle's `PN_CHARS_BASE`.
fn is_name_letter(character: char) -> bool {
    matches!(character,
        'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// Whether a local name or a variable's name can begin with the character.
pub(crate) fn is_name_start(character: char) -> bool {
    is_name_letter(character) || matches!(character, '_' | '0'..='9')
}

/// Turtle's `PN_CHARS`.
pub(crate) fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '-' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

fn is_name(name: &str, is_start: fn(char) -> bool) -> bool {
    name.chars().next().is_none_or(is_start)
        && name.chars().all(|character| is_name_character(character) || character == '.')
        && !name.ends_with('.')
}

fn is_prefix_name(name: &str) -> bool {
    is_name(name, is_name_letter)
}

/// Whether the text can follow a prefix without escapes.
pub(crate) fn is_local_name(name: &str) -> bool {
    is_name(name, is_name_start)
}
