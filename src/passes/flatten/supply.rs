//! Makes a nested conjunction self-sufficient, so that it can define a relation of its own.

use super::negation::{Chain, Flattened, Unnesting, is_lookup};
use crate::builtins::operations::{DIFFERENT, IS_BLANK};
use crate::logic::{Atom, Literal, Pattern, RelationId, VarSet};

/// A literal, and the variables that must have a value before it.
type Premise = (Literal, VarSet);

/// The premises of a conjunction that is safe as it is written, once `outer` is bound.
fn premises(literals: &[Literal], outer: &VarSet) -> Vec<Premise> {
    let mut bound = outer.clone();
    let premise = |literal: &Literal| {
        let inputs = match literal {
            Literal::Atom(_) => VarSet::new(),
            Literal::Equal(_, right) => Pattern::variables_of([right]),
            Literal::Call(call) => Pattern::variables_of(&call.inputs),
            Literal::Collect(collect) => {
                &inner_variables(&collect.body, [&collect.template]) & &bound
            }
            Literal::Aggregate(aggregate) => &aggregate.inner_variables() & &bound,
            Literal::Not(_) | Literal::Builtin(..) => &literal.variables() & &bound,
        };
        bound.append(&mut literal.binds());
        (literal.clone(), inputs)
    };
    literals.iter().map(premise).collect()
}

/// The variables of a nested conjunction and of the values that are taken from its solutions.
pub(super) fn inner_variables<'a>(
    body: &[Literal],
    values: impl IntoIterator<Item = &'a Pattern>,
) -> VarSet {
    body.iter().flat_map(Literal::variables).chain(Pattern::variables_of(values)).collect()
}

/// Orders premises so that each has its inputs, and leaves out those that never do.
fn schedule(mut waiting: Vec<Premise>) -> Vec<Premise> {
    let (mut ordered, mut bound) = (Vec::new(), VarSet::new());
    while let Some(next) = waiting.iter().position(|(_, inputs)| inputs.is_subset(&bound)) {
        bound.append(&mut waiting[next].0.binds());
        ordered.push(waiting.remove(next));
    }
    ordered
}

/// The premises in an order that needs nothing from outside and binds all of `outer`.
fn self_sufficient(premises: Vec<Premise>, outer: &VarSet) -> Option<Vec<Literal>> {
    let count = premises.len();
    let ordered: Vec<Literal> = schedule(premises).into_iter().map(|(it, _)| it).collect();
    let bound: VarSet = ordered.iter().flat_map(Literal::binds).collect();
    (ordered.len() == count && outer.is_subset(&bound)).then_some(ordered)
}

/// The premises that are linked to the `seeds` by shared variables.
fn linked(mut premises: Vec<Premise>, mut seeds: VarSet) -> Vec<Premise> {
    let mut known = 0;
    while known < seeds.len() {
        known = seeds.len();
        for variables in premises.iter().map(|(literal, _)| literal.variables()) {
            if !variables.is_disjoint(&seeds) {
                seeds.extend(variables);
            }
        }
    }
    premises.retain(|(literal, _)| !literal.variables().is_disjoint(&seeds));
    premises
}

/// Whether the literal is a lookup or a test that every engine can make of any term.
fn is_harmless(literal: &Literal, bound: &VarSet) -> bool {
    match literal {
        Literal::Atom(atom) => is_lookup(atom, bound),
        Literal::Equal(..) => literal.variables().is_subset(bound),
        Literal::Call(call) => [&DIFFERENT, &IS_BLANK].contains(&call.operation),
        _ => false,
    }
}

impl Unnesting<'_> {
    /// A nested conjunction, with whatever it takes to give values to the `outer` variables
    /// without reading the recursion at hand.
    pub(super) fn supplied(
        &mut self,
        chain: &mut Chain<'_>,
        inner: &[Literal],
        outer: &VarSet,
    ) -> Flattened<Vec<Literal>> {
        let is_recursive = self.draft.is_recursive(&chain.clause.body);
        let is_one_lookup = inner.iter().skip(1).all(|literal| literal.as_atom().is_none());
        if (is_recursive || is_one_lookup || outer.is_empty())
            && let Some(body) = self_sufficient(premises(inner, outer), outer)
        {
            return Ok(body);
        }
        if is_recursive {
            return self.supplied_in_recursion(chain, inner, outer);
        }
        if let [first @ Literal::Atom(_), filters @ ..] = &chain.clause.body[..]
            && filters.iter().all(|filter| matches!(filter, Literal::Not(_)))
            && inner.iter().all(|literal| is_harmless(literal, outer))
        {
            // No value can stop the run here, so the filters are not worth a stored step.
            return Ok([std::slice::from_ref(first), inner].concat());
        }
        self.pause(chain);
        Ok([&chain.clause.body, inner].concat())
    }

    /// The values come from the earlier premises that are outside the recursion, and those of one
    /// variable may come from all that enters it.
    fn supplied_in_recursion(
        &mut self,
        chain: &mut Chain<'_>,
        inner: &[Literal],
        outer: &VarSet,
    ) -> Flattened<Vec<Literal>> {
        let mut settled = premises(chain.before, &VarSet::new());
        settled.retain(|(literal, _)| !self.draft.is_recursive(std::slice::from_ref(literal)));
        let body = [linked(schedule(settled), outer.clone()), premises(inner, outer)].concat();
        if let Some(body) = self_sufficient(body.clone(), outer) {
            return Ok(body);
        }
        for &variable in outer {
            let any = Literal::Atom(Atom::of_variables(RelationId::HOLDS, [variable]));
            let body = [&[(any, VarSet::new())], &body[..]].concat();
            if let Some(mut body) = self_sufficient(body, outer) {
                body[0] = self.foresee(chain, variable);
                return Ok(body);
            }
        }
        Err("it computes, under negation or aggregation, with two values of its own recursion")
    }
}
