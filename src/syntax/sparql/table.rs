//! Bags of solutions, and the algebra's operators on them.

use super::lowering::{Lowering, all, any, different, not, same};
use crate::logic::vocabulary::UNBOUND;
use crate::logic::{Formula, Pattern, Var};

/// A query variable, or a blank node, that is in scope.
#[derive(Clone)]
pub(super) struct Binding {
    pub(super) name: String,
    pub(super) variable: Var,
    /// Whether every solution binds it. If not, the variable may hold [`UNBOUND`].
    pub(super) certain: bool,
}

impl Binding {
    pub(super) fn is_bound(&self) -> Formula {
        if self.certain { Formula::TRUE } else { different(self.variable, UNBOUND) }
    }
}

/// A bag of solutions: one for each row of its columns that makes the premises true.
#[derive(Clone, Default)]
pub(super) struct Table {
    pub(super) premises: Vec<Formula>,
    pub(super) scope: Vec<Binding>,
    /// Further columns, which keep equal solutions apart.
    pub(super) hidden: Vec<Var>,
}

impl Table {
    /// A table that gives a name to a column of the one that it is joined to.
    pub(super) fn naming(name: &str, variable: Var, certain: bool) -> Self {
        Self {
            scope: vec![Binding { name: name.to_owned(), variable, certain }],
            ..Self::default()
        }
    }

    pub(super) fn binding(&self, name: &str) -> Option<&Binding> {
        self.scope.iter().find(|binding| binding.name == name)
    }

    pub(super) fn columns(&self) -> Vec<Var> {
        distinct(self.scope.iter().map(|binding| binding.variable).chain(self.hidden.clone()))
    }

    pub(super) fn body(&self) -> Formula {
        all(self.premises.clone())
    }

    fn rename(&mut self, from: Var, to: Var) {
        let mut renamed = |variable| (variable == from).then_some(Pattern::Var(to));
        for premise in &mut self.premises {
            premise.change_patterns(&mut |pattern| pattern.substitute(&mut renamed));
        }
        self.hidden.iter_mut().filter(|variable| **variable == from).for_each(|own| *own = to);
    }
}

pub(super) fn distinct(variables: impl IntoIterator<Item = Var>) -> Vec<Var> {
    let mut seen = crate::logic::VarSet::new();
    variables.into_iter().filter(|&variable| seen.insert(variable)).collect()
}

impl Lowering<'_> {
    /// Makes the premises one atom, so that they can be repeated.
    pub(super) fn settle(&mut self, table: &mut Table) {
        if !matches!(table.premises[..], [] | [Formula::Relation(_)]) {
            table.premises = vec![self.define("solutions", &table.columns(), table.body())];
        }
    }

    /// The compatible pairs. The columns of `left` stay columns.
    pub(super) fn join(&mut self, mut left: Table, mut right: Table) -> Table {
        right.premises.retain(|premise| {
            !matches!(premise, Formula::Relation(_)) || !left.premises.contains(premise)
        });
        left.premises.append(&mut right.premises);
        left.hidden.append(&mut right.hidden);
        let mut branches = false;
        for other in right.scope {
            match left.scope.iter().position(|own| own.name == other.name) {
                None => left.scope.push(other),
                Some(at) if left.scope[at].variable == other.variable => {}
                Some(at) if left.scope[at].certain && other.certain => {
                    left.rename(other.variable, left.scope[at].variable);
                }
                Some(at) => {
                    let (merged, compatible) = self.merge(&left.scope[at], &other);
                    left.hidden.extend([left.scope[at].variable, other.variable]);
                    left.premises.push(compatible);
                    (left.scope[at], branches) = (merged, true);
                }
            }
        }
        if branches {
            self.settle(&mut left);
        }
        left
    }

    /// One binding for two of which at least one may be unbound, and when they are compatible.
    fn merge(&mut self, left: &Binding, right: &Binding) -> (Binding, Formula) {
        let covers = |kept: &Binding, other: &Binding| {
            any([same(other.variable, kept.variable), same(other.variable, UNBOUND)])
        };
        if left.certain || right.certain {
            let (kept, other) = if left.certain { (left, right) } else { (right, left) };
            return (kept.clone(), covers(kept, other));
        }
        let variable = self.variable(&left.name);
        let from =
            |kept: &Binding, other| all([same(variable, kept.variable), covers(kept, other)]);
        (Binding { variable, ..left.clone() }, any([from(left, right), from(right, left)]))
    }

    /// The solutions of all the branches. A tag keeps apart those that several have.
    pub(super) fn union(&mut self, branches: &[Table]) -> Table {
        let columns: Vec<Vec<Var>> = branches.iter().map(Table::columns).collect();
        let mut common = columns.first().cloned().unwrap_or_default();
        common.retain(|variable| columns.iter().all(|own| own.contains(variable)));
        let mut scope: Vec<Binding> = Vec::new();
        for Binding { name, variable, .. } in branches.iter().flat_map(|branch| &branch.scope) {
            if scope.iter().all(|known| known.name != *name) {
                let everywhere = |test: &dyn Fn(&Binding) -> bool| {
                    branches.iter().all(|branch| branch.binding(name).is_some_and(test))
                };
                let is_common = everywhere(&|own| own.variable == *variable);
                let variable = if is_common { *variable } else { self.variable(name) };
                scope.push(Binding {
                    name: name.clone(),
                    variable,
                    certain: everywhere(&|own| own.certain),
                });
            }
        }
        common.retain(|variable| scope.iter().all(|binding| binding.variable != *variable));
        let private = |branch: &Table| -> Vec<Var> {
            let named = branch.scope.len();
            branch.columns().into_iter().skip(named).filter(|own| !common.contains(own)).collect()
        };
        let width = branches.iter().map(|branch| private(branch).len()).max().unwrap_or(0);

        let relation = self.relation("union");
        for (number, branch) in branches.iter().enumerate() {
            let own = private(branch);
            let named = scope.iter().map(|binding| Some(branch.binding(&binding.name)?.variable));
            let padded = (0..width).map(|position| own.get(position).copied());
            let args = named.chain(common.iter().copied().map(Some)).chain(padded).map(or_unbound);
            let tag = self.integer(number);
            self.rule(self.atom(relation, args.chain([tag])), branch.body());
        }
        let mut table = Table { premises: Vec::new(), scope, hidden: common };
        table.hidden.extend((0..width).map(|_| self.variable("_hidden")));
        table.hidden.push(self.variable("_branch"));
        table.premises.push(self.atom(relation, table.columns()));
        table
    }

    /// The solutions of `matched`, which extend those of the settled table `left`, and the
    /// solutions of `left` that have no extension.
    pub(super) fn optional(&mut self, left: &Table, mut matched: Table) -> Table {
        let (kept, columns) = (left.columns(), matched.columns());
        let found = self.define("matched", &columns, matched.body());
        let unmatched = columns.iter().map(|column| {
            let binding = matched.scope.iter().find(|binding| binding.variable == *column);
            let earlier = binding.and_then(|binding| left.binding(&binding.name));
            or_unbound(earlier.map(|own| own.variable).or(kept.contains(column).then_some(*column)))
        });
        let relation = self.relation("optional");
        self.rule(self.atom(relation, unmatched), all([left.body(), not(found.clone())]));
        let head = self.atom(relation, columns);
        self.rule(head.clone(), found);
        for binding in &mut matched.scope {
            binding.certain = left.binding(&binding.name).is_some_and(|own| own.certain);
        }
        Table { premises: vec![head], ..matched }
    }

    /// The solutions of `left` with no compatible one in `right` that shares a bound variable.
    /// What an enclosing `EXISTS` gives counts as a constant.
    pub(super) fn minus(&mut self, mut left: Table, right: Table, given: &Table) -> Table {
        let shared = left.scope.iter().filter_map(|own| {
            let is_free =
                given.binding(&own.name).map_or(Formula::TRUE, |outer| not(outer.is_bound()));
            Some(all([is_free, own.is_bound(), right.binding(&own.name)?.is_bound()]))
        });
        let overlap = any(shared);
        self.settle(&mut left);
        let pairs = self.join(left.clone(), right);
        let removed = self.define("removed", &left.columns(), all([pairs.body(), overlap]));
        left.premises.push(not(removed));
        left
    }
}

fn or_unbound(variable: Option<Var>) -> Pattern {
    variable.map_or(UNBOUND.into(), Pattern::Var)
}
