//! Warns where a program seems to expect a variable predicate to run a built-in.

use foldhash::HashMap;

use crate::diagnostics::Diagnostic;
use crate::logic::{Program, Quad, RelationId, Term};
use crate::{Context, builtins};

pub(super) fn warn_of_indirect_builtins(program: &Program, facts: &[Quad], context: &mut Context) {
    let mut users_rules = program.clauses.iter().filter(|clause| clause.origin.is_users());
    let Some(rule) = users_rules.find(|clause| {
        let mut has_variable_predicate = false;
        clause.visit_premises(&mut |atom, _| {
            has_variable_predicate |=
                atom.relation == RelationId::HOLDS && atom.args[2].as_var().is_some();
        });
        has_variable_predicate
    }) else {
        return;
    };
    let mentioned: HashMap<_, _> = builtins::all()
        .filter_map(|builtin| {
            Some((
                context.terms.find(Term::Iri(&format!("{}{}", builtin.namespace, builtin.name)))?,
                builtin,
            ))
        })
        .collect();
    let mut ends = facts
        .iter()
        .take_while(|_| !mentioned.is_empty())
        .flat_map(|fact| [fact.triple[0], fact.triple[2]]);
    if let Some(builtin) = ends.find_map(|term| mentioned.get(&term)) {
        let message = format!(
            "the data names {builtin}, but a variable predicate matches triples and never runs a built-in"
        );
        context.warn(
            Diagnostic::new(message)
                .at(rule.origin.span)
                .hint("write a rule for each built-in, or derive one"),
        );
    }
}
