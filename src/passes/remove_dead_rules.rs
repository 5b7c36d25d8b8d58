//! Removes clauses that can never fire, and those whose conclusions nobody wants.

use super::census::Census;
use super::wanted::Wanted;
use crate::analysis::{AtomIndex, can_feed};
use crate::logic::{Atom, Clause, Program, RelationId, Terms};

/// `census` is `None` if the data may yet change.
pub(crate) fn remove_dead_rules(
    program: &mut Program,
    census: Option<&Census>,
    wanted: &Wanted,
    terms: &Terms,
) {
    let can_fire = can_fire(program, census, terms);
    keep(&mut program.clauses, can_fire);
    let is_needed = is_needed(program, wanted, terms);
    keep(&mut program.clauses, is_needed);
}

fn keep(clauses: &mut Vec<Clause>, marks: Vec<bool>) {
    let mut marks = marks.into_iter();
    clauses.retain(|_| marks.next() == Some(true));
}

fn can_fire(program: &Program, census: Option<&Census>, terms: &Terms) -> Vec<bool> {
    let has_input = |atom: &Atom| match atom.relation {
        RelationId::HOLDS | RelationId::STATED => {
            census.is_none_or(|census| census.may_state(atom))
        }
        other => program[other].is_input(),
    };
    let unmet: Vec<(usize, &Atom)> = (program.clauses.iter().enumerate())
        .flat_map(|(number, clause)| {
            clause.body.iter().filter_map(move |literal| Some((number, literal.as_atom()?)))
        })
        .filter(|(_, atom)| !has_input(atom))
        .collect();
    let index = AtomIndex::new(unmet.iter().map(|(_, atom)| *atom).zip(0..unmet.len()));
    let (mut missing, mut is_met) =
        (vec![0_usize; program.clauses.len()], vec![false; unmet.len()]);
    unmet.iter().for_each(|(number, _)| missing[*number] += 1);

    let mut firing: Vec<usize> =
        (0..missing.len()).filter(|&number| missing[number] == 0).collect();
    while let Some(producer) = firing.pop().map(|number| &program.clauses[number]) {
        for candidate in index.candidates(&producer.head) {
            let (number, premise) = unmet[candidate];
            if !is_met[candidate]
                && can_feed(producer, premise, &program.clauses[number].body, terms)
            {
                is_met[candidate] = true;
                missing[number] -= 1;
                firing.extend((missing[number] == 0).then_some(number));
            }
        }
    }
    missing.into_iter().map(|count| count == 0).collect()
}

fn is_needed(program: &Program, wanted: &Wanted, terms: &Terms) -> Vec<bool> {
    let is_root = |clause: &Clause| {
        program[clause.head.relation].is_output() || wanted.may_print(&clause.head, terms)
    };
    let mut needed: Vec<bool> = program.clauses.iter().map(is_root).collect();
    let others = program.clauses.iter().zip(0..).filter(|(_, number)| !needed[*number]);
    let index = AtomIndex::new(others.map(|(clause, number)| (&clause.head, number)));
    let mut pending: Vec<usize> = (0..needed.len()).filter(|&number| needed[number]).collect();
    while let Some(consumer) = pending.pop().map(|number| &program.clauses[number]) {
        consumer.visit_premises(&mut |premise, nested| {
            let beside = if nested { &[] } else { &consumer.body[..] };
            for number in index.candidates(premise) {
                if !needed[number] && can_feed(&program.clauses[number], premise, beside, terms) {
                    needed[number] = true;
                    pending.push(number);
                }
            }
        });
    }
    needed
}
