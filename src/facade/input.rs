//! Rules, data and queries, before they are read.

use std::path::PathBuf;

use crate::syntax::Syntax;

/// Rules, data or queries: a file, a text, or `oxrdf` statements.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    pub(super) content: Content,
    pub(super) name: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    File(PathBuf),
    Text(Syntax, String),
    Quads(Vec<oxrdf::Quad>),
}

impl Input {
    /// A file, whose extension picks the syntax. What it imports is read too, and rules may read
    /// the documents in its folder.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { content: Content::File(path.into()), name: None }
    }

    /// A text. Its prefixes and blank node labels are its own, as a file's are.
    pub fn text(syntax: Syntax, text: impl Into<String>) -> Self {
        Self { content: Content::Text(syntax, text.into()), name: None }
    }

    /// Quads, owned or borrowed. A blank node among them is the same node in all other quads that
    /// are given, and comes back as itself. A named graph is a model, which rules see only if they
    /// ask for it, or with [`union_graphs`](crate::ReasonerBuilder::union_graphs).
    pub fn quads(quads: impl IntoIterator<Item = impl Into<oxrdf::Quad>>) -> Self {
        Self { content: Content::Quads(quads.into_iter().map(Into::into).collect()), name: None }
    }

    /// Like [`quads`](Self::quads), for triples of the default graph.
    pub fn triples(triples: impl IntoIterator<Item = impl Into<oxrdf::Triple>>) -> Self {
        let graph = oxrdf::GraphName::DefaultGraph;
        Self::quads(triples.into_iter().map(|triple| triple.into().in_graph(graph.clone())))
    }

    /// Gives a text or some statements the name that messages use. A file goes by its path.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }
}
