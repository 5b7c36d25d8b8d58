//! Which axioms to try first: those of a derivation, then the rules and the facts nearest the goal.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::axioms::{Axiom, Axioms};
use super::conjecture::Conjecture;
use crate::logic::{Literal, Pattern, TermId};

/// Each try has so many facts. A theory that is not much larger is tried whole instead.
const SIZES: [usize; 3] = [100, 1_000, 10_000];

fn constants<'a>(literals: impl Iterator<Item = &'a Literal>) -> Vec<TermId> {
    fn gather(pattern: &Pattern, found: &mut Vec<TermId>) {
        found.extend(pattern.as_const());
        pattern.parts().for_each(|part| gather(part, found));
    }
    let mut found = Vec::new();
    literals.for_each(|literal| literal.visit_patterns(&mut |pattern| gather(pattern, &mut found)));
    found
}

impl Axioms {
    /// The axioms of the embedded engine's derivations of some parts, if it has one for each.
    pub(super) fn guess(&self, conjectures: &[&Conjecture]) -> Option<Vec<usize>> {
        let proofs = conjectures.iter().map(|own| self.inquiry.parts[own.part].proof);
        Some(self.support(proofs.collect::<Option<Vec<_>>>()?))
    }

    fn terms_of(&self, position: usize) -> Vec<TermId> {
        match &self.all[position] {
            Axiom::Fact(fact, _) => fact.args.clone(),
            Axiom::Computed(.., instance) => instance.values.values().copied().collect(),
            Axiom::Rule(_) | Axiom::Chain(_) => Vec::new(),
        }
    }

    /// Ever larger selections, short of everything. Facts are reached from the goal through the
    /// terms that they share, and a term that many facts have leads far.
    pub(super) fn neighbourhoods(&self, conjectures: &[&Conjecture]) -> Vec<Vec<usize>> {
        let (mut facts_with, mut rules) = (BTreeMap::<TermId, Vec<usize>>::new(), Vec::new());
        for position in 0..self.all.len() {
            let terms = self.terms_of(position);
            rules.extend(terms.is_empty().then_some(position));
            terms.into_iter().for_each(|term| facts_with.entry(term).or_default().push(position));
        }
        let fact_count = self.all.len() - rules.len();
        let sizes: Vec<usize> = SIZES.into_iter().filter(|size| size * 3 < fact_count).collect();
        let clauses =
            conjectures.iter().flat_map(|own| &own.clauses).map(|&own| &self.clauses[own]);
        let start = constants(clauses.flat_map(|clause| clause.head.iter().chain(&clause.body)));

        let cost = |term: TermId| facts_with.get(&term).map_or(0, Vec::len);
        let mut frontier: BinaryHeap<_> =
            start.into_iter().map(|term| Reverse((cost(term), term))).collect();
        let (mut reached, mut chosen, mut order) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        let most = sizes.last().copied().unwrap_or(0);
        while let Some(Reverse((distance, term))) = frontier.pop().filter(|_| order.len() < most) {
            let facts =
                facts_with.get(&term).filter(|_| reached.insert(term)).into_iter().flatten();
            for &fact in facts.filter(|&&fact| chosen.insert(fact)) {
                order.push(fact);
                frontier.extend(
                    self.terms_of(fact)
                        .into_iter()
                        .map(|next| Reverse((distance + cost(next), next))),
                );
            }
        }
        let selection = |size: usize| {
            let mut axioms = [&rules[..], &order[..size.min(order.len())]].concat();
            axioms.sort_unstable();
            axioms
        };
        let mut selections: Vec<Vec<usize>> = sizes.into_iter().map(selection).collect();
        selections.dedup();
        selections
    }
}
