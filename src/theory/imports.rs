//! Follows `owl:imports` and Metalog's `import`.

use std::collections::BTreeSet;

use super::Theory;
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::vocabulary::{OWL, RDF_TYPE};
use crate::logic::{Document, Term};

fn without_fragment(iri: &str) -> String {
    iri.split('#').next().unwrap_or(iri).to_owned()
}

/// The IRIs under which a document is known: its own, and those of the ontologies that it is.
fn names_of(document: &Document, context: &Context) -> Vec<String> {
    let mut names = vec![without_fragment(&document.base)];
    if let Some(ontology) = context.terms.find(Term::Iri(&format!("{OWL}Ontology"))) {
        for fact in document.facts.iter().filter(|fact| fact.triple[1..] == [RDF_TYPE, ontology]) {
            if let Term::Iri(iri) = context.terms.get(fact.triple[0]) {
                names.push(without_fragment(iri));
            }
        }
    }
    names
}

impl Theory {
    /// Reads what the documents import, and so on, each document once. An `owl:imports` that
    /// cannot be read is a warning; an `import` sentence is an error.
    pub fn follow_imports(&mut self, context: &mut Context) -> Result<()> {
        self.follow_imports_from(0, context)
    }

    /// Like [`follow_imports`](Self::follow_imports), where the documents before `next` are done.
    pub(crate) fn follow_imports_from(
        &mut self,
        mut next: usize,
        context: &mut Context,
    ) -> Result<()> {
        if self.documents[next..].iter().all(|document| document.imports.is_empty()) {
            return Ok(());
        }
        let mut known: BTreeSet<String> =
            self.documents.iter().flat_map(|document| names_of(document, context)).collect();
        let asked = self.documents[..next].iter().flat_map(|document| &document.imports);
        known.extend(asked.map(|(iri, _)| without_fragment(iri)));
        while let Some(importer) = self.documents.get(next) {
            next += 1;
            let name = importer.name.clone();
            for (iri, span) in importer.imports.clone() {
                if !known.insert(without_fragment(&iri)) {
                    continue;
                }
                match self.reader.read_document(&iri, context) {
                    Ok(document) => {
                        known.extend(names_of(&document, context));
                        self.add(document, context);
                    }
                    Err(mut error) if span != Span::NONE || error.kind == ErrorKind::Limit => {
                        error
                            .diagnostics
                            .push(Diagnostic::new(format!("{name} imports <{iri}>")).at(span));
                        return Err(error);
                    }
                    Err(mut error) => {
                        let reason = error.diagnostics.swap_remove(0);
                        let message = format!(
                            "{name} imports <{iri}>, which is left out: {}",
                            reason.message
                        );
                        context.warn(Diagnostic { message, ..reason });
                    }
                }
            }
        }
        Ok(())
    }
}
