//! Engines that fail, and signals: never a partial result, and nothing left behind.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{Ran, Scratch};

const ENGINES: [&str; 3] = ["swi", "xsb", "souffle"];
const MANY: &str = "
    :a :n 1 . { :a :n ?n . ?n math:lessThan 3000 . (?n 1) math:sum ?m } => { :a :n ?m } .";

/// A run of `MANY` in which a shell script stands for the engine. `$REAL` is the engine itself.
fn with_engine_script(scratch: &Scratch, engine: &str, script: &str, options: &[&str]) -> Command {
    scratch.write_prefixed("in.n3", MANY);
    let path = scratch.write("engine.sh", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o755)).unwrap();
    std::fs::create_dir_all(scratch.path().join("tmp")).unwrap();
    let variable = format!("HORNCAST_{}", engine.to_uppercase());
    let usual = if engine == "swi" { "swipl" } else { engine };
    let mut command = scratch.command(&[&["run", "in.n3", "--engine", engine], options].concat());
    command.env("REAL", std::env::var(&variable).unwrap_or(usual.to_owned())).env(variable, path);
    command.env("TMPDIR", scratch.path().join("tmp")).env("SCRATCH", scratch.path());
    command
}

#[track_caller]
fn assert_engine_failure(engine: &str, script: &str) {
    let scratch = Scratch::new();
    let ran = Ran::from(with_engine_script(&scratch, engine, script, &[]).output().unwrap());
    assert_eq!(ran.fails(5, &[&format!("`{engine}`")]).stdout, "", "{script}");
    assert!(is_empty(&scratch.path().join("tmp")));
}

fn is_empty(folder: &Path) -> bool {
    std::fs::read_dir(folder).unwrap().next().is_none()
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..3_000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    })
}

#[test]
fn an_engine_that_is_killed_silent_or_garbled_has_failed() {
    for engine in ENGINES {
        for script in [
            "kill -9 $$",
            "exit 0",
            "printf 'Hello\\377\\n1 2 3\\n'",
            "echo 'No space left on device' >&2; exit 1",
        ] {
            assert_engine_failure(engine, script);
        }
    }
}

on_engines!(
    an_engine_that_stops_halfway_has_failed,
    [needs_swi, needs_xsb, needs_souffle],
    |engine| {
        assert_engine_failure(
            engine,
            r#"
        touch "$SCRATCH/started"; sleep 0.05
        "$REAL" "$@" > "$SCRATCH/output"
        head -c "$(($(wc -c < "$SCRATCH/output") / 2))" "$SCRATCH/output"
        find . -type f -newer "$SCRATCH/started" ! -name '.std*' -size +4 -exec truncate -s 2000 {} +"#,
        );
    }
);

on_engines!(
    an_engine_that_fills_the_disk_has_failed,
    [needs_swi, needs_xsb, needs_souffle],
    |engine| {
        assert_engine_failure(engine, r#"trap '' XFSZ; ulimit -f 4; exec "$REAL" "$@""#);
    }
);

const LINGERS: &str =
    r#"sleep 300 & echo $! > "$SCRATCH/pid.new"; mv "$SCRATCH/pid.new" "$SCRATCH/pid"; wait"#;

fn assert_nothing_is_left(scratch: &Scratch, horncast: Child, status: i32, fragments: &[&str]) {
    assert_eq!(Ran::from(horncast.wait_with_output().unwrap()).fails(status, fragments).stdout, "");
    let stat = format!("/proc/{}/stat", scratch.read("pid").trim());
    assert!(
        eventually(|| std::fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z")))
    );
    assert!(is_empty(&scratch.path().join("tmp")));
}

fn start(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_signal_ends_the_engine_its_children_and_its_folder() {
    for (signal, status) in [("-INT", 130), ("-TERM", 143)] {
        let scratch = Scratch::new();
        let horncast = start(with_engine_script(&scratch, "swi", LINGERS, &[]));
        assert!(eventually(|| scratch.path().join("pid").exists()));
        let send = format!("kill {signal} {}", horncast.id());
        assert!(Command::new("sh").args(["-c", &send]).status().unwrap().success());
        assert_nothing_is_left(&scratch, horncast, status, &[]);
    }
}

#[test]
fn a_time_out_ends_the_engine_its_children_and_its_folder() {
    let scratch = Scratch::new();
    let horncast = start(with_engine_script(&scratch, "swi", LINGERS, &["--timeout", "3"]));
    assert_nothing_is_left(&scratch, horncast, 6, &["time limit"]);
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", MANY);
    let mut horncast = start(scratch.command(&["run", "in.n3", "--format", "nt"]));
    drop(horncast.stdout.take());
    assert_eq!(Ran::from(horncast.wait_with_output().unwrap()).fails(0, &[]).stderr, "");
    scratch.horncast(&["run", "in.n3", "-o", "/dev/full"]).fails(5, &["No space left"]);
}
