//! A first-order body as alternative N3 premises, with `log:notIncludes` for negation.

use super::rules::{Translator, conjunction, quote, refuse_atom, size, triple};
use crate::diagnostics::Result;
use crate::logic::vocabulary::LOG_NOT_INCLUDES;
use crate::logic::{Formula, Quoted, Var};

/// A disjunction of conjunctions.
pub(super) type Alternatives = Vec<Quoted>;

type Translate<'a> = fn(&mut Translator<'a>, &Formula) -> Result<Alternatives>;

impl<'a> Translator<'a> {
    /// The ways in which all of the premises can hold.
    pub(super) fn premises(&mut self, premises: &[&Formula]) -> Result<Alternatives> {
        let mut alternatives = self.all(premises.iter().copied(), Self::holds)?;
        alternatives.iter_mut().for_each(|alternative| self.free_named_variables(alternative));
        Ok(alternatives)
    }

    fn holds(&mut self, formula: &Formula) -> Result<Alternatives> {
        self.count_copies(1, 1)?;
        match formula {
            Formula::Statement(statement) => {
                let triples = vec![triple(statement, self.span())?];
                Ok(vec![Quoted { triples, existentials: Vec::new() }])
            }
            Formula::Relation(atom) => refuse_atom(atom.span.or(self.span())),
            Formula::And(parts) => self.all(parts, Self::holds),
            Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.holds(part));
                Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
            }
            Formula::Exists(variables, inside) => Ok(quantify(variables, self.holds(inside)?)),
            Formula::Not(_) | Formula::Implies(..) | Formula::ForAll(..) => {
                let counterexamples = self.fails(formula)?;
                Ok(self.none_of(counterexamples))
            }
            Formula::Equivalent(left, right) => {
                self.repeats += 1;
                let mut counterexamples = self.holds_without(left, right)?;
                counterexamples.extend(self.holds_without(right, left)?);
                let alternatives = self.none_of(counterexamples);
                self.repeats -= 1;
                Ok(alternatives)
            }
        }
    }

    /// The ways in which the formula can be false.
    fn fails(&mut self, formula: &Formula) -> Result<Alternatives> {
        match formula {
            Formula::Not(inside) => self.holds(inside),
            Formula::Implies(condition, consequence) => self.holds_without(condition, consequence),
            Formula::ForAll(variables, inside) => Ok(quantify(variables, self.fails(inside)?)),
            Formula::Or(parts) => self.all(parts, Self::fails),
            _ => {
                let examples = self.holds(formula)?;
                Ok(self.none_of(examples))
            }
        }
    }

    fn holds_without(&mut self, holding: &Formula, failing: &Formula) -> Result<Alternatives> {
        let (holding, examples) = (self.holds(holding)?, self.holds(failing)?);
        let failing = self.none_of(examples);
        self.product(holding, failing)
    }

    fn all<'f>(
        &mut self,
        parts: impl IntoIterator<Item = &'f Formula>,
        translate: Translate<'a>,
    ) -> Result<Alternatives> {
        parts.into_iter().try_fold(vec![Quoted::default()], |so_far, part| {
            let next = translate(self, part)?;
            self.product(so_far, next)
        })
    }

    fn product(&mut self, left: Alternatives, right: Alternatives) -> Result<Alternatives> {
        let total = |side: &[Quoted]| {
            side.len() + size(side.iter().flat_map(|part| &part.triples).flat_map(|t| &t.terms))
        };
        if right.len() > 1 {
            self.count_copies(total(&left), right.len() - 1)?;
        }
        self.count_copies(total(&right), left.len().saturating_sub(1))?;
        let mut product = Vec::new();
        for start in left {
            for (mut joined, end) in std::iter::repeat_n(start, right.len()).zip(&right) {
                joined.triples.extend_from_slice(&end.triples);
                joined.existentials.extend_from_slice(&end.existentials);
                product.push(joined);
            }
        }
        Ok(product)
    }

    /// `?scope log:notIncludes { … }` for each of the alternatives.
    fn none_of(&mut self, alternatives: Alternatives) -> Alternatives {
        // A `?variable` in two negations would not be local to either.
        let is_only_use = alternatives.len() == 1 && self.repeats == 0;
        let mut negations = Quoted::default();
        for mut alternative in alternatives {
            if alternative.triples.is_empty() {
                return Vec::new();
            }
            if is_only_use {
                self.free_named_variables(&mut alternative);
            }
            let scope = self.new_variable("scope");
            let terms = [scope.into(), LOG_NOT_INCLUDES.into(), quote(alternative)];
            negations.triples.append(&mut conjunction(terms, self.span()).triples);
        }
        vec![negations]
    }

    /// In a premise `?name` says the same as a blank node, and keeps the name that it was given.
    fn free_named_variables(&self, premise: &mut Quoted) {
        let names = &self.translation.variables;
        premise.existentials.retain(|variable| names[variable.index()].starts_with('_'));
    }
}

fn quantify(variables: &[Var], mut alternatives: Alternatives) -> Alternatives {
    alternatives.iter_mut().for_each(|alternative| alternative.existentials.extend(variables));
    alternatives
}
