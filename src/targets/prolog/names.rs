//! The names of the generated predicates. Each kind has a prefix, so that none is the name of
//! another kind or of a system predicate.

use crate::logic::{Relation, Role};

/// The relation itself.
pub(super) fn predicate(relation: &Relation) -> String {
    match relation.role {
        Role::Appearance => "hc_appearance".to_owned(),
        _ => format!("r_{}", relation.name),
    }
}

/// The copy of a derived relation as facts, for calls with bound arguments.
pub(super) fn index(relation: &Relation) -> String {
    format!("indexed_{}", relation.name)
}

/// What follows from a new row of a saturated relation.
pub(super) fn given(relation: &Relation) -> String {
    format!("given_{}", relation.name)
}

/// The table of all rows of the saturated component that starts with this relation.
pub(super) fn closure(relation: &Relation) -> String {
    format!("closure_{}", relation.name)
}

/// What follows from a new row of the saturated component that starts with this relation.
pub(super) fn follows(relation: &Relation) -> String {
    format!("follows_{}", relation.name)
}

/// The relation in one round of the alternating fixpoint.
pub(super) fn in_round(relation: &Relation) -> String {
    format!("round_{}", relation.name)
}

/// The atom that stands for the component that starts with this relation.
pub(super) fn group(relation: &Relation) -> String {
    format!("group_{}", relation.name)
}

/// A conjunction that a clause of this relation negates.
pub(super) fn negated(relation: &Relation, number: usize) -> String {
    format!("some_{number}_{}", relation.name)
}

/// The file with the rows of an input.
pub(super) fn file(relation: &Relation) -> String {
    let folder = if matches!(relation.role, Role::Table(_)) { "tables" } else { "data" };
    format!("{folder}/{}.pl", relation.name)
}
