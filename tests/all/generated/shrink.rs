//! Cuts a faulty program down, for as long as it goes wrong in the same way.

use std::mem::discriminant;

use horncast::Engine;

use super::program::{Atom, Goal, Kind, Program, Rule, variables};
use super::text;
use super::trial::{Case, Judgement, Setting, judge};

/// The embedded engine and SWI-Prolog have every built-in, so only a cycle excuses them.
/// The generator's levels do not count the cells that come with a concluded list.
pub fn may_refuse(case: &Case, setting: &Setting, reason: &str) -> bool {
    let reads_cells = |text: &String| text.contains("rdf:first") || text.contains("rdf:rest");
    super::text::texts(&case.program).iter().any(reads_cells)
        && reason.contains("through the rdf:first and rdf:rest")
        || case.program.may_be_unstratified
        || matches!(setting.engine, Engine::Xsb | Engine::Souffle)
}

/// A smaller program with the same kind of fault, and what goes wrong in it.
pub fn report(case: &Case, setting: &Setting, mut judgement: Judgement) -> String {
    let (mut program, mut position, mut unchanged) = (case.program.clone(), 0, 0);
    while unchanged < program.rules.len() {
        position %= program.rules.len();
        let still_faulty = smaller(&program, position).into_iter().find_map(|candidate| {
            let smaller = Case::new(case.seed, candidate).ok()?;
            let again = judge(&[&smaller], setting);
            (discriminant(&again) == discriminant(&judgement)).then_some((smaller.program, again))
        });
        match still_faulty {
            Some(found) => ((program, judgement), unchanged) = (found, 0),
            None => (position, unchanged) = (position + 1, unchanged + 1),
        }
    }
    describe(&judgement) + &text::texts(&program).concat()
}

/// For programs that are right apart and wrong together: the fewest that show it.
pub fn report_together(cases: &[&Case], setting: &Setting) -> String {
    let (mut needed, mut judgement) = (cases.to_vec(), judge(cases, setting));
    for position in (0..cases.len()).rev() {
        let fewer = [&needed[..position], &needed[position + 1..]].concat();
        if let again @ (Judgement::Wrong(_) | Judgement::Failed(_)) = judge(&fewer, setting) {
            (needed, judgement) = (fewer, again);
        }
    }
    let seeds: Vec<_> = needed.iter().map(|case| case.seed).collect();
    let joined = Program::joined(needed.iter().map(|case| &case.program));
    let details = match Case::new(seeds.first().copied().unwrap_or_default(), joined) {
        Ok(case) => report(&case, setting, judgement),
        Err(_) => describe(&judgement),
    };
    format!("# only when the seeds {seeds:?} share a run\n{details}")
}

fn describe(judgement: &Judgement) -> String {
    match judgement {
        Judgement::Right => "# it did not happen again\n".to_owned(),
        Judgement::Refused(reason, _) => format!("# refused: {reason}\n"),
        Judgement::Failed(text) | Judgement::Wrong(text) => text.clone(),
    }
}

/// The program without some rules from this position on, or without a part of the first of them.
fn smaller(program: &Program, position: usize) -> Vec<Program> {
    let replaced = |count: usize, rule: Option<Rule>| {
        let mut program = program.clone();
        program.rules.splice(position..(position + count).min(program.rules.len()), rule);
        program
    };
    let rule = &program.rules[position];
    let fewer_conclusions = (0..rule.head.len())
        .filter(|_| rule.head.len() > 1)
        .map(|at| Rule { head: [&rule.head[..at], &rule.head[at + 1..]].concat(), ..rule.clone() });
    let fewer_goals = (0..rule.body.len())
        .filter(|&at| is_dispensable(rule, at))
        .map(|at| Rule { body: [&rule.body[..at], &rule.body[at + 1..]].concat(), ..rule.clone() });
    let parts = fewer_conclusions.chain(fewer_goals).map(|rule| replaced(1, Some(rule)));
    [replaced(4, None), replaced(1, None)].into_iter().chain(parts).collect()
}

/// Whether the rule stays safe without the goal. An on-demand rule needs its guards in order to end.
fn is_dispensable(rule: &Rule, position: usize) -> bool {
    let of = |goals| variables(<[Goal]>::iter(goals).flat_map(Goal::terms));
    let introduced = &of(&rule.body[position..=position]) - &of(&rule.body[..position]);
    let needed =
        &of(&rule.body[position + 1..]) | &variables(rule.head.iter().flat_map(Atom::terms));
    rule.kind != Kind::OnDemand && rule.body.len() > 1 && introduced.is_disjoint(&needed)
}
