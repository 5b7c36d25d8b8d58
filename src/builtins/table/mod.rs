//! The table of built-ins, a file for each namespace.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::Builtin;

/// Declares `BUILTINS`, the rows of one namespace, which is under
/// `http://www.w3.org/2000/10/swap/` unless it is given.
///
/// A row reads `"name" "summary" [subject object OPERATION, …] fold;`, the fold being optional. A
/// shape is a variant of [`Shape`](super::Shape), or several in round brackets.
macro_rules! builtins {
    ($prefix:literal; $($rows:tt)*) => {
        builtins! { $prefix in concat!("http://www.w3.org/2000/10/swap/", $prefix, "#"); $($rows)* }
    };
    ($prefix:literal in $namespace:expr; $(
        $name:literal $summary:literal
        [$($subject:tt $object:tt $operation:ident),*] $($fold:expr)?;
    )*) => {
        pub(super) static BUILTINS: &[$crate::builtins::Builtin] = &[$($crate::builtins::Builtin {
            prefix: $prefix,
            namespace: $namespace,
            name: $name,
            summary: $summary,
            modes: &[$($crate::builtins::Mode {
                subject: builtins!(@shape $subject),
                object: builtins!(@shape $object),
                operation: &$operation,
            }),*],
            fold: builtins!(@fold $($fold)?),
        }),*];
    };
    (@shape ($($part:ident)*)) => {
        $crate::builtins::Shape::Tuple(&[$(builtins!(@shape $part)),*])
    };
    (@shape $shape:ident) => { $crate::builtins::Shape::$shape };
    (@fold) => { None };
    (@fold $fold:expr) => { Some($fold) };
}

mod crypto;
mod eye;
mod graph;
mod impure;
mod list;
mod log;
mod math;
mod rif_functions;
mod rif_predicates;
mod string;
mod temporal;
mod time;
pub(crate) mod variants;

pub(crate) use impure::impurity;

static NAMESPACES: &[&[Builtin]] = &[
    log::BUILTINS,
    math::BUILTINS,
    list::BUILTINS,
    string::BUILTINS,
    time::BUILTINS,
    temporal::BUILTINS,
    crypto::BUILTINS,
    graph::BUILTINS,
    eye::BUILTINS,
    rif_functions::BUILTINS,
    rif_predicates::BUILTINS,
];

/// Every built-in, namespace by namespace.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    NAMESPACES.iter().copied().flatten()
}

/// The built-in with this IRI.
pub fn lookup(iri: &str) -> Option<&'static Builtin> {
    static BY_IRI: LazyLock<HashMap<String, &Builtin>> = LazyLock::new(|| {
        all().map(|builtin| ([builtin.namespace, builtin.name].concat(), builtin)).collect()
    });
    BY_IRI.get(iri).copied()
}

/// For an IRI in a namespace of built-ins that is neither one of them nor plain vocabulary, the
/// built-in that was most likely meant.
pub fn nearest(iri: &str) -> Option<&'static Builtin> {
    let (namespace, name) = iri.split_at(iri.find('#')? + 1);
    let is_plain = match namespace {
        crate::logic::vocabulary::LOG => log::VOCABULARY.contains(&name),
        eye::NAMESPACE => eye::VOCABULARY.split_whitespace().any(|plain| plain == name),
        _ => false,
    };
    let is_known = is_plain || lookup(iri).is_some() || impurity(iri).is_some();
    if is_known || all().all(|builtin| builtin.namespace != namespace) {
        return None;
    }
    let name = name.to_lowercase();
    // A built-in of another namespace is offered only if it has that very name, and is not RIF's.
    let likeness = |builtin: &Builtin| {
        let likeness = strsim::jaro_winkler(&name, &builtin.name.to_lowercase());
        if builtin.namespace == namespace { likeness } else { likeness.floor() - 0.01 }
    };
    let is_offered =
        |builtin: &&Builtin| builtin.prefix != "func" || builtin.namespace == namespace;
    all().filter(is_offered).min_by(|left, right| likeness(right).total_cmp(&likeness(left)))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::builtins::{Shape, operations};

    fn count(shape: Shape, outputs: bool) -> usize {
        match shape {
            Shape::Tuple(parts) => parts.iter().map(|&part| count(part, outputs)).sum(),
            _ => usize::from((shape == Shape::Out) == outputs),
        }
    }

    #[test]
    fn each_mode_fits_its_operation() {
        for builtin in all() {
            assert!(std::ptr::eq(
                lookup(&[builtin.namespace, builtin.name].concat()).unwrap(),
                builtin
            ));
            for mode in builtin.modes {
                let counts =
                    [false, true].map(|out| count(mode.subject, out) + count(mode.object, out));
                assert_eq!(counts, [mode.operation.inputs, mode.operation.outputs], "{builtin}");
                assert!(operations::all().any(|listed| listed == mode.operation), "{builtin}");
            }
        }
    }

    #[test]
    fn operations_have_distinct_names() {
        let mut names = BTreeSet::new();
        for operation in operations::all() {
            assert!(names.insert(operation.name), "{operation:?}");
        }
    }

    #[test]
    fn only_an_unknown_name_in_a_known_namespace_has_a_nearest() {
        let nearest = |name| {
            nearest(&format!("http://www.w3.org/2000/10/swap/{name}")).map(Builtin::to_string)
        };
        assert_eq!(nearest("math#greaterthen").unwrap(), "math:greaterThan");
        assert_eq!(nearest("string#concat").unwrap(), "string:concatenation");
        assert_eq!(nearest("list#sum").unwrap(), "math:sum");
        let in_eye = |name| super::nearest(&format!("{}{name}", eye::NAMESPACE));
        assert_eq!(in_eye("firstrest").unwrap().to_string(), "e:firstRest");
        assert_eq!([in_eye("boolean"), in_eye("derive")], [None, None]);
        for known in ["math#sum", "log#implies", "log#Formula", "pim/contact#name", "math"] {
            assert_eq!(nearest(known), None, "{known}");
        }
    }
}
