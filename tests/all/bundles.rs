//! Bundles for the rule engines: they stand alone, take new data, and never give a stale answer.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use crate::graphs::assert_same_graph;
use crate::support::{Ran, Scratch};

macro_rules! on_bundles {
    ($name:ident, $body:expr) => {
        on_engines!($name, [needs_swi, needs_xsb, needs_souffle], $body);
    };
}

const RULES: &str = "
:wrote :implies :contributed .
{ ?a :cites ?b } => { ?a :draws ?b } .
{ ?a :draws ?b . ?b :draws ?c } => { ?a :draws ?c } .
{ ?s ?p ?o . ?p :implies ?q } => { ?s ?q ?o } .
{ ?d :pages ?n . ?n math:greaterThan 100 . (?n 2) math:product ?m } => { ?d :reading [ :minutes ?m ] } .
{ ?d :pages 0 } => false .";

fn run_bundle(folder: &Path) -> Ran {
    Command::new(folder.join("run.sh")).current_dir("/").env("LC_ALL", "C").output().unwrap().into()
}

#[track_caller]
fn assert_agrees_with_run(scratch: &Scratch, inputs: &[&str]) {
    let expected = scratch.horncast(&[&["run", "--format", "nt"], inputs].concat()).succeeds();
    assert!(!expected.is_empty());
    let printed = run_bundle(&scratch.path().join("bundle")).succeeds();
    assert_eq!(printed.lines().count(), expected.lines().count(), "{printed}");
    assert_same_graph(&printed, &expected);
}

fn compile(scratch: &Scratch, engine: &str, inputs: &[&str]) {
    scratch.horncast(&[&["compile", "--to", engine, "-o", "bundle"], inputs].concat()).succeeds();
}

fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() {
            found.extend(
                contents(&path)
                    .into_iter()
                    .map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
            );
        } else {
            found.insert(name.into_owned(), std::fs::read(&path).unwrap());
        }
    }
    found
}

fn program_of(scratch: &Scratch) -> BTreeMap<String, Vec<u8>> {
    contents(&scratch.path().join("bundle"))
        .into_iter()
        .filter(|(name, _)| !name.starts_with("data/"))
        .collect()
}

on_bundles!(new_data_with_new_predicates_leaves_the_program_alone, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", RULES);
    scratch.write_prefixed(
        "monday.ttl",
        ":a :cites :b . :b :cites :c ; :draws :c . :ann :wrote :a . :a :pages 150 .",
    );
    compile(&scratch, engine, &["rules.n3", "monday.ttl"]);
    assert_agrees_with_run(&scratch, &["rules.n3", "monday.ttl"]);
    let program = program_of(&scratch);
    scratch.write_prefixed(
        "tuesday.ttl",
        ":x :cites [ :cites :x ] . :edited :implies :wrote, :cites . :bo :edited :x, \"é\" .",
    );
    scratch
        .horncast(&["facts", "bundle", "tuesday.ttl"])
        .fails(0, &["besides the 1 written among its rules"]);
    assert_agrees_with_run(&scratch, &["rules.n3", "tuesday.ttl"]);
    assert_eq!(program_of(&scratch), program);
});

on_bundles!(rules_compile_without_data_and_an_inconsistency_fails_the_run, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", RULES);
    compile(&scratch, engine, &["rules.n3"]);
    assert_eq!(run_bundle(&scratch.path().join("bundle")).succeeds(), "");
    scratch.write_prefixed("empty book.ttl", ":a :cites :b ; :pages 0 .");
    scratch.horncast(&["facts", "bundle", "empty book.ttl"]).succeeds();
    let moved = scratch.path().join("another 'place' é");
    std::fs::rename(scratch.path().join("bundle"), &moved).unwrap();
    assert_eq!(run_bundle(&moved).fails(7, &["inconsistent", "rules.n3:8"]).stdout, "");
});

on_bundles!(a_schema_that_negation_rests_on_must_stay, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "rules.n3",
        "
        { ?x a ?c . ?c :within ?d } => { ?x a ?d } .
        { ?x a :Animal . ?S log:notIncludes { ?x a :Bird } } => { ?x a :Walker } .",
    );
    scratch.write_prefixed("schema.ttl", ":Owl :within :Bird . :Bird :within :Animal .");
    scratch.write_prefixed("first.ttl", ":hoot a :Owl . :rex a :Animal .");
    scratch.write_prefixed("second.ttl", ":tom a :Animal . :tweet a :Bird .");
    scratch.write_prefixed("wider.ttl", ":Wren :within :Bird .");
    compile(&scratch, engine, &["rules.n3", "schema.ttl", "first.ttl"]);
    scratch.horncast(&["facts", "bundle", "schema.ttl", "second.ttl"]).succeeds();
    let before = contents(&scratch.path().join("bundle"));
    scratch
        .horncast(&["facts", "bundle", "schema.ttl", "wider.ttl", "first.ttl"])
        .fails(4, &["another schema", "rules.n3:3"]);
    scratch.horncast(&["facts", "bundle", "first.ttl"]).fails(4, &["another schema"]);
    assert_eq!(contents(&scratch.path().join("bundle")), before);
    assert_agrees_with_run(&scratch, &["rules.n3", "schema.ttl", "second.ttl"]);
});

on_bundles!(resolved_stages_are_kept_and_new_ones_refused, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "rules.n3",
        "
        { ?p :page ?d . ?d log:semantics [ log:includes { ?p :eats ?f } ] } => { ?p :orders ?f } .
        { ?p a :Mutual } => { { ?x ?p ?y } => { ?y ?p ?x } } .",
    );
    scratch.write_prefixed("ann.ttl", ":ann :eats :rice . :cy :eats :fish .");
    scratch.write_prefixed("bo.ttl", ":bo :eats :soup .");
    scratch.write_prefixed("first.ttl", ":ann :page <ann.ttl> . :met a :Mutual .");
    scratch.write_prefixed("second.ttl", ":cy :page <ann.ttl> ; :met :di . :met a :Mutual .");
    scratch.write_prefixed("other page.ttl", ":bo :page <bo.ttl> . :met a :Mutual .");
    scratch.write_prefixed("other rule.ttl", ":ann :page <ann.ttl> .");
    compile(&scratch, engine, &["rules.n3", "first.ttl"]);
    scratch.horncast(&["facts", "bundle", "other page.ttl"]).fails(4, &["needs a document"]);
    scratch.horncast(&["facts", "bundle", "other rule.ttl"]).fails(4, &["other rules"]);
    scratch.horncast(&["facts", "bundle", "second.ttl"]).succeeds();
    assert_agrees_with_run(&scratch, &["rules.n3", "second.ttl"]);
});

on_bundles!(queries_and_goals_print_tsv, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "in.n3",
        ":a :cites :b . :b :cites :c . { ?x :cites ?y . ?y :cites ?z } => { ?x :skips ?z } .",
    );
    scratch.write("ask.triple", "e := 'http://example.org/'. FORALL X, Y <- X[e:skips->Y].");
    compile(&scratch, engine, &["in.n3", "ask.triple"]);
    let bundle = scratch.path().join("bundle");
    assert_eq!(
        run_bundle(&bundle).succeeds(),
        "?X\t?Y\n<http://example.org/a>\t<http://example.org/c>\n"
    );
    for (goal, answer) in
        [(":a :skips [] . :b :cites :c .", "true\n"), (":a :skips [] . :b :skips :c .", "false\n")]
    {
        scratch.write_prefixed("goal.ttl", goal);
        compile(&scratch, engine, &["in.n3", "--goal", "goal.ttl"]);
        assert_eq!(run_bundle(&bundle).succeeds(), answer);
    }
});

#[test]
fn only_a_bundle_is_overwritten_and_what_was_added_to_it_stays() {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", RULES);
    scratch.write("thesis/manifest.json", "{}");
    for place in ["thesis", "rules.n3", "."] {
        scratch
            .horncast(&["compile", "rules.n3", "--to", "souffle", "-o", place])
            .fails(2, &["not a bundle"]);
    }
    assert_eq!(contents(&scratch.path().join("thesis")).len(), 1);
    compile(&scratch, "souffle", &["rules.n3"]);
    scratch.write("bundle/notes/mine.txt", "mine");
    compile(&scratch, "swi", &["rules.n3"]);
    assert_eq!(scratch.read("bundle/notes/mine.txt"), "mine");
    assert!(!contents(&scratch.path().join("bundle")).keys().any(|name| name.ends_with(".dl")));
}

#[test]
fn facts_refuses_rules_bad_data_and_what_is_no_bundle() {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", RULES);
    scratch.write("broken.ttl", "<a> <b> .");
    scratch.write("fine.ttl", "<a> <b> <c> .");
    compile(&scratch, "souffle", &["rules.n3"]);
    let before = contents(&scratch.path().join("bundle"));
    scratch.horncast(&["facts", "bundle", "rules.n3"]).fails(3, &["a rule or query"]);
    scratch.horncast(&["facts", "bundle", "broken.ttl"]).fails(3, &["broken.ttl:1"]);
    scratch.horncast(&["facts", ".", "fine.ttl"]).fails(3, &["not a bundle"]);
    assert_eq!(contents(&scratch.path().join("bundle")), before);

    scratch.write(
        "bundle/state.json",
        scratch.read("bundle/state.json").replace("\"inputs\":[", "\"inputs\":[9999,"),
    );
    scratch
        .horncast(&["facts", "bundle", "fine.ttl"])
        .fails(3, &["state.json", "compile the bundle again"]);
    let newer = scratch
        .read("bundle/manifest.json")
        .replace("\"format_version\": 1", "\"format_version\": 99");
    scratch.write("bundle/manifest.json", newer);
    scratch.horncast(&["facts", "bundle", "fine.ttl"]).fails(3, &["format 99", "newer horncast"]);
}
