//! A relation's rows, in the order they were derived, with hash indexes over them.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::logic::{Rows, TermId};

/// The end of a chain of rows.
pub(super) const NO_ROW: u32 = u32::MAX;

#[inline]
fn hash(key: impl Iterator<Item = TermId>) -> u64 {
    key.fold(0x243F_6A88_85A3_08D3, |state: u64, term| {
        let product = u128::from(state ^ term.index() as u64) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// Slices of two or three ids are compared faster in a loop than by a call to `memcmp`.
#[inline]
fn same(left: impl Iterator<Item = TermId>, right: impl Iterator<Item = TermId>) -> bool {
    left.zip(right).all(|(a, b)| a == b)
}

/// The rows with each key, as a chain from the newest to the oldest.
struct Index {
    columns: Vec<usize>,
    newest: HashTable<u32>,
    /// For each row indexed so far, the next older one with its key.
    older: Vec<u32>,
}

pub(super) struct Table {
    pub(super) rows: Rows,
    /// The position of every row. An input has none: its rows may repeat, which does no harm.
    positions: Option<HashTable<u32>>,
    indexes: Vec<Index>,
}

impl Table {
    pub(super) fn new(arity: usize) -> Self {
        Self { rows: Rows::new(arity), positions: Some(HashTable::new()), indexes: Vec::new() }
    }

    pub(super) fn of_input(rows: Rows) -> Self {
        Self { rows, positions: None, indexes: Vec::new() }
    }

    pub(super) fn len(&self) -> u32 {
        self.rows.len() as u32
    }

    pub(super) fn is_input(&self) -> bool {
        self.positions.is_none()
    }

    /// Adds a row and says whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, row: &[TermId]) -> bool {
        let rows = &mut self.rows;
        let Some(positions) = &mut self.positions else { return false };
        let cells = |position: &u32| rows.row(*position as usize).iter().copied();
        let is_row = |position: &u32| same(cells(position), row.iter().copied());
        match positions.entry(hash(row.iter().copied()), is_row, |other| hash(cells(other))) {
            Entry::Occupied(_) => false,
            Entry::Vacant(entry) => {
                entry.insert(rows.len() as u32);
                rows.push(row);
                true
            }
        }
    }

    /// The position of a row of a derived relation.
    #[inline]
    pub(super) fn position(&self, row: &[TermId]) -> u32 {
        let cells = || row.iter().copied();
        let is_row = |other: &u32| same(self.rows.row(*other as usize).iter().copied(), cells());
        let found = self.positions.as_ref().and_then(|known| known.find(hash(cells()), is_row));
        found.copied().unwrap_or(NO_ROW)
    }

    /// The number of the index on these columns. It is filled by [`update`](Self::update).
    pub(super) fn index_on(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
            self.indexes.push(Index { columns, newest: HashTable::new(), older: Vec::new() });
            self.indexes.len() - 1
        })
    }

    /// Brings an index up to date.
    pub(super) fn update(&mut self, index: usize) {
        let Index { columns, newest, older } = &mut self.indexes[index];
        let key = |position: &u32| {
            let row = self.rows.row(*position as usize);
            columns.iter().map(move |&column| row[column])
        };
        let unindexed = older.len() as u32..self.rows.len() as u32;
        if older.is_empty() {
            newest.reserve(unindexed.len(), |other| hash(key(other)));
        }
        for position in unindexed {
            let has_key = |other: &u32| same(key(other), key(&position));
            let entry = newest.entry(hash(key(&position)), has_key, |other| hash(key(other)));
            older.push(std::mem::replace(entry.or_insert(NO_ROW).get_mut(), position));
        }
    }

    /// The newest row with this key.
    #[inline]
    pub(super) fn newest(&self, index: usize, key: &[TermId]) -> u32 {
        let Index { columns, newest, .. } = &self.indexes[index];
        let has_key = |position: &u32| {
            let row = self.rows.row(*position as usize);
            same(columns.iter().map(|&column| row[column]), key.iter().copied())
        };
        newest.find(hash(key.iter().copied()), has_key).copied().unwrap_or(NO_ROW)
    }

    /// The next older row with the same key.
    #[inline]
    pub(super) fn older(&self, index: usize, position: u32) -> u32 {
        self.indexes[index].older[position as usize]
    }
}
