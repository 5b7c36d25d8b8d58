//! Terms as a coloured graph. Each renamable leaf is a node, and so is each term that holds one.
//! All else is hashed, by its text, into the colour of the term that holds it.

use foldhash::HashMap;

use super::graph::{Graph, Node, mix};
use crate::logic::{Term, TermId, Terms};

/// The graph of a sequence of terms.
pub(super) struct Shape {
    pub graph: Graph,
    pub colours: Vec<u64>,
    /// What each node stands for; a term's parts come before it.
    meanings: Vec<Meaning>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Leaf(TermId),
    Compound(TermId),
    /// A formula's triple, or the sequence itself.
    Tuple,
}

#[derive(Clone, Copy)]
enum Constituent {
    Ground(u64),
    Open(Node),
}

impl Shape {
    pub fn of(terms: &Terms, rows: &[TermId], renamable: &dyn Fn(&Terms, TermId) -> bool) -> Self {
        let mut builder = Builder::default();
        let mut pending: Vec<_> = rows.iter().map(|&row| (row, false)).collect();
        while let Some((term, parts_are_drawn)) = pending.pop() {
            if builder.drawn.contains_key(&term) {
                continue;
            }
            if parts_are_drawn {
                let part = builder.draw(terms, term);
                builder.drawn.insert(term, part);
            } else if renamable(terms, term) {
                let leaf = builder.node(0, Meaning::Leaf(term));
                builder.drawn.insert(term, leaf);
            } else {
                pending.push((term, true));
                pending.extend(children(terms, term).into_iter().map(|child| (child, false)));
            }
        }
        builder.sequence(1, rows, Meaning::Tuple);
        let Builder { colours, meanings, arrows, .. } = builder;
        Self { graph: Graph::new(colours.len(), &arrows), colours, meanings }
    }

    pub fn is_ground(&self) -> bool {
        self.meanings.is_empty()
    }

    pub fn leaf(&self, node: Node) -> Option<TermId> {
        match self.meanings[node] {
            Meaning::Leaf(term) => Some(term),
            _ => None,
        }
    }

    /// The rows with each leaf replaced as `renamed` says.
    pub fn rebuild(
        &self,
        terms: &mut Terms,
        rows: &[TermId],
        mut renamed: HashMap<TermId, TermId>,
    ) -> Vec<TermId> {
        let replace = |renamed: &HashMap<_, _>, old: &[TermId]| -> Vec<TermId> {
            old.iter().map(|term| *renamed.get(term).unwrap_or(term)).collect()
        };
        for meaning in &self.meanings {
            let &Meaning::Compound(term) = meaning else { continue };
            let parts = replace(&renamed, &children(terms, term));
            let new = match terms.get(term) {
                Term::Cons(..) => terms.intern(Term::Cons(parts[0], parts[1])),
                _ => terms.with_parts(term, parts),
            };
            renamed.insert(term, new);
        }
        replace(&renamed, rows)
    }
}

/// A list is taken cell by cell, so that lists with a common tail are drawn in linear time.
fn children(terms: &Terms, term: TermId) -> Vec<TermId> {
    match terms.get(term) {
        Term::Cons(first, rest) => vec![first, rest],
        _ => terms.parts(term),
    }
}

fn hash_text(seed: u64, text: &str) -> u64 {
    text.as_bytes().chunks(8).fold(mix(seed, text.len() as u64), |hash, bytes| {
        mix(hash, bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    })
}

#[derive(Default)]
struct Builder {
    drawn: HashMap<TermId, Constituent>,
    colours: Vec<u64>,
    meanings: Vec<Meaning>,
    arrows: Vec<(Node, Node, u64)>,
}

impl Builder {
    fn node(&mut self, colour: u64, meaning: Meaning) -> Constituent {
        self.colours.push(colour);
        self.meanings.push(meaning);
        Constituent::Open(self.colours.len() - 1)
    }

    /// Draws a term whose children are drawn.
    fn draw(&mut self, terms: &Terms, term: TermId) -> Constituent {
        let meaning = Meaning::Compound(term);
        let hash_of = |inner| Self::hash_whole(terms, inner);
        match terms.get(term) {
            Term::Iri(text) => Constituent::Ground(hash_text(2, text)),
            Term::Blank(text) => Constituent::Ground(hash_text(3, text)),
            Term::Variable(text) => Constituent::Ground(hash_text(4, text)),
            Term::Tagged(text, tag) => Constituent::Ground(hash_text(hash_text(5, tag), text)),
            Term::Literal(text, datatype) => {
                Constituent::Ground(hash_text(hash_of(datatype), text))
            }
            Term::Cons(first, rest) => self.sequence(6, &[first, rest], meaning),
            Term::Function(symbol, args) => self.sequence(mix(7, hash_of(symbol)), args, meaning),
            Term::Set(members) => self.collection(8, members, meaning),
            Term::Bag(members) => self.collection(9, members, meaning),
            Term::Formula(triples) => {
                let triples = triples.iter().map(|t| (0, self.sequence(10, t, Meaning::Tuple)));
                let parts = triples.collect();
                self.compound(11, parts, meaning)
            }
        }
    }

    /// The hash of a datatype or function symbol, in which nothing is renamed.
    fn hash_whole(terms: &Terms, term: TermId) -> u64 {
        let mut builder = Self::default();
        for child in children(terms, term) {
            builder.drawn.insert(child, Constituent::Ground(Self::hash_whole(terms, child)));
        }
        match builder.draw(terms, term) {
            Constituent::Ground(hash) => hash,
            Constituent::Open(node) => builder.colours[node],
        }
    }

    fn sequence(&mut self, kind: u64, members: &[TermId], meaning: Meaning) -> Constituent {
        let parts = (1..).zip(members).map(|(place, member)| (place, self.drawn[member])).collect();
        self.compound(kind, parts, meaning)
    }

    fn collection(&mut self, kind: u64, members: &[TermId], meaning: Meaning) -> Constituent {
        let parts = members.iter().map(|member| (0, self.drawn[member])).collect();
        self.compound(kind, parts, meaning)
    }

    fn compound(
        &mut self,
        kind: u64,
        parts: Vec<(u64, Constituent)>,
        meaning: Meaning,
    ) -> Constituent {
        let (node, arrows_before) = (self.colours.len(), self.arrows.len());
        let mut ground = 0u64;
        for (place, part) in parts {
            match part {
                Constituent::Ground(hash) => ground = ground.wrapping_add(mix(place, hash)),
                Constituent::Open(child) => self.arrows.push((node, child, place)),
            }
        }
        if self.arrows.len() == arrows_before {
            Constituent::Ground(mix(kind, ground))
        } else {
            self.node(mix(kind, ground), meaning)
        }
    }
}
