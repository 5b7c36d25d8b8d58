//! The goals of an aggregate: one that finds each group's values, and a fold for each output.

use super::text::ClauseText;
use crate::diagnostics::Span;
use crate::logic::{Aggregate, AggregateFunction, Pattern};

/// `grouping(template, Body, group)`, and then the folds.
pub(super) struct Goals<'g> {
    pub(super) grouping: &'static str,
    pub(super) template: Pattern,
    pub(super) group: Pattern,
    pub(super) folds: Vec<Fold<'g>>,
}

/// A goal on the list of a group's values.
pub(super) struct Fold<'g> {
    name: String,
    values: Pattern,
    separator: Option<&'g str>,
    result: Option<Pattern>,
    pub(super) span: Span,
}

impl<'g> Goals<'g> {
    pub(super) fn new(aggregate: &'g Aggregate, text: &mut ClauseText<'_>) -> Self {
        let (mut values, mut columns) = (Vec::new(), Vec::new());
        let mut folds = Vec::new();
        for output in &aggregate.outputs {
            let known = values.iter().position(|value| *value == output.value);
            let mut column =
                known.map(|at: usize| Pattern::clone(&columns[at])).unwrap_or_else(|| {
                    values.push(output.value.clone());
                    columns.push(text.fresh_variable("Values"));
                    columns[columns.len() - 1].clone()
                });
            if aggregate.replaces_list && folds.is_empty() {
                folds.push(Fold::new(WITHIN_LIMIT, column.clone(), None, Span::NONE));
            }
            if output.distinct {
                let all = std::mem::replace(&mut column, text.fresh_variable("Distinct"));
                folds.push(Fold::new("sort", all, Some(column.clone()), Span::NONE));
            }
            let (name, result) = (predicate(&output.function), Some(output.result.clone()));
            let separator = match &output.function {
                AggregateFunction::Concatenation(separator) => Some(separator.as_str()),
                _ => None,
            };
            folds.push(Fold { separator, ..Fold::new(&name, column, result, output.span) });
        }
        let with_key = |row: Vec<Pattern>| match &aggregate.groups[..] {
            [] => Pattern::List(row),
            key => Pattern::List(vec![Pattern::List(key.to_vec()), Pattern::List(row)]),
        };
        let grouping = grouping(aggregate);
        Self { grouping, template: with_key(values), group: with_key(columns), folds }
    }
}

impl Fold<'_> {
    fn new(name: &str, values: Pattern, result: Option<Pattern>, span: Span) -> Self {
        Self { name: name.to_owned(), values, separator: None, result, span }
    }

    pub(super) fn write(&self, text: &mut ClauseText<'_>) {
        text.push(&self.name).push("(").pattern(&self.values);
        self.separator.iter().for_each(|separator| _ = text.push(", ").atom(separator));
        self.result.iter().for_each(|result| _ = text.push(", ").pattern(result));
        text.push(")");
    }
}

const WITHIN_LIMIT: &str = "hc_within_list_length";

fn grouping(aggregate: &Aggregate) -> &'static str {
    if aggregate.groups.is_empty() { "hc_values" } else { "hc_group" }
}

fn predicate(function: &AggregateFunction) -> String {
    format!("hc_{}_of", function.name())
}

/// The predicates of the library that the goals call.
pub(super) fn predicates(aggregate: &Aggregate) -> impl Iterator<Item = String> {
    let own = [Some(grouping(aggregate)), aggregate.replaces_list.then_some(WITHIN_LIMIT)];
    let folds = aggregate.outputs.iter().map(|output| predicate(&output.function));
    own.into_iter().flatten().map(str::to_owned).chain(folds)
}
