//! Moving scanned data into a context.

use foldhash::HashMap;

use super::lenient::Mender;
use super::{Part, Scanned};
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{Document, Term, TermId, Terms};

impl Scanned {
    /// The document, or an error with every fault.
    pub(crate) fn lower(self, context: &mut Context) -> Result<Document> {
        let errors = self.faults.into_iter().map(|fault| fault.report(&self.name, context));
        if let Some(error) = errors.reduce(|mut first, next| {
            first.diagnostics.extend(next.diagnostics);
            first
        }) {
            return Err(error);
        }
        let mut document = Document { prefixes: self.prefixes, ..Document::default() };
        let mut mover = Mover {
            scope: context.blank_scope(),
            terms: &mut context.terms,
            blanks: HashMap::default(),
            mender: self.mender,
            moved: Vec::new(),
        };
        for part in self.parts {
            mover.append(part, &mut document);
        }
        if let Some(warning) = mover.mender.and_then(|mender| mender.warning(&self.name)) {
            context.warn(warning);
        }
        document.note_owl_imports(&context.terms);
        context.declare_prefixes(&document.prefixes);
        Ok(Document { name: self.name, ..document })
    }
}

/// Interns terms in the order of their first use, so that nothing depends on how a file was split.
struct Mover<'a> {
    terms: &'a mut Terms,
    scope: String,
    /// The node for each label as written.
    blanks: HashMap<Box<str>, TermId>,
    mender: Option<Mender>,
    /// The new id of each term of the current part.
    moved: Vec<Option<TermId>>,
}

impl Mover<'_> {
    fn append(&mut self, Part { terms, mut facts, lines }: Part, document: &mut Document) {
        self.moved = vec![None; terms.count()];
        for fact in &mut facts {
            for id in std::iter::once(&mut fact.model).chain(&mut fact.triple) {
                *id = self.id(*id, &terms);
            }
        }
        if document.facts.is_empty() {
            document.facts = facts;
        } else {
            document.facts.extend(facts);
        }
        document.fact_lines.extend(lines);
    }

    #[inline]
    fn id(&mut self, local: TermId, from: &Terms) -> TermId {
        self.moved[local.index()].unwrap_or_else(|| self.first_use(local, from))
    }

    fn first_use(&mut self, local: TermId, from: &Terms) -> TermId {
        let id = match from.get(local) {
            Term::Blank(label) => {
                let number = self.blanks.len() + 1;
                let fresh = || self.terms.blank(&format!("{}{number}", self.scope));
                *self.blanks.entry(label.into()).or_insert_with(fresh)
            }
            Term::Literal(lexical, datatype) => {
                let datatype = self.id(datatype, from);
                self.terms.literal(lexical, datatype)
            }
            Term::Iri(iri) => {
                let mended = self.mender.as_mut().and_then(|mender| mender.iri(iri));
                self.terms.iri(mended.as_deref().unwrap_or(iri))
            }
            Term::Tagged(text, tag) => {
                let mended = self.mender.as_mut().and_then(|mender| mender.tag(tag));
                self.terms.intern(Term::Tagged(text, mended.as_deref().unwrap_or(tag)))
            }
            other => self.terms.intern(other),
        };
        self.moved[local.index()] = Some(id);
        id
    }
}
