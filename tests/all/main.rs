//! The integration tests, as one binary so that they link once.
//!
//! A test that needs an external engine has `needs_<engine>` in its path. It fails if the engine
//! is absent; `tests/run` then leaves it out and lists it as skipped.

#[macro_use]
mod support;
#[macro_use]
mod graphs;

mod acl2;
mod aggregates;
mod backward_rules;
mod builtins;
mod bundles;
mod commands;
mod compat;
mod conformance;
mod control;
mod convert;
mod crosscheck;
mod data_lists;
mod dates;
mod documents;
mod engines;
mod explain;
mod eye_habits;
mod faults;
mod forward_rules;
mod generated;
mod imperfect_data;
mod imports;
mod input;
mod layers;
mod library;
mod limits;
mod many_rules;
mod metalog;
mod n3_programs;
mod n3_syntax;
mod n3_writing;
mod negation;
mod output;
mod preludes;
mod prolog;
mod provers;
mod quoting;
mod rdf12;
mod released_api;
mod rule_text_mutations;
#[cfg(feature = "serve")]
mod server;
mod slips;
mod souffle;
mod sparql;
mod staging;
mod tptp;
mod triple;
