//! RDF/XML, through oxrdfxml.

use oxiri::Iri;
use oxrdfxml::RdfXmlParser;

use super::scan_error::MOST_FAULTS;
use super::{LineCounter, ScanError, Scanned, ScannedStatements, expand_entities, lenient, markup};
use crate::limits::Limits;
use crate::logic::{Term, TermId};
use crate::syntax::Source;

pub(super) fn scan(source: &Source, limits: &Limits) -> Scanned {
    let expanded = match expand_entities(&source.text, limits) {
        Ok(expanded) => expanded,
        Err(fault) => return Scanned::new(source, &source.text, vec![fault]),
    };
    let text = expanded.as_deref().unwrap_or(&source.text);
    let text = match markup::simplify(text, limits) {
        Ok(simplified) => simplified,
        Err(fault) => return Scanned::new(source, text, vec![fault]),
    };
    // Checking each distinct term is quicker than having oxrdfxml check each use. It does that
    // only to place the faults.
    let unchecked = statements(RdfXmlParser::new().lenient(), &text, source);
    let is_sound = unchecked.faults.is_empty() && has_valid_terms(&unchecked.part);
    if is_sound || source.lenient {
        unchecked
    } else {
        statements(RdfXmlParser::new(), &text, source)
    }
}

fn has_valid_terms(ScannedStatements { terms, .. }: &ScannedStatements) -> bool {
    (0..terms.count()).all(|index| match terms.get(TermId::from_index(index)) {
        Term::Iri(iri) => Iri::parse(iri).is_ok(),
        Term::Tagged(_, tag) => lenient::is_valid_tag(tag),
        _ => true,
    })
}

fn statements(parser: RdfXmlParser, text: &str, source: &Source) -> Scanned {
    let mut parser = parser.clone().with_base_iri(&source.base).unwrap_or(parser).for_slice(text);
    let (mut part, mut lines) = (ScannedStatements::default(), LineCounter::default());
    let (mut faults, mut prefixes) = (Vec::new(), Vec::new());
    while let Some(result) = parser.next() {
        let offset = (parser.buffer_position() as usize).min(text.len());
        match result {
            Ok(triple) => {
                if part.facts.is_empty() {
                    let owned = |(name, iri): (&str, &str)| (name.to_owned(), iri.to_owned());
                    prefixes = parser.prefixes().map(owned).collect();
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
        "declare the namespace on the root element, as in `xmlns:ex=\"http://example.org/\"`"
    } else if message.contains("entity") || message.contains("escap") {
        "write `&` as `&amp;`, or declare the entity in the `<!DOCTYPE`"
    } else {
        "in RDF/XML, elements for nodes and for properties alternate, and only a property holds text"
    };
    ScanError::new(start..end, message).hint(hint)
}
