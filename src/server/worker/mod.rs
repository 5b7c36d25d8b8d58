//! The process that does one job for the server, and ends.

mod export;
mod guess;
mod load;
mod matches;
mod question;
mod results;
mod views;
mod writes;

use std::io::{self, BufRead, Read, Write};

use axum::http::StatusCode;
use horncast::limits::{Limit, Limits};
use horncast::targets::subprocess::clean_up_and_exit;
use horncast::{Context, Error, ErrorKind};

use super::job::{Job, Task};
use super::pool::out_of_time;
use super::reply::{HttpError, Note, Reply, Severity};

const MOST_WARNINGS: usize = 25;

/// Why a job has no reply. An error of the library is rendered at the end, with the context.
enum Stop {
    Error(Error),
    HttpError(HttpError),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<HttpError> for Stop {
    fn from(failure: HttpError) -> Self {
        Self::HttpError(failure)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::HttpError(HttpError::internal(error))
    }
}

/// Does the job on standard input. `guard` is to end the process if it goes far past its limits.
pub fn work(context: &mut Context, guard: fn(&Limits)) -> io::Result<()> {
    let (job, attachment) = receive()?;
    // The server closes the pipe when it no longer wants the result, or has been killed.
    std::thread::spawn(|| {
        let _ = io::stdin().read(&mut [0]);
        clean_up_and_exit(1)
    });
    for (name, value) in &job.limits {
        let named = Limit::ALL.iter().filter(|limit| limit.name() == name);
        named.for_each(|&limit| context.limits.set(limit, *value));
    }
    context.limits.set_timeout(job.time_left);
    guard(&context.limits);

    let is_write = matches!(job.task, Task::Check { .. } | Task::ReadPatch { .. });
    let result = match perform(job.task, attachment, context) {
        Ok(reply) => Ok(with_warnings(reply, context)),
        Err(Stop::HttpError(failure)) => Err(failure),
        Err(Stop::Error(mut error)) if is_out_of_time(&error, context) => {
            error
                .diagnostics
                .iter_mut()
                .take(1)
                .for_each(|it| it.message = out_of_time(job.timeout));
            Err(HttpError::of(&error, context))
        }
        Err(Stop::Error(error)) if is_write => {
            Err(HttpError::of(&error, context).with_status(StatusCode::BAD_REQUEST))
        }
        Err(Stop::Error(error)) => Err(HttpError::of(&error, context)),
    };
    send(&result)
}

fn receive() -> io::Result<(Job, Vec<u8>)> {
    let (mut input, mut line) = (io::stdin().lock(), Vec::new());
    input.read_until(b'\n', &mut line)?;
    let job: Job = serde_json::from_slice(&line)?;
    let mut attachment = vec![0; job.attachment_bytes];
    input.read_exact(&mut attachment)?;
    Ok((job, attachment))
}

fn send(result: &Result<Reply, HttpError>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    writeln!(output, "{}", serde_json::to_string(result)?)?;
    output.write_all(result.as_ref().map_or(&[], |reply| &reply.body))?;
    output.flush()
}

fn perform(task: Task, attachment: Vec<u8>, context: &mut Context) -> Result<Reply, Stop> {
    match task {
        Task::Check { model, syntax, base } => {
            writes::check(attachment, model, syntax, base, context)
        }
        Task::ReadPatch { model, base } => writes::read_patch(attachment, &model, &base, context),
        Task::Export { store, model, accept } => export::export(&store, &model, &accept, context),
        Task::Materialise { store, reasoning } => {
            question::materialise(&store, &reasoning, context)
        }
        Task::Ask { store, reasoning, question, view } => {
            question::ask(&store, &reasoning, question, view, &attachment, context)
        }
    }
}

fn is_out_of_time(error: &Error, context: &Context) -> bool {
    error.kind == ErrorKind::Limit && context.limits.time_left().is_some_and(|left| left.is_zero())
}

fn with_warnings(mut reply: Reply, context: &mut Context) -> Reply {
    let mut warnings = context.take_warnings();
    if warnings.len() > MOST_WARNINGS {
        let more = warnings.split_off(MOST_WARNINGS).len();
        warnings.push(horncast::diagnostics::Diagnostic::new(format!("and {more} more warnings")));
    }
    reply.notes.extend(warnings.iter().map(|it| Note::new(Severity::Warning, it, context)));
    reply
}
