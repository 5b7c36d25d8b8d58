//! Makes transitive rules linear.
//!
//! Everything else that concludes a transitive predicate goes to a relation of single steps, and
//! the predicate grows by one step at a time. A rule that only carries statements along the
//! predicate, as the rules of equality do, follows the steps too.
//!
//! A rule that relates all the things that share a key would make a step of each pair. Such things
//! form a group instead, and a step goes into the group and out again.

use super::simplify::simplify_clause;
use crate::analysis::{Substitution, can_feed};
use crate::builtins::operations::DIFFERENT;
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, RelationId, Role, TermId, Terms, Var, VarSet,
    local_name,
};

/// The rows of a relation that have certain constants in all columns but two.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    relation: RelationId,
    constants: Vec<Option<TermId>>,
}

impl Label {
    fn between(&self, from: Var, to: Var) -> Atom {
        let mut ends = [from, to].into_iter();
        let arg = |constant: &Option<TermId>| {
            constant.map(Pattern::Const).or_else(|| ends.next().map(Pattern::Var))
        };
        Atom { relation: self.relation, args: self.constants.iter().filter_map(arg).collect() }
    }

    /// The arguments of an atom in the two open columns, or in the others.
    fn arguments(&self, atom: &Atom, open: bool) -> Vec<Pattern> {
        let chosen = atom.args.iter().zip(&self.constants).filter(|(_, own)| own.is_none() == open);
        chosen.map(|(arg, _)| arg.clone()).collect()
    }
}

/// The label of an atom that has two variables and otherwise constants, and those variables. In a
/// statement they are the subject and the object.
fn edge(atom: &Atom) -> Option<(Label, Var, Var)> {
    let mut open = atom.args.iter().enumerate().filter(|(_, arg)| arg.as_const().is_none());
    let ((first, from), (second, to)) = (open.next()?, open.next()?);
    let (from, to) = (from.as_var()?, to.as_var()?);
    let fits = atom.relation != RelationId::HOLDS || (first, second) == (1, 3);
    (fits && from != to && open.next().is_none()).then(|| {
        let constants = atom.args.iter().map(Pattern::as_const).collect();
        (Label { relation: atom.relation, constants }, from, to)
    })
}

fn ends(atom: &Atom, label: &Label) -> Option<(Var, Var)> {
    edge(atom).filter(|(own, ..)| own == label).map(|(_, from, to)| (from, to))
}

/// The atoms of a body whose other literals are all inequalities that `is_harmless` accepts.
fn atoms_beside(clause: &Clause, is_harmless: impl Fn(&[Pattern]) -> bool) -> Option<Vec<&Atom>> {
    let is_allowed = |literal: &Literal| match literal {
        Literal::Call(call) => *call.operation == DIFFERENT && is_harmless(&call.inputs),
        _ => literal.as_atom().is_some(),
    };
    clause
        .body
        .iter()
        .all(is_allowed)
        .then(|| clause.body.iter().filter_map(Literal::as_atom).collect())
}

fn is_between_variables(sides: &[Pattern]) -> bool {
    sides.iter().all(|side| side.as_var().is_some())
}

/// The label of `x p z :- x p y, y p z`, and the second of those premises. Tests that the
/// variables differ change nothing, since a shortest path has no loop.
fn transitive(clause: &Clause) -> Option<(Label, Atom)> {
    let (label, x, z) = edge(&clause.head)?;
    let [a, b] = atoms_beside(clause, is_between_variables)?[..] else { return None };
    [(a, b), (b, a)].into_iter().find_map(|(first, second)| {
        let (_, y) = ends(first, &label).filter(|&(from, y)| from == x && y != z)?;
        (ends(second, &label)? == (y, z)).then(|| (label.clone(), second.clone()))
    })
}

/// The premise of `y p x :- x p y`.
fn symmetric(clause: &Clause, label: &Label) -> Option<Atom> {
    let (from, to) = ends(&clause.head, label)?;
    let [premise] = atoms_beside(clause, is_between_variables)?[..] else { return None };
    (ends(premise, label)? == (to, from)).then(|| premise.clone())
}

/// The premise `x p y` of a rule that concludes its other premise with `y` for `x`, or the reverse.
fn carrier(clause: &Clause, label: &Label) -> Option<Atom> {
    let [a, b] = atoms_beside(clause, |_| true)?[..] else { return None };
    [(a, b), (b, a)].into_iter().find_map(|(link, carried)| {
        let (from, to) = ends(link, label)?;
        let ends = [Pattern::Var(from), Pattern::Var(to)];
        let mentions = |patterns: &[Pattern]| {
            Pattern::variables_of(patterns).iter().filter(|v| [from, to].contains(v)).count()
        };
        atoms_beside(clause, |sides| mentions(sides) != 1)?;
        let pairs = || carried.args.iter().zip(&clause.head.args);
        let is_moved = |(old, new): (&Pattern, &Pattern)| {
            old != new && ends.contains(old) && ends.contains(new)
        };
        let is_kept = |(old, new): (&Pattern, &Pattern)| {
            old == new && mentions(std::slice::from_ref(old)) == 0
        };
        let carries = carried.relation == clause.head.relation
            && pairs().filter(|&pair| is_moved(pair)).count() == 1
            && pairs().filter(|&pair| is_kept(pair)).count() + 1 == carried.args.len();
        carries.then(|| link.clone())
    })
}

/// For a rule that concludes `x p y` of any two things of which the same holds: `x`, and the
/// other variables, which are the key of a group.
fn grouping(clause: &Clause, label: &Label) -> Option<(Var, VarSet)> {
    let (x, y) = ends(&clause.head, label)?;
    let pair = VarSet::from([x, y]);
    let atoms = atoms_beside(clause, |sides| Pattern::variables_of(sides) == pair)?;
    let has_twin = |atom: &&Atom| {
        let mut twin = (*atom).clone();
        let mut swap =
            |own| pair.contains(&own).then_some(Pattern::Var(if own == x { y } else { x }));
        twin.args.iter_mut().for_each(|arg| arg.substitute(&mut swap));
        !pair.is_subset(&atom.variables()) && atoms.contains(&&twin)
    };
    atoms.iter().all(has_twin).then(|| (x, &clause.bound_variables() - &pair))
}

pub(crate) fn linearise(program: &mut Program, terms: &mut Terms) {
    let mut labels: Vec<Label> =
        program.clauses.iter().filter_map(|clause| Some(transitive(clause)?.0)).collect();
    labels.retain(|label| matches!(program[label.relation].role, Role::Internal | Role::Horn(_)));
    labels.sort_unstable();
    labels.dedup();
    for label in labels {
        let name = match label.constants[..] {
            [_, _, Some(predicate), _] if label.relation == RelationId::HOLDS => {
                local_name(predicate, terms)
            }
            _ => program[label.relation].name.clone(),
        };
        let steps = program.declare(format!("{name}_step"), ["subject", "object"], Role::Internal);
        let keys =
            program.clauses.iter().filter_map(|clause| Some(grouping(clause, &label)?.1.len()));
        let groups = keys.max().map(|width| {
            let columns = ["member", "rule"].into_iter().chain(vec!["key"; width]);
            program.declare(format!("{name}_group"), columns, Role::Internal)
        });
        Linearisation { program, terms, label, steps, groups }.run();
    }
}

struct Linearisation<'a> {
    program: &'a mut Program,
    terms: &'a mut Terms,
    label: Label,
    steps: RelationId,
    groups: Option<RelationId>,
}

impl Linearisation<'_> {
    fn run(mut self) {
        let mut added = Vec::new();
        let mut clauses = std::mem::take(&mut self.program.clauses);
        for (number, clause) in clauses.iter_mut().enumerate() {
            if let Some(membership) = self.membership(clause, number) {
                added.push(membership);
                continue;
            }
            let second = transitive(clause).filter(|(own, _)| *own == self.label);
            let extends_paths = second.is_some();
            let mut variant = None;
            if let Some(link) =
                second.map(|(_, link)| link).or_else(|| carrier(clause, &self.label))
            {
                variant = self.through_groups(clause, &link, &mut added);
                self.follow_steps(clause, &link);
            } else if let Some(link) = symmetric(clause, &self.label) {
                self.follow_steps(clause, &link);
            }
            if !extends_paths {
                for clause in std::iter::once(clause).chain(&mut variant) {
                    added.extend(self.conclude_steps(clause));
                }
            }
            added.extend(variant);
        }
        let (any, names) = (self.label.between(Var(0), Var(1)), ["subject", "object"]);
        if any.relation == RelationId::HOLDS {
            let stated = vec![Literal::Atom(Atom { relation: RelationId::STATED, ..any.clone() })];
            added.push(Clause::generated(
                self.as_step(&any),
                stated,
                &names,
                "a stated triple is a step",
            ));
        }
        let step = vec![Literal::Atom(self.as_step(&any))];
        added.push(Clause::generated(any, step, &names, "a step is a path"));
        clauses.append(&mut added);
        self.program.clauses = clauses;
    }

    fn as_step(&self, atom: &Atom) -> Atom {
        Atom { relation: self.steps, args: self.label.arguments(atom, true) }
    }

    fn follow_steps(&self, clause: &mut Clause, link: &Atom) {
        let same = clause.body.iter_mut().filter(|literal| literal.as_atom() == Some(link));
        same.for_each(|literal| *literal = Literal::Atom(self.as_step(link)));
    }

    /// Makes a clause conclude steps, or returns the instance that does if it concludes more.
    fn conclude_steps(&mut self, clause: &mut Clause) -> Option<Clause> {
        let any = self.label.between(Var(0), Var(1));
        if !can_feed(clause, &any, &[], self.terms) {
            return None;
        }
        let [own, wanted] = [&clause.head, &any].map(|atom| self.label.arguments(atom, false));
        if own == wanted {
            clause.head = self.as_step(&clause.head);
            return None;
        }
        let mut instance =
            Substitution::unifying(&own, &wanted, self.terms)?.instance(clause, self.terms);
        instance.head = self.as_step(&instance.head);
        simplify_clause(&mut instance).then_some(instance)
    }

    /// The clause that puts in one group the things that a clause relates by their key.
    fn membership(&mut self, clause: &Clause, number: usize) -> Option<Clause> {
        let (relation, (member, key)) = (self.groups?, grouping(clause, &self.label)?);
        let rule = Pattern::Const(self.terms.integer(number as i64));
        let mut args = vec![member.into(), rule.clone()];
        args.extend(key.into_iter().map(Pattern::Var));
        args.resize(self.program[relation].arity(), rule);
        Some(clause.sibling(Atom { relation, args }, clause.body.clone()))
    }

    /// Adds the clause that takes a premise from one end of the link into that end's groups, and
    /// returns the clause that takes it out to each member.
    fn through_groups(
        &mut self,
        clause: &Clause,
        link: &Atom,
        added: &mut Vec<Clause>,
    ) -> Option<Clause> {
        let groups = self.groups?;
        let carried = clause.body.iter().filter_map(Literal::as_atom).find(|atom| *atom != link)?;
        let (mut kept, (from, to)) = (carried.variables(), ends(link, &self.label)?);
        let (old, new) = if kept.contains(&from) { (from, to) } else { (to, from) };
        kept.remove(&old);

        let mut named = clause.clone();
        let key: Vec<Var> =
            (1..self.program[groups].arity()).map(|_| named.fresh_variable("key")).collect();
        let name = format!("{}_shares", self.program[groups].name);
        let columns = key.iter().chain(&kept).copied();
        let shared = self.program.declare_over(name, columns, &named.variables, Role::Internal);
        let half = |head: &Atom, premise: &Atom, member: Var| {
            let membership = Atom::of_variables(groups, [member].into_iter().chain(key.clone()));
            let bound = &premise.variables() | &membership.variables();
            let applies =
                |test: &&Literal| test.as_atom().is_none() && test.variables().is_subset(&bound);
            let tests = clause.body.iter().filter(applies).cloned();
            let atoms = [premise.clone(), membership].map(Literal::Atom);
            named.sibling(head.clone(), atoms.into_iter().chain(tests).collect())
        };
        added.push(half(&shared, carried, old));
        Some(half(&clause.head, &shared, new))
    }
}
