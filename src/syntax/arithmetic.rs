//! The operators of TRIPLE and Metalog, as N3's built-ins and back.

use crate::diagnostics::Span;
use crate::logic::vocabulary::{DEFAULT_MODEL, LOG, LOG_EQUAL_TO, LOG_NOT_EQUAL_TO, MATH};
use crate::logic::{Formula, Pattern, Statement, Term, TermId, Terms, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    pub(super) const ALL: [Self; 4] = [Self::Add, Self::Subtract, Self::Multiply, Self::Divide];

    /// Its built-in in the `math:` namespace.
    pub(super) fn builtin(self) -> &'static str {
        ["sum", "difference", "product", "quotient"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparator {
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

impl Comparator {
    pub(super) const ALL: [Self; 6] = [
        Self::Less,
        Self::Greater,
        Self::LessOrEqual,
        Self::GreaterOrEqual,
        Self::Equal,
        Self::NotEqual,
    ];

    /// Its built-in's local name.
    fn builtin(self) -> &'static str {
        ["lessThan", "greaterThan", "notGreaterThan", "notLessThan", "equalTo", "notEqualTo"]
            [self as usize]
    }
}

/// The steps that give the terms of one atom their values.
#[derive(Default)]
pub(super) struct Steps {
    pub(super) statements: Vec<Formula>,
    /// The variables that hold those values.
    pub(super) values: Vec<Var>,
}

impl Steps {
    /// Adds `input math:builtin result`.
    pub(super) fn compute(
        &mut self,
        (input, builtin, result): (Pattern, &str, Var),
        span: Span,
        terms: &mut Terms,
    ) -> Pattern {
        self.statements.push(call(input, math(builtin, terms), result.into(), span));
        self.values.push(result);
        result.into()
    }

    /// The step of arithmetic whose result this is.
    fn step_of(&mut self, value: &Pattern, terms: &Terms) -> Option<&mut Statement> {
        self.values.contains(&value.as_var()?).then_some(())?;
        self.statements.iter_mut().find_map(|step| match step {
            Formula::Statement(step) if step.terms[2] == *value => {
                builtin_name(step, MATH, terms).map(|_| &mut **step)
            }
            _ => None,
        })
    }

    /// A comparison. Equality is of terms, but by value where a side is computed.
    pub(super) fn compare(
        &mut self,
        (left, comparator, right): (Pattern, Comparator, Pattern),
        span: Span,
        terms: &mut Terms,
    ) -> Formula {
        let computed = [&left, &right].map(|side| self.step_of(side, terms).is_some());
        let predicate = match (comparator, computed) {
            (Comparator::Equal, [false, false]) => LOG_EQUAL_TO,
            (Comparator::NotEqual, [false, false]) => LOG_NOT_EQUAL_TO,
            (Comparator::Equal, [true, false] | [false, true]) => {
                let (result, other) = if computed[0] { (left, right) } else { (right, left) };
                // In the result's place the other side is bound, or compared by value.
                if let Some(step) = self.step_of(&result, terms) {
                    step.terms[2] = other;
                }
                self.values.retain(|&value| result != value.into());
                return Formula::TRUE;
            }
            _ => math(comparator.builtin(), terms),
        };
        call(left, predicate, right, span)
    }
}

fn math(name: &str, terms: &mut Terms) -> TermId {
    terms.iri(&format!("{MATH}{name}"))
}

/// A built-in holds whatever the model.
fn call(subject: Pattern, builtin: TermId, object: Pattern, span: Span) -> Formula {
    Formula::statement([subject, builtin.into(), object], DEFAULT_MODEL.into(), span)
}

fn builtin_name<'a>(statement: &Statement, namespace: &str, terms: &'a Terms) -> Option<&'a str> {
    match terms.get(statement.terms[1].as_const()?) {
        Term::Iri(iri) => iri.strip_prefix(namespace),
        _ => None,
    }
}

/// The comparator that says what this statement does.
pub(super) fn comparator_of(statement: &Statement, terms: &Terms) -> Option<Comparator> {
    Comparator::ALL.into_iter().find(|&comparator| {
        let is_identity = matches!(comparator, Comparator::Equal | Comparator::NotEqual);
        let namespace = if is_identity { LOG } else { MATH };
        builtin_name(statement, namespace, terms) == Some(comparator.builtin())
    })
}

/// The operator and operands whose result is this statement's object.
pub(super) fn operation_of(
    statement: &Statement,
    terms: &Terms,
) -> Option<(Operator, [Pattern; 2])> {
    let name = builtin_name(statement, MATH, terms)?;
    let operator = Operator::ALL.into_iter().find(|operator| operator.builtin() == name)?;
    Some((operator, statement.terms[0].list_members(terms)?.try_into().ok()?))
}
