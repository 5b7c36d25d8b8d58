//! Terms with variables.

use std::collections::BTreeSet;

use super::vocabulary::DEFAULT_MODEL;
use super::{Formula, Term, TermId, Terms};
use crate::diagnostics::Span;

/// A variable: a position in the name table of its sentence or clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    /// The variable's position in its name table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of variables, in a fixed order.
pub type VarSet = BTreeSet<Var>;

/// A term that may hold variables.
///
/// The clauses of a [`Plan`](super::Plan) hold only the first four kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// A variable.
    Var(Var),
    /// A ground term.
    Const(TermId),
    /// A list of exactly these members.
    List(Vec<Pattern>),
    /// A function term, or a Skolem term if the symbol is a blank node.
    Function(TermId, Vec<Pattern>),
    /// A quoted formula.
    Quoted(Box<Quoted>),
    /// A set.
    Set(Vec<Pattern>),
    /// A bag.
    Bag(Vec<Pattern>),
}

/// The inside of `{ … }`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Quoted {
    /// The formula's triples.
    pub triples: Vec<QuotedTriple>,
    /// The blank nodes and `@forSome` variables whose scope is this formula.
    pub existentials: Vec<Var>,
}

impl Quoted {
    /// What the formula says, of the default model.
    pub(crate) fn asserted(&self) -> Formula {
        let statement = |triple: &QuotedTriple| {
            Formula::statement(triple.terms.clone(), DEFAULT_MODEL.into(), triple.span)
        };
        let statements = Formula::And(self.triples.iter().map(statement).collect());
        Formula::exists(self.existentials.clone(), statements)
    }
}

/// One triple of a quoted formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct QuotedTriple {
    /// Subject, predicate and object.
    pub terms: [Pattern; 3],
    /// Where its predicate and object are written.
    pub span: Span,
}

impl From<Var> for Pattern {
    fn from(variable: Var) -> Self {
        Self::Var(variable)
    }
}

impl From<TermId> for Pattern {
    fn from(term: TermId) -> Self {
        Self::Const(term)
    }
}

impl Pattern {
    /// The term, if this is a constant.
    pub fn as_const(&self) -> Option<TermId> {
        match self {
            Self::Const(term) => Some(*term),
            _ => None,
        }
    }

    /// The variable, if this is one.
    pub fn as_var(&self) -> Option<Var> {
        match self {
            Self::Var(variable) => Some(*variable),
            _ => None,
        }
    }

    /// Whether it is more than a variable or a constant.
    pub(crate) fn is_compound(&self) -> bool {
        !matches!(self, Self::Var(_) | Self::Const(_))
    }

    /// The patterns directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let (members, triples): (&[Pattern], &[QuotedTriple]) = match self {
            Self::Var(_) | Self::Const(_) => (&[], &[]),
            Self::List(parts) | Self::Function(_, parts) | Self::Set(parts) | Self::Bag(parts) => {
                (parts, &[])
            }
            Self::Quoted(quoted) => (&[], &quoted.triples),
        };
        members.iter().chain(triples.iter().flat_map(|triple| &triple.terms))
    }

    /// The patterns directly inside this one, to change.
    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        let (members, triples): (&mut [Pattern], &mut [QuotedTriple]) = match self {
            Self::Var(_) | Self::Const(_) => (&mut [], &mut []),
            Self::List(parts) | Self::Function(_, parts) | Self::Set(parts) | Self::Bag(parts) => {
                (parts, &mut [])
            }
            Self::Quoted(quoted) => (&mut [], &mut quoted.triples),
        };
        members.iter_mut().chain(triples.iter_mut().flat_map(|triple| &mut triple.terms))
    }

    /// How many patterns there are inside this one, at any depth.
    pub(crate) fn parts_inside(&self) -> usize {
        self.parts().map(|part| 1 + part.parts_inside()).sum()
    }

    /// Calls `visit` on each occurrence of a variable.
    pub fn visit_variables(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Var(variable) => visit(*variable),
            Self::Const(_) => {}
            _ => self.parts().for_each(|part| part.visit_variables(visit)),
        }
    }

    /// The variables of some patterns.
    pub fn variables_of<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> VarSet {
        let mut found = VarSet::new();
        for pattern in patterns {
            pattern.visit_variables(&mut |variable| {
                found.insert(variable);
            });
        }
        found
    }

    /// The variables, without the blank nodes of the formulas here.
    pub(crate) fn free_variables(&self) -> VarSet {
        let mut found: VarSet = self.parts().flat_map(Self::free_variables).collect();
        found.extend(self.as_var());
        if let Self::Quoted(quoted) = self {
            quoted.existentials.iter().for_each(|variable| _ = found.remove(variable));
        }
        found
    }

    /// Adds the variables that occur outside every quoted formula.
    pub(crate) fn add_unquoted_variables(&self, found: &mut VarSet) {
        match self {
            Self::Var(variable) => _ = found.insert(*variable),
            Self::Quoted(_) => {}
            _ => self.parts().for_each(|part| part.add_unquoted_variables(found)),
        }
    }

    /// A formula of these triples, without blank nodes.
    pub(crate) fn quoted(triples: impl IntoIterator<Item = [Pattern; 3]>, span: Span) -> Self {
        let triples = triples.into_iter().map(|terms| QuotedTriple { terms, span }).collect();
        Self::Quoted(Box::new(Quoted { triples, existentials: Vec::new() }))
    }

    /// Whether every variable here is in `bound`.
    pub fn is_bound(&self, bound: &VarSet) -> bool {
        match self {
            Self::Var(variable) => bound.contains(variable),
            _ => self.parts().all(|part| part.is_bound(bound)),
        }
    }

    /// Replaces each variable for which `replacement` gives a pattern.
    pub fn substitute(&mut self, replacement: &mut impl FnMut(Var) -> Option<Pattern>) {
        match self {
            Self::Var(variable) => {
                if let Some(pattern) = replacement(*variable) {
                    *self = pattern;
                }
            }
            _ => self.parts_mut().for_each(|part| part.substitute(replacement)),
        }
    }

    /// The ground term that this is, given `value` for its variables.
    pub fn instantiate(
        &self,
        terms: &mut Terms,
        value: &mut impl FnMut(Var) -> Option<TermId>,
    ) -> Option<TermId> {
        let parts: Option<Vec<TermId>> =
            self.parts().map(|part| part.instantiate(terms, value)).collect();
        Some(match self {
            Self::Var(variable) => value(*variable)?,
            Self::Const(term) => *term,
            Self::List(_) => terms.list(&parts?),
            Self::Function(symbol, _) => terms.intern(Term::Function(*symbol, &parts?)),
            Self::Quoted(_) => terms.formula(parts?.as_chunks().0.to_vec()),
            Self::Set(_) => terms.set(parts?),
            Self::Bag(_) => terms.bag(parts?),
        })
    }

    /// Turns every part that has no variables into a constant.
    pub fn fold_constants(&mut self, terms: &mut Terms) {
        if matches!(self, Self::Var(_) | Self::Const(_)) {
            return;
        }
        self.parts_mut().for_each(|part| part.fold_constants(terms));
        if self.parts().all(|part| part.as_const().is_some())
            && let Some(term) = self.instantiate(terms, &mut |_| None)
        {
            *self = Self::Const(term);
        }
    }

    /// The members, if this is a list pattern or a constant list.
    pub fn list_members(&self, terms: &Terms) -> Option<Vec<Pattern>> {
        match self {
            Self::List(members) => Some(members.clone()),
            Self::Const(term) => Some(terms.members(*term)?.into_iter().map(Self::Const).collect()),
            _ => None,
        }
    }
}
