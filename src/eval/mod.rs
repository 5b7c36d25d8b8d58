//! Semi-naive evaluation of a plan, in this process. It is the engine `embedded`, and it finds
//! schemas for the compiler and derivations for `explain`.

mod fixpoint;
mod groups;
mod machine;
mod row_set;
mod steps;
mod table;

use std::collections::BTreeMap;

use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{InputRows, Literal, Plan, RelationId, Rows, TermId, Var};
use fixpoint::Keep;
use machine::{Doubts, Machine};
use steps::{Compiler, Sink};
use table::Table;

/// The rows of the output relations. A relation without rows may be missing.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The rows that are true, each once, in any order.
    pub rows: BTreeMap<RelationId, Rows>,
    /// The rows that the well-founded semantics leaves undefined.
    pub undefined: BTreeMap<RelationId, Rows>,
}

/// Evaluates a plan and returns its outputs.
pub(crate) fn run(plan: &Plan, data: &InputRows, context: &mut Context) -> Result<Results> {
    let mut database = Database::fill(plan, data, Keep::Outputs, context)?;
    std::mem::take(&mut database.doubts).report(context);
    Ok(database.into_results(plan))
}

/// Every relation of a plan, evaluated.
pub(crate) struct Database {
    tables: Vec<Table>,
    doubts: Doubts,
    /// The value of the witness of each clause that concluded a new row, in order.
    pub(crate) trace: Vec<Vec<TermId>>,
}

impl Database {
    pub(crate) fn evaluate(plan: &Plan, data: &InputRows, context: &mut Context) -> Result<Self> {
        Self::fill(plan, data, Keep::Everything, context)
    }

    fn fill(plan: &Plan, data: &InputRows, keep: Keep, context: &mut Context) -> Result<Self> {
        let relations = plan.program.relations.iter();
        let mut tables: Vec<Table> =
            relations.map(|relation| Table::new(relation.arity())).collect();
        for (id, rows) in plan.input_rows(data) {
            tables[id.index()] = Table::of_input(rows.clone());
        }
        let mut database = Self { tables, doubts: Doubts::default(), trace: Vec::new() };
        fixpoint::evaluate(plan, keep, &mut Machine::new(plan, &mut database, context))?;
        Ok(database)
    }

    /// The distinct values of `variables` for which a conjunction holds, or `None` if there are
    /// more than `most`.
    pub(crate) fn solve(
        &mut self,
        plan: &Plan,
        body: &[Literal],
        variables: &[Var],
        most: usize,
        context: &mut Context,
    ) -> Result<Option<Rows>> {
        let mut machine = Machine::new(plan, self, context);
        let rule =
            Compiler::new(plan, &mut machine).compile(body, None, Sink::Gather(variables, most));
        let rows = machine.gather(&rule, variables.len())?;
        Ok((rows.len() <= most).then_some(rows))
    }

    pub(crate) fn into_results(mut self, plan: &Plan) -> Results {
        let rows = plan.outputs().map(|id| (id, std::mem::take(&mut self.tables[id.index()].rows)));
        Results { rows: rows.collect(), ..Results::default() }
    }
}
