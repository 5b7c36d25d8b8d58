//! The stages of one run.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::clause_form::ClauseForm;
use super::data_warnings::warn_of_data;
use super::indirect_builtins::warn_of_indirect_builtins;
use super::requests::Refusal;
use super::slips::warn_of_slips;
use super::{Outcome, RunOptions, support};
use crate::analysis::endless_rules;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::list_cells::cells_of;
use crate::logic::quoting::triple_as_rule;
use crate::logic::{OriginKind, Plan, Quad, Rows, TermId};
use crate::passes::{
    self, Compiled, Normaliser, Optimisation, Report, ReportKind, Settings, Stage, Wanted,
};
use crate::targets::{self, EngineOptions, Job, Results};
use crate::{Context, Theory};

const SUSPECTS_SHOWN: usize = 3;

/// A theory in clause form, and what is known so far of its stages.
pub(crate) struct Session<'a> {
    pub(crate) theory: &'a Theory,
    pub(crate) options: &'a RunOptions,
    /// The clauses of the theory, and of the rules that have been derived so far.
    pub(crate) normaliser: Normaliser,
    /// The clauses of the theory alone, once a rule has been derived.
    stated_rules: Option<Normaliser>,
    /// The stated triples, and the cells of their lists.
    pub(crate) facts: Cow<'a, [Quad]>,
    /// Those of the facts that are the stated rules, for premises to read.
    pub(crate) rules_as_facts: Vec<Quad>,
    pub(crate) wanted: Wanted,
    /// The blank nodes that the caller has given, and so can look up.
    pub(crate) known_nodes: foldhash::HashSet<TermId>,
    pub(crate) stage: Stage,
    /// The formulas whose `log:conclusion` this session is computing, the outermost first.
    pub(super) within: Vec<TermId>,
    pub(super) refusals: Vec<Refusal>,
    /// For each computed goal that has been asked, the backward rule from it to its name.
    pub(super) goal_rules: Vec<[TermId; 3]>,
    derived_rule_span: Span,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        theory: &'a Theory,
        options: &'a RunOptions,
        context: &mut Context,
    ) -> Result<Self> {
        Self::nested(theory, options, Vec::new(), context)
    }

    pub(super) fn nested(
        theory: &'a Theory,
        options: &'a RunOptions,
        within: Vec<TermId>,
        context: &mut Context,
    ) -> Result<Self> {
        let scope = within.last().map_or(String::new(), |formula| format!("{}x", formula.index()));
        let clauses = ClauseForm::of(theory, options, &scope, context)?;
        Ok(Self { within, ..Self::with_clauses(theory, clauses, options, context) })
    }

    /// A session for a theory whose sentences are in clause form already.
    pub(crate) fn with_clauses(
        theory: &'a Theory,
        clauses: ClauseForm,
        options: &'a RunOptions,
        context: &mut Context,
    ) -> Self {
        let ClauseForm { normaliser, rules_as_facts, wanted } = clauses;
        let mut facts = Cow::Borrowed(&[][..]);
        theory.documents.iter().for_each(|document| append(&mut facts, Cow::from(&document.facts)));
        append(&mut facts, normaliser.unit.facts.iter().map(|&(fact, _)| fact).collect());
        warn_of_indirect_builtins(&normaliser.unit.program, &facts, context);
        warn_of_data(theory, &normaliser.unit.program, &facts, options, context);
        warn_of_slips(theory, context);
        append(&mut facts, rules_as_facts.clone().into());
        let cells = cells_of(&facts, &context.terms);
        append(&mut facts, cells.into());
        Self {
            theory,
            options,
            normaliser,
            stated_rules: None,
            facts,
            rules_as_facts,
            wanted,
            known_nodes: Default::default(),
            stage: Stage::default(),
            within: Vec::new(),
            refusals: Vec::new(),
            goal_rules: Vec::new(),
            derived_rule_span: Span::NONE,
        }
    }

    /// Makes the clauses those of the stated rules, the derived ones and the computed goals.
    fn adopt(&mut self, span: Span, context: &mut Context) -> Result<()> {
        self.derived_rule_span = span;
        let mut normaliser =
            self.stated_rules.get_or_insert_with(|| self.normaliser.clone()).clone();
        for triple in self.added_rules() {
            self.add_derived_rule(triple, &mut normaliser, context)?;
        }
        self.normaliser = normaliser;
        // Relations are numbered anew, so what was learned of schema premises is void.
        self.stage.lessons.solutions.clear();
        Ok(())
    }

    /// The rules that the stages so far have added, as triples.
    pub(crate) fn added_rules(&self) -> Vec<[TermId; 3]> {
        [&self.stage.derived_rules[..], &self.goal_rules].concat()
    }

    pub(crate) fn add_derived_rule(
        &self,
        triple: [TermId; 3],
        normaliser: &mut Normaliser,
        context: &mut Context,
    ) -> Result<()> {
        let key = format!("{}d{}", triple[0].index(), triple[2].index());
        let rule = triple_as_rule(triple, self.derived_rule_span, &context.terms);
        rule.map_or(Ok(()), |rule| normaliser.add(&rule, OriginKind::Derived, &key, context))
    }

    /// The plan of the current stage.
    pub(crate) fn compile(&self, stands_alone: bool, context: &mut Context) -> Result<Compiled> {
        context.monitor.enter("compile");
        let settings =
            Settings { wanted: self.wanted.clone(), disabled: &self.options.without, stands_alone };
        let unit = self.normaliser.clone().finish(&context.terms);
        passes::compile(unit, &self.facts, &settings, &self.stage, context)
    }

    pub(crate) fn run(self, context: &mut Context) -> Result<Outcome> {
        Ok(self.search(context)?.0)
    }

    /// The outcome, and whether it is complete.
    pub(super) fn search(mut self, context: &mut Context) -> Result<(Outcome, bool)> {
        let RunOptions { engine, engine_options, without, .. } = self.options;
        let plain_terms =
            engine_options.plain_terms || without.contains(&Optimisation::CompactTerms);
        let options = &EngineOptions { plain_terms, ..engine_options.clone() };
        let (compiled, results) = self.settle(false, context, &mut |compiled, context| {
            support::require(*engine, &compiled.plan, context)?;
            let job = Job { plan: &compiled.plan, data: &compiled.data, options };
            targets::rule_engine(*engine)?
                .run(job, context)
                .map_err(|error| blame_endless(error, job.plan))
        })?;
        context.monitor.enter("decode");
        Ok((Outcome::of(&self, &compiled, results, context), !compiled.has_partial_calls))
    }

    /// Runs stage after stage until one reports nothing new. Only that one's results count, since
    /// negation may have fired on what an earlier one lacked.
    pub(crate) fn settle(
        &mut self,
        stands_alone: bool,
        context: &mut Context,
        execute: &mut dyn FnMut(&Compiled, &mut Context) -> Result<Results>,
    ) -> Result<(Compiled, Results)> {
        let mut stages = 0;
        loop {
            let compiled = self.compile(stands_alone, context)?;
            context.monitor.enter("reason");
            let results = execute(&compiled, context)?;
            let Some(open) = self.advance(&compiled.reports, &results, context)? else {
                refuse_choices(&compiled.reports, &results, context)?;
                self.warn_of_refusals(&compiled.reports, &results, context);
                return Ok((compiled, results));
            };
            stages += 1;
            context.limits.check(Limit::Stages, stages + 1, open)?;
        }
    }

    /// Takes in what the reports have that is new, and returns the place of one that had any.
    /// A wrong schema comes first, then requests, since each can change what follows.
    fn advance(
        &mut self,
        reports: &[Report],
        results: &Results,
        context: &mut Context,
    ) -> Result<Option<Span>> {
        let mut open = None;
        let is_thorough = self.stage.lessons.needs_all_facts;
        for report in reports {
            let ReportKind::Schema(premises) = &report.kind else { continue };
            for row in unknown_rows(report, results, context) {
                open = Some(report.origin.span);
                self.stage.lessons.needs_all_facts = true;
                if is_thorough {
                    self.stage.lessons.solutions.entry(premises.clone()).or_default().insert(row);
                }
            }
        }
        for report in reports.iter().take_while(|_| open.is_none()).collect::<Vec<_>>() {
            let ReportKind::Request(operation) = report.kind else { continue };
            let known_goals = self.goal_rules.len();
            for inputs in unknown_rows(report, results, context) {
                open = Some(report.origin.span);
                self.serve(operation, inputs, report.origin.span, context)?;
            }
            if self.goal_rules.len() > known_goals {
                self.adopt(report.origin.span, context)?;
            }
        }
        let derived_rules =
            reports.iter().find(|report| matches!(report.kind, ReportKind::DerivedRules));
        if let (None, Some(report)) = (open, derived_rules) {
            let rows = results.rows.get(&report.relation).into_iter().flat_map(Rows::iter);
            let derived: Vec<[TermId; 3]> = rows.map(|row| [row[0], row[1], row[2]]).collect();
            let derived = context.terms.sorted_triples(&derived);
            if derived != self.stage.derived_rules {
                self.stage.derived_rules = derived;
                self.adopt(report.origin.span, context)?;
                open = Some(report.origin.span);
            }
        }
        Ok(open)
    }
}

fn refuse_choices(reports: &[Report], results: &Results, context: &Context) -> Result<()> {
    let mut choices = reports.iter().filter(|report| matches!(report.kind, ReportKind::Choice));
    choices.find(|report| !unknown_rows(report, results, context).is_empty()).map_or(
        Ok(()),
        |report| {
            Err(Diagnostic::new(
                "no engine can take the first of several solutions, since they have no order",
            )
            .label(report.origin.span, "what leads up to this choice has several")
            .hint(
                "say which one is meant, as with `log:collectAllIn`, `list:sort` and `list:first`",
            )
            .into_error(ErrorKind::Unsupported))
        },
    )
}

/// Copies nothing as long as all the facts come from one place.
fn append<'a>(facts: &mut Cow<'a, [Quad]>, more: Cow<'a, [Quad]>) {
    if facts.is_empty() {
        *facts = more;
    } else if !more.is_empty() {
        facts.to_mut().extend_from_slice(&more);
    }
}

/// Adds the likeliest cause to a limit that was reached at no known place.
fn blame_endless(mut error: Error, plan: &Plan) -> Error {
    if error.kind == ErrorKind::Limit {
        let suspects = endless_rules(plan, |_| true);
        let remark = "this rule makes new terms from its own consequences";
        for said in error.diagnostics.iter_mut().filter(|said| said.labels.is_empty()) {
            for origin in suspects.iter().take(SUSPECTS_SHOWN) {
                *said = said.clone().label(origin.span, remark);
            }
        }
    }
    error
}

/// The rows of a report that are true or undefined, and were not known at compile time.
pub(super) fn unknown_rows(
    report: &Report,
    results: &Results,
    context: &Context,
) -> Vec<Vec<TermId>> {
    let known: BTreeSet<&[TermId]> = report.known.iter().collect();
    let found = [&results.rows, &results.undefined]
        .into_iter()
        .filter_map(|rows| rows.get(&report.relation));
    let mut unknown: Vec<Vec<TermId>> =
        found.flat_map(Rows::iter).filter(|row| !known.contains(row)).map(Vec::from).collect();
    unknown.sort_by(|a, b| context.terms.compare_all(a, b));
    unknown
}
