//! Grows a transitive closure from the end that a query fixes.
//!
//! Demand keeps a constant fixed only if the recursive premise carries it. With the recursion at
//! the other end, it would ask for the paths of every node on the way.

use crate::logic::{Atom, Clause, Literal, Pattern, Program, RelationId, Role, Var};

type Edge = (RelationId, Var, Var);

fn edge(atom: &Atom) -> Option<Edge> {
    match atom.args[..] {
        [Pattern::Var(from), Pattern::Var(to)] if from != to => Some((atom.relation, from, to)),
        _ => None,
    }
}

fn premises(clause: &Clause) -> Option<Vec<Edge>> {
    clause.body.iter().map(|literal| edge(literal.as_atom()?)).collect()
}

/// The relation that a clause only copies.
fn copied(clause: &Clause) -> Option<RelationId> {
    let (_, x, y) = edge(&clause.head)?;
    let [(source, from, to)] = premises(clause)?[..] else { return None };
    ((from, to) == (x, y)).then_some(source)
}

/// The relation of steps by which a clause extends its own head, at either end.
fn extended_by(clause: &Clause) -> Option<RelationId> {
    let (own, x, z) = edge(&clause.head)?;
    let [a, b] = premises(clause)?[..] else { return None };
    let is_path =
        |(first, second): &(Edge, Edge)| first.1 == x && first.2 == second.1 && second.2 == z;
    let (first, second) = [(a, b), (b, a)].into_iter().find(is_path)?;
    ((first.0 == own) != (second.0 == own)).then_some(if first.0 == own {
        second.0
    } else {
        first.0
    })
}

/// If a relation is exactly the closure of another: that one, and the clause that recurses.
fn closure_of<'a>(
    relation: RelationId,
    program: &'a Program,
    definitions: &[Vec<usize>],
) -> Option<(RelationId, &'a Clause)> {
    let clauses_of = |relation: RelationId| {
        definitions[relation.index()].iter().map(|&number| &program.clauses[number])
    };
    let (steps, recursive) =
        clauses_of(relation).find_map(|clause| Some((extended_by(clause)?, clause)))?;
    let is_among_steps =
        |source| source == steps || clauses_of(steps).any(|clause| copied(clause) == Some(source));
    let adds_only_paths =
        |clause| extended_by(clause) == Some(steps) || copied(clause).is_some_and(is_among_steps);
    let has_every_step = clauses_of(relation).any(|clause| copied(clause) == Some(steps));
    (has_every_step && clauses_of(relation).all(adds_only_paths)).then_some((steps, recursive))
}

/// Gives each premise of a query that fixes an end of a closure a relation of its own.
pub(crate) fn orient_closures(program: &mut Program) {
    let definitions = program.definitions();
    let mut added = Vec::new();
    for number in 0..program.clauses.len() {
        let query = &program.clauses[number];
        if !matches!(program[query.head.relation].role, Role::Answers(_)) {
            continue;
        }
        for position in 0..query.body.len() {
            let Some(atom) = program.clauses[number].body[position].as_atom() else { continue };
            let Some(fixed) = atom.args.iter().position(|arg| arg.as_const().is_some()) else {
                continue;
            };
            let Some((steps, rule)) = closure_of(atom.relation, program, &definitions) else {
                continue;
            };
            let (end, origin) = (atom.args[fixed].clone(), rule.origin.clone());
            let name = format!("{}_{}", program[atom.relation].name, ["from", "to"][fixed]);
            let other_end = atom.args[1 - fixed].clone();

            let reached = program.declare(name, ["node"], Role::Internal);
            let at = |node: Pattern| Atom { relation: reached, args: vec![node] };
            let step_from = |near: Pattern| {
                let mut args = vec![near, Var(1).into()];
                args.rotate_left(fixed);
                Literal::Atom(Atom { relation: steps, args })
            };
            for body in [
                vec![step_from(end)],
                vec![Literal::Atom(at(Var(0).into())), step_from(Var(0).into())],
            ] {
                added.push(Clause {
                    origin: origin.clone(),
                    ..Clause::generated(at(Var(1).into()), body, &["near", "far"], "")
                });
            }
            program.clauses[number].body[position] = Literal::Atom(at(other_end));
        }
    }
    if !added.is_empty() {
        program.clauses.append(&mut added);
        let needed = crate::analysis::cone(
            program,
            program
                .relations()
                .filter(|(_, relation)| relation.is_output())
                .map(|(id, _)| id)
                .collect(),
        );
        program.clauses.retain(|clause| needed.contains(&clause.head.relation));
    }
}
