//! Dates, times and durations in expressions.

use spargebra::algebra::{Expression, GraphPattern};

use super::comparisons::Kind;
use super::expressions::{Evaluation, Value};
use super::lowering::{Lowering, all, different, list};
use crate::builtins::temporal::{DATATYPES, Datatype, Duration, Temporal};
use crate::diagnostics::Result;
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Formula, Pattern};

impl Lowering<'_> {
    /// The test that a datatype is temporal, which gives the one that it is derived from.
    pub(super) fn temporal_datatype(&mut self, datatype: &Pattern) -> (Formula, Pattern) {
        let primitive = self.fresh("primitive");
        (self.derived_from(datatype, &primitive), primitive)
    }

    fn derived_from(&mut self, datatype: &Pattern, primitive: &Pattern) -> Formula {
        let relation = self.temporals.unwrap_or_else(|| {
            let relation = self.relation("temporal");
            for own in DATATYPES.iter().filter_map(|(name, _)| Datatype::named(name)) {
                let row = [own, own.primitive()].map(|it| self.xsd(it.name()));
                self.rule(self.atom(relation, row), Formula::TRUE);
            }
            relation
        });
        self.temporals = Some(relation);
        self.atom(relation, [datatype.clone(), primitive.clone()])
    }

    pub(super) fn are_of_primitive(
        &mut self,
        operands: [&Value; 2],
        primitive: &Pattern,
    ) -> Formula {
        if !operands.iter().all(|value| may_be_temporal(value)) {
            return Formula::FALSE;
        }
        all(operands.map(|value| {
            let (is_literal, _, datatype) = self.literal_parts(&value.term);
            all([is_literal, self.derived_from(&datatype, primitive)])
        }))
    }

    /// The ways to be equal: as moments, or as durations, of which no month equals any days.
    pub(super) fn are_one_temporal_value(&mut self, operands: [&Value; 2]) -> Vec<Formula> {
        let [left, right] = operands.map(|value| &value.term);
        let (primitive, duration) = (self.fresh("primitive"), self.xsd("duration"));
        let value = |it: &Pattern| Temporal::of(it.as_const()?, &self.context.terms);
        let written: Vec<_> = [left, right].into_iter().filter_map(value).collect();
        let mut ways = Vec::new();
        if written.iter().all(|it| it.moment().is_some()) {
            let are_equal = self.builtin(left, "math#equalTo", right);
            let are_alike = self.are_of_primitive(operands, &primitive);
            ways.push(all([are_alike, different(primitive, duration), are_equal]));
        }
        if written.iter().all(|it| it.duration().is_some()) {
            // There is no duration whose months and seconds differ in sign.
            let rest = self.fresh("rest");
            let has_difference = self.builtin(&list([left, right]), "temporal#difference", &rest);
            let zero = self.integer(0);
            let is_zero = self.builtin(&rest, "math#equalTo", &zero);
            let are_durations = self.are_of_primitive(operands, &duration.into());
            ways.push(all([are_durations, has_difference, is_zero]));
        }
        ways
    }

    /// A `sum` or a `difference`, of numbers or of temporal values.
    pub(super) fn additive(
        &mut self,
        name: &str,
        operands: [&Expression; 2],
        on: &mut Evaluation,
    ) -> Result<Value> {
        let operands = [self.value(operands[0], on)?, self.value(operands[1], on)?];
        let subject = list([&operands[0].term, &operands[1].term]);
        if !operands.iter().all(may_be_temporal) {
            let fit = all(operands.map(|it| all([self.is(Kind::Number, &it), it.premise])));
            return Ok(self.compute(fit, &subject, &format!("math#{name}"), Kind::Number));
        }
        let kind = operands[0].kind.or(operands[1].kind);
        let fit = all(operands.map(|value| {
            let (is_literal, _, datatype) = self.literal_parts(&value.term);
            all([value.premise, is_literal, different(datatype, XSD_STRING)])
        }));
        Ok(Value {
            kind,
            ..self.compute(fit, &subject, &format!("temporal#{name}"), Kind::Temporal)
        })
    }
}

fn may_be_temporal(value: &Value) -> bool {
    value.kind.is_none_or(|kind| kind == Kind::Temporal)
}

/// Where a difference that `BIND` has just named is compared with months, it is written out
/// again: only its dates tell how long those months are.
pub(super) fn with_dates(expression: &Expression, before: &GraphPattern) -> Expression {
    let mut expression = expression.clone();
    write_out(&mut expression, before);
    expression
}

fn write_out(expression: &mut Expression, before: &GraphPattern) {
    use Expression::*;
    match expression {
        Not(inner) => write_out(inner, before),
        And(left, right) | Or(left, right) => {
            [left, right].into_iter().for_each(|part| write_out(part, before));
        }
        If(condition, then, otherwise) => {
            [condition, then, otherwise].into_iter().for_each(|part| write_out(part, before));
        }
        Equal(left, right)
        | Less(left, right)
        | Greater(left, right)
        | LessOrEqual(left, right)
        | GreaterOrEqual(left, right) => {
            let (side, other) = if has_months(left) { (right, left) } else { (left, right) };
            if let Some(difference) = named_difference(side, before).filter(|_| has_months(other)) {
                **side = difference.clone();
            }
        }
        _ => {}
    }
}

fn has_months(expression: &Expression) -> bool {
    let Expression::Literal(literal) = expression else { return false };
    Duration::parse(literal.value()).is_some_and(|duration| !duration.months.is_zero())
}

fn named_difference<'a>(name: &Expression, before: &'a GraphPattern) -> Option<&'a Expression> {
    let GraphPattern::Extend { inner, variable, expression } = before else { return None };
    if matches!(name, Expression::Variable(own) if own == variable) {
        return matches!(expression, Expression::Subtract(..)).then_some(expression);
    }
    // A later `BIND` of one of its variables would change its value.
    named_difference(name, inner).filter(|it| !it.to_string().contains(&variable.to_string()))
}
