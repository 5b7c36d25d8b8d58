//! Aggregation, as an instance of the component `Collect`.

use super::super::runtime::COLLECT;
use super::{Chain, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{Atom, Collect, Literal, Pattern, Role, Var, VarSet};

fn tuple(variables: &VarSet) -> Pattern {
    Pattern::List(variables.iter().copied().map(Pattern::Var).collect())
}

impl Lowering {
    /// Lowers an aggregation that comes after the literals `before`, and whose result is a variable
    /// or a constant.
    pub(super) fn collection(
        &mut self,
        chain: &mut Chain,
        collect: &Collect,
        before: &[Literal],
    ) -> Refused {
        let mut used = Pattern::variables_of([&collect.template]);
        used.extend(collect.body.iter().flat_map(Literal::variables));
        let outer = &used & &chain.bound();
        let own = &collect.body.iter().flat_map(Literal::binds).collect::<VarSet>() - &outer;
        let body = self.supplied(chain, &collect.body, &outer, before)?;

        let group = Pattern::Var(chain.clause.fresh_variable("group"));
        chain.clause.body.push(Literal::Equal(group.clone(), tuple(&outer)));
        chain.needed.extend(group.as_var());
        let instance = self.new_instance(chain, COLLECT, vec![group.clone()], Span::NONE)?;

        // What the solutions are does not depend on the recursion, though which are asked for may.
        let settled = super::Place { recursion: None, ..instance.clone() };
        let relation = self.member(&settled, ("solution", ""), 3, &body);
        let args = vec![tuple(&outer), collect.template.clone(), tuple(&own)];
        self.clause(chain.clause.sibling(Atom { relation, args }, body))?;
        self.rank(&settled, chain)?;
        self.read(chain, &instance, ("result", ""), vec![group, collect.result.clone()]);
        Ok(())
    }

    /// Tells an instance where terms first appear in the data.
    fn rank(&mut self, instance: &super::Place, chain: &Chain) -> Refused {
        let relation = self.member(instance, ("rank", ""), 2, &[]);
        let plan = &self.out.plan;
        let mut inputs = plan.inputs.iter().copied();
        let ranks = inputs.find(|&id| matches!(plan.program[id].role, Role::Appearance));
        let [head, premise] = [relation, ranks.unwrap_or(relation)]
            .map(|id| Atom::of_variables(id, [Var(0), Var(1)]));
        let mut rule = chain.clause.sibling(head, vec![Literal::Atom(premise)]);
        rule.variables = vec!["term".to_owned(), "rank".to_owned()].into();
        self.rule(rule)
    }
}
