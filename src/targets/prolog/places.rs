//! Which rules to blame for a fault while a relation is evaluated.

use super::clauses::deepening_arguments;
use super::strategy::{Form, Strategy};
use crate::Context;
use crate::diagnostics::Span;
use crate::logic::{Clause, Literal, Plan, RelationId};

/// A longer list of rules would help nobody.
const MOST_SUSPECTS: usize = 3;

/// For each relation, the rules that can fail or run away while it is evaluated, likeliest first.
pub(super) struct Suspects(Vec<Vec<Span>>);

impl Suspects {
    pub(super) fn new(plan: &Plan, strategy: &Strategy) -> Self {
        let mut suspects = vec![Vec::new(); plan.program.relations.len()];
        for component in &plan.components {
            let clauses = component.clauses.iter().map(|&clause| &plan.program.clauses[clause]);
            let mut ranked = Vec::new();
            for clause in clauses {
                ranked.extend(suspicion(clause, strategy).map(|rank| (rank, clause.origin.span)));
                // A view is evaluated by whatever reads it.
                let scanned = clause.body.first().and_then(Literal::as_atom);
                if let Some(view) = scanned.filter(|a| strategy.form(a.relation) == Form::View) {
                    let inherited: &[Span] = &suspects[view.relation.index()];
                    ranked.extend(inherited.iter().map(|&span| (Suspicion::Computes, span)));
                }
            }
            ranked.retain(|&(_, span)| span != Span::NONE);
            ranked.sort();
            let computing = ranked.partition_point(|&(rank, _)| rank != Suspicion::Recurses);
            let mut spans: Vec<Span> = ranked.iter().map(|&(_, span)| span).collect();
            spans.truncate(computing.max(1));
            spans.dedup();
            spans.truncate(MOST_SUSPECTS + 1);
            for relation in &component.relations {
                suspects[relation.index()].clone_from(&spans);
            }
        }
        Self(suspects)
    }

    pub(super) fn of(&self, relation: RelationId) -> &[Span] {
        &self.0[relation.index()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suspicion {
    Grows,
    Computes,
    Recurses,
}

fn suspicion(clause: &Clause, strategy: &Strategy) -> Option<Suspicion> {
    let (mut computes, mut invents) = (false, deepening_arguments(clause).next().is_some());
    Literal::visit_all(&clause.body, &mut |literal, _| {
        computes |= matches!(literal, Literal::Call(_)) || literal.aggregated().is_some();
        invents |= matches!(literal, Literal::Aggregate(_));
        invents |= matches!(literal, Literal::Call(call) if call.operation.invents);
    });
    let recurses = !strategy.recursive_atoms(clause).is_empty();
    match () {
        () if recurses && invents => Some(Suspicion::Grows),
        () if computes => Some(Suspicion::Computes),
        () => recurses.then_some(Suspicion::Recurses),
    }
}

/// Places for people, as in `rules.n3:4 or rules.n3:9`.
pub(super) fn describe(spans: &[Span], context: &Context) -> String {
    let locations = spans.iter().filter_map(|&span| context.sources.locate(span));
    let mut places: Vec<String> =
        locations.map(|location| format!("{}:{}", location.file, location.line)).collect();
    if let Some(one_too_many) = places.get_mut(MOST_SUSPECTS) {
        "another rule".clone_into(one_too_many);
    }
    places.dedup();
    places.join(" or ")
}
