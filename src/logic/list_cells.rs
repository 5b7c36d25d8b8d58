//! Lists as terms, and as chains of `rdf:first` and `rdf:rest`.

use foldhash::{HashMap, HashSet};

use super::vocabulary::{DEFAULT_MODEL, RDF_FIRST, RDF_NIL, RDF_REST};
use super::{Quad, Term, TermId, Terms};

/// A chain that lies deeper within others keeps its node, so that no walk of a term is deep.
const DEEPEST_SPELLING: usize = 100;

/// A node of a chain.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) node: TermId,
    pub(crate) first: TermId,
    pub(crate) rest: TermId,
}

/// What some facts say of a node's `rdf:first` and `rdf:rest`.
#[derive(Clone, Copy, Default)]
struct Links {
    first: Option<TermId>,
    rest: Option<TermId>,
    is_ambiguous: bool,
}

/// The nodes of some facts that are lists: each has one member and one rest, which is a list too.
#[derive(Default)]
pub(crate) struct Chains {
    /// Each after its rest.
    cells: Vec<Cell>,
    positions: HashMap<TermId, usize>,
}

impl Chains {
    /// What the default model says of a node counts. If that is nothing, the others must agree.
    pub(crate) fn of(facts: &[Quad], terms: &Terms) -> Self {
        let (mut said, mut nodes) = (HashMap::<_, [Option<Links>; 2]>::default(), Vec::new());
        for &Quad { model, triple: [node, part, value] } in facts {
            if matches!(part, RDF_FIRST | RDF_REST) && !is_term(node, terms) {
                let in_models = said.entry(node).or_insert_with(|| {
                    nodes.push(node);
                    [None; 2]
                });
                let links = in_models[usize::from(model != DEFAULT_MODEL)].get_or_insert_default();
                let slot = if part == RDF_FIRST { &mut links.first } else { &mut links.rest };
                links.is_ambiguous |= slot.replace(value).is_some_and(|earlier| earlier != value);
            }
        }
        let cell = |node| {
            let [default, named] = said[&node];
            let links = default.or(named).filter(|links| !links.is_ambiguous)?;
            Some(Cell { node, first: links.first?, rest: links.rest? })
        };
        Self::ending_well(nodes.into_iter().filter_map(cell), terms)
    }

    fn ending_well(candidates: impl Iterator<Item = Cell>, terms: &Terms) -> Self {
        let (mut cells, mut before) = (Vec::new(), HashMap::<_, Vec<Cell>>::default());
        for cell in candidates {
            match is_term(cell.rest, terms) {
                true => cells.push(cell),
                false => before.entry(cell.rest).or_default().push(cell),
            }
        }
        let mut positions = HashMap::default();
        while let Some(&Cell { node, .. }) = cells.get(positions.len()) {
            positions.insert(node, positions.len());
            cells.extend(before.remove(&node).into_iter().flatten());
        }
        Self { cells, positions }
    }

    /// The lists that consist of picked nodes alone.
    pub(crate) fn only(&self, is_picked: impl Fn(TermId) -> bool, terms: &Terms) -> Self {
        Self::ending_well(self.cells.iter().copied().filter(|cell| is_picked(cell.node)), terms)
    }

    /// Each after its rest.
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(crate) fn cell(&self, node: TermId) -> Option<Cell> {
        Some(self.cells[*self.positions.get(&node)?])
    }

    /// The term that each node spells, with terms for the lists among its members too. A list that
    /// is within itself keeps its node there.
    pub(crate) fn spellings(&self, terms: &mut Terms) -> HashMap<TermId, TermId> {
        let (mut lists, mut seen, mut unfinished) =
            (HashMap::default(), HashSet::default(), HashSet::default());
        // A node is expanded, then finished after its parts.
        let mut stack: Vec<_> = self.cells.iter().map(|cell| (cell.node, false)).collect();
        while let Some((node, is_expanded)) = stack.pop() {
            let Some(Cell { first, rest, .. }) = self.cell(node) else { continue };
            if !is_expanded && seen.insert(node) {
                unfinished.insert(node);
                stack.extend([(node, true), (first, false), (rest, false)]);
            } else if is_expanded {
                let [first, rest] = [first, rest].map(|it| lists.get(&it).copied().unwrap_or(it));
                let is_shallow = terms.depth(first) < DEEPEST_SPELLING;
                if is_term(rest, terms) && !unfinished.contains(&first) && is_shallow {
                    lists.insert(node, terms.intern(Term::Cons(first, rest)));
                }
                unfinished.remove(&node);
            }
        }
        lists
    }
}

/// The cells of the blank nodes that are lists, each with every model that states it.
pub(crate) fn blank_cells(facts: &[Quad], terms: &Terms) -> Vec<(TermId, Cell)> {
    let (chains, mut seen) = (Chains::of(facts, terms), HashSet::default());
    (facts.iter().take_while(|_| !chains.cells.is_empty()))
        .filter(|fact| fact.triple[1] == RDF_FIRST && terms.is_blank(fact.triple[0]))
        .filter(|fact| seen.insert((fact.model, fact.triple[0])))
        .filter_map(|fact| Some((fact.model, chains.cell(fact.triple[0])?)))
        .collect()
}

/// Whether it is a list by itself, whatever is said of it.
fn is_term(list: TermId, terms: &Terms) -> bool {
    list == RDF_NIL || matches!(terms.get(list), Term::Cons(..))
}

/// Replaces each picked blank node that is a list by the list term. Its `rdf:first` and `rdf:rest`
/// statements stay, now about the list, so no statement moves.
pub(crate) fn fold_chains(
    facts: &mut [Quad],
    is_picked: impl Fn(TermId) -> bool,
    terms: &mut Terms,
) {
    let is_folded = |node| matches!(terms.get(node), Term::Blank(_)) && is_picked(node);
    let lists = Chains::of(facts, terms).only(is_folded, terms).spellings(terms);
    for term in facts.iter_mut().flat_map(|fact| &mut fact.triple).take_while(|_| !lists.is_empty())
    {
        *term = with_lists(*term, &lists, terms);
    }
}

/// A node inside a triple term is the same one as outside.
fn with_lists(term: TermId, lists: &HashMap<TermId, TermId>, terms: &mut Terms) -> TermId {
    match terms.as_triple(term) {
        Some(parts) => {
            let parts = parts.map(|part| with_lists(part, lists, terms));
            terms.triple_term(parts)
        }
        None => lists.get(&term).copied().unwrap_or(term),
    }
}

/// Whether a triple only says what its subject, a list, already is.
pub(crate) fn is_cell([subject, predicate, object]: [TermId; 3], terms: &Terms) -> bool {
    matches!(predicate, RDF_FIRST | RDF_REST)
        && matches!(terms.get(subject), Term::Cons(first, rest) if object == if predicate == RDF_FIRST { first } else { rest })
}

/// The `rdf:first` and `rdf:rest` statements of every list in some facts.
pub(crate) fn cells_of(facts: &[Quad], terms: &Terms) -> Vec<Quad> {
    let (mut cells, mut seen, mut pending) = (Vec::new(), HashSet::default(), Vec::new());
    for &Quad { model, triple } in facts.iter().take_while(|_| terms.has_compounds()) {
        pending.extend(triple.into_iter().filter(|&term| terms.depth(term) > 0));
        while let Some(list) = pending.pop() {
            pending.extend(terms.as_triple(list).into_iter().flatten());
            if let Term::Cons(first, rest) = terms.get(list)
                && seen.insert((model, list))
            {
                cells.push(Quad { model, triple: [list, RDF_FIRST, first] });
                cells.push(Quad { model, triple: [list, RDF_REST, rest] });
                pending.extend([rest, first]);
            }
        }
    }
    cells
}
