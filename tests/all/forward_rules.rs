//! Forward rules: joins, variable predicates, new nodes, constraints and arithmetic.

use crate::graphs::{assert_derives, assert_same_graph, run_n3};
use crate::support::Scratch;

derives!(only_new_triples_are_printed, "
    :a :likes :b, :c . :a :knows :b .
    { ?x :likes ?y } => { ?x :knows ?y . ?y a :Liked } ."
    => ":a :knows :c . :b a :Liked . :c a :Liked .");

derives!(an_empty_premise_derives, "{} => { :a :b :c } . true => { :d :e :f } ." => ":a :b :c . :d :e :f .");

derives!(a_repeated_variable_is_one_term, "
    :a :sees :a, :b . { ?x :sees ?x } => { ?x a :Mirror } ." => ":a a :Mirror .");

derives!(a_transitive_rule_closes_a_cycle, "
    :a :to :b . :b :to :c . :c :to :a . :c :to :d .
    { ?y :to ?z . ?x :to ?y } => { ?x :to ?z } ."
    => ":a :to :a, :c, :d . :b :to :a, :b, :d . :c :to :b, :c .");

derives!(an_equivalence_carries_statements, "
    :a :twin :b . :c :twin :b . :a :age 9 .
    { ?x :twin ?y } => { ?y :twin ?x } .
    { ?x :twin ?y . ?y :twin ?z . ?x log:notEqualTo ?z } => { ?x :twin ?z } .
    { ?x :twin ?y . ?x :age ?n } => { ?y :age ?n } ."
    => ":a :twin :c . :b :twin :a, :c ; :age 9 . :c :twin :a ; :age 9 .");

derives!(variable_predicates_follow_a_derived_schema, "
    :ann :mentors :bo . :ann :coins :mentors . :guides :implies :knows .
    { ?someone :coins ?p } => { ?p :implies :guides } .
    { ?s ?p ?o . ?p :implies ?q } => { ?s ?q ?o } ."
    => ":mentors :implies :guides . :ann :guides :bo ; :knows :bo .");

derives!(a_schema_that_rests_on_all_the_data_is_found, "
    :a :p :x . :b :p :y . :c :p :c . :d :r :e .
    { ?s ?p ?s } => { :r :implies ?p } .
    { ?s ?p ?o . ?p :implies ?q } => { ?s ?q ?o } ."
    => ":r :implies :p . :d :p :e .");

derives!(a_new_node_is_made_for_each_value_that_the_conclusion_uses, "
    :ann :owns :cup, :pen . :bo :owns :hat .
    { ?who :owns ?what } => { ?who :policy [ a :Insurance ] } ."
    => ":ann :policy [ a :Insurance ] . :bo :policy [ a :Insurance ] .");

derives!(new_nodes_feed_other_rules, "
    :a a :Seed .
    { ?x a :Seed } => { ?x :grows [ a :Stem ] } .
    { ?x a :Stem } => { ?x :grows [ a :Leaf ] } ."
    => ":a :grows [ a :Stem ; :grows [ a :Leaf ] ] .");

on_engines!(a_variable_of_the_conclusion_alone_is_a_new_node, |engine| {
    let ran = run_n3(engine, ":a a :Door . { ?d a :Door } => { ?d :key ?k . ?k a :Key } .", &[]);
    assert!(ran.stderr.contains("?k no value"), "{}", ran.stderr);
    assert_same_graph(&ran.succeeds(), ":a :key [ a :Key ] .");
});

on_engines!(a_constraint_names_the_triples_that_clash, |engine| {
    let program = ":sam :age 3, 4 .\n{ ?p :age ?a, ?b . ?a math:lessThan ?b } => false .";
    let ran =
        run_n3(engine, program, &[]).fails(7, &["program.n3:3:1", ":sam :age 3", ":sam :age 4"]);
    assert_eq!(ran.stdout, "");
});

derives!(a_constraint_that_does_not_fire_is_silent, "
    :sam :age 3 . { ?p :age ?a, ?b . ?a math:lessThan ?b } => false . { ?p :age 3 } => { ?p a :Child } ."
    => ":sam a :Child .");

derives!(built_ins_wait_for_their_inputs, "
    :box :width 4 ; :height 5 .
    { ?twice math:greaterThan 30 . (?area 2) math:product ?twice . (?w ?h) math:product ?area .
      ?b :width ?w ; :height ?h } => { ?b :covers ?twice } ."
    => ":box :covers 40 .");

derives!(arithmetic_recursion_stops_at_its_bound, "
    :c :at 0 . { :c :at ?n . ?n math:lessThan 3 . (?n 1) math:sum ?m } => { :c :at ?m } ."
    => ":c :at 1, 2, 3 .");

derives!(literals_match_as_terms, "
    :a :code 7 . :b :code 007 . :c :code \"7\" . :d :code 7.0 . { ?x :code 7 } => { ?x a :Seven } ."
    => ":a a :Seven .");

derives!(a_computed_number_meets_the_data_by_value_in_either_order, "
    :a :net 2 ; :gross 3.0 . :b :net 2 ; :gross 4 . :shelf :holds 03 .
    { ?x :net ?n ; :gross ?g . (?n 1) math:sum ?g } => { ?x a :Balanced } .
    { (?n 1) math:sum ?g . ?x :gross ?g ; :net ?n } => { ?x a :AlsoBalanced } .
    { :a :net ?n . (?n 1) math:sum ?m . ?place :holds ?m } => { ?place :fits ?m } ."
    => ":a a :Balanced, :AlsoBalanced . :shelf :fits 03 .");

on_engines!(a_built_in_that_can_never_run_is_a_warning, |engine| {
    let ran = run_n3(engine, "{ ?n math:greaterThan 1 } => { :a :b :c } .", &[]);
    assert!(ran.stderr.contains("never fires: math:greaterThan"), "{}", ran.stderr);
    assert_eq!(ran.succeeds(), "");
});

on_engines!(thousands_of_rules_of_one_shape_all_fire, |engine| {
    let by_class = (0..300).map(|n| format!("{{ ?x a :C{n} }} => {{ ?x a :C{} }} .\n", n + 1));
    let by_predicate =
        (0..2_000).map(|n| format!("{{ ?x :p{n} ?y }} => {{ ?x :p{} ?y }} .\n", n + 1));
    let program =
        format!(":i a :C0 ; :p0 :j .\n{}", by_class.chain(by_predicate).rev().collect::<String>());
    let classes = (1..=300).map(|n| format!(":i a :C{n} ."));
    let expected: String = classes.chain((1..=2_000).map(|n| format!(":i :p{n} :j ."))).collect();
    assert_same_graph(&run_n3(engine, &program, &[]).succeeds(), &expected);
});

on_engines!(awkward_literals_come_back_unchanged_in_any_locale, |engine| {
    let literals = r#""a \"quote\"", "tab\there", "line\nbreak\r", "back\\slash", "😀 é", "').halt.", 007, "007",
        "", " ", "x"@en-gb, "\u0001", "1.50"^^xsd:decimal, "<a>", "_:b", "[]", "$(true)", "a,b""#;
    let scratch = Scratch::new();
    scratch.write_prefixed("data.ttl", &format!(":a :in {literals} ."));
    scratch.write_prefixed("rules.n3", &format!("{{ ?s :in ?o }} => {{ ?s :out ?o }} . {{ :a :in {literals} }} => {{ :b :out {literals} }} ."));
    let mut command =
        scratch.command(&["run", "data.ttl", "rules.n3", "--engine", engine, "--format", "nt"]);
    let ran: crate::support::Ran = command.env("LC_ALL", "C").output().unwrap().into();
    assert_same_graph(&ran.succeeds(), &format!(":a :out {literals} . :b :out {literals} ."));
});

on_engines!(the_bytes_depend_on_neither_file_order_nor_engine, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("a.ttl", ":z :has [ :size 2 ] . :m :has [ :size 10 ] .");
    scratch.write_prefixed(
        "b.n3",
        ":y :has [ :size 1 ] . { ?x :has ?t . ?t :size ?n } => { ?x :tag [ :for ?t ; :is ?n ] } .",
    );
    let reference = scratch.horncast(&["run", "a.ttl", "b.n3"]).succeeds();
    assert_eq!(reference.matches(":tag").count(), 3);
    assert_eq!(
        scratch.horncast(&["run", "b.n3", "a.ttl", "--engine", engine]).succeeds(),
        reference
    );
});

#[test]
fn a_misspelt_built_in_gets_the_nearest_name() {
    let ran = run_n3("embedded", "{ 2 math:greaterThen 1 } => { :a :b :c } .", &[]);
    assert!(ran.stderr.contains("math:greaterThan"), "{}", ran.stderr);
}

#[test]
fn a_long_body_is_no_trouble() {
    let data: String = (0..1_500).map(|n| format!(":n{n} :next :n{} .\n", n + 1)).collect();
    let body: String = (1..1_500).map(|n| format!("?v{n} :next ?v{} .\n", n + 1)).collect();
    let program = format!("{data} {{ :n0 :next ?v1 . {body} }} => {{ :n0 :reaches ?v1500 }} .");
    assert_derives("embedded", &program, ":n0 :reaches :n1500 .");
}

#[test]
fn a_built_in_behind_a_variable_is_a_warning() {
    let program = ":check :uses math:greaterThan . { :check :uses ?p . 3 ?p 2 } => { :a :b :c } .";
    run_n3("embedded", program, &[]).fails(0, &["math:greaterThan", "never runs a built-in"]);
}

on_engines!(the_steps_of_a_transitive_rule_are_read_from_the_data_itself, |engine| {
    let program = ":a :next :b . :b :next :c . :b :next :c .
        { ?x :next ?y } => { ?x :before ?y } . { ?x :before ?y . ?y :before ?z } => { ?x :before ?z } .";
    assert_derives(engine, program, ":a :before :b, :c . :b :before :c .");
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", program);
    let plan = scratch.horncast(&["compile", "in.n3", "--to", "plan"]).succeeds();
    assert!(plan.contains("next(?y, ?z)") && !plan.contains("_step"), "{plan}");
});
