//! Conditionals, optionals and cuts. A conditional becomes two backward clauses with a cut. What
//! depends on the written order leaves a marker in the body, which `demand` resolves once it
//! knows what a call gives.

use std::collections::BTreeMap;

use super::Lowering;
use super::body::{Alternatives, negation, only};
use super::reused_names::note_uses;
use super::scoped_goals::Scope;
use crate::builtins::{Control, standard};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Direction, Literal, Pattern, Role, Var, VarSet};

pub(super) fn marker(name: &str, sides: [&Pattern; 2], span: Span) -> Literal {
    Literal::Builtin(standard("log", name), Box::new(sides.map(Pattern::clone)), span)
}

/// Fails if a cut stands where it could not commit its own rule.
pub(super) fn refuse_inner_cuts(bodies: &Alternatives, only_nested: bool) -> Result<()> {
    let mut place = None;
    for body in bodies {
        Literal::visit_all(body, &mut |literal, nested| match literal {
            Literal::Builtin(.., span) if literal.control() == Some(Control::Cut) => {
                place = place.or((nested || !only_nested).then_some(*span));
            }
            _ => {}
        });
    }
    place.map_or(Ok(()), |span| {
        Err(Diagnostic::new("no engine takes a cut inside the goal of another built-in")
            .at(span)
            .hint("move the goal into a backward rule of its own")
            .into_error(ErrorKind::Unsupported))
    })
}

impl Lowering<'_> {
    /// The built-ins whose subject and object are both goals.
    pub(super) fn calls(
        &mut self,
        control: Control,
        scope: &Scope,
        [subject, object]: [&Pattern; 2],
        span: Span,
    ) -> Result<Alternatives> {
        let first = self.goal(scope, subject, true, span)?;
        let second = match control {
            Control::WithOptional => self.optional(scope, object, span)?,
            _ => self.goal(scope, object, true, span)?,
        };
        match control {
            Control::Disjunction => Ok([first, second].concat()),
            Control::CallNotBind => {
                self.conjunction([first, second].map(|it| negation(negation(it))).to_vec())
            }
            Control::Cut => {
                let cut = only(self.plain_marker("callWithCut", span));
                self.conjunction(vec![first, cut, second])
            }
            _ => self.conjunction(vec![first, second]),
        }
    }

    pub(super) fn optional(
        &mut self,
        scope: &Scope,
        goal: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let holds = self.goal(scope, goal, true, span)?;
        refuse_inner_cuts(&holds, false)?;
        // A default value needs no alternatives, which would double with each one.
        if let [body] = &holds[..]
            && let [Literal::Equal(left, right)] = &body[..]
            && !left.is_compound()
            && !right.is_compound()
        {
            return Ok(only(marker("callWithOptional", [left, right], span)));
        }
        self.in_order([holds.clone(), negation(holds)].concat(), span)
    }

    pub(super) fn ignore(
        &mut self,
        scope: &Scope,
        goal: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let holds = self.goal(scope, goal, true, span)?;
        let once = self.once(holds.clone(), scope, goal, span)?;
        self.in_order([once, negation(holds)].concat(), span)
    }

    fn in_order(&mut self, alternatives: Alternatives, span: Span) -> Result<Alternatives> {
        let marker = only(self.plain_marker("callWithOptional", span));
        self.conjunction(vec![marker, alternatives])
    }

    pub(super) fn if_then_else(
        &mut self,
        scope: &Scope,
        arguments: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let goals: [Pattern; 3] =
            self.arguments(arguments, "({ condition } { then } { else })", span)?;
        let is_uneven = self.has_uneven_branches(&goals, arguments);
        let [condition, then, otherwise] =
            goals.clone().map(|goal| self.goal(scope, &goal, true, span));
        let (condition, then, otherwise) = (condition?, then?, otherwise?);
        if then.is_empty() {
            return self.conjunction(vec![negation(condition), otherwise]);
        }
        if !is_uneven {
            return self.first_that_applies(condition, [then, otherwise], scope, arguments, span);
        }
        let once = self.once(condition.clone(), scope, &goals[0], span)?;
        let taken = self.conjunction(vec![once, then])?;
        let not_taken = self.conjunction(vec![negation(condition), otherwise])?;
        self.in_order([taken, not_taken].concat(), span)
    }

    /// Whether only one branch gives a value to a variable that is used later, so that no one
    /// relation can hold the answers of both.
    fn has_uneven_branches(
        &self,
        [condition, then, otherwise]: &[Pattern; 3],
        all: &Pattern,
    ) -> bool {
        let found_by = |goals: &[&Pattern]| {
            let (mut given, mut read) = (VarSet::new(), VarSet::new());
            goals
                .iter()
                .for_each(|goal| note_uses(goal, &self.context.terms, &mut given, &mut read));
            &given - &self.written_before
        };
        !(&found_by(&[condition, then]) ^ &found_by(&[otherwise]))
            .is_disjoint(&self.used_outside(all))
    }

    fn used_outside(&self, part: &Pattern) -> VarSet {
        let mut inside: BTreeMap<Var, usize> = BTreeMap::new();
        part.visit_variables(&mut |variable| *inside.entry(variable).or_default() += 1);
        inside.retain(|&variable, &mut times| self.roles.occurs_more(variable, times));
        inside.into_keys().collect()
    }

    fn once(
        &mut self,
        holds: Alternatives,
        scope: &Scope,
        goal: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        self.first_that_applies(holds, [vec![Vec::new()], Vec::new()], scope, goal, span)
    }

    /// `written` is the part of the rule that the clauses stand for.
    fn first_that_applies(
        &mut self,
        condition: Alternatives,
        [then, otherwise]: [Alternatives; 2],
        scope: &Scope,
        written: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        [&condition, &then, &otherwise]
            .into_iter()
            .try_for_each(|it| refuse_inner_cuts(it, false))?;
        let outside = self.used_outside(written);
        let (Scope::Program(place) | Scope::Formula(place)) = scope;
        let mut shared = Pattern::variables_of([place]);
        let literals = [&condition, &then, &otherwise].into_iter().flatten().flatten();
        shared.extend(literals.flat_map(Literal::variables).filter(|it| outside.contains(it)));

        let program = &mut self.normaliser.unit.program;
        let head = program.declare_over("if_then_else", shared, &self.names, Role::Internal);
        let cut = only(self.plain_marker("callWithCut", span));
        let first = self.conjunction(vec![condition, cut, then])?;
        for body in [first, self.in_order(otherwise, span)?].concat() {
            self.add_clause(head.clone(), body, Direction::Backward);
        }
        Ok(only(Literal::Atom(head)))
    }

    /// One atom with a row for each solution of each alternative of a collection's goal. What an
    /// alternative leaves without a value is listed as a variable.
    pub(super) fn name_solutions(
        &mut self,
        bodies: Alternatives,
        template: &Pattern,
        span: Span,
    ) -> Result<Literal> {
        refuse_inner_cuts(&bodies, false)?;
        let bound_in = |body: &[Literal]| body.iter().flat_map(Literal::binds).collect::<VarSet>();
        let mut columns: VarSet = bodies.iter().flatten().flat_map(Literal::variables).collect();
        let alternative = self.fresh("alternative");
        columns.insert(alternative);

        let program = &mut self.normaliser.unit.program;
        let head = program.declare_over("solution", columns.clone(), &self.names, Role::Internal);
        let listed = Pattern::variables_of([template]);
        for (number, mut body) in bodies.into_iter().enumerate() {
            body.push(Literal::Equal(
                alternative.into(),
                self.context.terms.integer(number as i64).into(),
            ));
            for &variable in columns.difference(&bound_in(&body)) {
                let name = crate::logic::Term::Variable(&self.names[variable.index()]);
                let filler = if listed.contains(&variable) {
                    self.context.terms.intern(name)
                } else {
                    RDF_NIL
                };
                body.push(marker("callWithOptional", [&variable.into(), &filler.into()], span));
            }
            self.add_clause(head.clone(), body, Direction::Backward);
        }
        Ok(Literal::Atom(head))
    }

    fn plain_marker(&mut self, name: &str, span: Span) -> Literal {
        let truth = self.context.terms.boolean(true).into();
        marker(name, [&truth, &truth], span)
    }
}
