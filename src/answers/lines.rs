//! N-Triples and N-Quads.

use std::fmt::Write;
use std::io;

use super::graph::{Graph, Node};
use super::triples::Buffer;
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId, Terms};
use crate::syntax::spelling::{write_iri, write_string};

pub(super) fn write(graph: &Graph, terms: &Terms, out: &mut Buffer<'_>) -> io::Result<()> {
    let spelled = Spelled::new(graph, terms);
    graph.flatten(terms, |model, subject, predicate, object| {
        let mut push = |node| match node {
            Node::Ranked(rank) => out.text.push_str(spelled.get(rank)),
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
        let (mut text, mut starts) = (String::new(), vec![0]);
        for (&id, number) in graph.ranking.terms().iter().zip(graph.blank_numbers()) {
            match number {
                Some(number) => _ = write!(text, "_:b{number}"),
                None => spell(id, terms, &mut text),
            }
            text.push(' ');
            starts.push(text.len());
        }
        Self { text, starts }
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
