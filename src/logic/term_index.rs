//! Finds a term's id by its hash. The table is a flat array, so that a slot can be fetched ahead
//! of its use, which general hash tables do not offer.

use super::TermId;
use crate::prefetch::prefetch;

const EMPTY: u64 = u64::MAX;
const FEWEST_SLOTS: usize = 256;

/// Open addressing with linear probing. A slot has a hash above an id, so that neither a probe
/// nor growing touches the terms.
#[derive(Clone)]
pub(super) struct TermIndex {
    slots: Vec<u64>,
    count: usize,
}

impl TermIndex {
    pub(super) fn with_room_for(count: usize) -> Self {
        let size = (count + count / 2).next_power_of_two().max(FEWEST_SLOTS);
        Self { slots: vec![EMPTY; size], count: 0 }
    }

    /// The high bits choose the slot, so growing moves entries in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) << 32) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[inline]
    pub(super) fn prefetch(&self, hash: u32) {
        prefetch(&self.slots, self.home(hash));
    }

    /// The first id with this hash that passes the test.
    #[inline(always)]
    pub(super) fn find(&self, hash: u32, test: impl Fn(TermId) -> bool) -> Option<TermId> {
        let mut slot = self.home(hash);
        while self.slots[slot] != EMPTY {
            let id = TermId::from_index(self.slots[slot] as u32 as usize);
            if (self.slots[slot] >> 32) as u32 == hash && test(id) {
                return Some(id);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        None
    }

    /// Adds an id that is not there yet.
    #[inline]
    pub(super) fn insert(&mut self, hash: u32, id: TermId) {
        self.count += 1;
        if self.count * 3 > self.slots.len() * 2 {
            self.grow();
        }
        self.place(u64::from(hash) << 32 | id.index() as u64);
    }

    #[inline]
    fn place(&mut self, entry: u64) {
        let mut slot = self.home((entry >> 32) as u32);
        while self.slots[slot] != EMPTY {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = entry;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; self.slots.len() * 2];
        let entries = std::mem::replace(&mut self.slots, larger);
        entries.into_iter().filter(|&entry| entry != EMPTY).for_each(|entry| self.place(entry));
    }
}
