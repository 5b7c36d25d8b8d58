//! Which rules may never stop: those whose new terms can come back to be made into newer ones.

use std::collections::BTreeSet;

use foldhash::HashMap;
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::class::built_arguments;
use crate::diagnostics::Span;
use crate::logic::{Atom, Clause, Literal, Origin, Pattern, Plan, RelationId, TermId, VarSet};

/// The rules that make new terms from their own new terms, by way of the clauses that `counts`.
pub(crate) fn endless_rules(plan: &Plan, counts: impl Fn(&Origin) -> bool) -> Vec<&Origin> {
    let mut origins = Vec::new();
    for component in plan.components.iter().filter(|component| component.recursive) {
        let clauses = component.clauses.iter().map(|&index| &plan.program.clauses[index]);
        let clauses: Vec<&Clause> = clauses.filter(|clause| counts(&clause.origin)).collect();
        let recursive: BTreeSet<RelationId> = component.relations.iter().copied().collect();
        let mut flow = Flow::among(&clauses);
        let mut makers = HashMap::default();
        for clause in clauses {
            let arguments = flow.add_values(clause, &recursive);
            let built = arguments.into_iter().zip(built_arguments(clause)).filter(|pair| pair.1);
            makers.extend(built.map(|(node, _)| (node, &clause.origin)));
        }
        let cycles = tarjan_scc(&flow.graph).into_iter().filter(|nodes| nodes.len() > 1);
        origins.extend(cycles.flatten().filter_map(|node| makers.get(&node).copied()));
    }
    origins.sort_by_key(|origin| origin.span);
    origins.dedup_by_key(|origin| origin.span);
    origins
}

/// The places of the clauses that recurse, or that one which recurses depends on. In a plan, two
/// calls of a backward rule can look like a recursion, so this is for clauses as they are written.
pub(crate) fn feeds_recursion(clauses: &[&Clause]) -> BTreeSet<Span> {
    let mut flow = Flow::among(clauses);
    let mut add = |clause: &&Clause| {
        let node = flow.graph.add_node(());
        flow.conclude(node, &clause.head, 0);
        premises(clause).for_each(|premise| flow.read(premise, 0, node));
        (node, clause.origin.span)
    };
    let places: Vec<_> = clauses.iter().map(&mut add).collect();
    let mut feeds = vec![false; flow.graph.node_count()];
    // Each component comes after those that it leads to.
    for nodes in tarjan_scc(&flow.graph) {
        let found =
            nodes.len() > 1 || flow.graph.neighbors(nodes[0]).any(|next| feeds[next.index()]);
        nodes.iter().for_each(|node| feeds[node.index()] = found);
    }
    places.into_iter().filter(|(node, _)| feeds[node.index()]).map(|(_, span)| span).collect()
}

fn premises(clause: &Clause) -> impl Iterator<Item = &Atom> {
    clause.body.iter().filter_map(Literal::as_atom)
}

/// Which arguments of an atom are constants.
type Form = Vec<bool>;

fn form(atom: &Atom) -> Form {
    atom.args.iter().map(|arg| arg.as_const().is_some()).collect()
}

/// Where a column of conclusions of one form meets that of premises of another, if they have the
/// same constants where both have one. Joining them in pairs would take quadratic space.
#[derive(PartialEq, Eq, Hash)]
struct Junction {
    relation: RelationId,
    forms: [Form; 2],
    constants: Vec<TermId>,
    column: usize,
}

/// The ways that values take from conclusions to premises, and on to other conclusions.
#[derive(Default)]
struct Flow {
    graph: DiGraph<(), ()>,
    junctions: HashMap<Junction, NodeIndex>,
    /// For each relation, the forms of its conclusions and those of its premises.
    forms: HashMap<RelationId, [BTreeSet<Form>; 2]>,
}

impl Flow {
    fn among(clauses: &[&Clause]) -> Self {
        let mut flow = Self::default();
        for clause in clauses {
            for (atom, side) in premises(clause).map(|atom| (atom, 1)).chain([(&clause.head, 0)]) {
                flow.forms.entry(atom.relation).or_default()[side].insert(form(atom));
            }
        }
        flow
    }

    /// The junctions of a column of a conclusion (side 0) or a premise (side 1).
    fn junctions(&mut self, atom: &Atom, side: usize, column: usize) -> Vec<NodeIndex> {
        let junction = |other: &Form| {
            let shared = atom.args.iter().zip(other).filter(|(_, is_constant)| **is_constant);
            let constants = shared.filter_map(|(arg, _)| arg.as_const()).collect();
            let mut forms = [form(atom), other.clone()];
            forms.rotate_left(side);
            let key = Junction { relation: atom.relation, forms, constants, column };
            *self.junctions.entry(key).or_insert_with(|| self.graph.add_node(()))
        };
        self.forms[&atom.relation][1 - side].iter().map(junction).collect()
    }

    fn conclude(&mut self, from: NodeIndex, head: &Atom, column: usize) {
        for junction in self.junctions(head, 0, column) {
            self.graph.add_edge(from, junction, ());
        }
    }

    fn read(&mut self, premise: &Atom, column: usize, into: NodeIndex) {
        for junction in self.junctions(premise, 1, column) {
            self.graph.add_edge(junction, into, ());
        }
    }

    /// Adds the ways through a clause, and returns the node of each argument of its conclusion.
    fn add_values(&mut self, clause: &Clause, recursive: &BTreeSet<RelationId>) -> Vec<NodeIndex> {
        let nodes: Vec<_> = clause.variables.iter().map(|_| self.graph.add_node(())).collect();
        let (inner, outer): (Vec<_>, Vec<_>) =
            premises(clause).partition(|atom| recursive.contains(&atom.relation));
        // What a finished relation must hold has only so many values.
        let bounded: VarSet = outer.iter().flat_map(|atom| atom.variables()).collect();
        let mut known = bounded.clone();
        for atom in inner {
            for (column, arg) in atom.args.iter().enumerate() {
                arg.visit_variables(&mut |variable| {
                    known.insert(variable);
                    if !bounded.contains(&variable) {
                        self.read(atom, column, nodes[variable.index()]);
                    }
                });
            }
        }
        for literal in &clause.body {
            let computed = &literal.binds() - &known;
            for input in &literal.variables() & &known {
                let edges =
                    computed.iter().map(|output| (nodes[input.index()], nodes[output.index()]));
                self.graph.extend_with_edges(edges);
            }
            known.extend(computed);
        }
        let argument = |(column, arg): (usize, &Pattern)| {
            let node = self.graph.add_node(());
            arg.visit_variables(&mut |variable| {
                _ = self.graph.add_edge(nodes[variable.index()], node, ())
            });
            self.conclude(node, &clause.head, column);
            node
        };
        clause.head.args.iter().enumerate().map(argument).collect()
    }
}
