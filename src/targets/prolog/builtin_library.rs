//! The Prolog text of the built-ins, cut down to what one program calls.
//!
//! In `backends/prolog/builtins`, a blank line separates predicates, and every name starts with
//! `hc_`. A directive stands with the predicate that needs it.

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::sync::LazyLock;

use crate::Engine;
use crate::builtins::Operation;

macro_rules! files {
    ($($name:literal),*) => {
        &[$(include_str!(concat!("../../../backends/prolog/builtins/", $name, ".pl"))),*]
    };
}

const PORTABLE: &[&str] = files!(
    "math",
    "numbers",
    "decimals",
    "floats",
    "statistics",
    "lists",
    "selection",
    "order",
    "aggregates",
    "formulas",
    "terms",
    "strings",
    "format",
    "truth",
    "time",
    "temporal",
    "moments",
    "durations",
    "common"
);
const SWI: &[&str] = files!("patterns", "swi");
const XSB: &[&str] = files!("xsb", "xsb_integers");

const KEEP_ATOMS: &str = "\
% XSB 4.0 would free atoms that dynamic code still uses, and reuse them for other text.
:- set_prolog_flag(atom_garbage_collection, off).\n\n";

fn files_of(engine: Engine) -> Vec<&'static str> {
    [PORTABLE, if engine == Engine::Xsb { XSB } else { SWI }].concat()
}

/// Whether the engine's library has the operation's predicate.
pub(super) fn defines(engine: Engine, operation: &Operation) -> bool {
    static NAMES: LazyLock<[HashSet<&str>; 2]> = LazyLock::new(|| {
        [Engine::Swi, Engine::Xsb].map(|engine| {
            let paragraphs = files_of(engine).into_iter().flat_map(|file| file.split("\n\n"));
            paragraphs.filter_map(|paragraph| defined(paragraph).strip_prefix("hc_")).collect()
        })
    });
    NAMES[usize::from(engine == Engine::Xsb)].contains(operation.name)
}

/// The name of an operation's predicate.
pub(super) fn predicate(operation: &Operation) -> String {
    format!("hc_{}", operation.name)
}

/// The predicates with these names, and all they call.
pub(super) fn library(engine: Engine, roots: &[String]) -> String {
    let files = files_of(engine);
    let needed = reachable(&files, roots);
    let mut text = String::from(if engine == Engine::Xsb { KEEP_ATOMS } else { "" });
    for file in files {
        let mut paragraphs = file.split("\n\n");
        let mut heading = paragraphs.next();
        for paragraph in paragraphs.filter(|&paragraph| needed.contains(defined(paragraph))) {
            for part in heading.take().into_iter().chain([paragraph]) {
                text.extend([part.trim_end(), "\n\n"]);
            }
        }
    }
    if needed.contains("hc_lower_run") {
        write_case_runs("hc_lower_run", char::to_lowercase, &mut text);
    }
    if needed.contains("hc_upper_run") {
        write_case_runs("hc_upper_run", char::to_uppercase, &mut text);
    }
    text
}

fn reachable<'a>(files: &[&'a str], roots: &'a [String]) -> HashSet<&'a str> {
    let paragraphs = files.iter().flat_map(|file| file.split("\n\n"));
    let definitions: HashMap<_, _> = paragraphs.map(|text| (defined(text), text)).collect();
    let mut pending: Vec<&str> = roots.iter().map(String::as_str).collect();
    let mut needed = HashSet::new();
    while let Some(name) = pending.pop() {
        if needed.insert(name) {
            pending.extend(definitions.get(name).into_iter().flat_map(|text| mentioned(text)));
        }
    }
    needed
}

/// The predicate that a paragraph defines.
fn defined(paragraph: &str) -> &str {
    let head = paragraph.lines().find(|line| line.starts_with("hc_"));
    head.and_then(|head| mentioned(head).next()).unwrap_or_default()
}

fn mentioned(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter(|line| !line.starts_with('%'));
    code.flat_map(|line| line.split(|next: char| !next.is_ascii_alphanumeric() && next != '_'))
        .filter(|word| word.starts_with("hc_"))
}

/// Characters, evenly spaced, whose other case is at one distance from them.
struct CaseRun {
    first: u32,
    last: u32,
    step: u32,
    /// What `first` becomes.
    mapped: Vec<u32>,
}

/// Writes Rust's own case mapping, since a Prolog's depends on the locale and on its version.
fn write_case_runs<I: Iterator<Item = char>>(name: &str, change: fn(char) -> I, text: &mut String) {
    let mut runs: Vec<CaseRun> = Vec::new();
    // No letter past the first two planes has case.
    for letter in ('\0'..='\u{1FFFF}').filter(|&letter| !change(letter).eq([letter])) {
        let (code, mapped) = (u32::from(letter), change(letter).map(u32::from).collect::<Vec<_>>());
        match runs.last_mut() {
            Some(run)
                if (run.mapped.len(), mapped.len()) == (1, 1)
                    && run.mapped[0] + code == mapped[0] + run.first
                    && (run.first == run.last || code == run.last + run.step) =>
            {
                (run.step, run.last) = (code - run.last, code);
            }
            _ => runs.push(CaseRun { first: code, last: code, step: 1, mapped }),
        }
    }
    for CaseRun { first, last, step, mapped } in runs {
        let _ = writeln!(text, "{name}({first}, {last}, {step}, {mapped:?}).");
    }
    text.push('\n');
}
