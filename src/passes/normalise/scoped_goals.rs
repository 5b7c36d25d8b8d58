//! The built-ins that ask a formula, or the running program, about a quoted goal. They become
//! joins, negation and aggregation.

use super::Lowering;
use super::body::{Alternatives, negation, only};
use crate::builtins::operations::{CONCLUSION, FORMULA_SIZE, GOAL, INCLUDES, STATEMENT, UNCONS};
use crate::builtins::{Control, builtin_named, standard};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, GOAL_HELPER, RDF_FIRST, RDF_REST, XSD_BOOLEAN, XSD_INTEGER,
};
use crate::logic::{Collect, Literal, Pattern, Quoted, QuotedTriple, Term, VarSet};

/// What a goal is asked of.
pub(super) enum Scope {
    /// This model of the running program.
    Program(Pattern),
    Formula(Pattern),
}

impl Lowering<'_> {
    pub(super) fn control(
        &mut self,
        control: Control,
        triple @ [subject, _, object]: &[Pattern; 3],
        model: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let (scope, goal) = match control.scope_position() {
            _ if control == Control::Supports => return self.supports(subject, object, span),
            Some(at) => (self.scope(&triple[at], model, span), &triple[2 - at]),
            None => (Scope::Program(model.clone()), object),
        };
        let holds = match control {
            Control::Includes | Control::Supports => {
                let holds = self.goal(&scope, goal, false, span)?;
                if holds.iter().all(|body| !body.is_empty()) {
                    return Ok(holds);
                }
                holds
            }
            Control::NotIncludes => negation(self.goal(&scope, goal, false, span)?),
            Control::IncludesNotBind => negation(negation(self.goal(&scope, goal, false, span)?)),
            Control::CollectAll | Control::FindAll => self.collect_all(&scope, goal, span)?,
            Control::Map => self.map(subject, object, model, span)?,
            Control::ForAll => self.for_all(&scope, goal, span)?,
            Control::IfThenElse => self.if_then_else(&scope, goal, span)?,
            Control::Optional => self.optional(&scope, goal, span)?,
            Control::Ignore => self.ignore(&scope, goal, span)?,
            Control::Bound => only(super::control::marker("bound", [subject, object], span)),
            Control::Call
            | Control::CallNotBind
            | Control::Disjunction
            | Control::WithOptional
            | Control::Cut => self.calls(control, &scope, [subject, object], span)?,
        };
        self.within(&scope, holds, span)
    }

    /// The ways in which a goal holds, whether it is written in the rule or computed.
    pub(super) fn goal(
        &mut self,
        scope: &Scope,
        goal: &Pattern,
        with_builtins: bool,
        span: Span,
    ) -> Result<Alternatives> {
        if let Some(written) = self.written_goal(goal) {
            return self.ask(scope, &written, with_builtins);
        }
        if self.is_false(goal) {
            return Ok(Vec::new());
        }
        let goal = self.input(goal);
        Ok(match scope {
            Scope::Formula(formula) => {
                only(Literal::call(&INCLUDES, vec![formula.clone(), goal], Vec::new(), span))
            }
            Scope::Program(model) if *model != DEFAULT_MODEL.into() => {
                return Err(goal_not_written(span));
            }
            // The driver names the formula, and adds a backward rule from it to that name.
            Scope::Program(model) => {
                let name = Pattern::Var(self.fresh("goal"));
                let named = Literal::call(&GOAL, vec![goal], vec![name.clone()], span);
                let helper = self.context.terms.iri(GOAL_HELPER).into();
                let holds = self.statement_atom([name.clone(), helper, name], model.clone());
                vec![vec![named, Literal::Atom(holds)]]
            }
        })
    }

    pub(super) fn is_false(&self, goal: &Pattern) -> bool {
        let term = goal.as_const().map(|term| self.context.terms.get(term));
        term == Some(Term::Literal("false", XSD_BOOLEAN))
    }

    fn supports(
        &mut self,
        subject: &Pattern,
        object: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let closure = Pattern::Var(self.fresh("conclusion"));
        let concludes =
            Literal::call(&CONCLUSION, vec![self.input(subject)], vec![closure.clone()], span);
        let holds = self.goal(&Scope::Formula(closure), object, false, span)?;
        self.conjunction(vec![only(concludes), holds])
    }

    fn collect_all(
        &mut self,
        scope: &Scope,
        arguments: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let [template, goal, result] =
            self.arguments(arguments, "(template { pattern } list)", span)?;
        let goal = self.written_goal(&goal).ok_or_else(|| goal_not_written(span))?;
        let bodies = self.ask(scope, &goal, true)?;
        let template = self.input(&template);
        self.collection(template, bodies, result, span)
    }

    fn map(
        &mut self,
        subject: &Pattern,
        result: &Pattern,
        model: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        let [list, predicate] = self.arguments(subject, "(list predicate)", span)?;
        let [member, value] = ["member", "value"].map(|name| Pattern::Var(self.fresh(name)));
        let sides = Box::new([self.input(&list), member.clone()]);
        let each = only(Literal::Builtin(standard("list", "member"), sides, span));
        let mapped = self.triple(&[member, predicate, value.clone()], model, span)?;
        let bodies = self.conjunction(vec![each, mapped])?;
        self.collection(value, bodies, result.clone(), span)
    }

    fn collection(
        &mut self,
        template: Pattern,
        mut bodies: Alternatives,
        mut result: Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        // What the alternatives share stays in the collection, which may follow its order.
        let mut shared = take_shared_start(&mut bodies);
        bodies.iter_mut().chain([&mut shared]).for_each(|body| self.count_repeated_members(body));
        if bodies.len() > 1 {
            shared.push(self.name_solutions(bodies, &template, span)?);
            bodies = vec![shared];
        }
        let mut tests = Vec::new();
        self.open(&mut result, &mut tests);
        tests.push(match bodies.pop() {
            None => Literal::Equal(result, self.context.terms.list(&[]).into()),
            Some(body) if body.is_empty() => Literal::Equal(result, Pattern::List(vec![template])),
            Some(body) => Literal::Collect(Box::new(Collect { template, body, result })),
        });
        Ok(vec![tests])
    }

    fn for_all(&mut self, scope: &Scope, arguments: &Pattern, span: Span) -> Result<Alternatives> {
        let [cases, claim] = self.arguments(arguments, "({ pattern } { pattern })", span)?;
        let goals = self.written_goal(&cases).zip(self.written_goal(&claim));
        let (cases, claim) = goals.ok_or_else(|| goal_not_written(span))?;
        let parts = vec![self.ask(scope, &cases, true)?, negation(self.ask(scope, &claim, true)?)];
        self.normaliser.rules_with_for_all.insert(self.origin.span);
        Ok(negation(self.conjunction(parts)?))
    }

    pub(super) fn arguments<const N: usize>(
        &self,
        subject: &Pattern,
        form: &str,
        span: Span,
    ) -> Result<[Pattern; N]> {
        let members = subject.list_members(&self.context.terms);
        members.and_then(|members| members.try_into().ok()).ok_or_else(|| {
            Diagnostic::new(format!("the arguments of this built-in must be written as {form}"))
                .at(span)
                .into_error(ErrorKind::Input)
        })
    }

    /// A variable that nothing else mentions means the running program. So do EYE's forms with a
    /// level, `1` and `(?scope 1)`; the level is not needed, since strata are worked out.
    fn scope(&mut self, scope: &Pattern, model: &Pattern, span: Span) -> Scope {
        match scope {
            Pattern::Var(variable) if self.roles.is_only_a_scope(*variable) => {
                Scope::Program(model.clone())
            }
            Pattern::Const(term) => match self.context.terms.get(*term) {
                Term::Literal(_, XSD_INTEGER) => Scope::Program(model.clone()),
                Term::Literal("true", XSD_BOOLEAN) => {
                    Scope::Formula(self.context.terms.formula(Vec::new()).into())
                }
                Term::Formula(_) => Scope::Formula(scope.clone()),
                _ => {
                    let warning =
                        Diagnostic::new("this scope is not a formula, so the built-in is false")
                            .at(span);
                    self.warn(warning.hint("for the running program, write a variable that is used nowhere else; for a document, use log:semantics"));
                    Scope::Formula(scope.clone())
                }
            },
            Pattern::List(parts) if matches!(parts[..], [Pattern::Var(_), Pattern::Const(_)]) => {
                Scope::Program(model.clone())
            }
            _ => Scope::Formula(self.input(scope)),
        }
    }

    /// Nothing is true of a scope that is not a formula, not even a negation.
    fn within(&mut self, scope: &Scope, holds: Alternatives, span: Span) -> Result<Alternatives> {
        match scope {
            Scope::Formula(formula) => {
                let size = vec![self.fresh("size").into()];
                let is_formula = Literal::call(&FORMULA_SIZE, vec![formula.clone()], size, span);
                self.conjunction(vec![only(is_formula), holds])
            }
            Scope::Program(_) => Ok(holds),
        }
    }

    pub(super) fn written_goal(&self, goal: &Pattern) -> Option<Quoted> {
        match goal {
            Pattern::Quoted(quoted) => Some((**quoted).clone()),
            Pattern::Var(variable) => self.written_goal(self.roles.formulas.get(variable)?),
            Pattern::Const(term) => (self.context.terms.get(*term)
                == Term::Literal("true", XSD_BOOLEAN))
            .then(Quoted::default),
            _ => None,
        }
    }

    /// A formula includes only what it states, but an aggregate over one may use built-ins.
    fn ask(&mut self, scope: &Scope, goal: &Quoted, with_builtins: bool) -> Result<Alternatives> {
        let known_lists = known_lists(goal);
        let mut parts = Vec::new();
        for QuotedTriple { terms, span } in &goal.triples {
            let builtin = builtin_named(&terms[1], &self.context.terms).filter(|_| with_builtins);
            parts.push(match (scope, builtin) {
                (Scope::Program(model), _) => self.triple(terms, model, *span)?,
                (Scope::Formula(_), Some(builtin)) => {
                    self.builtin(builtin, terms, &DEFAULT_MODEL.into(), *span)?
                }
                (Scope::Formula(formula), None) => {
                    vec![self.stated_in(formula, terms, &known_lists, *span)]
                }
            });
        }
        self.conjunction(parts)
    }

    fn stated_in(
        &mut self,
        formula: &Pattern,
        terms: &[Pattern; 3],
        lists: &VarSet,
        span: Span,
    ) -> Vec<Literal> {
        let (mut literals, mut terms) = (Vec::new(), terms.to_vec());
        terms.iter_mut().for_each(|term| self.open(term, &mut literals));
        let is_list = terms[0].list_members(&self.context.terms).is_some()
            || terms[0].as_var().is_some_and(|variable| lists.contains(&variable));
        literals.push(match terms[1].as_const() {
            Some(part @ (RDF_FIRST | RDF_REST)) if is_list => {
                let mut outputs = vec![terms[2].clone(), self.fresh("other").into()];
                outputs.rotate_left(usize::from(part == RDF_REST));
                Literal::call(&UNCONS, vec![terms[0].clone()], outputs, span)
            }
            _ => Literal::call(&STATEMENT, vec![formula.clone()], terms, span),
        });
        literals
    }
}

/// The variables that get a value other than as the subject of `rdf:first` or `rdf:rest`. Lists in
/// a formula are terms, so those are taken apart and not looked up.
fn known_lists(goal: &Quoted) -> VarSet {
    let binding = goal.triples.iter().flat_map(|triple| {
        let is_cell = matches!(triple.terms[1], Pattern::Const(RDF_FIRST | RDF_REST));
        &triple.terms[usize::from(is_cell)..]
    });
    Pattern::variables_of(binding)
}

/// Takes off the literals with which each of several alternatives starts, up to any marker.
fn take_shared_start(bodies: &mut Alternatives) -> Vec<Literal> {
    let [first, _, ..] = &bodies[..] else { return Vec::new() };
    let is_shared = |&(at, literal): &(usize, &Literal)| {
        literal.control().is_none() && bodies.iter().all(|body| body.get(at) == Some(literal))
    };
    let shared: Vec<Literal> =
        first.iter().enumerate().take_while(is_shared).map(|(_, it)| it.clone()).collect();
    bodies.iter_mut().for_each(|body| _ = body.drain(..shared.len()));
    shared
}

fn goal_not_written(span: Span) -> Error {
    Diagnostic::new("no engine can go through the matches of a pattern that is computed")
        .at(span)
        .hint("write the pattern as `{ … }` in the rule, or derive a rule that has it")
        .into_error(ErrorKind::Unsupported)
}
