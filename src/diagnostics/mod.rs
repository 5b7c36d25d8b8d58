//! Errors and warnings, each at its place in a source.

mod render;
mod sources;

use std::fmt;

pub use sources::{FileId, Location, Sources, Span};

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something failed. Each kind is an exit status of the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// Wrong usage.
    Usage = 2,
    /// Bad input.
    Input = 3,
    /// This engine or format cannot express the program.
    Unsupported = 4,
    /// The engine is missing or failed, or its files could not be written.
    Engine = 5,
    /// A limit was reached, or the prover could not tell.
    Limit = 6,
    /// The input is inconsistent.
    Inconsistent = 7,
}

impl ErrorKind {
    /// The exit status.
    pub fn exit_status(self) -> u8 {
        self as u8
    }
}

/// A message, with the places that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// Places, the main one first, each with a remark that may be empty.
    pub labels: Vec<(Span, String)>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    /// A message about no place.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), labels: Vec::new(), hint: None }
    }

    /// Adds a place.
    #[must_use]
    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    /// Adds a place with a remark.
    #[must_use]
    pub fn label(mut self, span: Span, remark: impl Into<String>) -> Self {
        if span != Span::NONE {
            self.labels.push((span, remark.into()));
        }
        self
    }

    /// Says what to do about it.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// An error with this one diagnostic.
    pub fn into_error(self, kind: ErrorKind) -> Error {
        Error { kind, diagnostics: vec![self] }
    }
}

/// A failure. [`Sources::render_error`] shows it with its source lines.
#[derive(Clone, Debug)]
pub struct Error {
    /// Why it failed.
    pub kind: ErrorKind,
    /// One or more messages.
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// An error about no place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Diagnostic::new(message).into_error(kind)
    }

    /// `Ok` if there are no diagnostics, else an error with all of them.
    pub fn unless_empty(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Result<()> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Self { kind, diagnostics }) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<&str> = self.diagnostics.iter().map(|d| d.message.as_str()).collect();
        formatter.write_str(&messages.join("; "))
    }
}

impl std::error::Error for Error {}
