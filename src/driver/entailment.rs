//! Decides on a rule engine whether a goal follows.

use super::{Outcome, RunOptions, Session};
use crate::builtins::operations::DIFFERENT;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::Literal;
use crate::theory::Obligation;
use crate::{Context, Goal, Theory};

/// Whether a goal follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It does.
    Follows,
    /// It does not.
    DoesNotFollow,
    /// The engine cannot tell.
    Unknown,
}

/// Whether a goal follows from a theory, on a rule engine. An inconsistent theory is an error.
///
/// A rule follows if its conclusion can be derived once its premise is assumed of new constants.
pub fn entails(
    theory: &Theory,
    goal: &Goal,
    options: &RunOptions,
    context: &mut Context,
) -> Result<Verdict> {
    let (general, particular): (Vec<&Obligation>, Vec<&Obligation>) =
        goal.obligations.iter().partition(|obligation| obligation.is_general());
    let questions =
        particular.into_iter().map(Obligation::question).chain(goal.definitions.clone()).collect();
    let (outcome, is_complete) =
        Session::new(&theory.asking(questions), options, context)?.search(context)?;
    let mut verdicts = vec![verdict(&outcome.consistent()?, is_complete)];
    for obligation in general {
        let (hypothesis, instance) = obligation.on_new_constants(context)?;
        let supposing = theory.asking(vec![hypothesis, instance.question()]);
        require_monotonic(&supposing, options, obligation.span, context)?;
        let (outcome, is_complete) = Session::new(&supposing, options, context)?.search(context)?;
        verdicts.push(if outcome.clashes.is_empty() {
            verdict(&outcome, is_complete)
        } else {
            Verdict::Follows
        });
    }
    let worst = [Verdict::DoesNotFollow, Verdict::Unknown]
        .into_iter()
        .find(|worst| verdicts.contains(worst));
    Ok(worst.unwrap_or(Verdict::Follows))
}

fn verdict(outcome: &Outcome, is_complete: bool) -> Verdict {
    match outcome.solutions.iter().filter(|solutions| solutions.rows.is_empty()).count() {
        0 => Verdict::Follows,
        _ if !is_complete => Verdict::Unknown,
        unanswered if unanswered == outcome.undefined_solutions.len() => Verdict::Unknown,
        _ => Verdict::DoesNotFollow,
    }
}

/// New constants stand for anything only if no rule relies on what is absent, or on their being
/// different. A prelude's inequalities only skip work.
pub(crate) fn require_monotonic(
    theory: &Theory,
    options: &RunOptions,
    goal: Span,
    context: &mut Context,
) -> Result<()> {
    let plan = Session::new(theory, options, context)?.compile(false, context)?.plan;
    let is_defeasible = |literal: &Literal| {
        literal.nested().is_some()
            || matches!(literal, Literal::Call(call) if *call.operation == DIFFERENT && call.span != Span::NONE)
    };
    let mut defeasible =
        plan.program.clauses.iter().filter(|clause| clause.body.iter().any(is_defeasible));
    defeasible.find(|clause| clause.origin.is_users()).map_or(Ok(()), |clause| {
        Err(Diagnostic::new(
            "a rule engine cannot prove a rule that rests on negation, aggregation or inequality",
        )
        .label(goal, "this is to be proved")
        .label(clause.origin.span, "this rule has one of them")
        .into_error(ErrorKind::Unsupported))
    })
}
