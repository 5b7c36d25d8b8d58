//! Keeps the values that numeric built-ins could not read, or read loosely, to warn of them.

use std::collections::{BTreeMap, BTreeSet};

use crate::Context;
use crate::builtins::doubts::{is_unreadable, mean_months, misplaced_period};
use crate::builtins::temporal::{Temporal, months_may_occur};
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Call, Term, TermId, Terms};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    Unreadable,
    Period,
    MeanMonths,
}

#[derive(Default)]
pub(in crate::eval) struct Doubts {
    /// Whether a call with a result needs a look too.
    pub(super) has_months: bool,
    /// The terms that are known to raise no doubt, so that a failed test reads none twice.
    plain: Vec<bool>,
    found: BTreeMap<(Span, Doubt), BTreeSet<TermId>>,
}

impl Doubts {
    pub(super) fn new(terms: &Terms) -> Self {
        Self { has_months: months_may_occur(terms), ..Self::default() }
    }

    #[inline]
    pub(super) fn are_plain(&self, inputs: &[TermId]) -> bool {
        inputs.iter().all(|input| self.plain.get(input.index()) == Some(&true))
    }

    #[inline(never)]
    pub(super) fn examine(&mut self, call: &Call, rule: Span, inputs: &[TermId], terms: &Terms) {
        let span = call.span.or(rule);
        if let Some(duration) = mean_months(call.operation, inputs, terms) {
            self.add(span, Doubt::MeanMonths, duration);
        }
        // A query's operators have no place of their own. They try each kind of comparison in
        // turn, and test a value against itself for its kind.
        let is_operator = span == rule;
        if call.outputs.is_empty() && call.inputs.first() == call.inputs.last() {
            return;
        }
        if let Some(period) =
            misplaced_period(call.operation, inputs, terms).filter(|_| !is_operator)
        {
            self.add(span, Doubt::Period, period);
        }
        for &input in inputs {
            let is_text =
                matches!(terms.get(input), Term::Literal(_, XSD_STRING) | Term::Tagged(..));
            if let Some(members) = terms.members(input) {
                members.into_iter().for_each(|member| self.examine_value(span, member, terms));
            } else if !(is_operator && is_text) {
                self.examine_value(span, input, terms);
            }
        }
    }

    pub(super) fn examine_value(&mut self, span: Span, value: TermId, terms: &Terms) {
        if self.are_plain(&[value]) {
            return;
        }
        if is_unreadable(value, terms) {
            self.add(span, Doubt::Unreadable, value);
        } else if Temporal::of(value, terms)
            .is_none_or(|it| it.is_operand() && it.calendar_duration().is_none())
        {
            self.plain.resize(self.plain.len().max(terms.count()), false);
            self.plain[value.index()] = true;
        }
    }

    fn add(&mut self, span: Span, doubt: Doubt, value: TermId) {
        self.found.entry((span, doubt)).or_default().insert(value);
    }

    pub(in crate::eval) fn report(self, context: &mut Context) {
        for ((span, doubt), values) in self.found {
            let texts = values.iter().filter_map(|&value| match context.terms.get(value) {
                Term::Literal(text, _) | Term::Tagged(text, _) => Some(text),
                _ => None,
            });
            let example: String = texts.min().unwrap_or_default().chars().take(60).collect();
            let met = match values.len() {
                1 => format!("1 value, {example:?},"),
                count => format!("{count} values, such as {example:?},"),
            };
            let (message, hint) = match doubt {
                Doubt::Unreadable => (
                    format!(
                        "this built-in met {met} that it cannot read as a number, and gave no result there"
                    ),
                    "write a number as 1234.50, and give a date its datatype; string:replace can mend text",
                ),
                Doubt::Period => (
                    format!(
                        "this built-in met {met} that can only be compared with other dates, and gave no result there"
                    ),
                    "time:year and its kin give the numbers in an xsd:gYear or the like",
                ),
                Doubt::MeanMonths => (
                    format!(
                        "this built-in met {met} whose months have no date to start from, and took each for 30.44 days"
                    ),
                    "add the duration to a date, or compare it in the rule that subtracts the dates",
                ),
            };
            context.warn(Diagnostic::new(message).at(span).hint(hint));
        }
    }
}
