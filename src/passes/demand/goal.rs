//! Calls of backward clauses: what is given, what is sought, and which clauses can answer.

use super::Demand;
use super::schedule::Stuck;
use crate::analysis::{AtomIndex, Substitution, builds_terms, has_variable_label, may_match};
use crate::diagnostics::Diagnostic;
use crate::logic::vocabulary::RDF_TYPE;
use crate::logic::{Atom, Clause, Origin, OriginKind, Pattern, RelationId, TermId, VarSet};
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

/// For each backward clause, whether neither it nor anything that it calls makes new terms.
pub(super) fn finite_clauses(backward: &[Clause], heads: &AtomIndex<usize>) -> Vec<bool> {
    let mut callers = vec![Vec::new(); backward.len()];
    for (caller, clause) in backward.iter().enumerate() {
        clause.visit_premises(&mut |atom, _| {
            heads.candidates(atom).into_iter().for_each(|callee| callers[callee].push(caller));
        });
    }
    let mut finite = vec![true; backward.len()];
    let mut pending: Vec<usize> =
        (0..backward.len()).filter(|&n| builds_terms(&backward[n])).collect();
    while let Some(number) = pending.pop() {
        if std::mem::replace(&mut finite[number], false) {
            pending.extend(&callers[number]);
        }
    }
    finite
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
    fn candidates(&self, atom: &Atom) -> Vec<usize> {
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
        let shape = self.shape(atom, bound);
        let (mut clauses, mut skipped, mut blocked) = (Vec::new(), Vec::new(), false);
        for number in self.candidates(atom) {
            let clause = &self.backward[number];
            let is_unnamed =
                is_parameterised(clause, &self.unit.program) && shape[0] != Slot::Given;
            let is_optional =
                matches!(clause.origin.kind, OriginKind::Compiler(_)) || has_variable_label(atom);
            if !is_unnamed && self.is_feasible(number, &shape) {
                clauses.push(number);
            } else {
                skipped.push(number);
                blocked |= !is_unnamed && !is_optional;
            }
        }
        Resolution { goal: Goal { relation: atom.relation, shape, clauses }, skipped, blocked }
    }

    pub(super) fn is_finite(&self, goal: &Goal) -> bool {
        goal.clauses.iter().all(|&number| self.finite[number])
    }

    /// The goal of computing all of a call's relation, if that is possible and sure to end.
    pub(super) fn whole_extent(&mut self, atom: &Atom) -> Option<Goal> {
        let Resolution { goal, skipped, .. } = self.resolve(atom, &VarSet::new());
        (skipped.is_empty() && self.is_finite(&goal)).then_some(goal)
    }

    /// A recursive call is taken to be feasible while its clause is examined.
    fn is_feasible(&mut self, number: usize, shape: &[Slot]) -> bool {
        let key = (number, shape.to_vec());
        if let Some(&known) = self.feasible.get(&key) {
            return known;
        }
        self.feasible.insert(key.clone(), true);
        let feasible = self.instance(number, shape).is_ok();
        if !feasible {
            self.feasible.retain(|other, known| !*known || self.examining.contains(other));
            self.feasible.insert(key, false);
        }
        feasible
    }

    /// A backward clause, scheduled for a call of this shape, unless its head cannot match one.
    pub(super) fn instance(
        &mut self,
        number: usize,
        shape: &[Slot],
    ) -> Result<Option<(Clause, Slots)>, Stuck> {
        let mut clause = self.backward[number].clone();
        let (args, mut slots) = template(shape, &mut clause);
        let Some(unifier) = Substitution::unifying(&clause.head.args, &args, &self.context.terms)
        else {
            return Ok(None);
        };
        let mut clause = unifier.instance(&clause, &mut self.context.terms);
        slots.iter_mut().for_each(|(pattern, _)| unifier.apply(pattern));
        let given = Pattern::variables_of(slots.iter().filter(|slot| slot.1).map(|slot| &slot.0));
        self.examining.push((number, shape.to_vec()));
        let scheduled = self.schedule_clause(&mut clause, &given);
        self.examining.pop();
        scheduled.map(|()| Some((clause, slots)))
    }

    pub(super) fn warn_of_skipped(&mut self, skipped: &[usize], atom: &Atom, caller: &Origin) {
        let is_written = |clause: &&Clause| {
            clause.origin.is_users() && !is_parameterised(clause, &self.unit.program)
        };
        let first = skipped.iter().map(|&number| &self.backward[number]).find(is_written);
        if let Some(clause) = first.filter(|_| caller.is_users() && has_variable_label(atom)) {
            let warning = Diagnostic::new("a variable predicate or class does not see a backward rule that needs more arguments given")
                .label(caller.span, "this rule asks")
                .label(clause.origin.span, "this rule is left out");
            self.context.warn(warning);
        }
    }
}
