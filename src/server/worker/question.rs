//! Putting a question to the store.

use std::collections::HashSet;

use clap::ValueEnum;
use horncast::diagnostics::Diagnostic;
use horncast::logic::{Document, SentenceKind};
use horncast::syntax::{Syntax, parse, parse_question};
use horncast::{Context, Engine, Materialisation, Outcome, Prelude, RunOptions, Theory};

use super::{Stop, load, results, views};
use crate::server::job::{Reasoning, Text, View, choose};
use crate::server::reply::{HttpError, Note, Reply, Severity};
use crate::server::store::Snapshot;

/// A question, and all that it is asked of.
pub(super) struct Inquiry<'a> {
    /// Without the question.
    pub(super) theory: Theory,
    pub(super) question: Document,
    pub(super) options: RunOptions,
    /// The theory's materialisation; empty if there is none.
    known: &'a [u8],
}

/// The outcome of a question, and a reply with all but its body.
pub(super) struct Answered {
    pub(super) outcome: Outcome,
    pub(super) reply: Reply,
}

impl Inquiry<'_> {
    /// The theory with the question in it.
    pub(super) fn whole(&self, context: &mut Context) -> Theory {
        let mut theory = self.theory.clone();
        theory.add(self.question.clone(), context);
        theory
    }

    /// Answers a form of the question, from the materialisation if that gives the same.
    pub(super) fn answer(
        &self,
        question: Document,
        context: &mut Context,
    ) -> Result<Answered, Stop> {
        let mut theory = self.theory.clone();
        let known = Materialisation::from_bytes(self.known, context);
        let is_materialised = known.is_some_and(|known| theory.rest_on(known, &question, context));
        theory.add(question, context);
        let outcome = match theory.has_queries() {
            true => horncast::run(&theory, &self.options, context)?,
            false => Outcome::default(),
        };
        let notes = inconsistencies(&outcome.clashes, context);
        Ok(Answered { outcome, reply: Reply { notes, is_materialised, ..Reply::default() } })
    }
}

fn inconsistencies(clashes: &[Diagnostic], context: &Context) -> Vec<Note> {
    clashes.iter().map(|clash| Note::new(Severity::Inconsistency, clash, context)).collect()
}

/// The theory has the default reader, which reads no file and nothing from the network.
fn theory_of(
    documents: Vec<Document>,
    reasoning: &Reasoning,
    context: &mut Context,
) -> Result<(Theory, RunOptions), Stop> {
    let mut theory = Theory::default();
    (context.union_graphs, context.keeps_models_apart) = (reasoning.union_graphs, true);
    documents.into_iter().for_each(|document| theory.add(document, context));
    for name in &reasoning.preludes {
        theory.add_prelude(choose("prelude", name, Prelude::value_variants())?, context)?;
    }
    let engine = choose("engine", &reasoning.engine, Engine::rule_engines())?;
    Ok((theory, RunOptions { engine, ..RunOptions::default() }))
}

pub(super) fn materialise(
    store: &Snapshot,
    reasoning: &Reasoning,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let (theory, options) = theory_of(load::documents(store, false, context)?, reasoning, context)?;
    let Some((known, clashes)) = Materialisation::of(&theory, &options, context)? else {
        return Err(HttpError::internal("these rules have no materialisation").into());
    };
    let (body, notes) = (known.to_bytes(context), inconsistencies(&clashes, context));
    Ok(Reply { body, notes, ..Reply::default() })
}

pub(super) fn ask(
    store: &Snapshot,
    reasoning: &Reasoning,
    question: Option<Text>,
    view: View,
    known: &[u8],
    context: &mut Context,
) -> Result<Reply, Stop> {
    let documents = match &view {
        View::Code { source: Some(Text { text, syntax, base }), .. } => {
            let bytes = text.clone().into_bytes();
            let (syntax, source) = load::source(bytes, "source", syntax.as_deref(), base, context)?;
            vec![parse(syntax, &source, context)?]
        }
        _ => load::documents(store, matches!(view, View::Derivation { .. }), context)?,
    };
    let (mut theory, options) = theory_of(documents, reasoning, context)?;
    if question.is_some() {
        theory.remove_queries();
    }
    let question = question.map(|text| read(text, store, context)).transpose()?.unwrap_or_default();
    let inquiry = Inquiry { theory, question, options, known };
    match view {
        View::Results { accept } => results::results(&inquiry, &accept, context),
        View::Table => views::table(&inquiry, context),
        View::Derivation { table, row } => views::derivation(&inquiry, table, row, context),
        View::Code { target, .. } => views::code(&inquiry, &target, context),
        View::Crosscheck => views::crosscheck(&inquiry, context),
    }
}

/// Answers are written with the question's own prefixes, whatever the store means by their names.
fn prefer_prefixes(own: &[(String, String)], context: &mut Context) {
    let mut seen = HashSet::new();
    context.prefixes.splice(0..0, own.iter().cloned());
    context.prefixes.retain(|(name, _)| seen.insert(name.clone()));
}

/// Reads a question. Any facts and rules in it hold for it alone.
fn read(question: Text, store: &Snapshot, context: &mut Context) -> Result<Document, Stop> {
    let Text { text, syntax, base } = question;
    let (syntax, source) =
        load::source(text.into(), "question", syntax.as_deref(), &base, context)?;
    let mut document = match syntax {
        Syntax::Triple | Syntax::Metalog => parse_question(&source.text, context)?,
        _ => parse(syntax, &source, context)?,
    };
    document.has_string_subjects |= syntax == Syntax::Metalog;
    document.restriction = None;
    prefer_prefixes(&document.prefixes, context);
    let mut alone = Theory::default();
    if syntax == Syntax::N3 {
        alone.add_queries(document, context)
    } else {
        alone.add(document, context)
    }
    alone.follow_imports(context)?;
    if !alone.has_queries() {
        return Err(HttpError::bad_request("this asks nothing")
            .hint("in N3, a query is a rule whose conclusion is the answer: `{ ?x a :C } => { ?x a :C } .`")
            .into());
    }
    let mut document = alone.documents().first().cloned().unwrap_or_default();
    // A whole program that was added, and is now asked, is not to count twice.
    if store.documents.values().any(|(stored, _)| stored.text == *source.text) {
        (document.facts, document.fact_lines) = (Vec::new(), Vec::new());
        document.sentences.retain(|sentence| matches!(sentence.kind, SentenceKind::Query(_)));
    }
    Ok(document)
}
