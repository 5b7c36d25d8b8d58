//! `horncast explain`.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::provers::{SOCRATES, with_goal};
use crate::support::Ran;

fn explain(program: &str, goal: &str, options: &[&str]) -> Ran {
    with_goal(program, goal)
        .horncast(&[&["explain", "in.n3", "--goal", "goal.n3"], options].concat())
}

const CLUB: &str = ":ann :age 31 ; :paid true .
:bob :age 12 ; :paid true .
{ ?x a :Adult } <= { ?x :age ?n . ?n math:greaterThan 17 } .
{ ?x a :Adult ; :paid true . [] log:notIncludes { ?x a :Banned } } => { ?x a :Member } .
{ ?x a :Founder } => { ?x a :Member } .
{ ?x a :Member , :Adult } => { ?x :may :vote } .
";

#[test]
fn a_tree_shows_a_shared_step_once() {
    assert_snapshot!(explain(CLUB, "[ :may :vote ] .", &[]).succeeds());
}

#[test]
fn a_failed_goal_shows_what_the_nearest_rules_lack() {
    let goal = ":ann a :Member . :bob a :Member , :Adult . [ :age 12 ; :name [] ] .";
    assert_snapshot!(explain(CLUB, goal, &[]).fails(1, &[]).stdout);
}

#[test]
fn json_lists_each_step_after_its_premises() {
    let text = explain(SOCRATES, ":socrates a :Mortal .", &["--format", "json"]).succeeds();
    let explanation: Value = serde_json::from_str(&text).unwrap();
    let step = |id, statement, by, line, premises: &[u32]| json!({"id": id, "statement": statement, "by": by, "file": "in.n3", "line": line, "premises": premises});
    let steps = [
        step(0, ":socrates a :Man", "stated", 2, &[]),
        step(1, ":socrates a :Mortal", "rule", 4, &[0]),
    ];
    assert_eq!((&explanation["steps"], &explanation["conclusions"]), (&json!(steps), &json!([1])));
}

#[test]
fn dot_keeps_text_inside_its_labels() {
    let program = r#":a :p "say \"hi\" \\N &amp;" . { ?s :p ?o } => { ?s :q ?o } ."#;
    assert_snapshot!(explain(program, ":a :q [] .", &["--format", "dot"]).succeeds());
}

#[test]
fn a_rule_is_explained_from_its_premise_through_a_prelude() {
    let goal = "{ ?x :owns ?y } => { ?y a :Thing } .";
    let program = ":owns rdfs:range :Asset .\n:Asset rdfs:subClassOf :Thing .";
    let tree = explain(program, goal, &["--prelude", "rdfs"]).succeeds();
    for part in [
        "[rule rdfs9 at prelude/rdfs.n3:",
        "[rule rdfs3 at",
        "?x :owns ?y  [supposed at goal.n3:2]",
        "[stated at in.n3:3]",
    ] {
        assert!(tree.contains(part), "{tree}");
    }
}

#[test]
fn a_contradiction_is_explained() {
    let ran = explain(&format!("{SOCRATES}{{ ?x a :Mortal }} => false ."), ":a :b :c .", &[]);
    assert!(
        ran.fails(7, &["inconsistent"])
            .stdout
            .starts_with("false  [rule at in.n3:5]\n└─ :socrates a :Mortal")
    );
}

#[test]
fn a_step_never_rests_on_itself() {
    let program = ":a :p :b . { ?x :q ?y } <= { ?y :q ?x } . { ?x :q ?y } <= { ?x :p ?y } .
        { ?x :q ?y . ?y :q ?x } => { ?x :p ?y } .";
    let tree = explain(program, ":b :q :a .", &[]).succeeds();
    let statements: Vec<&str> = tree.lines().filter_map(|line| line.split("  [").next()).collect();
    assert_eq!(statements, [":b :q :a", "└─ :a :q :b", "   └─ :a :p :b"]);
}

#[test]
fn a_deep_derivation_has_short_lines() {
    let rules = (0..3_000).map(|n| format!("{{ ?x a :C{n} }} => {{ ?x a :C{} }} .\n", n + 1));
    let tree =
        explain(&(rules.collect::<String>() + ":it a :C0 ."), ":it a :C3000 .", &[]).succeeds();
    assert_eq!(tree.matches("[rule at").count(), 3_000);
    assert!(tree.contains(":it a :C1234  [rule at in.n3:1235]"));
    assert!(tree.lines().all(|line| line.len() < 120));
}
