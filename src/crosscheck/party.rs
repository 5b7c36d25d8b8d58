//! Runs the parties to a cross-check side by side.

use std::thread;
use std::time::{Duration, Instant};

use super::finding::Finding;
use super::options::{Options, Party};
use super::transplant::transplant;
use super::{expected, eye};
use crate::diagnostics::{Diagnostic, Result};
use crate::engines::profile;
use crate::limits::Limits;
use crate::{Context, RunOptions, Theory, with_deep_stack};

/// EYE does not end on some programs that horncast's engines finish, and nobody asked to wait.
const TIME_FOR_ADVICE: Duration = Duration::from_secs(5);

/// What came of one party's run.
pub(super) struct Attempt {
    pub result: Result<Finding>,
    pub time: Duration,
    pub version: Option<String>,
}

impl Party {
    /// Whether the party's program is not installed.
    pub(super) fn is_missing(&self) -> bool {
        match self {
            Self::Engine(engine) => !profile(*engine).is_installed(),
            Self::Eye => eye::locate().is_err(),
            Self::Expected(_) => false,
        }
    }

    fn find(
        &self,
        theory: &Theory,
        options: &RunOptions,
        context: &mut Context,
    ) -> Result<Finding> {
        match self {
            &Self::Engine(engine) => {
                profile(engine).require_installed()?;
                let outcome =
                    crate::run(theory, &RunOptions { engine, ..options.clone() }, context)?;
                Ok(Finding::of(outcome, &mut context.terms))
            }
            Self::Eye => eye::run(theory, context),
            Self::Expected(file) => expected::read(file, theory, context),
        }
    }

    fn version(&self) -> Option<String> {
        match self {
            Self::Engine(engine) => profile(*engine).version(),
            Self::Eye => eye::version(),
            Self::Expected(_) => None,
        }
    }
}

/// Runs each party on a copy of the context, and brings its terms back. On the `first` run the
/// versions are asked for and the warnings kept.
pub(super) fn side_by_side(
    parties: &[&Party],
    theory: &Theory,
    options: &Options,
    first: bool,
    context: &mut Context,
) -> Vec<Attempt> {
    let (original, shared_terms): (&Context, _) = (context, context.terms.count());
    let attempt = |party: &Party| {
        let version = first.then(|| party.version()).flatten();
        let (mut own, started) = (original.clone(), Instant::now());
        own.take_warnings();
        if options.only_advises(party) {
            allow_at_most(TIME_FOR_ADVICE, &mut own.limits);
        }
        let result = with_deep_stack(|| party.find(theory, &options.run, &mut own));
        (Attempt { result, time: started.elapsed(), version }, own)
    };
    let finished: Vec<_> = thread::scope(|scope| {
        let start = |&party| {
            thread::Builder::new().spawn_scoped(scope, move || attempt(party)).map_err(|_| party)
        };
        let threads: Vec<_> = parties.iter().map(start).collect();
        let finish = |thread: std::result::Result<thread::ScopedJoinHandle<'_, _>, _>| match thread
        {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(party) => attempt(party),
        };
        threads.into_iter().map(finish).collect()
    });
    let adopt = |(mut attempt, mut own): (Attempt, Context)| {
        match &mut attempt.result {
            Ok(finding) => {
                transplant(&mut finding.items, &own.terms, shared_terms, &mut context.terms)
            }
            Err(error) => error.diagnostics.iter_mut().for_each(|it| relocate(it, &own, context)),
        }
        for mut warning in own.take_warnings().into_iter().filter(|_| first) {
            relocate(&mut warning, &own, context);
            context.warn(warning);
        }
        attempt
    };
    finished.into_iter().map(adopt).collect()
}

/// Brings the deadline forward, unless it is nearer already.
pub(super) fn allow_at_most(time: Duration, limits: &mut Limits) {
    if limits.time_left().is_none_or(|left| left > time) {
        limits.set_timeout(time);
    }
}

/// A place in a text that only the party read moves into the message.
fn relocate(diagnostic: &mut Diagnostic, own: &Context, shared: &Context) {
    let is_shared = |span| shared.sources.locate(span).is_some();
    let main = diagnostic.labels.first().filter(|(span, _)| !is_shared(*span));
    if let Some(place) = main.and_then(|(span, _)| own.sources.locate(*span)) {
        diagnostic.message = format!("{place}: {}", diagnostic.message);
    }
    diagnostic.labels.retain(|(span, _)| is_shared(*span));
}
