//! The one place that knows which target serves which rule engine.

use super::{BundleFiles, EngineOptions, Job, Results, embedded, prolog, souffle};
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::{Plan, Relation, Rows};
use crate::{Context, Engine};

fn not_a_rule_engine(engine: Engine) -> Error {
    Error::new(
        ErrorKind::Usage,
        format!("`{engine}` proves one goal; it does not derive conclusions"),
    )
}

/// Fails for what the target cannot express, built-ins and stratification aside.
pub(crate) fn check(engine: Engine, plan: &Plan, context: &Context) -> Result<()> {
    let _ = (plan, context);
    match engine {
        Engine::Embedded => Ok(()),
        Engine::Swi | Engine::Xsb => prolog::check(engine, plan, context),
        Engine::Souffle => souffle::check(plan, context),
        _ => Err(not_a_rule_engine(engine)),
    }
}

/// Has the engine evaluate a plan.
pub(crate) fn run(engine: Engine, job: Job<'_>, context: &mut Context) -> Result<Results> {
    match engine {
        Engine::Embedded => embedded::run(job, context),
        Engine::Swi | Engine::Xsb => prolog::run(engine, job, context),
        Engine::Souffle => souffle::run(job, context),
        _ => Err(not_a_rule_engine(engine)),
    }
}

/// A bundle's program, run-time support and `run.sh`.
pub(crate) fn program_files(
    engine: Engine,
    plan: &Plan,
    options: &EngineOptions,
    context: &Context,
) -> Result<BundleFiles> {
    match engine {
        Engine::Swi | Engine::Xsb => prolog::program_files(engine, plan, options, context),
        Engine::Souffle => souffle::program_files(plan, options, context),
        _ => Err(has_no_bundle(engine)),
    }
}

/// A bundle's `data/`.
pub(crate) fn data_files(
    engine: Engine,
    inputs: &[(&Relation, &Rows)],
    context: &Context,
) -> Result<BundleFiles> {
    match engine {
        Engine::Swi | Engine::Xsb => prolog::data_files(engine, inputs, context),
        Engine::Souffle => souffle::data_files(inputs, context),
        _ => Err(has_no_bundle(engine)),
    }
}

/// A few lines on running and reusing a bundle.
pub(crate) fn readme(engine: Engine, plan: &Plan) -> String {
    match engine {
        Engine::Swi | Engine::Xsb => prolog::readme(engine, plan),
        _ => souffle::readme(plan),
    }
}

fn has_no_bundle(engine: Engine) -> Error {
    Error::new(ErrorKind::Usage, format!("`{engine}` has no bundle of rules and data"))
}
