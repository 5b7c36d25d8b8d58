//! Gives each relation a name that every target can spell and no other relation has.

use crate::logic::{Plan, RelationId, Role};
use crate::unique_names::UniqueNames;

const LONGEST_NAME: usize = 60;

pub(crate) fn name_relations(plan: &mut Plan) {
    // The relations that stand for source predicates get the plain names.
    let mut used: Vec<RelationId> = plan.used().collect();
    used.sort_by_key(|&id| {
        (!matches!(plan.program[id].role, Role::Stated(_) | Role::Triples(_)), id)
    });
    let mut names = UniqueNames::ignoring_case();
    for id in used {
        plan.program[id].name = names.claim(&identifier(&plan.program[id].name), "_");
    }
}

fn identifier(text: &str) -> String {
    let spellable = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let mut name: String = text.chars().take(LONGEST_NAME).map(spellable).collect();
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, 'p');
    }
    name[..1].make_ascii_lowercase();
    name
}
