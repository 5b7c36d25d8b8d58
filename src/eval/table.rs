//! A relation's rows, in the order they were derived, with indexes over them.

use hashbrown::HashTable;

use super::groups::Groups;
use super::row_set::{RowSet, hash, same};
use crate::logic::{Rows, TermId};

/// The end of a chain of rows.
pub(super) const NO_ROW: u32 = u32::MAX;

/// An array with a place for every term pays off for a table with at least this share of rows.
const TERMS_PER_ROW_FOR_AN_ARRAY: usize = 16;

/// Finds the newest row with a key.
enum Newest {
    Hashed(HashTable<u32>),
    /// For a key of one column: by the term's id. Ids follow the input, so this keeps its locality.
    ByTerm(Vec<u32>),
}

/// The rows with each key, as a chain from the newest to the oldest.
struct Index {
    columns: Vec<usize>,
    newest: Newest,
    /// For each row indexed so far, the next older one with its key.
    older: Vec<u32>,
}

pub(super) struct Table {
    pub(super) rows: Rows,
    /// An input has none: its rows may repeat, which does no harm.
    set: Option<RowSet>,
    indexes: Vec<Index>,
    /// Of an input, each with its column.
    groups: Vec<(usize, Groups)>,
}

impl Table {
    pub(super) fn new(arity: usize) -> Self {
        Self { set: Some(RowSet::default()), ..Self::of_input(Rows::new(arity)) }
    }

    pub(super) fn of_input(rows: Rows) -> Self {
        Self { rows, set: None, indexes: Vec::new(), groups: Vec::new() }
    }

    pub(super) fn len(&self) -> u32 {
        self.rows.len() as u32
    }

    pub(super) fn is_input(&self) -> bool {
        self.set.is_none()
    }

    /// Adds a row and says whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, row: &[TermId]) -> bool {
        self.set.as_mut().is_some_and(|set| set.insert(row, &mut self.rows))
    }

    /// Makes it quicker to add this row a little later.
    #[inline(always)]
    pub(super) fn expect(&self, row: &[TermId]) {
        self.set.iter().for_each(|set| set.prefetch(row));
    }

    /// Adds rows, and says how many were new.
    pub(super) fn insert_all(&mut self, batch: &Rows) -> usize {
        let Some(set) = &mut self.set else { return 0 };
        let before = self.rows.len();
        // Pairs are the commonest rows, and much quicker where their length is known.
        if batch.arity() == 2 {
            let pairs = batch.cells().as_chunks::<2>().0;
            pairs.iter().for_each(|pair| _ = set.insert(pair, &mut self.rows));
        } else {
            batch.iter().for_each(|row| _ = set.insert(row, &mut self.rows));
        }
        self.rows.len() - before
    }

    /// Whether a derived relation has a row.
    #[inline]
    pub(super) fn contains(&self, row: &[TermId]) -> bool {
        self.set.as_ref().is_some_and(|set| set.contains(row, &self.rows))
    }

    fn is_dense(&self, term_count: usize) -> bool {
        self.rows.len() * TERMS_PER_ROW_FOR_AN_ARRAY >= term_count
    }

    /// The number of the groups by these columns, if this is a table that is worth grouping so.
    pub(super) fn groups_by(&mut self, columns: &[usize], term_count: usize) -> Option<usize> {
        let &[column] = columns else { return None };
        (self.is_input() && self.is_dense(term_count)).then_some(())?;
        self.groups.iter().position(|&(own, _)| own == column).or_else(|| {
            self.groups.push((column, Groups::new(&self.rows, column, term_count)));
            Some(self.groups.len() - 1)
        })
    }

    #[inline]
    pub(super) fn groups(&self, number: usize) -> &Groups {
        &self.groups[number].1
    }

    /// The number of the index on these columns. It is filled by [`update`](Self::update).
    pub(super) fn index_on(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
            self.indexes.push(Index {
                columns,
                newest: Newest::Hashed(HashTable::new()),
                older: Vec::new(),
            });
            self.indexes.len() - 1
        })
    }

    /// Brings an index up to date, given how many terms there are.
    pub(super) fn update(&mut self, index: usize, term_count: usize) {
        let is_dense = self.is_dense(term_count);
        let Index { columns, newest, older } = &mut self.indexes[index];
        if is_dense && columns.len() == 1 && matches!(newest, Newest::Hashed(_)) {
            *newest = Newest::ByTerm(Vec::new());
            older.clear();
        }
        let unindexed = older.len() as u32..self.rows.len() as u32;
        let key = |position: &u32| {
            let row = self.rows.row(*position as usize);
            columns.iter().map(move |&column| row[column])
        };
        match newest {
            Newest::ByTerm(newest) => {
                newest.resize(term_count, NO_ROW);
                let term = |position: u32| self.rows.row(position as usize)[columns[0]].index();
                older.extend(
                    unindexed
                        .map(|position| std::mem::replace(&mut newest[term(position)], position)),
                );
            }
            Newest::Hashed(newest) => {
                if older.is_empty() {
                    newest.reserve(unindexed.len(), |other| hash(key(other)));
                }
                for position in unindexed {
                    let has_key = |other: &u32| same(key(other), key(&position));
                    let entry =
                        newest.entry(hash(key(&position)), has_key, |other| hash(key(other)));
                    older.push(std::mem::replace(entry.or_insert(NO_ROW).get_mut(), position));
                }
            }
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
        let found = match newest {
            Newest::ByTerm(newest) => newest.get(key[0].index()),
            Newest::Hashed(newest) => newest.find(hash(key.iter().copied()), has_key),
        };
        found.copied().unwrap_or(NO_ROW)
    }

    /// The next older row with the same key.
    #[inline]
    pub(super) fn older(&self, index: usize, position: u32) -> u32 {
        self.indexes[index].older[position as usize]
    }
}
