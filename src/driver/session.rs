//! The stages of one run.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::indirect_builtins::warn_of_indirect_builtins;
use super::requests::Refusal;
use super::{Outcome, RunOptions, support};
use crate::analysis::endless_rules;
use crate::diagnostics::{Error, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::list_cells::cells_of;
use crate::logic::quoting::{Naming, RULE_PREDICATES, sentence_as_triple, triple_as_rule};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{OriginKind, Plan, Quad, Rows, Sentence, TermId};
use crate::passes::{
    self, Compiled, Models, Normaliser, Optimisation, Report, ReportKind, Settings, Stage, Wanted,
};
use crate::targets::{self, EngineOptions, Job, Results};
use crate::theory::PreludeModel;
use crate::{Context, Engine, Theory};

const SUSPECTS_SHOWN: usize = 3;

/// A theory in clause form, and what is known so far of its stages.
pub(crate) struct Session<'a> {
    pub(crate) theory: &'a Theory,
    pub(crate) options: &'a RunOptions,
    pub(crate) normaliser: Normaliser,
    /// The stated triples, and the cells of their lists.
    pub(crate) facts: Cow<'a, [Quad]>,
    /// Those of the facts that are the stated rules, for premises to read.
    pub(crate) rules_as_facts: Vec<Quad>,
    pub(crate) wanted: Wanted,
    pub(crate) stage: Stage,
    /// Whether the normaliser has been given the derived rules already.
    pub(crate) has_derived_rules: bool,
    /// The formulas whose `log:conclusion` this session is computing, the outermost first.
    pub(super) within: Vec<TermId>,
    pub(super) refusals: Vec<Refusal>,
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
        context.monitor.enter("normalise");
        super::inspection::check_restrictions(theory, context)?;
        let scope = within.last().map_or(String::new(), |formula| format!("{}x", formula.index()));
        let mut normaliser = Normaliser::for_sentences(theory.sentences().count());
        let models = theory.prelude_models(context)?;
        let in_models: Vec<_> =
            models.iter().flat_map(|model| model.sentences(&context.terms)).collect();
        let sentences = (theory.library.iter().map(|sentence| (sentence, OriginKind::Prelude)))
            .chain(theory.sentences().map(|sentence| (sentence, OriginKind::User)))
            .chain(in_models.iter().map(|(sentence, kind)| (sentence, *kind)));
        let mut folder = (!options.without.contains(&Optimisation::RuleFolding))
            .then(passes::LargeGroups::default);
        for (number, (sentence, kind)) in sentences.enumerate() {
            normaliser.add(sentence, kind, &format!("{scope}{number}"), context)?;
            folder.iter_mut().for_each(|folder| folder.absorb(&mut normaliser.unit.program));
        }
        folder.into_iter().for_each(|folder| folder.finish(&mut normaliser.unit.program));
        let mut facts = Cow::Borrowed(&[][..]);
        theory.documents.iter().for_each(|document| append(&mut facts, Cow::from(&document.facts)));
        append(&mut facts, normaliser.unit.facts.iter().map(|&(fact, _)| fact).collect());
        warn_of_indirect_builtins(&normaliser.unit.program, &facts, context);
        let rules_as_facts = rules_as_facts(theory, &normaliser, context);
        append(&mut facts, rules_as_facts.clone().into());
        let cells = cells_of(&facts, &context.terms);
        append(&mut facts, cells.into());
        let wanted = wanted(theory, &models, options, context)?;
        let (stage, refusals) = (Stage::default(), Vec::new());
        Ok(Self {
            theory,
            options,
            normaliser,
            facts,
            rules_as_facts,
            wanted,
            stage,
            has_derived_rules: false,
            within,
            refusals,
            derived_rule_span: Span::NONE,
        })
    }

    /// The theory in clause form, with the rules that have been derived so far.
    pub(crate) fn normalised(&self, context: &mut Context) -> Result<Normaliser> {
        let mut normaliser = self.normaliser.clone();
        for &triple in self.stage.derived_rules.iter().filter(|_| !self.has_derived_rules) {
            self.add_derived_rule(triple, &mut normaliser, context)?;
        }
        Ok(normaliser)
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
        passes::compile(
            self.normalised(context)?.unit,
            &self.facts,
            &settings,
            &self.stage,
            context,
        )
    }

    pub(crate) fn run(mut self, context: &mut Context) -> Result<Outcome> {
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
        Ok(Outcome::of(&self, &compiled, results, context))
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
            for inputs in unknown_rows(report, results, context) {
                open = Some(report.origin.span);
                self.serve(operation, inputs, report.origin.span, context)?;
            }
        }
        let derived_rules =
            reports.iter().find(|report| matches!(report.kind, ReportKind::DerivedRules));
        if let (None, Some(report)) = (open, derived_rules) {
            let rows = results.rows.get(&report.relation).into_iter().flat_map(Rows::iter);
            let derived: Vec<[TermId; 3]> = rows.map(|row| [row[0], row[1], row[2]]).collect();
            let derived = context.terms.sorted_triples(&derived);
            if derived != self.stage.derived_rules {
                (self.stage.derived_rules, self.derived_rule_span) = (derived, report.origin.span);
                // Relations are numbered anew, so what was learned of schema premises is void.
                self.stage.lessons.solutions.clear();
                open = Some(report.origin.span);
            }
        }
        Ok(open)
    }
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
    let unplaced = error.diagnostics.iter_mut().filter(|said| said.labels.is_empty());
    for said in unplaced.filter(|_| error.kind == ErrorKind::Limit) {
        for origin in endless_rules(plan).into_iter().take(SUSPECTS_SHOWN) {
            let remark = "this rule makes new terms from its own consequences";
            *said = said.clone().label(origin.span, remark);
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

/// The stated rules as triples, if some premise asks for `=>` or `<=` by name.
fn rules_as_facts(theory: &Theory, normaliser: &Normaliser, context: &mut Context) -> Vec<Quad> {
    let mut are_read = false;
    for clause in &normaliser.unit.program.clauses {
        clause.visit_premises(&mut |atom, _| {
            are_read |=
                atom.args.get(2).is_some_and(|arg| RULE_PREDICATES.map(Into::into).contains(arg));
        });
    }
    let as_fact = |sentence: &Sentence| {
        let naming = Naming { key: "rule", names: &sentence.variables, canonical_variables: true };
        let triple = sentence_as_triple(sentence, &naming, &mut context.terms)?;
        RULE_PREDICATES.contains(&triple[1]).then_some(Quad { model: DEFAULT_MODEL, triple })
    };
    theory
        .sentences()
        .take_while(|_| are_read)
        .filter(|it| !it.is_fact())
        .filter_map(as_fact)
        .collect()
}

fn wanted(
    theory: &Theory,
    preludes: &[PreludeModel],
    options: &RunOptions,
    context: &mut Context,
) -> Result<Wanted> {
    let models = match options.from_model {
        Some(model) => Models::One(model),
        None if theory.has_queries() && !options.triples_with_answers => Models::None,
        None => Models::Named,
    };
    let mut wanted = Wanted { models, trivia: Vec::new(), axioms: Vec::new() };
    let is_printed = |prelude: &&PreludeModel| {
        options.from_model.is_some_and(|model| prelude.has_instance(model, &context.terms))
    };
    let theory = preludes.iter().find(is_printed).map_or(theory, |model| &model.prelude);
    if !options.keep_trivia && models != Models::None && !theory.library.is_empty() {
        let preludes = Theory { library: theory.library.clone(), ..Theory::default() };
        let alone = RunOptions {
            engine: Engine::Embedded,
            keep_trivia: true,
            without: vec![Optimisation::Specialisation],
            ..RunOptions::default()
        };
        wanted.axioms = super::run(&preludes, &alone, context)?
            .triples
            .into_iter()
            .map(|quad| quad.triple)
            .collect();
        wanted.axioms.sort_unstable();
        wanted.trivia.clone_from(&theory.trivia);
    }
    Ok(wanted)
}
