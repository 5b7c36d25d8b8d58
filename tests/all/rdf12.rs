//! RDF 1.2: triple terms, reifiers, annotations and text direction.

use std::process::Command;

use horncast::oxrdf::{BaseDirection, BlankNode, GraphName, Literal, NamedNode, Quad, Triple};
use horncast::{Input, Reasoner, Syntax};

use crate::graphs::{assert_same_graph, run_n3};
use crate::support::{PREFIXES, Ran, Scratch, rows};

const REPORTS: &str = r#"VERSION "1.2"
:ada :says <<( :bob :says <<( _:parcel :grams 40 )>> )>> .
_:parcel :label "طرد"@AR--rtl, "parcel"@en--ltr, "parcel"@en .
:bob :sent _:parcel ~ :posting {| :on "Monday" |} {| :by :van |} .
<< :ada :sent _:parcel ~ [] >> :doubtedBy :bob .
"#;
const REPORTS_SPELLED_OUT: &str = r#"
:ada :says <<( :bob :says <<( _:p :grams 40 )>> )>> .
_:p :label "طرد"@ar--rtl, "parcel"@en--ltr, "parcel"@en .
:bob :sent _:p .
:posting rdf:reifies <<( :bob :sent _:p )>> ; :on "Monday" .
[] rdf:reifies <<( :bob :sent _:p )>> ; :by :van .
[] rdf:reifies <<( :ada :sent _:p )>> ; :doubtedBy :bob ."#;

fn convert(scratch: &Scratch, file: &str, to: &str) -> Ran {
    scratch.horncast(&["convert", file, "--to", to])
}

#[test]
fn every_syntax_reads_what_it_writes() {
    let scratch = Scratch::new();
    for file in ["in.ttl", "in.trig", "in.n3"] {
        scratch.write_prefixed(file, REPORTS);
        assert_same_graph(&convert(&scratch, file, "nt").succeeds(), REPORTS_SPELLED_OUT);
    }
    for (to, extension) in [
        ("nt", "nt"),
        ("nq", "nq"),
        ("ttl", "ttl"),
        ("trig", "trig"),
        ("rdfxml", "rdf"),
        ("n3", "n3"),
        ("triple", "triple"),
    ] {
        let file = format!("out.{extension}");
        scratch.write(&file, convert(&scratch, "in.ttl", to).succeeds());
        assert_same_graph(&convert(&scratch, &file, "nt").succeeds(), REPORTS_SPELLED_OUT);
    }
}

#[test]
fn an_annotated_list_keeps_its_node() {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.ttl", ":a :route (:b :c) {| :by :d |} .");
    let expected = convert(&scratch, "in.ttl", "nt").succeeds();
    assert_eq!(expected.lines().count(), 7);
    for (to, file) in [("ttl", "out.ttl"), ("n3", "out.n3")] {
        scratch.write(file, convert(&scratch, "in.ttl", to).succeeds());
        let question = ":a :route ?l . [] rdf:reifies <<( :a :route ?l )>> . ?l list:last :c";
        let found = scratch.horncast(&["run", file, "--ask", question, "--format", "csv"]);
        assert_eq!(found.succeeds().lines().count(), 2, "{to}");
    }
}

#[test]
fn a_line_format_may_state_its_version() {
    let scratch = Scratch::new();
    let line = "<urn:a> <urn:p> <<( <urn:a> <urn:p> \"x\"@en--ltr )>> .\n";
    for file in ["in.nt", "in.nq"] {
        scratch.write(file, format!("VERSION \"1.2\" # of RDF\n{line}VERSION \"1.2\"\n"));
        assert_eq!(convert(&scratch, file, "nt").succeeds(), line);
    }
}

#[test]
fn a_long_file_keeps_its_blank_nodes_across_stretches() {
    let scratch = Scratch::new();
    let line = |n| format!(":s{n} :says <<( _:shared :counts <<( [] :is {n} )>> )>> .\n");
    let text: String = (0..8_000).map(line).collect();
    for file in ["in.ttl", "in.n3"] {
        scratch.write_prefixed(file, &format!("_:shared a :Clerk .\n{text}"));
        let premise = "?s :says <<( ?c :counts <<( ?x :is 7999 )>> )>> . ?c a :Clerk";
        let found =
            scratch.horncast(&["run", file, "--ask", premise, "--format", "csv"]).succeeds();
        assert_eq!(rows(&found), ["http://example.org/s7999,_:b1,_:b2", "s,c,x"]);
    }
}

derives!(rules_look_into_nested_triple_terms_and_build_them, "
    :ada :says <<( :bob :says <<( _:parcel :grams 40 )>> )>>, <<( :bob :likes :tea )>> .
    _:parcel :to :cleo .
    { ?who :says <<( [] :says <<( ?parcel :grams ?g )>> )>> . ?parcel :to ?x . (?g 2) math:product ?h }
    => { ?x :expects <<( ?who :weighed <<( [] :grams ?h )>> )>> } .
    { ?who :says <<( ?s ?p :tea )>> } => { ?s ?p :tea } ."
    => ":cleo :expects <<( :ada :weighed <<( [] :grams 80 )>> )>> . :bob :likes :tea .");

derives!(a_list_inside_a_triple_term_has_its_cells, "
    :a :says <<( :b :route (:c :d) )>> .
    { :a :says <<( ?s :route ?l )>> . ?l rdf:first ?x ; list:last ?y } => { ?s :from ?x ; :to ?y } ."
    => ":b :from :c ; :to :d .");

derives!(annotations_match_and_conclude, "
    :ada :knows :bob {| :since 1990 |} . << :ada :knows :cleo >> :since 2000 .
    { ?a :knows ?b {| :since ?year |} } => { ?b :knows2 ?a {| :since2 ?year |} } .
    { << ?a :knows ?b ~ ?claim >> :since 2000 } => { ?b :isSaidToKnow ?a } ."
    => ":bob :knows2 :ada . [] rdf:reifies <<( :bob :knows2 :ada )>> ; :since2 1990 .
        :cleo :isSaidToKnow :ada .");

derives!(a_built_triple_term_is_the_stated_one, "
    :a :p :b, :c . :log :has <<( :a :p :b )>> .
    { ?s :p ?o . ?all log:notIncludes { :log :has <<( ?s :p ?o )>> } } => { :log :lacks <<( ?s :p ?o )>> } .
    { :log :has ?t . ?t log:rawType ?kind } => { :log :holds ?kind } ."
    => ":log :lacks <<( :a :p :c )>> ; :holds log:Other .");

derives!(a_direction_is_part_of_a_literal, r#"
    :a :label "x"@ar--rtl . :b :label "x"@ar .
    { ?s :label "x"@ar } => { ?s a :Plain } .
    { ?s :label ?l . (?text ?type) log:dtlit ?l } => { ?s :type ?type } .
    { ?s :label ?l . (?text ?language ?direction) log:langlit ?l } => { ?s :in ?language ; :runs ?direction } .
    { ?s :label ?l . (?text ?tag) log:langlit ?l . ("y" ?tag) log:langlit ?m } => { ?s :also ?m } .
    { ("y" "ar--up") log:langlit ?m } => { :bad :is ?m } .
    { ("y" rdf:dirLangString) log:dtlit ?m } => { :bad :is ?m } ."#
    => r#":a :type rdf:dirLangString ; :in "ar" ; :runs "rtl" ; :also "y"@ar--rtl .
          :b a :Plain ; :type rdf:langString ; :in "ar" ; :runs "" ; :also "y"@ar ."#);

on_engines!(sparql_tells_the_new_terms_apart, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.ttl", r#":a :p _:x, "x"@ar--rtl, <<( _:x :q 1 )>> ."#);
    scratch.write(
        "ask.rq",
        "VERSION \"1.2\" PREFIX : <http://example.org/>
         SELECT ?o (isBlank(?o) AS ?b) (isTRIPLE(?o) AS ?t) (LANG(?o) AS ?l) (LANGDIR(?o) AS ?d) (OBJECT(?o) AS ?n)
         { { :a :p ?o } UNION { :a :p <<( [] :q ?o )>> } } ORDER BY ?o",
    );
    let found =
        scratch.horncast(&["run", "in.ttl", "ask.rq", "--engine", engine, "--format", "tsv"]);
    let expected = [
        "?o|?b|?t|?l|?d|?n",
        "_:b1|true|false|||",
        r#"1|false|false|""|""|"#,
        r#""x"@ar--rtl|false|false|"ar"|"rtl"|"#,
        "<<( _:b1 <http://example.org/q> 1 )>>|false|true|||1",
    ];
    assert_eq!(found.succeeds().replace('\t', "|").lines().collect::<Vec<_>>(), expected);
});

#[test]
fn preludes_pass_triple_terms_and_directions_on() {
    let program = r#":claims rdfs:subPropertyOf :says . :name rdfs:range rdfs:Literal ; rdfs:subPropertyOf :says .
        :a :claims <<( :b a :Cat )>> ; :name "x"@ar--rtl . :Cat rdfs:subClassOf :Pet ."#;
    for prelude in ["rdfs", "owl2-rl"] {
        let options = ["--prelude", prelude, "--ask", "?s :says ?o", "--format", "csv"];
        assert_eq!(rows(&run_n3("embedded", program, &options).succeeds()).len(), 3);
        let options = ["--prelude", prelude, "--ask", ":b a :Pet"];
        assert_eq!(run_n3("embedded", program, &options).succeeds(), "no\n");
    }
}

const BEYOND_RDF: &str =
    "{ ?a :says ?t } => { ?t :saidBy ?a . ?a :odd <<( 1 :p 2 )>>, <<( ?a :p (1) )>> ; :told ?t } .";

#[test]
fn what_only_n3_can_say_is_counted() {
    let program = format!(":a :says <<( :b :p :c )>> . {BEYOND_RDF}");
    for format in ["nt", "ttl", "rdfxml"] {
        let reasons =
            ["1 with a triple term as subject", "2 with a triple term that is no RDF triple"];
        run_n3("embedded", &program, &["--format", format]).fails(0, &reasons);
    }
    assert_same_graph(
        &run_n3("embedded", &program, &[]).succeeds(),
        "<<( :b :p :c )>> :saidBy :a . :a :odd <<( 1 :p 2 )>>, <<( :a :p (1) )>> ; :told <<( :b :p :c )>> .",
    );
}

on_engines!(a_bundle_prints_triple_terms, [needs_swi, needs_xsb, needs_souffle], |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", BEYOND_RDF);
    scratch.write_prefixed(
        "data.ttl",
        r#":a :says <<( _:x :p <<( _:x :q "é"@fr--ltr )>> )>>, <<( :b :p 7 )>> ."#,
    );
    scratch.write("ask.rq", "SELECT ?t { <http://example.org/a> <http://example.org/told> ?t }");
    let run_bundle = |more: &[&str], inputs: &[&str]| -> Ran {
        let compile = ["compile", "rules.n3", "--to", engine, "-o", "bundle"];
        scratch.horncast(&[&compile, more].concat()).succeeds();
        let script = scratch.path().join("bundle/run.sh");
        Command::new(script).args(inputs).current_dir(scratch.path()).output().unwrap().into()
    };
    let expected = r#":a :told <<( _:y :p <<( _:y :q "é"@fr--ltr )>> )>>, <<( :b :p 7 )>> ."#;
    assert_same_graph(&run_bundle(&["data.ttl"], &[]).fails(0, &["left out 4"]).stdout, expected);
    let answers = run_bundle(&["data.ttl", "ask.rq"], &[]).succeeds();
    assert!(
        answers.contains("\n<<( <http://example.org/b> <http://example.org/p> 7 )>>\n"),
        "{answers}"
    );
    if engine != "souffle" {
        scratch.write(
            "data.nt",
            format!("VERSION \"1.2\"\n{}", convert(&scratch, "data.ttl", "nt").succeeds()),
        );
        assert_same_graph(&run_bundle(&[], &["data.nt"]).succeeds(), expected);
    }
});

on_engines!(a_blank_node_in_a_goals_triple_term_is_existential, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.ttl", ":a :says <<( :b :p :c )>> . :b a :Cat .");
    for (class, status) in [("Cat", 0), ("Dog", 1)] {
        let goal = format!(":a :says <<( _:x :p [] )>> . _:x a :{class}");
        scratch
            .horncast(&["prove", "in.ttl", "--goal", &goal, "--engine", engine])
            .fails(status, &[]);
    }
});

#[test]
fn the_library_takes_and_gives_triple_terms() {
    let name = |local| NamedNode::new(format!("http://example.org/{local}")).unwrap();
    let text = Literal::new_directional_language_tagged_literal("x", "ar", BaseDirection::Rtl);
    let triple = Triple::new(BlankNode::default(), name("label"), text.unwrap());
    let quad = |verb| Quad::new(name("a"), name(verb), triple.clone(), GraphName::DefaultGraph);
    let rule = "{ :a :says <<( ?s ?p ?o )>> } => { :a :told <<( ?s ?p ?o )>> } .";
    let reasoner = Reasoner::new(Input::text(Syntax::N3, format!("{PREFIXES}{rule}"))).unwrap();
    assert_eq!(reasoner.run([Input::quads([quad("says")])]).unwrap().quads, [quad("told")]);
}

#[test]
fn nesting_obeys_its_limit() {
    let scratch = Scratch::new();
    let nested = |depth: usize| {
        let open = "<<( <urn:s> <urn:p> ".repeat(depth);
        format!("<urn:s> <urn:p> {open}\"<<(\"{} .\n", " )>>".repeat(depth))
    };
    for file in ["in.nt", "in.nq", "in.ttl", "in.trig", "in.n3"] {
        scratch.write(file, nested(2_000));
        assert_eq!(convert(&scratch, file, "nt").succeeds(), nested(2_000));
        scratch.write(file, format!("\n{}", nested(200_000)));
        convert(&scratch, file, "nt").fails(6, &["limit `nesting`", &format!("{file}:2:")]);
    }
}

#[test]
fn a_mistake_has_its_line_and_a_hint() {
    let scratch = Scratch::new();
    for (file, text, hint) in [
        ("in.ttl", "<<( :a :p :b )>> :q :c .", "is only an object"),
        ("in.ttl", ":a :p \"x\"@en--up .", "`@ar--rtl`"),
        ("in.ttl", ":a :p :b {| :q |} .", "an annotation follows an object"),
        ("in.trig", "VERSION 1.2", "VERSION \"1.2\""),
        ("in.n3", ":a :p <<( :a :p )>> .", "one triple goes between"),
        ("in.n3", ":a :p << :a :p :b, :c >> .", "one triple goes between"),
        ("in.n3", ":a :p <<( :a :p :b .", "close the `<<(`"),
        ("in.n3", ":a {| :q :c |} :p :b .", "this follows an object"),
        ("in.n3", ":a :p \"x\"@en--LTR .", "`ar--rtl`"),
    ] {
        scratch.write_prefixed(file, text);
        convert(&scratch, file, "n3").fails(3, &[&format!("{file}:2:"), hint]);
    }
    scratch.write("in.nt", "<urn:a> <urn:p> << <urn:a> <urn:p> <urn:b> >> .");
    convert(&scratch, "in.nt", "nt").fails(3, &["in.nt:1:", "`<<( s p o )>>`"]);
}
