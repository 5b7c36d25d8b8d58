//! Faults that the generator, the fuzzer and the public suites have found, on their smallest input.

use crate::support::Scratch;

/// What a program derives, as N-Triples with `http://example.org/` cut from its names.
#[track_caller]
fn derived(program: &str, engine: &str, options: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", program);
    let arguments = [&["run", "rules.n3", "--format", "nt", "--engine", engine], options].concat();
    let printed = scratch.horncast(&arguments).succeeds().replace("http://example.org/", "");
    printed.lines().map(str::to_owned).collect()
}

on_engines!(a_built_in_with_too_few_arguments_is_false, |engine| {
    let program = "{ (1) math:difference ?x } => { :a :is ?x } .
        { :b :is ?x } <= { (1 2 3) math:quotient ?x } . { :b :is ?x } => { :c :is ?x } .
        { [] log:notIncludes { (1) math:difference ?x } } => { :d :is :e } .";
    assert_eq!(derived(program, engine, &[]), ["<d> <is> <e> ."]);
});

on_engines!(premises_may_repeat, |engine| {
    let program = ":a a :C ; :p :b . { ?x a :C . ?x a :C } => { ?x :q :c } .
        { ?x :p ?y . ?x :p ?z . ?x :p ?w } => { :d :p :d } .";
    assert_eq!(derived(program, engine, &[]), ["<a> <q> <c> .", "<d> <p> <d> ."]);
});

on_engines!(a_repeated_variable_makes_no_cyclic_term, [needs_swi, needs_xsb], |engine| {
    let program = ":a :o :b ; :s :a . { ?x :o ?y } => { [] :s ?x } .
        { ?x :s ?x . [] log:notIncludes { ?y :r ?y } } => { ?x :o :c } .
        { ?x :o ?x } => { ?x :r ?x } .";
    for options in [&["--without", "all"][..], &[]] {
        let found = derived(program, engine, options);
        assert_eq!((found.len(), found[0].as_str()), (2, "<a> <o> <c> ."), "{found:?}");
    }
});

on_engines!(a_variable_class_that_asks_a_backward_rule_closes_no_cycle, |engine| {
    let negating = ":b a :G . { ?x a :D } <= { ?x a :G . [] log:notIncludes { ?x a :C } } .";
    let by_subclass = ":D :below :E . { ?c :below ?d . ?x a ?c } => { ?x a ?d } .";
    let by_listing = ":G :is :kept . :D :is :named . { ?c :is :kept . ?x a ?c } => { ?x a :K } .
        { ?x a :K . ?x :p ?y } => { ?x a :C } . :b :q 1 . :c :p 1 .
        { ?c :is :named . ?x a ?c } => { ?x a :E } .";
    for options in [&["--without", "all"][..], &[]] {
        for (rules, count) in [(by_subclass, 1), (by_listing, 2)] {
            let found = derived(&format!("{negating} {rules}"), engine, options);
            assert!(found.len() == count && found[0].ends_with("<E> ."), "{found:?}");
        }
    }
});

#[test]
fn a_cycle_through_the_cells_of_a_concluded_list_is_called_so() {
    let scratch = Scratch::new();
    let program = ":a :has (:b) . { ?x :has ?list . ?list rdf:first ?y } => { ?y :leads ?x } .
        { ?x :has ?list . [] log:notIncludes { ?x :leads :c } } => { ?x :twice (?list ?list) } .";
    scratch.write_prefixed("rules.n3", program);
    scratch.horncast(&["run", "rules.n3"]).fails(4, &["through the rdf:first and rdf:rest"]);
}

on_engines!(what_is_true_is_not_also_undefined, [needs_swi, needs_xsb], |engine| {
    let scratch = Scratch::new();
    let program = ":x :p :b ; :q :d . :d a :C . { ?x ?p ?v . ?x :q ?y } => { ?y ?p ?v } .
        { ?x :p ?y } => { ?x :q ?y } .
        { ?x :p ?y . [] log:notIncludes { ?x a :C } } => { ?y :q ?x } .";
    scratch.write_prefixed("rules.n3", program);
    scratch.write("ask.rq", "SELECT DISTINCT ?s { ?s <http://example.org/q> ?o }");
    let run = |options: &[&str]| {
        scratch.horncast(&[&["run", "rules.n3", "--engine", engine], options].concat())
    };
    let ran = run(&[]).fails(0, &[":x :q :x ;\n    a :C ."]);
    assert!(ran.stdout.contains(":x :q :b ."), "{}", ran.stdout);
    let ran = run(&["--query", "ask.rq", "--format", "csv"]);
    assert_eq!((ran.stdout.lines().count(), ran.stderr.as_str()), (4, ""));
});

on_engines!(
    a_call_that_joins_a_recursion_late_keeps_its_answers,
    [needs_swi, needs_xsb],
    |engine| {
        let program = ":b :p :a . :a :p :d . :d :l () . { ?y :p ?z . ?x :p ?y } => { ?x :p ?z } .
            { ?x :k (:d ?x) } <= { ?x :l ?list . ?list rdf:rest ?rest } .
            { ?y :p :b } <= { ?x :o ?y } . { ?x :p ?y . ?x ?p ?v } => { ?y :uses ?p } .
            { ?x :s ?y } <= { ?x :p ?y . [] log:notIncludes { ?y :k ?any } } .";
        for options in [&["--without", "all"][..], &[]] {
            let found = derived(program, engine, options);
            assert!(found.contains(&"<b> <p> <d> .".to_owned()), "{found:?}");
        }
    }
);

#[test]
fn a_prefixed_name_must_give_a_valid_iri() {
    for (file, namespace, name) in [
        ("a.n3", "http://h:80", ":a"),
        ("a.ttl", "http://h:80", ":a"),
        ("a.n3", "urn:x#", ":a\u{fffd}"),
    ] {
        let scratch = Scratch::new();
        scratch.write(file, format!("@prefix : <{namespace}> .\n{name} <urn:p> 1 .\n"));
        scratch.horncast(&["run", file]).fails(3, &["nvalid", &format!("{file}:2:1")]);
    }
}
