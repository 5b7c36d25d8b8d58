//! The engines that horncast knows, by name.

use std::fmt;

use clap::ValueEnum;

/// A rule engine or a theorem prover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, ValueEnum)]
pub enum Engine {
    /// The evaluator built into horncast.
    #[default]
    Embedded,
    /// SWI-Prolog.
    Swi,
    /// XSB Prolog.
    Xsb,
    /// Soufflé Datalog.
    Souffle,
    /// The ACL2 theorem prover.
    Acl2,
    /// The Vampire theorem prover.
    Vampire,
    /// The E theorem prover.
    Eprover,
}

impl Engine {
    /// The engines that derive all conclusions.
    pub const RULE_ENGINES: [Self; 4] = [Self::Embedded, Self::Swi, Self::Xsb, Self::Souffle];
    /// The engines that prove one goal.
    pub const PROVERS: [Self; 3] = [Self::Acl2, Self::Vampire, Self::Eprover];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Embedded => "embedded",
            Self::Swi => "swi",
            Self::Xsb => "xsb",
            Self::Souffle => "souffle",
            Self::Acl2 => "acl2",
            Self::Vampire => "vampire",
            Self::Eprover => "eprover",
        }
    }

    /// Whether it is one of the [`PROVERS`](Self::PROVERS).
    pub fn is_prover(self) -> bool {
        Self::PROVERS.contains(&self)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
