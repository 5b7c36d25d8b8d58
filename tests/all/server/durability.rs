//! Kills during writes, and many clients at once.
//!
//! `HORNCAST_TEST_KILLS`, `HORNCAST_TEST_CLIENTS` and `HORNCAST_TEST_SECONDS` make these larger.

use std::collections::BTreeSet;
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use redb::{Database, TableDefinition};

use super::{Client, Response, Server, fresh, serve};
use crate::support::{Ran, Scratch};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(format!("HORNCAST_TEST_{name}")).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn a_store_has_one_server_and_a_known_format() {
    let (server, scratch) = fresh(&[]);
    let second = || Ran::from(serve(&scratch, &[]).output().unwrap());
    second().fails(2, &["in use by another server"]);
    server.write_n3("PUT", "m", ":a :b :c .");
    drop(server);

    let database = Database::open(scratch.path().join("store/store.redb")).unwrap();
    let transaction = database.begin_write().unwrap();
    transaction
        .open_table(TableDefinition::<&str, u64>::new("meta"))
        .unwrap()
        .insert("format", 2)
        .unwrap();
    transaction.commit().unwrap();
    drop(database);
    second().fails(3, &["it has format 2"]);
    scratch
        .write("store/store.redb", "something else, and long enough to have a header ".repeat(100));
    second().fails(3, &["cannot open the store"]);
}

/// Writes two triples about a new name, by each method in turn, until the server is gone.
fn write_until_killed(client: &Client, writer: &str, acknowledged: &Sender<String>) {
    for number in 0.. {
        let name = format!("{writer}n{number}");
        let triples = format!("<http://example.org/{name}> <urn:half> 1, 2 .");
        let (method, model, content_type, body) = match number % 3 {
            0 => ("PUT", &*name, "text/turtle", triples),
            1 => ("POST", "shared", "text/turtle", triples),
            _ => (
                "PATCH",
                "shared",
                "application/sparql-update",
                format!("INSERT DATA {{ {triples} }}"),
            ),
        };
        let path = format!("/models/{model}");
        let Ok(response) =
            client.try_to_send(method, &path, &[("content-type", content_type)], body)
        else {
            return;
        };
        response.succeeded();
        acknowledged.send(name).unwrap();
    }
}

#[test]
fn kills_during_writes_lose_nothing_that_was_acknowledged() {
    let (scratch, kills, mut acknowledged) = (Scratch::new(), setting("KILLS", 3), BTreeSet::new());
    for round in 0..=kills {
        let server = Server::start(serve(&scratch, &[]));
        let half = |half| {
            server
                .select(&format!("SELECT ?s {{ GRAPH ?g {{ ?s <urn:half> {half} }} }}"), &[])
                .lines()
        };
        let stored = half(1);
        assert_eq!(stored, half(2), "a write is there in part");
        let stored = BTreeSet::from_iter(stored);
        assert_eq!(acknowledged.difference(&stored).next(), None, "lost after kill {round}");
        if round == kills {
            let more = stored.len() - acknowledged.len();
            return println!(
                "{kills} kills: {} writes acknowledged, {more} more stored",
                acknowledged.len()
            );
        }
        let (sender, names) = channel();
        for writer in 0..4 {
            let (client, sender) = (server.client.clone(), sender.clone());
            std::thread::spawn(move || {
                write_until_killed(&client, &format!("r{round}w{writer}"), &sender)
            });
        }
        drop(sender);
        acknowledged.extend((0..8 + round % 7).map(|_| names.recv().unwrap()));
        std::thread::sleep(Duration::from_micros(round * 1_370 % 9_000));
        drop(server);
        acknowledged.extend(names);
    }
}

/// What one client did: each write's version with the answers that its model then gives, and
/// each query's version with its answers.
#[derive(Default)]
struct History {
    writes: Vec<(u64, Vec<String>)>,
    queries: Vec<(u64, Vec<String>)>,
}

/// A step changes two triples at once, and a rule needs both. Gives the levels that then follow.
fn step(client: &Client, name: &str, number: u64) -> (Response, Vec<u64>) {
    let pair = |level| format!(":{name} :left {level} ; :right {level} .");
    let rule = "{ ?c :left ?n ; :right ?n } => { ?c :level ?n } .";
    match number % 4 {
        0 => (client.write_n3("PUT", name, &format!("{} {rule}", pair(number))), vec![number]),
        1 => {
            let update = format!(
                "DELETE DATA {{ {} }} ; INSERT DATA {{ {} }}",
                pair(number - 1),
                pair(number)
            );
            (client.patch(name, &update).succeeded(), vec![number])
        }
        2 => (client.write_n3("POST", name, &pair(number)), vec![number - 1, number]),
        _ => (client.remove(name).succeeded(), Vec::new()),
    }
}

fn mix_writes_and_queries(client: &Client, name: &str, until: Instant) -> History {
    let mut history = History::default();
    for number in (0..).take_while(|&number| number < 4 || Instant::now() < until) {
        let (written, levels) = step(client, name, number);
        let answers = levels.iter().map(|level| format!("{name},{level}"));
        history.writes.push((written.version(), answers.collect()));
        let response = client.select("SELECT ?c ?n { GRAPH ?g { ?c :level ?n } }", &[]);
        let answers = response.lines();
        assert!(response.version() >= written.version(), "a query missed an acknowledged write");
        history.queries.push((response.version(), answers));
    }
    history
}

#[test]
fn each_query_sees_exactly_the_writes_up_to_its_version() {
    let (server, _store) = fresh(&["--max-wait", "60"]);
    let (client, until) =
        (&server.client, Instant::now() + Duration::from_secs(setting("SECONDS", 0)));
    let histories: Vec<History> = std::thread::scope(|scope| {
        let start = |number| {
            scope.spawn(move || mix_writes_and_queries(client, &format!("c{number}"), until))
        };
        let clients: Vec<_> = (0..setting("CLIENTS", 4)).map(start).collect();
        clients.into_iter().map(|client| client.join().unwrap()).collect()
    });
    let queries: Vec<_> = histories.iter().flat_map(|history| &history.queries).collect();
    for (version, answers) in &queries {
        let latest =
            histories.iter().filter_map(|it| it.writes.iter().rfind(|write| write.0 <= *version));
        let mut expected: Vec<String> = latest.flat_map(|write| write.1.clone()).collect();
        expected.sort();
        assert_eq!(*answers, expected, "at version {version}");
    }
    println!("{} clients: {1} writes and {1} queries", histories.len(), queries.len());
}
