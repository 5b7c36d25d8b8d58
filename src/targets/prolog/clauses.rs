//! Clauses as Prolog text.

use std::collections::{BTreeMap, BTreeSet};

use super::notation::Notation;
use super::saturation::Reader;
use super::strategy::{Form, Strategy};
use super::text::{ClauseText, comment};
use super::{aggregates, alternation, builtin_library, names};
use crate::builtins::operations::DIFFERENT;
use crate::diagnostics::Span;
use crate::logic::{
    Aggregate, Atom, Call, Clause, Literal, Pattern, Plan, RelationId, Var, VarSet,
};
use crate::{Context, analysis};

/// The sets of columns by which a stored relation is looked up.
pub(super) type Keys = BTreeSet<Vec<usize>>;

/// Writes the clauses of a plan, and notes what they need.
pub(super) struct ClauseWriter<'a> {
    pub(super) plan: &'a Plan,
    pub(super) context: &'a Context,
    pub(super) notation: Notation<'a>,
    pub(super) strategy: &'a Strategy,
    /// The relations that are read as facts: their own, or those of their index.
    pub(super) lookups: BTreeMap<RelationId, Keys>,
    /// If present, each call of a built-in reports its faults by its position here.
    pub(super) places: Option<Vec<Span>>,
    /// The tabled predicates for negated conjunctions that are still to be placed.
    pub(super) helpers: Vec<u8>,
    pub(super) helper_count: usize,
}

/// Where in a clause a goal stands.
#[derive(Clone, Copy)]
struct Position<'a> {
    clause: &'a Clause,
    /// The goal is called once, and its variables are free.
    is_scan: bool,
    in_aggregate: bool,
    /// The round of the alternating fixpoint that the goal reads, if there is one.
    round: Option<Var>,
    indent: usize,
}

impl<'a> Position<'a> {
    fn in_body(clause: &'a Clause, is_called_once: bool) -> Self {
        Self { clause, is_scan: is_called_once, in_aggregate: false, round: None, indent: 4 }
    }
}

impl<'a> ClauseWriter<'a> {
    /// Writes a clause of the relation's own predicate.
    pub(super) fn plain(&mut self, clause: &'a Clause, out: &mut Vec<u8>) {
        let is_well_founded = self.strategy.form(clause.head.relation).is_three_valued();
        let body = match self.strategy.recursive_atoms(clause).first() {
            Some(&(first, _)) if first > 0 && !is_well_founded => self.starting_at(clause, first),
            _ => clause.body.iter().collect(),
        };
        let mut text = self.start(clause, out);
        self.row(&clause.head, &mut text);
        self.rule(Position::in_body(clause, !is_well_founded), &body, VarSet::new(), text, out);
    }

    /// Writes a clause of the relation in a round of the alternating fixpoint.
    pub(super) fn in_round(&mut self, clause: &'a Clause, out: &mut Vec<u8>) {
        let mut text = self.start(clause, out);
        let round = text.fresh_variable("Round");
        let position = Position { round: round.as_var(), ..Position::in_body(clause, false) };
        self.row_in_round(&clause.head, position, &mut text);
        self.rule(position, &Vec::from_iter(&clause.body), VarSet::new(), text, out);
    }

    /// Writes a clause whose row is the last argument of the head that `opening` starts.
    pub(super) fn seed(&mut self, clause: &'a Clause, opening: &str, out: &mut Vec<u8>) {
        let mut text = self.start(clause, out);
        self.row(&clause.head, text.push(opening));
        text.push(")");
        self.rule(
            Position::in_body(clause, true),
            &Vec::from_iter(&clause.body),
            VarSet::new(),
            text,
            out,
        );
    }

    /// Writes what a clause concludes from a new row for one of its atoms.
    pub(super) fn given(&mut self, reader: Reader<'a>, out: &mut Vec<u8>) {
        let Reader { clause, atom: (position, atom), turn } = reader;
        let mut body = self.starting_at(clause, position);
        body.retain(|&literal| !std::ptr::eq(literal, &clause.body[position]));
        let mut text = self.start(clause, out);
        text.push(&names::given(&self.plan.program[atom.relation])).push("(");
        text.patterns(&atom.args).push(if atom.args.is_empty() { "" } else { ", " });
        text.push(&turn.map_or(String::new(), |turn| format!("{turn}, ")));
        self.row(&clause.head, &mut text);
        text.push(")");
        self.rule(Position::in_body(clause, false), &body, atom.variables(), text, out);
    }

    /// The number by which the engine names a place, if places go by numbers.
    pub(super) fn place_number(&mut self, span: Span) -> Option<usize> {
        let places = self.places.as_mut()?;
        places.push(span);
        Some(places.len() - 1)
    }

    fn starting_at(&self, clause: &'a Clause, first: usize) -> Vec<&'a Literal> {
        let order = analysis::join_order(self.plan, &clause.body, &VarSet::new(), Some(first));
        order.into_iter().map(|position| &clause.body[position]).collect()
    }

    fn start(&self, clause: &'a Clause, out: &mut Vec<u8>) -> ClauseText<'a> {
        comment(&analysis::describe(&clause.origin, self.context), out);
        ClauseText::new(self.notation, &clause.variables)
    }

    fn row(&self, atom: &Atom, text: &mut ClauseText<'a>) {
        text.goal(&names::predicate(&self.plan.program[atom.relation]), &atom.args);
    }

    /// A row that may be undefined, as the round at this position sees it.
    fn row_in_round(&self, atom: &Atom, position: Position<'a>, text: &mut ClauseText<'a>) {
        let Some(round) = position.round.map(Pattern::Var) else { return self.row(atom, text) };
        if self.strategy.is_recursive(position.clause, atom) {
            let relation = &self.plan.program[atom.relation];
            let (name, row) = alternation::goal_in_round(relation, &round, &atom.args, text);
            text.goal(&name, &row);
        } else {
            self.row(atom, text.push("rt_in_round(").pattern(&round).push(", "));
            text.push(")");
        }
    }

    /// Adds the body to the head in `text`.
    fn rule(
        &mut self,
        position: Position<'a>,
        body: &[&Literal],
        bound: VarSet,
        mut text: ClauseText<'a>,
        out: &mut Vec<u8>,
    ) {
        let clause = position.clause;
        if !body.is_empty() {
            text.push(" :-\n    ");
            self.conjunction(body.iter().copied(), bound, position, &mut text);
        }
        if !self.strategy.recursive_atoms(clause).is_empty() {
            let [inputs, computed] = counting(clause);
            for value in &computed {
                text.push(",\n    rt_timely([")
                    .patterns(&inputs)
                    .push("], ")
                    .pattern(value)
                    .push(")");
            }
            for (count, argument) in deepening_arguments(clause).enumerate() {
                text.push(if body.is_empty() && count == 0 { " :-" } else { "," });
                text.push("\n    rt_shallow(").pattern(argument).push(")");
            }
        }
        text.finish(out);
    }

    fn conjunction<'l>(
        &mut self,
        body: impl IntoIterator<Item = &'l Literal>,
        mut bound: VarSet,
        mut position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let mut is_empty = true;
        for literal in body {
            if !std::mem::take(&mut is_empty) {
                next_goal(position, text);
            }
            self.literal(literal, &bound, position, text);
            bound.extend(literal.binds());
            position.is_scan = false;
        }
        text.push(if is_empty { "true" } else { "" });
    }

    fn literal(
        &mut self,
        literal: &Literal,
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let inside = Position { is_scan: false, ..position };
        match literal {
            Literal::Atom(atom) => self.atom(atom, bound, position, text),
            Literal::Equal(left, right) => _ = text.pattern(left).push(" = ").pattern(right),
            Literal::Call(call) => self.call(call, position.clause, text),
            Literal::Not(body) => self.negation(body, bound, inside, text),
            Literal::Collect(collect) => {
                let sides = [&collect.template, &collect.result];
                self.all_solutions("hc_collect", &collect.body, sides, bound, inside, text);
            }
            Literal::Aggregate(aggregate) => self.aggregate(aggregate, bound, inside, text),
            // `check` lets none through.
            Literal::Builtin(..) => _ = text.push("fail"),
        }
    }

    /// Appends `name(Template, Goal, Result)`, with a line for each argument.
    fn all_solutions(
        &mut self,
        name: &str,
        body: &[Literal],
        [template, result]: [&Pattern; 2],
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let indent = position.indent + name.len() + 1;
        let inside = Position { in_aggregate: true, round: None, indent, ..position };
        text.push(name).push("(").pattern(template);
        next_goal(inside, text);
        self.bracketed(body, bound, inside, text);
        next_goal(inside, text);
        text.pattern(result).push(")");
    }

    fn aggregate(
        &mut self,
        aggregate: &Aggregate,
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let goals = aggregates::Goals::new(aggregate, text);
        let sides = [&goals.template, &goals.group];
        self.all_solutions(goals.grouping, &aggregate.body, sides, bound, position, text);
        for fold in &goals.folds {
            next_goal(position, text);
            let span = fold.span.or(position.clause.origin.span);
            self.at_place(span, text, |text| fold.write(text));
        }
    }

    fn bracketed(
        &mut self,
        body: &[Literal],
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let is_one_goal = |literal: &Literal| match literal {
            Literal::Atom(atom) => deferred_arguments(atom, bound).is_empty(),
            _ => matches!(literal, Literal::Call(_)),
        };
        if let [only] = body
            && is_one_goal(only)
        {
            return self.literal(only, bound, position, text);
        }
        let inside = Position { indent: position.indent + 2, ..position };
        self.conjunction(body, bound.clone(), inside, text.push("( "));
        text.push(" )");
    }

    fn call(&mut self, call: &Call, clause: &Clause, text: &mut ClauseText<'a>) {
        if let (true, [left, right]) = (*call.operation == DIFFERENT, &call.inputs[..]) {
            text.pattern(left).push(" \\= ").pattern(right);
            return;
        }
        let name = builtin_library::predicate(call.operation);
        let arguments = [&call.inputs[..], &call.outputs].concat();
        let span = call.span.or(clause.origin.span);
        self.at_place(span, text, |text| _ = text.goal(&name, &arguments));
    }

    /// Appends a goal whose faults are reported at `span`.
    fn at_place(
        &mut self,
        span: Span,
        text: &mut ClauseText<'a>,
        goal: impl FnOnce(&mut ClauseText<'a>),
    ) {
        let Some(place) = self.place_number(span) else { return goal(text) };
        goal(text.push(&format!("rt_at({place}, ")));
        text.push(")");
    }

    fn atom(
        &mut self,
        atom: &Atom,
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let relation = &self.plan.program[atom.relation];
        match self.strategy.form(atom.relation) {
            Form::Facts | Form::Saturated => {
                self.look_up(atom, bound, position.clause);
                self.row(atom, text);
            }
            _ if self.strategy.is_recursive(position.clause, atom) => {
                self.general_call(atom, bound, position, text);
            }
            Form::WellFounded | Form::Alternating => self.general_call(atom, bound, position, text),
            Form::View | Form::Tabled if position.is_scan && atom.is_open() => self.row(atom, text),
            Form::View | Form::Tabled => {
                self.look_up(atom, bound, position.clause);
                text.goal(&names::index(relation), &atom.args);
            }
        }
    }

    /// Takes terms apart after the call. In `p(X) :- p([X])`, a call with `X` bound would
    /// otherwise make ever larger calls. A free variable is passed only once, since `p(X, X)`
    /// would make a cyclic term of a head such as `p(f(Y), Y)`.
    fn general_call(
        &self,
        atom: &Atom,
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let mut general = atom.clone();
        for column in deferred_arguments(atom, bound) {
            general.args[column] = text.fresh_variable("Term");
        }
        if position.in_aggregate && !self.strategy.is_recursive(position.clause, atom) {
            self.row(&general, text.push("rt_definite("));
            text.push(")");
        } else {
            self.row_in_round(&general, position, text);
        }
        for (variable, pattern) in general.args.iter().zip(&atom.args).filter(|(a, b)| a != b) {
            next_goal(position, text);
            text.pattern(variable).push(" = ").pattern(pattern);
        }
    }

    fn look_up(&mut self, atom: &Atom, bound: &VarSet, clause: &Clause) {
        let key = |bound: &VarSet| -> Vec<usize> {
            (0..atom.args.len()).filter(|&column| atom.args[column].is_bound(bound)).collect()
        };
        let keys = self.lookups.entry(atom.relation).or_default();
        keys.insert(key(bound));
        // Such a clause is also called with some or all of the head's arguments bound.
        if self.strategy.form(clause.head.relation).is_three_valued() {
            let given = clause.head.variables();
            keys.insert(key(&(bound | &given)));
            keys.extend(given.iter().map(|&variable| key(&(bound | &VarSet::from([variable])))));
        }
        keys.remove(&Vec::new());
    }

    fn negation(
        &mut self,
        body: &[Literal],
        bound: &VarSet,
        position: Position<'a>,
        text: &mut ClauseText<'a>,
    ) {
        let is_two_valued = position.in_aggregate || !self.strategy.reads_undefined(body);
        match body {
            [Literal::Equal(left, right)] => _ = text.pattern(left).push(" \\= ").pattern(right),
            _ if is_two_valued => {
                let inside = Position { indent: position.indent + 3, ..position };
                self.bracketed(body, bound, inside, text.push("\\+ "));
            }
            _ if position.round.is_some() => {
                let earlier = text.fresh_variable("Before");
                let rounds = position.round.map(Pattern::Var).into_iter().chain([earlier.clone()]);
                text.goal("rt_before", &Vec::from_iter(rounds));
                next_goal(position, text);
                let (round, indent) = (earlier.as_var(), position.indent + 3);
                self.bracketed(
                    body,
                    bound,
                    Position { round, indent, ..position },
                    text.push("\\+ "),
                );
            }
            [Literal::Atom(atom)] if atom.variables().is_subset(bound) => {
                self.row(atom, text.push("tnot("));
                text.push(")");
            }
            _ => {
                let (name, arguments) = self.tabled_helper(body, bound, position.clause);
                text.push("tnot(").goal(&name, &arguments).push(")");
            }
        }
    }

    /// Defines a predicate for a conjunction, since `tnot` takes one ground, tabled goal.
    fn tabled_helper(
        &mut self,
        body: &[Literal],
        bound: &VarSet,
        clause: &'a Clause,
    ) -> (String, Vec<Pattern>) {
        self.helper_count += 1;
        let name = names::negated(&self.plan.program[clause.head.relation], self.helper_count);
        let shared: VarSet = &body.iter().flat_map(Literal::variables).collect::<VarSet>() & bound;
        let arguments: Vec<Pattern> = shared.iter().map(|&variable| variable.into()).collect();
        let mut definition = format!("\n:- table {name}/{}.\n", arguments.len()).into_bytes();
        let mut text = self.start(clause, &mut definition);
        text.goal(&name, &arguments).push(" :-\n    ");
        let position = Position::in_body(clause, false);
        self.conjunction(body, shared, position, &mut text);
        text.finish(&mut definition);
        self.helpers.extend(definition);
        (name, arguments)
    }
}

/// The arguments that a general call leaves open, and unifies afterwards.
fn deferred_arguments(atom: &Atom, bound: &VarSet) -> Vec<usize> {
    let mut passed = VarSet::new();
    let is_deferred = |&column: &usize| {
        let argument = &atom.args[column];
        !argument.is_bound(bound) && !argument.as_var().is_some_and(|it| passed.insert(it))
    };
    (0..atom.args.len()).filter(is_deferred).collect()
}

fn next_goal(position: Position<'_>, text: &mut ClauseText<'_>) {
    text.push(",\n").push(&" ".repeat(position.indent));
}

/// The variables that a clause's arithmetic starts from, and those of its head that it computes.
fn counting(clause: &Clause) -> [Vec<Pattern>; 2] {
    let calls = clause.body.iter().filter_map(|literal| match literal {
        Literal::Call(call) if call.operation.counts_on() => Some(call),
        _ => None,
    });
    let inputs = Pattern::variables_of(calls.clone().flat_map(|call| &call.inputs));
    let outputs = Pattern::variables_of(calls.flat_map(|call| &call.outputs));
    [&inputs - &outputs, &outputs & &clause.head.variables()]
        .map(|variables| variables.into_iter().map(Pattern::Var).collect())
}

/// The arguments of the head that can be deeper than any term that the body read.
pub(super) fn deepening_arguments(clause: &Clause) -> impl Iterator<Item = &Pattern> {
    let builds = |pattern: &Pattern| pattern.parts().next().is_some();
    let mut built = VarSet::new();
    for literal in &clause.body {
        let is_built = match literal {
            Literal::Equal(_, right) => {
                builds(right) || right.as_var().is_some_and(|variable| built.contains(&variable))
            }
            Literal::Call(call) => {
                !call.operation.numeric
                    && (call.operation.invents || call.inputs.iter().any(builds))
            }
            Literal::Collect(_) => true,
            Literal::Aggregate(aggregate) => {
                !aggregate.groups.is_empty()
                    || aggregate.outputs.iter().any(|output| !output.function.is_numeric())
            }
            _ => false,
        };
        if is_built {
            built.extend(literal.binds());
        }
    }
    clause.head.args.iter().filter(move |argument| {
        builds(argument) || argument.as_var().is_some_and(|variable| built.contains(&variable))
    })
}
