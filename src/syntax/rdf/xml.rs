//! RDF/XML, through oxrdfxml.

use oxrdfxml::RdfXmlParser;

use super::lenient::Mender;
use super::scan_error::MOST_FAULTS;
use super::{LineCounter, ScanError, Scanned, ScannedStatements, expand_entities, lenient, markup};
use crate::limits::Limits;
use crate::logic::{Term, TermId, Terms};
use crate::stack::with_deep_stack;
use crate::syntax::Source;

pub(super) const DECLARE_HINT: &str =
    "declare the namespace on the root element, as in `xmlns:ex=\"http://example.org/\"`";

pub(super) fn scan(source: &Source, limits: &Limits) -> Scanned {
    let expanded = match expand_entities(&source.text, limits) {
        Ok(expanded) => expanded,
        Err(fault) => return Scanned::new(source, &source.text, vec![fault]),
    };
    let text = expanded.as_deref().unwrap_or(&source.text);
    let mut mender = source.lenient.then(|| Mender::new(&source.base));
    let guarded = match markup::guard(text, &source.base, mender.as_mut(), limits) {
        Ok(guarded) => guarded,
        Err(fault) => return Scanned::new(source, text, vec![fault]),
    };
    let warnings = guarded.warnings.into_iter().map(|warning| warning.excerpt(text)).collect();
    let read = || checked_statements(&guarded.text, source);
    // Nested triple terms are built, interned and dropped by recursion.
    let scanned = if guarded.has_triple_terms { with_deep_stack(read) } else { read() };
    Scanned { mender, warnings, ..scanned }
}

/// Checking each distinct term is quicker than having oxrdfxml check each use. It does that only
/// to place the faults.
fn checked_statements(text: &str, source: &Source) -> Scanned {
    let unchecked = statements(RdfXmlParser::new().lenient(), text, source);
    if source.lenient || unchecked.faults.is_empty() && has_valid_terms(&unchecked.part) {
        return unchecked;
    }
    // It would take the empty tag, which says that there is no language, for a fault.
    let blank = |text: &str, empty: &str| text.replace(empty, &" ".repeat(empty.len()));
    let text = blank(&blank(text, "xml:lang=\"\""), "xml:lang=''");
    let checked = statements(RdfXmlParser::new(), &text, source);
    if checked.faults.is_empty() { unchecked } else { checked }
}

fn has_valid_terms(ScannedStatements { terms, .. }: &ScannedStatements) -> bool {
    (0..terms.count()).all(|index| match terms.get(TermId::from_index(index)) {
        Term::Iri(iri) => lenient::is_valid_iri(iri),
        Term::Tagged(_, tag) => lenient::is_valid_tag(tag),
        _ => true,
    })
}

fn statements(parser: RdfXmlParser, text: &str, source: &Source) -> Scanned {
    let mut parser = parser.clone().with_base_iri(&source.base).unwrap_or(parser).for_slice(text);
    // Most of the text is markup.
    let mut part = ScannedStatements::of(Terms::for_text(text.len() / 4));
    let mut lines = LineCounter::default();
    let (mut faults, mut prefixes) = (Vec::new(), Vec::new());
    while let Some(result) = parser.next() {
        let offset = (parser.buffer_position() as usize).min(text.len());
        match result {
            Ok(triple) => {
                if part.facts.is_empty() {
                    let owned = |(name, iri): (&str, &str)| (name.to_owned(), iri.to_owned());
                    prefixes = parser.prefixes().map(owned).collect();
                    prefixes
                        .retain(|(name, _): &(String, _)| !name.starts_with(markup::OWN_PREFIX));
                }
                part.add(&triple, None);
                if source.locate_facts {
                    part.lines.push(lines.line_at(text, offset));
                }
            }
            Err(error) => {
                // After a fault the parser has lost its place, and only these are not its echoes.
                let message = error.to_string();
                let is_local = ["IRI", "language tag", "Unknown prefix", "entity"]
                    .iter()
                    .any(|words| message.contains(words));
                if faults.is_empty() || is_local {
                    faults.push(fault(text, offset, &message));
                }
                if faults.len() == MOST_FAULTS {
                    break;
                }
            }
        }
    }
    Scanned { part, prefixes, ..Scanned::new(source, text, faults) }
}

/// The fault in the tag or text that ends at `end`.
fn fault(text: &str, end: usize, message: &str) -> ScanError {
    let before = &text.as_bytes()[..end];
    let start = if before.ends_with(b">") {
        memchr::memrchr(b'<', before).unwrap_or(0)
    } else {
        let after_tag = memchr::memrchr(b'>', before).map_or(0, |at| at + 1);
        end - before[after_tag..].trim_ascii_start().len()
    };
    let hint = if message.contains("IRI") || message.contains("language tag") {
        lenient::HINT
    } else if message.contains("prefix") || message.contains("namespace") {
        DECLARE_HINT
    } else if message.contains("entity") || message.contains("escap") {
        "write `&` as `&amp;`, or declare the entity in the `<!DOCTYPE`"
    } else {
        "in RDF/XML, elements for nodes and for properties alternate, and only a property holds text"
    };
    ScanError::new(start..end, message).hint(hint)
}
