//! Results, warnings and errors, and how they are put in a response.

use std::fmt::Display;

use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use horncast::diagnostics::{Diagnostic, Span};
use horncast::{Context, Error, ErrorKind};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::media::{JSON, PLAIN};
use super::request::header;

const PROBLEM: &str = "application/problem+json";
/// Clients refuse very large headers.
const NOTES_IN_HEADERS: usize = 5;
const CHARACTERS_IN_HEADER: usize = 300;
const ESCAPED_IN_HEADER: &AsciiSet = &CONTROLS.add(b'%');

const ON_EVERY_RESPONSE: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Severity {
    Error,
    Inconsistency,
    Warning,
}

/// A diagnostic that needs no context.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Note {
    pub(super) severity: Severity,
    pub(super) message: String,
    /// As the command line shows it, with its source lines and hint.
    pub(super) text: String,
    places: Vec<TextRange>,
}

/// A range from one line and column to another.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct TextRange {
    file: String,
    from: [usize; 2],
    to: [usize; 2],
}

impl Note {
    pub(super) fn new(severity: Severity, diagnostic: &Diagnostic, context: &Context) -> Self {
        let sources = &context.sources;
        let place = |&(span, _): &(Span, String)| {
            let (from, to) =
                (sources.locate(span)?, sources.locate(Span { start: span.end, ..span })?);
            let file = from.file.to_owned();
            Some(TextRange { file, from: [from.line, from.column], to: [to.line, to.column] })
        };
        let text = match severity {
            Severity::Error => {
                sources.render_error(&diagnostic.clone().into_error(ErrorKind::Input), false)
            }
            _ => sources.render_warning(diagnostic, false),
        };
        let places = diagnostic.labels.iter().filter_map(place).collect();
        Self { severity, message: diagnostic.message.clone(), text, places }
    }
}

/// A request that was refused or could not be finished.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct HttpError {
    status: u16,
    notes: Vec<Note>,
}

impl HttpError {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self::of(&Error::new(ErrorKind::Input, message), &Context::default()).with_status(status)
    }

    pub(super) fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub(super) fn internal(reason: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, reason.to_string())
    }

    pub(super) fn of(error: &Error, context: &Context) -> Self {
        let status = match error.kind {
            ErrorKind::Usage | ErrorKind::Input => StatusCode::BAD_REQUEST,
            ErrorKind::Unsupported | ErrorKind::Inconsistent => StatusCode::UNPROCESSABLE_ENTITY,
            ErrorKind::Engine => StatusCode::INTERNAL_SERVER_ERROR,
            ErrorKind::Limit => StatusCode::SERVICE_UNAVAILABLE,
        };
        let note = |diagnostic| Note::new(Severity::Error, diagnostic, context);
        Self { status: status.as_u16(), notes: error.diagnostics.iter().map(note).collect() }
    }

    pub(super) fn with_status(self, status: StatusCode) -> Self {
        Self { status: status.as_u16(), ..self }
    }

    pub(super) fn hint(mut self, hint: impl Display) -> Self {
        if let Some(note) = self.notes.last_mut() {
            note.text += &format!("hint: {hint}\n");
        }
        self
    }

    fn response(&self, media_type: &str, body: String) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or_default();
        let mut response = (status, body).into_response();
        set_media_type(&mut response, media_type);
        match status {
            StatusCode::UNAUTHORIZED => add_header(&mut response, "www-authenticate", "Bearer"),
            StatusCode::SERVICE_UNAVAILABLE => add_header(&mut response, "retry-after", "1"),
            _ => {}
        }
        response
    }
}

impl IntoResponse for HttpError {
    fn into_response(self) -> Response {
        let mut response = self.response(PLAIN, self.notes.iter().map(|it| &*it.text).collect());
        response.extensions_mut().insert(self);
        response
    }
}

/// A request's result.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reply {
    pub(super) media_type: String,
    pub(super) notes: Vec<Note>,
    /// Whether the answers rest on a materialisation.
    pub(super) is_materialised: bool,
    #[serde(skip)]
    pub(super) body: Vec<u8>,
}

impl Reply {
    pub(super) fn new(media_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self { media_type: media_type.to_owned(), body: body.into(), ..Self::default() }
    }

    pub(super) fn json(value: &impl Serialize) -> Self {
        Self::new(JSON, format!("{}\n", json!(value)))
    }

    pub(super) fn parsed<T: DeserializeOwned>(&self) -> Result<T, HttpError> {
        serde_json::from_slice(&self.body).map_err(HttpError::internal)
    }

    /// The response, with the notes in its headers and, where the format has room, in its body.
    pub(super) fn at_version(mut self, version: u64) -> Response {
        self.notes.sort_by_key(|note| note.severity != Severity::Inconsistency);
        self.add_notes_to_body();
        let mut response = self.body.into_response();
        set_media_type(&mut response, &self.media_type);
        add_header(&mut response, "horncast-version", &version.to_string());
        for Note { severity, message, .. } in self.notes.iter().take(NOTES_IN_HEADERS) {
            let words = message.split_whitespace().collect::<Vec<_>>().join(" ");
            let short: String = words.chars().take(CHARACTERS_IN_HEADER).collect();
            let name = match severity {
                Severity::Inconsistency => "horncast-inconsistency",
                _ => "horncast-warning",
            };
            let value = utf8_percent_encode(&short, ESCAPED_IN_HEADER).to_string();
            add_header(&mut response, name, &value);
        }
        response
    }

    fn add_notes_to_body(&mut self) {
        if self.notes.is_empty() {
            return;
        }
        let text: String = self.notes.iter().map(|note| &*note.text).collect();
        let addition = match self.media_type.as_str() {
            PLAIN => text,
            "text/turtle" | "text/n3" | "application/n-triples" => {
                text.split_terminator(['\n', '\r']).map(|line| format!("# {line}\n")).collect()
            }
            name if name.ends_with("xml") => {
                // A comment cannot hold two hyphens in a row.
                let text = text.replace("--", "-\u{2010}").replace(['\u{fffe}', '\u{ffff}'], " ");
                format!("<!--\n{text}-->\n")
            }
            name if name.ends_with("json") => {
                if let Ok(Value::Object(mut members)) = self.parsed() {
                    members.insert("notes".to_owned(), json!(self.notes));
                    self.body = Self::json(&members).body;
                }
                return;
            }
            _ => return,
        };
        self.body.extend(addition.into_bytes());
    }
}

pub(super) fn add_header(response: &mut Response, name: &'static str, value: &str) {
    if let Ok(value) = HeaderValue::from_str(value) {
        response.headers_mut().append(name, value);
    }
}

pub(super) fn set_media_type(response: &mut Response, media_type: &str) {
    let charset = if media_type.starts_with("text/") { "; charset=utf-8" } else { "" };
    response.headers_mut().remove("content-type");
    add_header(response, "content-type", &format!("{media_type}{charset}"));
}

/// Gives a failure as JSON to a client that asks for that, and adds the headers for browsers.
pub(super) async fn finish(request: Request, next: Next) -> Response {
    let wants_json = header(request.headers(), "accept").is_some_and(|it| it.contains(PROBLEM));
    let mut response = next.run(request).await;
    if wants_json && let Some(failure) = response.extensions().get::<HttpError>() {
        let title = failure.notes.first().map(|note| &note.message);
        let problem = json!({ "title": title, "status": failure.status, "notes": failure.notes });
        response = failure.response(PROBLEM, format!("{problem}\n"));
    }
    ON_EVERY_RESPONSE.iter().for_each(|(name, value)| add_header(&mut response, name, value));
    response
}
