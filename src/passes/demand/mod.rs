//! Demand (magic sets): backward clauses become forward ones that derive only what is asked for.
//!
//! On the way every body is put in a safe order, every built-in gets a direction, and every staged
//! built-in becomes a table of answers and a report of requests.

mod cuts;
mod directions;
mod goal;
mod lists;
mod partial_calls;
mod puzzles;
mod schedule;
mod turns;
mod written_order;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::census::Census;
use super::unit::{ReportKind, Unit};
use crate::Context;
use crate::analysis::{AtomIndex, builds_terms, label_variable};
use crate::builtins::Operation;
use crate::diagnostics::{Result, Span};
use crate::limits::Limit;
use crate::logic::{
    Atom, Call, Clause, Direction, Literal, Origin, Pattern, RelationId, Role, Rows, VarSet,
};
use goal::{Goal, Slot};
use schedule::Stuck;
use written_order::{has_marker, is_cut};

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
    Negation(Span, usize),
    /// The whole extent of a goal, which depends on no asker.
    Extent(Goal),
}

/// A backward clause, the shape of a call, and whether the clause may make partial calls.
type Attempt = (usize, Vec<Slot>, bool);

struct Demand<'a> {
    unit: &'a mut Unit,
    context: &'a mut Context,
    served: &'a BTreeMap<&'static str, Served>,
    sharing: Sharing,
    backward: Vec<Clause>,
    heads: AtomIndex<usize>,
    /// For each backward clause, whether it or anything that it calls makes new terms.
    inventive: Vec<bool>,
    /// The same for running in the written order.
    ordered: Vec<bool>,
    has_cuts: bool,
    /// What the data states, if that is known.
    census: Option<&'a Census>,
    /// The heads of the forward clauses.
    concluded: AtomIndex<()>,
    /// Whether the clause that is being scheduled may make a call without some of its rules.
    takes_partial_calls: bool,
    /// The rules that have made one, each with a rule that was left out.
    partial_calls: Vec<(Span, Span)>,
    /// For each relation, whether it has rows that no backward clause gives.
    stored: Vec<bool>,
    feasible: HashMap<Attempt, bool>,
    /// The keys of `feasible` whose answer is still assumed.
    examining: Vec<Attempt>,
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
    census: Option<&Census>,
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
        inventive: goal::reaching(&backward, &heads, builds_terms),
        ordered: goal::reaching(&backward, &heads, |clause| has_marker(&clause.body)),
        has_cuts: backward.iter().any(|clause| clause.body.iter().any(is_cut)),
        census,
        concluded: AtomIndex::new(
            forward.iter().take_while(|_| !backward.is_empty()).map(|clause| (&clause.head, ())),
        ),
        takes_partial_calls: false,
        partial_calls: Vec::new(),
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
    demand.require_order_of_rules()?;
    let (mut stuck, mut firing) = (Vec::new(), HashSet::default());
    for (number, clause) in forward.into_iter().enumerate() {
        let (span, is_alternative) = (clause.origin.span, has_marker(&clause.body));
        match demand.schedule_forward(clause)? {
            Ok(clauses) => {
                firing.extend(is_alternative.then_some(span));
                let asker = sharing.asker(Asker::Clause(number));
                clauses.into_iter().for_each(|clause| demand.emit(clause, &VarSet::new(), &asker));
            }
            Err(why) => stuck.push(why),
        }
    }
    // Where an optional gives no value, a built-in that needs it is false, but the rule is fine.
    for (clause, why) in stuck {
        if !matches!(why, Stuck::Input(..)) || !firing.contains(&clause.origin.span) {
            demand.report(&clause, why)?;
        }
    }
    while let Some((goal, asker)) = demand.unanswered.pop() {
        demand.answer(&goal, &asker);
        let count = demand.unit.program.clauses.len();
        let place = goal.clauses.first().map_or(Span::NONE, |&it| demand.backward[it].origin.span);
        demand.context.limits.check(Limit::Clauses, count, place)?;
    }
    demand.unit.list_forms = None;
    demand.refuse_negated_partial_calls()
}

/// A clause whose body is being rewritten from left to right.
struct Rewriting<'a> {
    clause: &'a Clause,
    done: Vec<Literal>,
    nested_count: usize,
}

impl Demand<'_> {
    /// A forward clause in a safe order; failing that, its cases; failing that, with partial calls.
    fn schedule_forward(
        &mut self,
        written: Clause,
    ) -> Result<Result<Vec<Clause>, (Clause, Stuck)>> {
        let is_plain =
            written.body.iter().all(|it| it.as_atom().is_some_and(|it| !self.is_call(it)));
        if !is_plain
            && self.passes_open_list(&written)
            && let Some(cases) = self.solve_partly(&written)?
        {
            return Ok(Ok(cases));
        }
        let (spare, mut clause) = ((!is_plain).then(|| written.clone()), written);
        let Err(why) = self.schedule_clause(&mut clause, &VarSet::new()) else {
            return Ok(Ok(vec![clause]));
        };
        let Some(mut written) = spare else { return Ok(Err((clause, why))) };
        if let Some(cases) = self.solve_partly(&written)? {
            return Ok(Ok(cases));
        }
        self.takes_partial_calls = true;
        let partial = self.schedule_clause(&mut written, &VarSet::new());
        self.takes_partial_calls = false;
        Ok(partial.map(|()| vec![written]).map_err(|_| (clause, why)))
    }

    /// Adds a scheduled clause, and the clauses that pass on what it asks for. A backward clause
    /// starts with its demand, whose variables are `asked`.
    fn emit(&mut self, mut clause: Clause, asked: &VarSet, asker: &Asker) {
        let is_staged = |literal: &Literal| matches!(literal, Literal::Call(call) if call.operation.evaluate.is_none());
        let mut asks = !self.backward.is_empty();
        Literal::visit_all(&clause.body, &mut |literal, _| {
            asks |= is_staged(literal) || is_cut(literal)
        });
        if asks {
            let mut rewriting = Rewriting { clause: &clause, done: Vec::new(), nested_count: 0 };
            for (position, literal) in clause.body.iter().enumerate() {
                if let Literal::Builtin(.., cut) = literal {
                    self.watch_choice(&mut rewriting, asked, position, *cut);
                    continue;
                }
                let computes = |it: &Literal| it.as_atom().is_none() && !it.binds().is_empty();
                if literal.as_atom().is_some_and(|atom| self.is_call(atom))
                    && rewriting.done.iter().any(computes)
                {
                    self.store_prefix(&mut rewriting, &clause.body[position..]);
                }
                self.rewrite(literal.clone(), &mut rewriting, asker, false);
            }
            clause.body = rewriting.done;
        }
        clause.direction = Direction::Forward;
        self.unit.program.clauses.push(clause);
    }

    /// Stores what a prefix computes, so that an answer finds its question by a join.
    fn store_prefix(&mut self, rewriting: &mut Rewriting<'_>, rest: &[Literal]) -> Atom {
        let clause = rewriting.clause;
        let mut needed =
            Pattern::variables_of(clause.head.args.iter().chain(clause.witness.iter().flatten()));
        needed.extend(rest.iter().flat_map(Literal::variables));
        let bound: VarSet = rewriting.done.iter().flat_map(Literal::binds).collect();
        let kept = bound.intersection(&needed).copied();
        let name = format!("{}_step", self.name_of(&clause.head));
        let step = self.unit.program.declare_over(name, kept, &clause.variables, Role::Internal);
        let prefix = std::mem::replace(&mut rewriting.done, vec![Literal::Atom(step.clone())]);
        self.unit.program.clauses.push(clause.sibling(step.clone(), prefix));
        step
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
                let mut resolution = self.resolve(atom, &bound);
                if resolution.blocked {
                    resolution = self.resolve_partly(atom, &bound).unwrap_or(resolution);
                }
                self.warn_of_skipped(&resolution, &rewriting.clause.origin);
                (resolution.goal, asker.clone(), rewriting.done.clone())
            }
        };
        if goal.clauses.is_empty() && !goal.is_partial {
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
            if let Ok(Some((mut clause, slots))) =
                self.instance(number, &goal.shape, goal.is_partial)
            {
                wire(&mut clause, slots);
                let asked = clause.body[0].variables();
                self.emit(clause, &asked, asker);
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
