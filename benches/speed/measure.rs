//! Times whole processes, in turns, and checks the size of what they print.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 3;
const SECONDS_ALLOWED: &str = "60";

pub struct Contender {
    name: String,
    command: Vec<String>,
    /// The number of triples that it must write, to standard output or under `out/`.
    lines: usize,
}

impl Contender {
    pub fn new(name: &str, program: &str, args: &[&str], lines: usize) -> Self {
        let command = [&[program], args].concat().into_iter().map(str::to_owned).collect();
        Self { name: name.to_owned(), command, lines }
    }
}

#[derive(Clone, Copy)]
pub struct Measurement {
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// The median run of each contender; `None` for one that fails, runs out of time or miscounts.
pub fn race(contenders: &[Contender], folder: &Path) -> Vec<(String, Option<Measurement>)> {
    let mut runs: Vec<Option<Vec<Measurement>>> = vec![Some(Vec::new()); contenders.len()];
    for _ in 0..RUNS {
        for (contender, so_far) in contenders.iter().zip(&mut runs) {
            *so_far = so_far
                .take()
                .and_then(|so_far| Some([so_far, vec![run_once(contender, folder)?]].concat()));
        }
    }
    let median = |mut runs: Vec<Measurement>| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[RUNS / 2]
    };
    contenders
        .iter()
        .zip(runs)
        .map(|(contender, runs)| (contender.name.clone(), runs.map(median)))
        .collect()
}

/// GNU time reports the peak memory. A child of this process would inherit this one's peak.
fn run_once(contender: &Contender, folder: &Path) -> Option<Measurement> {
    let out = folder.join("out");
    let _ = fs::remove_dir_all(&out);
    fs::create_dir(&out).ok()?;
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o", "peak", "timeout", SECONDS_ALLOWED]).args(&contender.command);
    command
        .current_dir(folder)
        .stdout(File::create(out.join("stdout")).ok()?)
        .stderr(Stdio::null());
    let started = Instant::now();
    let status = command.status().expect("GNU time, which Debian has as `time`");
    let seconds = started.elapsed().as_secs_f64();

    let count =
        |file: fs::DirEntry| Some(memchr::memchr_iter(b'\n', &fs::read(file.path()).ok()?).count());
    let lines: Option<usize> = fs::read_dir(&out).ok()?.flatten().map(count).sum();
    let kilobytes: f64 = fs::read_to_string(folder.join("peak")).ok()?.trim().parse().ok()?;
    (status.success() && lines == Some(contender.lines))
        .then_some(Measurement { seconds, peak_bytes: kilobytes * 1024.0 })
}
