//! Makes a small program from a seed. Every name ends in the seed, and every pattern is tied to
//! such a name, so that many programs can share one run of an engine.

mod edges;
mod models;
mod rules;
mod values;

use super::program::{Atom, Goal, Kind, Program, Rule, Term};
use super::random::Random;

/// The program for a seed. Later attempts replace one that turned out too large.
pub fn program(seed: u64, attempt: u64) -> Program {
    // The family stays the same over attempts, so that rejection does not shift the mixture.
    let family = Random::new(seed).below(100);
    let random = Random::new(Random::new(seed).next() ^ attempt);
    let mut draft = Draft { seed, random, program: Program::default(), names: 0 };
    match family {
        0..70 => rules::generate(&mut draft),
        70..85 => models::generate(&mut draft),
        _ => edges::generate(&mut draft),
    }
    draft.random.shuffle(&mut draft.program.rules);
    draft.program
}

struct Draft {
    seed: u64,
    random: Random,
    program: Program,
    names: usize,
}

impl Draft {
    fn name(&self, stem: &str) -> Term {
        Term::Name(format!(":{stem}{}", self.seed))
    }

    fn one_of(&mut self, stems: &[&str]) -> Term {
        let stem = self.random.pick(stems);
        self.name(stem)
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn variable(&mut self, stem: &str) -> Term {
        Term::Variable(self.fresh(stem))
    }

    fn add(&mut self, kind: Kind, head: Vec<Atom>, body: Vec<Goal>) {
        self.program.rules.push(Rule { kind, head, body, shuffle: self.random.next() });
    }

    fn state(&mut self, triple: [Term; 3]) {
        self.add(Kind::Forward, vec![triple.into()], Vec::new());
    }
}

fn named<const N: usize>(names: [&str; N]) -> [Term; N] {
    names.map(|name| Term::Variable(name.to_owned()))
}

fn pattern(subject: &Term, predicate: &Term, object: &Term) -> Atom {
    [subject.clone(), predicate.clone(), object.clone()].into()
}

fn goal(subject: &Term, predicate: &Term, object: &Term) -> Goal {
    Goal::Atom(pattern(subject, predicate, object))
}

fn list<const N: usize>(members: [&Term; N]) -> Term {
    Term::List(members.into_iter().cloned().collect())
}
