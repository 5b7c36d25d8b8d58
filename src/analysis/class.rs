//! How much logic a program needs, and whether it is sure to end.

use super::negative_cycle;
use crate::logic::{Clause, Literal, Origin, Plan, ProgramClass, VarSet};

/// Whether a clause can conclude something about a term that is neither in it nor in its premises.
pub(crate) fn builds_terms(clause: &Clause) -> bool {
    let mut known = VarSet::new();
    let mut settled = false;
    while !settled {
        let before = known.len();
        for literal in &clause.body {
            let keeps_to_known = match literal {
                Literal::Atom(_) => true,
                Literal::Call(call) => {
                    !call.operation.invents
                        && call.inputs.iter().all(|input| input.is_bound(&known))
                }
                Literal::Equal(left, right) => {
                    [left, right].iter().any(|side| !side.is_compound() && side.is_bound(&known))
                }
                _ => false,
            };
            if keeps_to_known {
                known.append(&mut literal.binds());
            }
        }
        settled = known.len() == before;
    }
    clause.head.args.iter().any(|arg| arg.is_compound() || !arg.is_bound(&known))
}

/// The class of a program of Horn clauses.
pub(crate) fn program_class(plan: &Plan) -> ProgramClass {
    let clauses = &plan.program.clauses;
    let negates = |clause: &Clause| clause.body.iter().any(|literal| literal.nested().is_some());
    if negative_cycle(&plan.program, false).is_some() {
        ProgramClass::WellFounded
    } else if clauses.iter().any(builds_terms) {
        ProgramClass::FunctionTerms
    } else if clauses.iter().any(negates) {
        ProgramClass::Stratified
    } else {
        ProgramClass::Datalog
    }
}

/// The rules that make new terms from their own consequences, and so may never stop.
pub(crate) fn endless_rules(plan: &Plan) -> Vec<&Origin> {
    let mut origins = Vec::new();
    for component in plan.components.iter().filter(|component| component.recursive) {
        for clause in component.clauses.iter().map(|&index| &plan.program.clauses[index]) {
            let mut premises = clause.body.iter().filter_map(Literal::as_atom);
            if premises.any(|atom| component.relations.contains(&atom.relation))
                && builds_terms(clause)
            {
                origins.push(&clause.origin);
            }
        }
    }
    origins.sort_by_key(|origin| origin.span);
    origins.dedup_by_key(|origin| origin.span);
    origins
}
