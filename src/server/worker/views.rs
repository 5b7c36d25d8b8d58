//! What the page shows of a question: a table, a derivation, generated code and a cross-check.

use axum::http::StatusCode;
use horncast::answers::{Solutions, TripleFormat};
use horncast::bundle::Bundle;
use horncast::diagnostics::Diagnostic;
use horncast::engines::bundle_kinds;
use horncast::logic::vocabulary::UNBOUND;
use horncast::logic::{
    AnswerStyle, Document, Projection, Query, QueryForm, Sentence, SentenceKind, TermId,
};
use horncast::syntax::term_text;
use horncast::{Context, Goal, RunOptions, bundle, explain, provers};
use serde_json::{Value, json};

use super::Stop;
use super::question::{Answered, Inquiry};
use super::results::{graph, warn_of_undefined};
use crate::server::job::no_such;
use crate::server::media::JSON;
use crate::server::reply::{HttpError, Reply};

const ROWS_SHOWN: usize = 1_000;
/// Of one generated file, or of the constructed triples.
const BYTES_SHOWN: usize = 300_000;

fn query_of(sentence: &Sentence) -> Option<&Query> {
    match &sentence.kind {
        SentenceKind::Query(query) => Some(query),
        SentenceKind::Rule(_) => None,
    }
}

/// The question with a table for each query: one that constructs triples also shows its solutions.
fn with_tables(question: &Document) -> Document {
    let mut question = question.clone();
    let as_table = |sentence: &Sentence| {
        let query = query_of(sentence).filter(|it| matches!(it.form, QueryForm::Construct(_)))?;
        let form = QueryForm::Select(query.columns.clone(), AnswerStyle::Table);
        Some(Sentence {
            kind: SentenceKind::Query(Query { form, ..query.clone() }),
            ..sentence.clone()
        })
    };
    let tables: Vec<Sentence> = question.sentences.iter().filter_map(as_table).collect();
    question.sentences.extend(tables);
    question
}

fn selections(question: &Document) -> impl Iterator<Item = &Sentence> {
    let selects = |query: &Query| matches!(query.form, QueryForm::Select(..));
    question.sentences.iter().filter(move |sentence| query_of(sentence).is_some_and(selects))
}

pub(super) fn table(inquiry: &Inquiry<'_>, context: &mut Context) -> Result<Reply, Stop> {
    let question = with_tables(&inquiry.question);
    let Answered { mut outcome, reply } = inquiry.answer(question.clone(), context)?;
    let table = |(Solutions { variables, rows, .. }, sentence): (&Solutions, &Sentence)| {
        let cell = |&term: &TermId| (term != UNBOUND).then(|| term_text(term, context));
        let cells = |row: &[TermId]| row.iter().map(cell).collect::<Vec<_>>();
        let shown: Vec<_> = rows.iter().take(ROWS_SHOWN).map(cells).collect();
        let query = context.sources.text(sentence.span);
        json!({ "query": query, "columns": variables, "rows": shown, "count": rows.len() })
    };
    let tables: Value = outcome.solutions.iter().zip(selections(&question)).map(table).collect();
    let triples = graph(std::mem::take(&mut outcome.triples), TripleFormat::N3, inquiry, context)?;
    warn_of_undefined(outcome, context)?;
    let body = Reply::json(&json!({ "tables": tables, "triples": excerpt(&triples) })).body;
    Ok(Reply { media_type: JSON.to_owned(), body, ..reply })
}

/// Explains the query with its variables bound as in one row.
pub(super) fn derivation(
    inquiry: &Inquiry<'_>,
    table: usize,
    row: usize,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let question = with_tables(&inquiry.question);
    let Answered { outcome, reply } = inquiry.answer(question.clone(), context)?;
    let values = outcome.solutions.get(table).and_then(|solutions| solutions.rows.iter().nth(row));
    let (Some(values), Some(mut sentence)) = (values, selections(&question).nth(table).cloned())
    else {
        return Err(HttpError::new(StatusCode::NOT_FOUND, "there is no such answer").into());
    };
    if let SentenceKind::Query(Query { body, form: QueryForm::Select(shown, _), .. }) =
        &mut sentence.kind
    {
        let mut value = |variable| {
            let value = *values.get(shown.iter().position(|&own| own == variable)?)?;
            (value != UNBOUND).then(|| value.into())
        };
        body.change_patterns(&mut |pattern| pattern.substitute(&mut value));
    }
    let goal = Goal::new(Document { sentences: vec![sentence], ..Document::default() }, context)?;
    let mut theory = inquiry.whole(context);
    theory.remove_queries();
    theory.remove_constraints();
    let mut body = Vec::new();
    explain::explain(&theory, &goal, context)?.write(explain::Format::Json, &mut body)?;
    Ok(Reply { media_type: JSON.to_owned(), body, ..reply })
}

/// A bundle's files. Those for the provers have the axioms, and no question.
pub(super) fn code(
    inquiry: &Inquiry<'_>,
    target: &str,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let kinds = bundle_kinds();
    let Some(&(_, engine)) = kinds.iter().find(|(it, _)| it.name.eq_ignore_ascii_case(target))
    else {
        let names = kinds.iter().map(|(kind, _)| kind.name.to_owned()).collect();
        return Err(no_such("target", target, names).into());
    };
    let bundle = if engine.is_prover() {
        provers::bundle(&inquiry.theory, None, engine, true, context)?.map(|(bundle, _)| bundle)
    } else {
        let options = RunOptions { engine, ..inquiry.options.clone() };
        let mut theory = inquiry.theory.clone();
        theory.add(unsorted(inquiry.question.clone(), context), context);
        Some(bundle::compile(&theory, None, &options, context)?)
    };
    let files = bundle.iter().flat_map(Bundle::files).filter(|(name, _)| !name.ends_with(".json"));
    let files: Value =
        files.map(|(name, text)| json!({ "name": name, "text": excerpt(text) })).collect();
    Ok(Reply::json(&json!({ "files": files })))
}

/// The question without the order and the cut, which a bundle cannot apply.
fn unsorted(mut question: Document, context: &mut Context) -> Document {
    for Sentence { kind, span, .. } in &mut question.sentences {
        let SentenceKind::Query(Query { projection, .. }) = kind else { continue };
        let plain = Projection { distinct: projection.distinct, ..Projection::default() };
        if std::mem::replace(projection, plain) != *projection {
            context.warn(Diagnostic::new("this code neither sorts nor cuts its answers").at(*span));
        }
    }
    question
}

pub(super) fn crosscheck(inquiry: &Inquiry<'_>, context: &mut Context) -> Result<Reply, Stop> {
    // EYE stays out: it would read whatever the rules name.
    let options = horncast::crosscheck::Options::everyone(false);
    let report = horncast::crosscheck::crosscheck(&inquiry.whole(context), &options, context)?;
    Ok(Reply::new(JSON, report.to_json()))
}

fn excerpt(text: &[u8]) -> String {
    let shown = String::from_utf8_lossy(&text[..text.len().min(BYTES_SHOWN)]);
    match text.len().saturating_sub(BYTES_SHOWN) {
        0 => shown.into_owned(),
        more => format!("{shown}\n… and {more} more bytes"),
    }
}
