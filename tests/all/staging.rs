//! What takes more than one run of the engine: documents, derived rules and conclusions.

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::Scratch;

derives!(a_derived_rule_runs, "
    :near a :Symmetric . :a :near :b .
    { ?p a :Symmetric } => { { ?x ?p ?y } => { ?y ?p ?x } } ."
    => "{ ?x :near ?y } => { ?y :near ?x } . :b :near :a .");

derives!(negation_sees_what_a_derived_rule_derives, "
    :a a :Cat . :b a :Cat, :Wild . :law :is :passed .
    { :law :is :passed } => { { ?x a :Wild } => { ?x a :Protected } } .
    { ?x a :Cat . ?S log:notIncludes { ?x a :Protected } } => { ?x a :Pet } ."
    => "{ ?x a :Wild } => { ?x a :Protected } . :b a :Protected . :a a :Pet .");

derives!(a_formula_as_conclusion_is_asserted, "
    :ann :says { :a :p :b . :b :p :c } . { :ann :says ?f } => ?f ."
    => ":a :p :b . :b :p :c .");

derives!(a_premise_can_read_the_rules, "
    { :rain :falls true } => { :road :is :wet } .
    { ?if => { :road :is ?state } } => { :road :mayBe ?state } ."
    => ":road :mayBe :wet .");

derives!(a_conclusion_is_closed_under_the_formulas_own_rules, "
    :x a :Cat . :plan :is { :tom a :Cat . { ?c a :Cat } => { ?c a :Animal } } .
    { :plan :is ?f . ?f log:conclusion ?g . ?g log:includes { ?who a :Animal } } => { :plan :covers ?who } ."
    => ":plan :covers :tom .");

derives!(a_conjunction_equals_the_formula_written_whole, "
    :a :says { [] :p 1 } . :b :says { :c :q 2 } . :all :say { :c :q 2 . [] :p 1 } .
    { :a :says ?f . :b :says ?g . (?f ?g) log:conjunction ?h . :all :say ?h } => { :it :adds :up } ."
    => ":it :adds :up .");

derives!(text_and_formulas_go_both_ways, "
    :a :says { :b :c (1 \"two\") } .
    { :a :says ?f . ?f log:n3String ?text . ?text log:parsedAsN3 ?f } => { :round :trip true } ."
    => ":round :trip true .");

on_engines!(documents_that_name_documents_are_followed, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("web/one.ttl", "<> :next <two.n3> . :x :in 1 .");
    scratch.write_prefixed("web/two.n3", "<> :next <gone.n3> . :y :in 2 .");
    scratch.write_prefixed(
        "crawl.n3",
        "
        <web/one.ttl> a :Page .
        { ?d a :Page ; log:semantics [ log:includes { ?d :next ?e } ] } => { ?e a :Page } .
        { ?d a :Page ; log:semantics [ log:includes { ?x :in ?n } ] } => { ?x :found ?n } .",
    );
    scratch.write_prefixed("filter.n3", "{ ?x :found ?n } => { ?x :found ?n } .");
    let ran = scratch.horncast(&["run", "crawl.n3", "--query", "filter.n3", "--engine", engine]);
    assert!(ran.stderr.contains("gone.n3"), "{}", ran.stderr);
    assert_same_graph(&ran.succeeds(), ":x :found 1 . :y :found 2 .");
});

#[test]
fn stages_are_limited() {
    let program = ":n :is 0 . { :n :is ?n . (?n 1) math:sum ?m } => { {} => { :n :is ?m } } .";
    run_n3("embedded", program, &["--limit", "stages=5"]).fails(6, &["`stages`", "program.n3:2"]);
}

on_engines!(strings_are_printed_in_the_order_of_their_subjects, |engine| {
    let program = ":a :name \"Al\" . 10 log:outputString \"!\" . 1 log:outputString \"Hi \" . { :a :name ?n } => { 2 log:outputString ?n } .";
    assert_eq!(run_n3(engine, program, &["--strings"]).succeeds(), "Hi Al!");
});

#[test]
fn an_import_is_followed_in_any_syntax_and_warned_of_if_it_cannot_be() {
    let scratch = Scratch::new();
    scratch.write_prefixed("more.ttl", ":a a :Cat . <> owl:imports <main.n3> .");
    scratch.write_prefixed(
        "main.n3",
        "<> owl:imports <more.ttl>, <http://example.org/far> . { ?x a :Cat } => { ?x :has [] } .",
    );
    let ran = scratch
        .horncast(&["run", "main.n3"])
        .fails(0, &["<http://example.org/far>, which is left out"]);
    assert_same_graph(&ran.stdout, ":a :has [] .");
}
