//! Lists and function terms in patterns: building them, and taking them apart.

use super::super::runtime::PARTS;
use super::super::spelling::{FUNCTION, LIST};
use super::{Chain, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{Atom, Clause, Literal, Pattern, VarSet};

/// The expression that builds a term doubles in size with each level.
const MAX_NESTING: usize = 12;

pub(super) fn is_compound(pattern: &Pattern) -> bool {
    !matches!(pattern, Pattern::Var(_) | Pattern::Const(_))
}

fn nesting(pattern: &Pattern) -> usize {
    pattern.parts().map(|part| nesting(part) + 1).max().unwrap_or(0)
}

/// Puts a new variable in the place of each compound pattern, and returns the pairs.
fn name_compounds<'a>(
    clause: &mut Clause,
    patterns: impl IntoIterator<Item = &'a mut Pattern>,
) -> Vec<(Pattern, Pattern)> {
    let compounds = patterns.into_iter().filter(|pattern| is_compound(pattern));
    let name = |pattern: &mut Pattern| {
        let name = if matches!(pattern, Pattern::List(_)) { "list" } else { "term" };
        let variable = Pattern::Var(clause.fresh_variable(name));
        (variable.clone(), std::mem::replace(pattern, variable))
    };
    compounds.map(name).collect()
}

/// Adds the equations that match `pattern` against `whole`, one level at a time.
fn take_apart(clause: &mut Clause, (whole, mut pattern): (Pattern, Pattern)) {
    let inner = name_compounds(clause, pattern.parts_mut());
    clause.body.push(Literal::Equal(pattern, whole));
    inner.into_iter().for_each(|pair| take_apart(clause, pair));
}

fn build(clause: &mut Clause, (variable, pattern): (Pattern, Pattern)) {
    clause.body.push(Literal::Equal(variable, pattern));
}

impl Lowering {
    /// Moves compound patterns out of atoms and calls, into equations.
    pub(super) fn flatten(&mut self, mut clause: Clause) -> Refused<Clause> {
        let mut deepest = 0;
        clause.visit_patterns(&mut |pattern| deepest = deepest.max(nesting(pattern)));
        if deepest > MAX_NESTING {
            let reason = format!("it has a variable inside more than {MAX_NESTING} nested terms");
            return Err(self.refusal(&reason));
        }
        for literal in std::mem::take(&mut clause.body) {
            self.flatten_literal(&mut clause, literal)?;
        }
        if self.is_recursive(&clause.body) {
            // As equations, the terms that the head builds get their length checked.
            let mut args = std::mem::take(&mut clause.head.args);
            name_compounds(&mut clause, &mut args).into_iter().for_each(|p| build(&mut clause, p));
            clause.head.args = args;
        }
        Ok(clause)
    }

    fn flatten_literal(&mut self, clause: &mut Clause, literal: Literal) -> Refused {
        match literal {
            Literal::Atom(atom) if atom.args.iter().any(is_compound) => {
                let view = self.view(clause, atom)?;
                clause.body.push(Literal::Atom(view));
            }
            Literal::Equal(left, mut right)
                if is_compound(&left) && !left.is_bound(&clause.bound_variables()) =>
            {
                name_compounds(clause, [&mut right]).into_iter().for_each(|p| build(clause, p));
                take_apart(clause, (right, left));
            }
            Literal::Call(mut call) => {
                name_compounds(clause, &mut call.inputs).into_iter().for_each(|p| build(clause, p));
                let outputs = name_compounds(clause, &mut call.outputs);
                clause.body.push(Literal::Call(call));
                outputs.into_iter().for_each(|pair| take_apart(clause, pair));
            }
            Literal::Collect(mut collect) => {
                let result = name_compounds(clause, [&mut collect.result]);
                clause.body.push(Literal::Collect(collect));
                result.into_iter().for_each(|pair| take_apart(clause, pair));
            }
            other => clause.body.push(other),
        }
        Ok(())
    }

    /// The rows of an atom with its terms taken apart, so that a join can start from any part.
    fn view(&mut self, within: &Clause, mut atom: Atom) -> Refused<Atom> {
        let columns = atom.variables().into_iter().collect();
        let mut view = within.sibling(atom.clone(), Vec::new());
        let compounds = name_compounds(&mut view, &mut atom.args);
        view.body.push(Literal::Atom(atom));
        compounds.into_iter().for_each(|pair| take_apart(&mut view, pair));
        let body = std::mem::take(&mut view.body);
        self.helper("match", &view, (body, columns), Self::clause)
    }

    /// Lowers an equation of a flattened clause.
    pub(super) fn equation(
        &mut self,
        chain: &mut Chain,
        left: &Pattern,
        right: &Pattern,
    ) -> Refused {
        let bound: VarSet = chain.bound();
        let (mark, parts) = match left {
            Pattern::List(members) if !left.is_bound(&bound) => (LIST[0], members.clone()),
            Pattern::Function(symbol, args) if !left.is_bound(&bound) => {
                (FUNCTION[0], [&[Pattern::Const(*symbol)], &args[..]].concat())
            }
            _ => {
                chain.clause.body.push(Literal::Equal(left.clone(), right.clone()));
                let builds = is_compound(right) && !left.is_bound(&bound);
                return if builds { self.bound_length(chain, left) } else { Ok(()) };
            }
        };
        let component = if mark == LIST[0] { PARTS } else { PARTS.opening_functions() };
        let instance = self.instance(chain, component, vec![right.clone()], Span::NONE)?;
        let shape = format!("\"{mark}\", {}", parts.len());
        self.read(chain, &instance, ("shape", &shape), vec![right.clone()]);
        for (index, part) in parts.into_iter().enumerate() {
            self.read(chain, &instance, ("part", &index.to_string()), vec![right.clone(), part]);
        }
        Ok(())
    }
}
