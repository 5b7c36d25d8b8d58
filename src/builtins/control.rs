//! The built-ins that take goals, or that depend on the order of a premise. None is computed:
//! the compiler turns them into joins, negation, aggregation and guards.

use super::{Builtin, lookup};
use crate::logic::vocabulary::LOG;
use crate::logic::{Pattern, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    Includes,
    IncludesNotBind,
    NotIncludes,
    Supports,
    /// `?scope e:findall (template goal list)`.
    FindAll,
    /// `?scope e:optional goal`.
    Optional,
    Ignore,
    CollectAll,
    ForAll,
    IfThenElse,
    Call,
    CallNotBind,
    Disjunction,
    /// In a clause it stands for an equation that holds if it can, and marks the written order.
    WithOptional,
    /// In a clause it has no goals, and marks the place of the cut.
    Cut,
    Bound,
    Map,
}

impl Control {
    pub(crate) fn of(builtin: &Builtin) -> Option<Self> {
        builtin.modes.is_empty().then_some(())?;
        Some(match (builtin.prefix, builtin.name) {
            ("log", "includes") | ("e", "call") => Self::Includes,
            ("log", "includesNotBind") | ("e", "match") => Self::IncludesNotBind,
            ("log", "notIncludes") | ("e", "fail") => Self::NotIncludes,
            ("log", "supports") => Self::Supports,
            ("e", "findall") => Self::FindAll,
            ("e", "optional") => Self::Optional,
            ("e", "ignore") => Self::Ignore,
            ("log", "collectAllIn") => Self::CollectAll,
            ("log", "forAllIn") => Self::ForAll,
            ("log", "ifThenElseIn") => Self::IfThenElse,
            ("log", "call" | "callWithCleanup") | ("e", "finalize" | "before") => Self::Call,
            ("log", "callNotBind") => Self::CallNotBind,
            ("log", "callWithDisjunction") => Self::Disjunction,
            ("log", "callWithOptional") => Self::WithOptional,
            ("log", "callWithCut") => Self::Cut,
            ("log", "bound") => Self::Bound,
            ("list", "map") => Self::Map,
            _ => return None,
        })
    }

    /// Which side of the triple is the scope: 0 for the subject, 2 for the object.
    pub(crate) fn scope_position(self) -> Option<usize> {
        use Control::*;
        match self {
            Includes | IncludesNotBind | NotIncludes | Supports | FindAll | Optional | Ignore => {
                Some(0)
            }
            CollectAll | ForAll | IfThenElse => Some(2),
            Call | CallNotBind | Disjunction | WithOptional | Cut | Bound | Map => None,
        }
    }

    /// Whether a premise that has it runs in its written order.
    pub(crate) fn fixes_order(self) -> bool {
        matches!(self, Self::Optional | Self::Ignore | Self::WithOptional | Self::Cut | Self::Bound)
    }
}

/// The built-in that a predicate names.
pub(crate) fn builtin_named(predicate: &Pattern, terms: &Terms) -> Option<&'static Builtin> {
    match terms.get(predicate.as_const()?) {
        Term::Iri(iri) => lookup(iri),
        _ => None,
    }
}

/// A built-in that is known to be in the table, by its prefix and name.
pub(crate) fn standard(prefix: &str, name: &str) -> &'static Builtin {
    let namespace = LOG.replace("log#", prefix);
    lookup(&format!("{namespace}#{name}")).expect("the table has it")
}
