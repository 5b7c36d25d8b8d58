//! Documents as RDF: all of their facts, or a refusal.

use crate::Context;
use crate::answers::{Omitted, TripleFormat, write_triples};
use crate::diagnostics::{Error, ErrorKind, Result, Span};
use crate::logic::{Document, Formula, Quad, SentenceKind, Term, TermId, Terms};
use crate::syntax::metalog;
use crate::syntax::refusal::{Refusals, cannot_say, fact_refusal};

pub(super) fn write(
    documents: &[Document],
    format: TripleFormat,
    context: &mut Context,
) -> Result<String> {
    let (mut refusals, mut quads) = (Refusals::default(), Vec::new());
    for document in documents {
        refuse_sentences(document, &mut refusals);
        quads.extend(as_rdf(&document.facts, document, context));
    }
    refusals.finish()?;
    let loss = match text(quads, format, context) {
        Ok(text) => return Ok(text),
        Err(loss) => loss,
    };
    for document in documents {
        place_loss(document, format, context)?;
    }
    Err(Error::new(ErrorKind::Unsupported, loss))
}

fn refuse_sentences(document: &Document, refusals: &mut Refusals) {
    let sentences = document.sentences.iter().map(|sentence| match &sentence.kind {
        SentenceKind::Query(_) => ("a query", sentence.span),
        SentenceKind::Rule(rule) if rule.body != Formula::TRUE => ("a rule", sentence.span),
        SentenceKind::Rule(_) => ("a fact that is more than plain triples", sentence.span),
    });
    for (what, span) in
        sentences.chain(document.imports.iter().map(|import| ("an import", import.1)))
    {
        let mut error = cannot_say("RDF", what, span);
        error.diagnostics[0].hint =
            Some("convert to n3, triple, metalog or metalog-rdf".to_owned());
        refusals.note::<()>(Err(error));
    }
}

fn as_rdf(facts: &[Quad], document: &Document, context: &mut Context) -> Vec<Quad> {
    let mut quads = facts.to_vec();
    if document.has_string_subjects {
        metalog::string_subjects_as_resources(&mut quads, context);
    }
    quads
}

/// The text, or what would be lost in it.
fn text(quads: Vec<Quad>, format: TripleFormat, context: &mut Context) -> Result<String, String> {
    let mut terms = quads.iter().flat_map(|quad| quad.triple.into_iter().chain([quad.model]));
    if terms.any(|term| has_function_term(term, &context.terms)) {
        return Err("a function term".to_owned());
    }
    let mut bytes = Vec::new();
    let omitted: Omitted =
        write_triples(quads, format, context, &mut bytes).map_err(|e| e.to_string())?;
    match omitted.reasons().next() {
        Some(reason) => Err(format!("a triple {reason}")),
        None => String::from_utf8(bytes).map_err(|error| error.to_string()),
    }
}

/// The writers would make a blank node of it, which says less.
fn has_function_term(term: TermId, terms: &Terms) -> bool {
    matches!(terms.get(term), Term::Function(..)) && terms.as_triple(term).is_none()
        || terms.parts(term).into_iter().any(|part| has_function_term(part, terms))
}

/// Refuses the first fact that cannot be written, finding it by halves.
fn place_loss(document: &Document, format: TripleFormat, context: &mut Context) -> Result<()> {
    let mut loss_in =
        |facts: &[Quad]| text(as_rdf(facts, document, context), format, context).err();
    let mut range = 0..document.facts.len();
    while range.len() > 1 {
        let middle = range.start + range.len() / 2;
        let is_earlier = loss_in(&document.facts[range.start..middle]).is_some();
        range = if is_earlier { range.start..middle } else { middle..range.end };
    }
    let Some(loss) = loss_in(&document.facts[range.clone()]) else { return Ok(()) };
    Err(fact_refusal(cannot_say("this format", &loss, Span::NONE), document, range.start, context))
}
