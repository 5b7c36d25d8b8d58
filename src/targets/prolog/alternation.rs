//! A recursion whose rows may be undefined, and in which not every call negates one whole row.
//!
//! On such programs `tnot` gives wrong truth values now and then, in SWI-Prolog 9 and in XSB 4.0.
//! So the well-founded model is found by the alternating fixpoint: each relation has a table for
//! each round, whose negations read the round before. Even rounds hold what is surely true, and
//! odd ones what may be. The last argument of those tables is never bound: XSB completes a ground
//! call at its first answer, and loses answers of the calls that it has started.

use super::clauses::ClauseWriter;
use super::text::{ClauseText, comment};
use super::{bundle, names};
use crate::Engine;
use crate::logic::{Clause, Component, Literal, Pattern, Relation};

/// Writes the clauses of the component.
pub(super) fn write(writer: &mut ClauseWriter<'_>, component: &Component, out: &mut Vec<u8>) {
    let program = &writer.plan.program;
    let group = names::group(&program[component.relations[0]]);
    for &id in &component.relations {
        let (relation, notation) = (&program[id], writer.notation);
        let start = || {
            let mut text = ClauseText::new(notation, &relation.columns);
            (text.fresh_variable("Round"), text)
        };
        let columns = bundle::columns(relation);
        comment("Its rows, from the last two rounds of the alternating fixpoint.", out);
        let (round, mut text) = start();
        text.goal(&names::predicate(relation), &columns);
        text.push(&format!(" :-\n    rt_settled_row({group}, ")).pattern(&round).push(", ");
        let (name, row) = goal_in_round(relation, &round, &columns, &mut text);
        text.goal(&name, &row).push(")").finish(out);

        out.extend(format!("\n:- table {name}/{}.\n", row.len()).as_bytes());
        if notation.engine == Engine::Xsb {
            let (round, mut text) = start();
            let (name, row) = goal_in_round(relation, &round, &columns, &mut text);
            text.goal(&name, &row).push(&format!(" :-\n    rt_anchored({group}, "));
            text.pattern(&round).push(", ").goal(&name, &row).push(")").finish(out);
        }
        let own = clauses(writer, component).filter(|clause| clause.head.relation == id);
        own.for_each(|clause| writer.in_round(clause, out));
    }
}

/// Appends the goal that runs rounds until they repeat.
pub(super) fn goal<'a>(
    writer: &ClauseWriter<'a>,
    component: &Component,
    text: &mut ClauseText<'a>,
) {
    let relations: Vec<&Relation> =
        component.relations.iter().map(|&id| &writer.plan.program[id]).collect();
    let depth = clauses(writer, component).map(|clause| nesting(&clause.body)).max().unwrap_or(0);
    let round = text.fresh_variable("Round");
    text.push(&format!("rt_alternate({}, {depth}, ", names::group(relations[0])));
    text.pattern(&round).push(", [");
    for (position, relation) in relations.into_iter().enumerate() {
        let columns: Vec<_> = relation.columns.iter().map(|it| text.fresh_variable(it)).collect();
        let (name, row) = goal_in_round(relation, &round, &columns, text);
        text.push(if position == 0 { "" } else { ", " }).goal(&name, &row);
    }
    text.push("])");
}

/// The name and the arguments of the goal for a row of the relation in one round.
pub(super) fn goal_in_round(
    relation: &Relation,
    round: &Pattern,
    columns: &[Pattern],
    text: &mut ClauseText<'_>,
) -> (String, Vec<Pattern>) {
    let open = text.fresh_variable("Open");
    (names::in_round(relation), [std::slice::from_ref(round), columns, &[open]].concat())
}

fn clauses<'a, 'c>(
    writer: &ClauseWriter<'a>,
    component: &'c Component,
) -> impl Iterator<Item = &'a Clause> + use<'a, 'c> {
    let program = &writer.plan.program;
    component.clauses.iter().map(|&clause| &program.clauses[clause])
}

/// How deeply negations nest, and so how many rounds back a clause reads.
fn nesting(body: &[Literal]) -> usize {
    body.iter().filter_map(Literal::nested).map(|inner| 1 + nesting(inner)).max().unwrap_or(0)
}
