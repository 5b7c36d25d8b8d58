//! Where facts and rules are written.

use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostics::Span;
use crate::logic::Quad;
use crate::passes::Normaliser;
use crate::{Context, Theory};

/// Where a fact is stated. The line is 0 if the reader did not record it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourceLine {
    pub(crate) file: Arc<str>,
    pub(crate) line: usize,
}

impl SourceLine {
    pub(crate) fn of(span: Span, context: &Context) -> Option<Self> {
        context.sources.locate(span).map(|at| Self { file: at.file.into(), line: at.line })
    }
}

impl std::fmt::Display for SourceLine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.line {
            0 => formatter.write_str(&self.file),
            line => write!(formatter, "{}:{line}", self.file),
        }
    }
}

/// The first place of each stated fact. A rule that is read as a fact has none.
pub(super) fn places(
    theory: &Theory,
    normaliser: &Normaliser,
    rules_as_facts: &[Quad],
    context: &Context,
) -> HashMap<Quad, Option<SourceLine>> {
    let mut places = HashMap::default();
    for document in theory.documents() {
        let file: Arc<str> = document.name.as_str().into();
        for (position, &fact) in document.facts.iter().enumerate() {
            let line = document.fact_lines.get(position).map_or(0, |&line| line as usize);
            places.entry(fact).or_insert_with(|| Some(SourceLine { file: file.clone(), line }));
        }
    }
    let unplaced = rules_as_facts.iter().map(|&fact| (fact, Span::NONE));
    for (fact, span) in normaliser.unit.facts.iter().copied().chain(unplaced) {
        places.entry(fact).or_insert_with(|| SourceLine::of(span, context));
    }
    places
}
