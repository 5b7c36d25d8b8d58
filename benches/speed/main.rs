//! `cargo bench -- [SECTION…]`: times the release binary beside programs written by hand, and
//! beside other reasoners. The sections are `engines`, `owl`, `queries`, `scaling`, `loading` and
//! `comparing`.

mod measure;
mod owl;
mod peers;
mod workloads;

use std::path::Path;

use horncast::Engine;
use horncast::targets::installation::is_installed;
use measure::{Contender, Measurement, race};
use workloads::Workload;

const HORNCAST: &str = env!("CARGO_BIN_EXE_horncast");

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    // `cargo test --all-targets` also starts a benchmark, but without this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let sections: [(&str, fn()); 6] = [
        ("engines", engines),
        ("owl", owl::section),
        ("queries", queries),
        ("scaling", scaling),
        ("loading", loading),
        ("comparing", comparing),
    ];
    for (name, section) in sections {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            println!("\n## {name}\n");
            section();
        }
    }
}

fn installed_engines() -> impl Iterator<Item = Engine> {
    Engine::RULE_ENGINES.into_iter().filter(|&engine| is_installed(engine))
}

fn horncast(name: &str, args: &[&str], lines: usize) -> Contender {
    Contender::new(name, HORNCAST, &[&["run", "--format", "nt"], args].concat(), lines)
}

fn in_folder(
    workload: &Workload,
    contenders: impl FnOnce(&Path) -> Vec<Contender>,
) -> Vec<(String, Option<Measurement>)> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    workload.write(folder.path());
    race(&contenders(folder.path()), folder.path())
}

fn print_row(label: &str, results: &[(String, Option<Measurement>)]) {
    let cell = |(name, result): &(String, Option<Measurement>)| match result {
        Some(measurement) => format!("{name} {:.3} s", measurement.seconds),
        None => format!("{name} failed"),
    };
    println!("{label}: {}", results.iter().map(cell).collect::<Vec<_>>().join(", "));
}

fn print_ratio(results: &[(String, Option<Measurement>)], left: &str, right: &str) {
    let find = |name: &str| results.iter().find(|(own, _)| own == name)?.1.as_ref();
    if let (Some(a), Some(b)) = (find(left), find(right)) {
        println!("    {left} / {right} = {:.2}", a.seconds / b.seconds);
    }
}

fn engines() {
    for workload in [
        workloads::rule_chain(100_000),
        workloads::hierarchy(100_000),
        workloads::flights(1_000),
        workloads::orders(250_000),
    ] {
        let results = in_folder(&workload, |folder| {
            let on_engine = |engine: Engine| {
                horncast(
                    engine.name(),
                    &["data.ttl", "rules.n3", "--engine", engine.name()],
                    workload.derived,
                )
            };
            installed_engines().map(on_engine).chain(peers::of(&workload, folder)).collect()
        });
        print_row(workload.name, &results);
        for (ours, theirs) in [
            ("embedded", "hand-souffle"),
            ("embedded", "nemo"),
            ("souffle", "hand-souffle"),
            ("swi", "hand-swi"),
        ] {
            print_ratio(&results, ours, theirs);
        }
    }
}

fn queries() {
    let airports = 1_500;
    let workload = workloads::flights(airports);
    for engine in installed_engines() {
        let results = in_folder(&workload, |folder| {
            let filter = format!(
                "{}{{ ?from :connects :airport7 }} => {{ ?from a :Feeder }} .",
                workloads::PREFIXES
            );
            std::fs::write(folder.join("query.n3"), filter).expect("a file");
            let args = [
                "data.ttl",
                "rules.n3",
                "--query",
                "query.n3",
                "--engine",
                engine.name(),
                "--without",
                "goal-direction",
            ];
            vec![horncast("whole", &args, airports), horncast("on demand", &args[..6], airports)]
        });
        print_row(engine.name(), &results);
        print_ratio(&results, "whole", "on demand");
    }
}

fn scaling() {
    type Family = fn(usize) -> Workload;
    let families: [(Family, [usize; 2]); 4] = [
        (workloads::rule_chain, [100_000, 1_000_000]),
        (workloads::hierarchy, [100_000, 1_000_000]),
        (workloads::flights, [1_000, 3_162]),
        (workloads::orders, [250_000, 2_500_000]),
    ];
    for (family, sizes) in families {
        let measured = sizes.map(|size| {
            let workload = family(size);
            let run = horncast("embedded", &["data.ttl", "rules.n3"], workload.derived);
            let measurement = in_folder(&workload, |_| vec![run]).pop()?.1?;
            let per_triple =
                measurement.peak_bytes / (workload.data.len() + workload.derived) as f64;
            println!(
                "{} {size}: {:.3} s, {:.0} MB, {per_triple:.0} bytes a triple",
                workload.name,
                measurement.seconds,
                measurement.peak_bytes / 1e6
            );
            Some(measurement)
        });
        if let [Some(small), Some(large)] = measured {
            println!(
                "    time x {:.1}, memory x {:.1}",
                large.seconds / small.seconds,
                large.peak_bytes / small.peak_bytes
            );
        }
    }
}

fn loading() {
    let results = in_folder(&workloads::orders(250_000), |folder| {
        std::fs::copy(folder.join("data.ttl"), folder.join("data.n3")).expect("a copy");
        let socrates = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/socrates.n3");
        vec![
            horncast("ttl", &["data.ttl"], 0),
            horncast("n3", &["data.n3"], 0),
            horncast("socrates", &[socrates], 1),
        ]
    });
    print_row("reading", &results);
    print_ratio(&results, "n3", "ttl");

    for (extension, rules) in workloads::RULE_TEXTS {
        let folder = tempfile::tempdir().expect("a temporary folder");
        let contenders = [("small", 10_000), ("large", 100_000)].map(|(name, count)| {
            let file = format!("{name}.{extension}");
            std::fs::write(folder.path().join(&file), rules(count)).expect("a file");
            horncast(name, &[&file], 0)
        });
        let results = race(&contenders, folder.path());
        print_row(extension, &results);
        print_ratio(&results, "large", "small");
    }
}

/// `crosscheck` against an earlier result in which every node is blank, and has another label.
fn comparing() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let contenders = [("small", 20_000), ("large", 200_000)].map(|(name, triples)| {
        let [data, expected] = [format!("{name}.n3"), format!("{name}.nt")];
        let texts = workloads::linked_blank_nodes(triples);
        for (file, text) in [&data, &expected].into_iter().zip(texts) {
            std::fs::write(folder.path().join(file), text).expect("a file");
        }
        let script = r#"exec "$0" crosscheck "$1" --engines embedded --expect "$2" >/dev/null"#;
        Contender::new(name, "sh", &["-c", script, HORNCAST, &data, &expected], 0)
    });
    let results = race(&contenders, folder.path());
    print_row("crosscheck", &results);
    print_ratio(&results, "large", "small");
}
