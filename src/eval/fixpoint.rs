//! Semi-naive iteration: each clause remembers which rows it has seen, and runs on the others.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use super::machine::Machine;
use super::steps::{Compiler, Routine, Sink};
use super::table::Table;
use crate::analysis::delays;
use crate::diagnostics::Result;
use crate::limits::Limit;
use crate::logic::{Clause, Component, Literal, Pattern, Plan, RelationId, Rows, TermId};

/// What is still there after the evaluation. The rest is freed after its last use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Everything,
    Outputs,
}

/// Derives every relation of the plan. Negation may lie on a cycle only through demand.
pub(super) fn evaluate(plan: &Plan, keep: Keep, machine: &mut Machine<'_>) -> Result<()> {
    let delays = plan.needs_well_founded_semantics().then(|| delays(&plan.program));
    for (component, finished) in plan.components.iter().zip(last_uses(plan)) {
        let delays = delays.as_deref().filter(|_| component.negative_cycle);
        evaluate_component(plan, component, delays, machine)?;
        for id in finished.into_iter().filter(|_| keep == Keep::Outputs) {
            let table = &mut machine.tables()[id.index()];
            let rows = std::mem::take(&mut table.rows);
            *table =
                Table::of_input(if plan.program[id].is_output() { rows } else { Rows::default() });
        }
    }
    Ok(())
}

/// For each component, the relations that no later one reads.
fn last_uses(plan: &Plan) -> Vec<Vec<RelationId>> {
    let mut last = BTreeMap::new();
    for (number, component) in plan.components.iter().enumerate() {
        last.extend(component.relations.iter().map(|&id| (id, number)));
        for &clause in &component.clauses {
            plan.program.clauses[clause]
                .visit_premises(&mut |atom, _| _ = last.insert(atom.relation, number));
        }
    }
    let mut finished = vec![Vec::new(); plan.components.len()];
    last.into_iter().for_each(|(id, number)| finished[number].push(id));
    finished
}

fn evaluate_component(
    plan: &Plan,
    component: &Component,
    delays: Option<&[(usize, usize)]>,
    machine: &mut Machine<'_>,
) -> Result<()> {
    let mut clauses = component.clauses.clone();
    let delay = |index: usize| delays.map_or((0, 0), |delays| delays[index]);
    clauses.sort_by_key(|&index| delay(index));
    let undelayed = clauses.partition_point(|&index| delay(index) == (0, 0));

    let members: BTreeSet<RelationId> = component.relations.iter().copied().collect();
    let mut rules: Vec<Rule<'_>> =
        clauses.iter().map(|&index| Rule::new(&plan.program.clauses[index], &members)).collect();
    let mut readers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (number, rule) in rules.iter().enumerate() {
        rule.premises
            .iter()
            .for_each(|premise| readers.entry(premise.table).or_default().push(number));
    }

    // Undelayed rules take turns; a delayed one runs only when none before it has work.
    let mut waiting: BTreeSet<usize> = (0..rules.len()).collect();
    let mut turn = 0;
    while let Some(&number) = waiting.range(turn..undelayed).next().or(waiting.first()) {
        waiting.remove(&number);
        turn = (number + 1).min(undelayed);
        let rule = &mut rules[number];
        let head = rule.clause.head.relation.index();
        let (before, known_terms) = (machine.tables()[head].len(), machine.context.terms.count());
        let started = machine.context.monitor.is_timing().then(Instant::now);
        rule.run(plan, machine)?;
        let added = machine.tables()[head].len() - before;
        if let Some(started) = started {
            let rows = Some(added as usize);
            machine.context.monitor.charge(&rule.clause.origin, started.elapsed(), rows);
        }
        if machine.context.terms.count() > known_terms {
            rule.inventive_rounds += 1;
            machine.context.limits.check(Limit::Rounds, rule.inventive_rounds, machine.span)?;
        }
        if added > 0 {
            waiting.extend(readers.get(&head).into_iter().flatten());
        }
    }
    Ok(())
}

/// An atom of a body over a relation of the same component.
struct RecursivePremise {
    position: usize,
    table: usize,
    seen: u32,
    present: u32,
    /// The clause compiled to start at this atom's new rows.
    routine: Option<Routine>,
}

impl RecursivePremise {
    /// Until it is compiled, a look at its constants spares compiling what may never match.
    fn has_news(&self, clause: &Clause, machine: &mut Machine<'_>) -> bool {
        let Some(atom) = clause.body[self.position].as_atom().filter(|_| self.routine.is_none())
        else {
            return self.seen < self.present;
        };
        let rows = &machine.tables()[self.table].rows;
        let fits = |(arg, term): (&Pattern, &TermId)| {
            arg.as_const().is_none_or(|constant| constant == *term)
        };
        (self.seen..self.present).any(|row| atom.args.iter().zip(rows.row(row as usize)).all(fits))
    }
}

struct Rule<'a> {
    clause: &'a Clause,
    premises: Vec<RecursivePremise>,
    /// How often it has made new terms.
    inventive_rounds: usize,
}

impl<'a> Rule<'a> {
    fn new(clause: &'a Clause, component: &BTreeSet<RelationId>) -> Self {
        let premise = |(position, literal): (usize, &Literal)| {
            let atom = literal.as_atom().filter(|atom| component.contains(&atom.relation))?;
            let table = atom.relation.index();
            Some(RecursivePremise { position, table, seen: 0, present: 0, routine: None })
        };
        let premises = clause.body.iter().enumerate().filter_map(premise).collect();
        Self { clause, premises, inventive_rounds: 0 }
    }

    fn run(&mut self, plan: &Plan, machine: &mut Machine<'_>) -> Result<()> {
        let clause = self.clause;
        let compile = |first, machine: &mut Machine<'_>| {
            Compiler::new(plan, machine).compile(&clause.body, first, Sink::Conclude(clause))
        };
        machine.span = clause.origin.span;
        machine.ranges.clear();
        for literal in &clause.body {
            let rows = literal.as_atom().map(|atom| machine.tables()[atom.relation.index()].len());
            if rows == Some(0) {
                return Ok(());
            }
            machine.ranges.push(0..rows.unwrap_or(0));
        }
        if self.premises.is_empty() {
            let routine = compile(None, machine);
            return machine.run(&routine);
        }
        for premise in &mut self.premises {
            premise.present = machine.ranges[premise.position].end;
        }
        for premise in &mut self.premises {
            if premise.has_news(clause, machine) {
                machine.ranges[premise.position] = premise.seen..premise.present;
                let first = Some(premise.position);
                let routine = premise.routine.get_or_insert_with(|| compile(first, machine));
                machine.run(routine)?;
            }
            if premise.seen == 0 {
                break;
            }
            machine.ranges[premise.position] = 0..premise.seen;
        }
        self.premises.iter_mut().for_each(|premise| premise.seen = premise.present);
        Ok(())
    }
}
