//! `horncast::crosscheck`.

use std::fmt::{Debug, Display};
use std::time::Duration;

use horncast::crosscheck::{
    Confirmation, Difference, Entry, Options, Party, Report, Sample, Verdict, crosscheck,
};
use horncast::{Context, Engine, ErrorKind, Result, RunOptions, Theory};

const _: fn(&Theory, &Options, &mut Context) -> Result<Report> = crosscheck;

implements!(Confirmation: Clone, Debug, Display, Send, Sync);
has_fields! {
    Confirmation;
    prover: Engine, proved: Vec<String>, denied: Vec<String>, problem: Option<(ErrorKind, String)>
}

implements!(Difference: Clone, Debug, Display, Send, Sync);
has_fields! {
    Difference;
    parties: [Vec<Party>; 2], only: [Vec<String>; 2], rule: Option<String>, shrunk: Option<String>
}

implements!(Entry: Clone, Debug, Send, Sync);
has_fields! {
    Entry;
    party: Party, version: Option<String>, time: Duration, count: Option<usize>, verdict: Verdict,
    counts: bool
}

implements!(Options: Clone, Debug, Default, Send, Sync);
has_fields! {
    Options;
    required: Vec<Party>, invited: Vec<Party>, run: RunOptions, shrink: bool, sample: Option<Sample>
}
const _: fn(bool) -> Options = Options::everyone;

implements!(Party: Clone, Debug, Display, Eq, Send, Sync);
const _: &[Party] = &[Party::Eye];
const _: fn(Engine) -> Party = Party::Engine;
const _: fn(String) -> Party = Party::Expected;

implements!(Report: Clone, Debug, Display, Send, Sync);
has_fields! {
    Report;
    entries: Vec<Entry>, differences: Vec<Difference>, inconsistent: bool,
    confirmations: Vec<Confirmation>
}
const _: fn(&Report) -> String = Report::to_json;
const _: fn(&Report) -> Result<bool> = Report::agreement;

implements!(Sample: Copy, Debug, Send, Sync);
has_fields!(Sample; size: usize, seed: u64);

implements!(Verdict: Clone, Debug, Eq, Send, Sync);
const _: &[Verdict] = &[Verdict::Agrees, Verdict::Differs, Verdict::Alone];
const _: fn(String) -> Verdict = Verdict::CannotExpress;
const _: fn(ErrorKind, String) -> Verdict = Verdict::Failed;
const _: fn(String) -> Verdict = Verdict::NotInstalled;
