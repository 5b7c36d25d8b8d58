//! What the server asks of a worker. Both are the same binary, so nothing here is a stable format.
//!
//! A worker reads a [`Job`] as a line of JSON, and then its attachment. It writes a `Result` of a
//! [`Reply`](super::reply::Reply) as a line of JSON, and then the reply's body.

use std::time::Duration;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::reply::HttpError;
use super::store::Snapshot;

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub(super) task: Task,
    pub(super) limits: Vec<(String, usize)>,
    pub(super) timeout: Duration,
    pub(super) time_left: Duration,
    pub(super) attachment_bytes: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    /// Checks the attached text, and replies with an [`Accepted`].
    Check { model: String, syntax: Option<String>, base: String },
    /// Reads the attached SPARQL update, and replies with a [`Patch`](super::store::Patch).
    ReadPatch { model: String, base: String },
    /// Writes one model out.
    Export { store: Snapshot, model: String, accept: String },
    /// Replies with a materialisation, or fails.
    Materialise { store: Snapshot, reasoning: Reasoning },
    /// Answers a question, from the materialisation if one is attached.
    Ask { store: Snapshot, reasoning: Reasoning, question: Option<Text>, view: View },
}

/// What is wanted of a question.
#[derive(Serialize, Deserialize)]
pub(super) enum View {
    /// Its results in one of the accepted formats.
    Results { accept: String },
    /// Its answers as the page shows them.
    Table,
    /// The derivation of one of those, by its position.
    Derivation { table: usize, row: usize },
    /// The program for a target: that of a source if there is one, or else that of the store.
    Code { target: String, source: Option<Text> },
    /// How the engines compare.
    Crosscheck,
}

/// A text from a request. Without a syntax, that is guessed.
#[derive(Serialize, Deserialize)]
pub(super) struct Text {
    pub(super) text: String,
    pub(super) syntax: Option<String>,
    pub(super) base: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Reasoning {
    pub(super) engine: String,
    pub(super) preludes: Vec<String>,
    pub(super) union_graphs: bool,
}

/// A text that may be stored.
#[derive(Serialize, Deserialize)]
pub(super) struct Accepted {
    pub(super) document: super::store::StoredDocument,
    /// The models that it has facts or rules for.
    pub(super) models: Vec<String>,
    pub(super) facts: usize,
    pub(super) rules: usize,
    /// Its queries as written, which mean nothing in the store.
    pub(super) queries: Vec<String>,
}

/// The name of an engine, a prelude or a syntax.
pub(super) fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The one of the `choices` that has this name.
pub(super) fn choose<T: ValueEnum>(what: &str, name: &str, choices: &[T]) -> Result<T, HttpError> {
    let is_named = |it: &&T| it.to_possible_value().is_some_and(|it| it.matches(name, true));
    let found = choices.iter().find(is_named).cloned();
    found.ok_or_else(|| no_such(what, name, choices.iter().map(name_of).collect()))
}

/// The failure for a name that is not among `names`.
pub(super) fn no_such(what: &str, name: &str, names: Vec<String>) -> HttpError {
    HttpError::bad_request(format!("there is no {what} `{name}`"))
        .hint(format!("choose one of {}", names.join(", ")))
}
