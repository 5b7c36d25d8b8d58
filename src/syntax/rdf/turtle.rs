//! Turtle, TriG, N-Triples and N-Quads: sharing a file out among cores and between two parsers.
//!
//! [`plain`](super::plain) reads the simple statements that dumps consist of. All else, and every
//! error, is left to [`grammar`](super::grammar).

use std::collections::BTreeMap;
use std::ops::Range;

use oxiri::Iri;

use super::lenient::Mender;
use super::lower::Mover;
use super::rdf12_guards::{triple_term_past, with_plain_reifiers};
use super::{LineCounter, ScanError, Scanned, ScannedStatements, grammar, plain};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::{Document, Quad, Terms};
use crate::syntax::stretches::{
    self, Helper, MOST_SHARED_PREFIXES, ReadsInStretches, STRETCH_BYTES,
};
use crate::syntax::{Source, Syntax};

/// What it costs to tell oxttl of a prefix, as the bytes that it could parse in that time.
const PREFIX_COST: usize = 32;
/// The levels of triple terms that any thread has the stack for.
const DEEPEST_FOR_A_HELPER: usize = 100;

/// The base and prefixes in force.
#[derive(Clone, PartialEq)]
pub(super) struct Directives {
    pub(super) base: Option<Iri<String>>,
    pub(super) prefixes: BTreeMap<String, String>,
}

/// The reading of one stretch of a file.
pub(super) struct Reading<'a> {
    pub(super) syntax: Syntax,
    pub(super) source: &'a Source,
    pub(super) directives: Directives,
    pub(super) part: ScannedStatements,
    pub(super) faults: Vec<ScanError>,
    lines: LineCounter,
}

/// Reads a file on this thread.
pub(super) fn scan(syntax: Syntax, source: &Source) -> Scanned {
    let (mended, mender) = mended(syntax, source);
    let mut reading = Reading::new(syntax, &mended);
    reading.read(&mended.text, 0..mended.text.len());
    Scanned { mender, ..reading.finish().quoting(&source.text) }
}

/// Whether triple terms nest past the limit, or too deeply for a stack of ordinary size.
pub(super) fn nests_deeply(source: &Source, limits: &Limits) -> bool {
    triple_term_past(limits.get(Limit::Nesting).min(DEEPEST_FOR_A_HELPER), &source.text).is_some()
}

/// Reads a file on every core, unless it needs the stack of this thread.
pub(super) fn parse(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Document> {
    let Source { name, text, .. } = source;
    if !nests_deeply(source, &context.limits) {
        return parse_in_stretches(syntax, source, STRETCH_BYTES, context);
    }
    if let Some(bracket) = triple_term_past(context.limits.get(Limit::Nesting), text) {
        let error = context.limits.exceeded(Limit::Nesting, Span::NONE);
        return Err(ScanError::placing(bracket, error).report(name, text, context));
    }
    scan(syntax, source).lower(context)
}

/// Reads a file on every core, in stretches of about `length` bytes.
pub(super) fn parse_in_stretches(
    syntax: Syntax,
    source: &Source,
    length: usize,
    context: &mut Context,
) -> Result<Document> {
    let (mended, mender) = mended(syntax, source);
    let (reading, mover) = (Reading::new(syntax, &mended), Mover::new(mender, context));
    let mut reader = Reader { reading, mover };
    stretches::read(&mut reader, &mended.text, 0, length);
    reader.mover.finish(reader.reading.finish().quoting(&source.text))
}

fn mended(syntax: Syntax, source: &Source) -> (Source, Option<Mender>) {
    let mut mender = source.lenient.then(|| Mender::new(&source.base));
    let mut mended = mender.as_mut().and_then(|mender| mender.respell(&source.text));
    if matches!(syntax, Syntax::Turtle | Syntax::TriG) {
        mended = with_plain_reifiers(mended.as_deref().unwrap_or(&source.text)).or(mended);
    }
    let text = mended.map_or_else(|| source.text.clone(), Into::into);
    (Source { text, ..source.clone() }, mender)
}

struct Reader<'s, 'c> {
    reading: Reading<'s>,
    mover: Mover<'c>,
}

impl<'s> ReadsInStretches<'s> for Reader<'s, '_> {
    type Stretch = ScannedStatements;

    fn destination(&mut self) -> (&mut Terms, &mut Vec<Quad>) {
        (&mut self.mover.context.terms, &mut self.mover.document.facts)
    }

    fn read_alone(&mut self, range: Range<usize>) -> usize {
        let end = self.reading.read(&self.reading.source.text, range);
        self.mover.append(std::mem::take(&mut self.reading.part));
        end
    }

    fn helper(&self) -> Option<Helper<'s, ScannedStatements>> {
        let Reading { syntax, source, ref directives, .. } = self.reading;
        let directives =
            (directives.prefixes.len() <= MOST_SHARED_PREFIXES).then(|| directives.clone())?;
        Some(Box::new(move |range| {
            let part = ScannedStatements::of(Terms::for_text(range.len()));
            let mut helper = Reading::under(directives.clone(), part, syntax, source);
            helper.read(&source.text[..range.end], range);
            (helper.faults.is_empty() && helper.directives == directives).then_some(helper.part)
        }))
    }

    fn accept(&mut self, part: ScannedStatements) -> bool {
        self.mover.append(part);
        true
    }
}

impl<'a> Reading<'a> {
    pub(super) fn new(syntax: Syntax, source: &'a Source) -> Self {
        let base = Iri::parse(source.base.clone()).ok();
        let directives = Directives { base, prefixes: BTreeMap::new() };
        Self::under(directives, ScannedStatements::default(), syntax, source)
    }

    fn under(
        directives: Directives,
        part: ScannedStatements,
        syntax: Syntax,
        source: &'a Source,
    ) -> Self {
        Self { syntax, source, directives, part, faults: Vec::new(), lines: LineCounter::default() }
    }

    pub(super) fn finish(self) -> Scanned {
        let prefixes = self.directives.prefixes.into_iter().collect();
        let scanned = Scanned::new(self.source, &self.source.text, self.faults);
        Scanned { part: self.part, prefixes, ..scanned }
    }

    /// Notes that the latest fact is written at `offset`.
    #[inline]
    pub(super) fn locate(&mut self, offset: usize) {
        if self.source.locate_facts {
            self.part.lines.push(self.lines.line_at(&self.source.text, offset));
        }
    }

    /// Reads whole statements of `text` that cover the range, and returns their end.
    fn read(&mut self, text: &str, range: Range<usize>) -> usize {
        if self.syntax == Syntax::TriG {
            grammar::read(self, range.start..text.len());
            return text.len();
        }
        let (mut at, mut window) = (range.start, 0);
        while at < range.end {
            let stop = plain::read(self, at..range.end);
            // Where little is plain, ever longer stretches go to oxttl.
            let least = PREFIX_COST * self.directives.prefixes.len();
            window = if stop - at > window {
                least
            } else {
                (2 * window).clamp(least, least + (1 << 20))
            };
            at = if stop < range.end { self.read_statements(text, stop, window) } else { stop };
        }
        at
    }

    /// Reads whole statements with oxttl, `window` bytes or more of them, and returns their end.
    fn read_statements(&mut self, text: &str, start: usize, mut window: usize) -> usize {
        let count = self.part.facts.len();
        loop {
            let end = stretches::full_stops(text, start + window).next().unwrap_or(text.len());
            grammar::read(self, start..end);
            if self.faults.is_empty() || end == text.len() {
                return end;
            }
            self.faults.clear();
            self.part.truncate(count);
            window = 4 * (end - start);
        }
    }
}
