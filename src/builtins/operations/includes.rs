//! `log:includes` where the included formula is known only at run time.

use std::rc::Rc;

use foldhash::HashMap;

use super::formula::triples;
use crate::builtins::Fault;
use crate::builtins::work::{PROLOGS, Work, operations};
use crate::limits::Limit;
use crate::logic::{Term, TermId, Terms};

operations! {
    /// Whether the first formula has all triples of the second, once the second's variables and
    /// its own blank nodes are replaced consistently.
    INCLUDES = includes(work, formula, pattern) -> 0 [] on PROLOGS =>
        includes(work, formula, pattern);
    ISOMORPHIC = isomorphic(work, left, right) -> 0 [] on PROLOGS =>
        Some(isomorphic(work, left, right));
    NOT_ISOMORPHIC = not_isomorphic(work, left, right) -> 0 [] on PROLOGS =>
        Some(!isomorphic(work, left, right));
}

fn includes(work: &mut Work<'_>, formula: TermId, pattern: TermId) -> Option<bool> {
    triples(formula, work.terms)?;
    let goals = among(triples(pattern, work.terms)?.len(), pattern, formula, None);
    let (values, trail, choices) = Default::default();
    Search { work, values, trail, choices }.run(goals)
}

/// Formulas of one size that include each other.
fn isomorphic(work: &mut Work<'_>, left: TermId, right: TermId) -> bool {
    let size = |formula| triples(formula, work.terms).map(<[_]>::len);
    left == right
        || size(left) == size(right)
            && includes(work, left, right) == Some(true)
            && includes(work, right, left) == Some(true)
}

/// Matching is NP-complete; each attempt counts as a derived triple, so that it ends.
const EFFORT: Limit = Limit::Derived;

#[derive(Clone, Copy)]
enum Goal {
    /// The pattern matches the term.
    Match { pattern: TermId, term: TermId },
    /// The pattern's member at `index` matches one of the term's, from `candidate` on, and so do
    /// all its members before that.
    Among { pattern: TermId, index: usize, term: TermId, candidate: usize },
    /// The pattern, with all its variables replaced, is the term.
    Same { pattern: TermId, term: TermId },
}

/// What is left to show. Choices share its tails.
type Goals = Option<Rc<Pending>>;

struct Pending(Goal, Goals);

impl Drop for Pending {
    /// Frees the tail in a loop, since it is as long as the longest list.
    fn drop(&mut self) {
        let mut tail = self.1.take();
        while let Some(mut pending) = tail.and_then(Rc::into_inner) {
            tail = pending.1.take();
        }
    }
}

fn push(goal: Goal, rest: Goals) -> Goals {
    Some(Rc::new(Pending(goal, rest)))
}

/// Adds the goal that each of the first `count` members of `pattern` matches a member of `term`.
fn among(count: usize, pattern: TermId, term: TermId, rest: Goals) -> Goals {
    match count.checked_sub(1) {
        Some(index) => push(Goal::Among { pattern, index, term, candidate: 0 }, rest),
        None => rest,
    }
}

fn pairwise(patterns: &[TermId], terms: &[TermId], rest: Goals) -> Goals {
    let pairs = patterns.iter().zip(terms);
    pairs.fold(rest, |rest, (&pattern, &term)| push(Goal::Match { pattern, term }, rest))
}

/// A triple of a formula, or a member of a set or bag.
fn member(term: TermId, index: usize, terms: &Terms) -> Option<&[TermId]> {
    match terms.get(term) {
        Term::Formula(triples) => triples.get(index).map(|triple| &triple[..]),
        Term::Set(members) | Term::Bag(members) => members.get(index..=index),
        _ => None,
    }
}

fn is_open(term: Term<'_>) -> bool {
    matches!(term, Term::Variable(_))
        || matches!(term, Term::Blank(label) if label.starts_with('q'))
}

struct Search<'a, 'b> {
    work: &'a mut Work<'b>,
    values: HashMap<TermId, TermId>,
    /// The keys of `values`, oldest first.
    trail: Vec<TermId>,
    /// What to try after a failure, with the length that the trail had then.
    choices: Vec<(Goals, usize)>,
}

impl Search<'_, '_> {
    fn run(mut self, mut goals: Goals) -> Option<bool> {
        for _ in 0..self.work.limits.get(EFFORT) {
            let Some(pending) = goals else { return Some(true) };
            goals = match self.step(pending.0, pending.1.clone()) {
                Some(goals) => goals,
                None => self.backtrack()?,
            };
        }
        self.work.fail(Fault::Limit(EFFORT))
    }

    fn backtrack(&mut self) -> Option<Goals> {
        let (goals, bound) = self.choices.pop()?;
        for variable in self.trail.drain(bound..) {
            self.values.remove(&variable);
        }
        Some(goals)
    }

    fn step(&mut self, goal: Goal, rest: Goals) -> Option<Goals> {
        match goal {
            Goal::Match { pattern, term } => self.match_term(pattern, term, rest),
            Goal::Same { pattern, term } => (self.substitute(pattern) == term).then_some(rest),
            Goal::Among { pattern, index, term, candidate } => {
                let terms = &*self.work.terms;
                let wanted = member(pattern, index, terms)?;
                if self.has_fixed_triple(term, wanted) {
                    return Some(among(index, pattern, term, rest));
                }
                let offered = member(term, candidate, terms)?;
                let next = Goal::Among { pattern, index, term, candidate: candidate + 1 };
                self.choices.push((push(next, rest.clone()), self.trail.len()));
                Some(pairwise(wanted, offered, among(index, pattern, term, rest)))
            }
        }
    }

    /// Finds a triple of leaves that are all known by look-up, which leaves no choice behind.
    fn has_fixed_triple(&self, formula: TermId, wanted: &[TermId]) -> bool {
        let terms = &*self.work.terms;
        let fixed = |&part: &TermId| match self.values.get(&part) {
            None if is_open(terms.get(part)) || terms.depth(part) > 0 => None,
            value => Some(*value.unwrap_or(&part)),
        };
        let (Some(triples), Some(wanted)) =
            (triples(formula, terms), wanted.iter().map(fixed).collect::<Option<Vec<_>>>())
        else {
            return false;
        };
        triples.binary_search_by(|triple| triple[..].cmp(&wanted)).is_ok()
    }

    fn match_term(&mut self, pattern: TermId, term: TermId, rest: Goals) -> Option<Goals> {
        let terms = &*self.work.terms;
        let count = match (terms.get(pattern), terms.get(term)) {
            (open, _) if is_open(open) => {
                let value = self.values.entry(pattern).or_insert_with(|| {
                    self.trail.push(pattern);
                    term
                });
                return (*value == term).then_some(rest);
            }
            (Term::Cons(a, b), Term::Cons(c, d)) => return Some(pairwise(&[b, a], &[d, c], rest)),
            (Term::Function(f, patterns), Term::Function(g, arguments)) => {
                let alike = f == g && patterns.len() == arguments.len();
                return alike.then(|| pairwise(patterns, arguments, rest));
            }
            (Term::Formula(patterns), Term::Formula(_)) => patterns.len(),
            (Term::Set(patterns), Term::Set(_)) | (Term::Bag(patterns), Term::Bag(_)) => {
                patterns.len()
            }
            _ => return (pattern == term).then_some(rest),
        };
        Some(among(count, pattern, term, push(Goal::Same { pattern, term }, rest)))
    }

    fn substitute(&mut self, pattern: TermId) -> TermId {
        if let Some(&value) = self.values.get(&pattern) {
            return value;
        }
        let parts = self.work.terms.parts(pattern);
        let parts = parts.into_iter().map(|part| self.substitute(part)).collect();
        self.work.terms.with_parts(pattern, parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::Evaluation;
    use crate::limits::Limits;

    /// Each word is an edge between two letters; a capital is a variable.
    fn graph(edges: &str, terms: &mut Terms) -> TermId {
        let mut node = |name: &str| match name.starts_with(char::is_uppercase) {
            true => terms.intern(Term::Variable(name)),
            false => terms.iri(name),
        };
        let triples =
            edges.split_whitespace().map(|edge| [&edge[..1], "p", &edge[1..]].map(&mut node));
        let triples = triples.collect();
        terms.formula(triples)
    }

    fn includes(terms: &mut Terms, limits: &Limits, inputs: [TermId; 2]) -> Result<usize, Fault> {
        INCLUDES.evaluate.unwrap()(
            &mut Evaluation { terms, limits, outputs: &mut Vec::new() },
            &inputs,
        )
    }

    #[test]
    fn variables_match_consistently_and_a_nested_formula_matches_whole() {
        let (mut terms, limits) = (Terms::new(), Limits::default());
        for (edges, pattern, at_the_top, nested) in [
            ("ab bc cd dc", "XY YX", 1, 0),
            ("ab bc", "XY YX", 0, 0),
            ("aa", "XY YX", 1, 1),
            ("Xb", "ab", 0, 0),
            ("ab", "", 1, 0),
        ] {
            let inputs = [edges, pattern].map(|edges| graph(edges, &mut terms));
            assert_eq!(
                includes(&mut terms, &limits, inputs),
                Ok(at_the_top),
                "{edges} / {pattern}"
            );
            let name = terms.iri("says");
            let inputs = inputs.map(|formula| terms.formula(vec![[name, name, formula]]));
            assert_eq!(includes(&mut terms, &limits, inputs), Ok(nested), "{edges} / {pattern}");
        }
    }

    #[test]
    fn a_long_search_stops_at_a_limit() {
        let (mut terms, mut limits) = (Terms::new(), Limits::default());
        limits.set(EFFORT, 50);
        let inputs =
            ["ab ba ac ca bc cb", "AB AC AD BC BD CD"].map(|edges| graph(edges, &mut terms));
        assert_eq!(includes(&mut terms, &limits, inputs), Err(Fault::Limit(EFFORT)));
    }
}
