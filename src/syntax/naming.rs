//! Choosing prefixes and variable names when TRIPLE or Metalog is written.

use std::collections::HashMap;

use super::names::{PREDECLARED, qualify};
use crate::unique_names::UniqueNames;

/// The prefixes that a printer may use, and which of them it has used.
pub(super) struct Prefixes {
    declared: Vec<(String, String)>,
    used: Vec<bool>,
    by_namespace: HashMap<String, usize>,
}

impl Prefixes {
    /// Keeps each name that `is_valid` and is free; the empty prefix, for one, becomes `ns`.
    pub(super) fn new<'a>(
        declarations: impl IntoIterator<Item = &'a (String, String)>,
        is_valid: fn(&str) -> bool,
    ) -> Self {
        let given = declarations.into_iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
        let (mut declared, mut by_namespace) = (Vec::new(), HashMap::new());
        let mut names = UniqueNames::default();
        for (name, iri) in given.chain(PREDECLARED) {
            if !by_namespace.contains_key(iri) {
                by_namespace.insert(iri.to_owned(), declared.len());
                let name = if is_valid(name) && !name.starts_with('_') { name } else { "ns" };
                declared.push((names.claim(name, ""), iri.to_owned()));
            }
        }
        Self { used: vec![false; declared.len()], declared, by_namespace }
    }

    /// The IRI as a prefix and a local name that passes the test.
    pub(super) fn split<'a>(
        &mut self,
        iri: &'a str,
        is_local_name: fn(&str) -> bool,
    ) -> Option<(&str, &'a str)> {
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':'])? + 1);
        let position = *self.by_namespace.get(namespace)?;
        (is_local_name(local) && qualify(namespace, local) == iri).then(|| {
            self.used[position] = true;
            (self.declared[position].0.as_str(), local)
        })
    }

    /// Every prefix's name, used or not.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(|(name, _)| name.as_str())
    }

    /// The prefixes that were used, with their IRIs.
    pub(super) fn used(&self) -> impl Iterator<Item = &(String, String)> {
        self.declared.iter().zip(&self.used).filter(|(_, used)| **used).map(|(prefix, _)| prefix)
    }
}

/// A name with an underscore for each character that is no letter or digit.
pub(super) fn word_characters(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect()
}
