//! Respelling what oxjsonld misreads. It knows a value, a list or a set only by the first key,
//! flattens arrays within `@list`, lets an unmapped key name the top `@graph`, and works a context
//! out anew for each record that has it.

use std::collections::BTreeSet;

use foldhash::HashSet;
use serde_json::Value;

use super::definitions::Definitions;
use super::dropped::Dropped;
use super::outline::{self, Member};
use super::processor::Processor;
use crate::syntax::rdf::rewrite::{Rewrite, Rewritten};

struct Guard<'a, 'p> {
    text: &'a str,
    rewrite: Rewrite<'a>,
    processor: &'p Processor,
    dropped: &'p mut Dropped,
    definitions: Definitions,
    /// The contexts that are among the definitions, by their text or IRI.
    known: HashSet<String>,
}

/// The text for oxjsonld, and the terms of its contexts. What is not JSON stays as it is.
pub(super) fn guard<'a>(
    text: &'a str,
    processor: &Processor,
    dropped: &mut Dropped,
) -> (Rewritten<'a>, Definitions) {
    let (rewrite, definitions, known) =
        (Rewrite::new(text), Definitions::default(), HashSet::default());
    let mut guard = Guard { text, rewrite, processor, dropped, definitions, known };
    match outline::tree(text) {
        Some(root) if root.is_object(text) => guard.top_object(&root),
        Some(root) => guard.top_array(&root),
        None => {}
    }
    (guard.rewrite.finish(), guard.definitions)
}

impl<'a> Guard<'a, '_> {
    fn top_object(&mut self, root: &Member<'a>) {
        self.learn_context(root);
        let has_graph = root.members.iter().any(|it| self.definitions.meaning(&it.key) == "@graph");
        let unmapped = if has_graph { self.unmapped_keys(root) } else { BTreeSet::new() };
        self.object(root, |key| !unmapped.contains(key));
        self.dropped.keys.extend(unmapped);
    }

    /// Asks oxjsonld which keys of the top object expand to no IRI.
    fn unmapped_keys(&self, root: &Member<'a>) -> BTreeSet<String> {
        let is_term = |key: &&str| !self.definitions.meaning(key).starts_with('@');
        let terms = root.members.iter().map(|it| &*it.key).filter(is_term);
        let mut members: Vec<_> = terms.map(|key| format!("{}:0", Value::from(key))).collect();
        let mut found = Dropped::default();
        if !members.is_empty() {
            members.extend(root.get("@context").map(|it| self.text[it.range()].to_owned()));
            let probe = format!("{{{}}}", members.join(","));
            _ = self.processor.run(&probe, true, |quad| _ = found.note(&quad));
        }
        found.keys
    }

    /// Records that all have one context become a `@graph` under it.
    fn top_array(&mut self, root: &Member<'a>) {
        let text = self.text;
        let context_of = |record: &Member<'_>| Some(&text[record.get("@context")?.value.clone()]);
        let first = root.members.first().filter(|_| root.members.len() > 1);
        first.into_iter().for_each(|first| self.learn_context(first));
        let is_shared = !self.definitions.sets_propagation
            && root.members.iter().all(|it| context_of(it) == first.and_then(context_of));
        let Some(context) = first.and_then(|it| it.get("@context")).filter(|_| is_shared) else {
            return self.value(root, "");
        };
        self.rewrite.splice(root.value.start, "{", context.start);
        self.rewrite.splice(context.value.end, ",\"@graph\":", root.value.start);
        root.members.iter().for_each(|record| self.object(record, |key| key != "@context"));
        self.rewrite.splice(root.value.end, "}", root.value.end);
    }

    /// `key` is that of the nearest member of an object.
    fn value(&mut self, node: &Member<'a>, key: &str) {
        let written = &self.text[node.value.clone()];
        if node.is_object(self.text) {
            self.learn_context(node);
            return self.object(node, |_| true);
        }
        if written.starts_with("\"@") && self.definitions.holds_references(key) {
            self.dropped.note_name(written.trim_matches('"'));
        }
        for item in &node.members {
            let is_list = self.text[item.value.clone()].starts_with('[')
                && self.definitions.meaning(key) == "@list";
            if is_list {
                self.rewrite.splice(item.start, "{\"@list\":", item.start);
            }
            self.value(item, key);
            if is_list {
                self.rewrite.splice(item.value.end, "}", item.value.end);
            }
        }
    }

    fn object(&mut self, node: &Member<'a>, keeps: impl Fn(&str) -> bool) {
        let mut members: Vec<_> = node.members.iter().filter(|it| keeps(&it.key)).collect();
        let is_content = |member: &&Member<'_>| {
            matches!(self.definitions.meaning(&member.key), "@value" | "@list" | "@set")
        };
        let content = members.iter().position(is_content).unwrap_or(0);
        if content == 0 && members.len() == node.members.len() {
            return members.into_iter().for_each(|member| self.member(member));
        }
        if content > 0 {
            members[..=content].rotate_right(1);
        }
        let mut end = node.value.start + 1;
        for (position, member) in members.into_iter().enumerate() {
            self.rewrite.splice(end, if position == 0 { "" } else { "," }, member.start);
            self.member(member);
            end = member.value.end;
        }
        self.rewrite.splice(end, "", node.value.end - 1);
    }

    fn member(&mut self, member: &Member<'a>) {
        self.dropped.note_key(&member.key);
        if member.key == "@context" {
            self.note_keys_within(member);
        } else if !self.definitions.holds_literal(&member.key) {
            self.value(member, &member.key);
        }
    }

    fn note_keys_within(&mut self, context: &Member<'a>) {
        for member in &context.members {
            self.dropped.note_key(&member.key);
            self.note_keys_within(member);
        }
    }

    fn learn_context(&mut self, object: &Member<'a>) {
        let Some(context) = object.get("@context") else { return };
        let written = &self.text[context.value.clone()];
        if self.known.insert(written.to_owned()) {
            self.definitions.add(&serde_json::from_str(written).unwrap_or_default());
        }
        // oxjsonld resolves their IRIs, and loads those that they name in turn.
        for iri in std::mem::take(&mut self.definitions.remote) {
            if self.known.insert(iri.clone()) {
                _ = self.processor.run(
                    &format!("{{\"@context\":{}}}", Value::from(iri)),
                    true,
                    drop,
                );
            }
        }
        for loaded in self.processor.take_loaded() {
            let document: Value = serde_json::from_str(&loaded).unwrap_or_default();
            self.definitions.add(&document["@context"]);
            self.definitions.remote.clear();
        }
    }
}
