//! Expressions that are read as terms.

use super::{Lowering, bad};
use crate::diagnostics::{Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{
    BARE, DEFAULT_MODEL, MODEL_DIFFERENCE, MODEL_INTERSECTION, MODEL_UNION, XSD_INTEGER,
};
use crate::logic::{Formula, Pattern, Quoted, QuotedTriple, TermId, Var};
use crate::syntax::arithmetic::{Operator, Steps};
use crate::syntax::assembly::blank_node;
use crate::syntax::lexical::{number_type, unquote};
use crate::syntax::names::{is_absolute, qualify};
use crate::syntax::triple::ast::{Expression, Kind, Slot};
use crate::syntax::triple::lexer::Token;

const MODEL_OPERATORS: [(Token, TermId); 3] = [
    (Token::Union, MODEL_UNION),
    (Token::Intersect, MODEL_INTERSECTION),
    (Token::Difference, MODEL_DIFFERENCE),
];

/// Whether a function symbol is union, intersection or difference.
pub(super) fn combines_models(symbol: TermId) -> bool {
    MODEL_OPERATORS.iter().any(|operator| operator.1 == symbol)
}

fn arithmetic(token: Token) -> Option<Operator> {
    match token {
        Token::Plus => Some(Operator::Add),
        Token::Minus => Some(Operator::Subtract),
        Token::Times => Some(Operator::Multiply),
        Token::Divide => Some(Operator::Divide),
        _ => None,
    }
}

/// What the terms of one atom say besides naming something.
#[derive(Default)]
pub(super) struct Effects {
    /// The statements of molecules.
    pub(super) stated: Vec<Formula>,
    /// The variables of anonymous resources.
    pub(super) anonymous: Vec<Var>,
    /// The steps of paths and arithmetic.
    pub(super) steps: Steps,
}

impl Lowering<'_> {
    pub(super) fn terms(
        &mut self,
        expressions: &[Expression],
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Vec<Pattern>> {
        expressions.iter().map(|expression| self.term(expression, model, effects)).collect()
    }

    pub(super) fn term(
        &mut self,
        expression: &Expression,
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Pattern> {
        let (span, text) = (expression.span, self.text(expression.span));
        Ok(match &expression.kind {
            Kind::Word(Token::Name) => match (text, self.scope.get(text)) {
                (_, Some(variable)) => variable.into(),
                ("_", _) => self.anonymous(effects),
                ("true" | "false", _) => self.context.terms.boolean(text == "true").into(),
                _ => {
                    if !self.abbreviations.contains_key(text) {
                        self.scope.note_constant(text, span);
                    }
                    self.resource(expression)?.into()
                }
            },
            Kind::Word(Token::PrefixedName) if text.starts_with("_:") => {
                blank_node(&self.blank_scope, &text[2..], &mut self.context.terms).into()
            }
            Kind::Word(Token::Number) => self.number(text, span)?,
            Kind::Word(Token::Text) => self.context.terms.string(&unquote(text)).into(),
            Kind::Word(_) => self.resource(expression)?.into(),
            Kind::Tagged(quotation, tag) => {
                let (text, tag) = (unquote(self.text(*quotation)), &self.text(*tag)[1..]);
                self.context.terms.tagged(&text, tag).into()
            }
            Kind::Typed(quotation, datatype) => {
                let (text, datatype) = (unquote(self.text(*quotation)), self.resource(datatype)?);
                self.context.terms.literal(&text, datatype).into()
            }
            Kind::Call(name, arguments) => {
                Pattern::Function(self.resource(name)?, self.terms(arguments, model, effects)?)
            }
            Kind::List(members) => {
                self.context.limits.check(Limit::ListLength, members.len(), span)?;
                Pattern::List(self.terms(members, model, effects)?)
            }
            Kind::Molecule(subject, slots) => {
                self.molecule(subject.as_deref(), slots, model, effects)?
            }
            Kind::Path(start, steps) => self.path(start, steps, model, effects)?,
            Kind::Reified(parts) => self.reified(parts, span, model, effects)?,
            Kind::InModel(inner, model) => {
                let model = self.model(model)?;
                self.term(inner, &model, effects)?
            }
            Kind::Negative(operand) if matches!(operand.kind, Kind::Word(Token::Number)) => {
                self.number(&format!("-{}", self.text(operand.span)), span)?
            }
            Kind::Negative(operand) => {
                let operand = self.term(operand, model, effects)?;
                self.compute(operand, "negation", span, effects)
            }
            Kind::Chain(first, rest) => self.operations(first, rest, span, model, effects)?,
            Kind::Not(_) | Kind::Quantified(..) => return Err(not_a_term(span)),
        })
    }

    /// A term that can name a model: one that looks nothing up.
    pub(super) fn model(&mut self, expression: &Expression) -> Result<Pattern> {
        let mut effects = Effects::default();
        let model = self.term(expression, &DEFAULT_MODEL.into(), &mut effects)?;
        if effects.stated.is_empty() && effects.steps.statements.is_empty() {
            return Ok(model);
        }
        let hint = "bind a variable to it in the body, and use that as the model";
        Err(bad("a model cannot hold a path, a molecule or arithmetic", expression.span, hint))
    }

    /// The IRI of a name that must not be a variable.
    pub(super) fn resource(&mut self, name: &Expression) -> Result<TermId> {
        let (span, text) = (name.span, self.text(name.span));
        let iri = match name.kind {
            Kind::Word(Token::Name) => {
                if self.scope.get(text).is_some() {
                    let message = format!("the variable `{text}` stands where a name belongs");
                    let hint = "only subjects, predicates, objects, arguments and models can vary";
                    return Err(bad(message, span, hint));
                }
                if let Some(&term) = self.abbreviations.get(text) {
                    return Ok(term);
                }

                qualify(BARE, text)
            }
            Kind::Word(Token::PrefixedName) => {
                let (prefix, local) = text.split_once(':').unwrap_or_default();
                let local = if local.starts_with('\'') { unquote(local) } else { local.to_owned() };
                self.used_prefixes.insert(prefix);
                let declaration = |prefix: &str| format!("`{prefix} := 'http://…#'.`");
                return self.namespaces.expand((prefix, &local), span, declaration, self.context);
            }
            Kind::Word(Token::QuotedName) => {
                let name = unquote(text);
                if is_absolute(&name) { name } else { qualify(BARE, &name) }
            }
            _ => self.namespaces.resolve(text.trim_matches(['<', '>']), span)?,
        };
        Ok(self.context.terms.iri(&iri))
    }

    fn number(&mut self, text: &str, span: Span) -> Result<Pattern> {
        self.context.limits.check(Limit::Digits, text.len(), span)?;
        Ok(self.context.terms.literal(text, number_type(text).unwrap_or(XSD_INTEGER)).into())
    }

    fn anonymous(&mut self, effects: &mut Effects) -> Pattern {
        let variable = self.scope.fresh();
        effects.anonymous.push(variable);
        variable.into()
    }

    fn molecule(
        &mut self,
        subject: Option<&Expression>,
        slots: &[Slot],
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Pattern> {
        let subject = match subject {
            Some(subject) => self.term(subject, model, effects)?,
            None => self.anonymous(effects),
        };
        for slot in slots {
            let predicate = self.term(&slot.predicate, model, effects)?;
            for value in &slot.values {
                let terms = [subject.clone(), predicate.clone(), self.term(value, model, effects)?];
                let span = Span { end: value.span.end, ..slot.predicate.span };
                self.copied +=
                    [&subject, &predicate, model].map(Pattern::parts_inside).iter().sum::<usize>();
                self.context.limits.check(Limit::CopiedTerms, self.copied, span)?;
                effects.stated.push(Formula::statement(terms, model.clone(), span));
            }
        }
        Ok(subject)
    }

    fn path(
        &mut self,
        start: &Expression,
        steps: &[Expression],
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Pattern> {
        let mut reached = self.term(start, model, effects)?;
        for step in steps {
            let (predicate, next) = (self.term(step, model, effects)?, self.scope.fresh());
            let terms = [reached, predicate, next.into()];
            effects.steps.statements.push(Formula::statement(terms, model.clone(), step.span));
            effects.steps.values.push(next);
            reached = next.into();
        }
        Ok(reached)
    }

    fn reified(
        &mut self,
        parts: &[Expression],
        span: Span,
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Pattern> {
        let outside = std::mem::take(&mut effects.stated);
        for part in parts {
            if !matches!(part.kind, Kind::Molecule(..)) {
                let hint = "write `<subject[predicate->object]>`, or an IRI as `'http://…'`";
                return Err(bad("only statements can be reified", part.span.or(span), hint));
            }
            self.term(part, model, effects)?;
        }
        let inside = std::mem::replace(&mut effects.stated, outside);
        let triples = inside.into_iter().filter_map(|formula| match formula {
            Formula::Statement(atom) => Some(QuotedTriple { terms: atom.terms, span: atom.span }),
            _ => None,
        });
        Ok(Pattern::Quoted(Box::new(Quoted { triples: triples.collect(), existentials: vec![] })))
    }

    fn compute(
        &mut self,
        input: Pattern,
        name: &str,
        span: Span,
        effects: &mut Effects,
    ) -> Pattern {
        effects.steps.compute((input, name, self.scope.fresh()), span, &mut self.context.terms)
    }

    /// Arithmetic or model algebra, from the left.
    fn operations(
        &mut self,
        first: &Expression,
        rest: &[(Token, Expression)],
        span: Span,
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<Pattern> {
        let mut result = self.term(first, model, effects)?;
        for (operator, operand) in rest {
            let operands = vec![result, self.term(operand, model, effects)?];
            result = if let Some(operator) = arithmetic(*operator) {
                self.compute(Pattern::List(operands), operator.builtin(), span, effects)
            } else if let Some((_, symbol)) = MODEL_OPERATORS.iter().find(|o| o.0 == *operator) {
                self.model_operators += 1;
                self.context.limits.check(Limit::Nesting, self.model_operators, operand.span)?;
                Pattern::Function(*symbol, operands)
            } else {
                return Err(not_a_term(span));
            };
        }
        Ok(result)
    }
}

fn not_a_term(span: Span) -> crate::Error {
    let hint = "to speak about a statement, reify it: `<subject[predicate->object]>`";
    bad("this is a formula, but a term belongs here", span, hint)
}
