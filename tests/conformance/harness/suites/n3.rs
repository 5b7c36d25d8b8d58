//! The W3C N3 Community Group's tests: syntax, evaluation, Turtle, and the reasoner.

use std::path::Path;

use horncast::syntax::Syntax;
use oxrdf::Term;

use super::super::Fallible;
use super::super::expectation::{Expectation, Reading};
use super::super::test::Test;
use super::manifest::{Manifest, word};
use super::{read, text};

const BASE: &str = "https://w3c.github.io/N3/tests/";

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    let manifest = |part: &str, file: &str| {
        Manifest::read(&folder.join(part).join(file), &format!("{BASE}{part}/"))
    };
    let parser = manifest("N3Tests", "manifest-parser.ttl")?;
    let turtle = manifest("TurtleTests", "manifest.ttl")?;
    let reasoner = manifest("N3Tests", "manifest-reasoner.ttl")?;
    let mut tests = Vec::new();
    for (group, manifest, language) in
        [("syntax", &parser, "N3"), ("turtle", &turtle, "Turtle"), ("turtle-as-n3", &turtle, "N3")]
    {
        for entry in manifest.tests() {
            tests.extend(syntax_test(group, manifest, &entry, language)?);
        }
    }
    for entry in reasoner.tests() {
        tests.push(reasoner_test(folder, &reasoner, &entry)?);
    }
    Ok(tests)
}

/// The entry as a test of one language, if it is one.
fn syntax_test(
    group: &str,
    manifest: &Manifest,
    entry: &Term,
    language: &str,
) -> Fallible<Option<Test>> {
    let is = |kind: &str| manifest.says(entry, "type", &format!("Test{language}{kind}"));
    let (from, to, printed) = match language {
        "N3" => ("n3", "n3", Syntax::N3),
        _ => ("ttl", "nt", Syntax::NTriples),
    };
    let expectation = if is("Eval") {
        let (iri, result) = manifest.file(entry, "result")?;
        Expectation::Graph(read(&result)?, Reading { syntax: printed, ..Reading::n3(&iri, false) })
    } else if is("PositiveSyntax") {
        Expectation::Status(0)
    } else if is("NegativeSyntax") || is("NegativeEval") {
        Expectation::Status(3)
    } else {
        return Ok(None);
    };
    let (iri, action) = manifest.file(entry, "action")?;
    // A missing file is bad input too, and must not pass for a syntax error.
    std::fs::metadata(&action).map_err(|error| format!("{}: {error}", action.display()))?;
    let arguments = ["convert", &text(&action), "--syntax", from, "--base", &iri, "--to", to];
    Ok(Some(Test::new(format!("{group}/{}", word(entry)), &arguments, expectation)))
}

fn reasoner_test(folder: &Path, manifest: &Manifest, entry: &Term) -> Fallible<Test> {
    let options = manifest.one(entry, "options")?;
    let has = |option| manifest.says(options, option, "true");
    let ((action, _), (iri, result)) =
        (manifest.file(entry, "action")?, manifest.file(entry, "result")?);
    let map = format!("{BASE}={}", text(folder));
    let mut arguments = vec!["run", &action, "--map", &map];
    let expectation = if has("strings") {
        arguments.push("--strings");
        Expectation::Text(read(&result)?)
    } else {
        arguments.extend(["--format", "n3"]);
        arguments.extend((!has("conclusions")).then_some("--all"));
        Expectation::Graph(read(&result)?, Reading::n3(&iri, has("data")))
    };
    Ok(Test::new(format!("reasoner/{}", word(entry)), &arguments, expectation))
}
