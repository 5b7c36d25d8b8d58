//! Compiles a theory to a bundle for a rule engine.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::contents::Bundle;
use super::data_documents::{is_data, stands_for};
use super::evaluate::evaluate;
use super::list_cells::cells_to_print;
use super::stable_blanks::stabilise;
use super::state::{STATE, State, checks_of};
use crate::analysis::cone;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::driver::{Session, require};
use crate::logic::list_cells::is_cell;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Program, Quad, RelationId, Role};
use crate::passes::{Compiled, Models, ReportKind};
use crate::targets::{self, Results};
use crate::{Context, Goal, RunOptions, Theory};

/// Compiles a theory for `options.engine`. With a goal, the bundle prints whether it follows.
///
/// Documents, derived rules and the schema are resolved now, against the data at hand. The bundle
/// checks, each time that it runs, that its data needs no others.
pub fn compile(
    theory: &Theory,
    goal: Option<&Goal>,
    options: &RunOptions,
    context: &mut Context,
) -> Result<Bundle> {
    let engine = options.engine;
    let (bundler, kind) = targets::bundler(engine)?;
    let mut theory =
        goal.map_or_else(|| Ok(theory.clone()), |goal| theory.asking_about(goal, context))?;
    let mut copies = HashMap::default();
    for document in theory.documents.iter_mut().filter(|document| is_data(document)) {
        stabilise(&mut document.facts, &mut copies, &mut context.terms);
    }
    let mut session = Session::new(&theory, options, context)?;
    if session.wanted.models == Models::Named {
        warn_of_other_models(&session, context);
        session.wanted.models = Models::One(DEFAULT_MODEL);
    }
    let (Compiled { plan, data, questions, .. }, _) =
        session.settle(true, context, &mut |compiled, context| {
            require(engine, &compiled.plan, context)?;
            evaluate_reports(compiled, options, context)
        })?;

    context.monitor.enter("write");
    let mut files = bundler.program_files(&plan, &options.engine_options, context)?;
    let is_sparql = questions.iter().any(|it| context.sparql_files.contains(&it.span.file));
    let printed_lists = (!is_sparql).then(|| options.from_model.unwrap_or(DEFAULT_MODEL));
    let cells = printed_lists.map(|model| cells_to_print(model, &session.facts, &context.terms));
    let mut inputs: Vec<_> = data.iter().map(|(&id, rows)| (&plan.program[id], rows)).collect();
    inputs.extend(cells.iter().map(|(relation, rows)| (relation, rows)));
    files.append(&mut bundler.data_files(&inputs, context)?);
    files.push(("README.md".to_owned(), bundler.readme(&plan).into_bytes()));
    let (checks, checked) = checks_of(&plan);
    let mut table_namespaces: Vec<_> = context.table_namespaces.values().cloned().collect();
    table_namespaces.sort_unstable();
    table_namespaces.dedup();
    let state = State {
        checks,
        inputs: data.keys().copied().collect(),
        own_facts: own_facts(&theory, &session, context),
        ontologies: imported_ontologies(&theory, context),
        blank_scopes: context.blank_scopes_taken(),
        takes_chains: true,
        printed_lists,
        union_graphs: context.union_graphs,
        column_namespace: context.column_namespace.clone(),
        table_namespaces,
    };
    files.push((STATE.to_owned(), state.to_json(&checked, &context.terms)));
    Ok(Bundle::new(kind.name, files))
}

/// Evaluates only what the open reports depend on.
fn evaluate_reports(
    compiled: &Compiled,
    options: &RunOptions,
    context: &mut Context,
) -> Result<Results> {
    let open = compiled
        .reports
        .iter()
        .enumerate()
        .filter(|(_, report)| !matches!(report.kind, ReportKind::Clash(..)));
    let whole = &compiled.plan.program;
    let needed = cone(whole, open.clone().map(|(_, report)| report.relation).collect());
    let clauses = whole
        .clauses
        .iter()
        .filter(|clause| needed.contains(&clause.head.relation))
        .cloned()
        .collect();
    let mut program = Program { relations: whole.relations.clone(), clauses, general: Vec::new() };
    program
        .relations
        .iter_mut()
        .filter(|relation| relation.is_output())
        .for_each(|relation| relation.role = Role::Internal);
    open.for_each(|(number, report)| program[report.relation].role = Role::Report(number));
    let RunOptions { engine, engine_options, .. } = options;
    Ok(evaluate(program, &compiled.data, *engine, engine_options, context)?.1)
}

fn warn_of_other_models(session: &Session<'_>, context: &mut Context) {
    let mut clauses = session.normaliser.unit.program.clauses.iter();
    let elsewhere = clauses.find(|clause| {
        clause.direction == crate::logic::Direction::Forward
            && clause.head.relation == RelationId::HOLDS
            && clause.head.args[0] != DEFAULT_MODEL.into()
    });
    if let Some(clause) = elsewhere {
        let warning =
            Diagnostic::new("a bundle prints one model, and this rule concludes in another")
                .at(clause.origin.span);
        context.warn(warning.hint("choose the model with `--from-model`"));
    }
}

/// The session's facts that do not come from a data file.
fn own_facts(theory: &Theory, session: &Session<'_>, context: &mut Context) -> Vec<Quad> {
    let with_rules = theory.documents.iter().filter(|document| !is_data(document));
    let files: BTreeSet<_> = with_rules
        .clone()
        .flat_map(|document| &document.sentences)
        .map(|sentence| sentence.span.file)
        .collect();
    let sentence_facts =
        session.normaliser.unit.facts.iter().filter(|(_, span)| files.contains(&span.file));
    let facts =
        with_rules.flat_map(|document| &document.facts).chain(sentence_facts.map(|(fact, _)| fact));
    facts
        .chain(&session.rules_as_facts)
        .filter(|fact| !is_cell(fact.triple, &context.terms))
        .copied()
        .collect()
}

fn imported_ontologies(theory: &Theory, context: &Context) -> Vec<(String, Vec<Quad>)> {
    let imported: BTreeSet<&String> = theory
        .documents
        .iter()
        .flat_map(|document| &document.imports)
        .map(|(iri, _)| iri)
        .collect();
    let ontology = |iri: &String| {
        let document = theory
            .documents
            .iter()
            .find(|document| is_data(document) && stands_for(document, iri, context))?;
        document.sentences.is_empty().then(|| (iri.clone(), document.facts.clone()))
    };
    imported.into_iter().filter_map(ontology).collect()
}

impl Theory {
    /// This theory with one question in place of its own: whether the goal holds.
    fn asking_about(&self, goal: &Goal, context: &mut Context) -> Result<Self> {
        if let Some(rule) = goal.obligations.iter().find(|obligation| obligation.is_general()) {
            return Err(Diagnostic::new(
                "a bundle for a rule engine can ask about triples, but cannot prove a rule",
            )
            .at(rule.span)
            .hint("use `horncast prove`, or compile to acl2 or tptp")
            .into_error(ErrorKind::Unsupported));
        }
        Ok(self.asking(goal.as_one_question(context)))
    }
}
