//! Collections and aggregates. A count is written in line. For the others an instance of a
//! component works out every group, and a helper relation picks those that a rule asks for.

use super::super::names::quoted;
use super::super::runtime::{self, Grouping};
use super::super::spelling;
use super::{Chain, FaultCause, Instance, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{
    Aggregate, AggregateFunction, Atom, Collect, Literal, Pattern, RelationId, Role, Var,
};

/// What an instance aggregates. The atom's variables are numbered by their columns.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Aggregation {
    /// `None` for the list of all members.
    function: Option<AggregateFunction>,
    solution: Atom,
    group: Vec<Var>,
    member: Var,
}

/// A flat collection or aggregate.
struct Asked<'a> {
    function: Option<&'a AggregateFunction>,
    solution: &'a Atom,
    member: &'a Pattern,
    span: Span,
}

impl Lowering {
    pub(super) fn collection(&mut self, chain: &mut Chain, collect: &Collect) -> Refused {
        let [Literal::Atom(solution)] = &collect.body[..] else { return Err(self.not_flat()) };
        let asked = Asked { function: None, solution, member: &collect.template, span: Span::NONE };
        self.outcome(chain, &asked, &collect.result)
    }

    pub(super) fn aggregate(&mut self, chain: &mut Chain, aggregate: &Aggregate) -> Refused {
        let ([Literal::Atom(solution)], [output]) = (&aggregate.body[..], &aggregate.outputs[..])
        else {
            return Err(self.not_flat());
        };
        if output.function != AggregateFunction::Count {
            let function = Some(&output.function);
            let asked = Asked { function, solution, member: &output.value, span: output.span };
            return self.outcome(chain, &asked, &output.result);
        }
        let (group, mut body) = self.groups(chain, solution)?;
        let (count, mut aggregate) = (chain.clause.fresh_variable("size"), aggregate.clone());
        aggregate.outputs[0].result = count.into();
        body.push(Literal::Aggregate(Box::new(aggregate)));
        let counted = self.helper("count", &chain.clause, body, [group, vec![count]].concat())?;
        chain.clause.body.push(matched(counted, &output.result));
        Ok(())
    }

    /// The variables that choose a group of `solution`, and a body that gives each choice once.
    fn groups(&mut self, chain: &mut Chain, solution: &Atom) -> Refused<(Vec<Var>, Vec<Literal>)> {
        self.pause(chain)?;
        let (bound, mut body) = (chain.bound(), chain.clause.body.clone());
        let variables = solution.args.iter().filter_map(Pattern::as_var);
        let group: Vec<Var> = variables.filter(|variable| bound.contains(variable)).collect();
        if group.len() < bound.len() {
            body = vec![Literal::Atom(self.helper("asked", &chain.clause, body, group.clone())?)];
        }
        Ok((group, body))
    }

    /// Matches `result` against the outcome of the group at hand.
    fn outcome(&mut self, chain: &mut Chain, asked: &Asked<'_>, result: &Pattern) -> Refused {
        let (group, body) = self.groups(chain, asked.solution)?;
        let (grouping, instance) = self.grouping(chain, asked, &group)?;
        let purpose = asked.function.map_or("list", AggregateFunction::name);
        let outcome = chain.clause.fresh_variable("outcome");
        let columns = [&group[..], &[outcome]].concat();
        let keyed = |this: &mut Self, name| {
            let relation = this.keyed(&instance, name, &group);
            [&body[..], &[Literal::Atom(Atom::of_variables(relation, columns.clone()))]].concat()
        };
        let (found, unheld) = (keyed(self, "result"), keyed(self, "unheld"));
        let known = self.helpers.len();
        let head = self.helper(purpose, &chain.clause, found, columns.clone())?;
        if self.helpers.len() > known {
            if grouping.has_empty {
                let empty =
                    Atom::of_variables(self.member(&instance, ("empty", ""), 1, &[]), [outcome]);
                let none = Literal::Not(vec![Literal::Atom(asked.solution.clone())]);
                let body = [&body[..], &[none, Literal::Atom(empty)]].concat();
                self.rule(chain.clause.sibling(head.clone(), body))?;
            }
            // No rule reads it, so it is no part of a recursion.
            let inexact = self.declare("inexact", &chain.clause, &[outcome], &[]);
            self.rule(chain.clause.sibling(Atom::of_variables(inexact, [outcome]), unheld))?;
            self.fault(FaultCause::Inexact, asked.span, inexact);
        }
        chain.clause.body.push(matched(head, result));
        Ok(())
    }

    /// The instance that works out every group. It reads no recursion, so any rules may share it.
    fn grouping(
        &mut self,
        chain: &mut Chain,
        asked: &Asked<'_>,
        group: &[Var],
    ) -> Refused<(Grouping, Instance)> {
        let (Some(grouping), Some(member)) =
            (runtime::grouping(asked.function), asked.member.as_var())
        else {
            return Err(self.not_flat());
        };
        let column = |variable: Var| {
            let position =
                asked.solution.args.iter().position(|arg| arg.as_var() == Some(variable));
            Var(position.unwrap_or_default() as u32)
        };
        let mut solution = asked.solution.clone();
        solution.args.iter_mut().for_each(|arg| arg.substitute(&mut |it| Some(column(it).into())));
        let (function, columns) = (asked.function.cloned(), group.iter().copied().map(column));
        let key =
            Aggregation { function, solution, group: columns.collect(), member: column(member) };
        if let Some(known) = self.groupings.get(&key) {
            return Ok((grouping, known.clone()));
        }
        let instance = self.initialise(grouping.component, None);
        let relation = self.keyed(&instance, "solution", group);
        self.out.relations[relation.index()].numbers_rows = true;
        let head = Atom::of_variables(relation, group.iter().copied().chain([member]));
        self.rule(chain.clause.sibling(head, vec![Literal::Atom(asked.solution.clone())]))?;
        if let Some(AggregateFunction::Concatenation(separator)) = asked.function {
            let mut escaped = String::new();
            spelling::escape(separator, &mut escaped);
            let relation = self.member(&instance, ("separator", &quoted(&escaped)), 0, &[]);
            self.rule(chain.clause.sibling(Atom::of_variables(relation, []), Vec::new()))?;
        }
        if grouping.sorts {
            self.rank(chain, &instance)?;
        }
        self.groupings.insert(key, instance.clone());
        Ok((grouping, instance))
    }

    /// A relation of an instance whose columns are a group and a term.
    fn keyed(&mut self, instance: &Instance, name: &str, group: &[Var]) -> RelationId {
        let relation = self.member(instance, (name, ""), group.len() + 1, &[]);
        let coded = self.coded(group);
        let emitted = &mut self.out.relations[relation.index()];
        (emitted.coded, emitted.group_columns) = (coded, Some(group.len()));
        relation
    }

    /// Tells an instance where terms first appear in the data.
    fn rank(&mut self, chain: &mut Chain, instance: &Instance) -> Refused {
        let relation = self.member(instance, ("rank", ""), 2, &[]);
        let plan = &self.out.plan;
        let mut inputs = plan.inputs.iter().copied();
        let ranks = inputs.find(|&id| matches!(plan.program[id].role, Role::Appearance));
        let columns = ["term", "rank"].map(|name| chain.clause.fresh_variable(name));
        let [head, premise] =
            [relation, ranks.unwrap_or(relation)].map(|id| Atom::of_variables(id, columns));
        self.rule(chain.clause.sibling(head, vec![Literal::Atom(premise)]))
    }
}

/// The atom with `result` for its last argument.
fn matched(mut atom: Atom, result: &Pattern) -> Literal {
    atom.args.pop();
    atom.args.push(result.clone());
    Literal::Atom(atom)
}
