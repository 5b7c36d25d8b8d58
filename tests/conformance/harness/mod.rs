//! The conformance harness: finds a suite's tests, runs each, and counts the verdicts.

mod exceptions;
mod expectation;
mod suites;
mod test;

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;

use clap::Parser;
use horncast::Engine;

use exceptions::Exceptions;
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
    /// The binary to test [default: the one built beside this program]
    #[arg(long, value_name = "FILE")]
    horncast: Option<PathBuf>,
    /// The exceptions [default: tests/conformance/exceptions.json, built in]
    #[arg(long, value_name = "FILE")]
    exceptions: Option<PathBuf>,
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
pub struct Counts {
    pub passed: usize,
    pub refused: usize,
    pub mended: usize,
    pub unchecked: usize,
    pub wrong: usize,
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

/// Writes a line for each test that does not pass, then the counts for each group and for all.
pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Fallible<Counts> {
    let (suite, tests) = selected_tests(arguments)?;
    let exceptions = Exceptions::read(arguments.exceptions.as_deref(), suite)?;
    let subject = Subject {
        binary: binary(arguments)?,
        engine: arguments.engine,
        timeout: arguments.timeout,
    };
    let (mut total, mut groups) = (Counts::default(), BTreeMap::<&str, Counts>::new());
    for together in tests.chunks(arguments.jobs.get()) {
        let verdicts: Vec<_> = std::thread::scope(|scope| {
            let (exceptions, subject) = (&exceptions, &subject);
            let judge = |test| scope.spawn(move || exceptions.judge(test, subject));
            let running: Vec<_> = together.iter().map(judge).collect();
            running.into_iter().map(|thread| thread.join().expect("the harness panicked")).collect()
        });
        for (test, verdict) in together.iter().zip(verdicts) {
            if arguments.verbose || verdict != Verdict::Passed {
                writeln!(out, "{}", verdict.line(&test.name))?;
            }
            total.add(&verdict);
            if let Some((group, _)) = test.name.split_once('/') {
                groups.entry(group).or_default().add(&verdict);
            }
        }
    }
    for (group, counts) in &groups {
        writeln!(out, "  {group}: {counts}")?;
    }
    writeln!(out, "{suite} on {}: {total}", arguments.engine)?;
    Ok(total)
}

fn selected_tests(arguments: &Arguments) -> Fallible<(&'static str, Vec<Test>)> {
    let (suite, mut tests) = suites::find(&arguments.suite)?;
    tests.retain(|test| test.name.contains(arguments.filter.as_deref().unwrap_or("")));
    tests.retain(|test| !arguments.engine.is_prover() || test.arguments[0] == "prove");
    if tests.is_empty() {
        return Err(format!("no test of the suite `{suite}` is selected").into());
    }
    Ok((suite, tests))
}

fn binary(arguments: &Arguments) -> Fallible<PathBuf> {
    let beside = std::env::current_exe()?.with_file_name("../horncast");
    let path = arguments.horncast.as_ref().unwrap_or(&beside);
    let missing =
        |_| format!("{} is missing; run `cargo build`, or give --horncast", path.display());
    Ok(path.canonicalize().map_err(missing)?)
}
