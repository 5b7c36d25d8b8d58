//! Gives a bundle other data.

use std::path::Path;

use foldhash::HashMap;

use super::data_documents::stands_for;
use super::evaluate::evaluate;
use super::folder::replace_data;
use super::manifest::Manifest;
use super::stable_blanks::stabilise;
use super::state::State;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::driver::Session;
use crate::input::Reader;
use crate::logic::{Document, Formula, InputRows, Program, Role, SentenceKind};
use crate::passes::distribute;
use crate::targets::{self, EngineOptions};
use crate::{Context, Engine, RunOptions, Theory};

/// What [`replace_facts`] has put in a bundle.
#[derive(Clone, Debug)]
pub struct Replacement {
    /// The number of facts in the new data.
    pub facts: usize,
    /// The number of facts that were written among the rules, and so stay.
    pub facts_kept: usize,
    /// The IRIs of the imported ontologies that were taken from the bundle's own copies.
    pub ontologies_kept: Vec<String>,
}

/// Replaces the data of the bundle in `folder` by the documents that `read` returns, all at once,
/// unless they break what the bundle was compiled to assume.
pub fn replace_facts(
    folder: &Path,
    mut reader: Reader,
    read: impl FnOnce(&mut Reader, &mut Context) -> Result<Vec<Document>>,
    context: &mut Context,
) -> Result<Replacement> {
    let engine = engine_of(folder)?;
    let state = State::read(folder, &mut context.terms)?;
    context.take_blank_scopes(state.blank_scopes);
    let documents = read(&mut reader, context)?;
    let mut theory = Theory::new(reader);
    documents.into_iter().for_each(|document| theory.add(document, context));
    let ontologies_kept = serve_imports(&mut theory, &state, context);
    theory.follow_imports(context)?;
    theory.documents.iter().try_for_each(require_data)?;
    let facts = theory
        .documents
        .iter()
        .map(|document| document.facts.len() + document.sentences.len())
        .sum();

    let mut copies = HashMap::default();
    theory
        .documents
        .iter_mut()
        .for_each(|document| stabilise(&mut document.facts, &mut copies, &mut context.terms));
    let facts_kept = state.own_facts.len();
    theory.documents.push(Document { facts: state.own_facts, ..Document::default() });
    let options = RunOptions::default();
    let session = Session::new(&theory, &options, context)?;
    let inputs: Vec<_> = state.inputs.iter().map(|&id| (id, &state.checks[id].role)).collect();
    let data = distribute(&inputs, &session.facts, &mut context.terms);

    let checks = check_assumptions(state.checks, &data, engine, context)?;
    let inputs: Vec<_> = data.iter().map(|(&id, rows)| (&checks[id], rows)).collect();
    replace_data(folder, &targets::bundler(engine)?.0.data_files(&inputs, context)?)?;
    Ok(Replacement { facts, facts_kept, ontologies_kept })
}

fn engine_of(folder: &Path) -> Result<Engine> {
    let Some(manifest) = Manifest::read(folder)? else {
        let message = format!("{} is not a bundle", folder.display());
        return Err(Diagnostic::new(message)
            .hint("make one with `horncast compile`")
            .into_error(ErrorKind::Input));
    };
    let mut profiles = targets::rule_engines().map(|it| it.profile());
    let own = profiles.find(|it| it.bundle.is_some_and(|kind| kind.name == manifest.target));
    own.map(|it| it.engine).ok_or_else(|| {
        Diagnostic::new(format!(
            "a bundle for {} has its facts as axioms, not as data",
            manifest.target
        ))
        .hint("compile it again with the new data")
        .into_error(ErrorKind::Unsupported)
    })
}

/// Adds the bundle's copy of each ontology that the new data imports and does not bring along.
fn serve_imports(theory: &mut Theory, state: &State, context: &Context) -> Vec<String> {
    let mut served = Vec::new();
    for (iri, facts) in &state.ontologies {
        let is_imported = theory
            .documents
            .iter()
            .flat_map(|document| &document.imports)
            .any(|(imported, _)| imported == iri);
        if is_imported
            && !theory.documents.iter().any(|document| stands_for(document, iri, context))
        {
            theory.documents.push(Document {
                name: iri.clone(),
                base: iri.clone(),
                facts: facts.clone(),
                ..Document::default()
            });
            served.push(iri.clone());
        }
    }
    served
}

fn require_data(document: &Document) -> Result<()> {
    let Some(sentence) = document.sentences.iter().find(|sentence| !sentence.is_fact()) else {
        return Ok(());
    };
    let is_fact = matches!(&sentence.kind, SentenceKind::Rule(rule) if rule.body == Formula::TRUE);
    let what = if is_fact { "a fact that is not a ground triple" } else { "a rule or query" };
    Err(Diagnostic::new(format!("{} has {what}, and a bundle's data is triples", document.name))
        .at(sentence.span)
        .hint("compile the bundle again to change its program")
        .into_error(ErrorKind::Input))
}

/// Gives the checks back unless one fails.
fn check_assumptions(
    checks: Program,
    data: &InputRows,
    engine: Engine,
    context: &mut Context,
) -> Result<Program> {
    context.monitor.enter("check assumptions");
    let (plan, results) = evaluate(checks, data, engine, &EngineOptions::default(), context)?;
    let with_rows =
        results.rows.iter().chain(&results.undefined).filter(|(_, rows)| !rows.is_empty());
    let broken = with_rows.filter_map(|(&id, _)| match &plan.program[id].role {
        Role::Failure(_, message) => {
            Some(Diagnostic::new(format!("the bundle keeps its data, because {message}")))
        }
        _ => None,
    });
    Error::unless_empty(ErrorKind::Unsupported, broken.take(3).collect())?;
    Ok(plan.program)
}
