//! How a Metalog sentence is read, whichever syntax it came in.

use crate::diagnostics::Span;
use crate::logic::TermId;
use crate::syntax::arithmetic::{Comparator, Operator};

pub(super) struct Reading {
    /// What stands before `then`.
    pub(super) premise: Option<Clause>,
    /// What stands after it, or the whole sentence.
    pub(super) conclusion: Clause,
    pub(super) mood: Mood,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    Assertion,
    /// An assertion that is evaluated on demand.
    Backward,
    Question,
}

#[derive(Clone)]
pub(super) enum Clause {
    Statement([Value; 3], Span),
    Comparison(Value, Comparator, Value, Span),
    /// An atom of the 1998 syntax that does not have two arguments.
    Atom(TermId, Vec<Value>, Span),
    Not(Box<Clause>),
    And(Vec<Clause>),
    Or(Vec<Clause>),
}

#[derive(Clone)]
pub(super) enum Value {
    Variable(String, Span),
    Constant(TermId),
    Group(Container, Vec<Value>),
    /// Evaluated from the left.
    Arithmetic(Box<Value>, Vec<(Operator, Value)>),
}

/// RDF's three containers, under their names there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Bag,
    Seq,
    Alt,
}

/// The keyword, which is also the element's name in the RDF form.
pub(super) fn operator_keyword(operator: Operator) -> &'static str {
    ["add", "sub", "times", "divide"][operator as usize]
}

/// The keyword, which is also the element's name in the RDF form. Metalog has no `NotEqual`.
pub(super) fn comparator_keyword(comparator: Comparator) -> &'static str {
    match comparator {
        Comparator::Less => "less",
        Comparator::Greater => "greater",
        Comparator::LessOrEqual => "less_or_equal",
        Comparator::GreaterOrEqual => "greater_or_equal",
        Comparator::Equal => "equals",
        Comparator::NotEqual => "not equals",
    }
}

/// Whether a variable is left out of answers and may occur once.
pub(super) fn is_hidden(variable: &str) -> bool {
    variable.starts_with('_')
}

impl Clause {
    /// `join(parts)`, or the only part.
    pub(super) fn joined(join: fn(Vec<Self>) -> Self, parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => join(parts),
        }
    }

    /// Calls `visit` on each occurrence of a variable; under `not` only if `in_negations`.
    pub(super) fn visit_variables<'a>(
        &'a self,
        in_negations: bool,
        visit: &mut impl FnMut(&'a str, Span),
    ) {
        let mut each = |value: &'a Value| value.visit_variables(visit);
        match self {
            Self::Statement(values, _) => values.iter().for_each(each),
            Self::Comparison(left, _, right, _) => [left, right].into_iter().for_each(&mut each),
            Self::Atom(_, values, _) => values.iter().for_each(each),
            Self::Not(inner) if in_negations => inner.visit_variables(true, visit),
            Self::Not(_) => {}
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().for_each(|part| part.visit_variables(in_negations, visit));
            }
        }
    }
}

impl Value {
    fn visit_variables<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        match self {
            Self::Variable(name, span) => visit(name, *span),
            Self::Constant(_) => {}
            Self::Group(_, members) => members.iter().for_each(|m| m.visit_variables(visit)),
            Self::Arithmetic(first, rest) => {
                first.visit_variables(visit);
                rest.iter().for_each(|(_, operand)| operand.visit_variables(visit));
            }
        }
    }
}
