//! A program that is ready for a rule engine.

use super::{Program, RelationId};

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

    /// The relations whose rows the engine must report.
    pub fn outputs(&self) -> impl Iterator<Item = RelationId> {
        self.used().filter(|&relation| self.program[relation].is_output())
    }

    /// Whether negation lies on a cycle anywhere.
    pub fn needs_well_founded_semantics(&self) -> bool {
        self.components.iter().any(|component| component.negative_cycle)
    }
}
