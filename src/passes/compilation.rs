//! What the passes are given, what they share, and what they give back.

use std::collections::BTreeMap;

use super::census::Census;
use super::demand::{Served, Sharing};
use super::optimisation::Optimisation;
use super::schema::{Lessons, Schema};
use super::unit::{Question, Report, Unit};
use super::wanted::Wanted;
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{InputRows, Plan, Quad, TermId};

/// What to compile for.
pub(crate) struct Settings<'a> {
    pub(crate) wanted: Wanted,
    pub(crate) disabled: &'a [Optimisation],
    /// Whether the plan is for a bundle, whose data may change and which has no driver.
    pub(crate) stands_alone: bool,
}

/// What earlier runs of the engine have found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stage {
    pub(crate) served: BTreeMap<&'static str, Served>,
    pub(crate) derived_rules: Vec<[TermId; 3]>,
    pub(crate) lessons: Lessons,
}

/// A plan, its data, and how to read its results.
pub(crate) struct Compiled {
    pub(crate) plan: Plan,
    pub(crate) data: InputRows,
    pub(crate) reports: Vec<Report>,
    pub(crate) questions: Vec<Question>,
    /// Whether a call goes without a backward rule that might answer it.
    pub(crate) has_partial_calls: bool,
}

/// One run through the passes.
pub(super) struct Compilation<'a> {
    pub(super) unit: Unit,
    pub(super) facts: &'a [Quad],
    pub(super) census: &'a Census,
    /// Whether the plan will also run on other data than `facts`.
    pub(super) data_may_change: bool,
    pub(super) wanted: Wanted,
    pub(super) disabled: &'a [Optimisation],
    pub(super) sharing: Sharing,
    pub(super) stage: &'a Stage,
    /// Whether a clause states the cells of the lists that rules conclude.
    pub(super) derives_cells: bool,
    /// Found by the first pass that needs it.
    pub(super) schema: Option<Schema<'a>>,
}

impl<'a> Compilation<'a> {
    /// Which kinds of statement there are, if that is known for good.
    pub(super) fn final_census(&self) -> Option<&'a Census> {
        (!self.data_may_change).then_some(self.census)
    }

    /// The unit and its schema, unless finding that would take more than `most_facts`.
    pub(super) fn with_schema(
        &mut self,
        most_facts: usize,
        context: &mut Context,
    ) -> Result<Option<(&mut Unit, &mut Schema<'a>)>> {
        if self.schema.is_none() {
            let (program, lessons) = (&self.unit.program, &self.stage.lessons);
            let seeds = Schema::seeds(program, self.facts, self.census, lessons);
            if seeds.len() <= most_facts {
                self.schema = Some(Schema::new(program, &seeds, lessons, context)?);
            }
        }
        Ok(self.schema.as_mut().map(|schema| (&mut self.unit, schema)))
    }
}
