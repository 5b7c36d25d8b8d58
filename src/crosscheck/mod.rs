//! Runs one theory on several engines, side by side, and compares what they find.

mod blame;
mod expected;
mod eye;
mod finding;
mod investigation;
mod options;
mod party;
mod provers;
mod reason;
mod render;
mod report;
mod shrink;
mod transplant;

use std::time::Duration;

pub use options::{Options, Party};
pub use provers::{Confirmation, Sample};
pub use report::{Difference, Entry, Report, Verdict};

use crate::diagnostics::{ErrorKind, Result};
use crate::{Context, Theory, describe};
use finding::Finding;
use investigation::Investigation;
use party::Attempt;

/// Runs the parties under the context's limits, and compares their results.
///
/// Only bad input is an error. What goes wrong with an engine is in the report.
///
/// ```
/// use horncast::crosscheck::{Options, Party, crosscheck};
/// use horncast::{Context, Engine, Theory};
///
/// let required = vec![Party::Engine(Engine::Embedded)];
/// let options = Options { required, ..Options::default() };
/// let report = crosscheck(&Theory::default(), &options, &mut Context::default())?;
/// assert!(report.agreement().is_err(), "one engine alone confirms nothing");
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn crosscheck(theory: &Theory, options: &Options, context: &mut Context) -> Result<Report> {
    let mut parties = Vec::new();
    for party in options.invited.iter().chain(&options.required) {
        parties.extend((!parties.contains(&party)).then_some(party));
    }
    let attempts = party::side_by_side(&parties, theory, options, true, context);
    fail_on_bad_input(&parties, &attempts)?;
    let slowest = attempts.iter().map(|attempt| attempt.time).max().unwrap_or_default();
    let investigation =
        Investigation { theory, options, patience: slowest * 10 + Duration::from_secs(10) };
    let mut entries: Vec<_> = (parties.iter().zip(&attempts))
        .map(|(party, attempt)| Entry::of(party, attempt, options, context))
        .collect();
    let camps = camps(&attempts, theory, context)?;
    let differences = investigation.differences(&camps, &entries, context)?;
    for (rank, camp) in camps.iter().enumerate() {
        let verdict = match (rank, camp.members.len(), camps.len()) {
            (0, 1, 1) => Verdict::Alone,
            (0, 2.., _) => Verdict::Agrees,
            _ => Verdict::Differs,
        };
        camp.members.iter().for_each(|&member| entries[member].verdict = verdict.clone());
    }
    let inconsistent = camps.first().is_some_and(|camp| camp.finding.is_inconsistent());
    let camps = camps.into_iter().map(|camp| camp.members).collect();
    let confirmations =
        options.sample.map_or(Vec::new(), |sample| provers::confirm(theory, sample, context));
    Ok(Report { entries, differences, inconsistent, confirmations, camps })
}

/// A bad file of results is the user's error, and so is a program that no engine accepts.
fn fail_on_bad_input(parties: &[&Party], attempts: &[Attempt]) -> Result<()> {
    let engines =
        || parties.iter().zip(attempts).filter(|(party, _)| matches!(party, Party::Engine(_)));
    let none_ran = engines().all(|(_, attempt)| attempt.result.is_err());
    for (party, attempt) in parties.iter().zip(attempts) {
        match (party, &attempt.result) {
            (Party::Expected(_), Err(error)) => return Err(error.clone()),
            (Party::Engine(_), Err(error)) if none_ran && error.kind == ErrorKind::Input => {
                return Err(error.clone());
            }
            _ => {}
        }
    }
    Ok(())
}

/// Parties that found the same, by their positions.
struct Camp<'a> {
    finding: &'a Finding,
    members: Vec<usize>,
}

/// The camps, the largest first.
fn camps<'a>(
    attempts: &'a [Attempt],
    theory: &Theory,
    context: &mut Context,
) -> Result<Vec<Camp<'a>>> {
    let mut camps: Vec<Camp<'_>> = Vec::new();
    let mut findings: Vec<_> =
        (0..).zip(attempts).filter_map(|(at, it)| Some((at, it.result.as_ref().ok()?))).collect();
    // A result that went through a file may have lost detail, so it must not stand for engines.
    findings.sort_by_key(|(_, finding)| finding.written.is_some());
    'parties: for (position, finding) in findings {
        for camp in &mut camps {
            if camp.finding.against(finding, theory, context)?.is_empty() {
                camp.members.push(position);
                continue 'parties;
            }
        }
        camps.push(Camp { finding, members: vec![position] });
    }
    camps.sort_by_key(|camp| std::cmp::Reverse(camp.members.len()));
    Ok(camps)
}

impl Investigation<'_> {
    /// How each smaller camp differs from the largest.
    fn differences(
        &self,
        camps: &[Camp<'_>],
        entries: &[Entry],
        context: &mut Context,
    ) -> Result<Vec<Difference>> {
        let Some((largest, others)) = camps.split_first() else { return Ok(Vec::new()) };
        let mut differences = Vec::new();
        for other in others {
            let sides = [largest, other];
            let parties = sides.map(|camp| {
                camp.members.iter().map(|&at| entries[at].party.clone()).collect::<Vec<_>>()
            });
            let (speakers, findings) =
                ([&parties[0][0], &parties[1][0]], sides.map(|camp| camp.finding));
            let disputed = findings[0].against(findings[1], self.theory, context)?;
            let rule = self.first_rule(speakers, findings, &disputed, context);
            differences.push(Difference {
                only: [&disputed.only_left, &disputed.only_right]
                    .map(|only| finding::lines(only, self.theory, context)),
                rule: rule.map(|origin| describe(&origin, context)),
                shrunk: self.options.shrink.then(|| self.shrunk(speakers, context)),
                parties,
            });
        }
        Ok(differences)
    }
}
