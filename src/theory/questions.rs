//! A goal as sentences that ask a theory whether it holds.

use std::collections::BTreeMap;

use super::Theory;
use super::goal::{Goal, Obligation};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::vocabulary::{DEFAULT_MODEL, HELPER, HORNCAST};
use crate::logic::{
    AnswerStyle, Direction, Document, Formula, Pattern, Projection, Query, QueryForm, RelationAtom,
    Rule, Sentence, SentenceKind, Term, TermId, Var, VarSet,
};
use crate::{Context, builtins};

impl Theory {
    /// This theory with other sentences in place of its queries.
    pub(crate) fn asking(&self, sentences: Vec<Sentence>) -> Self {
        let mut theory = self.clone();
        theory.remove_queries();
        theory.documents.push(Document { sentences, ..Document::default() });
        if !theory.has_queries() {
            let nothing = Obligation::of(Formula::TRUE);
            theory
                .documents
                .push(Document { sentences: vec![nothing.question()], ..Document::default() });
        }
        theory
    }
}

impl Goal {
    /// A rule for each part, and the question whether they all fire.
    pub(crate) fn as_one_question(&self, context: &mut Context) -> Vec<Sentence> {
        let (mut sentences, mut parts) = (Vec::new(), Vec::new());
        for (number, obligation) in self.obligations.iter().enumerate() {
            let name = context.terms.iri(&format!("{HELPER}goal{}", number + 1));
            let part = RelationAtom {
                name,
                args: Vec::new(),
                model: DEFAULT_MODEL.into(),
                span: obligation.span,
            };
            let head = Formula::Relation(Box::new(part));
            parts.push(head.clone());
            let rule = Rule { head, body: obligation.claim.clone(), direction: Direction::Forward };
            sentences.push(obligation.sentence(SentenceKind::Rule(rule)));
        }
        sentences.push(Obligation::of(Formula::And(parts)).question());
        sentences
    }
}

impl Obligation {
    pub(crate) fn of(claim: Formula) -> Self {
        Self {
            premise: Formula::TRUE,
            claim,
            variables: Vec::new(),
            span: Span::NONE,
            is_question: false,
        }
    }

    pub(crate) fn sentence(&self, kind: SentenceKind) -> Sentence {
        Sentence { kind, variables: self.variables.clone(), name: None, span: self.span }
    }

    /// The yes-or-no question whether the claim holds.
    pub(crate) fn question(&self) -> Sentence {
        let form = QueryForm::Select(Vec::new(), AnswerStyle::Table);
        let query = Query {
            body: self.claim.clone(),
            columns: Vec::new(),
            form,
            projection: Projection::default(),
        };
        self.sentence(SentenceKind::Query(query))
    }

    /// A constant for each of some variables, named after it.
    pub(crate) fn new_constants(
        &self,
        variables: VarSet,
        word: &str,
        context: &mut Context,
    ) -> BTreeMap<Var, TermId> {
        let constant = |variable: Var| {
            let name = &self.variables[variable.index()];
            (variable, context.terms.iri(&format!("{HORNCAST}{word}_{name}_{}", variable.0)))
        };
        variables.into_iter().map(constant).collect()
    }

    /// The premise as something derived, and the claim, with a new constant for each universal.
    pub(crate) fn on_new_constants(&self, context: &mut Context) -> Result<(Sentence, Self)> {
        let mut atoms = Vec::new();
        if !gather_assumable(&self.premise, &mut atoms, context) {
            return Err(Diagnostic::new(
                "a rule engine can assume only a conjunction of triples, without built-ins",
            )
            .label(self.span, "this premise has more")
            .hint("a first-order prover may take it")
            .into_error(ErrorKind::Unsupported));
        }
        let (mut premise, mut claim) = (Formula::And(atoms), self.claim.clone());
        let universals = premise.free_variables().union(&claim.free_variables()).copied().collect();
        let constants = self.new_constants(universals, "any", context);
        let mut fix = |pattern: &mut Pattern| {
            pattern.substitute(&mut |variable| constants.get(&variable).map(|&own| own.into()));
        };
        premise.change_patterns(&mut fix);
        claim.change_patterns(&mut fix);
        let hypothesis = Rule { head: premise, body: Formula::TRUE, direction: Direction::Forward };
        Ok((
            self.sentence(SentenceKind::Rule(hypothesis)),
            Self { premise: Formula::TRUE, claim, ..self.clone() },
        ))
    }
}

fn gather_assumable(formula: &Formula, atoms: &mut Vec<Formula>, context: &Context) -> bool {
    match formula {
        Formula::And(parts) => parts.iter().all(|part| gather_assumable(part, atoms, context)),
        Formula::Exists(_, inner) => gather_assumable(inner, atoms, context),
        Formula::Statement(statement) => {
            atoms.push(formula.clone());
            let predicate = statement.terms[1].as_const().map(|term| context.terms.get(term));
            !matches!(predicate, Some(Term::Iri(iri)) if builtins::lookup(iri).is_some())
        }
        Formula::Relation(_) => {
            atoms.push(formula.clone());
            true
        }
        _ => false,
    }
}
