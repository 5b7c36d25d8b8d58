//! Expressions. One that is an error has no value, and is neither true nor false.

use spargebra::algebra::{Expression, GraphPattern};

use super::comparisons::{Kind, Order};
use super::lowering::{Lowering, all, any, different, list, not, same};
use super::patterns::Setting;
use super::table::Table;
use crate::diagnostics::Result;
use crate::logic::vocabulary::XSD_DECIMAL;
use crate::logic::{Formula, Pattern, TermId, Var};

/// The solutions on which an expression is evaluated, and the active graph.
pub(super) struct Evaluation {
    pub(super) table: Table,
    pub(super) model: Pattern,
}

/// Conjunctions under which an expression is true, and false.
pub(super) struct Truth {
    pub(super) yes: Formula,
    pub(super) no: Formula,
}

/// An expression's value, and the conjunction that computes it.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) premise: Formula,
    pub(super) term: Pattern,
    /// Its kind, if that is known before the run.
    pub(super) kind: Option<Kind>,
}

impl Value {
    /// This value, where a test holds.
    pub(super) fn provided(self, test: Formula) -> Self {
        Self { premise: all([self.premise, test]), ..self }
    }
}

impl Lowering<'_> {
    pub(super) fn truth(&mut self, expression: &Expression, on: &mut Evaluation) -> Result<Truth> {
        self.nested(|lowering| match lowering.condition(expression, on)? {
            Some(truth) => Ok(truth),
            None => {
                let value = lowering.value(expression, on)?;
                Ok(lowering.effective_boolean_value(value, on))
            }
        })
    }

    /// `None` unless the expression is one that always gives a boolean.
    fn condition(&mut self, expression: &Expression, on: &mut Evaluation) -> Result<Option<Truth>> {
        let mut order = |order, left, right| -> Result<Truth> {
            let operands = [self.value(left, on)?, self.value(right, on)?];
            Ok(self.order(order, operands, on))
        };
        Ok(Some(match expression {
            Expression::Less(left, right) => order(Order::Less, left, right)?,
            Expression::Greater(left, right) => order(Order::Less, right, left)?,
            Expression::LessOrEqual(left, right) => order(Order::NotGreater, left, right)?,
            Expression::GreaterOrEqual(left, right) => order(Order::NotGreater, right, left)?,
            Expression::Not(inner) => {
                let Truth { yes, no } = self.truth(inner, on)?;
                Truth { yes: no, no: yes }
            }
            Expression::And(left, right) => {
                let (left, right) = (self.truth(left, on)?, self.truth(right, on)?);
                Truth {
                    yes: all([left.yes, right.yes]),
                    no: self.either(any([left.no, right.no]), on),
                }
            }
            Expression::Or(left, right) => {
                let (left, right) = (self.truth(left, on)?, self.truth(right, on)?);
                Truth {
                    yes: self.either(any([left.yes, right.yes]), on),
                    no: all([left.no, right.no]),
                }
            }
            Expression::Equal(left, right) => self.is_in(left, std::slice::from_ref(right), on)?,
            Expression::In(left, members) => self.is_in(left, members, on)?,
            Expression::SameTerm(left, right) => {
                let (left, right) = (self.value(left, on)?, self.value(right, on)?);
                let differ = different(left.term, right.term);
                let Truth { yes, no } = Truth::of(all([left.premise, right.premise]), differ);
                Truth { yes: no, no: yes }
            }
            Expression::Bound(variable) => {
                let binding = on.table.binding(variable.as_str());
                Truth::of(Formula::TRUE, binding.map_or(Formula::FALSE, |own| own.is_bound()))
            }
            Expression::Exists(pattern) => Truth::of(Formula::TRUE, self.exists(pattern, on)?),
            Expression::FunctionCall(function, arguments) => {
                return self.test_function(function, arguments, on);
            }
            _ => return Ok(None),
        }))
    }

    fn is_in(
        &mut self,
        left: &Expression,
        members: &[Expression],
        on: &mut Evaluation,
    ) -> Result<Truth> {
        if members.is_empty() {
            return Ok(Truth::of(Formula::TRUE, Formula::FALSE));
        }
        let is_elapsed =
            members.iter().chain([left]).any(|it| matches!(it, Expression::Subtract(..)));
        let left = self.value(left, on)?;
        let (mut ways, mut no) = (Vec::new(), vec![left.premise.clone()]);
        for member in members {
            let member = self.value(member, on)?;
            let (equal, unequal) = self.equality(&left, &member, is_elapsed);
            ways.push(all([member.premise.clone(), equal]));
            no.push(all([member.premise, unequal]));
        }
        Ok(Truth { yes: self.either(all([left.premise, any(ways)]), on), no: all(no) })
    }

    fn exists(&mut self, pattern: &GraphPattern, on: &mut Evaluation) -> Result<Formula> {
        self.settle(&mut on.table);
        let setting = Setting { model: on.model.clone(), given: on.table.clone() };
        let found = self.pattern(pattern, &setting)?;
        Ok(self.define("exists", &on.table.columns(), found.body()))
    }

    pub(super) fn value(&mut self, expression: &Expression, on: &mut Evaluation) -> Result<Value> {
        self.nested(|lowering| lowering.evaluate(expression, on))
    }

    fn evaluate(&mut self, expression: &Expression, on: &mut Evaluation) -> Result<Value> {
        if let Some(Truth { yes, no }) = self.condition(expression, on)? {
            let cases = [(yes, true), (no, false)].map(|(premise, truth)| {
                let boolean = self.context.terms.boolean(truth);
                self.constant(boolean).provided(premise)
            });
            return Ok(self.one_of(cases.to_vec(), on));
        }
        Ok(match expression {
            Expression::NamedNode(iri) => {
                let term = self.iri(iri);
                self.constant(term)
            }
            Expression::Literal(literal) => {
                let term = self.literal(literal);
                self.constant(term)
            }
            Expression::Variable(variable) => match on.table.binding(variable.as_str()) {
                Some(own) => {
                    Value { premise: own.is_bound(), term: own.variable.into(), kind: None }
                }
                None => self.error(),
            },
            Expression::Add(left, right) => self.additive("sum", [left, right], on)?,
            Expression::Subtract(left, right) => self.additive("difference", [left, right], on)?,
            Expression::Multiply(left, right) => {
                self.arithmetic("math#product", left, right, on)?
            }
            Expression::Divide(left, right) => {
                // A whole quotient of integers is a decimal too.
                let quotient = self.arithmetic("math#quotient", left, right, on)?;
                let one = self.context.terms.literal("1.0", XSD_DECIMAL).into();
                let factors = list([&quotient.term, &one]);
                self.compute(quotient.premise, &factors, "math#product", Kind::Number)
            }
            Expression::UnaryPlus(inner) => {
                let number = self.number(inner, on)?;
                let is_readable = self.is_readable(&number);
                Value { kind: Some(Kind::Number), ..number.provided(is_readable) }
            }
            Expression::UnaryMinus(inner) => {
                let number = self.number(inner, on)?;
                self.compute(number.premise, &number.term, "math#negation", Kind::Number)
            }
            Expression::If(condition, then, otherwise) => {
                let Truth { yes, no } = self.truth(condition, on)?;
                let cases = vec![
                    self.value(then, on)?.provided(yes),
                    self.value(otherwise, on)?.provided(no),
                ];
                self.one_of(cases, on)
            }
            Expression::Coalesce(choices) => {
                let (mut cases, mut earlier_fail) = (Vec::new(), Formula::TRUE);
                for choice in choices {
                    let value = self.value(choice, on)?;
                    cases.push(value.clone().provided(earlier_fail.clone()));
                    earlier_fail = all([earlier_fail, not(value.premise)]);
                }
                self.one_of(cases, on)
            }
            Expression::FunctionCall(function, arguments) => {
                self.function(function, arguments, on)?
            }
            _ => self.error(),
        })
    }

    pub(super) fn constant(&self, term: TermId) -> Value {
        Value {
            premise: Formula::TRUE,
            term: term.into(),
            kind: Some(Kind::of(term, &self.context.terms)),
        }
    }

    pub(super) fn error(&mut self) -> Value {
        Value { premise: Formula::FALSE, term: self.fresh("error"), kind: None }
    }

    /// What a built-in makes of a subject that the premise computes.
    pub(super) fn compute(
        &mut self,
        premise: Formula,
        subject: &Pattern,
        builtin: &str,
        kind: Kind,
    ) -> Value {
        let term = self.fresh("value");
        Value {
            premise: all([premise, self.builtin(subject, builtin, &term)]),
            term,
            kind: Some(kind),
        }
    }

    /// An operand of `math:`, which would also take strings and dates.
    pub(super) fn number(&mut self, expression: &Expression, on: &mut Evaluation) -> Result<Value> {
        let value = self.value(expression, on)?;
        let is_number = self.is(Kind::Number, &value);
        Ok(value.provided(is_number))
    }

    fn arithmetic(
        &mut self,
        builtin: &str,
        left: &Expression,
        right: &Expression,
        on: &mut Evaluation,
    ) -> Result<Value> {
        let (left, right) = (self.number(left, on)?, self.number(right, on)?);
        let operands = list([&left.term, &right.term]);
        Ok(self.compute(all([left.premise, right.premise]), &operands, builtin, Kind::Number))
    }

    /// The value of whichever of some exclusive cases holds.
    pub(super) fn one_of(&mut self, mut cases: Vec<Value>, on: &mut Evaluation) -> Value {
        cases.retain(|case| case.premise != Formula::FALSE);
        if cases.len() < 2 {
            return cases.pop().unwrap_or_else(|| self.error());
        }
        let kind = cases[0].kind.filter(|_| cases.iter().all(|case| case.kind == cases[0].kind));
        let result = self.variable("value");
        let cases = cases.into_iter().map(|case| all([case.premise, same(result, case.term)]));
        Value {
            premise: self.tabulate("value", any(cases), Some(result), on),
            term: result.into(),
            kind,
        }
    }

    /// A condition as a conjunction. Multiplying out its alternatives could take exponential space.
    pub(super) fn either(&mut self, condition: Formula, on: &mut Evaluation) -> Formula {
        fn branches(formula: &Formula) -> bool {
            match formula {
                Formula::Or(parts) => !parts.is_empty(),
                Formula::And(parts) => parts.iter().any(branches),
                _ => false,
            }
        }
        if branches(&condition) {
            self.tabulate("condition", condition, None, on)
        } else {
            condition
        }
    }

    /// A relation from the columns that a formula reads to its result.
    fn tabulate(
        &mut self,
        purpose: &str,
        formula: Formula,
        result: Option<Var>,
        on: &mut Evaluation,
    ) -> Formula {
        self.settle(&mut on.table);
        let (read, mut columns) = (formula.variables(), on.table.columns());
        columns.retain(|column| read.contains(column));
        columns.extend(result);
        self.define(purpose, &columns, all([on.table.body(), formula]))
    }
}

impl Truth {
    /// A test that decides the matter once its operands are computed.
    pub(super) fn of(operands: Formula, test: Formula) -> Self {
        Self { yes: all([operands.clone(), test.clone()]), no: all([operands, not(test)]) }
    }
}
