//! `horncast::limits`.

use std::fmt::Debug;
use std::time::Duration;

use horncast::diagnostics::Span;
use horncast::limits::{Limit, Limits};
use horncast::{Error, Result};

implements!(Limit: Copy, Debug, Eq, Send, Sync);
const _: &[Limit] = &[
    Limit::Nesting,
    Limit::SparqlNesting,
    Limit::CopiedTerms,
    Limit::TermDepth,
    Limit::TermBytes,
    Limit::ListLength,
    Limit::Digits,
    Limit::StringBytes,
    Limit::EntityBytes,
    Limit::GzipRatio,
    Limit::DocumentBytes,
    Limit::FetchSeconds,
    Limit::ProverSeconds,
    Limit::Stages,
    Limit::Rounds,
    Limit::Clauses,
    Limit::Derived,
    Limit::NewTerms,
    Limit::Memory,
];
const _: &[Limit] = Limit::ALL;
const _: fn(Limit) -> &'static str = Limit::name;
const _: fn(Limit) -> &'static str = Limit::meaning;
const _: fn(Limit) -> usize = Limit::default_value;

implements!(Limits: Clone, Debug, Default, Send, Sync);
const _: fn(&Limits, Limit) -> usize = Limits::get;
const _: fn(&mut Limits, Limit, usize) = Limits::set;
const _: fn(&mut Limits) = Limits::fit_to_machine;
const _: fn(&mut Limits, Duration) = Limits::set_timeout;
const _: fn(&Limits) -> Option<Duration> = Limits::time_left;
const _: fn(&Limits, Limit, usize, Span) -> Result<()> = Limits::check;
const _: fn(&Limits, Limit, Span) -> Error = Limits::exceeded;
const _: fn(&Limits, Span) -> Result<()> = Limits::check_time;
