//! What the columns and variables of a plan hold.
//!
//! Columns and variables that exchange values, by a join, an equation or a test for the same term,
//! are one class and have one [`ColumnType`]. So a target may choose a representation for each
//! type, and never has to convert between two, except to put an argument into a function term.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::builtins::operations::{DIFFERENT, DIRECT_PART};
use crate::logic::{
    AggregateFunction, AggregateOutput, Atom, Call, Literal, Pattern, Plan, RelationId, Role,
    TermId, Var,
};

/// How much the rules must know of the terms of a class. Each allows all that an earlier one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ColumnType {
    /// Terms of the input and constants, which are only tested for being the same. Any one-to-one
    /// code will do for them.
    Opaque,
    /// Aggregates read these as numbers, or compute them. They are still terms: one may be no
    /// number, and two with the same value may differ.
    Numeric,
    /// Terms that are built, opened, put in order, or passed to or from a built-in.
    Structured,
}

/// The type of each column, variable and function argument of a plan.
pub(crate) struct ColumnTypes {
    nodes: Nodes,
    /// By node.
    types: Vec<ColumnType>,
}

/// A number for each thing that holds terms.
struct Nodes {
    /// That of each relation's first column.
    relations: Vec<usize>,
    /// That of each clause's first variable.
    clauses: Vec<usize>,
    /// By function symbol and position.
    arguments: BTreeMap<(TermId, usize), usize>,
}

impl ColumnTypes {
    pub(crate) fn of(plan: &Plan) -> Self {
        let mut inference = Inference::new(plan);
        for (index, clause) in plan.program.clauses.iter().enumerate() {
            inference.variables = inference.nodes.clauses[index];
            inference.atom(&clause.head, Use::Built);
            Literal::visit_all(&clause.body, &mut |literal, _| inference.literal(literal));
        }
        for &id in
            plan.inputs.iter().filter(|&&id| matches!(plan.program[id].role, Role::Appearance))
        {
            let term = inference.nodes.relations[id.index()];
            inference
                .needs
                .extend([(term, ColumnType::Structured), (term + 1, ColumnType::Numeric)]);
        }
        inference.finish()
    }

    pub(crate) fn column(&self, relation: RelationId, column: usize) -> ColumnType {
        self.types[self.nodes.relations[relation.index()] + column]
    }

    /// The type of a variable of the clause at this position.
    pub(crate) fn variable(&self, clause: usize, variable: Var) -> ColumnType {
        self.types[self.nodes.clauses[clause] + variable.index()]
    }

    /// The type of each argument, by symbol and position, of the function terms in the rules.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = ((TermId, usize), ColumnType)> {
        self.nodes.arguments.iter().map(|(&argument, &node)| (argument, self.types[node]))
    }
}

/// What happens to a compound pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Built,
    Matched,
}

struct Inference {
    nodes: Nodes,
    classes: UnionFind<usize>,
    /// The least type that the class of a node must have.
    needs: Vec<(usize, ColumnType)>,
    /// Whether something looks into function terms, whatever their symbol.
    opens_functions: bool,
    /// The node of the first variable of the clause at hand.
    variables: usize,
}

impl Inference {
    fn new(plan: &Plan) -> Self {
        let mut next = 0;
        let mut take = |count: usize| {
            next += count;
            next - count
        };
        let relations = plan.program.relations.iter().map(|it| take(it.arity())).collect();
        let clauses = plan.program.clauses.iter().map(|it| take(it.variables.len())).collect();
        Self {
            nodes: Nodes { relations, clauses, arguments: BTreeMap::new() },
            classes: UnionFind::new(next),
            needs: Vec::new(),
            opens_functions: false,
            variables: 0,
        }
    }

    fn finish(mut self) -> ColumnTypes {
        if self.opens_functions {
            self.needs
                .extend(self.nodes.arguments.values().map(|&it| (it, ColumnType::Structured)));
        }
        let classes = self.classes.into_labeling();
        let mut types = vec![ColumnType::Opaque; classes.len()];
        for (node, needed) in self.needs {
            types[classes[node]] = types[classes[node]].max(needed);
        }
        ColumnTypes { nodes: self.nodes, types: classes.iter().map(|&it| types[it]).collect() }
    }

    fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Atom(atom) => self.atom(atom, Use::Matched),
            Literal::Equal(left, right) => {
                self.class([(left, Use::Matched), (right, Use::Built)], ColumnType::Opaque);
            }
            Literal::Builtin(_, sides, _) => {
                self.class(sides.iter().map(|side| (side, Use::Matched)), ColumnType::Structured);
            }
            Literal::Call(call) => self.call(call),
            Literal::Not(_) => {}
            Literal::Collect(collect) => {
                self.opens_functions = true;
                let patterns = [(&collect.template, Use::Built), (&collect.result, Use::Matched)];
                self.class(patterns, ColumnType::Structured);
            }
            Literal::Aggregate(aggregate) => {
                for group in &aggregate.groups {
                    self.class([(group, Use::Matched)], ColumnType::Opaque);
                }
                aggregate.outputs.iter().for_each(|output| self.output(output));
            }
        }
    }

    fn atom(&mut self, atom: &Atom, usage: Use) {
        let first = self.nodes.relations[atom.relation.index()];
        atom.args.iter().zip(first..).for_each(|(arg, column)| self.join(arg, usage, column));
    }

    fn call(&mut self, call: &Call) {
        self.opens_functions |= *call.operation == DIRECT_PART;
        let inputs = call.inputs.iter().map(|input| (input, Use::Built));
        let outputs = call.outputs.iter().map(|output| (output, Use::Matched));
        let only_compares = *call.operation == DIFFERENT;
        let needed = if only_compares { ColumnType::Opaque } else { ColumnType::Structured };
        self.class(inputs.chain(outputs), needed);
    }

    fn output(&mut self, output: &AggregateOutput) {
        let (value, result) = ((&output.value, Use::Built), (&output.result, Use::Matched));
        if output.function == AggregateFunction::Count {
            self.class([value], ColumnType::Opaque);
            self.class([result], ColumnType::Numeric);
        } else if output.function.is_numeric() {
            self.class([value, result], ColumnType::Numeric);
        } else {
            self.opens_functions = true;
            self.class([value, result], ColumnType::Structured);
        }
    }

    /// Puts the patterns into one class, of at least the `needed` type.
    fn class<'a>(&mut self, all: impl IntoIterator<Item = (&'a Pattern, Use)>, needed: ColumnType) {
        let node = self.classes.new_set();
        self.needs.push((node, needed));
        all.into_iter().for_each(|(pattern, usage)| self.join(pattern, usage, node));
    }

    fn join(&mut self, pattern: &Pattern, usage: Use, node: usize) {
        match pattern {
            Pattern::Const(_) => {}
            Pattern::Var(variable) => {
                _ = self.classes.union(node, self.variables + variable.index())
            }
            Pattern::Function(symbol, args) => {
                for (position, arg) in args.iter().enumerate() {
                    let entry = self.nodes.arguments.entry((*symbol, position));
                    let argument = *entry.or_insert_with(|| self.classes.new_set());
                    self.join(arg, usage, argument);
                    if usage == Use::Matched {
                        self.needs.push((argument, ColumnType::Structured));
                    }
                }
            }
            _ => pattern.parts().for_each(|part| self.join(part, usage, node)),
        }
        if pattern.is_compound() {
            self.needs.push((node, ColumnType::Structured));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ColumnType::*;
    use super::*;
    use crate::analysis::sketch;
    use crate::logic::Terms;

    /// The types of the columns of each named relation.
    #[track_caller]
    fn has_types(text: &str, expected: &[(&str, &[ColumnType])]) -> ColumnTypes {
        let plan = sketch::plan(text, &mut Terms::new());
        let types = ColumnTypes::of(&plan);
        for &(name, columns) in expected {
            let (id, relation) = plan.program.relations().find(|it| it.1.name == name).unwrap();
            let found: Vec<_> = (0..relation.arity()).map(|it| types.column(id, it)).collect();
            assert_eq!(found, columns, "{name}");
        }
        types
    }

    #[test]
    fn what_is_only_compared_is_opaque() {
        has_types(
            "(r X Z) (p X Y) (p Y Z) (!different X Z) (not (q X 1)) (= Y 2)",
            &[("r", &[Opaque, Opaque]), ("q", &[Opaque, Opaque])],
        );
    }

    #[test]
    fn a_type_spreads_through_its_class_and_no_further() {
        let types = has_types(
            "(r X Y) (p X Y) (!is_blank Y).
             (s A B) (r C D) (q A B) (!different A D).
             (t [X]) (u X Y)",
            &[
                ("q", &[Structured, Opaque]),
                ("p", &[Opaque, Structured]),
                ("u", &[Structured, Opaque]),
            ],
        );
        assert_eq!([0, 1].map(|it| types.variable(0, Var(it))), [Opaque, Structured]);
    }

    #[test]
    fn an_argument_is_opaque_until_a_rule_looks_at_it() {
        let built = "(r (f X) (g Y)) (p X Y).";
        let types = has_types(built, &[("r", &[Structured; 2]), ("p", &[Opaque; 2])]);
        assert_eq!(types.arguments().map(|it| it.1).collect::<Vec<_>>(), [Opaque; 2]);
        has_types(&format!("{built} (s Z) (r T U) (= (g Z) U)"), &[("p", &[Opaque, Structured])]);
        has_types(&format!("{built} (s L) (collect T L (r T U))"), &[("p", &[Structured; 2])]);
    }

    #[test]
    fn only_the_values_of_an_aggregate_are_numbers() {
        has_types(
            "(r G N T) (aggregate [G] [(count O N) (sum A T)] (p G O A)).
             (s G F) (aggregate [G] [(sample A F)] (q G A))",
            &[
                ("p", &[Opaque, Opaque, Numeric]),
                ("r", &[Opaque, Numeric, Numeric]),
                ("q", &[Opaque, Structured]),
            ],
        );
    }
}
