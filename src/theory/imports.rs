//! Follows `owl:imports` and Metalog's `import`.

use std::collections::BTreeSet;

use super::Theory;
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::vocabulary::{OWL, RDF_TYPE};
use crate::logic::{Document, Quad, Term, Terms};

fn without_fragment(iri: &str) -> String {
    iri.split('#').next().unwrap_or(iri).to_owned()
}

impl Document {
    /// The IRIs under which it is known: its own, and the name and version of each ontology that
    /// it declares. One that it only imports is often typed as an ontology too, and does not count.
    fn names(&self, terms: &Terms) -> Vec<String> {
        let [ontology, version] =
            ["Ontology", "versionIRI"].map(|name| terms.find(Term::Iri(&format!("{OWL}{name}"))));
        let declared = |&Quad { triple: [subject, predicate, object], .. }: &Quad| match predicate {
            RDF_TYPE if Some(object) == ontology => Some(subject),
            _ => (Some(predicate) == version).then_some(object),
        };
        let name = |term| match terms.get(term) {
            Term::Iri(iri) => Some(without_fragment(iri)),
            _ => None,
        };
        let names = self.facts.iter().filter_map(declared).filter_map(name);
        let imported: BTreeSet<_> = self.imports.iter().map(|it| without_fragment(&it.0)).collect();
        names.filter(|it| !imported.contains(it)).chain([without_fragment(&self.base)]).collect()
    }

    /// Whether it declares an ontology and says more of it, as a file does that has merged it in.
    fn describes_ontology(&self, iri: &str, terms: &Terms) -> bool {
        let [name, ontology] = [iri, &format!("{OWL}Ontology")].map(|it| terms.find(Term::Iri(it)));
        let mut said = self.facts.iter().map(|fact| fact.triple).filter(|it| Some(it[0]) == name);
        said.clone().any(|it| it[1] == RDF_TYPE && Some(it[2]) == ontology)
            && said.any(|it| it[1] != RDF_TYPE)
    }

    /// Whether it meets an import of this IRI.
    pub(crate) fn is_known_as(&self, iri: &str, terms: &Terms) -> bool {
        self.names(terms).contains(&without_fragment(iri))
    }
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
            self.documents.iter().flat_map(|document| document.names(&context.terms)).collect();
        let asked = self.documents[..next].iter().flat_map(|document| &document.imports);
        let mut asked: BTreeSet<String> = asked.map(|(iri, _)| without_fragment(iri)).collect();
        let mut unmet = Vec::new();
        while let Some(importer) = self.documents.get(next) {
            next += 1;
            let name = importer.name.clone();
            for (iri, span) in importer.imports.clone() {
                if known.contains(&without_fragment(&iri)) || !asked.insert(without_fragment(&iri))
                {
                    continue;
                }
                match self.reader.read_import(&iri, context) {
                    Ok(Some(document)) => {
                        known.extend(document.names(&context.terms));
                        self.add(document, context);
                    }
                    Ok(None) => {}
                    Err(mut error) if span != Span::NONE || error.kind == ErrorKind::Limit => {
                        error
                            .diagnostics
                            .push(Diagnostic::new(format!("{name} imports <{iri}>")).at(span));
                        return Err(error);
                    }
                    Err(_) if self.documents[next - 1].describes_ontology(&iri, &context.terms) => {
                    }
                    Err(mut error) => {
                        let reason = error.diagnostics.swap_remove(0);
                        let message = format!(
                            "{name} imports <{iri}>, which is left out: {}",
                            reason.message
                        );
                        unmet.push((without_fragment(&iri), Diagnostic { message, ..reason }));
                    }
                }
            }
        }
        // A document that was imported later may have declared it.
        unmet.retain(|(iri, _)| !known.contains(iri));
        unmet.into_iter().for_each(|(_, warning)| context.warn(warning));
        Ok(())
    }
}
