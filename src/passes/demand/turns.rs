//! Which of the literals that remain of a body goes next.

use super::Demand;
use super::directions::Readiness;
use super::written_order::{is_cut, may_pass_a_cut};
use crate::analysis::is_ready;
use crate::builtins::standard;
use crate::logic::vocabulary::GOAL_HELPER;
use crate::logic::{Literal, Pattern, Role, Term, VarSet};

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

/// How far a conjunction is ordered.
#[derive(Clone, Copy)]
pub(super) struct Progress<'a> {
    pub(super) bound: &'a VarSet,
    /// All that the conjunction binds.
    pub(super) bindable: &'a VarSet,
    pub(super) has_call: bool,
    pub(super) is_backward: bool,
}

impl Demand<'_> {
    pub(super) fn next_by_turn(
        &mut self,
        pending: &[Literal],
        progress: Progress<'_>,
    ) -> Option<usize> {
        let awaited = self.awaited_numbers(pending, progress.bound);
        let turns = pending.iter().enumerate().filter_map(|(at, literal)| {
            let turn = self.turn(literal, progress)?;
            let may_wait = turn == Turn::Scan || turn == Turn::Join && progress.has_call;
            let waits = may_wait && !literal.variables().is_disjoint(&awaited);
            let lists = self.unit.list_forms.as_ref().zip(literal.as_atom());
            let waits = waits
                || lists
                    .is_some_and(|(it, atom)| it.flow.awaits_chain(atom, pending, progress.bound));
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
    pub(super) fn next_as_written(
        &mut self,
        pending: &[Literal],
        progress: Progress<'_>,
    ) -> Option<usize> {
        let cut = pending.iter().position(is_cut);
        let before = &pending[..cut.unwrap_or(pending.len())];
        let turns = before.iter().enumerate().filter_map(|(at, literal)| {
            Some((self.turn(literal, progress)?.max(Turn::Request), at))
        });
        turns.min().map(|(_, at)| at).or(cut.filter(|_| before.iter().all(may_pass_a_cut)))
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
}
