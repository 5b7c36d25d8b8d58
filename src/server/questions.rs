//! `/query`, and the other views of a question that the page uses.

use std::collections::BTreeSet;
use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::Response;
use clap::ValueEnum;
use horncast::engines::profile;
use horncast::{Context, Engine, Prelude};
use serde_json::json;

use super::Server;
use super::job::{Reasoning, Task, Text, View, choose, name_of};
use super::pool::Slot;
use super::reply::{HttpError, Reply, add_header};
use super::request::Sent;
use super::store::Snapshot;

type Shared = State<Arc<Server>>;
type Answer = Result<Response, HttpError>;

pub(super) async fn query(State(server): Shared, sent: Sent) -> Answer {
    ask(&server, sent, |sent| Ok(View::Results { accept: sent.accept.clone() })).await
}

pub(super) async fn table(State(server): Shared, sent: Sent) -> Answer {
    ask(&server, sent, |_| Ok(View::Table)).await
}

pub(super) async fn explain(State(server): Shared, sent: Sent) -> Answer {
    let view = |sent: &Sent| {
        let (table, row) = (sent.number("table")?, sent.number("row")?);
        Ok(View::Derivation { table: table.unwrap_or(0), row: row.unwrap_or(0) })
    };
    ask(&server, sent, view).await
}

pub(super) async fn compile(State(server): Shared, sent: Sent) -> Answer {
    let view = |sent: &Sent| {
        let target = sent.one("to")?.unwrap_or_default().to_owned();
        Ok(View::Code { target, source: parameter_text(sent, "source", "source-syntax")? })
    };
    ask(&server, sent, view).await
}

pub(super) async fn crosscheck(State(server): Shared, sent: Sent) -> Answer {
    ask(&server, sent, |_| Ok(View::Crosscheck)).await
}

/// The engines that are installed, and the preludes.
pub(super) async fn options(State(server): Shared) -> Answer {
    let (version, _) = server.with_store(|store| store.models()).await?;
    let engines: Vec<&str> = installed_engines().map(Engine::name).collect();
    let preludes: Vec<String> = Prelude::value_variants().iter().map(name_of).collect();
    Ok(Reply::json(&json!({ "engines": engines, "preludes": preludes })).at_version(version))
}

fn installed_engines() -> impl Iterator<Item = Engine> {
    Engine::rule_engines().iter().copied().filter(|&engine| profile(engine).is_installed())
}

async fn ask(
    server: &Arc<Server>,
    mut sent: Sent,
    view: impl FnOnce(&Sent) -> Result<View, HttpError>,
) -> Answer {
    sent.read_form()?;
    refuse_datasets(&sent)?;
    let (view, reasoning, question) = (view(&sent)?, reasoning(&sent)?, question(&sent)?);
    let needs_answers = !matches!(view, View::Code { .. } | View::Crosscheck);
    if needs_answers && question.is_none() {
        return Err(HttpError::bad_request("there is no query")
            .hint("give it as the parameter `query`, or as the body with its Content-Type"));
    }
    let engines = if matches!(view, View::Crosscheck) { installed_engines().count() } else { 1 };
    let slot = server.reasoners.slot(engines).await?;
    let store = server.with_store(|store| store.snapshot(None)).await?;
    let version = store.version;
    if sent.number("version")?.is_some_and(|expected| expected as u64 != version) {
        return Err(HttpError::new(
            StatusCode::CONFLICT,
            "the store has changed since that version",
        )
        .hint("ask the query again"));
    }

    let (entry, mut origin) = (server.cache.entry(version, &reasoning), "cached");
    let fill = || {
        origin = "computed";
        materialise(&slot, &store, &reasoning)
    };
    let known = if needs_answers { entry.get_or_init(fill).await.as_ref() } else { None };
    let task = Task::Ask { store, reasoning, question, view };
    let mut reply = slot.run(task, known.map_or(&[], |known| &known.body)).await?;
    match known.filter(|_| reply.is_materialised) {
        Some(known) => {
            reply.notes.retain(|note| !known.notes.contains(note));
            reply.notes.extend_from_slice(&known.notes);
        }
        None => origin = "direct",
    }
    let mut response = reply.at_version(version);
    add_header(&mut response, "horncast-reasoning", origin);
    Ok(response)
}

/// It gets half of the time: a query may well end where the whole of the conclusions does not.
async fn materialise(slot: &Slot<'_>, store: &Snapshot, reasoning: &Reasoning) -> Option<Reply> {
    let task = Task::Materialise { store: store.clone(), reasoning: reasoning.clone() };
    slot.run_within(slot.time_left() / 2, task, &[]).await.ok()
}

fn refuse_datasets(sent: &Sent) -> Result<(), HttpError> {
    let is_given = |name: &&str| sent.all(name).next().is_some();
    match ["default-graph-uri", "named-graph-uri"].into_iter().find(is_given) {
        Some(name) => Err(HttpError::bad_request(format!("`{name}` is not supported"))
            .hint("the dataset is the whole store: choose a model with `GRAPH <name> { … }`")),
        None => Ok(()),
    }
}

fn reasoning(sent: &Sent) -> Result<Reasoning, HttpError> {
    let name = sent.one("engine")?.unwrap_or(Engine::default().name());
    let engine = choose("engine", name, Engine::rule_engines())?;
    if let Err(error) = profile(engine).require_installed() {
        return Err(
            HttpError::of(&error, &Context::default()).with_status(StatusCode::NOT_IMPLEMENTED)
        );
    }
    let preludes = sent.all("prelude").map(|it| choose("prelude", it, Prelude::value_variants()));
    let preludes: BTreeSet<Prelude> = preludes.collect::<Result<_, _>>()?;
    let union_graphs = sent.one("union-graphs")?.map_or(Ok(false), str::parse);
    let union_graphs =
        union_graphs.map_err(|_| HttpError::bad_request("`union-graphs` is `true` or `false`"))?;
    let preludes = preludes.iter().map(name_of).collect();
    Ok(Reasoning { engine: name_of(&engine), preludes, union_graphs })
}

fn question(sent: &Sent) -> Result<Option<Text>, HttpError> {
    let as_parameter = parameter_text(sent, "query", "syntax")?;
    if sent.body.is_empty() {
        return Ok(as_parameter);
    }
    if as_parameter.is_some() {
        return Err(HttpError::bad_request("there is a query both as a parameter and as the body"));
    }
    let text = String::from_utf8(sent.body.clone());
    Ok(Some(Text {
        text: text.map_err(|_| HttpError::bad_request("the query is not UTF-8"))?,
        syntax: sent.syntax()?,
        base: sent.base()?,
    }))
}

fn parameter_text(sent: &Sent, name: &str, syntax: &str) -> Result<Option<Text>, HttpError> {
    let (syntax, base) = (sent.one(syntax)?.map(str::to_owned), sent.base()?);
    Ok(sent.one(name)?.map(|text| Text { text: text.to_owned(), syntax, base }))
}
