//! The reference evaluator: every rule on every fact, over and over, until nothing is new.
//!
//! It has no strata, indexes or demand. Negation is by the alternating fixpoint, which gives the
//! well-founded model, and so for a stratified program the perfect one.

use std::collections::{BTreeMap, BTreeSet};

use super::naive_builtins;
use super::program::{Atom, Goal, Kind, Program, Rule, Term, Triple, variables};

const MOST_FACTS: usize = 150;
const MOST_SOLUTIONS: usize = 600;
const LARGEST_TERM: usize = 200;
/// No generated program asks about a deeper model, so those need not be filled.
const DEEPEST_MODEL: usize = 2;

/// Why the evaluator has no answer.
#[derive(Debug, PartialEq, Eq)]
pub enum Unjudged {
    /// The program is large or never ends.
    TooLarge,
    /// A variable is used before it has a value.
    Unsafe,
    /// A built-in was given something for which this evaluator knows no result.
    Unknown,
}

pub type Judged<T> = Result<T, Unjudged>;
pub type Bindings = BTreeMap<String, Term>;
type Facts = BTreeSet<Atom>;

/// What a run shows of the facts that are true, or of those that are true or undefined.
#[derive(Default)]
pub struct Shown {
    /// The conclusions of forward rules that were not stated.
    pub derived: Facts,
    pub answers: Vec<BTreeSet<Vec<Term>>>,
    pub inconsistent: bool,
}

/// What is true, and what is true or undefined.
pub fn evaluate(program: &Program) -> Judged<[Shown; 2]> {
    let mut certain = Facts::new();
    for _ in 0..20 {
        let possible = fixpoint(program, &certain)?;
        let next = fixpoint(program, &possible)?;
        if next == certain {
            let world = World { program, facts: &certain, assumed: &possible };
            return Ok([world.shown()?, world.negated().shown()?]);
        }
        certain = next;
    }
    Err(Unjudged::TooLarge)
}

fn fixpoint(program: &Program, assumed: &Facts) -> Judged<Facts> {
    let mut facts = Facts::new();
    loop {
        let world = World { program, facts: &facts, assumed };
        let mut next = Facts::new();
        for rule in program.rules.iter().filter(|rule| rule.kind != Kind::OnDemand) {
            next.extend(world.conclusions(rule)?);
        }
        if next.len() > MOST_FACTS || next.iter().flat_map(Atom::terms).any(is_too_large) {
            return Err(Unjudged::TooLarge);
        }
        if next.is_subset(&facts) {
            return Ok(facts);
        }
        facts.extend(next);
    }
}

fn is_too_large(term: &Term) -> bool {
    term.size() > LARGEST_TERM || term.depth() > 6
}

#[derive(Clone, Copy)]
struct World<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// The facts that negation and aggregation see.
    assumed: &'a Facts,
}

impl World<'_> {
    fn negated(self) -> Self {
        Self { facts: self.assumed, assumed: self.facts, ..self }
    }

    fn shown(self) -> Judged<Shown> {
        let (mut shown, mut stated) = (Shown::default(), Facts::new());
        for rule in &self.program.rules {
            match rule.kind {
                Kind::Backward | Kind::OnDemand => {}
                Kind::Query => {
                    let row = |found: &Bindings| -> Vec<_> {
                        rule.columns().iter().filter_map(|&name| found.get(name).cloned()).collect()
                    };
                    shown
                        .answers
                        .push(self.solve(&rule.body, &[].into())?.iter().map(row).collect());
                }
                _ if rule.head.is_empty() => {
                    shown.inconsistent |= self.holds(&rule.body, &[].into())?
                }
                _ if rule.body.is_empty() => stated.extend(rule.head.clone()),
                _ => shown.derived.extend(self.conclusions(rule)?),
            }
        }
        shown.derived.retain(|fact| !stated.contains(fact));
        Ok(shown)
    }

    fn conclusions(self, rule: &Rule) -> Judged<Vec<Atom>> {
        if rule.body.is_empty() {
            return Ok(rule.head.clone());
        }
        let shared = variables(rule.head.iter().flat_map(Atom::terms));
        let mut conclusions = Vec::new();
        for found in self.solve(&rule.body, &[].into())? {
            let key: Vec<_> = shared.iter().filter_map(|&name| found.get(name).cloned()).collect();
            let fill = |term: &Term| match term {
                Term::Blank(label) => Ok(Term::Skolem(label.clone(), key.clone())),
                _ => filled(term, &found),
            };
            for Atom { model, triple: [subject, predicate, object] } in &rule.head {
                let model = model.as_ref().map(fill).transpose()?;
                let triple = [fill(subject)?, fill(predicate)?, fill(object)?];
                if model.as_ref().is_none_or(|model| model.depth() <= DEEPEST_MODEL) {
                    conclusions.push(Atom { model, triple });
                }
            }
        }
        Ok(conclusions)
    }

    fn holds(self, goals: &[Goal], given: &Bindings) -> Judged<bool> {
        Ok(!self.solve(goals, given)?.is_empty())
    }

    fn solve(self, goals: &[Goal], given: &Bindings) -> Judged<BTreeSet<Bindings>> {
        let mut solutions = BTreeSet::from([given.clone()]);
        for goal in goals {
            let mut extended = BTreeSet::new();
            for solution in &solutions {
                extended.extend(self.step(goal, solution)?);
            }
            if extended.len() > MOST_SOLUTIONS {
                return Err(Unjudged::TooLarge);
            }
            solutions = extended;
        }
        Ok(solutions)
    }

    fn step(self, goal: &Goal, given: &Bindings) -> Judged<Vec<Bindings>> {
        let only_if = |holds: bool| if holds { vec![given.clone()] } else { Vec::new() };
        Ok(match goal {
            Goal::Atom(atom) => self.look_up(atom.model.as_ref(), &atom.triple, given),
            Goal::Call(triple) => self.call(triple, given)?,
            Goal::Builtin(name, subject, object) => {
                naive_builtins::solve(name, &filled(subject, given)?, object, given)?
            }
            Goal::Not(goals) => only_if(!self.negated().holds(goals, given)?),
            Goal::Either(one, other) => {
                self.solve(one, given)?.into_iter().chain(self.solve(other, given)?).collect()
            }
            Goal::ForAll(each, then) => {
                let counterexample = [&each[..], &[Goal::Not(then.clone())]].concat();
                only_if(!self.negated().holds(&counterexample, given)?)
            }
            Goal::Collect(template, goals, list) => {
                let solutions = self.negated().solve(goals, given)?;
                let members = solutions.iter().map(|solution| filled(template, solution));
                matches(list, &Term::List(members.collect::<Judged<_>>()?), given)
            }
            Goal::Includes(formula, part) => included(part, &filled(formula, given)?, given),
            Goal::NotIncludes(formula, part) => {
                only_if(included(part, &filled(formula, given)?, given).is_empty())
            }
        })
    }

    fn look_up(self, model: Option<&Term>, triple: &Triple, given: &Bindings) -> Vec<Bindings> {
        if let Some(Term::Function(operator, models)) = model.filter(|model| is_operation(model)) {
            let in_second = |world: Self, found: &_| world.look_up(Some(&models[1]), triple, found);
            let first = self.look_up(Some(&models[0]), triple, given).into_iter();
            return match operator.as_str() {
                "UNION" => first.chain(in_second(self, given)).collect(),
                "INTERSECT" => first.flat_map(|found| in_second(self, &found)).collect(),
                _ => first.filter(|found| in_second(self.negated(), found).is_empty()).collect(),
            };
        }
        let facts = self.facts.iter().filter(|fact| fact.model.is_some() == model.is_some());
        let clashes =
            |fact: &&Atom| matches!(triple[1], Term::Name(_)) && triple[1] != fact.triple[1];
        let each = |fact: &Atom| all_match(triple.iter().chain(model).zip(fact.terms()), given);
        facts.filter(|fact| !clashes(fact)).flat_map(each).collect()
    }

    /// Plain resolution. The generator's on-demand rules all count down, so it ends.
    fn call(self, [subject, name, object]: &Triple, given: &Bindings) -> Judged<Vec<Bindings>> {
        let (input, mut solutions) = (filled(subject, given)?, Vec::new());
        for rule in self.program.rules.iter().filter(|rule| rule.kind == Kind::OnDemand) {
            let [parameter, defined, result] = &rule.head[0].triple;
            for entry in matches(parameter, &input, &[].into()).iter().filter(|_| defined == name) {
                for exit in self.solve(&rule.body, entry)? {
                    solutions.extend(matches(object, &filled(result, &exit)?, given));
                }
            }
        }
        Ok(solutions)
    }
}

fn is_operation(model: &Term) -> bool {
    matches!(model, Term::Function(name, _) if !name.starts_with(':'))
}

pub fn filled(term: &Term, bindings: &Bindings) -> Judged<Term> {
    let all =
        |terms: &[Term]| terms.iter().map(|t| filled(t, bindings)).collect::<Judged<Vec<_>>>();
    Ok(match term {
        Term::Variable(name) => bindings.get(name).ok_or(Unjudged::Unsafe)?.clone(),
        Term::List(members) => Term::List(all(members)?),
        Term::Function(name, arguments) => Term::Function(name.clone(), all(arguments)?),
        Term::Formula(triples) => {
            let triples = triples.iter().map(|triple| Ok(all(triple)?.try_into().unwrap()));
            Term::Formula(triples.collect::<Judged<_>>()?)
        }
        _ => term.clone(),
    })
}

/// Each way to extend the bindings so that the pattern becomes the value.
pub fn matches(pattern: &Term, value: &Term, given: &Bindings) -> Vec<Bindings> {
    match (pattern, value) {
        (Term::Variable(name), _) => match given.get(name) {
            Some(bound) if bound != value => Vec::new(),
            _ => vec![given.clone().into_iter().chain([(name.clone(), value.clone())]).collect()],
        },
        (Term::List(parts), Term::List(values)) if parts.len() == values.len() => {
            all_match(parts.iter().zip(values), given)
        }
        (Term::Function(f, parts), Term::Function(g, values)) if f == g => {
            all_match(parts.iter().zip(values), given)
        }
        (Term::Formula(triples), _) => {
            let mut found = included(triples, value, given);
            found.retain(|bindings| filled(pattern, bindings).as_ref() == Ok(value));
            found
        }
        _ if pattern == value => vec![given.clone()],
        _ => Vec::new(),
    }
}

fn all_match<'a>(
    pairs: impl Iterator<Item = (&'a Term, &'a Term)>,
    given: &Bindings,
) -> Vec<Bindings> {
    pairs.fold(vec![given.clone()], |found, (pattern, value)| {
        found.iter().flat_map(|bindings| matches(pattern, value, bindings)).collect()
    })
}

fn included<'a>(
    patterns: impl IntoIterator<Item = &'a Triple>,
    formula: &Term,
    given: &Bindings,
) -> Vec<Bindings> {
    let Term::Formula(triples) = formula else { return Vec::new() };
    patterns.into_iter().fold(vec![given.clone()], |found, pattern| {
        let pairs = found.iter().flat_map(|bindings| triples.iter().map(move |t| (bindings, t)));
        pairs
            .flat_map(|(bindings, triple)| all_match(pattern.iter().zip(triple), bindings))
            .collect()
    })
}
