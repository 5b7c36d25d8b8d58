//! A table of ground tuples.

use super::TermId;

/// Tuples of one arity, stored flat. The arity may be zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    arity: usize,
    count: usize,
    cells: Vec<TermId>,
}

impl Rows {
    /// An empty table.
    pub fn new(arity: usize) -> Self {
        Self { arity, count: 0, cells: Vec::new() }
    }

    /// A table of the given rows, each of `arity` terms.
    pub fn collect<R: AsRef<[TermId]>>(arity: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut table = Self::new(arity);
        rows.into_iter().for_each(|row| table.push(row.as_ref()));
        table
    }

    /// The number of terms in a row.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Appends a row of [`arity`](Self::arity) terms.
    #[inline]
    pub fn push(&mut self, row: &[TermId]) {
        debug_assert_eq!(row.len(), self.arity);
        // For so few cells, a loop is faster than a call to `memcpy`.
        row.iter().for_each(|&cell| self.cells.push(cell));
        self.count += 1;
    }

    /// Makes this an empty table that keeps its memory.
    pub(crate) fn reset(&mut self, arity: usize) {
        self.cells.clear();
        (self.arity, self.count) = (arity, 0);
    }

    /// The row at a position.
    #[inline]
    pub fn row(&self, index: usize) -> &[TermId] {
        &self.cells[index * self.arity..(index + 1) * self.arity]
    }

    /// The rows in the order they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[TermId]> + Clone {
        (0..self.count).map(|index| self.row(index))
    }

    /// Every term of every row.
    pub fn cells(&self) -> &[TermId] {
        &self.cells
    }
}
