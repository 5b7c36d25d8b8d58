//! Running workers, a limited number at a time and each for a limited time.

use std::io;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use axum::http::StatusCode;
use horncast::ErrorKind;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, timeout, timeout_at};

use super::Settings;
use super::job::{Job, Task};
use super::reply::{HttpError, Reply};

/// A worker gets this long to stop by itself, since it can name the rule that was running.
const GRACE: Duration = Duration::from_secs(2);
const LARGEST_REPLY: u64 = 1 << 30;

pub(super) struct Pool {
    slots: Semaphore,
    size: usize,
    patience: Duration,
    timeout: Duration,
    limits: Vec<(String, usize)>,
}

/// The right to run workers, one after the other, until a deadline.
pub(super) struct Slot<'a> {
    pool: &'a Pool,
    deadline: Instant,
    _permit: SemaphorePermit<'a>,
}

pub(super) fn out_of_time(timeout: Duration) -> String {
    format!("the server's time limit of {} s was reached", timeout.as_secs_f64())
}

impl Pool {
    pub(super) fn new(settings: &Settings, patience: Duration) -> Self {
        let limits = settings.limits.iter().map(|(limit, value)| (limit.name().to_owned(), *value));
        let (size, timeout) = (settings.runs, settings.timeout);
        Self { slots: Semaphore::new(size), size, patience, timeout, limits: limits.collect() }
    }

    /// Waits for room to run this many engines side by side.
    pub(super) async fn slot(&self, engines: usize) -> Result<Slot<'_>, HttpError> {
        let waiting = self.slots.acquire_many(engines.min(self.size) as u32);
        let Ok(Ok(_permit)) = timeout(self.patience, waiting).await else {
            let message = format!("the server is busy: it allows {} runs at a time", self.size);
            return Err(HttpError::new(StatusCode::SERVICE_UNAVAILABLE, message)
                .hint("try again, or start the server with a larger --max-runs"));
        };
        Ok(Slot { pool: self, deadline: Instant::now() + self.timeout, _permit })
    }
}

impl Slot<'_> {
    pub(super) fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub(super) async fn run(&self, task: Task, attachment: &[u8]) -> Result<Reply, HttpError> {
        self.run_within(self.time_left(), task, attachment).await
    }

    pub(super) async fn run_within(
        &self,
        time_left: Duration,
        task: Task,
        attachment: &[u8],
    ) -> Result<Reply, HttpError> {
        let (deadline, Pool { timeout: allowed, limits, .. }) =
            (Instant::now() + time_left, self.pool);
        let (limits, attachment_bytes) = (limits.clone(), attachment.len());
        let job = Job { task, limits, timeout: *allowed, time_left, attachment_bytes };
        let mut worker =
            start().map_err(|it| HttpError::internal(format!("no worker started: {it}")))?;
        let exchanged = timeout_at(deadline + GRACE, exchange(&mut worker, job, attachment)).await;
        // Waiting closes its input, on which it stops its engines and ends. So does dropping it.
        let ended = timeout(GRACE, worker.wait()).await;
        if ended.is_err() {
            let _ = worker.kill().await;
        }
        let unavailable = |message| HttpError::new(StatusCode::SERVICE_UNAVAILABLE, message);
        match (exchanged, ended) {
            (Ok(Ok(result)), Ok(Ok(status))) if status.success() => result,
            _ if Instant::now() >= deadline => Err(unavailable(out_of_time(*allowed))),
            (Ok(Err(error)), _) if error.kind() == io::ErrorKind::FileTooLarge => {
                Err(unavailable(format!("the result has more than {LARGEST_REPLY} bytes")))
            }
            (_, Ok(Ok(status))) if status.code() == Some(ErrorKind::Limit.exit_status().into()) => {
                Err(unavailable("limit `memory` reached".to_owned())
                    .hint("start the server with a larger `--limit memory=MEGABYTES`"))
            }
            (_, Ok(Ok(status))) => {
                Err(HttpError::internal(format!("the worker failed ({status})")))
            }
            _ => Err(HttpError::internal("the worker did not end")),
        }
    }
}

fn start() -> io::Result<Child> {
    // This is the running binary even after an upgrade has replaced its file.
    let running = PathBuf::from("/proc/self/exe");
    let mut command =
        Command::new(if running.exists() { running } else { std::env::current_exe()? });
    command.arg0("horncast").arg("serve-worker").env_remove("HORNCAST_TOKEN");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
}

async fn exchange(
    worker: &mut Child,
    job: Job,
    attachment: &[u8],
) -> io::Result<Result<Reply, HttpError>> {
    let (Some(input), Some(output)) = (&mut worker.stdin, worker.stdout.take()) else {
        return Err(io::ErrorKind::BrokenPipe.into());
    };
    let line = tokio::task::spawn_blocking(move || serde_json::to_vec(&job)).await??;
    for part in [&line[..], b"\n", attachment] {
        input.write_all(part).await?;
    }
    let mut output = BufReader::new(output).take(LARGEST_REPLY);
    let (mut head, mut body) = (Vec::new(), Vec::new());
    output.read_until(b'\n', &mut head).await?;
    output.read_to_end(&mut body).await?;
    if output.limit() == 0 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let result: Result<Reply, HttpError> = serde_json::from_slice(&head)?;
    Ok(result.map(|reply| Reply { body, ..reply }))
}
