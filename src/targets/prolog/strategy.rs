//! How each relation is evaluated: what is tabled, and what need not be.

use std::collections::BTreeMap;

use crate::analysis::{delays, negative_cycle};
use crate::logic::{Atom, Clause, Component, Literal, Pattern, Plan, Program, RelationId, VarSet};

/// Each answer of a table is offered to each recursive clause in turn, so past this many it is
/// quicker to look the clauses up.
const MOST_TABLED_RECURSIVE_CLAUSES: usize = 8;
/// Each recursive call with constants has a table of its own, which repeats some of the work.
const MOST_SPECIFIC_CALLS: usize = 3;
/// A view is computed anew for each reader, so a long chain of them would take quadratic time.
const DEEPEST_VIEW: usize = 3;

/// The form that a relation takes in Prolog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Dynamic facts: an input, or a relation without clauses.
    Facts,
    /// One plain clause, which yields no row twice.
    View,
    /// A tabled predicate whose clauses start with their recursive goal, so that one table serves.
    Tabled,
    /// Dynamic facts, added as one table for the whole component yields them. Each new row is
    /// joined with the rows so far, which suits nonlinear recursion and many clauses.
    Saturated,
    /// A tabled predicate whose rows may be undefined.
    WellFounded,
    /// The same, but its rows are found by [alternation](super::alternation), since its component
    /// calls itself in some other way than by negating one whole row.
    Alternating,
}

impl Form {
    pub(super) fn is_three_valued(self) -> bool {
        matches!(self, Self::WellFounded | Self::Alternating)
    }
}

/// The form of each relation of a plan.
pub(super) struct Strategy {
    forms: Vec<Form>,
    components: Vec<Option<usize>>,
    /// By the position of a clause; see [`turns`].
    turns: BTreeMap<usize, usize>,
}

impl Strategy {
    pub(super) fn new(plan: &Plan) -> Self {
        let count = plan.program.relations.len();
        let mut strategy = Self {
            forms: vec![Form::Facts; count],
            components: vec![None; count],
            turns: turns(plan),
        };
        let uses = count_uses(plan);
        let mut view_depths = vec![0; count];
        for (number, component) in plan.components.iter().enumerate() {
            for relation in &component.relations {
                strategy.components[relation.index()] = Some(number);
            }
            let clauses: Vec<&Clause> =
                component.clauses.iter().map(|&clause| &plan.program.clauses[clause]).collect();
            let mut form = strategy.form_of(component, &clauses);
            if let (Form::Tabled, false, [clause]) = (form, component.recursive, &clauses[..]) {
                let relation = clause.head.relation.index();
                let scanned = clause.body.first().and_then(Literal::as_atom);
                let depth = 1 + scanned.map_or(0, |atom| view_depths[atom.relation.index()]);
                let is_cheap = uses[relation] <= 1 || clause.body.len() <= 1;
                if is_cheap && depth <= DEEPEST_VIEW && yields_no_row_twice(clause) {
                    (form, view_depths[relation]) = (Form::View, depth);
                }
            }
            for relation in &component.relations {
                strategy.forms[relation.index()] = form;
            }
        }
        strategy
    }

    pub(super) fn form(&self, relation: RelationId) -> Form {
        self.forms[relation.index()]
    }

    /// When the clause at this position may run, if its component is saturated in turns.
    pub(super) fn turn(&self, clause: usize) -> Option<usize> {
        self.turns.get(&clause).copied()
    }

    /// Whether an atom of the clause reads the component that the clause concludes.
    pub(super) fn is_recursive(&self, clause: &Clause, atom: &Atom) -> bool {
        self.components[atom.relation.index()] == self.components[clause.head.relation.index()]
    }

    /// The positive atoms of the clause that read its own component, with their positions.
    pub(super) fn recursive_atoms<'c>(&self, clause: &'c Clause) -> Vec<(usize, &'c Atom)> {
        let atoms = clause.body.iter().enumerate();
        let atoms = atoms.filter_map(|(position, literal)| Some((position, literal.as_atom()?)));
        atoms.filter(|(_, atom)| self.is_recursive(clause, atom)).collect()
    }

    /// Whether a conjunction reads, at any depth, a relation whose rows may be undefined.
    pub(super) fn reads_undefined(&self, body: &[Literal]) -> bool {
        let mut found = false;
        Literal::visit_all(body, &mut |literal, _| {
            found |= literal.as_atom().is_some_and(|a| self.form(a.relation).is_three_valued());
        });
        found
    }

    /// Whether the clause reads its own component in some other way than by negating a whole row.
    fn recurses_beyond_tnot(&self, clause: &Clause) -> bool {
        let bound = clause.bound_variables();
        let negates_a_row = |literal: &&Literal| match literal.nested() {
            Some([Literal::Atom(atom)]) => atom.variables().is_subset(&bound),
            _ => false,
        };
        let mut found = false;
        for literal in clause.body.iter().filter(|literal| !negates_a_row(literal)) {
            Literal::visit_all(std::slice::from_ref(literal), &mut |inner, _| {
                found |= inner.as_atom().is_some_and(|atom| self.is_recursive(clause, atom));
            });
        }
        found
    }

    fn form_of(&self, component: &Component, clauses: &[&Clause]) -> Form {
        if clauses.is_empty() {
            return Form::Facts;
        }
        if clauses.iter().any(|clause| self.reads_undefined(&clause.body))
            || component.negative_cycle && !self.turns.contains_key(&component.clauses[0])
        {
            let alternates = clauses.iter().any(|clause| self.recurses_beyond_tnot(clause));
            return if alternates { Form::Alternating } else { Form::WellFounded };
        }
        if component.negative_cycle {
            return Form::Saturated;
        }
        let calls: Vec<_> = clauses.iter().map(|clause| self.recursive_atoms(clause)).collect();
        let is_linear = calls.iter().all(|atoms| atoms.len() <= 1);
        let specific = calls.iter().flatten().filter(|(_, atom)| !atom.is_open()).count();
        let is_small = calls.iter().flatten().count() <= MOST_TABLED_RECURSIVE_CLAUSES
            && specific <= MOST_SPECIFIC_CALLS;
        // XSB completes a ground call at its first answer, and loses answers of the calls under it.
        let has_ground_call = calls.iter().flatten().any(|(_, atom)| atom.variables().is_empty());
        if is_linear && is_small && !has_ground_call { Form::Tabled } else { Form::Saturated }
    }
}

/// The order of the clauses in each component where only demand closes a cycle through negation.
/// `tnot` would put such a negation off, and go on from conclusions that it is to rule out.
fn turns(plan: &Plan) -> BTreeMap<usize, usize> {
    let mut turns = BTreeMap::new();
    if !plan.needs_well_founded_semantics() {
        return turns;
    }
    let delays = delays(&plan.program);
    let mut part = Program { relations: plan.program.relations.clone(), ..Program::default() };
    for Component { clauses, .. } in plan.components.iter().filter(|it| it.negative_cycle) {
        part.clauses = clauses.iter().map(|&clause| plan.program.clauses[clause].clone()).collect();
        if negative_cycle(&part, false).is_none() {
            let mut order: Vec<_> = clauses.iter().map(|&clause| delays[clause]).collect();
            order.sort_unstable();
            order.dedup();
            let turn = |clause: usize| order.partition_point(|&delay| delay < delays[clause]);
            turns.extend(clauses.iter().map(|&clause| (clause, turn(clause))));
        }
    }
    turns
}

/// How often each relation is read or reported.
fn count_uses(plan: &Plan) -> Vec<usize> {
    let relations = plan.program.relations.iter();
    let mut uses: Vec<usize> = relations.map(|relation| relation.is_output().into()).collect();
    for clause in &plan.program.clauses {
        clause.visit_premises(&mut |atom, _| uses[atom.relation.index()] += 1);
    }
    uses
}

/// Whether the head tells which row of each atom of the body it came from.
fn yields_no_row_twice(clause: &Clause) -> bool {
    let mut known: VarSet = clause.head.variables();
    clause.body.iter().all(|literal| match literal {
        Literal::Atom(atom) => atom.args.iter().all(|argument: &Pattern| argument.is_bound(&known)),
        Literal::Call(call) if call.operation.enumerates => false,
        Literal::Aggregate(it) if !it.groups.iter().all(|group| group.is_bound(&known)) => false,
        _ => {
            known.extend(literal.binds());
            true
        }
    })
}
