//! No request can hold the server up or take it down.

use std::io::Write;

use flate2::write::GzEncoder;

use super::{ENDLESS, TRIPLE, fresh};

const UNREACHABLE: &str = "rounds=1000000000000";

#[test]
fn a_large_body_is_refused() {
    let (server, _store) = fresh(&["--max-body", "1000"]);
    server.write("PUT", "m", TRIPLE, &format!("{:1000}", "a[b->c].")).is(201, &[]);
    let large = format!("{:1001}", "a[b->d].");
    server.write("PUT", "m", TRIPLE, &large).is(413, &["--max-body"]);
    server.send("POST", "/query", &[("content-type", TRIPLE)], &large).is(413, &[]);
    server.write("PUT", "m", TRIPLE, &" ".repeat(20_000_000)).is(413, &[]);
    let mut compressed = GzEncoder::new(Vec::new(), flate2::Compression::default());
    compressed.write_all(large.as_bytes()).unwrap();
    server
        .send("PUT", "/models/m", &[("content-type", TRIPLE)], compressed.finish().unwrap())
        .is(413, &[]);
    assert_eq!(server.ask("FORALL X <- a[b->X]@m", "text/csv", &[]).lines(), ["c"]);
}

on_engines!(a_query_past_its_time_frees_its_slot, [embedded, needs_swi], |engine| {
    let (server, _store) = fresh(&["--timeout", "4", "--max-runs", "1", "--limit", UNREACHABLE]);
    server.write_n3("PUT", "default", ENDLESS);
    let endless = server.select("SELECT ?n { :clock :at ?n }", &[("engine", engine)]);
    endless.is(503, &["time limit of 4 s"]);
    server.write_n3("PUT", "default", ":clock :at 12 .");
    assert_eq!(server.select("SELECT ?n { :clock :at ?n }", &[]).lines(), ["12"]);
});

#[test]
fn queries_past_the_number_of_runs_are_refused_while_writes_go_on() {
    let options =
        ["--timeout", "4", "--max-runs", "1", "--max-wait", "0.01", "--limit", UNREACHABLE];
    let (server, _store) = fresh(&options);
    server.write_n3("PUT", "default", ENDLESS);
    let (sender, responses) = std::sync::mpsc::channel();
    for sender in [sender.clone(), sender] {
        let client = server.client.clone();
        std::thread::spawn(move || sender.send(client.select("SELECT * { :clock :at ?n }", &[])));
    }
    assert_eq!(responses.recv().unwrap().is(503, &["busy"]).header("retry-after"), "1");
    server.write_n3("PUT", "other", ":a :b :c .");
    responses.recv().unwrap().is(503, &["time limit"]);
}

#[test]
fn a_query_that_exhausts_its_memory_ends_alone() {
    let (server, _store) = fresh(&["--limit", "memory=100", "--limit", UNREACHABLE]);
    let doubling = ":s :is \"0123456789\" . { :s :is ?t . (?t ?t) string:concatenation ?u . ?u string:length ?n . ?n math:lessThan 100000 } => { :s :is ?u } .
        { :clock :at ?n . :s :is ?t . (?t ?n) string:concatenation ?u } => { :clock :says ?u } .
        { :clock :says ?u . ?u string:length 0 } => { :clock :at 0 } .";
    server.write_n3("PUT", "default", &format!("{ENDLESS}{doubling}"));
    server.select("SELECT ?u { :clock :says ?u }", &[]).is(503, &["memory"]);
    assert_eq!(server.models(), ["default"]);
}

#[test]
fn deep_nesting_is_bad_input() {
    let (server, _store) = fresh(&[]);
    server.write("PUT", "m", "text/n3", &"(".repeat(100_000)).is(400, &["nesting"]);
    server.write("PUT", &"f(".repeat(999), TRIPLE, "").is(400, &[]);
    assert_eq!(server.models(), ["default"]);
}
