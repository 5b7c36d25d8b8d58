//! Who may use the server.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use sha2::{Digest, Sha256};

use super::Server;
use super::reply::HttpError;
use super::request::header;

/// Refuses the pages of other sites, and a foreign name that has been pointed at this machine.
pub(super) async fn require_own_site(
    State(server): State<Arc<Server>>,
    request: Request,
    next: Next,
) -> Result<Response, HttpError> {
    let host = header(request.headers(), "host").unwrap_or_default();
    if server.settings.token.is_none() && !is_loopback(host) {
        return Err(HttpError::new(StatusCode::FORBIDDEN, "the Host is not a loopback address")
            .hint("use localhost, or give the server a token"));
    }
    let is_own = |origin: &str| {
        origin.split_once("://").is_some_and(|(_, authority)| authority.eq_ignore_ascii_case(host))
    };
    if request.headers().contains_key("origin")
        && !header(request.headers(), "origin").is_some_and(is_own)
    {
        return Err(other_site());
    }
    Ok(next.run(request).await)
}

/// Guards all but the page itself, which anyone may link to and which asks for the token.
pub(super) async fn require_permission(
    State(server): State<Arc<Server>>,
    request: Request,
    next: Next,
) -> Result<Response, HttpError> {
    // An image or a link sends no Origin.
    if matches!(header(request.headers(), "sec-fetch-site"), Some("cross-site" | "same-site")) {
        return Err(other_site());
    }
    if server.settings.token.as_ref().is_some_and(|token| !bears(token, request.headers())) {
        return Err(HttpError::new(StatusCode::UNAUTHORIZED, "this server needs its token")
            .hint("send the header `Authorization: Bearer TOKEN`"));
    }
    Ok(next.run(request).await)
}

fn other_site() -> HttpError {
    HttpError::new(StatusCode::FORBIDDEN, "the pages of other sites may not use this server")
}

fn is_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host();
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback())
    })
}

/// Compares digests, so that the time taken says nothing of the token.
fn bears(token: &str, headers: &HeaderMap) -> bool {
    let credentials = header(headers, "authorization").and_then(|value| value.split_once(' '));
    credentials.is_some_and(|(scheme, given)| {
        scheme.eq_ignore_ascii_case("bearer")
            && Sha256::digest(given.trim()) == Sha256::digest(token)
    })
}
