//! Reads an input in place of a helper relation that only copies it, as the steps of a transitive
//! rule often do. An engine would store and index the rows twice.

use std::collections::BTreeMap;

use super::census::Census;
use crate::logic::vocabulary::TERM_FACTS;
use crate::logic::{Clause, Literal, Program, RelationId, Role, Selector};

pub(crate) fn inline_copies(program: &mut Program, census: &Census) {
    let is_empty = |input: RelationId| match program[input].role {
        Role::Stated(Selector { model: Some(model), predicate: Some(predicate) }) => {
            model != TERM_FACTS && !census.has(model, predicate)
        }
        _ => false,
    };
    let mut originals = BTreeMap::new();
    for ((id, relation), clauses) in program.relations().zip(program.definitions()) {
        let sources = clauses.iter().map(|&clause| copied_input(&program.clauses[clause], program));
        let sources: Vec<_> = sources.filter(|source| !source.is_some_and(is_empty)).collect();
        if let (Role::Internal, [Some(source)]) = (&relation.role, &sources[..]) {
            originals.insert(id, *source);
        }
    }
    program.clauses.retain(|clause| !originals.contains_key(&clause.head.relation));
    for clause in &mut program.clauses {
        Literal::change_atoms(&mut clause.body, &mut |atom, _| {
            atom.relation = originals.get(&atom.relation).copied().unwrap_or(atom.relation);
        });
    }
}

/// The input of which the clause concludes each row as it is.
fn copied_input(clause: &Clause, program: &Program) -> Option<RelationId> {
    let [Literal::Atom(premise)] = &clause.body[..] else { return None };
    let is_copy = premise.is_open() && premise.args == clause.head.args && clause.witness.is_none();
    (is_copy && program[premise.relation].is_input()).then_some(premise.relation)
}
