//! Damaged TRIPLE and Metalog never cause a panic, and what is printed can be read again.

use horncast::Context;
use horncast::convert::convert;
use horncast::syntax::{self, Source, Syntax};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::example;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", ".", "?", ",", ";", "(", ")", "[", "]", "{", "}", "<", ">", "\"", "'", "“", "\\", "@", "^^",
    "->", "<-", "<->", ":=", ":", "_", "_:", "-", " + ", "1e", "é", "\u{0}", "\n", "/*", "&", "&amp;",
    " X ", " NOT ", " OR ", " EXISTS X ", " FORALL ", " UNION ", " true ", " \"x\" ", " and ", " or ",
    " not ", " then ", " order ", " of ", " from ", " plus ", " less ", " what ", " does ", "comment:",
    " represents ", " namespace ", " IF ", "<rdf:li>", "</rdf:li>", "<and/>",
];

fn translate(text: &str, from: Syntax, to: Syntax) -> horncast::Result<String> {
    let (mut context, source) = (Context::default(), Source::new("in", text, "file:///in"));
    let document = syntax::parse(from, &source, &mut context).inspect_err(|error| {
        assert!(context.sources.render_error(error, false).starts_with("error: "));
    })?;
    convert(vec![document], to, &mut context)
}

/// `HORNCAST_MUTATIONS` sets the number of rounds, for a longer search.
#[test]
fn damaged_programs_are_refused_or_survive_translation() {
    let read = |name| std::fs::read_to_string(example(name)).unwrap();
    let garden = read("metalog/garden.metalog");
    let seeds = vec![
        (Syntax::Triple, read("triple/library.triple")),
        (Syntax::Triple, read("triple/timetable.triple")),
        (Syntax::Metalog, read("metalog/editions.metalog")),
        (Syntax::MetalogRdf, translate(&garden, Syntax::Metalog, Syntax::MetalogRdf).unwrap()),
        (Syntax::Metalog, garden),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, select(FRAGMENTS)), 1..4);
    let targets = select(vec![Syntax::Triple, Syntax::Metalog, Syntax::MetalogRdf, Syntax::N3]);
    let cases = (select(seeds), edits, targets);
    let rounds = std::env::var("HORNCAST_MUTATIONS").map_or(1_500, |count| count.parse().unwrap());
    let (mut runner, mut translated) = (TestRunner::deterministic(), 0);
    for _ in 0..rounds {
        let ((from, seed), edits, to) = cases.new_tree(&mut runner).unwrap().current();
        let mut characters: Vec<char> = seed.chars().collect();
        for (place, removed, fragment) in edits {
            let start = place.index(characters.len());
            characters.splice(start..(start + removed).min(characters.len()), fragment.chars());
        }
        let text: String = characters.into_iter().collect();
        if let Ok(printed) = translate(&text, from, to) {
            translated += 1;
            let again = translate(&printed, to, to);
            assert!(again.is_ok(), "{text}\nbecame\n{printed}\n{again:?}");
        }
    }
    assert!(translated > rounds / 20, "only {translated} texts reached a printer");
}
