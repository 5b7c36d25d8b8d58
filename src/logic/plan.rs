//! A program that is ready for a rule engine.

use std::collections::BTreeMap;

use super::{Program, RelationId, Role, Rows};

/// The rows of each used `Stated` and `Appearance` relation of a plan. Rows may repeat.
pub(crate) type InputRows = BTreeMap<RelationId, Rows>;

/// Relations that depend on one another, and so are evaluated together.
#[derive(Clone, Debug, Default)]
pub struct Component {
    /// Its relations; none is an input.
    pub relations: Vec<RelationId>,
    /// The positions of the clauses that conclude them.
    pub clauses: Vec<usize>,
    /// Whether one of those clauses reads one of these relations.
    pub recursive: bool,
    /// Whether one does so under negation, which needs the well-founded semantics.
    pub negative_cycle: bool,
}

/// Forward clauses over small relations, each safe from left to right, in an order of evaluation.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The clauses. Relations that no clause uses may remain; see [`used`](Self::used).
    pub program: Program,
    /// Every derived relation that is used, each after those it reads. One may have no clauses.
    pub components: Vec<Component>,
    /// The input relations that are used.
    pub inputs: Vec<RelationId>,
    /// For each relation, a guess at its rows and at the distinct values in each of its columns.
    pub estimates: Vec<(f64, Vec<f64>)>,
}

impl Plan {
    /// The relations that a target must declare: inputs first, then in order of evaluation.
    pub fn used(&self) -> impl Iterator<Item = RelationId> {
        let derived = self.components.iter().flat_map(|component| &component.relations);
        self.inputs.iter().chain(derived).copied()
    }

    /// Each input relation with its rows, be they data or a table of the program.
    pub(crate) fn input_rows<'a>(
        &'a self,
        data: &'a InputRows,
    ) -> impl Iterator<Item = (RelationId, &'a Rows)> {
        self.inputs.iter().filter_map(move |&id| match &self.program[id].role {
            Role::Table(rows) => Some((id, &**rows)),
            _ => data.get(&id).map(|rows| (id, rows)),
        })
    }

    /// The relations whose rows the engine must report.
    pub fn outputs(&self) -> impl Iterator<Item = RelationId> {
        self.used().filter(|&relation| self.program[relation].is_output())
    }

    /// Whether negation lies on a cycle anywhere.
    pub fn needs_well_founded_semantics(&self) -> bool {
        self.components.iter().any(|component| component.negative_cycle)
    }
}
