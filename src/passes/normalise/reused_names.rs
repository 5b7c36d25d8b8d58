//! A variable that is first written in a negation or collection, and is used again after it.
//!
//! N3 gives a variable the whole rule as its scope, and the order of a premise does not matter, so
//! what follows gives the variable its value. Reasoners that run a premise from left to right take
//! it as local instead, and programs written for them reuse names. Where the first reading makes no
//! sense, the second is taken. Where both do, there is a warning.

use super::Lowering;
use crate::builtins::{Builtin, Control, Shape, builtin_named};
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::{Formula, Pattern, Term, Terms, Var, VarSet};

type Triple<'a> = (&'a mut [Pattern; 3], Span);

/// What follows a negation or collection does with one of its variables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LaterUse {
    /// It needs the collected list first.
    Dependent,
    Computed,
    Matched,
}

fn control(triple: &[Pattern; 3], terms: &Terms) -> Option<Control> {
    Control::of(builtin_named(&triple[1], terms)?)
}

/// The parts of a triple whose variables may be local, the template first if it has one, and the
/// variables of its result.
fn inside<'a>(triple: &'a mut [Pattern; 3], terms: &Terms) -> Option<(&'a mut [Pattern], VarSet)> {
    let control = control(triple, terms)?;
    let goals = &mut triple[2 - control.scope_position()?];
    let is_false = |goal: &Pattern| {
        goal.as_const().is_some_and(|term| matches!(terms.get(term), Term::Literal("false", _)))
    };
    if matches!(control, Control::NotIncludes | Control::ForAll) {
        return Some((std::slice::from_mut(goals), VarSet::new()));
    }
    let Pattern::List(parts) = goals else { return None };
    let [_, second, third] = &parts[..] else { return None };
    let (count, result) = match control {
        Control::CollectAll | Control::FindAll => (2, Pattern::variables_of([third])),
        Control::IfThenElse if is_false(second) => (1, VarSet::new()),
        _ => return None,
    };
    Some((&mut parts[..count], result))
}

/// The variables that a built-in gives a value in its usual direction.
fn outputs(builtin: &Builtin, [subject, _, object]: &[Pattern; 3]) -> VarSet {
    let is_output = |shape: Shape| match shape {
        Shape::Tuple(parts) => parts.contains(&Shape::Out),
        _ => shape == Shape::Out,
    };
    let open = builtin.modes.first().map_or([true; 2], |it| [it.subject, it.object].map(is_output));
    Pattern::variables_of(
        [subject, object].into_iter().zip(open).filter_map(|(it, open)| open.then_some(it)),
    )
}

/// Adds the variables to which some goals give a value, and those that their built-ins read.
pub(super) fn note_uses(goal: &Pattern, terms: &Terms, given: &mut VarSet, read: &mut VarSet) {
    let Pattern::Quoted(quoted) = goal else {
        return goal.parts().for_each(|part| note_uses(part, terms, given, read));
    };
    for triple in quoted.triples.iter().map(|triple| &triple.terms) {
        let all = Pattern::variables_of(triple);
        let found = builtin_named(&triple[1], terms).map_or(all.clone(), |it| outputs(it, triple));
        read.extend(&all - &found);
        given.extend(&found - read);
    }
}

fn later_use(
    variable: Var,
    later: &mut [Triple<'_>],
    result: &VarSet,
    known: &VarSet,
    terms: &Terms,
) -> Option<LaterUse> {
    let (mut dependent, mut strongest) = (result - known, None);
    for (triple, _) in later {
        let all = Pattern::variables_of(&**triple);
        let (gives, how) = match builtin_named(&triple[1], terms) {
            None => (all.clone(), LaterUse::Matched),
            Some(builtin) => match inside(triple, terms) {
                Some((_, result)) => (result, LaterUse::Computed),
                None if Control::of(builtin).is_some() => (all.clone(), LaterUse::Matched),
                None => (outputs(builtin, triple), LaterUse::Computed),
            },
        };
        let is_dependent = !all.is_disjoint(&dependent);
        if gives.contains(&variable) {
            strongest = strongest.max(Some(if is_dependent { LaterUse::Dependent } else { how }));
        }
        if is_dependent && strongest <= Some(LaterUse::Dependent) {
            dependent.extend(&gives - known);
        }
    }
    strongest
}

impl Lowering<'_> {
    /// The premise with a variable of its own for each such local use, if there is any.
    pub(super) fn without_reused_names(
        &mut self,
        premise: &Formula,
        given: &VarSet,
    ) -> Option<Formula> {
        fn gather<'a>(formula: &'a mut Formula, triples: &mut Vec<Triple<'a>>) {
            match formula {
                Formula::Statement(statement) => {
                    triples.push((&mut statement.terms, statement.span))
                }
                Formula::And(_) | Formula::Exists(..) => {
                    formula.parts_mut().into_iter().for_each(|part| gather(part, triples));
                }
                _ => {}
            }
        }
        let mut has_goals = false;
        premise.visit_patterns(&mut |pattern| {
            has_goals |= matches!(pattern, Pattern::Quoted(_))
                || pattern.parts().any(|part| matches!(part, Pattern::Quoted(_)));
        });
        let (mut premise, mut triples) = (has_goals.then(|| premise.clone())?, Vec::new());
        gather(&mut premise, &mut triples);
        self.separate_names(&mut triples, given.clone());
        Some(premise)
    }

    fn separate_names(&mut self, mut rest: &mut [Triple<'_>], mut known: VarSet) {
        let terms = &self.context.terms;
        if rest.iter().any(|(it, _)| control(it, terms).is_some_and(Control::fixes_order)) {
            return;
        }
        while let Some(((triple, span), later)) = rest.split_first_mut() {
            match inside(triple, &self.context.terms) {
                Some((parts, result)) => {
                    self.separate_from_later(parts, *span, later, &result, &known);
                    for part in parts.iter_mut().skip(usize::from(!result.is_empty())) {
                        let Pattern::Quoted(goal) = part else { continue };
                        let inner = goal.triples.iter_mut().map(|it| (&mut it.terms, it.span));
                        self.separate_names(&mut inner.collect::<Vec<_>>(), known.clone());
                    }
                    known.extend(result);
                }
                None => known.append(&mut Pattern::variables_of(&**triple)),
            }
            rest = later;
        }
    }

    fn separate_from_later(
        &mut self,
        parts: &mut [Pattern],
        span: Span,
        later: &mut [Triple<'_>],
        result: &VarSet,
        known: &VarSet,
    ) {
        let (templates, goals) = parts.split_at(parts.len() - 1);
        let listed = Pattern::variables_of(templates);
        let (mut given, mut read) = (VarSet::new(), VarSet::new());
        note_uses(&goals[0], &self.context.terms, &mut given, &mut read);
        for variable in &(&given - known) - result {
            let Some(usage) = later_use(variable, later, result, known, &self.context.terms) else {
                continue;
            };
            let is_local = usage == LaterUse::Dependent
                || listed.contains(&variable)
                || usage == LaterUse::Computed && read.contains(&variable);
            let name = self.names[variable.index()].clone();
            if usage != LaterUse::Dependent && !name.starts_with('_') {
                let reading = match is_local {
                    true => "is local to it, and not the one that is written later",
                    false => "takes its value from later in the premise; for EYE it is local",
                };
                let warning = Diagnostic::new(format!(
                    "?{name} is first written in this goal, and {reading}"
                ));
                let hint = "if they are one variable, write the goal after what binds it; if not, rename one";
                self.warn(warning.at(span).hint(hint));
            }
            if is_local {
                let own = Pattern::Var(self.fresh(&name));
                for part in &mut *parts {
                    part.substitute(&mut |other| (other == variable).then(|| own.clone()));
                }
            }
        }
    }
}
