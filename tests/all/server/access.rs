//! Who may use the server, and what their rules may read.

use std::net::TcpListener;

use super::{Server, TRIPLE, fresh, serve};
use crate::support::{PREFIXES, Ran, Scratch};

#[test]
fn another_address_than_loopback_needs_a_token() {
    let scratch = Scratch::new();
    let refused = Ran::from(serve(&scratch, &["--host", "0.0.0.0"]).output().unwrap());
    refused.fails(2, &["needs a token"]);
    let empty = Ran::from(serve(&scratch, &[]).env("HORNCAST_TOKEN", "").output().unwrap());
    empty.fails(2, &["a token is one word"]);
    assert!(Server::start(serve(&scratch, &[])).address.starts_with("http://127.0.0.1:"));
}

#[test]
fn a_token_guards_all_but_the_page() {
    let scratch = Scratch::new();
    scratch.write("token", "sesame\n");
    let server = Server::start(serve(&scratch, &["--token-file", "token"]));
    let put = |credentials| {
        let headers =
            [("content-type", TRIPLE), ("authorization", credentials), ("host", "kb.example")];
        server.send("PUT", "/models/m", &headers, "a[b->c].")
    };
    for wrong in ["Bearer", "Bearer sesam", "Bearer sesame2", "Basic sesame"] {
        assert_eq!(put(wrong).is(401, &[]).header("www-authenticate"), "Bearer");
    }
    put("Bearer sesame").is(201, &[]);
    for path in [
        "/models",
        "/models/m",
        "/query",
        "/table",
        "/explain",
        "/compile",
        "/crosscheck",
        "/options",
    ] {
        server.get(path, "*/*").is(401, &["token"]);
    }
    server.get("/", "*/*").is(200, &["<title>horncast"]);
}

#[test]
fn other_sites_cannot_use_it() {
    let (server, _store) = fresh(&[]);
    let post = |header| {
        server.send("POST", "/models/m", &[("content-type", "text/plain"), header], "a[b->c].")
    };
    for header in [
        ("origin", "http://other.example"),
        ("origin", "http://127.0.0.1:1"),
        ("origin", "null"),
        ("host", "other.example"),
        ("host", "localhost.other.example"),
        ("sec-fetch-site", "cross-site"),
    ] {
        post(header).is(403, &[]);
    }
    assert_eq!(server.models(), ["default"]);
    for header in [("origin", &*server.address), ("host", "localhost:1"), ("host", "[::1]:1")] {
        post(header).succeeded();
    }
    assert!(
        server.get("/", "*/*").header("content-security-policy").starts_with("default-src 'none'")
    );
}

#[test]
fn rules_read_no_file_and_no_network() {
    let (server, scratch) = fresh(&[]);
    let file = scratch.write("private.n3", "<urn:a> <urn:b> \"hush\" .");
    let web = TcpListener::bind("127.0.0.1:0").unwrap();
    web.set_nonblocking(true).unwrap();
    let page = format!("http://{}/private.n3", web.local_addr().unwrap());
    for iri in [format!("file://{}", file.display()), page] {
        let reads =
            |builtin| format!("{{ <{iri}> log:{builtin} ?it }} => {{ :read :gave ?it }} .\n");
        server.write_n3("PUT", "default", &(reads("semantics") + &reads("content")));
        let importer = format!("{PREFIXES}<> owl:imports <{iri}> .");
        server.write("POST", "default", "text/turtle", &importer).is(200, &["left out"]);
        let everything =
            server.ask("{ ?s ?p ?o } => { ?s ?p ?o } .", "text/n3", &[]).is(200, &["imports"]);
        assert!(
            !everything.body.contains("hush")
                && everything.header("horncast-warning").contains("private.n3")
        );
        let in_a_query = format!("{PREFIXES}{}", reads("content"));
        assert!(!server.ask(&in_a_query, "text/n3", &[]).succeeded().body.contains("hush"));
        server.get("/crosscheck", "*/*").succeeded();
        server
            .write("PUT", "m", "text/x-metalog", &format!("import \"{iri}\"."))
            .is(400, &["imports"]);
    }
    assert!(web.accept().is_err());
}
