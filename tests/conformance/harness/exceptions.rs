//! Tests that are held to be wrong, each with its reason and, where there is one, its mend.

use std::path::Path;

use regex::Regex;
use serde::Deserialize;

use super::Fallible;
use super::expectation::Expectation;
use super::test::{Subject, Test, Verdict};

pub struct Exceptions(Vec<Exception>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Exception {
    suite: String,
    tests: Vec<String>,
    reason: String,
    #[serde(default)]
    mends: Vec<Mend>,
}

/// A change to a test. The texts to replace are regular expressions, and must occur.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
enum Mend {
    InExpected(String, String),
    /// For a test whose program is not a file of its own.
    InProgram(String, String),
    /// Masks a value that each implementation chooses for itself.
    InPrinted(String, String),
    /// A stand-in for a document that the test reads: its file name and its text.
    Document(String, String),
    WithArgument(String),
    WithoutArgument(String),
    ExpectStatus(i32),
    /// What was taken for a graph is text.
    ExpectedIsText,
    NumbersByValue,
}

impl Exceptions {
    pub fn read(file: Option<&Path>, suite: &str) -> Fallible<Self> {
        let text = match file {
            Some(file) => std::fs::read_to_string(file)?,
            None => include_str!("../exceptions.json").to_owned(),
        };
        let mut all: Vec<Exception> = serde_json::from_str(&text)?;
        all.retain(|exception| exception.suite == suite);
        Ok(Self(all))
    }

    /// Every test is first run as it stands. An exception counts only if that goes wrong.
    pub fn judge(&self, test: &Test, subject: &Subject) -> Verdict {
        let verdict = test.judge(subject, &|printed| printed);
        let exception = self.0.iter().find(|exception| exception.tests.contains(&test.name));
        match (&verdict, exception) {
            (Verdict::Wrong(_), Some(exception)) => {
                exception.judge(test.clone(), subject).unwrap_or_else(|error| {
                    Verdict::Wrong(format!("its mend does not apply: {error}"))
                })
            }
            _ => verdict,
        }
    }
}

impl Exception {
    fn judge(&self, mut test: Test, subject: &Subject) -> Fallible<Verdict> {
        if self.mends.is_empty() {
            return Ok(Verdict::Unchecked(self.reason.clone()));
        }
        let mut masks = Vec::new();
        for mend in &self.mends {
            mend.apply(&mut test, &mut masks)?;
        }
        let masked = |printed: String| {
            masks
                .iter()
                .fold(printed, |text, (pattern, mask)| pattern.replace_all(&text, *mask).into())
        };
        Ok(match test.judge(subject, &masked) {
            Verdict::Passed => Verdict::Mended(self.reason.clone()),
            Verdict::Wrong(how) => Verdict::Wrong(format!("even once mended, {how}")),
            verdict => verdict,
        })
    }
}

impl Mend {
    fn apply<'a>(&'a self, test: &mut Test, masks: &mut Vec<(Regex, &'a str)>) -> Fallible<()> {
        match self {
            Self::InExpected(old, new) => replace(test.expectation.text_mut(), old, new)?,
            Self::InProgram(old, new) => {
                replace(test.files.first_mut().map(|f| &mut f.1), old, new)?
            }
            Self::InPrinted(old, new) => masks.push((Regex::new(old)?, new)),
            Self::Document(name, text) => test.files.push((name.clone(), text.clone())),
            Self::WithArgument(argument) => test.arguments.push(argument.clone()),
            Self::WithoutArgument(argument) => test.arguments.retain(|other| other != argument),
            Self::ExpectStatus(status) => test.expectation = Expectation::Status(*status),
            Self::ExpectedIsText => {
                let text = test.expectation.text_mut().ok_or("the test expects no output")?;
                test.expectation = Expectation::Text(text.clone());
            }
            Self::NumbersByValue => match &mut test.expectation {
                Expectation::Graph(_, reading) => reading.numbers_by_value = true,
                _ => return Err("the test expects no graph".into()),
            },
        }
        Ok(())
    }
}

fn replace(text: Option<&mut String>, pattern: &str, replacement: &str) -> Fallible<()> {
    let pattern = Regex::new(pattern)?;
    let text =
        text.filter(|text| pattern.is_match(text)).ok_or(format!("`{pattern}` is not there"))?;
    *text = pattern.replace_all(text, replacement).into_owned();
    Ok(())
}
