//! A compiler for Semantic Web rules.

#![warn(missing_docs)]

pub mod answers;
pub mod builtins;
mod context;
pub mod convert;
pub mod diagnostics;
mod engine;
pub mod input;
pub mod limits;
pub mod logic;
mod parallel;
pub mod syntax;
pub mod targets;

pub use context::Context;
pub use diagnostics::{Error, ErrorKind, Result};
pub use engine::Engine;
