//! Makes transitive rules linear.
//!
//! Everything else that concludes a transitive predicate goes to a relation of single steps, and
//! the predicate grows by one step at a time. A rule that only carries statements along the
//! predicate, as the rules of equality do, follows the steps too.

use crate::analysis::{Substitution, can_feed};
use crate::builtins::operations::DIFFERENT;
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, RelationId, Role, TermId, Terms, Var, local_name,
};

use super::simplify::simplify_clause;

type Label = (TermId, TermId);

/// The model and predicate of an atom, and its subject and object if they are two variables.
fn edge(atom: &Atom) -> Option<(Label, Var, Var)> {
    match atom.args[..] {
        [
            Pattern::Const(model),
            Pattern::Var(from),
            Pattern::Const(predicate),
            Pattern::Var(to),
        ] if atom.relation == RelationId::HOLDS && from != to => {
            Some(((model, predicate), from, to))
        }
        _ => None,
    }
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
        let (_, _, y) =
            edge(first).filter(|&(other, from, y)| other == label && from == x && y != z)?;
        (edge(second)? == (label, y, z)).then(|| (label, second.clone()))
    })
}

fn is_symmetric(clause: &Clause, label: Label) -> bool {
    let premises = atoms_beside(clause, is_between_variables);
    let reversed =
        edge(&clause.head).map(|(own, from, to)| (own, to, from)).filter(|(own, ..)| *own == label);
    reversed.is_some()
        && premises.is_some_and(|atoms| atoms.len() == 1 && edge(atoms[0]) == reversed)
}

/// The premise `x p y` of a rule that concludes its other premise with `y` for `x`, or the reverse.
fn carrier(clause: &Clause, label: Label) -> Option<Atom> {
    let [a, b] = atoms_beside(clause, |_| true)?[..] else { return None };
    [(a, b), (b, a)].into_iter().find_map(|(link, carried)| {
        let (_, from, to) = edge(link).filter(|(own, ..)| *own == label)?;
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

pub(crate) fn linearise(program: &mut Program, terms: &mut Terms) {
    let mut labels: Vec<Label> =
        program.clauses.iter().filter_map(|clause| Some(transitive(clause)?.0)).collect();
    labels.sort_unstable();
    labels.dedup();
    for label @ (model, predicate) in labels {
        let name = format!("{}_step", local_name(predicate, terms));
        let steps = program.declare(name, ["subject", "object"], Role::Internal);
        let as_step = |atom: &Atom| Atom {
            relation: steps,
            args: vec![atom.args[1].clone(), atom.args[3].clone()],
        };
        let follow = |clause: &mut Clause, link: &Atom| {
            let same = clause.body.iter_mut().filter(|literal| literal.as_atom() == Some(link));
            same.for_each(|literal| *literal = Literal::Atom(as_step(link)));
        };
        let statement = |from: Var, to: Var| {
            Atom::holds(model.into(), [from.into(), predicate.into(), to.into()])
        };
        let any = statement(Var(0), Var(1));

        let mut added = Vec::new();
        for clause in &mut program.clauses {
            if let Some((_, second)) = transitive(clause).filter(|(own, _)| *own == label) {
                follow(clause, &second);
                continue;
            }
            let link = if is_symmetric(clause, label) {
                clause.body.iter().find_map(Literal::as_atom).cloned()
            } else {
                carrier(clause, label)
            };
            link.iter().for_each(|link| follow(clause, link));
            if !can_feed(clause, &any, &[], terms) {
                continue;
            }
            if clause.head.args[0] == model.into() && clause.head.args[2] == predicate.into() {
                clause.head = as_step(&clause.head);
                continue;
            }
            let own = [clause.head.args[0].clone(), clause.head.args[2].clone()];
            if let Some(unifier) =
                Substitution::unifying(&own, &[model.into(), predicate.into()], terms)
            {
                let mut instance = unifier.instance(clause, terms);
                instance.head = as_step(&instance.head);
                added.extend(simplify_clause(&mut instance).then_some(instance));
            }
        }
        let names = ["subject", "object"];
        let stated = Literal::Atom(Atom { relation: RelationId::STATED, ..any.clone() });
        added.push(Clause::generated(
            as_step(&any),
            vec![stated],
            &names,
            "a stated triple is a step",
        ));
        added.push(Clause::generated(
            any.clone(),
            vec![Literal::Atom(as_step(&any))],
            &names,
            "a step is a path",
        ));
        program.clauses.append(&mut added);
    }
}
