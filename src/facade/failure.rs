//! Errors and warnings that need no context to be shown.

use std::fmt;

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Sources};

/// Why a [`Reasoner`](crate::Reasoner) gave no result. It displays as the command line shows it,
/// with the source lines.
#[derive(Clone)]
#[non_exhaustive]
pub struct Failure {
    /// What kind of failure it is.
    pub kind: ErrorKind,
    /// One or more messages.
    pub messages: Vec<Message>,
    /// The warnings up to the failure, which may explain it.
    pub warnings: Vec<Message>,
}

/// An error's or a warning's text and place. It displays with its source lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What is wrong.
    pub text: String,
    /// Where, if that is in a text.
    pub position: Option<SourcePosition>,
    /// What to do about it.
    pub hint: Option<String>,
    rendered: String,
}

/// A place in an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourcePosition {
    /// The file's path, or the input's [name](crate::Input::named).
    pub input: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

impl Failure {
    pub(super) fn new(error: Error, warnings: Vec<Message>, sources: &Sources) -> Self {
        let message = |diagnostic| Message::error(diagnostic, error.kind, sources);
        Self {
            kind: error.kind,
            messages: error.diagnostics.into_iter().map(message).collect(),
            warnings,
        }
    }
}

impl Message {
    pub(super) fn error(diagnostic: Diagnostic, kind: ErrorKind, sources: &Sources) -> Self {
        let rendered = sources.render_error(&diagnostic.clone().into_error(kind), false);
        Self::new(diagnostic, rendered, sources)
    }

    pub(super) fn warning(diagnostic: Diagnostic, sources: &Sources) -> Self {
        let rendered = sources.render_warning(&diagnostic, false);
        Self::new(diagnostic, rendered, sources)
    }

    fn new(
        Diagnostic { message, labels, hint }: Diagnostic,
        rendered: String,
        sources: &Sources,
    ) -> Self {
        let location = labels.first().and_then(|(span, _)| sources.locate(*span));
        let position = location.map(|at| SourcePosition {
            input: at.file.to_owned(),
            line: at.line,
            column: at.column,
        });
        Self { text: message, position, hint, rendered }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.rendered.trim_end())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<String> = self.messages.iter().map(Message::to_string).collect();
        formatter.write_str(&messages.join("\n"))
    }
}

/// `unwrap`, and a `main` that returns the failure, show this form.
impl fmt::Debug for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}: {self}", self.kind)
    }
}

impl std::error::Error for Failure {}
