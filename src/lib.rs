//! A compiler for Semantic Web rules.

#![warn(missing_docs)]

mod analysis;
pub mod answers;
pub mod builtins;
pub mod bundle;
mod context;
pub mod convert;
pub mod diagnostics;
mod driver;
mod engine;
pub mod input;
pub mod limits;
pub mod logic;
pub mod monitor;
mod parallel;
mod passes;
mod stack;
pub mod syntax;
pub mod targets;
mod theory;

pub use analysis::describe;
pub use context::Context;
pub use diagnostics::{Error, ErrorKind, Result};
pub use driver::{
    Inspection, Outcome, RunOptions, Verdict, entails, inspect, normalise, plan, run,
};
pub use engine::Engine;
pub use passes::Optimisation;
pub use stack::with_deep_stack;
pub use theory::{Goal, Prelude, Theory};
