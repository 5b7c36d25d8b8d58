//! The cells of the lists that results mention. Without them a list would show as a bare node.

use foldhash::{HashMap, HashSet};

use crate::logic::list_cells::blank_cells;
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST};
use crate::logic::{Quad, Term, TermId, Terms};

/// The stated cells of each list of blank nodes that a triple has, if its own model has them.
/// The nodes that the reader of the results `knows` need none.
pub(super) fn cells_used_by(
    triples: &[Quad],
    facts: &[Quad],
    knows: &HashSet<TermId>,
    terms: &Terms,
) -> Vec<Quad> {
    let stated = if triples.is_empty() { Vec::new() } else { blank_cells(facts, terms) };
    let unknown = stated.into_iter().filter(|(_, cell)| !knows.contains(&cell.node));
    let mut unused: HashMap<_, _> = unknown.map(|(model, it)| ((model, it.node), it)).collect();
    if unused.is_empty() {
        return Vec::new();
    }
    let (mut cells, mut pending, mut opened) = (Vec::new(), Vec::new(), HashSet::default());
    for &Quad { model, triple: [subject, _, object] } in triples {
        pending.extend([subject, object]);
        while let Some(term) = pending.pop() {
            match terms.get(term) {
                Term::Blank(_) => {
                    let Some(cell) = unused.remove(&(model, term)) else { continue };
                    let links = [(RDF_FIRST, cell.first), (RDF_REST, cell.rest)];
                    cells.extend(links.map(|(link, to)| Quad { model, triple: [term, link, to] }));
                    pending.extend([cell.first, cell.rest]);
                }
                Term::Cons(first, rest) if opened.insert((model, term)) => {
                    pending.extend([first, rest]);
                }
                Term::Formula(_) if opened.insert((model, term)) => {
                    pending.extend(terms.parts(term))
                }
                _ => pending.extend(terms.as_triple(term).into_iter().flatten()),
            }
        }
    }
    cells
}
