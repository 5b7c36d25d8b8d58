//! Reading a long text on every core, in short stretches.
//!
//! A helper reads a stretch into a term table of its own, which is small enough to stay in the
//! cache, and the reader takes the stretches in order. Where a statement ends is guessed from line
//! ends; a stretch that parses without fault proves the guess at its end right. What a helper
//! cannot read, every error included, the reader reads alone.

use std::ops::{ControlFlow, Range};

use crate::logic::{Quad, Terms};
use crate::parallel;

/// The length of a stretch.
pub(super) const STRETCH_BYTES: usize = 1 << 17;
/// Each helper copies the prefixes. With more than this, that costs as much as its reading.
pub(super) const MOST_SHARED_PREFIXES: usize = 1_000;
const SHORT_FACT_BYTES: usize = 24;
/// How many line ends are looked at for one that no indented line follows.
const ENDS_TRIED: usize = 200;

/// A reader of a language whose statements end in full stops.
pub(super) trait ReadsInStretches<'s> {
    /// What a helper makes of a stretch.
    type Stretch: Send;

    /// The tables that the text goes into.
    fn destination(&mut self) -> (&mut Terms, &mut Vec<Quad>);

    /// Reads whole statements from the start of the range, at least to its end. Returns where it
    /// stopped, or the end of the text if reading is over.
    fn read_alone(&mut self, range: Range<usize>) -> usize;

    /// Reads a stretch as if it came next. It gives `None` for one that has a fault, or that
    /// changes how later text is read.
    fn helper(&self) -> Option<Helper<'s, Self::Stretch>>;

    /// Takes the stretch that comes next, or leaves it to be read alone and returns false.
    fn accept(&mut self, stretch: Self::Stretch) -> bool;
}

pub(super) type Helper<'s, T> = Box<dyn Fn(Range<usize>) -> Option<T> + Sync + 's>;

/// Whether a text is long enough to gain from helpers.
pub(super) fn is_long(text: &str) -> bool {
    text.len() > 3 * STRETCH_BYTES
}

/// Reads a text from `at`, in stretches of about `length` bytes.
pub(super) fn read<'s>(
    reader: &mut impl ReadsInStretches<'s>,
    text: &str,
    mut at: usize,
    length: usize,
) {
    if is_long(text) {
        let (terms, facts) = reader.destination();
        terms.reserve_for_text(text.len());
        facts.reserve(text.len() / SHORT_FACT_BYTES);
    }
    let mut alone = length / 4;
    while at < text.len() {
        at = reader.read_alone(at..statement_end(text, at + alone));
        let start = at;
        if let Some(helper) = (text.len() - at > 2 * length).then(|| reader.helper()).flatten() {
            let take = |range: &Range<usize>, stretch: Option<_>| {
                if !stretch.is_some_and(|stretch| reader.accept(stretch)) {
                    return ControlFlow::Break(());
                }
                at = range.end;
                ControlFlow::Continue(())
            };
            _ = parallel::stream(&split(text, start, length), |range| helper(range.clone()), take);
        }
        // Where helpers soon give up, their work is wasted, so they are asked ever less often.
        alone = if at - start > 4 * length { length } else { (2 * alone).max(length) };
    }
}

fn split(text: &str, mut at: usize, length: usize) -> Vec<Range<usize>> {
    let next = || {
        let start = at;
        at = statement_end(text, start + length);
        (start < at).then_some(start..at)
    };
    std::iter::from_fn(next).collect()
}

/// The end of a line from `from` on that ends in a full stop, or else of the text. A stop before
/// an indented line or a brace is likely to be inside a formula.
fn statement_end(text: &str, from: usize) -> usize {
    let is_outermost = |&end: &usize| !text[end..].starts_with([' ', '\t', '}']);
    let outermost = full_stops(text, from).take(ENDS_TRIED).find(is_outermost);
    outermost.or_else(|| full_stops(text, from).next()).unwrap_or(text.len())
}

/// The ends of the lines from `from` on that end in a full stop.
pub(super) fn full_stops(text: &str, from: usize) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let line_ends = memchr::memchr_iter(b'\n', bytes.get(from..).unwrap_or_default());
    let has_stop = |&end: &usize| {
        bytes[..end - 1].iter().rfind(|byte| !b" \t\r".contains(byte)) == Some(&b'.')
    };
    line_ends.map(move |at| from + at + 1).filter(has_stop)
}
