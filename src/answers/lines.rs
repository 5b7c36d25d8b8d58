//! N-Triples and N-Quads.

use std::fmt::Write;
use std::io;

use super::buffer::Buffer;
use super::graph::{Graph, Node, Ranked};
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId, Terms};
use crate::prefetch::{FETCHED_TOGETHER, prefetch};
use crate::syntax::spelling::{write_iri, write_string};

pub(super) fn write(graph: &Graph, terms: &Terms, out: &mut Buffer<'_>) -> io::Result<()> {
    let spelled = Spelled::new(graph, terms);
    let (mut upcoming, mut lines) = (graph.quads.chunks(FETCHED_TOGETHER), 0_usize);
    graph.flatten(terms, |model, subject, predicate, object| {
        if lines.is_multiple_of(FETCHED_TOGETHER) {
            spelled.prefetch_objects(upcoming.next().unwrap_or_default());
        }
        lines += 1;
        let mut push = |node| match node {
            Node::Ranked(rank) => match spelled.get(rank) {
                // Only a triple term has no text of its own.
                " " => spelled.push_triple_term(graph.unnest(rank, terms), &mut out.text),
                text => out.text.push_str(text),
            },
            Node::Cell(number) => _ = write!(out.text, "_:l{number} "),
        };
        push(subject);
        push(Node::Ranked(predicate));
        push(object);
        if model != graph.default_model {
            push(Node::Ranked(model));
        }
        out.text.push_str(".\n");
        out.drain()
    })
}

/// Each term of a graph as it is written, with a space after it.
struct Spelled {
    text: String,
    starts: Vec<usize>,
}

impl Spelled {
    fn new(graph: &Graph, terms: &Terms) -> Self {
        let ids = graph.ranking.terms();
        // Growing by copying would touch twice the memory; what is not used is never touched.
        let mut text = String::with_capacity(48 * ids.len());
        let mut starts = Vec::with_capacity(ids.len() + 1);
        starts.push(0);
        let mut numbers = graph.blank_numbers();
        for ids in ids.chunks(FETCHED_TOGETHER) {
            terms.prefetch(ids.iter().copied());
            for (&id, number) in ids.iter().zip(&mut numbers) {
                match number {
                    Some(number) => text.extend(["_:b", itoa::Buffer::new().format(number)]),
                    None => spell(id, terms, &mut text),
                }
                text.push(' ');
                starts.push(text.len());
            }
        }
        Self { text, starts }
    }

    /// Subjects come in order, but objects are scattered.
    fn prefetch_objects(&self, quads: &[Ranked]) {
        quads.iter().for_each(|quad| prefetch(&self.starts, quad[3] as usize));
        for rank in quads.iter().map(|quad| quad[3] as usize) {
            prefetch(self.text.as_bytes(), self.starts[rank]);
            prefetch(self.text.as_bytes(), self.starts[rank + 1] - 1);
        }
    }

    fn push_triple_term(&self, (levels, object): (Vec<[u32; 2]>, u32), text: &mut String) {
        for &[subject, predicate] in &levels {
            text.extend(["<<( ", self.get(subject), self.get(predicate)]);
        }
        text.push_str(self.get(object));
        text.push_str(&")>> ".repeat(levels.len()));
    }

    #[inline]
    fn get(&self, rank: u32) -> &str {
        &self.text[self.starts[rank as usize]..self.starts[rank as usize + 1]]
    }
}

fn spell(id: TermId, terms: &Terms, text: &mut String) {
    match terms.get(id) {
        Term::Iri(iri) => write_iri(iri, text),
        Term::Literal(lexical, datatype) => {
            write_string(lexical, text);
            if datatype != XSD_STRING {
                text.push_str("^^");
                spell(datatype, terms, text);
            }
        }
        Term::Tagged(lexical, language) => {
            write_string(lexical, text);
            text.extend(["@", language]);
        }
        _ => {}
    }
}
