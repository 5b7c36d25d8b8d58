//! The chains that `( … )` can stand for, since nothing else refers to their nodes.

use foldhash::{HashMap, HashSet};

use super::list_cells::{Chains, cells_of};
use super::vocabulary::{RDF_FIRST, RDF_REST};
use super::{Quad, Term, TermId, Terms};

/// Where a list may be for it to become a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Places {
    Objects,
    /// Also as the subject of statements, if it is no object.
    SubjectsToo,
}

/// How some statements use a node of a chain.
#[derive(Default)]
struct Uses {
    model: Option<TermId>,
    as_object: usize,
    /// Whether it has more than a first and a rest.
    is_described: bool,
    needs_a_name: bool,
}

/// Puts a list term in the place of each chain of blank nodes that is used once, and drops its
/// cells. With a fresh chain for each use of such a term, the graph is the same as before.
pub(crate) fn fold_collections(quads: &mut Vec<Quad>, places: Places, terms: &mut Terms) {
    let chains = Chains::of(quads, terms);
    if chains.cells().is_empty() {
        return;
    }
    let is_node = |term: &TermId| chains.cell(*term).is_some();
    let (mut touching, mut others): (Vec<Quad>, Vec<Quad>) = std::mem::take(quads)
        .into_iter()
        .partition(|quad| quad.triple.iter().chain([&quad.model]).any(is_node));
    let mut seen = HashSet::default();
    touching.retain(|quad| seen.insert(*quad));
    let written: Vec<Quad> = (touching.iter().chain(&others).copied())
        .filter(|quad| quad.triple.iter().any(|&term| terms.depth(term) > 0))
        .collect();
    let mut uses = uses_of(&touching, &written, &chains, terms);
    let lists = loop {
        let is_foldable = |node| {
            let Uses { as_object, is_described, needs_a_name, .. } = uses[&node];
            let is_subject = is_described && as_object == 0 && places == Places::SubjectsToo;
            matches!(terms.get(node), Term::Blank(_))
                && !needs_a_name
                && (is_subject || !is_described && as_object == 1)
        };
        let lists = chains.only(is_foldable, terms).spellings(terms);
        let confused = confused_nodes(&lists, &uses, &touching, &written, terms);
        if confused.is_empty() {
            break lists;
        }
        confused.into_iter().for_each(|node| uses.entry(node).or_default().needs_a_name = true);
    };
    touching.retain(|quad| !is_link(quad) || !lists.contains_key(&quad.triple[0]));
    others.extend(touching.into_iter().map(|quad| folded(quad, &lists)));
    *quads = others;
}

fn is_link(quad: &Quad) -> bool {
    matches!(quad.triple[1], RDF_FIRST | RDF_REST)
}

fn folded(quad: Quad, lists: &HashMap<TermId, TermId>) -> Quad {
    Quad { triple: quad.triple.map(|term| lists.get(&term).copied().unwrap_or(term)), ..quad }
}

/// `touching` are the distinct statements with a node, and `written` those with a compound term.
fn uses_of(
    touching: &[Quad],
    written: &[Quad],
    chains: &Chains,
    terms: &Terms,
) -> HashMap<TermId, Uses> {
    let mut uses: HashMap<_, _> =
        chains.cells().iter().map(|cell| (cell.node, Uses::default())).collect();
    for quad @ &Quad { model, triple: [subject, predicate, object] } in touching {
        for (place, term) in [subject, object, predicate, model].into_iter().enumerate() {
            let Some(uses) = uses.get_mut(&term) else { continue };
            uses.is_described |= place == 0 && !is_link(quad);
            uses.as_object += usize::from(place == 1);
            uses.needs_a_name |= place > 1 || *uses.model.get_or_insert(model) != model;
        }
    }
    let mut pending: Vec<TermId> = written.iter().flat_map(|quad| quad.triple).collect();
    let mut seen = HashSet::default();
    while let Some(term) = pending.pop() {
        let parts = match terms.get(term) {
            // It is written as a blank node, which shows none of its parts.
            Term::Function(..) if terms.as_triple(term).is_none() => continue,
            _ if !seen.insert(term) => continue,
            Term::Cons(first, rest) => vec![first, rest],
            _ => terms.parts(term),
        };
        for part in &parts {
            uses.entry(*part).and_modify(|uses| uses.needs_a_name = true);
        }
        pending.extend(parts);
    }
    uses
}

/// The nodes that would become one with something else: a list that is a subject is one node
/// wherever it occurs, and equal statements are one.
fn confused_nodes(
    lists: &HashMap<TermId, TermId>,
    uses: &HashMap<TermId, Uses>,
    touching: &[Quad],
    written: &[Quad],
    terms: &Terms,
) -> Vec<TermId> {
    let subjects: HashSet<TermId> = written.iter().map(|quad| quad.triple[0]).collect();
    let mut copies = HashMap::<TermId, usize>::default();
    let written_lists = cells_of(written, terms).into_iter().map(|cell| cell.triple[0]);
    for list in lists.values().copied().chain(written_lists) {
        *copies.entry(list).or_default() += 1;
    }
    let is_confused = |(node, list): &(&TermId, &TermId)| {
        subjects.contains(*list) || uses[*node].is_described && copies[*list] > 1
    };
    let mut confused: Vec<TermId> = lists.iter().filter(is_confused).map(|it| *it.0).collect();

    let with_list = touching.iter().filter(|it| !is_link(it) || !lists.contains_key(&it.triple[0]));
    let with_list = with_list.filter(|quad| lists.contains_key(&quad.triple[2]));
    let mut statements = HashMap::<Quad, usize>::default();
    for quad in with_list.clone().chain(written.iter().filter(|it| terms.depth(it.triple[2]) > 0)) {
        // A subject keeps its node here, since it may yet get it back.
        let triple = [quad.triple[0], quad.triple[1], folded(*quad, lists).triple[2]];
        *statements.entry(Quad { triple, ..*quad }).or_default() += 1;
    }
    for &Quad { model, triple: [subject, predicate, node] } in with_list {
        if statements[&Quad { model, triple: [subject, predicate, lists[&node]] }] > 1 {
            confused.push(node);
        }
    }
    confused
}
