//! An engine's rows, as triples, answers and clashes.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::Session;
use super::list_members::cells_used_by;
use crate::Context;
use crate::answers::{Solutions, project};
use crate::builtins::datatypes::{Datatypes, Denotation};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::logic::list_cells::is_cell;
use crate::logic::vocabulary::{DEFAULT_MODEL, UNBOUND};
use crate::logic::{AnswerStyle, Atom, Plan, Quad, QueryForm, RelationId, Role, Rows, TermId, Var};
use crate::passes::{Compiled, Question, Report, ReportKind};
use crate::syntax::{metalog, term_text};
use crate::targets::Results;

/// One rule may fire on millions of rows; the first few say enough.
const CLASHES_SHOWN: usize = 3;

/// What a run found.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The derived triples that are not in the input, or those that queries construct. They are
    /// in no order, and may repeat. A list of blank nodes among them comes with its stated cells,
    /// unless SPARQL constructs it.
    pub triples: Vec<Quad>,
    /// The answers to each query that asks for bindings.
    pub solutions: Vec<Solutions>,
    /// The triples that the well-founded semantics leaves undefined.
    pub undefined_triples: Vec<Quad>,
    /// For each query that has any, the answers that are undefined.
    pub undefined_solutions: Vec<Solutions>,
    /// The constraints that have fired, each with the triples that clash.
    pub clashes: Vec<Diagnostic>,
}

impl Outcome {
    /// This outcome, unless the input is inconsistent.
    pub fn consistent(self) -> Result<Self> {
        Error::unless_empty(ErrorKind::Inconsistent, self.clashes.clone()).map(|()| self)
    }

    pub(crate) fn of(
        session: &Session<'_>,
        compiled: &Compiled,
        results: Results,
        context: &mut Context,
    ) -> Self {
        let Results { rows, undefined } = &results;
        let cells_of = |triples: &[Quad], context: &Context| {
            cells_used_by(triples, &session.facts, &session.known_nodes, &context.terms)
        };
        let mut outcome = Self {
            triples: new_triples(session, &compiled.plan, rows, context),
            undefined_triples: new_triples(session, &compiled.plan, undefined, context),
            ..Self::default()
        };
        outcome.triples.append(&mut cells_of(&outcome.triples, context));
        if session.options.from_model.is_some() {
            let all = outcome.triples.iter_mut().chain(&mut outcome.undefined_triples);
            all.for_each(|quad| quad.model = DEFAULT_MODEL);
        }
        let mut filtered = Vec::new();
        for question in &compiled.questions {
            let none = Rows::new(question.query.columns.len());
            let found = rows.get(&question.relation).unwrap_or(&none);
            let found = project(&question.query, found, context);
            let mut open = match undefined.get(&question.relation) {
                Some(rows) if !rows.is_empty() => project(&question.query, rows, context),
                _ => none,
            };
            if !open.is_empty() && question.query.projection.distinct {
                let certain: HashSet<&[TermId]> = found.iter().collect();
                open =
                    Rows::collect(open.arity(), open.iter().filter(|row| !certain.contains(row)));
            }
            let is_sparql = context.sparql_files.contains(&question.span.file);
            let triples = if is_sparql { &mut outcome.triples } else { &mut filtered };
            answer(question, found, triples, &mut outcome.solutions, context);
            if !open.is_empty() {
                let Self { undefined_triples, undefined_solutions, .. } = &mut outcome;
                answer(question, open, undefined_triples, undefined_solutions, context);
            }
        }
        outcome.triples.extend(cells_of(&filtered, context).into_iter().chain(filtered));
        // A triple may be true by way of one relation or row, and undefined by way of another.
        if !outcome.undefined_triples.is_empty() {
            let certain: HashSet<&Quad> = outcome.triples.iter().collect();
            outcome.undefined_triples.retain(|triple| !certain.contains(triple));
        }
        for report in &compiled.reports {
            outcome.clashes.extend(clashes(report, rows, "the input is inconsistent", context));
            for warning in clashes(
                report,
                undefined,
                "it is undefined whether the input is inconsistent",
                context,
            ) {
                context.warn(warning);
            }
        }
        outcome
    }
}

fn new_triples(
    session: &Session<'_>,
    plan: &Plan,
    rows: &BTreeMap<RelationId, Rows>,
    context: &Context,
) -> Vec<Quad> {
    let outputs = rows.iter().filter(|(_, rows)| !rows.is_empty()).filter_map(|(&id, rows)| {
        match plan.program[id].role {
            Role::Triples(selector) => Some((selector, rows)),
            _ => None,
        }
    });
    let predicates: HashSet<Option<TermId>> =
        outputs.clone().map(|(selector, _)| selector.predicate).collect();
    let may_be_derived =
        |fact: &&Quad| predicates.contains(&None) || predicates.contains(&Some(fact.triple[1]));
    let stated: HashSet<Quad> = session
        .facts
        .iter()
        .take_while(|_| !predicates.is_empty())
        .filter(may_be_derived)
        .copied()
        .collect();
    let mut triples = Vec::with_capacity(outputs.clone().map(|(_, rows)| rows.len()).sum());
    for (selector, rows) in outputs {
        let prints_all = session.wanted.prints_all_of(selector.model, &context.terms);
        let is_new = |quad: &Quad| {
            !stated.contains(quad)
                && (prints_all || session.wanted.prints(*quad, &context.terms))
                && !is_cell(quad.triple, &context.terms)
        };
        triples.extend(rows.iter().map(|row| selector.quad(row)).filter(is_new));
    }
    triples
}

fn answer(
    question: &Question,
    rows: Rows,
    triples: &mut Vec<Quad>,
    solutions: &mut Vec<Solutions>,
    context: &mut Context,
) {
    let Question { query, variables, template, .. } = question;
    if let QueryForm::Select(shown, style) = &query.form {
        let variables = shown.iter().map(|variable| variables[variable.index()].clone()).collect();
        let in_sentences = *style == AnswerStyle::Metalog && !shown.is_empty();
        let sentences = in_sentences.then(|| {
            rows.iter().map(|row| metalog::answer_sentence(query, row, context)).collect()
        });
        return solutions.push(Solutions { variables, rows, style: *style, sentences });
    }
    for row in rows.iter() {
        let mut value = |variable| value_in(&query.columns, row, variable);
        for triple in template {
            if let [Some(s), Some(p), Some(o)] =
                triple.each_ref().map(|term| term.instantiate(&mut context.terms, &mut value))
                && ![s, p, o].contains(&UNBOUND)
            {
                triples.push(Quad { model: DEFAULT_MODEL, triple: [s, p, o] });
            }
        }
    }
}

fn value_in(columns: &[Var], row: &[TermId], variable: Var) -> Option<TermId> {
    Some(row[columns.iter().position(|column| *column == variable)?])
}

fn clashes(
    report: &Report,
    rows: &BTreeMap<RelationId, Rows>,
    verdict: &str,
    context: &mut Context,
) -> Vec<Diagnostic> {
    let (ReportKind::Clash(variables, premises), Some(rows)) =
        (&report.kind, rows.get(&report.relation))
    else {
        return Vec::new();
    };
    let mut rows: Vec<&[TermId]> = rows.iter().collect();
    rows.sort_by(|a, b| context.terms.compare_all(a, b));
    let rule =
        report.origin.name.as_ref().map_or("a rule".to_owned(), |name| format!("rule {name}"));
    let times =
        if rows.len() > 1 { format!(" ({} times in all)", rows.len()) } else { String::new() };
    let shown = if context.lists_all_clashes { rows.len() } else { CLASHES_SHOWN };
    let datatypes = Datatypes::new(&mut context.terms);
    let clash = |row: &[TermId]| {
        let mut message = format!("{verdict}: {rule} concludes false{times}");
        for Atom { args, .. } in premises.iter().filter(|atom| atom.relation == RelationId::HOLDS) {
            message.push_str("\n   ");
            for arg in &args[1..] {
                let term = arg.instantiate(&mut context.terms, &mut |variable| {
                    value_in(variables, row, variable)
                });
                message.push(' ');
                message.push_str(&term.map_or("?".to_owned(), |term| term_text(term, context)));
            }
        }
        let is_ill_typed = |&term: &TermId| {
            matches!(datatypes.denotation(term, &mut context.terms), Some(Denotation::IllTyped(_)))
        };
        let hint = (report.origin.is_prelude() && row.iter().any(is_ill_typed)).then(|| {
            "correct the ill-typed literal, or let it through with `--lenient`".to_owned()
        });
        Diagnostic { hint, ..Diagnostic::new(message).at(report.origin.span) }
    };
    rows.into_iter().take(shown).map(clash).collect()
}
