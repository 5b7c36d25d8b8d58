//! `cargo bench -- [SECTION…]`: times the release binary beside programs written by hand, and
//! beside other reasoners. The sections are `engines`, `queries`, `scaling` and `loading`.

mod measure;
mod peers;
mod workloads;

use std::path::Path;

use horncast::Engine;
use horncast::targets::installation::is_installed;
use measure::{Contender, Measurement, race};
use workloads::Workload;

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    // `cargo test --all-targets` also starts a benchmark, but without this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let sections: [(&str, fn()); 4] =
        [("engines", engines), ("queries", queries), ("scaling", scaling), ("loading", loading)];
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
    Contender::new(
        name,
        env!("CARGO_BIN_EXE_horncast"),
        &[&["run", "--format", "nt"], args].concat(),
        lines,
    )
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
}
