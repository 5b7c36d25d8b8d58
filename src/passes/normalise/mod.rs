//! From sentences to clauses: Lloyd-Topor for bodies, Skolemisation and conjunctive normal form
//! for heads.

mod aggregates;
mod body;
mod control;
mod head;
mod list_order;
mod named_graph;
mod plain;
mod recursive_for_all;
mod reused_names;
mod scoped_goals;
mod scopes;
mod variable_roles;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::unit::{Question, ReportKind, Unit};
use crate::Context;
use crate::builtins::impurity;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::logic::quoting::{Naming, freeze};
use crate::logic::vocabulary::UNBOUND;
use crate::logic::{
    Atom, Clause, Direction, Formula, GeneralClause, Literal, Origin, OriginKind, Pattern, Quad,
    Query, QueryForm, RelationId, Role, Rule, Sentence, SentenceKind, Term, TermId, Terms, Var,
    VarSet,
};
use body::Alternatives;
use head::Conclusion;
pub(super) use scopes::localise;
use variable_roles::VariableRoles;

const MANY_SENTENCES: usize = 1_000;

/// Adds sentences to a unit.
#[derive(Clone, Default)]
pub(crate) struct Normaliser {
    pub(crate) unit: Unit,
    horn_relations: BTreeMap<(TermId, usize), RelationId>,
    /// Whether Skolem terms differ in a first argument, and not in their symbols. That is harder
    /// to read, but lets the rules that make them be folded.
    shares_skolem_symbols: bool,
    rules_with_for_all: BTreeSet<Span>,
}

/// The state for one sentence.
struct Lowering<'a> {
    normaliser: &'a mut Normaliser,
    context: &'a mut Context,
    names: Arc<Vec<String>>,
    origin: Origin,
    /// Makes the sentence's Skolem symbols and quoted blank nodes unlike those of any other.
    key: &'a str,
    roles: VariableRoles,
    /// The variables of a backward rule's head, and of the triples that are lowered so far.
    written_before: VarSet,
}

impl Normaliser {
    /// A normaliser for about so many sentences.
    pub(crate) fn for_sentences(count: usize) -> Self {
        Self { shares_skolem_symbols: count > MANY_SENTENCES, ..Self::default() }
    }

    /// Adds the clauses of a sentence. `key` is made of letters and digits, and is the same for
    /// the same sentence in each stage of a run.
    pub(crate) fn add(
        &mut self,
        sentence: &Sentence,
        kind: OriginKind,
        key: &str,
        context: &mut Context,
    ) -> Result<()> {
        let mut lowering = self.lowering(sentence, kind, key, context);
        match &sentence.kind {
            SentenceKind::Rule(rule) if lowering.plain_rule(rule) => Ok(()),
            SentenceKind::Rule(rule) => lowering.rule(rule),
            SentenceKind::Query(query) => lowering.query(query),
        }
    }

    fn lowering<'a>(
        &'a mut self,
        sentence: &Sentence,
        kind: OriginKind,
        key: &'a str,
        context: &'a mut Context,
    ) -> Lowering<'a> {
        let origin = Origin { kind, ..Origin::new(sentence.span, sentence.name.as_deref()) };
        let names = Arc::new(sentence.variables.clone());
        let (roles, written_before) = Default::default();
        Lowering { normaliser: self, context, names, origin, key, roles, written_before }
    }

    /// The last step, once all sentences are added.
    pub(crate) fn finish(mut self, terms: &Terms) -> Unit {
        let program = &mut self.unit.program;
        recursive_for_all::unfold_recursive_for_all(program, &self.rules_with_for_all, terms);
        aggregates::recognise_aggregates(program, terms);
        self.unit
    }
}

fn is_ordered(body: &[Literal]) -> bool {
    body.iter().any(|literal| literal.control().is_some())
}

impl Lowering<'_> {
    fn fresh(&mut self, name: &str) -> Var {
        let names = Arc::make_mut(&mut self.names);
        names.push(name.to_owned());
        Var(names.len() as u32 - 1)
    }

    fn add_clause(&mut self, head: Atom, mut body: Vec<Literal>, direction: Direction) {
        if body.iter().any(|literal| literal.nested().is_some()) {
            let given =
                if direction == Direction::Backward { head.variables() } else { VarSet::new() };
            self.keep_list_order(&mut body, &head.args);
            scopes::separate(&mut body, &given, Arc::make_mut(&mut self.names));
        }
        let (variables, origin) = (self.names.clone(), self.origin.clone());
        let clause = Clause { head, body, variables, direction, origin, witness: None };
        self.normaliser.unit.program.clauses.push(clause);
    }

    fn rule(&mut self, rule: &Rule) -> Result<()> {
        if let Some(rule) = rule.with_variable_conclusion(Arc::make_mut(&mut self.names)) {
            return self.rule(&rule);
        }
        let demanded = (rule.direction == Direction::Backward).then_some(&rule.head);
        let mut shared = Vec::new();
        rule.head.visit_patterns(&mut |pattern| pattern.visit_variables(&mut |it| shared.push(it)));
        let bodies = self.premise(&rule.body, demanded, shared)?;
        if rule.head == Formula::TRUE {
            self.keep_for_its_effects(&bodies);
        }
        // An optional leaves variables without a value in some alternatives only.
        let together = if bodies.iter().any(|body| is_ordered(body)) { 1 } else { bodies.len() };
        for bodies in bodies.chunks(together.max(1)) {
            let bound: VarSet = bodies.iter().flatten().flat_map(Literal::binds).collect();
            for conclusion in self.conclusions(rule, bound)? {
                bodies.iter().for_each(|body| self.conclude(rule, conclusion.clone(), body));
            }
        }
        Ok(())
    }

    /// A rule that concludes nothing may be there to change the store, and must then be refused.
    fn keep_for_its_effects(&mut self, bodies: &Alternatives) {
        let is_impure = |literal: &&Literal| {
            let predicate = literal.as_atom().and_then(|atom| atom.args.get(2)?.as_const());
            matches!(predicate.map(|it| self.context.terms.get(it)), Some(Term::Iri(iri)) if impurity(iri).is_some())
        };
        let effects: Vec<Literal> = bodies.iter().flatten().filter(is_impure).cloned().collect();
        if !effects.is_empty() {
            let relation = self.normaliser.unit.program.declare("effect", [""; 0], Role::Internal);
            self.add_clause(Atom { relation, args: Vec::new() }, effects, Direction::Forward);
        }
    }

    /// The alternatives of a whole premise. `shared` are the variables that are used outside it.
    fn premise(
        &mut self,
        premise: &Formula,
        demanded: Option<&Formula>,
        shared: Vec<Var>,
    ) -> Result<Alternatives> {
        let given = demanded.map(Formula::variables).unwrap_or_default();
        let renamed = self.without_reused_names(premise, &given);
        let premise = renamed.as_ref().unwrap_or(premise);
        self.roles = VariableRoles::of(premise, demanded, &self.context.terms);
        self.roles.note_shared(shared);
        self.written_before = given;
        let bodies = self.body(premise)?;
        control::refuse_inner_cuts(&bodies, true)?;
        Ok(bodies)
    }

    fn conclude(&mut self, rule: &Rule, conclusion: Conclusion, premises: &[Literal]) {
        let Conclusion { mut head, conditions, classical } = conclusion;
        let body = [premises, &conditions].concat();
        if classical {
            let (variables, origin) = (self.names.clone(), self.origin.clone());
            self.normaliser.unit.program.general.push(GeneralClause {
                head,
                body,
                variables,
                origin,
            });
            return;
        }
        let Some(Literal::Atom(head)) = head.pop() else { return self.constraint(body) };
        let stated = rule.is_fact() && body.is_empty() && head.relation == RelationId::HOLDS;
        match stated.then(|| head.args.iter().map(Pattern::as_const).collect::<Option<Vec<_>>>()) {
            Some(Some(row)) => {
                let quad = Quad { model: row[0], triple: [row[1], row[2], row[3]] };
                self.normaliser.unit.facts.push((quad, self.origin.span));
            }
            _ => self.add_clause(head, body, rule.direction),
        }
    }

    fn constraint(&mut self, body: Vec<Literal>) {
        let premises: Vec<Atom> = body.iter().filter_map(Literal::as_atom).cloned().collect();
        let variables: Vec<Var> =
            Pattern::variables_of(premises.iter().flat_map(|atom| &atom.args))
                .into_iter()
                .collect();
        let columns = variables.iter().map(|variable| &self.names[variable.index()]);
        let kind = ReportKind::Clash(variables.clone(), premises);
        let origin = self.origin.clone();
        let relation =
            self.normaliser.unit.declare_report("inconsistent", columns, kind, None, origin);
        self.add_clause(Atom::of_variables(relation, variables), body, Direction::Forward);
    }

    fn query(&mut self, query: &Query) -> Result<()> {
        let Unit { program, questions, .. } = &mut self.normaliser.unit;
        let role = Role::Answers(questions.len());
        let answer =
            program.declare_over("answer", query.columns.iter().copied(), &self.names, role);
        for body in self.premise(&query.body, None, query.columns.clone())? {
            let bound: VarSet = body.iter().flat_map(Literal::binds).collect();
            let mut head = answer.clone();
            let known: Vec<Var> =
                query.columns.iter().copied().filter(|it| bound.contains(it)).collect();
            for (arg, &column) in head.args.iter_mut().zip(&query.columns) {
                match &query.form {
                    _ if bound.contains(&column) => {}
                    // As in a rule, what an optional leaves open stands for a new node.
                    QueryForm::Construct(_) if is_ordered(&body) => {
                        *arg = self.skolem_term(column, &known)
                    }
                    _ => *arg = UNBOUND.into(),
                }
            }
            self.add_clause(head, body, Direction::Forward);
        }
        let template = match &query.form {
            QueryForm::Construct(template) => self.template(template, &query.columns),
            QueryForm::Select(..) => Vec::new(),
        };
        let (query, variables, span) = (query.clone(), self.names.clone(), self.origin.span);
        let question = Question { query, variables, relation: answer.relation, template, span };
        self.normaliser.unit.questions.push(question);
        Ok(())
    }

    fn template(&mut self, formula: &Formula, columns: &[Var]) -> Vec<[Pattern; 3]> {
        match formula {
            Formula::Statement(statement) => {
                let mut terms = statement.terms.clone();
                let kept = |variable: Var| columns.contains(&variable);
                self.freeze(&mut terms, &kept);
                vec![terms]
            }
            Formula::Exists(variables, inner) => {
                let skolemised = self.skolemise(variables, inner, columns);
                self.template(&skolemised, columns)
            }
            _ => {
                formula.parts().into_iter().flat_map(|part| self.template(part, columns)).collect()
            }
        }
    }

    /// Makes data of the formulas in some patterns, but for the variables that are `kept`.
    fn freeze(&mut self, patterns: &mut [Pattern], kept: &dyn Fn(Var) -> bool) {
        let naming = Naming { key: self.key, names: &self.names, canonical_variables: true };
        freeze(patterns, kept, &naming, &mut self.context.terms);
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.context.warn(warning);
    }
}
