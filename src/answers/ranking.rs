//! Putting many terms in the order of [`Terms::compare`] once, so that rows sort as integers.

use std::cmp::Ordering;
use std::mem::{Discriminant, discriminant};

use foldhash::HashMap;

use crate::logic::{Term, TermId, Terms};
use crate::parallel;
use crate::prefetch::FETCHED_TOGETHER;

/// Fewer items than this are sorted on one core.
const LEAST_SHARED: usize = 1 << 14;
const RUNS_FOR_A_THREAD: usize = 256;

/// Some terms, each with its position in their order.
pub(super) struct Ranking {
    sorted: Vec<TermId>,
    /// By term: one more than its position, or zero.
    places: Vec<u32>,
}

impl Ranking {
    pub(super) fn new(ids: impl IntoIterator<Item = TermId>, terms: &Terms) -> Self {
        let mut places = vec![0; terms.count()];
        ids.into_iter().for_each(|id| places[id.index()] = 1);
        // The order keeps each kind of term together, and each datatype.
        let mut groups: HashMap<(Discriminant<Term<'_>>, Option<TermId>), Vec<TermId>> =
            HashMap::default();
        for id in (0..places.len()).filter(|&index| places[index] != 0).map(TermId::from_index) {
            let term = terms.get(id);
            let datatype =
                if let Term::Literal(_, datatype) = term { Some(datatype) } else { None };
            groups.entry((discriminant(&term), datatype)).or_default().push(id);
        }
        let mut groups: Vec<Vec<TermId>> = groups.into_values().collect();
        groups.sort_unstable_by(|a, b| terms.compare(a[0], b[0]));
        places.fill(0);
        let mut ranking = Self { sorted: Vec::new(), places };
        for mut group in groups {
            if text_of(terms.get(group[0])).is_some() {
                sort_by_text(&mut group, terms);
            } else {
                group.sort_unstable_by(|&a, &b| ranking.compare(a, b, terms));
            }
            for id in group {
                ranking.sorted.push(id);
                ranking.places[id.index()] = ranking.sorted.len() as u32;
            }
        }
        ranking
    }

    /// [`Terms::compare`], but quick for function terms whose arguments are already ranked.
    fn compare(&self, left: TermId, right: TermId, terms: &Terms) -> Ordering {
        if let (Term::Function(f, a), Term::Function(g, b)) = (terms.get(left), terms.get(right))
            && let Some((&a, &b)) = a.iter().zip(b).find(|(a, b)| f == g && a != b)
            && let (Some(a), Some(b)) = (self.find(a), self.find(b))
        {
            return a.cmp(&b);
        }
        terms.compare(left, right)
    }

    /// The terms in order.
    pub(super) fn terms(&self) -> &[TermId] {
        &self.sorted
    }

    /// The term of a rank.
    #[inline]
    pub(super) fn term(&self, rank: u32) -> TermId {
        self.sorted[rank as usize]
    }

    /// The rank of a term, if it is one of those ranked.
    #[inline]
    pub(super) fn find(&self, id: TermId) -> Option<u32> {
        self.places.get(id.index())?.checked_sub(1)
    }

    /// The rank of a term that is one of those ranked.
    #[inline]
    pub(super) fn rank(&self, id: TermId) -> u32 {
        self.places[id.index()] - 1
    }
}

/// The text that alone orders a term among those of its kind and datatype.
fn text_of(term: Term<'_>) -> Option<&str> {
    match term {
        Term::Iri(text) | Term::Blank(text) | Term::Variable(text) | Term::Literal(text, _) => {
            Some(text)
        }
        _ => None,
    }
}

/// Sorts on eight bytes at a time, since IRIs share long beginnings that comparing would reread.
fn sort_by_text(ids: &mut [TermId], terms: &Terms) {
    let mut keyed: Vec<(u64, TermId)> = ids.iter().map(|&id| (0, id)).collect();
    let (mut large, mut small) = (vec![(&mut keyed[..], 0)], Vec::new());
    while let Some((run, agreed)) = large.pop() {
        let is_large = |(run, _): &Run<'_>| run.len() >= LEAST_SHARED;
        for tied in sort_on_next_bytes((run, agreed), terms) {
            if is_large(&tied) { &mut large } else { &mut small }.push(tied);
        }
    }
    let share = small.len().div_ceil(parallel::cores()).max(RUNS_FOR_A_THREAD);
    parallel::map(small.chunks_mut(share).collect(), |runs| {
        let mut unsorted: Vec<Run<'_>> = runs.iter_mut().map(std::mem::take).collect();
        while let Some(run) = unsorted.pop() {
            unsorted.extend(sort_on_next_bytes(run, terms));
        }
    });
    ids.iter_mut().zip(keyed).for_each(|(id, (_, sorted))| *id = sorted);
}

/// Terms with room for their keys, and the number of bytes in which their texts agree.
type Run<'a> = (&'a mut [(u64, TermId)], usize);

/// Gives the parts of the run that are still to be sorted.
fn sort_on_next_bytes<'a>(
    (run, agreed): Run<'a>,
    terms: &Terms,
) -> impl Iterator<Item = Run<'a>> + use<'a> {
    let text = |id| text_of(terms.get(id)).unwrap_or_default().as_bytes();
    let mut goes_on = false;
    for chunk in run.chunks_mut(FETCHED_TOGETHER) {
        terms.prefetch(chunk.iter().map(|&(_, id)| id));
        for (key, id) in chunk {
            let rest = text(*id).get(agreed..).unwrap_or_default();
            (*key, goes_on) = (eight_bytes(rest), goes_on || !rest.is_empty());
        }
    }
    if goes_on {
        sort_by_key(run, |&(key, _)| key);
    } else {
        // The texts differ only in how many zero bytes they end with.
        run.sort_unstable_by_key(|&(_, id)| text(id).len());
    }
    let ties = run.chunk_by_mut(|a, b| a.0 == b.0).filter(move |tied| goes_on && tied.len() > 1);
    ties.map(move |tied| (tied, agreed + 8))
}

#[inline]
fn eight_bytes(text: &[u8]) -> u64 {
    match text.first_chunk() {
        Some(&bytes) => u64::from_be_bytes(bytes),
        None => text.iter().zip((0..8).rev()).map(|(&byte, at)| u64::from(byte) << (8 * at)).sum(),
    }
}

/// An unstable sort on two cores.
pub(super) fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() < LEAST_SHARED || items.is_sorted_by_key(&key) {
        return items.sort_unstable_by_key(key);
    }
    let (lower, _, upper) = items.select_nth_unstable_by_key(items.len() / 2, &key);
    parallel::map(vec![lower, upper], |half| half.sort_unstable_by_key(&key));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

        #[test]
        fn ranks_follow_the_order_of_terms(
            texts in prop::collection::vec(("(aaaaaaa){0,3}[ab\\x00é]{0,3}", 0..9), 1..300),
        ) {
            let mut terms = Terms::new();
            let mut ids = vec![terms.blank("f"), terms.iri("g")];
            for (text, kind) in &texts {
                let (last, symbol) = (ids[ids.len() - 1], ids[text.len() % 2]);
                ids.push(match kind {
                    0..3 => terms.iri(text),
                    3 => terms.string(text),
                    4 => terms.literal(text, ids[1]),
                    5 => terms.tagged(text, "en"),
                    6 => terms.list(&[last]),
                    _ => terms.intern(Term::Function(symbol, &[last, symbol][..1 + text.len() % 2])),
                });
            }
            let mut expected = terms.sorted(&ids);
            expected.dedup();
            prop_assert_eq!(Ranking::new(ids, &terms).sorted, expected);
        }
    }
}
