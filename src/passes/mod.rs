//! From sentences to a plan, one pass a file. [`list`] has them in order, [`compile`] runs
//! them, and [`verify`] checks what each one leaves.

mod bridge_lists;
mod build_lists_from_cells;
mod census;
mod compilation;
mod compile;
mod declare_appearance;
mod demand;
mod direct_to_goals;
mod distribute;
mod flatten;
mod fold_rules;
mod hoist_unordered;
mod inline_copies;
mod instantiate_models;
mod isolate_negation;
mod linearise;
mod list;
mod name_relations;
mod normalise;
mod optimisation;
mod order_joins;
mod orient_closures;
mod partition;
mod remove_dead_rules;
mod schema;
mod share_aggregates;
mod simplify;
mod specialise;
mod stand_alone;
mod term_facts;
mod unfold_negated_rules;
mod unit;
mod verify;
mod wanted;
mod watch_derived_rules;

pub(crate) use compilation::{Compiled, Settings, Stage};
pub(crate) use compile::compile;
pub(crate) use demand::Served;
pub(crate) use distribute::distribute;
#[cfg(test)]
pub(crate) use flatten::DIRECT_PART;
pub(crate) use flatten::{Abilities, Flat, declare_helper, flatten};
pub(crate) use fold_rules::LargeGroups;
pub(crate) use hoist_unordered::{hoist_unordered, holds_unordered};
pub(crate) use instantiate_models::{define_model_algebra, has_model};
pub(crate) use normalise::Normaliser;
pub use optimisation::Optimisation;
pub(crate) use term_facts::{is_term_fact, state_term_facts};
pub(crate) use unit::{Question, Report, ReportKind};
pub(crate) use wanted::{Models, Wanted};
