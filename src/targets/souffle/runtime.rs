//! The files of run-time support, and the components that they define.

use crate::targets::BundleFiles;

macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../backends/souffle/runtime/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "arithmetic.dl",
    "collect.dl",
    "formulas.dl",
    "kinds.dl",
    "lists.dl",
    "literals.dl",
    "numerals.dl",
    "strings.dl",
    "terms.dl"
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
    /// Whether it looks at the arguments of function terms.
    pub opens_functions: bool,
}

impl Component {
    pub const fn new(file: &'static str, name: &'static str) -> Self {
        Self { file, name, faults: false, fails: false, grows: false, opens_functions: false }
    }

    pub const fn faulting(self) -> Self {
        Self { faults: true, ..self }
    }

    pub const fn failing(self) -> Self {
        Self { fails: true, ..self }
    }

    pub const fn opening_functions(self) -> Self {
        Self { opens_functions: true, ..self }
    }

    pub const fn growing(self) -> Self {
        Self { grows: true, ..self }
    }
}

/// Takes compound terms apart.
pub(super) const PARTS: Component = Component::new("terms.dl", "Parts");
/// Lists terms with all the terms inside them.
pub(super) const SUBTERMS: Component = Component::new("terms.dl", "Subterms").opening_functions();
/// Lets terms through unless they are too long.
pub(super) const BOUNDED: Component = Component::new("terms.dl", "Bounded").faulting();
/// Lets terms through unless their recursion has had too many rounds.
pub(super) const TIMELY: Component = Component::new("terms.dl", "Timely").faulting();

/// Lists the solutions of a conjunction.
pub(super) const COLLECT: Component =
    Component::new("collect.dl", "Collect").faulting().opening_functions();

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
