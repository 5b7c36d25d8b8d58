//! What a cross-check found, and what that adds up to.

use std::time::Duration;

use super::options::{Options, Party};
use super::party::Attempt;
use super::provers::Confirmation;
use super::reason::reason;
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};

/// The result of a cross-check. It displays as a table followed by the differences.
#[derive(Clone, Debug)]
pub struct Report {
    /// A line for each party.
    pub entries: Vec<Entry>,
    /// How each smaller group of parties differs from the largest.
    pub differences: Vec<Difference>,
    /// Whether the largest group finds the input inconsistent.
    pub inconsistent: bool,
    /// What each prover made of the sample; empty if none was asked for.
    pub confirmations: Vec<Confirmation>,
    /// The positions of the entries that found the same.
    pub(super) camps: Vec<Vec<usize>>,
}

/// How one party did.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The party.
    pub party: Party,
    /// The version that its program reports.
    pub version: Option<String>,
    /// How long it took.
    pub time: Duration,
    /// How many triples and answers it found.
    pub count: Option<usize>,
    /// How its result stands to the others.
    pub verdict: Verdict,
    /// Whether its verdict bears on [`Report::agreement`].
    pub counts: bool,
}

/// How a party's result stands to the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is in the largest group, and not alone there.
    Agrees,
    /// It is not.
    Differs,
    /// It has the only result.
    Alone,
    /// It cannot express the program, for this reason.
    CannotExpress(String),
    /// It broke down or reached a limit.
    Failed(ErrorKind, String),
    /// Its program is missing; this says how to get it.
    NotInstalled(String),
}

/// How two groups of parties differ.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The two groups.
    pub parties: [Vec<Party>; 2],
    /// The triples and answers that only the first has, and those that only the second has.
    pub only: [Vec<String>; 2],
    /// The first rule that derives any of those from what the groups agree on.
    pub rule: Option<String>,
    /// A minimal program that shows a difference, if one was asked for.
    pub shrunk: Option<String>,
}

impl Entry {
    /// The entry of a party that has not been compared yet.
    pub(super) fn of(
        party: &Party,
        attempt: &Attempt,
        options: &Options,
        context: &Context,
    ) -> Self {
        let verdict = match &attempt.result {
            Ok(_) => Verdict::Alone,
            Err(error) if party.is_missing() => Verdict::NotInstalled(
                error.diagnostics.iter().filter_map(|it| it.hint.clone()).collect(),
            ),
            Err(error) if error.kind == ErrorKind::Unsupported => {
                Verdict::CannotExpress(reason(error, context))
            }
            Err(error) => Verdict::Failed(error.kind, reason(error, context)),
        };
        let is_absent = matches!(verdict, Verdict::NotInstalled(_));
        let found = attempt.result.as_ref().ok().filter(|finding| !finding.is_inconsistent());
        Self {
            party: party.clone(),
            version: attempt.version.clone(),
            time: attempt.time,
            count: found.map(|finding| finding.items.len()),
            counts: options.required.contains(party) || !(is_absent || options.only_advises(party)),
            verdict,
        }
    }
}

impl Report {
    /// The parties that count and gave a result, in groups that found the same.
    pub(super) fn counted(&self) -> Vec<Vec<&Party>> {
        let members = |camp: &Vec<usize>| -> Vec<_> {
            camp.iter()
                .map(|&at| &self.entries[at])
                .filter(|it| it.counts)
                .map(|it| &it.party)
                .collect()
        };
        self.camps.iter().map(members).filter(|camp| !camp.is_empty()).collect()
    }

    /// Whether the parties agree. Unless two differ, it is an error that one failed, or that fewer
    /// than two were compared.
    pub fn agreement(&self) -> Result<bool> {
        let camps = self.counted();
        if camps.len() > 1 || self.confirmations.iter().any(|own| !own.denied.is_empty()) {
            return Ok(false);
        }
        let mut kind_if_too_few = ErrorKind::Engine;
        for Entry { party, verdict, .. } in self.entries.iter().filter(|entry| entry.counts) {
            match verdict {
                Verdict::Failed(kind, _) => {
                    let kind = if *kind == ErrorKind::Limit { *kind } else { ErrorKind::Engine };
                    return Err(Error::new(
                        kind,
                        format!("`{party}` failed, so the check is incomplete"),
                    ));
                }
                Verdict::NotInstalled(hint) => {
                    let missing =
                        Diagnostic::new(format!("`{party}` was asked for, but is not installed"));
                    return Err(missing.hint(hint).into_error(ErrorKind::Engine));
                }
                Verdict::CannotExpress(_) => kind_if_too_few = ErrorKind::Unsupported,
                _ => {}
            }
        }
        super::provers::require_complete(&self.confirmations)?;
        let is_confirmed = self.confirmations.iter().any(|own| !own.proved.is_empty());
        if camps.concat().len() + usize::from(is_confirmed) < 2 {
            return Err(Diagnostic::new(
                "fewer than two results were compared, so nothing is confirmed",
            )
            .hint("add an engine that can take the program, or give `--expect FILE`")
            .into_error(kind_if_too_few));
        }
        Ok(true)
    }
}
