//! Turtle and TriG.

use std::fmt::Write;
use std::io;

use super::graph::{Graph, Ranked};
use crate::Context;
use crate::logic::vocabulary::{RDF_NIL, RDF_REST, RDF_TYPE};
use crate::logic::{Term, TermId, Terms};
use crate::syntax::spelling::Spelling;

pub(super) fn write(graph: &Graph, context: &Context, out: &mut dyn io::Write) -> io::Result<()> {
    let mut writer = Writer {
        graph,
        terms: &context.terms,
        spelling: Spelling::new(&context.prefixes),
        numbers: graph.blank_numbers().collect(),
        model: graph.default_model,
        text: String::new(),
    };
    // The prefixes come first, but which are used is known only at the end.
    for model in graph.quads.chunk_by(|a, b| a[0] == b[0]) {
        writer.model = model[0][0];
        let is_named = writer.model != graph.default_model;
        if is_named {
            writer.text.push_str(if writer.text.is_empty() { "" } else { "\n" });
            writer.name(writer.model);
            writer.text.push_str(" {\n");
        }
        for statements in model.chunk_by(|a, b| a[1] == b[1]) {
            writer.subject(statements, if is_named { "    " } else { "" });
        }
        writer.text.push_str(if is_named { "}\n" } else { "" });
    }
    out.write_all(writer.spelling.used_declarations().as_bytes())?;
    out.write_all(writer.text.as_bytes())
}

struct Writer<'a> {
    graph: &'a Graph,
    terms: &'a Terms,
    spelling: Spelling,
    numbers: Vec<Option<usize>>,
    model: u32,
    text: String,
}

impl Writer<'_> {
    /// Writes the statements of one subject.
    fn subject(&mut self, statements: &[Ranked], indent: &str) {
        let (graph, subject) = (self.graph, statements[0][1]);
        let id = graph.ranking.term(subject);
        let links = graph.missing_links(self.model, subject, self.terms);
        self.text.push_str(indent);
        let described_rest = (links.iter().find(|link| link[0] == RDF_REST && link[1] != RDF_NIL))
            .and_then(|link| graph.described_rest(self.model, link[1]));
        if links.len() == 2 && !graph.used_lists.contains(&id) && described_rest.is_none() {
            self.list(id);
            self.text.push(' ');
        } else {
            self.name(subject);
            self.text.push(' ');
            for [link, target] in links {
                self.name(graph.ranking.rank(link));
                self.text.push(' ');
                match (link, described_rest) {
                    (RDF_REST, Some(rest)) => self.name(rest),
                    (RDF_REST, None) => self.list(target),
                    _ => self.object(graph.ranking.rank(target)),
                }
                self.text.extend([" ;\n    ", indent]);
            }
        }
        let (types, others): (Vec<_>, Vec<_>) = statements
            .chunk_by(|a, b| a[2] == b[2])
            .partition(|same| graph.ranking.term(same[0][2]) == RDF_TYPE);
        for (position, same_predicate) in types.into_iter().chain(others).enumerate() {
            if position > 0 {
                self.text.extend([" ;\n    ", indent]);
            }
            self.predicate(same_predicate, indent);
        }
        self.text.push_str(" .\n");
    }

    fn predicate(&mut self, statements: &[Ranked], indent: &str) {
        const LINE_WIDTH: usize = 80;
        let mut line_start = self.text.len();
        self.verb(statements[0][2]);
        for (position, statement) in statements.iter().enumerate() {
            self.text.push_str(if position > 0 { "," } else { "" });
            if position > 0 && self.text.len() - line_start > LINE_WIDTH {
                line_start = self.text.len();
                self.text.extend(["\n       ", indent]);
            }
            self.text.push(' ');
            self.object(statement[3]);
        }
    }

    fn object(&mut self, rank: u32) {
        let id = self.graph.ranking.term(rank);
        if id == RDF_NIL || self.graph.is_copied(self.model, rank) {
            return self.list(id);
        }
        let (levels, innermost) = self.graph.unnest(rank, self.terms);
        for &[subject, predicate] in &levels {
            self.text.push_str("<<( ");
            self.name(subject);
            self.text.push(' ');
            self.verb(predicate);
            self.text.push(' ');
        }
        self.name(innermost);
        self.text.extend(levels.iter().map(|_| " )>>"));
    }

    fn verb(&mut self, predicate: u32) {
        match self.graph.ranking.term(predicate) {
            RDF_TYPE => self.text.push('a'),
            _ => self.name(predicate),
        }
    }

    fn list(&mut self, mut list: TermId) {
        self.text.push('(');
        let mut separator = "";
        while let Term::Cons(first, rest) = self.terms.get(list) {
            self.text.push_str(std::mem::replace(&mut separator, " "));
            self.object(self.graph.ranking.rank(first));
            list = rest;
        }
        self.text.push(')');
    }

    fn name(&mut self, rank: u32) {
        match self.numbers[rank as usize] {
            Some(number) => _ = write!(self.text, "_:b{number}"),
            None => {
                let id = self.graph.ranking.term(rank);
                self.spelling.simple_term(id, self.terms, &mut self.text);
            }
        }
    }
}
