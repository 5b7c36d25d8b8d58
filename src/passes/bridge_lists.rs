//! Makes a list term and an `rdf:first`/`rdf:rest` chain the same list.
//!
//! The lists in the data already have their cells stated. This pass covers the rest: lists that
//! rules compute, and chains that are not terms because their nodes have names or are derived.

use super::unit::{ReportKind, Unit};
use crate::analysis::AtomIndex;
use crate::builtins::Shape;
use crate::builtins::operations::{CONS, UNCONS};
use crate::diagnostics::Span;
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_FIRST, RDF_NIL, RDF_REST};
use crate::logic::{
    Atom, Clause, Direction, Literal, Origin, OriginKind, Pattern, Plumbing, Program, Quad,
    RelationId, Role, Term, TermId, Terms, Var, VarSet,
};

/// Returns whether the program now derives cells, which are not to be printed.
pub(crate) fn bridge_lists(
    unit: &mut Unit,
    facts: &[Quad],
    data_may_change: bool,
    terms: &Terms,
) -> bool {
    let is_node = |subject: TermId| !matches!(terms.get(subject), Term::Cons(..));
    let has_chains =
        facts.iter().any(|fact| fact.triple[1] == RDF_FIRST && is_node(fact.triple[0]))
            || unit.program.clauses.iter().any(|clause| cell_part(&clause.head) == Some(RDF_FIRST));
    let derives_cells = read_cells_of_computed_lists(&mut unit.program, terms);
    if has_chains {
        read_chains_as_lists(&mut unit.program, terms);
    } else if data_may_change
        && unit.program.clauses.iter().any(|clause| takes_lists(clause, terms))
    {
        watch_for_chains(unit);
    }
    derives_cells
}

fn variables<const N: usize>() -> [Pattern; N] {
    std::array::from_fn(|number| Var(number as u32).into())
}

fn cell_part(atom: &Atom) -> Option<TermId> {
    let predicate = atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS)?.as_const()?;
    matches!(predicate, RDF_FIRST | RDF_REST).then_some(predicate)
}

fn cell(model: &Pattern, list: &Pattern, part: TermId, value: &Pattern) -> Atom {
    Atom::holds(model.clone(), [list.clone(), part.into(), value.clone()])
}

fn uncons(list: &Pattern, first: &Pattern, rest: &Pattern) -> Literal {
    Literal::call(&UNCONS, vec![list.clone()], vec![first.clone(), rest.clone()], Span::NONE)
}

fn backward(head: Atom, body: Vec<Literal>, names: &[&str], purpose: &str) -> Clause {
    Clause { direction: Direction::Backward, ..Clause::generated(head, body, names, purpose) }
}

fn read_cells_of_computed_lists(program: &mut Program, terms: &Terms) -> bool {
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

/// Calls `change` on each place where a literal needs a list and might be given a node.
fn change_list_places(literal: &mut Literal, terms: &Terms, change: &mut impl FnMut(&mut Pattern)) {
    fn in_shapes(
        shapes: &[Shape],
        pattern: &mut Pattern,
        terms: &Terms,
        change: &mut impl FnMut(&mut Pattern),
    ) {
        if let Some(mut members) = pattern.list_members(terms) {
            for (position, member) in members.iter_mut().enumerate() {
                let inner = shapes.iter().filter_map(|shape| match shape {
                    Shape::Tuple(inner) => inner.get(position).copied(),
                    _ => None,
                });
                in_shapes(&inner.collect::<Vec<_>>(), member, terms, change);
            }
            if !members.is_empty() && members.iter().any(|member| member.as_const().is_none()) {
                *pattern = Pattern::List(members);
            }
        } else if shapes.iter().any(|shape| matches!(shape, Shape::ListIn | Shape::Tuple(_))) {
            change(pattern);
        }
    }
    if let Literal::Builtin(builtin, sides, _) = literal {
        let [subject, object] = &mut **sides;
        let Some(mode) = builtin.modes.first() else { return };
        let appends = builtin.fold.as_ref().is_some_and(|fold| fold.split.is_some());
        let each_a_list = Shape::Tuple(&[Shape::ListIn; 32]);
        in_shapes(
            &[mode.subject, if appends { each_a_list } else { Shape::In }],
            subject,
            terms,
            change,
        );
        in_shapes(&[mode.object], object, terms, change);
    }
}

fn takes_lists(clause: &Clause, terms: &Terms) -> bool {
    let mut found = false;
    Literal::visit_all(&clause.body, &mut |literal, _| {
        found |= literal
            .as_atom()
            .is_some_and(|atom| list_patterns(&mut atom.clone(), terms).next().is_some());
        change_list_places(&mut literal.clone(), terms, &mut |_| found = true);
    });
    found
}

fn list_patterns<'a>(
    atom: &'a mut Atom,
    terms: &'a Terms,
) -> impl Iterator<Item = &'a mut Pattern> {
    let is_statement = atom.relation == RelationId::HOLDS;
    let is_list = move |arg: &&mut Pattern| {
        is_statement && arg.list_members(terms).is_some_and(|members| !members.is_empty())
    };
    atom.args.iter_mut().filter(is_list)
}

fn read_chains_as_lists(program: &mut Program, terms: &Terms) {
    if !program.clauses.iter().any(|clause| takes_lists(clause, terms)) {
        return;
    }
    let as_list = program.declare("as_list", ["node", "list"], Role::Internal);
    let chain = program.declare("chain", ["node", "list"], Role::Internal);
    for clause in &mut program.clauses {
        let mut body = std::mem::take(&mut clause.body);
        route_through(as_list, &mut body, clause, terms);
        clause.body = body;
    }

    let [node, list, first, next, rest] = variables();
    let names = ["node", "list", "first", "next", "rest"];
    let pair = |relation, node: &Pattern, list: &Pattern| Atom {
        relation,
        args: vec![node.clone(), list.clone()],
    };
    let is_chain = Literal::Atom(pair(chain, &node, &list));
    program.clauses.push(backward(
        pair(as_list, &list, &list),
        Vec::new(),
        &names,
        "a list is itself",
    ));
    program.clauses.push(backward(
        pair(as_list, &node, &list),
        vec![is_chain],
        &names,
        "a chain is a list",
    ));
    let model = DEFAULT_MODEL.into();
    let links = vec![
        Literal::Atom(cell(&model, &node, RDF_FIRST, &first)),
        Literal::Atom(cell(&model, &node, RDF_REST, &next)),
        Literal::Atom(pair(chain, &next, &rest)),
        Literal::call(&CONS, vec![first, rest], vec![list.clone()], Span::NONE),
    ];
    let nil = RDF_NIL.into();
    program.clauses.push(Clause::generated(
        pair(chain, &nil, &nil),
        Vec::new(),
        &names,
        "the end of a chain",
    ));
    program.clauses.push(Clause::generated(
        pair(chain, &node, &list),
        links,
        &names,
        "a link of a chain",
    ));
}

fn route_through(as_list: RelationId, body: &mut Vec<Literal>, clause: &mut Clause, terms: &Terms) {
    let mut routes = Vec::new();
    for literal in body.iter_mut() {
        let mut reroute = |place: &mut Pattern, is_node: bool| {
            let other = Pattern::Var(clause.fresh_variable(if is_node { "list" } else { "node" }));
            let mut args = vec![std::mem::replace(place, other.clone()), other];
            args.rotate_left(usize::from(!is_node));
            routes.push(Literal::Atom(Atom { relation: as_list, args }));
        };
        change_list_places(literal, terms, &mut |place| reroute(place, true));
        if let Literal::Atom(atom) = literal {
            list_patterns(atom, terms).for_each(|place| reroute(place, false));
        } else if let Some(nested) = literal.nested_mut() {
            route_through(as_list, nested, clause, terms);
        }
    }
    body.append(&mut routes);
}

fn watch_for_chains(unit: &mut Unit) {
    let [node, first, head, tail] = variables();
    let origin = Origin::generated("a list whose nodes have names");
    let relation = unit.declare_report("list_node", ["node"], ReportKind::ListNodes, None, origin);
    let body = vec![
        Literal::Atom(cell(&DEFAULT_MODEL.into(), &node, RDF_FIRST, &first)),
        Literal::Not(vec![uncons(&node, &head, &tail)]),
    ];
    let (head, names) = (Atom { relation, args: vec![node] }, ["node", "first", "head", "tail"]);
    unit.program.clauses.push(Clause::generated(
        head,
        body,
        &names,
        "a list whose nodes have names",
    ));
}
