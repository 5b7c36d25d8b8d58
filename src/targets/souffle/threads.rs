//! How many threads a run is worth. Soufflé starts them anew for each round of a recursion.

use crate::analysis::cone;
use crate::logic::{Component, Literal, RelationId, Rows};
use crate::parallel;
use crate::targets::Job;

/// A recursion that starts from fewer rows may take very many small rounds, which threads only
/// slow down.
const SEEDS_FOR_THREADS: f64 = 2_000.0;
/// A recursion may take a round for each link of a chain in its data.
const LONGEST_CHAIN_FOR_THREADS: usize = 10_000;

/// All cores if there is much to do and every recursion starts wide and stays shallow, else one.
pub(super) fn useful_threads(job: Job<'_>) -> usize {
    if gains_from_threads(job) { parallel::cores() } else { 1 }
}

fn gains_from_threads(job: Job<'_>) -> bool {
    let plan = job.plan;
    let rows = |id: RelationId| plan.estimates.get(id.index()).map_or(0.0, |(rows, _)| *rows);
    let starts_wide = |component: &Component| {
        let seeds = component.clauses.iter().map(|&index| {
            let read = plan.program.clauses[index].body.iter().filter_map(Literal::as_atom);
            let sizes = read
                .map(|atom| atom.relation)
                .map(|id| if component.relations.contains(&id) { 0.0 } else { rows(id) });
            sizes.reduce(f64::min).unwrap_or(1.0)
        });
        seeds.sum::<f64>() >= SEEDS_FOR_THREADS
    };
    let recursions = plan.components.iter().filter(|component| component.recursive);
    let is_large = plan.inputs.iter().map(|&id| rows(id)).sum::<f64>() >= SEEDS_FOR_THREADS;
    if !is_large || !recursions.clone().all(starts_wide) {
        return false;
    }
    let read = cone(&plan.program, recursions.map(|component| component.relations[0]).collect());
    !job.inputs()
        .any(|(id, rows)| read.contains(&id) && has_chain_of(LONGEST_CHAIN_FOR_THREADS, rows))
}

/// Whether so many rows of a relation of two columns follow one another, not counting cycles.
fn has_chain_of(length: usize, rows: &Rows) -> bool {
    if rows.arity() != 2 || rows.len() < length {
        return false;
    }
    let count = rows.cells().iter().map(|term| term.index() + 1).max().unwrap_or(0);
    let mut arriving = vec![0_u32; count];
    rows.iter().for_each(|row| arriving[row[1].index()] += 1);
    if rows.iter().filter(|row| arriving[row[0].index()] > 0).count() + 1 < length {
        return false;
    }
    let mut links: Vec<_> = rows.iter().map(|row| (row[0].index(), row[1].index())).collect();
    links.sort_unstable();
    let mut level: Vec<usize> = (0..count).filter(|&node| arriving[node] == 0).collect();
    for _ in 0..length {
        let onward = std::mem::take(&mut level).into_iter().flat_map(|node| {
            let first = links.partition_point(|&(from, _)| from < node);
            links[first..].iter().take_while(move |&&(from, _)| from == node)
        });
        for &(_, node) in onward {
            arriving[node] -= 1;
            level.extend((arriving[node] == 0).then_some(node));
        }
    }
    !level.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::TermId;

    #[test]
    fn a_chain_is_as_long_as_its_longest_path() {
        let rows = |links: &[[usize; 2]]| {
            Rows::collect(2, links.iter().map(|link| link.map(TermId::from_index)))
        };
        let with_a_short_cut = rows(&[[3, 4], [1, 2], [1, 4], [2, 3], [2, 3], [7, 8]]);
        assert!(has_chain_of(3, &with_a_short_cut) && !has_chain_of(4, &with_a_short_cut));
        assert!(!has_chain_of(2, &rows(&[[1, 2], [1, 3], [1, 4]])));
        assert!(!has_chain_of(2, &rows(&[[1, 2], [2, 3], [3, 1]])));
    }
}
