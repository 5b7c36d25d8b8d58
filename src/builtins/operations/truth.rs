//! Tests whose outcome is a boolean.

use std::cmp::Ordering;

use crate::builtins::work::{PROLOGS, Work, operations};
use crate::logic::TermId;

operations! {
    IS_EQUAL = is_equal(work, left, right) -> 1 [invents] on PROLOGS =>
        ordered(work, left, right, Ordering::is_eq);
    IS_NOT_EQUAL = is_not_equal(work, left, right) -> 1 [invents] on PROLOGS =>
        work.order(left, right).map(|order| work.terms.boolean(order.is_none_or(Ordering::is_ne)));
    IS_LESS = is_less(work, left, right) -> 1 [invents] on PROLOGS =>
        ordered(work, left, right, Ordering::is_lt);
    IS_GREATER = is_greater(work, left, right) -> 1 [invents] on PROLOGS =>
        ordered(work, left, right, Ordering::is_gt);
    IS_AT_MOST = is_at_most(work, left, right) -> 1 [invents] on PROLOGS =>
        ordered(work, left, right, Ordering::is_le);
    IS_AT_LEAST = is_at_least(work, left, right) -> 1 [invents] on PROLOGS =>
        ordered(work, left, right, Ordering::is_ge);

    HAS_PART = has_part(work, text, part) -> 1 [invents] on PROLOGS =>
        Some(work.terms.boolean(work.text(text)?.contains(work.text(part)?)));
    HAS_START = has_start(work, text, part) -> 1 [invents] on PROLOGS =>
        Some(work.terms.boolean(work.text(text)?.starts_with(work.text(part)?)));
    HAS_END = has_end(work, text, part) -> 1 [invents] on PROLOGS =>
        Some(work.terms.boolean(work.text(text)?.ends_with(work.text(part)?)));
    HAS_MEMBER = is_member(work, list, term) -> 1 [invents] on PROLOGS =>
        Some(work.terms.boolean(work.terms.members(list)?.contains(&term)));
}

/// False if either is NaN.
fn ordered(
    work: &mut Work<'_>,
    left: TermId,
    right: TermId,
    test: fn(Ordering) -> bool,
) -> Option<TermId> {
    Some(work.terms.boolean(work.order(left, right)?.is_some_and(test)))
}
