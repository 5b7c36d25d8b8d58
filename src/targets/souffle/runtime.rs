//! The files of run-time support, and the components that they define.

use crate::logic::AggregateFunction;
use crate::targets::BundleFiles;

macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../backends/souffle/runtime/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "arithmetic.dl",
    "temporal.dl",
    "collect.dl",
    "extremes.dl",
    "formulas.dl",
    "joining.dl",
    "kinds.dl",
    "lists.dl",
    "literals.dl",
    "numerals.dl",
    "strings.dl",
    "terms.dl",
    "totals.dl"
];

/// A Soufflé component that computes on demand. Rules put their inputs in its relation `call`, and
/// find them again, followed by the outputs, in `result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Component {
    /// The file that defines it.
    pub file: &'static str,
    /// Its name there.
    pub name: &'static str,
    /// Whether it has a relation `fault`, of the values that it cannot compute with exactly.
    pub faults: bool,
    /// Whether it has a relation `fails`, of the calls that have no result.
    pub fails: bool,
    /// Whether a result can be longer than the inputs, without bound.
    pub grows: bool,
}

impl Component {
    pub const fn new(file: &'static str, name: &'static str) -> Self {
        Self { file, name, faults: false, fails: false, grows: false }
    }

    pub const fn faulting(self) -> Self {
        Self { faults: true, ..self }
    }

    pub const fn failing(self) -> Self {
        Self { fails: true, ..self }
    }

    pub const fn growing(self) -> Self {
        Self { grows: true, ..self }
    }
}

/// Takes compound terms apart.
pub(super) const PARTS: Component = Component::new("terms.dl", "Parts");
/// Lets terms through unless they are too long.
pub(super) const BOUNDED: Component = Component::new("terms.dl", "Bounded").faulting();
/// Lets terms through unless their recursion has had too many rounds.
pub(super) const TIMELY: Component = Component::new("terms.dl", "Timely").faulting();

/// A component that computes an outcome for each group of solutions; `Grouping` in `terms.dl` has
/// its relations.
#[derive(Clone, Copy)]
pub(super) struct Grouping {
    pub component: Component,
    /// Whether it has a relation `empty`, with the outcome for no solutions.
    pub has_empty: bool,
    /// Whether it has a relation `rank`, to be told the order of appearance.
    pub sorts: bool,
}

/// The component for a function, or for the list of all members. A count needs none.
pub(super) fn grouping(function: Option<&AggregateFunction>) -> Option<Grouping> {
    use AggregateFunction::*;
    let (file, name) = match function {
        None => ("collect.dl", "Collect"),
        Some(Count) => return None,
        Some(Sum) => ("totals.dl", "GroupSum"),
        Some(Average) => ("totals.dl", "GroupAverage"),
        Some(Minimum) => ("extremes.dl", "GroupMinimum"),
        Some(Maximum) => ("extremes.dl", "GroupMaximum"),
        Some(Sample) => ("collect.dl", "GroupSample"),
        Some(Concatenation(_)) => ("joining.dl", "GroupConcatenation"),
    };
    Some(Grouping {
        component: Component::new(file, name),
        has_empty: matches!(function, None | Some(Sum | Concatenation(_))),
        sorts: !matches!(function, Some(Sum | Average)),
    })
}

/// The named files and those that they include, under `runtime/`.
pub(super) fn files(mut wanted: Vec<&'static str>) -> BundleFiles {
    let mut found = BundleFiles::new();
    while let Some(name) = wanted.pop() {
        let path = format!("runtime/{name}");
        let is_new = found.iter().all(|(other, _)| *other != path);
        for (_, text) in FILES.iter().filter(|(file, _)| is_new && *file == name) {
            let included = text.lines().filter_map(|line| line.strip_prefix(".include "));
            wanted.extend(included.map(|name| name.trim_matches('"')));
            found.push((path.clone(), text.as_bytes().to_vec()));
        }
    }
    found.sort();
    found
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// A program may include any of the files together.
    #[test]
    fn no_two_components_or_instances_have_one_name() {
        let mut seen = BTreeSet::new();
        for line in FILES.iter().flat_map(|(_, text)| text.lines()) {
            if let [kind @ (".comp" | ".init"), name, ..] =
                line.split([' ', '<']).collect::<Vec<_>>()[..]
            {
                assert!(seen.insert((kind, name)), "{line}");
            }
        }
        assert!(seen.contains(&(".comp", "Collect")));
    }
}
