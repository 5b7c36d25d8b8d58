//! Where a clause comes from.

use std::sync::Arc;

use crate::diagnostics::Span;

/// Who wrote a clause's sentence. Passes decide by this, and never by a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OriginKind {
    /// A rule, query or goal of the input.
    User,
    /// A rule of a prelude.
    Prelude,
    /// A rule that another rule has concluded.
    Derived,
    /// A clause that the compiler has added.
    Compiler(Plumbing),
}

/// What the compiler adds a clause for, as far as a later stage must know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plumbing {
    /// It states the `rdf:first` or `rdf:rest` of a list that a rule concludes.
    ListCell,
    /// Anything else.
    Other,
}

/// The sentence that a clause comes from. It survives every pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Who wrote it.
    pub kind: OriginKind,
    /// The sentence in its source; [`Span::NONE`] for the compiler's own plumbing.
    pub span: Span,
    /// For people only: the rule's name, or what the compiler made the clause for.
    pub name: Option<Arc<str>>,
    /// If the clause stands for several of one shape, their number. The rest is about the first.
    pub folded: Option<usize>,
}

impl Origin {
    /// The origin of what the user has written at a place.
    pub fn new(span: Span, name: Option<&str>) -> Self {
        Self { kind: OriginKind::User, span, name: name.map(Into::into), folded: None }
    }

    /// The origin of a clause that the compiler adds for the stated purpose.
    pub fn generated(purpose: &str) -> Self {
        Self { kind: OriginKind::Compiler(Plumbing::Other), ..Self::new(Span::NONE, Some(purpose)) }
    }

    /// Whether the user can change the rule: it is in the input, or the input derives it.
    pub(crate) fn is_users(&self) -> bool {
        matches!(self.kind, OriginKind::User | OriginKind::Derived)
    }

    pub(crate) fn is_prelude(&self) -> bool {
        self.kind == OriginKind::Prelude
    }
}
