//! The intermediate forms: terms, formulas and clauses. Nothing here does I/O.

mod aggregate;
pub mod canonical;
mod clause;
pub(crate) mod collections;
mod formula;
pub(crate) mod list_cells;
mod origin;
mod pattern;
mod plan;
mod program;
pub(crate) mod quoting;
pub(crate) mod rdf12;
mod rows;
mod term;
mod term_index;
mod term_order;
pub(crate) mod term_table;
pub mod vocabulary;

pub use aggregate::{Aggregate, AggregateFunction, AggregateOutput};
pub use clause::{Atom, Call, Clause, Collect, Literal};
pub use formula::{
    AnswerStyle, Direction, Document, Formula, ProgramClass, Projection, Quad, Query, QueryForm,
    RelationAtom, Rule, Sentence, SentenceKind, SortKey, Statement,
};
pub use origin::{Origin, OriginKind, Plumbing};
pub use pattern::{Pattern, Quoted, QuotedTriple, Var, VarSet};
pub(crate) use plan::InputRows;
pub use plan::{Component, Plan};
pub use program::{GeneralClause, Program, Relation, RelationId, Role, Selector};
pub use rows::Rows;
pub(crate) use term::local_name;
pub use term::{Term, TermId, Terms};
pub(crate) use term_order::{TermOrder, compare_numerals};
