//! The dependency graph of relations: order of evaluation, and cycles through negation.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::logic::{Clause, Component, Literal, Program, RelationId, Role};

/// For each relation, the number of its strongly connected component. A relation reads only
/// components with its own number or a smaller one.
fn component_numbers(program: &Program, counts: impl Fn(&Clause) -> bool) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    program.relations.iter().for_each(|_| _ = graph.add_node(()));
    let node = |relation: RelationId| NodeIndex::new(relation.index());
    for clause in program.clauses.iter().filter(|clause| counts(clause)) {
        clause.visit_premises(&mut |premise, _| {
            graph.add_edge(node(clause.head.relation), node(premise.relation), ());
        });
    }
    let mut numbers = vec![0; program.relations.len()];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| numbers[member.index()] = number);
    }
    numbers
}

/// The derived relations in use, grouped and ordered for evaluation, and the inputs in use.
pub(crate) fn components(program: &Program) -> (Vec<Component>, Vec<RelationId>) {
    let numbers = component_numbers(program, |_| true);
    let mut used: Vec<bool> = program
        .relations
        .iter()
        .map(|relation| matches!(relation.role, Role::Answers(_)))
        .collect();
    let mut components: BTreeMap<usize, Component> = BTreeMap::new();
    for (index, clause) in program.clauses.iter().enumerate() {
        let number = numbers[clause.head.relation.index()];
        let component = components.entry(number).or_default();
        component.clauses.push(index);
        used[clause.head.relation.index()] = true;
        clause.visit_premises(&mut |premise, nested| {
            used[premise.relation.index()] = true;
            if numbers[premise.relation.index()] == number {
                component.recursive = true;
                component.negative_cycle |= nested;
            }
        });
    }
    let mut inputs = Vec::new();
    for (id, relation) in program.relations() {
        if relation.is_input() && (used[id.index()] || matches!(relation.role, Role::Appearance)) {
            inputs.push(id);
        } else if used[id.index()] {
            components.entry(numbers[id.index()]).or_default().relations.push(id);
        }
    }
    (components.into_values().collect(), inputs)
}

fn is_demand(program: &Program, clause: &Clause) -> bool {
    matches!(program[clause.head.relation].role, Role::Demand)
}

/// The clauses on one cycle through negation or aggregation, starting with the one that negates.
/// Unless `through_demand`, a cycle that only the passing of demand closes does not count.
pub(crate) fn negative_cycle(program: &Program, through_demand: bool) -> Option<Vec<&Clause>> {
    let counts = |clause: &Clause| through_demand || !is_demand(program, clause);
    let numbers = component_numbers(program, counts);
    let (negating, negated) = program.clauses.iter().filter(|c| counts(c)).find_map(|clause| {
        let mut found = None;
        clause.visit_premises(&mut |premise, nested| {
            if nested && numbers[premise.relation.index()] == numbers[clause.head.relation.index()]
            {
                found = Some((clause, premise.relation));
            }
        });
        found
    })?;

    let definitions = program.definitions();
    let mut read_by: BTreeMap<RelationId, &Clause> = BTreeMap::from([(negated, negating)]);
    let mut queue = VecDeque::from([negated]);
    while let Some(relation) = queue.pop_front() {
        let clauses = definitions[relation.index()].iter().map(|&index| &program.clauses[index]);
        for clause in clauses.filter(|clause| counts(clause)) {
            clause.visit_premises(&mut |premise, _| {
                read_by.entry(premise.relation).or_insert_with(|| {
                    queue.push_back(premise.relation);
                    clause
                });
            });
        }
    }
    let (mut cycle, mut relation) = (Vec::new(), negating.head.relation);
    while relation != negated {
        let reader = *read_by.get(&relation)?;
        cycle.push(reader);
        relation = reader.head.relation;
    }
    cycle.push(negating);
    cycle.reverse();
    Some(cycle)
}

/// For each clause, how long it must wait where only demand closes a cycle through negation.
///
/// A clause may run once all with a smaller value are done. By then everything that it negates has
/// been asked for, because the clause that asks is a prefix of it, and has been answered, because
/// the clauses that answer negate only what lies lower still.
pub(crate) fn delays(program: &Program) -> Vec<(usize, usize)> {
    let numbers = component_numbers(program, |clause| !is_demand(program, clause));
    let delay = |clause: &Clause| {
        let (mut highest_negated, mut length) = (0, 0);
        Literal::visit_all(&clause.body, &mut |literal, nested| {
            length += usize::from(literal.nested().is_none());
            if let (Literal::Atom(atom), true) = (literal, nested) {
                highest_negated = highest_negated.max(numbers[atom.relation.index()] + 1);
            }
        });
        if highest_negated == 0 { (0, 0) } else { (highest_negated, length) }
    };
    program.clauses.iter().map(delay).collect()
}

/// Some relations, and all that they read.
pub(crate) fn cone(program: &Program, mut pending: Vec<RelationId>) -> BTreeSet<RelationId> {
    let definitions = program.definitions();
    let mut reached = BTreeSet::new();
    while let Some(relation) = pending.pop() {
        for &number in
            definitions[relation.index()].iter().take_while(|_| !reached.contains(&relation))
        {
            program.clauses[number].visit_premises(&mut |atom, _| pending.push(atom.relation));
        }
        reached.insert(relation);
    }
    reached
}
