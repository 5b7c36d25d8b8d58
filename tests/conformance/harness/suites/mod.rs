//! Each suite's layout, turned into tests.

mod builtins;
mod cases;
mod entailment;
mod json_ld;
mod lubm;
mod manifest;
mod n3;

use std::path::{Path, PathBuf};

use super::Fallible;
use super::test::Test;

/// A suite's name, and its tests in a folder; none if the folder is not laid out that way.
type Suite = (&'static str, fn(&Path) -> Fallible<Vec<Test>>);

const SUITES: [Suite; 8] = [
    ("n3", n3::tests),
    ("rdf-mt", entailment::rdf_semantics),
    ("json-ld", json_ld::tests),
    ("lubm", lubm::tests),
    ("owl-rl", entailment::owl_rl),
    ("cases", cases::tests),
    ("n3-builtins", builtins::tests),
    ("owl", entailment::owl_test_cases),
];

/// The name of the suite in a folder, and its tests.
pub fn find(folder: &Path) -> Fallible<(&'static str, Vec<Test>)> {
    let folder = folder.canonicalize().map_err(|error| format!("{}: {error}", folder.display()))?;
    for (name, tests) in SUITES {
        let tests = tests(&folder)?;
        if !tests.is_empty() {
            return Ok((name, tests));
        }
    }
    Err(format!("{} holds no suite that the harness knows", folder.display()).into())
}

fn read(path: &Path) -> Fallible<String> {
    Ok(std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// Every file below a folder, sorted.
fn files_below(folder: &Path) -> Fallible<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_below(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

fn text(path: &Path) -> String {
    path.display().to_string()
}

fn relative(path: &Path, folder: &Path) -> String {
    text(path.strip_prefix(folder).unwrap_or(path))
}
