//! What the embedded engine finds out for the prover: derivations, and the results of built-ins.

use super::axioms::{classical, conditions};
use super::run::time_allowed;
use crate::Context;
use crate::diagnostics::{ErrorKind, Result};
use crate::explain::{Inquiry, Instance};
use crate::limits::Limit;
use crate::logic::{Clause, Direction, GeneralClause, Literal, VarSet};

/// The evaluation may not end, so it stops at these unless the user has set them.
const LIMITS: [(Limit, usize); 2] = [(Limit::NewTerms, 100_000), (Limit::Derived, 5_000_000)];

/// Runs the embedded engine within a share of the limits, and says whether it came to the end.
/// What it cannot do is left to the prover.
pub(super) fn guide(
    context: &mut Context,
    evaluate: impl FnOnce(&mut Context) -> Result<()>,
) -> Result<bool> {
    let limits = context.limits.clone();
    for (limit, most) in
        LIMITS.into_iter().filter(|(own, _)| limits.get(*own) == own.default_value())
    {
        context.limits.set(limit, most);
    }
    context.limits.set_timeout(time_allowed(&limits).mul_f64(0.7));
    let outcome = evaluate(context);
    context.limits = limits;
    match outcome {
        Err(error) if matches!(error.kind, ErrorKind::Limit | ErrorKind::Unsupported) => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

/// A clause of the program, by its position among those of its kind.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Horn(usize),
    General(usize),
}

/// The instances with conditions that can fire if every disjunct of a general clause is taken to
/// hold. A case split needs them all, and not just the first for each conclusion.
pub(super) fn possible_instances(
    inquiry: &mut Inquiry,
    context: &mut Context,
) -> Result<Vec<(Owner, Instance)>> {
    let general = inquiry.program().general.clone();
    let is_forward =
        |&number: &usize| inquiry.program().clauses[number].direction == Direction::Forward;
    let horn = (0..inquiry.purposes.len())
        .map(|number| (number, classical(number, inquiry, &context.terms)));
    let mut horn: Vec<_> = horn.filter(|(_, clause)| !conditions(clause).is_empty()).collect();
    if general.is_empty() || horn.is_empty() && general.iter().all(|own| conditions(own).is_empty())
    {
        return Ok(Vec::new());
    }
    horn.retain(|(number, _)| is_forward(number));
    let horn = horn.into_iter().map(|(number, clause)| (Owner::Horn(number), clause));
    let (first, mut owners) = (inquiry.purposes.len(), Vec::new());
    for (owner, clause) in horn.chain((0..).map(Owner::General).zip(general)) {
        add_probes(clause, inquiry);
        owners.resize(inquiry.purposes.len() - first, owner);
    }
    let mut instances = Vec::new();
    guide(context, |context| {
        let probes = first..first + owners.len();
        let trace = context.without_warnings(|context| inquiry.trace(None, probes, context))?;
        instances = inquiry.conditional_instances(&trace, context);
        Ok(())
    })?;
    let owned = |instance: Instance| {
        let probed = instance.clause.checked_sub(first).and_then(|probe| owners.get(probe));
        (probed.copied().unwrap_or(Owner::Horn(instance.clause)), instance)
    };
    Ok(instances.into_iter().map(owned).collect())
}

/// Adds a clause that fires on every instance of a body, and one for each disjunct.
fn add_probes(
    GeneralClause { head, body, variables, origin }: GeneralClause,
    inquiry: &mut Inquiry,
) {
    let bound: VarSet = body.iter().flat_map(Literal::binds).collect();
    let every_instance = inquiry.probe_head(bound.iter().copied().collect(), &variables);
    let direction = Direction::Forward;
    let probe = Clause { head: every_instance, body, variables, direction, origin, witness: None };
    let disjuncts = head.iter().filter_map(Literal::as_atom).chain([&probe.head]);
    for head in disjuncts.filter(|atom| atom.variables().is_subset(&bound)) {
        inquiry.add_probe(Clause { head: head.clone(), ..probe.clone() });
    }
}
