//! EYE's flags, and goals and questions that are given as text.

use crate::graphs::assert_same_graph;
use crate::support::Scratch;

fn cats() -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.ttl", ":tom a :Cat ; :likes :milk .");
    scratch.write_prefixed("rules.n3", "{ ?x a :Cat } => { ?x a :Pet } .");
    scratch.write_prefixed("filter.n3", "{ ?x a :Dog ; :likes [] } => { ?x a :Dog ; :likes [] } .");
    scratch
}

#[test]
fn the_flags_that_choose_the_output_mean_what_they_do_in_eye() {
    let (scratch, facts) = (cats(), ":tom a :Cat, :Pet ; :likes :milk .");
    let with_rules = format!("{facts} {{ ?x a :Cat }} => {{ ?x a :Pet }} .");
    for (flags, expected) in [
        (&["--pass"][..], facts),
        (&["--pass-only-new"], ":tom a :Pet ."),
        (&["--pass-only-new", "--query", "filter.n3"], ":tom a :Pet ."),
        (&["--pass-all"], &with_rules),
    ] {
        let words =
            [&["--nope", "--quiet", "--turtle", "data.ttl", "--n3", "rules.n3"], flags].concat();
        assert_same_graph(&scratch.horncast(&words).succeeds(), expected);
        assert_same_graph(&scratch.horncast(&[&["run"], &words[..]].concat()).succeeds(), expected);
    }
}

#[test]
fn pass_prints_no_derived_rule() {
    let scratch = cats();
    scratch
        .write_prefixed("meta.n3", "{ :tom :likes ?y } => { { ?x a :Cat } => { ?x :gets ?y } } .");
    let printed = scratch.horncast(&["run", "data.ttl", "meta.n3", "--pass"]).succeeds();
    assert_same_graph(&printed, ":tom a :Cat ; :likes :milk ; :gets :milk .");
}

#[test]
fn wcache_is_a_map() {
    let words = [
        "run",
        "--wcache",
        "http://example.org/cats/",
        ".",
        "http://example.org/cats/data.ttl",
        "rules.n3",
    ];
    assert_same_graph(&cats().horncast(&words).succeeds(), ":tom a :Pet .");
}

#[test]
fn the_other_flags_name_their_counterpart() {
    for (words, hint) in [
        (&["run", "rules.n3", "--entail", "data.ttl"][..], "horncast prove"),
        (&["rules.n3", "--tactic", "limited-answer", "1"], "LIMIT"),
        (&["run", "--max-inferences=3", "rules.n3"], "--limit derived=N"),
        (&["check", "rules.n3", "--pass"], "horncast run"),
    ] {
        let ran = cats().horncast(words).fails(2, &["is a flag of EYE", hint]);
        assert!(!ran.stderr.contains("similar"), "{}", ran.stderr);
    }
}

on_engines!(a_goal_may_be_text, |engine| {
    for (goal, status) in [
        (":tom a :Pet", 0),
        ("_:x a :Pet ; :likes :milk .", 0),
        (":tom a :Dog", 1),
        ("{ ?y a :Cat } => { ?y a :Pet }", 0),
        (":tom[rdf:type->:Pet]", 0),
        (":tom[rdf:type->:Dog]", 1),
    ] {
        let ran =
            cats().horncast(&["prove", "data.ttl", "rules.n3", "--engine", engine, "--goal", goal]);
        assert_eq!((ran.status, ran.stderr.as_str()), (status, ""), "{goal}");
    }
});

#[test]
fn every_command_takes_a_goal_as_text() {
    let scratch = cats();
    let with = |command: &[&str], goal| {
        scratch.horncast(&[command, &["data.ttl", "rules.n3", "--goal", goal]].concat())
    };
    assert!(with(&["explain"], ":tom a :Pet").succeeds().contains("rules.n3:2"));
    with(&["compile", "--to", "tptp", "-o", "problem"], ":tom a :Pet").succeeds();
    with(&["prove"], "?who a :Pet").fails(1, &["every `?who`", "`_:who`"]);
    with(&["prove"], ":tom a Pet").fails(3, &["goal:1:", "has no prefix"]);
    with(&["prove"], "no such file.n3").fails(3, &["no such file.n3"]);
    scratch.write_prefixed("a goal", ":tom a :Pet .");
    with(&["prove"], "a goal").succeeds();
}

#[test]
fn a_filter_as_a_goal_is_trivially_true() {
    for command in ["prove", "explain"] {
        let ran = cats().horncast(&[command, "data.ttl", "rules.n3", "--goal", "filter.n3"]);
        ran.fails(0, &["trivially true", "filter.n3:2:", "_:who", "--query"]);
    }
}

#[test]
fn a_question_knows_the_empty_prefix() {
    for (question, answer) in [
        ("FORALL X <- :tom[:likes->X]", "X = :milk\n"),
        ("<- :tom[rdf:type->:Pet]", "yes\n"),
        (r#"":tom" ":likes" ":milk"?"#, "yes\n"),
        (":tom a :Dog", "no\n"),
        ("[] a :Pet ?", "yes\n"),
        ("(1 2) math:sum ?n", "n\n-\n3\n"),
        ("rdfs:label(X, Y)", "no\n"),
        ("?who a :Pet ; :likes []", "who\n----\n:tom\n"),
    ] {
        let ran = cats().horncast(&["run", "data.ttl", "rules.n3", "--ask", question]);
        assert_eq!(ran.succeeds(), answer, "{question}");
    }
    let scratch = Scratch::new();
    scratch.write("in.triple", "a[b->c].");
    scratch.horncast(&["run", "in.triple", "--ask", "<- :a[b->c]"]).fails(3, &["empty prefix"]);
}
