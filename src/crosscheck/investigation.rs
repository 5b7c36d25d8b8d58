//! Runs parties again on parts of the theory.

use std::time::Duration;

use super::finding::Finding;
use super::options::{Options, Party};
use super::party;
use crate::{Context, Theory};

/// Looks into differences, by running parts of the theory again.
pub(super) struct Investigation<'a> {
    pub(super) theory: &'a Theory,
    pub(super) options: &'a Options,
    /// How long one such run may take: part of a program need not end just because the whole does.
    pub(super) patience: Duration,
}

impl Investigation<'_> {
    /// What the parties find in another theory, or `None` if one of them finds nothing in time.
    pub(super) fn rerun<const N: usize>(
        &self,
        parties: [&Party; N],
        theory: &Theory,
        context: &mut Context,
    ) -> Option<[Finding; N]> {
        let overall = context.limits.clone();
        party::allow_at_most(self.patience, &mut context.limits);
        let attempts = party::side_by_side(&parties, theory, self.options, false, context);
        context.limits = overall;
        let findings: Option<Vec<_>> =
            attempts.into_iter().map(|attempt| attempt.result.ok()).collect();
        findings?.try_into().ok()
    }
}
