//! Warnings of data that the rules pass over.

use foldhash::HashSet;

use super::RunOptions;
use crate::builtins::datatypes::{Datatypes, Denotation};
use crate::diagnostics::Diagnostic;
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_TYPE};
use crate::logic::{Atom, Document, Program, Quad, RelationId, Term, TermId};
use crate::syntax::term_text;
use crate::{Context, Theory};

pub(super) fn warn_of_data(
    theory: &Theory,
    program: &Program,
    facts: &[Quad],
    options: &RunOptions,
    context: &mut Context,
) {
    if theory.reader.is_lenient() && program.clauses.iter().any(|it| it.origin.is_prelude()) {
        warn_of_ill_typed_literals(facts, context);
    }
    if !context.union_graphs
        && !context.keeps_models_apart
        && options.from_model.is_none()
        && misses_named_graphs(theory.documents(), || premises(program), facts)
    {
        warn_of_named_graphs(facts, context);
    }
}

/// A predicate, or `rdf:type` with a class.
type Kind = (TermId, Option<TermId>);

/// The statements that a rule asks for.
pub(crate) struct Premise {
    pub(crate) is_of_default_model: bool,
    pub(crate) predicate: Option<TermId>,
    pub(crate) object: Option<TermId>,
    pub(crate) is_prelude: bool,
}

fn premises(program: &Program) -> Vec<Premise> {
    let mut premises = Vec::new();
    for clause in &program.clauses {
        clause.visit_premises(&mut |Atom { relation, args }, _| {
            premises.extend((*relation == RelationId::HOLDS).then(|| Premise {
                is_of_default_model: args[0] == DEFAULT_MODEL.into(),
                predicate: args[2].as_const(),
                object: args[3].as_const(),
                is_prelude: clause.origin.is_prelude(),
            }));
        });
    }
    premises
}

/// Whether no premise reads a named graph, though one asks for data that only they have.
pub(crate) fn misses_named_graphs(
    documents: &[Document],
    premises: impl FnOnce() -> Vec<Premise>,
    facts: &[Quad],
) -> bool {
    if facts.iter().all(|fact| fact.model == DEFAULT_MODEL) {
        return false;
    }
    let premises = premises();
    if premises.iter().any(|premise| !premise.is_of_default_model) {
        return false;
    }
    let kinds = |in_default: bool| -> HashSet<Kind> {
        let facts = facts.iter().filter(|fact| (fact.model == DEFAULT_MODEL) == in_default);
        let kinds = facts.flat_map(|&Quad { triple: [_, predicate, object], .. }| {
            [(predicate, None), (predicate, (predicate == RDF_TYPE).then_some(object))]
        });
        kinds.collect()
    };
    let (seen, named) = (kinds(true), kinds(false));
    let data = documents.iter().filter(|document| document.sentences.is_empty());
    let sees_no_data = data.flat_map(|it| &it.facts).all(|fact| fact.model != DEFAULT_MODEL);
    let is_unseen = |kind: &Kind| named.contains(kind) && (sees_no_data || !seen.contains(kind));
    let has_unseen = named.iter().any(is_unseen);
    premises.iter().any(|premise| match premise.predicate {
        Some(RDF_TYPE) => is_unseen(&(RDF_TYPE, premise.object)),
        Some(predicate) => is_unseen(&(predicate, None)),
        None => sees_no_data || premise.is_prelude && has_unseen,
    })
}

pub(crate) fn warn_of_named_graphs(facts: &[Quad], context: &mut Context) {
    let named = facts.iter().filter(|fact| fact.model != DEFAULT_MODEL);
    let Some(example) = named.clone().next().map(|it| term_text(it.model, context)) else { return };
    let (statements, are) = counted(named.count(), "statement");
    let warning = Diagnostic::new(format!(
        "rules and queries see only the default graph, and {statements} {are} in named graphs such as {example}"
    ));
    context.warn(warning.hint("`--union-graphs` lets them see all graphs as the default one"));
}

pub(crate) fn warn_of_ill_typed_literals(facts: &[Quad], context: &mut Context) {
    let terms = &mut context.terms;
    let (datatypes, mut seen) = (Datatypes::new(terms), HashSet::default());
    let mut literals: Vec<TermId> = facts.iter().map(|fact| fact.triple[2]).collect();
    literals.retain(|&term| {
        matches!(terms.get(term), Term::Literal(..))
            && seen.insert(term)
            && matches!(datatypes.denotation(term, terms), Some(Denotation::IllTyped(_)))
    });
    let Some(example) = literals.first().map(|&it| term_text(it, context)) else { return };
    let (literals, are) = counted(literals.len(), "ill-typed literal");
    let warning = Diagnostic::new(format!("{literals} {are} let through, such as {example}"));
    context
        .warn(warning.hint(
            "its datatype cannot read its text, so it has no value, and matches only itself",
        ));
}

fn counted(count: usize, noun: &str) -> (String, &'static str) {
    if count == 1 { (format!("1 {noun}"), "is") } else { (format!("{count} {noun}s"), "are") }
}
