//! From a sentence back to a reading, where Metalog can say it.

use std::collections::HashMap;

use super::ast::{Clause, Container, Mood, Reading, Value};
use super::lower::is_alt;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_NIL};
use crate::logic::{
    Direction, Document, Formula, Pattern, Quad, Query, RelationAtom, Sentence, SentenceKind,
    Statement, Term, TermId, Terms, Var,
};
use crate::syntax::arithmetic::{Comparator, comparator_of, operation_of};
use crate::syntax::assembly::{is_classical, shown_columns};
use crate::syntax::naming::word_characters;
use crate::syntax::refusal::{Refusals, cannot_say, fact_refusal};
use crate::unique_names::UniqueNames;

fn refuse<T>(what: &str, span: Span) -> Result<T> {
    Err(cannot_say("Metalog", what, span))
}

/// Calls `write` on the reading of each fact and sentence, and gathers what either refuses.
pub(super) fn each_reading(
    document: &Document,
    context: &crate::Context,
    mut write: impl FnMut(&Reading) -> Result<()>,
) -> Result<()> {
    let mut refusals = Refusals::default();
    for (position, fact) in document.facts.iter().enumerate() {
        let written = self::fact(fact, &context.terms).and_then(|reading| write(&reading));
        refusals.note(written.map_err(|error| fact_refusal(error, document, position, context)));
    }
    for each in &document.sentences {
        refusals.note(sentence(each, &context.terms).and_then(|reading| write(&reading)));
    }
    refusals.finish()
}

fn fact(fact: &Quad, terms: &Terms) -> Result<Reading> {
    let statement =
        Formula::statement(fact.triple.map(Pattern::Const), fact.model.into(), Span::NONE);
    let conclusion = Raising::new(terms, Vec::new()).assertion(&statement, Span::NONE)?;
    Ok(Reading { premise: None, conclusion, mood: Mood::Assertion, span: Span::NONE })
}

fn sentence(sentence: &Sentence, terms: &Terms) -> Result<Reading> {
    let span = sentence.span;
    let rule = match &sentence.kind {
        SentenceKind::Rule(rule) => rule,
        SentenceKind::Query(query) => {
            let shown = shown_columns(query, "Metalog", span)?;
            let names =
                variable_names(&sentence.variables, |variable, _| !shown.contains(&variable));
            let conclusion = Raising::new(terms, names).test(&query.body, span)?;
            return Ok(Reading { premise: None, conclusion, mood: Mood::Question, span });
        }
    };
    let names = variable_names(&sentence.variables, |_, name| name.starts_with('_'));
    let mut raising = Raising::new(terms, names);
    let has_premise = rule.body != Formula::TRUE;
    let is_backward = rule.direction == Direction::Backward;
    raising.may_invent = has_premise && !is_backward && !is_classical(&rule.head);
    let premise = has_premise.then(|| raising.test(&rule.body, span)).transpose()?;
    let mood = if is_backward { Mood::Backward } else { Mood::Assertion };
    Ok(Reading { premise, conclusion: raising.assertion(&rule.head, span)?, mood, span })
}

/// Distinct upper-case names, with `_` before the hidden ones.
fn variable_names(names: &[String], is_hidden: impl Fn(Var, &str) -> bool) -> Vec<Value> {
    let mut unique = UniqueNames::default();
    let spelled = names.iter().enumerate().map(|(index, name)| {
        let word = word_characters(name.trim_start_matches('_')).to_uppercase();
        let word = word.replace(char::is_lowercase, "_");
        let start = if word.starts_with(char::is_uppercase) { "" } else { "V" };
        let mark = if is_hidden(Var(index as u32), name) { "_" } else { "" };
        Value::Variable(unique.claim(&format!("{mark}{start}{word}"), ""), Span::NONE)
    });
    spelled.collect()
}

/// A question with the values of its columns filled in.
pub(super) fn answer(query: &Query, values: &[(Var, TermId)], terms: &Terms) -> Result<Clause> {
    let count = query.body.variables().last().map_or(0, |last| last.index() + 1);
    let anything = Value::Variable("SOMETHING".to_owned(), Span::NONE);
    let mut raising = Raising::new(terms, vec![anything; count]);
    for &(variable, term) in values.iter().filter(|(variable, _)| variable.index() < count) {
        raising.variables[variable.index()] = raising.term(term);
    }
    let is_column = |variable| values.iter().any(|(column, _)| *column == variable);
    raising.intermediate =
        (0..count as u32).map(Var).filter(|&v| !is_column(v)).map(|v| (v, None)).collect();
    raising.test(&query.body, Span::NONE)
}

struct Raising<'a> {
    terms: &'a Terms,
    /// What stands for each variable.
    variables: Vec<Value>,
    /// The variables that give way to the arithmetic whose result they are.
    intermediate: HashMap<Var, Option<Value>>,
    /// Whether a variable that is only in the conclusion would be read as existential.
    may_invent: bool,
}

impl<'a> Raising<'a> {
    fn new(terms: &'a Terms, variables: Vec<Value>) -> Self {
        Self { terms, variables, intermediate: HashMap::new(), may_invent: false }
    }

    fn assertion(&mut self, formula: &Formula, span: Span) -> Result<Clause> {
        let mut each = |parts: &[Formula]| -> Result<Vec<Clause>> {
            parts.iter().map(|part| self.assertion(part, span)).collect()
        };
        match formula {
            Formula::Statement(statement) => self.statement(statement),
            Formula::Relation(atom) => self.atom(atom),
            Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => {
                refuse("a conclusion that is just true or false", span)
            }
            Formula::And(parts) => Ok(Clause::joined(Clause::And, each(parts)?)),
            Formula::Or(parts) => Ok(Clause::joined(Clause::Or, each(parts)?)),
            Formula::Not(inner) => Ok(Clause::Not(Box::new(self.assertion(inner, span)?))),
            Formula::Exists(_, inner) if self.may_invent => self.assertion(inner, span),
            Formula::Exists(..) | Formula::ForAll(..) => {
                refuse("this quantifier in a conclusion", span)
            }
            _ => refuse("an implication or equivalence in a conclusion", span),
        }
    }

    fn test(&mut self, formula: &Formula, span: Span) -> Result<Clause> {
        match formula {
            Formula::Statement(statement) => {
                if statement.terms.iter().any(|pattern| self.is_constant_alt(pattern)) {
                    return refuse(
                        "a test for an Alt that its members do not meet",
                        statement.span,
                    );
                }
                Ok(self.computation(statement)?.map_or_else(|| self.statement(statement), Ok)?)
            }
            Formula::Relation(atom) => self.atom(atom),
            Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => {
                refuse("a condition that is just true or false", span)
            }
            Formula::And(parts) => self.all(parts.iter().map(|part| (part, true)), span),
            Formula::Or(parts) => match self.alt_statement(parts) {
                Some(statement) => self.statement(statement),
                None => {
                    let parts = parts.iter().map(|part| self.test(part, span));
                    Ok(Clause::joined(Clause::Or, parts.collect::<Result<_>>()?))
                }
            },
            Formula::Exists(_, inner) => self.test(inner, span),
            Formula::Not(inner) => Ok(Clause::Not(Box::new(self.test(inner, span)?))),
            Formula::ForAll(..) | Formula::Implies(..) => {
                Ok(Clause::Not(Box::new(self.opposite(formula, span)?)))
            }
            Formula::Equivalent(..) => refuse("an equivalence", span),
        }
    }

    /// A clause that holds where a formula does not, with its universal variables outside `not`.
    fn opposite(&mut self, formula: &Formula, span: Span) -> Result<Clause> {
        match formula {
            Formula::ForAll(_, inner) => self.opposite(inner, span),
            Formula::Not(inner) => self.test(inner, span),
            Formula::Implies(condition, result) => {
                self.all([(&**condition, true), (result, false)], span)
            }
            Formula::Or(parts) if !parts.is_empty() && self.alt_statement(parts).is_none() => {
                self.all(parts.iter().map(|part| (part, false)), span)
            }
            _ => Ok(Clause::Not(Box::new(self.test(formula, span)?))),
        }
    }

    /// The conjunction of formulas, each as it is or, with false, as its opposite.
    fn all<'f>(
        &mut self,
        parts: impl IntoIterator<Item = (&'f Formula, bool)>,
        span: Span,
    ) -> Result<Clause> {
        let mut all = Vec::new();
        for (part, holds) in parts {
            match if holds { self.test(part, span)? } else { self.opposite(part, span)? } {
                Clause::And(inner) => all.extend(inner),
                other => all.push(other),
            }
        }
        Ok(Clause::joined(Clause::And, all))
    }

    fn is_constant_alt(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Function(symbol, members)
            if is_alt(*symbol, self.terms) && members.iter().all(|m| m.as_const().is_some()))
    }

    /// The statement with an Alt that was lowered to this disjunction.
    fn alt_statement<'f>(&self, parts: &'f [Formula]) -> Option<&'f Statement> {
        let Some(Formula::Statement(first)) = parts.first() else { return None };
        let is_sibling =
            |part: &Formula| matches!(part, Formula::Statement(s) if s.span == first.span);
        let has_alt = first.terms.iter().any(|pattern| self.is_constant_alt(pattern));
        (has_alt && parts.iter().all(is_sibling)).then_some(first)
    }

    /// A built-in for which Metalog has keywords.
    fn computation(&mut self, statement: &Statement) -> Result<Option<Clause>> {
        let ([subject, _, object], span) = (&statement.terms, statement.span);
        let (left, comparator, right) = if let Some(comparator) =
            comparator_of(statement, self.terms)
        {
            (self.value(subject, span)?, comparator, self.value(object, span)?)
        } else if let Some((operator, [first, second])) = operation_of(statement, self.terms) {
            let (first, mut rest) = match self.value(&first, span)? {
                Value::Arithmetic(first, rest) => (first, rest),
                first => (Box::new(first), Vec::new()),
            };
            rest.push((operator, self.value(&second, span)?));
            let arithmetic = Value::Arithmetic(first, rest);
            if let Some(slot) = object.as_var().and_then(|var| self.intermediate.get_mut(&var)) {
                *slot = Some(arithmetic);
                return Ok(Some(Clause::And(Vec::new())));
            }
            (self.value(object, span)?, Comparator::Equal, arithmetic)
        } else {
            return Ok(None);
        };
        let has_group = [&left, &right].iter().any(|side| matches!(side, Value::Group(..)));
        Ok((!has_group).then(|| match comparator {
            Comparator::NotEqual => {
                Clause::Not(Box::new(Clause::Comparison(left, Comparator::Equal, right, span)))
            }
            _ => Clause::Comparison(left, comparator, right, span),
        }))
    }

    fn statement(&mut self, statement: &Statement) -> Result<Clause> {
        let span = statement.span;
        if statement.model != DEFAULT_MODEL.into() {
            return refuse("a statement in a named model", span);
        }
        let [subject, predicate, object] = statement.terms.each_ref().map(|p| self.value(p, span));
        Ok(Clause::Statement([subject?, predicate?, object?], span))
    }

    fn atom(&mut self, atom: &RelationAtom) -> Result<Clause> {
        let values = atom.args.iter().map(|argument| self.value(argument, atom.span));
        Ok(Clause::Atom(atom.name, values.collect::<Result<_>>()?, atom.span))
    }

    fn value(&mut self, pattern: &Pattern, span: Span) -> Result<Value> {
        let container = match pattern {
            Pattern::Var(variable) => {
                let arithmetic = self.intermediate.get_mut(variable).and_then(Option::take);
                return Ok(arithmetic.unwrap_or_else(|| self.variables[variable.index()].clone()));
            }
            Pattern::Const(term) => return Ok(self.term(*term)),
            Pattern::List(members) if members.is_empty() => {
                return Ok(Value::Constant(RDF_NIL));
            }
            Pattern::List(_) => Container::Seq,
            Pattern::Bag(_) => Container::Bag,
            Pattern::Function(symbol, _) if is_alt(*symbol, self.terms) => Container::Alt,
            Pattern::Function(..) => return refuse("a function term", span),
            Pattern::Quoted(_) => return refuse("a quoted formula", span),
            Pattern::Set(_) => return refuse("a set", span),
        };
        let members = pattern.parts().map(|member| self.value(member, span));
        Ok(Value::Group(container, members.collect::<Result<_>>()?))
    }

    fn term(&self, term: TermId) -> Value {
        let (container, members) = match self.terms.get(term) {
            Term::Cons(..) => (Container::Seq, self.terms.parts(term)),
            Term::Bag(members) => (Container::Bag, self.terms.sorted(members)),
            Term::Function(symbol, members) if is_alt(symbol, self.terms) => {
                (Container::Alt, members.to_vec())
            }
            _ => return Value::Constant(term),
        };
        Value::Group(container, members.into_iter().map(|member| self.term(member)).collect())
    }
}

/// What a constant is, if it is of a kind that Metalog cannot write.
pub(super) fn foreign_kind(term: Term<'_>) -> Option<&'static str> {
    match term {
        Term::Function(..) => Some("a function term"),
        Term::Formula(_) | Term::Variable(_) => Some("a quoted formula"),
        Term::Set(_) => Some("a set"),
        _ => None,
    }
}
