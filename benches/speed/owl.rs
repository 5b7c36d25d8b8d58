//! OWL 2 RL over LUBM, beside `reasonable`. The data is not part of the project: `LUBM` names a
//! folder with `univ-bench.owl` and, under `data/`, the files of the first university.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Contender, race};
use crate::{HORNCAST, horncast, installed_engines, peers, print_ratio, print_row};

const RUN_REASONABLE: &str = "import reasonable
reasoner = reasonable.PyReasoner()
reasoner.load_file('data.ttl')
print(len(reasoner.reason()))";

pub fn section() {
    let Some(source) = std::env::var_os("LUBM").map(PathBuf::from) else {
        return println!("skipped: LUBM is not set");
    };
    let first = first_university(&source);
    for universities in [1, 10] {
        let copy = |number| first.replace("University0.edu", &format!("University{number}.edu"));
        let copies: Vec<String> = (0..universities).map(copy).collect();
        let triples: BTreeSet<&str> =
            copies.iter().flat_map(|it| it.split_inclusive('\n')).collect();
        let folder = tempfile::tempdir().expect("a temporary folder");
        let data = folder.path().join("data.ttl");
        std::fs::write(&data, String::from_iter(triples.iter().copied())).expect("a file");

        // Each engine must print as many triples as the embedded one does here.
        let derived = printed(&[data], &["--prelude", "owl2-rl"]).lines().count();
        let on_engine = |engine: horncast::Engine| {
            let args = ["data.ttl", "--prelude", "owl2-rl", "--engine", engine.name()];
            horncast(engine.name(), &args, derived)
        };
        let reasonable = peers::has_python_module("reasonable")
            .then(|| Contender::new("reasonable", "python3", &["-c", RUN_REASONABLE], 1));
        let contenders: Vec<_> = installed_engines().map(on_engine).chain(reasonable).collect();
        let results = race(&contenders, folder.path());
        print_row(&format!("{} triples in, {derived} out", triples.len()), &results);
        print_ratio(&results, "embedded", "reasonable");
        print_ratio(&results, "souffle", "reasonable");
    }
}

/// The ontology and the data, as N-Triples.
fn first_university(source: &Path) -> String {
    let data = std::fs::read_dir(source.join("data")).expect("LUBM/data").flatten();
    let files: Vec<_> =
        data.map(|file| file.path()).chain([source.join("univ-bench.owl")]).collect();
    printed(&files, &["--all"])
}

fn printed(files: &[PathBuf], options: &[&str]) -> String {
    let mut command = Command::new(HORNCAST);
    let output = command.args(["run", "--format", "nt"]).args(options).args(files).output();
    let output = output.expect("a run of horncast");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("N-Triples")
}
