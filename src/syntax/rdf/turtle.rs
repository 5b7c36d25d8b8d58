//! Turtle, TriG, N-Triples and N-Quads: sharing a file out among cores and between two parsers.
//!
//! [`plain`](super::plain) reads the simple statements that dumps consist of. All else, and every
//! error, is left to [`grammar`](super::grammar). Where a statement ends is guessed from line
//! ends; a stretch that parses without fault proves the guess at its end right.

use std::collections::BTreeMap;
use std::ops::Range;

use oxiri::Iri;

use super::lenient::Mender;
use super::{Fault, LineCounter, Part, Scanned, grammar, plain};
use crate::parallel;
use crate::syntax::{Source, Syntax};

/// How much is read before the rest is shared out: enough to hold the directives.
const HEAD_BYTES: usize = 1 << 16;
const LEAST_SHARE_BYTES: usize = 1 << 18;
/// What it costs to tell oxttl of a prefix, as the bytes that it could parse in that time.
const PREFIX_COST: usize = 32;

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
    pub(super) part: Part,
    pub(super) faults: Vec<Fault>,
    lines: LineCounter,
}

pub(super) fn scan(syntax: Syntax, source: &Source) -> Scanned {
    let shares = source.text.len() / LEAST_SHARE_BYTES;
    let shares =
        if shares < 2 || syntax == Syntax::TriG { 0 } else { shares.min(parallel::cores()) };
    let mut mender = source.lenient.then(|| Mender::new(&source.base));
    let mended = mender.as_mut().and_then(|mender| mender.hyphenate_tags(&source.text));
    let mended = mended.map(|text| Source { text: text.into(), ..source.clone() });
    Scanned {
        mender,
        ..scan_in_shares(syntax, mended.as_ref().unwrap_or(source), HEAD_BYTES, shares)
    }
}

pub(super) fn scan_in_shares(
    syntax: Syntax,
    source: &Source,
    head: usize,
    shares: usize,
) -> Scanned {
    let text = source.text.as_str();
    let read = |range, directives: &Directives| {
        let mut reading =
            Reading { directives: directives.clone(), ..Reading::new(syntax, source) };
        reading.read(range);
        reading
    };
    let (mut parts, mut done) = (Vec::new(), 0);
    let mut directives = Reading::new(syntax, source).directives;
    // Each round reads on from `done`, supposing that the directives stay as they are.
    for (end, shares) in [(statement_end(text, head), shares.min(1)), (text.len(), shares)] {
        let (ranges, supposed) = (split(text, done..end, shares), directives.clone());
        for (end, reading) in parallel::map(ranges, |range| (range.end, read(range, &supposed))) {
            if !reading.faults.is_empty() || directives != supposed {
                break;
            }
            (done, directives) = (end, reading.directives);
            parts.push(reading.part);
        }
    }
    let rest = read(done..text.len(), &directives);
    parts.push(rest.part);
    let prefixes = rest.directives.prefixes.into_iter().collect();
    Scanned { parts, prefixes, ..Scanned::new(source, text, rest.faults) }
}

/// Cuts a range, where statements seem to end, into at most `count` of about equal length.
fn split(text: &str, range: Range<usize>, count: usize) -> Vec<Range<usize>> {
    let mut start = range.start;
    let share = |index| {
        let end = statement_end(&text[..range.end], range.start + range.len() * index / count);
        std::mem::replace(&mut start, end)..end
    };
    (1..=count).map(share).filter(|range| !range.is_empty()).collect()
}

/// The end of the first line from `from` on that ends in a full stop, or else of the text.
fn statement_end(text: &str, from: usize) -> usize {
    let bytes = text.as_bytes();
    let line_ends = memchr::memchr_iter(b'\n', bytes.get(from..).unwrap_or_default());
    let has_stop = |&end: &usize| {
        bytes[..end - 1].iter().rfind(|byte| !b" \t\r".contains(byte)) == Some(&b'.')
    };
    line_ends.map(|at| from + at + 1).find(has_stop).unwrap_or(text.len())
}

impl<'a> Reading<'a> {
    pub(super) fn new(syntax: Syntax, source: &'a Source) -> Self {
        let base = Iri::parse(source.base.clone()).ok();
        let directives = Directives { base, prefixes: BTreeMap::new() };
        let (part, lines) = (Part::default(), LineCounter::default());
        Self { syntax, source, directives, part, faults: Vec::new(), lines }
    }

    /// Notes that the latest fact is written at `offset`.
    #[inline]
    pub(super) fn locate(&mut self, offset: usize) {
        if self.source.locate_facts {
            self.part.lines.push(self.lines.line_at(&self.source.text, offset));
        }
    }

    fn read(&mut self, range: Range<usize>) {
        if self.syntax == Syntax::TriG {
            return grammar::read(self, range);
        }
        let text = &self.source.text[..range.end];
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
    }

    /// Reads whole statements with oxttl, `window` bytes or more of them, and returns their end.
    fn read_statements(&mut self, text: &str, start: usize, mut window: usize) -> usize {
        let count = self.part.facts.len();
        loop {
            let end = statement_end(text, start + window);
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
