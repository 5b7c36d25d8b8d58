//! RDF/XML, through oxrdfxml.

use oxrdfxml::RdfXmlParser;

use super::lenient::Mender;
use super::rewrite::Rewritten;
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
    let mut scanned = scan_expanded(&expanded, source, true, limits);
    // The first release left all triple terms out, and so took faulty ones.
    if source.lenient && !scanned.faults.is_empty() && expanded.text.contains("Triple") {
        let without = scan_expanded(&expanded, source, false, limits);
        scanned = if without.faults.is_empty() { without } else { scanned };
    }
    scanned
}

fn scan_expanded(
    expanded: &Rewritten<'_>,
    source: &Source,
    reads_triple_terms: bool,
    limits: &Limits,
) -> Scanned {
    let text = &expanded.text;
    let mut mender = source.lenient.then(|| Mender::new(&source.base));
    let guarded =
        match markup::guard(text, &source.base, mender.as_mut(), reads_triple_terms, limits) {
            Ok(guarded) => guarded,
            Err(fault) => return Scanned::new(source, &source.text, vec![fault.traced(expanded)]),
        };
    let warnings =
        guarded.warnings.into_iter().map(|it| it.traced(expanded).excerpt(&source.text)).collect();
    let read = || checked_statements(guarded.rewritten, expanded, source);
    // Nested triple terms are built, interned and dropped by recursion.
    let scanned = if guarded.has_triple_terms { with_deep_stack(read) } else { read() };
    Scanned { mender, warnings, ..scanned }
}

/// Checking each distinct term is quicker than having oxrdfxml check each use. It does that only
/// to place the faults.
fn checked_statements(
    mut guarded: Rewritten<'_>,
    expanded: &Rewritten<'_>,
    source: &Source,
) -> Scanned {
    let unchecked = statements(RdfXmlParser::new().lenient(), &guarded, expanded, source);
    if source.lenient || unchecked.faults.is_empty() && has_valid_terms(&unchecked.part) {
        return unchecked;
    }
    // It would take the empty tag, which says that there is no language, for a fault.
    let blank = |text: &str, empty: &str| text.replace(empty, &" ".repeat(empty.len()));
    guarded.text = blank(&blank(&guarded.text, "xml:lang=\"\""), "xml:lang=''").into();
    let checked = statements(RdfXmlParser::new(), &guarded, expanded, source);
    if checked.faults.is_empty() { unchecked } else { checked }
}

fn has_valid_terms(ScannedStatements { terms, .. }: &ScannedStatements) -> bool {
    (0..terms.count()).all(|index| match terms.get(TermId::from_index(index)) {
        Term::Iri(iri) => lenient::is_valid_iri(iri),
        Term::Tagged(_, tag) => lenient::is_valid_tag(tag),
        _ => true,
    })
}

fn statements(
    parser: RdfXmlParser,
    guarded: &Rewritten<'_>,
    expanded: &Rewritten<'_>,
    source: &Source,
) -> Scanned {
    let text = &*guarded.text;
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
                    let written = expanded.origin(guarded.origin(offset.saturating_sub(1)));
                    part.lines.push(lines.line_at(&source.text, written));
                }
            }
            Err(error) => {
                // After a fault the parser has lost its place, and only these are not its echoes.
                let message = error.to_string();
                let is_local = ["IRI", "language tag", "Unknown prefix", "entity"]
                    .iter()
                    .any(|words| message.contains(words));
                if faults.is_empty() || is_local {
                    faults.push(fault(text, offset, &message).traced(guarded).traced(expanded));
                }
                if faults.len() == MOST_FAULTS {
                    break;
                }
            }
        }
    }
    Scanned { part, prefixes, ..Scanned::new(source, &source.text, faults) }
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
    } else if message.contains("character reference") {
        "write `&#…;` with the number of a character that XML allows, or remove it"
    } else if message.contains("single triple") {
        "a triple term is one node with one property; repeat the element around it for each"
    } else if message.starts_with("Unexpected") || message.contains("element tag name") {
        "in RDF/XML, elements for nodes and for properties alternate, and only a property holds text"
    } else {
        "correct this element or its attributes"
    };
    ScanError::new(start..end, message).hint(hint)
}
