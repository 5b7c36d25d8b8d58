//! Runs Vampire or E on ever larger selections of the axioms, until one decides.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use super::axioms::Axioms;
use super::conjecture::Conjecture;
use super::problem::{Arithmetic, Printer};
use super::szs::{self, Status};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::explain::Inquiry;
use crate::limits::{Limit, Limits};
use crate::provers::prover::Proof;
use crate::targets::Profile;
use crate::targets::subprocess::Workspace;
use crate::{Context, Engine};

const FILE: &str = "problem.p";
/// A search for a contradiction among classical axioms need not end, so it is cut short.
const CONSISTENCY_CHECK: Duration = Duration::from_secs(2);
const PARTS_AT_ONCE: usize = 20;
/// Strategies that drop no clause and no axiom, so that they can find a model.
const VAMPIRE_OPTIONS: [&str; 4] = ["--saturation_algorithm", "otter", "--proof", "tptp"];
const E_OPTIONS: [&str; 4] = ["--satauto", "--silent", "--proof-object", "--answers=1"];
/// Vampire reasons forwards and evaluates; it does not search through the laws of arithmetic.
const EVALUATING: [[&str; 2]; 3] = [
    ["--theory_axioms", "off"],
    ["--selection", "21"],
    ["--unification_with_abstraction", "one_side_interpreted"],
];

/// The time for a search that need not end.
pub(super) fn time_allowed(limits: &Limits) -> Duration {
    let seconds = limits.get(Limit::ProverSeconds).min(u32::MAX as usize);
    limits.time_left().unwrap_or(Duration::from_secs(seconds as u64))
}

struct Search<'a> {
    prover: Engine,
    program: PathBuf,
    printer: Printer<'a>,
    context: &'a Context,
    /// The positions of the axioms of the proofs so far.
    used: BTreeSet<usize>,
    answers: Vec<String>,
}

/// Some axioms to try. Only a model of all of them says anything.
struct Attempt {
    selection: Vec<usize>,
    arithmetic: Arithmetic,
    /// Whether to ask for the values of variables, which keeps Vampire from finding a model.
    asks: bool,
}

impl Attempt {
    fn of(selection: Vec<usize>) -> Self {
        Self { selection, arithmetic: Arithmetic::Results, asks: true }
    }
}

pub(super) fn prove(inquiry: Inquiry, profile: &Profile, context: &mut Context) -> Result<Proof> {
    let (prover, program) = (profile.engine, profile.locate()?);
    let axioms = Axioms::new(inquiry, context)?;
    context.monitor.enter("prove");
    let (printer, (used, answers)) = (Printer::new(&axioms, context), Default::default());
    let mut search = Search { prover, program, printer, context, used, answers };
    search.require_consistency()?;

    // Parts that ask for no values go together, since each run has its cost.
    let (ground, others): (Vec<&Conjecture>, Vec<&Conjecture>) =
        axioms.conjectures.iter().partition(|own| axioms.is_ground(own));
    let mut unknown = None;
    for group in ground.chunks(PARTS_AT_ONCE).chain(others.chunks(1)) {
        match search.decide(group) {
            Ok(true) => {}
            Ok(false) => return Ok(Proof::default()),
            Err(error) if error.kind == ErrorKind::Limit => _ = unknown.get_or_insert(error),
            Err(error) => return Err(error),
        }
    }
    unknown.map_or_else(|| Ok(search.proof()), Err)
}

impl Search<'_> {
    /// Has the prover confirm a contradiction that the Horn clauses give, or look for another.
    fn require_consistency(&mut self) -> Result<()> {
        let (axioms, allowed) = (self.printer.axioms, time_allowed(&self.context.limits));
        let (selection, time) = match &axioms.inquiry.clash {
            Some((step, _)) => (axioms.support(*step), allowed),
            None if axioms.inquiry.program().general.is_empty() && axioms.is_evaluated => {
                return Ok(());
            }
            None => ((0..axioms.all.len()).collect(), CONSISTENCY_CHECK.min(allowed / 5)),
        };
        let status = self.run(&Attempt::of(selection), &[], time)?;
        match &axioms.inquiry.clash {
            Some(_) => {
                Err(self.cannot_tell(&status, "the embedded engine finds the input inconsistent"))
            }
            None => Ok(()),
        }
    }

    fn attempts(&self, group: &[&Conjecture], is_lossy: bool) -> Vec<Attempt> {
        let axioms = self.printer.axioms;
        let whole = || Attempt::of((0..axioms.all.len()).collect());
        if axioms.is_expected_to_fail(group) {
            return vec![Attempt { asks: false, ..whole() }];
        }
        let is_vampire = self.prover == Engine::Vampire;
        let guess = axioms.guess(group);
        let has_sums = |guess: &Vec<usize>| {
            is_vampire && guess.iter().any(|&own| self.printer.is_defined(own))
        };
        let unaided = |guess| Attempt { arithmetic: Arithmetic::Definitions, ..Attempt::of(guess) };
        let mut attempts = Vec::from_iter(guess.clone().filter(has_sums).map(unaided));
        attempts.extend(guess.into_iter().chain(axioms.neighbourhoods(group)).map(Attempt::of));
        attempts.push(whole());
        if is_vampire && is_lossy && !self.printer.definitions.is_empty() {
            attempts.push(Attempt { arithmetic: Arithmetic::Both, ..whole() });
        } else if is_vampire && group.iter().any(|own| own.is_positive && !axioms.is_ground(own)) {
            attempts.push(Attempt { asks: false, ..whole() });
        }
        attempts
    }

    /// Whether all of some parts follow.
    fn decide(&mut self, group: &[&Conjecture]) -> Result<bool> {
        let loss = self.printer.axioms.loss(group, &self.context.terms);
        let (attempts, started) = (self.attempts(group, loss.is_some()), Instant::now());
        let (allowed, mut status) = (time_allowed(&self.context.limits), Status::Model);
        for (number, attempt) in attempts.iter().enumerate() {
            let left = allowed.saturating_sub(started.elapsed());
            let time = match attempt.arithmetic {
                _ if number + 1 == attempts.len() => left,
                Arithmetic::Definitions => left / 3,
                _ => left / 2,
            };
            status = self.run(attempt, group, time)?;
            let is_whole = attempt.selection.len() == self.printer.axioms.all.len();
            match status {
                Status::Theorem => return Ok(true),
                Status::Model
                    if is_whole && loss.is_none() && attempt.arithmetic == Arithmetic::Results =>
                {
                    return Ok(false);
                }
                _ => {}
            }
        }
        let hint = loss.filter(|_| status == Status::Model);
        Err(self.cannot_tell(
            &status,
            hint.as_deref().unwrap_or("`--timeout SECONDS` gives it more time"),
        ))
    }

    fn command(&self, arithmetic: Arithmetic, time: Duration) -> Command {
        // The prover's own limit ends it only if horncast is killed.
        let (mut command, seconds) =
            (Command::new(&self.program), time.as_secs().min(1_000_000) + 2);
        match self.prover {
            Engine::Vampire => {
                command.args(VAMPIRE_OPTIONS).args(["--time_limit", &seconds.to_string()])
            }
            _ => command.args(E_OPTIONS).arg(format!("--cpu-limit={seconds}")),
        };
        command
            .args(EVALUATING.iter().flatten().filter(|_| arithmetic == Arithmetic::Definitions))
            .arg(FILE);
        command
    }

    /// One run, with a conjecture unless `group` is empty. It takes note of a proof, and a
    /// contradiction among the axioms is an error.
    fn run(&mut self, attempt: &Attempt, group: &[&Conjecture], time: Duration) -> Result<Status> {
        let (mut limits, workspace) = (self.context.limits.clone(), Workspace::new()?);
        limits.set_timeout(time);
        let mut problem = self.printer.axioms(&attempt.selection, attempt.arithmetic, None);
        let (goal, asked) = self.printer.goal(group, attempt.asks);
        problem.extend((!group.is_empty()).then_some(goal));
        workspace.write(FILE, problem)?;
        let mut finished =
            match workspace.run(self.command(attempt.arithmetic, time), None, &limits) {
                Err(_) if limits.check_time(Span::NONE).is_err() => {
                    return Ok(Status::Unknown("Timeout".to_owned()));
                }
                finished => finished?,
            };
        let output = finished.output_text();
        match szs::status(&output) {
            Some(Status::Inconsistent) => Err(self.inconsistency(&output)),
            Some(Status::Theorem) => {
                self.used.append(&mut self.axioms_in(&output));
                self.note_answer(&output, &asked);
                Ok(Status::Theorem)
            }
            Some(status) => Ok(status),
            None => {
                finished.errors.insert_str(0, &output);
                Err(finished.failure(self.prover, "it gave no status", &limits))
            }
        }
    }

    fn axioms_in(&self, output: &str) -> BTreeSet<usize> {
        let names = szs::used_names(output, FILE).into_iter();
        names.filter_map(|name| self.printer.written.get(name).copied()).collect()
    }

    fn note_answer(&mut self, output: &str, asked: &[String]) {
        let tuples =
            szs::answer(output, &mut |symbol, args| self.printer.symbols.decode(symbol, args));
        let bindings = |tuple: &Vec<String>| {
            let pairs =
                asked.iter().zip(tuple).map(|(variable, value)| format!("?{variable} = {value}"));
            pairs.collect::<Vec<_>>().join(", ")
        };
        let alternatives: BTreeSet<String> =
            tuples.iter().filter(|own| own.len() == asked.len()).map(bindings).collect();
        let line = Vec::from_iter(alternatives).join("; or ");
        self.answers.extend((!line.is_empty()).then_some(line));
    }

    /// The words of those of some axioms that are from the source.
    fn sources(&self, axioms: &BTreeSet<usize>) -> Vec<String> {
        let own = axioms.iter().filter(|&&axiom| self.printer.axioms.all[axiom].is_from_source());
        let mut lines: Vec<String> = own.map(|&axiom| self.printer.words(axiom)).collect();
        lines.dedup();
        lines
    }

    fn proof(mut self) -> Proof {
        let used = self.sources(&self.used);
        self.used.retain(|&axiom| self.printer.axioms.all[axiom].is_assumed());
        let assumption =
            |&axiom: &usize| format!("{}: {}", self.printer.name(axiom), self.printer.words(axiom));
        let assumptions = self.used.iter().map(assumption).collect();
        Proof { follows: true, answers: self.answers, used, assumptions }
    }

    fn inconsistency(&self, output: &str) -> Error {
        let sources = self.sources(&self.axioms_in(output));
        let lines: String = sources.iter().map(|line| format!("\n    {line}")).collect();
        let message = format!("the input is inconsistent: {} refutes{lines}", self.prover);
        Error::new(ErrorKind::Inconsistent, message)
    }

    fn cannot_tell(&self, status: &Status, hint: &str) -> Error {
        let reason = match status {
            Status::Unknown(word) => word,
            _ => "its model need not be one of the input",
        };
        Diagnostic::new(format!("{} could not tell: {reason}", self.prover))
            .hint(hint)
            .into_error(ErrorKind::Limit)
    }
}
