//! A body as first-order logic sees it: atoms, equalities, and conditions that horncast computes.

use super::derivation::{Instance, step_variables};
use crate::builtins::Builtin;
use crate::builtins::operations::DIFFERENT;
use crate::logic::{Atom, Clause, Literal, Pattern, Var};

pub(crate) enum Premise<'a> {
    Atom(&'a Atom),
    Equal(&'a Pattern, &'a Pattern),
    Condition(Condition),
}

/// A premise that is, to a prover, just a predicate of some terms.
#[derive(Clone)]
pub(crate) struct Condition {
    /// What it is, such as `math:sum` or `negation`.
    pub(crate) name: String,
    pub(crate) builtin: Option<&'static Builtin>,
    /// Whether the name does not say it all, so that the predicate belongs to this one premise.
    pub(crate) is_own: bool,
    pub(crate) args: Vec<Pattern>,
}

impl Condition {
    /// The condition on the values of an instance.
    pub(crate) fn of(&self, instance: &Instance) -> Self {
        let mut ground = self.clone();
        ground.args.iter_mut().for_each(|arg| instance.apply(arg));
        ground
    }
}

/// A premise for each literal of the body.
pub(crate) fn premises(clause: &Clause) -> Vec<Premise<'_>> {
    let variables = step_variables(clause);
    clause.body.iter().map(|literal| Premise::of(literal, &variables)).collect()
}

impl<'a> Premise<'a> {
    /// `variables` are those of the clause that are not local to a negation or an aggregate.
    pub(crate) fn of(literal: &'a Literal, variables: &[Var]) -> Self {
        let own = |name: &str| {
            let outer = literal.variables().into_iter().filter(|own| variables.contains(own));
            let args = outer.map(Pattern::Var).collect();
            Condition { name: name.to_owned(), builtin: None, is_own: true, args }
        };
        Self::Condition(match literal {
            Literal::Atom(atom) => return Self::Atom(atom),
            Literal::Equal(_, Pattern::Quoted(_) | Pattern::Set(_) | Pattern::Bag(_)) => {
                own("parts")
            }
            Literal::Equal(left, right) => return Self::Equal(left, right),
            Literal::Not(_) => own("negation"),
            Literal::Collect(_) | Literal::Aggregate(_) => own("aggregate"),
            Literal::Builtin(builtin, sides, _) => Condition {
                name: builtin.to_string(),
                builtin: Some(builtin),
                is_own: false,
                args: sides.to_vec(),
            },
            Literal::Call(call) => Condition {
                name: match *call.operation == DIFFERENT {
                    true => "log:notEqualTo".to_owned(),
                    false => call.operation.name.to_owned(),
                },
                builtin: None,
                is_own: false,
                args: [&call.inputs[..], &call.outputs].concat(),
            },
        })
    }
}
