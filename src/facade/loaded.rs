//! Inputs once they are read.

use foldhash::HashMap;
use oxrdf::BlankNode;

use super::failure::{Failure, Message};
use super::input::{Content, Input};
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::{Document, SentenceKind, Term, TermId};
use crate::syntax::rdf::GivenNodes;
use crate::{Context, Theory, with_deep_stack};

/// A theory with its context. Each run works on a copy of the one that holds the rules.
#[derive(Clone)]
pub(super) struct Loaded {
    pub(super) theory: Theory,
    pub(super) context: Context,
    given: GivenNodes,
    /// For each list that was given as a chain of blank nodes, its first node.
    list_heads: HashMap<TermId, TermId>,
}

impl Loaded {
    pub(super) fn new(theory: Theory, context: Context) -> Self {
        Self { theory, context, given: GivenNodes::default(), list_heads: HashMap::default() }
    }

    /// Does some work on a deep stack, and gives its result with the warnings that are new.
    pub(super) fn attempt<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T> + Send,
    ) -> Result<(T, Vec<Message>), Failure> {
        let result = with_deep_stack(|| work(self));
        let (warnings, sources) = (self.context.take_warnings(), &self.context.sources);
        let warnings = warnings.into_iter().map(|it| Message::warning(it, sources)).collect();
        match result {
            Ok(value) => Ok((value, warnings)),
            Err(error) => Err(Failure::new(error, warnings, sources)),
        }
    }

    /// Adds rules or data.
    pub(super) fn add(&mut self, input: Input) -> Result<()> {
        let is_given = matches!(input.content, Content::Quads(_));
        let document = self.read(input)?;
        let subjects = document.facts.iter().map(|fact| fact.triple[0]);
        let subjects: Vec<TermId> = subjects.take_while(|_| is_given).collect();
        self.theory.add(document, &mut self.context);
        // Adding a document puts each list in the place of its first node.
        let added = self.theory.documents().last().into_iter().flat_map(|it| &it.facts);
        for (node, fact) in
            subjects.into_iter().zip(added).filter(|(node, it)| *node != it.triple[0])
        {
            self.list_heads.entry(fact.triple[0]).or_insert(node);
        }
        Ok(())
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
            Content::File(path) => match path.to_str() {
                // To the reader, a lone dash is standard input.
                Some("-") => reader.read_input("./-", context),
                Some(path) => reader.read_input(path, context),
                None => {
                    let message = format!("cannot read {}: its name is not UTF-8", path.display());
                    Err(Error::new(ErrorKind::Input, message))
                }
            },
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

    /// A term as the caller knows it: a list that was given as a chain is its first node.
    pub(super) fn as_given(&self, term: TermId) -> TermId {
        self.list_heads.get(&term).copied().unwrap_or(term)
    }

    /// Whether nothing has been added since `earlier` that could change the clauses. A function
    /// term could: it may name a prelude's model.
    pub(super) fn has_only_more_facts_than(&self, earlier: &Self) -> bool {
        let terms = &self.context.terms;
        let mut new_terms = (earlier.context.terms.count()..terms.count()).map(TermId::from_index);
        let added = &self.theory.documents()[earlier.theory.documents().len()..];
        added.iter().all(|document| document.sentences.is_empty())
            && !new_terms.any(|term| matches!(terms.get(term), Term::Function(..)))
    }
}
