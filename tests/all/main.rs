//! The integration tests, as one binary so that they link once.
//!
//! A test that needs an external engine has `needs_<engine>` in its path. It fails if the engine
//! is absent; `tests/run` then leaves it out and lists it as skipped.

#[macro_use]
mod support;
mod builtins;
mod convert;
mod documents;
mod input;
mod metalog;
mod n3_syntax;
mod n3_writing;
mod output;
mod rule_text_mutations;
mod triple;
