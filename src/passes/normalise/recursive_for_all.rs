//! `log:forAllIn` whose claim depends on the rule's own conclusion, while its cases do not.
//!
//! As "no case fails the claim" it would put negation on a cycle, although more conclusions can
//! only make it truer. So the cases are collected, and a backward rule goes through them.

use std::collections::BTreeSet;

use crate::analysis::{AtomIndex, supporters};
use crate::builtins::operations::UNCONS;
use crate::diagnostics::Span;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{
    Atom, Clause, Collect, Direction, Literal, Pattern, Program, RelationId, Role, Terms, VarSet,
};

pub(super) fn unfold_recursive_for_all(
    program: &mut Program,
    rules: &BTreeSet<Span>,
    terms: &Terms,
) {
    if rules.is_empty() {
        return;
    }
    let (clauses, mut sites) = (&program.clauses, Vec::new());
    let heads = AtomIndex::of_heads(clauses);
    for (number, clause) in
        clauses.iter().enumerate().filter(|(_, it)| rules.contains(&it.origin.span))
    {
        let recurses =
            |body| supporters([body], clauses, &heads, is_specific, terms).contains(&number);
        for (position, literal) in clause.body.iter().enumerate() {
            if let Literal::Not(body) = literal
                && let [cases @ .., Literal::Not(claim)] = &body[..]
                && !cases.is_empty()
                && recurses(claim)
                && !recurses(cases)
            {
                sites.push((number, position));
            }
        }
    }
    for (number, position) in sites.into_iter().rev() {
        let mut clause = program.clauses[number].clone();
        unfold(&mut clause, position, program);
        program.clauses[number] = clause;
    }
}

/// A conclusion with a variable predicate would make everything seem to rest on everything.
fn is_specific(Clause { head, .. }: &Clause) -> bool {
    head.relation != RelationId::HOLDS || head.args[2].as_const().is_some()
}

fn unfold(clause: &mut Clause, position: usize, program: &mut Program) {
    let Literal::Not(mut cases) = clause.body.remove(position) else { return };
    let Some(Literal::Not(claim)) = cases.pop() else { return };
    let mut outer = clause.bound_variables();
    outer.append(&mut clause.head.variables());
    let claimed: VarSet = claim.iter().flat_map(Literal::variables).collect();
    let found: VarSet = cases.iter().flat_map(Literal::binds).collect();
    let case =
        Pattern::List((&(&claimed & &found) - &outer).into_iter().map(Pattern::Var).collect());
    let [list, rest] = ["cases", "other_cases"].map(|name| clause.fresh_variable(name));

    let columns = claimed.intersection(&outer).copied().chain([list]);
    let all = program.declare_over("for_all", columns, &clause.variables, Role::Internal);
    let all_of = |list: Pattern| {
        let args = all.args[..all.args.len() - 1].iter().cloned().chain([list]).collect();
        Atom { args, ..all }
    };
    let first =
        Literal::call(&UNCONS, vec![list.into()], vec![case.clone(), rest.into()], Span::NONE);
    let step = [vec![first], claim, vec![Literal::Atom(all_of(rest.into()))]].concat();
    for (head, body) in [(all_of(RDF_NIL.into()), Vec::new()), (all.clone(), step)] {
        program
            .clauses
            .push(Clause { direction: Direction::Backward, ..clause.sibling(head, body) });
    }
    let collect = Collect { template: case, body: cases, result: list.into() };
    clause
        .body
        .splice(position..position, [Literal::Collect(Box::new(collect)), Literal::Atom(all)]);
}
