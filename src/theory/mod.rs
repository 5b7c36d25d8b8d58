//! Everything that one run reasons over.

mod filters;
mod goal;
mod imports;
mod prelude;
mod prelude_models;
mod questions;

pub use goal::Goal;
pub(crate) use goal::Obligation;
pub use prelude::Prelude;
pub(crate) use prelude_models::PreludeModel;

use std::collections::BTreeSet;

use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::input::{ReadOptions, Reader};
use crate::logic::list_cells::{fold_chains, is_cell};
use crate::logic::quoting::{Naming, sentence_as_triple};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Pattern, Quad, QueryForm, Sentence, SentenceKind};

/// Facts, rules and queries from any mix of documents, and the reader for those that rules name.
#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub(crate) documents: Vec<Document>,
    /// The rules of the preludes.
    pub(crate) library: Vec<Sentence>,
    /// Patterns of triples that a prelude makes true of everything.
    pub(crate) trivia: Vec<[Pattern; 3]>,
    pub(crate) reader: Reader,
    /// The places of the `log:query` statements.
    pub(crate) written_queries: BTreeSet<Span>,
}

impl Theory {
    /// An empty theory whose rules may read what `reader` allows.
    pub fn new(reader: Reader) -> Self {
        Self { reader, ..Self::default() }
    }

    /// Reads files, IRIs or `-`, and what they import. Their order makes no difference.
    pub fn read(names: &[String], options: ReadOptions, context: &mut Context) -> Result<Self> {
        let mut theory = Self::new(Reader::new(options));
        theory.add_files(names, context)?;
        theory.follow_imports(context)?;
        Ok(theory)
    }

    /// Adds each input once, in the order of their names.
    pub(crate) fn add_files(&mut self, names: &[String], context: &mut Context) -> Result<()> {
        let mut names = names.to_vec();
        names.sort();
        names.dedup();
        for document in self.reader.read_inputs(&names, context)? {
            self.add(document, context);
        }
        Ok(())
    }

    /// The reader, to read more inputs with.
    pub fn reader(&mut self) -> &mut Reader {
        &mut self.reader
    }

    /// The documents that were added.
    pub fn documents(&self) -> &[Document] {
        &self.documents
    }

    /// Adds a document. With [`Context::union_graphs`], the statements of its named graphs are
    /// added to the default model too.
    pub fn add(&mut self, mut document: Document, context: &mut Context) {
        self.written_queries.extend(filters::find_written_queries(&mut document, &context.terms));
        let Context { cells_of_terms, terms, .. } = context;
        if !cells_of_terms.is_empty() {
            fold_chains(&mut document.facts, |node| cells_of_terms.contains(&node), terms);
        }
        if context.union_graphs {
            unite_graphs(&mut document);
        }
        self.documents.push(document);
        // A question for bindings says what is wanted instead.
        if !self.written_queries.is_empty() && self.selects() {
            let written = std::mem::take(&mut self.written_queries);
            let is_written = |it: &Sentence| {
                matches!(it.kind, SentenceKind::Query(_)) && written.contains(&it.span)
            };
            self.documents
                .iter_mut()
                .for_each(|document| document.sentences.retain(|it| !is_written(it)));
        }
    }

    /// Adds a document of queries. Its rules are filters: what they conclude is the
    /// answer, and is not added to the theory.
    pub fn add_queries(&mut self, mut document: Document, context: &mut Context) {
        filters::make_filters(&mut document, &context.terms);
        self.add(document, context);
    }

    /// Takes the queries out.
    pub fn remove_queries(&mut self) {
        for document in &mut self.documents {
            document.sentences.retain(|sentence| !matches!(sentence.kind, SentenceKind::Query(_)));
        }
    }

    /// Whether anything is asked.
    pub fn has_queries(&self) -> bool {
        self.query_forms().next().is_some()
    }

    /// Whether some query asks for bindings, or for a yes or no.
    pub fn selects(&self) -> bool {
        self.query_forms().any(|form| matches!(form, QueryForm::Select(..)))
    }

    /// Whether some query constructs triples.
    pub fn constructs(&self) -> bool {
        self.query_forms().any(|form| matches!(form, QueryForm::Construct(_)))
    }

    /// Whether some query constructs triples, other than a `log:query` statement.
    pub fn is_filtered(&self) -> bool {
        let constructs = |sentence: &&Sentence| matches!(&sentence.kind, SentenceKind::Query(query) if matches!(query.form, QueryForm::Construct(_)));
        self.sentences().filter(constructs).any(|it| !self.written_queries.contains(&it.span))
    }

    fn query_forms(&self) -> impl Iterator<Item = &QueryForm> {
        self.sentences().filter_map(|sentence| match &sentence.kind {
            SentenceKind::Query(query) => Some(&query.form),
            SentenceKind::Rule(_) => None,
        })
    }

    /// The sentences of the documents.
    pub(crate) fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.documents.iter().flat_map(|document| &document.sentences)
    }

    /// The input as statements, with its rules as N3 triples, and the number of rules that N3
    /// cannot say in that way.
    pub fn statements(&self, context: &mut Context) -> (Vec<Quad>, usize) {
        let facts = self.documents.iter().flat_map(|document| &document.facts);
        let mut statements: Vec<Quad> =
            facts.filter(|fact| !is_cell(fact.triple, &context.terms)).copied().collect();
        let mut left_out = 0;
        for (number, sentence) in self.sentences().enumerate() {
            let SentenceKind::Rule(rule) = &sentence.kind else { continue };
            if rule.serves_a_query(&context.terms) {
                continue;
            }
            let naming = Naming {
                key: &number.to_string(),
                names: &sentence.variables,
                canonical_variables: rule.is_fact(),
            };
            match sentence_as_triple(sentence, &naming, &mut context.terms) {
                Some(triple) => statements.push(Quad { model: DEFAULT_MODEL, triple }),
                None => left_out += 1,
            }
        }
        (statements, left_out)
    }
}

fn unite_graphs(Document { facts, fact_lines, .. }: &mut Document) {
    let has_lines = fact_lines.len() == facts.len();
    for position in 0..facts.len() {
        if facts[position].model != DEFAULT_MODEL {
            facts.push(Quad { model: DEFAULT_MODEL, ..facts[position] });
            fact_lines.extend(has_lines.then(|| fact_lines[position]));
        }
    }
}
