//! What a rule engine implements.

use super::job::{BundleFiles, EngineOptions, Job};
use super::profile::Profile;
use crate::Context;
use crate::analysis::Feature;
use crate::builtins::Operation;
use crate::diagnostics::Result;
use crate::eval::Results;
use crate::logic::{Plan, Relation, Rows};

/// An engine that derives all conclusions of a plan. It is given only what it says it supports:
/// the driver refuses the rest, at its place in the source.
pub(crate) trait RuleEngine: Sync {
    /// Its name, its installation and the kind of its bundles.
    fn profile(&self) -> &Profile;

    /// What it supports beyond joins that do not recurse.
    fn features(&self) -> &[Feature] {
        &[]
    }

    /// Whether it computes an operation exactly as `builtins` does.
    fn computes(&self, _operation: &Operation) -> bool {
        false
    }

    /// Fails for what it cannot express although it has the features and the operations.
    fn check(&self, _plan: &Plan, _context: &Context) -> Result<()> {
        Ok(())
    }

    /// Evaluates a plan that has passed the check.
    fn run(&self, job: Job<'_>, context: &mut Context) -> Result<Results>;

    /// The writer of its bundles, if its profile names a kind.
    fn bundler(&self) -> Option<&dyn Bundler> {
        None
    }
}

/// Writes the files of a rule engine's bundle.
pub(crate) trait Bundler {
    /// The program, its run-time support and `run.sh`.
    fn program_files(
        &self,
        plan: &Plan,
        options: &EngineOptions,
        context: &Context,
    ) -> Result<BundleFiles>;

    /// The files under `data/`.
    fn data_files(&self, inputs: &[(&Relation, &Rows)], context: &Context) -> Result<BundleFiles>;

    /// A few lines on running and reusing the bundle.
    fn readme(&self, plan: &Plan) -> String;
}
