//! The list of engines. The command line, the server, its page, `crosscheck` and the tables in the
//! docs all follow from it.

use std::fmt;

use clap::ValueEnum;

/// Hands the list to another macro. A line has an engine's variant, its name, and the value that
/// implements `targets::RuleEngine` or `provers::Prover`, as seen from that module.
macro_rules! with_engine_list {
    ($reader:ident) => {
        $reader! {
            rule_engines {
                /// The evaluator built into horncast.
                #[default]
                Embedded "embedded" embedded::Embedded;
                /// SWI-Prolog.
                Swi "swi" prolog::SWI;
                /// XSB Prolog.
                Xsb "xsb" prolog::XSB;
                /// Soufflé Datalog.
                Souffle "souffle" souffle::Souffle;
            }
            provers {
                /// The ACL2 theorem prover.
                Acl2 "acl2" acl2::Acl2;
                /// The Vampire theorem prover.
                Vampire "vampire" tptp::VAMPIRE, first_order: true;
                /// The E theorem prover.
                Eprover "eprover" tptp::EPROVER, first_order: true;
            }
        }
    };
}
pub(crate) use with_engine_list;

macro_rules! declare_engines {
    (
        rule_engines { $($(#[$rule_doc:meta])* $rule:ident $rule_name:literal $_rules:path;)* }
        provers { $(
            $(#[$doc:meta])* $prover:ident $name:literal $_proves:path
            $(, first_order: $first_order:literal)?;
        )* }
    ) => {
        /// A rule engine or a theorem prover.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, ValueEnum)]
        pub enum Engine {
            $($(#[$rule_doc])* #[value(name = $rule_name)] $rule,)*
            $($(#[$doc])* #[value(name = $name)] $prover,)*
        }

        impl Engine {
            /// The engines that derive all conclusions.
            pub fn rule_engines() -> &'static [Self] {
                &[$(Self::$rule),*]
            }

            /// The engines that prove one goal.
            pub fn provers() -> &'static [Self] {
                &[$(Self::$prover),*]
            }

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => $rule_name,)*
                    $(Self::$prover => $name,)*
                }
            }

            /// Whether it takes disjunctive and negative conclusions.
            pub fn is_first_order(self) -> bool {
                match self {
                    $($(Self::$prover => $first_order,)?)*
                    _ => false,
                }
            }
        }
    };
}
with_engine_list!(declare_engines);

impl Engine {
    /// The rule engines of the first release. Its length is part of its type, so it cannot grow.
    #[doc(hidden)]
    pub const RULE_ENGINES: [Self; 4] = [Self::Embedded, Self::Swi, Self::Xsb, Self::Souffle];
    /// The provers of the first release.
    #[doc(hidden)]
    pub const PROVERS: [Self; 3] = [Self::Acl2, Self::Vampire, Self::Eprover];

    /// The rule engines, and then the provers.
    pub fn all() -> &'static [Self] {
        Self::value_variants()
    }

    /// Whether it is one of the [`provers`](Self::provers).
    pub fn is_prover(self) -> bool {
        Self::provers().contains(&self)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
