//! How much logic a program needs.

use super::negative_cycle;
use crate::logic::{Clause, Literal, Plan, ProgramClass, VarSet};

/// Whether a clause can conclude something about a term that is neither in it nor in its premises.
pub(crate) fn builds_terms(clause: &Clause) -> bool {
    built_arguments(clause).any(|is_built| is_built)
}

/// For each argument of the conclusion, whether it can be such a term.
pub(super) fn built_arguments(clause: &Clause) -> impl Iterator<Item = bool> {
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
    clause.head.args.iter().map(move |arg| arg.is_compound() || !arg.is_bound(&known))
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
