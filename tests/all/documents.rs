//! Which documents rules and imports may read, from folders and over HTTP.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::symlink;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use horncast::input::{ReadOptions, Reader};
use horncast::limits::Limit;
use horncast::syntax::term_text;
use horncast::{Context, ErrorKind, Result};

use crate::support::Scratch;

const TURTLE: &str = "<#s> <urn:p> 'turtle' .";
const XML: &str = "<r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
    xmlns:u='urn:' r:about='#s' u:p='xml'/>";

/// The subject and object of the document's first fact.
fn first_fact(reader: &Reader, iri: &str) -> Result<String> {
    let mut context = Context::default();
    let [subject, _, object] = reader.read_document(iri, &mut context)?.facts[0].triple;
    Ok(format!("{} {}", term_text(subject, &context), term_text(object, &context)))
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, fragment: &str) {
    let error = result.unwrap_err();
    assert!(error.kind == kind && error.to_string().contains(fragment), "{error:?}");
}

/// A reader that has read `in/rules.n3` and maps `http://m.example/` to `mapped`.
fn reader_in(scratch: &Scratch) -> (Reader, String) {
    scratch.write("secret.ttl", TURTLE);
    scratch.write("in-other/secret.ttl", TURTLE);
    scratch.write("mapped/vocabulary.rdf", XML);
    let rules = scratch.write("in/rules.n3", "");
    let maps = vec![("http://m.example/".to_owned(), scratch.path().join("mapped"))];
    let mut reader = Reader::new(ReadOptions { maps, ..ReadOptions::default() });
    reader.read_input(rules.to_str().unwrap(), &mut Context::default()).unwrap();
    (reader, format!("file://{}", scratch.path().display()))
}

#[test]
fn documents_are_read_under_input_and_mapped_folders() {
    let scratch = Scratch::new();
    let (reader, root) = reader_in(&scratch);
    scratch.write("in/café au lait/data.ttl", TURTLE);
    scratch.write("in/unknown.bin", XML);
    let iri = format!("{root}/in/caf%C3%A9%20au%20lait/data.ttl");
    let fact = first_fact(&reader, &format!("{iri}#part")).unwrap();
    assert_eq!(fact, format!("<{iri}#s> \"turtle\""));
    assert_eq!(reader.read_content(&iri, &mut Context::default()).unwrap(), TURTLE);
    assert!(first_fact(&reader, &format!("{root}/in/unknown.bin")).unwrap().ends_with("\"xml\""));
    let mapped = first_fact(&reader, "http://m.example/vocabulary#term").unwrap();
    assert_eq!(mapped, "<http://m.example/vocabulary#s> \"xml\"");
    assert_fails(first_fact(&reader, "http://m.example/absent"), ErrorKind::Input, "no file");
}

#[test]
fn nothing_leads_out_of_the_allowed_folders() {
    let scratch = Scratch::new();
    let (reader, root) = reader_in(&scratch);
    symlink("../secret.ttl", scratch.path().join("in/link.ttl")).unwrap();
    symlink("..", scratch.path().join("mapped/up")).unwrap();
    let local = [
        "secret.ttl",
        "secret",
        "absent.ttl",
        "in-other/secret.ttl",
        "in/../secret.ttl",
        "in/%2e%2e/secret.ttl",
        "in/..%2Fsecret.ttl",
        "in/link.ttl",
        "in/link",
    ];
    let mapped = ["../secret.ttl", "%2E%2E%2Fsecret.ttl", "up/secret.ttl", "up/absent.ttl"];
    let local = local.map(|path| format!("{root}/{path}"));
    for iri in local.into_iter().chain(mapped.map(|path| format!("http://m.example/{path}"))) {
        assert_fails(first_fact(&reader, &iri), ErrorKind::Input, "outside the allowed folders");
        let content = reader.read_content(&iri, &mut Context::default());
        assert_fails(content, ErrorKind::Input, "outside the allowed folders");
    }
    let unprepared = first_fact(&Reader::default(), &format!("{root}/in/rules.n3"));
    assert_fails(unprepared, ErrorKind::Input, "outside the allowed folders");
}

#[test]
fn only_regular_files_of_bounded_size_are_read() {
    let scratch = Scratch::new();
    let (reader, root) = reader_in(&scratch);
    let made = std::process::Command::new("mkfifo").arg(scratch.path().join("in/pipe")).status();
    assert!(made.unwrap().success());
    for name in ["in/pipe", "in"] {
        let fact = first_fact(&reader, &format!("{root}/{name}"));
        assert_fails(fact, ErrorKind::Input, "not a regular file");
    }
    let mut context = Context::default();
    context.limits.set(Limit::DocumentBytes, 10);
    let content = reader.read_content("http://m.example/vocabulary", &mut context);
    assert_fails(content, ErrorKind::Limit, "document-bytes");
}

/// A web server on a loopback port, which records the requests' heads.
struct Site {
    root: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Site {
    fn start(local_file: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let root = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::<Mutex<Vec<String>>>::default();
        let log = Arc::clone(&requests);
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                log.lock().unwrap().push(head.join("\n"));
                Self::answer(stream, head[0].split(' ').nth(1).unwrap(), &local_file);
            }
        });
        Self { root, requests }
    }

    fn answer(mut stream: TcpStream, path: &str, local_file: &str) {
        let moved = |target: &str| (format!("303 See Other\r\nLocation: {target}"), Vec::new());
        let found =
            |kind: &str, body: &[u8]| (format!("200 OK\r\nContent-Type: {kind}"), body.into());
        let (head, body) = match path {
            "/turtle" => found("text/turtle; charset=utf-8", TURTLE.as_bytes()),
            "/xml.ttl" => found("application/rdf+xml", XML.as_bytes()),
            "/untyped" => found("text/plain", XML.as_bytes()),
            "/latin" => found("text/plain; charset=iso-8859-1", b"caf\xe9"),
            "/page" => found("text/html", b"<!DOCTYPE html><html></html>"),
            "/terms" => found(
                "text/html\r\nLink: </a>; rel=next, </terms.json>; rel=alternate; type=\"application/ld+json\"",
                b"<!DOCTYPE html><html></html>",
            ),
            "/terms.json" => {
                found("application/json", br#"{ "@context": { "@vocab": "urn:v:" } }"#)
            }
            "/moved" => moved("/turtle"),
            "/loop" => moved("/loop"),
            "/file" => moved(local_file),
            "/short" => ("200 OK\r\nContent-Length: 999".to_owned(), TURTLE.into()),
            "/silent" => return drop(std::io::copy(&mut stream, &mut std::io::sink())),
            _ => ("404 Not Found".to_owned(), Vec::new()),
        };
        let head = format!("HTTP/1.1 {head}\r\nConnection: close\r\n\r\n");
        let _ = stream.write_all(&[head.into_bytes(), body].concat());
    }
}

fn online() -> Reader {
    Reader::new(ReadOptions { allow_net: true, ..ReadOptions::default() })
}

#[test]
fn a_json_ld_context_is_fetched_once_by_the_link_of_its_page() {
    let (site, scratch) = (Site::start(String::new()), Scratch::new());
    let text = format!(r#"{{ "@context": "{}/terms", "@id": "urn:s", "p": "o" }}"#, site.root);
    scratch.write("a.jsonld", text);
    scratch.horncast(&["convert", "a.jsonld", "--to=nt"]).fails(3, &["--allow-net"]);
    let output = scratch.horncast(&["convert", "a.jsonld", "--to=nt", "--allow-net"]).succeeds();
    assert_eq!(output, "<urn:s> <urn:v:p> \"o\" .\n");
    let requests = site.requests.lock().unwrap();
    assert!(requests.len() == 2 && requests[0].contains("application/ld+json"), "{requests:?}");
}

#[test]
fn the_network_is_off_unless_allowed() {
    let site = Site::start(String::new());
    let fact = first_fact(&Reader::default(), &format!("{}/turtle", site.root));
    assert_fails(fact, ErrorKind::Input, "the network is off");
    assert!(site.requests.lock().unwrap().is_empty());
}

#[test]
fn web_documents_are_negotiated_and_redirected() {
    let Site { root, requests } = Site::start(String::new());
    let fact = |path: &str| first_fact(&online(), &format!("{root}{path}")).unwrap();
    assert_eq!(fact("/moved#part"), format!("<{root}/turtle#s> \"turtle\""));
    let request = requests.lock().unwrap()[0].to_lowercase();
    assert!(request.starts_with("get /moved ") && request.contains("accept: text/n3, text/turtle"));
    assert_eq!(fact("/xml.ttl"), format!("<{root}/xml.ttl#s> \"xml\""));
    assert_eq!(fact("/untyped"), format!("<{root}/untyped#s> \"xml\""));
    let content = online().read_content(&format!("{root}/latin"), &mut Context::default());
    assert_eq!(content.unwrap(), "café");
}

#[test]
fn failed_fetches_say_why() {
    let scratch = Scratch::new();
    let file = scratch.write("data.ttl", TURTLE);
    let Site { root, .. } = Site::start(format!("file://{}", file.display()));
    let mut reader = online();
    reader.read_input(file.to_str().unwrap(), &mut Context::default()).unwrap();
    let reasons = [
        ("/absent", "HTTP status 404"),
        ("/loop", "redirects"),
        ("/file", "cannot read"),
        ("/short", "cannot read"),
        ("/page", "an HTML page"),
    ];
    for (path, reason) in reasons {
        assert_fails(first_fact(&reader, &format!("{root}{path}")), ErrorKind::Input, reason);
    }
}

#[test]
fn fetches_are_bounded_in_size_and_time() {
    let Site { root, .. } = Site::start(String::new());
    let read = |path: &str, restrict: fn(&mut Context)| {
        let mut context = Context::default();
        restrict(&mut context);
        online().read_content(&format!("{root}{path}"), &mut context)
    };
    let large = read("/turtle", |context| context.limits.set(Limit::DocumentBytes, 10));
    assert_fails(large, ErrorKind::Limit, "document-bytes");
    let slow = read("/silent", |context| context.limits.set(Limit::FetchSeconds, 1));
    assert_fails(slow, ErrorKind::Limit, "fetch-seconds");
    let late = read("/silent", |context| context.limits.set_timeout(Duration::from_millis(200)));
    assert_fails(late, ErrorKind::Limit, "time limit");
}
