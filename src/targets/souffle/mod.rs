//! The Soufflé target: Datalog and fact files, run by `souffle` or written as a bundle.
//!
//! A plan is [lowered](lowering) to clauses that Soufflé can say, with built-ins as instances of
//! the components in `backends/souffle/runtime`. Terms are [spelled](spelling) as symbols, or are
//! coded as numbers where [no rule looks inside them](crate::analysis::ColumnType::Opaque).

mod bundle;
mod costs;
mod fact_files;
mod faults;
mod lowering;
mod names;
mod native;
mod operations;
mod profile;
mod program_text;
mod rule_text;
mod run;
mod runtime;
mod spelling;
mod threads;

use crate::Context;
use crate::analysis::Feature;
use crate::builtins::Operation;
use crate::diagnostics::Result;
use crate::logic::{Plan, Relation, Rows};
use crate::targets::{BundleFiles, Bundler, EngineOptions, Job, Profile, Results, RuleEngine};

pub(super) struct Souffle;

impl RuleEngine for Souffle {
    fn profile(&self) -> &Profile {
        &profile::PROFILE
    }

    fn features(&self) -> &[Feature] {
        use Feature::*;
        &[Recursion, CompoundTerms, Negation, Collection, Aggregation, NegationOnDemand]
    }

    fn computes(&self, operation: &Operation) -> bool {
        operations::emission(operation).is_some()
    }

    fn check(&self, plan: &Plan, _context: &Context) -> Result<()> {
        lowering::Lowered::new(plan, lowering::OpaqueTerms::Spelled).map(drop)
    }

    fn run(&self, job: Job<'_>, context: &mut Context) -> Result<Results> {
        run::run(job, context)
    }

    fn bundler(&self) -> Option<&dyn Bundler> {
        Some(self)
    }
}

impl Bundler for Souffle {
    fn program_files(
        &self,
        plan: &Plan,
        options: &EngineOptions,
        context: &Context,
    ) -> Result<BundleFiles> {
        bundle::program_files(plan, options, context)
    }

    fn data_files(&self, inputs: &[(&Relation, &Rows)], context: &Context) -> Result<BundleFiles> {
        bundle::data_files(inputs, context)
    }

    fn readme(&self, _plan: &Plan) -> String {
        bundle::readme()
    }
}
