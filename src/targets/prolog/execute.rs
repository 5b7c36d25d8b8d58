//! Running a plan on an engine.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::Command;
use std::time::Duration;

use foldhash::HashSet;

use super::decode::{Decoder, Unreadable};
use super::notation::{Encoding, Notation};
use super::profile::profile;
use super::program::{Emitted, Purpose, emit};
use super::strategy::{Form, Strategy};
use super::{large_constants, names, runtime};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::{Plan, Relation, RelationId, Rows};
use crate::targets::subprocess::{Finished, Workspace};
use crate::targets::timeline::{self, Timeline};
use crate::targets::{Job, Results};
use crate::{Context, Engine};

/// Reading a list of rows is quicker than reading each, as long as the list stays in the cache.
const ROWS_IN_A_TERM: usize = 500;
/// The file to which the engine adds a line as it begins each step and output.
const PROGRESS: &str = "progress";

/// Runs a plan on SWI-Prolog or XSB.
pub(super) fn run(engine: Engine, job: Job<'_>, context: &mut Context) -> Result<Results> {
    super::check::check(engine, job.plan)?;
    let plan = large_constants::moved_to_tables(engine, job.plan, &context.terms);
    let job = Job { plan: &plan, ..job };
    let workspace = Workspace::new()?;
    let command = command(engine, &workspace)?;
    let encoding =
        if job.options.plain_terms { Encoding::Full } else { Encoding::shortest_for(job.plan) };
    let notation = Notation { engine, encoding, terms: &context.terms };
    let program = emit(job.plan, notation, Purpose::Run, context);
    workspace.write("runtime.pl", runtime::text(engine, job.plan, Purpose::Run))?;
    workspace.write("program.pl", &program.text)?;
    write_inputs(job, &program, notation, &workspace, &context.limits)?;

    let run = Run { engine, workspace, places: program.places };
    let execute = || run.workspace.run(command, None, &context.limits);
    let (finished, timeline) = Timeline::of(&run.workspace.path().join(PROGRESS), context, execute);
    let finished = finished.map_err(|error| run.blame_running_rule(error))?;
    run.check_fault(&finished, &context.limits)?;
    let most_depth = context.limits.get(Limit::TermDepth);
    let decoder = Decoder::new(&finished.output, encoding, &mut context.terms, most_depth);
    let results =
        read_results(decoder, job.plan, &program.strategy).map_err(|problem| match problem {
            Unreadable::TooDeep => context.limits.exceeded(Limit::TermDepth, Span::NONE),
            Unreadable::Damaged => {
                finished.failure(engine, "its output is incomplete or damaged", &context.limits)
            }
        })?;
    if context.monitor.is_timing() {
        let progress = run.read(PROGRESS).unwrap_or_default();
        charge(&timeline.lines(&progress), &program.schedule, &results, job.plan, context);
    }
    Ok(results)
}

/// Charges the time after each line of progress to the rules of the relation that it announces.
fn charge(
    progress: &[(&str, Duration)],
    schedule: &[RelationId],
    results: &Results,
    plan: &Plan,
    context: &mut Context,
) {
    let numbered = plan.components.iter().enumerate();
    let components: BTreeMap<RelationId, usize> =
        numbered.flat_map(|(at, it)| it.relations.iter().map(move |&id| (id, at))).collect();
    let spans = progress.windows(2).map(|lines| lines[1].1 - lines[0].1);
    let times =
        schedule.iter().zip(spans).filter_map(|(id, time)| Some((*components.get(id)?, time)));
    let rows = |component: usize| {
        plan.components[component]
            .relations
            .iter()
            .map(|id| results.rows.get(id).map(Rows::len))
            .sum()
    };
    timeline::charge(times, rows, plan, context);
}

/// The same command as in `run.sh`: no initialisation files, and UTF-8 whatever the locale.
fn command(engine: Engine, workspace: &Workspace) -> Result<Command> {
    let mut command = Command::new(profile(engine).locate()?);
    command.env("LC_ALL", "C.UTF-8");
    if engine == Engine::Swi {
        command.args(["-q", "-f", "none", "--no-packs", "--threads=false", "--on-error=halt"]);
        command.args(["-g", "rt_main", "-t", "halt(1)", "runtime.pl"]);
    } else {
        command.env("HOME", workspace.path()).env_remove("XSB_USER_AUXDIR");
        command.args(["--nobanner", "--quietload", "--noprompt", "--nofeedback"]);
        command.args(["-e", "load_dyn('runtime.pl'), rt_main."]);
    }
    Ok(command)
}

fn write_inputs(
    job: Job<'_>,
    program: &Emitted,
    notation: Notation<'_>,
    workspace: &Workspace,
    limits: &Limits,
) -> Result<()> {
    let given: BTreeMap<_, _> = job.inputs().collect();
    let mut size = 0;
    for id in &job.plan.inputs {
        let (relation, none) = (&job.plan.program[*id], Rows::default());
        let rows = given.get(id).copied().unwrap_or(&none);
        let is_looked_up = program.lookups.get(id).is_none_or(|keys| !keys.is_empty());
        let mut within_limits = Ok(());
        workspace.write_with(&names::file(relation), |file| {
            for text in batches(relation, rows, is_looked_up, notation) {
                // Terms that share parts here are far larger when written out.
                size += text.len();
                within_limits = limits
                    .check(Limit::Memory, size / 1_000_000, Span::NONE)
                    .and_then(|()| limits.check_time(Span::NONE));
                if within_limits.is_err() {
                    break;
                }
                file.write_all(&text)?;
            }
            file.write_all(b"end_of_data.\n")
        })?;
        within_limits?;
    }
    Ok(())
}

/// The text of a data file, piece by piece. Rows that need no hashing go in `plain([…])`.
fn batches<'a>(
    relation: &Relation,
    rows: &'a Rows,
    is_looked_up: bool,
    notation: Notation<'a>,
) -> impl Iterator<Item = Vec<u8>> {
    let name = names::predicate(relation);
    (0..rows.len()).step_by(ROWS_IN_A_TERM).map(move |start| {
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        for row in (start..rows.len().min(start + ROWS_IN_A_TERM)).map(|index| rows.row(index)) {
            if !is_looked_up || row.iter().all(|&term| notation.is_atomic(term)) {
                plain.extend(if plain.is_empty() { &b"plain(["[..] } else { b"," });
                notation.fact(&name, row, &mut plain);
            } else {
                notation.fact(&name, row, &mut others);
                others.extend(b".\n");
            }
        }
        plain.extend(if plain.is_empty() { &b""[..] } else { b"]).\n" });
        plain.append(&mut others);
        plain
    })
}

fn read_results(
    mut decoder: Decoder<'_>,
    plan: &Plan,
    strategy: &Strategy,
) -> Result<Results, Unreadable> {
    let mut results = Results::default();
    for id in super::program::outputs_in_order(plan) {
        let arity = plan.program[id].arity();
        let mut rows = decoder.section(&format!("true {}", id.0), arity)?;
        match strategy.form(id) {
            // A view repeats the rows that its input repeats.
            Form::View => {
                let mut seen = HashSet::default();
                seen.reserve(rows.len());
                rows = Rows::collect(arity, rows.iter().filter(|&row| seen.insert(row)));
            }
            Form::WellFounded | Form::Alternating => {
                let undefined = decoder.section(&format!("undefined {}", id.0), arity)?;
                results.undefined.extend((!undefined.is_empty()).then_some((id, undefined)));
            }
            _ => {}
        }
        results.rows.insert(id, rows);
    }
    decoder.end().map(|()| results)
}

/// What is needed to tell why a run failed.
struct Run {
    engine: Engine,
    workspace: Workspace,
    places: Vec<Span>,
}

impl Run {
    fn read(&self, name: &str) -> Option<String> {
        let bytes = std::fs::read(self.workspace.path().join(name)).ok()?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn place(&self, number: &str) -> Span {
        let place = number.parse().ok().and_then(|number: usize| self.places.get(number));
        place.copied().unwrap_or(Span::NONE)
    }

    /// Adds to a limit that was reached from outside the rule that the engine was at.
    fn blame_running_rule(&self, mut error: Error) -> Error {
        let progress = self.read(PROGRESS).unwrap_or_default();
        if let (ErrorKind::Limit, Some(last)) = (error.kind, progress.lines().last()) {
            let blame = |said: Diagnostic| said.label(self.place(last), "this rule was running");
            error.diagnostics = error.diagnostics.into_iter().map(blame).collect();
        }
        error
    }

    fn check_fault(&self, finished: &Finished, limits: &Limits) -> Result<()> {
        let failure =
            |what: &str| self.blame_running_rule(finished.failure(self.engine, what, limits));
        let report = self.read("fault").unwrap_or_default();
        let [kind, place, message] = report.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            // XSB skips a clause that it cannot read, and goes on.
            let is_clean = finished.status.success() && !finished.errors.contains("++Error");
            return if is_clean { Ok(()) } else { Err(failure("it did not finish")) };
        };
        let message = message.trim_end();
        let (span, diagnostic) = (self.place(place), Diagnostic::new(message));
        let limit = Limit::ALL.iter().find(|limit| kind == format!("limit({})", limit.name()));
        Err(match (kind, limit) {
            (_, Some(&limit)) => limits.exceeded(limit, span),
            ("input", _) => diagnostic.at(span).into_error(ErrorKind::Input),
            ("unsupported", _) => diagnostic.at(span).into_error(ErrorKind::Unsupported),
            _ => failure(&message.chars().take(500).collect::<String>()),
        })
    }
}
