//! Terms as a table that outlives their context. It is part of the bundle format.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Quad, Selector, Term, TermId, Terms};

/// A term. A number is the position of an earlier term.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum StoredTerm {
    Iri(String),
    Blank(String),
    Literal(String, usize),
    Tagged(String, String),
    Variable(String),
    List(Vec<usize>),
    Function(usize, Vec<usize>),
    Formula(Vec<usize>),
    Set(Vec<usize>),
    Bag(Vec<usize>),
}

pub(crate) struct Encoder<'a> {
    terms: &'a Terms,
    positions: BTreeMap<TermId, usize>,
    pub(crate) table: Vec<StoredTerm>,
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(terms: &'a Terms) -> Self {
        Self { terms, positions: BTreeMap::new(), table: Vec::new() }
    }

    pub(crate) fn term(&mut self, id: TermId) -> usize {
        if let Some(&position) = self.positions.get(&id) {
            return position;
        }
        let parts = self.terms.parts(id).into_iter().map(|part| self.term(part)).collect();
        let stored = match self.terms.get(id) {
            Term::Iri(iri) => StoredTerm::Iri(iri.to_owned()),
            Term::Blank(label) => StoredTerm::Blank(label.to_owned()),
            Term::Literal(text, datatype) => {
                StoredTerm::Literal(text.to_owned(), self.term(datatype))
            }
            Term::Tagged(text, language) => {
                StoredTerm::Tagged(text.to_owned(), language.to_owned())
            }
            Term::Variable(name) => StoredTerm::Variable(name.to_owned()),
            Term::Cons(..) => StoredTerm::List(parts),
            Term::Function(symbol, _) => StoredTerm::Function(self.term(symbol), parts),
            Term::Formula(_) => StoredTerm::Formula(parts),
            Term::Set(_) => StoredTerm::Set(parts),
            Term::Bag(_) => StoredTerm::Bag(parts),
        };
        self.table.push(stored);
        self.positions.insert(id, self.table.len() - 1);
        self.table.len() - 1
    }

    pub(crate) fn quads(&mut self, quads: &[Quad]) -> Vec<[usize; 4]> {
        quads
            .iter()
            .map(|&Quad { model, triple: [s, p, o] }| [model, s, p, o].map(|term| self.term(term)))
            .collect()
    }
}

/// Each method gives `None` for what no encoder writes.
pub(crate) struct Decoder(Vec<TermId>);

impl Decoder {
    pub(crate) fn new(table: &[StoredTerm], terms: &mut Terms) -> Option<Self> {
        let mut decoder = Self(Vec::with_capacity(table.len()));
        for stored in table {
            let term = match stored {
                StoredTerm::Iri(iri) => terms.iri(iri),
                StoredTerm::Blank(label) => terms.blank(label),
                StoredTerm::Literal(text, datatype) => {
                    terms.literal(text, decoder.term(*datatype)?)
                }
                StoredTerm::Tagged(text, language) => terms.tagged(text, language),
                StoredTerm::Variable(name) => terms.intern(Term::Variable(name)),
                StoredTerm::List(members) => terms.list(&decoder.row(members)?),
                StoredTerm::Function(symbol, args) => {
                    terms.intern(Term::Function(decoder.term(*symbol)?, &decoder.row(args)?))
                }
                StoredTerm::Formula(parts) => {
                    terms.formula(decoder.row(parts)?.as_chunks().0.to_vec())
                }
                StoredTerm::Set(members) => terms.set(decoder.row(members)?),
                StoredTerm::Bag(members) => terms.bag(decoder.row(members)?),
            };
            decoder.0.push(term);
        }
        Some(decoder)
    }

    pub(crate) fn term(&self, position: usize) -> Option<TermId> {
        self.0.get(position).copied()
    }

    pub(crate) fn row(&self, positions: &[usize]) -> Option<Vec<TermId>> {
        positions.iter().map(|&position| self.term(position)).collect()
    }

    pub(crate) fn quads(&self, quads: &[[usize; 4]]) -> Option<Vec<Quad>> {
        quads.iter().map(|quad| Some(Selector::ANY.quad(&self.row(quad)?))).collect()
    }
}
