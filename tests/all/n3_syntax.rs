//! Reading N3: what each construct lowers to, and what bad input is told.

use horncast::limits::Limit;
use horncast::logic::{Direction, Document, Formula, Pattern, Rule, SentenceKind, Term};
use horncast::syntax::{Source, n3, term_text};
use horncast::{Context, Error, ErrorKind};

use crate::support::PREFIXES;

pub fn source(text: &str) -> Source {
    Source::new("test.n3", format!("{PREFIXES}{text}"), "http://example.org/dir/test")
}

#[track_caller]
pub fn read(text: &str) -> (Document, Context) {
    let mut context = Context::default();
    match n3::parse(&source(text), &mut context) {
        Ok(document) => (document, context),
        Err(error) => panic!("{}", context.sources.render_error(&error, false)),
    }
}

/// A printed text without its prefix declarations.
pub fn without_prefixes(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("@prefix"));
    lines.collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn reprinted(text: &str) -> String {
    let (document, context) = read(text);
    without_prefixes(&n3::print_document(&document, &context).unwrap())
}

#[track_caller]
fn facts(text: &str) -> Vec<String> {
    let (document, context) = read(text);
    assert!(document.sentences.is_empty());
    let triples = document.facts.iter().map(|fact| fact.triple);
    triples.map(|triple| triple.map(|term| term_text(term, &context)).join(" ")).collect()
}

fn rules(document: &Document) -> Vec<&Rule> {
    let kinds = document.sentences.iter().map(|sentence| &sentence.kind);
    kinds.map(|kind| if let SentenceKind::Rule(rule) = kind { rule } else { panic!() }).collect()
}

fn failure(source: &Source, limit: Option<(Limit, usize)>) -> (Error, Context) {
    let mut context = Context::default();
    if let Some((limit, value)) = limit {
        context.limits.set(limit, value);
    }
    (n3::parse(source, &mut context).unwrap_err(), context)
}

/// Each error as "line:column message (hint)". The prefixes are not counted as a line.
fn errors(text: &str) -> Vec<String> {
    let (error, context) = failure(&source(text), None);
    assert_eq!(error.kind, ErrorKind::Input);
    let described = error.diagnostics.iter().map(|diagnostic| match diagnostic.labels.first() {
        Some(&(span, _)) => {
            let (place, hint) = (context.sources.locate(span).unwrap(), diagnostic.hint.as_ref());
            format!(
                "{}:{} {} ({})",
                place.line - 1,
                place.column,
                diagnostic.message,
                hint.unwrap()
            )
        }
        None => diagnostic.message.clone(),
    });
    described.collect()
}

#[test]
fn verbs() {
    assert_eq!(
        facts(":a a :C; @a :D; = :b; has :p 1; @has :p 2; is :q of 3; @is :q @of 4; <- :r 5;; ."),
        [
            ":a rdf:type :C",
            ":a rdf:type :D",
            ":a owl:sameAs :b",
            ":a :p 1",
            ":a :p 2",
            "3 :q :a",
            "4 :q :a",
            "5 :r :a"
        ]
    );
    assert_eq!(facts(":a => :b; <= :c ."), [":a log:implies :b", ":a log:isImpliedBy :c"]);
}

#[test]
fn literals_keep_their_lexical_form() {
    let text = r#"007 "007" +1.50, 1E3, "já"@is, 'x'@EN-gb, '''a'b''', "\u00e9\t"^^:t, @true ."#;
    let objects = ["+1.50", "1E3", "\"já\"@is", "\"x\"@en-gb", "\"a'b\"", r#""é\t"^^:t"#, "true"];
    assert_eq!(facts(text), objects.map(|object| format!("007 \"007\" {object}")));
}

#[test]
fn names_resolve_against_the_declarations_above_them() {
    let text = r"<a> <../b> <#c> . base <http://x.org/d/> prefix : <e/> :f\.g : <http://x.org/h> .";
    assert_eq!(
        facts(text),
        [
            "<http://example.org/dir/a> :b <http://example.org/dir/test#c>",
            "<http://x.org/d/e/f.g> <http://x.org/d/e/> <http://x.org/h>"
        ]
    );
}

#[test]
fn the_empty_prefix_defaults_to_the_document() {
    let mut context = Context::default();
    let source = Source::new("test.n3", "\u{feff}:a :b :c .", "http://example.org/doc");
    let document = n3::parse(&source, &mut context).unwrap();
    assert_eq!(
        context.terms.get(document.facts[0].triple[0]),
        Term::Iri("http://example.org/doc#a")
    );
}

#[test]
fn paths_lists_sets_and_identified_nodes() {
    assert_eq!(reprinted(":a!:p^:q :r 1 ."), ":a :p _:n1 .\n_:n2 :q _:n1 ;\n    :r 1 .");
    assert_eq!(facts("(1 ()) :p {$ 2 1 2 $} ."), ["(1 ()) :p {$ 1 2 $}"]);
    assert_eq!(facts(":a :p [ id :b :q 1 ] ."), [":b :q 1", ":a :p :b"]);
}

#[test]
fn the_empty_formula_is_true() {
    assert_eq!(facts(":a :p {}, ({ @forAll :x }) ."), [":a :p true", ":a :p (true)"]);
    assert_eq!(reprinted("{ {} => {} } => {} ."), "{ true => true } => true .");
}

#[test]
fn blank_labels_are_distinct_within_and_across_documents() {
    let text = "_:a.b :p _:a_b, _:a-b, _:a_2D_b, _:_n1, [], _:é .";
    let (first, mut context) = read(text);
    let second = n3::parse(&source(text), &mut context).unwrap();
    let triples = first.facts.iter().chain(&second.facts).map(|fact| fact.triple);
    let nodes: std::collections::BTreeSet<_> = triples.flat_map(|[s, _, o]| [s, o]).collect();
    assert_eq!(nodes.len(), 14);
    for node in nodes {
        let Term::Blank(label) = context.terms.get(node) else { panic!() };
        assert!(label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'), "{label}");
    }
}

#[test]
fn rules_have_a_direction_and_two_sides() {
    let (document, context) = read(
        "{ ?x :p [] } => false . { ?x :q 1 } <= true . {} log:implies { :a :b :c } .
         { :a :b :c } log:impliedBy {} . true => false .",
    );
    let rules = rules(&document);
    let directions: Vec<_> =
        rules.iter().map(|rule| rule.direction == Direction::Forward).collect();
    assert_eq!(directions, [true, false, true, false, true]);
    assert!(matches!(&rules[0].body, Formula::Exists(variables, _) if variables.len() == 1));
    assert!(rules[0].head == Formula::FALSE && rules[4].head == Formula::FALSE);
    assert!(rules[1..].iter().all(|rule| rule.body == Formula::TRUE));
    assert_eq!(context.sources.text(document.sentences[1].span), "{ ?x :q 1 } <= true .");
}

#[test]
fn a_fact_with_a_variable_is_backward_and_one_with_a_formula_is_forward() {
    let (document, _) = read(":a :p (1 ?x), { ?y :q _:b }, 2 .");
    let rules = rules(&document);
    assert_eq!([rules[0].direction, rules[1].direction], [Direction::Backward, Direction::Forward]);
    assert_eq!(document.sentences[0].variables, ["x"]);
    assert_eq!(document.sentences[1].variables, ["y", "_b"]);
    assert_eq!(document.facts.len(), 1);
    let Formula::Statement(statement) = &rules[1].head else { panic!() };
    let Pattern::Quoted(quoted) = &statement.terms[2] else { panic!() };
    assert_eq!(quoted.triples[0].terms[2], Pattern::Var(quoted.existentials[0]));
}

#[test]
fn quantifiers_and_labels_have_scopes() {
    assert_eq!(
        reprinted(":x :p 1 . @forAll :x . { :x :p 1 } => { @forAll :x . :x :q 1 } . :x :r 1 ."),
        ":x :p 1 .\n{ ?x :p 1 } => { ?x2 :q 1 } .\n?x :r 1 ."
    );
    assert_eq!(
        reprinted("{ _:b :p { _:b :p 1 } } => { @forSome :y . :y :q { :y :r 1 } } . :y :s 1 ."),
        ":y :s 1 .\n{ _:b :p { _:b2 :p 1 } } => { @forSome some:y . some:y :q { some:y :r 1 } } ."
    );
    assert_eq!(
        reprinted("@forSome :n . :n :p 1 . { :n :p ?x } => { :n :q ?x } ."),
        "@forSome some:node .\nsome:node :p 1 .\n{ some:node :p ?x } => { some:node :q ?x } ."
    );
}

#[test]
fn facts_are_located_on_request() {
    let source = Source { locate_facts: true, ..source(":a :p 1,\n 2 .\n\n:b is :q of 3 .") };
    assert_eq!(n3::parse(&source, &mut Context::default()).unwrap().fact_lines, [2, 3, 5]);
    assert!(read(":a :p 1 .").0.fact_lines.is_empty());
}

#[test]
fn plain_data_is_not_kept() {
    let source = source(":a :p [ :q (1) ]; is :r of :b .");
    let mut context = Context::default();
    n3::parse(&source, &mut context).unwrap();
    assert_eq!(std::sync::Arc::strong_count(&source.text), 1);
}

#[test]
fn each_error_has_a_place_and_a_hint() {
    let text = r#":a :b :c
:d :e :f .
:a :b "open .
:a foaf:name foaf:nick, "\q" .
{ ?x :p ?y => { ?y :p ?x } .
:a :b [ :c :d .
:a :b (1, 2) .
:a :b “c” .
:a likes :c .
:a is :b :c .
:a :b <c d> .
{ :a :b :c :d . :e :f :g . :h :i } => {} .
{ :a :b :c } => { :d :e :f ."#;
    insta::assert_snapshot!(errors(text).join("\n"));
}

#[test]
fn errors_are_capped() {
    let errors = errors(&":a :b .\n".repeat(10_000));
    assert_eq!(errors.len(), 21);
    assert_eq!(errors[20], "test.n3 has more errors than those shown");
}

#[test]
fn leniency_counts_what_it_lets_through() {
    let strict = source("<a b> :p 'x'@en_US .\n<c|d> :p ?x .");
    assert_eq!(failure(&strict, None).0.diagnostics.len(), 3);
    let mut context = Context::default();
    let document = n3::parse(&Source { lenient: true, ..strict }, &mut context).unwrap();
    let subject = document.facts[0].triple[0];
    assert_eq!(context.terms.get(subject), Term::Iri("http://example.org/dir/a%20b"));
    assert_eq!(context.terms.get(document.facts[0].triple[2]), Term::Tagged("x", "en-us"));
    let [warning] = &context.take_warnings()[..] else { panic!() };
    assert_eq!(warning.message, "test.n3: let through 3 invalid IRIs or language tags");
    assert_eq!(context.sources.text(warning.labels[0].0), "<a b>");
    assert_eq!(context.sources.locate(warning.labels[0].0).unwrap().line, 2);
}

#[test]
fn limits_are_named() {
    let doubling = format!("{}?x{} :p 1 .", "{ ".repeat(60), " :p 1, 2 }".repeat(60));
    let mut cases = vec![
        (Limit::ListLength, ":a :p (1 2 3) .".to_owned(), 2),
        (Limit::CopiedTerms, doubling, 1000),
    ];
    cases.extend(["(", "[ :p ", "{", "{$ "].map(|open| (Limit::Nesting, open.repeat(50_000), 100)));
    for (limit, text, value) in cases {
        let (error, _) = failure(&source(&text), Some((limit, value)));
        assert_eq!(error.kind, ErrorKind::Limit);
        assert!(error.to_string().contains(limit.name()), "{error}");
    }
}

#[test]
fn long_flat_input_needs_no_stack() {
    let many = |piece: &str| piece.repeat(30_000);
    assert_eq!(read(&format!(":a{} :q 1 .", many("!:p"))).0.facts.len(), 30_001);
    assert_eq!(read(&format!("?x :p ({}) .", many("?y "))).0.sentences.len(), 1);
    let tokens =
        format!("{}:{}a <{}> '{}' .", many("# remark\n"), many("é."), many("é"), many(r"\n"));
    assert_eq!(read(&tokens).0.facts.len(), 1);
}
