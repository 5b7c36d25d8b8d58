//! Moves statements from a copy of a table of terms back to the original.

use crate::logic::{Quad, Term, TermId, Terms};

/// Renumbers the quads' terms from `copy` to `original`, which agree on the first `shared` ids.
pub(super) fn transplant(quads: &mut [Quad], copy: &Terms, shared: usize, original: &mut Terms) {
    let mut moved: Vec<TermId> = Vec::with_capacity(copy.count() - shared);
    let lookup =
        |moved: &[TermId], id: TermId| id.index().checked_sub(shared).map_or(id, |at| moved[at]);
    // A term's parts have smaller ids than the term, so they have been moved before it.
    for index in shared..copy.count() {
        let one = |id| lookup(&moved, id);
        let all = |ids: &[TermId]| ids.iter().map(|&id| one(id)).collect::<Vec<_>>();
        let id = match copy.get(TermId::from_index(index)) {
            Term::Literal(lexical, datatype) => original.literal(lexical, one(datatype)),
            Term::Cons(first, rest) => original.intern(Term::Cons(one(first), one(rest))),
            Term::Function(symbol, args) => {
                original.intern(Term::Function(one(symbol), &all(args)))
            }
            Term::Formula(triples) => {
                original.formula(triples.iter().map(|t| t.map(one)).collect())
            }
            Term::Set(members) => original.set(all(members)),
            Term::Bag(members) => original.bag(all(members)),
            leaf @ (Term::Iri(_) | Term::Blank(_) | Term::Tagged(..) | Term::Variable(_)) => {
                original.intern(leaf)
            }
        };
        moved.push(id);
    }
    for quad in quads {
        *quad = Quad {
            model: lookup(&moved, quad.model),
            triple: quad.triple.map(|id| lookup(&moved, id)),
        };
    }
}
