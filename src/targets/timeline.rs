//! Where an external engine's time goes, for `--stats`. The engine writes a line as it passes from
//! one relation to the next, and the file is watched from outside. The engines' own profilers
//! would slow a run many times over.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::Context;
use crate::diagnostics::Span;
use crate::logic::{Literal, Origin, Plan};

const INTERVAL: Duration = Duration::from_millis(1);

/// When a file reached each of its lengths.
#[derive(Default)]
pub(super) struct Timeline {
    growth: Vec<(u64, Duration)>,
    pub(super) end: Duration,
}

impl Timeline {
    /// Does some work, and watches a file meanwhile if the run is timed.
    pub(super) fn of<T>(file: &Path, context: &Context, work: impl FnOnce() -> T) -> (T, Self) {
        if !context.monitor.is_timing() {
            return (work(), Self::default());
        }
        let (started, (ended, ending)) = (Instant::now(), mpsc::channel::<()>());
        let watch = move || {
            let mut growth = vec![(0, Duration::ZERO)];
            while ending.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let length = file.metadata().map_or(0, |file| file.len());
                if growth.last().is_some_and(|&(before, _)| before < length) {
                    growth.push((length, started.elapsed()));
                }
            }
            Self { growth, end: started.elapsed() }
        };
        std::thread::scope(|scope| {
            let (watcher, result) = (scope.spawn(watch), work());
            drop(ended);
            (result, watcher.join().unwrap_or_default())
        })
    }

    /// The lines of the file's final text, each with the time at which it was there.
    pub(super) fn lines<'t>(&self, text: &'t str) -> Vec<(&'t str, Duration)> {
        let mut length = 0;
        let dated = |line: &'t str| {
            length += line.len() as u64;
            let reached = self.growth.partition_point(|&(seen, _)| seen < length);
            (line.trim_end(), self.growth.get(reached).map_or(self.end, |&(_, time)| time))
        };
        text.split_inclusive('\n').map(dated).collect()
    }
}

/// Charges the time of components of the plan, given by position, to their rules. `rows` gives the
/// size of a component, if the engine told it.
pub(super) fn charge(
    times: impl IntoIterator<Item = (usize, Duration)>,
    rows: impl Fn(usize) -> Option<usize>,
    plan: &Plan,
    context: &mut Context,
) {
    let mut totals = BTreeMap::<usize, Duration>::new();
    times.into_iter().for_each(|(component, time)| *totals.entry(component).or_default() += time);
    for (component, time) in totals {
        context.monitor.charge(&spokesman(plan, component), time, rows(component));
    }
}

/// One rule to stand for those of a component: a recursive one if there is any.
fn spokesman(plan: &Plan, component: usize) -> Origin {
    let component = &plan.components[component];
    let clauses = component.clauses.iter().map(|&index| &plan.program.clauses[index]);
    let written = clauses.filter(|clause| clause.origin.span != Span::NONE);
    let rules: BTreeMap<Span, _> = written.map(|clause| (clause.origin.span, clause)).collect();
    let recursive = rules.values().find(|clause| {
        let mut premises = clause.body.iter().filter_map(Literal::as_atom);
        premises.any(|atom| component.relations.contains(&atom.relation))
    });
    match (recursive.or(rules.values().next()), rules.len()) {
        (None, _) => Origin::generated("plumbing"),
        (Some(clause), 1) => clause.origin.clone(),
        (Some(clause), count) => {
            let name = format!("{count} rules that run together, such as");
            Origin::new(clause.origin.span, Some(&name))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_the_time_at_which_its_end_was_first_seen() {
        let at = Duration::from_secs;
        let timeline = Timeline { growth: vec![(0, at(0)), (3, at(1)), (6, at(4))], end: at(9) };
        let expected = [("a", at(1)), ("b", at(4)), ("c", at(4)), ("d", at(9))];
        assert_eq!(timeline.lines("a\nb\nc\nd\n"), expected);
    }
}
