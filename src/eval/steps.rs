//! A clause in one join order, as instructions for the machine.

use super::machine::Machine;
use super::table::Table;
use crate::analysis::join_order;
use crate::builtins::doubts::reads_numbers;
use crate::logic::{
    Aggregate, AggregateOutput, Atom, Call, Clause, Literal, Pattern, Plan, TermId, Var, VarSet,
};

/// Compares a term with a pattern, binding the variables that have no value yet.
pub(super) enum Matcher {
    Bind(Var),
    Same(Var),
    Is(TermId),
    List(Vec<Matcher>),
    Function(TermId, Vec<Matcher>),
}

/// How the rows of an atom are found.
#[derive(Clone, Copy)]
pub(super) enum Access {
    All,
    /// Through this index, by the key.
    Index(usize),
    /// Through these groups of an input, by the key.
    Groups(usize),
    /// The key is the whole row, and it does not matter how new the row is.
    Row,
}

pub(super) struct Scan {
    pub(super) table: usize,
    /// The atom's position in the body, which selects its range of rows. A nested atom sees all.
    pub(super) position: Option<usize>,
    pub(super) access: Access,
    pub(super) key: Vec<Pattern>,
    pub(super) columns: Vec<(usize, Matcher)>,
    /// For the outermost scan: the lookups that its rows will lead to.
    pub(super) probes: Vec<Probe>,
}

/// A lookup in the groups of a table, by the term in a column of an earlier scan.
pub(super) struct Probe {
    pub(super) column: usize,
    pub(super) table: usize,
    pub(super) groups: usize,
}

impl Scan {
    fn probe_of(&self, later: &Step) -> Option<Probe> {
        let &Step::Scan(Scan { table, access: Access::Groups(groups), ref key, .. }) = later else {
            return None;
        };
        let variable = key[0].as_var()?;
        let binds =
            |(_, it): &&(usize, Matcher)| matches!(it, Matcher::Bind(own) if *own == variable);
        Some(Probe { column: self.columns.iter().find(binds)?.0, table, groups })
    }
}

/// An aggregate. Its steps gather rows of the groups, the value of each output, and the variables
/// that tell solutions apart.
pub(super) struct Aggregation {
    pub(super) steps: Vec<Step>,
    pub(super) width: usize,
    pub(super) group_width: usize,
    pub(super) outputs: Vec<AggregateOutput>,
    pub(super) replaces_list: bool,
    /// For the groups, and then for each result.
    pub(super) matchers: Vec<Matcher>,
}

pub(super) enum Step {
    Scan(Scan),
    Equal(Matcher, Pattern),
    /// With whether it reads numbers.
    Call(Box<Call>, Vec<Matcher>, bool),
    Not(Vec<Step>),
    /// The steps gather rows of the template and then the variables that tell solutions apart.
    Collect(Vec<Step>, usize, Matcher),
    Aggregate(Box<Aggregation>),
    /// Ends a negated conjunction.
    Found,
    /// Adds a row to the innermost gathering, and stops once that has more than so many.
    Gather(Vec<Pattern>, usize),
    Conclude(Atom, Option<Vec<Pattern>>),
}

/// What becomes of each solution of a body.
pub(super) enum Sink<'a> {
    Conclude(&'a Clause),
    Gather(&'a [Var], usize),
}

pub(super) struct Routine {
    pub(super) steps: Vec<Step>,
    /// Each table and index that the steps use.
    pub(super) indexes: Vec<(usize, usize)>,
    pub(super) variable_count: usize,
}

pub(super) struct Compiler<'a> {
    plan: &'a Plan,
    tables: &'a mut [Table],
    indexes: Vec<(usize, usize)>,
    first: Option<usize>,
    term_count: usize,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(plan: &'a Plan, machine: &'a mut Machine<'_>) -> Self {
        let term_count = machine.context.terms.count();
        Self { plan, tables: machine.tables(), indexes: Vec::new(), first: None, term_count }
    }

    /// Compiles a body so that it starts with the atom at `first`, or else in its written order.
    pub(super) fn compile(
        mut self,
        body: &[Literal],
        first: Option<usize>,
        sink: Sink<'_>,
    ) -> Routine {
        self.first = first;
        let mut bound = VarSet::new();
        let order = match (first, &sink) {
            (None, Sink::Conclude(_)) => (0..body.len()).collect(),
            _ => join_order(self.plan, body, &bound, first),
        };
        let compile = |position: usize| self.step(&body[position], Some(position), &mut bound);
        let mut steps: Vec<Step> = order.into_iter().map(compile).collect();
        if let [Step::Scan(outermost), later @ ..] = &mut steps[..] {
            outermost.probes = later.iter().filter_map(|step| outermost.probe_of(step)).collect();
        }
        steps.push(match sink {
            Sink::Conclude(clause) => Step::Conclude(clause.head.clone(), clause.witness.clone()),
            Sink::Gather(variables, most) => {
                Step::Gather(variables.iter().copied().map(Pattern::Var).collect(), most)
            }
        });
        let highest = body.iter().flat_map(Literal::variables).max();
        let variable_count = highest.map_or(0, |variable| variable.index() + 1);
        Routine { steps, indexes: self.indexes, variable_count }
    }

    fn step(&mut self, literal: &Literal, position: Option<usize>, bound: &mut VarSet) -> Step {
        match literal {
            Literal::Atom(atom) => Step::Scan(self.scan(atom, position, bound)),
            Literal::Equal(left, right) => Step::Equal(matcher(left, bound), right.clone()),
            Literal::Call(call) => Step::Call(
                call.clone(),
                matchers(&call.outputs, bound),
                reads_numbers(call.operation),
            ),
            Literal::Not(body) => {
                let mut steps = self.nested(body, &mut bound.clone());
                steps.push(Step::Found);
                Step::Not(steps)
            }
            Literal::Collect(collect) => {
                let row = vec![collect.template.clone()];
                let (steps, width) = self.gathering(&collect.body, row, bound);
                Step::Collect(steps, width, matcher(&collect.result, bound))
            }
            Literal::Aggregate(aggregate) => {
                Step::Aggregate(Box::new(self.aggregation(aggregate, bound)))
            }
            Literal::Builtin(..) => {
                unreachable!("the demand pass gives every built-in a direction")
            }
        }
    }

    fn nested(&mut self, body: &[Literal], bound: &mut VarSet) -> Vec<Step> {
        body.iter().map(|literal| self.step(literal, None, bound)).collect()
    }

    /// The steps that gather a row for each solution, and its width. It starts with `row`.
    fn gathering(
        &mut self,
        body: &[Literal],
        mut row: Vec<Pattern>,
        bound: &VarSet,
    ) -> (Vec<Step>, usize) {
        let mut inner = bound.clone();
        let mut steps = self.nested(body, &mut inner);
        let told = bound | &Pattern::variables_of(&row);
        row.extend(inner.difference(&told).copied().map(Pattern::Var));
        let width = row.len();
        steps.push(Step::Gather(row, usize::MAX));
        (steps, width)
    }

    fn aggregation(&mut self, aggregate: &Aggregate, bound: &mut VarSet) -> Aggregation {
        let row = aggregate.gathered().cloned().collect();
        let (steps, width) = self.gathering(&aggregate.body, row, bound);
        Aggregation {
            steps,
            width,
            group_width: aggregate.groups.len(),
            outputs: aggregate.outputs.clone(),
            replaces_list: aggregate.replaces_list,
            matchers: aggregate.yielded().map(|pattern| matcher(pattern, bound)).collect(),
        }
    }

    fn scan(&mut self, atom: &Atom, position: Option<usize>, bound: &mut VarSet) -> Scan {
        let table = atom.relation.index();
        let (known, open): (Vec<usize>, Vec<usize>) =
            (0..atom.args.len()).partition(|&column| atom.args[column].is_bound(bound));
        let key = known.iter().map(|&column| atom.args[column].clone()).collect();
        // A delayed rule must not see a row whose demands are still unanswered.
        let age_matters = || {
            position.is_some()
                && (position == self.first || self.plan.needs_well_founded_semantics())
        };
        let access = if known.is_empty() {
            Access::All
        } else if open.is_empty() && !self.tables[table].is_input() && !age_matters() {
            Access::Row
        } else if let Some(groups) = self.tables[table].groups_by(&known, self.term_count) {
            Access::Groups(groups)
        } else {
            let index = self.tables[table].index_on(known);
            self.indexes.push((table, index));
            Access::Index(index)
        };
        let columns = open.into_iter().map(|column| (column, matcher(&atom.args[column], bound)));
        Scan { table, position, access, key, columns: columns.collect(), probes: Vec::new() }
    }
}

fn matchers(patterns: &[Pattern], bound: &mut VarSet) -> Vec<Matcher> {
    patterns.iter().map(|pattern| matcher(pattern, bound)).collect()
}

fn matcher(pattern: &Pattern, bound: &mut VarSet) -> Matcher {
    match pattern {
        Pattern::Var(variable) if bound.insert(*variable) => Matcher::Bind(*variable),
        Pattern::Var(variable) => Matcher::Same(*variable),
        Pattern::Const(term) => Matcher::Is(*term),
        Pattern::List(members) => Matcher::List(matchers(members, bound)),
        Pattern::Function(symbol, args) => Matcher::Function(*symbol, matchers(args, bound)),
        Pattern::Quoted(_) | Pattern::Set(_) | Pattern::Bag(_) => {
            unreachable!("the demand pass turns unordered patterns into calls")
        }
    }
}
