//! Lets a backward rule make a list by saying what its `rdf:first` and `rdf:rest` are.

use super::instantiate_models::is_parameterised;
use crate::builtins::lookup;
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST};
use crate::logic::{
    Atom, Clause, Direction, Literal, Origin, Pattern, Program, RelationId, TermId,
};

const FIRST_REST: &str = "http://www.w3.org/2000/10/swap/list#firstRest";

/// Adds a copy of each such clause with `list:firstRest` for the two premises. It is the
/// compiler's own clause, so a call that gives it too little does without it.
pub(crate) fn build_lists_from_cells(program: &mut Program) {
    let backward = program.clauses.iter().filter(|clause| {
        clause.direction == Direction::Backward && !is_parameterised(clause, program)
    });
    let copies: Vec<Clause> = backward.filter_map(with_cells_paired).collect();
    program.clauses.extend(copies);
}

fn cell(literal: &Literal, part: TermId) -> Option<(&Pattern, &Pattern)> {
    match literal.as_atom()? {
        Atom { relation: RelationId::HOLDS, args } if args[2] == part.into() => {
            Some((&args[1], &args[3]))
        }
        _ => None,
    }
}

fn with_cells_paired(clause: &Clause) -> Option<Clause> {
    let (mut body, builtin) = (clause.body.clone(), lookup(FIRST_REST)?);
    let pair = |body: &[Literal], at: usize| {
        let (list, first) =
            cell(&body[at], RDF_FIRST).filter(|(list, _)| list.as_var().is_some())?;
        let is_its_rest = |(other, literal)| {
            Some((other, cell(literal, RDF_REST).filter(|(own, _)| *own == list)?.1))
        };
        let (other, rest) = body.iter().enumerate().find_map(is_its_rest)?;
        Some((at, other, [list.clone(), Pattern::List(vec![first.clone(), rest.clone()])]))
    };
    while let Some((at, other, sides)) = (0..body.len()).find_map(|at| pair(&body, at)) {
        body[at] = Literal::Builtin(builtin, Box::new(sides), clause.origin.span);
        body.remove(other);
    }
    let origin = Origin::generated("a list made from its first and rest");
    (body.len() < clause.body.len()).then(|| Clause { body, origin, ..clause.clone() })
}
