//! Serves the built-ins that no engine computes in mid-run: documents, parsing, conclusions.

use super::{Outcome, RunOptions, Session};
use crate::builtins::Operation;
use crate::builtins::operations::{
    CONCLUSION, CONJUNCTION, CONTENT, GOAL, N3_STRING, PARSED_AS_N3, SATISFIABLE, SEMANTICS,
    SEMANTICS_OR_ERROR,
};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::list_cells::{fold_chains, is_cell};
use crate::logic::quoting::{Naming, formula_of, sentence_as_triple, triple_as_rule};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, GOAL_HELPER, LOG_IS_IMPLIED_BY, XSD_BOOLEAN, XSD_STRING,
};
use crate::logic::{Document, Quad, Term, TermId, Terms};
use crate::passes::{Report, ReportKind, Served};
use crate::syntax::{self, Source, Syntax, n3};
use crate::targets::Results;
use crate::{Context, Theory};

/// A request that failed. It is said aloud if the last stage still makes it.
pub(super) struct Refusal {
    operation: &'static Operation,
    inputs: Vec<TermId>,
    warning: Diagnostic,
}

impl Session<'_> {
    pub(super) fn serve(
        &mut self,
        operation: &'static Operation,
        inputs: Vec<TermId>,
        span: Span,
        context: &mut Context,
    ) -> Result<()> {
        context.monitor.enter("serve requests");
        context.limits.check_time(span)?;
        let answer = match self.answer(operation, inputs[0], span, context) {
            Ok(answer) => answer,
            Err(error) if error.kind != ErrorKind::Input => return Err(error),
            Err(error) if *operation == SEMANTICS_OR_ERROR => {
                Some(context.terms.string(&error.to_string()))
            }
            Err(mut error) => {
                let warning =
                    error.diagnostics.swap_remove(0).label(span, "this built-in fails for it");
                self.refusals.push(Refusal { operation, inputs: inputs.clone(), warning });
                None
            }
        };
        let served =
            self.stage.served.entry(operation.name).or_insert_with(|| Served::none(operation));
        served.asked.push(&inputs);
        answer.into_iter().for_each(|answer| served.answers.push(&[inputs[0], answer]));
        Ok(())
    }

    pub(super) fn warn_of_refusals(
        &self,
        reports: &[Report],
        results: &Results,
        context: &mut Context,
    ) {
        for Refusal { operation, inputs, warning } in &self.refusals {
            let is_its_report = |report: &&Report| matches!(report.kind, ReportKind::Request(own) if own == *operation);
            let requests = reports
                .iter()
                .find(is_its_report)
                .and_then(|report| results.rows.get(&report.relation));
            if requests.is_none_or(|rows| rows.iter().any(|row| row == inputs)) {
                context.warn(warning.clone());
            }
        }
    }

    /// An input of the wrong kind has no answer; an error of kind `Input` is a failed request.
    fn answer(
        &mut self,
        operation: &Operation,
        input: TermId,
        span: Span,
        context: &mut Context,
    ) -> Result<Option<TermId>> {
        let reader = &self.theory.reader;
        Ok(match context.terms.get(input) {
            Term::Iri(iri) if *operation == CONTENT => {
                let iri = iri.to_owned();
                let content = reader.read_content(&iri, context)?;
                Some(context.terms.string(&content))
            }
            Term::Iri(iri) if *operation == SEMANTICS || *operation == SEMANTICS_OR_ERROR => {
                let iri = iri.to_owned();
                Some(quote(context, |context| reader.read_document(&iri, context))?)
            }
            Term::Literal(text, XSD_STRING) | Term::Tagged(text, _)
                if *operation == PARSED_AS_N3 =>
            {
                let has_rule = |document: &&Document| {
                    document.sentences.iter().any(|sentence| sentence.span.file == span.file)
                };
                let base = self
                    .theory
                    .documents
                    .iter()
                    .find(has_rule)
                    .map_or("urn:horncast:string", |document| &document.base);
                let source = Source::new("the string given to log:parsedAsN3", text, base);
                Some(quote(context, |context| syntax::parse(Syntax::N3, &source, context))?)
            }
            _ if *operation == CONJUNCTION => conjunction(input, &mut context.terms),
            _ => match triples_of(input, &context.terms) {
                Some(triples) if *operation == N3_STRING => {
                    Some(n3_string(&triples, span, context)?)
                }
                Some(_) if *operation == GOAL => {
                    Some(self.name_goal(input, span, &mut context.terms)?)
                }
                Some(triples) if *operation == SATISFIABLE => {
                    let is_consistent =
                        self.run_formula(input, &triples, span, context)?.clashes.is_empty();
                    Some(context.terms.boolean(is_consistent))
                }
                Some(triples) if *operation == CONCLUSION => {
                    Some(self.conclusion(input, triples, span, context)?)
                }
                _ => None,
            },
        })
    }

    /// The name of a computed goal, which a new backward rule concludes where the goal holds.
    fn name_goal(&mut self, goal: TermId, span: Span, terms: &mut Terms) -> Result<TermId> {
        if has_free_variable(goal, terms) {
            return Err(Diagnostic::new(
                "no engine can give values to the variables of a goal that is computed",
            )
            .at(span)
            .hint("write the goal as `{ … }` in the rule, or derive a rule that has it")
            .into_error(ErrorKind::Unsupported));
        }
        let name = terms.iri(&format!("{GOAL_HELPER}/{}", self.goal_rules.len()));
        let holds = [name, terms.iri(GOAL_HELPER), name];
        self.goal_rules.push([terms.formula(vec![holds]), LOG_IS_IMPLIED_BY, goal]);
        Ok(name)
    }

    /// Runs a formula's own rules, on the engine that the user named.
    fn run_formula(
        &self,
        formula: TermId,
        triples: &[[TermId; 3]],
        span: Span,
        context: &mut Context,
    ) -> Result<Outcome> {
        context.limits.check(Limit::Stages, self.within.len() + 1, span)?;
        let mut document = Document::default();
        for &triple in triples {
            match triple_as_rule(triple, span, &context.terms) {
                Some(rule) => document.sentences.push(rule),
                None => document.facts.push(Quad { model: DEFAULT_MODEL, triple }),
            }
        }
        let mut theory = Theory::new(self.theory.reader.clone());
        theory.add(document, context);
        let options = RunOptions { from_model: Some(DEFAULT_MODEL), ..self.options.clone() };
        let within = [&self.within[..], &[formula]].concat();
        Session::nested(&theory, &options, within, context)?.run(context)
    }

    /// The closure of a formula under its own rules.
    fn conclusion(
        &self,
        formula: TermId,
        mut triples: Vec<[TermId; 3]>,
        span: Span,
        context: &mut Context,
    ) -> Result<TermId> {
        let outcome = self.run_formula(formula, &triples, span, context)?;
        if let Some(clash) = outcome.clashes.into_iter().next() {
            let message = format!("a formula has no conclusion, because {}", clash.message);
            return Err(Diagnostic { message, ..clash }.into_error(ErrorKind::Input));
        }
        if !outcome.undefined_triples.is_empty() {
            return Err(Diagnostic::new("the conclusion of a formula has undefined triples")
                .at(span)
                .into_error(ErrorKind::Unsupported));
        }
        triples.extend(outcome.triples.into_iter().map(|quad| quad.triple));
        Ok(formula_of(
            triples,
            |label| label.is_empty() || label.starts_with('q'),
            &mut context.terms,
        ))
    }
}

fn has_free_variable(term: TermId, terms: &Terms) -> bool {
    matches!(terms.get(term), Term::Variable(_))
        || terms.parts(term).into_iter().any(|part| has_free_variable(part, terms))
}

fn triples_of(formula: TermId, terms: &Terms) -> Option<Vec<[TermId; 3]>> {
    match terms.get(formula) {
        Term::Formula(triples) => Some(terms.sorted_triples(triples)),
        Term::Literal("true", XSD_BOOLEAN) => Some(Vec::new()),
        _ => None,
    }
}

fn conjunction(list: TermId, terms: &mut Terms) -> Option<TermId> {
    let parts: Option<Vec<_>> =
        terms.members(list)?.into_iter().map(|part| triples_of(part, terms)).collect();
    Some(formula_of(parts?.concat(), |label| label.starts_with('q'), terms))
}

fn n3_string(triples: &[[TermId; 3]], span: Span, context: &mut Context) -> Result<TermId> {
    let mut text = Vec::new();
    n3::write_graph(triples, context, &mut text).map_err(|error| {
        Diagnostic::new(format!("a formula cannot be written as N3: {error}"))
            .at(span)
            .into_error(ErrorKind::Input)
    })?;
    Ok(context.terms.string(&String::from_utf8_lossy(&text)))
}

/// The formula of a document. Its prefixes stay its own.
fn quote(
    context: &mut Context,
    read: impl FnOnce(&mut Context) -> Result<Document>,
) -> Result<TermId> {
    let prefixes = std::mem::take(&mut context.prefixes);
    let document = read(context);
    context.prefixes = prefixes;
    let mut document = document?;
    let cannot = |what: &str, span| {
        let message = format!("{} has {what}, which a formula cannot hold", document.name);
        Diagnostic::new(message).at(span).into_error(ErrorKind::Input)
    };
    if !context.union_graphs && document.facts.iter().any(|fact| fact.model != DEFAULT_MODEL) {
        return Err(cannot("named graphs", Span::NONE));
    }
    let mut triples = Vec::new();
    for (number, sentence) in document.sentences.iter().enumerate() {
        let naming = Naming {
            key: &format!("{number}doc"),
            names: &sentence.variables,
            canonical_variables: false,
        };
        let triple = sentence_as_triple(sentence, &naming, &mut context.terms);
        triples.push(triple.ok_or_else(|| cannot("a sentence beyond N3", sentence.span))?);
    }
    fold_chains(&mut document.facts, |_| true, &mut context.terms);
    triples.extend(
        document
            .facts
            .iter()
            .map(|fact| fact.triple)
            .filter(|&triple| !is_cell(triple, &context.terms)),
    );
    Ok(formula_of(triples, |label| !label.starts_with('q'), &mut context.terms))
}
