//! Gives each relation a name that every target can spell and no other relation has.

use foldhash::{HashMap, HashSet};

use crate::logic::{Plan, RelationId, Role};

const LONGEST_NAME: usize = 60;

pub(crate) fn name_relations(plan: &mut Plan) {
    // The relations that stand for source predicates get the plain names.
    let mut used: Vec<RelationId> = plan.used().collect();
    used.sort_by_key(|&id| {
        (!matches!(plan.program[id].role, Role::Stated(_) | Role::Triples(_)), id)
    });
    let (mut taken, mut uses) = (HashSet::default(), HashMap::<String, usize>::default());
    for id in used {
        let stem = identifier(&plan.program[id].name);
        let count = uses.entry(stem.to_ascii_lowercase()).or_default();
        plan.program[id].name = loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
            if taken.insert(name.to_ascii_lowercase()) {
                break name;
            }
        };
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
