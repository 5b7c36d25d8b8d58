//! What has no first-order reading.

use crate::diagnostics::{Diagnostic, Span};
use crate::explain::Inquiry;
use crate::logic::{Literal, Pattern};
use crate::passes::holds_unordered;

const MOST_REASONS: usize = 10;

pub(super) fn refusal(what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("a first-order prover cannot take {what}"))
        .at(span)
        .hint("the rule engines and acl2 take it, in a program without classical conclusions")
}

/// The refusal of the first literal that has no reading.
pub(super) fn in_literals<'a>(
    literals: impl IntoIterator<Item = &'a Literal>,
    span: Span,
) -> Option<Diagnostic> {
    let unordered = |patterns: &[Pattern]| {
        let what = "a formula or set with variables in a classical clause or in a rule to prove";
        patterns.iter().any(holds_unordered).then(|| refusal(what, span))
    };
    literals.into_iter().find_map(|literal| match literal {
        Literal::Not(_) if span == Span::NONE => Some(refusal("a difference of models", span)),
        Literal::Not(_) => Some(refusal("negation as failure", span)),
        Literal::Collect(_) | Literal::Aggregate(_) => Some(refusal("an aggregate", span)),
        Literal::Builtin(builtin, _, own) if builtin.modes.is_empty() => {
            Some(refusal(&format!("{builtin} here"), own.or(span)))
        }
        Literal::Builtin(_, sides, _) => unordered(&sides[..]),
        Literal::Call(call) => unordered(&call.inputs).or_else(|| unordered(&call.outputs)),
        Literal::Atom(atom) => unordered(&atom.args),
        Literal::Equal(left, _) => unordered(std::slice::from_ref(left)),
    })
}

pub(super) fn obstacles(inquiry: &Inquiry) -> Vec<Diagnostic> {
    let program = inquiry.program();
    let horn = inquiry.rules().map(|number| &program.clauses[number]);
    let horn = horn.filter_map(|clause| in_literals(&clause.body, clause.origin.span));
    let general = program.general.iter();
    let general =
        general.filter_map(|own| in_literals(own.body.iter().chain(&own.head), own.origin.span));
    let mut reasons: Vec<Diagnostic> = horn.chain(general).collect();
    reasons.dedup();
    reasons.truncate(MOST_REASONS);
    reasons
}
