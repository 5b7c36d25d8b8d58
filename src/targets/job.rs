//! What a rule engine is given, and what it gives back.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use crate::diagnostics::{Error, ErrorKind};
use crate::logic::{Plan, RelationId, Rows};

/// Choices that change how an engine runs, never what it answers.
#[derive(Clone, Debug, Default)]
pub struct EngineOptions {
    /// Soufflé: compile the program to a native binary, and cache that.
    pub native: bool,
    /// Soufflé: the number of threads.
    pub threads: Option<usize>,
    /// Pass terms to the engine in full, not as short codes.
    pub plain_terms: bool,
}

/// A plan and its data.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The program.
    pub plan: &'a Plan,
    /// The rows of each used `Stated` and `Appearance` relation. Rows may repeat.
    pub data: &'a BTreeMap<RelationId, Rows>,
    /// How to run it.
    pub options: &'a EngineOptions,
}

impl<'a> Job<'a> {
    /// Each input relation with its rows, be they data or a table of the program.
    pub fn inputs(self) -> impl Iterator<Item = (RelationId, &'a Rows)> {
        self.plan.input_rows(self.data)
    }
}

/// Files of a bundle: a relative path and the content. `run.sh` is made executable.
pub type BundleFiles = Vec<(String, Vec<u8>)>;

/// The error for an engine's file that could not be written.
pub fn write_failed(path: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::Engine, format!("cannot write {}: {error}", path.display()))
}
