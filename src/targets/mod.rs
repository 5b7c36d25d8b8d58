//! The back ends. Each emits a program for an engine, runs it and decodes its answers.

mod clauses;
mod dispatch;
pub(crate) mod embedded;
pub mod installation;
mod job;
pub mod prolog;
pub(crate) mod souffle;
pub mod subprocess;

pub use clauses::print_clauses;
pub(crate) use dispatch::{check, data_files, program_files, readme, run};
pub use job::{BundleFiles, EngineOptions, Job, Results, write_failed};
