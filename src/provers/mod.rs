//! The theorem provers: ACL2 checks a derivation, and Vampire and E search for a proof.

mod acl2;
mod labels;
mod prover;
mod tptp;

pub use prover::Proof;
use prover::{Prover, ProverFiles};

use crate::bundle::Bundle;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::driver::missing_features;
use crate::engine::with_engine_list;
use crate::explain::Inquiry;
use crate::logic::GeneralClause;
use crate::{Context, Engine, Goal, Theory};

macro_rules! implementation {
    (rule_engines $_rule_engines:tt provers { $(
        $(#[$_doc:meta])* $engine:ident $_name:literal $value:path $(, first_order: $_is:literal)?;
    )* }) => {
        /// The implementation of a prover.
        pub(crate) fn prover(engine: Engine) -> Result<&'static dyn Prover> {
            match engine {
                $(Engine::$engine => Ok(&$value),)*
                _ => Err(Error::new(ErrorKind::Usage, format!("`{engine}` is not a theorem prover"))),
            }
        }
    };
}
with_engine_list!(implementation);

/// Has a prover decide a goal. If it cannot tell, that is an error of the kind
/// [`Limit`](ErrorKind::Limit); an inconsistent theory is an error too.
pub fn prove(theory: &Theory, goal: &Goal, engine: Engine, context: &mut Context) -> Result<Proof> {
    let prover = prover(engine)?;
    prover.prove(accepted(prover, theory, Some(goal), context)?, context)
}

/// A prover's bundle, with the assumptions that its proof rests on; `None` if the prover checks
/// derivations and the goal has none. Unless `all_axioms`, it may hold only what the goal needs.
pub fn bundle(
    theory: &Theory,
    goal: Option<&Goal>,
    engine: Engine,
    all_axioms: bool,
    context: &mut Context,
) -> Result<Option<(Bundle, Vec<String>)>> {
    let prover = prover(engine)?;
    let Some(kind) = prover.profile().bundle else {
        return Err(Error::new(ErrorKind::Usage, format!("`{engine}` has no bundle")));
    };
    let inquiry = accepted(prover, theory, goal, context)?;
    let written = prover.bundle(inquiry, all_axioms || goal.is_none(), context)?;
    Ok(written
        .map(|ProverFiles { files, assumptions }| (Bundle::new(kind.name, files), assumptions)))
}

/// Each prover, with what keeps it from taking a theory.
pub fn obstacles(theory: &Theory, context: &mut Context) -> Result<Vec<(Engine, Vec<Diagnostic>)>> {
    let inquiry = Inquiry::new(theory, None, context)?;
    let of = |&engine: &Engine| Ok((engine, obstacles_to(prover(engine)?, &inquiry)));
    Engine::provers().iter().map(of).collect()
}

fn accepted(
    prover: &dyn Prover,
    theory: &Theory,
    goal: Option<&Goal>,
    context: &mut Context,
) -> Result<Inquiry> {
    let inquiry = Inquiry::new(theory, goal, context)?;
    Error::unless_empty(ErrorKind::Unsupported, obstacles_to(prover, &inquiry)).map(|()| inquiry)
}

fn obstacles_to(prover: &dyn Prover, inquiry: &Inquiry) -> Vec<Diagnostic> {
    let (engine, program) = (prover.profile().engine, inquiry.program());
    let mut reasons = prover.check(inquiry);
    if reasons.is_empty() {
        let rules = inquiry.rules().map(|number| &program.clauses[number]);
        reasons.extend(rules.flat_map(|rule| missing_features(engine, prover.features(), rule)));
        let classical = program.general.iter().filter(|_| !engine.is_first_order());
        reasons.extend(classical.map(|clause| not_horn(engine, clause)));
        reasons.dedup();
    }
    reasons
}

fn not_horn(engine: Engine, clause: &GeneralClause) -> Diagnostic {
    let able = Engine::provers().iter().filter(|other| other.is_first_order());
    let able: Vec<&str> = able.map(|other| other.name()).collect();
    Diagnostic::new(format!("`{engine}` cannot hold a disjunctive or negative conclusion"))
        .at(clause.origin.span)
        .hint(format!("use {}", able.join(" or ")))
}
