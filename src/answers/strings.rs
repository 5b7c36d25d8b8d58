//! The text that a program makes with `log:outputString`.

use std::io::{self, Write};

use super::ranking::Ranking;
use super::value_order::ValueKey;
use crate::Context;
use crate::logic::vocabulary::{DEFAULT_MODEL, LOG_OUTPUT_STRING};
use crate::logic::{Quad, Term, TermId, Terms};
use crate::syntax::spelling::write_string;
use crate::syntax::term_text;

/// Writes the objects of `log:outputString` one after another, in the order of their subjects:
/// numbers by value, lists member by member, and blank nodes by label. Those of one subject are in
/// the order of their escaped text, as in EYE.
pub fn write_strings(quads: Vec<Quad>, context: &Context, out: &mut dyn Write) -> io::Result<()> {
    let terms = &context.terms;
    let is_output =
        |quad: &Quad| quad.model == DEFAULT_MODEL && quad.triple[1] == LOG_OUTPUT_STRING;
    let mut triples: Vec<_> = quads.into_iter().filter(is_output).map(|quad| quad.triple).collect();
    let keys = |subject| terms.members(subject).unwrap_or_else(|| vec![subject]);
    let ids = triples
        .iter()
        .flat_map(|&[subject, _, object]| keys(subject).into_iter().chain([subject, object]));
    let ranking = Ranking::new(ids, terms);
    triples.sort_by_cached_key(|&[subject, _, object]| {
        let key = |id| ValueKey::new(id, ranking.rank(id), terms);
        let values: Vec<_> = keys(subject).into_iter().map(key).collect();
        (values, ranking.rank(subject), escaped(object, terms), ranking.rank(object))
    });
    triples.dedup();
    triples.into_iter().try_for_each(|[.., object]| match terms.get(object) {
        Term::Literal(text, _) | Term::Tagged(text, _) => out.write_all(text.as_bytes()),
        _ => out.write_all(term_text(object, context).as_bytes()),
    })
}

fn escaped(term: TermId, terms: &Terms) -> String {
    let mut written = String::new();
    if let Term::Literal(text, _) | Term::Tagged(text, _) = terms.get(term) {
        write_string(text, &mut written);
        written.pop();
    }
    written
}
