//! A compiler for Semantic Web rules. It reads Notation3, TRIPLE, Metalog, RDF and SPARQL, and runs
//! them on its own evaluator, SWI-Prolog, XSB or Soufflé. Every engine gives the same answer, or the
//! error says, at the place in the source, why one cannot.
//!
//! A [`Reasoner`] compiles rules once, and runs them on any number of data sets. An [`Input`] is a
//! file, a text or [`oxrdf`] quads. The [`Conclusions`] are `oxrdf` quads and query solutions.
//!
//! ```
//! use horncast::oxrdf::{GraphName, NamedNode, Quad};
//! use horncast::{Input, Reasoner, Syntax};
//!
//! let rules = "@prefix : <urn:x#> . { ?who :wrote [] } => { ?who :is :author } .";
//! let reasoner = Reasoner::new(Input::text(Syntax::N3, rules))?;
//!
//! let name = |local: &str| NamedNode::new_unchecked(format!("urn:x#{local}"));
//! let quad = |s, p, o| Quad::new(name(s), name(p), name(o), GraphName::DefaultGraph);
//! let found = reasoner.run([Input::quads([quad("ada", "wrote", "notes")])])?;
//! assert_eq!(found.quads, [quad("ada", "is", "author")]);
//!
//! // The same rules on other data, with a query.
//! let data = Input::text(Syntax::Turtle, "<urn:x#mary> <urn:x#wrote> <urn:x#novel> .");
//! let query = Input::text(Syntax::Sparql, "SELECT ?who { ?who <urn:x#is> <urn:x#author> }");
//! let found = reasoner.query(query, [data])?;
//! assert_eq!(found.answers[0].solutions[0]["who"], name("mary").into());
//! # Ok::<(), horncast::Failure>(())
//! ```
//!
//! [`Reasoner::builder`] adds a [`Prelude`] for RDFS or OWL, another [`Engine`], and limits. A
//! [`Failure`] has its place in the source, and displays as the command line shows it.
//!
//! # The compiler's stages
//!
//! ```text
//!  N3  TRIPLE  Metalog  RDF  SPARQL
//!               │  Theory::read
//!            Theory
//!               │  normalise
//!            Program ── provers::prove, provers::bundle ─► ACL2, Vampire, E
//!               │  plan
//!             Plan ──── bundle::compile ─────────────────► SWI-Prolog, XSB, Soufflé
//!               │  Reasoner::run
//!          Conclusions
//! ```
//!
//! Bundles, proofs, [`explain`], [`crosscheck`] and [`convert`] are one level down. Each takes a
//! [`Theory`], does the steps before its own, and shares a [`Context`] of terms, source texts,
//! limits and warnings. An [`Error`] is shown with its source lines by
//! [`diagnostics::Sources::render_error`]. For input that is not your own, call these inside
//! [`with_deep_stack`].

#![warn(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct TheLibraryPage;

mod analysis;
#[doc(hidden)]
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
mod facade;
pub mod input;
pub mod limits;
pub mod logic;
mod memory;
#[doc(hidden)]
pub mod monitor;
mod parallel;
mod passes;
mod prefetch;
pub mod provers;
mod released;
mod stack;
pub mod syntax;
#[doc(hidden)]
pub mod targets;
mod theory;
mod unique_names;

#[doc(hidden)]
pub use analysis::describe;
pub use context::Context;
pub use diagnostics::{Error, ErrorKind, Result};
pub use driver::{Inspection, RunOptions, Verdict, entails, inspect, normalise, plan};
#[doc(hidden)]
pub use driver::{Materialisation, Outcome, run};
pub use engine::Engine;
pub use facade::{
    Answers, Conclusions, Failure, Input, Message, Reasoner, ReasonerBuilder, SourcePosition,
};
pub use passes::Optimisation;
pub use stack::with_deep_stack;
pub use syntax::Syntax;
pub use theory::{Goal, Prelude, Theory};
pub use {oxrdf, sparesults};
