//! Derivations: which instance of which source clause gives each fact.

use std::collections::BTreeMap;

use super::places::SourceLine;
use crate::diagnostics::Error;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, Quad, RelationId, Term, TermId, Terms, Var,
};

/// A ground atom.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub(crate) relation: RelationId,
    pub(crate) args: Vec<TermId>,
}

impl From<Quad> for Fact {
    fn from(Quad { model, triple: [subject, predicate, object] }: Quad) -> Self {
        Self { relation: RelationId::HOLDS, args: vec![model, subject, predicate, object] }
    }
}

impl Fact {
    pub(super) fn in_default_model(triple: [TermId; 3]) -> Self {
        Quad { model: DEFAULT_MODEL, triple }.into()
    }

    /// An atom under some values, if they leave it ground.
    pub(super) fn of(
        atom: &Atom,
        mut value: &dyn Fn(Var) -> Option<TermId>,
        terms: &mut Terms,
    ) -> Option<Self> {
        let args = atom.args.iter().map(|arg| arg.instantiate(terms, &mut value));
        Some(Self { relation: atom.relation, args: args.collect::<Option<_>>()? })
    }

    pub(crate) fn quad(&self) -> Option<Quad> {
        match (self.relation, &self.args[..]) {
            (RelationId::HOLDS, &[model, s, p, o]) => Some(Quad { model, triple: [s, p, o] }),
            _ => None,
        }
    }

    pub(crate) fn atom(&self) -> Atom {
        Atom { relation: self.relation, args: self.args.iter().map(|&arg| arg.into()).collect() }
    }
}

/// A clause, by its number, with a value for each of its [`step_variables`].
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) clause: usize,
    pub(crate) values: BTreeMap<Var, TermId>,
}

impl Instance {
    pub(super) fn fact(&self, atom: &Atom, terms: &mut Terms) -> Option<Fact> {
        Fact::of(atom, &|variable| self.values.get(&variable).copied(), terms)
    }

    /// Puts the values in a pattern.
    pub(crate) fn apply(&self, pattern: &mut Pattern) {
        pattern.substitute(&mut |variable| self.values.get(&variable).map(|&term| term.into()));
    }

    /// A literal of the clause, with the values in it.
    pub(super) fn literal(&self, literal: &Literal) -> Literal {
        let mut literal = literal.clone();
        literal.change_patterns(&mut |pattern| self.apply(pattern));
        literal
    }
}

/// The variables that have one value each time that a clause fires.
pub(crate) fn step_variables(clause: &Clause) -> Vec<Var> {
    clause.head.variables().union(&clause.bound_variables()).copied().collect()
}

/// Why a step's conclusion holds.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    Stated(Option<SourceLine>),
    /// horncast has computed it about a literal, for a prelude.
    TermFact,
    /// It is a cell of a list; or its premises say the same of a chain that spells a list in it.
    ListStructure,
    /// The premises are the instance's atoms, in order.
    Rule(Instance),
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) conclusion: Fact,
    pub(crate) reason: Reason,
    /// The numbers of earlier steps.
    pub(crate) premises: Vec<usize>,
}

impl Step {
    /// The number of the clause that the step applies.
    pub(crate) fn rule(&self) -> Option<usize> {
        match &self.reason {
            Reason::Rule(instance) => Some(instance.clause),
            _ => None,
        }
    }
}

/// The instances that gave something new in one run, in order.
pub(crate) struct Trace {
    /// A clause's number, and its witness.
    pub(super) firings: Vec<(usize, Vec<TermId>)>,
    pub(super) variables: Vec<Vec<Var>>,
    /// The error that says so, if a constraint has fired.
    pub(super) clash: Option<Error>,
}

impl Trace {
    pub(super) fn new(
        witnesses: Vec<Vec<TermId>>,
        clash: Option<Error>,
        program: &Program,
        terms: &Terms,
    ) -> Self {
        let numbered = |witness: Vec<TermId>| match terms.get(*witness.first()?) {
            Term::Literal(number, _) => Some((number.parse().ok()?, witness)),
            _ => None,
        };
        let firings = witnesses.into_iter().filter_map(numbered).collect();
        Self { firings, variables: program.clauses.iter().map(step_variables).collect(), clash }
    }

    pub(super) fn instance(&self, firing: usize) -> Instance {
        let (clause, witness) = &self.firings[firing];
        let values = self.variables[*clause].iter().copied().zip(witness[1..].iter().copied());
        Instance { clause: *clause, values: values.collect() }
    }

    /// The instances of the clauses whose numbers are wanted.
    pub(crate) fn instances(
        &self,
        is_wanted: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = Instance> {
        let wanted = (0..self.firings.len()).filter(move |&at| is_wanted(self.firings[at].0));
        wanted.map(|firing| self.instance(firing))
    }
}
