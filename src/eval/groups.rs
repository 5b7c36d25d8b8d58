//! A copy of a table that is complete, in which the rows with each term in one column lie together.
//! Following a chain through the table would wait for memory at each row.

use std::ops::Range;

use crate::logic::{Rows, TermId};
use crate::prefetch::prefetch;

pub(super) struct Groups {
    /// By the id of a term: where its rows start, and so where those of the term before it end.
    starts: Vec<u32>,
    cells: Vec<TermId>,
    arity: usize,
}

impl Groups {
    /// Within a group, the newest row comes first, as in a chain.
    pub(super) fn new(rows: &Rows, column: usize, term_count: usize) -> Self {
        let mut starts = vec![0_u32; term_count + 1];
        rows.iter().for_each(|row| starts[row[column].index()] += 1);
        (1..starts.len()).for_each(|term| starts[term] += starts[term - 1]);
        let (mut cells, arity) = (rows.cells().to_vec(), rows.arity());
        for row in rows.iter() {
            let start = &mut starts[row[column].index()];
            *start -= 1;
            let place = &mut cells[*start as usize * arity..][..arity];
            place.iter_mut().zip(row).for_each(|(cell, &term)| *cell = term);
        }
        Self { starts, cells, arity }
    }

    /// The positions of the rows that have this term.
    #[inline]
    pub(super) fn of(&self, term: TermId) -> Range<u32> {
        match self.starts.get(term.index()..term.index() + 2) {
            Some(&[start, end]) => start..end,
            _ => 0..0,
        }
    }

    /// Makes it quicker to visit the rows of some dozens of terms.
    #[inline]
    pub(super) fn prefetch(&self, terms: impl Iterator<Item = TermId> + Clone) {
        terms.clone().for_each(|term| prefetch(&self.starts, term.index()));
        terms.for_each(|term| prefetch(&self.cells, self.of(term).start as usize * self.arity));
    }

    #[inline]
    pub(super) fn row(&self, position: u32) -> &[TermId] {
        &self.cells[position as usize * self.arity..][..self.arity]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_term_has_its_rows_and_a_later_term_has_none() {
        let pairs = [[2, 0], [0, 1], [2, 2], [3, 3]].map(|row| row.map(TermId::from_index));
        let groups = Groups::new(&Rows::collect(2, pairs), 0, 4);
        let values = |term| -> Vec<usize> {
            groups.of(TermId::from_index(term)).map(|row| groups.row(row)[1].index()).collect()
        };
        assert_eq!([0, 1, 2, 3, 4].map(values), [vec![1], vec![], vec![2, 0], vec![3], vec![]]);
    }
}
