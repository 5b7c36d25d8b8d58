//! The page's files, built into the binary.

use std::sync::Arc;

use axum::Router;
use axum::response::IntoResponse;
use axum::routing::get;
use horncast::engines::{BundleKind, bundle_kinds};

use super::Server;
use super::reply::set_media_type;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

pub(super) fn routes() -> Router<Arc<Server>> {
    let files = files![
        "index.html",
        "style.css",
        "icon.svg",
        "main.js",
        "api.js",
        "dom.js",
        "editor.js",
        "examples.js",
        "views.js"
    ];
    files.into_iter().fold(Router::new(), |router, (name, text)| {
        let (path, media_type) = match name.rsplit('.').next() {
            Some("html") => ("", "text/html"),
            Some("css") => (name, "text/css"),
            Some("svg") => (name, "image/svg+xml"),
            _ => (name, "text/javascript"),
        };
        let text = if path.is_empty() {
            text.replace("<!-- code tabs -->", &code_tabs())
        } else {
            text.into()
        };
        let serve = move || async move {
            let mut response = text.into_response();
            set_media_type(&mut response, media_type);
            response
        };
        router.route(&format!("/{path}"), get(serve))
    })
}

/// A tab for each language that bundles are written in.
fn code_tabs() -> String {
    let kinds: Vec<BundleKind> = bundle_kinds().into_iter().map(|(kind, _)| kind).collect();
    let tab = |kinds: &[BundleKind]| {
        let BundleKind { name, language, .. } = kinds[0];
        let targets = kinds.iter().map(|kind| kind.name).collect::<Vec<_>>().join(" ");
        format!(
            r#"<button role="tab" id="tab-{name}" data-targets="{targets}">{language}</button>"#
        )
    };
    kinds.chunk_by(|one, next| one.language == next.language).map(tab).collect()
}
