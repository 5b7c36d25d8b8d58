//! Which derived triples a run is to print.

use crate::analysis::is_instance;
use crate::logic::vocabulary::{OWL, RDF, RDF_TYPE, RDFS, XSD};
use crate::logic::{Atom, Pattern, Quad, RelationId, Term, TermId, Terms};

/// The models whose triples are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Models {
    None,
    One(TermId),
    /// All that have a name. Those made by a function exist only on demand.
    Named,
}

#[derive(Clone, Debug)]
pub(crate) struct Wanted {
    pub(crate) models: Models,
    /// Patterns of triples that are true of everything, and so not worth printing.
    pub(crate) trivia: Vec<[Pattern; 3]>,
    /// What the preludes say without any data, sorted.
    pub(crate) axioms: Vec<[TermId; 3]>,
}

impl Wanted {
    pub(crate) fn may_print_model(&self, model: Option<TermId>, terms: &Terms) -> bool {
        match self.models {
            Models::None => false,
            Models::One(wanted) => model.is_none_or(|model| model == wanted),
            Models::Named => model.is_none_or(|model| {
                terms.is_blank(model) || !matches!(terms.get(model), Term::Function(..))
            }),
        }
    }

    /// Whether some instance of a conclusion is printed.
    pub(crate) fn may_print(&self, head: &Atom, terms: &Terms) -> bool {
        head.relation == RelationId::HOLDS
            && self.may_print_model(head.args[0].as_const(), terms)
            && !self.trivia.iter().any(|pattern| is_instance(&head.args[1..], pattern))
    }

    /// Whether every triple of a model is printed.
    pub(crate) fn prints_all_of(&self, model: Option<TermId>, terms: &Terms) -> bool {
        let hides_nothing = self.trivia.is_empty() && self.axioms.is_empty();
        hides_nothing && model.is_some() && self.may_print_model(model, terms)
    }

    pub(crate) fn prints(&self, quad: Quad, terms: &Terms) -> bool {
        self.may_print_model(Some(quad.model), terms)
            && !self
                .trivia
                .iter()
                .any(|pattern| is_instance(&quad.triple.map(Pattern::Const), pattern))
            && self.axioms.binary_search(&quad.triple).is_err()
            && (self.trivia.is_empty() || !describes_a_value(quad.triple, terms))
    }
}

/// Whether a triple says of a literal, in the standard vocabularies alone, what kind of value it
/// is or how it compares with another.
fn describes_a_value([subject, predicate, object]: [TermId; 3], terms: &Terms) -> bool {
    let is_literal = |term| matches!(terms.get(term), Term::Literal(..) | Term::Tagged(..));
    let is_standard = |term| matches!(terms.get(term), Term::Iri(iri) if [XSD, RDF, RDFS, OWL].iter().any(|own| iri.starts_with(own)));
    is_literal(subject)
        && if predicate == RDF_TYPE {
            is_standard(object)
        } else {
            is_standard(predicate) && is_literal(object)
        }
}
