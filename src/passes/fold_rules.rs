//! Turns clauses that differ only in constants into one clause and a table.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use crate::logic::vocabulary::is_well_known;
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, Program, RelationId, Role, Rows, TermId,
};

const FEWEST_IN_A_LARGE_GROUP: usize = 256;
/// Such a group can no longer be partitioned, so it takes more to pay.
const FEWEST_ACROSS_PREDICATES: usize = 2_000;

/// Which constants may go into a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Varying {
    /// All but models and predicates, by which statements are partitioned.
    Arguments,
    /// Predicates too, but for those that the passes look for.
    Predicates,
}

/// Folds each group of at least `fewest` clauses of one shape.
pub(super) fn fold_rules(program: &mut Program, varying: Varying, fewest: usize) {
    if program.clauses.len() >= fewest {
        Folder::new(varying, fewest).finish(program);
    }
}

/// Shrinks a very large program as its clauses are made, before any other pass has to walk it.
pub(crate) struct LargeGroups {
    by_arguments: Folder,
    by_predicates: Folder,
}

impl Default for LargeGroups {
    fn default() -> Self {
        let by_predicates = Folder::new(Varying::Predicates, FEWEST_ACROSS_PREDICATES);
        Self {
            by_arguments: Folder::new(Varying::Arguments, FEWEST_IN_A_LARGE_GROUP),
            by_predicates,
        }
    }
}

impl LargeGroups {
    /// Takes the program's clauses out.
    pub(crate) fn absorb(&mut self, program: &mut Program) {
        self.by_arguments.absorb(program);
        // So many groups will be folded across predicates in any case, and need not all be held.
        if self.by_arguments.groups.len() > 2 * FEWEST_ACROSS_PREDICATES {
            std::mem::replace(&mut self.by_arguments, Self::default().by_arguments).finish(program);
            self.by_predicates.absorb(program);
        }
    }

    /// Puts the clauses back, each large group as one.
    pub(crate) fn finish(self, program: &mut Program) {
        self.by_arguments.finish(program);
        if program.clauses.len() >= FEWEST_ACROSS_PREDICATES || !self.by_predicates.kept.is_empty()
        {
            self.by_predicates.finish(program);
        }
    }
}

/// Takes clauses as they are made, and keeps only the constants of those in a large group.
struct Folder {
    fewest: usize,
    outline: Outline,
    group_of: HashMap<Vec<u64>, usize>,
    /// For each group, the constants of each member.
    groups: Vec<Rows>,
    kept: Vec<(Option<usize>, Clause)>,
}

impl Folder {
    fn new(varying: Varying, fewest: usize) -> Self {
        let outline = Outline { varying, shape: Vec::new(), constants: Vec::new() };
        Self { fewest, outline, group_of: HashMap::new(), groups: Vec::new(), kept: Vec::new() }
    }

    /// Takes the program's clauses out.
    fn absorb(&mut self, program: &mut Program) {
        for clause in program.clauses.drain(..) {
            let group = self.outline.read(&clause).then(|| self.add_to_group());
            if group.is_none_or(|group| self.groups[group].len() <= self.fewest) {
                self.kept.push((group, clause));
            }
        }
    }

    fn add_to_group(&mut self) -> usize {
        let Outline { shape, constants, .. } = &self.outline;
        let group = self.group_of.get(shape).copied().unwrap_or_else(|| {
            self.group_of.insert(shape.clone(), self.groups.len());
            self.groups.push(Rows::new(constants.len()));
            self.groups.len() - 1
        });
        self.groups[group].push(constants);
        group
    }

    /// Puts the clauses back, each large group as one.
    fn finish(mut self, program: &mut Program) {
        self.absorb(program);
        let (mut is_folded, mut folded) = (vec![false; self.groups.len()], Vec::new());
        for (group, clause) in self.kept {
            match group.filter(|&group| self.groups[group].len() >= self.fewest) {
                None => program.clauses.push(clause),
                Some(group) if std::mem::replace(&mut is_folded[group], true) => {}
                Some(group) => {
                    folded.push(fold(clause, &self.groups[group], self.outline.varying, program))
                }
            }
        }
        program.clauses.append(&mut folded);
    }
}

fn stays_fixed(atom: &Atom, column: usize, varying: Varying) -> bool {
    let is_fixed_predicate =
        || varying == Varying::Arguments || atom.args[2].as_const().is_some_and(is_well_known);
    atom.relation == RelationId::HOLDS && (column == 0 || column == 2 && is_fixed_predicate())
}

/// Whether a backward clause only joins statements of named models, and needs nothing given.
fn takes_any_call(clause: &Clause) -> bool {
    let is_plain = |atom: &Atom| {
        atom.relation == RelationId::HOLDS
            && atom.args[0].as_const().is_some()
            && atom.args.iter().all(|arg| arg.parts().next().is_none())
    };
    is_plain(&clause.head)
        && clause.body.iter().all(|literal| literal.as_atom().is_some_and(is_plain))
        && clause.head.variables().is_subset(&clause.bound_variables())
}

/// A clause as its shape and its constants.
struct Outline {
    varying: Varying,
    shape: Vec<u64>,
    constants: Vec<TermId>,
}

impl Outline {
    /// Says whether the clause is of a kind that can be folded: one whose constants do not decide
    /// how it is scheduled or stratified.
    fn read(&mut self, clause: &Clause) -> bool {
        self.shape.clear();
        self.constants.clear();
        self.shape.extend([clause.direction as u64, clause.origin.is_prelude().into()]);
        self.atom(&clause.head);
        clause.witness.iter().flatten().for_each(|pattern| self.pattern(pattern));
        (clause.direction == Direction::Forward
            || self.varying == Varying::Arguments && takes_any_call(clause))
            && clause.body.iter().all(|literal| self.literal(literal))
    }

    fn literal(&mut self, literal: &Literal) -> bool {
        match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Call(call) => {
                self.shape.extend([0, std::ptr::from_ref(call.operation).addr() as u64]);
                call.inputs.iter().chain(&call.outputs).for_each(|pattern| self.pattern(pattern));
            }
            _ => return false,
        }
        true
    }

    fn atom(&mut self, atom: &Atom) {
        self.shape.extend([1, u64::from(atom.relation.0)]);
        for (column, arg) in atom.args.iter().enumerate() {
            match arg {
                Pattern::Const(term) if stays_fixed(atom, column, self.varying) => {
                    self.shape.extend([2, term.index() as u64])
                }
                _ => self.pattern(arg),
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let (kind, detail) = match pattern {
            Pattern::Const(term) => {
                self.constants.push(*term);
                (3, 0)
            }
            Pattern::Var(variable) => (4, variable.index()),
            Pattern::List(_) => (5, 0),
            Pattern::Function(symbol, _) => (6, symbol.index()),
            Pattern::Quoted(_) => (7, 0),
            Pattern::Set(_) => (8, 0),
            Pattern::Bag(_) => (9, 0),
        };
        self.shape.extend([kind, detail as u64]);
        if kind > 4 {
            pattern.parts().for_each(|part| self.pattern(part));
            self.shape.push(10);
        }
    }
}

/// Puts variables where the constants of a group differ, and a table first in the body.
fn fold(mut clause: Clause, constants: &Rows, varying: Varying, program: &mut Program) -> Clause {
    let mut columns: Vec<(usize, Pattern)> = Vec::new();
    let mut replacement = |place: usize| {
        if constants.iter().all(|row| row[place] == constants.row(0)[place]) {
            return None;
        }
        let twin =
            columns.iter().find(|(other, _)| constants.iter().all(|row| row[place] == row[*other]));
        twin.map(|(_, variable)| variable.clone()).or_else(|| {
            columns.push((place, clause.fresh_variable("constant").into()));
            columns.last().map(|(_, variable)| variable.clone())
        })
    };
    let replacements: Vec<Option<Pattern>> = (0..constants.arity()).map(&mut replacement).collect();
    let mut replacements = replacements.into_iter();
    replace_in_atom(&mut clause.head, varying, &mut replacements);
    clause.witness.iter_mut().flatten().for_each(|pattern| replace(pattern, &mut replacements));
    for literal in &mut clause.body {
        match literal {
            Literal::Atom(atom) => replace_in_atom(atom, varying, &mut replacements),
            _ => literal.change_patterns(&mut |pattern| replace(pattern, &mut replacements)),
        }
    }

    let mut table = Rows::new(columns.len());
    let mut cells = Vec::new();
    for row in constants.iter() {
        cells.clear();
        cells.extend(columns.iter().map(|(place, _)| row[*place]));
        table.push(&cells);
    }
    let relation = program.declare(
        "rule_constants",
        vec!["constant"; columns.len()],
        Role::Table(Arc::new(table)),
    );
    let args = columns.into_iter().map(|(_, variable)| variable).collect();
    clause.body.insert(0, Literal::Atom(Atom { relation, args }));
    clause.origin.folded = Some(constants.len());
    clause
}

fn replace_in_atom(
    atom: &mut Atom,
    varying: Varying,
    replacements: &mut impl Iterator<Item = Option<Pattern>>,
) {
    for column in 0..atom.args.len() {
        if !(stays_fixed(atom, column, varying) && atom.args[column].as_const().is_some()) {
            replace(&mut atom.args[column], replacements);
        }
    }
}

fn replace(pattern: &mut Pattern, replacements: &mut impl Iterator<Item = Option<Pattern>>) {
    if pattern.as_const().is_none() {
        pattern.parts_mut().for_each(|part| replace(part, replacements));
    } else if let Some(variable) = replacements.next().flatten() {
        *pattern = variable;
    }
}
