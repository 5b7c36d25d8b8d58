//! Which conclusions can satisfy which premises.

use std::collections::{BTreeMap, BTreeSet};

use super::may_match;
use crate::builtins::operations::DIFFERENT;
use crate::logic::{Atom, Clause, Literal, Pattern, RelationId, TermId, Terms};

type ByObject<T> = BTreeMap<Option<TermId>, Vec<T>>;

/// Values filed under atoms, by relation and, for statements, by predicate and object.
pub(crate) struct AtomIndex<T>(BTreeMap<RelationId, BTreeMap<Option<TermId>, ByObject<T>>>);

fn keys(atom: &Atom) -> (Option<TermId>, Option<TermId>) {
    match &atom.args[..] {
        [_, _, predicate, object] if atom.relation == RelationId::HOLDS => {
            (predicate.as_const(), object.as_const())
        }
        _ => (None, None),
    }
}

fn matching<V>(map: &BTreeMap<Option<TermId>, V>, key: Option<TermId>) -> Vec<&V> {
    match key {
        None => map.values().collect(),
        Some(_) => [map.get(&None), map.get(&key)].into_iter().flatten().collect(),
    }
}

impl<T: Copy + Ord> AtomIndex<T> {
    pub(crate) fn new<'a>(entries: impl IntoIterator<Item = (&'a Atom, T)>) -> Self {
        let mut index = Self(BTreeMap::new());
        for (atom, value) in entries {
            let (predicate, object) = keys(atom);
            let by_object = index.0.entry(atom.relation).or_default().entry(predicate).or_default();
            by_object.entry(object).or_default().push(value);
        }
        index
    }

    /// The values of all atoms that may match this one, and perhaps of others, in order.
    pub(crate) fn candidates(&self, atom: &Atom) -> Vec<T> {
        let Some(by_predicate) = self.0.get(&atom.relation) else { return Vec::new() };
        let (predicate, object) = keys(atom);
        let groups = matching(by_predicate, predicate).into_iter();
        let mut found: Vec<T> =
            groups.flat_map(|by_object| matching(by_object, object)).flatten().copied().collect();
        found.sort_unstable();
        found
    }
}

impl AtomIndex<usize> {
    /// The position of each clause, under its head.
    pub(crate) fn of_heads(clauses: &[Clause]) -> Self {
        Self::new(clauses.iter().map(|clause| &clause.head).zip(0..))
    }
}

/// The positions of the clauses that some conjunctions rest on, by way of those that `count`.
pub(crate) fn supporters<'a>(
    bodies: impl IntoIterator<Item = &'a [Literal]>,
    clauses: &'a [Clause],
    heads: &AtomIndex<usize>,
    counts: impl Fn(&Clause) -> bool,
    terms: &Terms,
) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(bodies));
    while let Some(body) = pending.pop() {
        Literal::visit_all(body, &mut |literal, _| {
            let Literal::Atom(atom) = literal else { return };
            for number in heads.candidates(atom) {
                let clause = &clauses[number];
                if counts(clause) && may_match(&clause.head, atom, terms) && reached.insert(number)
                {
                    pending.push(&clause.body);
                }
            }
        });
    }
    reached
}

/// The pairs that a conjunction tests to be different terms, each both ways round.
fn inequalities(body: &[Literal]) -> impl Iterator<Item = (&Pattern, &Pattern)> {
    let tests = body.iter().filter_map(|literal| match literal {
        Literal::Call(call) if *call.operation == DIFFERENT => Some(&call.inputs),
        _ => None,
    });
    tests.flat_map(|sides| [(&sides[0], &sides[1]), (&sides[1], &sides[0])])
}

/// Whether a conjunction tests that two patterns are different terms.
pub(crate) fn must_differ(body: &[Literal], left: &Pattern, right: &Pattern) -> bool {
    inequalities(body).any(|pair| pair == (left, right))
}

/// Whether what `producer` concludes can satisfy `premise`, given the tests beside that premise.
/// The tests keep `x owl:sameAs x` from seeming to feed every equality rule.
pub(crate) fn can_feed(
    producer: &Clause,
    premise: &Atom,
    beside: &[Literal],
    terms: &Terms,
) -> bool {
    let contradicted = |tested: &Atom, tests: &[Literal], other: &Atom| {
        let image = |pattern: &Pattern| match pattern {
            Pattern::Const(_) => Some(pattern.clone()),
            _ => Some(other.args[tested.args.iter().position(|arg| arg == pattern)?].clone()),
        };
        inequalities(tests).any(|(a, b)| image(a).is_some_and(|a| Some(a) == image(b)))
    };
    may_match(&producer.head, premise, terms)
        && !contradicted(premise, beside, &producer.head)
        && !contradicted(&producer.head, &producer.body, premise)
}
