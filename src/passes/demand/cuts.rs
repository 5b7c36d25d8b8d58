//! A cut as "the first rule that applies": each later rule is guarded by the negation of what
//! comes before the cut. A cut that would choose among solutions is reported while the program runs.

use super::goal::{Slot, Slots, template};
use super::written_order::is_cut;
use super::{Demand, Rewriting};
use crate::analysis::{Substitution, may_match};
use crate::builtins::operations::DIFFERENT;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::{Atom, Clause, Literal, Origin, OriginKind, Pattern, RelationId, Var, VarSet};
use crate::passes::unit::ReportKind;

fn place_of_cut(clause: &Clause) -> Option<Span> {
    clause.body.iter().find_map(|literal| match literal {
        Literal::Builtin(.., span) if is_cut(literal) => Some(*span),
        _ => None,
    })
}

fn given(slots: Slots) -> impl Iterator<Item = Pattern> {
    slots.into_iter().filter_map(|(pattern, is_given)| is_given.then_some(pattern))
}

impl Demand<'_> {
    /// The user's backward clauses for the predicate of this one.
    fn siblings(&self, number: usize) -> impl Iterator<Item = usize> {
        let mut any = self.backward[number].head.clone();
        if any.relation == RelationId::HOLDS {
            any.args[1] = Var(0).into();
            any.args[3] = Var(1).into();
        }
        let found = self.heads.candidates(&any).into_iter();
        found.filter(move |&other| {
            let clause = &self.backward[other];
            clause.origin.is_users() && may_match(&clause.head, &any, &self.context.terms)
        })
    }

    /// Only the rules of one file have an order.
    pub(super) fn require_order_of_rules(&self) -> Result<()> {
        for (number, clause) in self.backward.iter().enumerate() {
            let Some(cut) = place_of_cut(clause) else { continue };
            let has_no_order = |&other: &usize| {
                let (own, other) = (&clause.origin, &self.backward[other].origin);
                own.span.file != other.span.file
                    || [own.kind, other.kind].contains(&OriginKind::Derived)
            };
            let is_written = clause.head.relation == RelationId::HOLDS;
            if let Some(other) =
                self.siblings(number).filter(|&it| is_written && it != number).find(has_no_order)
            {
                return Err(Diagnostic::new("a cut needs an order of rules, and these have none")
                    .at(cut)
                    .label(self.backward[other].origin.span, "this rule may answer the same call")
                    .hint("write all the rules for this predicate in one file")
                    .into_error(ErrorKind::Unsupported));
            }
        }
        Ok(())
    }

    /// The earlier clauses whose cuts may keep this one from being tried.
    pub(super) fn cutting(&self, number: usize) -> Vec<usize> {
        if !self.has_cuts || !self.backward[number].origin.is_users() {
            return Vec::new();
        }
        let earlier = self.siblings(number).take_while(|&other| other < number);
        earlier.filter(|&other| place_of_cut(&self.backward[other]).is_some()).collect()
    }

    /// The literal, over variables of `clause`, which holds unless an earlier clause reaches its
    /// cut for the same call. `None` if it cannot.
    pub(super) fn guard(
        &mut self,
        earlier: usize,
        shape: &[Slot],
        slots: &Slots,
        clause: &mut Clause,
    ) -> Option<Literal> {
        let first_own = clause.variables.len();
        let Clause { head, mut body, .. } = clause.adopt(&self.as_called(earlier, shape));
        body.truncate(body.iter().position(is_cut)? + 1);
        let (args, own_slots) = template(shape, clause);
        let terms = &mut self.context.terms;
        let mut unifier = Substitution::unifying(&head.args, &args, terms)?;
        let mut pairs: Vec<_> = given(own_slots).zip(given(slots.clone())).collect();
        let mut same_call = Vec::new();
        while let Some((mut own, asked)) = pairs.pop() {
            unifier.apply(&mut own);
            match (&own, own.list_members(terms).zip(asked.list_members(terms))) {
                (Pattern::Var(variable), _) if variable.index() >= first_own => {
                    unifier.unify(&asked, &own, terms);
                }
                (_, Some((own, asked))) if own.len() != asked.len() => return None,
                (_, Some((own, asked))) => pairs.extend(own.into_iter().zip(asked)),
                (Pattern::Const(_), _) if asked.as_const().is_some() => {
                    (own == asked).then_some(())?
                }
                _ => same_call.push(Literal::Equal(own, asked)),
            }
        }
        let mut body = [same_call, body].concat();
        for literal in &mut body {
            literal.change_patterns(&mut |pattern| {
                unifier.apply(pattern);
                pattern.fold_constants(terms);
            });
        }
        Some(Literal::Not(body))
    }

    /// Reports the calls for which what comes before a cut has solutions that differ in what comes
    /// after it. `asked` are the variables that the call gives.
    pub(super) fn watch_choice(
        &mut self,
        rewriting: &mut Rewriting<'_>,
        asked: &VarSet,
        position: usize,
        cut: Span,
    ) {
        let (before, rest) = rewriting.clause.body.split_at(position);
        let mut needed = rewriting.clause.head.variables();
        needed.extend(rest.iter().flat_map(Literal::variables));
        let (mut fixed, mut chosen) = (asked.clone(), VarSet::new());
        for literal in before {
            let new = &(&literal.binds() - &fixed) - &chosen;
            let may_branch = match literal {
                Literal::Call(call) => call.operation.enumerates,
                _ => literal.as_atom().is_some(),
            };
            let is_fixed = !may_branch && literal.variables().is_disjoint(&chosen);
            if is_fixed { &mut fixed } else { &mut chosen }.extend(new);
        }
        chosen.retain(|variable| needed.contains(variable));
        if chosen.is_empty() {
            return;
        }
        let step = self.store_prefix(rewriting, rest);
        let origin = Origin::new(cut, None);
        let relation =
            self.unit.declare_report("choice", [""; 0], ReportKind::Choice, None, origin);
        for variable in chosen {
            let mut clause =
                rewriting.clause.sibling(Atom { relation, args: Vec::new() }, Vec::new());
            let (mut other, mut ends) = (step.clone(), vec![variable.into()]);
            for arg in other.args.iter_mut().filter(|arg| !arg.is_bound(asked)) {
                let twin = Pattern::Var(clause.fresh_variable("other"));
                ends.extend((*arg == ends[0]).then(|| twin.clone()));
                *arg = twin;
            }
            let differ = Literal::call(&DIFFERENT, ends, Vec::new(), Span::NONE);
            clause.body = vec![Literal::Atom(step.clone()), Literal::Atom(other), differ];
            self.unit.program.clauses.push(clause);
        }
    }
}
