//! The passes, in order.

use self::Action::{InContext, OnPlan, OnProgram};
use super::compilation::Compilation;
use super::fold_rules::Varying;
use super::optimisation::Optimisation::{self, *};
use super::verify::Guarantee;
use super::wanted::Models;
use super::{
    bridge_lists, build_lists_from_cells, declare_appearance, demand, direct_to_goals, fold_rules,
    follow_calendar, hoist_unordered, inline_copies, instantiate_models, isolate_negation,
    linearise, name_relations, order_joins, orient_closures, partition, refuse_impure,
    remove_dead_rules, share_aggregates, simplify, specialise, stored_seconds, term_facts,
    watch_derived_rules,
};
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{Plan, Program, Rows};

/// With more schema triples than this, finding the schema costs more than it saves.
const MOST_SCHEMA_FACTS: usize = 100_000;
const FEWEST_FOLDED: usize = 16;

/// Consecutive passes that run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// To forward clauses over `holds`.
    Rewriting,
    /// Needed only where predicates alone do not stratify the program.
    Stratifying,
    /// To clauses over small relations.
    Lowering,
    /// On the plan, whose data is known.
    Planning,
}

pub(super) enum Action {
    /// Needs nothing but the clauses.
    OnProgram(fn(&mut Program)),
    InContext(fn(&mut Compilation<'_>, &mut Context) -> Result<()>),
    OnPlan(fn(&mut Plan)),
}

pub(super) struct Pass {
    pub(super) phase: Phase,
    pub(super) name: &'static str,
    /// What `--without` names to leave it out.
    pub(super) switch: Option<Optimisation>,
    /// What holds of the clauses after it.
    pub(super) leaves: Guarantee,
    pub(super) action: Action,
}

macro_rules! passes {
    ($($phase:ident { $($name:ident $([$switch:ident])? -> $form:ident: $action:expr;)* })*) => {
        &[$($(Pass {
            phase: Phase::$phase,
            name: stringify!($name),
            switch: passes!(@switch $($switch)?),
            leaves: Guarantee::$form,
            action: $action,
        },)*)*]
    };
    (@switch) => { None };
    (@switch $switch:ident) => { Some($switch) };
}

pub(super) static PASSES: &[Pass] = passes! {
    Rewriting {
        refuse_impure -> WellFormed: InContext(refuse_impure);
        hoist_unordered -> WellFormed: OnProgram(hoist_unordered::hoist_unordered);
        instantiate_models -> WellFormed: InContext(instantiate);
        read_term_facts -> WellFormed: InContext(read_term_facts);
        build_lists_from_cells -> WellFormed: OnProgram(build_lists_from_cells::build_lists_from_cells);
        bridge_lists -> WellFormed: InContext(bridge);
        follow_calendar -> WellFormed: InContext(keep_calendar);
        watch_derived_rules -> WellFormed: InContext(watch);
        demand -> Scheduled: InContext(apply_demand);
        simplify -> Scheduled: OnProgram(simplify::simplify);
        remove_dead_rules [DeadRuleRemoval] -> Scheduled: InContext(remove_dead);
        specialise [Specialisation] -> Scheduled: InContext(specialise_on_schema);
        remove_dead_rules [DeadRuleRemoval] -> Scheduled: InContext(remove_dead_instances);
    }
    Stratifying {
        isolate_negation -> Scheduled: InContext(isolate);
        remove_dead_rules [DeadRuleRemoval] -> Scheduled: InContext(remove_dead);
    }
    Lowering {
        linearise [Linearisation] -> Scheduled: InContext(linearise_closures);
        partition -> Partitioned: InContext(partition_statements);
        fold_rules [RuleFolding] -> Partitioned: OnProgram(fold);
        orient_closures [GoalDirection] -> Partitioned: OnProgram(orient_closures::orient_closures);
        direct_to_goals [GoalDirection] -> Partitioned: InContext(direct);
        inline_copies [DeadRuleRemoval] -> Partitioned: InContext(inline);
        share_aggregates [RuleFolding] -> Partitioned: OnProgram(share_aggregates::share_aggregates);
        declare_appearance -> Partitioned: InContext(rank_terms);
    }
    Planning {
        order_joins [JoinOrdering] -> Partitioned: OnPlan(order_joins::order_joins);
        name_relations -> Named: OnPlan(name_relations::name_relations);
    }
};

fn refuse_impure(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    refuse_impure::refuse_impure(&it.unit.program, it.facts, context)
}

fn keep_calendar(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    stored_seconds::warn_of_stored_seconds(&it.unit.program, it.facts, context);
    follow_calendar::follow_calendar(&mut it.unit.program, it.data_may_change, &context.terms);
    Ok(())
}

fn instantiate(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let printed = if let Models::One(model) = it.wanted.models { Some(model) } else { None };
    instantiate_models::instantiate_models(&mut it.unit.program, printed, context)
}

fn read_term_facts(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let program = &mut it.unit.program;
    term_facts::read_term_facts(program, it.facts, it.data_may_change, &mut context.terms);
    Ok(())
}

fn bridge(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let census = it.final_census();
    it.derives_cells =
        bridge_lists::bridge_lists(&mut it.unit, it.facts, census, &mut context.terms);
    Ok(())
}

fn watch(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let adopted = Rows::collect(3, &it.stage.derived_rules);
    watch_derived_rules::watch_derived_rules(&mut it.unit, adopted, &context.terms);
    Ok(())
}

fn apply_demand(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    demand::apply_demand(&mut it.unit, &it.stage.served, it.sharing, Some(it.census), context)
}

fn remove_dead(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let census = it.final_census();
    remove_dead_rules::remove_dead_rules(&mut it.unit.program, census, &it.wanted, &context.terms);
    Ok(())
}

fn specialise_on_schema(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let (program, data_may_change) = (&it.unit.program, it.data_may_change);
    let is_candidate = |clause| specialise::candidate(clause, program, data_may_change).is_some();
    if it.facts.is_empty() || !program.clauses.iter().any(is_candidate) {
        return Ok(());
    }
    let Some((unit, schema)) = it.with_schema(MOST_SCHEMA_FACTS, context)? else { return Ok(()) };
    specialise::specialise(unit, schema, data_may_change, context)
}

/// Without a schema nothing was specialised, so nothing more can have died.
fn remove_dead_instances(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    if it.schema.is_some() { remove_dead(it, context) } else { Ok(()) }
}

fn isolate(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let facts = (!it.data_may_change).then_some(it.facts);
    let Some((unit, schema)) = it.with_schema(usize::MAX, context)? else { return Ok(()) };
    isolate_negation::isolate_negation(unit, facts, schema, context)
}

fn linearise_closures(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    linearise::linearise(&mut it.unit.program, &mut context.terms);
    Ok(())
}

/// Switched off, it still replaces `holds`: by one relation for all statements.
fn partition_statements(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let census = it.final_census();
    if it.disabled.contains(&Partitioning) {
        partition::keep_whole(&mut it.unit.program, &it.wanted);
    } else {
        partition::partition(&mut it.unit.program, census, &it.wanted, &context.terms);
    }
    Ok(())
}

fn fold(program: &mut Program) {
    fold_rules::fold_rules(program, Varying::Arguments, FEWEST_FOLDED);
}

fn direct(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    if direct_to_goals::direct_to_goals(&mut it.unit.program) {
        demand::apply_demand(
            &mut it.unit,
            &Default::default(),
            demand::Sharing::Shared,
            None,
            context,
        )?;
        simplify::simplify(&mut it.unit.program);
    }
    Ok(())
}

fn inline(it: &mut Compilation<'_>, _context: &mut Context) -> Result<()> {
    if let Some(census) = it.final_census() {
        inline_copies::inline_copies(&mut it.unit.program, census);
    }
    Ok(())
}

fn rank_terms(it: &mut Compilation<'_>, context: &mut Context) -> Result<()> {
    let terms = (!it.data_may_change).then_some(&context.terms);
    declare_appearance::declare_appearance(&mut it.unit.program, terms);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_architecture_page_has_the_passes_in_this_order() {
        let page = include_str!("../../docs/architecture.md");
        let table = page.split_once("| Phase | Pass |").unwrap().1.split("\n\n").next().unwrap();
        let documented = table.lines().filter_map(|row| row.split('`').nth(1)).skip(1);
        let listed: Vec<&str> = PASSES.iter().map(|pass| pass.name).collect();
        assert_eq!(documented.collect::<Vec<_>>(), listed);
    }
}
