//! The kinds of term that SPARQL's operators tell apart, and how each kind is compared.

use super::expressions::{Evaluation, Truth, Value};
use super::lowering::{Lowering, all, any, different, known, list, not, same};
use crate::builtins::Number;
use crate::builtins::temporal::Temporal;
use crate::logic::vocabulary::{
    RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD, XSD_BOOLEAN, XSD_STRING,
};
use crate::logic::{Formula, Pattern, Term, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    String,
    Tagged,
    Boolean,
    /// A date, a time or a duration.
    Temporal,
    Iri,
    /// A literal whose value is not known: it is ill-typed, or has some other datatype.
    Opaque,
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    Less,
    NotGreater,
}

/// The kinds whose terms may differ and yet be equal.
const BY_VALUE: [Kind; 3] = [Kind::Number, Kind::Temporal, Kind::Boolean];
const BOOLEANS: [(&str, usize); 4] = [("false", 0), ("0", 0), ("true", 1), ("1", 1)];

impl Kind {
    pub(super) fn of(term: TermId, terms: &Terms) -> Self {
        match terms.get(term) {
            Term::Tagged(..) => Self::Tagged,
            Term::Literal(_, XSD_STRING) => Self::String,
            Term::Literal(text, XSD_BOOLEAN) if BOOLEANS.iter().any(|(own, _)| *own == text) => {
                Self::Boolean
            }
            Term::Literal(..) if Number::from_term(term, terms).is_some() => Self::Number,
            Term::Literal(..) if Temporal::of(term, terms).is_some() => Self::Temporal,
            Term::Literal(..) => Self::Opaque,
            _ => Self::Iri,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn xsd(&mut self, name: &str) -> TermId {
        self.context.terms.iri(&format!("{XSD}{name}"))
    }

    /// The test that a term is a literal, which gives its text and its datatype.
    pub(super) fn literal_parts(&mut self, term: &Pattern) -> (Formula, Pattern, Pattern) {
        let [text, datatype] = ["text", "datatype"].map(|name| self.fresh(name));
        (self.builtin(&list([&text, &datatype]), "log#dtlit", term), text, datatype)
    }

    /// The test that a term is a triple term, which gives its parts.
    pub(super) fn triple_parts(&mut self, value: &Value) -> (Formula, [Pattern; 3]) {
        let parts = ["subject", "predicate", "object"].map(|name| self.fresh(name));
        let triple = Pattern::triple_term(parts.clone(), &mut self.context.terms);
        (all([known(value.kind.is_none()), same(value.term.clone(), triple)]), parts)
    }

    /// The test that a term is a string with a language, which gives that language and the
    /// direction, if need be empty.
    pub(super) fn tag_parts(&mut self, value: &Value) -> (Formula, [Pattern; 2]) {
        let parts = ["text", "language", "direction"].map(|name| self.fresh(name));
        let test = self.builtin(&list(parts.each_ref()), "log#langlit", &value.term);
        let [_, parts @ ..] = parts;
        (all([known(value.kind.is_none_or(|kind| kind == Kind::Tagged)), test]), parts)
    }

    /// The test that a term is a string with a language, which gives its whole tag.
    pub(super) fn language_of(&mut self, value: &Value) -> (Formula, Pattern) {
        let [text, language] = ["text", "language"].map(|name| self.fresh(name));
        let test = self.builtin(&list([&text, &language]), "log#langlit", &value.term);
        (all([known(value.kind.is_none_or(|kind| kind == Kind::Tagged)), test]), language)
    }

    /// Whether a term has the datatype of a kind. Anything that `math:` does not take for another
    /// reason passes for a number here, and fails when it is used as one.
    pub(super) fn is(&mut self, kind: Kind, value: &Value) -> Formula {
        if let Some(own) = value.kind {
            return known(own == kind);
        }
        let (is_literal, text, datatype) = self.literal_parts(&value.term);
        let own = match kind {
            Kind::Iri => return self.builtin(&value.term, "log#uri", &text),
            Kind::Number => {
                let is_temporal = self.temporal_datatype(&datatype).0;
                return all([is_literal, different(datatype, XSD_STRING), not(is_temporal)]);
            }
            Kind::Temporal => return all([is_literal, self.temporal_datatype(&datatype).0]),
            Kind::Opaque => {
                let is_readable = self.is_readable(value);
                let is_text = is_text(&datatype);
                return all([is_literal, not(is_text), not(self.bit(value).0), not(is_readable)]);
            }
            Kind::String => XSD_STRING,
            Kind::Tagged => return self.language_of(value).0,
            Kind::Boolean => XSD_BOOLEAN,
        };
        self.builtin(&list([&text, &own.into()]), "log#dtlit", &value.term)
    }

    /// Whether a term is a string, with or without a language.
    pub(super) fn is_text(&mut self, value: &Value) -> Formula {
        if let Some(kind) = value.kind {
            return known(matches!(kind, Kind::String | Kind::Tagged));
        }
        let (is_literal, _, datatype) = self.literal_parts(&value.term);
        all([is_literal, is_text(&datatype)])
    }

    pub(super) fn is_literal(&mut self, value: &Value) -> Formula {
        match value.kind {
            Some(kind) => known(kind != Kind::Iri),
            None => self.literal_parts(&value.term).0,
        }
    }

    /// Whether `math:` can read a term, be it as NaN.
    pub(super) fn is_readable(&mut self, value: &Value) -> Formula {
        match value.kind {
            Some(kind) => known(matches!(kind, Kind::Number | Kind::Temporal)),
            None => self.builtin(&value.term, "math#notLessThan", &value.term),
        }
    }

    fn is_not_a_number(&mut self, value: &Value) -> Formula {
        match value.term.as_const() {
            Some(term) => known(
                Number::from_term(term, &self.context.terms)
                    .is_some_and(|own| own.to_double().is_nan()),
            ),
            None => self.builtin(&value.term, "math#notEqualTo", &value.term),
        }
    }

    /// The test that a term is a boolean, which gives it as 0 or 1.
    pub(super) fn bit(&mut self, value: &Value) -> (Formula, Pattern) {
        let bit = self.fresh("bit");
        if value.kind.is_some_and(|kind| kind != Kind::Boolean) {
            return (Formula::FALSE, bit);
        }
        let relation = self.booleans.unwrap_or_else(|| {
            let relation = self.relation("boolean");
            for (text, bit) in BOOLEANS {
                let row = [self.context.terms.literal(text, XSD_BOOLEAN).into(), self.integer(bit)];
                self.rule(self.atom(relation, row), Formula::TRUE);
            }
            relation
        });
        self.booleans = Some(relation);
        (self.atom(relation, [value.term.clone(), bit.clone()]), bit)
    }

    /// The test that both terms are of a kind, and what `math:` is to compare for each.
    fn as_numbers(&mut self, kind: Kind, operands: [&Value; 2]) -> (Formula, [Value; 2]) {
        if kind == Kind::Temporal {
            let primitive = self.fresh("primitive");
            return (self.are_of_primitive(operands, &primitive), operands.map(Value::clone));
        }
        let [(left_fits, left), (right_fits, right)] = operands.map(|value| {
            if kind != Kind::Boolean {
                return (self.is(kind, value), value.clone());
            }
            let (is_boolean, term) = self.bit(value);
            (is_boolean, Value { premise: Formula::TRUE, term, kind: Some(Kind::Number) })
        });
        (all([left_fits, right_fits]), [left, right])
    }

    pub(super) fn order(
        &mut self,
        order: Order,
        [left, right]: [Value; 2],
        on: &mut Evaluation,
    ) -> Truth {
        let name = if matches!(order, Order::Less) { "lessThan" } else { "notGreaterThan" };
        let are_strings = all([self.is(Kind::String, &left), self.is(Kind::String, &right)]);
        let as_strings = Truth::of(
            are_strings,
            self.builtin(&left.term, &format!("string#{name}"), &right.term),
        );
        let (mut yes, mut no) = (vec![as_strings.yes], vec![as_strings.no]);
        for kind in BY_VALUE {
            let (fit, numbers) = self.as_numbers(kind, [&left, &right]);
            let mut test =
                self.builtin(&numbers[0].term, &format!("math#{name}"), &numbers[1].term);
            if kind == Kind::Number && matches!(order, Order::NotGreater) {
                let are_ordered =
                    numbers.each_ref().map(|number| not(self.is_not_a_number(number)));
                test = all([test, all(are_ordered)]);
            }
            let are_readable = all(numbers.each_ref().map(|number| self.is_readable(number)));
            yes.push(all([fit.clone(), test.clone()]));
            no.push(all([fit, are_readable, not(test)]));
        }
        let operands = all([left.premise, right.premise]);
        let [yes, no] = [yes, no].map(|ways| self.either(all([operands.clone(), any(ways)]), on));
        Truth { yes, no }
    }

    /// When two values are equal, and when they are not. It is neither if one is opaque and the
    /// other could be the same value. If one `is_elapsed` time, its dates tell how long a month is.
    pub(super) fn equality(
        &mut self,
        left: &Value,
        right: &Value,
        is_elapsed: bool,
    ) -> (Formula, Formula) {
        let mut ways = Vec::new();
        for kind in BY_VALUE {
            if kind == Kind::Temporal && !is_elapsed {
                ways.extend(self.are_one_temporal_value([left, right]));
                continue;
            }
            let (fit, [a, b]) = self.as_numbers(kind, [left, right]);
            ways.push(all([fit, self.builtin(&a.term, "math#equalTo", &b.term)]));
        }
        if ![left.kind, right.kind].into_iter().flatten().any(|kind| BY_VALUE.contains(&kind)) {
            let may_be_nan = known(left.kind.is_none() && right.kind.is_none());
            let is_nan = all([may_be_nan, self.is(Kind::Number, left), self.is_not_a_number(left)]);
            ways.push(all([same(left.term.clone(), right.term.clone()), not(is_nan)]));
        }
        let undecided = [(left, right), (right, left)].map(|(one, other)| {
            let is_comparable = all([self.is_literal(other), not(self.is(Kind::Tagged, other))]);
            all([is_comparable, self.is(Kind::Opaque, one)])
        });
        (any(ways.clone()), all(ways.into_iter().chain(undecided).map(not)))
    }

    pub(super) fn effective_boolean_value(&mut self, value: Value, on: &mut Evaluation) -> Truth {
        let (zero, one, empty) = (self.integer(0), self.integer(1), self.string(""));
        let (is_boolean, bit) = self.bit(&value);
        let is_true = all([is_boolean, same(bit, one)]);
        let is_number = all([self.is(Kind::Number, &value), self.is_readable(&value)]);
        let is_not_zero = self.builtin(&value.term, "math#notEqualTo", &zero);
        let is_not_zero = all([is_not_zero, not(self.is_not_a_number(&value))]);
        let is_not_empty = self.builtin(&value.term, "string#greaterThan", &empty);
        let cases = [
            Truth::of(self.is(Kind::Boolean, &value), is_true),
            Truth::of(is_number, is_not_zero),
            Truth::of(self.is_text(&value), is_not_empty),
        ];
        let (yes, no): (Vec<_>, Vec<_>) = cases.into_iter().map(|case| (case.yes, case.no)).unzip();
        let [yes, no] =
            [yes, no].map(|ways| self.either(all([value.premise.clone(), any(ways)]), on));
        Truth { yes, no }
    }
}

fn is_text(datatype: &Pattern) -> Formula {
    not(all([XSD_STRING, RDF_LANG_STRING, RDF_DIR_LANG_STRING]
        .map(|own| different(datatype.clone(), own))))
}
