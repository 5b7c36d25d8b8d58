use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::turtle::{Reading, parse_in_stretches};
use super::*;

const PROLOGUE: &str = "@prefix : <http://e.org/> . @prefix a: <urn:a:> . @prefix true: <t#> .\n";
const NODES: &[&str] =
    &["<http://e.org/a>", "<http://e.org/é>", "<urn:a:b>", "_:x", "_:x.y", "_:1"];
const NAMES: &[&str] = &[":a", ":", "a:b.c", "true:", ":1", "<r>", "<>", "<../a/./b>", "<#f>"];
const STRINGS: &[&str] = &[
    r#""""#,
    r#""a # b .""#,
    r#""é\t\"\\\u00e9\U0001F600""#,
    r#""x"@en"#,
    r#""x"@EN-gb"#,
    r#""1"^^<http://www.w3.org/2001/XMLSchema#string>"#,
    r#""007"^^<urn:a:b>"#,
];
const VALUES: &[&str] = &["007", "-1.50", "+.5e3", "1.E0", "true", "false", r#""x"^^a:b"#];
/// What the short cut must leave to oxttl: some of it is valid.
const ODD: &[&str] = &[
    "[ :p 1 ]",
    "(1 :a)",
    "'s'",
    "\"\"\"a .\n:a :b :c .\n\"\"\"",
    "\"a\nb\"",
    "\"a\rb\"",
    r#""\q""#,
    r#""\uD800""#,
    r#""\u+041""#,
    r#""x" @en"#,
    r#""x"@en_GB"#,
    r#""x"@toolongatag"#,
    r#""x"^^ :a"#,
    r#""x"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"#,
    r"<http://e.org/\u0061>",
    "<http://e.org/a/../b>",
    "<http://e.org/a b>",
    "<http://e.org/%zz>",
    ":é",
    ":a:b",
    ":a%20b",
    r":a\.",
    ":a.",
    ":a..",
    ":-a",
    "no:a",
    "_:",
    "_:-a",
    "1.",
    "1e",
    "1-2",
    "+",
    "a",
    "truer",
    ";",
    ",",
    ".",
    "",
];
const GAPS: &[&str] = &["", "\t", "\n", "\r", " # note .\n"];
const ENDS: &[&str] =
    &[" .\n", ".\n", " . ", " .\r\n", " ; .\n", " .\n@prefix : <o#> .\n", " .\nBASE <b/>\n"];
const XML: &str = "<?xml version='1.0'?><!DOCTYPE r [<!ENTITY e 'urn:é'><!ENTITY f '&e;'>]>\n\
    <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='&f;' xml:base='&e;/'>\
    <C about='é' r:value='a\nb'><!--\n--><p xml:lang='en'>é<![CDATA[<]]></p><p r:ID='i' resource='#'/>\
    <p parseType='Literal'><b/></p><p r:parseType='Collection'><C/></p></C></r:RDF>";
const DEBRIS: &[&str] = &[
    "", "é", "\u{feff}", "<", ">", "/", "'", "\"", "\\", "&", "%", ":", "#", "=", "\n", "]",
    "<!--", "</p>",
];

fn mostly(usual: Vec<&'static str>, odd: &'static [&str]) -> BoxedStrategy<&'static str> {
    prop_oneof![25 => select(usual), 1 => select(odd)].boxed()
}

fn document(syntax: Syntax) -> impl Strategy<Value = String> {
    let is_turtle = syntax == Syntax::Turtle;
    let extra = |turtle: &'static [&'static str]| if is_turtle { turtle } else { &[] };
    let node = mostly([NODES, extra(NAMES)].concat(), ODD);
    let predicate = mostly([&NODES[..3], extra(&["a", ":p", "a:"])].concat(), ODD);
    let object = mostly([NODES, STRINGS, extra(NAMES), extra(VALUES)].concat(), ODD);
    let graph: &[&str] = if syntax == Syntax::NQuads { &[" <urn:g>", " _:x"] } else { &[] };
    let more = mostly([&[""], extra(&[", 2", "; a :C", " ;\n :q :r, :s"]), graph].concat(), ODD);
    let (gap, end) = (mostly(vec![" "], GAPS), mostly([&ENDS[..2], extra(ENDS)].concat(), ENDS));
    let statement = [node, gap.clone(), predicate, gap, object, more, end];
    let prologue = if is_turtle { PROLOGUE } else { "" };
    prop::collection::vec(statement, 0..6)
        .prop_map(move |all| prologue.to_owned() + &all.concat().concat())
}

/// The facts as text, or `None` for an error.
fn outcome(read: impl FnOnce(&mut Context) -> Result<Document>) -> Option<Vec<String>> {
    let mut context = Context::default();
    let document = read(&mut context).ok()?;
    context.prefixes.clear();
    let text = |id| crate::syntax::term_text(id, &context);
    Some(document.facts.iter().map(|it| text(it.model) + &it.triple.map(text).join(" ")).collect())
}

fn by_oxttl_alone(syntax: Syntax, source: &Source) -> Scanned {
    let mut reading = Reading::new(syntax, source);
    grammar::read(&mut reading, 0..source.text.len());
    reading.finish()
}

fn any_document() -> impl Strategy<Value = (Syntax, String)> {
    let syntaxes = select(&[Syntax::Turtle, Syntax::Turtle, Syntax::NTriples, Syntax::NQuads][..]);
    syntaxes.prop_flat_map(|syntax| (Just(syntax), document(syntax)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 1_000,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_short_cut_and_the_stretches_agree_with_oxttl(
        (syntax, text) in any_document(),
        length in select(&[1, 20, 60, 1_000][..]),
    ) {
        let source = Source::new("data", text, "http://e.org/d/");
        let expected = outcome(|context| by_oxttl_alone(syntax, &source).lower(context));
        prop_assert_eq!(outcome(|it| parse_in_stretches(syntax, &source, length, it)), expected);
    }

    #[test]
    fn damaged_data_is_read_or_gets_a_placed_error(
        (syntax, mut text) in prop_oneof![any_document(), Just((Syntax::RdfXml, XML.to_owned()))],
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(DEBRIS)), 1..4),
        lenient: bool,
    ) {
        for (place, length, debris) in edits {
            let mut characters: Vec<char> = text.chars().collect();
            let start = place.index(characters.len() + 1);
            characters.splice(start..characters.len().min(start + length), debris.chars());
            text = characters.into_iter().collect();
        }
        let source = Source { lenient, ..Source::new("data", text, "http://e.org/d/") };
        if let Err(error) = parse(syntax, &source, &mut Context::default()) {
            prop_assert!(error.diagnostics.iter().all(|it| it.hint.is_some() && it.labels.len() == 1));
        }
    }
}

#[test]
fn the_short_cut_takes_what_dumps_hold() {
    let objects = [NODES, NAMES, STRINGS, VALUES].concat().join(" ,\n");
    let source =
        Source::new("data", format!("{PROLOGUE}:s a :C ; :p {objects}.\n"), "http://e.org/");
    let mut reading = Reading::new(Syntax::Turtle, &source);
    grammar::read(&mut reading, 0..PROLOGUE.len());
    assert_eq!(plain::read(&mut reading, PROLOGUE.len()..source.text.len()), source.text.len());
}

#[test]
fn facts_know_their_lines() {
    let turtle = "@prefix : <urn:> .\n:a :p 1,\n  2 .\n\n:b :p (\n) .\n:c :p '3' .\n:d :p 4 .\n";
    let xml = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n<!-- a\nb -->\n\
        <r:Bag r:about='urn:a'>\n<r:li>x</r:li></r:Bag></r:RDF>";
    let cases = [(Syntax::Turtle, turtle, vec![2, 3, 6, 7, 8]), (Syntax::RdfXml, xml, vec![4, 5])];
    for (syntax, text, expected) in cases {
        let source = Source { locate_facts: true, ..Source::new("data", text, "urn:base") };
        assert_eq!(parse(syntax, &source, &mut Context::default()).unwrap().fact_lines, expected);
    }
}
