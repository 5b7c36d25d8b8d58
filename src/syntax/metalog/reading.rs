//! Readings in the notation of logic, to show how sentences were understood.

use std::fmt::Write;

use super::ast::{Clause, Mood, Reading, Value, comparator_keyword, operator_keyword};
use crate::Context;
use crate::syntax::term_text::TermTexts;

/// For each sentence its place and text, and under them its reading.
pub(super) fn show(readings: &[Reading], context: &Context) -> String {
    let mut notation = Notation(TermTexts::new(context));
    let mut out = String::new();
    for Reading { premise, conclusion, mood, span } in readings {
        let written: Vec<&str> = context.sources.text(*span).split_whitespace().collect();
        if let Some(place) = context.sources.locate(*span) {
            let _ = writeln!(out, "{}:{}: {}", place.file, place.line, written.join(" "));
        }
        let premise = premise.as_ref().map(|premise| notation.clause(premise) + " => ");
        let (before, after) = match mood {
            Mood::Assertion => ("", ""),
            Mood::Backward => ("backward: ", ""),
            Mood::Question => ("", " ?"),
        };
        let (premise, conclusion) = (premise.unwrap_or_default(), notation.clause(conclusion));
        let _ = writeln!(out, "    {before}{premise}{conclusion}{after}");
    }
    out
}

struct Notation<'a>(TermTexts<'a>);

impl Notation<'_> {
    fn clause(&mut self, clause: &Clause) -> String {
        match clause {
            Clause::Statement([subject, predicate, object], _) => {
                format!("{}({})", self.value(predicate), self.values([subject, object]))
            }
            Clause::Comparison(left, comparator, right, _) => {
                format!("{}({})", comparator_keyword(*comparator), self.values([left, right]))
            }
            Clause::Atom(name, values, _) => {
                format!("{}({})", self.0.text(*name), self.values(values))
            }
            Clause::Not(inner) => format!("not {}", self.operand(inner)),
            Clause::And(parts) | Clause::Or(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.operand(part)).collect();
                parts.join(if matches!(clause, Clause::And(_)) { " and " } else { " or " })
            }
        }
    }

    fn operand(&mut self, clause: &Clause) -> String {
        match clause {
            Clause::And(_) | Clause::Or(_) => format!("({})", self.clause(clause)),
            _ => self.clause(clause),
        }
    }

    fn values<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> String {
        values.into_iter().map(|value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Variable(name, _) => name.clone(),
            Value::Constant(term) => self.0.text(*term),
            Value::Group(container, members) => format!("{container:?}({})", self.values(members)),
            Value::Arithmetic(first, rest) => {
                let openings = rest.iter().rev().map(|(operator, _)| operator_keyword(*operator));
                let mut text: String = openings.flat_map(|keyword| [keyword, "("]).collect();
                text.push_str(&self.value(first));
                for (_, operand) in rest {
                    text.extend([", ", &self.value(operand), ")"]);
                }
                text
            }
        }
    }
}
