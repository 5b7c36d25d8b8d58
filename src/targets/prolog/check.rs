//! What Prolog cannot express.

use super::strategy::{Form, Strategy};
use crate::Engine;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::logic::{Clause, Literal, Pattern, Plan, VarSet};

/// XSB has 255 registers for a clause's arguments and variables, and needs a few itself.
const XSB_REGISTERS: usize = 240;

/// Refuses, each at its place, the rules that the engine cannot run.
pub(super) fn check(engine: Engine, plan: &Plan) -> Result<()> {
    let strategy = Strategy::new(plan);
    let mut refusals: Vec<Diagnostic> = Vec::new();
    for clause in &plan.program.clauses {
        if let Some(what) = obstacle(engine, plan, &strategy, clause) {
            let message = format!("the engine `{engine}` cannot express {what}");
            refusals.push(Diagnostic::new(message).at(clause.origin.span));
        }
    }
    refusals.dedup();
    Error::unless_empty(ErrorKind::Unsupported, refusals)
}

fn obstacle(engine: Engine, plan: &Plan, strategy: &Strategy, clause: &Clause) -> Option<String> {
    // SWI-Prolog allows 1,024 arguments, and a hashed row takes two for each column.
    let most_columns = if engine == Engine::Swi { 500 } else { XSB_REGISTERS };
    let mut widest = plan.program[clause.head.relation].arity();
    clause.visit_premises(&mut |atom, _| widest = widest.max(atom.args.len()));
    if widest > most_columns {
        return Some(format!("a relation of {widest} columns; it allows {most_columns}"));
    }
    let variables: VarSet = clause.body.iter().flat_map(Literal::variables).collect();
    if engine == Engine::Xsb && variables.len() > XSB_REGISTERS {
        let count = variables.len();
        return Some(format!("a rule of {count} variables; it allows {XSB_REGISTERS}"));
    }
    let mut found = None;
    clause.visit_patterns(&mut |pattern| {
        if !is_plain(pattern) {
            found = Some("a pattern for a formula, a set or a bag");
        }
    });
    Literal::visit_all(&clause.body, &mut |literal, _| match literal {
        Literal::Builtin(..) => found = Some("a built-in whose direction is not known"),
        _ if strategy.form(clause.head.relation) == Form::Saturated => {}
        _ => Literal::visit_all(literal.aggregated().unwrap_or_default(), &mut |inner, _| {
            if inner.as_atom().is_some_and(|atom| strategy.is_recursive(clause, atom)) {
                found = Some("an aggregate over the rule's own conclusions");
            }
        }),
    });
    found.map(str::to_owned)
}

fn is_plain(pattern: &Pattern) -> bool {
    !matches!(pattern, Pattern::Quoted(_) | Pattern::Set(_) | Pattern::Bag(_))
        && pattern.parts().all(is_plain)
}
