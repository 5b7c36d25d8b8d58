//! Orders a body so that each literal has what it needs, whatever the written order.

use super::Demand;
use super::directions::Directions;
use super::lists::Site;
use super::turns::Progress;
use super::written_order::{is_cut, resolve_markers};
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::{Clause, Direction, Literal, Pattern, Term, Var, VarSet};
use crate::passes::bridge_lists::Holdings;
use crate::passes::simplify::FALSE;

/// Why a clause has no safe order.
pub(super) enum Stuck {
    /// Nothing binds an input of this literal.
    Input(Box<Literal>, VarSet),
    /// This backward clause needs more than the call gives.
    Call(usize),
    /// Nothing binds this variable of the head.
    Head(Var),
    /// The body cannot hold with what is given.
    Never,
}

/// What surrounds a conjunction.
#[derive(Clone, Copy)]
struct Around<'a> {
    /// The variables that the demand gives.
    given: &'a VarSet,
    /// The variables of the stored atoms.
    stored: &'a VarSet,
    holdings: &'a Holdings,
    is_nested: bool,
}

impl Demand<'_> {
    pub(super) fn schedule_clause(
        &mut self,
        clause: &mut Clause,
        given: &VarSet,
    ) -> Result<(), Stuck> {
        let mut bound = given.clone();
        let forms = self.unit.list_forms.as_ref().filter(|_| clause.origin.is_users());
        let holdings =
            &forms.map(|it| it.flow.holdings(clause, &self.context.terms)).unwrap_or_default();
        if !holdings.has_mixed()
            && clause
                .body
                .iter()
                .all(|literal| literal.as_atom().is_some_and(|atom| !self.is_call(atom)))
        {
            bound.append(&mut clause.bound_variables());
        } else {
            let body = std::mem::take(&mut clause.body);
            let around = Around { given, stored: &VarSet::new(), holdings, is_nested: false };
            clause.body = self.schedule(body, clause, &mut bound, around)?;
        }
        let head = clause.head.variables();
        head.difference(&bound).next().map_or(Ok(()), |&variable| Err(Stuck::Head(variable)))
    }

    fn schedule(
        &mut self,
        mut pending: Vec<Literal>,
        clause: &mut Clause,
        bound: &mut VarSet,
        Around { given, stored: stored_around, holdings, is_nested }: Around<'_>,
    ) -> Result<Vec<Literal>, Stuck> {
        let in_order = self.runs_in_order(&pending);
        if pending.iter().any(|literal| literal.control().is_some()) {
            pending = resolve_markers(pending, bound, clause, &mut self.context.terms)
                .ok_or(Stuck::Never)?;
        }
        let bindable: VarSet = pending.iter().flat_map(Literal::binds).collect();
        let atoms = pending.iter().filter_map(Literal::as_atom);
        let stored_atoms: Vec<_> = atoms.filter(|atom| !self.is_call(atom)).cloned().collect();
        let has_call = stored_atoms.len() < pending.iter().filter_map(Literal::as_atom).count();
        let mut stored = stored_around.clone();
        stored.extend(stored_atoms.iter().flat_map(|atom| atom.variables()));

        let mut ordered = Vec::new();
        while !pending.is_empty() {
            let is_backward = clause.direction == Direction::Backward;
            let progress = Progress { bound, bindable: &bindable, has_call, is_backward };
            let next = match in_order {
                true => self.next_as_written(&pending, progress),
                false => self.next_by_turn(&pending, progress),
            };
            let Some(next) = next else { return Err(self.stuck(pending, bound)) };
            let mut literal = pending.remove(next);
            // Only a guard has a nested cut, and asks no more than whether it is reached.
            if is_nested && is_cut(&literal) {
                break;
            }
            if is_cut(&literal) {
                ordered.push(literal);
                continue;
            }
            if let Some(body) = literal.nested_mut() {
                let mut inside = bound.clone();
                let around = Around { given, stored: &stored, holdings, is_nested: true };
                *body = match self.schedule(std::mem::take(body), clause, &mut inside, around) {
                    Err(Stuck::Never) => vec![FALSE],
                    scheduled => scheduled?,
                };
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
                let mut binds = literal.binds();
                match &self.unit.list_forms {
                    Some(forms) => {
                        let (terms, stored, ordered) = (&self.context.terms, &stored, &mut ordered);
                        Site { forms, clause, terms, bound, stored, holdings, ordered }
                            .add(literal);
                    }
                    None => ordered.push(literal),
                }
                bound.append(&mut binds);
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

    fn stuck(&mut self, mut pending: Vec<Literal>, bound: &VarSet) -> Stuck {
        pending.truncate(pending.iter().position(is_cut).unwrap_or(pending.len()));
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
            Stuck::Never => Ok(()),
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
