//! Fetching a document over HTTP or HTTPS.

use std::time::Duration;

use ureq::{Agent, ResponseExt};
use url::Url;

use super::{Content, read_bounded, syntax_of_media_type, syntax_of_name, unreadable};
use crate::diagnostics::{Result, Span};
use crate::limits::{Limit, Limits};
use crate::syntax::Syntax;

const ACCEPT: &str = "text/n3, text/turtle;q=0.95, application/n-triples;q=0.9, \
    application/rdf+xml;q=0.8, application/trig;q=0.7, application/n-quads;q=0.7, \
    application/ld+json;q=0.6, */*;q=0.1";
const ACCEPT_CONTEXT: &str = "application/ld+json, application/json;q=0.9, */*;q=0.1";
const MOST_REDIRECTS: u32 = 10;
/// A socket's timer can fire a tick early. The limit must have passed by then, or it is not named.
const TIMER_SLACK: Duration = Duration::from_millis(50);

pub(super) fn fetch(iri: &str, limits: &Limits) -> Result<Content> {
    Ok(get(iri, ACCEPT, limits)?.content)
}

/// A JSON-LD context. A page such as schema.org's may stand in its place, and link to it.
pub(super) fn fetch_context(iri: &str, limits: &Limits) -> Result<Content> {
    match get(iri, ACCEPT_CONTEXT, limits)? {
        Fetched { as_json_ld: Some(url), .. } => {
            Ok(get(url.as_str(), ACCEPT_CONTEXT, limits)?.content)
        }
        fetched => Ok(fetched.content),
    }
}

struct Fetched {
    content: Content,
    /// Where a document that is not JSON says that its JSON-LD form is.
    as_json_ld: Option<Url>,
}

/// The client speaks only HTTP and HTTPS, so no redirect or link can lead to a file.
fn get(iri: &str, accept: &str, limits: &Limits) -> Result<Fetched> {
    let url = Url::parse(iri).map_err(|error| unreadable(iri, error))?;
    let allowed = Duration::from_secs(limits.get(Limit::FetchSeconds).min(1 << 30) as u64);
    let started = std::time::Instant::now();
    let agent: Agent = Agent::config_builder()
        .timeout_global(Some(
            limits.time_left().map_or(allowed, |left| left.min(allowed)) + TIMER_SLACK,
        ))
        .max_redirects(MOST_REDIRECTS)
        .user_agent(concat!("horncast/", env!("CARGO_PKG_VERSION")))
        .accept(accept)
        .build()
        .into();
    request(&agent, &url, iri, limits).or_else(|error| {
        limits.check_time(Span::NONE)?;
        let is_late = started.elapsed() >= allowed;
        Err(if is_late { super::exceeded(Limit::FetchSeconds, iri, limits) } else { error })
    })
}

fn request(agent: &Agent, url: &Url, iri: &str, limits: &Limits) -> Result<Fetched> {
    let response = agent.get(url.as_str()).call().map_err(|error| match error {
        ureq::Error::StatusCode(status) => unreadable(iri, format!("HTTP status {status}")),
        other => unreadable(iri, other),
    })?;
    if !response.status().is_success() {
        return Err(unreadable(iri, format!("HTTP status {}", response.status().as_u16())));
    }
    let reached = response.get_uri().to_string();
    let by_name = syntax_of_name(response.get_uri().path());
    let links = response.headers().get_all("link").iter().filter_map(|it| it.to_str().ok());
    let as_json_ld = links
        .filter(|_| !response.body().mime_type().is_some_and(|it| it.ends_with("json")))
        .find_map(json_ld_alternate)
        .and_then(|target| Url::parse(&reached).ok()?.join(target).ok());
    let body = response.into_body();
    let syntax = match body.mime_type().and_then(syntax_of_media_type) {
        // Servers often call N3 Turtle.
        Some(Syntax::Turtle) if by_name == Some(Syntax::N3) => by_name,
        by_type => by_type.or(by_name),
    };
    let charset = body.charset().map(|charset| charset.trim_matches('"').to_owned());
    let bytes = read_bounded(body.into_reader(), iri, limits)?;
    let base = if reached == url.as_str() { iri.to_owned() } else { reached };
    let content = Content { bytes, name: iri.to_owned(), base, syntax, charset };
    Ok(Fetched { content, as_json_ld })
}

/// The target in a `Link` header such as `</context>; rel="alternate"; type="application/ld+json"`.
fn json_ld_alternate(header: &str) -> Option<&str> {
    let mut links = header.split('<').filter_map(|link| link.split_once('>'));
    let is_wanted =
        |about: &str| about.contains("alternate") && about.contains("application/ld+json");
    links.find(|(_, about)| is_wanted(about)).map(|(target, _)| target)
}
