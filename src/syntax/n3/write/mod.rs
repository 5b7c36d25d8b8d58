//! Documents and graphs as N3 text.

mod blank_scopes;
mod bodies;
mod names;
mod printer;
mod rules;

use std::borrow::Cow;
use std::io;

use blank_scopes::shared_nodes;
use printer::{Printer, Purpose};
use rules::Translation;

use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Pattern, TermId};
use crate::syntax::parse_errors::MOST_ERRORS;
use crate::syntax::term_text;

/// Writes triples as N3, grouping neighbours that share a subject or a predicate.
///
/// A bag is written as an `rdf:Bag`. Function terms other than triple terms must have been
/// replaced by blank nodes.
pub fn write_graph(
    triples: &[[TermId; 3]],
    context: &Context,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let shared = shared_nodes(constants(triples), &context.terms);
    let mut printer = Printer::new(Purpose::Graph, &context.prefixes, &context.terms, &shared);
    printer.ground_triples(triples);
    if let Some(refusal) = printer.refusals.first() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, refusal.message.clone()));
    }
    printer.finish().iter().try_for_each(|part| out.write_all(part.as_bytes()))
}

/// A document from any front end as N3, with its prefixes and variable names.
///
/// What N3 cannot say is an [`ErrorKind::Unsupported`] error at its place.
///
/// ```
/// use horncast::Context;
/// use horncast::syntax::{Source, n3};
///
/// let text = "PREFIX : <urn:pets:> {?pet a :Cat} => {:milk is :likes of ?pet}.";
/// let mut context = Context::default();
/// let document = n3::parse(&Source::new("cats.n3", text, "urn:cats"), &mut context)?;
/// assert_eq!(
///     n3::print_document(&document, &context)?,
///     "@prefix : <urn:pets:> .\n\n{ ?pet a :Cat } => { ?pet :likes :milk } .\n"
/// );
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn print_document(document: &Document, context: &Context) -> Result<String> {
    let mut refusals = refuse_outside_sentences(document, context);
    let mut translations = Vec::new();
    for position in 0..document.sentences.len() {
        match Translation::of(document, position, context) {
            Ok(translation) => translations.push(translation),
            Err(error) if error.kind == ErrorKind::Unsupported => {
                refusals.extend(error.diagnostics)
            }
            Err(error) => return Err(error),
        }
    }

    let facts: Vec<[TermId; 3]> = document.facts.iter().map(|fact| fact.triple).collect();
    let triples = translations.iter().flat_map(|translation| &translation.triples);
    let patterns = triples.flat_map(|triple| &triple.terms).map(Cow::Borrowed);
    let shared = shared_nodes(constants(&facts).chain(patterns), &context.terms);
    let mut printer = Printer::new(Purpose::Document, &document.prefixes, &context.terms, &shared);
    printer.ground_triples(&facts);
    translations.iter().for_each(|translation| printer.sentence(translation));
    refusals.append(&mut printer.refusals);
    refusals.dedup();
    refusals.truncate(MOST_ERRORS);
    Error::unless_empty(ErrorKind::Unsupported, refusals)?;
    Ok(printer.finish().concat())
}

fn constants(triples: &[[TermId; 3]]) -> impl Iterator<Item = Cow<'_, Pattern>> {
    triples.as_flattened().iter().map(|&term| Cow::Owned(term.into()))
}

fn refuse_outside_sentences(document: &Document, context: &Context) -> Vec<Diagnostic> {
    // An import with no place is an `owl:imports` triple, which is written like any other.
    let imports =
        document.imports.iter().filter(|(_, span)| *span != Span::NONE).map(|&(_, span)| {
            refusal("an import", span, "remove it, and name the imported file on the command line")
        });
    let named = document.facts.iter().find(|fact| fact.model != DEFAULT_MODEL).map(|fact| {
        let (model, name) = (term_text(fact.model, context), &document.name);
        refusal(&format!("the named model {model} of {name}"), Span::NONE, MODEL_HINT)
    });
    imports.chain(named).collect()
}

const MODEL_HINT: &str = "N3 has only the default model; TRIPLE and TriG have named ones";

fn refusal(what: &str, span: Span, hint: &str) -> Diagnostic {
    Diagnostic::new(format!("N3 cannot express {what}")).at(span).hint(hint)
}
