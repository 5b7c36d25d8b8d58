//! Answers a selective query by demand: the relations that only queries need become backward.

use std::collections::BTreeSet;

use crate::analysis::{components, cone};
use crate::logic::{Clause, Direction, Literal, Program, RelationId, Role};

/// Over more clauses than this, demand tends to reach everything, and only adds to the cost.
const MOST_CLAUSES: usize = 40;

/// Says whether any clause became backward.
pub(crate) fn direct_to_goals(program: &mut Program) -> bool {
    let is_query = |clause: &Clause| matches!(program[clause.head.relation].role, Role::Answers(_));
    let has_constant = |clause: &Clause| {
        clause
            .body
            .iter()
            .filter_map(Literal::as_atom)
            .flat_map(|atom| &atom.args)
            .any(|arg| arg.as_const().is_some())
    };
    let (mut selective, mut whole) = (Vec::new(), Vec::new());
    for clause in &program.clauses {
        let is_selective = is_query(clause) && has_constant(clause);
        clause.visit_premises(&mut |atom, nested| {
            if nested || program[clause.head.relation].is_output() && !is_selective {
                whole.push(atom.relation);
            } else if is_selective {
                selective.push(atom.relation);
            }
        });
    }
    whole.extend(
        program
            .relations()
            .filter(|(_, relation)| matches!(relation.role, Role::Demand | Role::Triples(_)))
            .map(|(id, _)| id),
    );
    let whole = cone(program, whole);
    let on_demand: BTreeSet<RelationId> =
        cone(program, selective).difference(&whole).copied().collect();

    let clauses = program.clauses.iter().filter(|clause| on_demand.contains(&clause.head.relation));
    let mut recursive = components(program).0.into_iter().filter(|component| component.recursive);
    let pays = clauses.count() <= MOST_CLAUSES
        && recursive.any(|component| on_demand.contains(&component.relations[0]));
    for clause in program
        .clauses
        .iter_mut()
        .filter(|clause| pays && on_demand.contains(&clause.head.relation))
    {
        clause.direction = Direction::Backward;
        // These clauses are no parameterised model, whatever their first column holds.
        program.relations[clause.head.relation.index()].role = Role::Internal;
    }
    pays
}
