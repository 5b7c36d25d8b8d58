//! Keeps the calendar where `math:` computes with dates.
//!
//! A sum or a difference of dates is a number of seconds, which does not tell how long a month
//! is. Where a premise goes on with such a number, it gets the dates that the number came from.

use crate::builtins::operations::{AS_MOMENT, ELAPSED};
use crate::builtins::temporal::{Datatype, Temporal, months_may_occur};
use crate::builtins::variants::{TEMPORAL_LITERAL, WHOLE_SUM};
use crate::diagnostics::Span;
use crate::logic::{Clause, Literal, Pattern, Program, Terms};

pub(super) fn follow_calendar(program: &mut Program, data_may_change: bool, terms: &Terms) {
    let has_months = data_may_change || months_may_occur(terms);
    for clause in &mut program.clauses {
        let mut body = std::mem::take(&mut clause.body);
        Rewriting { clause, terms, has_months }.conjunction(&mut body, Vec::new());
        clause.body = body;
    }
}

/// A sum or a difference of two terms that may be dates.
#[derive(Clone)]
struct Source {
    result: Pattern,
    operands: [Pattern; 2],
    is_difference: bool,
    /// Whether the result is a number even where it stands for a moment.
    is_seconds: bool,
}

struct Rewriting<'a> {
    clause: &'a mut Clause,
    terms: &'a Terms,
    has_months: bool,
}

impl Rewriting<'_> {
    fn conjunction(&mut self, body: &mut Vec<Literal>, around: Vec<Source>) {
        let mut calls = Vec::new();
        if self.has_months {
            self.keep_moments(body, &around);
        }
        let sources = self.sources(body, &around);
        for literal in body.iter_mut() {
            self.choose_variant(literal);
            self.measure_elapsed(literal, &sources, &mut calls);
            if let Some(nested) = literal.nested_mut() {
                self.conjunction(nested, sources.clone());
            }
        }
        body.append(&mut calls);
    }

    fn sources(&self, body: &[Literal], around: &[Source]) -> Vec<Source> {
        let source = |literal: &Literal| {
            let Literal::Builtin(builtin, sides, _) = literal else { return None };
            let is_arithmetic = matches!(builtin.name, "sum" | "difference")
                && matches!(builtin.prefix, "math" | "temporal");
            sides[1].as_var().filter(|_| self.has_months && is_arithmetic)?;
            let operands: [Pattern; 2] = sides[0].list_members(self.terms)?.try_into().ok()?;
            operands.iter().any(|operand| self.may_be_date(operand)).then(|| Source {
                result: sides[1].clone(),
                operands,
                is_difference: builtin.name == "difference",
                is_seconds: builtin.prefix == "math",
            })
        };
        body.iter().filter_map(source).chain(around.iter().cloned()).collect()
    }

    fn may_be(&self, pattern: &Pattern, test: fn(Temporal) -> bool) -> bool {
        let constant = pattern.as_const().and_then(|term| Temporal::of(term, self.terms));
        pattern.as_var().is_some() || constant.is_some_and(test)
    }

    fn may_be_date(&self, pattern: &Pattern) -> bool {
        self.may_be(pattern, |value| value.dated().is_some())
    }

    fn may_have_months(&self, pattern: &Pattern) -> bool {
        self.may_be(pattern, |value| value.calendar_duration().is_some())
    }

    /// Whether a sum takes several steps, of which a later one may have a date or its months.
    fn may_mix_months(&self, members: &[Pattern]) -> bool {
        members.iter().skip(2).any(|it| self.may_be_date(it) || self.may_have_months(it))
            && members.iter().any(|it| self.may_be_date(it))
            && members.iter().any(|it| self.may_have_months(it))
    }

    fn fresh(&mut self) -> Pattern {
        self.clause.fresh_variable("time").into()
    }

    /// A date that has been moved stays a date for the next sum or difference.
    fn keep_moments(&mut self, body: &mut Vec<Literal>, around: &[Source]) {
        let mut sources = self.sources(body, around);
        sources.retain(|source| source.is_seconds);
        let mut moments: Vec<(usize, Pattern, Span)> = Vec::new();
        for literal in body.iter_mut() {
            let Literal::Builtin(builtin, sides, span) = literal else { continue };
            let ("math", "sum" | "difference", Pattern::List(operands)) =
                (builtin.prefix, builtin.name, &mut sides[0])
            else {
                continue;
            };
            if operands.iter().filter(|operand| self.may_be(operand, |_| true)).count() < 2 {
                continue;
            }
            for operand in operands {
                if let Some(source) = sources.iter().position(|it| it.result == *operand) {
                    *operand = self.fresh();
                    moments.push((source, operand.clone(), *span));
                }
            }
        }
        let moment_of = |operand: Pattern| {
            let found = moments.iter().find(|(source, ..)| sources[*source].result == operand);
            found.map_or(operand, |(_, moment, _)| moment.clone())
        };
        for (source, moment, span) in &moments {
            let Source { result, operands, .. } = sources[*source].clone();
            let inputs = [result].into_iter().chain(operands.map(moment_of)).collect();
            body.push(Literal::call(&AS_MOMENT, inputs, vec![moment.clone()], *span));
        }
    }

    /// The time between two dates is compared with months, or divided by them, from its start.
    fn measure_elapsed(
        &mut self,
        literal: &mut Literal,
        sources: &[Source],
        calls: &mut Vec<Literal>,
    ) {
        let Literal::Builtin(builtin, sides, span) = literal else { return };
        if builtin.prefix != "math" || sources.is_empty() {
            return;
        }
        // With two variables, `math:equalTo` may be what gives one its value.
        let has_constant = sides.iter().any(|side| side.as_const().is_some());
        let pair = match (builtin.name, &mut **sides) {
            ("quotient" | "integerQuotient", [Pattern::List(operands), _]) => &mut operands[..],
            ("equalTo", sides) if has_constant => sides,
            ("notEqualTo" | "lessThan" | "greaterThan", sides) => sides,
            ("notLessThan" | "notGreaterThan", sides) => sides,
            _ => return,
        };
        let [left, right] = pair else { return };
        let source_of = |seconds: &Pattern, duration: &Pattern| {
            let fits = |source: &&Source| {
                source.is_difference
                    && source.result == *seconds
                    && source.operands.iter().all(|operand| self.may_be_date(operand))
            };
            sources
                .iter()
                .find(fits)
                .filter(|_| seconds != duration && self.may_have_months(duration))
        };
        let (source, seconds, duration) = match (source_of(left, right), source_of(right, left)) {
            (Some(source), _) => (source, left, right),
            (_, Some(source)) => (source, right, left),
            _ => return,
        };
        let [end, start] = &source.operands;
        let inputs = [end, start, seconds, duration].map(Pattern::clone).to_vec();
        let numbers = [self.fresh(), self.fresh()];
        calls.push(Literal::call(&ELAPSED, inputs, numbers.to_vec(), *span));
        [*seconds, *duration] = numbers;
    }

    fn choose_variant(&self, literal: &mut Literal) {
        let Literal::Builtin(builtin, sides, _) = literal else { return };
        let members = || sides[0].list_members(self.terms).unwrap_or_default();
        let is_temporal = |it: &Pattern| it.as_const().and_then(|it| Datatype::of(it, self.terms));
        match (builtin.prefix, builtin.name) {
            ("log", "dtlit") if members().get(1).and_then(is_temporal).is_some() => {
                *builtin = TEMPORAL_LITERAL;
            }
            ("math", "sum") if self.has_months && self.may_mix_months(&members()) => {
                *builtin = WHOLE_SUM;
            }
            _ => {}
        }
    }
}
