//! Metalog programs, from text to answers.

use crate::support::{Ran, Scratch, example, rows};

fn horncast(command: &str, program: &str, arguments: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write("in.metalog", program);
    scratch.horncast(&[&[command, "in.metalog"], arguments].concat())
}

fn answers(program: &str, engine: &str) -> Vec<String> {
    rows(&horncast("run", program, &["--engine", engine]).succeeds())
}

on_engines!(the_garden_example_is_answered_in_sentences, |engine| {
    let garden = example("metalog/garden.metalog");
    let printed = Scratch::new().horncast(&["run", &garden, "--engine", engine]).succeeds();
    let expected = [
        r#""basil" "suits" "the south bed"."#,
        r#""tomato" "shelter" "basil"."#,
        r#""tomato" "suits" "the south bed"."#,
    ];
    assert_eq!(rows(&printed), expected);
});

on_engines!(the_1998_example_finds_all_earlier_editions, |engine| {
    let editions = example("metalog/editions.metalog");
    let run = ["run", &editions, "--engine", engine, "--format", "csv"];
    let expected = ["Edition", "http://example.org/atlas#first", "http://example.org/atlas#second"];
    assert_eq!(rows(&Scratch::new().horncast(&run).succeeds()), expected);
});

on_engines!(four_languages_make_one_program, |engine| {
    let files = ["staff.rdf", "seniority.n3", "mentors.triple", "question.metalog"];
    let files = files.map(|file| example(&format!("mixed/{file}")));
    let run = [&["run", "--engine", engine][..], &files.each_ref().map(String::as_str)].concat();
    assert_eq!(Scratch::new().horncast(&run).succeeds(), "\"Noor\" \"mentor\" \"Piet\".\n");
});

on_engines!(bags_match_in_any_order_and_seqs_do_not, |engine| {
    let program = r#"
        "al" and "bo" "row" "boat". "cy" and "di" in this order "row" "canoe".
        if A and B "row" _CRAFT then A "helps" B.
        if A and B in this order "row" _CRAFT then A "leads" B.
        X "helps" Y? X "leads" Y?"#;
    let expected = [r#""al" "helps" "bo"."#, r#""bo" "helps" "al"."#, r#""cy" "leads" "di"."#];
    assert_eq!(answers(program, engine), expected);
});

on_engines!(arithmetic_negation_and_alternatives_are_computed, |engine| {
    let program = r#"
        "al" "age" "20". "bo" "age" "40". "cy" "age" "30". "cy" "drinks" "tea". "al" "drinks" "rum".
        if X "age" A and X does not "drinks" "tea" or "milk" then X "score" A plus "1" times "2".
        X "score" S and S minus "2" is less than or equal to "20"?"#;
    let expected = r#""al" "score" "22" and "22" sub "2" less_or_equal "20"."#;
    assert_eq!(answers(program, engine), [expected]);
});

on_engines!(the_property_view_sees_a_value_given_in_any_of_four_ways, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed(
        "data.ttl",
        r#":d :by "direct", [ a rdf:Seq ; rdf:_1 "listed" ; rdfs:label "no member" ] .
        [] rdf:subject :d ; rdf:predicate :by ; rdf:object "reified" .
        [] rdf:subject :d ; rdf:predicate :by ; rdf:object [ a rdf:Bag ; rdf:_12 "both" ] ."#,
    );
    let view = "--prelude=metalog-properties";
    let question = r#"the "http://example.org/by" of _DOCUMENT is WHO?"#;
    let run = ["run", "data.ttl", view, "--ask", question, "--format", "csv", "--engine", engine];
    let mut values = rows(&scratch.horncast(&run).succeeds());
    values.retain(|value| !value.starts_with("_:"));
    assert_eq!(values, ["WHO", "both", "direct", "listed", "reified"]);
});

#[test]
fn sentences_are_read_by_position() {
    let cases = [
        (r#"If X "p" Y then Y "q" X."#, "p(X, Y) => q(Y, X)"),
        (r#"the "age" of "al" and "bo" is 3."#, r#"age(Bag("al", "bo"), 3)"#),
        (r#"X is the "boss" of Y?"#, "boss(X, Y) ?"),
        (r#"X "p" A and B and C and D "q" E?"#, "p(X, Bag(A, B, C)) and q(D, E) ?"),
        (r#"X "p" A and B, and C and D "q" E?"#, "p(X, Bag(A, B)) and q(Bag(C, D), E) ?"),
        (r#"X "p" A or B or C "q" D and D "r" E?"#, "p(X, Alt(A, B)) or (q(C, D) and r(D, E)) ?"),
        (r#"A and B "won" "race" in this order?"#, r#"won(Seq(A, B), "race") ?"#),
        (r#"X "p" Y and not (Y "q" Z or Z less 2)?"#, "p(X, Y) and not (q(Y, Z) or less(Z, 2)) ?"),
        (
            r#"X "p" A and B equals A plus 1 times 2?"#,
            "p(X, A) and equals(B, add(A, times(1, 2))) ?",
        ),
        (r#"What "tongue" does "jo" "speak"?"#, r#"speak("jo", TONGUE) ?"#),
        (r#"who does not "like" "tea"?"#, r#"not like(WHO, "tea") ?"#),
        (r#"do you know who "is" "tall"?"#, r#"is(WHO, "tall") ?"#),
        (r#"what is the "age" of "jo"?"#, r#"age("jo", WHAT) ?"#),
        (r#""jo" "comes" from "Leeds" (of all places)."#, r#"comes("jo", "Leeds")"#),
        (r#""jo" "is" from the list "http://e.org/v" "a"."#, r#"<http://e.org/v#is>("jo", "a")"#),
        (r#"namespace "e" is "urn:e:". "e:a" "b" from "e" "c d"."#, r#"e:b(e:a, "c d")"#),
        (r#"namespace "urn:e:". "a" "b" "c"@en."#, r#"<urn:e:b>("a", "c"@en)"#),
        (r#"JO represents "Jo". comment: See "a. b". JO "is" "x"."#, r#"is("Jo", "x")"#),
        ("“Jo” „is“ «tall».", r#"is("Jo", "tall")"#),
        ("if p(x) and q(x, y) then r(y, x);", "p(x) and q(x, y) => r(y, x)"),
    ];
    for (text, expected) in cases {
        let source = horncast::syntax::Source::new("in.metalog", text, "file:///");
        let mut context = horncast::Context::default();
        context.readings = Some(String::new());
        horncast::syntax::metalog::parse(&source, &mut context).unwrap();
        assert_eq!(
            context.readings.unwrap().lines().last().map(str::trim),
            Some(expected),
            "{text}"
        );
    }
}

#[test]
fn check_shows_the_reading_under_the_sentence() {
    let shown = horncast("check", "\n\"jo\" has a \"cat\"\n  named \"Tom\".", &["--show-reading"]);
    let expected = "in.metalog:2: \"jo\" has a \"cat\" named \"Tom\".\n    cat(\"jo\", \"Tom\")\n";
    assert!(shown.stdout.contains(expected), "{shown:?}");
}

#[test]
fn likely_slips_get_warnings() {
    for (program, warning) in [
        (r#"if X "p" COLOUR then X "q" COLOR."#, "`COLOR` is used only once"),
        (r#""jo" is "tall"."#, "too few holders"),
        (r#"X "is" "wet" if X "is" "out"."#, "too many holders"),
        (r#""jo" never "eats" "fish"."#, "`never` is ignored"),
        (r#""jo" doesn’t "eat" "fish"."#, "only `not` negates"),
    ] {
        horncast("check", program, &[]).fails(0, &[warning, "in.metalog:1"]);
    }
}

#[test]
fn each_bad_sentence_gets_its_own_error() {
    let program = "\"a\" \"knows\" John.\n\"a\" \"b\" \"c\"; so.\nX \"is\"?\n\"a\" \"b\" \"c\"";
    let messages = ["mixes upper and lower case", "`;` is reserved", "too few", "does not end"];
    horncast("run", program, &[]).fails(3, &messages);
    horncast("run", "\u{1b}[31m", &[]).fails(3, &["control character"]);
    let program = "IF { p(X, Y) THEN { q(X, Y) }\nIF { p(X, Y) OR r(X, Y) } THEN { q(X, Y) }";
    horncast("run", program, &[]).fails(3, &["in.metalog:1", "in.metalog:2", "English-like"]);
    horncast("run", &("(".repeat(20_000) + "."), &[]).fails(6, &["nesting"]);
}

#[test]
fn the_1998_syntax_has_horn_atoms() {
    let program =
        r#"if red(X) and round(X) then ripe(X); red("a"); round("a"); red("b"); ripe(X)?"#;
    assert_eq!(answers(program, "embedded"), [r#"ripe("a")."#]);
}

#[test]
fn tags_are_checked() {
    let counting = r#""a" "n" 1. if X "n" N and N less 3 then X "n" N plus 1."#;
    horncast("run", &format!("restriction \"logic programming\". {counting}"), &[]).succeeds();
    horncast("run", &format!("this is datalog. {counting}"), &[]).fails(3, &["in.metalog:1"]);
    horncast("run", r#"version "2.0b". "a" "b" "c"."#, &[]).succeeds();
    horncast("run", "VERSION 3.0 IF { p(X, Y) } THEN { q(X, Y) }", &[]).fails(4, &["Metalog 3.0"]);
}

#[test]
fn an_import_is_read_and_its_literals_join_with_strings() {
    let scratch = Scratch::new();
    scratch.write_prefixed("my data.ttl", r#":book :by "Jo" ."#);
    scratch.write(
        "in.metalog",
        r#"import "my data.ttl". "Jo" "lives" in "Leeds". namespace "e" is "http://example.org/".
        if B "e:by" WHO and WHO "lives" TOWN then B "home" TOWN. what "town" does "e:book" "home"?"#,
    );
    assert_eq!(
        scratch.horncast(&["run", "in.metalog"]).succeeds(),
        "\"e:book\" \"home\" \"Leeds\".\n"
    );
}

#[test]
fn a_string_subject_reaches_rdf_whole() {
    let program = r#""Jo" "knows" "Al B". if _X "knows" Y then Y "is" "known"."#;
    let expected = "<urn:horncast:name#Al%20B> <urn:horncast:name#is> \"known\" .\n";
    assert_eq!(horncast("run", program, &["--format", "nt"]).succeeds(), expected);
}

#[test]
fn the_rdf_form_is_read_in_the_layout_of_listings_and_beside_plain_data() {
    let predicate = |name: &str, [first, second]: [&str; 2]| {
        let member = |variable| format!("<rdf:li><Variable>{variable}</Variable></rdf:li>");
        let members = member(first) + &member(second);
        format!(
            "<rdf:li><Predicate name='{name}'><rdf:seq>{members}</rdf:seq></Predicate></rdf:li>"
        )
    };
    let halves = predicate("owns", ["X", "Y"]) + &predicate("ownedBy", ["Y", "X"]);
    let rule = format!("<implies><rdf:Seq>{halves}</rdf:Seq></implies>");
    let scratch = Scratch::new();
    scratch.write("bare.rdf", &rule);
    scratch.write("data.triple", "jo[owns->boat].");
    scratch.write(
        "whole.rdf",
        format!(
            "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'
               xmlns='http://www.w3.org/RDF/Metalog' xmlns:n='urn:horncast:name#'>{rule}
             <rdf:Description rdf:about='urn:horncast:name#jo'>
               <n:owns rdf:resource='urn:horncast:name#boat'/></rdf:Description></rdf:RDF>"
        ),
    );
    for files in [&["bare.rdf", "data.triple"][..], &["whole.rdf"]] {
        let run = [&["run", "--ask", "FORALL X <- boat[ownedBy->X]"], files].concat();
        assert_eq!(scratch.horncast(&run).succeeds(), "X = jo\n");
    }
}
