//! Backward rules, through the demand pass.

use crate::graphs::{assert_same_graph, run_n3};

derives!(fibonacci_ends, "
    0 :fib 0 . 1 :fib 1 .
    { ?n :fib ?f } <= { (?a ?b) math:sum ?f . ?i :fib ?a . ?j :fib ?b . ?n math:greaterThan 1 .
                        (?n 1) math:difference ?i . (?n 2) math:difference ?j } .
    { 30 :fib ?f } => { :answer :is ?f } ."
    => ":answer :is 832040 .");

derives!(hanoi_lists_its_moves, "
    { (1 ?from ?to ?via) :moves ((?from ?to)) } <= true .
    { (?n ?from ?to ?via) :moves ?all } <= {
        ?n math:greaterThan 1 . (?n 1) math:difference ?m .
        (?m ?from ?via ?to) :moves ?before . (?m ?via ?to ?from) :moves ?after .
        (?before ((?from ?to)) ?after) list:append ?all } .
    { (2 :l :r :c) :moves ?all } => { :two :takes ?all } .
    { (6 :l :r :c) :moves ?all . ?all list:length ?n } => { :six :takes ?n } ."
    => ":two :takes ((:l :c) (:l :r) (:c :r)) . :six :takes 63 .");

derives!(path_search_avoids_what_it_has_visited, "
    :a :road :b . :b :road :a, :c . :a :road :c .
    { (?here ?here ?seen) :route ?seen } <= true .
    { (?here ?goal ?seen) :route ?path } <= {
        ?here :road ?next . ?S log:notIncludes { ?next list:in ?seen } .
        (?seen (?next)) list:append ?more . (?next ?goal ?more) :route ?path } .
    { (:a :c (:a)) :route ?path } => { :trip :via ?path } ."
    => ":trip :via (:a :c), (:a :b :c) .");

derives!(conclusions_are_not_printed_but_join_with_stated_ones, "
    :a :parent :b . :b :parent :c . :c :elder :d .
    { ?x :elder ?y } <= { ?x :parent ?y } .
    { ?x :elder ?z } <= { ?x :elder ?y . ?y :elder ?z } .
    { :a :elder ?y } => { ?y a :Forebear } ."
    => ":b a :Forebear . :c a :Forebear . :d a :Forebear .");

derives!(a_backward_rule_sees_forward_conclusions_and_feeds_them, "
    :a :on :b . :b :on :c . :c a :Grounded .
    { ?x a :Supported } <= { ?x :on ?y . ?y a :Grounded } .
    { ?x a :Supported } => { ?x a :Grounded } ."
    => ":a a :Grounded . :b a :Grounded .");

derives!(a_universal_fact_answers_any_question, "
    ?x :resembles ?x . :a a :Thing . { ?t a :Thing ; :resembles ?u } => { ?t :pairs ?u } ."
    => ":a :pairs :a .");

derives!(a_recursion_may_negate_a_finite_backward_rule, "
    :a :door :b . :b :door :c . :c :door :d . :c :alarm true . :a a :Reached .
    { ?r a :Guarded } <= { ?r :alarm true } .
    { ?r a :Reached ; :door ?s . ?S log:notIncludes { ?s a :Guarded } } => { ?s a :Reached } ."
    => ":b a :Reached .");

derives!(a_recursion_may_negate_a_rule_that_needs_its_arguments, [embedded, needs_swi, needs_xsb], "
    :walk :at 1 .
    { ?n a :Round } <= { (?n 5) math:remainder 0 } .
    { :walk :at ?n . (?n 1) math:sum ?m . ?S log:notIncludes { ?m a :Round } } => { :walk :at ?m } ."
    => ":walk :at 2, 3, 4 .");

derives!(two_askers_do_not_close_a_cycle, "
    :a :size 3 . :b :size 4 .
    { ?n :half ?h } <= { (?n 2) math:remainder 0 . (?n 2) math:quotient ?h } .
    { ?x :size ?n . ?n :half ?h } => { ?x a :Even } .
    { ?x :size ?n . ?S log:notIncludes { ?x a :Even } . (?n 1) math:sum ?m . ?m :half ?h } => { ?x a :Odd } ."
    => ":b a :Even . :a a :Odd .");

#[test]
fn too_little_given_is_refused_with_both_places() {
    let program =
        "{ ?n :double ?m } <= { (?n 2) math:product ?m } .\n{ ?n :double 6 } => { :half :is ?n } .";
    run_n3("embedded", program, &[])
        .fails(4, &["too few values", "program.n3:2:1", "program.n3:3:1"]);
}

#[test]
fn a_variable_predicate_says_what_it_leaves_out() {
    let program = ":a :p 1 . { ?n :double ?m } <= { (?n 2) math:product ?m } . { ?s ?p ?o } => { ?s :has :something } .";
    let ran = run_n3("embedded", program, &[]);
    assert!(ran.stderr.contains("this rule is left out"), "{}", ran.stderr);
    assert_same_graph(&ran.succeeds(), ":a :has :something .");
}

on_engines!(a_selective_query_derives_little_of_a_large_closure, |engine| {
    let ring: String = (0..200).map(|n| format!(":n{n} :road :n{} . ", (n + 1) % 200)).collect();
    let recursions = [
        "{ ?a :to ?b . ?b :road ?c } => { ?a :to ?c } .",
        "{ ?a :road ?b . ?b :to ?c } => { ?a :to ?c } .",
        "{ ?a :to ?b . ?b :to ?c } => { ?a :to ?c } . :n3 :to :n9 .",
    ];
    let mut runs: Vec<(&str, &str)> =
        recursions.iter().flat_map(|rule| [(*rule, ":n7 :to ?x"), (*rule, "?x :to :n7")]).collect();
    runs.push((
        "{ ?a :to ?b . ?b :road ?c . ?c log:notEqualTo :nowhere } => { ?a :to ?c } .",
        ":n7 :to ?x",
    ));
    for (recursion, question) in runs {
        let scratch = crate::support::Scratch::new();
        scratch.write_prefixed(
            "in.n3",
            &format!("{ring} {{ ?a :road ?b }} => {{ ?a :to ?b }} . {recursion}"),
        );
        scratch.write_prefixed("q.n3", &format!("{{ {question} }} => {{ ?x a :Found }} ."));
        // The whole closure has 40,000 pairs.
        let args = [
            "run",
            "in.n3",
            "--query",
            "q.n3",
            "--format",
            "nt",
            "--limit",
            "derived=2000",
            "--engine",
            engine,
        ];
        assert_eq!(
            scratch.horncast(&args).succeeds().lines().count(),
            200,
            "{recursion} {question}"
        );
    }
});

derives!(a_backward_rule_builds_a_list_from_first_and_rest, "
    { (() ?l) :joined ?l } <= true .
    { (?a ?b) :joined ?c } <= { ?c rdf:first ?h ; rdf:rest ?u . (?t ?b) :joined ?u . ?a rdf:first ?h ; rdf:rest ?t } .
    { ((1 2) (3)) :joined ?all } => { :whole :is ?all } .
    { (?x (3)) :joined (1 2 3) } => { :front :is ?x } ."
    => ":whole :is (1 2 3) . :front :is (1 2) .");

derives!(a_recursion_negates_backward_rules_that_need_their_arguments, "
    :a :reached true ; :to :b, :e, :f . :b :to :c ; :size 1 . :c :to :d ; :size 9 . :d :size 2 .
    :e :size 3 ; :barred 3 . :f :size 7 .
    { ?x :jams ?n } <= { ?n math:greaterThan 5 . ?x :to [] } .
    { ?x :barred ?n } <= { ?x :jams ?n } .
    { ?x :reached true ; :to ?y . ?y :size ?n . ?S log:notIncludes { ?y :barred ?n } }
        => { ?y :reached true } ."
    => ":b :reached true . :f :reached true .");

derives!(a_negated_backward_rule_ends_a_count, "
    :c :count 0 . { ?n a :Large } <= { ?n math:greaterThan 3 } .
    { :c :count ?n . (?n 1) math:sum ?m . ?S log:notIncludes { ?m a :Large } } => { :c :count ?m } ."
    => ":c :count 1, 2, 3 .");

on_engines!(a_negated_backward_rule_that_recurses_is_refused, [needs_souffle], |engine| {
    let scratch = crate::support::Scratch::new();
    scratch.write_prefixed("in.n3", ":c :count 0 . 3 a :Large .
        { ?n a :Large } <= { ?n math:greaterThan 3 . (?n 1) math:difference ?m . ?m a :Large } .
        { :c :count ?n . (?n 1) math:sum ?m . ?S log:notIncludes { ?m a :Large } } => { :c :count ?m } .");
    assert_eq!(scratch.horncast(&["run", "in.n3", "--format", "nt"]).succeeds().lines().count(), 2);
    let refused = scratch.horncast(&["run", "in.n3", "--engine", engine]);
    refused.fails(4, &["what a negated backward rule is asked", "in.n3:4"]);
});

#[test]
fn what_souffle_could_not_foresee_is_refused_before_it_runs() {
    let scratch = crate::support::Scratch::new();
    scratch.write_prefixed("in.n3", ":c :count 0 .
        { ?n a :Large } <= { (?n 2) math:product ?m . ?m math:greaterThan 7 } .
        { :c :count ?n . (?n 1) math:sum ?m . ?S log:notIncludes { ?m a :Large } } => { :c :count ?m } .");
    let verdicts = scratch.horncast(&["check", "in.n3"]).succeeds();
    assert!(verdicts.contains("souffle   no: in.n3:4"), "{verdicts}");
    let plan = scratch.horncast(&["compile", "in.n3", "--to", "plan"]).succeeds();
    assert!(plan.contains("_asked"), "the other engines keep their tables: {plan}");
}
