//! `horncast crosscheck`.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::support::{Ran, Scratch};

/// The rules are in an order in which the first needs the last.
const FAMILY: &str = "\
:ann :parent :bob . :bob :parent :cy . :cy :parent :di . :ann :likes :tea .
{ ?x :grandparent ?y } => { ?y :visits [ :host ?x ] } .
{ ?x :elder ?y . ?y :elder ?z } => { ?x :grandparent ?z } .
{ ?x :likes ?y } => { ?y a :Drink } .
{ ?x :parent ?y } => { ?x :elder ?y } .
";

fn family() -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("family.n3", FAMILY);
    scratch
}

fn crosscheck(scratch: &Scratch, arguments: &str, environment: &[(&str, &str)]) -> Ran {
    let arguments: Vec<_> = ["crosscheck"].into_iter().chain(arguments.split(' ')).collect();
    scratch.command(&arguments).envs(environment.iter().copied()).output().unwrap().into()
}

fn report(ran: &Ran) -> Value {
    let report: Value = serde_json::from_str(&ran.stdout).expect(&ran.stderr);
    assert_eq!(report["status"], ran.status, "{report:#}");
    report
}

fn verdicts(report: &Value) -> Vec<String> {
    let text = |engine: &Value, field| engine[field].as_str().unwrap().to_owned();
    let engines = report["engines"].as_array().unwrap().iter();
    engines.map(|engine| text(engine, "name") + " " + &text(engine, "verdict")).collect()
}

fn script(scratch: &Scratch, name: &str, body: &str) -> String {
    let path = scratch.write(name, format!("#!/bin/sh\n{body}\n"));
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    path.display().to_string()
}

/// The environment of a machine with no external engine.
const BARE: &[(&str, &str)] = &[("PATH", "")];

#[test]
fn one_engine_alone_is_not_success() {
    let ran = crosscheck(&family(), "family.n3 --json", BARE).fails(5, &["fewer than two"]);
    let absent = ["swi", "xsb", "souffle", "eye"].map(|name| format!("{name} not installed"));
    assert_eq!(
        verdicts(&report(&ran)),
        [&["embedded not compared".to_owned()], &absent[..]].concat()
    );
}

#[test]
fn an_engine_that_is_asked_for_must_be_there() {
    let scratch = family();
    scratch.horncast(&["run", "family.n3", "-o", "out.nt"]).succeeds();
    crosscheck(&scratch, "family.n3 --expect out.nt", BARE).succeeds();
    crosscheck(&scratch, "family.n3 --expect out.nt --engines embedded,swi", BARE)
        .fails(5, &["`swi` was asked for"]);
}

#[test]
fn an_earlier_result_agrees_in_every_format_with_or_without_the_input() {
    let scratch = family();
    scratch.write_prefixed(
        "more.n3",
        "[] :likes (1 2) . { ?x :likes ?y } => { 7 :of { ?x :has ?y } } .",
    );
    for file in ["out.nt", "out.ttl", "out.n3", "out.rdf", "out.trig"] {
        for all in [&["--all"][..], &[]] {
            scratch
                .horncast(&[&["run", "family.n3", "more.n3", "-o", file], all].concat())
                .succeeds();
            let ran = crosscheck(&scratch, &format!("family.n3 more.n3 --expect {file}"), BARE);
            assert_eq!(ran.status, 0, "{file} {all:?}\n{}{}", ran.stdout, ran.stderr);
        }
    }
}

#[test]
fn a_difference_from_a_file_names_the_triples_and_the_rule() {
    let scratch = family();
    let derived = scratch.horncast(&["run", "family.n3", "--format", "nt"]).succeeds();
    scratch.write("old.nt", derived.replace("Drink", "Food"));
    let ran =
        crosscheck(&scratch, "family.n3 --expect old.nt --engines embedded", BARE).fails(1, &[]);
    for fragment in [
        "Found by embedded and not by old.nt (1):\n  :tea a :Drink .",
        "Found by old.nt and not by embedded (1):\n  :tea a :Food .",
        "They first part at family.n3:5: { ?x :likes ?y }",
    ] {
        assert!(ran.stdout.replace("rdf:type", "a").contains(fragment), "{}", ran.stdout);
    }
    crosscheck(&scratch, "family.n3 --expect absent.nt", BARE).fails(3, &["absent.nt"]);
}

#[test]
fn answers_are_compared_with_sparql_results() {
    let scratch = family();
    scratch.write("ask.triple", "e := 'http://example.org/'. FORALL X,Y <- X[e:grandparent->Y].");
    let answers =
        scratch.horncast(&["run", "family.n3", "ask.triple", "--format", "tsv"]).succeeds();
    scratch.write("same.tsv", &answers);
    scratch.write("other.tsv", answers.replace("/di>", "/ed>"));
    crosscheck(&scratch, "family.n3 ask.triple --expect same.tsv", BARE).succeeds();
    let ran =
        crosscheck(&scratch, "family.n3 ask.triple --expect other.tsv --json", BARE).fails(1, &[]);
    assert_eq!(
        report(&ran)["differences"][0]["sides"][1]["only"],
        json!(["query 1: X = e:bob, Y = e:ed"])
    );
    crosscheck(&scratch, "family.n3 ask.triple --expect family.n3", BARE).fails(2, &[".tsv"]);
}

/// A stand-in for EYE that notes that it was run, and always concludes the same.
fn with_false_eye(scratch: &Scratch, arguments: &str) -> Ran {
    let log = scratch.path().join("eye.log");
    let body = format!(
        "echo \"$@\" >> '{}'; echo '<urn:a> <urn:b> <urn:c> .'; echo 'inf/sec=1' >&2",
        log.display()
    );
    crosscheck(
        scratch,
        arguments,
        &[("PATH", ""), ("HORNCAST_EYE", &script(scratch, "eye", &body))],
    )
}

#[test]
fn eye_only_advises_unless_it_is_asked_for() {
    let scratch = family();
    scratch.horncast(&["run", "family.n3", "-o", "out.nt"]).succeeds();
    let table = with_false_eye(&scratch, "family.n3 --expect out.nt").succeeds();
    assert!(
        table.contains("differs (advice only)") && table.contains("<urn:a> <urn:b> <urn:c>"),
        "{table}"
    );
    with_false_eye(&scratch, "family.n3").fails(5, &["fewer than two"]);
    with_false_eye(&scratch, "family.n3 --engines embedded,eye").fails(1, &[]);
}

#[test]
fn eye_is_never_given_a_rule_that_could_reach_outside() {
    let scratch = Scratch::new();
    for goal in [
        "\"true\" <http://eulersharp.sourceforge.net/2003/03swap/log-rules#exec> ?x",
        "<data.n3> log:semantics ?x",
        "?x log:uri \"urn:any\"",
    ] {
        scratch.write_prefixed("rules.n3", &format!("{{ {goal} }} => {{ :it :gives ?x }} ."));
        let ran = with_false_eye(&scratch, "rules.n3 --engines embedded,eye").fails(4, &[]);
        assert!(ran.stdout.contains("cannot express: EYE is not given"), "{}", ran.stdout);
    }
    assert!(!scratch.read("eye.log").contains("input"));
}

#[test]
fn eye_is_stopped_if_it_only_advises_and_does_not_end() {
    let scratch = family();
    scratch.horncast(&["run", "family.n3", "-o", "out.nt"]).succeeds();
    let eye = script(&scratch, "eye", "[ \"$1\" = --version ] || exec /bin/sleep 600");
    let environment = [("PATH", ""), ("HORNCAST_EYE", &eye)];
    let table = crosscheck(&scratch, "family.n3 --expect out.nt", &environment).succeeds();
    assert!(table.contains("failed (advice only): time limit"), "{table}");
}

on_engines!(
    an_engine_agrees_with_the_embedded_one,
    [needs_swi, needs_xsb, needs_souffle],
    |engine| {
        let (scratch, arguments) =
            (family(), format!("family.n3 --json --engines embedded,{engine}"));
        let found = report(&crosscheck(&scratch, &arguments, &[]));
        assert_eq!(verdicts(&found), ["embedded agrees".to_owned(), format!("{engine} agrees")]);
        assert_eq!((&found["agree"], &found["engines"][1]["count"]), (&json!(true), &json!(10)));

        scratch.write_prefixed("clash.n3", "{ ?x a :Drink } => false .");
        let found = report(&crosscheck(&scratch, &format!("clash.n3 {arguments}"), &[]));
        assert_eq!((&found["agree"], &found["inconsistent"]), (&json!(true), &json!(true)));
    }
);

mod needs_swi {
    use super::*;

    /// Mends the count after each relation's rows, which would give a change away.
    const RECOUNT: &str =
        r#"awk '/^% count/ { $0 = "% count " rows } /^%/ { rows = -1 } { rows++; print }'"#;

    /// Runs with a SWI-Prolog whose output goes through a filter, with its terms in full.
    fn with_faulty_swi(scratch: &Scratch, filter: &str, arguments: &str) -> Ran {
        let real = horncast::targets::installation::locate(horncast::Engine::Swi).unwrap();
        let wrapper = script(
            scratch,
            "swipl",
            &format!("'{}' \"$@\" | {filter} | {RECOUNT}", real.display()),
        );
        let arguments = format!("{arguments} --engines embedded,swi --without compact-terms");
        crosscheck(scratch, &arguments, &[("HORNCAST_SWI", &wrapper)])
    }

    const LOSES_AN_ANSWER: &str = "grep -v 'bob>.*di>'";

    #[test]
    fn a_lost_answer_is_traced_to_its_rule_and_shrunk() {
        let scratch = family();
        let ran =
            with_faulty_swi(&scratch, LOSES_AN_ANSWER, "family.n3 --json --shrink").fails(1, &[]);
        let difference = &report(&ran)["differences"][0];
        assert_eq!(difference["sides"][0]["engines"], json!(["embedded"]));
        assert!(
            difference["sides"][0]["only"]
                .as_array()
                .unwrap()
                .contains(&json!(":bob :grandparent :di ."))
        );
        assert!(difference["rule"].as_str().unwrap().starts_with("family.n3:4:"), "{difference:#}");

        let shrunk = difference["shrunk"].as_str().unwrap();
        assert_eq!((shrunk.matches("=>").count(), shrunk.contains(":ann")), (2, false), "{shrunk}");
        scratch.write("shrunk.n3", shrunk);
        with_faulty_swi(&scratch, LOSES_AN_ANSWER, "shrunk.n3").fails(1, &[]);
    }

    #[test]
    fn a_lost_answer_to_a_query_is_traced_below_the_query() {
        let scratch = family();
        scratch
            .write("ask.triple", "e := 'http://example.org/'. FORALL X,Y <- X[e:grandparent->Y].");
        let ran = with_faulty_swi(&scratch, LOSES_AN_ANSWER, "family.n3 ask.triple").fails(1, &[]);
        assert!(
            ran.stdout.contains("query 1: X = e:bob, Y = e:di\nThey first part at family.n3:4:"),
            "{}",
            ran.stdout
        );
    }

    #[test]
    fn an_invented_answer_is_shown() {
        let ran =
            with_faulty_swi(&family(), "sed '/tea>/{p;s/tea>/gin>/}'", "family.n3").fails(1, &[]);
        assert!(
            ran.stdout.contains("Found by swi and not by embedded (1):\n  :gin "),
            "{}",
            ran.stdout
        );
    }

    #[test]
    fn an_engine_that_fails_is_not_passed_over() {
        let scratch = family();
        scratch.horncast(&["run", "family.n3", "-o", "out.nt"]).succeeds();
        let ran = with_faulty_swi(&scratch, "head -n 1", "family.n3 --expect out.nt --json")
            .fails(5, &["`swi` failed"]);
        assert_eq!(verdicts(&report(&ran)), ["embedded agrees", "swi failed", "out.nt agrees"]);
    }

    #[test]
    fn one_time_limit_stops_all_engines() {
        let scratch = Scratch::new();
        scratch.write_prefixed(
            "endless.n3",
            ":a :n 0 . { :a :n ?n . (?n 1) math:sum ?m } => { :a :n ?m } .",
        );
        crosscheck(&scratch, "endless.n3 --engines embedded,swi --timeout 0.5", &[]).fails(6, &[]);
    }

    #[test]
    fn a_refusal_has_its_reason_and_leaves_too_few() {
        let scratch = Scratch::new();
        scratch.write_prefixed("cycle.n3", "{ [] log:notIncludes { :a :p :b } } => { :a :p :b } .");
        let ran = crosscheck(&scratch, "cycle.n3 --engines embedded,swi", &[])
            .fails(4, &["fewer than two"]);
        assert!(ran.stdout.contains("cannot express: cycle.n3:2:"), "{}", ran.stdout);
    }
}
