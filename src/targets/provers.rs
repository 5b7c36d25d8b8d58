//! The theorem provers: ACL2 checks a derivation, and Vampire and E search for a proof.

use std::fmt;

use super::{acl2, tptp};
use crate::bundle::Bundle;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::explain::Inquiry;
use crate::{Context, Engine, Goal, Theory};

/// What a prover has found. It displays as `horncast prove` prints it.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// Whether the goal follows.
    pub follows: bool,
    /// Values for the goal's existential variables, as `?x = value`.
    pub answers: Vec<String>,
    /// The rules and facts of the source that the proof uses, each with its place.
    pub used: Vec<String>,
    /// What horncast has computed and the prover has taken on trust, each with its name.
    pub assumptions: Vec<String>,
}

impl fmt::Display for Proof {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", if self.follows { "proved" } else { "does not follow" })?;
        let sections =
            [("with", &self.answers), ("from", &self.used), ("assuming", &self.assumptions)];
        for (heading, lines) in sections.into_iter().filter(|(_, lines)| !lines.is_empty()) {
            writeln!(formatter, "{heading}")?;
            lines.iter().try_for_each(|line| writeln!(formatter, "  {line}"))?;
        }
        Ok(())
    }
}

/// Has a prover decide a goal. If it cannot tell, that is an error of the kind
/// [`Limit`](ErrorKind::Limit); an inconsistent theory is an error too.
pub fn prove(theory: &Theory, goal: &Goal, prover: Engine, context: &mut Context) -> Result<Proof> {
    if !prover.is_prover() {
        return Err(Error::new(ErrorKind::Usage, format!("`{prover}` is not a theorem prover")));
    }
    let inquiry = Inquiry::new(theory, Some(goal), context)?;
    match prover {
        Engine::Acl2 => acl2::prove(inquiry, context),
        _ => tptp::prove(inquiry, prover, context),
    }
}

/// ACL2 books, with the assumptions that their proof rests on; `None` if the goal has no
/// derivation. With a goal they hold only the axioms that it needs, unless `all_axioms`.
pub fn acl2_bundle(
    theory: &Theory,
    goal: Option<&Goal>,
    all_axioms: bool,
    context: &mut Context,
) -> Result<Option<(Bundle, Vec<String>)>> {
    let inquiry = Inquiry::new(theory, goal, context)?;
    let books = acl2::books(inquiry, all_axioms || goal.is_none(), context)?;
    Ok(books.map(|books| (Bundle::new("acl2", books.files), books.assumptions)))
}

/// A TPTP problem for Vampire and E. With a goal, and unless `all_axioms`, a second problem has
/// just the axioms that are likely to prove it.
pub fn tptp_bundle(
    theory: &Theory,
    goal: Option<&Goal>,
    all_axioms: bool,
    context: &mut Context,
) -> Result<Bundle> {
    let inquiry = Inquiry::new(theory, goal, context)?;
    Ok(Bundle::new("tptp", tptp::files(inquiry, !all_axioms && goal.is_some(), context)?))
}

/// Each prover, with what keeps it from taking a theory.
pub fn obstacles(theory: &Theory, context: &mut Context) -> Result<Vec<(Engine, Vec<Diagnostic>)>> {
    let inquiry = Inquiry::new(theory, None, context)?;
    let of = |prover| match prover {
        Engine::Acl2 => (prover, acl2::obstacles(&inquiry)),
        _ => (prover, tptp::obstacles(&inquiry)),
    };
    Ok(Engine::PROVERS.map(of).into())
}
