//! Labels for an ontology's blank nodes that depend only on what is said of them.
//!
//! Rules that are specialised on a restriction name its blank node, so the same ontology must give
//! the same label when it is read again with other data.

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;

use crate::logic::canonical::rename;
use crate::logic::vocabulary::{OWL, OWL_SAME_AS};
use crate::logic::{Quad, Term, TermId, Terms};

fn blanks_in(term: TermId, terms: &Terms, found: &mut Vec<TermId>) {
    match terms.get(term) {
        Term::Blank(_) => found.push(term),
        Term::Cons(..) => {
            terms.parts(term).into_iter().for_each(|member| blanks_in(member, terms, found))
        }
        _ => {}
    }
}

fn relabel(term: TermId, labels: &HashMap<TermId, TermId>, terms: &mut Terms) -> TermId {
    if !matches!(terms.get(term), Term::Cons(..)) {
        return labels.get(&term).copied().unwrap_or(term);
    }
    let members =
        terms.parts(term).into_iter().map(|member| relabel(member, labels, terms)).collect();
    terms.with_parts(term, members)
}

/// Relabels each connected group of blank nodes that an OWL property touches. `copies` counts the
/// groups of each shape so far, which keeps equal groups apart.
pub(super) fn stabilise(facts: &mut [Quad], copies: &mut HashMap<u64, usize>, terms: &mut Terms) {
    let (mut connected, mut first_use) = (UnionFind::new(facts.len()), HashMap::default());
    let (mut with_blanks, mut blanks) = (Vec::new(), Vec::new());
    for (number, fact) in facts.iter().enumerate() {
        fact.triple.iter().for_each(|&term| blanks_in(term, terms, &mut blanks));
        with_blanks.extend((!blanks.is_empty()).then_some(number));
        blanks.drain(..).for_each(|blank| {
            _ = connected.union(*first_use.entry(blank).or_insert(number), number)
        });
    }
    with_blanks.sort_by_key(|&number| connected.find(number));
    for group in with_blanks.chunk_by(|&a, &b| connected.equiv(a, b)) {
        let is_owl = |&number: &usize| {
            let predicate = facts[number].triple[1];
            predicate != OWL_SAME_AS
                && matches!(terms.get(predicate), Term::Iri(iri) if iri.starts_with(OWL))
        };
        if !group.iter().any(is_owl) {
            continue;
        }
        let shape = terms.formula(group.iter().map(|&number| facts[number].triple).collect());
        let (mut labels, mut copy) = (HashMap::default(), None);
        let is_picked = |terms: &Terms, term| {
            first_use.contains_key(&term) && matches!(terms.get(term), Term::Blank(_))
        };
        rename(terms, &[shape], &is_picked, &mut |terms, old, digest, number| {
            let copy = copy.get_or_insert_with(|| {
                *copies.entry(digest).and_modify(|count| *count += 1).or_default()
            });
            *labels.entry(old).or_insert(terms.blank(&format!("o{digest:x}_{copy}_{number}")))
        });
        group.iter().for_each(|&number| {
            facts[number].triple = facts[number].triple.map(|term| relabel(term, &labels, terms))
        });
    }
}
