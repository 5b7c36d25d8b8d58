//! What the program's own faults mean to the user.

use super::spelling::{self, Codes};
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Span};
use crate::limits::Limit;
use crate::syntax::term_text;

/// The relation of a program's faults: the fault's number, an exit status, a message and a value.
pub(super) const RELATION: &str = "Fault";
const LONGEST_VALUE: usize = 200;

/// A place in the rules at which the program may report that a run has gone wrong.
#[derive(Clone, Debug)]
pub(super) struct FaultSite {
    pub cause: FaultCause,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaultCause {
    /// An operation met a value that it cannot compute with exactly.
    Inexact,
    /// A recursive rule built a term past `Limit::TermBytes`.
    TooLong,
    /// A recursive rule computed a value past `Limit::Rounds`.
    TooLate,
    /// A negation inside a recursion met a value that it was not evaluated for.
    Unforeseen,
}

impl FaultCause {
    pub fn error_kind(self) -> ErrorKind {
        match self {
            Self::Inexact | Self::Unforeseen => ErrorKind::Unsupported,
            Self::TooLong | Self::TooLate => ErrorKind::Limit,
        }
    }

    /// What went wrong, to be followed by the value.
    pub fn message(self) -> &'static str {
        match self {
            Self::Inexact => "the engine `souffle` cannot compute this exactly for",
            Self::TooLong => "limit `term-bytes` reached: a recursive rule built",
            Self::TooLate => "limit `rounds` reached: a recursive rule went on to compute",
            Self::Unforeseen => {
                "the engine `souffle` cannot negate, inside a recursion, a test of the derived term"
            }
        }
    }
}

impl FaultSite {
    /// The error for this fault, given its spelled value.
    pub fn error(&self, value: &str, codes: &Codes, context: &mut Context) -> Error {
        let term = spelling::read(value, &mut context.terms, codes);
        let hint = match self.cause {
            FaultCause::TooLong => {
                let depth = term.map_or(0, |term| context.terms.depth(term));
                let too_deep = context.limits.check(Limit::TermDepth, depth, self.span).err();
                return too_deep.unwrap_or(context.limits.exceeded(Limit::TermBytes, self.span));
            }
            FaultCause::TooLate => return context.limits.exceeded(Limit::Rounds, self.span),
            FaultCause::Inexact => {
                "Soufflé computes with one machine word and with bytes (docs/souffle.md has the \
                 bounds); `--engine embedded` and `--engine swi` can compute this"
            }
            FaultCause::Unforeseen => "`--engine embedded` and `--engine swi` can",
        };
        let mut shown = term.map_or_else(|| value.to_owned(), |term| term_text(term, context));
        if let Some((cut, _)) = shown.char_indices().nth(LONGEST_VALUE) {
            shown.replace_range(cut.., " ...");
        }
        Diagnostic::new(format!("{} {shown}", self.cause.message()))
            .at(self.span)
            .hint(hint)
            .into_error(self.cause.error_kind())
    }
}
