//! Facts about programs. Nothing here changes one.

mod atom_index;
mod class;
mod column_types;
mod components;
mod describe;
mod estimates;
mod features;
mod join_order;
mod schema_part;
#[cfg(test)]
pub(crate) mod sketch;
mod termination;
mod unify;
mod whereabouts;

pub(crate) use atom_index::{AtomIndex, can_feed, must_differ, supporters};
pub(crate) use class::{builds_terms, program_class};
pub(crate) use column_types::{ColumnType, ColumnTypes};
pub(crate) use components::{components, cone, delays, negative_cycle};
pub use describe::describe;
pub(crate) use estimates::plan_for;
pub use features::Feature;
pub(crate) use features::{cycle_through_negation, features_of, recursive_clauses};
pub(crate) use join_order::{is_ready, join_order};
pub(crate) use schema_part::{
    SchemaPart, has_variable_label, label_variable, schema_part, schema_part_by,
};
pub(crate) use termination::{endless_rules, feeds_recursion};
pub(crate) use unify::{Substitution, is_instance, may_match};
pub(crate) use whereabouts::{Contents, Whereabouts};
