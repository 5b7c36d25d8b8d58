//! Bundles of format 1.

use std::process::Command;

use oxrdf::Graph;
use oxrdf::graph::CanonicalizationAlgorithm;
use oxttl::NTriplesParser;

use super::{OWN_ARCHIVE, unpack, unpack_chosen};
use crate::support::{Ran, Scratch, rows};

/// The triples, with their blank nodes renamed in a canonical way.
fn canonical(text: &str) -> Vec<String> {
    let mut graph: Graph = NTriplesParser::new().for_slice(text).map(Result::unwrap).collect();
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    rows(&graph.to_string())
}

#[track_caller]
fn assert_prints(release: &Scratch, engine: &str, expected: &str) {
    let script = release.path().join(format!("bundle-{engine}/run.sh"));
    let printed = Ran::from(Command::new(script).output().unwrap()).succeeds();
    assert_eq!(canonical(&printed), canonical(&release.read(expected)));
}

fn replace_data(release: &Scratch, engine: &str, files: &[&str]) -> Ran {
    release.horncast(&[&["facts", &format!("bundle-{engine}")], files].concat())
}

mod any_archive {
    use super::*;

    on_engines!(
        a_bundle_runs_and_takes_new_data,
        [needs_swi, needs_xsb, needs_souffle],
        |engine| {
            let release = unpack_chosen();
            assert_prints(&release, engine, "first.nt");
            replace_data(&release, engine, &["second.ttl"]).succeeds();
            assert_prints(&release, engine, "second.nt");
            replace_data(&release, engine, &["first.ttl"]).succeeds();
            assert_prints(&release, engine, "first.nt");
        }
    );
}

/// `facts` evaluates the stored checks itself, so this needs no engine.
#[test]
fn the_stored_assumptions_are_checked() {
    let release = unpack(OWN_ARCHIVE);
    for engine in ["swi", "xsb", "souffle"] {
        let with = |more| replace_data(&release, engine, &["second.ttl", more]);
        with("more-schema.ttl").fails(4, &["another schema"]);
        with("more-users.ttl").fails(4, &["derives other rules"]);
        replace_data(&release, engine, &["second.ttl"]).fails(0, &["besides the 1 written"]);
    }
}

on_engines!(refused_data_leaves_the_old_data, [needs_swi, needs_xsb, needs_souffle], |engine| {
    let release = unpack(OWN_ARCHIVE);
    replace_data(&release, engine, &["second.ttl", "more-users.ttl"]).fails(4, &["keeps its data"]);
    assert_prints(&release, engine, "first.nt");
});
