//! The back ends. Each emits a program for an engine, runs it and decodes its answers.

mod acl2;
pub(crate) mod clauses;
mod dispatch;
pub(crate) mod embedded;
pub mod installation;
mod job;
mod labels;
pub(crate) mod prolog;
pub mod provers;
pub(crate) mod souffle;
pub mod subprocess;
mod timeline;
mod tptp;

pub use clauses::print_clauses;
pub(crate) use dispatch::{check, data_files, program_files, readme, run};
pub use job::{BundleFiles, EngineOptions, Job, Results, write_failed};
