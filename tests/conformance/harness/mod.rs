//! The conformance harness: finds a suite's tests, runs each, and counts the verdicts.

mod exceptions;
mod expectation;
mod record;
mod suites;
mod test;

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use horncast::Engine;
use horncast::targets::installation::is_installed;

use exceptions::Exceptions;
use record::{Changes, Record};
use test::{Subject, Test, Verdict};

pub type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Runs a public test suite against a horncast binary.
#[derive(Parser)]
#[command(name = "conformance")]
pub struct Arguments {
    /// The suite's folder; its contents tell which suite it is
    suite: PathBuf,
    /// Run only the tests whose names contain this
    filter: Option<String>,
    /// The engine that reasons
    #[arg(long, default_value_t)]
    engine: Engine,
    /// Run on each engine that is installed, in turn
    #[arg(long, conflicts_with = "engine")]
    every_engine: bool,
    /// The binary to test [default: the one built beside this program]
    #[arg(long, value_name = "FILE")]
    horncast: Option<PathBuf>,
    /// The exceptions [default: tests/conformance/exceptions.json, built in]
    #[arg(long, value_name = "FILE")]
    exceptions: Option<PathBuf>,
    /// Fail only for a test that passes according to the record in this folder, and no longer does
    #[arg(long, value_name = "FOLDER")]
    record: Option<PathBuf>,
    /// Make the record agree with this run, for the engines and tests that it selects
    #[arg(long, requires = "record")]
    update_record: bool,
    /// The time that one test may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    timeout: u32,
    /// How many tests run at once
    #[arg(long, default_value = "2")]
    jobs: NonZero<usize>,
    /// List the tests that pass too
    #[arg(long)]
    verbose: bool,
}

/// How many tests got each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Counts {
    passed: usize,
    refused: usize,
    mended: usize,
    unchecked: usize,
    wrong: usize,
}

impl Counts {
    fn add(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Passed => &mut self.passed,
            Verdict::Refused(_) => &mut self.refused,
            Verdict::Mended(_) => &mut self.mended,
            Verdict::Unchecked(_) => &mut self.unchecked,
            Verdict::Wrong(_) => &mut self.wrong,
        } += 1;
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { passed, refused, mended, unchecked, wrong } = self;
        let excepted = mended + unchecked;
        write!(
            formatter,
            "{} tests: {passed} passed, {refused} refused, {excepted} excepted \
             ({mended} right once mended), {wrong} wrong",
            passed + refused + excepted + wrong
        )
    }
}

/// Runs the suite and reports on it. Returns how many tests fail the run: those that are wrong,
/// or with a record, those that do worse than it has them.
pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Fallible<usize> {
    let (suite, tests) = suites::find(&arguments.suite)?;
    let filter = arguments.filter.as_deref().unwrap_or("");
    let exceptions = Exceptions::read(arguments.exceptions.as_deref(), suite)?;
    let read_record = |folder| Record::read(folder, suite, arguments.update_record);
    let mut record = arguments.record.as_deref().map(read_record).transpose()?;
    let (mut tried, mut failures) = (0, 0);
    for engine in engines(arguments, suite, out)? {
        let is_selected = |test: &&Test| test.name.contains(filter) && test.suits(engine);
        let selected: Vec<_> = tests.iter().filter(is_selected).collect();
        let subject = Subject { binary: binary(arguments)?, engine, timeout: arguments.timeout };
        let verdicts = judge_all(&selected, &exceptions, &subject, arguments, out)?;
        let title = format!("{suite} on {engine}");
        let counts = write_counts(&title, &verdicts, out)?;
        tried += verdicts.len();
        failures += match &mut record {
            Some(record) => {
                let changes = record.revise(engine.name(), filter, &verdicts);
                write_changes(&title, &changes, arguments.update_record, out)?;
                changes.lost.len()
            }
            None => counts.wrong,
        };
    }
    if tried == 0 {
        return Err(format!("no test of the suite `{suite}` is selected").into());
    }
    match record {
        Some(record) if arguments.update_record => record.write().map(|()| 0),
        _ => Ok(failures),
    }
}

fn engines(arguments: &Arguments, suite: &str, out: &mut dyn Write) -> Fallible<Vec<Engine>> {
    if !arguments.every_engine {
        return Ok(vec![arguments.engine]);
    }
    let (installed, absent): (Vec<_>, Vec<_>) =
        Engine::value_variants().iter().partition(|&&engine| is_installed(engine));
    for engine in absent {
        writeln!(out, "{suite} on {engine}: skipped, as the engine is not installed")?;
    }
    Ok(installed)
}

/// Writes the verdicts as they come: all if verbose, else those that no record will account for.
fn judge_all<'a>(
    tests: &[&'a Test],
    exceptions: &Exceptions,
    subject: &Subject,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> Fallible<Vec<(&'a str, Verdict)>> {
    let mut all = Vec::new();
    for together in tests.chunks(arguments.jobs.get()) {
        let verdicts: Vec<_> = std::thread::scope(|scope| {
            let judge = |&test| scope.spawn(move || exceptions.judge(test, subject));
            let running: Vec<_> = together.iter().map(judge).collect();
            running.into_iter().map(|thread| thread.join().expect("the harness panicked")).collect()
        });
        for (test, verdict) in together.iter().zip(verdicts) {
            if arguments.verbose || verdict != Verdict::Passed && arguments.record.is_none() {
                writeln!(out, "{}", verdict.line(&test.name))?;
            }
            all.push((test.name.as_str(), verdict));
        }
    }
    Ok(all)
}

/// Writes the counts for each group and for all, and returns the latter.
fn write_counts(
    title: &str,
    verdicts: &[(&str, Verdict)],
    out: &mut dyn Write,
) -> Fallible<Counts> {
    let (mut total, mut groups) = (Counts::default(), BTreeMap::<&str, Counts>::new());
    for (name, verdict) in verdicts {
        total.add(verdict);
        if let Some((group, _)) = name.split_once('/') {
            groups.entry(group).or_default().add(verdict);
        }
    }
    for (group, counts) in &groups {
        writeln!(out, "  {group}: {counts}")?;
    }
    if !verdicts.is_empty() {
        writeln!(out, "{title}: {total}")?;
    }
    Ok(total)
}

fn write_changes(
    title: &str,
    changes: &Changes,
    updating: bool,
    out: &mut dyn Write,
) -> Fallible<()> {
    let (lost, gained) = if updating {
        ("do worse, and are recorded so", "do better, and are recorded so")
    } else {
        ("DO WORSE than is recorded", "do better than is recorded; use --update-record")
    };
    for (lines, heading) in [(&changes.gained, gained), (&changes.lost, lost)] {
        if !lines.is_empty() {
            writeln!(out, "{title}: {} {heading}", lines.len())?;
        }
        lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    Ok(())
}

fn binary(arguments: &Arguments) -> Fallible<PathBuf> {
    let beside = std::env::current_exe()?.with_file_name("../horncast");
    let path = arguments.horncast.as_ref().unwrap_or(&beside);
    let missing =
        |_| format!("{} is missing; run `cargo build`, or give --horncast", path.display());
    Ok(path.canonicalize().map_err(missing)?)
}
