//! Demand (magic sets): backward clauses become forward ones that derive only what is asked for.
//!
//! On the way every body is put in a safe order, every built-in gets a direction, and every staged
//! built-in becomes a table of answers and a report of requests.

mod directions;
mod goal;
mod schedule;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::unit::{ReportKind, Unit};
use crate::Context;
use crate::analysis::{AtomIndex, label_variable};
use crate::builtins::Operation;
use crate::diagnostics::Result;
use crate::limits::Limit;
use crate::logic::{
    Atom, Call, Clause, Direction, Literal, Origin, Pattern, RelationId, Role, Rows, VarSet,
};
use goal::{Goal, Slot};

/// What the driver has answered so far for one staged operation.
#[derive(Clone, Debug)]
pub(crate) struct Served {
    /// The inputs that were asked, whether or not they have an answer.
    pub(crate) asked: Rows,
    /// Inputs followed by outputs.
    pub(crate) answers: Rows,
}

impl Served {
    pub(crate) fn none(operation: &Operation) -> Self {
        let (asked, answers) = (operation.inputs, operation.inputs + operation.outputs);
        Self { asked: Rows::new(asked), answers: Rows::new(answers) }
    }
}

/// Whether all who ask for a goal share its relations. Where they stand on different sides of a
/// negation, shared demand puts that negation on a cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sharing {
    Shared,
    Separate,
}

impl Sharing {
    fn asker(self, own: Asker) -> Asker {
        if self == Self::Shared { Asker::Anyone } else { own }
    }
}

/// Who asks.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Asker {
    Anyone,
    Clause(usize),
    /// The nested literal at this position of the clause with this origin.
    Negation(crate::diagnostics::Span, usize),
    /// The whole extent of a goal, which depends on no asker.
    Extent(Goal),
}

struct Demand<'a> {
    unit: &'a mut Unit,
    context: &'a mut Context,
    served: &'a BTreeMap<&'static str, Served>,
    sharing: Sharing,
    backward: Vec<Clause>,
    heads: AtomIndex<usize>,
    /// For each backward clause, whether neither it nor anything that it calls makes new terms.
    finite: Vec<bool>,
    /// For each relation, whether it has rows that no backward clause gives.
    stored: Vec<bool>,
    feasible: HashMap<(usize, Vec<Slot>), bool>,
    /// The keys of `feasible` whose answer is still assumed.
    examining: Vec<(usize, Vec<Slot>)>,
    /// The relations of demands and of answers.
    relations: HashMap<(Goal, Asker), (RelationId, RelationId)>,
    unanswered: Vec<(Goal, Asker)>,
    /// The relations of requests and of answers.
    staged: BTreeMap<&'static str, (RelationId, RelationId)>,
}

/// Leaves only forward clauses, each safe from left to right.
pub(crate) fn apply_demand(
    unit: &mut Unit,
    served: &BTreeMap<&'static str, Served>,
    sharing: Sharing,
    context: &mut Context,
) -> Result<()> {
    let mut clauses = std::mem::take(&mut unit.program.clauses);
    clauses.retain(|clause| {
        let misfit = clause.body.iter().find_map(|it| directions::misfit(it, &context.terms));
        misfit.map(|warning| context.warn(warning)).is_none()
    });
    let (backward, forward): (Vec<Clause>, Vec<Clause>) =
        clauses.into_iter().partition(|clause| clause.direction == Direction::Backward);
    let mut stored = vec![false; unit.program.relations.len()];
    stored[RelationId::HOLDS.index()] = true;
    forward.iter().for_each(|clause| stored[clause.head.relation.index()] = true);
    let heads = AtomIndex::of_heads(&backward);
    let mut demand = Demand {
        finite: goal::finite_clauses(&backward, &heads),
        unit,
        context,
        served,
        sharing,
        backward,
        heads,
        stored,
        feasible: HashMap::default(),
        examining: Vec::new(),
        relations: HashMap::default(),
        unanswered: Vec::new(),
        staged: BTreeMap::new(),
    };
    for (number, mut clause) in forward.into_iter().enumerate() {
        match demand.schedule_clause(&mut clause, &VarSet::new()) {
            Ok(()) => demand.emit(clause, &sharing.asker(Asker::Clause(number))),
            Err(stuck) => demand.report(&clause, stuck)?,
        }
    }
    while let Some((goal, asker)) = demand.unanswered.pop() {
        demand.answer(&goal, &asker);
        let count = demand.unit.program.clauses.len();
        demand.context.limits.check(
            Limit::Clauses,
            count,
            demand.backward[goal.clauses[0]].origin.span,
        )?;
    }
    Ok(())
}

/// A clause whose body is being rewritten from left to right.
struct Rewriting<'a> {
    clause: &'a Clause,
    done: Vec<Literal>,
    nested_count: usize,
}

impl Demand<'_> {
    /// Adds a scheduled clause, and the clauses that pass on what it asks for.
    fn emit(&mut self, mut clause: Clause, asker: &Asker) {
        let is_staged = |literal: &Literal| matches!(literal, Literal::Call(call) if call.operation.evaluate.is_none());
        let mut asks = !self.backward.is_empty();
        Literal::visit_all(&clause.body, &mut |literal, _| asks |= is_staged(literal));
        if asks {
            let mut rewriting = Rewriting { clause: &clause, done: Vec::new(), nested_count: 0 };
            for (position, literal) in clause.body.iter().enumerate() {
                if literal.as_atom().is_some_and(|atom| self.is_call(atom)) {
                    self.share_prefix(&mut rewriting, &clause.body[position..]);
                }
                self.rewrite(literal.clone(), &mut rewriting, asker, false);
            }
            clause.body = rewriting.done;
        }
        clause.direction = Direction::Forward;
        self.unit.program.clauses.push(clause);
    }

    /// Stores what a prefix computes, so that an answer finds its question by a join.
    fn share_prefix(&mut self, rewriting: &mut Rewriting<'_>, rest: &[Literal]) {
        let computes =
            |literal: &Literal| literal.as_atom().is_none() && !literal.binds().is_empty();
        if !rewriting.done.iter().any(computes) {
            return;
        }
        let clause = rewriting.clause;
        let mut needed =
            Pattern::variables_of(clause.head.args.iter().chain(clause.witness.iter().flatten()));
        needed.extend(rest.iter().flat_map(Literal::variables));
        let bound: VarSet = rewriting.done.iter().flat_map(Literal::binds).collect();
        let kept = bound.intersection(&needed).copied();
        let name = format!("{}_step", self.name_of(&clause.head));
        let step = self.unit.program.declare_over(name, kept, &clause.variables, Role::Internal);
        let prefix = std::mem::replace(&mut rewriting.done, vec![Literal::Atom(step.clone())]);
        self.unit.program.clauses.push(clause.sibling(step, prefix));
    }

    fn rewrite(
        &mut self,
        mut literal: Literal,
        rewriting: &mut Rewriting<'_>,
        asker: &Asker,
        nested: bool,
    ) {
        match &mut literal {
            Literal::Atom(atom) if self.is_call(atom) => {
                if let Some(answers) = self.ask(atom, rewriting, asker, nested) {
                    *atom = answers;
                }
            }
            Literal::Call(call) if call.operation.evaluate.is_none() => {
                literal = Literal::Atom(self.request(call, rewriting));
            }
            _ => {}
        }
        if let Some(body) = literal.nested_mut() {
            rewriting.nested_count += 1;
            let asker = Asker::Negation(rewriting.clause.origin.span, rewriting.nested_count);
            let asker = self.sharing.asker(asker);
            let outer = rewriting.done.len();
            body.drain(..).for_each(|inner| self.rewrite(inner, rewriting, &asker, true));
            *body = rewriting.done.split_off(outer);
        }
        rewriting.done.push(literal);
    }

    /// Adds the demand of a call, and returns the atom that reads its answers.
    fn ask(
        &mut self,
        atom: &Atom,
        rewriting: &Rewriting<'_>,
        asker: &Asker,
        nested: bool,
    ) -> Option<Atom> {
        let bound: VarSet = rewriting.done.iter().flat_map(Literal::binds).collect();
        let whole = nested.then(|| self.whole_extent(atom)).flatten();
        let (goal, asker, prefix) = match whole {
            Some(goal) => (goal.clone(), self.sharing.asker(Asker::Extent(goal)), Vec::new()),
            None => {
                let resolution = self.resolve(atom, &bound);
                self.warn_of_skipped(&resolution.skipped, atom, &rewriting.clause.origin);
                (resolution.goal, asker.clone(), rewriting.done.clone())
            }
        };
        if goal.clauses.is_empty() {
            return None;
        }
        let slots = goal.slots(&atom.args);
        let (demands, answers) = self.relations_for(goal, asker, atom, &slots);
        let label = label_variable(atom).map(Pattern::Var);
        let column = slots.iter().rposition(|(pattern, _)| Some(pattern) == label.as_ref());
        self.unit.label_columns.extend(column.map(|column| (answers, column)));
        let asked =
            slots.iter().filter(|(_, is_given)| *is_given).map(|(pattern, _)| pattern.clone());
        let demand = Atom { relation: demands, args: asked.collect() };
        self.unit.program.clauses.push(rewriting.clause.sibling(demand, prefix));
        Some(Atom {
            relation: answers,
            args: slots.into_iter().map(|(pattern, _)| pattern).collect(),
        })
    }

    fn relations_for(
        &mut self,
        goal: Goal,
        asker: Asker,
        atom: &Atom,
        slots: &[(Pattern, bool)],
    ) -> (RelationId, RelationId) {
        let (name, key) = (self.name_of(atom), (goal, asker));
        *self.relations.entry(key.clone()).or_insert_with(|| {
            self.unanswered.push(key);
            let given = slots.iter().filter(|(_, is_given)| *is_given).map(|_| "given");
            let all = slots.iter().map(|(_, is_given)| if *is_given { "given" } else { "found" });
            let demands = self.unit.program.declare(format!("{name}_asked"), given, Role::Demand);
            (demands, self.unit.program.declare(format!("{name}_answer"), all, Role::Internal))
        })
    }

    fn name_of(&self, atom: &Atom) -> String {
        match atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS) {
            Some(Pattern::Const(predicate)) => {
                crate::logic::local_name(*predicate, &self.context.terms)
            }
            _ => self.unit.program[atom.relation].name.trim_end_matches("_answer").to_owned(),
        }
    }

    /// Adds the clauses that answer a goal: from the stored rows, and by each backward clause.
    fn answer(&mut self, goal: &Goal, asker: &Asker) {
        let (demands, answers) = self.relations[&(goal.clone(), asker.clone())];
        let wire = |clause: &mut Clause, slots: Vec<(Pattern, bool)>| {
            let given =
                slots.iter().filter(|(_, is_given)| *is_given).map(|(pattern, _)| pattern.clone());
            clause.body.insert(0, Literal::Atom(Atom { relation: demands, args: given.collect() }));
            clause.head =
                Atom { relation: answers, args: slots.into_iter().map(|(slot, _)| slot).collect() };
        };
        if self.stored[goal.relation.index()] {
            let head = Atom { relation: goal.relation, args: Vec::new() };
            let mut clause =
                Clause::generated(head, Vec::new(), &[], "answers that are stated or derived");
            let (args, slots) = goal::template(&goal.shape, &mut clause);
            clause.body.push(Literal::Atom(Atom { relation: goal.relation, args }));
            wire(&mut clause, slots);
            self.unit.program.clauses.push(clause);
        }
        for &number in &goal.clauses {
            if let Ok(Some((mut clause, slots))) = self.instance(number, &goal.shape) {
                wire(&mut clause, slots);
                self.emit(clause, asker);
            }
        }
    }

    /// Adds the request of a staged call, and returns the atom that reads what was served.
    fn request(&mut self, call: &Call, rewriting: &Rewriting<'_>) -> Atom {
        let operation = call.operation;
        let (requests, answers) = *self.staged.entry(operation.name).or_insert_with(|| {
            let served =
                self.served.get(operation.name).cloned().unwrap_or_else(|| Served::none(operation));
            let origin = Origin::new(call.span.or(rewriting.clause.origin.span), None);
            let (name, kind) =
                (format!("{}_request", operation.name), ReportKind::Request(operation));
            let inputs = vec!["input"; operation.inputs];
            let columns = [inputs.clone(), vec!["output"; operation.outputs]].concat();
            let requests =
                self.unit.declare_report(&name, inputs, kind, Some(served.asked), origin);
            (
                requests,
                self.unit.program.declare(
                    operation.name,
                    columns,
                    Role::Table(Arc::new(served.answers)),
                ),
            )
        });
        let request = Atom { relation: requests, args: call.inputs.clone() };
        self.unit.program.clauses.push(rewriting.clause.sibling(request, rewriting.done.clone()));
        Atom { relation: answers, args: [&call.inputs[..], &call.outputs].concat() }
    }
}
