//! Canonical names for blank nodes and variables: terms that are equal up to renaming become
//! the same terms.
//!
//! The terms are drawn as a coloured graph (`shape`), whose nodes are put in an order that
//! depends on the graph alone (`labelling`, over `partition`).

mod graph;
mod labelling;
mod partition;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use graph::mix;

use super::{TermId, Terms};
use shape::Shape;

/// Renames the terms that `renamable` picks, at any depth of `rows`, jointly.
///
/// `rows` is a sequence: its order counts. To rename an unordered collection, pass it as one set
/// or formula. A picked term is a leaf even if it is compound, and function symbols are never
/// picked.
///
/// `name` is called once for each leaf, in canonical order, with the leaf, a digest of the whole
/// shape, and its number from 0. Neither depends on term ids or on the leaves' old names, and the
/// digest is the same on every machine.
///
/// ```
/// use horncast::logic::{Term, Terms, canonical};
///
/// let mut terms = Terms::new();
/// let (knows, x, y) = (terms.iri("urn:knows"), terms.blank("x"), terms.blank("y"));
/// let [one, other] = [[x, knows, y], [y, knows, x]].map(|triple| {
///     let formula = terms.formula(vec![triple]);
///     canonical::rename(
///         &mut terms,
///         &[formula],
///         &|terms, term| matches!(terms.get(term), Term::Blank(_)),
///         &mut |terms, _, _, number| terms.blank(&format!("n{number}")),
///     )
/// });
/// assert_eq!(one, other);
/// ```
pub fn rename(
    terms: &mut Terms,
    rows: &[TermId],
    renamable: &dyn Fn(&Terms, TermId) -> bool,
    name: &mut dyn FnMut(&mut Terms, TermId, u64, usize) -> TermId,
) -> Vec<TermId> {
    let shape = Shape::of(terms, rows, renamable);
    if shape.is_ground() {
        return rows.to_vec();
    }
    let labelling = labelling::canonical(&shape.graph, &shape.colours);
    let leaves = labelling.order.iter().filter_map(|&node| shape.leaf(node));
    let names = leaves
        .enumerate()
        .map(|(number, leaf)| (leaf, name(terms, leaf, labelling.digest, number)))
        .collect();
    shape.rebuild(terms, rows, names)
}
