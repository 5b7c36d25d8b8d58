//! TRIPLE as written. Names and literals are spans of the text.

use super::lexer::Token;
use crate::diagnostics::Span;

/// One step through a file. Blocks are not nested here, so that an error in one stays local.
pub(super) enum Item {
    /// `name := value.`
    Abbreviation { name: Span, value: Expression },
    /// `FORALL parameters @model {`
    Open { parameters: Vec<Span>, model: Expression },
    /// `}`
    Close(Span),
    /// A fact, rule or query.
    Clause(Clause),
}

pub(super) struct Clause {
    pub(super) is_backward: bool,
    pub(super) universals: Vec<Span>,
    /// In `FORALL X EXISTS Y <- …`, the variables that are not shown.
    pub(super) hidden: Vec<Span>,
    /// A query has none.
    pub(super) head: Option<Expression>,
    /// A fact has none.
    pub(super) body: Option<Expression>,
    pub(super) span: Span,
}

/// A term or a formula. One grammar for both needs no backtracking; lowering tells them apart.
pub(super) struct Expression {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

pub(super) enum Kind {
    /// A name, number or string: one token.
    Word(Token),
    /// `"text"@tag`, with the tag's place.
    Tagged(Span, Span),
    /// `"text"^^datatype`
    Typed(Span, Box<Expression>),
    /// `name(arguments)`
    Call(Box<Expression>, Vec<Expression>),
    /// `[a, b]`
    List(Vec<Expression>),
    /// `subject[p->o; …]`; without a subject, an anonymous resource.
    Molecule(Option<Box<Expression>>, Vec<Slot>),
    /// `a.b.c`
    Path(Box<Expression>, Vec<Expression>),
    /// `<s[p->o]>`
    Reified(Vec<Expression>),
    /// `expression@model`
    InModel(Box<Expression>, Box<Expression>),
    /// Operands with operators of one precedence between them.
    Chain(Box<Expression>, Vec<(Token, Expression)>),
    /// `-x`
    Negative(Box<Expression>),
    /// `NOT formula`
    Not(Box<Expression>),
    /// `FORALL` or `EXISTS`, its variables and its scope.
    Quantified(Token, Vec<Span>, Box<Expression>),
}

/// `predicate -> value` or `predicate -> {values}`.
pub(super) struct Slot {
    pub(super) predicate: Expression,
    pub(super) values: Vec<Expression>,
}
