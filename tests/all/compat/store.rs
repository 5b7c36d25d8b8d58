//! A server's store of format 1.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStderr, Stdio};

use ureq::http::Response;
use ureq::{Agent, Body};

use super::{OWN_ARCHIVE, unpack, unpack_chosen};
use crate::support::{Scratch, rows};

/// What the project's own `store-triple.csv` answers.
const OWN_QUESTION: &str = "FORALL P, T <- P[closedAt->T]@warnings(tides).";

/// A server on a release's store. It is killed on drop.
struct Reopened {
    process: Child,
    log: BufReader<ChildStderr>,
    address: String,
    agent: Agent,
}

impl Reopened {
    fn new(release: &Scratch) -> Self {
        // The server would make an empty store in place of a missing one.
        assert!(release.path().join("store/store.redb").exists());
        let mut serve =
            release.command(&["serve", "--store=store", "--host=127.0.0.1", "--port=0"]);
        let mut process =
            serve.env_remove("HORNCAST_TOKEN").stderr(Stdio::piped()).spawn().unwrap();
        let log = BufReader::new(process.stderr.take().unwrap());
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let mut server = Self { process, log, address: String::new(), agent };
        let mut greeting = String::new();
        server.log.read_line(&mut greeting).unwrap();
        server.address = greeting.trim().strip_prefix("listening on ").expect(&greeting).into();
        server
    }

    fn get(&self, path: &str) -> String {
        body_of(self.agent.get(format!("{}{path}", self.address)).call().unwrap())
    }

    /// The lines of the answer as CSV, sorted.
    fn ask(&self, query: &str) -> Vec<String> {
        let request = self.agent.get(format!("{}query", self.address)).query("query", query);
        rows(&body_of(request.header("accept", "text/csv").call().unwrap()))
    }
}

fn body_of(mut response: Response<Body>) -> String {
    let body = response.body_mut().read_to_string().unwrap();
    assert_eq!(response.status(), 200, "{body}");
    body
}

impl Drop for Reopened {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

mod any_archive {
    use super::*;

    #[test]
    fn the_store_answers_as_it_did() {
        let release = unpack_chosen();
        let server = Reopened::new(&release);
        let triples = release.read("store-sparql.csv");
        let predicate = |row: &str| format!("<{}>", row.split(',').nth(1).unwrap());
        let predicates: BTreeSet<_> = triples.lines().skip(1).map(predicate).collect();
        let predicates = Vec::from_iter(predicates).join(", ");
        let query =
            format!("SELECT ?s ?p ?o {{ ?s ?p ?o FILTER(isIRI(?s) && ?p IN ({predicates})) }}");
        assert_eq!(server.ask(&query), rows(&triples));

        let question = std::env::var("HORNCAST_TEST_QUESTION").unwrap_or(OWN_QUESTION.into());
        assert_eq!(server.ask(&question), rows(&release.read("store-triple.csv")));
    }
}

#[test]
fn the_store_has_its_models_and_blank_nodes() {
    let release = unpack(OWN_ARCHIVE);
    let server = Reopened::new(&release);
    assert_eq!(server.get("models").trim(), r#"{"models":["default","spare","tides","warnings"]}"#);
    assert!(server.get("models/spare").contains("Føroyar"));
    let loads = "SELECT ?n { ?s <http://example.org/ferry#holds> ?n FILTER isBlank(?s) }";
    assert_eq!(server.ask(loads), ["7", "n"]);
}

#[test]
fn the_store_takes_the_next_write_and_keeps_it() {
    let release = unpack(OWN_ARCHIVE);
    let server = Reopened::new(&release);
    let request = server.agent.post(format!("{}models/default", server.address));
    let crossing = "PREFIX : <http://example.org/ferry#> :skerry :crossesTo :rock .";
    let response = request.content_type("text/turtle").send(crossing).unwrap();
    assert_eq!(response.headers()["horncast-version"], "8");
    drop(server);
    let reached = "PREFIX : <http://example.org/ferry#> SELECT ?to { :holm :reaches ?to }";
    let ports = ["mainland", "rock", "skerry"].map(|to| format!("http://example.org/ferry#{to}"));
    assert_eq!(Reopened::new(&release).ask(reached), [&ports[..], &["to".into()]].concat());
}
