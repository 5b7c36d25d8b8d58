//! `horncast serve`, as its clients see it.

mod access;
mod durability;
mod limits;
mod models;
mod page;
mod queries;
mod reasoning;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

use crate::support::{PREFIXES, Scratch, rows};

const TRIPLE: &str = "text/x-triple";

/// A server on a free port. It is killed on drop.
struct Server {
    process: Child,
    client: Client,
}

#[derive(Clone)]
struct Client {
    /// Without a last slash.
    address: String,
    agent: ureq::Agent,
}

#[derive(Debug)]
struct Response {
    status: u16,
    headers: HeaderMap,
    body: String,
}

fn serve(scratch: &Scratch, options: &[&str]) -> Command {
    let mut command = scratch.command(&["serve", "--store", "store", "--port", "0"]);
    command.args(options).env_remove("HORNCAST_TOKEN");
    command
}

/// A server with an empty store of its own.
fn fresh(options: &[&str]) -> (Server, Scratch) {
    let scratch = Scratch::new();
    (Server::start(serve(&scratch, options)), scratch)
}

impl Server {
    fn start(mut command: Command) -> Self {
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines();
        let first = lines.next().unwrap().unwrap();
        std::thread::spawn(move || lines.count());
        let server =
            Self { process, client: Client::of(first.trim_start_matches("listening on ")) };
        assert!(first.starts_with("listening on "), "{first}");
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl std::ops::Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

fn form(fields: &[(&str, &str)]) -> String {
    url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}

impl Client {
    fn of(address: &str) -> Self {
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build();
        Self { address: address.trim_end_matches('/').to_owned(), agent: config.into() }
    }

    fn try_to_send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: impl AsRef<[u8]>,
    ) -> Result<Response, ureq::Error> {
        let request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        let request = headers.iter().fold(request, |request, it| request.header(it.0, it.1));
        let (parts, mut body) = match method {
            "GET" | "DELETE" => self.agent.run(request.body(())?)?,
            _ => self.agent.run(request.body(body.as_ref())?)?,
        }
        .into_parts();
        Ok(Response {
            status: parts.status.as_u16(),
            headers: parts.headers,
            body: body.read_to_string()?,
        })
    }

    fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: impl AsRef<[u8]>,
    ) -> Response {
        self.try_to_send(method, path, headers, body).unwrap()
    }

    fn get(&self, path: &str, accept: &str) -> Response {
        self.send("GET", path, &[("accept", accept)], "")
    }

    fn write(&self, method: &str, model: &str, content_type: &str, text: &str) -> Response {
        self.send(method, &format!("/models/{model}"), &[("content-type", content_type)], text)
    }

    /// Writes N3 that has the usual prefixes.
    #[track_caller]
    fn write_n3(&self, method: &str, model: &str, text: &str) -> Response {
        self.write(method, model, "text/n3", &format!("{PREFIXES}{text}")).succeeded()
    }

    fn patch(&self, model: &str, update: &str) -> Response {
        let update = format!("PREFIX : <http://example.org/> {update}");
        self.write("PATCH", model, "application/sparql-update", &update)
    }

    fn remove(&self, model: &str) -> Response {
        self.send("DELETE", &format!("/models/{model}"), &[], "")
    }

    fn models(&self) -> Vec<String> {
        serde_json::from_value(self.get("/models", "*/*").json()["models"].take()).unwrap()
    }

    fn ask(&self, query: &str, accept: &str, more: &[(&str, &str)]) -> Response {
        self.get(&format!("/query?{}&{}", form(&[("query", query)]), form(more)), accept)
    }

    /// Asks SPARQL in which `:` is declared, for CSV.
    fn select(&self, query: &str, more: &[(&str, &str)]) -> Response {
        self.ask(&format!("PREFIX : <http://example.org/> {query}"), "text/csv", more)
    }
}

impl Response {
    #[track_caller]
    fn succeeded(self) -> Self {
        assert!((200..300).contains(&self.status), "{}: {}", self.status, self.body);
        self
    }

    /// Asserts the status, and that the body has each of the fragments.
    #[track_caller]
    fn is(self, status: u16, fragments: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}", self.body);
        for fragment in fragments {
            assert!(self.body.contains(fragment), "no {fragment:?} in:\n{}", self.body);
        }
        self
    }

    fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    fn version(&self) -> u64 {
        self.header("horncast-version").parse().unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    /// The sorted lines of a success, without the namespaces of `:` and of bare names.
    #[track_caller]
    fn lines(&self) -> Vec<String> {
        assert_eq!(self.status, 200, "{}", self.body);
        let skipped = usize::from(self.header("content-type").starts_with("text/csv"));
        let text: String = self.body.split_inclusive('\n').skip(skipped).collect();
        rows(&text.replace("http://example.org/", "").replace("urn:horncast:name#", ""))
    }
}

/// Classes in a model of their own, a parameterised model with a Horn atom, and a query.
const BOATS: &str = "\
sea := 'http://example.org/'.
kindOf := rdfs:subClassOf.
FORALL Base @closed(Base) {
  chains(kindOf).
  FORALL S, P, O S[P->O] <- S[P->O]@Base.
  FORALL S, P, O S[P->O] <- chains(P) AND EXISTS M (S[P->M] AND M[P->O]).
}
@harbour {
  sea:Yacht[kindOf->sea:Boat].
  sea:Sloop[kindOf->sea:Yacht].
}
FORALL K <- K[kindOf->sea:Boat]@closed(harbour).
";

/// Counts for ever, with no limit near but time.
const ENDLESS: &str =
    ":clock :at 0 . { :clock :at ?n . (?n 1) math:sum ?m } => { :clock :at ?m } .";
