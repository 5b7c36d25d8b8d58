//! Runs the list of passes: again where negation stays on a cycle, and with more for a bundle.

use super::census::Census;
use super::compilation::{Compilation, Compiled, Settings, Stage};
use super::demand::Sharing;
use super::distribute::distribute;
use super::list::{Action, PASSES, Pass, Phase};
use super::optimisation::Optimisation;
use super::stand_alone;
use super::unit::Unit;
use super::verify::{Guarantee, verify_plan, verify_program};
use super::wanted::Models;
use crate::Context;
use crate::analysis::{components, negative_cycle, plan_for};
use crate::diagnostics::Result;
use crate::logic::Quad;

/// Compiles a unit, and tries harder if that leaves negation on a cycle.
///
/// A rule that cannot fire closes no cycle, so whether a program is stratified must not depend on
/// whether the passes that find that out are switched on. Separate demand for each asker can make
/// a program much larger, so it too is kept for the second attempt.
pub(crate) fn compile(
    mut unit: Unit,
    facts: &[Quad],
    settings: &Settings<'_>,
    stage: &Stage,
    context: &mut Context,
) -> Result<Compiled> {
    if settings.stands_alone {
        stand_alone::print_answers(&mut unit)?;
    }
    let census = &Census::of(facts);
    let mut attempt = |unit, disabled: &[Optimisation], sharing| {
        let compilation = Compilation {
            unit,
            facts,
            census,
            data_may_change: settings.stands_alone,
            wanted: settings.wanted.clone(),
            disabled,
            sharing,
            stage,
            derives_cells: false,
            schema: None,
        };
        compilation.finish(settings.stands_alone, context)
    };
    let first = attempt(unit.clone(), settings.disabled, Sharing::Shared)?;
    if !first.plan.needs_well_founded_semantics() {
        return Ok(first);
    }
    let mut disabled = settings.disabled.to_vec();
    disabled
        .retain(|one| !matches!(one, Optimisation::Specialisation | Optimisation::DeadRuleRemoval));
    let is_true_cycle = negative_cycle(&first.plan.program, false).is_some();
    if is_true_cycle && disabled.len() == settings.disabled.len() {
        return Ok(first);
    }
    let second =
        attempt(unit, &disabled, if is_true_cycle { Sharing::Shared } else { Sharing::Separate })?;
    Ok(if is_true_cycle || !second.plan.needs_well_founded_semantics() { second } else { first })
}

impl Compilation<'_> {
    fn finish(mut self, stands_alone: bool, context: &mut Context) -> Result<Compiled> {
        self.run(Phase::Rewriting, context)?;
        let rewritten = self.unit.clone();
        self.lower(stands_alone, context)?;
        if negative_cycle(&self.unit.program, true).is_some() {
            let plain = std::mem::replace(&mut self.unit, rewritten);
            self.run(Phase::Stratifying, context)?;
            self.lower(stands_alone, context)?;
            // The copies only double the work if demand still closes a cycle.
            if negative_cycle(&plain.program, false).is_none()
                && negative_cycle(&self.unit.program, true).is_some()
            {
                self.unit = plain;
            }
        }

        let Unit { program, reports, questions, has_partial_calls, .. } =
            std::mem::take(&mut self.unit);
        let inputs: Vec<_> =
            components(&program).1.into_iter().map(|id| (id, &program[id].role)).collect();
        let data = distribute(&inputs, self.facts, &mut context.terms);
        let mut plan = plan_for(program, &data, !self.data_may_change, &context.terms);
        for pass in passes_of(Phase::Planning, self.disabled) {
            let Action::OnPlan(change) = pass.action else {
                unreachable!("there is a plan by now")
            };
            change(&mut plan);
            verify_plan(&plan, pass.leaves, pass.name);
        }
        Ok(Compiled { plan, data, reports, questions, has_partial_calls })
    }

    /// A bundle has no driver, so its program chooses what to print and checks its own reports.
    fn lower(&mut self, stands_alone: bool, context: &mut Context) -> Result<()> {
        if !stands_alone {
            return self.run(Phase::Lowering, context);
        }
        let program = &mut self.unit.program;
        stand_alone::print_new_triples(program, &self.wanted, self.derives_cells, context);
        verify_program(program, Guarantee::Scheduled, "print_new_triples");
        let printed = std::mem::replace(&mut self.wanted.models, Models::None);
        self.run(Phase::Lowering, context)?;
        self.wanted.models = printed;
        stand_alone::fail_on_reports(&mut self.unit, context);
        verify_program(&self.unit.program, Guarantee::Partitioned, "fail_on_reports");
        Ok(())
    }

    fn run(&mut self, phase: Phase, context: &mut Context) -> Result<()> {
        for pass in passes_of(phase, self.disabled) {
            match pass.action {
                Action::OnProgram(change) => change(&mut self.unit.program),
                Action::InContext(change) => change(self, context)?,
                Action::OnPlan(_) => unreachable!("there is no plan yet"),
            }
            verify_program(&self.unit.program, pass.leaves, pass.name);
        }
        Ok(())
    }
}

fn passes_of(phase: Phase, disabled: &[Optimisation]) -> impl Iterator<Item = &'static Pass> {
    let is_on = |pass: &Pass| pass.switch.is_none_or(|switch| !disabled.contains(&switch));
    PASSES.iter().filter(move |pass| pass.phase == phase && is_on(pass))
}
