//! Ground terms, interned so that equal terms have equal ids.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::term_index::TermIndex;
use super::vocabulary::{RDF_NIL, WELL_KNOWN, XSD_BOOLEAN, XSD_INTEGER, XSD_STRING};
use crate::prefetch::{FETCHED_TOGETHER, prefetch};

/// A term's number in its [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// The id of the term that was interned at this position.
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The term's position; ids are dense, so this can index a table.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A view of one ground term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term<'a> {
    /// An absolute IRI. The empty list is the IRI `rdf:nil`.
    Iri(&'a str),
    /// A blank node. Labels are unique across documents and match `[A-Za-z0-9_]+`.
    Blank(&'a str),
    /// A literal's lexical form, as written, and its datatype IRI.
    Literal(&'a str, TermId),
    /// A string and its language tag, in lower case. A base direction is part of the tag, as in
    /// `ar--rtl`.
    Tagged(&'a str, &'a str),
    /// A universal variable inside a quoted formula.
    Variable(&'a str),
    /// A list's first member and the rest of the list.
    Cons(TermId, TermId),
    /// A symbol applied to arguments. With a blank node as symbol it is a Skolem term, and with
    /// [`TRIPLE_TERM`](super::vocabulary::TRIPLE_TERM) and three arguments a triple term.
    Function(TermId, &'a [TermId]),
    /// A quoted formula: its triples, sorted by id, each once.
    Formula(&'a [[TermId; 3]]),
    /// An N3 set: its members, sorted by id, each once.
    Set(&'a [TermId]),
    /// A Metalog bag: its members, sorted by id.
    Bag(&'a [TermId]),
}

#[derive(Clone, Copy)]
enum Kind {
    Iri,
    Blank,
    Literal,
    Tagged,
    Variable,
    Cons,
    Function,
    Formula,
    Set,
    Bag,
}

#[derive(Clone, Copy)]
struct Entry {
    start: usize,
    length: usize,
    /// The datatype, the function symbol, or the length of the language tag.
    extra: u32,
    depth: u16,
    kind: Kind,
}

#[derive(Clone)]
struct Arena {
    entries: Vec<Entry>,
    text: String,
    parts: Vec<TermId>,
}

impl Arena {
    #[inline(always)]
    fn get(&self, id: TermId) -> Term<'_> {
        let entry = &self.entries[id.index()];
        let range = entry.start..entry.start + entry.length;
        match entry.kind {
            Kind::Iri => Term::Iri(self.text_of(entry)),
            Kind::Blank => Term::Blank(self.text_of(entry)),
            Kind::Variable => Term::Variable(self.text_of(entry)),
            Kind::Literal => Term::Literal(self.text_of(entry), TermId(entry.extra)),
            Kind::Tagged => {
                let (language, text) = self.text_of(entry).split_at(entry.extra as usize);
                Term::Tagged(text, language)
            }
            Kind::Cons => Term::Cons(self.parts[entry.start], self.parts[entry.start + 1]),
            Kind::Function => Term::Function(TermId(entry.extra), &self.parts[range]),
            Kind::Formula => Term::Formula(self.parts[range].as_chunks().0),
            Kind::Set => Term::Set(&self.parts[range]),
            Kind::Bag => Term::Bag(&self.parts[range]),
        }
    }

    /// Checked slicing would read the text to find its character boundaries: a second cache miss
    /// for each term, of which most callers want only the kind.
    #[inline]
    fn text_of(&self, entry: &Entry) -> &str {
        // SAFETY: `text_entry` made the range from whole strings, and `text` only ever grows.
        unsafe { self.text.get_unchecked(entry.start..entry.start + entry.length) }
    }

    fn push(&mut self, term: Term<'_>) -> TermId {
        let entry = match term {
            Term::Iri(text) => self.text_entry(Kind::Iri, "", text, 0),
            Term::Blank(text) => self.text_entry(Kind::Blank, "", text, 0),
            Term::Variable(text) => self.text_entry(Kind::Variable, "", text, 0),
            Term::Literal(text, datatype) => self.text_entry(Kind::Literal, "", text, datatype.0),
            Term::Tagged(text, language) => {
                self.text_entry(Kind::Tagged, language, text, language.len() as u32)
            }
            Term::Cons(first, rest) => {
                let depth = self.depth(first).saturating_add(1).max(self.depth(rest));
                Entry { depth, ..self.parts_entry(Kind::Cons, &[first, rest], 0) }
            }
            Term::Function(symbol, args) => self.parts_entry(Kind::Function, args, symbol.0),
            Term::Formula(triples) => self.parts_entry(Kind::Formula, triples.as_flattened(), 0),
            Term::Set(members) => self.parts_entry(Kind::Set, members, 0),
            Term::Bag(members) => self.parts_entry(Kind::Bag, members, 0),
        };
        self.entries.push(entry);
        TermId::from_index(self.entries.len() - 1)
    }

    fn text_entry(&mut self, kind: Kind, prefix: &str, text: &str, extra: u32) -> Entry {
        let start = self.text.len();
        self.text.push_str(prefix);
        self.text.push_str(text);
        Entry { start, length: self.text.len() - start, extra, depth: 0, kind }
    }

    fn parts_entry(&mut self, kind: Kind, parts: &[TermId], extra: u32) -> Entry {
        let start = self.parts.len();
        self.parts.extend_from_slice(parts);
        let deepest = parts.iter().map(|&part| self.depth(part)).max().unwrap_or(0);
        Entry { start, length: parts.len(), extra, depth: deepest.saturating_add(1), kind }
    }

    fn depth(&self, id: TermId) -> u16 {
        self.entries[id.index()].depth
    }
}

/// The table of all terms of a run.
///
/// ```
/// use horncast::logic::{Term, Terms};
///
/// let mut terms = Terms::new();
/// let one = terms.integer(1);
/// let list = terms.list(&[one, one]);
/// assert_eq!(list, terms.list(&[one, one]));
/// assert!(matches!(terms.get(list), Term::Cons(first, _) if first == one));
/// ```
#[derive(Clone)]
pub struct Terms {
    arena: Arena,
    ids: TermIndex,
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

#[inline(always)]
fn short_hash(term: Term<'_>) -> u32 {
    let state = FixedState::default();
    (match term {
        Term::Iri(iri) => state.hash_one(iri.as_bytes()),
        _ => state.hash_one(term),
    }) as u32
}

impl Terms {
    /// A table that holds only the [`vocabulary`](super::vocabulary).
    pub fn new() -> Self {
        Self::for_text(0)
    }

    /// The same, with room for the terms that a short stretch of data is likely to have.
    pub(crate) fn for_text(bytes: usize) -> Self {
        let arena = Arena { entries: Vec::new(), text: String::new(), parts: Vec::new() };
        let ids = TermIndex::with_room_for(bytes.min(1 << 20) / 16);
        let mut terms = Self { arena, ids };
        terms.reserve_for_text(2 * bytes);
        for (namespace, local) in WELL_KNOWN {
            terms.iri(&[*namespace, *local].concat());
        }
        terms
    }

    /// Makes room for the terms of so many bytes of data. Growing by copying would touch twice the
    /// memory, and what is not used is never touched.
    pub(crate) fn reserve_for_text(&mut self, bytes: usize) {
        self.arena.entries.reserve(bytes / 24);
        self.arena.text.reserve(bytes);
    }

    /// The id of `term`. The parts of a formula, set or bag must be sorted as [`Term`] says.
    #[inline]
    pub fn intern(&mut self, term: Term<'_>) -> TermId {
        let hash = short_hash(term);
        self.find_hashed(term, hash).unwrap_or_else(|| self.add(term, hash))
    }

    fn add(&mut self, term: Term<'_>, hash: u32) -> TermId {
        let id = self.arena.push(term);
        self.ids.insert(hash, id);
        id
    }

    /// The id of `term`, if it has one.
    pub fn find(&self, term: Term<'_>) -> Option<TermId> {
        self.find_hashed(term, short_hash(term))
    }

    #[inline(always)]
    fn find_hashed(&self, term: Term<'_>, hash: u32) -> Option<TermId> {
        self.ids.find(hash, |id| match (term, self.arena.get(id)) {
            (Term::Iri(left), Term::Iri(right)) => left == right,
            (left, right) => left == right,
        })
    }

    /// Makes it quicker to intern the terms of another table in about their order, if it is
    /// called before each.
    #[inline]
    pub(crate) fn prepare_to_intern(&self, from: &Terms, next: TermId) {
        if next.index().is_multiple_of(FETCHED_TOGETHER) {
            self.prefetch_twins(from, next.index());
        }
    }

    fn prefetch_twins(&self, from: &Terms, start: usize) {
        let ids = (start..from.count().min(start + FETCHED_TOGETHER)).map(TermId::from_index);
        let hashes: Vec<u32> =
            ids.map(|id| short_hash(from.get(id))).inspect(|&it| self.ids.prefetch(it)).collect();
        let twins: Vec<TermId> =
            hashes.into_iter().filter_map(|hash| self.ids.find(hash, |_| true)).collect();
        self.prefetch(twins.iter().copied());
    }

    /// Makes it quicker to look at some dozens of terms.
    pub(crate) fn prefetch(&self, ids: impl Iterator<Item = TermId> + Clone) {
        ids.clone().for_each(|id| prefetch(&self.arena.entries, id.index()));
        for id in ids {
            if let Term::Iri(text) | Term::Blank(text) | Term::Literal(text, _) = self.get(id) {
                prefetch(text.as_bytes(), 0);
                prefetch(text.as_bytes(), text.len().wrapping_sub(1));
            }
        }
    }

    /// What an id stands for.
    #[inline(always)]
    pub fn get(&self, id: TermId) -> Term<'_> {
        self.arena.get(id)
    }

    /// How many terms there are. A term's parts have smaller ids than the term.
    pub fn count(&self) -> usize {
        self.arena.entries.len()
    }

    /// Whether any term has parts.
    pub(crate) fn has_compounds(&self) -> bool {
        !self.arena.parts.is_empty()
    }

    /// How deeply the term nests; a list's length does not count.
    pub fn depth(&self, id: TermId) -> usize {
        usize::from(self.arena.depth(id))
    }

    /// Interns an IRI.
    #[inline]
    pub fn iri(&mut self, iri: &str) -> TermId {
        self.intern(Term::Iri(iri))
    }

    /// Interns a blank node.
    pub fn blank(&mut self, label: &str) -> TermId {
        self.intern(Term::Blank(label))
    }

    /// Interns a typed literal.
    pub fn literal(&mut self, lexical: &str, datatype: TermId) -> TermId {
        self.intern(Term::Literal(lexical, datatype))
    }

    /// Interns a plain string.
    pub fn string(&mut self, text: &str) -> TermId {
        self.literal(text, XSD_STRING)
    }

    /// Interns a string with a language tag.
    pub fn tagged(&mut self, text: &str, language: &str) -> TermId {
        self.intern(Term::Tagged(text, &language.to_ascii_lowercase()))
    }

    /// Interns an `xsd:integer` in its canonical form.
    pub fn integer(&mut self, value: i64) -> TermId {
        self.literal(itoa::Buffer::new().format(value), XSD_INTEGER)
    }

    /// Interns `true` or `false`.
    pub fn boolean(&mut self, value: bool) -> TermId {
        self.literal(if value { "true" } else { "false" }, XSD_BOOLEAN)
    }

    /// Interns a list.
    pub fn list(&mut self, members: &[TermId]) -> TermId {
        members.iter().rfold(RDF_NIL, |rest, &first| self.intern(Term::Cons(first, rest)))
    }

    /// Interns a quoted formula of triples in any order. The empty formula is `true`.
    pub fn formula(&mut self, mut triples: Vec<[TermId; 3]>) -> TermId {
        if triples.is_empty() {
            return self.boolean(true);
        }
        triples.sort_unstable();
        triples.dedup();
        self.intern(Term::Formula(&triples))
    }

    /// Interns a set of members in any order.
    pub fn set(&mut self, mut members: Vec<TermId>) -> TermId {
        members.sort_unstable();
        members.dedup();
        self.intern(Term::Set(&members))
    }

    /// Interns a bag of members in any order.
    pub fn bag(&mut self, mut members: Vec<TermId>) -> TermId {
        members.sort_unstable();
        self.intern(Term::Bag(&members))
    }

    /// The members of a list, or `None` for any other term.
    pub fn members(&self, mut list: TermId) -> Option<Vec<TermId>> {
        let mut members = Vec::new();
        while let Term::Cons(first, rest) = self.get(list) {
            members.push(first);
            list = rest;
        }
        (list == RDF_NIL).then_some(members)
    }

    /// Whether RDF sees a blank node here: a blank node proper, or a Skolem term.
    pub fn is_blank(&self, id: TermId) -> bool {
        match self.get(id) {
            Term::Blank(_) => true,
            Term::Function(symbol, _) => matches!(self.get(symbol), Term::Blank(_)),
            _ => false,
        }
    }

    /// The terms directly inside a compound term; a list gives all its members.
    pub fn parts(&self, id: TermId) -> Vec<TermId> {
        match self.get(id) {
            Term::Cons(..) => self.members(id).unwrap_or_default(),
            Term::Function(_, parts) | Term::Set(parts) | Term::Bag(parts) => parts.to_vec(),
            Term::Formula(triples) => triples.as_flattened().to_vec(),
            _ => Vec::new(),
        }
    }

    /// A term of the kind of `id` with other [`parts`](Self::parts), as many as it has.
    pub fn with_parts(&mut self, id: TermId, parts: Vec<TermId>) -> TermId {
        match self.get(id) {
            Term::Cons(..) => self.list(&parts),
            Term::Function(symbol, _) => self.intern(Term::Function(symbol, &parts)),
            Term::Formula(_) => self.formula(parts.as_chunks().0.to_vec()),
            Term::Set(_) => self.set(parts),
            Term::Bag(_) => self.bag(parts),
            _ => id,
        }
    }
}

/// A word for a term, to name a relation after it: the end of an IRI, or a function's symbol.
pub(crate) fn local_name(term: TermId, terms: &Terms) -> String {
    match terms.get(term) {
        Term::Iri(iri) => {
            iri.rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or(iri).to_owned()
        }
        Term::Function(symbol, args) if !terms.is_blank(term) && terms.depth(term) < 4 => {
            let words = [&[symbol], args].concat().into_iter().map(|part| local_name(part, terms));
            words.collect::<Vec<_>>().join("_")
        }
        _ => "unnamed".to_owned(),
    }
}
