//! Which variables of a body belong to the rule, which to a quoted formula, and which stand for
//! the running program.

use std::collections::BTreeMap;

use crate::builtins::{Control, builtin_named};
use crate::logic::vocabulary::LOG_EQUAL_TO;
use crate::logic::{Formula, Pattern, Terms, Var, VarSet};

#[derive(Default)]
pub(super) struct VariableRoles {
    /// The variables that matching can give a value. Any other, inside a formula that a built-in
    /// takes as input, is part of that formula.
    matched: VarSet,
    /// How often each variable occurs, not counting its uses as a scope.
    occurrences: BTreeMap<Var, usize>,
    /// The formulas that `log:equalTo` gives to variables.
    pub(super) formulas: BTreeMap<Var, Pattern>,
}

impl VariableRoles {
    /// The roles in a body, and in the head if that is matched against a demand.
    pub(super) fn of(body: &Formula, demanded: Option<&Formula>, terms: &Terms) -> Self {
        let mut roles = Self::default();
        if demanded.is_none() && is_plain(body, terms) {
            return roles;
        }
        demanded
            .iter()
            .for_each(|head| head.visit_patterns(&mut |pattern| roles.note_matched(pattern)));
        roles.add(body, terms);
        roles
    }

    /// Records variables that are used outside the body.
    pub(super) fn note_shared(&mut self, variables: impl IntoIterator<Item = Var>) {
        for variable in variables {
            self.occurrences.entry(variable).and_modify(|count| *count += 1);
        }
    }

    pub(super) fn is_matched(&self, variable: Var) -> bool {
        self.matched.contains(&variable)
    }

    /// Whether a variable is used as nothing but a scope.
    pub(super) fn is_only_a_scope(&self, variable: Var) -> bool {
        !self.occurrences.contains_key(&variable)
    }

    /// Whether a variable occurs more than so many times.
    pub(super) fn occurs_more(&self, variable: Var, times: usize) -> bool {
        self.occurrences.get(&variable).is_some_and(|&count| count > times)
    }

    /// Whether no variable of the pattern occurs anywhere else.
    pub(super) fn is_closed(&self, pattern: &Pattern) -> bool {
        let mut own: BTreeMap<Var, usize> = BTreeMap::new();
        pattern.visit_variables(&mut |variable| *own.entry(variable).or_default() += 1);
        own.iter().all(|(variable, count)| self.occurrences.get(variable) == Some(count))
    }

    /// Records a further premise.
    pub(super) fn add(&mut self, formula: &Formula, terms: &Terms) {
        match formula {
            Formula::Statement(statement) => {
                self.note_matched(&statement.model);
                self.visit_triple(&statement.terms, terms);
            }
            Formula::Relation(_) => {
                formula.visit_patterns(&mut |pattern| self.note_matched(pattern))
            }
            _ => formula.parts().into_iter().for_each(|part| self.add(part, terms)),
        }
    }

    fn visit_triple(&mut self, triple: &[Pattern; 3], terms: &Terms) {
        let [subject, predicate, object] = triple;
        let Some(builtin) = builtin_named(predicate, terms) else {
            return triple.iter().for_each(|pattern| self.note_matched(pattern));
        };
        match Control::of(builtin).map(Control::scope_position) {
            Some(Some(scope)) => {
                self.note_scope(&triple[scope]);
                self.visit_goal(&triple[2 - scope], terms);
            }
            Some(None) => [subject, object].into_iter().for_each(|it| self.visit_goal(it, terms)),
            None if *predicate == LOG_EQUAL_TO.into() => {
                for (side, other) in [(subject, object), (object, subject)] {
                    self.note_matched(side);
                    if let (Pattern::Var(variable), Pattern::Quoted(_)) = (side, other) {
                        self.formulas.insert(*variable, other.clone());
                    }
                }
            }
            None => {
                self.note_input(subject);
                self.note_matched(object);
            }
        }
    }

    fn visit_goal(&mut self, goal: &Pattern, terms: &Terms) {
        match goal {
            Pattern::Quoted(quoted) => {
                quoted.triples.iter().for_each(|triple| self.visit_triple(&triple.terms, terms));
            }
            Pattern::List(members) => {
                members.iter().for_each(|member| self.visit_goal(member, terms))
            }
            _ => self.note_matched(goal),
        }
    }

    fn note_scope(&mut self, scope: &Pattern) {
        if matches!(scope, Pattern::Quoted(_)) {
            self.note_input(scope);
        }
    }

    fn note_matched(&mut self, pattern: &Pattern) {
        pattern.visit_variables(&mut |variable| {
            self.matched.insert(variable);
            *self.occurrences.entry(variable).or_default() += 1;
        });
    }

    fn note_input(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Var(_) => self.note_matched(pattern),
            Pattern::Quoted(_) => pattern.visit_variables(&mut |variable| {
                *self.occurrences.entry(variable).or_default() += 1;
            }),
            _ => pattern.parts().for_each(|part| self.note_input(part)),
        }
    }
}

/// Whether a formula is a conjunction without built-ins, so that no role matters.
fn is_plain(formula: &Formula, terms: &Terms) -> bool {
    match formula {
        Formula::Statement(statement) => builtin_named(&statement.terms[1], terms).is_none(),
        Formula::And(parts) => parts.iter().all(|part| is_plain(part, terms)),
        Formula::Exists(_, inner) => is_plain(inner, terms),
        _ => false,
    }
}
