//! Why a goal follows, or what it lacks. The derivations found here are also those that ACL2
//! checks, and the first guess at which axioms a first-order prover needs.

mod chains;
mod derivation;
mod explanation;
mod formats;
#[cfg(test)]
mod guards;
mod inquiry;
mod near_misses;
mod options;
mod places;
mod premise;
mod rebuild;
mod search;
mod tracing;
mod wording;

pub(crate) use derivation::{Fact, Instance, Reason, step_variables};
pub use explanation::Explanation;
pub use formats::Format;
pub(crate) use inquiry::{GoalPart, Inquiry, Purpose};
pub(crate) use places::SourceLine;
pub(crate) use premise::{Condition, Premise, premises};

use crate::diagnostics::Result;
use crate::{Context, Goal, Theory};

/// The near misses of a goal are sought for this many of its parts.
const PARTS_EXAMINED: usize = 10;

/// Finds a derivation of a goal on the embedded engine, or the rules that come nearest to one.
///
/// Facts have their lines if the theory was read with
/// [`locate_facts`](crate::input::ReadOptions::locate_facts).
pub fn explain(theory: &Theory, goal: &Goal, context: &mut Context) -> Result<Explanation> {
    let mut inquiry = Inquiry::new(theory, Some(goal), context)?;
    inquiry.require_decidable(context)?;
    inquiry.derive(context)?;
    let mut explanation = Explanation::default();
    if let Some((step, error)) = inquiry.clash.clone() {
        explanation.add_derivations(&inquiry, step.as_slice(), context);
        return Ok(Explanation { inconsistent: true, clash: Some(error), ..explanation });
    }
    let proofs: Vec<usize> = inquiry.parts.iter().filter_map(|part| part.proof).collect();
    explanation.add_derivations(&inquiry, &proofs, context);
    let failed = (0..inquiry.parts.len()).filter(|&part| inquiry.parts[part].proof.is_none());
    let failed: Vec<usize> = failed.collect();
    for &part in failed.iter().take(PARTS_EXAMINED) {
        explanation.unproved.push(inquiry.unproved(part, context)?);
    }
    let unexamined = failed.len() - explanation.unproved.len();
    Ok(Explanation { follows: failed.is_empty(), unexamined, ..explanation })
}
