//! Orders a body so that each literal has what it needs, whatever the written order.

use super::Demand;
use super::directions::{Directions, Readiness};
use super::lists::Site;
use super::written_order::{is_cut, may_pass_a_cut, resolve_markers};
use crate::analysis::is_ready;
use crate::builtins::standard;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::vocabulary::GOAL_HELPER;
use crate::logic::{Clause, Direction, Literal, Pattern, Role, Term, Var, VarSet};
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
    /// An atom for a number that is yet to be computed, after which it is one look-up.
    Lookup,
    Request,
    PartialCall,
    /// Without the clauses that need more.
    OpenCall,
}

fn is_difference(literal: &Literal) -> bool {
    matches!(literal, Literal::Builtin(builtin, ..) if *builtin == standard("math", "difference"))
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

/// How far a conjunction is ordered.
#[derive(Clone, Copy)]
struct Progress<'a> {
    bound: &'a VarSet,
    /// All that the conjunction binds.
    bindable: &'a VarSet,
    has_call: bool,
    is_backward: bool,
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

    fn next_by_turn(&mut self, pending: &[Literal], progress: Progress<'_>) -> Option<usize> {
        let awaited = self.awaited_numbers(pending, progress.bound);
        let turns = pending.iter().enumerate().filter_map(|(at, literal)| {
            let turn = self.turn(literal, progress)?;
            let may_wait = turn == Turn::Scan || turn == Turn::Join && progress.has_call;
            let waits = may_wait && !literal.variables().is_disjoint(&awaited);
            Some((if waits { Turn::Lookup } else { turn }, at))
        });
        Some(turns.min()?.1)
    }

    /// The numbers that a built-in will compute, and that no call or other computation needs.
    fn awaited_numbers(&self, pending: &[Literal], bound: &VarSet) -> VarSet {
        let (mut computed, mut needed) = (VarSet::new(), bound.clone());
        for literal in pending {
            match literal {
                Literal::Builtin(builtin, sides, _) => match builtin.modes.first() {
                    Some(mode) if mode.operation.numeric => {
                        computed.extend(sides[1].as_var());
                        needed.append(&mut Pattern::variables_of(&sides[..1]));
                    }
                    Some(mode) if mode.operation.outputs == 0 => {}
                    _ => needed.append(&mut literal.variables()),
                },
                Literal::Atom(atom) if !self.is_call(atom) => {}
                _ => needed.append(&mut literal.variables()),
            }
        }
        // An atom must not wait if it has what the computation or a call waits for.
        let wanted = &needed - bound;
        let atoms = pending.iter().filter_map(Literal::as_atom).map(|atom| atom.variables());
        atoms.filter(|own| !own.is_disjoint(&wanted)).for_each(|own| needed.extend(own));
        &computed - &needed
    }

    /// The first literal that can run. Nothing after a cut runs before it.
    fn next_as_written(&mut self, pending: &[Literal], progress: Progress<'_>) -> Option<usize> {
        let cut = pending.iter().position(is_cut);
        let before = &pending[..cut.unwrap_or(pending.len())];
        let turns = before.iter().enumerate().filter_map(|(at, literal)| {
            Some((self.turn(literal, progress)?.max(Turn::Request), at))
        });
        turns.min().map(|(_, at)| at).or(cut.filter(|_| before.iter().all(may_pass_a_cut)))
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

    fn turn(&mut self, literal: &Literal, progress: Progress<'_>) -> Option<Turn> {
        let Progress { bound, bindable, has_call, is_backward } = progress;
        let Literal::Atom(atom) = literal else {
            if literal.nested().is_some() {
                return is_ready(literal, bound, bindable).then_some(Turn::Nested);
            }
            return Some(match Readiness::of(literal, bound, &self.context.terms)? {
                Readiness::Staged => Turn::Request,
                // A rule that counts down to its base case would count up from it for ever.
                Readiness::Inverse if has_call && is_backward && is_difference(literal) => {
                    return None;
                }
                Readiness::Inverse => Turn::InverseComputation,
                Readiness::Direct if literal.variables().is_subset(bound) => Turn::Test,
                Readiness::Direct => Turn::Computation,
            });
        };
        let variables = atom.variables();
        // The rule for a computed goal exists only once the goal has been requested.
        if let Role::Horn(name) = self.unit.program[atom.relation].role
            && self.context.terms.get(name) == Term::Iri(GOAL_HELPER)
        {
            return variables.is_subset(bound).then_some(Turn::Request);
        }
        let joins = variables.is_empty() || !variables.is_disjoint(bound);
        if !self.is_call(atom) {
            return Some(if joins { Turn::Join } else { Turn::Scan });
        }
        let resolution = self.resolve(atom, bound);
        if resolution.blocked {
            self.takes_partial_calls.then(|| self.resolve_partly(atom, bound))??;
            return Some(Turn::OpenCall);
        }
        if !resolution.skipped.is_empty() {
            return Some(Turn::PartialCall);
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
