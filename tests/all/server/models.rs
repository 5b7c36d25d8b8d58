//! Adding, changing, removing and reading models.

use super::{BOATS, TRIPLE, fresh};

const N_TRIPLES: &str = "application/n-triples";

#[test]
fn put_replaces_post_adds_and_delete_removes() {
    let (server, _store) = fresh(&[]);
    assert_eq!(server.write_n3("PUT", "m", ":a :p :one .").status, 201);
    assert_eq!(server.write_n3("POST", "m", ":a :p :one, :two .").status, 200);
    assert_eq!(server.get("/models/m", N_TRIPLES).lines(), ["<a> <p> <one> .", "<a> <p> <two> ."]);
    assert_eq!(server.write_n3("PUT", "m", ":a :p :three .").status, 200);
    assert_eq!(server.ask("FORALL X <- _[_->X]@m", "text/csv", &[]).lines(), ["three"]);
    assert_eq!(server.ask("<- _[_->_]", "*/*", &[]).lines(), ["no"]);
    assert_eq!(server.models(), ["default", "m"]);

    server.remove("m").is(204, &[]);
    server.remove("m").is(404, &["no model `m`"]);
    server.get("/models/m", "*/*").is(404, &[]);
    assert_eq!(server.models(), ["default"]);
    assert!(server.get("/models/default", N_TRIPLES).lines().is_empty());
}

#[test]
fn every_syntax_that_is_returned_can_be_sent() {
    let (server, _store) = fresh(&[]);
    server
        .write(
            "PUT",
            "m",
            "text/x-metalog",
            r#"ADA represents "http://example.org/ada". ADA "likes" "tea"."#,
        )
        .succeeded();
    let expected = server.get("/models/m", N_TRIPLES).lines();
    assert_eq!(expected, ["<ada> <likes> \"tea\" ."]);
    for media_type in [
        "text/turtle",
        N_TRIPLES,
        "application/rdf+xml",
        "application/trig",
        "application/n-quads",
        "text/n3",
        TRIPLE,
        "text/x-metalog",
        "application/ld+json",
    ] {
        let returned = server.get("/models/m", media_type).succeeded();
        assert!(returned.header("content-type").starts_with(media_type));
        server.write("PUT", "m", media_type, &returned.body).succeeded();
        assert_eq!(server.get("/models/m", N_TRIPLES).lines(), expected, "{media_type}");
    }
    server.write("PUT", "m", "image/png", "").is(415, &["text/x-triple"]);
    server.get("/models/m", "image/png").is(406, &["text/turtle"]);
}

#[test]
fn tables_and_json_ld_are_stored_but_no_context_is_fetched() {
    let (server, _store) = fresh(&[]);
    server.write("PUT", "m", "text/csv", "plant;price\nfig;2\n").succeeded();
    let stored = server.get("/models/m", N_TRIPLES).body;
    assert!(stored.lines().count() == 2 && stored.contains("#plant> \"fig\""), "{stored}");
    server.write("PUT", "m", "text/plain", r#"{ "@id": "urn:s", "urn:p": "o" }"#).succeeded();
    assert_eq!(server.get("/models/m", N_TRIPLES).body, "<urn:s> <urn:p> \"o\" .\n");
    let remote = r#"{ "@context": "terms.jsonld", "name": "fig" }"#;
    server.write("PUT", "m", "application/ld+json", remote).is(400, &["write the context out"]);
}

#[test]
fn rules_are_returned_only_in_a_syntax_that_holds_them() {
    let (server, _store) = fresh(&[]);
    server.write_n3("PUT", "m", ":a :p :b .\n{ ?x :p ?y } => { ?y :q ?x } .");
    server.get("/models/m", "text/turtle").is(406, &["cannot express a rule", "m#1:3:1"]);
    let returned = server.get("/models/m", "*/*").is(200, &["{ ?x :p ?y } => { ?y :q ?x }"]);
    assert!(returned.header("content-type").starts_with("text/n3"));
    server.get("/models/m", TRIPLE).is(200, &["@m", "FORALL"]);
}

#[test]
fn each_part_of_a_text_belongs_to_the_model_in_which_it_holds() {
    let (server, _store) = fresh(&[]);
    let added = server.write("POST", "default", TRIPLE, BOATS).succeeded().json();
    assert_eq!(added["models"], serde_json::json!(["closed", "harbour"]));
    let query = added["queries"][0].as_str().unwrap();
    let kinds = || server.ask(query, "text/csv", &[]).lines();
    assert_eq!(kinds(), ["Sloop", "Yacht"]);

    server.remove("default").succeeded();
    assert_eq!(kinds(), ["Sloop", "Yacht"]);
    server.write_n3(
        "PUT",
        "harbour",
        ":Tug rdfs:subClassOf :Boat . :Pusher rdfs:subClassOf :Tug .",
    );
    assert_eq!(kinds(), ["Pusher", "Tug"]);
    server.get("/models/closed", "*/*").is(200, &["@closed(Base)"]);
    server.remove("closed").succeeded();
    assert!(kinds().is_empty());
}

#[test]
fn a_text_that_was_put_goes_as_a_whole() {
    let (server, _store) = fresh(&[]);
    server.write_n3("POST", "harbour", ":Raft rdfs:subClassOf :Boat .");
    server.write("PUT", "lesson", TRIPLE, BOATS).succeeded();
    server.write("PUT", "lesson", TRIPLE, &BOATS.replace("Sloop", "Ketch")).succeeded();
    let kinds = server.ask("FORALL K <- K[kindOf->_]@harbour", "text/csv", &[]);
    assert_eq!(kinds.lines(), ["Ketch", "Raft", "Yacht"]);
    server.remove("lesson").succeeded();
    assert_eq!(server.models(), ["default", "harbour"]);
    assert_eq!(server.get("/models/harbour", N_TRIPLES).lines().len(), 1);
}

#[test]
fn a_model_has_one_name_however_it_is_spelled() {
    let (server, _store) = fresh(&[]);
    server.write_n3("PUT", "urn:horncast:name%23m", ":a :p 1 .");
    server.write_n3("PUT", "http://example.org/g", ":a :p 2 .");
    server.write_n3("POST", "%3Chttp:%2F%2Fexample.org%2Fg%3E", ":a :p 3 .");
    server.write_n3("PUT", "f(m,1)", ":a :p 4 .");
    server.write_n3("PUT", "'AND'", ":a :p 5 .");
    let names = ["default", "<urn:horncast:name#AND>", "f(m, 1)", "http://example.org/g", "m"];
    assert_eq!(server.models(), names);
    assert_eq!(server.select("SELECT ?n { GRAPH :g { :a :p ?n } }", &[]).lines(), ["2", "3"]);
    assert_eq!(server.ask("FORALL N <- _[_->N]@f(m, 1)", "text/csv", &[]).lines(), ["4"]);
    server.write("PUT", "f(%5B1%5D)", TRIPLE, "").is(400, &["nothing can be stored"]);
    server.write("PUT", "a%5D", TRIPLE, "").is(400, &["does not name a model"]);
}

#[test]
fn a_patch_changes_exactly_the_triples_that_it_names() {
    let (server, _store) = fresh(&[]);
    let values = || server.select("SELECT ?n { :a :p ?n }", &[]).lines();
    server.write_n3("PUT", "default", ":a :p 1, 01, \"x\"@EN .");
    server.write_n3("POST", "default", ":a :p 1, 2 .");
    server.write_n3("PUT", "other", ":a :p 1 .");
    server
        .patch("default", "DELETE DATA { :a :p 1, 'x'@en } ; INSERT DATA { :a :p 3 }")
        .is(204, &[]);
    assert_eq!(values(), ["01", "2", "3"]);
    assert_eq!(server.get("/models/other", N_TRIPLES).lines().len(), 1);

    server.patch("default", "INSERT DATA { :a :p 4 } ; DELETE DATA { :a :p 3, 4, 5 }").succeeded();
    assert_eq!(values(), ["01", "2"]);
    server.write_n3("POST", "default", ":a :p 1, 5 .");
    assert_eq!(values(), ["01", "1", "2", "5"]);
    server.patch("default", "INSERT DATA { :a :p 6 . GRAPH :g { :a :p 7 } }").succeeded();
    server.write_n3("PUT", "default", ":a :p 4 .");
    assert_eq!(values(), ["4"]);
    assert_eq!(server.select("SELECT ?n { GRAPH :g { :a :p ?n } }", &[]).lines(), ["7"]);
}

#[test]
fn each_write_has_blank_nodes_of_its_own() {
    let (server, _store) = fresh(&[]);
    for number in [1, 2] {
        server.write_n3("POST", "default", &format!("_:n :p {number} ; :q {number} ."));
        server
            .patch("default", &format!("INSERT DATA {{ _:n :p -{number} ; :q -{number} }}"))
            .succeeded();
    }
    let pairs = server.select("SELECT ?a ?b { [] :p ?a ; :q ?b }", &[]);
    assert_eq!(pairs.lines(), ["-1,-1", "-2,-2", "1,1", "2,2"]);
}

#[test]
fn a_rejected_write_changes_nothing() {
    let (server, _store) = fresh(&[]);
    let version = server.write_n3("PUT", "m", ":a :p :b .").version();
    let broken = "a[p->b].\nc[p->].";
    server.write("PUT", "m", TRIPLE, broken).is(400, &["body:2:", "c[p->]."]);
    server.write("POST", "new", "text/turtle", "<a> <b> <c> . <d> <e> .").is(400, &["body:1:"]);
    server.write("PUT", "m", TRIPLE, "FORALL X <- X[p->b].").is(400, &["only asks"]);
    server.patch("m", "DELETE DATA { :a :p :b } ; INSERT DATA { :a :p }").is(400, &["body:1:"]);
    server.patch("m", "DELETE DATA { :a :p :b } ; CLEAR ALL").is(400, &["only INSERT DATA"]);
    server.write("PATCH", "m", "text/turtle", "").is(415, &["application/sparql-update"]);
    let headers = [("content-type", TRIPLE), ("accept", "application/problem+json")];
    let problem = server.send("PUT", "/models/m", &headers, broken).is(400, &[]).json();
    assert_eq!(problem["notes"][0]["places"][0]["from"][0], 2);

    let unchanged = server.get("/models/m", N_TRIPLES);
    assert_eq!((unchanged.version(), unchanged.lines()), (version, vec!["<a> <p> <b> .".into()]));
    assert_eq!(server.models(), ["default", "m"]);
}

#[test]
fn triple_terms_are_stored_patched_and_returned() {
    let (server, _store) = fresh(&[]);
    server
        .write_n3("PUT", "m", ":a :says <<( :b :is \"x\"@ar--rtl )>>, <<( :b :is 1 )>> .")
        .succeeded();
    let update = "PREFIX : <http://example.org/> DELETE DATA { :a :says <<( :b :is 1 )>> } ;
        INSERT DATA { :a :doubts <<( _:x :is :c )>> . _:x :is :d }";
    server.patch("m", update).succeeded();
    let expected = [
        "<a> <doubts> <<( _:b1 <is> <c> )>> .",
        "<a> <says> <<( <b> <is> \"x\"@ar--rtl )>> .",
        "_:b1 <is> <d> .",
    ];
    assert_eq!(server.get("/models/m", N_TRIPLES).lines(), expected);
}
