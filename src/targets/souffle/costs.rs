//! The time of each recursion and relation, from the moments at which Soufflé prints their sizes.

use std::collections::BTreeMap;
use std::process::Command;
use std::time::Duration;

use super::lowering::{Item, Lowered};
use crate::Context;
use crate::diagnostics::Diagnostic;
use crate::logic::{Plan, RelationId};
use crate::targets::timeline::{self, Timeline};

/// Each relation that the program declares, with the position of the component that it serves.
pub(super) fn declared(lowered: &Lowered) -> Vec<(RelationId, Option<usize>)> {
    let (mut relations, mut component) = (Vec::new(), None);
    for item in &lowered.items {
        match item {
            Item::Section => component = Some(component.map_or(0, |last| last + 1)),
            Item::Relation(id) => relations.push((*id, component)),
            _ => {}
        }
    }
    relations
}

/// The command with its output flushed at each line, which Soufflé does not do for a file.
pub(super) fn line_buffered(command: &Command, context: &mut Context) -> Option<Command> {
    let Ok(stdbuf) = which::which("stdbuf") else {
        context.warn(Diagnostic::new("the rules are not timed, since `stdbuf` is not installed"));
        return None;
    };
    let mut wrapped = Command::new(stdbuf);
    wrapped.arg("-oL").arg(command.get_program()).args(command.get_args());
    Some(wrapped)
}

/// Charges the time before each printed size to the rules of that relation. The rows of helper
/// relations do not count.
pub(super) fn charge(
    (plan, lowered): (&Plan, &Lowered),
    (timeline, printed): (&Timeline, &str),
    sizes: &BTreeMap<&str, usize>,
    context: &mut Context,
) {
    let name = |id| &*lowered.emitted(id).name;
    let components: BTreeMap<&str, usize> =
        declared(lowered).into_iter().filter_map(|(id, it)| Some((name(id), it?))).collect();
    let mut previous = Duration::ZERO;
    let times = timeline.lines(printed).into_iter().filter_map(|(line, time)| {
        let taken = time - std::mem::replace(&mut previous, time);
        Some((*components.get(line.split('\t').next()?)?, taken))
    });
    let rows = |component: usize| {
        let relations = lowered.plan.components[component].relations.iter();
        let own = relations.filter(|id| id.index() < plan.program.relations.len());
        own.map(|&id| sizes.get(name(id))).sum()
    };
    timeline::charge(times, rows, &lowered.plan, context);
}
