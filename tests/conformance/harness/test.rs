//! One test: a command line for horncast, and what it must do.

use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use horncast::{Engine, ErrorKind};

use super::Fallible;
use super::expectation::Expectation;

/// What is being tested.
pub struct Subject {
    pub binary: PathBuf,
    pub engine: Engine,
    pub timeout: u32,
}

#[derive(Clone)]
pub struct Test {
    /// What comes before a slash is the test's group.
    pub name: String,
    /// The command and its arguments, to which the engine and the time limit are added if absent.
    pub arguments: Vec<String>,
    /// Files to write into the empty folder in which the command runs.
    pub files: Vec<(String, String)>,
    /// A folder to run in instead, for a test that writes no files.
    pub folder: Option<PathBuf>,
    pub expectation: Expectation,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    /// The engine said that it cannot express the program.
    Refused(String),
    /// Excepted for this reason, and right under the exception's mends.
    Mended(String),
    /// Excepted for this reason, with nothing to check against.
    Unchecked(String),
    Wrong(String),
}

impl Verdict {
    pub fn line(&self, name: &str) -> String {
        match self {
            Self::Passed => format!("passed    {name}"),
            Self::Refused(why) => format!("refused   {name}: {why}"),
            Self::Mended(why) => format!("excepted  {name} (right once mended): {why}"),
            Self::Unchecked(why) => format!("excepted  {name} (not checked): {why}"),
            Self::Wrong(how) => format!("WRONG     {name}: {}", how.replace('\n', "\n    ")),
        }
    }
}

impl Test {
    pub fn new(name: String, arguments: &[&str], expectation: Expectation) -> Self {
        let arguments = arguments.iter().map(|&argument| argument.to_owned()).collect();
        Self { name, arguments, files: Vec::new(), folder: None, expectation }
    }

    /// A test that names its engine is for that one alone, and a prover needs a goal.
    pub fn suits(&self, engine: Engine) -> bool {
        match self.option("--engine") {
            Some(named) => named == engine.name(),
            None => !engine.is_prover() || self.arguments[0] == "prove",
        }
    }

    /// The value that the test's own arguments give to an option.
    pub fn option(&self, name: &str) -> Option<&str> {
        self.arguments.iter().enumerate().find_map(|(position, argument)| {
            match argument.strip_prefix(name)? {
                "" => self.arguments.get(position + 1).map(String::as_str),
                rest => rest.strip_prefix('='),
            }
        })
    }

    /// Runs the test, with `adjust` applied to what horncast prints.
    pub fn judge(&self, subject: &Subject, adjust: &dyn Fn(String) -> String) -> Verdict {
        let output = match self.execute(subject) {
            Ok(output) => output,
            Err(error) => return Verdict::Wrong(format!("cannot run horncast: {error}")),
        };
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_error =
            |line: &str| line.to_lowercase().starts_with("error") || line.contains(" panicked at ");
        let from_the_error = || errors.lines().skip_while(|line| !is_error(line));
        let wanted = self.expectation.status();
        match output.status.code() {
            Some(status) if status == wanted => {
                let printed = String::from_utf8(output.stdout).map_err(Into::into);
                match printed.and_then(|printed| self.expectation.check(&adjust(printed))) {
                    Ok(()) => Verdict::Passed,
                    Err(fault) => Verdict::Wrong(fault.to_string()),
                }
            }
            Some(status) if status == ErrorKind::Unsupported as i32 && self.reasons() => {
                Verdict::Refused(from_the_error().next().unwrap_or(errors.trim()).to_owned())
            }
            _ => {
                let excerpt: String =
                    from_the_error().take(10).flat_map(|line| ["\n", line]).collect();
                Verdict::Wrong(format!("{}, not {wanted}{excerpt}", output.status))
            }
        }
    }

    fn reasons(&self) -> bool {
        self.arguments[0] != "convert"
    }

    fn execute(&self, subject: &Subject) -> Fallible<Output> {
        let folder = tempfile::tempdir()?;
        for (name, text) in &self.files {
            std::fs::write(folder.path().join(name), text)?;
        }
        let mut command = Command::new(&subject.binary);
        command.args(&self.arguments);
        if self.option("--timeout").is_none() {
            command.args(["--timeout", &subject.timeout.to_string()]);
        }
        if self.reasons() && self.option("--engine").is_none() {
            command.args(["--engine", subject.engine.name()]);
        }
        command.current_dir(self.folder.as_deref().unwrap_or(folder.path()));
        Ok(command.stdin(Stdio::null()).output()?)
    }
}
