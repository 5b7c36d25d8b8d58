//! Runs the steps of one clause against the tables.

mod aggregation;
mod doubts;

use std::ops::{ControlFlow, Range};

use foldhash::HashMap;

pub(super) use doubts::Doubts;

use super::Database;
use super::steps::{Access, Matcher, Probe, Routine, Scan, Step};
use super::table::{NO_ROW, Table};
use crate::Context;
use crate::builtins::{Evaluation, Fault};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Atom, Call, Pattern, Plan, Role, Rows, Term, TermId, Terms};
use crate::prefetch::FETCHED_TOGETHER;

/// Time and memory are checked after this much work, which takes some milliseconds.
const WORK_BETWEEN_CHECKS: u32 = 1 << 18;
/// A call is counted as this many rows, since one on large values can be slow.
const WORK_OF_A_CALL: u32 = 16;
const BATCH_ROWS: usize = 128;

/// `Break` leaves the conjunction: it has given its answer, or `Machine::error` is set.
type Flow = ControlFlow<()>;
/// Where each term first appears in the data.
type Ranks = HashMap<TermId, usize>;

pub(super) struct Machine<'a> {
    database: &'a mut Database,
    pub(super) context: &'a mut Context,
    /// The value of each variable.
    values: Vec<TermId>,
    /// For each position in the body, the rows that its atom may match.
    pub(super) ranges: Vec<Range<u32>>,
    /// The rule that is running.
    pub(super) span: Span,
    /// Keys, rows and inputs under construction.
    scratch: Vec<TermId>,
    /// The solutions of the calls in progress, as a stack.
    outputs: Vec<TermId>,
    /// Conclusions on their way to their table.
    batch: Rows,
    gatherings: Vec<Table>,
    appearance: Ranks,
    error: Option<Error>,
    work: u32,
    derived: usize,
    terms_at_start: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(plan: &Plan, database: &'a mut Database, context: &'a mut Context) -> Self {
        let appearance = (plan.inputs.iter())
            .filter(|&&id| matches!(plan.program[id].role, Role::Appearance))
            .flat_map(|id| database.tables[id.index()].rows.iter().map(|row| row[0]).zip(0..))
            .collect();
        database.doubts = Doubts::new(&context.terms);
        Self {
            database,
            terms_at_start: context.terms.count(),
            context,
            values: Vec::new(),
            ranges: Vec::new(),
            span: Span::NONE,
            scratch: Vec::new(),
            outputs: Vec::new(),
            batch: Rows::default(),
            gatherings: Vec::new(),
            appearance,
            error: None,
            work: 0,
            derived: 0,
        }
    }

    pub(super) fn tables(&mut self) -> &mut [Table] {
        &mut self.database.tables
    }

    pub(super) fn run(&mut self, routine: &Routine) -> Result<()> {
        for &(table, index) in &routine.indexes {
            self.database.tables[table].update(index, self.context.terms.count());
        }
        self.values.resize(self.values.len().max(routine.variable_count), RDF_NIL);
        if let Some(Step::Conclude(head, _)) = routine.steps.last() {
            self.batch.reset(head.args.len());
            if self.solve(&routine.steps).is_continue() {
                let _ = self.store_batch(head);
            }
        } else {
            let _ = self.solve(&routine.steps);
        }
        self.error.take().map_or(Ok(()), Err)
    }

    /// Runs a routine that gathers rows of this width.
    pub(super) fn gather(&mut self, routine: &Routine, width: usize) -> Result<Rows> {
        self.gatherings.push(Table::new(width));
        self.run(routine)?;
        Ok(self.gatherings.pop().map(|table| table.rows).unwrap_or_default())
    }

    fn solve(&mut self, steps: &[Step]) -> Flow {
        let Some((step, rest)) = steps.split_first() else { return Flow::Continue(()) };
        let holds = match step {
            Step::Scan(scan) => return self.scan(scan, rest),
            Step::Conclude(head, witness) => return self.conclude(head, witness.as_deref()),
            Step::Call(call, outputs, is_numeric) => {
                return self.call(call, outputs, *is_numeric, rest);
            }
            Step::Aggregate(aggregation) => return self.aggregate(aggregation, rest),
            Step::Found => return Flow::Break(()),
            Step::Gather(row, most) => {
                self.build_all(row)?;
                let Some(gathering) = self.gatherings.last_mut() else { return Flow::Break(()) };
                gathering.insert(&self.scratch);
                return if gathering.rows.len() > *most {
                    Flow::Break(())
                } else {
                    Flow::Continue(())
                };
            }
            Step::Equal(matcher, pattern) => {
                let term = self.build(pattern)?;
                matches(matcher, term, &mut self.values, &self.context.terms)
            }
            Step::Not(inner) => self.solve(inner).is_continue(),
            Step::Collect(inner, width, result) => {
                let list = self.collect(inner, *width)?;
                matches(result, list, &mut self.values, &self.context.terms)
            }
        };
        match (self.error.is_some(), holds) {
            (true, _) => Flow::Break(()),
            (false, true) => self.solve(rest),
            (false, false) => Flow::Continue(()),
        }
    }

    #[inline]
    fn scan(&mut self, scan: &Scan, rest: &[Step]) -> Flow {
        let limited = scan.position.and_then(|position| self.ranges.get(position));
        let range = limited.cloned().unwrap_or(0..self.database.tables[scan.table].len());
        self.build_all(&scan.key)?;
        let table = &self.database.tables[scan.table];
        match scan.access {
            Access::All => range.clone().step_by(FETCHED_TOGETHER).try_for_each(|start| {
                let mut rows = start..range.end.min(start.saturating_add(FETCHED_TOGETHER as u32));
                self.prefetch_probes(scan, rows.clone());
                rows.try_for_each(|row| self.visit(scan, row, rest))
            }),
            Access::Groups(groups) => table
                .groups(groups)
                .of(self.scratch[0])
                .try_for_each(|row| self.visit(scan, row, rest)),
            Access::Row if table.contains(&self.scratch) => self.solve(rest),
            Access::Row => Flow::Continue(()),
            Access::Index(index) => {
                let mut row = table.newest(index, &self.scratch);
                while row != NO_ROW && row >= range.start {
                    if row < range.end {
                        self.visit(scan, row, rest)?;
                    }
                    row = self.database.tables[scan.table].older(index, row);
                }
                Flow::Continue(())
            }
        }
    }

    #[inline]
    fn prefetch_probes(&self, scan: &Scan, rows: Range<u32>) {
        let tables = &self.database.tables;
        for &Probe { column, table, groups } in &scan.probes {
            let key = |row: u32| tables[scan.table].rows.row(row as usize)[column];
            tables[table].groups(groups).prefetch(rows.clone().map(key));
        }
    }

    #[inline(always)]
    fn visit(&mut self, scan: &Scan, row: u32, rest: &[Step]) -> Flow {
        self.count_work(1)?;
        let table = &self.database.tables[scan.table];
        let cells = match scan.access {
            Access::Groups(groups) => table.groups(groups).row(row),
            _ => table.rows.row(row as usize),
        };
        for (column, matcher) in &scan.columns {
            if !matches(matcher, cells[*column], &mut self.values, &self.context.terms) {
                return Flow::Continue(());
            }
        }
        match rest {
            // The innermost loop of most rules, which is worth a call less.
            [Step::Conclude(head, None)] => self.conclude(head, None),
            _ => self.solve(rest),
        }
    }

    #[inline(always)]
    fn conclude(&mut self, head: &Atom, witness: Option<&[Pattern]>) -> Flow {
        if let [first, second] = &head.args[..] {
            let pair = [self.build(first)?, self.build(second)?];
            self.database.tables[head.relation.index()].expect(&pair);
            self.batch.push(&pair);
        } else {
            self.build_all(&head.args)?;
            self.database.tables[head.relation.index()].expect(&self.scratch);
            self.batch.push(&self.scratch);
        }
        if witness.is_none() && self.batch.len() < BATCH_ROWS {
            return Flow::Continue(());
        }
        if let (1.., Some(witness)) = (self.store_batch(head)?, witness) {
            self.build_all(witness)?;
            self.database.trace.push(self.scratch.clone());
        }
        Flow::Continue(())
    }

    /// Returns the number of new rows.
    fn store_batch(&mut self, head: &Atom) -> ControlFlow<(), usize> {
        let added = self.database.tables[head.relation.index()].insert_all(&self.batch);
        self.batch.reset(head.args.len());
        self.derived += added;
        self.within(Limit::Derived, self.derived)?;
        ControlFlow::Continue(added)
    }

    fn call(&mut self, call: &Call, outputs: &[Matcher], is_numeric: bool, rest: &[Step]) -> Flow {
        self.count_work(WORK_OF_A_CALL)?;
        self.build_all(&call.inputs)?;
        let Some(evaluate) = call.operation.evaluate else {
            unreachable!("the demand pass turns staged calls into tables")
        };
        let start = self.outputs.len();
        let solutions =
            self.compute(call.span, |evaluation, inputs, _| evaluate(evaluation, inputs))?;
        let doubts = &mut self.database.doubts;
        if is_numeric && (solutions == 0 || doubts.has_months) && !doubts.are_plain(&self.scratch) {
            doubts.examine(call, self.span, &self.scratch, &self.context.terms);
        }
        let flow = (0..solutions)
            .try_for_each(|solution| self.proceed(start + solution * outputs.len(), outputs, rest));
        self.outputs.truncate(start);
        flow
    }

    /// Runs a computation on `scratch` and the ranks of terms, within the limits.
    #[inline]
    fn compute<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Evaluation<'_>, &mut Vec<TermId>, &Ranks) -> Result<T, Fault>,
    ) -> ControlFlow<(), T> {
        let known_terms = self.context.terms.count();
        let Context { terms, limits, .. } = &mut *self.context;
        let evaluation = &mut Evaluation { terms, limits, outputs: &mut self.outputs };
        let span = span.or(self.span);
        let outcome = match work(evaluation, &mut self.scratch, &self.appearance) {
            Ok(outcome) => outcome,
            Err(Fault::Limit(limit)) => {
                return self.fail(self.context.limits.exceeded(limit, span));
            }
            Err(Fault::Input(message)) => {
                return self.fail(Diagnostic::new(message).at(span).into_error(ErrorKind::Input));
            }
        };
        if self.context.terms.count() > known_terms {
            self.admit(TermId::from_index(self.context.terms.count() - 1))?;
        }
        ControlFlow::Continue(outcome)
    }

    /// Goes on with `rest` if the row at this position of `outputs` matches.
    #[inline]
    fn proceed(&mut self, start: usize, matchers: &[Matcher], rest: &[Step]) -> Flow {
        let fits = |(matcher, &term)| matches(matcher, term, &mut self.values, &self.context.terms);
        if matchers.iter().zip(&self.outputs[start..]).all(fits) {
            self.solve(rest)
        } else {
            Flow::Continue(())
        }
    }

    /// Puts the values of the patterns in `scratch`.
    #[inline(always)]
    fn build_all(&mut self, patterns: &[Pattern]) -> Flow {
        self.scratch.clear();
        for pattern in patterns {
            let term = self.build(pattern)?;
            self.scratch.push(term);
        }
        Flow::Continue(())
    }

    #[inline(always)]
    fn build(&mut self, pattern: &Pattern) -> ControlFlow<(), TermId> {
        match pattern {
            Pattern::Var(variable) => ControlFlow::Continue(self.values[variable.index()]),
            Pattern::Const(term) => ControlFlow::Continue(*term),
            _ => self.build_compound(pattern),
        }
    }

    fn build_compound(&mut self, pattern: &Pattern) -> ControlFlow<(), TermId> {
        let start = self.scratch.len();
        for part in pattern.parts() {
            let term = self.build(part)?;
            self.scratch.push(term);
        }
        let term = match pattern {
            Pattern::Function(symbol, _) => {
                self.context.terms.intern(Term::Function(*symbol, &self.scratch[start..]))
            }
            _ => self.context.terms.list(&self.scratch[start..]),
        };
        self.scratch.truncate(start);
        self.admit(term)
    }

    /// Lets a term that a rule has made pass the limits.
    fn admit(&mut self, term: TermId) -> ControlFlow<(), TermId> {
        self.within(Limit::TermDepth, self.context.terms.depth(term))?;
        self.within(Limit::NewTerms, self.context.terms.count() - self.terms_at_start)?;
        if let Term::Literal(text, _) = self.context.terms.get(term) {
            self.count_work(text.len().min(WORK_BETWEEN_CHECKS as usize) as u32)?;
        }
        ControlFlow::Continue(term)
    }

    #[inline]
    fn within(&mut self, limit: Limit, amount: usize) -> Flow {
        if amount <= self.context.limits.get(limit) {
            return Flow::Continue(());
        }
        self.fail(self.context.limits.exceeded(limit, self.span))
    }

    #[inline]
    fn count_work(&mut self, amount: u32) -> Flow {
        self.work += amount;
        if self.work < WORK_BETWEEN_CHECKS { Flow::Continue(()) } else { self.check_resources() }
    }

    #[cold]
    fn check_resources(&mut self) -> Flow {
        self.work = 0;
        self.context.monitor.derived(self.derived);
        let limits = &self.context.limits;
        let memory = limits.check_own_memory(self.span);
        match limits.check_time(self.span).and(memory) {
            Ok(()) => Flow::Continue(()),
            Err(error) => self.fail(error),
        }
    }

    #[cold]
    fn fail<T>(&mut self, error: Error) -> ControlFlow<(), T> {
        self.error = Some(error);
        ControlFlow::Break(())
    }
}

#[inline(always)]
fn matches(matcher: &Matcher, term: TermId, values: &mut [TermId], terms: &Terms) -> bool {
    match matcher {
        Matcher::Bind(variable) => {
            values[variable.index()] = term;
            true
        }
        Matcher::Same(variable) => values[variable.index()] == term,
        Matcher::Is(constant) => *constant == term,
        _ => matches_compound(matcher, term, values, terms),
    }
}

fn matches_compound(
    matcher: &Matcher,
    mut term: TermId,
    values: &mut [TermId],
    terms: &Terms,
) -> bool {
    match (matcher, terms.get(term)) {
        (Matcher::Function(symbol, parts), Term::Function(actual, args)) => {
            *symbol == actual
                && parts.len() == args.len()
                && parts.iter().zip(args).all(|(part, &arg)| matches(part, arg, values, terms))
        }
        (Matcher::List(members), _) => {
            for member in members {
                match terms.get(term) {
                    Term::Cons(first, rest) if matches(member, first, values, terms) => term = rest,
                    _ => return false,
                }
            }
            term == RDF_NIL
        }
        _ => false,
    }
}
