//! What horncast is timed against: programs written by hand, which get their facts ready-made,
//! and Nemo, which reads the Turtle.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use horncast::Engine;
use horncast::targets::installation::locate;

use crate::measure::Contender;
use crate::workloads::{NAMESPACE, Workload};

const RUN_NEMO: &str = "import os, sys, nmo_python as nemo
os.dup2(2, 1)  # Nemo logs to standard output, where every line would count as a triple.
engine = nemo.NemoEngine(nemo.load_file(sys.argv[1]))
engine.reason()
engine.write_result('derived', nemo.NemoOutputManager('out', overwrite=True))";

/// The peers that are installed and have a program for this workload.
pub fn of(workload: &Workload, folder: &Path) -> Vec<Contender> {
    let program = |extension| {
        format!(
            "{}/benches/speed/baselines/{}.{extension}",
            env!("CARGO_MANIFEST_DIR"),
            workload.name
        )
    };
    if !Path::new(&program("dl")).exists() {
        return Vec::new();
    }
    write_facts(workload, folder);
    let by_hand = |name, engine, args: &[&str]| {
        Some(Contender::new(name, locate(engine).ok()?.to_str()?, args, workload.derived))
    };
    let peers = [
        by_hand(
            "hand-souffle",
            Engine::Souffle,
            &["--no-preprocessor", "-D", "out", &program("dl")],
        ),
        by_hand("hand-swi", Engine::Swi, &["-q", "-g", "main", "-t", "halt", &program("pl")]),
        has_python_module("nmo_python").then(|| {
            Contender::new("nemo", "python3", &["-c", RUN_NEMO, &program("rls")], workload.derived)
        }),
    ];
    peers.into_iter().flatten().collect()
}

pub fn has_python_module(name: &str) -> bool {
    let mut command = Command::new("python3");
    command.args(["-c", &format!("import {name}")]).stderr(Stdio::null());
    command.status().is_ok_and(|status| status.success())
}

fn write_facts(workload: &Workload, folder: &Path) {
    let spell = |term: &str| {
        term.strip_prefix(':').map_or(term.to_owned(), |name| format!("<{NAMESPACE}{name}>"))
    };
    let mut files: BTreeMap<String, String> = BTreeMap::new();
    for (subject, predicate, object) in &workload.data {
        let (subject, object) = (spell(subject), spell(object));
        let _ =
            writeln!(files.entry(format!("{predicate}.facts")).or_default(), "{subject}\t{object}");
        let object = if object.parse::<u64>().is_ok() { object } else { format!("'{object}'") };
        let _ = writeln!(
            files.entry("facts.pl".to_owned()).or_default(),
            "{predicate}('{subject}', {object})."
        );
    }
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(folder.join(name), text).expect("a file of facts"));
}
