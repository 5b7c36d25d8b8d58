//! A good order in which to evaluate a conjunction.

use crate::logic::{Atom, Literal, Pattern, Plan, VarSet};

/// Each choice looks at this many of the remaining literals, which keeps huge bodies linear.
const WINDOW: usize = 64;

/// Whether a literal of a plan can be evaluated. `bindable` has the variables that the
/// conjunction around it binds; a nested conjunction waits for those.
pub(crate) fn is_ready(literal: &Literal, bound: &VarSet, bindable: &VarSet) -> bool {
    let has_outer = |variables: VarSet| variables.intersection(bindable).all(|v| bound.contains(v));
    match literal {
        Literal::Atom(_) => true,
        Literal::Equal(_, right) => right.is_bound(bound),
        Literal::Builtin(..) => false,
        Literal::Call(call) => call.inputs.iter().all(|input| input.is_bound(bound)),
        Literal::Not(_) => has_outer(literal.variables()),
        Literal::Collect(collect) => {
            let mut inner = Pattern::variables_of([&collect.template]);
            inner.extend(collect.body.iter().flat_map(Literal::variables));
            has_outer(inner)
        }
        Literal::Aggregate(aggregate) => {
            has_outer(&aggregate.inner_variables() - &Pattern::variables_of(&aggregate.groups))
        }
    }
}

/// Whether an aggregate has the values for its groups that it has in the written order, on which
/// the order of its own body may rely.
fn has_written_groups(body: &[Literal], index: usize, bound: &VarSet) -> bool {
    let Literal::Aggregate(aggregate) = &body[index] else { return true };
    let open = &Pattern::variables_of(&aggregate.groups) - bound;
    open.is_empty() || body[..index].iter().all(|earlier| earlier.binds().is_disjoint(&open))
}

/// The positions of `body` in a safe order that keeps intermediate results small, given the
/// variables that are bound already. It starts with the atom at `first`, if one is given.
pub(crate) fn join_order(
    plan: &Plan,
    body: &[Literal],
    bound: &VarSet,
    first: Option<usize>,
) -> Vec<usize> {
    let bindable: VarSet = body.iter().flat_map(Literal::binds).collect();
    let mut bound = bound.clone();
    let mut order = Vec::with_capacity(body.len());
    let mut pending: Vec<usize> = (0..body.len()).collect();
    let mut chosen = first;
    while !pending.is_empty() {
        let window = &pending[..pending.len().min(WINDOW)];
        let ready = window.iter().filter(|&&index| {
            is_ready(&body[index], &bound, &bindable) && has_written_groups(body, index, &bound)
        });
        let joined = &order[order.len().saturating_sub(WINDOW)..];
        let ranked = ready.map(|&index| (rank(plan, body, index, window, joined, &bound), index));
        let best = || ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        // The written order is safe, so the first that remains is always ready.
        let next = chosen.take().or_else(|| Some(best()?.1)).unwrap_or(pending[0]);
        pending.retain(|&index| index != next);
        bound.append(&mut body[next].binds());
        order.push(next);
    }
    order
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    Test,
    Lookup,
    Negation,
    Join,
    /// Late, so that filters spare it values that would overflow or pass a limit.
    Computation,
    CrossProduct,
}

fn rank(
    plan: &Plan,
    body: &[Literal],
    index: usize,
    pending: &[usize],
    joined: &[usize],
    bound: &VarSet,
) -> (Urgency, f64) {
    let literal = &body[index];
    let fresh: VarSet = literal.binds().difference(bound).copied().collect();
    match literal {
        Literal::Atom(atom) => {
            let joins = atom.variables().iter().any(|variable| bound.contains(variable));
            let urgency = match (fresh.is_empty(), joins) {
                (true, _) => Urgency::Lookup,
                (false, true) => Urgency::Join,
                (false, false) => Urgency::CrossProduct,
            };
            let rows = matching_rows(plan, atom, bound);
            let mut earlier = joined.iter().filter_map(|&other| body[other].as_atom());
            if urgency == Urgency::Join && earlier.any(|other| shares_key(atom, other, bound)) {
                // Rows are paired up here, and one common key gives pairs far above the average.
                return (urgency, rows.max(1.0) * plan.estimates[atom.relation.index()].0.sqrt());
            }
            (urgency, rows)
        }
        Literal::Not(_) => (Urgency::Negation, 0.0),
        Literal::Equal(..) => (Urgency::Test, 0.0),
        Literal::Call(call) if call.outputs.is_empty() => (Urgency::Test, 0.0),
        _ => {
            let mut atoms = pending.iter().filter_map(|&other| body[other].as_atom());
            let narrows_a_join = atoms.any(|atom| !atom.variables().is_disjoint(&fresh));
            (if narrows_a_join { Urgency::Join } else { Urgency::Computation }, 1.5)
        }
    }
}

/// Whether `atom` asks for the other rows of a relation with the key that `earlier` has.
fn shares_key(atom: &Atom, earlier: &Atom, bound: &VarSet) -> bool {
    let mut columns = atom.args.iter().zip(&earlier.args);
    atom.relation == earlier.relation
        && columns.all(|(own, other)| own == other || !own.is_bound(bound))
}

fn matching_rows(plan: &Plan, atom: &Atom, bound: &VarSet) -> f64 {
    let (rows, distinct) = &plan.estimates[atom.relation.index()];
    let known = atom.args.iter().zip(distinct).filter(|(arg, _)| arg.is_bound(bound));
    known.fold(*rows, |rows, (_, distinct)| rows / distinct.max(1.0))
}
