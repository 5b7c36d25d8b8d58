//! JSON-LD in expanded form, through oxjsonld.

use std::io::{self, BufWriter, Write};

use oxjsonld::JsonLdSerializer;
use oxrdf::BlankNode;

use super::graph::{Graph, Node};
use super::omitted::Omission;
use super::oxrdf_terms::{quad, rdf_term};
use crate::logic::{Term, TermId, Terms};

/// Leaves out the statements with triple terms, which JSON-LD 1.1 lacks.
pub(super) fn omit_unsayable(graph: &mut Graph, terms: &Terms) {
    // Parts have smaller ids than the whole.
    let mut is_barred = Vec::with_capacity(terms.count());
    for id in (0..terms.count()).map(TermId::from_index) {
        let barred = |id: &TermId| is_barred[id.index()];
        is_barred.push(match terms.get(id) {
            Term::Cons(first, rest) => barred(&first) || barred(&rest),
            Term::Bag(members) => members.iter().any(barred),
            _ => terms.as_triple(id).is_some(),
        });
    }
    graph.omit(|graph, quad| {
        let triple = graph.quad(quad).triple;
        triple.iter().any(|id| is_barred[id.index()]).then_some(Omission::TripleTerm)
    });
}

pub(super) fn write(graph: &Graph, terms: &Terms, out: &mut dyn Write) -> io::Result<()> {
    let numbers: Vec<_> = graph.blank_numbers().collect();
    let blank = |label: String| Some(BlankNode::new_unchecked(label).into());
    let term = |node| match node {
        Node::Cell(number) => blank(format!("l{number}")),
        Node::Ranked(rank) => match numbers[rank as usize] {
            Some(number) => blank(format!("b{number}")),
            None => rdf_term(graph.ranking.term(rank), terms, &mut |_| None),
        },
    };
    let mut serializer = JsonLdSerializer::new().for_writer(Indented::new(BufWriter::new(out)));
    graph.flatten(terms, |model, subject, predicate, object| {
        let converted = || {
            let name = (model != graph.default_model).then(|| term(Node::Ranked(model))).flatten();
            quad(name, [term(subject)?, term(Node::Ranked(predicate))?, term(object)?])
        };
        let unsayable = || io::Error::other("JSON-LD cannot say a statement");
        serializer.serialize_quad(&converted().ok_or_else(unsayable)?)
    })?;
    let mut out = serializer.finish()?.out;
    out.write_all(b"\n")?;
    out.flush()
}

/// Lays out the JSON that oxjsonld writes on one line, with a line for each member.
struct Indented<W> {
    out: W,
    depth: usize,
    in_string: bool,
    previous: u8,
}

impl<W: Write> Indented<W> {
    fn new(out: W) -> Self {
        Self { out, depth: 0, in_string: false, previous: 0 }
    }

    fn lay_out(&mut self, byte: u8) -> io::Result<()> {
        let (previous, closes) = (self.previous, matches!(byte, b']' | b'}'));
        // An escaped backslash escapes nothing.
        self.previous = if previous == b'\\' { 0 } else { byte };
        if self.in_string {
            self.in_string = byte != b'"' || previous == b'\\';
            return self.out.write_all(&[byte]);
        }
        self.depth -= usize::from(closes);
        if previous == b',' || matches!(previous, b'[' | b'{') != closes {
            self.out.write_all(b"\n")?;
            (0..self.depth).try_for_each(|_| self.out.write_all(b"  "))?;
        }
        self.depth += usize::from(matches!(byte, b'[' | b'{'));
        self.in_string = byte == b'"';
        if byte == b':' { self.out.write_all(b": ") } else { self.out.write_all(&[byte]) }
    }
}

impl<W: Write> Write for Indented<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().try_for_each(|&byte| self.lay_out(byte))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
