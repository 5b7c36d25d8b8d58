//! Terms and clauses as they are kept on disk. These types are part of the bundle format.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::builtins::operations;
use crate::diagnostics::{ErrorKind, Span};
use crate::logic::{
    Atom, Clause, Collect, Literal, Pattern, Program, Quad, Relation, RelationId, Role, Rows,
    Selector, Term, TermId, Terms, Var,
};

/// A term. A number is the position of an earlier term.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum StoredTerm {
    Iri(String),
    Blank(String),
    Literal(String, usize),
    Tagged(String, String),
    Variable(String),
    List(Vec<usize>),
    Function(usize, Vec<usize>),
    Formula(Vec<usize>),
    Set(Vec<usize>),
    Bag(Vec<usize>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredPattern {
    Variable(u32),
    Term(usize),
    List(Vec<StoredPattern>),
    Function(usize, Vec<StoredPattern>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredLiteral {
    Atom(u32, Vec<StoredPattern>),
    Equal(StoredPattern, StoredPattern),
    Call(String, Vec<StoredPattern>, Vec<StoredPattern>),
    Not(Vec<StoredLiteral>),
    Collect(StoredPattern, Vec<StoredLiteral>, StoredPattern),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredRole {
    Internal,
    Demand,
    Stated { model: Option<usize>, predicate: Option<usize> },
    Appearance,
    Table(Vec<Vec<usize>>),
    Failure(String),
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredRelation {
    name: String,
    columns: Vec<String>,
    role: StoredRole,
}

/// The head, and then the body.
pub(super) type StoredClause = Vec<StoredLiteral>;

pub(crate) struct Encoder<'a> {
    terms: &'a Terms,
    positions: BTreeMap<TermId, usize>,
    pub(crate) table: Vec<StoredTerm>,
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(terms: &'a Terms) -> Self {
        Self { terms, positions: BTreeMap::new(), table: Vec::new() }
    }

    fn term(&mut self, id: TermId) -> usize {
        if let Some(&position) = self.positions.get(&id) {
            return position;
        }
        let parts = self.terms.parts(id).into_iter().map(|part| self.term(part)).collect();
        let stored = match self.terms.get(id) {
            Term::Iri(iri) => StoredTerm::Iri(iri.to_owned()),
            Term::Blank(label) => StoredTerm::Blank(label.to_owned()),
            Term::Literal(text, datatype) => {
                StoredTerm::Literal(text.to_owned(), self.term(datatype))
            }
            Term::Tagged(text, language) => {
                StoredTerm::Tagged(text.to_owned(), language.to_owned())
            }
            Term::Variable(name) => StoredTerm::Variable(name.to_owned()),
            Term::Cons(..) => StoredTerm::List(parts),
            Term::Function(symbol, _) => StoredTerm::Function(self.term(symbol), parts),
            Term::Formula(_) => StoredTerm::Formula(parts),
            Term::Set(_) => StoredTerm::Set(parts),
            Term::Bag(_) => StoredTerm::Bag(parts),
        };
        self.table.push(stored);
        self.positions.insert(id, self.table.len() - 1);
        self.table.len() - 1
    }

    pub(crate) fn quads(&mut self, quads: &[Quad]) -> Vec<[usize; 4]> {
        quads
            .iter()
            .map(|&Quad { model, triple: [s, p, o] }| [model, s, p, o].map(|term| self.term(term)))
            .collect()
    }

    /// Outputs other than failures become internal: only the checks are ever evaluated.
    pub(super) fn relation(&mut self, relation: &Relation, is_checked: bool) -> StoredRelation {
        let role = match &relation.role {
            Role::Stated(Selector { model, predicate }) => StoredRole::Stated {
                model: model.map(|term| self.term(term)),
                predicate: predicate.map(|term| self.term(term)),
            },
            Role::Appearance => StoredRole::Appearance,
            Role::Demand => StoredRole::Demand,
            Role::Table(rows) if is_checked => StoredRole::Table(
                rows.iter().map(|row| row.iter().map(|&term| self.term(term)).collect()).collect(),
            ),
            Role::Failure(_, message) if is_checked => StoredRole::Failure(message.clone()),
            _ => StoredRole::Internal,
        };
        StoredRelation { name: relation.name.clone(), columns: relation.columns.clone(), role }
    }

    pub(super) fn clause(&mut self, clause: &Clause) -> StoredClause {
        self.literals(&[&[Literal::Atom(clause.head.clone())], &clause.body[..]].concat())
    }

    fn literals(&mut self, literals: &[Literal]) -> Vec<StoredLiteral> {
        let stored = |literal: &Literal| match literal {
            Literal::Atom(atom) => StoredLiteral::Atom(atom.relation.0, self.patterns(&atom.args)),
            Literal::Equal(left, right) => {
                StoredLiteral::Equal(self.pattern(left), self.pattern(right))
            }
            Literal::Call(call) => StoredLiteral::Call(
                call.operation.name.to_owned(),
                self.patterns(&call.inputs),
                self.patterns(&call.outputs),
            ),
            Literal::Not(body) => StoredLiteral::Not(self.literals(body)),
            Literal::Collect(collect) => StoredLiteral::Collect(
                self.pattern(&collect.template),
                self.literals(&collect.body),
                self.pattern(&collect.result),
            ),
            Literal::Builtin(..) => unreachable!("a plan's built-ins have directions"),
        };
        literals.iter().map(stored).collect()
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<StoredPattern> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> StoredPattern {
        match pattern {
            Pattern::Var(variable) => StoredPattern::Variable(variable.0),
            Pattern::Const(term) => StoredPattern::Term(self.term(*term)),
            Pattern::Function(symbol, args) => {
                StoredPattern::Function(self.term(*symbol), self.patterns(args))
            }
            _ => StoredPattern::List(pattern.parts().map(|member| self.pattern(member)).collect()),
        }
    }
}

/// Each method gives `None` for what no encoder writes.
pub(crate) struct Decoder(Vec<TermId>);

/// No clause that the compiler makes has more variables than this.
const MOST_VARIABLES: u32 = 1 << 24;

impl Decoder {
    pub(crate) fn new(table: &[StoredTerm], terms: &mut Terms) -> Option<Self> {
        let mut decoder = Self(Vec::with_capacity(table.len()));
        for stored in table {
            let term = match stored {
                StoredTerm::Iri(iri) => terms.iri(iri),
                StoredTerm::Blank(label) => terms.blank(label),
                StoredTerm::Literal(text, datatype) => {
                    terms.literal(text, decoder.term(*datatype)?)
                }
                StoredTerm::Tagged(text, language) => terms.tagged(text, language),
                StoredTerm::Variable(name) => terms.intern(Term::Variable(name)),
                StoredTerm::List(members) => terms.list(&decoder.row(members)?),
                StoredTerm::Function(symbol, args) => {
                    terms.intern(Term::Function(decoder.term(*symbol)?, &decoder.row(args)?))
                }
                StoredTerm::Formula(parts) => {
                    terms.formula(decoder.row(parts)?.as_chunks().0.to_vec())
                }
                StoredTerm::Set(members) => terms.set(decoder.row(members)?),
                StoredTerm::Bag(members) => terms.bag(decoder.row(members)?),
            };
            decoder.0.push(term);
        }
        Some(decoder)
    }

    fn term(&self, position: usize) -> Option<TermId> {
        self.0.get(position).copied()
    }

    fn row(&self, positions: &[usize]) -> Option<Vec<TermId>> {
        positions.iter().map(|&position| self.term(position)).collect()
    }

    pub(crate) fn quads(&self, quads: &[[usize; 4]]) -> Option<Vec<Quad>> {
        quads.iter().map(|quad| Some(Selector::ANY.quad(&self.row(quad)?))).collect()
    }

    pub(super) fn program(
        &self,
        relations: &[StoredRelation],
        clauses: &[StoredClause],
    ) -> Option<Program> {
        let relations =
            relations.iter().map(|relation| self.relation(relation)).collect::<Option<_>>()?;
        let mut program = Program { relations, clauses: Vec::new(), general: Vec::new() };
        for stored in clauses {
            let literals = self.literals(stored, &program)?;
            let (head, body) = literals.split_first()?;
            let clause = Clause::generated(
                head.as_atom()?.clone(),
                body.to_vec(),
                &[],
                "a check of the bundle",
            );
            clause.head.variables().is_subset(&clause.bound_variables()).then_some(())?;
            program.clauses.push(clause);
        }
        Some(program)
    }

    fn relation(
        &self,
        StoredRelation { name, columns, role }: &StoredRelation,
    ) -> Option<Relation> {
        let optional = |position: &Option<usize>| {
            position.map_or(Some(None), |position| self.term(position).map(Some))
        };
        let (role, arity) = match role {
            StoredRole::Internal => (Role::Internal, columns.len()),
            StoredRole::Demand => (Role::Demand, columns.len()),
            StoredRole::Stated { model, predicate } => {
                let selector =
                    Selector { model: optional(model)?, predicate: optional(predicate)? };
                (Role::Stated(selector), if selector.arity() == 3 { 0 } else { selector.arity() })
            }
            StoredRole::Appearance => (Role::Appearance, 2),
            StoredRole::Table(rows) => {
                let rows: Option<Vec<_>> = rows
                    .iter()
                    .map(|row| self.row(row).filter(|row| row.len() == columns.len()))
                    .collect();
                (Role::Table(Arc::new(Rows::collect(columns.len(), rows?))), columns.len())
            }
            StoredRole::Failure(message) => {
                (Role::Failure(ErrorKind::Unsupported, message.clone()), columns.len())
            }
        };
        let is_a_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        (arity == columns.len() && (is_a_word || matches!(role, Role::Internal | Role::Demand)))
            .then(|| Relation { name: name.clone(), columns: columns.clone(), role })
    }

    fn literals(&self, literals: &[StoredLiteral], program: &Program) -> Option<Vec<Literal>> {
        let literal = |stored: &StoredLiteral| {
            Some(match stored {
                StoredLiteral::Atom(relation, args) => {
                    program
                        .relations
                        .get(*relation as usize)
                        .filter(|known| known.arity() == args.len())?;
                    Literal::Atom(Atom {
                        relation: RelationId(*relation),
                        args: self.patterns(args)?,
                    })
                }
                StoredLiteral::Equal(left, right) => {
                    Literal::Equal(self.pattern(left)?, self.pattern(right)?)
                }
                StoredLiteral::Call(name, inputs, outputs) => {
                    let operation = operations::all()
                        .find(|known| known.name == name && known.evaluate.is_some())?;
                    ((operation.inputs, operation.outputs) == (inputs.len(), outputs.len()))
                        .then_some(())?;
                    Literal::call(
                        operation,
                        self.patterns(inputs)?,
                        self.patterns(outputs)?,
                        Span::NONE,
                    )
                }
                StoredLiteral::Not(body) => Literal::Not(self.literals(body, program)?),
                StoredLiteral::Collect(template, body, result) => {
                    Literal::Collect(Box::new(Collect {
                        template: self.pattern(template)?,
                        body: self.literals(body, program)?,
                        result: self.pattern(result)?,
                    }))
                }
            })
        };
        literals.iter().map(literal).collect()
    }

    fn patterns(&self, patterns: &[StoredPattern]) -> Option<Vec<Pattern>> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&self, pattern: &StoredPattern) -> Option<Pattern> {
        Some(match pattern {
            StoredPattern::Variable(number) => {
                (*number < MOST_VARIABLES).then_some(Var(*number))?.into()
            }
            StoredPattern::Term(position) => self.term(*position)?.into(),
            StoredPattern::List(members) => Pattern::List(self.patterns(members)?),
            StoredPattern::Function(symbol, args) => {
                Pattern::Function(self.term(*symbol)?, self.patterns(args)?)
            }
        })
    }
}
