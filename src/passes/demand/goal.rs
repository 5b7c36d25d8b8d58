//! Calls of backward clauses: what is given, what is sought, and which clauses can answer.

use super::Demand;
use super::schedule::Stuck;
use super::written_order::is_cut;
use crate::analysis::{AtomIndex, Substitution, has_variable_label, may_match};
use crate::logic::vocabulary::RDF_TYPE;
use crate::logic::{Atom, Clause, OriginKind, Pattern, RelationId, TermId, VarSet};
use crate::passes::instantiate_models::{has_model, is_parameterised};

/// Structure deeper than this in a partly known argument is not passed on, so that there are
/// finitely many kinds of call.
const DEEPEST_STRUCTURE: usize = 2;

/// What a call knows of one argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    /// A model, predicate or class, known at compile time.
    Fixed(TermId),
    Given,
    Sought,
    /// A list, or with a symbol a function term, that is partly known.
    Compound(Option<TermId>, Vec<Slot>),
}

/// A kind of call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) relation: RelationId,
    pub(super) shape: Vec<Slot>,
    /// The backward clauses that answer it.
    pub(super) clauses: Vec<usize>,
    /// Whether they, too, may leave out the clauses that cannot run.
    pub(super) is_partial: bool,
}

/// The parts of a call that are given or sought, each with whether it is given.
pub(super) type Slots = Vec<(Pattern, bool)>;

impl Goal {
    pub(super) fn slots(&self, args: &[Pattern]) -> Slots {
        fn gather(slot: &Slot, pattern: &Pattern, slots: &mut Slots) {
            match slot {
                Slot::Fixed(_) => {}
                Slot::Compound(_, inner) => {
                    inner
                        .iter()
                        .zip(pattern.parts())
                        .for_each(|(slot, part)| gather(slot, part, slots));
                }
                _ => slots.push((pattern.clone(), *slot == Slot::Given)),
            }
        }
        let mut slots = Vec::new();
        self.shape.iter().zip(args).for_each(|(slot, arg)| gather(slot, arg, &mut slots));
        slots
    }
}

/// The most general arguments of a shape, over new variables of a clause.
pub(super) fn template(shape: &[Slot], clause: &mut Clause) -> (Vec<Pattern>, Slots) {
    let mut slots = Vec::new();
    let pattern = |slot: &Slot| match slot {
        Slot::Fixed(term) => Pattern::Const(*term),
        Slot::Compound(symbol, inner) => {
            let (parts, mut inner_slots) = template(inner, clause);
            slots.append(&mut inner_slots);
            symbol.map_or(Pattern::List(parts.clone()), |symbol| Pattern::Function(symbol, parts))
        }
        _ => {
            let is_given = *slot == Slot::Given;
            let variable = clause.fresh_variable(if is_given { "given" } else { "found" });
            slots.push((variable.into(), is_given));
            variable.into()
        }
    };
    (shape.iter().map(pattern).collect(), slots)
}

fn slot(pattern: &Pattern, bound: &VarSet, depth: usize) -> Slot {
    let parts = || pattern.parts().map(|part| slot(part, bound, depth + 1)).collect();
    match pattern {
        _ if pattern.is_bound(bound) => Slot::Given,
        Pattern::List(_) if depth < DEEPEST_STRUCTURE => Slot::Compound(None, parts()),
        Pattern::Function(symbol, _) if depth < DEEPEST_STRUCTURE => {
            Slot::Compound(Some(*symbol), parts())
        }
        _ => Slot::Sought,
    }
}

/// For each backward clause, whether it or anything that it calls passes a test.
pub(super) fn reaching(
    backward: &[Clause],
    heads: &AtomIndex<usize>,
    test: fn(&Clause) -> bool,
) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..backward.len()).filter(|&n| test(&backward[n])).collect();
    let mut callers = vec![Vec::new(); backward.len()];
    for (caller, clause) in backward.iter().enumerate().take_while(|_| !pending.is_empty()) {
        clause.visit_premises(&mut |atom, _| {
            heads.candidates(atom).into_iter().for_each(|callee| callers[callee].push(caller));
        });
    }
    let mut reaches = vec![false; backward.len()];
    while let Some(number) = pending.pop() {
        if !std::mem::replace(&mut reaches[number], true) {
            pending.extend(&callers[number]);
        }
    }
    reaches
}

/// A call with some variables bound.
pub(super) struct Resolution {
    pub(super) goal: Goal,
    /// The clauses that match but cannot run with so little given.
    pub(super) skipped: Vec<usize>,
    /// Whether the call is of no use without them.
    pub(super) blocked: bool,
}

impl Demand<'_> {
    pub(super) fn candidates(&self, atom: &Atom) -> Vec<usize> {
        let mut found = self.heads.candidates(atom);
        found.retain(|&number| {
            let clause = &self.backward[number];
            let is_instantiated =
                is_parameterised(clause, &self.unit.program) && atom.args[0].as_const().is_some();
            !is_instantiated && may_match(&clause.head, atom, &self.context.terms)
        });
        found
    }

    pub(super) fn is_call(&self, atom: &Atom) -> bool {
        !self.backward.is_empty() && !self.candidates(atom).is_empty()
    }

    fn shape(&self, atom: &Atom, bound: &VarSet) -> Vec<Slot> {
        let is_statement = atom.relation == RelationId::HOLDS;
        let is_label = |column| match column {
            0 => has_model(atom.relation, &self.unit.program),
            2 => is_statement,
            3 => is_statement && atom.args[2] == RDF_TYPE.into(),
            _ => false,
        };
        let of_column = |(column, arg): (usize, &Pattern)| match arg {
            Pattern::Const(term) if is_label(column) => Slot::Fixed(*term),
            _ => slot(arg, bound, 0),
        };
        atom.args.iter().enumerate().map(of_column).collect()
    }

    /// A parameterised model exists only where it is named. A variable predicate or class, and the
    /// compiler's own clauses, take what can be had.
    pub(super) fn resolve(&mut self, atom: &Atom, bound: &VarSet) -> Resolution {
        self.resolve_as(atom, bound, false)
    }

    /// Whether a fact or a forward clause may match.
    pub(super) fn may_be_stored(&self, atom: &Atom) -> bool {
        let is_stated = self.census.is_none_or(|census| census.may_state(atom));
        atom.relation == RelationId::HOLDS && is_stated
            || !self.concluded.candidates(atom).is_empty()
    }

    pub(super) fn resolve_as(
        &mut self,
        atom: &Atom,
        bound: &VarSet,
        is_partial: bool,
    ) -> Resolution {
        let shape = self.shape(atom, bound);
        let (mut clauses, mut skipped, mut blocked) = (Vec::new(), Vec::new(), false);
        for number in self.candidates(atom) {
            let clause = &self.backward[number];
            let is_unnamed =
                is_parameterised(clause, &self.unit.program) && shape[0] != Slot::Given;
            let is_optional =
                matches!(clause.origin.kind, OriginKind::Compiler(_)) || has_variable_label(atom);
            if !is_unnamed && self.is_feasible(number, &shape, is_partial) {
                clauses.push(number);
            } else {
                skipped.push(number);
                blocked |= !is_unnamed && !is_optional;
            }
        }
        let goal = Goal { relation: atom.relation, shape, clauses, is_partial };
        Resolution { goal, skipped, blocked }
    }

    pub(super) fn is_finite(&self, goal: &Goal) -> bool {
        goal.clauses.iter().all(|&number| !self.inventive[number])
    }

    /// The goal of computing all of a call's relation, if that is possible and sure to end.
    pub(super) fn whole_extent(&mut self, atom: &Atom) -> Option<Goal> {
        let Resolution { goal, skipped, .. } = self.resolve(atom, &VarSet::new());
        let has_one_meaning = goal.clauses.iter().all(|&number| !self.ordered[number]);
        (skipped.is_empty() && has_one_meaning && self.is_finite(&goal)).then_some(goal)
    }

    /// A recursive call is taken to be feasible while its clause is examined.
    fn is_feasible(&mut self, number: usize, shape: &[Slot], is_partial: bool) -> bool {
        let key = (number, shape.to_vec(), is_partial);
        if let Some(&known) = self.feasible.get(&key) {
            return known;
        }
        self.feasible.insert(key.clone(), true);
        let feasible = self.instance(number, shape, is_partial).is_ok();
        if !feasible {
            self.feasible.retain(|other, known| !*known || self.examining.contains(other));
            self.feasible.insert(key, false);
        }
        feasible
    }

    /// A copy of a backward clause whose head takes all that a call of this shape may give.
    pub(super) fn as_called(&self, number: usize, shape: &[Slot]) -> Clause {
        let mut clause = self.backward[number].clone();
        if let Some(forms) = &self.unit.list_forms {
            super::lists::open_head(&mut clause, shape, forms, &self.context.terms);
        }
        clause
    }

    /// A backward clause, scheduled for a call of this shape, unless its head cannot match one.
    pub(super) fn instance(
        &mut self,
        number: usize,
        shape: &[Slot],
        is_partial: bool,
    ) -> Result<Option<(Clause, Slots)>, Stuck> {
        let (cutting, head) = (self.cutting(number), &self.backward[number].head);
        let commits = !cutting.is_empty() || self.backward[number].body.iter().any(is_cut);
        if commits && head.relation == RelationId::HOLDS && shape[2] == Slot::Sought {
            return Err(Stuck::Call(number));
        }
        let mut clause = self.as_called(number, shape);
        let (args, mut slots) = template(shape, &mut clause);
        let Some(unifier) = Substitution::unifying(&clause.head.args, &args, &self.context.terms)
        else {
            return Ok(None);
        };
        let mut clause = unifier.instance(&clause, &mut self.context.terms);
        slots.iter_mut().for_each(|(pattern, _)| unifier.apply(pattern));
        let given = Pattern::variables_of(slots.iter().filter(|slot| slot.1).map(|slot| &slot.0));
        let guards =
            cutting.into_iter().filter_map(|it| self.guard(it, shape, &slots, &mut clause));
        clause.body = [guards.collect(), std::mem::take(&mut clause.body)].concat();
        self.examining.push((number, shape.to_vec(), is_partial));
        let allowed = std::mem::replace(&mut self.takes_partial_calls, is_partial);
        let scheduled = self.schedule_clause(&mut clause, &given);
        self.takes_partial_calls = allowed;
        self.examining.pop();
        match scheduled {
            Err(Stuck::Never) => Ok(None),
            _ => scheduled.map(|()| Some((clause, slots))),
        }
    }
}
