//! Mending the slightly invalid IRIs, language tags and XML names of real dumps.

use std::collections::BTreeMap;
use std::fmt::Write;

use foldhash::HashMap;
use oxiri::Iri;
use regex::Regex;

use crate::diagnostics::Diagnostic;
use crate::logic::TermId;
use crate::logic::rdf12::split_direction;
use crate::logic::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING};

/// What a strict error about an IRI or a language tag suggests.
pub(super) const HINT: &str =
    "correct it, or pass `--lenient` to let slightly invalid IRIs and language tags through";

/// The same for an `rdf:langString` without a tag.
pub(super) const UNTAGGED_HINT: &str =
    "give it a language, remove the datatype, or pass `--lenient`";

/// In Turtle: a comment, an IRI, an escape in a name, or a string with its language tag.
const OPAQUE_TOKEN: &str = concat!(
    r"(?s)#[^\n\r]*|<<|<[^>\n]*>|\\.|",
    r#"(?:"""(?:[^\\]|\\.)*?"""|'''(?:[^\\]|\\.)*?'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"#,
    r"(?:@[A-Za-z0-9_-]+)?",
);

/// The start of a valid XML name that stands for an invalid one.
const STAND_IN: &str = "horncast-stand-in-";

/// What leniency lets through.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    Iri,
    Tag,
    Untagged,
    Id,
    RepeatedId,
    Name,
    Attribute,
    Root,
    RepeatedAttribute,
    Markup,
    TripleTerm,
}

impl Flaw {
    /// What has it, and what becomes of that.
    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Iri => ("invalid IRI", "forbidden characters in IRIs become %-escapes"),
            Self::Tag => ("invalid language tag", "forbidden characters in tags become hyphens"),
            Self::Untagged => ("untagged rdf:langString", "text without a tag becomes a string"),
            Self::Id => ("invalid ID", "an ID names its node as it is written"),
            Self::RepeatedId => ("repeated rdf:ID", "a repeated rdf:ID names the same node"),
            Self::Name => ("invalid XML name", "an XML name ends its IRI as it is written"),
            Self::Attribute => ("stray attribute", "a stray attribute is ignored"),
            Self::Root => ("further root element", "every root element is read"),
            Self::RepeatedAttribute => {
                ("repeated attribute", "of two attributes with one name, the last counts")
            }
            Self::Markup => ("XML fault", "faulty XML in a value is kept as it is written"),
            Self::TripleTerm => {
                ("triple term", "since one is faulty, all triple terms are left out")
            }
        }
    }
}

/// Mends terms, and counts those that needed it.
pub(super) struct Mender {
    base: Option<Iri<String>>,
    found: BTreeMap<Flaw, Vec<String>>,
    /// The invalid ID that each name stands for.
    stood_for: HashMap<String, String>,
}

impl Mender {
    pub(super) fn new(base: &str) -> Self {
        let base = Iri::parse(base.to_owned()).ok();
        Self { base, found: BTreeMap::new(), stood_for: HashMap::default() }
    }

    pub(super) fn note(&mut self, flaw: Flaw, written: &str) {
        self.found.entry(flaw).or_default().push(written.to_owned());
    }

    /// A name that oxrdfxml takes in place of an invalid ID. [`iri`](Self::iri) puts the ID back.
    pub(super) fn stand_in(&mut self, id: &str) -> String {
        let mut name = STAND_IN.to_owned();
        id.bytes().for_each(|byte| _ = write!(name, "{byte:02x}"));
        self.stood_for.insert(name.clone(), id.to_owned());
        name
    }

    /// The mended IRI, if it is invalid.
    pub(super) fn iri(&mut self, iri: &str) -> Option<String> {
        let (document, fragment) = iri.rsplit_once('#').unwrap_or_default();
        if let Some(id) = self.stood_for.get(fragment) {
            return Some(mend_iri(&format!("{document}#{id}")));
        }
        if is_valid_iri(iri) {
            return None;
        }
        self.note(Flaw::Iri, iri);
        let mended = mend_iri(iri);
        let resolved = self.base.as_ref().and_then(|base| base.resolve(&mended).ok());
        Some(resolved.map_or(mended, Iri::into_inner))
    }

    /// The mended language tag, if it is invalid.
    pub(super) fn tag(&mut self, tag: &str) -> Option<String> {
        if is_valid_tag(tag) {
            return None;
        }
        self.note(Flaw::Tag, tag);
        Some(mend_tag(tag))
    }

    /// The datatype of a plain string, if this one needs the tag that the literal lacks.
    pub(super) fn datatype(&mut self, lexical: &str, datatype: TermId) -> Option<TermId> {
        needs_tag(datatype).then(|| {
            self.note(Flaw::Untagged, lexical.lines().next().unwrap_or_default());
            XSD_STRING
        })
    }

    /// Turtle without the slips that oxttl never takes: `@en_GB`, and a backslash in an IRI that
    /// starts no escape. `None` if there can be none.
    pub(super) fn respell(&mut self, text: &str) -> Option<String> {
        Regex::new(r#"["']@[A-Za-z0-9-]+_|<[^>\n]*\\"#).ok()?.find(text)?;
        let (mut mended, mut copied) = (String::with_capacity(text.len()), 0);
        for token in Regex::new(OPAQUE_TOKEN).ok()?.find_iter(text) {
            let (string, tag) = token.as_str().rsplit_once('@').unwrap_or_default();
            let is_tag = string.starts_with(['"', '\'']) && !tag.ends_with(['"', '\'']);
            let respelled = if is_tag && tag.contains('_') {
                self.note(Flaw::Tag, tag);
                format!("{string}@{}", tag.replace('_', "-"))
            } else if token.as_str().starts_with('<') && token.as_str().contains('\\') {
                with_backslashes_escaped(token.as_str())
            } else {
                continue;
            };
            mended.extend([&text[copied..token.start()], &respelled]);
            copied = token.end();
        }
        Some(mended + &text[copied..])
    }

    /// The warning that counts what was let through in the file `name`.
    pub(super) fn warning(self, name: &str) -> Option<Diagnostic> {
        let hints: Vec<&str> = self.found.keys().map(|flaw| flaw.describe().1).collect();
        let count = |(flaw, mut found): (Flaw, Vec<String>)| {
            let (noun, example) = (flaw.describe().0, found.first()?.clone());
            found.sort_unstable();
            found.dedup();
            Some(match found.len() {
                1 => format!("1 {noun} (`{example}`)"),
                count => format!("{count} {noun}s (such as `{example}`)"),
            })
        };
        let counts: Vec<String> = self.found.into_iter().filter_map(count).collect();
        let message = format!("{name}: let through {}", counts.join(" and "));
        (!counts.is_empty()).then(|| Diagnostic::new(message).hint(hints.join("; ")))
    }
}

/// An IRI as it is written in Turtle, with `\u005C` for each backslash that starts no escape.
pub(crate) fn with_backslashes_escaped(written: &str) -> String {
    let has_digits = |rest: &str, letter: char, count: usize| {
        rest.strip_prefix(letter).and_then(|it| it.get(..count)).is_some_and(is_hexadecimal)
    };
    let mut parts = written.split('\\');
    let mut escaped = parts.next().unwrap_or_default().to_owned();
    for rest in parts {
        let is_escape = has_digits(rest, 'u', 4) || has_digits(rest, 'U', 8);
        escaped.extend([if is_escape { "\\" } else { "\\u005C" }, rest]);
    }
    escaped
}

/// The IRI with what may not stand in one percent-encoded.
pub(crate) fn mend_iri(iri: &str) -> String {
    // Brackets may stand only around a host.
    let path_start = iri.match_indices('/').nth(2).map_or(0, |(at, _)| at);
    let (mut mended, mut in_fragment) = (String::new(), false);
    for (at, character) in iri.char_indices() {
        let is_allowed = match character {
            '%' => iri.get(at + 1..at + 3).is_some_and(is_hexadecimal),
            '#' => !std::mem::replace(&mut in_fragment, true),
            '[' | ']' if at < path_start => true,
            _ => Iri::parse(format!("a:/{character}")).is_ok(),
        };
        if is_allowed {
            mended.push(character);
        } else {
            character.to_string().bytes().for_each(|byte| _ = write!(mended, "%{byte:02X}"));
        }
    }
    mended
}

/// The letters and digits of a language tag, with hyphens between their groups.
pub(crate) fn mend_tag(tag: &str) -> String {
    let tag = tag.to_ascii_lowercase();
    let (tag, direction) = split_direction(&tag);
    let groups = tag.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut groups: Vec<&str> = groups.collect();
    if !groups.first().is_some_and(|first| first.bytes().all(|it| it.is_ascii_alphabetic())) {
        groups.insert(0, "und");
    }
    groups.extend(direction.into_iter().flat_map(|direction| ["", direction]));
    groups.join("-")
}

pub(super) fn is_valid_iri(iri: &str) -> bool {
    is_plain_web_iri(iri) || Iri::parse(iri).is_ok()
}

/// A quick test for the commonest IRIs, which are valid and resolve to themselves.
pub(crate) fn is_plain_web_iri(iri: &str) -> bool {
    const IS_PLAIN: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0_u8;
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'/' | b'_' | b'~');
            byte += 1;
        }
        table
    };
    let Some(rest) = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")) else {
        return false;
    };
    let (mut previous, mut in_fragment) = (b'/', false);
    rest.bytes().all(|byte| {
        let starts_dot_segment = byte == b'.' && previous == b'/';
        previous = byte;
        IS_PLAIN[usize::from(byte)] && !starts_dot_segment
            || byte == b'#' && !std::mem::replace(&mut in_fragment, true)
    })
}

/// Whether a language tag is well-formed by BCP 47, apart from its direction.
pub(crate) fn is_valid_tag(tag: &str) -> bool {
    let is_short = matches!(tag.len(), 2 | 3) && tag.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_short || oxrdf::Literal::new_language_tagged_literal("", split_direction(tag).0).is_ok()
}

/// Whether a datatype is one that only a literal with a language tag has.
pub(crate) fn needs_tag(datatype: TermId) -> bool {
    matches!(datatype, RDF_LANG_STRING | RDF_DIR_LANG_STRING)
}

fn is_hexadecimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
