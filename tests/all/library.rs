//! The library's facade, as a program uses it.

use std::time::Duration;

use clap::ValueEnum;
use horncast::limits::Limit;
use horncast::oxrdf::vocab::rdf;
use horncast::oxrdf::{BlankNode, GraphName, Literal, NamedNode, Quad, Term, Triple};
use horncast::{Conclusions, Engine, ErrorKind, Input, Prelude, Reasoner, Syntax};

use crate::support::{PREFIXES, Scratch};

fn n3(text: &str) -> Input {
    Input::text(Syntax::N3, format!("{PREFIXES}{text}"))
}

fn sparql(text: &str) -> Input {
    Input::text(Syntax::Sparql, format!("PREFIX : <http://example.org/> {text}"))
}

fn name(local: &str) -> NamedNode {
    NamedNode::new(format!("http://example.org/{local}")).unwrap()
}

fn short(text: String) -> String {
    text.replace("http://example.org/", "")
        .replace("^^<http://www.w3.org/2001/XMLSchema#integer>", "")
}

fn lines(quads: &[Quad]) -> Vec<String> {
    quads.iter().map(|quad| short(quad.to_string())).collect()
}

fn column(found: &Conclusions, variable: &str) -> Vec<Option<String>> {
    let solutions = found.answers[0].solutions.iter();
    solutions.map(|row| row.get(variable).map(|term| short(term.to_string()))).collect()
}

on_engines!(rules_compiled_once_run_on_each_data_set_apart, |engine| {
    let rules = ":Cat rdfs:subClassOf :Pet .
        { ?x a :Pet . ?s log:notIncludes { ?x :owner [] } } => { ?x :is :stray } .";
    let engine = Engine::from_str(engine, false).unwrap();
    let builder =
        Reasoner::builder().rules(n3(rules)).prelude(Prelude::OwlLiteMinus).engine(engine);
    let reasoner = builder.compile().unwrap();
    let strays = |data: &str| {
        let mut found = lines(&reasoner.run([n3(data)]).unwrap().quads);
        found.retain(|line| line.ends_with("<stray>"));
        found
    };
    assert_eq!(strays(":tom a :Cat ."), ["<tom> <is> <stray>"]);
    assert_eq!(strays(":tom a :Cat ; :owner :ann ."), [""; 0]);
    assert_eq!(strays(":Dog rdfs:subClassOf :Pet . :rex a :Dog ."), ["<rex> <is> <stray>"]);
    assert_eq!(strays(":rex a :Dog ."), [""; 0]);
});

#[test]
fn one_reasoner_serves_several_threads() {
    let reasoner =
        &Reasoner::new(n3("{ ?x :n ?n . (?n 1) math:sum ?m } => { ?x :next ?m } .")).unwrap();
    std::thread::scope(|scope| {
        for number in 0..4_i64 {
            scope.spawn(move || {
                let data =
                    Input::triples([Triple::new(name("a"), name("n"), Literal::from(number))]);
                assert_eq!(
                    lines(&reasoner.run([data]).unwrap().quads),
                    [format!("<a> <next> \"{}\"", number + 1)]
                );
            });
        }
    });
}

#[test]
fn given_blank_nodes_come_back_as_themselves_and_all_others_are_new() {
    let reasoner = Reasoner::new(n3("{ ?x :p ?y . ?y :q ?z } => { ?x :r [ :of ?z ] } .")).unwrap();
    let [x, y] = ["b1", "b2_1"].map(|label| BlankNode::new(label).unwrap());
    let data = [
        Input::triples([Triple::new(x.clone(), name("p"), y.clone())]),
        Input::triples([Triple::new(y.clone(), name("q"), y.clone())]),
        n3("_:b2_1 :q :elsewhere ."),
    ];
    let made = || {
        let quads = reasoner.run(data.clone()).unwrap().quads;
        let [link, detail] = &quads[..] else { panic!("{quads:?}") };
        assert_eq!((&link.subject, &detail.object), (&x.clone().into(), &y.clone().into()));
        assert_eq!(link.object, Term::from(detail.subject.clone()));
        link.object.clone()
    };
    let (first, second) = (made(), made());
    assert!(first.is_blank_node() && first != second);
}

#[test]
fn a_given_list_keeps_its_first_node_and_a_made_one_gets_cells() {
    let head = BlankNode::default();
    let data = Input::triples([
        Triple::new(name("a"), name("has"), head.clone()),
        Triple::new(head.clone(), rdf::FIRST, name("x")),
        Triple::new(head.clone(), rdf::REST, rdf::NIL),
    ]);
    let same = Reasoner::new(n3("{ :a :has ?l . ?l list:length 1 } => { :b :has ?l } .")).unwrap();
    let expected = Quad::new(name("b"), name("has"), head.clone(), GraphName::DefaultGraph);
    assert_eq!(same.run([data.clone()]).unwrap().quads, [expected]);
    let asked = same.query(sparql("SELECT ?l { :b :has ?l }"), [data.clone()]).unwrap();
    assert_eq!(asked.answers[0].solutions[0]["l"], head.into());

    let other = Reasoner::new(n3("{ :a :has (?x) } => { :b :has (?x ?x) } .")).unwrap();
    let quads = other.run([data.clone()]).unwrap().quads;
    assert_eq!(quads.len(), 5);
    assert_eq!(
        quads
            .iter()
            .filter(|it| it.predicate == rdf::FIRST && it.object == name("x").into())
            .count(),
        2
    );
    let asked = other.query(sparql("SELECT ?l { :b :has ?l }"), [data]).unwrap();
    assert_eq!(column(&asked, "l"), [Some("\"(:x :x)\"^^<urn:horncast:core#term>".to_owned())]);
}

on_engines!(given_lists_keep_their_nodes_across_inputs_and_work_as_lists, |engine| {
    let [one, other] = [BlankNode::default(), BlankNode::default()];
    let chain = |owner, head: &BlankNode| {
        Input::triples([
            Triple::new(name(owner), name("has"), head.clone()),
            Triple::new(head.clone(), rdf::FIRST, Literal::from(7)),
            Triple::new(head.clone(), rdf::REST, rdf::NIL),
        ])
    };
    let label = Input::triples([Triple::new(one.clone(), name("label"), name("x"))]);
    let rules =
        n3("{ ?s :has ?l } => { ?s :copy ?l } . { ?s :has [ :label ?t ] } => { ?s :shows ?t } .
        { :b :has (?n), ?l . ?l math:sum ?n } => { :b :sum ?n } .");
    let builder = Reasoner::builder().rules(rules).engine(Engine::from_str(engine, false).unwrap());
    let found =
        builder.compile().unwrap().run([chain("a", &one), label, chain("b", &other)]).unwrap();
    let expected = [
        format!("<a> <copy> {one}"),
        "<a> <shows> <x>".into(),
        format!("<b> <copy> {other}"),
        "<b> <sum> \"7\"".into(),
    ];
    assert_eq!(lines(&found.quads), expected);
});

#[test]
fn a_prelude_reads_a_list_that_is_given_as_quads() {
    let ontology = format!("{PREFIXES} :Both owl:intersectionOf (:A :B) . :x a :A, :B . :y a :A .");
    let triples = oxttl::TurtleParser::new().for_slice(&ontology).map(Result::unwrap);
    let builder = Reasoner::builder().rules(Input::triples(triples)).prelude(Prelude::Owl2Rl);
    let found = builder.compile().unwrap().query(sparql("SELECT ?x { ?x a :Both }"), []).unwrap();
    assert_eq!(column(&found, "x"), [Some("<x>".to_owned())]);
}

#[test]
fn files_count_once_and_in_the_order_of_their_names() {
    let scratch = Scratch::new();
    let [a, b] = ["a", "b"].map(|it| {
        Input::file(scratch.write_prefixed(&format!("{it}.ttl"), &format!("[] :says '{it}' .")))
    });
    let rule = n3(
        "{ (?t { [] :says ?t } ?l) log:collectAllIn ?S . ?l string:concatenation ?c } => { :all :say ?c } .",
    );
    let found = Reasoner::new(rule).unwrap().run([b, a.clone(), a]).unwrap();
    assert_eq!(lines(&found.quads), ["<all> <say> \"ab\""]);
}

#[test]
fn the_callers_stack_and_memory_are_not_the_runs() {
    let nested = format!(
        "{{ :a :p ?x }} => {{ :a :q {}?x{} }} .",
        "{ :a :b ".repeat(1000),
        " }".repeat(1000)
    );
    let small = std::thread::Builder::new().stack_size(128 << 10);
    let run = move || {
        Reasoner::new(n3(&nested)).unwrap().clone().run([n3(":a :p 1 .")]).unwrap().left_out
    };
    assert_eq!(small.spawn(run).unwrap().join().unwrap(), 1);

    let held = std::hint::black_box(vec![1_u8; 700_000_000]);
    let rule = n3("{ :a :p ?n . ?n math:lessThan 100000 . (?n 1) math:sum ?m } => { :a :p ?m } .");
    let reasoner = Reasoner::builder().rules(rule).limit(Limit::Memory, 600).compile().unwrap();
    assert_eq!(reasoner.run([n3(":a :p 0 .")]).unwrap().quads.len(), 100_000);
    drop(held);
}

#[test]
fn queries_give_solutions_verdicts_and_constructed_quads() {
    let reasoner = Reasoner::new(n3("{ ?x :age ?n } => { ?x a :Person } .")).unwrap();
    let in_graph = Quad::new(name("c"), name("age"), Literal::from(9), name("g"));
    let data =
        [n3(":a :age 30 ; :nick \"Al\"@EN . :b :age 4 ."), Input::quads([in_graph.as_ref()])];
    let ask = |query| reasoner.query(query, data.clone()).unwrap();

    let found =
        ask(sparql("SELECT ?x ?k { ?x a :Person ; :age ?n OPTIONAL { ?x :nick ?k } } ORDER BY ?n"));
    assert_eq!(column(&found, "x"), ["<b>", "<a>"].map(|it| Some(it.to_owned())));
    assert_eq!(column(&found, "k"), [None, Some("\"Al\"@en".to_owned())]);
    assert!(found.quads.is_empty());
    assert_eq!(
        column(&ask(sparql("SELECT ?g { GRAPH ?g { :c :age 9 } }")), "g"),
        [Some("<g>".to_owned())]
    );
    assert_eq!(ask(sparql("ASK { :a a :Person }")).answers[0].solutions.len(), 1);
    assert_eq!(ask(sparql("ASK { :c a :Person }")).answers[0].solutions.len(), 0);
    assert_eq!(
        lines(&ask(n3("{ ?x :age 4 ; a :Person } => { ?x :is :young } .")).quads),
        ["<b> <is> <young>"]
    );
    assert_eq!(
        reasoner.query(n3(":a :b :c ."), []).unwrap_err().messages[0].text,
        "<text> asks nothing"
    );

    let standing = Reasoner::builder().query(sparql("SELECT ?n { :b :age ?n }")).compile().unwrap();
    assert_eq!(column(&standing.run(data.clone()).unwrap(), "n"), [Some("\"4\"".to_owned())]);
}

#[test]
fn files_bring_their_imports_and_data_may_bring_rules() {
    let scratch = Scratch::new();
    let rules = scratch.write_prefixed("rules.n3", "{ ?x :p ?y } => { ?x :q ?y } .");
    let data = scratch.write_prefixed("data.ttl", "<> owl:imports <urn:lib:more.n3> . :a :p :b .");
    scratch.write_prefixed("lib/more.n3", "{ ?x :q ?y } => { ?y :r ?x } .");
    let builder =
        Reasoner::builder().rules(Input::file(rules)).map("urn:lib:", scratch.path().join("lib"));
    let reasoner = builder.compile().unwrap();
    assert_eq!(
        lines(&reasoner.run([Input::file(data)]).unwrap().quads),
        ["<a> <q> <b>", "<b> <r> <a>"]
    );
    assert_eq!(lines(&reasoner.run([n3(":c :p :d .")]).unwrap().quads), ["<c> <q> <d>"]);
}

#[test]
fn what_rdf_cannot_say_is_counted_and_warned_of() {
    let reasoner =
        Reasoner::new(n3("{ ?x :p ?y } => { ?y :of ?x } . { ?x math:sun ?y } => { ?x :q ?y } ."))
            .unwrap();
    assert!(reasoner.warnings()[0].to_string().contains("math:sum"));
    let found = reasoner.run([n3(":a :p 1, :b .")]).unwrap();
    assert_eq!((lines(&found.quads), found.left_out), (vec!["<b> <of> <a>".to_owned()], 1));
    let [warning] = &found.warnings[..] else { panic!("{:?}", found.warnings) };
    assert!(warning.text.contains("1 with a literal as subject"));
}

on_engines!(undefined_results_stand_apart, [needs_swi], |engine| {
    let rule = n3("{ ?x :to ?y . ?s log:notIncludes { ?y :is :won } } => { ?x :is :won } .");
    let data = [n3(":a :to :a . :b :to :c .")];
    let builder = Reasoner::builder().rules(rule);
    let refusal = builder.clone().compile().unwrap().run(data.clone()).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::Unsupported);
    let reasoner = builder.engine(Engine::from_str(engine, false).unwrap()).compile().unwrap();
    let found = reasoner.run(data).unwrap();
    assert_eq!(
        [lines(&found.quads), lines(&found.undefined_quads)],
        [["<b> <is> <won>"], ["<a> <is> <won>"]]
    );
    assert!(found.warnings[0].text.contains("undefined"));
});

#[test]
fn a_failure_has_its_kind_its_place_and_its_source_line() {
    let failure = Reasoner::new(n3("\n{ ?x :p } => { ?x :q 1 } .").named("mine.n3")).unwrap_err();
    let position = failure.messages[0].position.clone().unwrap();
    assert_eq!((failure.kind, &*position.input, position.line), (ErrorKind::Input, "mine.n3", 3));
    assert!(failure.to_string().contains("{ ?x :p } => { ?x :q 1 } ."));

    let kind = |builder: horncast::ReasonerBuilder, data| {
        builder.compile().and_then(|it| it.run([data])).unwrap_err().kind
    };
    let with = |rules| Reasoner::builder().rules(n3(rules));
    assert_eq!(kind(with("{ ?x :p 1 } => false ."), n3(":a :p 1 .")), ErrorKind::Inconsistent);
    assert_eq!(kind(with("").engine(Engine::Vampire), n3("")), ErrorKind::Usage);
    assert_eq!(kind(with(""), Input::file("absent.ttl")), ErrorKind::Input);
    let unchecked = Triple::new(NamedNode::new_unchecked("urn:a> b"), name("p"), name("o"));
    assert_eq!(kind(with(""), Input::triples([unchecked])), ErrorKind::Input);
    let counter = || with("{ :a :p ?n . (?n 1) math:sum ?m } => { :a :p ?m } .");
    assert_eq!(kind(counter().limit(Limit::Rounds, 10), n3(":a :p 1 .")), ErrorKind::Limit);
    let endless = counter().limit(Limit::Rounds, usize::MAX).timeout(Duration::from_millis(50));
    assert_eq!(kind(endless, n3(":a :p 1 .")), ErrorKind::Limit);
}
