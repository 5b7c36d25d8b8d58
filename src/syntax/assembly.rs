//! Putting lowered TRIPLE and Metalog sentences into a document.

use std::collections::HashMap;
use std::fmt::Write;

use super::Source;
use super::names::PREDECLARED;
use super::refusal::cannot_say;
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::{
    AnswerStyle, Direction, Document, Formula, Pattern, Projection, Quad, Query, QueryForm, Rule,
    Sentence, SentenceKind, TermId, Terms, Var,
};

/// Names, each with what it stands for.
type Declared<'a, T> = &'a [(String, T)];

impl Context {
    /// The prefixes and abbreviations that a text starts with: a question has those of the inputs.
    pub(super) fn inherited(
        &self,
        is_question: bool,
    ) -> (Declared<'_, String>, Declared<'_, TermId>) {
        if is_question { (&self.prefixes, &self.abbreviations) } else { (&[], &[]) }
    }
}

/// A document in the making.
pub(super) struct Assembly {
    pub(super) document: Document,
    /// The offsets of the line breaks, if the lines of facts are wanted.
    line_breaks: Option<Vec<usize>>,
}

impl Assembly {
    pub(super) fn new(source: &Source) -> Self {
        let document = Document { name: source.name.clone(), ..Document::default() };
        let breaks = || memchr::memchr_iter(b'\n', source.text.as_bytes()).collect();
        Self { document, line_breaks: source.locate_facts.then(breaks) }
    }

    /// The document, whose prefixes become known to the whole run.
    pub(super) fn finish(mut self, context: &mut Context) -> Document {
        let predeclared = PREDECLARED.map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()));
        self.document.prefixes.extend(predeclared);
        context.declare_prefixes(&self.document.prefixes);
        self.document
    }

    /// Adds a sentence, as plain facts if it is no more than that.
    pub(super) fn add(
        &mut self,
        kind: SentenceKind,
        variables: Vec<String>,
        span: Span,
        context: &mut Context,
    ) {
        if let Some(facts) = plain_facts(&kind, context) {
            self.document.facts.extend(facts.iter().map(|(fact, _)| fact));
            if let Some(breaks) = &self.line_breaks {
                let line =
                    |span: Span| 1 + breaks.partition_point(|&at| at < span.range().start) as u32;
                self.document.fact_lines.extend(facts.iter().map(|(_, span)| line(*span)));
            }
        } else {
            self.document.sentences.push(Sentence { kind, variables, name: None, span });
        }
    }
}

/// The triples of a sentence that only states facts and quotes nothing, each with its place.
/// Existential variables become blank nodes.
pub(crate) fn plain_facts(kind: &SentenceKind, context: &mut Context) -> Option<Vec<(Quad, Span)>> {
    let SentenceKind::Rule(Rule { head, body, direction: Direction::Forward }) = kind else {
        return None;
    };
    let mut facts = Vec::new();
    (*body == Formula::TRUE)
        .then(|| ground_facts(head, &mut HashMap::new(), context, &mut facts))??;
    Some(facts)
}

fn ground_facts(
    head: &Formula,
    nodes: &mut HashMap<Var, TermId>,
    context: &mut Context,
    facts: &mut Vec<(Quad, Span)>,
) -> Option<()> {
    fn quotes(pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Quoted(_)) || pattern.parts().any(quotes)
    }
    match head {
        Formula::And(parts) => {
            parts.iter().try_for_each(|part| ground_facts(part, nodes, context, facts))
        }
        Formula::Exists(variables, inner) => {
            let scope = context.blank_scope();
            let mut node = |variable: Var| context.terms.blank(&format!("{scope}{}", variable.0));
            nodes.extend(variables.iter().map(|&variable| (variable, node(variable))));
            ground_facts(inner, nodes, context, facts)
        }
        Formula::Statement(atom) if !atom.terms.iter().any(quotes) => {
            let mut ground = |pattern: &Pattern| {
                pattern
                    .instantiate(&mut context.terms, &mut |variable| nodes.get(&variable).copied())
            };
            let [subject, predicate, object] = &atom.terms;
            let triple = [ground(subject)?, ground(predicate)?, ground(object)?];
            facts.push((Quad { model: ground(&atom.model)?, triple }, atom.span));
            Some(())
        }
        _ => None,
    }
}

/// A question whose answers are the distinct values of `columns`.
pub(super) fn query(body: Formula, columns: Vec<Var>, style: AnswerStyle) -> SentenceKind {
    let form = QueryForm::Select(columns.clone(), style);
    let projection = Projection { distinct: true, ..Projection::default() };
    SentenceKind::Query(Query { body, columns, form, projection })
}

/// A flat conjunction; of one formula, that formula.
pub(crate) fn conjunction(parts: Vec<Formula>) -> Formula {
    let mut flat = Vec::with_capacity(parts.len());
    for part in parts {
        match part {
            Formula::And(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    match <[Formula; 1]>::try_from(flat) {
        Ok([only]) => only,
        Err(flat) => Formula::And(flat),
    }
}

/// Whether a conclusion needs classical logic.
pub(crate) fn is_classical(head: &Formula) -> bool {
    match head {
        Formula::Or(parts) => !parts.is_empty(),
        Formula::Not(_) | Formula::Implies(..) | Formula::Equivalent(..) => true,
        _ => head.parts().into_iter().any(is_classical),
    }
}

/// The columns of a query that asks no more than TRIPLE and Metalog can.
pub(super) fn shown_columns<'a>(query: &'a Query, language: &str, span: Span) -> Result<&'a [Var]> {
    let Projection { distinct, order, offset, limit } = &query.projection;
    match &query.form {
        QueryForm::Construct(_) => Err(cannot_say(language, "a query that makes triples", span)),
        _ if !order.is_empty() || *offset > 0 || limit.is_some() => {
            Err(cannot_say(language, "the order or number of a query's answers", span))
        }
        QueryForm::Select(shown, _)
            if !distinct && (1..query.columns.len()).contains(&shown.len()) =>
        {
            Err(cannot_say(language, "a query that repeats answers", span))
        }
        QueryForm::Select(shown, _) => Ok(shown),
    }
}

/// The blank node that `_:label` means in the file with this scope.
pub(super) fn blank_node(scope: &str, label: &str, terms: &mut Terms) -> TermId {
    let mut unique = scope.to_owned();
    for character in label.chars() {
        if character.is_ascii_alphanumeric() {
            unique.push(character);
        } else {
            let _ = write!(unique, "_{:x}_", u32::from(character));
        }
    }
    terms.blank(&unique)
}
