//! A report as text for people, and as JSON for programs.

use std::fmt;

use serde_json::{Value, json};

use super::options::Party;
use super::provers::Confirmation;
use super::report::{Difference, Entry, Report, Verdict};

/// The text shows this many lines of each side of a difference; JSON has them all.
const MOST_SHOWN: usize = 20;

impl Verdict {
    fn name(&self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Alone => "not compared",
            Self::CannotExpress(_) => "cannot express",
            Self::Failed(..) => "failed",
            Self::NotInstalled(_) => "not installed",
        }
    }

    fn reason(&self) -> Option<&str> {
        match self {
            Self::CannotExpress(why) | Self::Failed(_, why) | Self::NotInstalled(why) => Some(why),
            _ => None,
        }
    }
}

fn names<'a>(parties: impl IntoIterator<Item = &'a Party>) -> Vec<String> {
    parties.into_iter().map(Party::to_string).collect()
}

/// Users' text and engines' words must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', " ")
}

fn cells(entry: &Entry) -> [String; 5] {
    let ran = !matches!(entry.verdict, Verdict::NotInstalled(_))
        && !matches!(entry.party, Party::Expected(_));
    let is_advice =
        !entry.counts && matches!(entry.verdict, Verdict::Differs | Verdict::Failed(..));
    let advice = if is_advice { " (advice only)" } else { "" };
    let reason = entry.verdict.reason().map_or(String::new(), |reason| format!(": {reason}"));
    [
        Some(entry.party.to_string()),
        entry.version.clone(),
        ran.then(|| format!("{:.2} s", entry.time.as_secs_f64())),
        entry.count.map(|count| count.to_string()),
        Some(format!("{}{advice}{reason}", entry.verdict.name())),
    ]
    .map(|cell| printable(cell.as_deref().unwrap_or("-")))
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = ["engine", "version", "time", "count", "verdict"].map(str::to_owned);
        let rows: Vec<_> = [header].into_iter().chain(self.entries.iter().map(cells)).collect();
        let [a, b, c, d] = [0, 1, 2, 3]
            .map(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
        for [party, version, time, count, verdict] in &rows {
            writeln!(out, "{party:a$}  {version:b$}  {time:>c$}  {count:>d$}  {verdict}")?;
        }
        self.differences.iter().try_for_each(|difference| write!(out, "\n{difference}"))?;
        if !self.confirmations.is_empty() {
            writeln!(out)?;
        }
        self.confirmations.iter().try_for_each(|confirmation| write!(out, "{confirmation}"))?;
        let provers = self.confirmations.iter().filter(|own| !own.proved.is_empty());
        let provers = provers.map(|own| format!("{} (on the sample)", own.prover));
        let compared = [names(self.counted().concat()), provers.collect()].concat().join(", ");
        match self.agreement() {
            Ok(true) if self.inconsistent => {
                writeln!(out, "\nThese agree that the input is inconsistent: {compared}.")
            }
            Ok(true) => writeln!(out, "\nThese agree: {compared}."),
            Ok(false) => writeln!(out, "\nThe engines disagree."),
            Err(_) => Ok(()),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = [0, 1].map(|side| names(&self.parties[side]).join(", "));
        for (side, lines) in self.only.iter().enumerate().filter(|(_, lines)| !lines.is_empty()) {
            writeln!(
                out,
                "Found by {} and not by {} ({}):",
                groups[side],
                groups[1 - side],
                lines.len()
            )?;
            lines
                .iter()
                .take(MOST_SHOWN)
                .try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
            if lines.len() > MOST_SHOWN {
                writeln!(out, "  and {} more", lines.len() - MOST_SHOWN)?;
            }
        }
        match &self.rule {
            Some(rule) => writeln!(out, "They first part at {rule}")?,
            None => writeln!(
                out,
                "No rule was found that derives any of this from what they agree on."
            )?,
        }
        self.shrunk.iter().try_for_each(|program| {
            write!(out, "A minimal program that shows a difference:\n\n{program}")
        })
    }
}

impl Report {
    /// The report as a JSON object, whose fields `docs/crosscheck.md` describes.
    pub fn to_json(&self) -> String {
        let agreement = self.agreement();
        let report = json!({
            "agree": matches!(agreement, Ok(true)),
            "status": agreement.as_ref().map_or_else(|error| error.kind.exit_status(), |agree| u8::from(!agree)),
            "problem": agreement.err().map(|error| error.to_string()),
            "inconsistent": self.inconsistent,
            "engines": self.entries.iter().map(entry_json).collect::<Value>(),
            "provers": self.confirmations.iter().map(Confirmation::to_json).collect::<Value>(),
            "differences": self.differences.iter().map(difference_json).collect::<Value>(),
        });
        format!("{report:#}\n")
    }
}

fn entry_json(entry: &Entry) -> Value {
    json!({
        "name": entry.party.to_string(),
        "version": entry.version,
        "seconds": entry.time.as_millis() as f64 / 1000.0,
        "count": entry.count,
        "verdict": entry.verdict.name(),
        "reason": entry.verdict.reason(),
        "counts": entry.counts,
    })
}

fn difference_json(difference: &Difference) -> Value {
    let side = |at: usize| json!({ "engines": names(&difference.parties[at]), "only": difference.only[at] });
    json!({ "sides": [side(0), side(1)], "rule": difference.rule, "shrunk": difference.shrunk })
}
