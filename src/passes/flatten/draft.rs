//! A plan while it is rewritten clause by clause, with the helper relations that this takes.

use foldhash::{HashMap, HashSet};

use crate::analysis::components;
use crate::logic::{Atom, Clause, Literal, Plan, Program, RelationId, Role, Var};
use crate::unique_names::UniqueNames;

/// Adds to a plan a relation whose rows come from `body`, with a guess at its size.
pub(crate) fn declare_helper(
    plan: &mut Plan,
    name: String,
    columns: Vec<String>,
    body: &[Literal],
) -> RelationId {
    let atoms = body.iter().filter_map(Literal::as_atom);
    let rows = atoms.map(|atom| plan.estimates[atom.relation.index()].0).fold(1.0, f64::max);
    plan.estimates.push((rows, vec![rows; columns.len()]));
    plan.program.declare(name, columns, Role::Internal)
}

/// A conjunction and some of its variables, numbered as they first occur, so that two are equal if
/// they differ only in their variables.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Definition(Vec<Literal>, Vec<Option<usize>>);

impl Definition {
    pub(super) fn new(body: &[Literal], columns: &[Var]) -> Self {
        let (body, variables) = Literal::renumbered(body);
        Self(
            body,
            columns.iter().map(|column| variables.iter().position(|it| it == column)).collect(),
        )
    }
}

pub(super) struct Draft<'a> {
    pub(super) source: &'a Plan,
    /// The position in the source of the component at hand.
    pub(super) component: usize,
    plan: Plan,
    /// For each relation, the component of the source that it is in, or that it was made for.
    owners: Vec<usize>,
    /// The relations of the component at hand, and the helpers that read them.
    recursion: HashSet<RelationId>,
    helpers: HashMap<Definition, RelationId>,
    names: UniqueNames,
}

impl<'a> Draft<'a> {
    pub(super) fn new(source: &'a Plan) -> Self {
        let Program { relations, general, .. } = &source.program;
        let program =
            Program { relations: relations.clone(), clauses: Vec::new(), general: general.clone() };
        let mut estimates = source.estimates.clone();
        estimates.resize(relations.len(), (1.0, Vec::new()));
        let mut names = UniqueNames::ignoring_case();
        source.used().for_each(|id| _ = names.take(&source.program[id].name));
        Self {
            source,
            component: 0,
            plan: Plan { program, components: Vec::new(), inputs: Vec::new(), estimates },
            owners: vec![0; relations.len()],
            recursion: HashSet::default(),
            helpers: HashMap::default(),
            names,
        }
    }

    /// Turns to a component of the source, and returns its clauses.
    pub(super) fn enter(&mut self, component: usize) -> impl Iterator<Item = &'a Clause> + use<'a> {
        let source = self.source;
        let relations = &source.components[component].relations;
        relations.iter().for_each(|id| self.owners[id.index()] = component);
        (self.component, self.recursion) = (component, relations.iter().copied().collect());
        source.components[component].clauses.iter().map(|&index| &source.program.clauses[index])
    }

    pub(super) fn add(&mut self, clause: Clause) {
        self.plan.program.clauses.push(clause);
    }

    /// Whether the literals read the recursion at hand.
    pub(super) fn is_recursive(&self, body: &[Literal]) -> bool {
        body.iter().filter_map(Literal::as_atom).any(|atom| self.recursion.contains(&atom.relation))
    }

    /// Declares a relation that is named for another and for its `purpose`.
    pub(super) fn declare(
        &mut self,
        (namesake, purpose): (RelationId, &str),
        columns: Vec<String>,
        body: &[Literal],
    ) -> RelationId {
        let stem = format!("{}_{purpose}", self.plan.program[namesake].name.trim_end_matches('_'));
        let id = declare_helper(&mut self.plan, self.names.claim(&stem, "_"), columns, body);
        self.owners.push(self.component);
        if self.is_recursive(body) {
            self.recursion.insert(id);
        }
        id
    }

    /// A relation with the `columns` of each solution of `body`, applied to them. Unless it has
    /// been made before, the clause that is to define it comes with it.
    pub(super) fn helper(
        &mut self,
        name: (RelationId, &str),
        within: &Clause,
        body: Vec<Literal>,
        columns: Vec<Var>,
    ) -> (Atom, Option<Clause>) {
        let definition = Definition::new(&body, &columns);
        if let Some(&known) = self.helpers.get(&definition) {
            return (Atom::of_variables(known, columns), None);
        }
        let names = columns.iter().map(|column| within.variables[column.index()].clone()).collect();
        let head = Atom::of_variables(self.declare(name, names, &body), columns);
        self.helpers.insert(definition, head.relation);
        (head.clone(), Some(within.sibling(head, body)))
    }

    /// The plan, in which each helper comes just before the component that first needs it.
    pub(super) fn finish(self) -> Plan {
        let mut plan = self.plan;
        (plan.components, plan.inputs) = components(&plan.program);
        plan.components.sort_by_key(|it| it.relations.first().map(|id| self.owners[id.index()]));
        plan
    }
}
