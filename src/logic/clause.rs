//! Horn clauses with negation, aggregation and built-ins.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Aggregate, Direction, Origin, Pattern, RelationId, TermId, Var, VarSet};
use crate::builtins::{Builtin, Control, Operation};
use crate::diagnostics::Span;

/// A relation applied to arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    /// The relation.
    pub relation: RelationId,
    /// As many arguments as its arity.
    pub args: Vec<Pattern>,
}

impl Atom {
    /// An atom whose arguments are variables.
    pub fn of_variables(relation: RelationId, variables: impl IntoIterator<Item = Var>) -> Self {
        Self { relation, args: variables.into_iter().map(Pattern::Var).collect() }
    }

    /// `holds(model, subject, predicate, object)`.
    pub fn holds(model: Pattern, [subject, predicate, object]: [Pattern; 3]) -> Self {
        Self { relation: RelationId::HOLDS, args: vec![model, subject, predicate, object] }
    }

    /// The variables of the arguments.
    pub fn variables(&self) -> VarSet {
        Pattern::variables_of(&self.args)
    }

    /// Whether the arguments are distinct variables.
    pub(crate) fn is_open(&self) -> bool {
        self.args.iter().all(|argument| argument.as_var().is_some())
            && self.variables().len() == self.args.len()
    }
}

/// A built-in in one direction: given the inputs, it yields rows that the outputs must match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// What is computed.
    pub operation: &'static Operation,
    /// Ground by the time of the call.
    pub inputs: Vec<Pattern>,
    /// Any patterns, bound or not; they are matched as terms.
    pub outputs: Vec<Pattern>,
    /// The built-in as it is written in the source, where that is not just the rule.
    pub span: Span,
}

/// Aggregation: `result` is the list with one `template` for each distinct solution of `body`,
/// in the order of [`builtins::collect_order`](crate::builtins).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Collect {
    /// What is listed.
    pub template: Pattern,
    /// A solution gives a value to each variable that is first bound by this conjunction.
    pub body: Vec<Literal>,
    /// Matched against the list.
    pub result: Pattern,
}

/// One conjunct of a body. A variable that is first bound inside `Not`, `Collect` or `Aggregate`
/// occurs nowhere outside it, unless it is one of an aggregate's groups.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Literal {
    /// A row of a relation.
    Atom(Atom),
    /// Both sides are the same term. In a plan the right side is ground when it is reached.
    Equal(Pattern, Pattern),
    /// A built-in with its subject and object, before a direction is chosen. Not in a plan.
    Builtin(&'static Builtin, Box<[Pattern; 2]>, Span),
    /// A built-in in one direction.
    Call(Box<Call>),
    /// The conjunction has no solution.
    Not(Vec<Literal>),
    /// All solutions of a conjunction, as a list.
    Collect(Box<Collect>),
    /// Counts, sums and their kin over the solutions of a conjunction.
    Aggregate(Box<Aggregate>),
}

impl Literal {
    /// A built-in in one direction.
    pub fn call(
        operation: &'static Operation,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
        span: Span,
    ) -> Self {
        Self::Call(Box::new(Call { operation, inputs, outputs, span }))
    }

    /// The atom, if this is a positive one.
    pub fn as_atom(&self) -> Option<&Atom> {
        match self {
            Self::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    /// The cut, optional or `log:bound` that this is, which makes its body run in the written order.
    pub(crate) fn control(&self) -> Option<Control> {
        match self {
            Self::Builtin(builtin, ..) => Control::of(builtin),
            _ => None,
        }
    }

    /// The conjunction inside a negation or aggregation.
    pub fn nested(&self) -> Option<&[Literal]> {
        match self {
            Self::Not(body) => Some(body),
            Self::Collect(collect) => Some(&collect.body),
            Self::Aggregate(aggregate) => Some(&aggregate.body),
            _ => None,
        }
    }

    /// The conjunction inside a collection or an aggregate.
    pub fn aggregated(&self) -> Option<&[Literal]> {
        self.nested().filter(|_| !matches!(self, Self::Not(_)))
    }

    /// The conjunction inside a negation or aggregation, to change.
    pub fn nested_mut(&mut self) -> Option<&mut Vec<Literal>> {
        match self {
            Self::Not(body) => Some(body),
            Self::Collect(collect) => Some(&mut collect.body),
            Self::Aggregate(aggregate) => Some(&mut aggregate.body),
            _ => None,
        }
    }

    /// Calls `visit` on each pattern, at any depth of negation.
    pub fn visit_patterns<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        match self {
            Self::Atom(atom) => atom.args.iter().for_each(visit),
            Self::Equal(left, right) => [left, right].into_iter().for_each(visit),
            Self::Builtin(_, sides, _) => sides.iter().for_each(visit),
            Self::Call(call) => call.inputs.iter().chain(&call.outputs).for_each(visit),
            Self::Not(body) => body.iter().for_each(|literal| literal.visit_patterns(visit)),
            Self::Collect(collect) => {
                visit(&collect.template);
                collect.body.iter().for_each(|literal| literal.visit_patterns(visit));
                visit(&collect.result);
            }
            Self::Aggregate(aggregate) => {
                aggregate.groups.iter().for_each(&mut *visit);
                aggregate.body.iter().for_each(|literal| literal.visit_patterns(visit));
                for output in &aggregate.outputs {
                    visit(&output.value);
                    visit(&output.result);
                }
            }
        }
    }

    /// Calls `change` on each pattern, at any depth of negation.
    pub fn change_patterns(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        match self {
            Self::Atom(atom) => atom.args.iter_mut().for_each(change),
            Self::Equal(left, right) => [left, right].into_iter().for_each(change),
            Self::Builtin(_, sides, _) => sides.iter_mut().for_each(change),
            Self::Call(call) => call.inputs.iter_mut().chain(&mut call.outputs).for_each(change),
            Self::Not(body) => body.iter_mut().for_each(|literal| literal.change_patterns(change)),
            Self::Collect(collect) => {
                change(&mut collect.template);
                collect.body.iter_mut().for_each(|literal| literal.change_patterns(change));
                change(&mut collect.result);
            }
            Self::Aggregate(aggregate) => {
                aggregate.groups.iter_mut().for_each(&mut *change);
                aggregate.body.iter_mut().for_each(|literal| literal.change_patterns(change));
                for output in &mut aggregate.outputs {
                    change(&mut output.value);
                    change(&mut output.result);
                }
            }
        }
    }

    /// Every variable, at any depth of negation.
    pub fn variables(&self) -> VarSet {
        let mut found = VarSet::new();
        self.visit_patterns(&mut |pattern| {
            pattern.visit_variables(&mut |variable| {
                found.insert(variable);
            });
        });
        found
    }

    /// The variables that have a value once this literal has succeeded.
    pub fn binds(&self) -> VarSet {
        match self {
            Self::Not(_) => VarSet::new(),
            Self::Builtin(_, sides, _) if self.control() == Some(Control::Bound) => {
                Pattern::variables_of(&sides[1..])
            }
            Self::Collect(collect) => Pattern::variables_of([&collect.result]),
            Self::Aggregate(aggregate) => Pattern::variables_of(aggregate.yielded()),
            _ => self.variables(),
        }
    }

    /// Calls `visit` on each literal of `body` and of what is nested in it, saying whether it is
    /// nested.
    pub fn visit_all<'a>(body: &'a [Literal], visit: &mut dyn FnMut(&'a Literal, bool)) {
        for literal in body {
            visit(literal, false);
            if let Some(nested) = literal.nested() {
                Self::visit_all(nested, &mut |inner, _| visit(inner, true));
            }
        }
    }

    /// A body whose variables are numbered as they occur, and the variable that each number replaces.
    pub(crate) fn renumbered(body: &[Literal]) -> (Vec<Literal>, Vec<Var>) {
        let (mut body, mut variables, mut numbers) =
            (body.to_vec(), Vec::new(), HashMap::default());
        let mut number = |variable| {
            let next = || {
                variables.push(variable);
                Var(variables.len() as u32 - 1)
            };
            Some((*numbers.entry(variable).or_insert_with(next)).into())
        };
        for literal in &mut body {
            literal.change_patterns(&mut |pattern| pattern.substitute(&mut number));
        }
        (body, variables)
    }

    /// Calls `change` on each atom of `body`, saying whether it is nested.
    pub fn change_atoms(body: &mut [Literal], change: &mut dyn FnMut(&mut Atom, bool)) {
        for literal in body {
            if let Self::Atom(atom) = literal {
                change(atom, false);
            } else if let Some(nested) = literal.nested_mut() {
                Self::change_atoms(nested, &mut |atom, _| change(atom, true));
            }
        }
    }
}

/// `head :- body`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The conclusion.
    pub head: Atom,
    /// The premises. In a plan they can be evaluated from left to right.
    pub body: Vec<Literal>,
    /// The name of each [`Var`]. Names need not be distinct, and not all need be used.
    pub variables: Arc<Vec<String>>,
    /// When it is evaluated. Every clause of a plan is forward.
    pub direction: Direction,
    /// Where it comes from.
    pub origin: Origin,
    /// Set only when a derivation is traced: patterns whose values identify the step.
    pub witness: Option<Vec<Pattern>>,
}

impl Clause {
    /// A forward clause that the compiler adds, over variables with the given names.
    pub fn generated(head: Atom, body: Vec<Literal>, variables: &[&str], purpose: &str) -> Self {
        Self {
            head,
            body,
            variables: Arc::new(variables.iter().map(|&name| name.to_owned()).collect()),
            direction: Direction::Forward,
            origin: Origin::generated(purpose),
            witness: None,
        }
    }

    /// A forward clause over the variables of this one, and with its origin.
    pub fn sibling(&self, head: Atom, body: Vec<Literal>) -> Self {
        Self {
            head,
            body,
            variables: self.variables.clone(),
            direction: Direction::Forward,
            origin: self.origin.clone(),
            witness: None,
        }
    }

    /// Adds a variable.
    pub fn fresh_variable(&mut self, name: &str) -> Var {
        let names = Arc::make_mut(&mut self.variables);
        names.push(name.to_owned());
        Var(names.len() as u32 - 1)
    }

    /// A copy of another clause, over variables that are added to this one.
    pub(crate) fn adopt(&mut self, other: &Self) -> Self {
        let (offset, mut copy) = (self.variables.len() as u32, other.clone());
        Arc::make_mut(&mut self.variables).extend_from_slice(&other.variables);
        copy.change_patterns(&mut |pattern| {
            pattern.substitute(&mut |variable| Some(Var(variable.0 + offset).into()));
        });
        copy
    }

    /// Calls `visit` on each pattern of the head and the body.
    pub fn visit_patterns<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        self.head.args.iter().for_each(&mut *visit);
        self.body.iter().for_each(|literal| literal.visit_patterns(visit));
    }

    /// Calls `change` on each pattern of the head, the body and the witness.
    pub fn change_patterns(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        self.head.args.iter_mut().for_each(&mut *change);
        self.body.iter_mut().for_each(|literal| literal.change_patterns(change));
        self.witness.iter_mut().flatten().for_each(change);
    }

    /// Calls `visit` on each atom of the body, saying whether it is under negation or aggregation.
    pub fn visit_premises<'a>(&'a self, visit: &mut dyn FnMut(&'a Atom, bool)) {
        Literal::visit_all(&self.body, &mut |literal, nested| {
            if let Literal::Atom(atom) = literal {
                visit(atom, nested);
            }
        });
    }

    /// The variables that the body gives a value.
    pub fn bound_variables(&self) -> VarSet {
        self.body.iter().flat_map(Literal::binds).collect()
    }

    /// Calls `visit` on each constant of the head and the body.
    pub fn visit_constants(&self, visit: &mut impl FnMut(TermId)) {
        fn walk(pattern: &Pattern, visit: &mut impl FnMut(TermId)) {
            if let Pattern::Const(term) | Pattern::Function(term, _) = pattern {
                visit(*term);
            }
            pattern.parts().for_each(|part| walk(part, visit));
        }
        self.visit_patterns(&mut |pattern| walk(pattern, visit));
    }
}
