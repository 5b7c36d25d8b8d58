//! What a run gives back.

use std::sync::Arc;

use oxrdf::Variable;
use sparesults::QuerySolution;

use super::failure::Message;
use super::loaded::Loaded;
use crate::Outcome;
use crate::answers::{OxrdfTerms, Solutions};
use crate::diagnostics::{Diagnostic, ErrorKind};
use crate::logic::Quad;
use crate::syntax::metalog::string_subjects_as_resources;

/// What follows from a [`Reasoner`](crate::Reasoner)'s rules and one set of data.
///
/// Blank nodes that were given as `oxrdf` values come back as themselves. Any other is new, so the
/// results of several runs can go into one store.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Conclusions {
    /// The derived statements that are not in the input, each once. If there are queries, these are
    /// the statements that they construct.
    pub quads: Vec<oxrdf::Quad>,
    /// The answers to each query that asks for bindings, or for a yes or no.
    pub answers: Vec<Answers>,
    /// How many derived statements RDF cannot say, such as those with a literal as subject. They
    /// are not among the `quads`, and a warning says why.
    pub left_out: usize,
    /// The statements that negation on a cycle leaves neither true nor false.
    pub undefined_quads: Vec<oxrdf::Quad>,
    /// Likewise the answers, for each query that has such.
    pub undefined_answers: Vec<Answers>,
    /// Each way in which the input is inconsistent. Without
    /// [`keep_going`](crate::ReasonerBuilder::keep_going), that is a failure instead.
    pub clashes: Vec<Message>,
    /// What the run has warned of. Those about the rules are in
    /// [`Reasoner::warnings`](crate::Reasoner::warnings).
    pub warnings: Vec<Message>,
}

/// The answers to one query.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answers {
    /// The variables that it asks for. With none, any solution means yes.
    pub variables: Vec<Variable>,
    /// In the query's order, if it has one. A value that is no RDF term, such as a formula or a
    /// list from a text or a rule, is its N3 text with the datatype `urn:horncast:core#term`.
    pub solutions: Vec<QuerySolution>,
}

impl Conclusions {
    /// Its warnings are left in the context.
    pub(super) fn of(outcome: Outcome, loaded: &mut Loaded) -> Self {
        let message = |it| Message::error(it, ErrorKind::Inconsistent, &loaded.context.sources);
        let clashes = outcome.clashes.into_iter().map(message).collect();
        let mut converter =
            Converter { terms: OxrdfTerms::new(loaded.given_nodes()), loaded, left_out: 0 };
        if !outcome.undefined_triples.is_empty() || !outcome.undefined_solutions.is_empty() {
            let warning =
                Diagnostic::new("negation lies on a cycle, and leaves some results undefined");
            converter
                .loaded
                .context
                .warn(warning.hint("see `undefined_quads` and `undefined_answers`"));
        }
        Self {
            quads: converter.quads(outcome.triples),
            answers: converter.answers(outcome.solutions),
            undefined_quads: converter.quads(outcome.undefined_triples),
            undefined_answers: converter.answers(outcome.undefined_solutions),
            left_out: converter.left_out,
            clashes,
            warnings: Vec::new(),
        }
    }
}

struct Converter<'a> {
    loaded: &'a mut Loaded,
    terms: OxrdfTerms,
    left_out: usize,
}

impl Converter<'_> {
    fn quads(&mut self, mut quads: Vec<Quad>) -> Vec<oxrdf::Quad> {
        if quads.is_empty() {
            return Vec::new();
        }
        let Loaded { theory, context, .. } = self.loaded;
        if theory.documents().iter().any(|document| document.has_string_subjects) {
            string_subjects_as_resources(&mut quads, context);
        }
        let (quads, omitted) = self.terms.quads(quads, &mut context.terms);
        if !omitted.is_empty() {
            context.warn(Diagnostic::new(omitted.to_string()));
        }
        self.left_out += omitted.count();
        quads
    }

    fn answers(&mut self, queries: Vec<Solutions>) -> Vec<Answers> {
        let answers = |Solutions { variables, rows, .. }| {
            let variables: Vec<Variable> =
                variables.into_iter().map(Variable::new_unchecked).collect();
            let mut values = self.terms.values(rows.cells(), &self.loaded.context).into_iter();
            let shared: Arc<[Variable]> = variables.as_slice().into();
            let solution =
                |_| (shared.clone(), values.by_ref().take(shared.len()).collect::<Vec<_>>()).into();
            Answers { solutions: (0..rows.len()).map(solution).collect(), variables }
        };
        queries.into_iter().map(answers).collect()
    }
}
