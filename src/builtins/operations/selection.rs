//! Ways to pick and arrange the members of lists.

use std::collections::HashSet;

use super::unordered::BAG_ARRANGEMENT;
use crate::builtins::work::{PROLOGS, Work, operations};
use crate::limits::Limit;
use crate::logic::TermId;

operations! {
    SELECT = select(work, list) -> 2 [enumerates invents] on PROLOGS => {
        let members = work.terms.members(list)?;
        // The lists of others are together as large as one list of this length.
        work.check(Limit::ListLength, members.len().saturating_mul(members.len()) / 2)?;
        let pick = |at: usize| {
            [members[at], work.terms.list(&[&members[..at], &members[at + 1..]].concat())]
        };
        Some((0..members.len()).map(pick).collect::<Vec<_>>())
    };
    PERMUTATION = permutation(work, list) -> 1 [enumerates invents] on PROLOGS => {
        let members = work.terms.members(list)?;
        let length = work.count(members.len());
        let bag = work.terms.bag(members);
        work.delegate(&BAG_ARRANGEMENT, &[bag, length])
    };
    INTERSECTION = intersection(work, list, other) -> 1 [invents] on PROLOGS => {
        let others: HashSet<_> = work.terms.members(other)?.into_iter().collect();
        let mut members = work.terms.members(list)?;
        members.retain(|member| others.contains(member));
        Some(work.terms.list(&members))
    };
    SUBSEQUENCE = subsequence(work, list, part) -> 0 [] on PROLOGS => {
        let mut rest = work.terms.members(list)?.into_iter();
        Some(work.terms.members(part)?.into_iter().all(|wanted| rest.any(|it| it == wanted)))
    };
    TRANSPOSE = transpose(work, list) -> 1 [invents] on PROLOGS => {
        let rows = rows(work, list)?;
        let width = rows.first().map_or(0, Vec::len);
        rows.iter().all(|row| row.len() == width).then_some(())?;
        table(work, (0..width).map(|at| rows.iter().map(|row| row[at]).collect()).collect())
    };
    CARTESIAN_PRODUCT = cartesian_product(work, list) -> 1 [invents] on PROLOGS => {
        let mut ways = vec![Vec::new()];
        for choices in rows(work, list)? {
            work.check(Limit::ListLength, ways.len().saturating_mul(choices.len()))?;
            let longer = |way: Vec<_>| choices.iter().map(move |&it| [&way[..], &[it]].concat());
            ways = ways.into_iter().flat_map(longer).collect();
        }
        table(work, ways)
    };
}

fn rows(work: &Work<'_>, list: TermId) -> Option<Vec<Vec<TermId>>> {
    work.terms.members(list)?.into_iter().map(|row| work.terms.members(row)).collect()
}

fn table(work: &mut Work<'_>, rows: Vec<Vec<TermId>>) -> Option<TermId> {
    let rows: Vec<_> = rows.iter().map(|row| work.terms.list(row)).collect();
    work.list(&rows)
}
