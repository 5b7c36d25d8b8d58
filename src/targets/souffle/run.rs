//! One run of the engine, from rows to rows.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::process::Command;

use super::fact_files;
use super::lowering::{Item, Lowered, OpaqueTerms};
use super::profile::PROFILE;
use super::program_text::{END_MARKER, MAIN_FILE, ProgramText, UNWANTED_PASSES, fact_file};
use super::spelling::{Codes, Speller};
use super::threads::useful_threads;
use super::{costs, faults, native};
use crate::diagnostics::{Diagnostic, Error, Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::{Literal, RelationId, Rows, TermId};
use crate::targets::subprocess::{Finished, Workspace};
use crate::targets::timeline::Timeline;
use crate::targets::{Job, Results};
use crate::{Context, Engine, parallel};

const RULES_OF_AN_INSTANCE: usize = 30;
/// In rules and declarations.
const LARGE_PROGRAM: usize = 200;

/// Runs the plan on Soufflé.
pub(super) fn run(job: Job<'_>, context: &mut Context) -> Result<Results> {
    let souffle = PROFILE.locate()?;
    let opaque = if job.options.plain_terms { OpaqueTerms::Spelled } else { OpaqueTerms::Coded };
    let lowered = Lowered::new(job.plan, opaque)?;
    let codes = lowered.codes(&context.terms);
    let run = Run { job, lowered: &lowered, codes: &codes, workspace: Workspace::new()? };
    let outputs: Vec<RelationId> = job.plan.outputs().collect();
    let text = ProgramText { lowered: &lowered, codes: &codes, context };
    let program = text.files(&outputs, &run.size_directives(context));
    program.iter().try_for_each(|(name, content)| run.workspace.write(name, content))?;
    run.write_inputs(context)?;
    let mut command = if job.options.native {
        Command::new(native::compiled(&souffle, &program, &run.workspace, context)?)
    } else {
        let mut command = Command::new(souffle);
        command.args(["--no-preprocessor", MAIN_FILE, "-z", &skipped_passes(&lowered)]);
        command
    };
    let timed = context.monitor.is_timing().then(|| costs::line_buffered(&command, context));
    let is_timed = timed.flatten().map(|wrapped| command = wrapped).is_some();
    let threads = job.options.threads.unwrap_or_else(|| useful_threads(job)).max(1);
    command.args(["-F.", "-D.", &format!("-j{threads}")]);
    // A thread that spins for long takes the time of those that work, on a busy machine; one that
    // sleeps at once makes a recursion of many small rounds twenty times slower.
    command.env("GOMP_SPINCOUNT", "3000");
    let execute = || run.workspace.run(command, None, &context.limits);
    let (finished, timeline) = Timeline::of(&run.workspace.output_file(), context, execute);
    run.results(&finished?, &outputs, is_timed.then_some(&timeline), context)
}

/// Passes whose time grows with the square of the program's size. The first three have no work in
/// generated code, and the last only checks it, which is affordable for a small program.
fn skipped_passes(lowered: &Lowered) -> String {
    let size =
        |item: &Item| if matches!(item, Item::Instance(..)) { RULES_OF_AN_INSTANCE } else { 1 };
    let is_large = lowered.items.iter().map(size).sum::<usize>() > LARGE_PROGRAM;
    format!(
        "{UNWANTED_PASSES},SubsumptionQualifierTransformer,ResolveAnonymousRecordAliases,\
         FoldAnonymousRecords{}",
        if is_large { ",SemanticChecker" } else { "" }
    )
}

struct Run<'a> {
    job: Job<'a>,
    lowered: &'a Lowered,
    codes: &'a Codes,
    workspace: Workspace,
}

impl Run<'_> {
    fn name(&self, relation: RelationId) -> &str {
        &self.lowered.emitted(relation).name
    }

    fn coded(&self, relation: RelationId) -> Vec<bool> {
        let columns = 0..self.job.plan.program[relation].arity();
        columns.map(|column| self.lowered.emitted(relation).is_coded(column)).collect()
    }

    /// The relations that Soufflé stops at [`Limit::Derived`]. It counts their rows anew in each
    /// round, so this is left to the memory limit, which comes first, unless the limit is lowered.
    fn limited(&self, limits: &Limits) -> impl Iterator<Item = RelationId> {
        let is_lowered = limits.get(Limit::Derived) < Limit::Derived.default_value();
        let components = self.job.plan.components.iter();
        let recursions = components.filter(move |component| is_lowered && component.recursive);
        recursions.flat_map(|component| component.relations.iter().copied())
    }

    /// Limits the sizes of relations, and prints those that are needed besides the outputs'.
    fn size_directives(&self, context: &Context) -> String {
        let (mut text, limits) = (String::new(), &context.limits);
        for id in self.limited(limits) {
            let rows = limits.get(Limit::Derived) + 1;
            let _ = writeln!(text, ".limitsize {}(n={rows})", self.name(id));
        }
        let timed = context.monitor.is_timing().then(|| costs::declared(self.lowered));
        let timed = timed.into_iter().flatten().map(|(id, _)| id);
        for id in self.limited(limits).chain(timed).collect::<BTreeSet<_>>() {
            if !self.lowered.plan.program[id].is_output() {
                let _ = writeln!(text, ".printsize {}", self.name(id));
            }
        }
        text
    }

    fn write_inputs(&self, context: &Context) -> Result<()> {
        let speller = Speller { terms: &context.terms, codes: self.codes };
        let given: BTreeMap<RelationId, &Rows> = self.job.inputs().collect();
        let inputs = self.lowered.plan.inputs.clone();
        let written = fact_files::spell_each(inputs, &context.terms, |id| {
            let text = given.get(&id).map(|rows| fact_files::write(rows, &self.coded(id), speller));
            self.workspace.write(&fact_file(&self.job.plan.program[id]), text.unwrap_or_default())
        });
        written.into_iter().collect()
    }

    fn output_file(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.workspace.path().join(format!("{name}.csv"))).ok()
    }

    fn results(
        &self,
        finished: &Finished,
        outputs: &[RelationId],
        timeline: Option<&Timeline>,
        context: &mut Context,
    ) -> Result<Results> {
        let limits = context.limits.clone();
        let failure = |what: &str| finished.failure(Engine::Souffle, what, &limits);
        let printed = finished.output_text();
        let sizes = sizes(&printed).ok_or_else(|| failure("it printed what is not an answer"))?;
        if !finished.status.success() || sizes.get(END_MARKER) != Some(&1) {
            return Err(failure("it stopped before the end"));
        }
        let incomplete = |name: &str| failure(&format!("its rows of `{name}` are not whole"));
        let size = |name: &str| sizes.get(name).copied().ok_or_else(|| incomplete(name));
        for id in self.limited(&limits) {
            limits.check(Limit::Derived, size(self.name(id))?, self.producer(id))?;
        }
        if !self.lowered.faults.is_empty() && size(faults::RELATION)? > 0 {
            return Err(self.first_fault(context).unwrap_or_else(|| incomplete(faults::RELATION)));
        }
        if let Some(line) = finished.errors.lines().find(|line| !line.trim().is_empty()) {
            context.warn(Diagnostic::new(format!("the engine `souffle` said: {line}")));
        }
        if let Some(timeline) = timeline {
            costs::charge((self.job.plan, self.lowered), (timeline, &printed), &sizes, context);
        }
        let files = parallel::map(outputs.to_vec(), |id| (id, self.output_file(self.name(id))));
        let codes = self.codes;
        let scans = parallel::map(files.iter().collect(), |(id, file)| {
            fact_files::scan(file.as_ref()?, &self.coded(*id), codes)
        });
        let mut results = Results::default();
        for (&id, scanned) in outputs.iter().zip(scans) {
            let (known, expected) = (context.terms.count(), size(self.name(id))?);
            let rows = scanned.and_then(|scanned| scanned.into_rows(&mut context.terms, codes));
            let rows = rows.filter(|rows| rows.len() == expected);
            results.rows.insert(id, rows.ok_or_else(|| incomplete(self.name(id)))?);
            let fresh = (known..context.terms.count()).map(TermId::from_index);
            let depth = fresh.map(|term| context.terms.depth(term)).max().unwrap_or(0);
            if depth > limits.get(Limit::TermDepth) {
                return Err(limits.exceeded(Limit::TermDepth, self.producer(id)));
            }
        }
        Ok(results)
    }

    /// The rule that most likely keeps a relation growing: a recursive one, if it has any.
    fn producer(&self, relation: RelationId) -> Span {
        let plan = self.job.plan;
        let recursion = |id| self.lowered.emitted(id).recursion;
        let own = plan.program.clauses.iter().filter(|clause| clause.head.relation == relation);
        let mut recursive = own.filter(|clause| {
            let mut read = clause.body.iter().filter_map(Literal::as_atom);
            read.any(|atom| {
                recursion(atom.relation).is_some_and(|it| Some(it) == recursion(relation))
            })
        });
        recursive.next().map_or(plan.program.span_of(relation), |clause| clause.origin.span)
    }

    /// The least row of the relation of faults, so that the message is the same on every run.
    fn first_fault(&self, context: &mut Context) -> Option<Error> {
        let file = String::from_utf8(self.output_file(faults::RELATION)?).ok()?;
        let row = |line| {
            let [site, _, _, value] = str::split(line, '\t').collect::<Vec<_>>()[..] else {
                return None;
            };
            Some((site.parse::<usize>().ok()?, value))
        };
        let (site, value) = file.lines().map(row).min()??;
        Some(self.lowered.faults.get(site)?.error(value, self.codes, context))
    }
}

/// The sizes that `.printsize` printed, if that is all there is.
fn sizes(printed: &str) -> Option<BTreeMap<&str, usize>> {
    let size = |line| {
        let (name, size) = str::split_once(line, '\t')?;
        Some((name, size.parse().ok()?))
    };
    printed.lines().map(size).collect()
}
