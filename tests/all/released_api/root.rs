//! The items at the root of the crate.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use clap::ValueEnum;
use horncast::answers::Solutions;
use horncast::diagnostics::{Diagnostic, Sources};
use horncast::input::{ReadOptions, Reader};
use horncast::limits::Limits;
use horncast::logic::{Document, Origin, Plan, Program, ProgramClass, Quad, TermId, Terms};
use horncast::monitor::Monitor;
use horncast::targets::EngineOptions;
use horncast::{
    Context, Engine, Error, ErrorKind, Goal, Inspection, Materialisation, Optimisation, Outcome,
    Prelude, Result, RunOptions, Theory, Verdict, describe, entails, inspect, normalise, plan, run,
    with_deep_stack,
};

const _: fn(Result<u8, u8>) -> std::result::Result<u8, u8> = |same| same;
const _: fn(&Origin, &Context) -> String = describe;
const _: fn(&Theory, &Goal, &RunOptions, &mut Context) -> Result<Verdict> = entails;
const _: fn(&Theory, &mut Context) -> Result<Inspection> = inspect;
const _: fn(&Theory, &mut Context) -> Result<Program> = normalise;
const _: fn(&Theory, &RunOptions, &mut Context) -> Result<Plan> = plan;
const _: fn(&Theory, &RunOptions, &mut Context) -> Result<Outcome> = run;
const _: fn(fn() -> u8) -> u8 = with_deep_stack;

implements!(Context: Clone, Default, Send, Sync);
has_fields! {
    Context;
    terms: Terms, sources: Sources, limits: Limits, prefixes: Vec<(String, String)>,
    readings: Option<String>, monitor: Monitor
}
const _: fn(&mut Context, Diagnostic) = Context::warn;
const _: fn(&mut Context) -> Vec<Diagnostic> = Context::take_warnings;
const _: fn(&mut Context) -> String = Context::blank_scope;

implements!(Engine: Copy, Debug, Default, Display, Hash, Ord, Send, Sync, ValueEnum);
const _: &[Engine] = &[
    Engine::Embedded,
    Engine::Swi,
    Engine::Xsb,
    Engine::Souffle,
    Engine::Acl2,
    Engine::Vampire,
    Engine::Eprover,
];
const _: &[Engine] = &Engine::RULE_ENGINES;
const _: &[Engine] = &Engine::PROVERS;
const _: fn(Engine) -> &'static str = Engine::name;
const _: fn(Engine) -> bool = Engine::is_prover;

implements!(Error: Clone, Debug, Display, Send, Sync, std::error::Error);
has_fields!(Error; kind: ErrorKind, diagnostics: Vec<Diagnostic>);
const _: fn(ErrorKind, String) -> Error = Error::new;
const _: fn(ErrorKind, Vec<Diagnostic>) -> Result<()> = Error::unless_empty;

implements!(ErrorKind: Copy, Debug, Eq, Send, Sync);
const _: &[ErrorKind] = &[
    ErrorKind::Usage,
    ErrorKind::Input,
    ErrorKind::Unsupported,
    ErrorKind::Engine,
    ErrorKind::Limit,
    ErrorKind::Inconsistent,
];
const _: fn(ErrorKind) -> u8 = ErrorKind::exit_status;

implements!(Goal: Clone, Debug, Send, Sync);
const _: fn(Document, &mut Context) -> Result<Goal> = Goal::new;

implements!(Inspection: Clone, Debug, Send, Sync);
has_fields! {
    Inspection;
    class: ProgramClass, negates: bool, obstacles: Vec<(Engine, Vec<Diagnostic>)>, is_staged: bool
}

implements!(Materialisation: Clone, Debug, Default, Send, Sync);
const _: fn(
    &Theory,
    &RunOptions,
    &mut Context,
) -> Result<Option<(Materialisation, Vec<Diagnostic>)>> = Materialisation::of;
const _: fn(&Materialisation, &Context) -> Vec<u8> = Materialisation::to_bytes;
const _: fn(&[u8], &mut Context) -> Option<Materialisation> = Materialisation::from_bytes;

implements!(Optimisation: Copy, Debug, Ord, Send, Sync, ValueEnum);
const _: &[Optimisation] = &[
    Optimisation::Partitioning,
    Optimisation::Specialisation,
    Optimisation::RuleFolding,
    Optimisation::JoinOrdering,
    Optimisation::Linearisation,
    Optimisation::DeadRuleRemoval,
    Optimisation::GoalDirection,
    Optimisation::CompactTerms,
];
const _: fn() -> &'static [Optimisation] = Optimisation::all;

implements!(Outcome: Clone, Debug, Default, Send, Sync);
has_fields! {
    Outcome;
    triples: Vec<Quad>, solutions: Vec<Solutions>, undefined_triples: Vec<Quad>,
    undefined_solutions: Vec<Solutions>, clashes: Vec<Diagnostic>
}
const _: fn(Outcome) -> Result<Outcome> = Outcome::consistent;

implements!(Prelude: Copy, Debug, Ord, Send, Sync, ValueEnum);
const _: &[Prelude] = &[
    Prelude::Rdfs,
    Prelude::OwlLiteMinus,
    Prelude::OwlPd,
    Prelude::Owl2Rl,
    Prelude::MetalogProperties,
];
const _: fn(Prelude, &mut Context) -> Result<Document> = Prelude::document;

implements!(RunOptions: Clone, Debug, Default, Send, Sync);
has_fields! {
    RunOptions;
    engine: Engine, engine_options: EngineOptions, without: Vec<Optimisation>, keep_trivia: bool,
    from_model: Option<TermId>, triples_with_answers: bool
}

implements!(Theory: Clone, Debug, Default, Send, Sync);
const _: fn(&mut Theory, &mut Context) -> Result<()> = Theory::follow_imports;
const _: fn(&mut Theory, Materialisation, &Document, &Context) -> bool = Theory::rest_on;
const _: fn(&mut Theory) = Theory::remove_constraints;
const _: fn(&mut Theory, Prelude, &mut Context) -> Result<()> = Theory::add_prelude;
const _: fn(Reader) -> Theory = Theory::new;
const _: fn(&[String], ReadOptions, &mut Context) -> Result<Theory> = Theory::read;
const _: fn(&mut Theory) -> &mut Reader = Theory::reader;
const _: fn(&Theory) -> &[Document] = Theory::documents;
const _: fn(&mut Theory, Document, &mut Context) = Theory::add;
const _: fn(&mut Theory, Document, &mut Context) = Theory::add_queries;
const _: fn(&mut Theory) = Theory::remove_queries;
const _: fn(&Theory) -> bool = Theory::has_queries;
const _: fn(&Theory) -> bool = Theory::selects;
const _: fn(&Theory) -> bool = Theory::constructs;
const _: fn(&Theory, &mut Context) -> (Vec<Quad>, usize) = Theory::statements;

implements!(Verdict: Copy, Debug, Eq, Send, Sync);
const _: &[Verdict] = &[Verdict::Follows, Verdict::DoesNotFollow, Verdict::Unknown];
