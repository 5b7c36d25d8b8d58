//! Triple terms as RDF has them: objects, whose own objects alone may be triple terms.

use super::graph::{Graph, Shape};
use crate::logic::Terms;

impl Graph {
    /// An object taken apart, so that a writer needs no recursion: the subject and predicate of
    /// each triple term from the outside in, and the innermost object.
    pub(super) fn unnest(&self, object: u32, terms: &Terms) -> (Vec<[u32; 2]>, u32) {
        if self.shapes[object as usize] != Shape::TripleTerm {
            return (Vec::new(), object);
        }
        let (mut levels, mut inner) = (Vec::new(), self.ranking.term(object));
        while let Some([subject, predicate, object]) = terms.as_triple(inner) {
            levels.push([subject, predicate].map(|part| self.ranking.rank(part)));
            inner = object;
        }
        (levels, self.ranking.rank(inner))
    }
}
