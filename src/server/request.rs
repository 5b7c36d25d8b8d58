//! What a client sent.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;

use axum::body::{Body, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::{HeaderMap, StatusCode};
use percent_encoding::percent_decode;

use super::job::name_of;
use super::reply::HttpError;
use super::{Server, media};

/// The same for all texts, so that a relative IRI in a query is that of the data, on any port.
const DEFAULT_BASE: &str = "http://localhost/";

pub(super) struct Sent {
    parameters: Vec<(String, String)>,
    /// Without its parameters; empty if there is none.
    pub(super) content_type: String,
    pub(super) accept: String,
    pub(super) body: Vec<u8>,
}

pub(super) fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

pub(super) fn too_large(most: usize) -> HttpError {
    HttpError::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the body has more than {most} bytes"))
        .hint("send it in parts, or start the server with a larger --max-body")
}

impl FromRequest<Arc<Server>> for Sent {
    type Rejection = HttpError;

    async fn from_request(request: Request, server: &Arc<Server>) -> Result<Self, HttpError> {
        let (parts, body) = request.into_parts();
        let most = server.settings.body_bytes;
        let length = header(&parts.headers, "content-length").and_then(|it| it.parse::<u64>().ok());
        // A client that waits for leave to send is spared the upload.
        if length.is_some_and(|it| it > most as u64) && parts.headers.contains_key("expect") {
            return Err(too_large(most));
        }
        let too_slow = |_| HttpError::new(StatusCode::REQUEST_TIMEOUT, "the body came too slowly");
        let reading = tokio::time::timeout(server.settings.timeout, read(body, most));
        let body = reading.await.map_err(too_slow)??;
        let accepted = parts.headers.get_all("accept").iter().filter_map(|it| it.to_str().ok());
        Ok(Self {
            parameters: pairs(parts.uri.query().unwrap_or_default().as_bytes())?,
            content_type: media::essence(
                header(&parts.headers, "content-type").unwrap_or_default(),
            ),
            accept: accepted.collect::<Vec<_>>().join(","),
            body,
        })
    }
}

/// Reads even a body that is too large to its end: its client may not listen until then.
async fn read(mut body: Body, most: usize) -> Result<Vec<u8>, HttpError> {
    let mut kept = Some(Vec::new());
    while let Some(frame) = poll_fn(|waker| Pin::new(&mut body).poll_frame(waker)).await {
        let frame =
            frame.map_err(|it| HttpError::bad_request(format!("the body broke off: {it}")))?;
        let data = frame.into_data().unwrap_or_default();
        kept = kept.filter(|kept| kept.len() + data.len() <= most);
        kept.iter_mut().for_each(|kept| kept.extend_from_slice(&data));
    }
    kept.ok_or_else(|| too_large(most))
}

impl Sent {
    /// Takes the fields of a form as parameters.
    pub(super) fn read_form(&mut self) -> Result<(), HttpError> {
        if self.content_type == media::FORM {
            self.parameters.extend(pairs(&std::mem::take(&mut self.body))?);
        }
        Ok(())
    }

    /// The values of a parameter that are not empty.
    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let named = self.parameters.iter().filter(move |(key, it)| key == name && !it.is_empty());
        named.map(|(_, value)| value.as_str())
    }

    /// The value of a parameter that may be given once.
    pub(super) fn one<'a>(&'a self, name: &'a str) -> Result<Option<&'a str>, HttpError> {
        let mut values = self.all(name);
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(HttpError::bad_request(format!("`{name}` is given more than once"))),
        }
    }

    pub(super) fn number(&self, name: &str) -> Result<Option<usize>, HttpError> {
        let not_a_number = |_| HttpError::bad_request(format!("`{name}` is not a whole number"));
        self.one(name)?.map(str::parse).transpose().map_err(not_a_number)
    }

    /// The name of the body's syntax: by its Content-Type or, for plain text, by a parameter.
    pub(super) fn syntax(&self) -> Result<Option<String>, HttpError> {
        let declared = media::syntax_of(&self.content_type)?.as_ref().map(name_of);
        Ok(declared.or(self.one("syntax")?.map(str::to_owned)))
    }

    pub(super) fn base(&self) -> Result<String, HttpError> {
        let base = self.one("base")?.unwrap_or(DEFAULT_BASE).to_owned();
        let not_an_iri = |error| HttpError::bad_request(format!("`base` is not an IRI: {error}"));
        oxiri::Iri::parse(base).map(oxiri::Iri::into_inner).map_err(not_an_iri)
    }
}

/// The usual decoders replace what is not UTF-8, which would change a query in silence.
fn pairs(encoded: &[u8]) -> Result<Vec<(String, String)>, HttpError> {
    if percent_decode(encoded).decode_utf8().is_err() {
        return Err(HttpError::bad_request("a parameter is not UTF-8"));
    }
    Ok(url::form_urlencoded::parse(encoded).into_owned().collect())
}
