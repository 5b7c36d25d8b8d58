//! Finds out at compile time what a bundle's checks would say.

use crate::analysis::{negative_cycle, plan_for};
use crate::diagnostics::Result;
use crate::logic::{InputRows, Plan, Program};
use crate::targets::{self, EngineOptions, Job, Results};
use crate::{Context, Engine};

/// Runs a part of a bundle's program: on the embedded engine if that can, else on the bundle's.
pub(super) fn evaluate(
    program: Program,
    data: &InputRows,
    engine: Engine,
    options: &EngineOptions,
    context: &mut Context,
) -> Result<(Plan, Results)> {
    let engine = if negative_cycle(&program, false).is_some() { engine } else { Engine::Embedded };
    let plan = plan_for(program, data, true, &context.terms);
    let results = targets::rule_engine(engine)?.run(Job { plan: &plan, data, options }, context)?;
    Ok((plan, results))
}
