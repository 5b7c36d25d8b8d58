//! SPARQL's solution modifiers.

use foldhash::HashSet;

use super::ranking::Ranking;
use super::value_order::ValueKey;
use crate::Context;
use crate::logic::vocabulary::UNBOUND;
use crate::logic::{Query, QueryForm, Rows, TermId, Terms, Var};

/// Sorts a query's solutions, keeps the selected columns, and applies `DISTINCT`, `OFFSET` and
/// `LIMIT`. `rows` has a column for each of [`Query::columns`]; a `Construct` keeps them all.
///
/// What `ORDER BY` leaves open is settled by [`Terms::compare`], so every engine keeps the same rows.
pub fn project(query: &Query, rows: &Rows, context: &Context) -> Rows {
    let column = |variable: &Var| query.columns.iter().position(|column| column == variable);
    let shown: Vec<Option<usize>> = match &query.form {
        QueryForm::Select(variables, _) => variables.iter().map(column).collect(),
        QueryForm::Construct(_) => query.columns.iter().map(column).collect(),
    };
    let modifiers = &query.projection;
    let ranking = Ranking::new(rows.cells().iter().copied(), &context.terms);
    let order: Vec<(usize, bool)> = (modifiers.order.iter())
        .filter_map(|key| Some((column(&key.variable)?, key.descending)))
        .collect();
    let values = if order.is_empty() { Vec::new() } else { value_ranks(&ranking, &context.terms) };
    let mut keys = Vec::new();
    for row in rows.iter() {
        let rank = |column: usize| ranking.rank(row[column]);
        keys.extend(order.iter().map(|&(column, descending)| {
            let value = values[rank(column) as usize];
            if descending { !value } else { value }
        }));
        keys.extend(shown.iter().flatten().map(|&column| rank(column)));
    }
    let width = keys.len() / rows.len().max(1);
    let mut positions: Vec<usize> = (0..rows.len()).collect();
    positions.sort_unstable_by_key(|&position| &keys[position * width..][..width]);
    let mut seen = HashSet::default();
    let is_new = |position: &usize| {
        !modifiers.distinct || seen.insert(&keys[position * width..][order.len()..width])
    };
    let cells = |position| -> Vec<TermId> {
        shown.iter().map(|column| column.map_or(UNBOUND, |at| rows.row(position)[at])).collect()
    };
    let kept = positions.into_iter().filter(is_new).skip(modifiers.offset);
    Rows::collect(shown.len(), kept.take(modifiers.limit.unwrap_or(usize::MAX)).map(cells))
}

/// By rank: the term's place in the order of values.
fn value_ranks(ranking: &Ranking, terms: &Terms) -> Vec<u32> {
    let keyed = |(rank, &id): (u32, _)| (ValueKey::new(id, rank, terms), rank);
    let mut keys: Vec<_> = (0..).zip(ranking.terms()).map(keyed).collect();
    keys.sort_unstable();
    let mut places = vec![0; keys.len()];
    for (place, equals) in (0..).zip(keys.chunk_by(|a, b| a.0 == b.0)) {
        equals.iter().for_each(|&(_, rank)| places[rank as usize] = place);
    }
    places
}
