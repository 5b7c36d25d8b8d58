//! Deals the facts out to the input relations.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::list_facts::ListFact;
use super::term_facts::TermFacts;
use crate::logic::list_cells::Chains;
use crate::logic::vocabulary::TERM_FACTS;
use crate::logic::{Quad, Role, Rows, Selector, Terms};

/// The rows of each of some input relations, given their roles.
pub(crate) fn distribute<K: Copy + Ord>(
    inputs: &[(K, &Role)],
    facts: &[Quad],
    terms: &mut Terms,
) -> BTreeMap<K, Rows> {
    let stated = inputs.iter().filter_map(|&(key, role)| match role {
        Role::Stated(selector) => Some((key, *selector, Rows::new(selector.arity()))),
        _ => None,
    });
    let mut stated: Vec<(K, Selector, Rows)> = stated.collect();
    let positions: HashMap<Selector, usize> =
        stated.iter().map(|(_, selector, _)| *selector).zip(0..).collect();
    let rest = positions.get(&Selector::ANY);
    for &Quad { model, triple: [subject, predicate, object] } in facts {
        match (positions.get(&Selector { model: Some(model), predicate: Some(predicate) }), rest) {
            (Some(&named), _) => stated[named].2.push(&[subject, object]),
            (None, Some(&rest)) => stated[rest].2.push(&[model, subject, predicate, object]),
            (None, None) => {}
        }
    }
    let (mut term_facts, mut chains) = (None, None);
    for (_, selector, rows) in &mut stated {
        if let Some(kind) = ListFact::of(*selector, terms) {
            let chains = chains.get_or_insert_with(|| Chains::of(facts, terms));
            *rows = kind.rows(chains, terms);
        } else if let Selector { model: Some(TERM_FACTS), predicate: Some(predicate) } = *selector {
            let triples = facts.iter().map(|fact| fact.triple);
            *rows = term_facts
                .get_or_insert_with(|| TermFacts::of(triples, terms))
                .stated(predicate, terms);
        }
    }
    let mut data: BTreeMap<K, Rows> =
        stated.into_iter().map(|(key, _, rows)| (key, rows)).collect();
    let appearance = inputs.iter().find(|(_, role)| matches!(role, Role::Appearance));
    data.extend(appearance.map(|&(key, _)| (key, order_of_appearance(facts, terms))));
    data
}

fn order_of_appearance(facts: &[Quad], terms: &mut Terms) -> Rows {
    let mut seen = HashSet::default();
    let mut rows = Rows::new(2);
    let mut pending = Vec::new();
    for fact in facts {
        pending.extend(fact.triple.into_iter().rev());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            if terms.depth(term) > 0 {
                pending.extend(terms.parts(term).into_iter().rev());
            } else {
                rows.push(&[term, terms.integer(rows.len() as i64)]);
            }
        }
    }
    rows
}
