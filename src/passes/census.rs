//! Which kinds of statement the data has.

use foldhash::HashMap;

use crate::logic::vocabulary::RDF_TYPE;
use crate::logic::{Atom, Pattern, Quad, TermId};

/// A model, a predicate and, for `rdf:type`, a class.
type Kind = (TermId, TermId, Option<TermId>);

/// One example of each kind of stated triple.
pub(crate) struct Census(HashMap<Kind, Quad>);

impl Census {
    pub(crate) fn of(facts: &[Quad]) -> Self {
        let mut examples = HashMap::default();
        for &fact in facts {
            let [_, predicate, object] = fact.triple;
            examples.entry((fact.model, predicate, None)).or_insert(fact);
            if predicate == RDF_TYPE {
                examples.entry((fact.model, predicate, Some(object))).or_insert(fact);
            }
        }
        Self(examples)
    }

    pub(crate) fn has(&self, model: TermId, predicate: TermId) -> bool {
        self.0.contains_key(&(model, predicate, None))
    }

    /// Whether a stated triple may match an atom of `holds`.
    pub(crate) fn may_state(&self, atom: &Atom) -> bool {
        match atom.args[..] {
            [Pattern::Const(model), _, Pattern::Const(predicate), ref object] => {
                self.0.contains_key(&(
                    model,
                    predicate,
                    object.as_const().filter(|_| predicate == RDF_TYPE),
                ))
            }
            _ => true,
        }
    }

    pub(crate) fn examples(&self) -> Vec<Quad> {
        let mut examples: Vec<Quad> = self.0.values().copied().collect();
        examples.sort_unstable();
        examples
    }
}
