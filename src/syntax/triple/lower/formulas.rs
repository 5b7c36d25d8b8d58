//! Expressions that are read as formulas.

use super::terms::Effects;
use super::{Lowering, bad};
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{LOG_EQUAL_TO, LOG_NOT_EQUAL_TO};
use crate::logic::{Formula, Pattern, RelationAtom};
use crate::syntax::assembly::{computed, conjunction, math};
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
        let Effects { stated, mut anonymous, mut lookups, mut values } = effects;
        if position == Position::Body {
            lookups.extend(stated);
            anonymous.append(&mut values);
            return Ok(Formula::exists(anonymous, conjunction(lookups)));
        }
        if super::models(&Formula::And(stated.clone())).into_iter().any(is_combined) {
            let message = "nothing can be asserted in a union, intersection or difference";
            return Err(bad(message, expression.span, "assert it in a named model"));
        }
        self.lookups.append(&mut lookups);
        Ok(Formula::exists(anonymous, conjunction(stated)))
    }

    fn atom(&mut self, atom: &Expression, model: &Pattern, effects: &mut Effects) -> Result<()> {
        let (name, arguments) = match &atom.kind {
            Kind::Molecule(..) => return self.term(atom, model, effects).map(drop),
            Kind::Chain(left, rest) if rest.len() == 1 => {
                let (operator, right) = &rest[0];
                return self.comparison([left, right], *operator, atom.span, model, effects);
            }
            Kind::Call(name, arguments) => (&**name, &arguments[..]),
            Kind::Word(Token::Name | Token::PrefixedName | Token::QuotedName | Token::Iri) => {
                (atom, &[][..])
            }
            _ => return Err(not_a_formula(atom.span)),
        };
        let name = self.resource(name)?;
        let args = self.terms(arguments, model, effects)?;
        let atom = RelationAtom { name, args, model: model.clone(), span: atom.span };
        effects.stated.push(Formula::Relation(Box::new(atom)));
        Ok(())
    }

    fn comparison(
        &mut self,
        operands: [&Expression; 2],
        operator: Token,
        span: Span,
        model: &Pattern,
        effects: &mut Effects,
    ) -> Result<()> {
        let left = self.term(operands[0], model, effects)?;
        let right = self.term(operands[1], model, effects)?;
        let is_computed = |side: &Expression| match &side.kind {
            Kind::Negative(operand) => !matches!(operand.kind, Kind::Word(Token::Number)),
            Kind::Chain(_, rest) => super::terms::arithmetic_name(rest[0].0).is_some(),
            _ => false,
        };
        let terms = &mut self.context.terms;
        let predicate = match (operator, operands.map(is_computed)) {
            (Token::Equal, [false, false]) => LOG_EQUAL_TO,
            (Token::NotEqual, [false, false]) => LOG_NOT_EQUAL_TO,
            (Token::Equal, [left_is_computed, right_is_computed])
                if left_is_computed != right_is_computed =>
            {
                // The other side takes the result's place, where it is bound or compared by value.
                let (result, other) = if left_is_computed { (left, right) } else { (right, left) };
                let mut replace = |var| (result == Pattern::Var(var)).then(|| other.clone());
                effects.values.retain(|&variable| result != variable.into());
                for lookup in &mut effects.lookups {
                    lookup.change_patterns(&mut |pattern| pattern.substitute(&mut replace));
                }
                return Ok(());
            }
            (Token::Equal, _) => math("equalTo", terms),
            (Token::NotEqual, _) => math("notEqualTo", terms),
            (Token::Less, _) => math("lessThan", terms),
            (Token::Greater, _) => math("greaterThan", terms),
            (Token::LessOrEqual, _) => math("notGreaterThan", terms),
            (Token::GreaterOrEqual, _) => math("notLessThan", terms),
            _ => return Err(not_a_formula(span)),
        };
        effects.stated.push(computed(left, predicate, right, span));
        Ok(())
    }
}

fn is_combined(model: &Pattern) -> bool {
    matches!(model, Pattern::Function(symbol, _) if super::terms::model_operator(*symbol).is_some())
}

fn not_a_formula(span: Span) -> crate::Error {
    let hint = "write `subject[predicate->object]`; a full stop between two names is a path step";
    bad("this is a term, but a formula belongs here", span, hint)
}
