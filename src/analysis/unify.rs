//! Unification of patterns.

use std::collections::BTreeMap;

use crate::logic::{Atom, Clause, Pattern, Term, TermId, Terms, Var};

/// Values for some variables of one clause.
#[derive(Clone, Debug, Default)]
pub(crate) struct Substitution(BTreeMap<Var, Pattern>);

/// The symbol of a function term (`None` for a list) and the parts.
fn open(pattern: &Pattern, terms: &Terms) -> Option<(Option<TermId>, Vec<Pattern>)> {
    match pattern {
        Pattern::Function(symbol, args) => Some((Some(*symbol), args.clone())),
        Pattern::Const(term) => match terms.get(*term) {
            Term::Function(symbol, args) => {
                Some((Some(symbol), args.iter().copied().map(Pattern::Const).collect()))
            }
            _ => Some((None, pattern.list_members(terms)?)),
        },
        _ => Some((None, pattern.list_members(terms)?)),
    }
}

/// The pairs of parts of two compound patterns of the same form.
fn paired_parts(left: &Pattern, right: &Pattern, terms: &Terms) -> Option<Vec<(Pattern, Pattern)>> {
    let ((f, left), (g, right)) = (open(left, terms)?, open(right, terms)?);
    (f == g && left.len() == right.len()).then(|| left.into_iter().zip(right).collect())
}

impl Substitution {
    /// Gives each variable its term.
    pub(crate) fn ground(variables: &[Var], row: &[TermId]) -> Self {
        Self(variables.iter().copied().zip(row.iter().copied().map(Pattern::Const)).collect())
    }

    /// Extends this so that both patterns are the same. Where two variables meet, the right one
    /// is replaced. Formulas, sets and bags unify only with a variable.
    pub(crate) fn unify(&mut self, left: &Pattern, right: &Pattern, terms: &Terms) -> bool {
        let (mut left, mut right) = (left.clone(), right.clone());
        self.apply(&mut left);
        self.apply(&mut right);
        match (&left, &right) {
            _ if left == right => true,
            (other, Pattern::Var(variable)) | (Pattern::Var(variable), other) => {
                let cyclic = Pattern::variables_of([other]).contains(variable);
                if !cyclic {
                    self.0.insert(*variable, other.clone());
                }
                !cyclic
            }
            (Pattern::Const(_), Pattern::Const(_)) => false,
            _ => paired_parts(&left, &right, terms)
                .is_some_and(|pairs| pairs.iter().all(|(a, b)| self.unify(a, b, terms))),
        }
    }

    /// The most general substitution that makes two argument lists the same.
    pub(crate) fn unifying(left: &[Pattern], right: &[Pattern], terms: &Terms) -> Option<Self> {
        let mut substitution = Self::default();
        left.iter().zip(right).all(|(a, b)| substitution.unify(a, b, terms)).then_some(substitution)
    }

    pub(crate) fn apply(&self, pattern: &mut Pattern) {
        pattern.substitute(&mut |variable| {
            let mut value = self.0.get(&variable)?.clone();
            self.apply(&mut value);
            Some(value)
        });
    }

    /// The clause with these values, and with constants wherever no variable is left.
    pub(crate) fn instance(&self, clause: &Clause, terms: &mut Terms) -> Clause {
        let mut instance = clause.clone();
        instance.change_patterns(&mut |pattern| {
            self.apply(pattern);
            pattern.fold_constants(terms);
        });
        instance
    }
}

/// Whether two atoms of different clauses can stand for the same row. Errs towards yes.
pub(crate) fn may_match(left: &Atom, right: &Atom, terms: &Terms) -> bool {
    fn compatible(left: &Pattern, right: &Pattern, terms: &Terms) -> bool {
        use Pattern::{Bag, Const, Quoted, Set, Var};
        match (left, right) {
            (Const(a), Const(b)) => a == b,
            (Var(_) | Quoted(_) | Set(_) | Bag(_), _)
            | (_, Var(_) | Quoted(_) | Set(_) | Bag(_)) => true,
            _ => paired_parts(left, right, terms)
                .is_some_and(|pairs| pairs.iter().all(|(a, b)| compatible(a, b, terms))),
        }
    }
    left.relation == right.relation
        && left.args.iter().zip(&right.args).all(|(a, b)| compatible(a, b, terms))
}

/// Whether `specific` results from giving values to the variables of `general`, which has only
/// variables and constants.
pub(crate) fn is_instance(specific: &[Pattern], general: &[Pattern]) -> bool {
    general.iter().enumerate().all(|(column, pattern)| match pattern {
        Pattern::Var(_) => general[..column]
            .iter()
            .position(|earlier| earlier == pattern)
            .is_none_or(|earlier| specific[earlier] == specific[column]),
        _ => *pattern == specific[column],
    })
}
