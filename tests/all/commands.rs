//! The contract of the command line: outputs, exit statuses and help.

use std::io::Write;
use std::process::Stdio;

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::{PREFIXES, Ran, Scratch};

const MORTALS: &str = ":plato a :Human .\n{ ?x a :Human } => { ?x a :Mortal } .";

fn with_mortals() -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", MORTALS);
    scratch
}

#[test]
fn all_prints_the_input_with_its_rules() {
    assert_same_graph(
        &run_n3("embedded", MORTALS, &["--all"]).succeeds(),
        &format!("{MORTALS} :plato a :Mortal ."),
    );
    let strict = run_n3("embedded", MORTALS, &["--all", "--format", "nt"]);
    assert!(strict.stderr.contains("left out 1"), "{}", strict.stderr);
    assert_same_graph(&strict.succeeds(), ":plato a :Human, :Mortal .");
}

#[test]
fn a_failed_run_leaves_the_output_file_alone() {
    let scratch = with_mortals();
    scratch.write("out.nt", "precious");
    scratch.write_prefixed("clash.n3", "{ ?x a :Mortal } => false .");
    scratch.write("broken.n3", "{ ?x");
    scratch.horncast(&["run", "in.n3", "clash.n3", "-o", "out.nt"]).fails(7, &[]);
    scratch.horncast(&["run", "in.n3", "broken.n3", "-o", "out.nt"]).fails(3, &["broken.n3:1:"]);
    assert_eq!(scratch.read("out.nt"), "precious");
    assert_eq!(scratch.horncast(&["run", "in.n3", "-o", "out.nt"]).succeeds(), "");
    assert!(scratch.read("out.nt").starts_with("<http://example.org/plato> <http://www.w3.org/"));
    assert_eq!(std::fs::read_dir(scratch.path()).unwrap().count(), 4);
}

#[test]
fn a_dash_is_standard_input() {
    let mut command = Scratch::command(&with_mortals(), &["run", "-"]);
    let mut child =
        command.current_dir("/").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(format!("{PREFIXES}{MORTALS}").as_bytes()).unwrap();
    assert_same_graph(
        &Ran::from(child.wait_with_output().unwrap()).succeeds(),
        ":plato a :Mortal .",
    );
}

#[test]
fn wrong_usage_is_status_2() {
    let scratch = with_mortals();
    for args in [
        &["run"][..],
        &["run", "in.n3", "--engine", "vampire"],
        &["run", "in.n3", "--format", "csv"],
        &["run", "in.n3", "--timeout", "-1"],
        &["run", "in.n3", "--limit", "patience=3"],
        &["compile", "in.n3", "--to", "swi"],
    ] {
        scratch.horncast(args).fails(2, &["error"]);
    }
}

#[test]
fn a_missing_engine_is_status_5_with_how_to_get_it() {
    let scratch = with_mortals();
    for (engine, advice) in [
        ("swi", "swi-prolog-nox"),
        ("souffle", "souffle-lang.github.io"),
        ("xsb", "xsb.sourceforge.net"),
    ] {
        let mut command = scratch.command(&["run", "in.n3", "--engine", engine]);
        Ran::from(command.env_clear().env("PATH", scratch.path()).output().unwrap())
            .fails(5, &["not installed", advice]);
    }
    let listing = Ran::from(
        scratch.command(&["engines"]).env_clear().env("PATH", scratch.path()).output().unwrap(),
    )
    .succeeds();
    assert_eq!(listing.matches("not installed").count(), 6, "{listing}");
}

#[test]
fn a_built_in_that_an_engine_lacks_is_refused_at_its_place() {
    let program = ":a :text \"x\" .\n{ :a :text ?t .\n  ?t crypto:sha ?h } => { :a :hash ?h } .";
    run_n3("souffle", program, &[]).fails(4, &["crypto:sha", "program.n3:4:6", "embedded, swi"]);
}

#[test]
fn check_gives_the_class_and_the_engines() {
    let class_of = |program: &str| {
        let scratch = Scratch::new();
        scratch.write_prefixed("in.n3", program);
        scratch.horncast(&["check", "in.n3"])
    };
    assert!(class_of(MORTALS).succeeds().contains("class: Datalog\n"));
    let stratified = "{ ?x a :A . ?S log:notIncludes { ?x a :B } } => { ?x a :C } .";
    assert!(class_of(stratified).succeeds().contains("class: stratified Datalog\n"));
    let endless = class_of("{ ?x a :Link } => { ?x :next [ a :Link ] } .");
    assert!(endless.stderr.contains("termination is not assured"), "{}", endless.stderr);
    assert!(endless.succeeds().contains("function terms"));
    let cyclic =
        class_of(":a a :A . { ?x a :A . ?S log:notIncludes { ?x a :C } } => { ?x a :C } .")
            .succeeds();
    assert!(
        cyclic.contains("not stratified")
            && cyclic.contains("embedded  no: in.n3:2:")
            && cyclic.contains("swi       yes"),
        "{cyclic}"
    );
}

#[test]
fn the_clause_form_is_printed() {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", "\
{ ?p :age ?n . ?n math:greaterThan 17 . ?S log:notIncludes { ?p :guardian [] } } => { ?p a :Adult ; :card [] } .
{ ?x :older ?y } <= { ?x :age ?a . ?y :age ?b . ?a math:greaterThan ?b } .
{ ?x :older ?x } => false .");
    insta::assert_snapshot!(scratch.horncast(&["compile", "in.n3", "--to", "clauses"]).succeeds());
}

on_engines!(prove_decides_ground_existential_and_general_goals, |engine| {
    let scratch = with_mortals();
    scratch.write_prefixed("more.n3", "{ ?x a :Mortal } => { ?x :will :end } .");
    let status = |goal: &str| {
        scratch.write_prefixed("goal.n3", goal);
        scratch
            .horncast(&["prove", "in.n3", "more.n3", "--goal", "goal.n3", "--engine", engine])
            .status
    };
    assert_eq!(status(":plato a :Mortal . [] a :Human ; :will [] ."), 0);
    assert_eq!(status(":plato a :Mortal . [] a :God ."), 1);
    assert_eq!(status("{ ?x a :Human } => { ?x :will :end } ."), 0);
    assert_eq!(status("{ ?x a :Mortal } => { ?x a :Human } ."), 1);
});

#[test]
fn a_rule_is_not_proved_from_what_merely_is_absent() {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "in.n3",
        "{ ?x a :Bird . ?S log:notIncludes { ?x a :Penguin } } => { ?x :can :fly } .",
    );
    scratch.write_prefixed("goal.n3", "{ ?x a :Bird } => { ?x :can :fly } .");
    scratch.horncast(&["prove", "in.n3", "--goal", "goal.n3"]).fails(4, &["rests on negation"]);
}

on_engines!(statistics_name_the_phases_and_the_rules_with_their_rows, |engine| {
    let program = ":a :next :b . :b :next :c . :c :next :d .
        { ?x :next ?y } => { ?x :before ?y } .
        { ?x :before ?y . ?y :next ?z } => { ?x :before ?z } .";
    let rule = match engine {
        "embedded" => " 3  program.n3:4: { ?x :before ?y",
        _ => " 6  program.n3:4: 2 rules that run together, such as: { ?x :before ?y",
    };
    run_n3(engine, program, &["--stats"]).fails(0, &["read", "compile", "reason", "write", rule]);
});

#[test]
fn each_command_has_an_example_a_completion_and_a_man_page() {
    let scratch = Scratch::new();
    let help = scratch.horncast(&["--help"]).succeeds();
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.len() > 8, "{help}");
    let completions = scratch.horncast(&["completions", "bash"]).succeeds();
    scratch.horncast(&["man", "-o", "pages"]).succeeds();
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = scratch.horncast(&[command, "--help"]).succeeds();
        assert!(
            help.split("\nExample")
                .nth(1)
                .is_some_and(|example| example.contains(&format!("horncast {command}"))),
            "{help}"
        );
        assert!(completions.contains(command));
        assert!(scratch.read(&format!("pages/horncast-{command}.1")).contains(".TH"));
    }
    assert!(scratch.horncast(&["man"]).succeeds().contains(".TH horncast 1"));
}

#[test]
fn the_manual_has_every_limit_with_its_default() {
    let page = include_str!("../../docs/limits.md").replace(',', "");
    for limit in horncast::limits::Limit::ALL {
        let row = format!("| `{}` | {} |", limit.name(), limit.default_value());
        assert!(page.contains(&row), "{row}");
    }
}
