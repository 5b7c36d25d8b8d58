use proptest::prelude::*;

use super::*;
use crate::logic::Term;

type Edges = Vec<(usize, usize)>;

fn renamed(terms: &mut Terms, rows: &[TermId]) -> (Vec<TermId>, u64) {
    let mut whole = 0;
    let rows = rename(terms, rows, &Terms::is_blank, &mut |terms, _, digest, number| {
        whole = digest;
        terms.blank(&format!("c{number}"))
    });
    (rows, whole)
}

fn canonical_graph(terms: &mut Terms, edges: &Edges) -> (Vec<TermId>, u64) {
    let link = terms.iri("urn:link");
    let mut node = |number| terms.blank(&format!("n{number}"));
    let triples = edges.iter().map(|&(from, to)| [node(from), link, node(to)]).collect();
    let formula = terms.formula(triples);
    renamed(terms, &[formula])
}

fn permuted(edges: &Edges, permutation: &[usize]) -> Edges {
    edges.iter().rev().map(|&(from, to)| (permutation[from], permutation[to])).collect()
}

fn assert_invariant(edges: Edges) -> u64 {
    let size = edges.iter().map(|&(from, to)| from.max(to) + 1).max().unwrap_or(0);
    let mut permutation: Vec<_> = (0..size).collect();
    permutation.sort_by_key(|&node| mix(1, node as u64));
    let mut terms = Terms::new();
    let canonical = canonical_graph(&mut terms, &edges);
    assert_eq!(canonical, canonical_graph(&mut terms, &permuted(&edges, &permutation)));
    canonical.1
}

fn pairs(size: usize, linked: impl Fn(usize, usize) -> bool) -> Edges {
    let all = (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
    all.filter(|&(from, to)| from != to && linked(from, to)).collect()
}

#[test]
fn large_and_symmetric_graphs_are_named_alike() {
    assert_invariant((0..10_000).map(|node| (node, node + 1)).collect());
    assert_invariant((0..1_000).map(|node| (node, (node + 1) % 1_000)).collect());
    assert_invariant((0..3_000).map(|node| (2 * node, 2 * node + 1)).collect());
    assert_invariant((1..2_047).map(|node| ((node - 1) / 2, node)).collect());
    assert_invariant(pairs(40, |_, _| true));
    assert_invariant(pairs(14, |from, to| from / 2 != to / 2));
}

#[test]
fn graphs_that_refinement_cannot_tell_apart_differ() {
    let step = |from: usize, to: usize| ((from / 4 + 4 - to / 4) % 4, (from + 4 - to % 4) % 4);
    let rook = pairs(16, |from, to| matches!(step(from, to), (0, _) | (_, 0)));
    let shrikhande =
        pairs(16, |from, to| matches!(step(from, to), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3)));
    assert_ne!(assert_invariant(rook), assert_invariant(shrikhande));
}

#[test]
fn leaves_are_found_in_every_kind_of_term() {
    let nest = |terms: &mut Terms, [a, b, c]: [&str; 3]| {
        let (a, b, c) = (terms.blank(a), terms.blank(b), terms.blank(c));
        let symbol = terms.iri("urn:f");
        let (set, bag) = (terms.set(vec![a, b]), terms.bag(vec![b, b, c]));
        let function = terms.intern(Term::Function(symbol, &[set, bag]));
        let list = terms.list(&[function, c]);
        renamed(terms, &[list, a])
    };
    let mut terms = Terms::new();
    let first = nest(&mut terms, ["x", "y", "z"]);
    assert_eq!(first, nest(&mut terms, ["z", "x", "y"]));
    assert_ne!(first.0, nest(&mut terms, ["x", "y", "x"]).0);
    assert_eq!(first.1, nest(&mut Terms::new(), ["r", "q", "p"]).1);
}

fn permutation() -> impl Strategy<Value = Vec<usize>> {
    Just((0..9).collect::<Vec<_>>()).prop_shuffle()
}

proptest! {
    #[test]
    fn old_names_do_not_matter(
        edges in prop::collection::vec((0..9usize, 0..9usize), 1..16),
        names in permutation(),
    ) {
        let mut terms = Terms::new();
        let canonical = canonical_graph(&mut terms, &edges);
        prop_assert_eq!(canonical, canonical_graph(&mut terms, &permuted(&edges, &names)));
    }

    #[test]
    fn old_names_do_not_matter_in_regular_graphs(a in permutation(), b in permutation()) {
        assert_invariant(a.into_iter().enumerate().chain(b.into_iter().enumerate()).collect());
    }
}
