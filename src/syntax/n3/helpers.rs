//! Reading stretches of a text apart from the run's context, and moving them into it.

use std::ops::Range;

use super::constants::{Tally, renumbered_node};
use super::reader::Reader;
use crate::Context;
use crate::limits::Limit;
use crate::logic::{Document, Pattern, Quad, SentenceKind, Term, TermId, Terms};
use crate::syntax::stretches::{Helper, MOST_SHARED_PREFIXES, ReadsInStretches};

/// A helper's stack is of ordinary size, so it leaves deeper statements to the reader.
const DEEPEST_FOR_A_HELPER: usize = 12;

pub(super) struct Stretch {
    terms: Terms,
    document: Document,
    tally: Tally,
    copied_terms: usize,
}

impl<'s> ReadsInStretches<'s> for Reader<'s, '_> {
    type Stretch = Stretch;

    fn destination(&mut self) -> (&mut Terms, &mut Vec<Quad>) {
        (&mut self.context.terms, &mut self.document.facts)
    }

    fn read_alone(&mut self, range: Range<usize>) -> usize {
        self.read_statements(&self.source.text, range)
    }

    fn helper(&self) -> Option<Helper<'s, Stretch>> {
        if self.has_failed() || self.constants.declared.len() > MOST_SHARED_PREFIXES {
            return None;
        }
        let (source, line_ends, takes_short_cut) =
            (self.source, self.line_ends.clone(), self.takes_short_cut);
        let constants = self.constants.for_a_helper();
        let quantifiers = self.scopes.quantifiers(&self.context.terms)?;
        let file = Some(self.file.unwrap_or_else(|| self.context.sources.next_file()));
        let mut limits = self.context.limits.clone();
        limits.set(Limit::Nesting, limits.get(Limit::Nesting).min(DEEPEST_FOR_A_HELPER));
        Some(Box::new(move |range| {
            let mut context = Context::default();
            (context.terms, context.limits) = (Terms::for_text(range.len()), limits.clone());
            let mut helper = Reader::with(source, &mut context, constants.clone());
            (helper.file, helper.line_ends) = (file, line_ends.clone());
            helper.takes_short_cut = takes_short_cut;
            helper.scopes.adopt(&quantifiers, &mut helper.context.terms);
            helper.read_statements(&source.text[..range.end], range);
            if helper.has_failed()
                || helper.scopes.has_new_quantifiers()
                || !helper.context.take_warnings().is_empty()
                || !helper.constants.has_directives_of(&constants)
            {
                return None;
            }
            let Reader { document, constants, copied_terms, .. } = helper;
            Some(Stretch { terms: context.terms, document, tally: constants.tally, copied_terms })
        }))
    }

    fn accept(&mut self, Stretch { terms, mut document, tally, copied_terms }: Stretch) -> bool {
        if self.copied_terms + copied_terms > self.context.limits.get(Limit::CopiedTerms) {
            return false;
        }
        self.copied_terms += copied_terms;
        let moved = self.move_terms(&terms);
        self.constants.tally.add(tally);
        for fact in &mut document.facts {
            fact.triple = fact.triple.map(|id| moved[id.index()]);
        }
        for sentence in &mut document.sentences {
            self.file();
            if let SentenceKind::Rule(rule) = &mut sentence.kind {
                rule.head.change_patterns(&mut |pattern| move_constants(pattern, &moved));
                rule.body.change_patterns(&mut |pattern| move_constants(pattern, &moved));
            }
        }
        self.document.facts.append(&mut document.facts);
        self.document.fact_lines.append(&mut document.fact_lines);
        self.document.sentences.append(&mut document.sentences);
        true
    }
}

impl Reader<'_, '_> {
    /// The id in the context of each of a helper's terms.
    fn move_terms(&mut self, from: &Terms) -> Vec<TermId> {
        let (terms, mut moved) = (&mut self.context.terms, Vec::with_capacity(from.count()));
        for local in (0..from.count()).map(TermId::from_index) {
            terms.prepare_to_intern(from, local);
            let new = |id: TermId| -> TermId { moved[id.index()] };
            moved.push(match from.get(local) {
                Term::Blank(label) => {
                    terms.blank(renumbered_node(label, self.constants.tally).as_ref())
                }
                Term::Literal(lexical, datatype) => terms.literal(lexical, new(datatype)),
                Term::Cons(first, rest) => terms.intern(Term::Cons(new(first), new(rest))),
                Term::Set(members) => terms.set(members.iter().copied().map(new).collect()),
                Term::Function(symbol, parts) => {
                    let parts: Vec<TermId> = parts.iter().copied().map(new).collect();
                    terms.intern(Term::Function(new(symbol), &parts))
                }
                other => terms.intern(other),
            });
        }
        moved
    }
}

fn move_constants(pattern: &mut Pattern, moved: &[TermId]) {
    match pattern {
        Pattern::Var(_) => {}
        Pattern::Const(term) => *term = moved[term.index()],
        _ => pattern.parts_mut().for_each(|part| move_constants(part, moved)),
    }
}
