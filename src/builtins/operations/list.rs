//! Lists.

use std::collections::{BTreeSet, HashSet};

use crate::builtins::order::{canonical_integer, sorted_by_value};
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::limits::Limit;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Term, TermId, Terms};

operations! {
    /// From a first member and a list to the longer list.
    CONS = cons(work, first, rest) -> 1 [invents] on ALL_FOUR =>
        is_list(rest, work.terms).then(|| work.terms.intern(Term::Cons(first, rest)));
    /// From a list to its first member and the rest.
    UNCONS = uncons(work, list) -> 2 [] on ALL_FOUR => uncons(list, work.terms);
    FIRST = first(work, list) -> 1 [] on ALL_FOUR => Some(uncons(list, work.terms)?[0]);
    REST = rest(work, list) -> 1 [] on ALL_FOUR => Some(uncons(list, work.terms)?[1]);
    LAST = last(work, list) -> 1 [] on ALL_FOUR => work.terms.members(list)?.pop();
    LENGTH = length(work, list) -> 1 [numeric invents] on ALL_FOUR =>
        Some(work.terms.members(list)?.len() as i64);
    IS_LIST = is_list(work, term) -> 1 [invents] on ALL_FOUR =>
        Some(work.terms.boolean(is_list(term, work.terms)));

    MEMBER = member(work, list) -> 1 [enumerates] on ALL_FOUR => work.terms.members(list);
    NOT_MEMBER = not_member(work, list, term) -> 0 [] on ALL_FOUR =>
        Some(!work.terms.members(list)?.contains(&term));
    MEMBER_AT = member_at(work, list, index) -> 1 [] on ALL_FOUR =>
        work.terms.members(list)?.get(position(index, work.terms)?).copied();
    ITERATE = iterate(work, list) -> 2 [enumerates invents] on ALL_FOUR => {
        let members = work.terms.members(list)?.into_iter().enumerate();
        Some(members.map(|(index, member)| [work.count(index), member]).collect::<Vec<_>>())
    };
    REPEAT = repeat(work, count) -> 1 [enumerates invents] on PROLOGS => {
        let count = usize::try_from(work.whole(count)?).ok()?;
        work.check(Limit::ListLength, count)?;
        Some((0..count).map(|index| work.count(index)).collect::<Vec<_>>())
    };

    APPEND = append(work, front, back) -> 1 [invents] on ALL_FOUR =>
        append(work, &[front, back]);
    APPEND_ALL = append_all(work, lists) -> 1 [invents] on ALL_FOUR =>
        append(work, &work.terms.members(lists)?);
    /// From a list of lists to one list of all but their first members.
    RESTS = rests(work, lists) -> 1 [invents] on ALL_FOUR => {
        let rest = |list| Some(uncons(list, work.terms)?[1]);
        let rests: Option<Vec<_>> = work.terms.members(lists)?.into_iter().map(rest).collect();
        append(work, &rests?)
    };
    SPLIT = split(work, list) -> 2 [enumerates invents] on ALL_FOUR => split(work, list);
    REMOVE = remove(work, list, term) -> 1 [invents] on ALL_FOUR =>
        edit(work, list, |members| members.retain(|&member| member != term));
    REMOVE_AT = remove_at(work, list, index) -> 1 [invents] on ALL_FOUR => {
        let (mut members, index) = (work.terms.members(list)?, position(index, work.terms)?);
        (index < members.len()).then(|| members.remove(index))?;
        Some(work.terms.list(&members))
    };
    REMOVE_DUPLICATES = remove_duplicates(work, list) -> 1 [invents] on PROLOGS => {
        let mut seen = HashSet::new();
        edit(work, list, |members| members.retain(|&member| seen.insert(member)))
    };
    REVERSE = reverse(work, list) -> 1 [invents] on ALL_FOUR =>
        edit(work, list, |members| members.reverse());
    SORT = sort(work, list) -> 1 [invents] on PROLOGS => {
        let members = sorted_by_value(work.terms.members(list)?, work.terms);
        Some(work.terms.list(&members))
    };
    SORT_DISTINCT = sort_distinct(work, list) -> 1 [invents] on PROLOGS => {
        let mut members = sorted_by_value(work.terms.members(list)?, work.terms);
        members.dedup();
        Some(work.terms.list(&members))
    };

    SET_EQUAL = set_equal(work, left, right) -> 0 [] on PROLOGS =>
        Some(as_set(left, work.terms)? == as_set(right, work.terms)?);
    SET_NOT_EQUAL = set_not_equal(work, left, right) -> 0 [] on PROLOGS =>
        Some(as_set(left, work.terms)? != as_set(right, work.terms)?);
    MULTISET_EQUAL = multiset_equal(work, left, right) -> 0 [] on PROLOGS =>
        Some(as_multiset(left, work.terms)? == as_multiset(right, work.terms)?);
    MULTISET_NOT_EQUAL = multiset_not_equal(work, left, right) -> 0 [] on PROLOGS =>
        Some(as_multiset(left, work.terms)? != as_multiset(right, work.terms)?);
}

pub(super) fn is_list(term: TermId, terms: &Terms) -> bool {
    term == RDF_NIL || matches!(terms.get(term), Term::Cons(..))
}

fn uncons(list: TermId, terms: &Terms) -> Option<[TermId; 2]> {
    match terms.get(list) {
        Term::Cons(first, rest) => Some([first, rest]),
        _ => None,
    }
}

/// An index is the very term that `list:iterate` gives, so that all modes agree.
pub(super) fn position(index: TermId, terms: &Terms) -> Option<usize> {
    usize::try_from(canonical_integer(index, terms)?.small()?).ok()
}

fn edit(work: &mut Work<'_>, list: TermId, edit: impl FnOnce(&mut Vec<TermId>)) -> Option<TermId> {
    let mut members = work.terms.members(list)?;
    edit(&mut members);
    Some(work.terms.list(&members))
}

fn append(work: &mut Work<'_>, lists: &[TermId]) -> Option<TermId> {
    lists.iter().all(|&list| is_list(list, work.terms)).then_some(())?;
    let Some((&last, others)) = lists.split_last() else { return Some(RDF_NIL) };
    let (mut front, shared) = (Vec::new(), work.terms.members(last)?.len());
    for &list in others {
        front.extend(work.terms.members(list)?);
        work.check(Limit::ListLength, front.len() + shared)?;
    }
    Some(front.iter().rfold(last, |rest, &first| work.terms.intern(Term::Cons(first, rest))))
}

fn split(work: &mut Work<'_>, list: TermId) -> Option<Vec<[TermId; 2]>> {
    let members = work.terms.members(list)?;
    // The fronts share no cell, so together they are as large as one list of this length.
    work.check(Limit::ListLength, members.len().saturating_mul(members.len()) / 2)?;
    let (mut splits, mut back) = (vec![[RDF_NIL, list]], list);
    while let Some([_, rest]) = uncons(back, work.terms) {
        back = rest;
        splits.push([work.terms.list(&members[..splits.len()]), back]);
    }
    Some(splits)
}

fn as_set(list: TermId, terms: &Terms) -> Option<BTreeSet<TermId>> {
    Some(terms.members(list)?.into_iter().collect())
}

fn as_multiset(list: TermId, terms: &Terms) -> Option<Vec<TermId>> {
    let mut members = terms.members(list)?;
    members.sort_unstable();
    Some(members)
}
