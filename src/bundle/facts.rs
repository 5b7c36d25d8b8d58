//! Gives a bundle other data.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::columns;
use super::data_documents::stands_for;
use super::evaluate::evaluate;
use super::folder::replace_data;
use super::list_cells::cells_to_print;
use super::manifest::Manifest;
use super::stable_blanks::stabilise;
use super::state::State;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::driver::{
    Premise, Session, misses_named_graphs, warn_of_ill_typed_literals, warn_of_named_graphs,
};
use crate::input::Reader;
use crate::logic::list_cells::fold_chains;
use crate::logic::vocabulary::{DEFAULT_MODEL, HELPER, RDF_FIRST, TERM_FACTS};
use crate::logic::{
    Document, Formula, InputRows, Program, Quad, RelationId, Role, Rows, Selector, SentenceKind,
};
use crate::passes::{distribute, is_term_fact};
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
    context.union_graphs |= state.union_graphs;
    context.column_namespace = context.column_namespace.take().or(state.column_namespace.clone());
    let mut documents = read(&mut reader, context)?;
    columns::align(&mut documents, &state, context);
    let mut theory = Theory::new(reader);
    documents.into_iter().for_each(|document| theory.add(document, context));
    let ontologies_kept = serve_imports(&mut theory, &state, context);
    theory.follow_imports(context)?;
    theory.documents.iter().try_for_each(require_data)?;
    let stated = theory.documents.iter().flat_map(|document| &document.facts);
    let in_default = stated.clone().filter(|fact| fact.model == DEFAULT_MODEL).count();
    let stated = if context.union_graphs { in_default } else { stated.count() };
    let facts = stated + theory.sentences().count();

    let mut copies = HashMap::default();
    for document in &mut theory.documents {
        if !state.takes_chains {
            fold_lists(document, context);
        }
        stabilise(&mut document.facts, &mut copies, &mut context.terms);
    }
    let facts_kept = state.own_facts.len();
    theory.documents.push(Document { facts: state.own_facts, ..Document::default() });
    let options = RunOptions::default();
    let session = Session::new(&theory, &options, context)?;
    let inputs: Vec<_> = state.inputs.iter().map(|&id| (id, &state.checks[id].role)).collect();
    let mut data = distribute(&inputs, &session.facts, &mut context.terms);
    let new_data = &theory.documents[..theory.documents.len() - 1];
    if !context.union_graphs
        && misses_named_graphs(new_data, || premises(&inputs, context), &session.facts)
    {
        warn_of_named_graphs(&session.facts, context);
    }
    if theory.reader.is_lenient() {
        let_ill_typed_literals_through(&inputs, &mut data, &session.facts, context);
    }

    let checks = check_assumptions(state.checks, &data, engine, context)?;
    let cells = state.printed_lists.map(|it| cells_to_print(it, &session.facts, &context.terms));
    let mut inputs: Vec<_> = data.iter().map(|(&id, rows)| (&checks[id], rows)).collect();
    inputs.extend(cells.iter().map(|(relation, rows)| (relation, rows)));
    replace_data(folder, &targets::bundler(engine)?.0.data_files(&inputs, context)?)?;
    Ok(Replacement { facts, facts_kept, ontologies_kept })
}

fn selectors(inputs: &[(RelationId, &Role)]) -> impl Iterator<Item = (RelationId, Selector)> {
    inputs.iter().filter_map(|&(id, role)| match role {
        Role::Stated(selector) => Some((id, *selector)),
        _ => None,
    })
}

/// Only a prelude reads facts about terms.
fn has_prelude(inputs: &[(RelationId, &Role)], context: &Context) -> bool {
    let is_for_prelude = |predicate| is_term_fact(predicate, &context.terms);
    selectors(inputs).any(|(_, it)| it.predicate.is_some_and(is_for_prelude))
}

/// What the bundle's rules ask of the data.
fn premises(inputs: &[(RelationId, &Role)], context: &Context) -> Vec<Premise> {
    let is_prelude = has_prelude(inputs, context);
    let of_data = selectors(inputs).filter(|(_, it)| it.model != Some(TERM_FACTS));
    let premise = |Selector { model, predicate }| Premise {
        // One that takes any model is of a program that was not divided by models.
        is_of_default_model: matches!(model, None | Some(DEFAULT_MODEL)),
        predicate,
        object: None,
        is_prelude,
    };
    of_data.map(|(_, selector)| premise(selector)).collect()
}

/// Keeps from a prelude, if the bundle has one, which literals are ill-typed.
fn let_ill_typed_literals_through(
    inputs: &[(RelationId, &Role)],
    data: &mut InputRows,
    facts: &[Quad],
    context: &mut Context,
) {
    let ill_typed = context.terms.iri(&format!("{HELPER}term-illTyped"));
    for (id, selector) in selectors(inputs).filter(|(_, it)| it.predicate == Some(ill_typed)) {
        data.insert(id, Rows::new(selector.arity()));
    }
    if has_prelude(inputs, context) {
        warn_of_ill_typed_literals(facts, context);
    }
}

/// Gives an earlier program the list terms that it was compiled for.
fn fold_lists(document: &mut Document, context: &mut Context) {
    let cells = |document: &Document| {
        let firsts = document.facts.iter().filter(|fact| fact.triple[1] == RDF_FIRST);
        firsts.map(|fact| fact.triple[0]).collect::<HashSet<_>>().len()
    };
    let before = cells(document);
    fold_chains(&mut document.facts, |_| true, &mut context.terms);
    if cells(document) < before {
        let message = format!(
            "this bundle is of an earlier release, and takes the equal lists of {} for one node",
            document.name
        );
        context.warn(Diagnostic::new(message).hint("compile it again to keep them apart"));
    }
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

/// Adds the bundle's copy of each ontology that the new data, or such a copy, imports and does not
/// bring along.
fn serve_imports(theory: &mut Theory, state: &State, context: &Context) -> Vec<String> {
    let mut served = Vec::new();
    let is_lacking = |iri: &String, documents: &[Document]| {
        documents.iter().flat_map(|it| &it.imports).any(|(imported, _)| imported == iri)
            && !documents.iter().any(|document| stands_for(document, iri, context))
    };
    let mut waiting: Vec<_> = state.ontologies.iter().collect();
    while let Some(at) = waiting.iter().position(|(iri, _)| is_lacking(iri, &theory.documents)) {
        let (iri, facts) = waiting.remove(at).clone();
        let mut copy =
            Document { name: iri.clone(), base: iri.clone(), facts, ..Document::default() };
        copy.note_owl_imports(&context.terms);
        theory.documents.push(copy);
        served.push(iri);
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
