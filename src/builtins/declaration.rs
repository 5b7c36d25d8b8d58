//! How a built-in is declared.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::Engine;
use crate::limits::{Limit, Limits};
use crate::logic::{TermId, Terms};

/// What an [`Operation`] works with while it is evaluated.
pub struct Evaluation<'a> {
    /// Where its inputs are, and its outputs go.
    pub terms: &'a mut Terms,
    /// What it may use.
    pub limits: &'a Limits,
    /// The outputs of all its solutions, one after another.
    pub outputs: &'a mut Vec<TermId>,
}

/// Why an operation gave neither solutions nor a plain "no".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The result would pass this limit.
    Limit(Limit),
    /// An input is wrong in a way that the user must hear of, such as a bad regular expression.
    Input(String),
}

/// Evaluates an operation on its inputs and returns the number of solutions.
pub type Evaluate = fn(&mut Evaluation<'_>, &[TermId]) -> Result<usize, Fault>;

/// One computation from ground inputs to rows of outputs. Inputs of the wrong type give no rows.
pub struct Operation {
    /// Unique, in snake case. Targets know the operation by it.
    pub name: &'static str,
    /// The number of inputs.
    pub inputs: usize,
    /// The number of outputs; none for a test.
    pub outputs: usize,
    /// Whether it can have several solutions.
    pub enumerates: bool,
    /// Whether its one output is a number, which a rule compares by value.
    pub numeric: bool,
    /// Whether an output can be a term that is no part of an input.
    pub invents: bool,
    /// Which of `embedded`, `swi`, `xsb` and `souffle` compute it, for callers of the first
    /// release. Nothing in horncast reads this: each engine says what it computes.
    #[doc(hidden)]
    pub engines: &'static [Engine],
    /// Its meaning; `None` if the driver serves it between runs of the engine.
    pub evaluate: Option<Evaluate>,
}

impl Operation {
    /// Whether it can go on making new numbers from its own results.
    pub(crate) fn counts_on(&self) -> bool {
        self.numeric && self.invents
    }
}

/// What a mode needs of the subject or the object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Ground: the operation's next input.
    In,
    /// Like `In`, and a list: a node with `rdf:first` and `rdf:rest` counts as the list it heads.
    ListIn,
    /// Anything: matched against the operation's next output.
    Out,
    /// A list of exactly these.
    Tuple(&'static [Shape]),
}

/// One direction in which a built-in can be used. Inputs and outputs are counted from left to
/// right, through the subject and then the object.
#[derive(Debug)]
pub struct Mode {
    /// What it needs of the subject.
    pub subject: Shape,
    /// What it needs of the object.
    pub object: Shape,
    /// What it computes.
    pub operation: &'static Operation,
}

/// How a built-in over a list of any length works on a list that is written out in the rule.
#[derive(Debug)]
pub struct Fold {
    /// Combines two values into one, from the left.
    pub step: &'static Operation,
    /// The value for the empty list.
    pub start: fn(&mut Terms) -> TermId,
    /// The inverse of `step`, from one value to each pair, if the built-in runs backwards.
    pub split: Option<&'static Operation>,
}

/// A predicate that is computed.
pub struct Builtin {
    /// The usual prefix of its namespace.
    pub prefix: &'static str,
    /// Its namespace.
    pub namespace: &'static str,
    /// Its local name.
    pub name: &'static str,
    /// One line for the reference page.
    pub summary: &'static str,
    /// Its directions, the preferred one first. Empty for those that normalisation turns into
    /// joins, negation, aggregation or equality, such as `log:includes`.
    pub modes: &'static [Mode],
    /// Used instead of the modes where the subject is a list written out in the rule.
    pub fold: Option<Fold>,
}

impl fmt::Display for Builtin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.prefix, self.name)
    }
}

macro_rules! identified_by {
    ($type:ty, $($field:ident),*) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                true $(&& self.$field == other.$field)*
            }
        }

        impl Eq for $type {}

        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.name.hash(state);
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(self.name)
            }
        }
    };
}

identified_by!(Operation, name);
identified_by!(Builtin, name, namespace);
