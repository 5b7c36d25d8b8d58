//! Tells whether a table has a row.
//!
//! Most of a large closure's time goes into this test, and there into waiting for memory. So the
//! set is a flat array, whose places can be fetched ahead of their use, and a row of one
//! or two terms is its own entry. General hash tables offer neither.

use crate::logic::{Rows, TermId};
use crate::prefetch::prefetch;

const EMPTY: u64 = u64::MAX;
const FEWEST_SLOTS: usize = 16;
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

#[inline]
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243F_6A88_85A3_08D3) * u128::from(MULTIPLIER);
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(MULTIPLIER)
}

#[inline]
pub(super) fn hash(key: impl Iterator<Item = TermId>) -> u64 {
    key.fold(0, |state, term| mix(state ^ term.index() as u64)).rotate_left(26)
}

/// Slices of two or three ids are compared faster in a loop than by a call to `memcmp`.
#[inline]
pub(super) fn same(
    left: impl Iterator<Item = TermId>,
    right: impl Iterator<Item = TermId>,
) -> bool {
    left.zip(right).all(|(a, b)| a == b)
}

fn is_short(arity: usize) -> bool {
    arity <= 2
}

/// A short row itself; for a longer one, its hash above 32 bits that are left for its position.
#[inline(always)]
fn signature(row: &[TermId]) -> u64 {
    match row {
        [] => 0,
        [only] => only.index() as u64,
        [first, second] => (first.index() as u64) << 32 | second.index() as u64,
        _ => hash(row.iter().copied()) << 32,
    }
}

/// Open addressing with linear probing. The number of slots is zero or a power of two.
#[derive(Default)]
pub(super) struct RowSet {
    slots: Vec<u64>,
}

impl RowSet {
    /// The high bits choose the slot, so growing moves entries in order.
    #[inline]
    fn home(&self, signature: u64) -> usize {
        (mix(signature) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The free slot where a row belongs, or `None` if the row is there.
    #[inline(always)]
    fn vacancy(&self, row: &[TermId], signature: u64, rows: &Rows) -> Option<usize> {
        let mut slot = self.home(signature);
        while self.slots[slot] != EMPTY {
            let entry = self.slots[slot];
            let is_row = if is_short(row.len()) {
                entry == signature
            } else {
                entry >> 32 == signature >> 32
                    && same(rows.row(entry as u32 as usize).iter().copied(), row.iter().copied())
            };
            if is_row {
                return None;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        Some(slot)
    }

    #[inline]
    pub(super) fn contains(&self, row: &[TermId], rows: &Rows) -> bool {
        !self.slots.is_empty() && self.vacancy(row, signature(row), rows).is_none()
    }

    /// Appends a row to `rows` unless it is there, and says whether it did.
    #[inline(always)]
    pub(super) fn insert(&mut self, row: &[TermId], rows: &mut Rows) -> bool {
        if rows.len() * 8 >= self.slots.len() * 5 {
            self.grow(row.len());
        }
        let signature = signature(row);
        let Some(slot) = self.vacancy(row, signature, rows) else { return false };
        self.slots[slot] =
            if is_short(row.len()) { signature } else { signature | rows.len() as u64 };
        rows.push(row);
        true
    }

    /// Starts to fetch the slot of a row that is about to be inserted.
    #[inline(always)]
    pub(super) fn prefetch(&self, row: &[TermId]) {
        if !self.slots.is_empty() {
            prefetch(&self.slots, self.home(signature(row)));
        }
    }

    #[cold]
    fn grow(&mut self, arity: usize) {
        let size = (self.slots.len() * 2).max(FEWEST_SLOTS);
        for entry in std::mem::replace(&mut self.slots, vec![EMPTY; size]) {
            if entry != EMPTY {
                let mut slot = self.home(if is_short(arity) { entry } else { entry >> 32 << 32 });
                while self.slots[slot] != EMPTY {
                    slot = (slot + 1) & (size - 1);
                }
                self.slots[slot] = entry;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_agrees_with_a_tree_at_each_arity() {
        let mut random = fastrand::Rng::with_seed(1);
        for arity in 0..5 {
            let (mut set, mut rows, mut tree) =
                (RowSet::default(), Rows::new(arity), BTreeSet::new());
            for _ in 0..5_000 {
                let row: Vec<TermId> = (0..arity)
                    .map(|_| TermId::from_index(random.usize(..200 / (arity * arity).max(1))))
                    .collect();
                assert_eq!(set.contains(&row, &rows), tree.contains(&row));
                assert_eq!(set.insert(&row, &mut rows), tree.insert(row));
            }
            assert_eq!(rows.len(), tree.len());
        }
    }
}
