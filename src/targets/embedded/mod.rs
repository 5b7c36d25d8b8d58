//! The embedded engine: semi-naive evaluation of a plan, in this process.

mod fixpoint;
mod groups;
mod machine;
mod row_set;
mod steps;
mod table;

use super::{Job, Results};
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{Literal, Plan, Rows, TermId, Var};
use fixpoint::Keep;
use machine::Machine;
use steps::{Compiler, Sink};
use table::Table;

/// Evaluates a plan and returns its outputs.
pub(crate) fn run(job: Job<'_>, context: &mut Context) -> Result<Results> {
    Ok(Database::fill(job, Keep::Outputs, context)?.into_results(job.plan))
}

/// Every relation of a plan, evaluated.
pub(crate) struct Database {
    tables: Vec<Table>,
    /// The value of the witness of each clause that concluded a new row, in order.
    pub(crate) trace: Vec<Vec<TermId>>,
}

impl Database {
    pub(crate) fn evaluate(job: Job<'_>, context: &mut Context) -> Result<Self> {
        Self::fill(job, Keep::Everything, context)
    }

    fn fill(job: Job<'_>, keep: Keep, context: &mut Context) -> Result<Self> {
        let relations = job.plan.program.relations.iter();
        let mut tables: Vec<Table> =
            relations.map(|relation| Table::new(relation.arity())).collect();
        for (id, rows) in job.inputs() {
            tables[id.index()] = Table::of_input(rows.clone());
        }
        let mut database = Self { tables, trace: Vec::new() };
        fixpoint::evaluate(job.plan, keep, &mut Machine::new(job.plan, &mut database, context))?;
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
