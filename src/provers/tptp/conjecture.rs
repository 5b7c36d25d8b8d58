//! A part of the goal as a conjecture: the claim that some clauses cannot all hold.

use super::axioms::ClauseNumber;
use super::refusals::{in_literals, refusal};
use crate::Context;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::explain::Inquiry;
use crate::logic::{Direction, Formula, GeneralClause, Rule, SentenceKind};
use crate::theory::Obligation;

pub(super) struct Conjecture {
    /// The number of the part.
    pub(super) part: usize,
    /// Its negation.
    pub(super) clauses: Vec<ClauseNumber>,
    /// Whether it just asks for facts, so that each clause is the body of one alternative.
    pub(super) is_positive: bool,
}

fn has_negation(formula: &Formula) -> bool {
    matches!(
        formula,
        Formula::Not(_) | Formula::Implies(..) | Formula::Equivalent(..) | Formula::ForAll(..)
    ) || formula.parts().into_iter().any(has_negation)
}

impl Conjecture {
    /// The conjecture of each part. Those that are not positive add their clauses.
    pub(super) fn all(
        inquiry: &mut Inquiry,
        clauses: &mut Vec<GeneralClause>,
        context: &mut Context,
    ) -> Result<Vec<Self>> {
        let mut conjectures = Vec::new();
        for part in 0..inquiry.parts.len() {
            let obligation = inquiry.parts[part].obligation.clone();
            // As in any rule, `NOT` is classical in a conclusion, and failure anywhere else.
            if has_negation(&obligation.premise)
                || obligation.is_question && has_negation(&obligation.claim)
            {
                return Err(refusal("negation as failure", obligation.span)
                    .into_error(ErrorKind::Unsupported));
            }
            let is_positive = !obligation.is_general() && !has_negation(&obligation.claim);
            let numbers = if is_positive {
                inquiry.alternatives(&inquiry.parts[part])
            } else {
                let first = clauses.len();
                clauses.append(&mut negation(&obligation, part, inquiry, context)?);
                (first..clauses.len()).collect()
            };
            let mut own = numbers.iter().map(|&number| &clauses[number]);
            let refused =
                own.find_map(|own| in_literals(own.body.iter().chain(&own.head), own.origin.span));
            Error::unless_empty(ErrorKind::Unsupported, Vec::from_iter(refused))?;
            conjectures.push(Self { part, clauses: numbers, is_positive });
        }
        Ok(conjectures)
    }
}

/// The clauses that say that an obligation fails of some constants. They are not the constants of
/// its derivation: what was computed of those, such as that two differ, need not hold of these.
fn negation(
    obligation: &Obligation,
    part: usize,
    inquiry: &mut Inquiry,
    context: &mut Context,
) -> Result<Vec<GeneralClause>> {
    let Obligation { premise, claim, .. } = obligation;
    let mut rule = Formula::Implies(Box::new(premise.clone()), Box::new(claim.clone()));
    let constants = obligation.new_constants(rule.free_variables(), "every", context);
    rule.change_patterns(&mut |pattern| {
        pattern.substitute(&mut |variable| constants.get(&variable).map(|&own| own.into()));
    });
    let head = Formula::Not(Box::new(rule));
    let denial = Rule { head, body: Formula::TRUE, direction: Direction::Forward };
    inquiry.classical_clauses(
        &obligation.sentence(SentenceKind::Rule(denial)),
        &format!("g{part}"),
        context,
    )
}
