//! A set of clauses and the relations that they are about.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{Atom, Clause, Literal, Origin, Quad, Rows, TermId};
use crate::diagnostics::{ErrorKind, Span};

/// A relation's number in its [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RelationId(pub u32);

impl RelationId {
    /// `holds(model, subject, predicate, object)`: every statement, stated or derived.
    /// Partitioning replaces it, so no clause of a plan uses it.
    pub const HOLDS: Self = Self(0);
    /// Like [`HOLDS`](Self::HOLDS), but only the statements of the input.
    pub const STATED: Self = Self(1);

    /// The relation's position in [`Program::relations`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A class of statements. Its rows have a column for each of model, subject, predicate and object
/// that the selector does not fix, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Selector {
    /// The model, if it is fixed.
    pub model: Option<TermId>,
    /// The predicate, if it is fixed.
    pub predicate: Option<TermId>,
}

impl Selector {
    /// The selector that fixes nothing.
    pub const ANY: Self = Self { model: None, predicate: None };

    /// The number of columns.
    pub fn arity(self) -> usize {
        2 + usize::from(self.model.is_none()) + usize::from(self.predicate.is_none())
    }

    /// The columns of a statement given as model, subject, predicate and object.
    pub fn columns<T>(
        self,
        [model, subject, predicate, object]: [T; 4],
    ) -> impl Iterator<Item = T> {
        let model = self.model.is_none().then_some(model);
        let predicate = self.predicate.is_none().then_some(predicate);
        [model, Some(subject), predicate, Some(object)].into_iter().flatten()
    }

    /// The statement that a row stands for.
    #[inline]
    pub fn quad(self, row: &[TermId]) -> Quad {
        let subject = usize::from(self.model.is_none());
        let predicate = self.predicate.unwrap_or(row[subject + 1]);
        let triple = [row[subject], predicate, row[row.len() - 1]];
        Quad { model: self.model.unwrap_or(row[0]), triple }
    }
}

/// What a relation is for.
#[derive(Clone, Debug)]
pub enum Role {
    /// Derived, and read by other clauses only.
    Internal,
    /// Like `Internal`: the arguments with which another relation is asked for.
    Demand,
    /// The Horn atoms with this name; the first column is the model.
    Horn(TermId),
    /// Input: the stated triples of one model and predicate, or with [`Selector::ANY`] those that
    /// no other relation takes. A plan without that one has no use for them.
    Stated(Selector),
    /// Input: the order in which terms first appear in the data, as rows of a term and an integer.
    /// No clause reads it; aggregation sorts by it.
    Appearance,
    /// Input: rows that belong to the program, not to its data.
    Table(Arc<Rows>),
    /// Output: statements that hold. In a bundle, exactly those to print.
    Triples(Selector),
    /// Output: the solutions of the query with this number. In a bundle, the rows to print, under
    /// the relation's column names.
    Answers(usize),
    /// Output: something that the driver must see; the number is the driver's.
    Report(usize),
    /// Output, in a bundle: any row makes the run fail with this status and message.
    Failure(ErrorKind, String),
}

/// A named relation.
#[derive(Clone, Debug)]
pub struct Relation {
    /// In a plan: unique even when case is ignored, and matching `[a-z][A-Za-z0-9_]*`.
    /// It may be a reserved word of a target language.
    pub name: String,
    /// A name for each column; their number is the arity. Names need not be distinct.
    pub columns: Vec<String>,
    /// What it is for.
    pub role: Role,
}

impl Relation {
    /// The number of columns.
    pub fn arity(&self) -> usize {
        self.columns.len()
    }

    /// Whether its rows are given to the engine. No clause concludes such a relation.
    pub fn is_input(&self) -> bool {
        matches!(self.role, Role::Stated(_) | Role::Appearance | Role::Table(_))
    }

    /// Whether the engine must report its rows.
    pub fn is_output(&self) -> bool {
        matches!(
            self.role,
            Role::Triples(_) | Role::Answers(_) | Role::Report(_) | Role::Failure(..)
        )
    }
}

/// A classical clause, for the provers: if all of `body` holds, one of `head` does.
#[derive(Clone, Debug)]
pub struct GeneralClause {
    /// The disjunction; it may be empty.
    pub head: Vec<Literal>,
    /// The conjunction.
    pub body: Vec<Literal>,
    /// The name of each variable.
    pub variables: Arc<Vec<String>>,
    /// Where it comes from.
    pub origin: Origin,
}

/// The clause form. Each pass turns one into another.
#[derive(Clone, Debug)]
pub struct Program {
    /// Indexed by [`RelationId`].
    pub relations: Vec<Relation>,
    /// The Horn clauses.
    pub clauses: Vec<Clause>,
    /// What is not Horn.
    pub general: Vec<GeneralClause>,
}

impl Default for Program {
    fn default() -> Self {
        let mut program = Self { relations: Vec::new(), clauses: Vec::new(), general: Vec::new() };
        for name in ["holds", "stated"] {
            program.declare(name, ["model", "subject", "predicate", "object"], Role::Internal);
        }
        program
    }
}

impl Program {
    /// Adds a relation.
    pub fn declare(
        &mut self,
        name: impl Into<String>,
        columns: impl IntoIterator<Item = impl Into<String>>,
        role: Role,
    ) -> RelationId {
        let columns = columns.into_iter().map(Into::into).collect();
        self.relations.push(Relation { name: name.into(), columns, role });
        RelationId(self.relations.len() as u32 - 1)
    }

    /// Adds a relation over some variables of a clause, and returns it applied to them.
    pub fn declare_over(
        &mut self,
        name: impl Into<String>,
        variables: impl IntoIterator<Item = super::Var> + Clone,
        names: &[String],
        role: Role,
    ) -> Atom {
        let columns = variables.clone().into_iter().map(|variable| &names[variable.index()]);
        Atom::of_variables(self.declare(name, columns, role), variables)
    }

    /// Each relation with its id.
    pub fn relations(&self) -> impl Iterator<Item = (RelationId, &Relation)> {
        (0..).map(RelationId).zip(&self.relations)
    }

    /// For each relation, the positions of the clauses that conclude it.
    pub fn definitions(&self) -> Vec<Vec<usize>> {
        let mut definitions = vec![Vec::new(); self.relations.len()];
        for (index, clause) in self.clauses.iter().enumerate() {
            definitions[clause.head.relation.index()].push(index);
        }
        definitions
    }

    /// Where a relation's first clause comes from.
    pub fn span_of(&self, relation: RelationId) -> Span {
        let first = self.clauses.iter().find(|clause| clause.head.relation == relation);
        first.map_or(Span::NONE, |clause| clause.origin.span)
    }
}

impl Index<RelationId> for Program {
    type Output = Relation;

    fn index(&self, id: RelationId) -> &Relation {
        &self.relations[id.index()]
    }
}

impl IndexMut<RelationId> for Program {
    fn index_mut(&mut self, id: RelationId) -> &mut Relation {
        &mut self.relations[id.index()]
    }
}
