//! The suites that ask whether one graph follows from another, or whether one is inconsistent.

use std::path::{Path, PathBuf};

use super::super::Fallible;
use super::super::expectation::Expectation;
use super::super::test::Test;
use super::manifest::{Manifest, word};
use super::{files_below, read, relative, text};

/// With no conclusion, the question is whether the premise is inconsistent.
fn test(
    name: String,
    prelude: Option<&str>,
    premise: &Path,
    conclusion: Option<PathBuf>,
    holds: bool,
) -> Test {
    let (command, status) = match (&conclusion, holds) {
        (Some(_), true) => ("prove", 0),
        (Some(_), false) => ("prove", 1),
        (None, true) => ("run", 7),
        (None, false) => ("run", 0),
    };
    let mut test = Test::new(name, &[command, &text(premise)], Expectation::Status(status));
    test.arguments.extend(prelude.map(|prelude| format!("--prelude={prelude}")));
    test.arguments.extend(conclusion.map(|goal| format!("--goal={}", text(&goal))));
    test
}

/// The W3C's RDF 1.1 entailment tests. There is no prelude for RDF alone, so `rdfs` serves.
pub fn rdf_semantics(folder: &Path) -> Fallible<Vec<Test>> {
    let manifest = Manifest::read(&folder.join("manifest.ttl"), "http://example.org/rdf-mt/")?;
    let listed = manifest.tests().into_iter().filter(|entry| manifest.is_listed(entry));
    let tests = listed.map(|entry| {
        let prelude =
            (word(manifest.one(&entry, "entailmentRegime")?) != "simple").then_some("rdfs");
        let is_about_consistency = manifest.says(&entry, "result", "false");
        let conclusion =
            if is_about_consistency { None } else { Some(manifest.file(&entry, "result")?.1) };
        let holds = manifest.says(&entry, "type", "PositiveEntailmentTest");
        Ok(test(
            word(&entry).to_owned(),
            prelude,
            &manifest.file(&entry, "action")?.1,
            conclusion,
            holds,
        ))
    });
    tests.collect()
}

/// Schneider and Mainzer's tests of OWL 2 RL and RDFS.
pub fn owl_rl(folder: &Path) -> Fallible<Vec<Test>> {
    let mut tests = Vec::new();
    for file in files_below(folder)? {
        let path = text(&file);
        let Some(stem) = path.strip_suffix(".metadata.properties") else { continue };
        let graph = |part: &str| PathBuf::from(format!("{stem}.{part}graph.ttl"));
        let name = relative(file.parent().unwrap_or(folder), folder);
        let prelude = Some(if name.starts_with("rdfs/") { "rdfs" } else { "owl2-rl" });
        tests.push(if read(&file)?.contains(">INCONSISTENCY<") {
            test(name, prelude, &graph(""), None, true)
        } else {
            test(name, prelude, &graph("premise"), Some(graph("conclusion")), true)
        });
    }
    Ok(tests)
}

/// Positive entailment tests of OWL 1: `premisesN.rdf` beside `conclusionsN.rdf`.
pub fn owl_test_cases(folder: &Path) -> Fallible<Vec<Test>> {
    let tests = files_below(folder)?.into_iter().filter_map(|file| {
        let number = file.file_name()?.to_str()?.strip_prefix("premises")?;
        let conclusion = file.with_file_name(format!("conclusions{number}"));
        Some(test(relative(&file, folder), Some("owl-pd"), &file, Some(conclusion), true))
    });
    Ok(tests.collect())
}
