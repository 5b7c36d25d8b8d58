//! Cuts, conditionals, optionals and computed goals.

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::Scratch;

derives!(the_first_rule_that_applies_answers, "
    { ?n :size :none } <= { ?n math:equalTo 0 . true log:callWithCut true } .
    { ?n :size :few } <= { { ?n math:lessThan 4 } log:callWithCut true } .
    { ?n :size :many } <= true .
    :a :has 0 . :b :has 2 . :c :has 9 . :none :word \"no\" . :few :word \"some\" . :many :word \"lots\" .
    { ?x :has ?n . ?n :size ?s . ?s :word ?w } => { ?x :owns ?w } ."
    => ":a :owns \"no\" . :b :owns \"some\" . :c :owns \"lots\" .");

derives!(a_cut_after_the_head_ends_a_recursion, "
    { (?a 0) :gcd ?a } <= { true log:callWithCut true } .
    { (?a ?b) :gcd ?g } <= { (?a ?b) math:remainder ?r . (?b ?r) :gcd ?g } .
    { 0 :down () } <= { true log:callWithCut true } .
    { ?n :down ?all } <= { ?all list:firstRest (?n ?rest) . (?n 1) math:difference ?m . ?m :down ?rest } .
    { (84 36) :gcd ?g . 3 :down ?l } => { :it :is ?g, ?l } ."
    => ":it :is 12, (3 2 1) .");

derives!(a_rule_that_fails_after_its_cut_leaves_no_answer, "
    { ?x :may :enter } <= { ?x a :Banned . true log:callWithCut true . ?x a :Pardoned } .
    { ?x :may :enter } <= true .
    :a a :Guest . :b a :Guest, :Banned . :c a :Guest, :Banned, :Pardoned .
    { ?x a :Guest ; :may ?what } => { ?x :does ?what } ."
    => ":a :does :enter . :c :does :enter .");

derives!(a_formula_in_the_head_is_matched_before_the_cut, "
    { { ?s :likes ?o } :mood :good } <= { true log:callWithCut true } .
    { ?f :mood :unknown } <= true .
    :a :says { :x :likes :y } . :b :says { :x :hates :y } .
    { ?who :says ?f . ?f :mood ?m } => { ?who :feels ?m } ."
    => ":a :feels :good . :b :feels :unknown .");

on_engines!(a_cut_that_would_choose_among_solutions_is_refused, |engine| {
    let rules = "{ ?x :pick ?y } <= { ?x :offers ?y . true log:callWithCut true } .
                 { :shop :pick ?y } => { :we :take ?y } . :shop :offers :tea .";
    assert_same_graph(&run_n3(engine, rules, &[]).succeeds(), ":we :take :tea .");
    let ran = run_n3(engine, &format!("{rules} :shop :offers :coffee ."), &[]);
    assert_eq!(ran.fails(4, &["first of several", "program.n3:2:"]).stdout, "");
});

#[test]
fn a_cut_needs_its_rules_in_one_file_and_its_own_premise() {
    let scratch = Scratch::new();
    scratch.write_prefixed("a.n3", "{ ?x :p 1 } <= { true log:callWithCut true } .");
    scratch.write_prefixed("b.n3", "{ ?x :p 2 } <= true . { :a :p ?n } => { :a :q ?n } .");
    scratch.horncast(&["run", "a.n3", "b.n3"]).fails(4, &["order of rules", "a.n3:2:", "b.n3"]);
    let nested = "{ ?S log:notIncludes { :a :p 1 . true log:callWithCut true } } => { :a :q 1 } .";
    run_n3("embedded", nested, &[]).fails(4, &["a cut inside"]);
}

derives!(a_conditional_takes_one_branch, "
    :a :score 95 . :b :score 60 . :c :score 10 .
    { ?x :score ?n .
      ({ ?n math:greaterThan 90 } { ?g log:equalTo :top }
       { ({ ?n math:greaterThan 50 } { ?g log:equalTo :pass } { ?g log:equalTo :fail }) log:ifThenElseIn ?S })
        log:ifThenElseIn ?S } => { ?x :grade ?g } .
    { ?x :score ?n . ({ ?x :grade :fail } false true) log:ifThenElseIn [] } => { ?x a :Graduate } ."
    => ":a :grade :top ; a :Graduate . :b :grade :pass ; a :Graduate . :c :grade :fail .");

derives!(a_condition_may_bind_the_result_of_a_backward_rule, "
    :a :nick \"Al\" ; a :User . :b a :User .
    { ?x :shown ?name } <= { ({ ?x :nick ?name } true { ?name log:equalTo \"guest\" }) log:ifThenElseIn ?S } .
    { ?x a :User ; :shown ?name } => { ?x :label ?name } ."
    => ":a :label \"Al\" . :b :label \"guest\" .");

derives!(a_branch_may_leave_a_variable_without_a_value, "
    :a a :User ; :age 30 . :b a :User .
    { ?x a :User . ({ ?x :age ?n } { ?n math:negation ?m } true) log:ifThenElseIn ?S . ?m log:bound ?b }
      => { ?x :dated ?b } ."
    => ":a :dated true . :b :dated false .");

#[test]
fn a_cut_takes_a_list_of_rdf_data() {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.ttl", ":a :at (1 1) . :b :at (1 2) .");
    scratch.write_prefixed(
        "rules.n3",
        "{ (?x ?x) :lies :on } <= { true log:callWithCut true } . { ?p :lies :off } <= true .
         { ?s :at ?p . ?p :lies ?how } => { ?s :is ?how } .",
    );
    let output = scratch.horncast(&["run", "data.ttl", "rules.n3"]).succeeds();
    assert_same_graph(&output, ":a :is :on . :b :is :off .");
}

derives!(a_conditional_works_inside_a_collection, "
    :row :cells (3 -1 3 -7) .
    { :row :cells ?l .
      (?y { ?l list:member ?x . ({ ?x math:lessThan 0 } { ?y log:equalTo 0 } { ?y log:equalTo ?x }) log:ifThenElseIn ?S } ?m)
        log:collectAllIn ?S } => { :row :clamped ?m } ."
    => ":row :clamped (3 0 3 0) .");

derives!(an_optional_adds_what_there_is, "
    :a a :Book ; :tag :old, :red . :b a :Book .
    { { ?x a :Book } log:callWithOptional { ?x :tag ?t } . ?t log:bound ?known } => { ?x :tagged ?known } .
    { ?x a :Book . true log:callWithOptional { ?x :tag ?t }, { ?t log:equalTo :plain } } => { ?x :under ?t } ."
    => ":a :tagged true ; :under :old, :red . :b :tagged false ; :under :plain .");

#[test]
fn many_optionals_with_defaults_add_up() {
    let each = (0..8).map(|n| {
        format!("true log:callWithOptional {{ :s :p{n} true . ?c{n} log:equalTo 1 }}, {{ ?c{n} log:equalTo 0 }} .")
    });
    let program = format!(
        ":s :p1 true ; :p4 true ; :p7 true .
         {{ {} (?c0 ?c1 ?c2 ?c3 ?c4 ?c5 ?c6 ?c7) math:sum ?n }} => {{ :s :meets ?n }} .",
        each.collect::<String>()
    );
    let ran = run_n3("embedded", &program, &[]);
    assert_eq!(ran.stderr, "");
    assert_same_graph(&ran.succeeds(), ":s :meets 3 .");
}

derives!(eyes_older_names_mean_the_same, "
    @prefix e: <http://eulersharp.sourceforge.net/2003/03swap/log-rules#> .
    :a :age 30 ; :pet :rex . :b :age 40 .
    { ?S e:findall (?n { ?x :age ?n } ?l) . (?S 2) e:call { :a :pet ?p } } => { ?p :meets ?l } .
    { ?x :age ?n . ?S e:fail { ?x :pet ?p } } => { ?x a :Alone } .
    { ?x :age ?n . ?S e:optional { ?x :pet ?p }, { ?p log:equalTo :none } } => { ?x :walks ?p } .
    { { ?x :pet :rex } log:callWithDisjunction { ?x :age 40 } } => { ?x a :Known } ."
    => ":rex :meets (30 40) . :b a :Alone, :Known ; :walks :none . :a :walks :rex ; a :Known .");

derives!(a_map_keeps_order_and_repeats, "
    :c :price 5 . :a :price 2 . :basket :holds (:a :c :a :unpriced) .
    { :basket :holds ?l . (?l :price) list:map ?p . (?p math:negation) list:map ?n } => { :basket :costs ?p ; :leaves ?n } ."
    => ":basket :costs (2 5 2) ; :leaves (-2 -5 -2) .");

derives!(a_computed_goal_is_asked_of_the_running_program, "
    :lamp :is :on . { :lamp :is :on } => { :room :is :lit } .
    :one :needs { :room :is :lit . [] :is :on } . :two :needs { :room :is :dark } .
    { ?x :needs ?f . ?f log:call true } => { ?x a :Met } .
    { ?x :wants ?f . ?S log:includes ?f } => { ?x a :Glad } . :three :wants { 1 math:lessThan 2 } ."
    => ":room :is :lit . :one a :Met . :three a :Glad .");

#[test]
fn a_computed_goal_with_variables_is_refused() {
    let program = ":r :if { ?x a :Cat } . { :r :if ?f . ?f log:call true } => { :r a :Fired } .";
    run_n3("embedded", program, &[]).fails(4, &["variables of a goal that is computed"]);
}

#[test]
fn a_conditional_is_explained() {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "rules.n3",
        ":a :n 3 . { ?x :n ?n . ({ ?n math:lessThan 2 } { ?s log:equalTo :low } { ?s log:equalTo :high })
           log:ifThenElseIn ?S } => { ?x :is ?s } .",
    );
    scratch.write_prefixed("goal.n3", ":a :is :high .");
    let tree = scratch.horncast(&["explain", "rules.n3", "--goal", "goal.n3"]).succeeds();
    assert!(tree.contains(":a :is :high") && tree.contains(":a :n 3"), "{tree}");
}
