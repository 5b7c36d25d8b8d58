//! Moving scanned data into a context.

use foldhash::HashMap;

use super::lenient::Mender;
use super::{Scanned, ScannedStatements};
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::{Document, Term, TermId, Terms};

impl Scanned {
    /// The document, or an error with every fault.
    pub(crate) fn lower(mut self, context: &mut Context) -> Result<Document> {
        Mover::new(self.mender.take(), context).finish(self)
    }
}

/// Interns terms in the order of their first use, so that nothing depends on how a file was split.
pub(super) struct Mover<'a> {
    pub(super) context: &'a mut Context,
    pub(super) document: Document,
    scope: String,
    /// The node for each label as written.
    blanks: HashMap<Box<str>, TermId>,
    mender: Option<Mender>,
    /// The new id of each term of the current part.
    moved: Vec<Option<TermId>>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(mender: Option<Mender>, context: &'a mut Context) -> Self {
        let (scope, document) = (context.blank_scope(), Document::default());
        Self { context, document, scope, blanks: HashMap::default(), mender, moved: Vec::new() }
    }

    /// Appends the last part of a file. Gives the document, or an error with every fault.
    pub(super) fn finish(mut self, last: Scanned) -> Result<Document> {
        let Scanned { name, prefixes, part, faults, warnings, .. } = last;
        let errors = faults.into_iter().map(|fault| fault.report(&name, self.context));
        if let Some(error) = errors.reduce(|mut first, next| {
            first.diagnostics.extend(next.diagnostics);
            first
        }) {
            return Err(error);
        }
        warnings.into_iter().for_each(|warning| warning.warn(&name, self.context));
        self.append(part);
        let Self { context, mut document, mender, .. } = self;
        if let Some(warning) = mender.and_then(|mender| mender.warning(&name)) {
            context.warn(warning);
        }
        document.note_owl_imports(&context.terms);
        context.declare_prefixes(&prefixes);
        Ok(Document { name, prefixes, ..document })
    }

    pub(super) fn append(
        &mut self,
        ScannedStatements { terms, mut facts, lines }: ScannedStatements,
    ) {
        self.moved = vec![None; terms.count()];
        for fact in &mut facts {
            for id in std::iter::once(&mut fact.model).chain(&mut fact.triple) {
                *id = self.id(*id, &terms);
            }
        }
        if self.document.facts.capacity() == 0 {
            self.document.facts = facts;
        } else {
            self.document.facts.extend(facts);
        }
        self.document.fact_lines.extend(lines);
    }

    #[inline]
    fn id(&mut self, local: TermId, from: &Terms) -> TermId {
        self.moved[local.index()].unwrap_or_else(|| self.first_use(local, from))
    }

    fn first_use(&mut self, local: TermId, from: &Terms) -> TermId {
        self.context.terms.prepare_to_intern(from, local);
        let id = match from.get(local) {
            Term::Blank(label) => {
                let number = self.blanks.len() + 1;
                let fresh = || self.context.terms.blank(&format!("{}{number}", self.scope));
                *self.blanks.entry(label.into()).or_insert_with(fresh)
            }
            Term::Literal(lexical, datatype) => {
                let mended = self.mender.as_mut().and_then(|it| it.datatype(lexical, datatype));
                let datatype = mended.unwrap_or_else(|| self.id(datatype, from));
                self.context.terms.literal(lexical, datatype)
            }
            Term::Iri(iri) => {
                let mended = self.mender.as_mut().and_then(|mender| mender.iri(iri));
                self.context.terms.iri(mended.as_deref().unwrap_or(iri))
            }
            Term::Tagged(text, tag) => {
                let mended = self.mender.as_mut().and_then(|mender| mender.tag(tag));
                self.context.terms.intern(Term::Tagged(text, mended.as_deref().unwrap_or(tag)))
            }
            Term::Function(symbol, parts) => {
                let parts: Vec<TermId> = parts.iter().map(|&part| self.id(part, from)).collect();
                let symbol = self.id(symbol, from);
                self.context.terms.intern(Term::Function(symbol, &parts))
            }
            other => self.context.terms.intern(other),
        };
        self.moved[local.index()] = Some(id);
        id
    }
}
