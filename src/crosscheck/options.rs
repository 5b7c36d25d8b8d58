//! Who takes part in a cross-check.

use std::fmt;

use super::provers::Sample;
use crate::{Engine, RunOptions};

/// A source of results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Party {
    /// One of horncast's rule engines.
    Engine(Engine),
    /// The EYE reasoner.
    Eye,
    /// A file that holds a result from elsewhere.
    Expected(String),
}

impl fmt::Display for Party {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Engine(engine) => engine.name(),
            Self::Eye => "eye",
            Self::Expected(file) => file,
        })
    }
}

/// Who takes part in a cross-check, and how.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The parties whose verdicts count. An engine here that is not installed is a failure.
    pub required: Vec<Party>,
    /// Parties that join in if they are installed. Of these, EYE's verdict is only advice.
    pub invited: Vec<Party>,
    /// How each rule engine is run; its `engine` is ignored.
    pub run: RunOptions,
    /// Whether to look for a minimal program that shows each difference.
    pub shrink: bool,
    /// What the theorem provers are to confirm, if anything.
    pub sample: Option<Sample>,
}

impl Options {
    pub(super) fn only_advises(&self, party: &Party) -> bool {
        *party == Party::Eye && !self.required.contains(party)
    }

    /// Every rule engine that is installed, and EYE too if some input is N3.
    pub fn everyone(has_n3: bool) -> Self {
        let engines = Engine::rule_engines().iter().copied().map(Party::Engine);
        Self { invited: engines.chain(has_n3.then_some(Party::Eye)).collect(), ..Self::default() }
    }
}
