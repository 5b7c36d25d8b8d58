//! Tabled Prolog, for SWI-Prolog and XSB. Each function takes one of these two as its engine.
//!
//! `strategy` chooses a form for each relation, `program` and `clauses` write it, and `runtime`
//! adds the support in `backends/prolog`. `execute` runs the result; `bundle` packs it.

mod alternation;
mod builtin_library;
mod bundle;
mod check;
mod clauses;
mod decode;
mod execute;
mod large_constants;
mod names;
mod notation;
mod places;
mod program;
mod runtime;
mod saturation;
mod standard_order;
mod strategy;
mod text;

pub(crate) use bundle::{data_files, program_files, readme};
pub(crate) use check::check;
pub(crate) use execute::run;
