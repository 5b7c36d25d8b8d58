//! Lists as terms, and as chains of `rdf:first` and `rdf:rest`.

use foldhash::{HashMap, HashSet};

use super::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use super::{Quad, Term, TermId, Terms};

#[derive(Clone, Copy, Default)]
struct Cell {
    first: Option<TermId>,
    rest: Option<TermId>,
    ambiguous: bool,
}

/// Replaces each blank node that heads a well-formed chain by the list term. Its `rdf:first` and
/// `rdf:rest` statements stay, now about the list, so no statement moves.
pub(crate) fn fold_chains(facts: &mut [Quad], terms: &mut Terms) {
    let mut cells: HashMap<TermId, Cell> = HashMap::default();
    let mut nodes = Vec::new();
    for Quad { triple: [subject, predicate, object], .. } in &*facts {
        if matches!(*predicate, RDF_FIRST | RDF_REST)
            && matches!(terms.get(*subject), Term::Blank(_))
        {
            let cell = cells.entry(*subject).or_default();
            let slot = if *predicate == RDF_FIRST { &mut cell.first } else { &mut cell.rest };
            cell.ambiguous |= slot.replace(*object).is_some_and(|earlier| earlier != *object);
            nodes.push(*subject);
        }
    }
    if nodes.is_empty() {
        return;
    }
    // A node is expanded, then finished after its parts. One that is met again before it is
    // finished is on a cycle, and stays a node.
    let mut lists: HashMap<TermId, TermId> = HashMap::default();
    let mut seen = HashSet::default();
    let mut stack: Vec<(TermId, bool)> =
        nodes.into_iter().rev().map(|node| (node, false)).collect();
    let mut unfinished = HashSet::default();
    while let Some((node, expanded)) = stack.pop() {
        let Some(&Cell { first: Some(first), rest: Some(rest), ambiguous: false }) =
            cells.get(&node)
        else {
            continue;
        };
        if !expanded && seen.insert(node) {
            unfinished.insert(node);
            stack.extend([(node, true), (first, false), (rest, false)]);
        } else if expanded {
            let folded = |part| lists.get(&part).copied().unwrap_or(part);
            let (first, rest) = (folded(first), folded(rest));
            let ends_well = rest == RDF_NIL || matches!(terms.get(rest), Term::Cons(..));
            if ends_well && !unfinished.contains(&first) {
                lists.insert(node, terms.intern(Term::Cons(first, rest)));
            }
            unfinished.remove(&node);
        }
    }
    for term in facts.iter_mut().flat_map(|fact| &mut fact.triple) {
        *term = lists.get(term).copied().unwrap_or(*term);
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
