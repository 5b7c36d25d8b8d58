//! The page's files, built into the binary.

use std::sync::Arc;

use axum::Router;
use axum::response::IntoResponse;
use axum::routing::get;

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
        let serve = async move || {
            let mut response = text.into_response();
            set_media_type(&mut response, media_type);
            response
        };
        router.route(&format!("/{path}"), get(serve))
    })
}
