//! Past a limit there is a refusal that names it, and that comes before memory or time run out.

use std::io::Write;
use std::process::Command;

use horncast::limits::Limit;

use crate::graphs::run_n3;
use crate::support::{PREFIXES, Ran, Scratch};

const COUNTS: &str = ":a :n 0 .\n{ :a :n ?n . (?n 1) math:sum ?m } => { :a :n ?m } .";
const NESTS: &str = ":a a :Link .\n{ ?x a :Link } => { ?x :next [ a :Link ] } .";
const DOUBLES: &str =
    r#":a :s "ab" . { :a :s ?s . (?s ?s) string:concatenation ?t } => { :a :s ?t } ."#;

/// Runs `horncast run` on one file, with a gigabyte of address space and a minute of processor time.
fn run_capped(name: &str, content: impl AsRef<[u8]>, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write(name, content);
    scratch.write("page.txt", "more than ten bytes");
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -v 1000000 && ulimit -t 60 && exec "$@""#, "sh"]);
    command.args([env!("CARGO_BIN_EXE_horncast"), "run", name]).args(options);
    command.current_dir(scratch.path()).output().unwrap().into()
}

fn run_n3_capped(program: &str, options: &[&str]) -> Ran {
    run_capped("in.n3", format!("{PREFIXES}{program}"), options)
}

fn rdf_xml(doctype: &str, properties: &str) -> String {
    format!(
        "{doctype}<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:x:'>\
         <C r:about='urn:x:a'>{properties}</C></r:RDF>"
    )
}

/// Two gigabytes of spaces.
fn gzip_bomb() -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(&vec![b' '; 2 << 20]).unwrap();
    encoder.finish().unwrap().repeat(1_000)
}

/// Input that would take far more than the caps allow. The limits that only a large job reaches
/// are lowered; the others have their defaults.
fn go_past(limit: Limit) -> Option<Ran> {
    let lowered = |value: usize| format!("--limit={}={value}", limit.name());
    let computing = |premise: &str| format!("{{ {premise} }} => {{ :a :is ?x }} .");
    Some(match limit {
        Limit::Nesting => run_n3_capped(&"{ :a :b (".repeat(1_000_000), &[]),
        Limit::SparqlNesting => {
            let filter = format!("{}?x{}", "!(".repeat(200), ")".repeat(200));
            run_capped("in.rq", format!("ASK {{ ?x ?y ?z FILTER({filter}) }}"), &[])
        }
        Limit::CopiedTerms => {
            let doubling = (0..60).fold("?x".to_owned(), |it, _| format!("{{ {it} :p 1, 2 }}"));
            run_n3_capped(&format!("{doubling} :q 1 ."), &[&lowered(100_000)])
        }
        Limit::TermDepth => run_n3_capped(NESTS, &[]),
        Limit::ListLength => run_n3_capped(&computing("1000000000000 log:repeat ?x"), &[]),
        Limit::Digits => run_n3_capped(&computing("(7 1000000000000) math:exponentiation ?x"), &[]),
        Limit::StringBytes => run_n3_capped(DOUBLES, &[&lowered(1_000_000)]),
        Limit::EntityBytes => {
            let level = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
            let entities: String = (0..15).map(level).collect();
            let doctype = format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{entities}]>");
            run_capped("in.rdf", rdf_xml(&doctype, "<p>&e15;</p>"), &[])
        }
        Limit::GzipRatio => run_capped("in.nt.gz", gzip_bomb(), &[]),
        Limit::DocumentBytes => {
            run_n3_capped(&computing("<page.txt> log:content ?x"), &[&lowered(10)])
        }
        Limit::Stages => run_n3_capped(
            ":n :is 0 . { :n :is ?n . (?n 1) math:sum ?m } => { {} => { :n :is ?m } } .",
            &[],
        ),
        Limit::Clauses => {
            let choices = (0..40).map(|n| format!("(a[p{n}->b] AND a[q{n}->b])"));
            let rule = format!("{} <- a[r->b].", choices.collect::<Vec<_>>().join(" OR "));
            run_capped("in.triple", rule, &[&lowered(10_000)])
        }
        Limit::Rounds | Limit::Derived | Limit::NewTerms => {
            run_n3_capped(COUNTS, &[&lowered(10_000)])
        }
        Limit::Memory => run_n3_capped(COUNTS, &[&lowered(5)]),
        // These need an engine or a server: see `souffle.rs`, `provers.rs` and `documents.rs`.
        Limit::TermBytes | Limit::ProverSeconds | Limit::FetchSeconds => return None,
    })
}

#[test]
fn each_limit_refuses_within_a_cap_on_memory_and_time() {
    for &limit in Limit::ALL {
        if let Some(ran) = go_past(limit) {
            assert_eq!(ran.fails(6, &[&format!("limit `{}`", limit.name())]).stdout, "");
        }
    }
}

#[test]
fn memory_that_the_system_refuses_is_a_limit_too() {
    run_n3_capped(DOUBLES, &["--limit=string-bytes=100000000000"]).fails(6, &["limit `memory`"]);
}

on_engines!(a_program_that_never_ends_is_stopped_at_its_rule, |engine| {
    for limit in ["derived", "rounds"] {
        run_n3(engine, COUNTS, &[&format!("--limit={limit}=2000")])
            .fails(6, &[&format!("limit `{limit}`"), "program.n3:3:"]);
    }
    run_n3(engine, NESTS, &[]).fails(6, &["limit `term-", "program.n3:3:"]);
});

on_engines!(an_endless_demand_is_stopped_at_its_rule, |engine| {
    let program = "{ 0 :reaches :end } => { :a :is :there } .
        { ?n :reaches :end } <= { (?n 1) math:sum ?m . ?m :reaches :end } .
        { -1 :reaches :end } <= true .";
    run_n3(engine, program, &["--limit=rounds=500"]).fails(6, &["`rounds`", "program.n3:3:"]);
});

on_engines!(many_values_in_few_rounds_are_within_the_limit, |engine| {
    let starts: String = (0..300).map(|start| format!(":a :n {} . ", 1_000 + 10 * start)).collect();
    let program = format!(
        "{starts} {{ :a :n ?n . (?n 10000) math:sum ?m . ?m math:lessThan 30000 }} => {{ :a :n ?m }} ."
    );
    let derived = run_n3(engine, &program, &["--limit=rounds=100", "--format=nt"]).succeeds();
    assert_eq!(derived.lines().count(), 600);
});

on_engines!(a_time_out_names_the_rule_that_keeps_producing, |engine| {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", COUNTS);
    let options = ["--timeout=3", "--limit=rounds=1000000000"];
    scratch
        .horncast(&[&["run", "in.n3", "--engine", engine], &options[..]].concat())
        .fails(6, &["time limit of 3 s", "in.n3:3:"]);
});

#[test]
fn check_warns_of_an_endless_rule_among_many_of_its_shape() {
    let rule = |n| format!("{{ :a{n} :n ?n . (?n 1) math:sum ?m }} => {{ :a{n} :n ?m }} .\n");
    for count in [1, 20, 300] {
        let scratch = Scratch::new();
        let rules: String = (0..count).map(rule).collect();
        scratch.write_prefixed("in.n3", &format!(":a0 :n 0 .\n{rules}"));
        scratch.horncast(&["check", "in.n3"]).fails(0, &["termination is not assured", "in.n3:3:"]);
    }
}
