//! Orders a body so that each literal has what it needs, whatever the written order.

use super::Demand;
use super::directions::{Directions, Readiness};
use crate::analysis::is_ready;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::{Clause, Literal, Pattern, Term, Var, VarSet};

/// Why a clause has no safe order.
pub(super) enum Stuck {
    /// Nothing binds an input of this literal.
    Input(Box<Literal>, VarSet),
    /// This backward clause needs more than the call gives.
    Call(usize),
    /// Nothing binds this variable of the head.
    Head(Var),
}

/// What comes first narrows what the rest is asked, so that recursion ends and no document is read
/// in vain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Test,
    Join,
    Computation,
    Nested,
    FiniteCall,
    Scan,
    InverseComputation,
    /// With the number of arguments that are not given.
    Call(usize),
    Request,
    PartialCall,
}

impl Demand<'_> {
    pub(super) fn schedule_clause(
        &mut self,
        clause: &mut Clause,
        given: &VarSet,
    ) -> Result<(), Stuck> {
        let mut bound = given.clone();
        if clause
            .body
            .iter()
            .all(|literal| literal.as_atom().is_some_and(|atom| !self.is_call(atom)))
        {
            bound.append(&mut clause.bound_variables());
        } else {
            let body = std::mem::take(&mut clause.body);
            clause.body = self.schedule(body, clause, &mut bound, given, &VarSet::new())?;
        }
        let head = clause.head.variables();
        head.difference(&bound).next().map_or(Ok(()), |&variable| Err(Stuck::Head(variable)))
    }

    fn schedule(
        &mut self,
        mut pending: Vec<Literal>,
        clause: &mut Clause,
        bound: &mut VarSet,
        given: &VarSet,
        stored_around: &VarSet,
    ) -> Result<Vec<Literal>, Stuck> {
        let bindable: VarSet = pending.iter().flat_map(Literal::binds).collect();
        let atoms = pending.iter().filter_map(Literal::as_atom);
        let stored_atoms: Vec<_> = atoms.filter(|atom| !self.is_call(atom)).cloned().collect();
        let mut stored = stored_around.clone();
        stored.extend(stored_atoms.iter().flat_map(|atom| atom.variables()));

        let mut ordered = Vec::new();
        while !pending.is_empty() {
            let turns = (0..pending.len())
                .filter_map(|at| Some((self.turn(&pending[at], bound, &bindable)?, at)));
            let Some((_, next)) = turns.min() else { return Err(self.stuck(pending, bound)) };
            let mut literal = pending.remove(next);
            if let Some(body) = literal.nested_mut() {
                let mut inside = bound.clone();
                *body = self.schedule(std::mem::take(body), clause, &mut inside, given, &stored)?;
                if let Literal::Collect(collect) = &mut literal {
                    self.close_template(&mut collect.template, &inside, clause);
                }
            }
            let (program, terms) = (&mut self.unit.program, &mut self.context.terms);
            let directions = Directions {
                clause,
                terms,
                program,
                bound,
                given,
                stored: &stored,
                stored_atoms: &stored_atoms,
                literals: Vec::new(),
            };
            for literal in directions.direct(literal) {
                bound.append(&mut literal.binds());
                ordered.push(literal);
            }
        }
        Ok(ordered)
    }

    /// A variable of a template that gets no value stands for itself, so that the list still has a
    /// member for each solution.
    fn close_template(&mut self, template: &mut Pattern, bound: &VarSet, clause: &Clause) {
        let concluded = clause.head.variables();
        template.substitute(&mut |variable| {
            if bound.contains(&variable) || concluded.contains(&variable) {
                return None;
            }
            let name = &clause.variables[variable.index()];
            let what =
                if name.starts_with('_') { "a blank node".into() } else { format!("?{name}") };
            let warning = Diagnostic::new(format!(
                "nothing gives {what} a value, so it is collected as a variable"
            ));
            self.context.warn(
                warning.at(clause.origin.span).hint("use it in the pattern of log:collectAllIn"),
            );
            Some(self.context.terms.intern(Term::Variable(name)).into())
        });
    }

    fn turn(&mut self, literal: &Literal, bound: &VarSet, bindable: &VarSet) -> Option<Turn> {
        let Literal::Atom(atom) = literal else {
            if literal.nested().is_some() {
                return is_ready(literal, bound, bindable).then_some(Turn::Nested);
            }
            return Some(match Readiness::of(literal, bound, &self.context.terms)? {
                Readiness::Staged => Turn::Request,
                Readiness::Inverse => Turn::InverseComputation,
                Readiness::Direct if literal.variables().is_subset(bound) => Turn::Test,
                Readiness::Direct => Turn::Computation,
            });
        };
        let variables = atom.variables();
        let joins = variables.is_empty() || !variables.is_disjoint(bound);
        if !self.is_call(atom) {
            return Some(if joins { Turn::Join } else { Turn::Scan });
        }
        let resolution = self.resolve(atom, bound);
        if !resolution.skipped.is_empty() {
            return (!resolution.blocked).then_some(Turn::PartialCall);
        }
        let sought =
            resolution.goal.slots(&atom.args).iter().filter(|(_, is_given)| !is_given).count();
        Some(if joins && self.is_finite(&resolution.goal) {
            Turn::FiniteCall
        } else {
            Turn::Call(sought)
        })
    }

    fn stuck(&mut self, mut pending: Vec<Literal>, bound: &VarSet) -> Stuck {
        let call = pending.iter().find_map(Literal::as_atom);
        if let Some(&number) =
            call.map(|atom| self.resolve(atom, bound).skipped).iter().flatten().next()
        {
            return Stuck::Call(number);
        }
        let first = pending.iter().position(|literal| literal.nested().is_none()).unwrap_or(0);
        let literal = pending.swap_remove(first);
        let unbound = literal.variables().difference(bound).copied().collect();
        Stuck::Input(Box::new(literal), unbound)
    }

    /// In N3 a built-in without its inputs is false, so that is a warning; the rest are errors.
    pub(super) fn report(&mut self, clause: &Clause, stuck: Stuck) -> Result<()> {
        let name = |variable: &Var| format!("?{}", clause.variables[variable.index()]);
        match stuck {
            Stuck::Input(literal, unbound) => {
                let (what, span) = match &*literal {
                    Literal::Builtin(builtin, _, span) => (builtin.to_string(), *span),
                    Literal::Call(call) => ("a built-in".to_owned(), call.span),
                    Literal::Aggregate(_) => ("an aggregate".to_owned(), clause.origin.span),
                    _ => ("an equality".to_owned(), clause.origin.span),
                };
                let names: Vec<String> = unbound.iter().map(name).collect();
                let message = format!("this rule never fires: {what} does not get the values that it needs");
                let hint = format!("nothing else in the premise binds {}", names.join(" or "));
                self.context.warn(Diagnostic::new(message).at(span.or(clause.origin.span)).hint(hint));
                Ok(())
            }
            Stuck::Call(number) => Err(Diagnostic::new("a backward rule is asked with too few values given, so its answers cannot be listed")
                .label(clause.origin.span, "this asks")
                .label(self.backward[number].origin.span, "this needs more of its arguments")
                .hint("bind the arguments that the rule's built-ins and conclusion depend on")
                .into_error(ErrorKind::Unsupported)),
            Stuck::Head(variable) => Err(Diagnostic::new(format!("the premise does not always give {} a value", name(&variable)))
                .at(clause.origin.span)
                .hint("bind it in each alternative, and outside any negation")
                .into_error(ErrorKind::Input)),
        }
    }
}
