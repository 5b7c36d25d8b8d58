//! `/models`: add, change, remove and read.

use std::sync::Arc;

use axum::extract::{FromRequestParts, Path, State};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::Response;
use serde_json::json;

use super::job::{Accepted, Task};
use super::reply::{HttpError, Reply};
use super::request::Sent;
use super::store::{Outcome, Patch, Writer};
use super::{Server, media, model_name};

type Shared = State<Arc<Server>>;
type Answer = Result<Response, HttpError>;

const UPDATE: &str = "application/sparql-update";

/// The model in the path, as it is spelled in the store.
pub(super) struct Model(String);

impl FromRequestParts<Arc<Server>> for Model {
    type Rejection = HttpError;

    async fn from_request_parts(
        parts: &mut Parts,
        server: &Arc<Server>,
    ) -> Result<Self, HttpError> {
        let path = Path::<String>::from_request_parts(parts, server).await;
        let Path(name) = path.map_err(|rejection| HttpError::bad_request(rejection.body_text()))?;
        let spelled = tokio::task::spawn_blocking(move || model_name::normalise(&name)).await;
        spelled.map_err(HttpError::internal)?.map(Self)
    }
}

fn no_such_model(model: &str) -> HttpError {
    HttpError::new(StatusCode::NOT_FOUND, format!("there is no model `{model}`"))
        .hint("GET /models lists them")
}

pub(super) async fn list(State(server): Shared) -> Answer {
    let (version, mut models) = server.with_store(|store| store.models()).await?;
    models.retain(|model| model != model_name::DEFAULT);
    models.insert(0, model_name::DEFAULT.to_owned());
    Ok(Reply::json(&json!({ "models": models })).at_version(version))
}

pub(super) async fn get(State(server): Shared, Model(model): Model, sent: Sent) -> Answer {
    let (slot, only) = (server.parsers.slot(1).await?, model.clone());
    let store = server.with_store(move |store| store.snapshot(Some(&only))).await?;
    if model != model_name::DEFAULT && !store.changes.contains_key(&model) {
        return Err(no_such_model(&model));
    }
    let version = store.version;
    let reply = slot.run(Task::Export { store, model, accept: sent.accept }, &[]).await?;
    Ok(reply.at_version(version))
}

pub(super) async fn put(State(server): Shared, Model(model): Model, sent: Sent) -> Answer {
    add(&server, model, sent, true).await
}

pub(super) async fn post(State(server): Shared, Model(model): Model, sent: Sent) -> Answer {
    add(&server, model, sent, false).await
}

async fn add(server: &Arc<Server>, model: String, sent: Sent, replaces: bool) -> Answer {
    let syntax = sent.syntax()?;
    let task = Task::Check { model: model.clone(), syntax, base: sent.base()? };
    let checked = server.parsers.slot(1).await?.run(task, &sent.body).await?;
    let Accepted { document, models, facts, rules, queries } = checked.parsed()?;
    let syntax = &document.syntax;
    let summary = Reply::json(&json!({
        "models": models, "syntax": syntax, "facts": facts, "rules": rules, "queries": queries,
    }));
    let change = move |writer: &mut Writer<'_>| {
        let target = &document.model;
        let was_there = target == model_name::DEFAULT || writer.has(target)?;
        if replaces { writer.replace(&document, &models) } else { writer.add(&document, &models) }?;
        let is_new = !was_there && writer.has(target)?;
        Ok(Some(if is_new { StatusCode::CREATED } else { StatusCode::OK }))
    };
    commit(server, &model, Reply { notes: checked.notes, ..summary }, change).await
}

pub(super) async fn patch(State(server): Shared, Model(model): Model, sent: Sent) -> Answer {
    if sent.content_type != UPDATE {
        return Err(HttpError::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!("a PATCH is {UPDATE}"),
        ));
    }
    let task = Task::ReadPatch { model: model.clone(), base: sent.base()? };
    let patch: Patch = server.parsers.slot(1).await?.run(task, &sent.body).await?.parsed()?;
    let change =
        move |writer: &mut Writer<'_>| writer.apply(&patch).map(|()| Some(StatusCode::NO_CONTENT));
    commit(&server, &model, Reply::new(media::PLAIN, ""), change).await
}

pub(super) async fn delete(State(server): Shared, Model(model): Model) -> Answer {
    let name = model.clone();
    let change = move |writer: &mut Writer<'_>| {
        let is_there = name == model_name::DEFAULT || writer.has(&name)?;
        is_there.then(|| writer.remove(&name).map(|()| StatusCode::NO_CONTENT)).transpose()
    };
    commit(&server, &model, Reply::new(media::PLAIN, ""), change).await
}

/// Makes a change, which gives the response's status, or `None` if the model is not there.
async fn commit(
    server: &Arc<Server>,
    model: &str,
    reply: Reply,
    change: impl FnOnce(&mut Writer<'_>) -> Outcome<Option<StatusCode>> + Send + 'static,
) -> Answer {
    let written = server.with_store(move |store| store.write(change)).await?;
    let (version, status) = written.ok_or_else(|| no_such_model(model))?;
    let mut response = reply.at_version(version);
    *response.status_mut() = status;
    Ok(response)
}
