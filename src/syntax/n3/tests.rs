//! The short cuts and the helpers against the grammar alone, on valid and on damaged texts.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::reader::Reader;
use crate::Context;
use crate::syntax::{Source, term_text};

const SAMPLE: &str = r#"@prefix : <http://example.org/> . PREFIX é: <sub/>
@base <http://example.org/dir/> . @forSome :some . # a remark
:kettle a :Pot, é:Thing ; :holds 1.50, -2, 3e0, true ; :says "hot"@en, 'a\tb', """two
lines"""^^:Verse ; :lid [ :colour <red> ; :parts (1 (_:knob) [ :size 2 ]) ] .
_:knob = :some . [] :near <http://example.org/a#b> . [ :alone () ] . :a\-b :c.d :%41 .
@forAll :x . { :x :holds ?y . ?y!:unit^:of is :in of [ id :x :p {$ 1 ?y $} ] } => { :x a _:b } .
{ ?a :above ?b } <= { @forSome :z . ?b <- :on :z ; has :note { :z :p 1 } } . true => false .
"#;

/// A stretch that is longer than any text here.
const WHOLE: usize = 1 << 20;

/// Statements that leave the directives alone, so that helpers can read them.
const STATEMENTS: &[&str] = &[
    ":a :b [ :c _:d ], [] .",
    "_:d :e (1 [ :f {$ :z 2 :y $} ] 'x'^^:T) .",
    "{ :x :p ?y } => { :x :q [] } .",
    "{\n:a :b (:c ?d) .\n:e :f {$ :g $} .\n} <= { ?d :h :i } .",
    ":a!:b :c '''.\n:a :b :c .\n''' .",
    ":a :b <c d>, 'e'@en_GB, :f\\#\\# .",
    "# a remark .",
    "{ @forSome :a . :a :b :x } :c :a, :d .",
    ":a :b ((((((((((((((1)))))))))))))) .",
];
const DIRECTIVES: &[&str] =
    &["@prefix : <other#> .", "@forAll :x .", "@forSome :z .", "@base <sub/> .", ":a no:b ."];

const FRAGMENTS: &[&str] = &[
    "", " ", "\n", ".", ";", ",", "[", "]", "(", ")", "{", "}", "{$", "$}", "\"", "'''", "\\", "<",
    ">", "=>", "<=", "^", "^^", "!", "@", "@is", "?", "_:", ":", "#", "é", "😀", "\0", "\\uD800",
    " a ", " id ", " true ", " :x ", "1e", "PREFIX ", "@forAll ", "@base ",
];

/// Everything that reading gives, as text.
fn outcome(text: &str, lenient: bool, takes_short_cut: bool, stretch: usize) -> String {
    let source = Source::new("test.n3", text, "http://example.org/test");
    let source = Source { lenient, locate_facts: true, ..source };
    let mut context = Context::default();
    let mut reader = Reader::new(&source, &mut context);
    reader.takes_short_cut = takes_short_cut;
    let document = match reader.read(stretch) {
        Ok(document) => document,
        Err(error) => {
            assert!(!error.diagnostics[0].labels.is_empty() && error.diagnostics[0].hint.is_some());
            return context.sources.render_error(&error, false);
        }
    };
    let facts = document.facts.iter().map(|fact| fact.triple.map(|t| term_text(t, &context)));
    let facts: Vec<_> = facts.zip(&document.fact_lines).collect();
    let printed = super::print_document(&document, &context).unwrap();
    let warnings = context.take_warnings().into_iter().map(|warning| warning.message);
    let places = document.sentences.iter().map(|it| context.sources.text(it.span));
    format!(
        "{facts:?}\n{printed}\n{:?}",
        warnings.chain(places.map(Into::into)).collect::<Vec<_>>()
    )
}

fn damage(edits: &[(Index, usize, &str)]) -> String {
    let mut characters: Vec<char> = SAMPLE.chars().collect();
    for (position, length, fragment) in edits {
        let start = position.index(characters.len());
        characters.splice(start..(start + length).min(characters.len()), fragment.chars());
    }
    characters.into_iter().collect()
}

#[test]
fn the_sample_is_valid_by_both_routes() {
    assert!(outcome(SAMPLE, false, true, WHOLE).contains("=> false"));
    assert_eq!(outcome(SAMPLE, false, true, 1), outcome(SAMPLE, false, false, WHOLE));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_text_reads_the_same_by_both_routes(
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(FRAGMENTS)), 1..4),
        lenient: bool,
    ) {
        let text = damage(&edits);
        prop_assert_eq!(outcome(&text, lenient, true, 1), outcome(&text, lenient, false, WHOLE));
    }

    #[test]
    fn helpers_read_as_the_reader_does_alone(
        lines in prop::collection::vec(prop_oneof![20 => select(STATEMENTS), 1 => select(DIRECTIVES)], 1..40),
        stretch in 1..120_usize,
    ) {
        let text = lines.join("\n");
        prop_assert_eq!(outcome(&text, true, true, stretch), outcome(&text, true, false, WHOLE));
    }
}
