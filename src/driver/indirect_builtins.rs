//! Warns where a program seems to expect a variable predicate to run a built-in.

use foldhash::HashMap;

use crate::builtins::Builtin;
use crate::diagnostics::Diagnostic;
use crate::logic::list_cells::is_cell;
use crate::logic::{Pattern, Program, Quad, RelationId, Term, TermId, Terms};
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
    let mut named = Vec::new();
    for clause in program.clauses.iter().filter(|clause| clause.origin.is_users()) {
        clause.visit_patterns(&mut |pattern| add_arguments(pattern, &mut named));
    }
    let stated = facts.iter().take_while(|_| !mentioned.is_empty());
    let stated = stated.filter(|fact| !is_cell(fact.triple, &context.terms));
    let mut ends =
        named.into_iter().chain(stated.flat_map(|fact| [fact.triple[0], fact.triple[2]]));
    let terms = &context.terms;
    let find = |term| match terms.has_compounds() {
        true => first_builtin(term, &mentioned, terms),
        false => mentioned.get(&term).copied(),
    };
    if let Some(builtin) = ends.find_map(find) {
        let message = format!(
            "the input names {builtin}, but a variable predicate matches triples and never runs a built-in"
        );
        context.warn(
            Diagnostic::new(message)
                .at(rule.origin.span)
                .hint("write a rule for each built-in, or derive one"),
        );
    }
}

/// Adds the constants outside formulas.
fn add_arguments(pattern: &Pattern, found: &mut Vec<TermId>) {
    found.extend(pattern.as_const());
    if !matches!(pattern, Pattern::Quoted(_)) {
        pattern.parts().for_each(|part| add_arguments(part, found));
    }
}

fn first_builtin<'a>(
    mut term: TermId,
    builtins: &HashMap<TermId, &'a Builtin>,
    terms: &Terms,
) -> Option<&'a Builtin> {
    while let Term::Cons(first, rest) = terms.get(term) {
        if let Some(found) = first_builtin(first, builtins, terms) {
            return Some(found);
        }
        term = rest;
    }
    builtins.get(&term).copied()
}
