//! `horncast serve`.

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};
use horncast::limits::Limit;
use horncast::{Context, Error, ErrorKind, Result};

use super::inputs::{limit, seconds};
use super::{Ending, console, watchdog};
use crate::server::{self, Settings};

/// Several runs share the machine, so each gets less than a command does.
const MEGABYTES_OF_A_RUN: usize = 4_000;
const LONGEST_TIMEOUT: Duration = Duration::from_secs(365 * 24 * 3600);

/// Add, query and remove over HTTP, with a page to paste into
#[derive(Args)]
#[command(after_help = "Example:
  horncast serve --store knowledge --port 3030
  curl -X PUT -H 'Content-Type: text/n3' --data-binary @rules.n3 localhost:3030/models/default
  curl --data-urlencode 'query=SELECT * { ?s ?p ?o }' localhost:3030/query")]
pub struct Serve {
    /// The folder of the database; it is made if it is not there
    #[arg(long, value_name = "DIR")]
    store: PathBuf,
    /// The port; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 3030)]
    port: u16,
    /// The address to listen on; any but loopback needs a token
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: IpAddr,
    /// A file with the token that clients must send [default: HORNCAST_TOKEN, if it is set]
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// The largest body of a request
    #[arg(long, value_name = "BYTES", default_value_t = 32 << 20, help_heading = "Limits")]
    max_body: usize,
    /// How long one request may work
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    #[arg(help_heading = "Limits")]
    timeout: Duration,
    /// How many queries may run at once
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u16).range(1..))]
    #[arg(help_heading = "Limits")]
    max_runs: u16,
    /// How long a further query waits for its turn
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    #[arg(help_heading = "Limits")]
    max_wait: Duration,
    /// Change a limit of each run; an unknown name lists them
    #[arg(long, value_name = "NAME=N", value_parser = limit, help_heading = "Limits")]
    limit: Vec<(Limit, usize)>,
}

impl Serve {
    pub fn execute(self) -> Result<Ending> {
        let own_limits =
            [(Limit::Memory, MEGABYTES_OF_A_RUN), (Limit::DocumentBytes, self.max_body)];
        let settings = Settings {
            token: self.token()?,
            store: self.store,
            address: SocketAddr::new(self.host, self.port),
            body_bytes: self.max_body,
            timeout: self.timeout.min(LONGEST_TIMEOUT),
            runs: self.max_runs.into(),
            patience: self.max_wait,
            limits: [&own_limits[..], &self.limit].concat(),
        };
        let announce = |address| console::say(&format!("listening on http://{address}/\n"));
        server::serve(settings, announce).map(|()| Ending::Done)
    }

    fn token(&self) -> Result<Option<String>> {
        let usage = |message: String| Error::new(ErrorKind::Usage, message);
        let token = match &self.token_file {
            Some(path) => Some(std::fs::read_to_string(path).map_err(|error| {
                usage(format!("cannot read the token in {}: {error}", path.display()))
            })?),
            None => std::env::var_os("HORNCAST_TOKEN").map(|it| it.to_string_lossy().into_owned()),
        };
        match token.as_deref().map(str::trim) {
            Some(token) if token.is_empty() || !token.bytes().all(|it| it.is_ascii_graphic()) => {
                Err(usage("a token is one word of ASCII letters, digits and signs".to_owned()))
            }
            token => Ok(token.map(str::to_owned)),
        }
    }
}

/// Does one job of a server.
pub fn work(context: &mut Context) -> Result<Ending> {
    let worked = server::worker::work(context, watchdog::guard);
    // The warnings have gone to the client, or with a failure are of no use.
    context.take_warnings();
    let lost = |error| Error::new(ErrorKind::Engine, format!("a worker lost its server: {error}"));
    worked.map(|()| Ending::Done).map_err(lost)
}
