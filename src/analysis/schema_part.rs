//! The premises of a clause that say which predicates and classes it is about.

use crate::logic::vocabulary::RDF_TYPE;
use crate::logic::{Atom, Clause, Literal, Pattern, RelationId, Var, VarSet};

/// Premises that bind a clause's variable predicates and classes, as `?p rdfs:domain ?c` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SchemaPart {
    /// Their positions in the body.
    pub(crate) positions: Vec<usize>,
    /// The premises, atoms first.
    pub(crate) literals: Vec<Literal>,
    /// Their variables.
    pub(crate) variables: Vec<Var>,
}

/// The variable that stands for an atom's predicate, or for its class.
pub(crate) fn label_variable(atom: &Atom) -> Option<Var> {
    match &atom.args[..] {
        [_, _, predicate, object] if atom.relation == RelationId::HOLDS => match predicate {
            Pattern::Const(RDF_TYPE) => object.as_var(),
            _ => predicate.as_var(),
        },
        _ => None,
    }
}

/// Whether an atom's predicate or class is a variable.
pub(crate) fn has_variable_label(atom: &Atom) -> bool {
    label_variable(atom).is_some()
}

/// The atoms that have a label variable as an argument, those that they join without touching
/// the data that the clause works on, and the tests on their variables.
pub(crate) fn schema_part(clause: &Clause) -> Option<SchemaPart> {
    schema_part_by(clause, &label_variable)
}

/// The same, where `label_of` gives the variable that stands for an atom's predicate or class.
pub(crate) fn schema_part_by(
    clause: &Clause,
    label_of: &dyn Fn(&Atom) -> Option<Var>,
) -> Option<SchemaPart> {
    let (mut labels, mut data) = (VarSet::new(), VarSet::new());
    let mut note = |atom: &Atom| {
        if let Some(label) = label_of(atom) {
            labels.insert(label);
            data.append(&mut atom.variables());
        }
    };
    note(&clause.head);
    clause.visit_premises(&mut |atom, _| note(atom));
    if labels.is_empty() {
        return None;
    }

    let candidates: Vec<(usize, VarSet)> = (clause.body.iter().enumerate())
        .filter_map(|(position, literal)| Some((position, literal.as_atom()?)))
        .filter(|(_, atom)| label_of(atom).is_none())
        .map(|(position, atom)| (position, atom.variables()))
        .collect();
    let (mut positions, mut variables) = (Vec::new(), VarSet::new());
    while let Some((position, own)) = candidates.iter().find(|(position, own)| {
        let joins = !own.is_disjoint(&variables) && own.is_disjoint(&data);
        !positions.contains(position) && (joins || !own.is_disjoint(&labels))
    }) {
        positions.push(*position);
        variables.extend(own);
    }
    if positions.is_empty() {
        return None;
    }
    for (position, literal) in clause.body.iter().enumerate() {
        let is_test = matches!(literal, Literal::Call(call) if call.outputs.is_empty());
        if is_test && literal.variables().is_subset(&variables) {
            positions.push(position);
        }
    }
    let literals = positions.iter().map(|&position| clause.body[position].clone()).collect();
    Some(SchemaPart { positions, literals, variables: variables.into_iter().collect() })
}
