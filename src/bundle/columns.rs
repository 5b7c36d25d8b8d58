//! Giving a new table the predicates that a bundle's rules know.

use super::state::State;
use crate::Context;
use crate::diagnostics::Diagnostic;
use crate::logic::{Document, Role, Term};

/// By default a table's namespace comes from its file's name. One that the bundle does not know
/// becomes that of the bundle's only table, or else gets a warning.
pub(super) fn align(documents: &mut [Document], state: &State, context: &mut Context) {
    for document in documents {
        let Some(own) = context.table_namespaces.get(&document.name).cloned() else { continue };
        if state.table_namespaces.contains(&own) || reads_from(&own, state, context) {
            continue;
        }
        match &state.table_namespaces[..] {
            [only] if context.column_namespace.is_none() => rename(document, &own, only, context),
            known => {
                let message = format!(
                    "the columns of {} are in `{own}`, which no rule of the bundle names",
                    document.name
                );
                let mut hint = "give the table the name that the rules know, or pass \
                                `--column-namespace`"
                    .to_owned();
                if !known.is_empty() {
                    hint += &format!("; the bundle's tables were in `{}`", known.join("`, `"));
                }
                context.warn(Diagnostic::new(message).hint(hint));
            }
        }
    }
}

fn reads_from(namespace: &str, state: &State, context: &Context) -> bool {
    state.inputs.iter().any(|&id| match &state.checks[id].role {
        Role::Stated(selector) => selector.predicate.is_some_and(
            |it| matches!(context.terms.get(it), Term::Iri(iri) if iri.starts_with(namespace)),
        ),
        _ => false,
    })
}

fn rename(table: &mut Document, from: &str, to: &str, context: &mut Context) {
    let mut renamed = foldhash::HashMap::default();
    for [_, predicate, _] in table.facts.iter_mut().map(|fact| &mut fact.triple) {
        *predicate = *renamed.entry(*predicate).or_insert_with(|| {
            let Term::Iri(iri) = context.terms.get(*predicate) else { return *predicate };
            let iri = iri.replacen(from, to, 1);
            context.terms.iri(&iri)
        });
    }
}
