//! Terms as people read them in answers and messages.

use super::spelling::{Spelling, is_local_name};
use crate::Context;
use crate::logic::vocabulary::{BARE, RDF_NIL, RDF_TYPE, TRIPLE_TERM};
use crate::logic::{Term, TermId, Terms};

/// A term on one line, as in N3 with the inputs' prefixes. Bare names stay bare, a function term
/// is `f(a, b)`, and a bag is `{| a b |}`.
///
/// ```
/// use horncast::{Context, syntax::term_text};
///
/// let mut context = Context::default();
/// context.prefixes.push(("ex".into(), "http://example.org/".into()));
/// let members = [context.terms.iri("http://example.org/tea"), context.terms.integer(2)];
/// let list = context.terms.list(&members);
/// assert_eq!(term_text(list, &context), "(ex:tea 2)");
/// ```
pub fn term_text(term: TermId, context: &Context) -> String {
    TermTexts::new(context).text(term)
}

/// Gives the [`term_text`] of many terms, indexing the prefixes once.
pub(crate) struct TermTexts<'a> {
    terms: &'a Terms,
    spelling: Spelling,
    out: String,
}

impl<'a> TermTexts<'a> {
    pub(crate) fn new(context: &'a Context) -> Self {
        let spelling = Spelling::new(&context.prefixes);
        Self { terms: &context.terms, spelling, out: String::new() }
    }

    pub(crate) fn text(&mut self, term: TermId) -> String {
        self.term(term);
        std::mem::take(&mut self.out)
    }

    fn term(&mut self, term: TermId) {
        let terms = self.terms;
        match terms.get(term) {
            _ if term == RDF_NIL => self.out.push_str("()"),
            Term::Iri(iri) => match iri.strip_prefix(BARE) {
                Some(name) if !name.is_empty() && is_local_name(name) => self.out.push_str(name),
                _ => self.spelling.iri(iri, &mut self.out),
            },
            Term::Cons(..) => self.list(term),
            Term::Function(TRIPLE_TERM, parts @ [_, _, _]) => {
                self.sequence(["<<( ", " ", " )>>"], parts);
            }
            Term::Function(symbol, arguments) => {
                self.term(symbol);
                self.sequence(["(", ", ", ")"], arguments);
            }
            Term::Formula(triples) => self.formula(triples),
            Term::Set([]) => self.out.push_str("{$ $}"),
            Term::Bag([]) => self.out.push_str("{| |}"),
            Term::Set(members) => self.sequence(["{$ ", " ", " $}"], &terms.sorted(members)),
            Term::Bag(members) => self.sequence(["{| ", " ", " |}"], &terms.sorted(members)),
            _ => _ = self.spelling.simple_term(term, terms, &mut self.out),
        }
    }

    fn list(&mut self, mut list: TermId) {
        let mut separator = '(';
        while let Term::Cons(first, rest) = self.terms.get(list) {
            self.out.push(std::mem::replace(&mut separator, ' '));
            self.term(first);
            list = rest;
        }
        if list != RDF_NIL {
            self.out.push_str(" | ");
            self.term(list);
        }
        self.out.push(')');
    }

    fn sequence(&mut self, [open, separator, close]: [&str; 3], members: &[TermId]) {
        self.out.push_str(open);
        for (position, &member) in members.iter().enumerate() {
            self.out.push_str(if position == 0 { "" } else { separator });
            self.term(member);
        }
        self.out.push_str(close);
    }

    fn formula(&mut self, triples: &[[TermId; 3]]) {
        self.out.push('{');
        let mut separator = " ";
        for [subject, predicate, object] in self.terms.sorted_triples(triples) {
            self.out.push_str(std::mem::replace(&mut separator, " . "));
            self.term(subject);
            self.out.push(' ');
            match predicate {
                RDF_TYPE => self.out.push('a'),
                _ => self.term(predicate),
            }
            self.out.push(' ');
            self.term(object);
        }
        self.out.push_str(" }");
    }
}
