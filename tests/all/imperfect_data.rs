//! Data that is all in named graphs, inconsistent, or ill-typed.

use std::process::Command;

use horncast::{Input, Prelude, Reasoner, Syntax};

use crate::graphs::assert_same_graph;
use crate::support::{PREFIXES, Ran, Scratch, rows};

const GRAPHS: &str = ":g { :a :next :b } :h { :b :next :c }";
const TWO_STEPS: &str = "{ ?x :next [ :next ?z ] } => { ?x :skips ?z } .";

fn files(data: &str, rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.trig", data);
    scratch.write_prefixed("rules.n3", rules);
    scratch
}

fn command(scratch: &Scratch, name: &str, options: &[&str]) -> Ran {
    scratch.horncast(&[&[name, "data.trig", "rules.n3"], options].concat())
}

fn run_bundle(scratch: &Scratch, args: &[&str]) -> Ran {
    Command::new(scratch.path().join("bundle/run.sh")).args(args).output().unwrap().into()
}

fn text(syntax: Syntax, text: &str) -> Input {
    Input::text(syntax, format!("{PREFIXES}{text}"))
}

on_engines!(rules_see_named_graphs_in_their_union, |engine| {
    let scratch = files(GRAPHS, TWO_STEPS);
    let apart = command(&scratch, "run", &["--engine", engine]);
    assert_eq!(apart.fails(0, &["2 statements are in named graphs", "--union-graphs"]).stdout, "");
    let united = command(&scratch, "run", &["--engine", engine, "--union-graphs"]);
    assert_eq!(united.stderr, "");
    assert_same_graph(&united.succeeds(), ":a :skips :c .");
    if engine != "embedded" {
        command(&scratch, "compile", &["--to", engine, "-o", "bundle", "--union-graphs"])
            .succeeds();
        scratch.write_prefixed("new.trig", ":x :next :y . :k { :y :next :z }");
        scratch.horncast(&["facts", "bundle", "new.trig"]).fails(0, &["2 facts"]);
        assert_same_graph(&run_bundle(&scratch, &[]).succeeds(), ":x :skips :z .");

        scratch.horncast(&["compile", "rules.n3", "--to", engine, "-o", "bundle"]).succeeds();
        scratch.horncast(&["facts", "bundle", "data.trig"]).fails(0, &["--union-graphs"]);
        scratch.horncast(&["facts", "bundle", "data.trig", "--union-graphs"]).succeeds();
        assert_same_graph(&run_bundle(&scratch, &[]).succeeds(), ":a :skips :c .");
    }
});

#[test]
fn every_command_takes_the_union() {
    let scratch = files(GRAPHS, TWO_STEPS);
    scratch.write_prefixed("goal.ttl", ":a :skips :c .");
    let united = |name, options: &[&str]| {
        command(&scratch, name, &[options, &["--union-graphs"]].concat()).succeeds()
    };
    united("prove", &["--goal", "goal.ttl"]);
    command(&scratch, "prove", &["--goal", "goal.ttl"]).fails(1, &["--union-graphs"]);
    assert!(united("explain", &["--goal", "goal.ttl"]).contains("data.trig:2"));
    assert_eq!(united("run", &["--all", "--format", "nq"]).lines().count(), 3);
    let merged = scratch.horncast(&["convert", "data.trig", "--to", "ttl", "--union-graphs"]);
    assert_same_graph(&merged.succeeds(), ":a :next :b . :b :next :c .");

    scratch.write("q.rq", "SELECT ?g { ?x <http://example.org/skips> [] GRAPH ?g { ?x ?p ?o } }");
    let answers = united("run", &["--query", "q.rq", "--format", "csv"]);
    assert_eq!(rows(&answers), ["g", "http://example.org/g"]);

    let builder = Reasoner::builder().rules(text(Syntax::N3, TWO_STEPS));
    let found = |builder: horncast::ReasonerBuilder| {
        builder.compile().unwrap().run([text(Syntax::TriG, GRAPHS)]).unwrap()
    };
    assert!(found(builder.clone()).warnings[0].to_string().contains("--union-graphs"));
    assert_eq!(found(builder.union_graphs()).quads.len(), 1);
}

#[test]
fn named_graphs_get_a_warning_only_where_they_are_missed() {
    let warns = |data: &str, rules: &str, options: &[&str]| {
        command(&files(data, rules), "run", options).stderr.contains("--union-graphs")
    };
    assert!(warns(GRAPHS, "", &["--prelude", "rdfs"]));
    assert!(warns(":A rdfs:subClassOf :B . :g { :x a :A }", "", &["--prelude", "rdfs"]));
    assert!(warns(GRAPHS, "{ ?s ?p :c } => { ?s a :Last } .", &[]));
    assert!(warns(GRAPHS, &format!(":y :next :z . {TWO_STEPS}"), &[]));
    assert!(warns(":A a :Class . :g { :x a :A }", "{ ?x a :A } => { ?x a :B } .", &[]));
    assert!(!warns(GRAPHS, "", &["--all"]));
    assert!(!warns(":x :next :y . :g { :x :source :z }", TWO_STEPS, &[]));
    assert!(!warns(GRAPHS, TWO_STEPS, &["--ask", "FORALL X, Y <- X[:next->Y]@:g"]));
}

#[test]
fn needs_swi_facts_warns_of_named_graphs_as_a_run_does() {
    let warns = |data: &str| {
        let scratch = files(data, TWO_STEPS);
        scratch.horncast(&["compile", "rules.n3", "--to", "swi", "-o", "bundle"]).succeeds();
        scratch.horncast(&["facts", "bundle", "data.trig"]).stderr.contains("--union-graphs")
    };
    assert!(warns(GRAPHS));
    assert!(warns(&format!(":g :source :z . {GRAPHS}")));
    assert!(!warns(":x :next :y . :g { :x :source :z }"));
}

#[test]
fn an_inconsistency_names_the_options_that_help() {
    let ill_typed = files(":y :weighs \"1,5\"^^xsd:decimal .", "");
    command(&ill_typed, "run", &["--prelude", "owl2-rl"]).fails(7, &["--lenient", "--keep-going"]);
    let ran = command(&files(CLASHING, CONSTRAINED), "run", &[]).fails(7, &["--keep-going"]);
    assert!(!ran.stderr.contains("--lenient"), "{}", ran.stderr);
}

const CLASHING: &str =
    ":a :is :wet, :dry . :b :is :wet, :dry . :c :is :wet, :dry . :d :is :wet, :dry .";
const CONSTRAINED: &str =
    "{ ?x :is :wet, :dry } => false . { :a :is ?how } => { :it :feels ?how } .";

on_engines!(keep_going_prints_the_conclusions_and_every_clash, |engine| {
    let scratch = files(CLASHING, CONSTRAINED);
    assert_eq!(command(&scratch, "run", &["--engine", engine]).fails(7, &[]).stdout, "");
    let ran = command(&scratch, "run", &["--engine", engine, "--keep-going"]);
    let ran = ran.fails(7, &["inconsistent", ":a :is :wet", ":d :is :dry"]);
    assert_same_graph(&ran.stdout, ":it :feels :wet, :dry .");
    if engine != "embedded" {
        command(&scratch, "compile", &["--to", engine, "-o", "bundle"]).succeeds();
        assert_eq!(run_bundle(&scratch, &[]).fails(7, &[]).stdout, "");
        let ran = run_bundle(&scratch, &["--keep-going"]).fails(7, &["inconsistent"]);
        assert_same_graph(&ran.stdout, ":it :feels :wet, :dry .");
    }
    let consistent = files(":a :is :wet .", CONSTRAINED);
    command(&consistent, "run", &["--engine", engine, "--keep-going"]).succeeds();
});

#[test]
fn the_library_keeps_going() {
    let reasoner = Reasoner::builder().rules(text(Syntax::N3, CONSTRAINED)).keep_going().compile();
    let found = reasoner.unwrap().run([text(Syntax::Turtle, CLASHING)]).unwrap();
    assert_eq!((found.quads.len(), found.clashes.len()), (2, 4));
}

const ILL_TYPED: &str = r#":Elm rdfs:subClassOf :Tree .
    :e a :Elm ; :planted "1999-2-30"^^xsd:dateTime ; :rings "many"^^xsd:integer, 12 ."#;

on_engines!(lenient_counts_ill_typed_literals_under_every_prelude, |engine| {
    let scratch = files(ILL_TYPED, "");
    let is_typed = |ran: Ran| {
        ran.succeeds().contains(
            "org/e> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Tree>",
        )
    };
    for prelude in ["rdfs", "owl-pd", "owl2-rl"] {
        let options = ["--engine", engine, "--prelude", prelude, "--format", "nt"];
        command(&scratch, "run", &options).fails(7, &[]);
        let ran = command(&scratch, "run", &[&options[..], &["--lenient"]].concat());
        assert!(is_typed(ran.fails(0, &["2 ill-typed literals", "1999-2-30"])));
    }
    if engine != "embedded" {
        scratch
            .horncast(&["compile", "--prelude", "rdfs", "--to", engine, "-o", "bundle"])
            .succeeds();
        scratch.horncast(&["facts", "bundle", "data.trig", "--lenient"]).fails(0, &["2 ill-typed"]);
        assert!(is_typed(run_bundle(&scratch, &[])));
    }
});

#[test]
fn lenient_leaves_other_inconsistencies_alone() {
    let reasoner = Reasoner::builder().prelude(Prelude::Rdfs).lenient().compile().unwrap();
    let found = reasoner.run([text(Syntax::Turtle, ILL_TYPED)]).unwrap();
    assert!(found.warnings.iter().any(|it| it.text.contains("2 ill-typed literals")));
    let out_of_range = text(Syntax::Turtle, r#":rings rdfs:range xsd:integer . :e :rings "x" ."#);
    assert!(reasoner.run([out_of_range]).is_err());
}
