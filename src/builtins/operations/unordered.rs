//! Sets and bags.

use super::list::position;
use crate::builtins::work::{ALL_FOUR, Work, operations};
use crate::limits::Limit;
use crate::logic::{Term, TermId};

operations! {
    /// From a list to the set of its members.
    SET = set(work, list) -> 1 [invents] on ALL_FOUR =>
        Some(work.terms.set(work.terms.members(list)?));
    /// From a list to the bag of its members.
    BAG = bag(work, list) -> 1 [invents] on ALL_FOUR =>
        Some(work.terms.bag(work.terms.members(list)?));
    /// From a set and a length to each list of that length whose members make the set.
    SET_ARRANGEMENT = set_arrangement(work, set, length) -> 1
        [enumerates invents] on ALL_FOUR => {
        let Term::Set(members) = work.terms.get(set) else { return None };
        arrangements(work, members.to_vec(), position(length, work.terms)?)
    };
    /// From a bag and a length to each list of that length whose members make the bag.
    BAG_ARRANGEMENT = bag_arrangement(work, bag, length) -> 1
        [enumerates invents] on ALL_FOUR => {
        let Term::Bag(members) = work.terms.get(bag) else { return None };
        let length = position(length, work.terms).filter(|&length| length == members.len())?;
        arrangements(work, members.to_vec(), length)
    };
}

/// Each list of `length` that has all of the sorted `members`, and repeats some to fill up.
fn arrangements(work: &mut Work<'_>, members: Vec<TermId>, length: usize) -> Option<Vec<TermId>> {
    let mut choices = members.clone();
    choices.dedup();
    let (mut lists, mut steps) = (Vec::new(), 0);
    let mut partial = vec![(Vec::new(), members)];
    while let Some((chosen, missing)) = partial.pop() {
        steps += 1 + chosen.len();
        work.check(Limit::ListLength, steps)?;
        if chosen.len() + missing.len() > length {
            continue;
        } else if chosen.len() == length {
            lists.push(work.terms.list(&chosen));
            continue;
        }
        for &choice in &choices {
            let mut missing = missing.clone();
            if let Ok(found) = missing.binary_search(&choice) {
                missing.remove(found);
            }
            partial.push(([&chosen[..], &[choice]].concat(), missing));
        }
    }
    Some(lists)
}
