//! The back ends. Each emits a program for an engine, runs it and decodes its answers.

pub mod installation;
mod job;
pub mod subprocess;

pub use job::{BundleFiles, EngineOptions, Job, Results, write_failed};
