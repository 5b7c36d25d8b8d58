//! The rule engines. Each emits a program for its engine, runs it and decodes its answers.

pub(crate) mod clauses;
mod embedded;
mod job;
mod profile;
mod prolog;
mod rule_engine;
mod souffle;
pub mod subprocess;
mod timeline;

pub use clauses::print_clauses;
pub use job::{BundleFiles, EngineOptions, Job, write_failed};
pub use profile::{BundleKind, Installation, Profile};
pub(crate) use rule_engine::{Bundler, RuleEngine};

use crate::Engine;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::engine::with_engine_list;
pub use crate::eval::Results;
#[doc(hidden)]
pub use crate::released::{installation, provers};

macro_rules! implementation {
    (rule_engines { $($(#[$_doc:meta])* $engine:ident $_name:literal $value:path;)* } $($_provers:tt)*) => {
        /// The implementation of a rule engine.
        pub(crate) fn rule_engine(engine: Engine) -> Result<&'static dyn RuleEngine> {
            match engine {
                $(Engine::$engine => Ok(&$value),)*
                _ => Err(Error::new(
                    ErrorKind::Usage,
                    format!("`{engine}` proves one goal; it does not derive conclusions"),
                )),
            }
        }
    };
}
with_engine_list!(implementation);

/// Every rule engine, in the order of the list.
pub(crate) fn rule_engines() -> impl Iterator<Item = &'static dyn RuleEngine> {
    Engine::rule_engines().iter().filter_map(|&engine| rule_engine(engine).ok())
}

/// The writer of an engine's bundles, and their kind.
pub(crate) fn bundler(engine: Engine) -> Result<(&'static dyn Bundler, BundleKind)> {
    let found = rule_engine(engine).ok().and_then(|it| it.bundler().zip(it.profile().bundle));
    found.ok_or_else(|| {
        Error::new(ErrorKind::Usage, format!("`{engine}` has no bundle of rules and data"))
    })
}
