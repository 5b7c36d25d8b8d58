//! From a plan to clauses that Soufflé can say as they are.
//!
//! The plan is [flattened](crate::passes::flatten) first. In a lowered clause, moreover, no equation
//! opens a term, every call is a test that is written in line, and every aggregate is a count. All
//! else is done by helper relations and by instances of the run-time [`Component`]s.

mod aggregation;
mod calls;
mod equations;

use std::collections::{BTreeSet, HashMap};

use super::faults::{FaultCause, FaultSite};
use super::names::Namer;
use super::operations;
use super::runtime::Component;
use super::spelling::Codes;
use crate::analysis::{ColumnType, ColumnTypes};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::{Atom, Clause, Literal, Pattern, Plan, RelationId, Role, Terms, Var, VarSet};
use crate::passes::{Abilities, Flat, declare_helper, flatten};
use aggregation::Aggregation;
use equations::{MAX_NESTING, nests_too_deeply};

/// The most columns that the interpreter of every supported version takes.
const MAX_ARITY: usize = 20;

const ABILITIES: Abilities = Abilities { negates: operations::negates, most_columns: MAX_ARITY };

/// One step of the program's text.
pub(super) enum Item {
    /// The start of a group of relations that are evaluated together.
    Section,
    /// The start of what one clause of the flat plan becomes.
    Source(usize),
    Relation(RelationId),
    Instance(String, Component),
    Rule(Clause),
    /// Each row of the unary relation is a fault of [`Lowered::faults`] at this position.
    Fault(usize, RelationId),
}

/// How a relation is written, and where it is evaluated.
#[derive(Clone, Default)]
pub(super) struct EmittedRelation {
    pub name: String,
    /// For a relation of an instance: the constant arguments that come before its columns.
    pub fixed: String,
    /// Whether each column holds codes. Those that are missing here hold spelled terms.
    pub coded: Vec<bool>,
    /// How many columns at its start are written as one number, which stands for a group.
    pub group_columns: Option<usize>,
    /// Whether a number of the row's own comes after that one.
    pub numbers_rows: bool,
    /// The component of the plan whose recursion it is part of.
    pub recursion: Option<usize>,
}

impl EmittedRelation {
    pub fn is_coded(&self, column: usize) -> bool {
        self.coded.get(column) == Some(&true)
    }
}

/// An instance of a run-time component.
#[derive(Clone)]
struct Instance {
    name: String,
    /// The component of the plan whose recursion it is part of.
    recursion: Option<usize>,
}

/// How the terms are written that no rule looks into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OpaqueTerms {
    Spelled,
    /// As numbers, which Soufflé reads and writes about three times as fast as symbols.
    Coded,
}

/// A program in Soufflé's terms.
pub(super) struct Lowered {
    /// The flat plan, with the relations of lowering added and its clauses as they were.
    pub plan: Plan,
    /// `None` if all terms are spelled.
    types: Option<ColumnTypes>,
    /// Indexed by [`RelationId`].
    relations: Vec<EmittedRelation>,
    pub items: Vec<Item>,
    pub faults: Vec<FaultSite>,
}

impl Lowered {
    pub fn new(plan: &Plan, opaque: OpaqueTerms) -> Result<Self> {
        let Flat { plan, unforeseen } = flat(plan)?;
        let components = plan.components.clone();
        let mut lowering = Lowering::new(plan, opaque);
        let mut refusals = Vec::new();
        for (number, component) in components.iter().enumerate() {
            lowering.component = number;
            lowering.out.items.push(Item::Section);
            lowering.out.items.extend(component.relations.iter().copied().map(Item::Relation));
            for &index in &component.clauses {
                lowering.source = index;
                lowering.out.items.push(Item::Source(index));
                match lowering.clause(lowering.source().clone()) {
                    Err(refusal) if !refusals.contains(&refusal) => refusals.push(refusal),
                    _ => {}
                }
            }
            for &id in component.relations.iter().filter(|id| unforeseen.contains(id)) {
                lowering.fault(FaultCause::Unforeseen, Span::NONE, id);
            }
        }
        lowering.out.drop_unread_ranks();
        Error::unless_empty(ErrorKind::Unsupported, refusals).map(|()| lowering.out)
    }

    /// The order of appearance has a row for each term of the data, and counts and sums ignore it.
    fn drop_unread_ranks(&mut self) {
        let is_ranks = |id: &RelationId| matches!(self.plan.program[*id].role, Role::Appearance);
        let Some(ranks) = self.plan.inputs.iter().copied().find(is_ranks) else { return };
        let mut premises = self.rules().flat_map(|rule| &rule.body).filter_map(Literal::as_atom);
        let is_read = premises.any(|atom| atom.relation == ranks);
        drop(premises);
        if !is_read {
            self.plan.inputs.retain(|&id| id != ranks);
            self.items.retain(|item| !matches!(item, Item::Relation(id) if *id == ranks));
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Clause> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(clause) => Some(clause),
            _ => None,
        })
    }

    pub fn emitted(&self, relation: RelationId) -> &EmittedRelation {
        &self.relations[relation.index()]
    }

    /// Whether a variable holds codes in the rules that the clause at this position becomes.
    pub fn is_coded(&self, source: usize, variable: Var) -> bool {
        // Lowering adds variables only for spelled terms.
        variable.index() < self.plan.program.clauses[source].variables.len()
            && self
                .types
                .as_ref()
                .is_some_and(|it| it.variable(source, variable) == ColumnType::Opaque)
    }

    /// The numbers that stand for terms in the coded columns.
    pub fn codes(&self, terms: &Terms) -> Codes {
        let Some(types) = &self.types else { return Codes::default() };
        let (mut constants, mut seen) = (Vec::new(), BTreeSet::new());
        self.rules().for_each(|rule| rule.visit_constants(&mut |term| constants.push(term)));
        constants.retain(|&term| seen.insert(term));
        let mut codes = Codes::new(constants, terms);
        let opaque = types.arguments().filter(|&(_, held)| held == ColumnType::Opaque);
        codes.arguments = opaque.map(|(argument, _)| argument).collect();
        codes
    }
}

fn flat(plan: &Plan) -> Result<Flat> {
    let too_deep = format!("it has a variable inside more than {MAX_NESTING} nested terms");
    let deep = plan.program.clauses.iter().filter(|clause| nests_too_deeply(clause));
    let rules: BTreeSet<Span> = deep.map(|clause| clause.origin.span).collect();
    let refusals = rules.into_iter().map(|rule| refusal(rule, &too_deep)).collect();
    Error::unless_empty(ErrorKind::Unsupported, refusals)?;
    flatten(plan, &ABILITIES).map_err(|obstacles| {
        let diagnostics = obstacles.iter().map(|it| refusal(it.rule, it.reason)).collect();
        Error { kind: ErrorKind::Unsupported, diagnostics }
    })
}

fn refusal(rule: Span, reason: &str) -> Diagnostic {
    Diagnostic::new(format!("the engine `souffle` cannot run this rule: {reason}")).at(rule)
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

/// A body, some of its variables, and whether each of those is coded.
type Projection = (Vec<Literal>, Vec<Var>, Vec<bool>);

struct Lowering {
    out: Lowered,
    namer: Namer,
    component: usize,
    source: usize,
    /// The helper that was made for a projection; sibling clauses share it.
    helpers: HashMap<Projection, RelationId>,
    /// Likewise the instance that was made for a body and the inputs of a call.
    instances: HashMap<(Component, Vec<Literal>, Vec<Pattern>), Instance>,
    /// The instance that serves a place in the source within one recursion of the plan.
    recursive_instances: HashMap<(Component, usize, Span), Instance>,
    instance_count: usize,
    /// The relations of the instances, by name and fixed arguments.
    members: HashMap<(String, String), RelationId>,
    groupings: HashMap<Aggregation, Instance>,
}

impl Lowering {
    fn new(plan: Plan, opaque: OpaqueTerms) -> Self {
        let types = (opaque == OpaqueTerms::Coded).then(|| ColumnTypes::of(&plan));
        let mut namer = Namer::default();
        let mut relations = vec![EmittedRelation::default(); plan.program.relations.len()];
        for id in plan.used() {
            let (emitted, relation) = (&mut relations[id.index()], &plan.program[id]);
            emitted.name = namer.fresh(&relation.name);
            if let Some(types) = &types {
                let is_opaque = |column| types.column(id, column) == ColumnType::Opaque;
                emitted.coded = (0..relation.arity()).map(is_opaque).collect();
            }
        }
        for (number, component) in plan.components.iter().enumerate() {
            for id in component.relations.iter().filter(|_| component.recursive) {
                relations[id.index()].recursion = Some(number);
            }
        }
        let items = plan.inputs.iter().copied().map(Item::Relation).collect();
        Self {
            out: Lowered { plan, types, relations, items, faults: Vec::new() },
            namer,
            component: 0,
            source: 0,
            helpers: HashMap::new(),
            instances: HashMap::new(),
            recursive_instances: HashMap::new(),
            instance_count: 0,
            members: HashMap::new(),
            groupings: HashMap::new(),
        }
    }

    fn clause(&mut self, mut clause: Clause) -> Refused {
        let body = std::mem::take(&mut clause.body);
        let mut chain = Chain { clause, needed: VarSet::new() };
        for (position, literal) in body.iter().enumerate() {
            chain.needed = chain.clause.head.variables();
            chain.needed.extend(body[position..].iter().flat_map(Literal::variables));
            match literal {
                Literal::Atom(_) => chain.clause.body.push(literal.clone()),
                Literal::Equal(left, right) => {
                    self.equation(&mut chain, [left, right], &body[position + 1..])?;
                }
                Literal::Call(call) => self.call(&mut chain, call)?,
                Literal::Not(inner) => self.negation(&mut chain, inner)?,
                Literal::Collect(collect) => self.collection(&mut chain, collect)?,
                Literal::Aggregate(aggregate) => self.aggregate(&mut chain, aggregate)?,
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
        refusal(self.source().origin.span, reason)
    }

    fn not_flat(&self) -> Diagnostic {
        self.refusal("its aggregation has no flat form")
    }

    fn coded(&self, variables: &[Var]) -> Vec<bool> {
        variables.iter().map(|&variable| self.out.is_coded(self.source, variable)).collect()
    }

    /// Whether the literals read a relation of the recursion that is being lowered.
    fn is_recursive(&self, body: &[Literal]) -> bool {
        let in_recursion =
            |atom: &Atom| self.out.emitted(atom.relation).recursion == Some(self.component);
        body.iter().filter_map(Literal::as_atom).any(in_recursion)
    }

    /// Adds a relation whose rows come from `body`.
    fn relation(
        &mut self,
        emitted: EmittedRelation,
        columns: Vec<String>,
        body: &[Literal],
    ) -> RelationId {
        let id = declare_helper(&mut self.out.plan, emitted.name.clone(), columns, body);
        self.out.relations.push(emitted);
        id
    }

    /// Declares a helper relation that is named for the source clause's head and for its `purpose`.
    fn declare(
        &mut self,
        purpose: &str,
        within: &Clause,
        columns: &[Var],
        body: &[Literal],
    ) -> RelationId {
        let head = &self.out.emitted(self.source().head.relation).name;
        let emitted = EmittedRelation {
            name: self.namer.fresh(&format!("{}_{purpose}", head.trim_end_matches('_'))),
            coded: self.coded(columns),
            recursion: self.is_recursive(body).then_some(self.component),
            ..EmittedRelation::default()
        };
        let names = columns.iter().map(|column| within.variables[column.index()].clone()).collect();
        let id = self.relation(emitted, names, body);
        self.out.items.push(Item::Relation(id));
        id
    }

    /// A relation that holds the `columns` of each solution of a lowered `body`, applied to them.
    fn helper(
        &mut self,
        purpose: &str,
        within: &Clause,
        body: Vec<Literal>,
        columns: Vec<Var>,
    ) -> Refused<Atom> {
        let key = (body, columns.clone(), self.coded(&columns));
        if let Some(&known) = self.helpers.get(&key) {
            return Ok(Atom::of_variables(known, columns));
        }
        let head = Atom::of_variables(self.declare(purpose, within, &columns, &key.0), columns);
        self.rule(within.sibling(head.clone(), key.0.clone()))?;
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
        let step = self.helper("step", &chain.clause, body, columns)?;
        chain.clause.body.push(Literal::Atom(step));
        Ok(())
    }

    /// Makes each row of a unary relation a fault of the source clause.
    fn fault(&mut self, cause: FaultCause, span: Span, values: RelationId) {
        self.out.items.push(Item::Fault(self.out.faults.len(), values));
        let span = span.or(self.source().origin.span);
        self.out.faults.push(FaultSite { cause, span });
    }
}
