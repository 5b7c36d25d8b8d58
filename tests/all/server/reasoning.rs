//! An unchanged store is reasoned over once, and that changes no answer.

use std::os::unix::fs::PermissionsExt;

use super::{BOATS, ENDLESS, Server, TRIPLE, fresh, serve};
use crate::support::{PREFIXES, Scratch};

on_engines!(different_queries_share_one_materialisation, |engine| {
    let (server, _store) = fresh(&[]);
    server.write("POST", "default", TRIPLE, BOATS).succeeded();
    server.write_n3(
        "POST",
        "default",
        "
        :a :next :b . :b :next :c .
        { ?x :next ?y . ?y :next ?z } => { ?x :next ?z } .
        { ?x :after ?y } <= { ?y :next ?x } .",
    );
    let tickets = "e := 'http://example.org/'.
        FORALL X EXISTS T (X[ticket->T] AND issued(T)) <- X[e:next->e:b].";
    server.write("POST", "default", TRIPLE, tickets).succeeded();
    let ask = |query: &str, origin: &str| {
        let response = server.ask(query, "text/csv", &[("engine", engine)]);
        assert_eq!(response.header("horncast-reasoning"), origin, "{}", response.body);
        response.lines()
    };
    assert_eq!(ask("FORALL X <- e:a[e:next->X]", "computed"), ["b", "c"]);
    assert_eq!(ask("FORALL X <- e:c[e:after->X]", "cached"), ["a", "b"]);
    assert_eq!(
        ask("FORALL K <- K[kindOf->sea:Boat]@closed(harbour)", "cached"),
        ["Sloop", "Yacht"]
    );
    assert_eq!(ask("FORALL X <- EXISTS T X[ticket->T] AND issued(T)", "cached"), ["a"]);
    assert_eq!(ask("e:c[e:next->e:d]. FORALL X <- e:a[e:next->X].", "direct"), ["b", "c", "d"]);

    server.patch("default", "DELETE DATA { :b :next :c }").succeeded();
    assert_eq!(ask("FORALL X <- e:a[e:next->X]", "computed"), ["b"]);
});

/// A stand-in for the engine counts its runs, and keeps the last program that it was given.
#[test]
fn a_cached_query_gives_the_engine_no_forward_rule_needs_swi() {
    let scratch = Scratch::new();
    let folder = scratch.path().display();
    let script = format!(
        "#!/bin/sh\necho run >>'{folder}/runs'\ncat ./*.pl >'{folder}/last'\nexec swipl \"$@\"\n"
    );
    let engine = scratch.write("engine", script);
    std::fs::set_permissions(&engine, PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = serve(&scratch, &[]);
    command.env("HORNCAST_SWI", engine);
    let server = Server::start(command);
    server.write_n3("PUT", "default", ":a :p :b . { ?x :p ?y } => { ?y :p ?x } .");
    let ask = |query: &str| server.ask(query, "text/csv", &[("engine", "swi")]).lines();
    for (query, runs) in [("FORALL X <- X[_->_]", 2), ("FORALL X <- _[_->X]", 3)] {
        assert_eq!(ask(query), ["a", "b"]);
        assert_eq!(scratch.read("runs").lines().count(), runs);
        assert!(!scratch.read("last").contains("default#1"));
    }
    ask("c[d->e]. FORALL X <- X[_->_].");
    assert!(scratch.read("last").contains("default#1"));
}

#[test]
fn each_choice_of_preludes_has_its_own_materialisation() {
    let (server, _store) = fresh(&[]);
    server.write_n3("PUT", "default", ":tom a :Cat . :Cat rdfs:subClassOf :Pet .");
    for origin in ["computed", "cached"] {
        for (prelude, pets) in [("", 0), ("rdfs", 1), ("owl2-rl", 1)] {
            let response = server.select("SELECT ?x { ?x a :Pet }", &[("prelude", prelude)]);
            assert_eq!(
                (response.lines().len(), response.header("horncast-reasoning")),
                (pets, origin)
            );
        }
    }
}

#[test]
fn rules_that_triples_cannot_stand_for_are_run_for_each_query() {
    let (server, _store) = fresh(&["--limit", "new-terms=1000"]);
    let derives_a_rule =
        ":a :p :b . :p :inverse :q . { ?p :inverse ?q } => { { ?y ?q ?x } <= { ?x ?p ?y } } .";
    for program in [derives_a_rule.to_owned(), format!(":b :q :a . {ENDLESS}")] {
        server.write_n3("PUT", "default", &program);
        let response = server.select("SELECT ?x { :b :q ?x }", &[]);
        assert_eq!(
            (response.lines(), response.header("horncast-reasoning")),
            (vec!["a".into()], "direct")
        );
    }
}

on_engines!(undefined_answers_are_reported_apart, [needs_swi], |engine| {
    let (server, _store) = fresh(&[]);
    let game = "a[move->b]. b[move->a]. c[move->d]. FORALL X, Y X[is->won] <- X[move->Y] AND NOT Y[is->won].";
    server.write("PUT", "default", TRIPLE, game).succeeded();
    let query = "FORALL X <- X[is->won]";
    let response = server.ask(query, "text/csv", &[("engine", engine)]);
    assert_eq!(response.lines(), ["c"]);
    assert!(response.header("horncast-warning").ends_with("undefined: X = a X = b"));
    server.ask(query, "text/csv", &[]).is(422, &["swi"]);
});

/// A fact of its own makes a query run the rules.
#[test]
fn a_materialisation_changes_no_answer() {
    let (server, _store) = fresh(&[]);
    let copies = ":a :p :z, :y . { :a :p ?x } => { :b :p ?x } .";
    let pairs = ":a :p :b . { ?x :p ?y } => { ?x :pair (?x ?y) } .";
    let reads_rules = ":a :p :b . { ?if => ?then } => { :rules :are :seen } .";
    let sums = ":a :p 9, 1 . { :a :p ?n . (?n 1) math:sum ?m } => { :b :p ?m } .";
    for (program, premise, origin) in [
        (copies, "?s ?p ?o", "computed"),
        (pairs, "?s :pair ?p . ?p rdf:rest ?o", "computed"),
        (pairs, "?s ?p ?o", "direct"),
        (reads_rules, "?s ?p ?o", "direct"),
        (sums, "?s :p 9 ; :p ?p . (?m { :b :p ?m } ?o) log:collectAllIn _:all", "direct"),
    ] {
        server.write_n3("PUT", "default", program);
        let query = format!("{PREFIXES}{{ {premise} }} => {{ ?s :has (?p ?o) }} .");
        let usual = server.ask(&query, "text/n3", &[]).is(200, &[":has"]);
        let direct = server.ask(&format!("{query} :c :c :c ."), "text/n3", &[]);
        let mut expected = direct.lines();
        expected.retain(|line| !line.starts_with(":c "));
        assert_eq!((usual.lines(), usual.header("horncast-reasoning")), (expected, origin));
    }
}
