//! The engine `embedded`: horncast's own evaluator.

use super::job::Job;
use super::profile::Profile;
use super::rule_engine::RuleEngine;
use crate::analysis::Feature;
use crate::builtins::Operation;
use crate::diagnostics::Result;
use crate::eval::{self, Results};
use crate::{Context, Engine};

pub(super) struct Embedded;

impl RuleEngine for Embedded {
    fn profile(&self) -> &Profile {
        &Profile { engine: Engine::Embedded, installation: None, bundle: None }
    }

    fn features(&self) -> &[Feature] {
        use Feature::*;
        &[Recursion, CompoundTerms, Negation, Collection, Aggregation, NegationOnDemand]
    }

    fn computes(&self, operation: &Operation) -> bool {
        operation.evaluate.is_some()
    }

    fn run(&self, job: Job<'_>, context: &mut Context) -> Result<Results> {
        eval::run(job.plan, job.data, context)
    }
}
