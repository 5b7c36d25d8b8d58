//! Shows that the inequalities which axioms leave out of the preludes' rules change nothing.

use clap::ValueEnum;

use super::inquiry::{Inquiry, Purpose};
use crate::analysis::Substitution;
use crate::builtins::operations::DIFFERENT;
use crate::logic::{Atom, Clause, Literal, Pattern};
use crate::{Context, Prelude, Theory, describe};

/// The instances of a rule in which some of its inequalities fail, in each combination.
fn skipped_instances(clause: &Clause, context: &mut Context) -> Vec<Clause> {
    let guards = clause.body.iter().filter_map(|literal| match literal {
        Literal::Call(call) if *call.operation == DIFFERENT => Some(&call.inputs),
        _ => None,
    });
    let guards: Vec<&Vec<Pattern>> = guards.collect();
    let instance = |failing: usize| {
        let chosen = guards.iter().enumerate().filter(|(at, _)| failing >> at & 1 == 1);
        let (left, right): (Vec<_>, Vec<_>) =
            chosen.map(|(_, sides)| (sides[0].clone(), sides[1].clone())).unzip();
        Some(
            Substitution::unifying(&left, &right, &context.terms)?
                .instance(clause, &mut context.terms),
        )
    };
    (1..1 << guards.len()).filter_map(instance).collect()
}

/// Whether the guarded rules reach an instance's conclusion from its premises, on new constants.
fn is_redundant(mut instance: Clause, inquiry: &mut Inquiry, context: &mut Context) -> bool {
    instance.change_patterns(&mut |pattern| {
        pattern.substitute(&mut |variable| {
            Some(context.terms.iri(&format!("urn:x:{}", variable.0)).into())
        });
    });
    let premises: Vec<&Atom> = instance.body.iter().filter_map(Literal::as_atom).collect();
    if premises.contains(&&instance.head) {
        return true;
    }
    let first = inquiry.purposes.len();
    for premise in premises {
        inquiry.add_probe(instance.sibling(premise.clone(), Vec::new()));
    }
    let (head, last) = (inquiry.probe_head(Vec::new(), &[]), inquiry.purposes.len());
    inquiry.add_probe(instance.sibling(head, vec![Literal::Atom(instance.head.clone())]));
    let trace = inquiry.trace(None, first..last + 1, context).unwrap();
    trace.clash.is_some() || trace.instances(|number| number == last).next().is_some()
}

#[test]
fn what_a_dropped_inequality_skips_follows_anyway() {
    let mut checked = 0;
    for &prelude in Prelude::value_variants() {
        let (mut theory, mut context) = (Theory::default(), Context::default());
        theory.add_prelude(prelude, &mut context).unwrap();
        let mut inquiry = Inquiry::new(&theory, None, &mut context).unwrap();
        for number in 0..inquiry.purposes.len() {
            let clause = inquiry.program().clauses[number].clone();
            if inquiry.purposes[number] == Purpose::Prelude
                && inquiry.has_idle_guards(&clause, &context.terms)
            {
                for instance in skipped_instances(&clause, &mut context) {
                    let rule = describe(&clause.origin, &context);
                    assert!(is_redundant(instance, &mut inquiry, &mut context), "{rule}");
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 50, "only {checked} instances");
}
