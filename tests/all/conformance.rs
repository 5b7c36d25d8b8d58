//! The conformance harness, on tiny suites in which some tests must come out wrong.

#[path = "../conformance/harness/mod.rs"]
mod harness;
mod record;

use clap::Parser;

use crate::support::{PREFIXES, Scratch};

const MANIFEST: &str = "\
@prefix mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#> .
@prefix t: <https://w3c.github.io/N3/tests/test.n3#> . @prefix r: <http://www.w3.org/ns/rdftest#> .";

const RULES: &str = ":tom a :Cat . { ?x a :Cat } => { ?x :legs 4 ; :tail [] } .";

/// How many tests fail the run, and the report.
fn run(scratch: &Scratch, options: &[&str]) -> harness::Fallible<(usize, String)> {
    let suite = scratch.path().join("suite").display().to_string();
    let common = ["conformance", &suite, "--horncast", env!("CARGO_BIN_EXE_horncast")];
    let mut report = Vec::new();
    let arguments = harness::Arguments::parse_from(common.iter().chain(options));
    Ok((harness::run(&arguments, &mut report)?, String::from_utf8(report)?))
}

/// Asserts each test's verdict, and gives the closing line.
#[track_caller]
fn assert_verdicts(scratch: &Scratch, options: &[&str], expected: &[(&str, &str)]) -> String {
    let (failures, report) = run(scratch, &[options, &["--verbose"]].concat()).unwrap();
    let lines = report.lines().filter(|line| !line.starts_with(' '));
    let mut words: Vec<_> = lines.map(|line| line.split_whitespace().collect::<Vec<_>>()).collect();
    let closing = words.pop().unwrap().join(" ");
    let verdicts: Vec<_> =
        words.iter().map(|line| (line[1].trim_end_matches(':'), line[0])).collect();
    assert_eq!(verdicts, expected, "{report}");
    assert_eq!(failures, expected.iter().filter(|(_, verdict)| *verdict == "WRONG").count());
    closing
}

fn case(scratch: &Scratch, name: &str, rules: &str, expected: &str) {
    scratch.write_prefixed(&format!("suite/{name}/rules.n3"), rules);
    scratch.write_prefixed(&format!("suite/{name}/expected.ttl"), expected);
}

#[test]
fn cases_are_strict_about_triples_datatypes_rows_and_statuses() {
    let scratch = Scratch::new();
    case(&scratch, "a-right", RULES, ":tom :legs 4 ; :tail _:any .");
    case(&scratch, "b-extra", RULES, ":tom :legs 4 .");
    case(&scratch, "c-datatype", RULES, ":tom :legs 4.0 ; :tail [] .");
    for (name, rows) in [("d-rows", "X\nb\n\"c,d\"\n"), ("e-rows", "X\nb\n")] {
        scratch
            .write(&format!("suite/{name}/in.triple"), "a[p->b; p->\"c,d\"]. FORALL X <- a[p->X].");
        scratch.write(&format!("suite/{name}/expected.csv"), rows);
    }
    for (name, status) in [("f-status", "7"), ("g-status", "3")] {
        scratch.write_prefixed(
            &format!("suite/{name}/rules.n3"),
            ":a :p :b . { :a :p [] } => false .",
        );
        scratch.write(&format!("suite/{name}/expected.status"), status);
    }
    case(&scratch, "h-cycle", "{ [] log:notIncludes { :a :p :b } } => { :a :p :b } .", "");
    let expected = [
        ("a-right", "passed"),
        ("b-extra", "WRONG"),
        ("c-datatype", "WRONG"),
        ("d-rows", "passed"),
        ("e-rows", "WRONG"),
        ("f-status", "passed"),
        ("g-status", "WRONG"),
        ("h-cycle", "refused"),
    ];
    assert_eq!(
        assert_verdicts(&scratch, &[], &expected),
        "cases on embedded: 8 tests: 3 passed, 1 refused, 0 excepted (0 right once mended), 4 wrong"
    );
    assert!(run(&scratch, &["no such name"]).is_err());
}

#[test]
fn a_case_brings_options_of_its_own() {
    let scratch = Scratch::new();
    let with_options = |name: &str, options: &str, status: &str| {
        scratch.write_prefixed(&format!("suite/{name}/rules.n3"), RULES);
        scratch.write_prefixed(&format!("suite/{name}/goal/goal.ttl"), ":tom :legs 5 .");
        scratch.write(&format!("suite/{name}/options"), options);
        scratch.write(&format!("suite/{name}/expected.status"), status);
    };
    with_options("elsewhere", "--goal goal/goal.ttl --engine eprover", "1");
    with_options("goal", "--goal goal/goal.ttl --engine embedded --timeout=60\n", "1");
    with_options("limit", "--limit derived=1", "6");
    case(&scratch, "whole", RULES, ":tom a :Cat ; :legs 4 ; :tail [] .");
    scratch.write("suite/whole/options", "--all --format nt");
    assert_verdicts(&scratch, &[], &[("goal", "passed"), ("limit", "passed"), ("whole", "passed")]);
}

#[test]
fn an_exception_is_never_a_pass_and_its_mend_is_checked() {
    let scratch = Scratch::new();
    case(&scratch, "mended", RULES, ":tom :legs 5 ; :tail [] .");
    case(&scratch, "misfit", RULES, ":tom :legs 6 ; :tail [] .");
    case(&scratch, "still", RULES, ":tom :legs 5 .");
    case(&scratch, "unchecked", RULES, "");
    let exceptions = scratch.write(
        "exceptions.json",
        r#"[{"suite": "cases", "tests": ["mended", "misfit", "still"], "reason": "cats have four",
             "mends": [{"in-expected": ["legs 5", "legs 4"]}]},
            {"suite": "cases", "tests": ["unchecked"], "reason": "empty"}]"#,
    );
    let expected = [
        ("mended", "excepted"),
        ("misfit", "WRONG"),
        ("still", "WRONG"),
        ("unchecked", "excepted"),
    ];
    let closing =
        assert_verdicts(&scratch, &["--exceptions", exceptions.to_str().unwrap()], &expected);
    assert!(closing.ends_with("0 passed, 0 refused, 2 excepted (1 right once mended), 2 wrong"));
}

#[test]
fn n3_manifests_give_syntax_turtle_and_reasoner_tests() {
    let scratch = Scratch::new();
    let manifest = |name: &str, tests| {
        scratch.write(&format!("suite/{name}.ttl"), format!("{MANIFEST}{tests}"))
    };
    scratch.write_prefixed("suite/N3Tests/rules.n3", RULES);
    scratch.write_prefixed("suite/N3Tests/derived.n3", ":tom :legs 4 ; :tail [] .");
    scratch.write_prefixed("suite/N3Tests/data.n3", ":tom a :Cat ; :legs 4 ; :tail [] .");
    scratch.write("suite/TurtleTests/path.ttl", "<a>!<b> <c> <d> .");
    manifest(
        "N3Tests/manifest-parser",
        "<#same> a t:TestN3Eval ; mf:action <rules.n3> ; mf:result <rules.n3> .
         <#other> a t:TestN3Eval ; mf:action <rules.n3> ; mf:result <data.n3> .
         <#valid> a t:TestN3NegativeSyntax ; mf:action <rules.n3> .
         <#gone> a t:TestN3NegativeSyntax ; mf:action <rules.n3> ; r:approval r:Rejected .",
    );
    manifest(
        "TurtleTests/manifest",
        "<#path> a r:TestTurtleNegativeSyntax, t:TestN3PositiveSyntax ; mf:action <path.ttl> .",
    );
    manifest(
        "N3Tests/manifest-reasoner",
        "<#new> mf:action <rules.n3> ; mf:result <derived.n3> ; t:options [ t:conclusions true ] .
         <#data> mf:action <rules.n3> ; mf:result <data.n3> ; t:options [ t:data true ] .
         <#all> mf:action <rules.n3> ; mf:result <data.n3> ; t:options [ t:think true ] .",
    );
    let expected = [
        ("syntax/same", "passed"),
        ("syntax/other", "WRONG"),
        ("syntax/valid", "WRONG"),
        ("turtle/path", "passed"),
        ("turtle-as-n3/path", "passed"),
        ("reasoner/new", "passed"),
        ("reasoner/data", "passed"),
        ("reasoner/all", "WRONG"),
    ];
    assert_verdicts(&scratch, &[], &expected);
}

#[test]
fn examples_are_cut_out_of_a_definition() {
    let scratch = Scratch::new();
    let example = |sum| {
        format!(
            r#"[ fno:expression """{PREFIXES}{{ (1 1) math:sum ?n }} => {{ :it \"is\" ?n }} .""" ;
                 fno:result """{PREFIXES}:it "is" {sum} .""" ]"#
        )
    };
    scratch.write("suite/math/sum.n3", example(2) + &example(3));
    assert_verdicts(&scratch, &[], &[("math/sum-1", "passed"), ("math/sum-2", "WRONG")]);
}
