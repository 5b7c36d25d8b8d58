//! `horncast serve`: add, query and remove over HTTP.
//!
//! The server's own process speaks HTTP and keeps the store. Whatever parses a body or reasons is
//! a [`job`] for a process of its own, the [`worker`], so that no request can exhaust the server's
//! stack or memory, and any request can be stopped.

mod access;
mod cache;
mod job;
mod media;
mod model_name;
mod models;
mod page;
mod pool;
mod questions;
mod reply;
mod request;
mod store;
pub mod worker;

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use axum::routing::get;
use axum::{Router, middleware};
use horncast::diagnostics::Diagnostic;
use horncast::limits::Limit;
use horncast::{Error, ErrorKind, Result};

use cache::Cache;
use pool::Pool;
use reply::HttpError;
use store::Store;

/// How the server is set up.
pub struct Settings {
    pub store: PathBuf,
    pub address: SocketAddr,
    pub token: Option<String>,
    pub body_bytes: usize,
    /// The time that one request may work.
    pub timeout: Duration,
    /// How many queries may run at once.
    pub runs: usize,
    /// How long a query waits for its turn.
    pub patience: Duration,
    pub limits: Vec<(Limit, usize)>,
}

struct Server {
    settings: Settings,
    store: Store,
    cache: Cache,
    reasoners: Pool,
    /// Apart from the reasoners, so that a model whose queries never end can still be replaced.
    parsers: Pool,
}

/// Serves until the process is ended. `announce` is told the address once it takes requests.
pub fn serve(settings: Settings, announce: impl FnOnce(SocketAddr)) -> Result<()> {
    let address = settings.address;
    if settings.token.is_none() && !address.ip().is_loopback() {
        return Err(Diagnostic::new(format!("listening on {} needs a token", address.ip()))
            .hint("put a long random one in a file for --token-file, or in HORNCAST_TOKEN")
            .into_error(ErrorKind::Usage));
    }
    let cannot_listen = |error: std::io::Error| {
        Error::new(ErrorKind::Usage, format!("cannot listen on {address}: {error}"))
    };
    let server = Arc::new(Server {
        store: Store::open(&settings.store)?,
        cache: Cache::default(),
        reasoners: Pool::new(&settings, settings.patience),
        parsers: Pool::new(&settings, settings.timeout),
        settings,
    });
    let listener = TcpListener::bind(address).map_err(cannot_listen)?;
    let serving = async {
        listener.set_nonblocking(true)?;
        let listener = tokio::net::TcpListener::from_std(listener)?;
        announce(listener.local_addr()?);
        axum::serve(listener, routes(server)).await
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.and_then(|runtime| runtime.block_on(serving)).map_err(cannot_listen)
}

fn routes(server: Arc<Server>) -> Router {
    let not_found = async || {
        HttpError::new(StatusCode::NOT_FOUND, "there is nothing at this path")
            .hint("the paths are /, /models, /models/NAME and /query")
    };
    let model = get(models::get)
        .put(models::put)
        .post(models::post)
        .patch(models::patch)
        .delete(models::delete);
    Router::new()
        .route("/models", get(models::list))
        .route("/models/{*name}", model)
        .route("/query", get(questions::query).post(questions::query))
        .route("/table", get(questions::table).post(questions::table))
        .route("/explain", get(questions::explain).post(questions::explain))
        .route("/compile", get(questions::compile).post(questions::compile))
        .route("/crosscheck", get(questions::crosscheck).post(questions::crosscheck))
        .route("/options", get(questions::options))
        .layer(middleware::from_fn_with_state(server.clone(), access::require_permission))
        .merge(page::routes())
        .fallback(not_found)
        .layer(middleware::from_fn_with_state(server.clone(), access::require_own_site))
        .layer(middleware::from_fn(reply::finish))
        .with_state(server)
}

impl Server {
    /// Does work that waits for the disk, away from the thread that speaks HTTP.
    async fn with_store<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Store) -> store::Outcome<T> + Send + 'static,
    ) -> Result<T, HttpError> {
        let server = self.clone();
        let done = tokio::task::spawn_blocking(move || work(&server.store)).await;
        let outcome = done.map_err(HttpError::internal)?;
        outcome.map_err(|error| HttpError::internal(format!("the store failed: {error}")))
    }
}
