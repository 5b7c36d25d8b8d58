//! Fetching a document over HTTP or HTTPS.

use std::time::Duration;

use ureq::{Agent, ResponseExt};
use url::Url;

use super::{Content, read_bounded, syntax_of_media_type, syntax_of_name, unreadable};
use crate::diagnostics::{Result, Span};
use crate::limits::{Limit, Limits};
use crate::syntax::Syntax;

const ACCEPT: &str = "text/n3, text/turtle;q=0.95, application/n-triples;q=0.9, \
    application/rdf+xml;q=0.8, application/trig;q=0.7, application/n-quads;q=0.7, */*;q=0.1";
const MOST_REDIRECTS: u32 = 10;
/// A socket's timer can fire a tick early. The limit must have passed by then, or it is not named.
const TIMER_SLACK: Duration = Duration::from_millis(50);

/// The client speaks only HTTP and HTTPS, so no redirect can lead to a file.
pub(super) fn fetch(iri: &str, limits: &Limits) -> Result<Content> {
    let url = Url::parse(iri).map_err(|error| unreadable(iri, error))?;
    let allowed = Duration::from_secs(limits.get(Limit::FetchSeconds).min(1 << 30) as u64);
    let started = std::time::Instant::now();
    let agent: Agent = Agent::config_builder()
        .timeout_global(Some(
            limits.time_left().map_or(allowed, |left| left.min(allowed)) + TIMER_SLACK,
        ))
        .max_redirects(MOST_REDIRECTS)
        .user_agent(concat!("horncast/", env!("CARGO_PKG_VERSION")))
        .accept(ACCEPT)
        .build()
        .into();
    request(&agent, &url, iri, limits).or_else(|error| {
        limits.check_time(Span::NONE)?;
        let is_late = started.elapsed() >= allowed;
        Err(if is_late { super::exceeded(Limit::FetchSeconds, iri, limits) } else { error })
    })
}

fn request(agent: &Agent, url: &Url, iri: &str, limits: &Limits) -> Result<Content> {
    let response = agent.get(url.as_str()).call().map_err(|error| match error {
        ureq::Error::StatusCode(status) => unreadable(iri, format!("HTTP status {status}")),
        other => unreadable(iri, other),
    })?;
    if !response.status().is_success() {
        return Err(unreadable(iri, format!("HTTP status {}", response.status().as_u16())));
    }
    let reached = response.get_uri().to_string();
    let by_name = syntax_of_name(response.get_uri().path());
    let body = response.into_body();
    let syntax = match body.mime_type().and_then(syntax_of_media_type) {
        // Servers often call N3 Turtle.
        Some(Syntax::Turtle) if by_name == Some(Syntax::N3) => by_name,
        by_type => by_type.or(by_name),
    };
    let charset = body.charset().map(|charset| charset.trim_matches('"').to_owned());
    let bytes = read_bounded(body.into_reader(), iri, limits)?;
    let base = if reached == url.as_str() { iri.to_owned() } else { reached };
    Ok(Content { bytes, name: iri.to_owned(), base, syntax, charset })
}
