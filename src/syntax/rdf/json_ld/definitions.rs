//! What the contexts met so far say of terms, whatever their scopes.

use foldhash::{HashMap, HashSet};
use serde_json::Value;

#[derive(Default)]
pub(super) struct Definitions {
    terms: HashSet<String>,
    /// The keyword for which a term stands.
    aliases: HashMap<String, String>,
    json_terms: HashSet<String>,
    /// The terms whose strings are IRIs.
    reference_terms: HashSet<String>,
    has_vocabulary: bool,
    /// Whether some context stops at the nodes within its own.
    pub(super) sets_propagation: bool,
    /// The IRIs of contexts that were named, and are yet to be added.
    pub(super) remote: Vec<String>,
}

impl Definitions {
    pub(super) fn add(&mut self, context: &Value) {
        match context {
            Value::String(iri) => self.remote.push(iri.clone()),
            Value::Array(contexts) => contexts.iter().for_each(|it| self.add(it)),
            Value::Object(members) => members.iter().for_each(|(key, it)| self.define(key, it)),
            _ => {}
        }
    }

    fn define(&mut self, term: &str, definition: &Value) {
        match term {
            "@vocab" => self.has_vocabulary |= !definition.is_null(),
            "@propagate" => self.sets_propagation = true,
            "@import" => self.add(definition),
            _ if term.starts_with('@') => {}
            _ => {
                self.terms.insert(term.to_owned());
                let meaning = definition.as_str().or(definition["@id"].as_str());
                if let Some(keyword) = meaning.filter(|it| it.starts_with('@')) {
                    self.aliases.insert(term.to_owned(), keyword.to_owned());
                }
                match definition["@type"].as_str() {
                    Some("@json") => _ = self.json_terms.insert(term.to_owned()),
                    Some("@id" | "@vocab") => _ = self.reference_terms.insert(term.to_owned()),
                    _ => {}
                }
                self.add(&definition["@context"]);
            }
        }
    }

    /// The keyword that a key may stand for, or else the key.
    pub(super) fn meaning<'a>(&'a self, key: &'a str) -> &'a str {
        self.aliases.get(key).map_or(key, String::as_str)
    }

    /// Whether a key's value may be a literal as a whole.
    pub(super) fn holds_literal(&self, key: &str) -> bool {
        self.meaning(key) == "@value" || self.json_terms.contains(key)
    }

    pub(super) fn holds_references(&self, key: &str) -> bool {
        matches!(self.meaning(key), "@id" | "@type") || self.reference_terms.contains(key)
    }

    pub(super) fn may_map(&self, key: &str) -> bool {
        self.has_vocabulary || key.contains([':', '@']) || self.terms.contains(key)
    }
}
