//! Quoted formulas as sets of triples.

use crate::builtins::order::sorted;
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::logic::vocabulary::XSD_BOOLEAN;
use crate::logic::{Term, TermId, Terms};

operations! {
    /// From a formula to the subject, predicate and object of each of its triples.
    STATEMENT = statement(work, formula) -> 3 [enumerates] on ALL_FOUR =>
        Some(triples(formula, work.terms)?.to_vec());
    /// From a list of lists of three to the formula of those triples.
    FORMULA = formula(work, list) -> 1 [invents] on ALL_FOUR => {
        let triple = |member| work.terms.members(member)?.try_into().ok();
        let triples = work.terms.members(list)?.into_iter().map(triple).collect::<Option<_>>()?;
        Some(work.terms.formula(triples))
    };
    /// From a formula to the number of its triples.
    FORMULA_SIZE = formula_size(work, formula) -> 1 [numeric invents] on ALL_FOUR =>
        Some(triples(formula, work.terms)?.len() as i64);

    SIZE = size(work, term) -> 1 [numeric invents] on PROLOGS => {
        let of_formula = triples(term, work.terms).map(<[_]>::len);
        Some(of_formula.or_else(|| Some(work.terms.members(term)?.len()))? as i64)
    };
    ONLY_STATEMENT = only_statement(work, formula) -> 3 [] on PROLOGS =>
        triples(formula, work.terms).filter(|all| all.len() == 1).map(|all| all[0]);
    SINGLE_TRIPLE = single_triple(work, subject, predicate, object) -> 1 [invents] on PROLOGS =>
        Some(work.terms.formula(vec![[subject, predicate, object]]));
    GRAPH_PAIR = graph_pair(work, formula) -> 2 [invents] on PROLOGS => {
        let [first, _, ..] = sorted(single_triples(work, formula)?, work.terms)[..] else {
            return None;
        };
        let both = work.terms.list(&[formula, first]);
        Some([first, narrow(work, both, false)?])
    };
    GRAPH_MEMBER = graph_member(work, formula) -> 1 [enumerates invents] on PROLOGS =>
        single_triples(work, formula);
    GRAPH_LIST = graph_list(work, formula) -> 1 [invents] on PROLOGS => {
        let members = sorted(single_triples(work, formula)?, work.terms);
        Some(work.terms.list(&members))
    };
    GRAPH_UNION = graph_union(work, formulas) -> 1 [invents] on PROLOGS => {
        let union = all_triples(formulas, work.terms)?.concat();
        Some(work.terms.formula(union))
    };
    GRAPH_INTERSECTION = graph_intersection(work, formulas) -> 1 [invents] on PROLOGS =>
        narrow(work, formulas, true);
    GRAPH_DIFFERENCE = graph_difference(work, formulas) -> 1 [invents] on PROLOGS =>
        narrow(work, formulas, false);
}

/// The triples of a formula. The empty one is `true`.
pub(super) fn triples(formula: TermId, terms: &Terms) -> Option<&[[TermId; 3]]> {
    match terms.get(formula) {
        Term::Formula(triples) => Some(triples),
        Term::Literal("true", XSD_BOOLEAN) => Some(&[]),
        _ => None,
    }
}

fn all_triples(formulas: TermId, terms: &Terms) -> Option<Vec<&[[TermId; 3]]>> {
    terms.members(formulas)?.into_iter().map(|formula| triples(formula, terms)).collect()
}

fn single_triples(work: &mut Work<'_>, formula: TermId) -> Option<Vec<TermId>> {
    let triples = triples(formula, work.terms)?.to_vec();
    Some(triples.into_iter().map(|triple| work.terms.formula(vec![triple])).collect())
}

/// The triples of the first formula that are `shared` with each other one, or with none.
fn narrow(work: &mut Work<'_>, formulas: TermId, shared: bool) -> Option<TermId> {
    let formulas = all_triples(formulas, work.terms)?;
    let (first, others) = formulas.split_first()?;
    let mut kept = first.to_vec();
    kept.retain(|triple| others.iter().all(|other| other.binary_search(triple).is_ok() == shared));
    Some(work.terms.formula(kept))
}
