//! What is known to pass, so that a run can tell what it has lost.
//!
//! A suite's record has a line for each test: its name, a colon, and the engines on which it
//! passes. An engine is in brackets if the test is right there only once mended. One after `?`
//! refuses the test, so that a wrong answer in its place is a loss too.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use super::Fallible;
use super::test::Verdict;

/// How well a test does, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Failing,
    Refusing,
    Mended,
    Passing,
}

impl Standing {
    fn of(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Passed => Self::Passing,
            Verdict::Mended(_) => Self::Mended,
            Verdict::Refused(_) => Self::Refusing,
            Verdict::Unchecked(_) | Verdict::Wrong(_) => Self::Failing,
        }
    }
}

pub struct Record {
    file: PathBuf,
    /// By test, and then by engine.
    standings: BTreeMap<String, BTreeMap<String, Standing>>,
}

/// A line for each test that does worse, and for each that does better, than was recorded.
#[derive(Default)]
pub struct Changes {
    pub lost: Vec<String>,
    pub gained: Vec<String>,
}

impl Record {
    /// A missing record is an error unless it is about to be written: it could catch nothing.
    pub fn read(folder: &Path, suite: &str, may_be_new: bool) -> Fallible<Self> {
        let file = folder.join(format!("{suite}.txt"));
        let text = if may_be_new && !file.exists() {
            String::new()
        } else {
            std::fs::read_to_string(&file)
                .map_err(|error| format!("{}: {error}", file.display()))?
        };
        let mut standings = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (number, line) in (1..).zip(text.lines()) {
            let (test, engines) = line
                .rsplit_once(": ")
                .ok_or_else(|| format!("{}:{number}: expected `TEST: ENGINE…`", file.display()))?;
            let engines = engines.split_whitespace().map(read_standing);
            standings.entry(test.to_owned()).or_default().extend(engines);
        }
        Ok(Self { file, standings })
    }

    /// Takes in a run of the tests whose names contain `filter`, and says what has changed.
    pub fn revise(&mut self, engine: &str, filter: &str, verdicts: &[(&str, Verdict)]) -> Changes {
        let mut recorded: BTreeMap<String, Standing> = (self.standings.iter_mut())
            .filter(|(test, _)| test.contains(filter))
            .filter_map(|(test, engines)| Some((test.clone(), engines.remove(engine)?)))
            .collect();
        let mut changes = Changes::default();
        for &(test, ref verdict) in verdicts {
            let before = recorded.remove(test).unwrap_or(Standing::Failing);
            let now = Standing::of(verdict);
            if now < before {
                changes.lost.push(verdict.line(test));
            } else if now > before {
                changes.gained.push(verdict.line(test));
            }
            if now > Standing::Failing {
                self.standings.entry(test.to_owned()).or_default().insert(engine.to_owned(), now);
            }
        }
        changes.lost.extend(recorded.keys().map(|test| format!("not found {test}")));
        changes
    }

    pub fn write(&self) -> Fallible<()> {
        self.file.parent().map(std::fs::create_dir_all).transpose()?;
        Ok(std::fs::write(&self.file, self.to_string())?)
    }
}

fn read_standing(word: &str) -> (String, Standing) {
    match word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(engine) => (engine.to_owned(), Standing::Mended),
        None => match word.strip_prefix('?') {
            Some(engine) => (engine.to_owned(), Standing::Refusing),
            None => (word.to_owned(), Standing::Passing),
        },
    }
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (test, engines) in self.standings.iter().filter(|(_, engines)| !engines.is_empty()) {
            write!(formatter, "{test}:")?;
            for (engine, standing) in engines {
                match standing {
                    Standing::Mended => write!(formatter, " ({engine})")?,
                    Standing::Refusing => write!(formatter, " ?{engine}")?,
                    _ => write!(formatter, " {engine}")?,
                }
            }
            writeln!(formatter)?;
        }
        Ok(())
    }
}
