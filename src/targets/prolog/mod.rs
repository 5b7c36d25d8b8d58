//! Tabled Prolog, for SWI-Prolog and XSB. Each function takes one of these two as its engine.
//!
//! `strategy` chooses a form for each relation, `program` and `clauses` write it, and `runtime`
//! adds the support in `backends/prolog`. `execute` runs the result; `bundle` packs it.

mod aggregates;
mod alternation;
mod builtin_library;
mod bundle;
mod check;
mod clauses;
mod decode;
mod execute;
mod large_constants;
mod names;
mod notation;
mod places;
mod profile;
mod program;
mod runtime;
mod saturation;
mod standard_order;
mod strategy;
mod text;

use crate::analysis::Feature;
use crate::builtins::Operation;
use crate::diagnostics::Result;
use crate::logic::{Plan, Relation, Rows};
use crate::targets::{BundleFiles, Bundler, EngineOptions, Job, Profile, Results, RuleEngine};
use crate::{Context, Engine};

pub(super) static SWI: Prolog = Prolog(Engine::Swi);
pub(super) static XSB: Prolog = Prolog(Engine::Xsb);

pub(super) struct Prolog(Engine);

impl RuleEngine for Prolog {
    fn profile(&self) -> &Profile {
        profile::profile(self.0)
    }

    fn features(&self) -> &[Feature] {
        use Feature::*;
        &[
            Recursion,
            CompoundTerms,
            Negation,
            Collection,
            Aggregation,
            NegationOnDemand,
            WellFoundedNegation,
        ]
    }

    fn computes(&self, operation: &Operation) -> bool {
        builtin_library::defines(self.0, operation)
    }

    fn check(&self, plan: &Plan, _context: &Context) -> Result<()> {
        check::check(self.0, plan)
    }

    fn run(&self, job: Job<'_>, context: &mut Context) -> Result<Results> {
        execute::run(self.0, job, context)
    }

    fn bundler(&self) -> Option<&dyn Bundler> {
        Some(self)
    }
}

impl Bundler for Prolog {
    fn program_files(
        &self,
        plan: &Plan,
        options: &EngineOptions,
        context: &Context,
    ) -> Result<BundleFiles> {
        bundle::program_files(self.0, plan, options, context)
    }

    fn data_files(&self, inputs: &[(&Relation, &Rows)], context: &Context) -> Result<BundleFiles> {
        bundle::data_files(self.0, inputs, context)
    }

    fn readme(&self, plan: &Plan) -> String {
        bundle::readme(self.0, plan)
    }
}
