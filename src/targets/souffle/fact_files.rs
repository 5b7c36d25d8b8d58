//! Rows as Soufflé's tab-separated files, in both directions.

use super::spelling::{self, Codes, Speller};
use crate::logic::{Rows, TermId, Terms};

/// How Soufflé writes the one row of a relation without columns.
const EMPTY_ROW: &str = "()";

/// Spelling recurses as deeply as terms nest, and other threads have small stacks.
const DEPTH_FOR_THREADS: usize = 200;

/// Applies `spell` to each item, on every core if that is safe.
pub(super) fn spell_each<T: Send, R: Send>(
    items: Vec<T>,
    terms: &Terms,
    spell: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if (0..terms.count()).all(|index| terms.depth(TermId::from_index(index)) <= DEPTH_FOR_THREADS) {
        crate::parallel::map(items, spell)
    } else {
        items.into_iter().map(spell).collect()
    }
}

/// The text of a fact file. `coded` says of each column whether it holds codes.
pub(super) fn write(rows: &Rows, coded: &[bool], speller: Speller) -> String {
    let mut text = String::with_capacity(rows.cells().len() * 7);
    let write_row = |row: &[TermId]| {
        for (column, (&term, &coded)) in row.iter().zip(coded).enumerate() {
            if column > 0 {
                text.push('\t');
            }
            if coded {
                text.push_str(itoa::Buffer::new().format(speller.codes.of(term)));
            } else {
                speller.write(term, &mut text);
            }
        }
        text.extend([if row.is_empty() { EMPTY_ROW } else { "" }, "\n"]);
    };
    // Soufflé's trees fill much faster in order.
    match coded {
        [true, true] => sorted::<2>(rows).iter().map(|row| &row[..]).for_each(write_row),
        [true, true, true] => sorted::<3>(rows).iter().map(|row| &row[..]).for_each(write_row),
        _ => rows.iter().for_each(write_row),
    }
    text
}

fn sorted<const ARITY: usize>(rows: &Rows) -> Vec<[TermId; ARITY]> {
    let mut sorted = rows.cells().as_chunks().0.to_vec();
    sorted.sort_unstable();
    sorted
}

/// The rows of a file whose codes are decoded, and whose other cells wait for the table of terms.
pub(super) struct Scanned<'a> {
    arity: usize,
    count: usize,
    cells: Vec<TermId>,
    spelled: Vec<(usize, &'a str)>,
}

/// Splits a file that Soufflé wrote; `None` if it is damaged.
pub(super) fn scan<'a>(file: &'a [u8], coded: &[bool], codes: &Codes) -> Option<Scanned<'a>> {
    let cells = Vec::with_capacity(file.len() / 4);
    let mut scanned = Scanned { arity: coded.len(), count: 0, cells, spelled: Vec::new() };
    if coded.is_empty() {
        scanned.count = usize::from(file.strip_suffix(b"\n") == Some(EMPTY_ROW.as_bytes()));
        return (scanned.count == 1 || file.is_empty()).then_some(scanned);
    }
    let (mut start, mut column) = (0, 0);
    for end in memchr::memchr2_iter(b'\t', b'\n', file) {
        let cell = &file[start..end];
        if coded[column] {
            scanned.cells.push(codes.term(cell)?);
        } else {
            scanned.spelled.push((scanned.cells.len(), std::str::from_utf8(cell).ok()?));
            scanned.cells.push(TermId::from_index(0));
        }
        (start, column) = (end + 1, column + 1);
        if (file[end] == b'\n') != (column == coded.len()) {
            return None;
        }
        if column == coded.len() {
            (column, scanned.count) = (0, scanned.count + 1);
        }
    }
    (start == file.len() && column == 0).then_some(scanned)
}

impl Scanned<'_> {
    /// The rows; `None` if a cell spells no term.
    pub fn into_rows(mut self, terms: &mut Terms, codes: &Codes) -> Option<Rows> {
        for (position, text) in self.spelled {
            self.cells[position] = spelling::read(text, terms, codes)?;
        }
        let row = |index: usize| &self.cells[index * self.arity..][..self.arity];
        Some(Rows::collect(self.arity, (0..self.count).map(row)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damaged_files_give_no_rows() {
        let codes = Codes::new(Vec::new(), &Terms::new());
        let count = |file: &str| scan(file.as_bytes(), &[true, false], &codes).map(|s| s.count);
        assert_eq!(count("1\t<a>\n2\t<b>\n"), Some(2));
        for file in ["1\t<a>", "1\n", "1\t<a>\t<b>\n", "x\t<a>\n", "\t<a>\n", "99999\t<a>\n", "1\t"]
        {
            assert_eq!(count(file), None, "{file}");
        }
    }
}
