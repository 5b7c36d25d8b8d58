//! The state of one query's translation, and the pieces that its formulas are made of.

use spargebra::term::{Literal, NamedNode};

use super::outline::Outline;
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{DEFAULT_MODEL, LOG_EQUAL_TO, LOG_NOT_EQUAL_TO, QUERY_HELPER};
use crate::logic::{
    Direction, Formula, Pattern, Query, RelationAtom, Rule, Sentence, SentenceKind, TermId, Var,
};
use crate::syntax::rdf::intern_literal;

pub(super) struct Lowering<'a> {
    pub(super) context: &'a mut Context,
    pub(super) outline: &'a Outline<'a>,
    /// The whole query.
    pub(super) span: Span,
    /// The place to blame for the built-ins that are being written.
    pub(super) blamed: Span,
    /// The relation from each spelling of a boolean to 0 or 1, once it is needed.
    pub(super) booleans: Option<TermId>,
    /// The relation from each temporal datatype to its primitive one, once it is needed.
    pub(super) temporals: Option<TermId>,
    namespace: String,
    relation_count: usize,
    depth: usize,
    variables: Vec<String>,
    definitions: Vec<Rule>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(outline: &'a Outline<'a>, context: &'a mut Context) -> Self {
        Self {
            namespace: format!("{QUERY_HELPER}{}/", context.blank_scope()),
            context,
            outline,
            span: outline.whole(),
            blamed: outline.whole(),
            booleans: None,
            temporals: None,
            relation_count: 0,
            depth: 0,
            variables: Vec::new(),
            definitions: Vec::new(),
        }
    }

    /// The rules of the private relations, and then the query.
    pub(super) fn finish(self, query: Query) -> Vec<Sentence> {
        let sentence = |kind, variables: &[String]| Sentence {
            kind,
            variables: variables.to_vec(),
            name: None,
            span: self.span,
        };
        let definition = |rule: Rule| {
            let used = &rule.body.variables() | &rule.head.variables();
            let last = used.last().map_or(0, |variable| variable.index() + 1);
            sentence(SentenceKind::Rule(rule), &self.variables[..last])
        };
        let query = sentence(SentenceKind::Query(query), &self.variables);
        self.definitions.into_iter().map(definition).chain([query]).collect()
    }

    /// Runs a step of the recursion over the algebra, whose chains of operators nest without brackets.
    pub(super) fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.context.limits.check(Limit::Nesting, self.depth, self.span)?;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// The error for a feature that is written with this keyword.
    pub(super) fn refuse<T>(&self, feature: &str, keyword: &str, hint: &str) -> Result<T> {
        let span = self.outline.keyword(keyword).or_else(|| self.outline.iri(keyword));
        Err(Diagnostic::new(format!("SPARQL's {feature} is not supported"))
            .at(span.unwrap_or(self.span))
            .hint(hint)
            .into_error(ErrorKind::Unsupported))
    }

    pub(super) fn variable(&mut self, name: &str) -> Var {
        self.variables.push(name.to_owned());
        Var(self.variables.len() as u32 - 1)
    }

    pub(super) fn fresh(&mut self, name: &str) -> Pattern {
        self.variable(name).into()
    }

    pub(super) fn iri(&mut self, iri: &NamedNode) -> TermId {
        self.context.terms.iri(iri.as_str())
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> TermId {
        intern_literal(literal.as_ref(), &mut self.context.terms)
    }

    pub(super) fn integer(&mut self, number: usize) -> Pattern {
        self.context.terms.integer(number as i64).into()
    }

    pub(super) fn string(&mut self, text: &str) -> Pattern {
        self.context.terms.string(text).into()
    }

    /// A new private relation.
    pub(super) fn relation(&mut self, purpose: &str) -> TermId {
        self.relation_count += 1;
        self.context.terms.iri(&format!("{}{purpose}{}", self.namespace, self.relation_count))
    }

    pub(super) fn atom(
        &self,
        name: TermId,
        args: impl IntoIterator<Item = impl Into<Pattern>>,
    ) -> Formula {
        let args = args.into_iter().map(Into::into).collect();
        let (model, span) = (DEFAULT_MODEL.into(), self.span);
        Formula::Relation(Box::new(RelationAtom { name, args, model, span }))
    }

    pub(super) fn rule(&mut self, head: Formula, body: Formula) {
        if body != Formula::FALSE {
            self.definitions.push(Rule { head, body, direction: Direction::Forward });
        }
    }

    /// An atom of a new relation that holds of the variables where the body does.
    pub(super) fn define(&mut self, purpose: &str, variables: &[Var], body: Formula) -> Formula {
        if body == Formula::FALSE {
            return body;
        }
        let relation = self.relation(purpose);
        let head = self.atom(relation, variables.iter().copied());
        self.rule(head.clone(), body);
        head
    }

    /// A call of a built-in, named as in `math#sum`.
    pub(super) fn builtin(&mut self, subject: &Pattern, name: &str, object: &Pattern) -> Formula {
        let is_own = name.starts_with("temporal#");
        let base = if is_own { "urn:horncast:" } else { "http://www.w3.org/2000/10/swap/" };
        let predicate = self.context.terms.iri(&format!("{base}{name}"));
        let terms = [subject.clone(), predicate.into(), object.clone()];
        Formula::statement(terms, DEFAULT_MODEL.into(), self.blamed)
    }
}

fn compared(left: Pattern, predicate: TermId, right: Pattern) -> Formula {
    if let (Some(left), Some(right)) = (left.as_const(), right.as_const()) {
        return known((left == right) == (predicate == LOG_EQUAL_TO));
    }
    Formula::statement([left, predicate.into(), right], DEFAULT_MODEL.into(), Span::NONE)
}

pub(super) fn same(left: impl Into<Pattern>, right: impl Into<Pattern>) -> Formula {
    compared(left.into(), LOG_EQUAL_TO, right.into())
}

pub(super) fn different(left: impl Into<Pattern>, right: impl Into<Pattern>) -> Formula {
    compared(left.into(), LOG_NOT_EQUAL_TO, right.into())
}

pub(super) fn known(holds: bool) -> Formula {
    if holds { Formula::TRUE } else { Formula::FALSE }
}

pub(super) fn list<const N: usize>(members: [&Pattern; N]) -> Pattern {
    Pattern::List(members.map(Pattern::clone).to_vec())
}

/// A flat conjunction, or false if a part is.
pub(super) fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Formula::And(mut inner) => flat.append(&mut inner),
            _ if part == Formula::FALSE => return part,
            _ => flat.push(part),
        }
    }
    Formula::And(flat)
}

/// The disjunction of the parts that are not false, or true if a part is.
pub(super) fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let mut parts: Vec<Formula> =
        parts.into_iter().filter(|part| *part != Formula::FALSE).collect();
    if parts.contains(&Formula::TRUE) {
        return Formula::TRUE;
    }
    if parts.len() == 1 { parts.remove(0) } else { Formula::Or(parts) }
}

pub(super) fn not(formula: Formula) -> Formula {
    if formula == Formula::TRUE || formula == Formula::FALSE {
        known(formula == Formula::FALSE)
    } else {
        Formula::Not(Box::new(formula))
    }
}
