//! The count of triples that a format cannot say.

use std::collections::BTreeMap;
use std::fmt;

/// Why a triple is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    LiteralSubject,
    Predicate,
    Formula,
    Set,
    Variable,
    ImproperList,
    NamedModel,
    ModelName,
    XmlPredicate,
    XmlCharacter,
    TripleTerm,
    TripleTermSubject,
    TripleTermPart,
}

impl Omission {
    /// What such triples have, and a format that can say them.
    fn describe(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::LiteralSubject => ("with a literal as subject", Some("n3")),
            Self::Predicate => ("with a predicate that is not an IRI", Some("n3")),
            Self::TripleTerm => ("with a triple term", Some("trig")),
            Self::TripleTermSubject => ("with a triple term as subject", Some("n3")),
            Self::TripleTermPart => ("with a triple term that is no RDF triple", Some("n3")),
            Self::Formula => ("with a formula", Some("n3")),
            Self::Set => ("with a set", Some("n3")),
            Self::Variable => ("with a variable", Some("n3")),
            Self::ImproperList => ("with a list that does not end in rdf:nil", None),
            Self::NamedModel => ("in a named model", Some("trig")),
            Self::ModelName => ("in a model whose name is not an IRI or a blank node", None),
            Self::XmlPredicate => ("with a predicate that has no XML name", Some("ttl")),
            Self::XmlCharacter => ("with a character that XML forbids", Some("ttl")),
        }
    }
}

/// The triples that were left out of the output, counted by reason. Shown, it is one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Omitted(BTreeMap<Omission, usize>);

impl Omitted {
    /// How many triples were left out.
    pub fn count(&self) -> usize {
        self.0.values().sum()
    }

    /// Whether every triple was written.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What each kind of triple that was left out has, such as "in a named model (use trig)".
    pub(crate) fn reasons(&self) -> impl Iterator<Item = String> {
        self.0.keys().map(|reason| match reason.describe() {
            (what, Some(format)) => format!("{what} (use {format})"),
            (what, None) => what.to_owned(),
        })
    }

    pub(super) fn add(&mut self, reason: Omission) {
        *self.0.entry(reason).or_default() += 1;
    }
}

impl fmt::Display for Omitted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, mut separator) = (self.count(), ':');
        let noun = if count == 1 { "triple" } else { "triples" };
        write!(formatter, "left out {count} {noun} that the format cannot say")?;
        for (reason, count) in self.reasons().zip(self.0.values()) {
            write!(formatter, "{} {count} {reason}", std::mem::replace(&mut separator, ','))?;
        }
        Ok(())
    }
}
