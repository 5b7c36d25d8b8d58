//! JSON-LD 1.1, through oxjsonld.

mod definitions;
mod dropped;
mod guard;
mod outline;
mod processor;

use std::cmp::Reverse;
use std::ops::Range;

use dropped::Dropped;
use oxrdf::{GraphName, Quad, TermRef, Triple};
use processor::{Fault, Processor};
pub(crate) use processor::{LoadContext, RemoteContext};
use regex::Regex;

use super::rewrite::Rewritten;
use super::{ScanError, Scanned, ScannedStatements, lenient};
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::limits::Limits;
use crate::logic::{Document, Term, TermId, Terms};
use crate::syntax::Source;
use crate::syntax::spelling::is_name_character;

/// Parses and lowers a text whose contexts are all within it.
pub(crate) fn parse(source: &Source, context: &mut Context) -> Result<Document> {
    let refuse = |iri: &str| {
        Err(Diagnostic::new(format!("refused to read {iri}: no documents are read here"))
            .hint("write the context out in the text")
            .into_error(ErrorKind::Input))
    };
    parse_loading(source, Box::new(refuse), context)
}

/// Parses and lowers a text, with `load` to get the contexts that it names by IRI.
pub(crate) fn parse_loading(
    source: &Source,
    load: LoadContext,
    context: &mut Context,
) -> Result<Document> {
    let Source { name, text, .. } = source;
    let mut scanned = Scanned::new(source, text, Vec::new());
    if !text.trim().is_empty() {
        let processor = Processor::new(&source.base, load);
        let warnings = scan(source, processor, &context.limits, &mut scanned)
            .map_err(|fault| fault.report(name, text, context))?;
        warnings.into_iter().for_each(|warning| warning.warn(name, text, context));
    }
    Ok(Document { base: source.base.clone(), ..scanned.lower(context)? })
}

/// Fills `scanned`, and gives the warnings.
fn scan(
    source: &Source,
    mut processor: Processor,
    limits: &Limits,
    scanned: &mut Scanned,
) -> Result<Vec<ScanError>, ScanError> {
    let text = source.text.as_str();
    outline::check_nesting(text, limits)?;
    let mut dropped = Dropped::default();
    let (guarded, definitions) = guard::guard(text, &processor, &mut dropped);
    processor.definitions = definitions;
    let outcome = processor.run(&guarded.text, false, |quad| add(quad, &mut scanned.part));
    let prefixes = outcome.map_err(|faults| placed(&faults, &guarded, &processor, limits))?;
    scanned.prefixes = prefixes.into_iter().filter(|(name, _)| is_prefix(name)).collect();

    if let Some(lexical) = untagged(&scanned.part.terms).filter(|_| !source.lenient) {
        let message = "a literal of the datatype rdf:langString needs `@language`";
        return Err(ScanError::new(place_of(lexical, text), message).hint(lenient::UNTAGGED_HINT));
    }

    // Only a lenient processor shows what a strict one drops.
    let mut mendable = ScannedStatements::default();
    let outcome = processor.run(&guarded.text, true, |quad| {
        if dropped.note(&quad) && source.lenient {
            add(quad, &mut mendable);
        }
    });
    if source.lenient && outcome.is_ok() && dropped.forget_invalid() {
        scanned.part = mendable;
    }
    dropped.keys.extend(processor.skipped_keys.take());
    Ok(dropped.warnings(text, scanned.part.facts.is_empty()))
}

fn add(Quad { subject, predicate, object, graph_name }: Quad, part: &mut ScannedStatements) {
    part.add(&Triple { subject, predicate, object }, graph_term(&graph_name));
}

fn untagged(terms: &Terms) -> Option<&str> {
    (0..terms.count()).find_map(|index| match terms.get(TermId::from_index(index)) {
        Term::Literal(lexical, datatype) if lenient::needs_tag(datatype) => Some(lexical),
        _ => None,
    })
}

fn graph_term(name: &GraphName) -> Option<TermRef<'_>> {
    match name {
        GraphName::NamedNode(iri) => Some(iri.into()),
        GraphName::BlankNode(node) => Some(node.into()),
        GraphName::DefaultGraph => None,
    }
}

/// Any string may be a term, but not a prefix of the other syntaxes.
fn is_prefix(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(is_name_character)
}

/// The first of a text's faults, at its place.
fn placed(
    faults: &[Fault],
    guarded: &Rewritten<'_>,
    processor: &Processor,
    limits: &Limits,
) -> ScanError {
    if let Some(Fault { message, range: Some(range), .. }) = faults.last() {
        return ScanError::new(guarded.origins(range), format!("invalid JSON: {message}")).hint(
            "JSON has double quotes, commas only between members, and no comments; \
             see that every bracket is closed",
        );
    }
    // oxjsonld gives no place, so it is where a start of the text first has one of the faults.
    let (mut first, mut unloaded, mut late) = (&faults[0], processor.take_loading_error(), None);
    let range = outline::first_member_where(&guarded.text, |start| {
        late = limits.check_time(Span::NONE).err();
        let found = late.is_none().then(|| processor.run(start, false, drop).err()).flatten();
        match processor.take_loading_error() {
            Some(error) => unloaded.as_mut().map(|it| *it = error).is_some(),
            None if unloaded.is_some() => false,
            None => {
                let again =
                    faults.iter().find(|it| found.as_ref().is_some_and(|all| all.contains(it)));
                again.map(|fault| first = fault).is_some()
            }
        }
    });
    let range = guarded.origins(&range);
    match late.or(unloaded) {
        Some(error) => ScanError::placing(range, error),
        None => ScanError::new(range, format!("invalid JSON-LD: {}", first.message))
            .hint("correct this member, or the definition of its key in the `@context`"),
    }
}

/// Where a string is first written, or else the longest end of it, as a term, a compact IRI or a
/// relative one; else the start of the text.
fn place_of(string: &str, text: &str) -> Range<usize> {
    let Ok(strings) = Regex::new(r#""(?:[^"\\]|\\.)*""#) else { return 0..1 };
    let string = string.to_lowercase();
    let fit = |quoted: &str| {
        let written = serde_json::from_str::<String>(quoted).ok()?.to_lowercase();
        let local =
            written.split_once(':').map_or(written.trim_start_matches(['.', '/']), |it| it.1);
        [&written, local]
            .into_iter()
            .find(|end| !end.is_empty() && string.ends_with(end))
            .map(|end| (end.len(), written == string))
    };
    let fitting = strings.find_iter(text).filter_map(|it| Some((fit(it.as_str())?, it.range())));
    fitting.min_by_key(|(fit, _)| Reverse(*fit)).map_or(0..1, |(_, range)| range)
}
