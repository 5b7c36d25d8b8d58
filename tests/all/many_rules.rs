//! Programs with so many rules of one shape that they are folded before any other pass.

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::Scratch;

fn each(count: usize, rule: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|number| rule(number, number + 1) + "\n").collect()
}

/// The number of clauses that the program is compiled to.
fn clauses(program: &str) -> usize {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", program);
    let plan = scratch.horncast(&["compile", "in.n3", "--to", "plan"]).succeeds();
    plan.lines().filter(|line| line.contains(" :- ")).count()
}

#[track_caller]
fn assert_folds_and_derives(engine: &str, program: &str, expected: &str) {
    assert_same_graph(&run_n3(engine, program, &[]).succeeds(), expected);
    assert!(clauses(program) < 40, "{} clauses", clauses(program));
}

on_engines!(rules_that_make_nodes_keep_their_nodes_apart, |engine| {
    let rules = each(1_100, |n, next| {
        format!("{{ ?x a :C{n} }} => {{ ?x a :C{next} ; :note [ :on {n} ] }} .")
    });
    let expected = each(3, |n, _| {
        let (n, next) = (1_097 + n, 1_098 + n);
        format!(":a a :C{next} ; :note [ :on {n} ] . :b a :C{next} ; :note [ :on {n} ] .")
    });
    assert_folds_and_derives(engine, &format!(":a a :C1097 . :b a :C1097 . {rules}"), &expected);
});

on_engines!(backward_rules_answer_only_what_is_asked, |engine| {
    let rules = each(300, |n, next| format!("{{ ?x a :C{next} }} <= {{ ?x a :C{n} }} ."));
    let program = format!(
        ":a a :C0 . :b a :C250 . :c a :D . :a a :D . {rules}
        {{ ?x a :C200 }} => {{ ?x :passes 200 }} .
        {{ ?x a :D . [] log:notIncludes {{ ?x a :C300 }} }} => {{ ?x :misses 300 }} ."
    );
    assert_same_graph(
        &run_n3(engine, &program, &[]).succeeds(),
        ":a :passes 200 . :c :misses 300 .",
    );
    let positive = format!(":a a :C0 . {rules} {{ ?x a :C300 }} => {{ ?x :is :done }} .");
    assert_folds_and_derives(engine, &positive, ":a :is :done .");
});

on_engines!(rules_across_predicates_leave_lists_and_rules_readable, |engine| {
    let rules = each(4_500, |n, next| format!("{{ ?x :p{n} ?y }} => {{ ?x :p{next} ?y }} ."));
    let program = format!(
        ":a :p4498 :b ; :q :c . {rules}
        {{ ?x :q ?y }} => {{ ?x :pair (?y ?x) }} . {{ ?x rdf:first ?y }} => {{ ?x :p4500 ?y }} ."
    );
    let expected =
        ":a :p4499 :b ; :p4500 :b ; :pair (:c :a) . (:c :a) :p4500 :c . (:a) :p4500 :a .";
    assert_folds_and_derives(engine, &program, expected);
});
