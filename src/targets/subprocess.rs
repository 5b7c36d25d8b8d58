//! The one way that an engine is run: in a temporary folder, as a process group, under limits.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempDir;

use super::write_failed;
use crate::Engine;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::{Limit, Limits};
pub use crate::memory::own_resident_megabytes;
use crate::memory::resident_megabytes;

/// What must not outlive horncast.
struct Live {
    groups: Vec<i32>,
    paths: Vec<PathBuf>,
}

static LIVE: Mutex<Live> = Mutex::new(Live { groups: Vec::new(), paths: Vec::new() });

fn live() -> MutexGuard<'static, Live> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every running engine, removes every temporary folder and file, and ends the process.
pub fn clean_up_and_exit(status: i32) -> ! {
    // The lock stays held, so that no other thread starts anything meanwhile.
    let live = live();
    live.groups.iter().for_each(|&group| kill_group(group));
    for path in &live.paths {
        // A dying engine may still be adding files.
        for _ in 0..50 {
            if fs::remove_dir_all(path).or_else(|_| fs::remove_file(path)).is_ok() || !path.exists()
            {
                break;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }
    std::process::exit(status)
}

/// Has [`clean_up_and_exit`] remove a path, for as long as this value lives.
pub struct RemovedOnExit(PathBuf);

impl RemovedOnExit {
    /// Registers a temporary file or folder.
    pub fn new(path: &Path) -> Self {
        live().paths.push(path.to_owned());
        Self(path.to_owned())
    }
}

impl Drop for RemovedOnExit {
    fn drop(&mut self) {
        live().paths.retain(|path| *path != self.0);
    }
}

fn kill_group(group: i32) {
    // SAFETY: `killpg` takes no pointers, and the group is one that this process made.
    unsafe { libc::killpg(group, libc::SIGKILL) };
}

/// An engine's process that has ended by itself. Its status alone never means success.
pub struct Finished {
    /// How it ended.
    pub status: ExitStatus,
    /// Its standard output.
    pub output: Vec<u8>,
    /// Its standard error.
    pub errors: String,
}

impl Finished {
    /// Its standard output as text.
    pub fn output_text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    /// The error for a run that gave no complete answer, with the engine's last words.
    pub fn failure(&self, engine: Engine, what: &str, limits: &Limits) -> Error {
        const OUT_OF_MEMORY: [&str; 4] =
            ["bad_alloc", "Cannot allocate memory", "out of memory", "Not enough resources"];
        if OUT_OF_MEMORY.iter().any(|sign| self.errors.contains(sign)) {
            return limits.exceeded(Limit::Memory, Span::NONE);
        }
        let ending = match (self.status.code(), self.status.signal()) {
            (Some(code), _) => format!("exit status {code}"),
            (_, signal) => format!("killed by signal {}", signal.unwrap_or(0)),
        };
        let lines: Vec<&str> = self.errors.lines().filter(|line| !line.trim().is_empty()).collect();
        let last_words: String = lines[lines.len().saturating_sub(12)..]
            .iter()
            .map(|line| format!("\n  {engine}: {}", line.chars().take(300).collect::<String>()))
            .collect();
        Diagnostic::new(format!("the engine `{engine}` failed: {what} ({ending}){last_words}"))
            .into_error(ErrorKind::Engine)
    }
}

/// A temporary folder in which an engine runs. It is removed on drop.
pub struct Workspace {
    folder: TempDir,
    _registration: RemovedOnExit,
}

impl Workspace {
    /// Makes an empty folder.
    pub fn new() -> Result<Self> {
        let folder = tempfile::Builder::new()
            .prefix("horncast-")
            .tempdir()
            .map_err(|error| write_failed(&std::env::temp_dir(), &error))?;
        let _registration = RemovedOnExit::new(folder.path());
        Ok(Self { folder, _registration })
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The file that takes the standard output of what runs here.
    pub(super) fn output_file(&self) -> PathBuf {
        self.path().join(".stdout")
    }

    /// Writes a file, making its folders.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(name, |file| file.write_all(content.as_ref()))
    }

    /// Writes a file through a buffer, making its folders.
    pub fn write_with(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.path().join(name);
        let attempt = || {
            fs::create_dir_all(path.parent().unwrap_or(self.path()))?;
            let mut file = BufWriter::with_capacity(1 << 16, File::create(&path)?);
            fill(&mut file)?;
            file.flush()
        };
        attempt().map_err(|error| write_failed(&path, &error))
    }

    /// Runs a command in the folder, with the file named `input` as its standard input.
    /// Whatever it started is killed when it ends, or when the time is up.
    pub fn run(
        &self,
        mut command: Command,
        input: Option<&str>,
        limits: &Limits,
    ) -> Result<Finished> {
        limits.check_time(Span::NONE)?;
        let program = command.get_program().display().to_string();
        let cannot_run = |error: io::Error| {
            Error::new(ErrorKind::Engine, format!("cannot run {program}: {error}"))
        };
        let (output, errors) = (self.output_file(), self.path().join(".stderr"));
        let stdin = match input {
            Some(name) => File::open(self.path().join(name)).map_err(cannot_run)?.into(),
            None => Stdio::null(),
        };
        command
            .current_dir(self.path())
            .env("TMPDIR", self.path())
            .stdin(stdin)
            .stdout(File::create(&output).map_err(cannot_run)?)
            .stderr(File::create(&errors).map_err(cannot_run)?)
            .process_group(0);
        let status = supervise(command, limits).map_err(cannot_run)??;
        let errors = String::from_utf8_lossy(&fs::read(errors).map_err(cannot_run)?).into_owned();
        Ok(Finished { status, output: fs::read(output).map_err(cannot_run)?, errors })
    }
}

fn supervise(mut command: Command, limits: &Limits) -> io::Result<Result<ExitStatus>> {
    let mut registry = live();
    let mut child = command.spawn()?;
    let group = child.id() as i32;
    registry.groups.push(group);
    drop(registry);

    let (ended, ending) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let watchdog = scope.spawn(move || {
            while ending.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout) {
                let used = resident_megabytes(&group.to_string());
                let within = limits.check_time(Span::NONE);
                if let Err(error) = within.and(limits.check(Limit::Memory, used, Span::NONE)) {
                    kill_group(group);
                    return Err(error);
                }
            }
            Ok(())
        });
        let status = child.wait();
        drop(ended);
        kill_group(group);
        live().groups.retain(|&other| other != group);
        let status = status?;
        Ok(watchdog.join().unwrap_or(Ok(())).map(|()| status))
    })
}
