//! From a plan to clauses that Soufflé can say as they are.
//!
//! In a lowered clause only a head, a negated atom or an equation builds a term, nothing takes one
//! apart, a negation holds one literal, and every call is a test that is written in line. All else
//! is done by helper relations and by instances of the run-time [`Component`]s.

mod calls;
mod collecting;
mod negation;
mod patterns;

use std::collections::HashMap;

use super::names::Namer;
use super::runtime::Component;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::{Atom, Clause, Literal, Pattern, Plan, RelationId, Role, Var, VarSet};

/// The most columns that the interpreter of every supported version takes.
const MAX_ARITY: usize = 20;

/// One step of the program's text.
pub(super) enum Item {
    /// The start of a group of relations that are evaluated together.
    Section,
    /// The start of what one clause of the plan becomes.
    Source(usize),
    Relation(RelationId),
    Instance(String, Component),
    Rule(Clause),
    /// Each row of the unary relation is a fault of [`Lowered::faults`] at this position.
    Fault(usize, RelationId),
}

/// A way for a run to go wrong that the program reports.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaultKind {
    /// An operation met a value that it cannot compute with exactly.
    Inexact,
    /// A recursive rule built a term past `Limit::TermBytes`.
    TooLong,
    /// A recursive rule computed a value past `Limit::Rounds`.
    TooLate,
    /// A negation inside a recursion met a value that it was not evaluated for.
    Unforeseen,
}

/// How a relation is written, and where it is evaluated.
#[derive(Clone)]
pub(super) struct Place {
    pub name: String,
    /// For a relation of an instance: the constant arguments that come before its columns.
    pub fixed: Option<String>,
    /// The component of the plan whose recursion it is part of.
    pub recursion: Option<usize>,
}

/// A program in Soufflé's terms.
pub(super) struct Lowered {
    /// The plan, with the helper relations added and its clauses as they were.
    pub plan: Plan,
    /// Indexed by [`RelationId`].
    pub places: Vec<Place>,
    pub items: Vec<Item>,
    pub faults: Vec<Fault>,
}

impl Lowered {
    pub fn new(plan: &Plan) -> Result<Self> {
        let mut lowering = Lowering::new(plan);
        let mut refusals = Vec::new();
        for (number, component) in plan.components.iter().enumerate() {
            lowering.component = number;
            lowering.out.items.push(Item::Section);
            lowering.out.items.extend(component.relations.iter().copied().map(Item::Relation));
            for &index in &component.clauses {
                lowering.source = index;
                lowering.out.items.push(Item::Source(index));
                match lowering.clause(plan.program.clauses[index].clone()) {
                    Err(refusal) if !refusals.contains(&refusal) => refusals.push(refusal),
                    _ => {}
                }
            }
        }
        Error::unless_empty(ErrorKind::Unsupported, refusals).map(|()| lowering.out)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Clause> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(clause) => Some(clause),
            _ => None,
        })
    }

    pub fn place(&self, relation: RelationId) -> &Place {
        &self.places[relation.index()]
    }
}

type Refused<T = ()> = std::result::Result<T, Diagnostic>;

/// A clause while it is lowered from left to right.
struct Chain {
    /// Its body holds the lowered literals so far.
    clause: Clause,
    /// The variables that the literal at hand, the later ones or the head use.
    needed: VarSet,
}

impl Chain {
    fn bound(&self) -> VarSet {
        self.clause.bound_variables()
    }
}

struct Lowering {
    out: Lowered,
    namer: Namer,
    component: usize,
    source: usize,
    /// The helper that was made for a body and its columns; sibling clauses share it.
    helpers: HashMap<(Vec<Literal>, Vec<Var>), RelationId>,
    /// Likewise the name of the instance that was made for a body and the inputs of a call.
    instances: HashMap<(Component, Vec<Literal>, Vec<Pattern>), Place>,
    /// The instance that serves a place in the source within one recursion of the plan.
    recursive_instances: HashMap<(Component, usize, Span), Place>,
    instance_count: usize,
    /// The relations of the instances, by name and fixed arguments.
    members: HashMap<(String, String), RelationId>,
    /// For a component of the plan, the relation of the terms that enter its recursion.
    domains: HashMap<usize, RelationId>,
}

impl Lowering {
    fn new(plan: &Plan) -> Self {
        let mut namer = Namer::default();
        let unused = Place { name: String::new(), fixed: None, recursion: None };
        let mut places = vec![unused; plan.program.relations.len()];
        for id in plan.used() {
            places[id.index()].name = namer.fresh(&plan.program[id].name);
        }
        for (number, component) in plan.components.iter().enumerate() {
            for id in component.relations.iter().filter(|_| component.recursive) {
                places[id.index()].recursion = Some(number);
            }
        }
        let items = plan.inputs.iter().copied().map(Item::Relation).collect();
        let mut plan = plan.clone();
        plan.estimates.resize(places.len(), (1.0, Vec::new()));
        Self {
            out: Lowered { plan, places, items, faults: Vec::new() },
            namer,
            component: 0,
            source: 0,
            helpers: HashMap::new(),
            instances: HashMap::new(),
            recursive_instances: HashMap::new(),
            instance_count: 0,
            members: HashMap::new(),
            domains: HashMap::new(),
        }
    }

    fn clause(&mut self, clause: Clause) -> Refused {
        if self.out.plan.components[self.component].negative_cycle {
            return Err(self.refusal("it depends on its own negation"));
        }
        let mut clause = self.flatten(clause)?;
        let body = std::mem::take(&mut clause.body);
        let mut chain = Chain { clause, needed: VarSet::new() };
        for (position, literal) in body.iter().enumerate() {
            chain.needed = chain.clause.head.variables();
            chain.needed.extend(body[position..].iter().flat_map(Literal::variables));
            match literal {
                Literal::Atom(_) => chain.clause.body.push(literal.clone()),
                Literal::Equal(left, right) => self.equation(&mut chain, left, right)?,
                Literal::Call(call) => self.call(&mut chain, call)?,
                Literal::Not(inner) => self.negation(&mut chain, inner, &body[..position])?,
                Literal::Collect(it) => self.collection(&mut chain, it, &body[..position])?,
                Literal::Aggregate(_) => return Err(self.refusal("it has an aggregate")),
                Literal::Builtin(builtin, ..) => {
                    return Err(self.refusal(&format!("`{builtin}` has no direction")));
                }
            }
        }
        self.rule(chain.clause)
    }

    fn rule(&mut self, clause: Clause) -> Refused {
        let mut widest = clause.head.args.len();
        clause.visit_premises(&mut |atom, _| widest = widest.max(atom.args.len()));
        if widest > MAX_ARITY {
            return Err(self.refusal(&format!("it needs more than {MAX_ARITY} columns")));
        }
        self.out.items.push(Item::Rule(clause));
        Ok(())
    }

    fn source(&self) -> &Clause {
        &self.out.plan.program.clauses[self.source]
    }

    fn refusal(&self, reason: &str) -> Diagnostic {
        Diagnostic::new(format!("the engine `souffle` cannot run this rule: {reason}"))
            .at(self.source().origin.span)
    }

    /// Whether the literals read a relation of the recursion that is being lowered.
    fn is_recursive(&self, body: &[Literal]) -> bool {
        let in_recursion =
            |atom: &Atom| self.out.place(atom.relation).recursion == Some(self.component);
        body.iter().filter_map(Literal::as_atom).any(in_recursion)
    }

    /// Adds a relation whose rows come from `body`.
    fn relation(&mut self, place: Place, columns: Vec<String>, body: &[Literal]) -> RelationId {
        let plan = &mut self.out.plan;
        let atoms = body.iter().filter_map(Literal::as_atom);
        let rows = atoms.map(|atom| plan.estimates[atom.relation.index()].0).fold(1.0, f64::max);
        plan.estimates.push((rows, vec![rows; columns.len()]));
        let id = plan.program.declare(place.name.clone(), columns, Role::Internal);
        self.out.places.push(place);
        id
    }

    /// Declares a helper relation that is named for the source clause's head and for its `purpose`.
    fn declare(&mut self, purpose: &str, columns: Vec<String>, body: &[Literal]) -> RelationId {
        let head = &self.out.place(self.source().head.relation).name;
        let place = Place {
            name: self.namer.fresh(&format!("{}_{purpose}", head.trim_end_matches('_'))),
            fixed: None,
            recursion: self.is_recursive(body).then_some(self.component),
        };
        let id = self.relation(place, columns, body);
        self.out.items.push(Item::Relation(id));
        id
    }

    /// A relation that holds the `columns` of each solution of `body`, applied to them.
    /// `define` is [`Self::rule`] if the body is lowered already, and else [`Self::clause`].
    fn helper(
        &mut self,
        purpose: &str,
        within: &Clause,
        (body, columns): (Vec<Literal>, Vec<Var>),
        define: fn(&mut Self, Clause) -> Refused,
    ) -> Refused<Atom> {
        let key = (body, columns);
        if let Some(&known) = self.helpers.get(&key) {
            return Ok(Atom::of_variables(known, key.1));
        }
        let names = key.1.iter().map(|column| within.variables[column.index()].clone()).collect();
        let head = Atom::of_variables(self.declare(purpose, names, &key.0), key.1.clone());
        define(self, within.sibling(head.clone(), key.0.clone()))?;
        self.helpers.insert(key, head.relation);
        Ok(head)
    }

    /// Stores the solutions so far, unless they are one lookup, so that reading them twice is cheap.
    fn pause(&mut self, chain: &mut Chain) -> Refused {
        if matches!(chain.clause.body[..], [] | [Literal::Atom(_)]) {
            return Ok(());
        }
        let columns = chain.bound().intersection(&chain.needed).copied().collect();
        let body = std::mem::take(&mut chain.clause.body);
        let step = self.helper("step", &chain.clause, (body, columns), Self::rule)?;
        chain.clause.body.push(Literal::Atom(step));
        Ok(())
    }

    /// Makes each row of a unary relation a fault of the source clause.
    fn fault(&mut self, kind: FaultKind, span: Span, values: RelationId) {
        self.out.items.push(Item::Fault(self.out.faults.len(), values));
        let span = span.or(self.source().origin.span);
        self.out.faults.push(Fault { kind, span });
    }
}
