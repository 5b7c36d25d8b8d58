//! The Soufflé target: Datalog and fact files, run by `souffle` or written as a bundle.
//!
//! A plan is [lowered](lowering) to clauses that Soufflé can say, with built-ins as instances of
//! the components in `backends/souffle/runtime`. Terms are [spelled](spelling) as symbols, or are
//! [coded](coding) as numbers where no rule looks inside them.

mod bundle;
mod coding;
mod costs;
mod fact_files;
mod faults;
mod lowering;
mod names;
mod native;
mod operations;
mod program_text;
mod rule_text;
mod run;
mod runtime;
mod spelling;

pub(crate) use bundle::{data_files, program_files, readme};
pub(crate) use run::run;

use crate::logic::Plan;
use crate::{Context, Result};

/// Refuses, at its rule, whatever Soufflé cannot express.
pub(crate) fn check(plan: &Plan, _context: &Context) -> Result<()> {
    lowering::Lowered::new(plan).map(drop)
}
