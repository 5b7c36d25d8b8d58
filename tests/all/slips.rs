//! Programs that are nearly right get a warning or a hint, and those that are right get none.

use crate::graphs::run_n3;
use crate::support::Scratch;

#[track_caller]
fn assert_warns(program: &str, options: &[&str], fragments: &[&str]) {
    let ran = run_n3("embedded", program, options).fails(0, fragments);
    assert_eq!(ran.stderr.matches("warning:").count(), 1, "{}", ran.stderr);
}

#[track_caller]
fn assert_silent(program: &str, options: &[&str]) {
    assert_eq!(run_n3("embedded", program, options).fails(0, &[]).stderr, "", "{program}");
}

#[test]
fn a_namespace_that_nearly_is_a_built_in_one() {
    for written in [
        "https://www.w3.org/2000/10/swap/math#",
        "http://www.w3.org/2000/10/swap/math",
        "http://www.w3.org/2000/10/swap/math/",
        "http://w3.org/2000/01/swap/Math#",
    ] {
        let program = format!(
            "@prefix m: <{written}> . :a :n 2 .
             {{ :a :n ?n . ?n m:greaterThan 1 ; m:lessThan 3 }} => {{ :a a :Two }} ."
        );
        let hint =
            format!("the namespace is <http://www.w3.org/2000/10/swap/math#>, not <{written}>");
        assert_warns(&program, &[], &["is not math:greaterThan", "program.n3:3:", &hint]);
    }
    let rule = "{ :a :n ?n } <https://www.w3.org/2000/10/swap/log#implies> { :a :m ?n } .";
    assert_warns(rule, &[], &["is not log:implies"]);
    assert_silent(
        "{ ?x <http://www.w3.org/2006/time#year> ?y ; <http://www.w3.org/2000/10/swap/logic> ?z } => { ?x :y ?y } .",
        &[],
    );
}

#[test]
fn a_standard_namespace_is_wrong_where_it_makes_a_difference() {
    let schema = ":Cat <https://www.w3.org/2000/01/rdf-schema#subClassOf> :Pet . :tom a :Cat .";
    assert_warns(schema, &["--prelude", "rdfs"], &["program.n3: ", "is not rdfs:subClassOf"]);
    let rule = |name| format!("{schema} {{ ?x a ?c . ?c {name} ?d }} => {{ ?x a ?d }} .");
    assert_warns(&rule("rdfs:subClassOf"), &[], &["is not rdfs:subClassOf"]);
    assert_silent(&rule("<https://www.w3.org/2000/01/rdf-schema#subClassOf>"), &[]);

    let premise = ":tom a :Cat . { ?x <http://www.w3.org/1999/02/22-rdf-syntax-nstype> :Cat } => { ?x a :Pet } .";
    assert_warns(premise, &[], &["is not rdf:type"]);
    let typed = r#":a :n "2"^^<https://www.w3.org/2001/XMLSchema#integer> . { :a :n ?n } => { :a :m ?n } ."#;
    assert_silent(typed, &[]);
    let compared = format!("{typed} {{ :a :n ?n . ?n math:greaterThan 1 }} => {{ :a a :Big }} .");
    run_n3("embedded", &compared, &[]).fails(0, &["is not xsd:integer"]);
}

#[test]
fn a_premise_that_nearly_has_a_predicate_of_the_theory() {
    let program = |predicate| {
        format!(
            ":a :parent :b ; :firstName \"A\" . {{ ?x :parent ?y }} => {{ ?x :ancestor ?y }} .
             {{ ?x {predicate} ?y }} => {{ ?x :found ?y }} ."
        )
    };
    for (written, meant) in [
        (":parnet", ":parent"),
        (":parents", ":parent"),
        (":Parent", ":parent"),
        (":first_name", ":firstName"),
        (":ancester", ":ancestor"),
        ("<https://example.org/firstName>", "<http://example.org/firstName>"),
        ("<http://example.org/#firstName>", "<http://example.org/firstName>"),
        ("<http://example.orgfirstName>", "<http://example.org/firstName>"),
    ] {
        let fragments = [written, "program.n3:3:", &format!("did you mean {meant}?")];
        assert_warns(&program(written), &[], &fragments);
    }
    let negated =
        ":a :banned true . { ?all log:notIncludes { :a :baned true } } => { :a :may :enter } .";
    assert_warns(negated, &[], &["did you mean :banned?"]);
    assert_warns(":a :parent :b .", &["--ask", "?x :parnt ?y"], &["did you mean :parent?"]);
    assert_warns(
        ":C rdfs:subclassOf :D .",
        &["--prelude", "rdfs"],
        &["did you mean rdfs:subClassOf?"],
    );
    assert_warns(
        ":C owl:subClassOf :D .",
        &["--prelude", "owl2-rl"],
        &["did you mean rdfs:subClassOf?"],
    );
}

#[test]
fn rdf_surfaces_are_said_to_be_only_facts() {
    let program =
        "(_:x) log:onNegativeSurface { _:x a :Cat . () log:onNegativeSurface { _:x a :Pet } } .";
    assert_warns(program, &[], &["RDF Surfaces are not read", "program.n3:2:"]);
}

#[test]
fn names_that_are_meant_to_differ_get_no_warning() {
    for (stated, asked) in [
        (":height", ":weight"),
        (":line1", ":line2"),
        (":sideA", ":sideB"),
        (":employer", ":employee"),
        (":hasMother", ":hasFather"),
        (":min", ":man"),
    ] {
        assert_silent(&format!(":a {stated} 1 . {{ ?x {asked} ?y }} => {{ ?x :found ?y }} ."), &[]);
    }
    for program in [
        "{ ?x <urn:old:name> ?n } => { ?x :name ?n } .",
        ":a :name 1 . { ?x :name ?n } => { ?x :label ?n } . { ?x <urn:old:name> ?n } => { ?x :label ?n } .",
        ":a :like :b . :like :implies :likes . { ?s ?p ?o . ?p :implies ?q } => { ?s ?q ?o } .
         { ?x :likes ?y } => { ?y :liked ?x } .",
        ":a :says { :b :likes :c } ; :like :d . { :a :says ?f . ?f log:includes { ?x :likes ?y } } => { ?x :is ?y } .",
    ] {
        assert_silent(program, &[]);
    }
}

#[test]
fn the_operators_of_other_languages_get_their_n3() {
    let rule =
        |test| format!(":a :n 1 ; :m 2 . {{ ?x :n ?n ; :m ?m . {test} }} => {{ ?x a :A }} .");
    for (test, hint) in [
        ("?n > 17", "`?n math:greaterThan 17`"),
        ("?n < 17", "`?n math:lessThan 17`"),
        ("?n<?m . ?m > 1", "`?n math:lessThan ?m`"),
        ("?n >= -1.5", "`?n math:notLessThan -1.5`"),
        ("?n =< 3", "`?n math:notGreaterThan 3`"),
        ("?x != :b", "`?x log:notEqualTo :b`"),
        ("?n == 1", "`?n math:equalTo 1`"),
        ("?n > \"b\"", "`?n string:greaterThan \"b\"`"),
        ("?k = ?n + ?m", "`(?n ?m) math:sum ?result`"),
        ("?k = ?n * 2", "`(?n 2) math:product ?result`"),
        ("FILTER(?n > 1)", "math:greaterThan"),
    ] {
        run_n3("embedded", &rule(test), &[]).fails(3, &["program.n3:2:", hint]);
    }
    for (test, hint) in [
        ("?n <= 17", "math:notGreaterThan 17"),
        ("?n <= ?m", "math:notGreaterThan"),
        ("?n = 1", "math:equalTo 1"),
    ] {
        assert_warns(&rule(test), &[], &["not a comparison", hint]);
    }
    for (arrow, hint) in [("->", "=>"), ("==>", "=>"), ("→", "=>"), ("<-", "<="), (":-", "<=")] {
        let program = format!("{{ ?x a :A }} {arrow} {{ ?x a :B }} .");
        run_n3("embedded", &program, &[])
            .fails(3, &[&format!("`{arrow}`"), &format!("}} {hint} {{")]);
    }
}

#[test]
fn only_a_rule_whose_new_terms_come_back_may_be_endless() {
    let warns = |program: &str, options: &[&str]| {
        let scratch = Scratch::new();
        scratch.write_prefixed("in.n3", &format!(":a a :Order ; :net 3 ; :tax 1 . {program}"));
        let ran = scratch.horncast(&[&["check", "in.n3"], options].concat()).fails(0, &[]);
        ran.stderr.contains("termination is not assured")
    };
    let total = "{ ?x a :Order ; :net ?n ; :tax ?t . (?n ?t) math:sum ?s } => { ?x :total ?s } .";
    let plus = "{ (?a ?b) :plus ?c } <= { (?a ?b) math:sum ?c } .";
    for options in [&[][..], &["--prelude", "rdfs"], &["--prelude", "owl2-rl"]] {
        assert!(!warns(total, options));
        assert!(!warns(
            &format!("{total} {{ ?x :total ?s . ?s math:greaterThan 3 }} => {{ ?x a :Large }} ."),
            options
        ));
        assert!(!warns(
            "{ ?x a :Order . (?n { ?x :net ?n } ?l) log:collectAllIn ?all . ?l math:sum ?s } => { ?x :sum ?s } .",
            options
        ));
        let again = "{ ?x :total ?s . ?s math:lessThan 9 } => { ?x :net ?s } .";
        assert!(warns(&format!("{total} {again}"), options));
    }
    assert!(!warns(&format!("{total} {{ ?x :total ?s ; :next ?y }} => {{ ?y a :Order }} ."), &[]));
    assert!(!warns(
        &format!(
            "{plus} {{ ?x :net ?n . (?n 1) :plus ?m . (?m 1) :plus ?k }} => {{ ?x :more ?k }} ."
        ),
        &[]
    ));
    assert!(warns(
        &format!("{plus} {{ ?x :net ?n . (?n 1) :plus ?m }} => {{ ?x :net ?m }} ."),
        &[]
    ));
    assert!(warns(
        "{ ?n :down ?r } <= { (?n 1) math:difference ?m . ?m :down ?r } . { 3 :down ?r } => { :a :b ?r } .",
        &[]
    ));
    let counting = "{ ?x :net ?n . ?n math:lessThan 9 . (?n 1) math:sum ?s } => { ?x :total ?s } .";
    assert!(warns(&format!("{counting} :total rdfs:subPropertyOf :net ."), &["--prelude", "rdfs"]));
}
