//! Mending the slightly invalid IRIs and language tags of real dumps.

use std::fmt::Write;

use oxiri::Iri;
use regex::Regex;

use crate::diagnostics::Diagnostic;
use crate::logic::rdf12::split_direction;

/// What a strict error about an IRI or a language tag suggests.
pub(super) const HINT: &str =
    "correct it, or pass `--lenient` to let slightly invalid IRIs and language tags through";

/// In Turtle: a comment, an IRI, an escape in a name, or a string with its language tag.
const OPAQUE_TOKEN: &str = concat!(
    r"(?s)#[^\n\r]*|<[^>\n]*>|\\.|",
    r#"(?:"""(?:[^\\]|\\.)*?"""|'''(?:[^\\]|\\.)*?'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"#,
    r"(?:@[A-Za-z0-9_-]+)?",
);

/// Mends terms, and counts those that needed it.
pub(super) struct Mender {
    base: Option<Iri<String>>,
    iris: Vec<String>,
    tags: Vec<String>,
}

impl Mender {
    pub(super) fn new(base: &str) -> Self {
        Self { base: Iri::parse(base.to_owned()).ok(), iris: Vec::new(), tags: Vec::new() }
    }

    /// The mended IRI, if it is invalid.
    pub(super) fn iri(&mut self, iri: &str) -> Option<String> {
        Iri::parse(iri).err()?;
        self.iris.push(iri.to_owned());
        let mended = mend_iri(iri);
        let resolved = self.base.as_ref().and_then(|base| base.resolve(&mended).ok());
        Some(resolved.map_or(mended, Iri::into_inner))
    }

    /// The mended language tag, if it is invalid.
    pub(super) fn tag(&mut self, tag: &str) -> Option<String> {
        if is_valid_tag(tag) {
            return None;
        }
        self.tags.push(tag.to_owned());
        Some(mend_tag(tag))
    }

    /// Turtle with `@en-GB` for each `@en_GB`, which oxttl never takes; `None` if there is none.
    pub(super) fn hyphenate_tags(&mut self, text: &str) -> Option<String> {
        Regex::new(r#"["']@[A-Za-z0-9-]+_"#).ok()?.find(text)?;
        let mut mended = text.to_owned();
        for token in Regex::new(OPAQUE_TOKEN).ok()?.find_iter(text) {
            let (string, tag) = token.as_str().rsplit_once('@').unwrap_or_default();
            let is_tag = string.starts_with(['"', '\'']) && !tag.ends_with(['"', '\'']);
            if is_tag && tag.contains('_') {
                self.tags.push(tag.to_owned());
                mended.replace_range(token.end() - tag.len()..token.end(), &tag.replace('_', "-"));
            }
        }
        Some(mended)
    }

    /// The warning that counts what was let through in the file `name`.
    pub(super) fn warning(self, name: &str) -> Option<Diagnostic> {
        let count = |(mut found, noun): (Vec<String>, &str)| {
            let example = found.first()?.clone();
            found.sort_unstable();
            found.dedup();
            Some(match found.len() {
                1 => format!("1 invalid {noun} (`{example}`)"),
                count => format!("{count} invalid {noun}s (such as `{example}`)"),
            })
        };
        let kinds = [(self.iris, "IRI"), (self.tags, "language tag")];
        let counts: Vec<String> = kinds.into_iter().filter_map(count).collect();
        let hint = "forbidden characters become %-escapes in IRIs, and hyphens in language tags";
        (!counts.is_empty()).then(|| {
            Diagnostic::new(format!("{name}: let through {}", counts.join(" and "))).hint(hint)
        })
    }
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
    let (tag, direction) = split_direction(tag);
    let groups = tag.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut groups: Vec<&str> = groups.collect();
    if !groups.first().is_some_and(|first| first.bytes().all(|it| it.is_ascii_alphabetic())) {
        groups.insert(0, "und");
    }
    groups.extend(direction.into_iter().flat_map(|direction| ["", direction]));
    groups.join("-")
}

/// Whether a language tag is well-formed by BCP 47, apart from its direction.
pub(crate) fn is_valid_tag(tag: &str) -> bool {
    let is_short = matches!(tag.len(), 2 | 3) && tag.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_short || oxrdf::Literal::new_language_tagged_literal("", split_direction(tag).0).is_ok()
}

fn is_hexadecimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
