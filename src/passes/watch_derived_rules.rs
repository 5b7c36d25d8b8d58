//! Reports the rules that rules conclude, so that the driver can adopt them.

use super::unit::{ReportKind, Unit};
use crate::logic::quoting::RULE_PREDICATES;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, RelationId, Rows, Term, TermId, Terms, Var,
};

/// `adopted` has the rules that earlier stages derived, as triples.
pub(crate) fn watch_derived_rules(unit: &mut Unit, adopted: Rows, terms: &Terms) {
    let mut formulas_exist = None;
    let mut may_conclude_a_rule = |clause: &&Clause| match clause.head.args.get(2) {
        _ if clause.head.relation != RelationId::HOLDS
            || clause.direction == Direction::Backward =>
        {
            false
        }
        Some(Pattern::Const(predicate)) => RULE_PREDICATES.contains(predicate),
        _ => *formulas_exist.get_or_insert_with(|| {
            (0..terms.count())
                .any(|index| matches!(terms.get(TermId::from_index(index)), Term::Formula(_)))
        }),
    };
    let Some(first) = unit.program.clauses.iter().find(|clause| may_conclude_a_rule(clause)) else {
        return;
    };
    let (names, origin) = (["left", "arrow", "right"], first.origin.clone());
    let relation =
        unit.declare_report("derived_rule", names, ReportKind::DerivedRules, Some(adopted), origin);
    for predicate in RULE_PREDICATES {
        let triple = [Var(0).into(), predicate.into(), Var(2).into()];
        let holds = Atom::holds(DEFAULT_MODEL.into(), triple.clone());
        let stated = Atom { relation: RelationId::STATED, ..holds.clone() };
        let body = vec![Literal::Atom(holds), Literal::Not(vec![Literal::Atom(stated)])];
        let head = Atom { relation, args: triple.to_vec() };
        unit.program.clauses.push(Clause::generated(head, body, &names, "a rule that was derived"));
    }
}
