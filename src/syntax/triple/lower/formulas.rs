//! Expressions that are read as formulas.

use super::terms::{Effects, combines_models};
use super::{Lowering, bad};
use crate::diagnostics::{Result, Span};

use crate::builtins;
use crate::logic::{Formula, Pattern, RelationAtom, Term};
use crate::syntax::arithmetic::{Comparator, Steps};
use crate::syntax::assembly::conjunction;
use crate::syntax::triple::ast::{Expression, Kind};
use crate::syntax::triple::lexer::Token;

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// It is asserted.
    Head,
    /// It is tested, or is an operand of a classical connective.
    Body,
}

impl Lowering<'_> {
    pub(super) fn formula(
        &mut self,
        expression: &Expression,
        model: &Pattern,
        position: Position,
    ) -> Result<Formula> {
        match &expression.kind {
            Kind::InModel(inner, model) => {
                let model = self.model(model)?;
                self.formula(inner, &model, position)
            }
            Kind::Not(inner) => {
                Ok(Formula::Not(Box::new(self.formula(inner, model, Position::Body)?)))
            }
            Kind::Quantified(quantifier, names, inner) => {
                let variables = self.bind(names);
                let earlier = self.lookups.len();
                let inner = Box::new(self.formula(inner, model, position)?);
                names.iter().for_each(|&name| self.scope.unbind(self.text(name)));
                let looked_up = Formula::And(self.lookups[earlier..].to_vec()).variables();
                if variables.iter().any(|variable| looked_up.contains(variable)) {
                    let message = "a path or a sum in a head uses a variable of this quantifier";
                    let hint = "paths and arithmetic in a head are looked up, never made";
                    return Err(bad(message, expression.span, hint));
                }
                Ok(match quantifier {
                    Token::ForAll => Formula::ForAll(variables, inner),
                    _ => Formula::Exists(variables, inner),
                })
            }
            Kind::Chain(first, rest) if matches!(rest[..], [(Token::And | Token::Or, _), ..]) => {
                let operands = std::iter::once(&**first).chain(rest.iter().map(|link| &link.1));
                let parts = operands.map(|operand| self.formula(operand, model, position));
                let parts = parts.collect::<Result<_>>()?;
                Ok(if rest[0].0 == Token::And { conjunction(parts) } else { Formula::Or(parts) })
            }
            Kind::Chain(first, rest)
                if matches!(rest[..], [(Token::Arrow | Token::If | Token::Equivalent, _)]) =>
            {
                let (operator, second) = &rest[0];
                let left = Box::new(self.formula(first, model, Position::Body)?);
                let right = Box::new(self.formula(second, model, Position::Body)?);
                Ok(match operator {
                    Token::Arrow => Formula::Implies(left, right),
                    Token::If => Formula::Implies(right, left),
                    _ => Formula::Equivalent(left, right),
                })
            }
            Kind::Word(Token::Name) if self.text(expression.span) == "true" => Ok(Formula::TRUE),
            Kind::Word(Token::Name) if self.text(expression.span) == "false" => Ok(Formula::FALSE),
            _ => self.atom_with_effects(expression, model, position),
        }
    }

    /// An atom, with the statements of the molecules, paths and arithmetic inside it.
    fn atom_with_effects(
        &mut self,
        expression: &Expression,
        model: &Pattern,
        position: Position,
    ) -> Result<Formula> {
        let mut effects = Effects::default();
        self.atom(expression, model, &mut effects)?;
        let Effects { stated, mut anonymous, steps } = effects;
        let Steps { statements: mut lookups, mut values } = steps;
        if position == Position::Body {
            lookups.extend(stated);
            anonymous.append(&mut values);
            return Ok(Formula::exists(anonymous, conjunction(lookups)));
        }
        if stated.contains(&Formula::TRUE) {
            let hint =
                "compute the value in the body, or write the sum in the place of the variable";
            return Err(bad(
                "an equation with arithmetic cannot be asserted",
                expression.span,
                hint,
            ));
        }
        if stated.iter().flat_map(super::models).any(is_combined) {
            let message = "nothing can be asserted in a union, intersection or difference";
            return Err(bad(message, expression.span, "assert it in a named model"));
        }
        self.lookups.append(&mut lookups);
        Ok(Formula::exists(anonymous, conjunction(stated)))
    }

    fn atom(&mut self, atom: &Expression, model: &Pattern, effects: &mut Effects) -> Result<()> {
        let (name, arguments) = match &atom.kind {
            Kind::Molecule(..) => return self.term(atom, model, effects).map(drop),
            Kind::Chain(left, rest) => {
                let [(operator, right)] = &rest[..] else { return Err(not_a_formula(atom.span)) };
                let comparator = comparator(*operator).ok_or_else(|| not_a_formula(atom.span))?;
                let left = self.term(left, model, effects)?;
                let comparison = (left, comparator, self.term(right, model, effects)?);
                let test = effects.steps.compare(comparison, atom.span, &mut self.context.terms);
                effects.stated.push(test);
                return Ok(());
            }
            Kind::Call(name, arguments) => (&**name, &arguments[..]),
            Kind::Word(Token::Name | Token::PrefixedName | Token::QuotedName | Token::Iri) => {
                (atom, &[][..])
            }
            _ => return Err(not_a_formula(atom.span)),
        };
        let name = self.resource(name)?;
        let args = self.terms(arguments, model, effects)?;
        let is_builtin = matches!(self.context.terms.get(name), Term::Iri(iri) if builtins::lookup(iri).is_some());
        let (model, span) = (model.clone(), atom.span);
        effects.stated.push(match &args[..] {
            [subject, object] if is_builtin => {
                Formula::statement([subject.clone(), name.into(), object.clone()], model, span)
            }
            _ => Formula::Relation(Box::new(RelationAtom { name, args, model, span })),
        });
        Ok(())
    }
}

fn comparator(token: Token) -> Option<Comparator> {
    Some(match token {
        Token::Equal => Comparator::Equal,
        Token::NotEqual => Comparator::NotEqual,
        Token::Less => Comparator::Less,
        Token::Greater => Comparator::Greater,
        Token::LessOrEqual => Comparator::LessOrEqual,
        Token::GreaterOrEqual => Comparator::GreaterOrEqual,
        _ => return None,
    })
}

fn is_combined(model: &Pattern) -> bool {
    matches!(model, Pattern::Function(symbol, _) if combines_models(*symbol))
}

fn not_a_formula(span: Span) -> crate::Error {
    let hint = "write `subject[predicate->object]`; a full stop between two names is a path step";
    bad("this is a term, but a formula belongs here", span, hint)
}
