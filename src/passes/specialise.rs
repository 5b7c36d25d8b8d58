//! Replaces a rule with a variable predicate or class by its instances under the schema, so that
//! it reads and writes small relations.

use super::schema::Schema;
use super::unit::Unit;
use crate::Context;
use crate::analysis::{SchemaPart, schema_part};
use crate::diagnostics::Result;
use crate::logic::vocabulary::OWL_SAME_AS;
use crate::logic::{Atom, Clause, Literal, Program, RelationId};

/// Each predicate is a relation of its own, which costs an engine more than a class does.
const MOST_PREDICATE_INSTANCES: usize = 1_000;
const MOST_CLASS_INSTANCES: usize = 5_000;

/// The schema part on which a clause is worth specialising, and how many instances it may have.
///
/// A variable class alone is cheap as it is; instances of a prelude's rule pay only because dead
/// ones can go. In a bundle each specialisation is an assumption about later data, so only a
/// prelude's variable predicates are worth one.
pub(crate) fn candidate(
    clause: &Clause,
    program: &Program,
    data_may_change: bool,
) -> Option<(SchemaPart, usize)> {
    let part = schema_part(clause)?;
    let mut varies_predicate = false;
    let mut note = |atom: &Atom| {
        let predicate = atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS);
        varies_predicate |= predicate
            .and_then(|arg| arg.as_var())
            .is_some_and(|variable| part.variables.contains(&variable));
    };
    note(&clause.head);
    clause.visit_premises(&mut |atom, _| note(atom));
    let is_about_data = |atom: &Atom| {
        program[atom.relation].is_input()
            || atom.relation == RelationId::HOLDS && atom.args[2] == OWL_SAME_AS.into()
    };
    let from_prelude = clause.origin.is_prelude();
    let is_worth_it = if data_may_change {
        varies_predicate && from_prelude
    } else {
        varies_predicate || from_prelude
    };
    let most = if varies_predicate { MOST_PREDICATE_INSTANCES } else { MOST_CLASS_INSTANCES };
    (is_worth_it && !part.literals.iter().filter_map(Literal::as_atom).any(is_about_data))
        .then_some((part, most))
}

pub(crate) fn specialise(
    unit: &mut Unit,
    schema: &mut Schema<'_>,
    data_may_change: bool,
    context: &mut Context,
) -> Result<()> {
    unit.rewrite_clauses(|unit, clause| {
        let instances = match candidate(&clause, &unit.program, data_may_change) {
            Some((part, most)) => schema.instances(&clause, &part, most, unit, context)?,
            None => None,
        };
        Ok(instances.unwrap_or_else(|| vec![clause]))
    })
}
