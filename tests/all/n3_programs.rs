//! Habits of N3 programs that were written for other reasoners.

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::Scratch;

derives!(a_query_in_the_file_chooses_the_output, "
    :a :parent :b . :b :parent :c .
    { ?x :parent ?y } => { ?y :child ?x } .
    { ?x :grandchild ?z } <= { ?x :child ?y . ?y :child ?z } .
    { ?x :grandchild ?z } log:query { ?z :visits ?x } .
    { :a :parent ?y } log:impliesAnswer { :a :parent ?y } .
    { :c :child ?y } =^ { ?y :gets [ a :Gift ] } ."
    => ":a :visits :c ; :parent :b . :b :gets [ a :Gift ] .");

derives!(a_querys_conclusion_is_no_feedback, "
    :a :state :open .
    { ?x :state :open . ?S log:notIncludes { ?x :state :closed } } log:query { ?x :state :closed } .
    { ({ ?x :was ?s } { ?x :state ?s } ?all) log:collectAllIn ?S . ?all list:member ?f } log:query ?f ."
    => ":a :state :closed ; :was :open .");

#[test]
fn a_backward_rule_in_a_query_file_is_a_query_unless_it_is_called_there() {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.n3", ":a :n 1 . :b :n 5 . { ?x :n 1 } => { ?x a :Unit } .");
    scratch.write_prefixed(
        "query.n3",
        "{ ?x a :Unit } <= { ?x a :Unit } .
         { ?x a :Large } <= { ?x :n ?n . ?n math:greaterThan 2 } .
         { ?x a :Large } => { ?x :needs :room } .",
    );
    let output = scratch.horncast(&["run", "data.n3", "--query", "query.n3"]).succeeds();
    assert_same_graph(&output, ":a a :Unit . :b :needs :room .");
}

derives!(a_new_node_is_not_among_what_is_summed, "
    :r1 a :Row ; :amount 4 . :r2 a :Row ; :amount 6 . :team :squad (:r1) .
    { (?n { ?r a :Row ; :amount ?n } ?l) log:collectAllIn ?S . ?l math:sum ?t } => { [ a :Total ; :amount ?t ] } .
    { :team :squad ?q . (?n { ?q list:member ?r . ?r :amount ?n } ?l) log:collectAllIn ?S . ?l math:sum ?t }
      => { :team :amount ?t } ."
    => "[ a :Total ; :amount 10 ] . :team :amount 4 .");

#[test]
fn a_new_node_that_is_summed_is_still_a_cycle() {
    let program = ":r1 a :Row ; :amount 4 .
        { (?n { ?r a :Row ; :amount ?n } ?l) log:collectAllIn ?S . ?l math:sum ?t } => { [ a :Sum ; :amount ?t ] } .
        { ?x a :Sum } => { ?x a :Row } .";
    run_n3("embedded", program, &[]).fails(4, &["depends on its own result"]);
}

derives!(for_all_may_rest_on_its_own_conclusions, "
    :roof a :Job ; :after :walls, :beams . :walls a :Job ; :after :floor . :floor a :Job . :beams a :Job .
    :hen a :Job ; :after :egg . :egg a :Job ; :after :hen, :floor .
    { ?j a :Job . ({ ?j :after ?k } { ?k a :Feasible }) log:forAllIn ?S } => { ?j a :Feasible } .
    { ?j a :Job . ?S log:notIncludes { ?j a :Feasible } } => { ?j a :Stuck } ."
    => ":roof a :Feasible . :walls a :Feasible . :floor a :Feasible . :beams a :Feasible .
        :hen a :Stuck . :egg a :Stuck .");

on_engines!(an_open_call_gets_what_there_is_and_a_warning, |engine| {
    let program = ":shed :area 6 . { :yard :area 20 } <= true .
        { (?w ?h) :area ?a } <= { (?w ?h) math:product ?a } .
        { ?x a :Wide } <= { ?x :area ?a . ?a math:greaterThan 5 } .
        { ?x a :Wide } => { ?x :fits :car } .";
    let ran = run_n3(engine, program, &[]).fails(0, &["answers may be missing", "program.n3:"]);
    assert_same_graph(&ran.stdout, ":shed :fits :car . :yard :fits :car .");
});

#[test]
fn an_open_call_does_not_count_up_for_ever() {
    let program = "0 :stairs 0 .
        { ?n :stairs ?s } <= { ?n math:greaterThan 0 . (?n 1) math:difference ?m . ?m :stairs ?t . (?t ?n) math:sum ?s } .
        { ?n :stairs ?s } => { ?n a :Known } .";
    let ran = run_n3("embedded", program, &[]).fails(0, &["answers may be missing"]);
    assert_same_graph(&ran.stdout, "0 a :Known .");
}

#[test]
fn a_goal_that_an_open_call_misses_is_undecided() {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "rules.n3",
        ":shed :area 6 . { (?w ?h) :area ?a } <= { (?w ?h) math:product ?a } .",
    );
    for (goal, status) in [("[] :area 6 .", 0), ("[] :area 8 .", 6)] {
        scratch.write_prefixed("goal.n3", goal);
        scratch.horncast(&["prove", "rules.n3", "--goal", "goal.n3"]).fails(status, &[]);
    }
}

derives!(a_puzzle_fills_in_partly_known_lists, "
    { ?row :adjacent (?a ?b) } <= { (?front ?back) list:append ?row . (?any (?a ?b)) list:append ?front } .
    { ?row log:equalTo ((?n1 ?d1) (?n2 :tea) (?n3 ?d3)) ;
           :adjacent ((:ida ?x) (:joe ?y)), ((?z :milk) (:ida ?w)) ;
           list:member (:kai ?v), (?who :juice) } => { ?who :drinks :juice } ."
    => ":joe :drinks :juice .");

derives!(a_collection_over_a_list_keeps_its_order_and_repeats, "
    :scale :steps 2, 1, 0 . :e :pitch 4 . :c :pitch 0 . :tune :notes (:c :e :c) ; :beats (2 2 1) .
    { :tune :notes ?l . (?p { ?n list:in ?l . ?n :pitch ?p } ?all) log:collectAllIn ?S } => { :tune :pitches ?all } .
    { :tune :beats ?l . (?b { ?l list:member ?b } ?all) log:collectAllIn ?S . ?all math:sum ?t } => { :tune :lasts ?t } .
    { :tune :notes ?l . (?i { ?l list:iterate (?i ?n) } ?all) log:collectAllIn ?S } => { :tune :places ?all } ."
    => ":tune :pitches (0 4 0) ; :lasts 5 ; :places (0 1 2) .");

derives!(a_sort_may_name_its_direction, [embedded, needs_swi, needs_xsb], "
    { ((2 3 1 3) \">=\") list:sort ?a . ((2 3 1 3) \"<\") list:sort ?b } => { ?a :and ?b } ."
    => "(3 3 2 1) :and (1 2 3) .");

derives!(a_premise_finds_an_instance_of_a_rule, "
    :ice :melts true . :tin :melts true .
    { ?x :is :warm } => { ?x :is :wet } . { :ice :is :cold } => { :ice :is :hard } .
    { ?m :melts true . { ?m :is :warm } => { ?m :is :wet } } => { ?m a :Leaky } .
    { ?m :melts true . { ?m :is :cold } => { ?m :is :hard } } => { ?m a :Brittle } ."
    => ":ice a :Leaky, :Brittle . :tin a :Leaky .");

#[test]
fn a_rule_that_is_only_there_for_its_effect_is_refused() {
    let program = ":a :b :c . { { :a :b :c } log:becomes { :a :b :d } } => true .";
    run_n3("embedded", program, &[]).fails(4, &["log:becomes"]);
}

derives!(a_formula_is_satisfiable_unless_it_concludes_false, "
    :a :age 3 . :b :age 30 .
    { ?x :age ?n . { ?x :is ?n . { ?y :is 3 } => false } log:satisfiable ?ok } => { ?x :passes ?ok } ."
    => ":a :passes false . :b :passes true .");

#[test]
fn strings_that_are_not_there_get_a_warning() {
    run_n3("embedded", ":a :b :c .", &["--strings"]).fails(0, &["no log:outputString"]);
}

derives!(a_skolem_name_is_taken_apart_like_a_function_term, [embedded, needs_swi], "
    { ?child :mother ?m } <= { (?child) log:skolem ?m } .
    { ?m :raised ?child } <= { (?child) log:skolem ?m } .
    { :eve :mother ?m . ?m :raised ?who } => { ?who a :Daughter } ."
    => ":eve a :Daughter .");

derives!(a_text_has_nothing_after_a_part_that_it_lacks, [embedded, needs_swi, needs_xsb], "
    @prefix func: <http://www.w3.org/2007/rif-builtin-function#> .
    :a :line \"k=v\", \"k=\", \"none\" .
    { :a :line ?l . (?l \"=\") func:substring-after ?v } => { ?l :sets ?v } ."
    => "\"k=v\" :sets \"v\" . \"k=\" :sets \"\" .");

#[test]
fn an_open_call_under_a_negation_is_refused() {
    let rules = ":shed :area 6 . { (?w ?h) :area ?a } <= { (?w ?h) math:product ?a } .";
    for negating in [
        "{ ?S log:notIncludes { ?x :area 8 } } => { :plan a :Void } .",
        "{ ?x :area 8 } => { ?x a :Fit } . { (?x { ?x a :Fit } ?all) log:collectAllIn ?S } => { :plan :has ?all } .",
    ] {
        run_n3("embedded", &format!("{rules}{negating}"), &[]).fails(4, &["needs all its answers"]);
    }
}

#[test]
fn a_query_in_the_file_hides_no_string_and_yields_to_a_question() {
    let program = ":a :n 1 . { :a :n 1 } => { 1 log:outputString \"one \" } .
        { :a :n 1 } log:query { 2 log:outputString \"two\" } .";
    assert_eq!(run_n3("embedded", program, &["--strings"]).succeeds(), "one two");
    let answer = run_n3("embedded", program, &["--ask", ":a :n ?n", "--format", "csv"]).succeeds();
    assert_eq!(answer, "n\r\n1\r\n");
}

#[test]
fn a_built_in_that_is_passed_as_an_argument_gets_a_warning() {
    for program in [
        "{ (?f ?x) :gives ?y } <= { ?x ?f ?y } . { (math:floor 1.5) :gives ?y } => { :it :is ?y } .",
        ":it :test ((math:lessThan 3)) . { :it :test ((?f ?y)) . 2 ?f ?y } => { :it a :Pass } .",
    ] {
        run_n3("embedded", program, &[]).fails(0, &["never runs a built-in"]);
    }
}

derives!(repeats_and_order_survive_any_goal, "
    :pen :price 2 ; :label \"z\" . :ink :price 5 . :cart :holds (:ink :pen :pen) .
    { :cart :holds ?l . (?p { ?i :price ?p . ?l list:member ?i } ?all) log:collectAllIn ?S . ?all math:sum ?t }
      => { :cart :costs ?t } .
    { :cart :holds ?l .
      (?n { ?l list:member ?i . true log:callWithOptional { ?i :label ?n }, { ?n log:equalTo 0 } } ?all)
        log:collectAllIn ?S } => { :cart :labels ?all } ."
    => ":cart :costs 9 ; :labels (0 \"z\" \"z\") .");

derives!(a_puzzle_may_use_recursive_helpers, "
    { ?x :among ?l } <= { ?l list:firstRest (?x ?rest) } .
    { ?x :among ?l } <= { ?l list:firstRest (?first ?rest) . ?x :among ?rest } .
    :shut :then :open . :open :then :shut .
    { :open :reachedBy () } <= true .
    { ?s :reachedBy ?steps } <= { ?steps list:firstRest (?t ?more) . ?s :then ?t . ?t :reachedBy ?more } .
    { ?row log:equalTo ((1 ?a) (?b :y)) . (2 ?c) :among ?row . (?d :x) :among ?row } => { :row :is ?row } .
    { :shut :reachedBy (?a ?b ?c) } => { :plan :is (?a ?b ?c) } ."
    => ":row :is ((1 :x) (2 :y)) . :plan :is (:open :shut :open) .");

derives!(a_name_is_reused_after_a_collection, "
    :a :km 7 . :b :km 3 .
    { (?d { ?x :km ?d } ?all) log:collectAllIn ?S . ?all math:min ?least . ?x :km ?least } => { ?x a :Nearest } ."
    => ":b a :Nearest .");

#[test]
fn a_name_that_can_be_read_in_two_ways_gets_a_warning() {
    let reused = ":n :is 12 . :two :factor 2 . :three :factor 3 .
        { :n :is ?n . ?f :factor ?p . ?S log:notIncludes { ?g :factor ?q . ?q math:lessThan ?p } .
          (?n ?p) math:quotient ?q } => { :n :leaves ?q } .";
    let ran = run_n3("embedded", reused, &[]).fails(0, &["?q is first written", "is local"]);
    assert_same_graph(&ran.stdout, ":n :leaves 6 .");
    let early = ":a a :Pet ; :owner :o . :b a :Pet .
        { ?S log:notIncludes { ?x :owner ?o } . ?x a :Pet } => { ?x a :Stray } .";
    let ran =
        run_n3("embedded", early, &[]).fails(0, &["?x is first written", "for EYE it is local"]);
    assert_same_graph(&ran.stdout, ":b a :Stray .");
}

derives!(for_all_inside_a_premise_needs_a_universal_fact, "
    :a a :Checked . ?x :equals ?x .
    { @forAll :v . :v a :Checked } => { :all a :Checked } .
    { @forAll :v . :v :equals :v } => { :equals a :Reflexive } .
    { @forAll :v, :w . :v :equals :w } => { :equals a :Total } ."
    => ":equals a :Reflexive .");

#[test]
fn a_built_in_of_everything_is_refused() {
    let program = "{ @forAll :v . :v log:notEqualTo :a } => { :a a :Nothing } .";
    run_n3("embedded", program, &[]).fails(4, &["holds for everything"]);
}

#[test]
fn a_number_that_is_computed_after_a_call_is_looked_up() {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "rules.n3",
        ":till :has 1, 2, 5 ; :owes 6 . { ?n :plusOne ?m } <= { (?n 1) math:sum ?m } .
         { ?t :owes ?n . ?n :plusOne ?m . ?t :has ?a . (?m ?a) math:difference ?b . ?t :has ?b } => { ?a :with ?b } .",
    );
    assert_same_graph(
        &scratch.horncast(&["run", "rules.n3"]).succeeds(),
        "2 :with 5 . 5 :with 2 .",
    );
    let plan = scratch.horncast(&["compile", "rules.n3", "--to", "plan"]).succeeds();
    assert!(plan.contains("spelling("), "{plan}");
}
