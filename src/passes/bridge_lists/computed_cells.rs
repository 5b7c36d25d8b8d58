//! Gives the lists that rules compute their `rdf:first` and `rdf:rest`. The list terms of the data
//! have theirs stated.

use super::{backward, cell, cell_part, uncons, variables};
use crate::analysis::AtomIndex;
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST};
use crate::logic::{
    Atom, Clause, Direction, Literal, OriginKind, Pattern, Plumbing, Program, RelationId, Role,
    Terms, VarSet,
};

/// Returns whether the program now derives cells.
pub(super) fn read_cells_of_computed_lists(program: &mut Program, terms: &Terms) -> bool {
    let reads_cells = |clause: &Clause| {
        let mut found = false;
        clause.visit_premises(&mut |atom, _| found |= cell_part(atom).is_some());
        found
    };
    if !program.clauses.iter().any(reads_cells) {
        return false;
    }
    let backward_heads =
        program.clauses.iter().filter(|clause| clause.direction == Direction::Backward);
    let backward_heads = AtomIndex::new(backward_heads.map(|clause| (&clause.head, ())));
    let either = program.declare("cell", ["in_model", "list", "part", "value"], Role::Internal);
    let listed = program.declare("listed", ["in_model", "list"], Role::Internal);
    let mut listings = Vec::new();
    for clause in &mut program.clauses {
        let mut body = std::mem::take(&mut clause.body);
        open_written_lists(&mut body, clause, terms);
        clause.body = body;
        let computed = computed_variables(clause, &backward_heads);
        let may_be_new = |pattern: &Pattern| match pattern {
            Pattern::Var(variable) => computed.contains(variable),
            _ => pattern.list_members(terms).is_some_and(|members| !members.is_empty()),
        };
        Literal::change_atoms(&mut clause.body, &mut |atom, _| {
            if cell_part(atom).is_some() && may_be_new(&atom.args[1]) {
                atom.relation = either;
            }
        });
        if clause.direction == Direction::Forward && clause.head.relation == RelationId::HOLDS {
            let stored: VarSet = (clause.body.iter().filter_map(Literal::as_atom))
                .filter(|atom| {
                    atom.relation != either && backward_heads.candidates(atom).is_empty()
                })
                .flat_map(Atom::variables)
                .collect();
            let is_new = |arg: &&Pattern| {
                may_be_new(arg) && !arg.as_var().is_some_and(|v| stored.contains(&v))
            };
            for list in [&clause.head.args[1], &clause.head.args[3]].into_iter().filter(is_new) {
                let head = Atom {
                    relation: listed,
                    args: vec![clause.head.args[0].clone(), list.clone()],
                };
                listings.push(clause.sibling(head, clause.body.clone()));
            }
        }
    }

    let [model, list, first, rest] = variables();
    let names = ["model", "list", "first", "rest"];
    let is_listed =
        |list: &Pattern| Atom { relation: listed, args: vec![model.clone(), list.clone()] };
    let derives_cells = !listings.is_empty();
    program.clauses.append(&mut listings);
    for (part, value) in [(RDF_FIRST, &first), (RDF_REST, &rest)] {
        let stored = cell(&model, &list, part, value);
        let head = Atom { relation: either, ..stored.clone() };
        let opened = uncons(&list, &first, &rest);
        program.clauses.push(backward(
            head.clone(),
            vec![Literal::Atom(stored.clone())],
            &names,
            "a stored list cell",
        ));
        program.clauses.push(backward(
            head,
            vec![opened.clone()],
            &names,
            "a cell of a computed list",
        ));
        if derives_cells {
            let body = vec![Literal::Atom(is_listed(&list)), opened];
            let mut cell =
                Clause::generated(stored, body.clone(), &names, "a cell of a derived list");
            cell.origin.kind = OriginKind::Compiler(Plumbing::ListCell);
            program.clauses.push(cell);
            program.clauses.push(Clause::generated(
                is_listed(value),
                body,
                &names,
                "a part of a derived list",
            ));
        }
    }
    derives_cells
}

/// A list that is written in the rule has its cells whatever the store holds.
fn open_written_lists(body: &mut [Literal], clause: &mut Clause, terms: &Terms) {
    for literal in body {
        if let Some(nested) = literal.nested_mut() {
            open_written_lists(nested, clause, terms);
        } else if let Literal::Atom(atom) = literal
            && let Some(part) = cell_part(atom)
            && atom.args[1].list_members(terms).is_some_and(|members| !members.is_empty())
            && let list @ Pattern::Const(_) = &atom.args[1]
        {
            let (value, other) = (&atom.args[3], &clause.fresh_variable("other").into());
            *literal = if part == RDF_FIRST {
                uncons(list, value, other)
            } else {
                uncons(list, other, value)
            };
        }
    }
}

/// The variables whose value may be a list that is not in the store.
fn computed_variables(clause: &Clause, backward_heads: &AtomIndex<()>) -> VarSet {
    let mut computed = if clause.direction == Direction::Backward {
        clause.head.variables()
    } else {
        VarSet::new()
    };
    let mut cells = Vec::new();
    Literal::visit_all(&clause.body, &mut |literal, _| match literal {
        Literal::Atom(atom) if cell_part(atom).is_some() => cells.push(atom),
        Literal::Atom(atom) if backward_heads.candidates(atom).is_empty() => {}
        Literal::Call(call) => computed.append(&mut Pattern::variables_of(&call.outputs)),
        Literal::Builtin(builtin, ..)
            if builtin
                .modes
                .iter()
                .all(|mode| mode.operation.numeric || mode.operation.outputs == 0) => {}
        Literal::Aggregate(aggregate) => {
            let others = aggregate.outputs.iter().filter(|output| !output.function.is_numeric());
            computed.append(&mut Pattern::variables_of(others.map(|output| &output.result)));
        }
        _ => computed.append(&mut literal.binds()),
    });
    for _ in 0..cells.len() {
        for atom in &cells {
            if atom.args[1].as_var().is_none_or(|list| computed.contains(&list)) {
                computed.append(&mut Pattern::variables_of([&atom.args[3]]));
            }
        }
    }
    computed
}
