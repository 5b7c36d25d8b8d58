//! The steps that take all solutions of a conjunction at once.

use std::ops::ControlFlow;

use super::{Flow, Machine, WORK_OF_A_CALL};
use crate::builtins::{aggregate, collect_order};
use crate::eval::steps::{Aggregation, Step};
use crate::eval::table::Table;
use crate::limits::Limit;
use crate::logic::AggregateFunction::{Average, Maximum, Minimum, Sum};
use crate::logic::{Rows, TermId};

impl Machine<'_> {
    pub(super) fn collect(&mut self, steps: &[Step], width: usize) -> ControlFlow<(), TermId> {
        let solutions = self.solutions(steps, width)?;
        self.within(Limit::ListLength, solutions.len())?;
        let mut members: Vec<TermId> = solutions.iter().map(|row| row[0]).collect();
        let rank = |term| self.appearance.get(&term).copied();
        members.sort_by(|&a, &b| collect_order(a, b, &self.context.terms, &rank));
        let list = self.context.terms.list(&members);
        self.admit(list)
    }

    pub(super) fn aggregate(&mut self, aggregation: &Aggregation, rest: &[Step]) -> Flow {
        let solutions = self.solutions(&aggregation.steps, aggregation.width)?;
        let mut rows: Vec<&[TermId]> = solutions.iter().collect();
        let width = aggregation.group_width;
        if width == 0 {
            return self.yield_group(aggregation, &rows, rest);
        }
        rows.sort_unstable_by_key(|row| &row[..width]);
        rows.chunk_by(|one, other| one[..width] == other[..width])
            .try_for_each(|group| self.yield_group(aggregation, group, rest))
    }

    fn solutions(&mut self, steps: &[Step], width: usize) -> ControlFlow<(), Rows> {
        self.gatherings.push(Table::new(width));
        let flow = self.solve(steps);
        let solutions = self.gatherings.pop().map(|table| table.rows).unwrap_or_default();
        flow.map_continue(|()| solutions)
    }

    /// Goes on with `rest` if each output has a value for the group, and the results match.
    fn yield_group(
        &mut self,
        aggregation: &Aggregation,
        group: &[&[TermId]],
        rest: &[Step],
    ) -> Flow {
        self.count_work(WORK_OF_A_CALL)?;
        if aggregation.replaces_list {
            self.within(Limit::ListLength, group.len())?;
        }
        let start = self.outputs.len();
        let flow = match self.push_results(aggregation, group)? {
            true => self.proceed(start, &aggregation.matchers, rest),
            false => Flow::Continue(()),
        };
        self.outputs.truncate(start);
        flow
    }

    /// Adds the group's key and results to `outputs`, and says whether it has them all.
    fn push_results(
        &mut self,
        aggregation: &Aggregation,
        group: &[&[TermId]],
    ) -> ControlFlow<(), bool> {
        let width = aggregation.group_width;
        self.outputs.extend(group.iter().take(1).flat_map(|row| &row[..width]));
        for (output, column) in aggregation.outputs.iter().zip(width..) {
            let has_value = self.compute(output.span, |evaluation, values, ranks| {
                values.clear();
                values.extend(group.iter().map(|row| row[column]));
                if output.distinct {
                    values.sort_unstable();
                    values.dedup();
                }
                aggregate(evaluation, &output.function, values, &|term| ranks.get(&term).copied())
            })?;
            if !has_value {
                if matches!(output.function, Sum | Average | Minimum | Maximum) {
                    let (span, terms) = (output.span.or(self.span), &self.context.terms);
                    let doubts = &mut self.database.doubts;
                    group.iter().for_each(|row| doubts.examine_value(span, row[column], terms));
                }
                return ControlFlow::Continue(false);
            }
        }
        ControlFlow::Continue(true)
    }
}
