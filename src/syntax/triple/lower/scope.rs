//! The variables of one clause.

use std::collections::HashMap;

use crate::Context;
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::Var;

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// The name of each variable.
    pub(super) names: Vec<String>,
    /// For each name that has been quantified, its variables that are in scope, innermost last.
    bound: HashMap<&'a str, Vec<Var>>,
    /// The bare names that were read as constants.
    constants: Vec<(&'a str, Span)>,
}

impl<'a> Scope<'a> {
    /// A variable for a value that the text does not name.
    pub(super) fn fresh(&mut self) -> Var {
        self.add(format!("_{}", self.names.len()))
    }

    fn add(&mut self, name: String) -> Var {
        self.names.push(name);
        Var(self.names.len() as u32 - 1)
    }

    pub(super) fn bind(&mut self, name: &'a str) -> Var {
        let variable = self.add(name.to_owned());
        self.bound.entry(name).or_default().push(variable);
        variable
    }

    pub(super) fn unbind(&mut self, name: &str) {
        self.bound.get_mut(name).and_then(Vec::pop);
    }

    pub(super) fn get(&self, name: &str) -> Option<Var> {
        self.bound.get(name)?.last().copied()
    }

    pub(super) fn note_constant(&mut self, name: &'a str, span: Span) {
        self.constants.push((name, span));
    }

    /// Warns of constants that were most likely meant to be variables.
    pub(super) fn warn_of_escaped_variables(&self, context: &mut Context) {
        for &(name, span) in &self.constants {
            let before_hyphen = name.split('-').next().unwrap_or(name);
            let is_lone_capital = name.len() == 1 && name.starts_with(char::is_uppercase);
            let hint = if self.bound.contains_key(name) {
                "it stands outside the scope of its quantifier".to_owned()
            } else if self.bound.contains_key(before_hyphen) {
                "to subtract, put spaces around the `-`".to_owned()
            } else if is_lone_capital && !self.bound.is_empty() {
                format!("quantify it, or write `'{name}'` for the constant")
            } else {
                continue;
            };
            let message = format!("`{name}` is a constant here, not a variable");
            context.warn(Diagnostic::new(message).at(span).hint(hint));
        }
    }
}
