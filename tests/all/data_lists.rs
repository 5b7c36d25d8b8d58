//! The lists of RDF files, which keep their nodes.

use horncast::{Input, Reasoner, Syntax};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::graphs::{assert_isomorphic, assert_same_graph};
use crate::support::{PREFIXES, Ran, Scratch, rows};

fn files(data: &str, rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.trig", data);
    scratch.write_prefixed("rules.n3", rules);
    scratch
}

fn run(scratch: &Scratch, engine: &str, options: &[&str]) -> String {
    let command = ["run", "data.trig", "rules.n3", "--engine", engine, "--timeout", "300"];
    scratch.horncast(&[&command, options].concat()).succeeds()
}

fn run_bundle(scratch: &Scratch, args: &[&str]) -> String {
    let mut command = std::process::Command::new(scratch.path().join("bundle/run.sh"));
    Ran::from(command.args(args).current_dir(scratch.path()).output().unwrap()).succeeds()
}

/// Also a bundle that has seen none of the data must derive it.
#[track_caller]
fn assert_derives(engine: &str, data: &str, rules: &str, expected: &str) {
    let scratch = files(data, rules);
    assert_same_graph(&run(&scratch, engine, &[]), expected);
    if engine == "embedded" {
        return assert_same_graph(&run(&scratch, engine, &["--without", "all"]), expected);
    }
    scratch.horncast(&["compile", "rules.n3", "--to", engine, "-o", "bundle"]).succeeds();
    scratch.horncast(&["facts", "bundle", "data.trig"]).succeeds();
    assert_same_graph(&run_bundle(&scratch, &[]), expected);
}

on_engines!(equal_lists_are_two_things, |engine| {
    let scratch = files(
        ":a :p (1 2) . :b :p (1 2) . :c :p _:l . :d :p _:l . _:l rdf:first 1 ; rdf:rest (2) ; :mark :m .
         :g { :e :p (1 2) } :h { :f :p (3) }",
        "{ ?x :p ?l . ?y :p ?l . ?x log:notEqualTo ?y } => { ?x :shares ?y } .
         { ?x :p [ :mark ?m ] } => { ?x :marked ?m } .",
    );
    let expected = ":c :shares :d ; :marked :m . :d :shares :c ; :marked :m .";
    assert_same_graph(&run(&scratch, engine, &[]), expected);
    scratch.write(
        "q.rq",
        "SELECT ?g ?x { GRAPH ?g { ?cell <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> ?x } }",
    );
    let answers = run(&scratch, engine, &["--query", "q.rq", "--format", "csv"]);
    assert_eq!(rows(&answers.replace("http://example.org/", "")), ["g,1", "g,2", "g,x", "h,3"]);
});

#[test]
fn turtle_without_its_extension_keeps_equal_lists_apart() {
    let scratch =
        files("", "{ ?x :p ?l . ?y :p ?l . ?x log:notEqualTo ?y } => { ?x :shares ?y } .");
    let shares = |data: &str| {
        scratch.write_prefixed("data.txt", data);
        scratch.horncast(&["run", "data.txt", "rules.n3"]).succeeds().contains(":shares")
    };
    assert!(!shares(":a :p (1) . :b :p (1) ."));
    assert!(!shares(
        ":a :p [ rdf:first 1 ; rdf:rest rdf:nil ] . :b :p [ rdf:first 1 ; rdf:rest rdf:nil ] ."
    ));
    assert!(shares(":a :p (1) . :b :p (1) . { :a :q 1 } => { :a :q 2 } ."));
}

on_engines!(a_prelude_types_each_list_by_its_own_property, |engine| {
    let scratch = files(
        ":crew rdfs:range :Crew . :guests rdfs:range :Party . :Crew owl:disjointWith :Party .
         :boat :crew (:ida) ; :guests (:ida) .
         :Both owl:intersectionOf (:A :B) . :Either owl:unionOf (:A :B) . :x a :A . :y a :A, :B .",
        "",
    );
    scratch.write("q.rq", "PREFIX : <http://example.org/> SELECT ?x { ?x a :Both, :Either }");
    let options = ["--prelude", "owl2-rl", "--query", "q.rq", "--format", "csv"];
    assert_eq!(rows(&run(&scratch, engine, &options)), ["http://example.org/y", "x"]);
});

on_engines!(a_term_in_a_variable_equals_a_chain, [embedded, needs_swi, needs_xsb], |engine| {
    assert_derives(
        engine,
        ":a :p (1 2 1) . :b :p (1 2 1) . :c :p (1 2) . :g :edges ((:x :y) (:y :x) (:y :z)) .",
        "{ ?x :p ?l . ?l list:reverse ?k . ?l log:notEqualTo ?k } => { ?x a :Lopsided } .
         { ?x :p ?l . ?l list:reverse ?k . ?k log:equalTo ?l } => { ?x a :Palindrome } .
         { :g :edges ?l . ?e list:in ?l . ?e list:reverse ?r . ?r list:in ?l . ?e list:first ?v }
           => { :g :returnsTo ?v } .
         { :g :edges ?l . ?e list:in ?l . ?e list:reverse ?r . ?l list:notMember ?r . ?e list:last ?v }
           => { :g :endsAt ?v } .
         { :g :edges ?l . ?e log:equalTo (:y :z) . ?e list:in ?l } => { :g a :Found } .
         { :a :p ?l . ?x :p ?m . ?l log:equalTo ?m } => { :a :shares ?x } .",
        ":c a :Lopsided . :a a :Palindrome ; :shares :a . :b a :Palindrome .
         :g :returnsTo :x, :y ; :endsAt :z ; a :Found .",
    );
});

on_engines!(a_stored_term_joins_with_a_chain, |engine| {
    assert_derives(
        engine,
        ":a :p (1 2) . :b :p (1 2) . :c :p (3 (4)) . :d :p (5) .",
        ":policy :allows (1 2), (3 (4)) .
         { :policy :allows ?l . ?x :p ?l } => { ?x a :Allowed } .
         { ?x :p ?l . [] log:notIncludes { :policy :allows ?l } } => { ?x a :Barred } .
         { :policy :allows ?l . ?x :p ?l . ?y :p ?l . ?x log:notEqualTo ?y } => { ?x :shares ?y } .
         { (2 1) list:reverse ?r } => { :k :v ?r } .
         { ?x :p ?r . :k :v ?r } => { ?x a :Reversed } .
         { ?l :isOf ?x } <= { ?x :p ?l } .
         { (5) list:reverse ?l . ?l :isOf ?x } => { ?x a :Asked } .",
        ":a a :Allowed, :Reversed . :b a :Allowed, :Reversed . :c a :Allowed .
         :d a :Barred, :Asked . :k :v (1 2) .",
    );
});

#[test]
fn a_member_of_a_matched_chain_joins_with_a_term() {
    assert_derives(
        "embedded",
        ":a :p (0 (1 2)) . :b :p (0 (3)) .",
        ":policy :allows (1 2) . { ?x :p (0 ?l) . :policy :allows ?l } => { ?x a :Allowed } .",
        ":a a :Allowed .",
    );
}

#[test]
fn a_formula_has_a_chain_as_a_term() {
    assert_derives(
        "embedded",
        ":a :p (1 2) .",
        "{ :a :p ?l . { :s :p ?l } log:equalTo { :s :p (1 2) } } => { :a a :Equal } .
         { :a :p ?l . { :s :p (1 2) } log:includes { :s :p ?l } } => { :a a :Included } .
         { :a :p ?l . { :s :p ?l } log:n3String ?s . ?s string:contains \"1 2\" } => { :a a :Text } .
         { :a :p ?l . { :s :p ?l . { :s :p (?x ?y) } => { :s :f ?x } } log:conclusion ?c .
           ?c log:includes { :s :f ?z } } => { :a :starts ?z } .",
        ":a a :Equal, :Included, :Text ; :starts 1 .",
    );
}

on_engines!(patterns_take_chains, |engine| {
    assert_derives(
    engine,
    ":a :at (1 2) . :b :at (1 2 3) . :c :box ((0 1) (5 7)) . :d :long (1 2 3 4 5 6 7 8) .
     :e :at [ rdf:first 1, 2 ; rdf:rest (2) ] . :f :at [ rdf:first 1 ; rdf:rest [ rdf:first 2 ] ] .",
    "{ ?s :at (?x ?y) } => { ?s :x ?x } .
     { ?s :at (1 2 3) } => { ?s a :Counted } .
     { ?s :at [ rdf:rest (2 ?z) ] } => { ?s :z ?z } .
     { ?s :box ((?l ?b) (?r ?t)) } => { ?s :top ?t } .
     { ?s :box ((0 1) (5 7)) } => { ?s a :Known } .
     { ?s :long (1 2 3 4 5 6 7 ?last) } => { ?s :last ?last } .
     { ?s :at ?l . ?l log:equalTo (1 ?y) } => { ?s :y ?y } .
     { ?s :at ?l ; a :Counted . ?S log:notIncludes { ?s :at (?p ?q) } } => { ?s a :NoPair } .",
    ":a :x 1 ; :y 2 . :b a :Counted, :NoPair ; :z 3 . :c :top 7 ; a :Known . :d :last 8 ."
)
});

on_engines!(built_ins_take_chains, |engine| assert_derives(
    engine,
    ":a :has (4 5 6) ; :back (6 5 4) ; :rows ((1 2) (3)) ; :pair (9 2) .",
    "{ :a :has ?l . ?l math:sum ?n } => { :a :sum ?n } .
     { :a :has ?l . ?l list:rest ?r . ?r list:length ?n } => { :a :more ?n } .
     { :a :has ?l . ?l list:isList ?is ; list:last ?n } => { :a :is ?is ; :last ?n } .
     { :a :has ?l . ?l list:reverse ?r . ?s :back ?r } => { ?s a :Mirror } .
     { :a :has ?l . (?l (7)) list:append ?all } => { :a :longer ?all } .
     { :a :has ?l . (?front (6)) list:append ?l } => { :a :front ?front } .
     { :a :has ?l . ?l log:notEqualTo (4 5 6) } => { :a a :Wrong } .
     { :a :pair ?l . ?l math:difference ?n } => { :a :difference ?n } .
     { :a :rows ?m . ?m list:member ?row . ?row math:sum ?n } => { :a :rowSum ?n } .
     { :a :rows ?m . ?m list:member (?only) } => { :a :only ?only } .
     { :a :rows ?m . ?m list:append ?flat } => { :a :flat ?flat } .",
    ":a :sum 15 ; :more 2 ; :is true ; :last 6 ; a :Mirror ; :longer (4 5 6 7) ; :front (4 5) ;
        :difference 7 ; :rowSum 3 ; :only 3 ; :flat (1 2 3) ."
));

on_engines!(
    lists_of_chains_are_compared_by_their_members,
    [embedded, needs_swi, needs_xsb],
    |engine| {
        assert_derives(
        engine,
        ":a :rows ((2) (1) (2)) . :b :row (8) . :c :row (7) .",
        "{ :a :rows ?m . ?m list:removeDuplicates ?once } => { :a :once ?once } .
         { (?l { ?s :row ?l } ?all) log:collectAllIn ?S . ?all list:sort ?sorted } => { :all :are ?sorted } .",
        ":a :once ((2) (1)) . :all :are ((7) (8)) ."
    )
    }
);

on_engines!(backward_rules_take_chains, |engine| assert_derives(
    engine,
    ":a :has (4 5) . :b :has (4 5) .",
    "{ (?x ?y) :area ?n } <= { (?x ?y) math:product ?n } .
     { () :size 0 } <= true .
     { ?l :size ?n } <= { ?l list:firstRest (?f ?r) . ?r :size ?m . (?m 1) math:sum ?n } .
     { ?s :sides ?l } <= { ?s :has ?l } .
     { :a :has ?l . ?l :area ?n ; :size ?k } => { :a :covers ?n ; :counts ?k } .
     { ?s :sides (?x 5) } => { ?s :width ?x } .",
    ":a :covers 20 ; :counts 2 ; :width 4 . :b :width 4 ."
));

on_engines!(a_derived_chain_may_end_in_a_stated_one, |engine| assert_derives(
    engine,
    ":a :has (4 5) .",
    "{ :a :has ?l } => { :more rdf:first 3 ; rdf:rest ?l . :b :holds :more } .
     { :b :holds ?l . ?l math:sum ?n } => { :b :sum ?n } .
     { :b :holds (?x 4 5) } => { :b :starts ?x } .",
    ":more rdf:first 3 ; rdf:rest (4 5) . :b :holds :more ; :sum 12 ; :starts 3 ."
));

on_engines!(a_list_in_a_conclusion_is_the_same_node_and_shows_its_members, |engine| {
    let (data, rules) = (":a :p (1 (2)) . :c :r (9) .", "{ ?s :p ?l } => { ?s :q ?l } .");
    assert_derives(engine, data, rules, ":a :q (1 (2)) .");
    let wrapped =
        ":c :in (0 (9)) . :a :says <<( :a :p _:l )>> . _:l rdf:first 1 ; rdf:rest ((2)) .";
    let wrappers =
        "{ ?s :r ?l } => { ?s :in (0 ?l) } . { ?s :p ?l } => { ?s :says <<( ?s :p ?l )>> } .";
    let wrapping = files(data, wrappers);
    assert_isomorphic(&run(&wrapping, engine, &[]), wrapped);
    if engine != "embedded" {
        wrapping
            .horncast(&["compile", "data.trig", "rules.n3", "--to", engine, "-o", "bundle"])
            .succeeds();
        assert_isomorphic(&run_bundle(&wrapping, &[]), wrapped);
    }
    let all = run(&files(data, rules), engine, &["--all", "--format", "ttl"]);
    assert_isomorphic(&all, ":a :p _:l ; :q _:l . _:l rdf:first 1 ; rdf:rest ((2)) . :c :r (9) .");
});

on_engines!(a_list_in_a_named_graph_is_a_list_there, |engine| {
    let rules =
        "{ ?s :p ?l . ?l math:sum ?n } => { ?s :sum ?n } . { ?s :p (?x 2) } => { ?s :x ?x } .";
    let scratch = files(":g { :a :p (1 2) }", rules);
    assert_same_graph(&run(&scratch, engine, &["--union-graphs"]), ":a :sum 3 ; :x 1 .");
    let model = ["--model", "m=data.ttl", "--model", "m=rules.n3", "--from-model", "m"];
    scratch.write_prefixed("data.ttl", ":a :p (1 2) .");
    let found =
        scratch.horncast(&[&["run", "--engine", engine, "--format", "nt"], &model[..]].concat());
    assert_isomorphic(&found.succeeds(), ":a :p (1 2) ; :sum 3 ; :x 1 .");
});

on_engines!(a_long_list_takes_room_in_step_with_its_length, |engine| {
    let members: String = (1..=4000).map(|member| format!("{member} ")).collect();
    let rules = "{ :a :p ?l . ?l list:rest ?r . ?r list:length ?n } => { :a :more ?n } .
        { ?cell rdf:rest (?last) } => { :a :last ?last } . { ?cell rdf:first [] } => { ?cell a rdf:List } .";
    let scratch = files(&format!(":a :p ({members}) ."), rules);
    let all = run(&scratch, engine, &["--all", "--format", "nt", "--limit", "memory=300"]);
    assert_eq!(all.lines().count(), 3 * 4000 + 3);
    assert!(all.contains("more> \"3999\"") && all.contains("last> \"4000\""));
});

on_engines!(the_cells_of_a_list_term_are_written_once, |engine| {
    let rules = ":s :p (:a :b) . { ?cell rdf:first [] } => { ?cell a rdf:List } .";
    let cells =
        "_:x a rdf:List ; rdf:first :a ; rdf:rest [ a rdf:List ; rdf:first :b ; rdf:rest () ] .";
    let scratch = files("", rules);
    for format in ["nt", "ttl"] {
        assert_isomorphic(&run(&scratch, engine, &["--format", format]), cells);
    }
    if engine != "embedded" {
        scratch.horncast(&["compile", "rules.n3", "--to", engine, "-o", "bundle"]).succeeds();
        assert_isomorphic(&run_bundle(&scratch, &[]), cells);
    }
});

on_engines!(a_prolog_bundle_reads_chains_from_n_triples, [needs_swi, needs_xsb], |engine| {
    let rules = "{ ?s :p ?l . ?l list:append ?all } => { ?s :flat ?all ; :q ?l } .
        { ?s :p ?l . ?t :p ?l . ?s log:notEqualTo ?t } => { ?s :shares ?t } .";
    let scratch = files(":a :p ((1) (2)) . :b :p ((1) (2)) .", rules);
    scratch.horncast(&["convert", "data.trig", "--to", "nt", "-o", "data.nt"]).succeeds();
    scratch.horncast(&["compile", "rules.n3", "--to", engine, "-o", "bundle"]).succeeds();
    let expected = ":a :flat (1 2) ; :q ((1) (2)) . :b :flat (1 2) ; :q ((1) (2)) .";
    assert_isomorphic(&run_bundle(&scratch, &["data.nt"]), expected);
});

const PROVABLE: &str = "{ ?s :box ((?l ?b) ?far) } => { ?s :left ?l } .
    { (?x ?y) :second ?y } <= true .
    { ?s :size ?l . ?l math:sum ?n ; :second ?h } => { ?s :girth ?n ; :height ?h } .";

on_engines!(
    a_goal_follows_from_chains,
    [embedded, needs_acl2, needs_vampire, needs_eprover],
    |engine| {
        let scratch = files(":c :box ((0 1) (5 7)) ; :size (5 6) . :d :size (5 6) .", PROVABLE);
        let prove = |goal| {
            scratch.write_prefixed("goal.ttl", goal);
            let files = ["data.trig", "rules.n3", "--goal", "goal.ttl"];
            scratch.horncast(&[&["prove", "--engine", engine], &files[..]].concat())
        };
        prove(":c :left 0 ; :girth 11 ; :height 6 ; :size (5 6) .").succeeds();
        let shared = prove(":c :size _:l . :d :size _:l . _:l rdf:first 5 ; rdf:rest (6) .");
        assert!([1, 6].contains(&shared.status), "{shared:?}");
    }
);

#[test]
fn an_explanation_shows_the_cells_that_a_pattern_has_matched() {
    let scratch = files(":c :box ((0 1) (5 7)) ; :size (5 6) .", PROVABLE);
    scratch.write_prefixed("goal.ttl", ":c :left 0 ; :height 6 .");
    let shown =
        scratch.horncast(&["explain", "data.trig", "rules.n3", "--goal", "goal.ttl"]).succeeds();
    assert!(shown.contains("chain as a list") && shown.contains("rdf:first 0"), "{shown}");
}

on_engines!(
    a_prover_takes_a_chain_for_the_list_of_a_built_in,
    [needs_acl2, needs_vampire],
    |engine| {
        let rules = "{ ?s :size ?l . ?l math:sum ?n ; log:equalTo (?w ?h) } => { ?s :girth ?n ; :width ?w } .";
        let scratch = files(":c :size (5 6) .", rules);
        scratch.write_prefixed("goal.ttl", ":c :girth 11 ; :width 5 .");
        let prove = ["prove", "data.trig", "rules.n3", "--goal", "goal.ttl", "--engine", engine];
        let proof = scratch.horncast(&prove).succeeds();
        assert!(engine != "acl2" || !proof.contains("assuming"), "{proof}");
    }
);

#[test]
fn a_list_that_a_triple_term_has_too_keeps_its_node() {
    let scratch = files(":a :p (1 2) {| :by :b |} .", "");
    let all = run(&scratch, "embedded", &["--all", "--format", "ttl"]);
    assert_isomorphic(&all, ":a :p (1 2) {| :by :b |} .");
}

#[test]
fn sparql_constructs_only_its_template_and_a_filter_shows_the_members() {
    let scratch = files(":a :p (1) .", "");
    scratch.write("q.rq", "CONSTRUCT WHERE { ?s <http://example.org/p> ?l }");
    assert_isomorphic(&run(&scratch, "embedded", &["--query", "q.rq"]), ":a :p [] .");
    scratch.write_prefixed("q.n3", "{ ?s :p ?l } => { ?s :p ?l } .");
    assert_isomorphic(&run(&scratch, "embedded", &["--query", "q.n3"]), ":a :p (1) .");
}

#[test]
fn many_rules_that_differ_in_a_list_match_chains() {
    let rules: String =
        (0..300).map(|n| format!("{{ ?s :at ({n} 0) }} => {{ ?s :x {n} }} .")).collect();
    assert_derives("embedded", ":a :at (299 0) .", &rules, ":a :x 299 .");
}

#[test]
fn the_library_gives_a_list_from_a_text_with_its_cells() {
    let text = |syntax, text| Input::text(syntax, format!("{PREFIXES}{text}"));
    let reasoner = Reasoner::new(text(Syntax::N3, "{ ?s :p ?l } => { :all :has ?l } .")).unwrap();
    let quads = reasoner.run([text(Syntax::Turtle, ":a :p (1) . :b :p (1) .")]).unwrap().quads;
    let found: String = quads.iter().map(|quad| format!("{quad} .\n")).collect();
    assert_isomorphic(&found, ":all :has (1), (1) .");
}

/// Few members and few labels, so that lists are often equal, shared, cyclic or broken.
fn graph() -> impl Strategy<Value = String> {
    let pick = |texts: &'static [&'static str]| prop::sample::select(texts).prop_map(String::from);
    let node = || pick(&["_:a", "_:b", "_:c", ":n"]);
    let term =
        prop_oneof![3 => pick(&["1", ":x", "()"]), 1 => node()].prop_recursive(3, 8, 3, |it| {
            prop::collection::vec(it, 1..3).prop_map(|members| format!("({})", members.join(" ")))
        });
    let list = term.clone().prop_map(|member| format!("({member})"));
    let rest = prop_oneof![node(), list.clone(), pick(&["()"])];
    let predicate = pick(&[":p", ":p", ":q", "rdf:first", "rdf:rest"]);
    let subject = prop_oneof![3 => pick(&[":s", ":t"]), 1 => node(), 1 => list];
    let statement = prop_oneof![
        3 => (subject, predicate, term.clone()).prop_map(|(s, p, o)| format!("{s} {p} {o} .\n")),
        1 => (node(), term, rest).prop_map(|(s, f, r)| format!("{s} rdf:first {f} ; rdf:rest {r} .\n")),
    ];
    prop::collection::vec(statement, 0..8).prop_map(|statements| statements.concat())
}

proptest! {
    #![proptest_config(Config {
        cases: 150,
        rng_seed: RngSeed::Fixed(15),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn what_is_read_is_written_as_the_same_graph(default in graph(), named in graph()) {
        let scratch = Scratch::new();
        scratch.write_prefixed("data.ttl", &default);
        for format in ["nt", "ttl", "n3"] {
            let written = scratch.horncast(&["run", "data.ttl", "--all", "--format", format]);
            assert_isomorphic(&written.succeeds(), &default);
        }
        let both = format!("{default} :g {{ {named} }}");
        scratch.write_prefixed("data.trig", &both);
        assert_isomorphic(&scratch.horncast(&["run", "data.trig", "--all", "--format", "trig"]).succeeds(), &both);
    }
}
