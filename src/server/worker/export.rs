//! A model as text.

use std::collections::HashSet;

use axum::http::StatusCode;
use horncast::convert::convert;
use horncast::logic::vocabulary::DEFAULT_MODEL;
use horncast::logic::{Document, Formula, Pattern, SentenceKind, TermId};
use horncast::syntax::Syntax;
use horncast::syntax::triple::parse_model;
use horncast::{Context, ErrorKind};

use super::{Stop, load};
use crate::server::media::{MODEL_SYNTAXES, acceptable};
use crate::server::reply::{HttpError, Reply};
use crate::server::store::Snapshot;

/// Writes a model's facts and rules in the best accepted syntax that can hold them all.
pub(super) fn export(
    store: &Snapshot,
    model: &str,
    accept: &str,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let model = parse_model(model, context)?;
    let (mut documents, mut seen) = (load::documents(store, true, context)?, HashSet::new());
    documents.iter_mut().for_each(|it| load::retain_facts(it, |fact| seen.insert(*fact)));
    let mut first_refusal = None;
    for (media_type, syntax) in acceptable(accept, &MODEL_SYNTAXES)? {
        let mut documents = documents.clone();
        if !matches!(syntax, Syntax::TriG | Syntax::NQuads | Syntax::Triple) {
            documents.iter_mut().for_each(|document| make_default(document, model));
        }
        match convert(documents, syntax, context) {
            Ok(text) => return Ok(Reply::new(media_type, text)),
            Err(error) if error.kind == ErrorKind::Unsupported => {
                _ = first_refusal.get_or_insert(error)
            }
            Err(error) => return Err(error.into()),
        }
    }
    let failure = first_refusal.map_or_else(
        || HttpError::internal("no syntax was tried"),
        |error| {
            HttpError::of(&error, context).hint("`Accept: */*` picks a syntax that holds the model")
        },
    );
    Err(failure.with_status(StatusCode::NOT_ACCEPTABLE).into())
}

/// For a syntax without models. A rule that is about the default model too stays, and is refused.
fn make_default(document: &mut Document, model: TermId) {
    let own = document.facts.iter_mut().filter(|fact| fact.model == model);
    own.for_each(|fact| fact.model = DEFAULT_MODEL);
    for sentence in &mut document.sentences {
        let SentenceKind::Rule(rule) = &mut sentence.kind else { continue };
        let mut models = Vec::new();
        [&mut rule.head, &mut rule.body].into_iter().for_each(|it| add_models(it, &mut models));
        if models.iter().all(|own| own.as_const() == Some(model)) {
            models.into_iter().for_each(|own| *own = DEFAULT_MODEL.into());
        }
    }
}

fn add_models<'a>(formula: &'a mut Formula, found: &mut Vec<&'a mut Pattern>) {
    match formula {
        Formula::Statement(atom) => found.push(&mut atom.model),
        Formula::Relation(atom) => found.push(&mut atom.model),
        _ => formula.parts_mut().into_iter().for_each(|part| add_models(part, found)),
    }
}
