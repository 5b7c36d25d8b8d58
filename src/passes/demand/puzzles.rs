//! Premises that pass on partly known lists, as logic puzzles do.
//!
//! An engine holds only ground terms. But where the shapes of the lists are written in the rules,
//! the compiler can do the unifying: it resolves equations, list built-ins and the calls that
//! cannot run, until each alternative is a clause with a safe order.

use super::Demand;
use super::written_order::has_marker;
use crate::analysis::Substitution;
use crate::diagnostics::Result;
use crate::logic::{Clause, Literal, Pattern, Term, Terms, VarSet};
use crate::passes::holds_unordered;

/// How many terms the search may copy.
const MOST_WORK: usize = 20_000_000;
/// A recursion that no list ends passes this soon.
const LARGEST_CLAUSE: usize = 4_000;
/// Longer lists are not split at compile time.
const LONGEST_SPLIT: usize = 64;

/// One way in which a literal holds: these pairs are the same, and the literals hold.
#[derive(Default)]
struct Case {
    pairs: Vec<(Pattern, Pattern)>,
    literals: Vec<Literal>,
}

fn same(left: &Pattern, right: Pattern) -> Case {
    Case { pairs: vec![(left.clone(), right)], ..Case::default() }
}

impl Demand<'_> {
    /// Scheduled clauses that together mean what this one does, if the search finds some.
    pub(super) fn solve_partly(&mut self, clause: &Clause) -> Result<Option<Vec<Clause>>> {
        let (mut pending, mut solved, mut work) = (vec![clause.clone()], Vec::new(), 0);
        while let Some(mut clause) = pending.pop() {
            self.context.limits.check_time(clause.origin.span)?;
            let mut size = clause.variables.len();
            clause.visit_patterns(&mut |pattern| size += 1 + pattern.parts_inside());
            if size > LARGEST_CLAUSE || work > MOST_WORK || has_marker(&clause.body) {
                return Ok(None);
            }
            let mut next = self.first_cases(&mut clause, false);
            if next.is_none() {
                let mut scheduled = clause.clone();
                if self.schedule_clause(&mut scheduled, &VarSet::new()).is_ok() {
                    close_witness(&mut scheduled, &mut self.context.terms);
                    solved.push(scheduled);
                    continue;
                }
                next = self.first_cases(&mut clause, true);
            }
            let Some((position, cases)) = next else { return Ok(None) };
            work += size * cases.len();
            for Case { pairs, literals } in cases.into_iter().rev() {
                let (left, right): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
                if let Some(unifier) = Substitution::unifying(&left, &right, &self.context.terms) {
                    let mut next = clause.clone();
                    next.body.splice(position..=position, literals);
                    pending.push(unifier.instance(&next, &mut self.context.terms));
                }
            }
        }
        Ok(Some(solved))
    }

    /// Whether a call leaves the members of a list to a rule that builds it cell by cell. An engine
    /// would not know where to stop.
    pub(super) fn passes_open_list(&self, clause: &Clause) -> bool {
        (0..clause.body.len()).any(|position| self.builds_open_list(clause, position))
    }

    fn builds_open_list(&self, clause: &Clause, position: usize) -> bool {
        fn meets(
            passed: &Pattern,
            taken: &Pattern,
            test: &dyn Fn(&Pattern, &Pattern) -> bool,
        ) -> bool {
            matches!(passed, Pattern::List(_))
                && (test(passed, taken)
                    || passed.parts().zip(taken.parts()).any(|(a, b)| meets(a, b, test)))
        }
        let Some(atom) = clause.body[position].as_atom() else { return false };
        self.candidates(atom).into_iter().map(|number| &self.backward[number]).any(|rule| {
            let is_built = |passed: &Pattern, taken: &Pattern| {
                let opens = |literal: &Literal| matches!(literal, Literal::Builtin(builtin, sides, _) if builtin.name == "firstRest" && sides[0] == *taken);
                let before = || clause.body[..position].iter().flat_map(Literal::binds).collect();
                rule.body.iter().any(opens) && !passed.is_bound(&before())
            };
            atom.args.iter().zip(&rule.head.args).any(|(passed, taken)| meets(passed, taken, &is_built))
        })
    }

    /// The first literal that can be resolved, with its cases. What an engine could do, such as
    /// going through a list that is all known, is done here only as a `last_resort`.
    fn first_cases(
        &mut self,
        clause: &mut Clause,
        last_resort: bool,
    ) -> Option<(usize, Vec<Case>)> {
        let stored = clause.body.iter().filter_map(Literal::as_atom).filter(|it| !self.is_call(it));
        let mut bound: VarSet = stored.flat_map(|atom| atom.variables()).collect();
        (0..clause.body.len()).find_map(|position| {
            let cases = match &clause.body[position] {
                Literal::Equal(left, right)
                    if !holds_unordered(left) && !holds_unordered(right) =>
                {
                    vec![same(left, right.clone())]
                }
                literal if last_resort && skolem_sides(literal).is_some() => {
                    vec![same_skolem_term(&clause.body, position)?]
                }
                Literal::Builtin(builtin, sides, _) if matches!(builtin.prefix, "list" | "e") => {
                    list_cases(builtin.name, sides, last_resort, &self.context.terms)?
                }
                Literal::Atom(atom) if self.is_call(atom) => {
                    let (atom, candidates) = (atom.clone(), self.candidates(atom));
                    let is_plain = candidates.iter().all(|&number| !self.ordered[number]);
                    let is_blocked = self.resolve(&atom, &bound).blocked;
                    bound.extend(atom.variables().into_iter().filter(|_| !is_blocked));
                    let is_needed = is_plain
                        && !self.may_be_stored(&atom)
                        && (last_resort || is_blocked || self.builds_open_list(clause, position));
                    let case = |number: usize| {
                        let Clause { head, body, .. } = clause.adopt(&self.backward[number]);
                        Case {
                            pairs: atom.args.iter().cloned().zip(head.args).collect(),
                            literals: body,
                        }
                    };
                    is_needed.then(|| candidates.into_iter().map(case).collect())?
                }
                _ => return None,
            };
            Some((position, cases))
        })
    }
}

fn skolem_sides(literal: &Literal) -> Option<&[Pattern; 2]> {
    let Literal::Builtin(builtin, sides, _) = literal else { return None };
    (builtin.name == "skolem").then_some(&**sides)
}

/// `log:skolem` stands for a function term: two with the same name have the same arguments.
fn same_skolem_term(body: &[Literal], position: usize) -> Option<Case> {
    let [arguments, name] = skolem_sides(&body[position])?;
    let [earlier, _] =
        body[..position].iter().filter_map(skolem_sides).find(|it| it[1] == *name)?;
    (!holds_unordered(arguments) && !holds_unordered(earlier))
        .then(|| same(arguments, earlier.clone()))
}

/// The cases of a list built-in, if the length of its list is known.
fn list_cases(
    name: &str,
    [subject, object]: &[Pattern; 2],
    last_resort: bool,
    terms: &Terms,
) -> Option<Vec<Case>> {
    let is_left_to_engines = !last_resort && matches!(name, "member" | "in" | "select");
    let open = |pattern: &Pattern| match pattern {
        Pattern::Const(_) if is_left_to_engines => None,
        _ => pattern.list_members(terms),
    };
    let list = |members: &[Pattern]| Pattern::List(members.to_vec());
    let each =
        |members: Vec<Pattern>, sought| members.into_iter().map(|it| same(sought, it)).collect();
    let split_first = |members: &[Pattern]| Some((members.first()?.clone(), list(&members[1..])));
    Some(match name {
        "member" => each(open(subject)?, object),
        "in" => each(open(object)?, subject),
        "first" => Vec::from_iter(open(subject)?.first().map(|it| same(object, it.clone()))),
        "last" => Vec::from_iter(open(subject)?.pop().map(|it| same(object, it))),
        "rest" => Vec::from_iter(split_first(&open(subject)?).map(|(_, rest)| same(object, rest))),
        "firstRest" => match open(subject) {
            Some(members) => Vec::from_iter(
                split_first(&members)
                    .map(|(first, rest)| same(object, Pattern::List(vec![first, rest]))),
            ),
            None => {
                let [first, rest] = &open(object)?[..] else { return None };
                vec![same(
                    subject,
                    list(&[vec![first.clone()], rest.list_members(terms)?].concat()),
                )]
            }
        },
        "select" => {
            let members = open(subject)?;
            let without = |at: usize| list(&[&members[..at], &members[at + 1..]].concat());
            (0..members.len())
                .map(|at| same(object, list(&[members[at].clone(), without(at)])))
                .collect()
        }
        "append" => {
            let parts = open(subject)?;
            let known: Option<Vec<_>> = parts.iter().map(|part| part.list_members(terms)).collect();
            match known {
                Some(parts) => vec![same(object, list(&parts.concat()))],
                None => splits(
                    &parts,
                    &open(object).filter(|all| parts.len() <= 3 && all.len() <= LONGEST_SPLIT)?,
                ),
            }
        }
        _ => return None,
    })
}

/// Each way to deal the members out to the parts, in order.
fn splits(parts: &[Pattern], members: &[Pattern]) -> Vec<Case> {
    let [first, others @ ..] = parts else {
        return Vec::from_iter(members.is_empty().then(Case::default));
    };
    let with_front = |length: usize| {
        splits(others, &members[length..]).into_iter().map(move |mut case| {
            case.pairs.push((first.clone(), Pattern::List(members[..length].to_vec())));
            case
        })
    };
    (0..=members.len()).flat_map(with_front).collect()
}

/// A derivation shows what the puzzle leaves open as a variable.
fn close_witness(clause: &mut Clause, terms: &mut Terms) {
    let (bound, names) = (clause.bound_variables(), &clause.variables);
    for pattern in clause.witness.iter_mut().flatten() {
        pattern.substitute(&mut |variable| {
            let name = Term::Variable(&names[variable.index()]);
            (!bound.contains(&variable)).then(|| terms.intern(name).into())
        });
        pattern.fold_constants(terms);
    }
}
