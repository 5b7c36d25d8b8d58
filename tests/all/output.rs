//! The formats for triples and for answers.

use horncast::Context;
use horncast::answers::{
    AnswerFormat, Omitted, Solutions, TripleFormat, project, write_solutions, write_strings,
    write_triples,
};
use horncast::logic::vocabulary::{DEFAULT_MODEL, RDF_FIRST, RDF_REST, RDF_TYPE, UNBOUND};
use horncast::logic::{
    AnswerStyle, Formula, Projection, Quad, Query, QueryForm, Rows, SortKey, Term, TermId, Var,
};
use horncast::syntax::{Source, Syntax, parse, term_text};

use crate::support::{PREFIXES, Scratch};

fn facts(syntax: Syntax, text: &str, context: &mut Context) -> Vec<Quad> {
    let source = Source::new("data", format!("{PREFIXES}{text}"), "http://example.org/");
    parse(syntax, &source, context).unwrap().facts
}

fn objects(text: &str, context: &mut Context) -> Vec<TermId> {
    let facts = facts(Syntax::N3, &format!(":s :p {text} ."), context);
    facts.iter().map(|fact| fact.triple[2]).collect()
}

fn written(quads: &[Quad], format: TripleFormat, context: &mut Context) -> (String, Omitted) {
    let mut out = Vec::new();
    let omitted = write_triples(quads.to_vec(), format, context, &mut out).unwrap();
    (String::from_utf8(out).unwrap(), omitted)
}

fn stated(triple: [TermId; 3]) -> Quad {
    Quad { model: DEFAULT_MODEL, triple }
}

const VARIED: &str = r#"
    :ada a :Person ; :name "Ada"@en-GB, "A \"B\" \\ <&> ]]> \t\r\n😀", "", "  ", 007, "007" ;
        :scores (1 (2.50 ()) 1e0 [ :in :list ]), (1) ; <urn:odd:1st-p.x> true, "x"^^:type .
    :bob :scores (1) ; :knows <http://example.org/a?b&c='d'>, :é .
    (:x :y) :length 2 . (:shared) :length 1 . :ada :likes (:shared) .
"#;

#[test]
fn every_format_reads_back_as_the_same_graph() {
    let scratch = Scratch::new();
    scratch.write_prefixed("original.n3", VARIED);
    let print = |name: &str, format| scratch.horncast(&["run", "--all", "--format", format, name]);
    let expected = print("original.n3", "nt").succeeds();
    assert_eq!(expected.lines().count(), 40);
    for format in ["nt", "ttl", "nq", "trig", "rdfxml", "n3"] {
        let name = format!("copy.{}", format.trim_end_matches("xml"));
        let ran = print("original.n3", format);
        assert_eq!(ran.stderr, "");
        scratch.write(&name, ran.succeeds());
        crate::graphs::assert_isomorphic(&print(&name, "nt").succeeds(), &expected);
    }
}

#[test]
fn turtle_trig_and_xml_are_grouped_and_declare_what_they_use() {
    let mut context = Context::default();
    let mut quads = facts(Syntax::N3, VARIED, &mut context);
    insta::assert_snapshot!("turtle", written(&quads, TripleFormat::Turtle, &mut context).0);
    quads = facts(Syntax::TriG, ":g { :s :p 1, 2 ; a :C } :s :p 'x'@en, [] .", &mut context);
    insta::assert_snapshot!("trig", written(&quads, TripleFormat::TriG, &mut context).0);
    insta::assert_snapshot!("rdf_xml", written(&quads, TripleFormat::RdfXml, &mut context).0);
}

#[test]
fn output_does_not_depend_on_the_order_in_which_terms_were_made() {
    let print = |names: [&str; 3], format| {
        let mut context = Context::default();
        let quads = names.map(|name| {
            let (argument, symbol) = (context.terms.iri(name), context.terms.blank("f"));
            let skolem = context.terms.intern(Term::Function(symbol, &[argument]));
            stated([skolem, RDF_TYPE, context.terms.list(&[argument, skolem])])
        });
        written(&[quads, quads].concat(), format, &mut context).0
    };
    for format in [TripleFormat::NTriples, TripleFormat::N3] {
        assert_eq!(print(["u:a", "u:b", "u:c"], format), print(["u:c", "u:a", "u:b"], format));
    }
    let turtle = print(["u:b", "u:a", "u:a"], TripleFormat::Turtle);
    assert_eq!(turtle, "_:b1 a (<u:a> _:b1) .\n_:b2 a (<u:b> _:b2) .\n");
}

#[test]
fn what_a_format_cannot_say_is_counted() {
    let mut context = Context::default();
    let text = "1 :p :o . 1 :p :o . :s [] :o . :s <urn:1> :o . :s rdf:li :o . :s :p ('\\u0001') .";
    let mut quads = facts(Syntax::N3, text, &mut context);
    let [_, predicate, object] = quads[0].triple;
    let (formula, set) = (context.terms.formula(vec![quads[0].triple]), context.terms.set(vec![]));
    quads.push(stated([object, predicate, context.terms.list(&[object, formula])]));
    quads.push(stated([set, predicate, object]));
    quads.push(Quad { model: object, triple: [object; 3] });
    let mut count = |format| written(&quads, format, &mut context).1.count();
    assert_eq!(
        [TripleFormat::N3, TripleFormat::NQuads, TripleFormat::Turtle].map(&mut count),
        [1, 4, 5]
    );
    let (text, omitted) = written(&quads, TripleFormat::RdfXml, &mut context);
    assert!(!text.contains("Description"), "{text}");
    assert_eq!(
        omitted.to_string(),
        "left out 8 triples that the format cannot say: 1 with a literal as subject (use n3), \
         1 with a predicate that is not an IRI (use n3), 1 with a formula (use n3), \
         1 with a set (use n3), 1 in a named model (use trig), \
         2 with a predicate that has no XML name (use ttl), \
         1 with a character that XML forbids (use ttl)"
    );
}

#[test]
fn a_bag_is_an_rdf_bag() {
    let mut context = Context::default();
    let members = objects("'b', 'a', 'a'", &mut context);
    let bag = context.terms.bag(members);
    let quad = stated([RDF_TYPE, RDF_TYPE, context.terms.list(&[bag])]);
    let text = written(&[quad], TripleFormat::Turtle, &mut context).0;
    let expected = "rdf:type a (_:b1) .\n_:b1 a rdf:Bag ;\n    rdf:_1 \"a\" ;\n    rdf:_2 \"a\" ;\n    \
        rdf:_3 \"b\" .\n";
    assert!(text.ends_with(expected), "{text}");
}

#[test]
fn a_long_list_is_written_once_even_if_each_link_is_stated() {
    const LENGTH: usize = 20_000;
    let mut context = Context::default();
    let members: Vec<_> = (0..LENGTH).map(|n| context.terms.integer(n as i64)).collect();
    let mut list = context.terms.list(&members);
    let mut quads = vec![stated([RDF_TYPE, RDF_TYPE, list])];
    let mut counts = vec![written(&quads, TripleFormat::NTriples, &mut context).0.lines().count()];
    while let Term::Cons(first, rest) = context.terms.get(list) {
        quads.extend([stated([list, RDF_FIRST, first]), stated([list, RDF_REST, rest])]);
        list = rest;
    }
    counts.push(written(&quads, TripleFormat::NTriples, &mut context).0.lines().count());
    assert_eq!(counts, [2 * LENGTH + 1; 2]);
}

#[test]
fn strings_follow_their_subjects() {
    let mut context = Context::default();
    let text = "10 log:outputString 'd' . 9 log:outputString 'c' . :a log:outputString 'b', 'b' . \
        [] log:outputString 'a' . (10 1) log:outputString 5 . :a :other 'x' .";
    let (quads, mut out) = (facts(Syntax::N3, text, &mut context), Vec::new());
    write_strings(quads, &context, &mut out).unwrap();
    assert_eq!(out, b"abcd5");
}

#[test]
fn strings_of_one_subject_follow_their_escaped_text() {
    let mut context = Context::default();
    let text = r":a log:outputString 'x\n', 'xY', 'x', 'xz' .";
    let (quads, mut out) = (facts(Syntax::N3, text, &mut context), Vec::new());
    write_strings(quads, &context, &mut out).unwrap();
    assert_eq!(out, b"xxYx\nxz");
}

/// The first column of `rows`, after the modifiers.
fn projected(rows: &Rows, projection: Projection, context: &Context) -> String {
    let columns = (0..rows.arity() as u32).map(Var).collect();
    let form = QueryForm::Select(vec![Var(0)], AnswerStyle::Table);
    let rows = project(&Query { body: Formula::TRUE, columns, form, projection }, rows, context);
    rows.cells().iter().map(|&id| term_text(id, context)).collect::<Vec<_>>().join(", ")
}

#[test]
fn order_by_goes_by_value() {
    let mut context = Context::default();
    let sorted = ":a, \"-INF\"^^xsd:double, -10, -9.5, 0.05, 0.5, 9, 1e1, 100000000000000000000, \
        100000000000000000001, false, \"2020-01-01T09:00:00+05:00\"^^xsd:dateTime, \
        \"2020-01-01T05:00:00\"^^xsd:dateTime, \"10\", \"9\"";
    let rows = Rows::collect(1, objects(sorted, &mut context).rchunks(1));
    let order = vec![SortKey { variable: Var(0), descending: false }];
    assert_eq!(projected(&rows, Projection { order, ..Projection::default() }, &context), sorted);
}

#[test]
fn modifiers_apply_in_sparqls_order() {
    let mut context = Context::default();
    let cells = objects(":d, 1, :a, 2, :b, 3, :c, 3.0, :a, 4", &mut context);
    let rows = Rows::collect(2, cells.chunks(2));
    let order = vec![SortKey { variable: Var(1), descending: true }];
    assert_eq!(projected(&rows, Projection::default(), &context), ":a, :a, :b, :c, :d");
    let cut = Projection { distinct: true, order, offset: 1, limit: Some(3) };
    assert_eq!(projected(&rows, cut, &context), ":b, :c, :d");
}

#[test]
fn answers_in_each_format() {
    let mut context = Context::default();
    let mut cells =
        objects("<urn:horncast:name#bill>, '日本, \"a\"'@ja, [], (1 :b), 007", &mut context);
    cells.push(UNBOUND);
    let select = |style| Solutions {
        variables: vec!["Who".to_owned(), "What".to_owned()],
        rows: Rows::collect(2, cells.chunks(2)),
        style,
        sentences: None,
    };
    let ask = Solutions { variables: Vec::new(), rows: Rows::new(0), ..select(AnswerStyle::Table) };
    let mut all = String::new();
    for format in <AnswerFormat as clap::ValueEnum>::value_variants() {
        let mut out = Vec::new();
        let queries = [select(AnswerStyle::Triple), ask.clone()];
        write_solutions(&queries, *format, &context, &mut out).unwrap();
        all += &format!("== {format:?}\n{}", String::from_utf8(out).unwrap().replace('\r', "␍"));
    }
    insta::assert_snapshot!("answers", all);
}
