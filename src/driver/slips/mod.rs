//! Warnings of names that are nearly right, and so make a rule do nothing in silence.

mod namespaces;
mod predicates;

use foldhash::{HashMap, HashSet};

use crate::diagnostics::{Diagnostic, Span};
use crate::logic::vocabulary::LOG;
use crate::logic::{Formula, Pattern, Sentence, SentenceKind, Term, TermId, Terms};
use crate::{Context, Theory};

pub(super) fn warn_of_slips(theory: &Theory, context: &mut Context) {
    if theory.documents.is_empty() || theory.sentences().chain(&theory.library).next().is_none() {
        return;
    }
    let survey = Survey::of(theory, &context.terms);
    let misplaced = namespaces::near_misses(&context.terms);
    let mut warnings = namespaces::warnings(&survey, &misplaced, context);
    warnings.extend(predicates::warnings(&survey, &misplaced, context));
    warnings.extend(unread_surface(&survey, &context.terms));
    warnings.into_iter().for_each(|warning| context.warn(warning));
}

/// RDF Surfaces are valid N3, in which they are only facts.
fn unread_surface(survey: &Survey<'_>, terms: &Terms) -> Option<Diagnostic> {
    survey.own.conclusions.iter().find_map(|triple| {
        let name = iri(triple.predicate()?, terms)?.strip_prefix(LOG)?;
        let is_read = || survey.own.premises.iter().any(|it| it.predicate() == triple.predicate());
        (name.starts_with("on") && name.ends_with("Surface") && !is_read()).then(|| {
            Diagnostic::new(format!("log:{name} is only a fact here: RDF Surfaces are not read"))
                .at(triple.span)
                .hint("write rules with `=>`; the provers take first-order formulas in TRIPLE")
        })
    })
}

/// A triple of a sentence, at any depth of quotation.
struct Written<'a> {
    terms: &'a [Pattern; 3],
    span: Span,
    /// The sentence's position among the user's.
    sentence: usize,
}

impl Written<'_> {
    fn predicate(&self) -> Option<TermId> {
        self.terms[1].as_const()
    }
}

/// The triples that some sentences ask for, and those that they state or conclude.
#[derive(Default)]
struct Triples<'a> {
    premises: Vec<Written<'a>>,
    conclusions: Vec<Written<'a>>,
}

impl<'a> Triples<'a> {
    fn of(sentences: impl Iterator<Item = &'a Sentence>) -> Self {
        let mut found = Self::default();
        for (number, sentence) in sentences.enumerate() {
            let (body, head) = match &sentence.kind {
                SentenceKind::Rule(rule) => (&rule.body, Some(&rule.head)),
                SentenceKind::Query(query) => (&query.body, None),
            };
            gather(body, (number, sentence.span), &mut found.premises);
            head.inspect(|head| gather(head, (number, sentence.span), &mut found.conclusions));
        }
        found
    }
}

fn gather<'a>(formula: &'a Formula, (sentence, span): (usize, Span), found: &mut Vec<Written<'a>>) {
    fn quoted<'a>(pattern: &'a Pattern, sentence: usize, found: &mut Vec<Written<'a>>) {
        if let Pattern::Quoted(formula) = pattern {
            let triples = formula.triples.iter();
            found.extend(triples.map(|it| Written { terms: &it.terms, span: it.span, sentence }));
        }
        pattern.parts().for_each(|part| quoted(part, sentence, found));
    }
    match formula {
        Formula::Statement(statement) => {
            found.push(Written {
                terms: &statement.terms,
                span: statement.span.or(span),
                sentence,
            });
            let compounds = statement.terms.iter().filter(|term| term.is_compound());
            compounds.for_each(|term| quoted(term, sentence, found));
        }
        Formula::And(parts) => parts.iter().for_each(|part| gather(part, (sentence, span), found)),
        _ => formula.parts().into_iter().for_each(|part| gather(part, (sentence, span), found)),
    }
}

/// What a theory asks for, and what it has.
struct Survey<'a> {
    theory: &'a Theory,
    own: Triples<'a>,
    library: Triples<'a>,
    /// Each predicate of the facts, with the position of the first document that has it.
    stated: HashMap<TermId, usize>,
}

impl<'a> Survey<'a> {
    fn of(theory: &'a Theory, terms: &Terms) -> Self {
        let (mut stated, mut is_seen) = (HashMap::default(), vec![false; terms.count()]);
        for (position, document) in theory.documents.iter().enumerate() {
            for predicate in document.facts.iter().map(|fact| fact.triple[1]) {
                if !std::mem::replace(&mut is_seen[predicate.index()], true) {
                    stated.insert(predicate, position);
                }
            }
        }
        let (own, library) = (Triples::of(theory.sentences()), Triples::of(theory.library.iter()));
        Self { theory, own, library, stated }
    }

    /// For each of `sought` that the facts have in any place, the first document that has it.
    /// This reads all the data, so it waits until there is something to warn of.
    fn documents_with(&self, sought: &HashSet<TermId>, terms: &Terms) -> HashMap<TermId, &'a str> {
        let (mut found, mut is_seen) = (HashMap::default(), vec![false; terms.count()]);
        for document in self.theory.documents.iter().take_while(|_| !sought.is_empty()) {
            for term in document.facts.iter().flat_map(|fact| fact.triple) {
                visit_term(term, terms, &mut |part| {
                    let is_new = !std::mem::replace(&mut is_seen[part.index()], true);
                    if is_new && sought.contains(&part) {
                        found.insert(part, document.name.as_str());
                    }
                    is_new
                });
            }
        }
        found
    }
}

/// Calls `visit` on a term, and if that returns true, on its datatype or its parts.
#[inline]
fn visit_term(term: TermId, terms: &Terms, visit: &mut impl FnMut(TermId) -> bool) {
    if visit(term) {
        match terms.get(term) {
            Term::Literal(_, datatype) => _ = visit(datatype),
            _ => terms.parts(term).into_iter().for_each(|part| visit_term(part, terms, visit)),
        }
    }
}

/// Each constant that some triples have in any place, with the first place.
fn constants<'a>(
    triples: impl IntoIterator<Item = &'a Written<'a>>,
    terms: &Terms,
) -> HashMap<TermId, Span> {
    fn add(pattern: &Pattern, span: Span, terms: &Terms, found: &mut HashMap<TermId, Span>) {
        match pattern {
            Pattern::Const(term) => visit_term(*term, terms, &mut |part| {
                !found.contains_key(&part) && found.insert(part, span).is_none()
            }),
            // Its triples are listed in their own right.
            Pattern::Quoted(_) => {}
            _ => pattern.parts().for_each(|part| add(part, span, terms, found)),
        }
    }
    let mut found = HashMap::default();
    for triple in triples {
        triple.terms.iter().for_each(|pattern| add(pattern, triple.span, terms, &mut found));
    }
    found
}

fn iri(term: TermId, terms: &Terms) -> Option<&str> {
    match terms.get(term) {
        Term::Iri(iri) => Some(iri),
        _ => None,
    }
}
