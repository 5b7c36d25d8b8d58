//! The cells of the data's lists of blank nodes, which `run.sh` prints with the triples that
//! mention them, as a run does. No rule reads them.

use crate::logic::list_cells::{Cell, blank_cells};
use crate::logic::{Quad, Relation, Role, Rows, TermId, Terms};

/// The cells in a model, as a relation for the data's folder. No plan has its name.
pub(super) fn cells_to_print(model: TermId, facts: &[Quad], terms: &Terms) -> (Relation, Rows) {
    let cells = blank_cells(facts, terms).into_iter().filter(|&(own, _)| own == model);
    let rows = cells.map(|(_, Cell { node, first, rest })| [node, first, rest]);
    let columns = ["node", "first", "rest"].map(String::from).to_vec();
    (Relation { name: "_cells".to_owned(), columns, role: Role::Internal }, Rows::collect(3, rows))
}
