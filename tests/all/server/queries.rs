//! The languages and formats of `/query`.

use super::{BOATS, Server, TRIPLE, form, fresh, serve};
use crate::support::{PREFIXES, Scratch};

const N_TRIPLES: &str = "application/n-triples";

#[test]
fn a_statement_that_was_added_comes_back_as_rdf_xml() {
    let (server, _store) = fresh(&[]);
    server.write("POST", "default", TRIPLE, "world[hears->\"Hello\"]@greetings.").succeeded();
    let query = "FORALL A, B, C <- A[B->C]@greetings.";
    assert_eq!(server.ask(query, "*/*", &[]).body, "A = world, B = hears, C = \"Hello\"\n");
    let xml = server.ask(query, "application/rdf+xml", &[]).is(200, &["<rdf:RDF"]);
    server.write("PUT", "copy", "application/rdf+xml", &xml.body).succeeded();
    assert_eq!(server.get("/models/copy", N_TRIPLES).lines(), ["<world> <hears> \"Hello\" ."]);
}

#[test]
fn each_language_can_ask() {
    let (server, _store) = fresh(&[]);
    server.write("PUT", "default", TRIPLE, "ada[likes->\"tea\"].").succeeded();
    let post = |content_type, query: &str| {
        let declared = server.send("POST", "/query", &[("content-type", content_type)], query);
        assert_eq!(server.ask(query, "*/*", &[]).body, declared.body, "guessing {content_type}");
        declared
    };
    assert_eq!(post(TRIPLE, "FORALL X <- X[likes->\"tea\"].").lines(), ["X = ada"]);
    post("text/x-metalog", "WHO \"likes\" \"tea\"?").is(200, &["ada", "tea"]);
    post("text/n3", "{ ?who ?p \"tea\" } => { ?who a <urn:Drinker> } .")
        .is(200, &["a <urn:Drinker>"]);
    let results = post("application/sparql-query", "SELECT ?who { ?who ?p 'tea' }").json();
    assert_eq!(results["results"]["bindings"][0]["who"]["value"], "urn:horncast:name#ada");
    server.ask("<urn:a> <urn:b> <urn:c> .", "*/*", &[]).is(400, &["asks nothing"]);
    server.ask("FORALL X <- X[likes->].", "*/*", &[]).is(400, &["question:1:"]);
}

#[test]
fn sparql_follows_its_protocol() {
    let (server, _store) = fresh(&[]);
    server.write_n3("PUT", "default", ":a :p \"é\" .");
    let query = "SELECT ?o { ?s ?p ?o }";
    let headers = [("content-type", "application/x-www-form-urlencoded"), ("accept", "text/csv")];
    assert_eq!(
        server.send("POST", "/query", &headers, form(&[("query", query)])).body,
        "o\r\né\r\n"
    );
    assert_eq!(server.ask(query, "text/tab-separated-values", &[]).body, "?o\n\"é\"\n");
    let either = "application/rdf+xml, application/sparql-results+xml";
    server.ask(query, either, &[]).is(200, &["<literal>é</literal>"]);
    assert_eq!(server.ask("ASK { ?s ?p 1 }", "*/*", &[]).json()["boolean"], false);
    let construct = "CONSTRUCT { ?s ?s ?s } { ?s ?p ?o }";
    assert_eq!(server.ask(construct, N_TRIPLES, &[]).lines(), ["<a> <a> <a> ."]);

    server.ask(construct, "text/csv", &[]).is(406, &["text/turtle"]);
    server.ask(query, "*/*", &[("query", query)]).is(400, &["more than once"]);
    server.ask(query, "*/*", &[("default-graph-uri", "urn:g")]).is(400, &["GRAPH"]);
    server.ask(query, "*/*", &[("named-graph-uri", "urn:g")]).is(400, &["GRAPH"]);
    server.ask(query, "*/*", &[("engine", "acl2")]).is(400, &["embedded, swi"]);
    server.ask("SELECT * { ?s }", "*/*", &[]).is(400, &["question:1:"]);
    server.get("/query", "*/*").is(400, &["no query"]);
    server.get("/query?query=%FF", "*/*").is(400, &["UTF-8"]);
}

#[test]
fn equal_lists_stay_apart_and_models_can_be_united() {
    let (server, _store) = fresh(&[]);
    let data = format!("{PREFIXES} :a :p (1 2) . :b :p (1 2) .");
    server.write("PUT", "lists", "text/turtle", &data).succeeded();
    server.write_n3("PUT", "default", "{ ?s :p ?l . ?l math:sum ?n } => { ?l :sum ?n } .");
    let query = "PREFIX : <http://example.org/> SELECT ?n { ?s :p ?l . ?t :p ?l . ?l :sum ?n }";
    let ask = |union| server.ask(query, "text/csv", &[("union-graphs", union)]);
    assert_eq!(ask("true").body, "n\r\n3\r\n3\r\n");
    assert_eq!(ask("false").body, "n\r\n");
    ask("all").is(400, &["`true` or `false`"]);
}

#[test]
fn bindings_as_rdf_are_the_statements_that_matched() {
    let (server, _store) = fresh(&[]);
    server.write_n3(
        "PUT",
        "default",
        ":a :p :b ; :size :big . :b :q :c . :c :q :d . :x :q :y . :e :p :f ; :hidden :yes .",
    );
    let matched = |pattern: &str| {
        let query = format!("PREFIX : <http://example.org/> SELECT ?s {{ {pattern} }}");
        server.ask(&query, N_TRIPLES, &[]).lines()
    };
    assert_eq!(matched("{ ?s :p :b } UNION { ?s :q :y }"), ["<a> <p> <b> .", "<x> <q> <y> ."]);
    assert_eq!(
        matched("?s :p ?o OPTIONAL { ?o :q ?r } FILTER NOT EXISTS { ?s :hidden ?h }"),
        ["<a> <p> <b> .", "<b> <q> <c> ."]
    );
    assert_eq!(matched("?s :q+ :d"), ["<b> <q> <c> .", "<c> <q> <d> ."]);
    let query = "e := 'http://example.org/'. FORALL X <- X[e:p->_] AND (X[e:size->_] OR X[e:q->_]) AND X != e:e.";
    assert_eq!(server.ask(query, N_TRIPLES, &[]).lines(), ["<a> <p> <b> .", "<a> <size> <big> ."]);
    server.ask("SELECT * { ?s ?p ?o } LIMIT 1", N_TRIPLES, &[]).is(406, &["CONSTRUCT"]);
}

#[test]
fn a_whole_program_can_be_asked_and_is_not_stored() {
    let (server, _store) = fresh(&[]);
    assert_eq!(server.ask(BOATS, "text/csv", &[]).lines(), ["Sloop", "Yacht"]);
    assert_eq!(server.models(), ["default"]);

    let program =
        "a[owns->b]. FORALL X EXISTS P X[policy->P] <- X[owns->_]. FORALL P <- a[policy->P].";
    server.write("POST", "default", TRIPLE, program).succeeded();
    assert_eq!(server.ask(program, "text/csv", &[]).lines().len(), 1);
}

#[test]
fn an_inconsistency_comes_with_the_answers() {
    let (server, _store) = fresh(&[]);
    server.write_n3("PUT", "default", ":tom a :Cat, :Dog . { ?x a :Cat, :Dog } => false .");
    for origin in ["computed", "cached"] {
        let response = server.select("SELECT ?x { ?x a :Cat }", &[]);
        assert_eq!(response.header("horncast-reasoning"), origin);
        assert_eq!(response.lines(), ["tom"]);
        assert!(response.header("horncast-inconsistency").contains(":tom"));
    }
    let results = server.ask("SELECT * { ?s ?p ?o }", "*/*", &[]).json();
    assert_eq!(results["results"]["bindings"].as_array().unwrap().len(), 2);
    assert_eq!(results["notes"][0]["severity"], "inconsistency");
    for media_type in ["text/turtle", "application/rdf+xml", N_TRIPLES] {
        let graph = server.ask("SELECT * { ?s ?p ?o }", media_type, &[]).is(200, &["inconsistent"]);
        assert_eq!(server.write("PUT", "copy", media_type, &graph.body).json()["facts"], 2);
    }
    server.patch("default", "DELETE DATA { :tom a :Dog }").succeeded();
    assert_eq!(server.select("SELECT ?x { ?x a :Cat }", &[]).header("horncast-inconsistency"), "");
}

#[test]
fn the_engine_that_is_named_does_the_work() {
    let scratch = Scratch::new();
    let mut command = serve(&scratch, &[]);
    command.env("HORNCAST_SWI", "false").env("HORNCAST_XSB", "absent");
    let server = Server::start(command);
    let rules = format!("{PREFIXES}:a :p :b . {{ ?x :p ?y }} => {{ ?y :p ?x }} .");
    server.write("PUT", "default", "text/n3", &rules).succeeded();
    let ask = |engine| server.select("SELECT ?x { ?x :p [] }", &[("engine", engine)]);
    assert_eq!(ask("embedded").lines(), ["a", "b"]);
    ask("swi").is(500, &["the engine `swi` failed"]);
    ask("xsb").is(501, &["not installed"]);
}
