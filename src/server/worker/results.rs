//! The results of `/query`, in the format that was asked for.

use horncast::Context;
use horncast::answers::{AnswerFormat, TripleFormat, write_solutions, write_triples};
use horncast::diagnostics::Diagnostic;
use horncast::logic::{AnswerStyle, Document, Quad, QueryForm, SentenceKind};
use horncast::syntax::metalog::string_subjects_as_resources;

use super::Stop;
use super::matches::ask_for_matches;
use super::question::{Answered, Inquiry};
use crate::server::media::{JSON, PLAIN, acceptable};
use crate::server::reply::Reply;

#[derive(Clone, Copy)]
enum Format {
    Answers(AnswerFormat),
    Triples(TripleFormat),
}

const AS_ASKED: (&str, Format) = (PLAIN, Format::Answers(AnswerFormat::Native));
const FOR_ONE_QUERY: [(&str, Format); 3] = [
    ("application/sparql-results+json", Format::Answers(AnswerFormat::Json)),
    ("application/sparql-results+xml", Format::Answers(AnswerFormat::Xml)),
    (JSON, Format::Answers(AnswerFormat::Json)),
];
const FOR_BINDINGS: [(&str, Format); 3] = [
    AS_ASKED,
    ("text/csv", Format::Answers(AnswerFormat::Csv)),
    ("text/tab-separated-values", Format::Answers(AnswerFormat::Tsv)),
];
const FOR_TRIPLES: [(&str, Format); 5] = [
    ("text/turtle", Format::Triples(TripleFormat::Turtle)),
    ("application/rdf+xml", Format::Triples(TripleFormat::RdfXml)),
    ("application/n-triples", Format::Triples(TripleFormat::NTriples)),
    ("text/n3", Format::Triples(TripleFormat::N3)),
    ("application/ld+json", Format::Triples(TripleFormat::JsonLd)),
];

/// The formats that can hold a question's results, the most natural first.
fn offers(question: &Document) -> Vec<(&'static str, Format)> {
    let styles = question.sentences.iter().filter_map(|sentence| match &sentence.kind {
        SentenceKind::Query(query) => Some(match query.form {
            QueryForm::Select(_, style) => Some(style),
            QueryForm::Construct(_) => None,
        }),
        SentenceKind::Rule(_) => None,
    });
    match styles.collect::<Option<Vec<AnswerStyle>>>().as_deref() {
        None => [&FOR_TRIPLES[..], &[(PLAIN, Format::Triples(TripleFormat::NTriples))]].concat(),
        Some([AnswerStyle::Table]) => [&FOR_ONE_QUERY[..], &FOR_BINDINGS, &FOR_TRIPLES].concat(),
        Some([_]) => {
            [&FOR_BINDINGS[..1], &FOR_ONE_QUERY, &FOR_BINDINGS[1..], &FOR_TRIPLES].concat()
        }
        Some(_) => [&FOR_BINDINGS[..], &FOR_TRIPLES].concat(),
    }
}

pub(super) fn results(
    inquiry: &Inquiry<'_>,
    accept: &str,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let mut question = inquiry.question.clone();
    let (media_type, format) = acceptable(accept, &offers(&question))?[0];
    if matches!(format, Format::Triples(_)) {
        ask_for_matches(&mut question, &mut context.terms)?;
    }
    let Answered { mut outcome, mut reply } = inquiry.answer(question, context)?;
    match format {
        Format::Answers(format) => {
            write_solutions(&outcome.solutions, format, context, &mut reply.body)?
        }
        Format::Triples(format) => {
            reply.body = graph(std::mem::take(&mut outcome.triples), format, inquiry, context)?;
        }
    }
    warn_of_undefined(outcome, context)?;
    Ok(Reply { media_type: media_type.to_owned(), ..reply })
}

pub(super) fn graph(
    mut triples: Vec<Quad>,
    format: TripleFormat,
    inquiry: &Inquiry<'_>,
    context: &mut Context,
) -> Result<Vec<u8>, Stop> {
    let mut documents = inquiry.theory.documents().iter().chain([&inquiry.question]);
    if format != TripleFormat::N3 && documents.any(|document| document.has_string_subjects) {
        string_subjects_as_resources(&mut triples, context);
    }
    let mut text = Vec::new();
    let omitted = write_triples(triples, format, context, &mut text)?;
    if !omitted.is_empty() {
        context.warn(Diagnostic::new(omitted.to_string()));
    }
    Ok(text)
}

pub(super) fn warn_of_undefined(
    outcome: horncast::Outcome,
    context: &mut Context,
) -> Result<(), Stop> {
    let mut text = Vec::new();
    if !outcome.undefined_triples.is_empty() {
        write_triples(outcome.undefined_triples, TripleFormat::N3, context, &mut text)?;
    }
    write_solutions(&outcome.undefined_solutions, AnswerFormat::Native, context, &mut text)?;
    if !text.is_empty() {
        let undefined = String::from_utf8_lossy(text.trim_ascii_end());
        let message = format!("negation lies on a cycle, and leaves these undefined:\n{undefined}");
        context.warn(Diagnostic::new(message));
    }
    Ok(())
}
