//! Translation: it keeps the meaning, or refuses at the place.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{Scratch, example, rows};

/// Each rule language, with a file extension that is read as it.
const LANGUAGES: [(&str, &str); 4] =
    [("n3", "n3"), ("triple", "triple"), ("metalog", "metalog"), ("metalog-rdf", "rdf")];

const LOANS: &str = "
    :dune a :Book ; :pages 412 ; :tags (:sand \"spice\"@en) ; :by [ :name \"12\" ] .
    { ?book a :Book . ?scope log:notIncludes { ?book :lentTo ?reader } } => { ?book a :Free } .
    { ?book :pages ?pages . (?pages 2) math:quotient ?leaves . ?leaves math:greaterThan 100 }
        => { ?book :binding [ :leaves ?leaves ] } .
    { ?shelf :is :tidy } <= { ?shelf a :Shelf .
        ({ ?shelf :holds ?book } { ?book a :Free }) log:forAllIn _:all } .";

#[test]
fn rules_keep_their_names_prefixes_and_direction() {
    let scratch = Scratch::new();
    scratch.write_prefixed("loans.n3", LOANS);
    let to = |language| scratch.horncast(&["convert", "loans.n3", "--to", language]).succeeds();
    insta::assert_snapshot!("loans_in_triple", to("triple"));
    insta::assert_snapshot!("loans_in_metalog", to("metalog"));
}

#[test]
fn the_rdf_form_is_valid_rdf_xml() {
    let scratch = Scratch::new();
    scratch.write_prefixed("loans.n3", LOANS);
    let xml = scratch.horncast(&["convert", "loans.n3", "--to", "metalog-rdf"]).succeeds();
    let triples: Result<Vec<_>, _> =
        oxrdfxml::RdfXmlParser::new().for_slice(xml.as_bytes()).collect();
    let is_rule = |triple: &&oxrdf::Triple| triple.object.to_string().ends_with("Metalog#implies>");
    assert_eq!(triples.unwrap().iter().filter(is_rule).count(), 3);
}

#[test]
fn the_examples_answer_the_same_when_converted() {
    for (name, to, file) in [
        ("triple/library.triple", "triple", "out.triple"),
        ("triple/library.triple", "metalog", "out.metalog"),
        ("triple/timetable.triple", "triple", "out.triple"),
        ("metalog/garden.metalog", "metalog", "out.metalog"),
        ("metalog/garden.metalog", "metalog-rdf", "out.rdf"),
        ("metalog/editions.metalog", "triple", "out.triple"),
    ] {
        let scratch = Scratch::new();
        scratch.horncast(&["convert", &example(name), "--to", to, "-o", file]).succeeds();
        let answers = |file: &str| {
            rows(&scratch.horncast(&["run", file, "--format", "csv"]).succeeds().to_uppercase())
        };
        assert_eq!(answers(file), answers(&example(name)), "{name} as {to}");
    }
}

#[test]
fn what_a_language_cannot_say_is_refused_at_its_place() {
    for (file, text, to, what) in [
        ("in.triple", "a[b->c].\nFORALL X X[p->1] <- X[q->1]@m.", "n3", "named model"),
        ("in.triple", "a[b->c].\nsafe(a).", "metalog", "Horn atom"),
        ("in.triple", "a[b->c].\na[b->f(c)].", "metalog-rdf", "function term"),
        ("in.triple", "a[b->c].\na[b->[[1]]].", "metalog", "list inside a list"),
        ("in.triple", "a[b->c].\na[b->f(c)].", "ttl", "function term"),
        ("in.triple", "a[b->c].\na[b->c]@m.\nd[e->f].", "nt", "named model"),
        ("in.triple", "a[b->c].\nFORALL X <- X[b->c].", "ttl", "a query"),
        ("in.n3", "<a> <b> <c>.\n1 <b> <c>.", "ttl", "literal as subject"),
        ("in.n3", "<a> <b> <c>.\n{ ?x <b> <c> } => { ?x <d> <e> }.", "nt", "a rule"),
        ("in.n3", "<a> <b> <c>.\n<a> <says> { <d> <e> <f> }.", "metalog", "quoted formula"),
        ("in.n3", "<a> <b> <c>.\n<a> <says> { ?x <e> <f> }.", "triple", "quoted formula"),
        ("in.n3", "<a> <b> <c>.\n{ <a> <b> <c> } => false.", "metalog", "true or false"),
        ("in.metalog", "\"a\" \"b\" \"c\".\n\"a\" and \"b\" \"c\" \"d\".", "triple", "a bag"),
    ] {
        let scratch = Scratch::new();
        scratch.write(file, text);
        let ran = scratch.horncast(&["convert", file, "--to", to, "-o", "out"]);
        ran.fails(4, &[what, &format!("{file}:2")]);
        assert!(!scratch.path().join("out").exists());
    }
}

#[test]
fn metalog_facts_reach_rdf_whole_and_connected() {
    let scratch = Scratch::new();
    scratch.write("in.metalog", r#""Jo" "knows" "Al". "Al" "drinks" "tea" or "milk"."#);
    let printed = scratch.horncast(&["convert", "in.metalog", "--to", "nt"]).succeeds();
    let short =
        printed.replace("urn:horncast:name#", "").replace(horncast::logic::vocabulary::RDF, "");
    let expected = [
        "<Al> <drinks> _: .",
        "<Jo> <knows> <Al> .",
        "_: <_1> \"tea\" .",
        "_: <_2> \"milk\" .",
        "_: <type> <Alt> .",
    ];
    assert_eq!(without_labels(&short), expected);
}

/// The lines, sorted, with nothing after each `_:`.
fn without_labels(text: &str) -> Vec<String> {
    rows(&regex::Regex::new(r"_:\w+").unwrap().replace_all(text, "_:"))
}

/// A piece of a program, in N3 and in TRIPLE.
type Piece = [String; 2];

fn statement(subject: &str, predicate: &str, object: &str) -> Piece {
    let n3 = |term: &str| match term.strip_prefix("e:") {
        Some(local) => format!(":{local}"),
        None => format!("?{term}"),
    };
    let [s, p, o] = [subject, predicate, object].map(n3);
    [format!("{s} {p} {o}"), format!("{subject}[{predicate}->{object}]")]
}

fn fact() -> impl Strategy<Value = Piece> {
    let node = || select(vec!["e:a", "e:b", "e:c"]);
    let link =
        (node(), select(vec!["e:p0", "e:q0"]), node()).prop_map(|(s, p, o)| statement(s, p, o));
    let values =
        ["1", "-2", "3.5", r#""7""#, r#""a:b""#, r#""say \"hi\"\n<&>""#, r#""x"@en"#, "true"];
    let value = (node(), select(values.to_vec())).prop_map(|(s, value)| {
        [format!("{} :value {value}", &s[1..]), format!("{s}[e:value->{value}]")]
    });
    prop_oneof![2 => link, 1 => value].prop_map(|piece| piece.map(|text| text + " .\n"))
}

/// A further condition on `x` and `y`, over predicates below the rule's level.
fn condition(level: usize) -> impl Strategy<Value = Piece> {
    let link = move |s, o| {
        let predicate = (select(vec!["p", "q"]), 0..level);
        predicate.prop_map(move |(name, lower)| statement(s, &format!("e:{name}{lower}"), o))
    };
    let written = |n3: &str, triple: &str| Just([n3.to_owned(), triple.to_owned()]);
    prop_oneof![
        link("y", "z"),
        link("y", "x")
            .prop_map(|[n3, t]| [format!("?s log:notIncludes {{ {n3} }}"), format!("NOT {t}")]),
        (link("y", "w"), link("w", "x")).prop_map(|([a, c], [b, d])| {
            [format!("?s log:notIncludes {{ {a} . {b} }}"), format!("NOT EXISTS w ({c} AND {d})")]
        }),
        (link("x", "u"), link("u", "y")).prop_map(|([a, c], [b, d])| {
            [format!("({{ {a} }} {{ {b} }}) log:forAllIn ?s"), format!("FORALL u ({c} -> {d})")]
        }),
        (link("x", "x"), link("y", "y")).prop_map(|([a, c], [_, d])| [a, format!("({c} OR {d})")]),
        written("?x log:notEqualTo ?y", "x != y"),
        written("?y :value ?n . (?n 2) math:product ?m . ?m math:lessThan 5", "y.e:value * 2 < 5"),
    ]
}

fn rule(level: usize) -> impl Strategy<Value = Piece> {
    let conditions = prop::collection::vec(condition(level), 0..3);
    (0..=level, conditions, 0..4).prop_map(move |(read, conditions, kind)| {
        let first = statement("x", &format!("e:p{read}"), "y");
        let [n3, triple] = [(0, " . "), (1, " AND ")].map(|(language, and)| {
            let parts = [&first].into_iter().chain(&conditions).map(|piece| &*piece[language]);
            parts.collect::<Vec<_>>().join(and)
        });
        let name = if kind == 1 { "q" } else { "p" };
        let [n3_head, head] = match kind {
            0 => ["?x :made [ :for ?y ]".to_owned(), "x[e:made->[e:for->y]]".to_owned()],
            _ => statement("y", &format!("e:{name}{level}"), "x"),
        };
        let (n3, mark) = match kind {
            1 => (format!("{{ {n3_head} }} <= {{ {n3} }} .\n"), "BACKWARD "),
            _ => (format!("{{ {n3} }} => {{ {n3_head} }} .\n"), ""),
        };
        [n3, format!("{mark}FORALL x, y, z {head} <- {triple}.\n")]
    })
}

/// What a program derives, and what it answers on demand.
fn behaviour(scratch: &Scratch, file: &str) -> [Vec<String>; 2] {
    let question = "FORALL S, O <- S['http://example.org/q1'->O] OR O['http://example.org/q2'->S] \
        OR S['http://example.org/value'->O]";
    [&["--format", "nt"][..], &["--format", "tsv", "--ask", question]].map(|options| {
        without_labels(&scratch.horncast(&[&["run", file], options].concat()).succeeds())
    })
}

#[test]
fn a_converted_program_gives_the_answers_of_the_original() {
    let languages = prop::collection::vec(select(LANGUAGES.to_vec()), 3);
    let programs =
        (prop::collection::vec(fact(), 6..12), [rule(1), rule(1), rule(2), rule(2)], languages);
    let (mut runner, mut derived) = (TestRunner::deterministic(), 0);
    for round in 0..40 {
        let (facts, rules, route) = programs.new_tree(&mut runner).unwrap().current();
        let text: String = facts.iter().chain(&rules).map(|piece| &*piece[round % 2]).collect();
        let scratch = Scratch::new();
        let mut file = format!("original.{}", LANGUAGES[round % 2].1);
        match round % 2 {
            0 => scratch.write_prefixed(&file, &text),
            _ => scratch.write(&file, format!("e := 'http://example.org/'.\n{text}")),
        };
        let original = behaviour(&scratch, &file);
        derived += original[0].len();
        for (step, (language, extension)) in route.into_iter().enumerate() {
            let next = format!("step{step}.{extension}");
            scratch.horncast(&["convert", &file, "--to", language, "-o", &next]).succeeds();
            assert_eq!(behaviour(&scratch, &next), original, "{text}\nas\n{}", scratch.read(&next));
            file = next;
        }
    }
    assert!(derived > 100, "the programs derive too little to show anything: {derived}");
}

#[test]
fn an_ontology_that_imports_another_can_be_converted() {
    let scratch = Scratch::new();
    scratch.write_prefixed("ontology.ttl", ":pets owl:imports :animals .");
    for syntax in ["nt", "rdfxml", "triple", "n3"] {
        let text = scratch.horncast(&["convert", "ontology.ttl", "--to", syntax]).succeeds();
        assert!(text.contains("imports") && text.contains("animals"), "{text}");
    }
}
