//! Negation and aggregation over the running program.

use crate::graphs::{assert_same_graph, run_n3};

derives!(negation_waits_for_what_it_negates, "
    :a :to :b . :b :to :c . :d :to :d . :a a :Start .
    { ?x :to ?any . ?S log:notIncludes { ?x :from :a } . ?x log:notEqualTo :a } => { ?x a :Cut } .
    { ?x a :Start ; :to ?y } => { ?y :from ?x } .
    { ?y :from ?x ; :to ?z } => { ?z :from ?x } ."
    => ":b :from :a . :c :from :a . :d a :Cut .");

derives!(a_variable_of_a_negation_alone_is_its_own, "
    :a a :Job . :b a :Job . :c a :Job . :a :before :b .
    { ?S log:notIncludes { ?other :before ?j } . ?j a :Job . ?S log:notIncludes { ?j :before ?other } } => { ?j :is :alone } ."
    => ":c :is :alone .");

derives!(constants_tell_strata_apart, "
    :a :state :new . :b :state :new . :a :paid true .
    { ?x :paid true } => { ?x :state :settled } .
    { ?x :state :new . ?S log:notIncludes { ?x :state :settled } } => { ?x :state :due } .
    { ?x :state :new . ?S log:notIncludes { ?x :state :due } } => { ?x :state :quiet } ."
    => ":a :state :settled, :quiet . :b :state :due .");

derives!(a_schema_keeps_variable_predicates_from_closing_a_cycle, "
    :mothers :under :parents . :Solo :within :Adult . :Mum :within :Parent .
    :ann a :Person ; :mothers :bo . :bo a :Person . :cy a :Person, :Mum .
    { ?s ?p ?o . ?p :under ?q } => { ?s ?q ?o } .
    { ?x a ?c . ?c :within ?d } => { ?x a ?d } .
    { ?x :parents ?y } => { ?x a :Parent } .
    { ?x a :Person . ?S log:notIncludes { ?x a :Parent } } => { ?x a :Solo } ."
    => ":ann :parents :bo ; a :Parent . :cy a :Parent . :bo a :Solo, :Adult .");

derives!(a_schema_may_rest_on_a_lower_negation, "
    :a :p :b . :a a :Thing . :c a :Thing .
    { ?S log:notIncludes { :switch :is :off } } => { :p :under :q } .
    { ?s ?p ?o . ?p :under ?q } => { ?s ?q ?o } .
    { ?x a :Thing . ?S log:notIncludes { ?x :q [] } } => { ?x a :Idle } ."
    => ":p :under :q . :a :q :b . :c a :Idle .");

derives!(for_all_is_true_of_nothing, "
    :k a :Kit ; :part :x, :y . :l a :Kit ; :part :z . :m a :Kit . :x a :Ok . :y a :Ok .
    { ?k a :Kit . ({ ?k :part ?p } { ?p a :Ok }) log:forAllIn _:all } => { ?k :is :ready } ."
    => ":k :is :ready . :m :is :ready .");

derives!(an_aggregate_counts_each_solution_in_the_order_of_the_data, "
    :shop :sold :pear, :apple, :fig . :pear :costs 2 . :apple :costs 2 . :fig :costs 5 . :bar a :Shop . :shop a :Shop .
    { ?s a :Shop . (?c { ?s :sold ?i . ?i :costs ?c } ?all) log:collectAllIn _:all . ?all math:sum ?t } => { ?s :took ?t } .
    { (?i { :shop :sold ?i } ?all) log:collectAllIn _:all } => { :shop :list ?all } ."
    => ":shop :took 9 ; :list (:pear :apple :fig) . :bar :took 0 .");

const GAME: &str = ":a :move :b . :b :move :a . :b :move :c . :c :move :d . :x :move :y .
{ ?p :move ?q . ?S log:notIncludes { ?q a :Win } } => { ?p a :Win } .";

on_engines!(a_true_cycle_is_refused_and_shown, [embedded, needs_souffle], |engine| {
    run_n3(engine, GAME, &[]).fails(4, &["stratified", "program.n3:3:1", "swi, xsb"]);
});

on_engines!(a_true_cycle_gets_the_well_founded_semantics, [needs_swi, needs_xsb], |engine| {
    let ran = run_n3(engine, GAME, &[]);
    let (_, undefined) =
        ran.stderr.split_once("undefined:\n").expect("undefined triples are reported");
    assert_same_graph(undefined, ":a a :Win . :b a :Win .");
    assert_same_graph(&ran.succeeds(), ":c a :Win . :x a :Win .");
});

#[test]
fn no_engine_takes_an_aggregate_of_its_own_result() {
    let program = ":a :has 1 . { (?x { :a :has ?x } ?all) log:collectAllIn _:s . ?all list:length ?n } => { :a :has ?n } .";
    for engine in ["embedded", "swi"] {
        run_n3(engine, program, &[]).fails(4, &["its own result", "no engine can"]);
    }
}

derives!(a_scope_with_a_level_is_the_running_program, [embedded], "
    :a a :P . { ?x a :P . (?S 1) log:notIncludes { ?x a :Q } . 2 log:notIncludes { ?x a :R } } => { ?x a :Plain } ."
    => ":a a :Plain .");

#[test]
fn a_scope_that_is_no_formula_is_a_warning() {
    let ran = run_n3("embedded", "{ <> log:notIncludes { :a a :Q } } => { :a a :Plain } .", &[]);
    assert_eq!(ran.fails(0, &["not a formula"]).stdout, "");
}

derives!(the_cells_of_a_written_list_close_no_cycle, "
    :c :says { :b :p :b } . :d :p :e .
    { ?c :says { ?x :p ?x } . ?S log:notIncludes { ?x :marked [] } } => { ?x a :Free } .
    { (1 2) rdf:rest ?more . ?any :p ?y } => { ?y :marked ?more } ."
    => ":b a :Free . :e :marked (2) .");
