//! What every front end produces: ground facts, and sentences made of first-order formulas.

use super::vocabulary::QUERY_HELPER;
use super::vocabulary::{DEFAULT_MODEL, LOG_IMPLIES, LOG_INCLUDES, OWL_IMPORTS};
use super::{Pattern, Term, TermId, Terms, Var, VarSet};
use crate::diagnostics::Span;

/// A ground statement in a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Quad {
    /// The model or named graph; [`DEFAULT_MODEL`](super::vocabulary::DEFAULT_MODEL) for none.
    pub model: TermId,
    /// Subject, predicate and object.
    pub triple: [TermId; 3],
}

/// One source file, lowered.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The name that diagnostics use.
    pub name: String,
    /// The IRI against which it was read.
    pub base: String,
    /// Whether its language names things by strings, which RDF output must turn into resources.
    pub has_string_subjects: bool,
    /// Each declared prefix and its IRI.
    pub prefixes: Vec<(String, String)>,
    /// The ground statements, in the order written.
    pub facts: Vec<Quad>,
    /// The line of each fact, counted from 1; empty unless the reader was asked for it.
    pub fact_lines: Vec<u32>,
    /// Rules, queries, and facts that hold variables, quoted formulas or Horn atoms.
    pub sentences: Vec<Sentence>,
    /// The IRIs of the documents that this one asks to have read with it.
    pub imports: Vec<(String, Span)>,
    /// The class that the document claims for its program.
    pub restriction: Option<(ProgramClass, Span)>,
}

impl Document {
    /// Makes `imports` have each `owl:imports` fact, which has no place, once.
    pub(crate) fn note_owl_imports(&mut self, terms: &Terms) {
        self.imports.retain(|(_, span)| *span != Span::NONE);
        for fact in self.facts.iter().filter(|fact| fact.triple[1] == OWL_IMPORTS) {
            if let Term::Iri(iri) = terms.get(fact.triple[2]) {
                self.imports.push((iri.to_owned(), Span::NONE));
            }
        }
    }

    /// Moves what the document says of the default model to another.
    pub fn move_to_model(&mut self, model: TermId) {
        let in_default = self.facts.iter_mut().filter(|fact| fact.model == DEFAULT_MODEL);
        in_default.for_each(|fact| fact.model = model);
        for sentence in &mut self.sentences {
            if let SentenceKind::Rule(rule) = &mut sentence.kind {
                rule.head.move_to_model(&model.into());
                rule.body.move_to_model(&model.into());
            }
        }
    }
}

/// How much logic a program needs. Each class contains those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProgramClass {
    /// Horn rules that make no new terms.
    Datalog,
    /// Datalog with stratified negation or aggregation.
    Stratified,
    /// Rules that make new terms: function terms, blank nodes, lists, computed values.
    FunctionTerms,
    /// Negation on a cycle, under the well-founded semantics.
    WellFounded,
    /// Disjunctive or classically negated conclusions.
    FirstOrder,
}

impl std::fmt::Display for ProgramClass {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Datalog => "Datalog",
            Self::Stratified => "stratified Datalog",
            Self::FunctionTerms => "a logic program with function terms",
            Self::WellFounded => "a logic program that is not stratified",
            Self::FirstOrder => "first-order",
        })
    }
}

/// A rule or a query.
#[derive(Clone, Debug)]
pub struct Sentence {
    /// What it says.
    pub kind: SentenceKind,
    /// The name of each [`Var`], without `?`. Names need not be distinct; blank nodes have `_…`.
    pub variables: Vec<String>,
    /// The rule's name in its specification, if it has one.
    pub name: Option<String>,
    /// The whole sentence in its source.
    pub span: Span,
}

impl Sentence {
    /// Whether it states one triple, with no premise.
    pub(crate) fn is_fact(&self) -> bool {
        matches!(&self.kind, SentenceKind::Rule(rule) if rule.is_fact())
    }
}

/// The two kinds of [`Sentence`].
#[derive(Clone, Debug)]
pub enum SentenceKind {
    /// Something asserted.
    Rule(Rule),
    /// Something asked.
    Query(Query),
}

/// `head` holds wherever `body` does. Free variables are universal.
///
/// In a body, `Not` is negation as failure, and `ForAll` and `Implies` are defined by it.
/// In a head, `Exists` makes Skolem terms, and `Or`, `Not` and `Equivalent` are classical.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The conclusion; [`Formula::FALSE`] makes a constraint.
    pub head: Formula,
    /// The premise; [`Formula::TRUE`] makes a fact.
    pub body: Formula,
    /// When it is evaluated.
    pub direction: Direction,
}

impl Rule {
    /// Whether it states a triple outright, so that the triple is input and not derived.
    pub(crate) fn is_fact(&self) -> bool {
        self.direction == Direction::Forward
            && self.body == Formula::TRUE
            && matches!(self.head, Formula::Statement(_))
    }

    /// `{ … } => ?formula` as the rule that concludes each triple of the formula. It adds three
    /// variables to `names`.
    pub(crate) fn with_variable_conclusion(&self, names: &mut Vec<String>) -> Option<Self> {
        let Formula::Statement(statement) = &self.head else { return None };
        let [Pattern::Quoted(premise), Pattern::Const(LOG_IMPLIES), formula @ Pattern::Var(_)] =
            &statement.terms
        else {
            return None;
        };
        let terms = ["s", "p", "o"].map(|name| {
            names.push(name.to_owned());
            Pattern::Var(Var(names.len() as u32 - 1))
        });
        let included = Pattern::quoted([terms.clone()], statement.span);
        let includes = [formula.clone(), LOG_INCLUDES.into(), included];
        let includes = Formula::statement(includes, statement.model.clone(), statement.span);
        Some(Self {
            head: Formula::statement(terms, statement.model.clone(), statement.span),
            body: Formula::And(vec![self.body.clone(), premise.asserted(), includes]),
            direction: Direction::Forward,
        })
    }

    /// Whether it defines a private relation of a SPARQL query, and so asserts nothing.
    pub(crate) fn serves_a_query(&self, terms: &Terms) -> bool {
        let Formula::Relation(atom) = &self.head else { return false };
        matches!(terms.get(atom.name), Term::Iri(iri) if iri.starts_with(QUERY_HELPER))
    }
}

/// When a rule is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Always, and its conclusions are printed.
    Forward,
    /// On demand, and its conclusions are not printed. Its head may have variables of its own.
    Backward,
}

/// A question.
#[derive(Clone, Debug)]
pub struct Query {
    /// What must hold.
    pub body: Formula,
    /// The variables whose distinct values make distinct solutions. Where `body` leaves one
    /// without a value, it gets [`UNBOUND`](super::vocabulary::UNBOUND).
    pub columns: Vec<Var>,
    /// What is made of the solutions.
    pub form: QueryForm,
    /// How the solutions are sorted and cut.
    pub projection: Projection,
}

/// What is made of a query's solutions.
#[derive(Clone, Debug)]
pub enum QueryForm {
    /// Bindings of these columns; with none, a yes or no.
    Select(Vec<Var>, AnswerStyle),
    /// Triples: a conjunction of statements, perhaps under `Exists`, for each solution.
    Construct(Formula),
}

/// The language in which a question was asked, and so is answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerStyle {
    /// A table with a header.
    Table,
    /// `X = bill, Y = likes`.
    Triple,
    /// The question as a sentence, with the values filled in.
    Metalog,
}

/// SPARQL's solution modifiers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Projection {
    /// Whether solutions that show the same values are shown once.
    pub distinct: bool,
    /// The sort order, over [`Query::columns`].
    pub order: Vec<SortKey>,
    /// How many solutions to skip.
    pub offset: usize,
    /// How many solutions to keep.
    pub limit: Option<usize>,
}

/// One key of a sort order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortKey {
    /// The column.
    pub variable: Var,
    /// Whether the largest comes first.
    pub descending: bool,
}

/// A triple in a model. In a body, a predicate from the table of built-ins is computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// Subject, predicate and object.
    pub terms: [Pattern; 3],
    /// The model. Union, intersection and difference are function terms of two models, over
    /// [`MODEL_UNION`](super::vocabulary::MODEL_UNION) and its siblings.
    pub model: Pattern,
    /// Where it is written.
    pub span: Span,
}

/// A Horn atom `name(args)@model`: not a triple, and never printed as one.
#[derive(Clone, Debug, PartialEq)]
pub struct RelationAtom {
    /// The relation's IRI. One name may have several arities.
    pub name: TermId,
    /// The arguments.
    pub args: Vec<Pattern>,
    /// The model, as in a [`Statement`].
    pub model: Pattern,
    /// Where it is written.
    pub span: Span,
}

/// A first-order formula. Each quantifier binds variables that no other binds.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// A triple.
    Statement(Box<Statement>),
    /// A Horn atom.
    Relation(Box<RelationAtom>),
    /// All hold.
    And(Vec<Formula>),
    /// One holds.
    Or(Vec<Formula>),
    /// It does not hold.
    Not(Box<Formula>),
    /// The second holds if the first does.
    Implies(Box<Formula>, Box<Formula>),
    /// Both hold or neither.
    Equivalent(Box<Formula>, Box<Formula>),
    /// It holds for some values.
    Exists(Vec<Var>, Box<Formula>),
    /// It holds for all values.
    ForAll(Vec<Var>, Box<Formula>),
}

impl Formula {
    /// The empty conjunction.
    pub const TRUE: Self = Self::And(Vec::new());
    /// The empty disjunction.
    pub const FALSE: Self = Self::Or(Vec::new());

    /// A triple in a model.
    pub fn statement(terms: [Pattern; 3], model: Pattern, span: Span) -> Self {
        Self::Statement(Box::new(Statement { terms, model, span }))
    }

    /// `body` under an existential quantifier, if there is anything to quantify.
    pub fn exists(variables: Vec<Var>, body: Self) -> Self {
        if variables.is_empty() { body } else { Self::Exists(variables, Box::new(body)) }
    }

    /// The formulas directly inside this one.
    pub fn parts(&self) -> Vec<&Formula> {
        match self {
            Self::Statement(_) | Self::Relation(_) => Vec::new(),
            Self::And(parts) | Self::Or(parts) => parts.iter().collect(),
            Self::Not(part) | Self::Exists(_, part) | Self::ForAll(_, part) => vec![part],
            Self::Implies(left, right) | Self::Equivalent(left, right) => vec![left, right],
        }
    }

    /// Calls `visit` on each argument and model of each atom.
    pub fn visit_patterns<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        match self {
            Self::Statement(atom) => atom.terms.iter().chain([&atom.model]).for_each(visit),
            Self::Relation(atom) => atom.args.iter().chain([&atom.model]).for_each(visit),
            Self::And(parts) => parts.iter().for_each(|part| part.visit_patterns(visit)),
            _ => self.parts().into_iter().for_each(|part| part.visit_patterns(visit)),
        }
    }

    /// Calls `change` on each argument and model of each atom.
    pub fn change_patterns(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        match self {
            Self::Statement(atom) => {
                atom.terms.iter_mut().chain([&mut atom.model]).for_each(change);
            }
            Self::Relation(atom) => atom.args.iter_mut().chain([&mut atom.model]).for_each(change),
            Self::And(parts) => parts.iter_mut().for_each(|part| part.change_patterns(change)),
            _ => self.parts_mut().into_iter().for_each(|part| part.change_patterns(change)),
        }
    }

    /// Moves the atoms that are about the default model to another.
    pub(crate) fn move_to_model(&mut self, model: &Pattern) {
        let own = match self {
            Self::Statement(atom) => &mut atom.model,
            Self::Relation(atom) => &mut atom.model,
            _ => return self.parts_mut().into_iter().for_each(|part| part.move_to_model(model)),
        };
        if own.as_const() == Some(DEFAULT_MODEL) {
            *own = model.clone();
        }
    }

    /// The formulas directly inside this one, to change.
    pub fn parts_mut(&mut self) -> Vec<&mut Formula> {
        match self {
            Self::Statement(_) | Self::Relation(_) => Vec::new(),
            Self::And(parts) | Self::Or(parts) => parts.iter_mut().collect(),
            Self::Not(part) | Self::Exists(_, part) | Self::ForAll(_, part) => vec![part],
            Self::Implies(left, right) | Self::Equivalent(left, right) => vec![left, right],
        }
    }

    /// The variables that no quantifier or quoted formula here binds.
    pub(crate) fn free_variables(&self) -> VarSet {
        let mut found: VarSet = self.parts().into_iter().flat_map(Self::free_variables).collect();
        match self {
            Self::Statement(_) | Self::Relation(_) => {
                self.visit_patterns(&mut |pattern| found.extend(pattern.free_variables()));
            }
            Self::Exists(bound, _) | Self::ForAll(bound, _) => {
                bound.iter().for_each(|variable| _ = found.remove(variable));
            }
            _ => {}
        }
        found
    }

    /// Every variable that occurs in an atom, free or not.
    pub fn variables(&self) -> VarSet {
        let mut found = VarSet::new();
        self.visit_patterns(&mut |pattern| found.extend(Pattern::variables_of([pattern])));
        found
    }
}
