//! Gives each collection and aggregate a relation that has one row for each solution.

use super::draft::Definition;
use super::negation::{Chain, Flattened, Unnesting, is_lookup};
use super::supply::inner_variables;
use crate::logic::{
    Aggregate, AggregateFunction, Atom, Clause, Collect, Literal, Pattern, Var, VarSet,
};

/// The variables that a conjunction binds besides those that are `known`, as they first occur.
fn own_variables(body: &[Literal], known: &VarSet) -> Vec<Var> {
    let mut unseen = &body.iter().flat_map(Literal::binds).collect::<VarSet>() - known;
    let mut own = Vec::new();
    for literal in body {
        literal.visit_patterns(&mut |pattern| {
            pattern.visit_variables(&mut |variable| own.extend(unseen.take(&variable)));
        });
    }
    own
}

/// Makes the `value` of each solution of `body` a variable, unless it is one.
fn name_value(
    clause: &mut Clause,
    body: &mut Vec<Literal>,
    value: &mut Pattern,
    name: &str,
) -> Var {
    value.as_var().unwrap_or_else(|| {
        let variable = clause.fresh_variable(name);
        body.push(Literal::Equal(variable.into(), std::mem::replace(value, variable.into())));
        variable
    })
}

impl Unnesting<'_> {
    pub(super) fn collection(&mut self, chain: &mut Chain<'_>, mut collect: Collect) -> Flattened {
        let Collect { body, template, .. } = &mut collect;
        let member = name_value(&mut chain.clause, body, template, "member");
        let solution = self.solutions(chain, std::mem::take(body), &VarSet::from([member]))?;
        collect.body.push(Literal::Atom(solution));
        chain.clause.body.push(Literal::Collect(Box::new(collect)));
        Ok(())
    }

    /// Looks up the groups, and then aggregates each output over the group at hand.
    pub(super) fn aggregate(&mut self, chain: &mut Chain<'_>, mut whole: Aggregate) -> Flattened {
        let (mut body, groups) =
            (std::mem::take(&mut whole.body), std::mem::take(&mut whole.groups));
        let mut outputs = std::mem::take(&mut whole.outputs);
        let mut visible = Pattern::variables_of(&groups);
        for output in &mut outputs {
            let is_counted = output.function == AggregateFunction::Count && !output.distinct;
            if !is_counted || output.value.as_const().is_none() {
                visible.insert(name_value(
                    &mut chain.clause,
                    &mut body,
                    &mut output.value,
                    "value",
                ));
            }
        }
        let solution = self.solutions(chain, body, &visible)?;
        let mut key = &solution.variables() & &chain.clause.bound_variables();
        key.extend(Pattern::variables_of(&groups));
        let solution = vec![Literal::Atom(solution)];
        if !groups.is_empty() {
            let group =
                self.helper("group", chain, solution.clone(), Vec::from_iter(key.clone()))?;
            chain.clause.body.push(Literal::Atom(group));
        }
        for mut output in outputs {
            let mut body = solution.clone();
            if std::mem::take(&mut output.distinct) {
                let value = output.value.as_var().filter(|value| !key.contains(value));
                let columns = key.iter().copied().chain(value).collect();
                body = vec![Literal::Atom(self.helper("distinct", chain, body, columns)?)];
            }
            // Each literal needs variables of its own, which occur nowhere outside it.
            let own = &inner_variables(&body, []) - &key;
            let mut part = Literal::Aggregate(Box::new(Aggregate {
                body,
                outputs: vec![output],
                ..whole.clone()
            }));
            for variable in own {
                let name = chain.clause.variables[variable.index()].clone();
                let fresh = Pattern::Var(chain.clause.fresh_variable(&name));
                let mut renamed = |other| (other == variable).then(|| fresh.clone());
                part.change_patterns(&mut |pattern| pattern.substitute(&mut renamed));
            }
            chain.clause.body.push(part);
        }
        Ok(())
    }

    /// An atom with a row for each solution of `body`, and a column for each `visible` variable.
    fn solutions(
        &mut self,
        chain: &mut Chain<'_>,
        mut body: Vec<Literal>,
        visible: &VarSet,
    ) -> Flattened<Atom> {
        let used = &inner_variables(&body, []) | visible;
        if let [Literal::Atom(atom)] = &body[..]
            && is_lookup(atom, &VarSet::new())
            && atom.variables() == used
        {
            return Ok(atom.clone());
        }
        let outer = &used & &chain.clause.bound_variables();
        let mut own = own_variables(&body, &outer);
        if outer.len() + own.len() > self.abilities.most_columns {
            let mut all = Pattern::List(own.iter().copied().map(Pattern::Var).collect());
            own.retain(|variable| visible.contains(variable));
            own.push(name_value(&mut chain.clause, &mut body, &mut all, "solution"));
        }
        let columns: Vec<Var> = outer.iter().copied().chain(own).collect();
        // Later premises only narrow the groups, so an earlier relation has all that is asked for.
        let key = (Definition::new(&body, &columns), outer);
        let relation = match chain.solutions.get(&key) {
            Some(&known) => known,
            None => {
                let body = self.supplied(chain, &body, &key.1)?;
                self.helper("solution", chain, body, columns.clone())?.relation
            }
        };
        chain.solutions.insert(key, relation);
        Ok(Atom::of_variables(relation, columns))
    }
}
