//! From sentences to a plan, one pass a file. [`apply_passes`] is the list of them.

mod bridge_lists;
mod build_lists_from_cells;
mod census;
mod demand;
mod direct_to_goals;
mod distribute;
mod fold_rules;
mod hoist_unordered;
mod inline_copies;
mod instantiate_models;
mod isolate_negation;
mod linearise;
mod name_relations;
mod normalise;
mod optimisation;
mod order_joins;
mod orient_closures;
mod partition;
mod remove_dead_rules;
mod schema;
mod simplify;
mod specialise;
mod stand_alone;
mod term_facts;
mod unit;
mod wanted;
mod watch_derived_rules;

use std::collections::BTreeMap;

use census::Census;
pub(crate) use demand::Served;
use demand::Sharing;
pub(crate) use direct_to_goals::cone;
pub(crate) use distribute::distribute;
pub(crate) use fold_rules::LargeGroups;
use fold_rules::{Varying, fold_rules};
pub(crate) use hoist_unordered::{hoist_unordered, holds_unordered};
pub(crate) use instantiate_models::{define_model_algebra, has_model, instantiate_models};
pub(crate) use normalise::Normaliser;
pub use optimisation::Optimisation;
pub(crate) use schema::Lessons;
use schema::Schema;
pub(crate) use term_facts::{is_term_fact, state_term_facts};
pub(crate) use unit::{Question, Report, ReportKind, Unit};
pub(crate) use wanted::{Models, Wanted};

use crate::Context;
use crate::analysis::{components, estimates, negative_cycle};
use crate::diagnostics::Result;
use crate::logic::{Literal, Plan, Program, Quad, RelationId, Role, Rows, Terms};

/// With more schema triples than this, finding the schema costs more than it saves.
const MOST_SCHEMA_FACTS: usize = 100_000;

/// What to compile for.
pub(crate) struct Settings<'a> {
    pub(crate) wanted: Wanted,
    pub(crate) disabled: &'a [Optimisation],
    /// Whether the plan is for a bundle, whose data may change and which has no driver.
    pub(crate) stands_alone: bool,
}

impl Settings<'_> {
    fn allows(&self, optimisation: Optimisation) -> bool {
        !self.disabled.contains(&optimisation)
    }
}

/// What earlier runs of the engine have found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stage {
    pub(crate) served: BTreeMap<&'static str, Served>,
    pub(crate) derived_rules: Vec<[crate::logic::TermId; 3]>,
    pub(crate) lessons: Lessons,
}

/// A plan, its data, and how to read its results.
pub(crate) struct Compiled {
    pub(crate) plan: Plan,
    pub(crate) data: BTreeMap<RelationId, Rows>,
    pub(crate) reports: Vec<Report>,
    pub(crate) questions: Vec<Question>,
}

/// Compiles a unit, and tries harder if that leaves negation on a cycle.
///
/// A rule that cannot fire closes no cycle, so whether a program is stratified must not depend on
/// whether the passes that find that out are switched on. Separate demand for each asker can make
/// a program much larger, so it too is kept for the second attempt.
pub(crate) fn compile(
    unit: Unit,
    facts: &[Quad],
    settings: &Settings<'_>,
    stage: &Stage,
    context: &mut Context,
) -> Result<Compiled> {
    let first = apply_passes(unit.clone(), facts, settings, Sharing::Shared, stage, context)?;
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
    let settings = &Settings { disabled: &disabled, wanted: settings.wanted.clone(), ..*settings };
    let sharing = if is_true_cycle { Sharing::Shared } else { Sharing::Separate };
    apply_passes(unit, facts, settings, sharing, stage, context)
}

fn apply_passes(
    mut unit: Unit,
    facts: &[Quad],
    settings: &Settings<'_>,
    sharing: Sharing,
    stage: &Stage,
    context: &mut Context,
) -> Result<Compiled> {
    let Settings { wanted, stands_alone, .. } = settings;
    let printed_model = if let Models::One(model) = wanted.models { Some(model) } else { None };
    if *stands_alone {
        stand_alone::print_answers(&mut unit)?;
    }
    hoist_unordered(&mut unit.program);
    instantiate_models(&mut unit.program, printed_model, context)?;
    term_facts::read_term_facts(&mut unit.program, facts, *stands_alone, &mut context.terms);
    build_lists_from_cells::build_lists_from_cells(&mut unit.program);
    let derives_cells = bridge_lists::bridge_lists(&mut unit, facts, *stands_alone, &context.terms);
    watch_derived_rules::watch_derived_rules(
        &mut unit,
        Rows::collect(3, &stage.derived_rules),
        &context.terms,
    );
    demand::apply_demand(&mut unit, &stage.served, sharing, context)?;
    simplify::simplify(&mut unit.program);

    let census = Census::of(facts);
    let back_end = BackEnd { settings, census: (!stands_alone).then_some(&census), derives_cells };
    back_end.remove_dead_rules(&mut unit.program, &context.terms);
    let mut schema = None;
    let is_candidate =
        |clause| specialise::candidate(clause, &unit.program, *stands_alone).is_some();
    if settings.allows(Optimisation::Specialisation)
        && !facts.is_empty()
        && unit.program.clauses.iter().any(is_candidate)
    {
        let seeds = Schema::seeds(&unit.program, facts, &census, &stage.lessons);
        if seeds.len() <= MOST_SCHEMA_FACTS {
            let schema =
                schema.insert(Schema::new(&unit.program, &seeds, &stage.lessons, context)?);
            specialise::specialise(&mut unit, schema, *stands_alone, context)?;
            back_end.remove_dead_rules(&mut unit.program, &context.terms);
        }
    }

    let mut physical = back_end.lower(unit.clone(), context)?;
    if negative_cycle(&physical.program, true).is_some() {
        let mut schema = match schema {
            Some(schema) => schema,
            None => {
                let seeds = Schema::seeds(&unit.program, facts, &census, &stage.lessons);
                Schema::new(&unit.program, &seeds, &stage.lessons, context)?
            }
        };
        isolate_negation::isolate_negation(&mut unit, &mut schema, context)?;
        back_end.remove_dead_rules(&mut unit.program, &context.terms);
        physical = back_end.lower(unit, context)?;
    }

    let Unit { program, reports, questions, .. } = physical;
    let inputs: Vec<_> =
        components(&program).1.into_iter().map(|id| (id, &program[id].role)).collect();
    let data = distribute(&inputs, facts, &mut context.terms);
    let mut plan = plan_for(program, &data, !stands_alone, &context.terms);
    if settings.allows(Optimisation::JoinOrdering) {
        order_joins::order_joins(&mut plan);
    }
    name_relations::name_relations(&mut plan);
    Ok(Compiled { plan, data, reports, questions })
}

/// The passes from clauses over `holds` to clauses over small relations.
struct BackEnd<'a> {
    settings: &'a Settings<'a>,
    census: Option<&'a Census>,
    derives_cells: bool,
}

impl BackEnd<'_> {
    fn remove_dead_rules(&self, program: &mut Program, terms: &Terms) {
        if self.settings.allows(Optimisation::DeadRuleRemoval) {
            remove_dead_rules::remove_dead_rules(
                program,
                self.census,
                &self.settings.wanted,
                terms,
            );
        }
    }

    fn lower(&self, mut unit: Unit, context: &mut Context) -> Result<Unit> {
        let settings = self.settings;
        let mut wanted = settings.wanted.clone();
        if settings.stands_alone {
            stand_alone::print_new_triples(&mut unit.program, &wanted, self.derives_cells, context);
            wanted.models = Models::None;
        }
        if settings.allows(Optimisation::Linearisation) {
            linearise::linearise(&mut unit.program, &mut context.terms);
        }
        if settings.allows(Optimisation::Partitioning) {
            partition::partition(&mut unit.program, self.census, &wanted, &context.terms);
        } else {
            partition::keep_whole(&mut unit.program, &wanted);
        }
        if settings.allows(Optimisation::RuleFolding) {
            fold_rules(&mut unit.program, Varying::Arguments, 16);
        }
        if settings.allows(Optimisation::GoalDirection) {
            orient_closures::orient_closures(&mut unit.program);
            if direct_to_goals::direct_to_goals(&mut unit.program) {
                demand::apply_demand(&mut unit, &BTreeMap::new(), Sharing::Shared, context)?;
                simplify::simplify(&mut unit.program);
            }
        }
        if let Some(census) = self.census.filter(|_| settings.allows(Optimisation::DeadRuleRemoval))
        {
            inline_copies::inline_copies(&mut unit.program, census);
        }
        if settings.stands_alone {
            stand_alone::fail_on_reports(&mut unit, context);
        }
        let mut collects = false;
        for clause in &unit.program.clauses {
            Literal::visit_all(&clause.body, &mut |literal, _| {
                collects |= literal.aggregated().is_some()
            });
        }
        if collects {
            unit.program.declare("appearance", ["term", "rank"], Role::Appearance);
        }
        Ok(unit)
    }
}

/// A program with its order of evaluation and the sizes of its relations.
pub(crate) fn plan_for(
    program: Program,
    data: &BTreeMap<RelationId, Rows>,
    data_is_final: bool,
    terms: &Terms,
) -> Plan {
    let (components, inputs) = components(&program);
    let mut plan = Plan { program, components, inputs, estimates: Vec::new() };
    plan.estimates = estimates(&plan, data, data_is_final, terms);
    plan
}
