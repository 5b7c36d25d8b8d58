//! Reading a text statement by statement, and collecting its errors.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;

use chumsky::Parser;

use super::constants::{BadConstant, Checked, Constants};
use super::grammar;
use super::lexer::{Batch, Token};
use super::scopes::Scopes;
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Quad, QuotedTriple, TermId};
use crate::syntax::parse_errors::MOST_ERRORS;
use crate::syntax::{Source, stretches};

/// The state of reading one text.
pub(super) struct Reader<'s, 'c> {
    pub(super) source: &'s Source,
    pub(super) context: &'c mut Context,
    pub(super) constants: Constants<'s>,
    pub(super) scopes: Scopes<'s>,
    pub(super) document: Document,
    /// The current statement's top-level triples that are not facts.
    pub(super) pending: Vec<QuotedTriple>,
    /// What counts against [`Limit::CopiedTerms`].
    pub(super) copied_terms: usize,
    /// Whether plain statements skip the grammar. Tests turn it off, to compare the two routes.
    pub(super) takes_short_cut: bool,
    /// The offset of each line feed, if facts are to be located.
    pub(super) line_ends: Arc<[usize]>,
    /// Set when a span is first needed, so that a text of plain data is not kept.
    pub(super) file: Option<FileId>,
    errors: Vec<Diagnostic>,
    /// The limit that ended the reading.
    exceeded: Option<Error>,
}

impl<'s, 'c> Reader<'s, 'c> {
    pub(super) fn new(source: &'s Source, context: &'c mut Context) -> Self {
        let located = if source.locate_facts { source.text.as_bytes() } else { &[] };
        let line_ends = memchr::memchr_iter(b'\n', located).collect();
        let constants = Constants::new(source, context.blank_scope());
        Self { line_ends, ..Self::with(source, context, constants) }
    }

    pub(super) fn with(
        source: &'s Source,
        context: &'c mut Context,
        constants: Constants<'s>,
    ) -> Self {
        Self {
            source,
            constants,
            context,
            scopes: Scopes::default(),
            document: Document { name: source.name.clone(), ..Document::default() },
            pending: Vec::new(),
            copied_terms: 0,
            takes_short_cut: true,
            line_ends: Arc::default(),
            file: None,
            errors: Vec::new(),
            exceeded: None,
        }
    }

    /// Reads the text, in stretches of about `length` bytes.
    pub(super) fn read(mut self, length: usize) -> Result<Document> {
        let text = self.source.text.as_str();
        let start = text.len() - text.trim_start_matches('\u{feff}').len();
        stretches::read(&mut self, text, start, length);
        if self.errors.len() > MOST_ERRORS {
            self.errors.truncate(MOST_ERRORS);
            let name = &self.source.name;
            self.errors.push(Diagnostic::new(format!("{name} has more errors than those shown")));
        }
        Error::unless_empty(ErrorKind::Input, std::mem::take(&mut self.errors))?;
        self.exceeded.take().map_or(Ok(()), Err)?;
        self.warn_of_leniency();
        self.document.prefixes = self.constants.declared;
        self.context.declare_prefixes(&self.document.prefixes);
        Ok(self.document)
    }

    pub(super) fn has_failed(&self) -> bool {
        !self.errors.is_empty() || self.exceeded.is_some()
    }

    /// Reads whole statements of `text` that cover the range. Returns their end, or that of the
    /// text if reading is over.
    pub(super) fn read_statements(&mut self, text: &str, range: Range<usize>) -> usize {
        let end = self.read_batches(text, range).map_err(|error| self.exceeded = Some(error));
        end.ok().flatten().filter(|_| self.errors.len() <= MOST_ERRORS).unwrap_or(text.len())
    }

    fn read_batches(&mut self, text: &str, range: Range<usize>) -> Result<Option<usize>> {
        let deepest = self.context.limits.get(Limit::Nesting);
        let (mut batch, mut next) = (Batch::default(), Some(range.start));
        while let Some(offset) =
            next.filter(|&at| at < range.end && self.errors.len() <= MOST_ERRORS)
        {
            self.context.limits.check_time(Span::NONE)?;
            next = batch.fill(text, offset..range.end, deepest);
            if let Some(resumption) = self.read_batch(&batch)? {
                next = Some(resumption);
            } else if let Some(bracket) = batch.too_deep {
                self.check(Limit::Nesting, usize::MAX, bracket.range())?;
            }
        }
        Ok(next)
    }

    /// Returns an offset if an error makes the rest of the batch unreliable.
    fn read_batch(&mut self, batch: &Batch) -> Result<Option<usize>> {
        let grammar = LazyCell::new(grammar::top_level);
        for tokens in batch.statements() {
            if self.takes_short_cut && self.read_plain(tokens) {
                continue;
            }
            match grammar.parse(tokens).into_result() {
                Ok(statement) => self.lower(&statement, extent(tokens))?,
                Err(mismatches) => {
                    let mismatch = mismatches.first().copied().unwrap_or_default();
                    let (file, text) = (self.file(), self.source.text.as_str());
                    self.errors.push(mismatch.diagnostic(tokens, text, file));
                    if let Some(offset) = mismatch.resumption(tokens, text) {
                        return Ok(Some(offset));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Adds a fact whose object is written at `offset`.
    #[inline]
    pub(super) fn add_fact(&mut self, triple: [TermId; 3], offset: usize) {
        self.document.facts.push(Quad { model: DEFAULT_MODEL, triple });
        if self.source.locate_facts {
            let line = self.line_ends.partition_point(|&end| end < offset) + 1;
            self.document.fact_lines.push(u32::try_from(line).unwrap_or(u32::MAX));
        }
    }

    pub(super) fn file(&mut self) -> FileId {
        let Source { name, text, .. } = self.source;
        *self.file.get_or_insert_with(|| self.context.sources.add(name, text.clone()))
    }

    pub(super) fn span(&mut self, place: Range<usize>) -> Span {
        Span::new(self.file(), place)
    }

    pub(super) fn check(&mut self, limit: Limit, amount: usize, place: Range<usize>) -> Result<()> {
        if amount <= self.context.limits.get(limit) {
            return Ok(());
        }
        let span = self.span(place);
        Err(self.context.limits.exceeded(limit, span))
    }

    /// Keeps a fault as an error, unless it repeats one, as each use of an undeclared prefix does.
    pub(super) fn record<T>(&mut self, outcome: Checked<T>) -> Option<T> {
        let keep = |fault: Box<BadConstant>| {
            let is_new = || self.errors.iter().all(|error| error.message != fault.message);
            if self.errors.len() <= MOST_ERRORS && is_new() {
                let span = self.span(fault.place);
                self.errors.push(Diagnostic::new(fault.message).at(span).hint(fault.hint));
            }
        };
        outcome.map_err(keep).ok()
    }

    fn warn_of_leniency(&mut self) {
        let Some((count, first)) = self.constants.tally.tolerated else { return };
        let Source { name, text, .. } = self.source;
        let start = text[..first.start].rfind('\n').map_or(0, |end| end + 1);
        let line = memchr::memchr_iter(b'\n', text[..start].as_bytes()).count() + 1;
        let excerpt = text[start..].lines().next().unwrap_or("").to_owned();
        let file = self.context.sources.add_excerpt(name, excerpt, line);
        let what = if count == 1 { "IRI or language tag" } else { "IRIs or language tags" };
        let warning = Diagnostic::new(format!("{name}: let through {count} invalid {what}"));
        let span = Span::new(file, first.start - start..first.end - start);
        self.context.warn(warning.label(span, "the first"));
    }
}

fn extent(tokens: &[Token]) -> Range<usize> {
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start..last.end)
}
