//! `horncast::targets`.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use horncast::bundle::Bundle;
use horncast::diagnostics::Diagnostic;
use horncast::limits::Limits;
use horncast::logic::{Plan, Program, RelationId, Rows};
use horncast::targets::provers::Proof;
use horncast::targets::subprocess::{Finished, RemovedOnExit, Workspace};
use horncast::targets::{
    BundleFiles, EngineOptions, Job, Results, installation, print_clauses, provers, subprocess,
    write_failed,
};
use horncast::{Context, Engine, Error, Goal, Result, Theory};

use super::yields;

const _: fn(BundleFiles) -> Vec<(String, Vec<u8>)> = |same| same;
const _: fn(&Program, &Context) -> String = print_clauses;
const _: fn(&Path, &std::io::Error) -> Error = write_failed;

implements!(EngineOptions: Clone, Debug, Default, Send, Sync);
has_fields!(EngineOptions; native: bool, threads: Option<usize>, plain_terms: bool);

implements!(Job<'static>: Copy, Send, Sync);
has_fields! {
    Job<'static>;
    plan: &'static Plan, data: &'static BTreeMap<RelationId, Rows>, options: &'static EngineOptions
}
const _: fn(Job<'static>) = |it| yields::<(RelationId, &'static Rows)>(Job::inputs(it));

implements!(Results: Clone, Debug, Default, Send, Sync);
has_fields!(Results; rows: BTreeMap<RelationId, Rows>, undefined: BTreeMap<RelationId, Rows>);

const _: fn(Engine) -> &'static str = installation::how_to_get;
const _: fn(Engine) -> bool = installation::is_installed;
const _: fn(Engine) -> Result<PathBuf> = installation::locate;
const _: fn(Engine) -> String = installation::variable;
const _: fn(Engine) -> Option<String> = installation::version;

const _: fn(&Theory, Option<&Goal>, bool, &mut Context) -> Result<Option<(Bundle, Vec<String>)>> =
    provers::acl2_bundle;
const _: fn(&Theory, &mut Context) -> Result<Vec<(Engine, Vec<Diagnostic>)>> = provers::obstacles;
const _: fn(&Theory, &Goal, Engine, &mut Context) -> Result<Proof> = provers::prove;
const _: fn(&Theory, Option<&Goal>, bool, &mut Context) -> Result<Bundle> = provers::tptp_bundle;

implements!(Proof: Clone, Debug, Default, Display, Send, Sync);
has_fields! {
    Proof;
    follows: bool, answers: Vec<String>, used: Vec<String>, assumptions: Vec<String>
}

const _: fn(i32) -> ! = subprocess::clean_up_and_exit;
const _: fn() -> usize = subprocess::own_resident_megabytes;

implements!(Finished: Send, Sync);
has_fields!(Finished; status: ExitStatus, output: Vec<u8>, errors: String);
const _: fn(&Finished) -> String = Finished::output_text;
const _: fn(&Finished, Engine, &str, &Limits) -> Error = Finished::failure;

implements!(RemovedOnExit: Send, Sync);
const _: fn(&Path) -> RemovedOnExit = RemovedOnExit::new;

implements!(Workspace: Send, Sync);
const _: fn() -> Result<Workspace> = Workspace::new;
const _: fn(&Workspace) -> &Path = Workspace::path;
const _: fn(&Workspace, &str, &'static [u8]) -> Result<()> = Workspace::write;
const _: fn(&Workspace, &str, fn(&mut BufWriter<File>) -> std::io::Result<()>) -> Result<()> =
    Workspace::write_with;
const _: fn(&Workspace, Command, Option<&str>, &Limits) -> Result<Finished> = Workspace::run;
