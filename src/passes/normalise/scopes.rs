//! Gives each negation and aggregation its own copy of the variables that only it binds.

use std::collections::BTreeMap;

use crate::logic::{Literal, Pattern, Var, VarSet};

/// Renames, in each nested conjunction of `body`, the variables that nothing around it binds.
pub(super) fn separate(body: &mut [Literal], given: &VarSet, names: &mut Vec<String>) {
    let mut outer = given.clone();
    outer.extend(body.iter().flat_map(Literal::binds));
    for literal in body.iter_mut().filter(|literal| literal.nested().is_some()) {
        localise(literal, &outer, names);
        if let Some(nested) = literal.nested_mut() {
            separate(nested, &outer, names);
        }
    }
}

/// Renames the variables of a negation or aggregation that are neither `outer` nor its results.
pub(crate) fn localise(literal: &mut Literal, outer: &VarSet, names: &mut Vec<String>) {
    let (results, mut copies) = (literal.binds(), BTreeMap::<Var, Var>::new());
    literal.change_patterns(&mut |pattern| {
        pattern.substitute(&mut |variable| {
            let copy = || {
                names.push(names[variable.index()].clone());
                Var(names.len() as u32 - 1)
            };
            let is_local = !outer.contains(&variable) && !results.contains(&variable);
            is_local.then(|| Pattern::Var(*copies.entry(variable).or_insert_with(copy)))
        });
    });
}
