//! What a prover implements.

use std::fmt;

use crate::Context;
use crate::analysis::Feature;
use crate::diagnostics::{Diagnostic, Result};
use crate::explain::Inquiry;
use crate::targets::{BundleFiles, Profile};

/// An engine that decides one goal. It is given only what it says it supports.
pub(crate) trait Prover: Sync {
    /// Its name, its installation and the kind of its bundles.
    fn profile(&self) -> &Profile;

    /// What it supports beyond plain Horn clauses.
    fn features(&self) -> &[Feature] {
        &[]
    }

    /// What it cannot express, in its own words. These come before any missing feature.
    fn check(&self, _inquiry: &Inquiry) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Decides the goal of an inquiry that has passed the check.
    fn prove(&self, inquiry: Inquiry, context: &mut Context) -> Result<Proof>;

    /// The files of a bundle; `None` if they need a derivation of the goal, and it has none.
    /// Unless `all_axioms`, they may leave out what the goal does not need.
    fn bundle(
        &self,
        inquiry: Inquiry,
        all_axioms: bool,
        context: &mut Context,
    ) -> Result<Option<ProverFiles>>;
}

/// A prover's bundle.
pub(crate) struct ProverFiles {
    pub(crate) files: BundleFiles,
    /// What horncast has computed and the prover will take on trust.
    pub(crate) assumptions: Vec<String>,
}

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
