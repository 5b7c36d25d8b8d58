//! What RDF 1.2 adds to terms. A triple term is a function term, so every engine matches and
//! builds it, and a base direction is the end of a language tag.

use super::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING, TRIPLE_TERM};
use super::{Pattern, Term, TermId, Terms};

impl Terms {
    /// Interns the triple term `<<( subject predicate object )>>`.
    pub fn triple_term(&mut self, triple: [TermId; 3]) -> TermId {
        self.intern(Term::Function(TRIPLE_TERM, &triple))
    }

    /// The subject, predicate and object of a triple term, or `None` for any other term.
    #[inline]
    pub fn as_triple(&self, id: TermId) -> Option<[TermId; 3]> {
        match self.get(id) {
            Term::Function(TRIPLE_TERM, &[subject, predicate, object]) => {
                Some([subject, predicate, object])
            }
            _ => None,
        }
    }
}

impl Pattern {
    /// A triple term of these parts, which is a constant if they all are.
    pub(crate) fn triple_term(parts: [Self; 3], terms: &mut Terms) -> Self {
        match parts {
            [Self::Const(subject), Self::Const(predicate), Self::Const(object)] => {
                terms.triple_term([subject, predicate, object]).into()
            }
            _ => Self::Function(TRIPLE_TERM, parts.into()),
        }
    }
}

/// A tag's language, and its direction if it has one: `ltr` or `rtl`.
pub(crate) fn split_direction(tag: &str) -> (&str, Option<&'static str>) {
    let split =
        |direction| Some((tag.strip_suffix(direction)?.strip_suffix("--")?, Some(direction)));
    split("ltr").or_else(|| split("rtl")).unwrap_or((tag, None))
}

/// The datatype of the strings that have this tag.
pub(crate) fn tagged_datatype(tag: &str) -> TermId {
    if split_direction(tag).1.is_some() { RDF_DIR_LANG_STRING } else { RDF_LANG_STRING }
}
