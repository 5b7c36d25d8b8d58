//! A compiler for Semantic Web rules.
//!
//! ```text
//!  N3  TRIPLE  Metalog  RDF  SPARQL
//!               │  Theory::read
//!            Theory
//!               │  normalise
//!            Program ─────────────────────► ACL2, TPTP
//!               │  plan
//!             Plan ───── bundle::compile ─► SWI-Prolog, XSB, Soufflé
//!               │  run
//!            Outcome
//!               │  answers::write_triples, answers::write_solutions
//!          RDF, bindings
//! ```
//!
//! Each function takes the [`Theory`] and does the steps before its own. All take one [`Context`],
//! which holds the terms, the source texts for diagnostics, the limits and the warnings.
//!
//! ```
//! use horncast::answers::{TripleFormat, write_triples};
//! use horncast::syntax::{Source, Syntax, parse};
//! use horncast::{Context, RunOptions, Theory};
//!
//! let text = "<#ada> <#wrote> <#notes> . { ?who <#wrote> [] } => { ?who <#is> <#author> } .";
//! let context = &mut Context::default();
//! let document = parse(Syntax::N3, &Source::new("example", text, "urn:x"), context)?;
//! let mut theory = Theory::default();
//! theory.add(document, context);
//!
//! let outcome = horncast::run(&theory, &RunOptions::default(), context)?.consistent()?;
//! let mut printed = Vec::new();
//! write_triples(outcome.triples, TripleFormat::NTriples, context, &mut printed)?;
//! assert_eq!(printed, b"<urn:x#ada> <urn:x#is> <urn:x#author> .\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`entails`] decides a [`Goal`], and [`inspect`] says which engines can take a theory. An
//! [`Error`] is shown with its source lines by [`diagnostics::Sources::render_error`]. For input
//! that is not your own, call the library inside [`with_deep_stack`].

#![warn(missing_docs)]

mod analysis;
pub mod answers;
pub mod builtins;
pub mod bundle;
mod context;
pub mod convert;
pub mod crosscheck;
pub mod diagnostics;
mod driver;
mod engine;
pub mod engines;
mod eval;
pub mod explain;
pub mod input;
pub mod limits;
pub mod logic;
mod memory;
pub mod monitor;
mod parallel;
mod passes;
mod prefetch;
pub mod provers;
mod released;
mod stack;
pub mod syntax;
pub mod targets;
mod theory;

pub use analysis::describe;
pub use context::Context;
pub use diagnostics::{Error, ErrorKind, Result};
pub use driver::{
    Inspection, Materialisation, Outcome, RunOptions, Verdict, entails, inspect, normalise, plan,
    run,
};
pub use engine::Engine;
pub use passes::Optimisation;
pub use stack::with_deep_stack;
pub use theory::{Goal, Prelude, Theory};
