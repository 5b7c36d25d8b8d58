use proptest::prelude::*;

use super::*;
use crate::logic::Term;
use crate::logic::vocabulary::{DEFAULT_MODEL, LOG_IMPLIES, RDF_FIRST, RDF_TYPE};

fn quad(triple: [TermId; 3]) -> Quad {
    Quad { model: DEFAULT_MODEL, triple }
}

fn graph(terms: &mut Terms, prefix: &str, edges: &[(usize, usize)]) -> Vec<Quad> {
    let mut node = |number| terms.blank(&format!("{prefix}{number}"));
    edges.iter().map(|&(from, to)| quad([node(from), RDF_TYPE, node(to)])).collect()
}

fn sizes(left: &[(usize, usize)], right: &[(usize, usize)]) -> (usize, usize) {
    let mut terms = Terms::new();
    let (left, right) = (graph(&mut terms, "l", left), graph(&mut terms, "r", right));
    let difference = compare(&left, &right, &mut terms);
    (difference.only_left.len(), difference.only_right.len())
}

fn chain(length: usize) -> Vec<(usize, usize)> {
    (0..length).map(|node| (node, node + 1)).collect()
}

#[test]
fn a_long_chain_differs_by_its_extra_link() {
    assert_eq!(sizes(&chain(3_000), &chain(3_000)), (0, 0));
    assert_eq!(sizes(&chain(3_001), &chain(3_000)), (1, 0));
}

#[test]
fn identical_components_are_counted() {
    let links = |count| (0..count).map(|node| (2 * node, 2 * node + 1)).collect::<Vec<_>>();
    assert_eq!(sizes(&links(2_000), &links(2_002)), (0, 2));
}

#[test]
fn one_ring_is_not_two() {
    let ring: Vec<_> = (0..6).map(|node| (node, (node + 1) % 6)).collect();
    let triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)];
    assert_eq!(sizes(&ring, &triangles), (6, 6));
}

#[test]
fn a_changed_value_in_a_large_component_is_all_that_is_shown() {
    let mut terms = Terms::new();
    let [left, right] = [("l", 1), ("r", 2)].map(|(prefix, value)| {
        let mut quads = graph(&mut terms, prefix, &chain(200));
        quads.push(quad([quads[77].triple[0], RDF_FIRST, terms.integer(value)]));
        quads
    });
    let expected = Difference { only_left: vec![left[200]], only_right: vec![right[200]] };
    assert_eq!(compare(&left, &right, &mut terms), expected);
}

#[test]
fn ground_triples_are_compared_as_terms_and_by_model() {
    let mut terms = Terms::new();
    let (number, text) = (terms.integer(7), terms.string("7"));
    let [a, b] = [number, text].map(|value| quad([RDF_TYPE, RDF_FIRST, value]));
    let named = Quad { model: RDF_TYPE, ..a };
    let expected = Difference { only_left: vec![b], only_right: vec![named] };
    assert_eq!(compare(&[a, b, b], &[named, a], &mut terms), expected);
}

#[test]
fn a_skolem_term_is_one_blank_node() {
    let mut terms = Terms::new();
    let (symbol, node) = (terms.blank("f"), terms.blank("x"));
    let variable = terms.intern(Term::Variable("v"));
    let skolem = terms.intern(Term::Function(symbol, &[variable]));
    let [left, right] =
        [skolem, node].map(|it| [quad([it, RDF_TYPE, variable]), quad([it, RDF_FIRST, RDF_TYPE])]);
    assert!(compare(&left, &right, &mut terms).is_empty());
}

#[test]
fn variables_are_scoped_to_their_statement() {
    let mut terms = Terms::new();
    let [x, y] = ["x", "y"].map(|name| terms.intern(Term::Variable(name)));
    let node = terms.blank("b");
    let mut rule = |premise, conclusion, property| {
        let [body, head] = [premise, conclusion].map(|it| terms.formula(vec![[it, property, it]]));
        quad([body, LOG_IMPLIES, head])
    };
    let shared = [rule(x, x, RDF_TYPE), rule(x, x, RDF_FIRST)];
    let apart = [rule(x, x, RDF_TYPE), rule(y, y, RDF_FIRST), rule(y, y, RDF_TYPE)];
    let (unlinked, existential) = (rule(x, y, RDF_TYPE), rule(x, node, RDF_TYPE));
    assert!(compare(&shared, &apart, &mut terms).is_empty());
    assert!(!compare(&shared[..1], &[unlinked], &mut terms).is_empty());
    assert!(!compare(&[existential], &[unlinked], &mut terms).is_empty());
}

#[test]
fn repeated_answers_count() {
    let mut terms = Terms::new();
    let (x, y) = (terms.blank("x"), terms.blank("y"));
    let rows = |cells: &[TermId]| Rows::collect(1, cells.chunks(1));
    assert!(compare_rows(&rows(&[x, x, y]), &rows(&[y, x, y]), &mut terms).is_empty());
    assert!(!compare_rows(&rows(&[x, x]), &rows(&[x, y]), &mut terms).is_empty());
    let difference = compare_rows(&rows(&[RDF_TYPE; 2]), &rows(&[RDF_TYPE]), &mut terms);
    assert_eq!(difference.only_left, [[RDF_TYPE]]);
}

fn isomorphic_by_trial(left: &[(usize, usize)], right: &[(usize, usize)]) -> bool {
    let right: HashSet<_> = right.iter().copied().collect();
    let maps = (0..256usize).map(|code| [0, 1, 2, 3].map(|node| code >> (2 * node) & 3));
    maps.filter(|map| (0..4).all(|node| map.contains(&node)))
        .any(|map| left.iter().map(|&(a, b)| (map[a], map[b])).collect::<HashSet<_>>() == right)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1_000))]
    #[test]
    fn the_difference_is_empty_exactly_for_isomorphic_graphs(
        left in prop::collection::vec((0..4usize, 0..4usize), 2..5),
        right in prop::collection::vec((0..4usize, 0..4usize), 2..5),
    ) {
        prop_assert_eq!(sizes(&left, &right) == (0, 0), isomorphic_by_trial(&left, &right));
    }
}
