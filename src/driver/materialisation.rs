//! What a theory's forward rules derive, kept so that many queries can be answered from one run.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::RunOptions;
use crate::diagnostics::{Diagnostic, Result};
use crate::logic::list_cells::cells_of;
use crate::logic::quoting::RULE_PREDICATES;
use crate::logic::term_table::{Decoder, Encoder, StoredTerm};
use crate::logic::vocabulary::{HELPER, LOG_COLLECT_ALL_IN};
use crate::logic::{
    Direction, Document, Formula, Pattern, Quad, Sentence, SentenceKind, Term, TermId, Terms,
};
use crate::{Context, Theory};

/// The triples that a theory derives in its named models.
///
/// Backward rules, Horn atoms and parameterised models are not in it: a query that needs them
/// still evaluates their rules, over these triples.
///
/// ```
/// use horncast::syntax::{Source, n3, parse_question};
/// use horncast::{Context, Materialisation, RunOptions, Theory};
///
/// let (mut theory, context, options) = (Theory::default(), &mut Context::default(), RunOptions::default());
/// let text = "@prefix : <urn:x#> . :tom :is :cat . { ?x :is :cat } => { ?x :is :pet } .";
/// theory.add(n3::parse(&Source::new("pets.n3", text, "urn:x"), context)?, context);
/// let (known, _clashes) = Materialisation::of(&theory, &options, context)?.unwrap();
///
/// let question = parse_question("FORALL X <- <urn:x#tom>[<urn:x#is>->X]", context)?;
/// assert!(theory.rest_on(known, &question, context));
/// theory.add(question, context);
/// assert_eq!(horncast::run(&theory, &options, context)?.solutions[0].rows.len(), 2);
/// # Ok::<(), horncast::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Materialisation(Vec<Quad>);

#[derive(Serialize, Deserialize)]
struct Stored {
    terms: Vec<StoredTerm>,
    triples: Vec<[usize; 4]>,
}

impl Materialisation {
    /// Runs a theory that has no queries, and gives what it derives and the constraints that fire.
    /// `None` if triples cannot stand for its rules: some are undefined, or are rules themselves.
    pub fn of(
        theory: &Theory,
        options: &RunOptions,
        context: &mut Context,
    ) -> Result<Option<(Self, Vec<Diagnostic>)>> {
        if !theory.library.iter().chain(theory.sentences()).any(|it| is_settled(it, &context.terms))
        {
            return Ok(Some(Default::default()));
        }
        let options = RunOptions { keep_trivia: true, from_model: None, ..options.clone() };
        let outcome = super::run(theory, &options, context)?;
        let has_rules = outcome.triples.iter().any(|it| RULE_PREDICATES.contains(&it.triple[1]));
        let is_whole = !has_rules && outcome.undefined_triples.is_empty() && !theory.has_queries();
        Ok(is_whole.then_some((Self(outcome.triples), outcome.clashes)))
    }

    /// Bytes for another process of this same binary, which must read the same texts in the same order.
    pub fn to_bytes(&self, context: &Context) -> Vec<u8> {
        let mut encoder = Encoder::new(&context.terms);
        let triples = encoder.quads(&self.0);
        serde_json::to_vec(&Stored { terms: encoder.table, triples }).unwrap_or_default()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) gave; `None` for anything else.
    pub fn from_bytes(bytes: &[u8], context: &mut Context) -> Option<Self> {
        let Stored { terms, triples } = serde_json::from_slice(bytes).ok()?;
        Decoder::new(&terms, &mut context.terms)?.quads(&triples).map(Self)
    }
}

impl Theory {
    /// Puts this theory's materialisation in the place of its forward rules and its constraints,
    /// unless that could change the answers to `question`. Returns whether it did.
    pub fn rest_on(
        &mut self,
        known: Materialisation,
        question: &Document,
        context: &Context,
    ) -> bool {
        let terms = &context.terms;
        let only_asks =
            question.facts.is_empty() && question.sentences.iter().all(|it| asks(it, terms));
        if !only_asks || self.could_tell(&known, question, terms) {
            return false;
        }
        self.silence(|sentence| is_settled(sentence, terms));
        self.documents.push(Document { facts: known.0, ..Document::default() });
        true
    }

    /// Whether some premise sees a difference between derived triples and stated ones: rules are
    /// triples too, an aggregate lists stated terms first, and only a stated list always has cells.
    fn could_tell(&self, known: &Materialisation, question: &Document, terms: &Terms) -> bool {
        let all = || self.library.iter().chain(self.sentences()).chain(&question.sentences);
        let remaining = || all().filter(|it| !is_settled(it, terms)).map(body_of);
        let has_new_lists = || {
            let stated = self.documents.iter().flat_map(|it| cells_of(&it.facts, terms));
            let stated: BTreeSet<Quad> = stated.collect();
            cells_of(&known.0, terms).iter().any(|cell| !stated.contains(cell))
        };
        all().map(body_of).any(|body| mentions(body, &RULE_PREDICATES))
            || remaining().any(|body| mentions(body, &[LOG_COLLECT_ALL_IN]))
            || remaining().any(has_open_predicate) && has_new_lists()
    }

    /// Takes out the rules that conclude `false`.
    pub fn remove_constraints(&mut self) {
        self.silence(
            |it| matches!(&it.kind, SentenceKind::Rule(rule) if rule.head == Formula::FALSE),
        );
    }

    /// Empties some rules. They keep their places, by which the others' Skolem terms are named.
    fn silence(&mut self, is_chosen: impl Fn(&Sentence) -> bool) {
        let own = self.documents.iter_mut().flat_map(|document| &mut document.sentences);
        for sentence in self.library.iter_mut().chain(own).filter(|it| is_chosen(it)) {
            if let SentenceKind::Rule(rule) = &mut sentence.kind {
                (rule.head, rule.body) = (Formula::TRUE, Formula::TRUE);
            }
        }
    }
}

/// Whether a run gives everything that the sentence concludes.
fn is_settled(sentence: &Sentence, terms: &Terms) -> bool {
    matches!(&sentence.kind, SentenceKind::Rule(rule) if rule.direction == Direction::Forward
        && !rule.is_fact()
        && (rule.head == Formula::FALSE || is_printed(&rule.head, terms)))
}

fn is_printed(head: &Formula, terms: &Terms) -> bool {
    match head {
        Formula::Statement(atom) => {
            atom.model.as_const().is_some_and(|model| matches!(terms.get(model), Term::Iri(_)))
                && !atom.terms[1].as_const().is_some_and(|it| is_helper(it, terms))
        }
        Formula::And(_) | Formula::Exists(..) => {
            head.parts().into_iter().all(|it| is_printed(it, terms))
        }
        _ => false,
    }
}

/// Whether it is a query, or a rule that only a query can see.
fn asks(sentence: &Sentence, terms: &Terms) -> bool {
    match &sentence.kind {
        SentenceKind::Query(_) => true,
        SentenceKind::Rule(rule) => rule.serves_a_query(terms),
    }
}

fn is_helper(term: TermId, terms: &Terms) -> bool {
    matches!(terms.get(term), Term::Iri(iri) if iri.starts_with(HELPER))
}

fn body_of(sentence: &Sentence) -> &Formula {
    match &sentence.kind {
        SentenceKind::Query(query) => &query.body,
        SentenceKind::Rule(rule) => &rule.body,
    }
}

fn mentions(body: &Formula, wanted: &[TermId]) -> bool {
    fn shows(pattern: &Pattern, wanted: &[TermId]) -> bool {
        pattern.as_const().is_some_and(|term| wanted.contains(&term))
            || pattern.parts().any(|part| shows(part, wanted))
    }
    let mut found = false;
    body.visit_patterns(&mut |pattern| found |= shows(pattern, wanted));
    found
}

fn has_open_predicate(body: &Formula) -> bool {
    fn quotes_one(pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Quoted(it) if it.triples.iter().any(|it| it.terms[1].as_var().is_some()))
            || pattern.parts().any(quotes_one)
    }
    match body {
        Formula::Statement(atom) => {
            atom.terms[1].as_var().is_some() || atom.terms.iter().any(quotes_one)
        }
        _ => body.parts().into_iter().any(has_open_predicate),
    }
}
