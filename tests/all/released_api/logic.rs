//! `horncast::logic`.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use horncast::ErrorKind;
use horncast::builtins::{Builtin, Operation};
use horncast::diagnostics::Span;
use horncast::logic::{
    AnswerStyle, Atom, Call, Clause, Collect, Component, Direction, Document, Formula,
    GeneralClause, Literal, Origin, Pattern, Plan, Program, ProgramClass, Projection, Quad, Query,
    QueryForm, Quoted, QuotedTriple, Relation, RelationAtom, RelationId, Role, Rows, Rule,
    Selector, Sentence, SentenceKind, SortKey, Statement, Term, TermId, Terms, Var, VarSet,
    canonical, vocabulary,
};

use super::yields;

const _: fn(VarSet) -> BTreeSet<Var> = |same| same;

implements!(AnswerStyle: Copy, Debug, Eq, Send, Sync);
const _: &[AnswerStyle] = &[AnswerStyle::Table, AnswerStyle::Triple, AnswerStyle::Metalog];

implements!(Atom: Clone, Debug, Eq, Hash, Send, Sync);
has_fields!(Atom; relation: RelationId, args: Vec<Pattern>);
const _: fn(RelationId, Vec<Var>) -> Atom = Atom::of_variables;
const _: fn(Pattern, [Pattern; 3]) -> Atom = Atom::holds;
const _: fn(&Atom) -> VarSet = Atom::variables;

implements!(Call: Clone, Debug, Eq, Hash, Send, Sync);
has_fields! {
    Call;
    operation: &'static Operation, inputs: Vec<Pattern>, outputs: Vec<Pattern>, span: Span
}

implements!(Clause: Clone, Debug, Send, Sync);
has_fields! {
    Clause;
    head: Atom, body: Vec<Literal>, variables: Arc<Vec<String>>, direction: Direction,
    origin: Origin, witness: Option<Vec<Pattern>>
}
const _: fn(Atom, Vec<Literal>, &[&str], &str) -> Clause = Clause::generated;
const _: fn(&Clause, Atom, Vec<Literal>) -> Clause = Clause::sibling;
const _: fn(&mut Clause, &str) -> Var = Clause::fresh_variable;
const _: fn(&'static Clause, &mut fn(&'static Pattern)) = Clause::visit_patterns;
const _: fn(&mut Clause, &mut fn(&mut Pattern)) = Clause::change_patterns;
const _: fn(&'static Clause, &mut dyn FnMut(&'static Atom, bool)) = Clause::visit_premises;
const _: fn(&Clause) -> VarSet = Clause::bound_variables;
const _: fn(&Clause, &mut fn(TermId)) = Clause::visit_constants;

implements!(Collect: Clone, Debug, Eq, Hash, Send, Sync);
has_fields!(Collect; template: Pattern, body: Vec<Literal>, result: Pattern);

implements!(Component: Clone, Debug, Default, Send, Sync);
has_fields! {
    Component;
    relations: Vec<RelationId>, clauses: Vec<usize>, recursive: bool, negative_cycle: bool
}

implements!(Direction: Copy, Debug, Eq, Hash, Send, Sync);
const _: &[Direction] = &[Direction::Forward, Direction::Backward];

implements!(Document: Clone, Debug, Default, Send, Sync);
has_fields! {
    Document;
    name: String, base: String, has_string_subjects: bool, prefixes: Vec<(String, String)>,
    facts: Vec<Quad>, fact_lines: Vec<u32>, sentences: Vec<Sentence>, imports: Vec<(String, Span)>,
    restriction: Option<(ProgramClass, Span)>
}
const _: fn(&mut Document, TermId) = Document::move_to_model;

implements!(Formula: Clone, Debug, PartialEq, Send, Sync);
const _: fn(Box<Statement>) -> Formula = Formula::Statement;
const _: fn(Box<RelationAtom>) -> Formula = Formula::Relation;
const _: fn(Vec<Formula>) -> Formula = Formula::And;
const _: fn(Vec<Formula>) -> Formula = Formula::Or;
const _: fn(Box<Formula>) -> Formula = Formula::Not;
const _: fn(Box<Formula>, Box<Formula>) -> Formula = Formula::Implies;
const _: fn(Box<Formula>, Box<Formula>) -> Formula = Formula::Equivalent;
const _: fn(Vec<Var>, Box<Formula>) -> Formula = Formula::Exists;
const _: fn(Vec<Var>, Box<Formula>) -> Formula = Formula::ForAll;
const _: Formula = Formula::TRUE;
const _: Formula = Formula::FALSE;
const _: fn([Pattern; 3], Pattern, Span) -> Formula = Formula::statement;
const _: fn(Vec<Var>, Formula) -> Formula = Formula::exists;
const _: fn(&Formula) -> Vec<&Formula> = Formula::parts;
const _: fn(&'static Formula, &mut fn(&'static Pattern)) = Formula::visit_patterns;
const _: fn(&mut Formula, &mut fn(&mut Pattern)) = Formula::change_patterns;
const _: fn(&mut Formula) -> Vec<&mut Formula> = Formula::parts_mut;
const _: fn(&Formula) -> VarSet = Formula::variables;

implements!(GeneralClause: Clone, Debug, Send, Sync);
has_fields! {
    GeneralClause;
    head: Vec<Literal>, body: Vec<Literal>, variables: Arc<Vec<String>>, origin: Origin
}

implements!(Literal: Clone, Debug, Eq, Hash, Send, Sync);
const _: fn(Atom) -> Literal = Literal::Atom;
const _: fn(Pattern, Pattern) -> Literal = Literal::Equal;
const _: fn(&'static Builtin, Box<[Pattern; 2]>, Span) -> Literal = Literal::Builtin;
const _: fn(Box<Call>) -> Literal = Literal::Call;
const _: fn(Vec<Literal>) -> Literal = Literal::Not;
const _: fn(Box<Collect>) -> Literal = Literal::Collect;
const _: fn(&'static Operation, Vec<Pattern>, Vec<Pattern>, Span) -> Literal = Literal::call;
const _: fn(&Literal) -> Option<&Atom> = Literal::as_atom;
const _: fn(&Literal) -> Option<&[Literal]> = Literal::nested;
const _: fn(&mut Literal) -> Option<&mut Vec<Literal>> = Literal::nested_mut;
const _: fn(&'static Literal, &mut fn(&'static Pattern)) = Literal::visit_patterns;
const _: fn(&mut Literal, &mut fn(&mut Pattern)) = Literal::change_patterns;
const _: fn(&Literal) -> VarSet = Literal::variables;
const _: fn(&Literal) -> VarSet = Literal::binds;
const _: fn(&'static [Literal], &mut dyn FnMut(&'static Literal, bool)) = Literal::visit_all;
const _: fn(&mut [Literal], &mut dyn FnMut(&mut Atom, bool)) = Literal::change_atoms;

implements!(Origin: Clone, Debug, Eq, Send, Sync);
has_fields!(Origin; span: Span, name: Option<Arc<str>>, folded: Option<usize>);
const _: fn(Span, Option<&str>) -> Origin = Origin::new;
const _: fn(&str) -> Origin = Origin::generated;

implements!(Pattern: Clone, Debug, Eq, From<TermId>, From<Var>, Hash, Send, Sync);
const _: fn(Var) -> Pattern = Pattern::Var;
const _: fn(TermId) -> Pattern = Pattern::Const;
const _: fn(Vec<Pattern>) -> Pattern = Pattern::List;
const _: fn(TermId, Vec<Pattern>) -> Pattern = Pattern::Function;
const _: fn(Box<Quoted>) -> Pattern = Pattern::Quoted;
const _: fn(Vec<Pattern>) -> Pattern = Pattern::Set;
const _: fn(Vec<Pattern>) -> Pattern = Pattern::Bag;
const _: fn(&Pattern) -> Option<TermId> = Pattern::as_const;
const _: fn(&Pattern) -> Option<Var> = Pattern::as_var;
const _: fn(&Pattern) = |it| yields::<&Pattern>(Pattern::parts(it));
const _: fn(&mut Pattern) = |it| yields::<&mut Pattern>(Pattern::parts_mut(it));
const _: fn(&Pattern, &mut fn(Var)) = Pattern::visit_variables;
const _: fn(Vec<&'static Pattern>) -> VarSet = Pattern::variables_of;
const _: fn(&Pattern, &VarSet) -> bool = Pattern::is_bound;
const _: fn(&mut Pattern, &mut fn(Var) -> Option<Pattern>) = Pattern::substitute;
const _: fn(&Pattern, &mut Terms, &mut fn(Var) -> Option<TermId>) -> Option<TermId> =
    Pattern::instantiate;
const _: fn(&mut Pattern, &mut Terms) = Pattern::fold_constants;
const _: fn(&Pattern, &Terms) -> Option<Vec<Pattern>> = Pattern::list_members;

implements!(Plan: Clone, Debug, Send, Sync);
has_fields! {
    Plan;
    program: Program, components: Vec<Component>, inputs: Vec<RelationId>,
    estimates: Vec<(f64, Vec<f64>)>
}
const _: fn(&Plan) = |it| yields::<RelationId>(Plan::used(it));
const _: fn(&Plan) = |it| yields::<RelationId>(Plan::outputs(it));
const _: fn(&Plan) -> bool = Plan::needs_well_founded_semantics;

implements!(Program: Clone, Debug, Default, Index<RelationId>, IndexMut<RelationId>, Send, Sync);
has_fields!(Program; relations: Vec<Relation>, clauses: Vec<Clause>, general: Vec<GeneralClause>);
const _: fn(&mut Program, String, Vec<String>, Role) -> RelationId = Program::declare;
const _: fn(&mut Program, String, Vec<Var>, &[String], Role) -> Atom = Program::declare_over;
const _: fn(&Program) = |it| yields::<(RelationId, &Relation)>(Program::relations(it));
const _: fn(&Program) -> Vec<Vec<usize>> = Program::definitions;
const _: fn(&Program, RelationId) -> Span = Program::span_of;

implements!(ProgramClass: Copy, Debug, Display, Ord, Send, Sync);
const _: &[ProgramClass] = &[
    ProgramClass::Datalog,
    ProgramClass::Stratified,
    ProgramClass::FunctionTerms,
    ProgramClass::WellFounded,
    ProgramClass::FirstOrder,
];

implements!(Projection: Clone, Debug, Default, Eq, Send, Sync);
has_fields!(Projection; distinct: bool, order: Vec<SortKey>, offset: usize, limit: Option<usize>);

implements!(Quad: Copy, Debug, Hash, Ord, Send, Sync);
has_fields!(Quad; model: TermId, triple: [TermId; 3]);

implements!(Query: Clone, Debug, Send, Sync);
has_fields!(Query; body: Formula, columns: Vec<Var>, form: QueryForm, projection: Projection);

implements!(QueryForm: Clone, Debug, Send, Sync);
const _: fn(Vec<Var>, AnswerStyle) -> QueryForm = QueryForm::Select;
const _: fn(Formula) -> QueryForm = QueryForm::Construct;

implements!(Quoted: Clone, Debug, Default, Eq, Hash, Send, Sync);
has_fields!(Quoted; triples: Vec<QuotedTriple>, existentials: Vec<Var>);

implements!(QuotedTriple: Clone, Debug, Eq, Hash, Send, Sync);
has_fields!(QuotedTriple; terms: [Pattern; 3], span: Span);

implements!(Relation: Clone, Debug, Send, Sync);
has_fields!(Relation; name: String, columns: Vec<String>, role: Role);
const _: fn(&Relation) -> usize = Relation::arity;
const _: fn(&Relation) -> bool = Relation::is_input;
const _: fn(&Relation) -> bool = Relation::is_output;

implements!(RelationAtom: Clone, Debug, PartialEq, Send, Sync);
has_fields!(RelationAtom; name: TermId, args: Vec<Pattern>, model: Pattern, span: Span);

implements!(RelationId: Copy, Debug, Hash, Ord, Send, Sync);
has_fields!(RelationId; 0: u32);
const _: RelationId = RelationId::HOLDS;
const _: RelationId = RelationId::STATED;
const _: fn(RelationId) -> usize = RelationId::index;

implements!(Role: Clone, Debug, Send, Sync);
const _: &[Role] = &[Role::Internal, Role::Demand, Role::Appearance];
const _: fn(TermId) -> Role = Role::Horn;
const _: fn(Selector) -> Role = Role::Stated;
const _: fn(Arc<Rows>) -> Role = Role::Table;
const _: fn(Selector) -> Role = Role::Triples;
const _: fn(usize) -> Role = Role::Answers;
const _: fn(usize) -> Role = Role::Report;
const _: fn(ErrorKind, String) -> Role = Role::Failure;

implements!(Rows: Clone, Debug, Default, Eq, Send, Sync);
const _: fn(usize) -> Rows = Rows::new;
const _: fn(usize, Vec<&'static [TermId]>) -> Rows = Rows::collect;
const _: fn(&Rows) -> usize = Rows::arity;
const _: fn(&Rows) -> usize = Rows::len;
const _: fn(&Rows) -> bool = Rows::is_empty;
const _: fn(&mut Rows, &[TermId]) = Rows::push;
const _: fn(&Rows, usize) -> &[TermId] = Rows::row;
const _: fn(&Rows) = |it| yields::<&[TermId]>(Rows::iter(it));
const _: fn(&Rows) -> &[TermId] = Rows::cells;

implements!(Rule: Clone, Debug, Send, Sync);
has_fields!(Rule; head: Formula, body: Formula, direction: Direction);

implements!(Selector: Copy, Debug, Hash, Ord, Send, Sync);
has_fields!(Selector; model: Option<TermId>, predicate: Option<TermId>);
const _: Selector = Selector::ANY;
const _: fn(Selector) -> usize = Selector::arity;
const _: fn(Selector, [u8; 4]) = |it, [model, subject, predicate, object]| {
    yields::<u8>(Selector::columns(it, [model, subject, predicate, object]))
};
const _: fn(Selector, &[TermId]) -> Quad = Selector::quad;

implements!(Sentence: Clone, Debug, Send, Sync);
has_fields!(Sentence; kind: SentenceKind, variables: Vec<String>, name: Option<String>, span: Span);

implements!(SentenceKind: Clone, Debug, Send, Sync);
const _: fn(Rule) -> SentenceKind = SentenceKind::Rule;
const _: fn(Query) -> SentenceKind = SentenceKind::Query;

implements!(SortKey: Copy, Debug, Eq, Send, Sync);
has_fields!(SortKey; variable: Var, descending: bool);

implements!(Statement: Clone, Debug, PartialEq, Send, Sync);
has_fields!(Statement; terms: [Pattern; 3], model: Pattern, span: Span);

implements!(Term<'static>: Copy, Debug, Eq, Hash, Send, Sync);
const _: fn(&'static str) -> Term<'static> = Term::Iri;
const _: fn(&'static str) -> Term<'static> = Term::Blank;
const _: fn(&'static str, TermId) -> Term<'static> = Term::Literal;
const _: fn(&'static str, &'static str) -> Term<'static> = Term::Tagged;
const _: fn(&'static str) -> Term<'static> = Term::Variable;
const _: fn(TermId, TermId) -> Term<'static> = Term::Cons;
const _: fn(TermId, &'static [TermId]) -> Term<'static> = Term::Function;
const _: fn(&'static [[TermId; 3]]) -> Term<'static> = Term::Formula;
const _: fn(&'static [TermId]) -> Term<'static> = Term::Set;
const _: fn(&'static [TermId]) -> Term<'static> = Term::Bag;

implements!(TermId: Copy, Debug, Hash, Ord, Send, Sync);
const _: fn(usize) -> TermId = TermId::from_index;
const _: fn(TermId) -> usize = TermId::index;

implements!(Terms: Clone, Default, Send, Sync);
const _: fn() -> Terms = Terms::new;
const _: fn(&mut Terms, Term<'_>) -> TermId = Terms::intern;
const _: fn(&Terms, Term<'_>) -> Option<TermId> = Terms::find;
const _: fn(&Terms, TermId) -> Term<'_> = Terms::get;
const _: fn(&Terms) -> usize = Terms::count;
const _: fn(&Terms, TermId) -> usize = Terms::depth;
const _: fn(&mut Terms, &str) -> TermId = Terms::iri;
const _: fn(&mut Terms, &str) -> TermId = Terms::blank;
const _: fn(&mut Terms, &str, TermId) -> TermId = Terms::literal;
const _: fn(&mut Terms, &str) -> TermId = Terms::string;
const _: fn(&mut Terms, &str, &str) -> TermId = Terms::tagged;
const _: fn(&mut Terms, i64) -> TermId = Terms::integer;
const _: fn(&mut Terms, bool) -> TermId = Terms::boolean;
const _: fn(&mut Terms, &[TermId]) -> TermId = Terms::list;
const _: fn(&mut Terms, Vec<[TermId; 3]>) -> TermId = Terms::formula;
const _: fn(&mut Terms, Vec<TermId>) -> TermId = Terms::set;
const _: fn(&mut Terms, Vec<TermId>) -> TermId = Terms::bag;
const _: fn(&Terms, TermId) -> Option<Vec<TermId>> = Terms::members;
const _: fn(&Terms, TermId) -> bool = Terms::is_blank;
const _: fn(&Terms, TermId) -> Vec<TermId> = Terms::parts;
const _: fn(&mut Terms, TermId, Vec<TermId>) -> TermId = Terms::with_parts;
const _: fn(&Terms, TermId, TermId) -> Ordering = Terms::compare;
const _: fn(&Terms, &[TermId], &[TermId]) -> Ordering = Terms::compare_all;
const _: fn(&Terms, &[TermId]) -> Vec<TermId> = Terms::sorted;
const _: fn(&Terms, &[[TermId; 3]]) -> Vec<[TermId; 3]> = Terms::sorted_triples;

implements!(Var: Copy, Debug, Hash, Ord, Send, Sync);
has_fields!(Var; 0: u32);
const _: fn(Var) -> usize = Var::index;

const _: fn(
    &mut Terms,
    &[TermId],
    &dyn Fn(&Terms, TermId) -> bool,
    &mut dyn FnMut(&mut Terms, TermId, u64, usize) -> TermId,
) -> Vec<TermId> = canonical::rename;

const _: &str = vocabulary::BARE;
const _: TermId = vocabulary::DEFAULT_MODEL;
const _: &str = vocabulary::HELPER;
const _: &str = vocabulary::HORNCAST;
const _: &str = vocabulary::LOG;
const _: TermId = vocabulary::LOG_COLLECT_ALL_IN;
const _: TermId = vocabulary::LOG_EQUAL_TO;
const _: TermId = vocabulary::LOG_FOR_ALL_IN;
const _: TermId = vocabulary::LOG_IMPLIED_BY;
const _: TermId = vocabulary::LOG_IMPLIES;
const _: TermId = vocabulary::LOG_INCLUDES;
const _: TermId = vocabulary::LOG_IS_IMPLIED_BY;
const _: TermId = vocabulary::LOG_NOT_EQUAL_TO;
const _: TermId = vocabulary::LOG_NOT_INCLUDES;
const _: TermId = vocabulary::LOG_OUTPUT_STRING;
const _: TermId = vocabulary::LOG_SUPPORTS;
const _: &str = vocabulary::MATH;
const _: TermId = vocabulary::MODEL_DIFFERENCE;
const _: TermId = vocabulary::MODEL_INTERSECTION;
const _: TermId = vocabulary::MODEL_UNION;
const _: &str = vocabulary::OWL;
const _: TermId = vocabulary::OWL_IMPORTS;
const _: TermId = vocabulary::OWL_SAME_AS;
const _: &str = vocabulary::QUERY_HELPER;
const _: &str = vocabulary::RDF;
const _: &str = vocabulary::RDFS;
const _: TermId = vocabulary::RDF_FIRST;
const _: TermId = vocabulary::RDF_LANG_STRING;
const _: TermId = vocabulary::RDF_NIL;
const _: TermId = vocabulary::RDF_REST;
const _: TermId = vocabulary::RDF_TYPE;
const _: TermId = vocabulary::TERM_FACTS;
const _: TermId = vocabulary::UNBOUND;
const _: &str = vocabulary::XSD;
const _: TermId = vocabulary::XSD_BOOLEAN;
const _: TermId = vocabulary::XSD_DATE_TIME;
const _: TermId = vocabulary::XSD_DECIMAL;
const _: TermId = vocabulary::XSD_DOUBLE;
const _: TermId = vocabulary::XSD_FLOAT;
const _: TermId = vocabulary::XSD_INTEGER;
const _: TermId = vocabulary::XSD_STRING;
