//! Collected lists that become aggregates, which must give what the lists would.

use horncast::logic::Role;
use horncast::syntax::{self, Source, Syntax};
use horncast::{Context, RunOptions, Theory};

use crate::support::{PREFIXES, Ran, Scratch, rows};

const ORDERS: &str = r#"
    :ann a :Buyer ; :claims 012, 3.0 . :bob a :Buyer ; :claims 6 . :cy a :Buyer . :dan a :Buyer .
    :o1 :by :ann ; :cost 5 .    :o2 :by :ann ; :cost 5 .   :o3 :by :ann ; :cost 2 .
    :o4 :by :bob ; :cost 1.0 .  :o5 :by :bob ; :cost 1 .   :o6 :by :bob ; :cost "4" .
    :o7 :by :dan ; :cost 9 .    :o8 :by :dan ; :cost :nothing .
"#;
const COSTS: &str = "?p a :Buyer . (?c { ?o :by ?p ; :cost ?c } ?all) log:collectAllIn ?S";

fn horncast(text: &str, args: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", text);
    scratch.write("is.rq", "SELECT ?x ?y { ?x <http://example.org/is> ?y }");
    scratch.horncast(&[args, &["rules.n3"]].concat())
}

fn clauses(text: &str) -> String {
    horncast(text, &["compile", "--to", "clauses"]).succeeds()
}

/// Checks each `?x :is ?y` of a program in which every list becomes an aggregate.
#[track_caller]
fn concludes(engine: &str, text: &str, expected: &[&str]) {
    let clauses = clauses(text);
    assert!(clauses.contains("aggregate(") && !clauses.contains("all("), "{clauses}");
    let args = ["run", "--engine", engine, "--query", "is.rq", "--format", "csv"];
    let answers = horncast(text, &args).succeeds().replace("http://example.org/", "");
    assert_eq!(rows(answers.split_once('\n').unwrap().1), expected, "{text}");
}

#[track_caller]
fn reduces(engine: &str, readers: &str, expected: &[&str]) {
    concludes(
        engine,
        &format!("{ORDERS} {{ {COSTS} . {readers} }} => {{ ?p :is ?r }} ."),
        expected,
    );
}

on_engines!(each_reduction_means_what_its_built_in_does, |engine| {
    reduces(engine, "?all list:length ?r", &["ann,3", "bob,3", "cy,0", "dan,2"]);
    reduces(engine, "?all math:sum ?r", &["ann,12", "bob,6.0", "cy,0"]);
    reduces(engine, "?all math:min ?r", &["ann,2", "bob,1.0"]);
    reduces(engine, "?all math:max ?r", &["ann,5", "bob,4"]);
    reduces(engine, "?all list:first ?r", &["ann,5", "bob,1.0", "dan,9"]);
    let joined = ["ann,5+5+2", "bob,1+1+4", "cy,", "dan,9+nothing"];
    reduces(engine, "(?all \"+\") string:join ?r", &joined);
    reduces(engine, "?all string:concatenation ?r", &["ann,552", "bob,114", "cy,", "dan,9nothing"]);
    reduces(engine, "?all list:unique ?once . ?once math:sum ?r", &["ann,7", "bob,6.0", "cy,0"]);
    let mean = "?all math:sum ?t ; math:memberCount ?n . (?t ?n) math:quotient ?r";
    reduces(engine, mean, &["ann,4", "bob,2.0"]);
});

on_engines!(a_result_that_is_known_is_compared_by_value, |engine| {
    reduces(engine, "?all math:sum ?r . ?p :claims ?r", &["ann,012", "bob,6"]);
    reduces(engine, "?all list:length ?r . :ann :claims ?r", &["ann,3.0", "bob,3.0"]);
    reduces(engine, "?all math:sum 6 ; list:length ?r", &["bob,3"]);
    reduces(engine, "(1 2.0) math:sum ?r . ?all list:length ?r", &["ann,3.0", "bob,3.0"]);
    reduces(engine, "?all list:first ?r . :o5 :cost ?r", &[]);
});

on_engines!(a_sum_that_fails_fails_each_conclusion, |engine| {
    let rule = format!(
        "{ORDERS} {{ {COSTS} . ?all math:sum ?t ; list:length ?n }} => {{ ?p :is ?t, ?n }} ."
    );
    concludes(engine, &rule, &["ann,12", "ann,3", "bob,3", "bob,6.0", "cy,0"]);
});

on_engines!(aggregates_nest_and_serve_backward_and_recursive_rules, |engine| {
    let nested = format!(
        "{ORDERS} {{ (?t {{ {COSTS} . ?all math:sum ?t }} ?totals) log:collectAllIn ?T .
                    ?totals math:max ?most }} => {{ :most :is ?most }} ."
    );
    concludes(engine, &nested, &["most,12"]);
    let negated = format!(
        "{ORDERS} {{ ?p a :Buyer . ?N log:notIncludes {{ {COSTS} . ?all list:length 3.0 }} }}
            => {{ ?p :is :rare }} ."
    );
    concludes(engine, &negated, &["cy,rare", "dan,rare"]);
    let backward = format!(
        "{ORDERS} {{ ?p :total ?t }} <= {{ {COSTS} . ?all math:sum ?t }} .
        {{ :ann :total ?t }} => {{ :ann :is ?t }} . {{ ?p :total 0 }} => {{ ?p :is :idle }} ."
    );
    concludes(engine, &backward, &["ann,12", "cy,idle"]);
    let recursive = "
        :walk :is 1 . 1 :to :a, :b . 2 :to :a, :b, :c .
        { :walk :is ?n . (?x { ?n :to ?x } ?all) log:collectAllIn ?S . ?all list:length ?m }
            => { :walk :is ?m } .";
    concludes(engine, recursive, &["walk,0", "walk,1", "walk,2", "walk,3"]);
});

on_engines!(
    doubles_are_added_in_their_order_in_the_data,
    [embedded, needs_swi, needs_xsb],
    |engine| {
        let rule =
            "{ (?v { :a :has ?v } ?all) log:collectAllIn ?S . ?all math:sum ?t } => { :a :is ?t }";
        concludes(engine, &format!(":a :has 1e16, -1e16, 1 . {rule} ."), &["a,1.0e0"]);
        concludes(engine, &format!(":a :has 1, 1e16, -1e16 . {rule} ."), &["a,0.0e0"]);
        concludes(engine, &format!(":a :has \"1e16\", \"-1e16\", 1 . {rule} ."), &["a,1.0e0"]);
    }
);

on_engines!(a_bundle_aggregates_new_data, [needs_swi, needs_xsb, needs_souffle], |engine| {
    let scratch = Scratch::new();
    let rule = format!("{{ {COSTS} . ?all math:min ?least }} => {{ ?p :is ?least }} .");
    scratch.write_prefixed("rules.n3", &rule);
    scratch.write_prefixed("few.ttl", ":ann a :Buyer . :o1 :by :ann ; :cost 1 .");
    scratch.write_prefixed("orders.ttl", ORDERS);
    scratch.horncast(&["compile", "rules.n3", "few.ttl", "--to", engine, "-o", "b"]).succeeds();
    scratch.horncast(&["facts", "b", "orders.ttl"]).succeeds();
    let ran: Ran =
        std::process::Command::new(scratch.path().join("b/run.sh")).output().unwrap().into();
    let printed = ran.succeeds().replace("http://example.org/", "");
    let xsd = "http://www.w3.org/2001/XMLSchema#";
    assert_eq!(
        rows(&printed.replace(xsd, "")),
        ["<ann> <is> \"2\"^^<integer> .", "<bob> <is> \"1.0\"^^<decimal> ."]
    );
});

on_engines!(the_list_is_still_bounded, [embedded, needs_swi, needs_xsb], |engine| {
    let rule = ":a :has 1, 2, 3, 4 .
        { (?v { :a :has ?v } ?all) log:collectAllIn ?S . ?all math:sum ?t } => { :a :is ?t } .";
    let run = |limit| horncast(rule, &["run", "--engine", engine, "--limit", limit]);
    run("list-length=3").fails(6, &["list-length", "rules.n3:3"]);
    assert!(run("list-length=4").succeeds().contains("10"));
});

on_engines!(an_aggregate_of_its_own_result_is_refused, |engine| {
    let rule = ":a :has 1 .
        { (?v { :a :has ?v } ?all) log:collectAllIn ?S . ?all math:sum ?t } => { :a :has ?t } .";
    horncast(rule, &["run", "--engine", engine]).fails(4, &["aggregate depends on its own result"]);
});

#[test]
fn the_clause_form_shows_one_aggregate_for_all_readers() {
    let readers = "?all math:sum ?t ; list:unique ?once . ?once list:length ?n";
    let text = clauses(&format!("{{ {COSTS} . {readers} }} => {{ ?p :is (?t ?n) }} ."));
    let expected = "holds(?p, :is, (?t ?n)) :- holds(?p, rdf:type, :Buyer), \
        aggregate(?t = sum(?c_8), ?n = count(distinct ?c_8) : \
        holds(?o_9, :by, ?p), holds(?o_9, :cost, ?c_8)).";
    assert_eq!(text.lines().last(), Some(expected));
}

#[test]
fn the_conclusions_of_a_rule_share_its_aggregate() {
    let readers = "?all math:sum ?t ; list:length ?n";
    let rule = format!("{ORDERS} {{ {COSTS} . {readers} }} => {{ ?p :total ?t ; :orders ?n }} .");
    assert_eq!(clauses(&rule).matches("aggregate(").count(), 2);
    let plan = horncast(&rule, &["compile", "--to", "plan"]).succeeds();
    assert_eq!(plan.matches("aggregate(").count(), 1, "{plan}");
}

#[test]
fn a_list_that_is_used_otherwise_stays() {
    for (readers, conclusion) in [
        ("?all math:sum ?r", "?all"),
        ("?all math:sum ?r ; list:member 5", "?r"),
        ("?all math:sum ?r . ?p :claims ?all", "?r"),
        ("?all math:sum ?r . ?N log:notIncludes { ?all list:length 2 }", "?r"),
        ("?all list:unique ?once . ?once math:sum ?r", "?once"),
        ("(?all ?p) string:join ?r", "?r"),
        ("?all list:length ?all", "1"),
    ] {
        let text = clauses(&format!("{{ {COSTS} . {readers} }} => {{ ?p :is {conclusion} }} ."));
        assert!(text.contains("all(") && !text.contains("aggregate("), "{text}");
    }
    let unbound =
        "{ (?z { :a :p ?y } ?all) log:collectAllIn ?S . ?all math:sum ?t } => { :a :is ?t } .";
    assert!(!clauses(unbound).contains("aggregate("));
}

#[test]
fn a_plan_ranks_the_data_only_where_order_may_show() {
    let ranks = |cost: &str, readers: &str| {
        let text = format!(
            "{PREFIXES} :ann a :Buyer . :o1 :by :ann ; :cost 1, {cost} .
            {{ {COSTS} . {readers} }} => {{ ?p :is ?r }} ."
        );
        let (mut theory, context) = (Theory::default(), &mut Context::default());
        let source = Source::new("rules.n3", text, "urn:base");
        theory.add(syntax::parse(Syntax::N3, &source, context).unwrap(), context);
        let plan = horncast::plan(&theory, &RunOptions::default(), context).unwrap();
        plan.inputs.iter().any(|&input| matches!(plan.program[input].role, Role::Appearance))
    };
    assert!(!ranks("1e0", "?all list:length ?r"));
    assert!(!ranks("1.5, \"2\"", "?all math:sum ?r"));
    assert!(!ranks("2", "?all math:sum ?t ; list:length ?n . (?t ?n) math:quotient ?r"));
    assert!(!ranks("2", "?all math:max ?r"));
    assert!(ranks("1e0", "?all math:sum ?r"));
    assert!(ranks("\"1e0\"", "?all math:sum ?r"));
    assert!(ranks("1.0", "?all math:max ?r"));
    assert!(ranks("2", "?all list:first ?r"));
    assert!(ranks("2 . { 1 math:sin ?s } => { :o1 :cost ?s }", "?all math:sum ?r"));
}

fn with_goal(args: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let rule = format!("{ORDERS} {{ {COSTS} . ?all math:sum ?t }} => {{ ?p :is ?t }} .");
    scratch.write_prefixed("rules.n3", &rule);
    scratch.write_prefixed("goal.n3", ":ann :is 12 .");
    scratch.horncast(&[args, &["rules.n3", "--goal", "goal.n3"]].concat())
}

#[test]
fn an_explanation_shows_what_was_summed() {
    let text = with_goal(&["explain"]).succeeds();
    assert!(text.contains("(5 5 2) math:sum 12"), "{text}");
}

#[test]
fn needs_acl2_certifies_a_sum() {
    with_goal(&["prove", "--engine", "acl2"]).succeeds();
}

on_engines!(a_template_variable_without_a_value_still_counts_the_solutions, |engine| {
    let scratch = crate::support::Scratch::new();
    scratch.write_prefixed(
        "in.n3",
        ":a :p 1, 2 .
        { (?x { :a :p ?y } ?all) log:collectAllIn ?S . ?all list:length ?n } => { :a :count ?n } .
        { (?x { :a :p ?y } ()) log:collectAllIn ?S } => { :a :has :none } .",
    );
    let ran = scratch
        .horncast(&["run", "in.n3", "--engine", engine])
        .fails(0, &["nothing gives ?x a value"]);
    assert!(ran.stdout.ends_with("\n:a :count 2 .\n"), "{}", ran.stdout);
});

on_engines!(conclusions_over_different_variables_do_not_store_their_product, |engine| {
    let scratch = crate::support::Scratch::new();
    let values = (0..30).map(|number| number.to_string()).collect::<Vec<_>>().join(", ");
    let columns =
        |name| (0..21).map(|n| format!(":{name}{n} ?x{n}")).collect::<Vec<_>>().join(" ; ");
    let stated = (0..21).map(|n| format!(":p{n} {n}")).collect::<Vec<_>>().join(" ; ");
    let counted = "(?v { ?g :a ?v } ?l) log:collectAllIn ?S . ?l list:length ?n";
    scratch.write_prefixed(
        "in.n3",
        &format!(
            ":g :a {values} ; :b {values} ; {stated} .
        {{ ?g :a ?a ; :b ?b . {counted} }} => {{ ?g :x ?a ; :y ?b ; :n ?n }} .
        {{ ?g {} . {counted} }} => {{ ?g :m ?n ; {} }} .",
            columns("p"),
            columns("q")
        ),
    );
    let args = ["run", "in.n3", "--format", "nt", "--limit", "derived=500", "--engine", engine];
    assert_eq!(scratch.horncast(&args).succeeds().lines().count(), 30 + 30 + 1 + 1 + 21);
});

on_engines!(extremes_that_differ_only_in_late_digits, |engine| {
    let groups = [
        ["1700000000001", "1700000000020", "1700000000003"],
        ["-17000000000000000001", "-17000000000000000000.5", "-17000000000000000003"],
        [
            "1.00000000000000000000000001",
            "1.00000000000000000000000003",
            "1.00000000000000000000000002",
        ],
        [
            "\"2026-01-01T10:00:00.25Z\"^^xsd:dateTime",
            "\"2026-01-01T10:00:00.5Z\"^^xsd:dateTime",
            "\"2026-01-01T11:00:00.125+01:00\"^^xsd:dateTime",
        ],
    ];
    let scratch = crate::support::Scratch::new();
    let data = groups
        .iter()
        .enumerate()
        .map(|(n, it)| format!(":g{n} :v {} ; :top {} .", it.join(", "), it[1]));
    scratch.write_prefixed("in.n3", &(data.collect::<String>() + "
        { ?g :top ?t . (?v { ?g :v ?v } ?l) log:collectAllIn ?S . ?l math:max ?m } => { ?g :max ?m } .
        { ?g :top ?t ; :max ?t } => { ?g :is :right } ."));
    let derived =
        scratch.horncast(&["run", "in.n3", "--format", "nt", "--engine", engine]).succeeds();
    assert_eq!(derived.matches("/right>").count(), groups.len(), "{derived}");
});
