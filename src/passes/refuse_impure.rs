//! Refuses a premise that calls another reasoner's impure built-in. As an ordinary predicate it
//! would match nothing, and the rule would not fire.

use std::collections::BTreeSet;

use crate::Context;
use crate::analysis::AtomIndex;
use crate::builtins::impurity;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::{Atom, Clause, Direction, Program, Quad, RelationId, Term, TermId};

/// A predicate that the program states or derives is its own, as a stated `time:localTime` is.
pub(super) fn refuse_impure(program: &Program, facts: &[Quad], context: &Context) -> Result<()> {
    let impurity_of = |predicate| match context.terms.get(predicate) {
        Term::Iri(iri) => impurity(iri),
        _ => None,
    };
    let uses_in = |clauses: Vec<&Clause>| {
        let mut uses = BTreeSet::new();
        for clause in clauses {
            clause.visit_premises(&mut |atom, _| {
                let impure = predicate(atom).filter(|&it| impurity_of(it).is_some());
                uses.extend(impure.map(|predicate| (clause.origin.span, predicate)));
            });
        }
        uses
    };
    if uses_in(program.clauses.iter().collect()).is_empty() {
        return Ok(());
    }
    let mut uses = uses_in(may_run(&program.clauses));
    let mut seen = BTreeSet::new();
    uses.retain(|&(_, used)| {
        seen.insert(used)
            && facts.iter().all(|fact| fact.triple[1] != used)
            && program.clauses.iter().all(|clause| predicate(&clause.head) != Some(used))
    });
    let refusals = uses.into_iter().filter_map(|(rule, predicate)| {
        let (prefix, name, (deed, hint)) = impurity_of(predicate)?;
        let message = format!("the built-in {prefix}:{name} is not supported, since it {deed}");
        Some(Diagnostic::new(message).at(place_of(name, rule, context)).hint(hint))
    });
    Error::unless_empty(ErrorKind::Unsupported, refusals.collect())
}

/// The forward clauses, and the backward ones that they may ask, directly or not.
fn may_run(clauses: &[Clause]) -> Vec<&Clause> {
    let heads = AtomIndex::of_heads(clauses);
    let mut runs: Vec<_> = clauses.iter().map(|it| it.direction == Direction::Forward).collect();
    let mut pending: Vec<_> = (0..clauses.len()).filter(|&number| runs[number]).collect();
    while let Some(number) = pending.pop() {
        clauses[number].visit_premises(&mut |atom, _| {
            for asked in heads.candidates(atom) {
                pending.extend((!std::mem::replace(&mut runs[asked], true)).then_some(asked));
            }
        });
    }
    clauses.iter().zip(runs).filter_map(|(clause, runs)| runs.then_some(clause)).collect()
}

fn predicate(atom: &Atom) -> Option<TermId> {
    atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS)?.as_const()
}

/// Where a rule spells a local name; an atom has no span of its own.
fn place_of(name: &str, rule: Span, context: &Context) -> Span {
    let text = context.sources.text(rule);
    let is_whole = |at: usize| {
        text[..at].ends_with([':', '#']) && text[at + name.len()..].starts_with(ends_name)
    };
    let found = text.match_indices(name).find(|&(at, _)| is_whole(at));
    found.map_or(rule, |(at, _)| {
        let start = rule.range().start + at;
        Span::new(rule.file, start..start + name.len())
    })
}

fn ends_name(next: char) -> bool {
    !next.is_alphanumeric()
}
