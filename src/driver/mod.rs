//! Runs a theory on a rule engine: compiles it, serves what the engine asks for, and runs again
//! until nothing is left open.

#[cfg(test)]
mod aggregate_tests;
mod clause_form;
mod data_warnings;
mod entailment;
mod indirect_builtins;
mod inspection;
mod list_members;
mod materialisation;
mod outcome;
mod requests;
mod session;
mod slips;
mod support;
#[cfg(test)]
mod tests;

pub(crate) use clause_form::ClauseForm;
pub(crate) use data_warnings::{
    Premise, misses_named_graphs, warn_of_ill_typed_literals, warn_of_named_graphs,
};
pub(crate) use entailment::require_monotonic;
pub use entailment::{Verdict, entails};
pub use inspection::{Inspection, inspect, normalise, plan};
pub use materialisation::Materialisation;
pub use outcome::Outcome;
pub(crate) use session::Session;
pub(crate) use support::{missing_features, require};

use crate::diagnostics::Result;
use crate::logic::TermId;
use crate::passes::Optimisation;
use crate::targets::EngineOptions;
use crate::{Context, Engine, Theory};

/// How a theory is run.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// The rule engine.
    pub engine: Engine,
    /// Its own settings.
    pub engine_options: EngineOptions,
    /// The optimisations to leave out.
    pub without: Vec<Optimisation>,
    /// Keep the triples that a prelude makes true of everything.
    pub keep_trivia: bool,
    /// Derive the triples of this model alone, and return them as the default model's.
    pub from_model: Option<TermId>,
    /// Return the derived triples even if there are queries.
    pub triples_with_answers: bool,
}

/// Derives a theory's conclusions, or answers its queries if it has any.
///
/// An inconsistency is not an error here: see [`Outcome::clashes`].
pub fn run(theory: &Theory, options: &RunOptions, context: &mut Context) -> Result<Outcome> {
    Session::new(theory, options, context)?.run(context)
}
