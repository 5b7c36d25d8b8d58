//! N3, which has no function terms but triple terms.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::graph::Graph;
use super::ranking::Ranking;
use crate::Context;
use crate::logic::{Term, TermId, Terms};
use crate::syntax::n3;

pub(super) fn write(graph: &Graph, context: &mut Context, out: &mut dyn Write) -> io::Result<()> {
    let replacements = without_functions(graph.ranking.terms(), &mut context.terms);
    let replace = |id| replacements.get(&id).copied().unwrap_or(id);
    let triples: Vec<_> =
        graph.quads.iter().map(|&quad| graph.quad(quad).triple.map(replace)).collect();
    n3::write_graph(&triples, context, out)
}

/// For each compound term in or among `ids`: the same with blank nodes for function terms.
fn without_functions(ids: &[TermId], terms: &mut Terms) -> HashMap<TermId, TermId> {
    let (mut pending, mut seen) = (ids.to_vec(), HashSet::default());
    let (mut functions, mut containers) = (Vec::new(), Vec::new());
    while let Some(id) = pending.pop() {
        if matches!(terms.get(id), Term::Function(..)) && terms.as_triple(id).is_none() {
            functions.push(id);
        } else if terms.depth(id) > 0 && seen.insert(id) {
            containers.push(id);
            match terms.get(id) {
                Term::Cons(first, rest) => pending.extend([first, rest]),
                _ => pending.extend(terms.parts(id)),
            }
        }
    }
    let mut replacements = HashMap::default();
    for (number, &function) in (1..).zip(Ranking::new(functions, terms).terms()) {
        replacements.insert(function, terms.blank(&format!("skolem{number}")));
    }
    // Parts have smaller ids than the whole.
    containers.sort_unstable();
    for id in containers {
        let replace = |part| replacements.get(&part).copied().unwrap_or(part);
        let replacement = match terms.get(id) {
            Term::Cons(first, rest) => terms.intern(Term::Cons(replace(first), replace(rest))),
            _ => terms.with_parts(id, terms.parts(id).into_iter().map(replace).collect()),
        };
        replacements.insert(id, replacement);
    }
    replacements
}
