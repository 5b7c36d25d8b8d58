//! A short cut for the statements that dumps consist of: terms, `;`, `,` and `.`, with ASCII names
//! and strings on one line. It builds nothing but the terms themselves.
//!
//! It gives up on anything else, errors included, and what it accepts it reads as oxttl does.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use oxiri::Iri;

use super::lenient::is_valid_tag;
use super::turtle::Reading;
use crate::logic::vocabulary::{
    DEFAULT_MODEL, RDF_DIR_LANG_STRING, RDF_LANG_STRING, RDF_TYPE, XSD_BOOLEAN, XSD_DECIMAL,
    XSD_DOUBLE, XSD_INTEGER, XSD_STRING,
};
use crate::logic::{Quad, Term, TermId};
use crate::syntax::Syntax;
use crate::syntax::spelling::{ends_in_authority, is_bare_literal};

const RECENT_NAMES: usize = 128;

/// Reads statements from the start of the range, and returns where the first other one starts.
pub(super) fn read(reading: &mut Reading<'_>, range: Range<usize>) -> usize {
    let (text, is_turtle) = (&reading.source.text[..range.end], reading.syntax == Syntax::Turtle);
    let (buffer, recent) = (String::new(), [(&[][..], DEFAULT_MODEL); RECENT_NAMES]);
    let (at, namespaces) = (range.start, HashMap::default());
    let mut scanner = Scanner { reading, text, at, is_turtle, buffer, recent, namespaces };
    loop {
        scanner.skip_space_and_comments();
        let (start, count) = (scanner.at, scanner.reading.part.facts.len());
        if (if is_turtle { scanner.statement() } else { scanner.line() }).is_none() {
            reading.part.truncate(count);
            return start;
        }
    }
}

struct Scanner<'a, 's> {
    reading: &'a mut Reading<'s>,
    text: &'s str,
    at: usize,
    is_turtle: bool,
    buffer: String,
    /// Prefixed names as written, by hash: most were seen a few lines before.
    recent: [(&'s [u8], TermId); RECENT_NAMES],
    /// The prefixes that were used, which are found sooner here than among the directives.
    namespaces: HashMap<&'s str, String>,
}

impl<'s> Scanner<'_, 's> {
    fn statement(&mut self) -> Option<()> {
        let subject = self.node()?;
        loop {
            let predicate = if self.keyword("a") { RDF_TYPE } else { self.iri()? };
            loop {
                let (start, object) = (self.at, self.object()?);
                self.add(DEFAULT_MODEL, [subject, predicate, object], start);
                if !self.punctuation(b',') {
                    break;
                }
            }
            if !self.punctuation(b';') || self.peek() == b'.' {
                return self.full_stop();
            }
        }
    }

    /// A line of N-Triples or N-Quads.
    fn line(&mut self) -> Option<()> {
        let start = self.at;
        let triple = [self.node()?, self.iri()?, self.object()?];
        let is_named = self.reading.syntax == Syntax::NQuads && self.peek() != b'.';
        let model = if is_named { self.node()? } else { DEFAULT_MODEL };
        self.add(model, triple, start);
        self.full_stop()?;
        self.skip_gap();
        (matches!(self.peek(), b'\n' | b'\r' | b'#') || self.at == self.text.len()).then_some(())
    }

    #[inline]
    fn add(&mut self, model: TermId, triple: [TermId; 3], offset: usize) {
        self.reading.part.facts.push(Quad { model, triple });
        self.reading.locate(offset);
    }

    fn full_stop(&mut self) -> Option<()> {
        (self.peek() == b'.' && self.is_token_end(self.at)).then(|| self.at += 1)
    }

    fn node(&mut self) -> Option<TermId> {
        if !self.rest().starts_with(b"_:") {
            return self.iri();
        }
        self.at += 2;
        let label = self.name().filter(|label| !label.is_empty())?;
        self.intern(Term::Blank(label))
    }

    fn object(&mut self) -> Option<TermId> {
        match self.peek() {
            b'"' => self.literal(),
            _ if !self.is_turtle => self.node(),
            b'0'..=b'9' | b'+' | b'-' => self.number(),
            b't' if self.keyword("true") => self.intern(Term::Literal("true", XSD_BOOLEAN)),
            b'f' if self.keyword("false") => self.intern(Term::Literal("false", XSD_BOOLEAN)),
            _ => self.node(),
        }
    }

    fn iri(&mut self) -> Option<TermId> {
        let id = if self.peek() == b'<' { self.bracketed_iri() } else { self.prefixed_name() };
        self.skip_gap();
        id
    }

    fn bracketed_iri(&mut self) -> Option<TermId> {
        let length = memchr::memchr(b'>', self.rest())?;
        let written = &self.text[self.at + 1..self.at + length];
        self.at += length + 1;
        let terms = &mut self.reading.part.terms;
        // What is known is valid, unless leniency let it in with a backslash that is an escape here.
        if let Some(id) = terms.find(Term::Iri(written)) {
            return (!self.reading.source.lenient || !written.contains('\\')).then_some(id);
        }
        match &self.reading.directives.base {
            Some(base) if self.is_turtle => {
                self.buffer.clear();
                base.resolve_into(written, &mut self.buffer).ok()?;
                Some(terms.iri(&self.buffer))
            }
            _ => Iri::parse(written).ok().map(|_| terms.iri(written)),
        }
    }

    fn prefixed_name(&mut self) -> Option<TermId> {
        let start = self.at;
        let prefix = self.take(is_name_byte);
        (self.is_turtle && self.peek() == b':').then(|| self.at += 1)?;
        let local = self.name()?;
        let written = &self.text.as_bytes()[start..self.at];
        let slot = FixedState::default().hash_one(written) as usize % RECENT_NAMES;
        if self.recent[slot].0 != written {
            self.buffer.clone_from(match self.namespaces.entry(prefix) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let namespace = self.reading.directives.prefixes.get(prefix);
                    new.insert(namespace.filter(|iri| !ends_in_authority(iri))?.clone())
                }
            });
            self.buffer.push_str(local);
            self.recent[slot] = (written, self.reading.part.terms.iri(&self.buffer));
        }
        Some(self.recent[slot].1)
    }

    /// A local name or a blank node's label; it may be empty.
    #[inline]
    fn name(&mut self) -> Option<&'s str> {
        let name = self.token(is_name_byte)?;
        (!name.starts_with(['-', '.']) && !name.ends_with('.')).then_some(name)
    }

    fn number(&mut self) -> Option<TermId> {
        let lexical =
            self.token(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'))?;
        let mut datatypes = [XSD_INTEGER, XSD_DECIMAL, XSD_DOUBLE].into_iter();
        let datatype = datatypes.find(|&datatype| is_bare_literal(lexical, datatype))?;
        self.intern(Term::Literal(lexical, datatype))
    }

    fn literal(&mut self) -> Option<TermId> {
        self.at += 1;
        let start = self.at;
        let mut unescaped = String::new();
        let mut copied = start;
        loop {
            self.at += memchr::memchr3(b'"', b'\\', b'\n', self.rest())?;
            if self.peek() != b'\\' {
                break;
            }
            unescaped.push_str(&self.text[copied..self.at]);
            unescaped.push(self.escape()?);
            copied = self.at;
        }
        let written = &self.text[start..self.at];
        if self.peek() != b'"' || written.as_bytes().contains(&b'\r') {
            return None;
        }
        if copied > start {
            unescaped.push_str(&self.text[copied..self.at]);
        }
        self.at += 1;
        self.annotated(if copied > start { &unescaped } else { written })
    }

    fn escape(&mut self) -> Option<char> {
        let letter = *self.rest().get(1)?;
        self.at += 2;
        if let Some(position) = b"tbnrf\"'\\".iter().position(|&known| known == letter) {
            return Some(char::from(b"\t\x08\n\r\x0c\"'\\"[position]));
        }
        let length = [(b'u', 4), (b'U', 8)].into_iter().find(|known| known.0 == letter)?.1;
        let digits = self.text.get(self.at..self.at + length).filter(|it| !it.starts_with('+'))?;
        self.at += length;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }

    /// The literal that a string makes with what follows it.
    fn annotated(&mut self, lexical: &str) -> Option<TermId> {
        if self.rest().starts_with(b"^^") {
            self.at += 2;
            let datatype =
                self.iri().filter(|&id| id != RDF_LANG_STRING && id != RDF_DIR_LANG_STRING)?;
            return self.intern(Term::Literal(lexical, datatype));
        }
        if self.peek() != b'@' {
            self.is_token_end(self.at).then_some(())?;
            return self.intern(Term::Literal(lexical, XSD_STRING));
        }
        self.at += 1;
        let tag = self.token(is_name_byte).filter(|tag| is_valid_tag(tag))?;
        self.skip_gap();
        Some(self.reading.part.terms.tagged(lexical, tag))
    }

    #[inline]
    fn intern(&mut self, term: Term<'_>) -> Option<TermId> {
        self.skip_gap();
        Some(self.reading.part.terms.intern(term))
    }

    #[inline]
    fn keyword(&mut self, word: &str) -> bool {
        let found =
            self.rest().starts_with(word.as_bytes()) && self.is_token_end(self.at + word.len());
        if found {
            self.at += word.len();
            self.skip_gap();
        }
        found
    }

    #[inline]
    fn punctuation(&mut self, mark: u8) -> bool {
        let found = self.peek() == mark;
        if found {
            self.at += 1;
            self.skip_gap();
        }
        found
    }

    /// A run of such bytes that nothing could continue, without a full stop after it.
    #[inline]
    fn token(&mut self, is_part: impl Fn(u8) -> bool) -> Option<&'s str> {
        let run = self.take(is_part);
        let token = run.strip_suffix('.').unwrap_or(run);
        self.at -= run.len() - token.len();
        self.is_token_end(self.at).then_some(token)
    }

    #[inline]
    fn is_token_end(&self, at: usize) -> bool {
        let is_space = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        match &self.text.as_bytes()[at..] {
            [b'.', after @ ..] => after.first().is_none_or(is_space),
            [byte, ..] => is_space(byte) || matches!(byte, b',' | b';'),
            [] => false,
        }
    }

    /// `is_part` must treat all bytes beyond ASCII alike.
    #[inline]
    fn take(&mut self, is_part: impl Fn(u8) -> bool) -> &'s str {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.iter().position(|&byte| !is_part(byte)).unwrap_or(rest.len());
        &self.text[start..self.at]
    }

    /// Skips what may stand between two tokens of a statement.
    #[inline]
    fn skip_gap(&mut self) {
        if self.is_turtle {
            self.skip_space_and_comments();
        } else {
            self.take(|byte| matches!(byte, b' ' | b'\t'));
        }
    }

    #[inline]
    fn skip_space_and_comments(&mut self) {
        loop {
            match self.peek() {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' => _ = self.take(|byte| !matches!(byte, b'\n' | b'\r')),
                _ => return,
            }
        }
    }

    #[inline]
    fn rest(&self) -> &'s [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte, or zero at the end.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }
}

#[inline]
fn is_name_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}
