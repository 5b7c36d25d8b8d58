//! Names and comments for the provers' axioms, which lead back to the source.

use std::path::Path;

use crate::Context;
use crate::explain::{Reason, SourceLine};
use crate::logic::Origin;
use crate::unique_names::UniqueNames;

/// The comment over an axiom that takes a chain as a list.
pub(super) const CHAIN: &str = "A chain of rdf:first and rdf:rest is the list that it spells.";

const LONGEST_WORDS: usize = 60;
const LONGEST_COMMENT: usize = 400;

/// The ASCII letters and digits of a text, with a separator for each run of anything else.
pub(super) fn words(text: &str, separator: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut joined = words.collect::<Vec<_>>().join(separator);
    joined.truncate(LONGEST_WORDS);
    joined
}

/// Such as `fact family 12`, for line 12 of `family.n3`.
pub(super) fn of_fact(reason: &Reason) -> String {
    match reason {
        Reason::Stated(place) => placed("fact", place.as_ref()),
        Reason::TermFact => "term fact".to_owned(),
        _ => "list cell".to_owned(),
    }
}

fn placed(kind: &str, place: Option<&SourceLine>) -> String {
    let Some(SourceLine { file, line }) = place else { return kind.to_owned() };
    let stem = Path::new(&**file).file_stem().unwrap_or_default().to_string_lossy();
    format!("{kind} {} {line}", words(&stem, " ").chars().take(40).collect::<String>())
}

/// A prelude's rule goes by the name in its specification, and any other by its place.
pub(super) fn of_rule(origin: &Origin, context: &Context) -> String {
    match (SourceLine::of(origin.span, context), origin.name.as_deref()) {
        (_, Some(name)) if origin.is_prelude() => name.to_owned(),
        (None, Some(purpose)) => format!("rule {purpose}"),
        (place, _) => placed("rule", place.as_ref()),
    }
}

/// A text that stays on its line.
pub(super) fn one_line(text: &str) -> String {
    let mut line = text.replace(char::is_control, " ");
    if let Some((cut, _)) = line.char_indices().nth(LONGEST_COMMENT) {
        line.replace_range(cut.., " ...");
    }
    line
}

/// A distinct word of ASCII letters, digits and `_` for each variable, whatever its case.
pub(super) fn variable_words(names: &[String], is_reserved: &dyn Fn(&str) -> bool) -> Vec<String> {
    let mut labels = UniqueNames::default();
    let word = |name: &String| {
        let word = words(name, "_").to_ascii_lowercase();
        let lead = if word.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "v" };
        let tail = if !word.is_empty() && is_reserved(&word) { "_" } else { "" };
        labels.claim(&format!("{lead}{word}{tail}"), "_")
    };
    names.iter().map(word).collect()
}
