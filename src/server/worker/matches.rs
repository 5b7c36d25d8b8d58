//! A query for bindings as one for the statements that it matches.

use axum::http::StatusCode;
use horncast::builtins;
use horncast::logic::vocabulary::{HELPER, QUERY_HELPER};
use horncast::logic::{
    Direction, Document, Formula, Projection, Query, QueryForm, RelationAtom, Rule, Sentence,
    SentenceKind, Statement, Term, TermId, Terms,
};

use crate::server::reply::HttpError;

/// Replaces each query for bindings by queries that construct what its solutions have matched.
///
/// SPARQL's OPTIONAL, UNION and paths are rules for private relations. Each such relation gets a
/// twin with the rows that some solution uses, and those lead on to the statements in its rules.
pub(super) fn ask_for_matches(document: &mut Document, terms: &mut Terms) -> Result<(), HttpError> {
    let mut rewritten = Vec::new();
    for sentence in std::mem::take(&mut document.sentences) {
        match &sentence.kind {
            SentenceKind::Query(Query {
                form: QueryForm::Select(..), body, projection, ..
            }) => {
                if projection.limit.is_some() || projection.offset > 0 {
                    let message = "a SELECT with LIMIT or OFFSET has no result in RDF";
                    return Err(HttpError::new(StatusCode::NOT_ACCEPTABLE, message)
                        .hint("accept SPARQL results, or use CONSTRUCT"));
                }
                rewritten.extend(matches_of(body, &sentence, terms));
                continue;
            }
            SentenceKind::Rule(Rule { head: Formula::Relation(head), body, .. }) => {
                if let Some(used) = twin(head, terms) {
                    let body = Formula::And(vec![used, body.clone()]);
                    rewritten.extend(matches_of(&body, &sentence, terms));
                }
            }
            _ => {}
        }
        rewritten.push(sentence);
    }
    document.sentences = rewritten;
    Ok(())
}

fn matches_of(body: &Formula, sentence: &Sentence, terms: &mut Terms) -> Vec<Sentence> {
    let kind = |(atom, body): (&Formula, Formula)| match atom {
        Formula::Relation(relation) => {
            let head = twin(relation, terms)?;
            Some(SentenceKind::Rule(Rule { head, body, direction: Direction::Forward }))
        }
        Formula::Statement(statement) if !is_computed(statement, terms) => {
            let (columns, form) =
                (atom.variables().into_iter().collect(), QueryForm::Construct(atom.clone()));
            Some(SentenceKind::Query(Query {
                body,
                columns,
                form,
                projection: Projection::default(),
            }))
        }
        _ => None,
    };
    let kinds = positive_atoms(body).into_iter().filter_map(kind);
    kinds.map(|kind| Sentence { kind, ..sentence.clone() }).collect()
}

/// Each atom outside negation, with the formula whose solutions are those in which it takes part.
fn positive_atoms(formula: &Formula) -> Vec<(&Formula, Formula)> {
    match formula {
        Formula::Statement(_) | Formula::Relation(_) => vec![(formula, formula.clone())],
        Formula::Exists(_, inner) => positive_atoms(inner),
        Formula::Or(branches) => branches.iter().flat_map(positive_atoms).collect(),
        Formula::And(parts) => {
            let mut found = Vec::new();
            for (position, part) in parts.iter().enumerate() {
                for (atom, narrowed) in positive_atoms(part) {
                    let mut parts = parts.clone();
                    parts[position] = narrowed;
                    found.push((atom, Formula::And(parts)));
                }
            }
            found
        }
        _ => Vec::new(),
    }
}

fn twin(atom: &RelationAtom, terms: &mut Terms) -> Option<Formula> {
    let name = format!("{}-used", iri(atom.name, terms).filter(|it| it.starts_with(QUERY_HELPER))?);
    Some(Formula::Relation(Box::new(RelationAtom { name: terms.iri(&name), ..atom.clone() })))
}

pub(super) fn is_computed(statement: &Statement, terms: &Terms) -> bool {
    let predicate = statement.terms[1].as_const().and_then(|predicate| iri(predicate, terms));
    predicate.is_some_and(|iri| builtins::lookup(iri).is_some() || iri.starts_with(HELPER))
}

fn iri(term: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(term) {
        Term::Iri(iri) => Some(iri),
        _ => None,
    }
}
