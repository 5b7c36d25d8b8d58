//! Inputs once they are read.

use std::path::Path;

use oxrdf::BlankNode;

use super::failure::{Failure, Message};
use super::input::{Content, Input};
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::vocabulary::TRIPLE_TERM;
use crate::logic::{Document, SentenceKind, Term, TermId};
use crate::syntax::rdf::GivenNodes;
use crate::{Context, Theory};

/// A theory with its context. Each run works on a copy of the one that holds the rules.
#[derive(Clone)]
pub(super) struct Loaded {
    pub(super) theory: Theory,
    pub(super) context: Context,
    given: GivenNodes,
}

impl Loaded {
    pub(super) fn new(theory: Theory, context: Context) -> Self {
        Self { theory, context, given: GivenNodes::default() }
    }

    /// Does some work, and gives its result with the warnings that are new.
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Message>), Failure> {
        let result = work(self);
        let (warnings, sources) = (self.context.take_warnings(), &self.context.sources);
        let warnings = warnings.into_iter().map(|it| Message::warning(it, sources)).collect();
        match result {
            Ok(value) => Ok((value, warnings)),
            Err(error) => Err(Failure::new(error, warnings, sources)),
        }
    }

    /// Adds rules or data, and what they import. Files come first, as the command line reads them.
    pub(super) fn add(&mut self, inputs: Vec<Input>) -> Result<()> {
        let (first, mut files, mut others) =
            (self.theory.documents().len(), Vec::new(), Vec::new());
        for input in inputs {
            match &input.content {
                Content::File(path) => files.push(file_name(path)?),
                _ => others.push(input),
            }
        }
        self.theory.add_files(&files, &mut self.context)?;
        for input in others {
            let document = self.read(input)?;
            self.theory.add(document, &mut self.context);
        }
        self.theory.follow_imports_from(first, &mut self.context)
    }

    /// Adds queries. Forward rules among them are filters, as in a `--query` file.
    pub(super) fn add_query(&mut self, input: Input) -> Result<()> {
        let document = self.read(input)?;
        let name = document.name.clone();
        self.theory.add_queries(document, &mut self.context);
        let mut sentences = self.theory.documents().last().into_iter().flat_map(|it| &it.sentences);
        if !sentences.any(|sentence| matches!(sentence.kind, SentenceKind::Query(_))) {
            return Err(Error::new(ErrorKind::Input, format!("{name} asks nothing")));
        }
        Ok(())
    }

    fn read(&mut self, Input { content, name }: Input) -> Result<Document> {
        let (reader, context) = (self.theory.reader(), &mut self.context);
        match content {
            Content::File(path) => reader.read_input(&file_name(&path)?, context),
            Content::Text(syntax, text) => {
                reader.read_text(name.as_deref().unwrap_or("<text>"), &text, syntax, context)
            }
            Content::Quads(quads) => {
                self.given.read(name.as_deref().unwrap_or("<quads>"), quads, context)
            }
        }
    }

    /// The caller's blank nodes, by their terms.
    pub(super) fn given_nodes(&self) -> impl Iterator<Item = (TermId, BlankNode)> {
        self.given.iter().map(|(node, id)| (id, node.clone()))
    }

    /// The terms of the caller's blank nodes.
    pub(super) fn given_terms(&self) -> impl Iterator<Item = TermId> {
        self.given.iter().map(|(_, id)| id)
    }

    /// Whether nothing has been added since `earlier` that could change the clauses. A function
    /// term could: it may name a prelude's model.
    pub(super) fn has_only_more_facts_than(&self, earlier: &Self) -> bool {
        let terms = &self.context.terms;
        let mut new_terms = (earlier.context.terms.count()..terms.count()).map(TermId::from_index);
        let added = &self.theory.documents()[earlier.theory.documents().len()..];
        added.iter().all(|document| document.sentences.is_empty())
            && !new_terms.any(|term| matches!(terms.get(term), Term::Function(symbol, _) if symbol != TRIPLE_TERM))
    }
}

fn file_name(path: &Path) -> Result<String> {
    match path.to_str() {
        // To the reader, a lone dash is standard input.
        Some("-") => Ok("./-".to_owned()),
        Some(name) => Ok(name.to_owned()),
        None => {
            let message = format!("cannot read {}: its name is not UTF-8", path.display());
            Err(Error::new(ErrorKind::Input, message))
        }
    }
}
