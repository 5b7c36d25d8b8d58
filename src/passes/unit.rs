//! A program in compilation, with what the driver needs to read its results.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bridge_lists::ListForms;
use crate::builtins::Operation;
use crate::diagnostics::Span;
use crate::logic::{
    Atom, Clause, Literal, Origin, Pattern, Program, Quad, Query, RelationId, Role, Rows, Var,
};

/// What the passes work on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unit {
    pub(crate) program: Program,
    /// Indexed by the number in [`Role::Report`].
    pub(crate) reports: Vec<Report>,
    /// Indexed by the number in [`Role::Answers`].
    pub(crate) questions: Vec<Question>,
    /// Facts that were written as sentences, such as those that hold a quoted formula.
    pub(crate) facts: Vec<(Quad, Span)>,
    /// Set if rules may meet chains, until their built-ins have directions.
    pub(crate) list_forms: Option<ListForms>,
    /// For the answers to a call with a variable predicate or class, the column that holds it.
    pub(crate) label_columns: BTreeMap<RelationId, usize>,
    /// Whether a call goes without a backward rule that might answer it.
    pub(crate) has_partial_calls: bool,
}

/// A query, whose solutions are the rows of a relation.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) query: Query,
    pub(crate) variables: Arc<Vec<String>>,
    pub(crate) relation: RelationId,
    /// The triples to construct, over the query's columns.
    pub(crate) template: Vec<[Pattern; 3]>,
    pub(crate) span: Span,
}

/// A relation that the driver watches. The results stand only if it has no rows but the `known`.
#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub(crate) kind: ReportKind,
    pub(crate) relation: RelationId,
    pub(crate) known: Rows,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) enum ReportKind {
    /// A constraint has fired. A row has the values of these variables in these premises.
    Clash(Vec<Var>, Vec<Atom>),
    /// The inputs on which a staged built-in is needed.
    Request(&'static Operation),
    /// A cut, or the condition of a conditional, would have to choose among solutions.
    Choice,
    /// The rules that rules conclude, as triples.
    DerivedRules,
    /// The solutions of schema premises on which rules were specialised.
    Schema(Vec<Literal>),
}

impl Unit {
    /// Adds a report, and returns its relation.
    pub(crate) fn declare_report(
        &mut self,
        name: &str,
        columns: impl IntoIterator<Item = impl Into<String>>,
        kind: ReportKind,
        known: Option<Rows>,
        origin: Origin,
    ) -> RelationId {
        let relation = self.program.declare(name, columns, Role::Report(self.reports.len()));
        let known = known.unwrap_or_else(|| Rows::new(self.program[relation].arity()));
        self.reports.push(Report { kind, relation, known, origin });
        relation
    }

    /// Replaces each clause by those that `rewrite` returns. It may also add clauses directly.
    pub(crate) fn rewrite_clauses<E>(
        &mut self,
        mut rewrite: impl FnMut(&mut Self, Clause) -> Result<Vec<Clause>, E>,
    ) -> Result<(), E> {
        for clause in std::mem::take(&mut self.program.clauses) {
            let mut rewritten = rewrite(self, clause)?;
            self.program.clauses.append(&mut rewritten);
        }
        Ok(())
    }
}
