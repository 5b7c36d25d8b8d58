//! Calls that go without the backward rules that need more arguments than they give.

use super::Demand;
use super::goal::Resolution;
use crate::analysis::{AtomIndex, supporters};
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::{Atom, Clause, Literal, Origin, RelationId, Role, VarSet};
use crate::passes::instantiate_models::is_parameterised;

impl Demand<'_> {
    /// What can be had of a call that is blocked, unless that is sure to be nothing.
    pub(super) fn resolve_partly(&mut self, atom: &Atom, bound: &VarSet) -> Option<Resolution> {
        let resolution = self.resolve_as(atom, bound, true);
        let is_users = |&number: &usize| self.backward[number].origin.is_users();
        let has_answers = !resolution.goal.clauses.is_empty() || self.may_be_stored(atom);
        let is_statement = atom.relation == RelationId::HOLDS;
        (is_statement && has_answers && resolution.skipped.iter().all(is_users))
            .then_some(resolution)
    }

    pub(super) fn warn_of_skipped(&mut self, resolution: &Resolution, caller: &Origin) {
        let is_written = |clause: &&Clause| {
            clause.origin.is_users() && !is_parameterised(clause, &self.unit.program)
        };
        let first =
            resolution.skipped.iter().map(|&number| &self.backward[number]).find(is_written);
        let is_partial = resolution.goal.is_partial;
        let Some(clause) = first.filter(|_| caller.is_users() || is_partial) else { return };
        let warning = Diagnostic::new(match is_partial {
            true => {
                "a backward rule cannot run with so few values given, so answers may be missing"
            }
            false => {
                "a variable predicate or class does not see a backward rule that needs more arguments given"
            }
        });
        let warning = warning.label(caller.span, "this rule asks");
        self.context.warn(warning.label(clause.origin.span, "this rule is left out"));
        self.partial_calls.extend(is_partial.then_some((caller.span, clause.origin.span)));
    }

    /// Missing answers would make a negation or a collection wrong, and not just incomplete.
    pub(super) fn refuse_negated_partial_calls(&mut self) -> Result<()> {
        let Some(&(asker, left_out)) = self.partial_calls.first() else { return Ok(()) };
        self.unit.has_partial_calls = true;
        let (program, terms) = (&self.unit.program, &self.context.terms);
        let heads = AtomIndex::of_heads(&program.clauses);
        let answers = self.relations.iter().filter(|((goal, _), _)| goal.is_partial);
        let partial: Vec<RelationId> = answers.map(|(_, &(_, answers))| answers).collect();
        let is_no_demand =
            |clause: &Clause| !matches!(program[clause.head.relation].role, Role::Demand);
        for clause in program.clauses.iter().filter(|clause| clause.origin.is_users()) {
            let nested = clause.body.iter().filter_map(Literal::nested);
            let below = supporters(nested, &program.clauses, &heads, is_no_demand, terms);
            if below.iter().any(|&it| partial.contains(&program.clauses[it].head.relation)) {
                let message = "a backward rule is asked with too few values given, and a negation or collection needs all its answers";
                let error = Diagnostic::new(message)
                    .label(asker, "this asks")
                    .label(left_out, "this needs more of its arguments");
                let error = if clause.origin.span == asker {
                    error
                } else {
                    error.label(clause.origin.span, "this needs them all")
                };
                return Err(error
                    .hint("bind the arguments that the rule's built-ins and conclusion depend on")
                    .into_error(ErrorKind::Unsupported));
            }
        }
        Ok(())
    }
}
