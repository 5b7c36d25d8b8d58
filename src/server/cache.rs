//! What the rules derive from the newest state of the store.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use tokio::sync::OnceCell;

use super::job::Reasoning;
use super::reply::Reply;

/// How many choices of engine and preludes are kept.
const ENTRIES: usize = 8;

/// A materialisation and the notes made on the way; `None` if the store has none.
/// Queries that want it at the same time share one run.
pub(super) type Entry = Arc<OnceCell<Option<Reply>>>;

#[derive(Default)]
pub(super) struct Cache(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    version: u64,
    by_age: VecDeque<(Reasoning, Entry)>,
}

impl Cache {
    pub(super) fn entry(&self, version: u64, reasoning: &Reasoning) -> Entry {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if version < entries.version {
            return Entry::default();
        }
        if version > entries.version {
            *entries = Entries { version, by_age: VecDeque::new() };
        }
        let position = entries.by_age.iter().position(|(known, _)| known == reasoning);
        let known = position.and_then(|position| entries.by_age.remove(position));
        let entry = known.map(|(_, entry)| entry).unwrap_or_default();
        entries.by_age.push_front((reasoning.clone(), entry.clone()));
        entries.by_age.truncate(ENTRIES);
        entry
    }
}
