//! N-Triples and N-Quads.

use std::fmt::Write;
use std::io;

use super::graph::{Graph, Node};
use super::triples::{Buffer, Spelled};
use crate::logic::vocabulary::XSD_STRING;
use crate::logic::{Term, TermId, Terms};
use crate::syntax::spelling::{write_iri, write_string};

pub(super) fn write(graph: &Graph, terms: &Terms, out: &mut Buffer<'_>) -> io::Result<()> {
    let spelled = Spelled::new(graph, |id, text| spell(id, terms, text));
    graph.flatten(terms, |model, subject, predicate, object| {
        let model = (model != graph.default_model).then_some(Node::Ranked(model));
        for node in [Some(subject), Some(Node::Ranked(predicate)), Some(object), model] {
            match node {
                Some(Node::Ranked(rank)) => out.text.push_str(spelled.get(rank)),
                Some(Node::Cell(number)) => _ = write!(out.text, "_:l{number}"),
                None => continue,
            }
            out.text.push(' ');
        }
        out.text.push_str(".\n");
        out.drain()
    })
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
