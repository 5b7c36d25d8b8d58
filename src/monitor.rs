//! What a run is doing, and where its time went.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::diagnostics::Span;
use crate::logic::Origin;

/// Is told the current phase and the number of rows derived in it so far.
pub type Observer = Arc<dyn Fn(&str, usize) + Send + Sync>;

/// The work that one source rule caused. On an external engine, the rules of one relation or
/// recursion count as one.
#[derive(Clone, Debug)]
pub struct RuleCost {
    /// The rule.
    pub origin: Origin,
    /// The time in its clauses.
    pub time: Duration,
    /// The new rows that they gave, if the engine tells.
    pub rows: Option<usize>,
}

/// Times phases, and rules if asked to.
#[derive(Clone, Default)]
pub struct Monitor {
    current: Option<(&'static str, Instant)>,
    phases: Vec<(&'static str, Duration)>,
    rules: Option<BTreeMap<Span, RuleCost>>,
    observer: Option<Observer>,
}

impl Monitor {
    /// Reports progress to `observer` from now on.
    pub fn observe(&mut self, observer: Observer) {
        self.observer = Some(observer);
    }

    /// Times each rule from now on.
    pub fn time_rules(&mut self) {
        self.rules.get_or_insert_default();
    }

    /// Ends the current phase and starts another.
    pub fn enter(&mut self, phase: &'static str) {
        self.leave();
        self.current = Some((phase, Instant::now()));
        self.derived(0);
    }

    fn leave(&mut self) {
        let Some((phase, started)) = self.current.take() else { return };
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += started.elapsed(),
            None => self.phases.push((phase, started.elapsed())),
        }
    }

    /// Ends the current phase, and gives the total time of each.
    pub fn phases(&mut self) -> &[(&'static str, Duration)] {
        self.leave();
        &self.phases
    }

    /// The rules that were timed, the costliest first.
    pub fn costliest_rules(&self) -> Vec<&RuleCost> {
        let mut costs: Vec<&RuleCost> = self.rules.iter().flat_map(BTreeMap::values).collect();
        costs.sort_by_key(|cost| std::cmp::Reverse(cost.time));
        costs
    }

    pub(crate) fn is_timing(&self) -> bool {
        self.rules.is_some()
    }

    pub(crate) fn derived(&self, rows: usize) {
        if let (Some(observer), Some((phase, _))) = (&self.observer, self.current) {
            observer(phase, rows);
        }
    }

    pub(crate) fn charge(&mut self, origin: &Origin, time: Duration, rows: Option<usize>) {
        if let Some(rules) = &mut self.rules {
            let unused =
                || RuleCost { origin: origin.clone(), time: Duration::ZERO, rows: Some(0) };
            let cost = rules.entry(origin.span).or_insert_with(unused);
            cost.time += time;
            cost.rows = cost.rows.zip(rows).map(|(sum, more)| sum + more);
        }
    }
}
