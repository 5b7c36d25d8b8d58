//! Of components that have no match, finds the few rows that are to blame.
//!
//! A row's signature at distance `d` covers all rows within `d` links of it. The least distance
//! at which the two sides' signatures differ shows the fault. Rows are paired off from the
//! farthest signature down to that one, and those left over are reported.

use foldhash::HashMap;

use crate::logic::TermId;
use crate::logic::canonical::mix;

const DISTANCES: usize = 6;

/// A row with blank nodes.
pub(super) struct OpenRow {
    pub(super) position: usize,
    /// The row as a list.
    pub(super) whole: TermId,
    /// The same for all rows that differ only in the names of their blank nodes.
    pub(super) shape: TermId,
    /// The blank nodes, in the order that the shape has them.
    pub(super) nodes: Vec<TermId>,
}

/// The positions of some of the rows; of all, if the sides look alike everywhere from close by.
pub(super) fn nearest_to_fault(sides: [Vec<&OpenRow>; 2]) -> [Vec<usize>; 2] {
    let signatures = [&sides[0], &sides[1]].map(|rows| signatures(rows));
    let all = || [&sides[0], &sides[1]].map(|rows| (0..rows.len()).collect::<Vec<_>>());
    let at = |distance: usize| [&signatures[0][distance][..], &signatures[1][distance][..]];
    let differs = |&distance: &usize| unpaired(all(), at(distance)).iter().any(|r| !r.is_empty());
    let nearest = (0..DISTANCES).find(differs).unwrap_or(DISTANCES);
    let left_over =
        (nearest..DISTANCES).rfold(all(), |rows, distance| unpaired(rows, at(distance)));
    [0, 1].map(|side| left_over[side].iter().map(|&row| sides[side][row].position).collect())
}

/// Each row's signature, by distance.
fn signatures(rows: &[&OpenRow]) -> Vec<Vec<u64>> {
    let shapes = rows.iter().map(|row| row.shape.index() as u64).collect();
    let farther = |nearer: &Vec<u64>| {
        let mut colours = HashMap::<TermId, u64>::default();
        for (row, &signature) in rows.iter().zip(nearer) {
            for (place, &node) in (0..).zip(&row.nodes) {
                let colour = colours.entry(node).or_default();
                *colour = colour.wrapping_add(mix(signature, place));
            }
        }
        let extend = |(row, &signature): (&&OpenRow, &u64)| {
            row.nodes.iter().fold(signature, |hash, node| mix(hash, colours[node]))
        };
        Some(rows.iter().zip(nearer).map(extend).collect())
    };
    std::iter::successors(Some(shapes), farther).take(DISTANCES).collect()
}

/// The rows that are left when those with equal signatures are paired across the sides.
fn unpaired(mut rows: [Vec<usize>; 2], signatures: [&[u64]; 2]) -> [Vec<usize>; 2] {
    let mut counts = [0, 1].map(|side| {
        let mut counts = HashMap::<u64, usize>::default();
        rows[side].iter().for_each(|&row| *counts.entry(signatures[side][row]).or_default() += 1);
        counts
    });
    for side in [0, 1] {
        rows[side].retain(|&row| {
            let partners = counts[1 - side].get_mut(&signatures[side][row]);
            partners.filter(|count| **count > 0).map(|count| *count -= 1).is_none()
        });
    }
    rows
}
