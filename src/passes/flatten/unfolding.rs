//! Writes backward rules out inside the negations that ask them, where a recursion decides what is
//! asked. The demand then no longer closes a cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::analysis::{components, cone};
use crate::logic::{Atom, Clause, Literal, Pattern, Plan, Program, RelationId, Role, Var, VarSet};

/// For one clause. A backward rule that recurses would be written out without end.
const MOST_UNFOLDINGS: usize = 64;

/// `None` unless that leaves no negation on a cycle.
pub(super) fn unfold_negated_rules(plan: &Plan) -> Option<Plan> {
    let program = &plan.program;
    let tangled = plan.components.iter().filter(|component| component.negative_cycle);
    let definitions = program.definitions();
    let mut result = program.clone();
    for component in tangled {
        let cycle = component.relations.iter().copied().collect();
        for &index in &component.clauses {
            let clause = &mut result.clauses[index];
            let mut unfolding = Unfolding {
                program,
                definitions: &definitions,
                cycle: &cycle,
                names: Arc::make_mut(&mut clause.variables),
                budget: MOST_UNFOLDINGS,
            };
            clause.body = unfolding.negations_in(&clause.body)?;
        }
    }
    let outputs = result.relations().filter(|(_, it)| it.is_output()).map(|(id, _)| id).collect();
    let needed = cone(&result, outputs);
    result.clauses.retain(|clause| needed.contains(&clause.head.relation));
    let (components, inputs) = components(&result);
    let unfolded = Plan { program: result, components, inputs, estimates: plan.estimates.clone() };
    (!unfolded.needs_well_founded_semantics()).then_some(unfolded)
}

struct Unfolding<'a> {
    program: &'a Program,
    definitions: &'a [Vec<usize>],
    cycle: &'a BTreeSet<RelationId>,
    /// The variables of the clause at hand.
    names: &'a mut Vec<String>,
    budget: usize,
}

impl Unfolding<'_> {
    fn negations_in(&mut self, body: &[Literal]) -> Option<Vec<Literal>> {
        let (mut done, mut bound) = (Vec::new(), VarSet::new());
        for literal in body {
            done.extend(self.with_negation_unfolded(literal, &bound)?);
            bound.append(&mut literal.binds());
        }
        Some(done)
    }

    fn with_negation_unfolded(
        &mut self,
        literal: &Literal,
        bound: &VarSet,
    ) -> Option<Vec<Literal>> {
        let Literal::Not(body) = literal else { return Some(vec![literal.clone()]) };
        Some(self.alternatives(body, bound.clone())?.into_iter().map(Literal::Not).collect())
    }

    /// Conjunctions of which one holds exactly when `body` does.
    fn alternatives(&mut self, body: &[Literal], mut bound: VarSet) -> Option<Vec<Vec<Literal>>> {
        let mut done = Vec::new();
        for (position, literal) in body.iter().enumerate() {
            if let Some(atom) = literal.as_atom().filter(|atom| self.cycle.contains(&atom.relation))
            {
                let mut alternatives = Vec::new();
                for &index in &self.definitions[atom.relation.index()] {
                    self.budget = self.budget.checked_sub(1)?;
                    let mut rest = self.body_for(atom, &self.program.clauses[index], &bound)?;
                    rest.extend_from_slice(&body[position + 1..]);
                    let ends = self.alternatives(&rest, bound.clone())?;
                    alternatives.extend(ends.into_iter().map(|end| [done.clone(), end].concat()));
                }
                return Some(alternatives);
            }
            done.extend(self.with_negation_unfolded(literal, &bound)?);
            bound.append(&mut literal.binds());
        }
        Some(vec![done])
    }

    /// What a clause needs in order to answer a call, without the premise that it was asked.
    fn body_for(&mut self, call: &Atom, clause: &Clause, bound: &VarSet) -> Option<Vec<Literal>> {
        let (mut clause, offset) = (clause.clone(), self.names.len() as u32);
        self.names.extend(clause.variables.iter().cloned());
        let mut given = BTreeMap::new();
        for (own, arg) in
            clause.head.args.iter().zip(&call.args).filter(|(_, it)| it.is_bound(bound))
        {
            if let Pattern::Var(variable) = own {
                given.entry(*variable).or_insert(arg.clone());
            }
        }
        let mut value =
            |own: Var| Some(given.get(&own).cloned().unwrap_or(Var(own.0 + offset).into()));
        clause.change_patterns(&mut |pattern| pattern.substitute(&mut value));

        let pairs = clause.head.args.into_iter().zip(&call.args).filter(|(own, arg)| own != *arg);
        let (inputs, outputs): (Vec<(Pattern, &Pattern)>, Vec<_>) =
            pairs.partition(|(_, arg)| arg.is_bound(bound));
        let mut body: Vec<_> =
            inputs.into_iter().map(|(own, arg)| Literal::Equal(own, arg.clone())).collect();
        let known: VarSet = body.iter().flat_map(Literal::binds).chain(bound.clone()).collect();
        for literal in clause.body {
            match literal
                .as_atom()
                .filter(|it| matches!(self.program[it.relation].role, Role::Demand))
            {
                Some(asked) => asked.variables().is_subset(&known).then_some(())?,
                None => body.push(literal),
            }
        }
        body.extend(outputs.into_iter().map(|(own, arg)| Literal::Equal(arg.clone(), own)));
        Some(body)
    }
}
