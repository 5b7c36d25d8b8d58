//! Running an N3 program and comparing its output with a graph.

use horncast::logic::Quad;
use horncast::oxrdf::Dataset;
use horncast::oxrdf::dataset::CanonicalizationAlgorithm;
use horncast::syntax::{Source, Syntax, parse};
use horncast::{Context, Theory};

use crate::support::{PREFIXES, Ran, Scratch};

fn statements(text: &str, context: &mut Context) -> Vec<Quad> {
    let source = Source::new("graph", text, "http://example.org/");
    let document =
        parse(Syntax::N3, &source, context).unwrap_or_else(|error| panic!("{error}:\n{text}"));
    let mut theory = Theory::default();
    theory.add(document, context);
    theory.statements(context).0
}

/// Asserts that two N3 texts are the same graph. The second may use [`PREFIXES`].
#[track_caller]
pub fn assert_same_graph(actual: &str, expected: &str) {
    let context = &mut Context::default();
    let left = statements(actual, context);
    let right = statements(&format!("{PREFIXES}{expected}"), context);
    let difference = horncast::answers::compare(&left, &right, &mut context.terms);
    assert!(
        difference.only_left.is_empty() && difference.only_right.is_empty(),
        "got:\n{actual}\nexpected:\n{expected}"
    );
}

/// As RDF reads a text: every list is a chain.
fn dataset(trig: &str) -> Dataset {
    let quads = oxttl::TriGParser::new().for_slice(trig).collect::<Result<Dataset, _>>();
    let mut dataset = quads.unwrap_or_else(|error| panic!("{error}:\n{trig}"));
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

/// Asserts that two texts are the same RDF, in which equal lists are two things.
#[track_caller]
pub fn assert_isomorphic(actual: &str, expected: &str) {
    let is_same = dataset(actual) == dataset(&format!("{PREFIXES}{expected}"));
    assert!(is_same, "got:\n{actual}\nexpected:\n{expected}");
}

pub fn run_n3(engine: &str, program: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("program.n3", program);
    scratch.horncast(
        &[&["run", "program.n3", "--engine", engine, "--timeout", "120"], options].concat(),
    )
}

/// Asserts what a program derives. The embedded engine must also do so without optimisation.
#[track_caller]
pub fn assert_derives(engine: &str, program: &str, expected: &str) {
    assert_same_graph(&run_n3(engine, program, &[]).succeeds(), expected);
    if engine == "embedded" {
        assert_same_graph(&run_n3(engine, program, &["--without", "all"]).succeeds(), expected);
    }
}

/// Makes a test, on every rule engine or those listed, of what a program derives.
macro_rules! derives {
    ($name:ident, $([$($engine:ident),+],)? $program:literal => $expected:literal) => {
        on_engines!($name, $([$($engine),+],)? |engine| {
            crate::graphs::assert_derives(engine, $program, $expected)
        });
    };
}
