//! Gives a built-in or an equality its direction, once it is known what is bound.

use crate::analysis::may_match;
use crate::builtins::operations::{
    BAG, BAG_ARRANGEMENT, FORMULA, FORMULA_SIZE, NUMBER_EQUAL, NUMBER_KEY, SET, SET_ARRANGEMENT,
    STATEMENT,
};
use crate::builtins::{Builtin, Fold, IDENTITY, Mode, Operation, Shape};
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, Quoted, RelationId, Role, Terms, VarSet,
};
use crate::passes::simplify::FALSE;

/// A longer list in a rule goes to the built-in whole.
const LONGEST_FOLD: usize = 32;

/// How a literal that is not an atom can run.
pub(super) enum Readiness {
    Direct,
    /// Only in a mode other than its first.
    Inverse,
    Staged,
}

enum Use {
    Mode(usize, &'static Mode),
    Fold(&'static Fold, Vec<Pattern>),
    Split(&'static Operation, Vec<Pattern>),
    /// No mode takes arguments of this form.
    Never,
}

impl Readiness {
    pub(super) fn of(literal: &Literal, bound: &VarSet, terms: &Terms) -> Option<Self> {
        let of_operation = |operation: &Operation| {
            if operation.evaluate.is_none() { Self::Staged } else { Self::Direct }
        };
        match literal {
            Literal::Equal(left, right) => {
                (left.is_bound(bound) || right.is_bound(bound)).then_some(Self::Direct)
            }
            Literal::Call(call) => call
                .inputs
                .iter()
                .all(|input| input.is_bound(bound))
                .then(|| of_operation(call.operation)),
            Literal::Builtin(builtin, sides, _) => {
                Some(match choose(builtin, sides, bound, terms)? {
                    Use::Mode(0, mode) => of_operation(mode.operation),
                    Use::Fold(..) | Use::Never => Self::Direct,
                    Use::Mode(..) | Use::Split(..) => Self::Inverse,
                })
            }
            _ => None,
        }
    }
}

/// The warning for a built-in that has no mode for arguments of this form, and so is false.
pub(super) fn misfit(literal: &Literal, terms: &Terms) -> Option<Diagnostic> {
    let Literal::Builtin(builtin, sides, span) = literal else { return None };
    let never = matches!(choose(builtin, sides, &VarSet::new(), terms)?, Use::Never);
    (never && literal.control().is_none()).then(|| {
        Diagnostic::new(format!("this rule never fires: {builtin} takes no arguments of this form"))
            .at(*span)
            .hint(builtin.summary)
    })
}

fn choose(
    builtin: &'static Builtin,
    [subject, object]: &[Pattern; 2],
    bound: &VarSet,
    terms: &Terms,
) -> Option<Use> {
    let members = builtin.fold.as_ref().zip(subject.list_members(terms));
    if let Some((fold, members)) = members.filter(|(_, members)| members.len() <= LONGEST_FOLD) {
        if subject.is_bound(bound) {
            return Some(Use::Fold(fold, members));
        }
        if let Some(split) = fold.split.filter(|_| object.is_bound(bound)) {
            return Some(Use::Split(split, members));
        }
    }
    let fit = |mode: &Mode| {
        Some(fits(mode.subject, subject, bound, terms)? & fits(mode.object, object, bound, terms)?)
    };
    let mut possible = builtin
        .modes
        .iter()
        .enumerate()
        .filter_map(|(n, mode)| Some((n, mode, fit(mode)?)))
        .peekable();
    if possible.peek().is_none() {
        return Some(Use::Never);
    }
    possible.find(|&(_, _, is_ready)| is_ready).map(|(number, mode, _)| Use::Mode(number, mode))
}

/// Whether a pattern has what a shape needs; `None` if it never can.
fn fits(shape: Shape, pattern: &Pattern, bound: &VarSet, terms: &Terms) -> Option<bool> {
    match (shape, pattern) {
        (Shape::In | Shape::ListIn, _) => Some(pattern.is_bound(bound)),
        (Shape::Out, _) => Some(true),
        (Shape::Tuple(_), Pattern::Var(variable)) => {
            Some(bound.contains(variable) || is_all_output(shape))
        }
        (Shape::Tuple(shapes), _) => {
            let members =
                pattern.list_members(terms).filter(|members| members.len() == shapes.len())?;
            shapes.iter().zip(&members).try_fold(true, |all, (shape, member)| {
                Some(all & fits(*shape, member, bound, terms)?)
            })
        }
    }
}

fn is_all_output(shape: Shape) -> bool {
    match shape {
        Shape::Tuple(shapes) => shapes.iter().copied().all(is_all_output),
        _ => shape == Shape::Out,
    }
}

/// The arguments of an operation, and the equalities that come after it.
#[derive(Default)]
struct Wiring {
    inputs: Vec<Pattern>,
    outputs: Vec<Pattern>,
    after: Vec<Literal>,
}

pub(super) struct Directions<'a> {
    pub(super) clause: &'a mut Clause,
    pub(super) terms: &'a mut Terms,
    pub(super) program: &'a mut Program,
    pub(super) bound: &'a VarSet,
    /// The variables that the demand gives.
    pub(super) given: &'a VarSet,
    /// The variables of stored atoms, here or in a conjunction around this one.
    pub(super) stored: &'a VarSet,
    pub(super) stored_atoms: &'a [Atom],
    pub(super) literals: Vec<Literal>,
}

impl Directions<'_> {
    /// The literals that do the work of one that is ready, in order.
    pub(super) fn direct(mut self, literal: Literal) -> Vec<Literal> {
        match literal {
            Literal::Builtin(builtin, sides, span) => {
                match choose(builtin, &sides, self.bound, self.terms) {
                    Some(Use::Mode(_, mode)) => self.mode(mode, &sides, span),
                    Some(Use::Fold(fold, members)) => self.fold(fold, members, &sides[1], span),
                    Some(Use::Split(split, members)) => self.split(split, members, &sides[1], span),
                    Some(Use::Never) | None => self.literals.push(FALSE),
                }
            }
            Literal::Equal(whole, Pattern::Quoted(quoted)) => self.formula(whole, &quoted),
            Literal::Equal(whole, Pattern::Set(members)) => {
                self.collection(whole, members, &SET, &SET_ARRANGEMENT)
            }
            Literal::Equal(whole, Pattern::Bag(members)) => {
                self.collection(whole, members, &BAG, &BAG_ARRANGEMENT)
            }
            Literal::Equal(left, right) if !right.is_bound(self.bound) => {
                self.literals.push(Literal::Equal(right, left))
            }
            other => self.literals.push(other),
        }
        self.literals
    }

    fn fresh(&mut self, name: &str) -> Pattern {
        self.clause.fresh_variable(name).into()
    }

    fn call(
        &mut self,
        operation: &'static Operation,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
        span: Span,
    ) {
        self.literals.push(match (&inputs[..], &outputs[..]) {
            ([input], [output]) if *operation == IDENTITY => {
                Literal::Equal(output.clone(), input.clone())
            }
            _ => Literal::call(operation, inputs, outputs, span),
        });
    }

    fn mode(&mut self, mode: &'static Mode, [subject, object]: &[Pattern; 2], span: Span) {
        let mut wiring = Wiring::default();
        self.wire(mode.subject, subject, &mut wiring);
        self.wire(mode.object, object, &mut wiring);
        match &wiring.outputs[..] {
            [output] if mode.operation.numeric => {
                self.compute(mode.operation, wiring.inputs, output, span)
            }
            _ => self.call(mode.operation, wiring.inputs, wiring.outputs, span),
        }
        self.literals.append(&mut wiring.after);
    }

    fn wire(&mut self, shape: Shape, pattern: &Pattern, wiring: &mut Wiring) {
        match shape {
            Shape::In | Shape::ListIn => wiring.inputs.push(pattern.clone()),
            Shape::Out => wiring.outputs.push(pattern.clone()),
            Shape::Tuple(shapes) => {
                let members = pattern.list_members(self.terms).unwrap_or_else(|| {
                    let members: Vec<Pattern> =
                        shapes.iter().map(|_| self.fresh("member")).collect();
                    let list = Pattern::List(members.clone());
                    if is_all_output(shape) {
                        wiring.after.push(Literal::Equal(pattern.clone(), list));
                    } else {
                        self.literals.push(Literal::Equal(list, pattern.clone()));
                    }
                    members
                });
                shapes
                    .iter()
                    .zip(&members)
                    .for_each(|(shape, member)| self.wire(*shape, member, wiring));
            }
        }
    }

    fn fold(
        &mut self,
        fold: &'static Fold,
        mut members: Vec<Pattern>,
        result: &Pattern,
        span: Span,
    ) {
        while members.len() < 2 {
            members.insert(0, (fold.start)(self.terms).into());
        }
        let (mut so_far, last) = (members[0].clone(), members.len() - 1);
        for member in &members[1..last] {
            let next = self.fresh("partial");
            self.call(fold.step, vec![so_far, member.clone()], vec![next.clone()], span);
            so_far = next;
        }
        self.compute(fold.step, vec![so_far, members[last].clone()], result, span);
    }

    fn split(
        &mut self,
        split: &'static Operation,
        members: Vec<Pattern>,
        whole: &Pattern,
        span: Span,
    ) {
        let mut rest = whole.clone();
        for member in &members[..members.len() - 1] {
            let next = self.fresh("rest");
            self.call(split, vec![rest], vec![member.clone(), next.clone()], span);
            rest = next;
        }
        self.literals.extend(members.last().map(|last| Literal::Equal(last.clone(), rest)));
    }

    /// A number that is also written in the rule, or found in the data, is compared by value.
    /// Whether the data or the computation comes first then makes no difference.
    fn compute(
        &mut self,
        operation: &'static Operation,
        inputs: Vec<Pattern>,
        output: &Pattern,
        span: Span,
    ) {
        let is_plain = |variable| {
            !self.stored.contains(&variable)
                && (self.given.contains(&variable) || !self.bound.contains(&variable))
        };
        if !operation.numeric || output.as_var().is_some_and(is_plain) {
            return self.call(operation, inputs, vec![output.clone()], span);
        }
        let value = self.fresh("value");
        self.call(operation, inputs, vec![value.clone()], span);
        if output.as_var().is_none() && output.is_bound(self.bound) {
            return self.call(&NUMBER_EQUAL, vec![value, output.clone()], Vec::new(), span);
        }
        if output.is_bound(self.bound) {
            // By key, as below: `NUMBER_EQUAL` rounds a decimal to compare it with a double.
            let key = self.fresh("key");
            self.call(&NUMBER_KEY, vec![value], vec![key.clone()], span);
            return self.call(&NUMBER_KEY, vec![output.clone()], vec![key], span);
        }
        let holds_it = |atom: &&Atom| {
            output.as_var().is_some_and(|variable| atom.variables().contains(&variable))
        };
        let Some(atom) = self.stored_atoms.iter().find(holds_it) else {
            return self.literals.push(FALSE);
        };
        let key = self.fresh("key");
        let relation = self.program.declare("spelling", ["value", "term"], Role::Internal);
        let spelling = Atom { relation, args: vec![key.clone(), output.clone()] };
        let keyed = Literal::call(&NUMBER_KEY, vec![output.clone()], vec![key.clone()], span);
        self.program
            .clauses
            .push(self.clause.sibling(spelling.clone(), vec![Literal::Atom(atom.clone()), keyed]));
        self.call(&NUMBER_KEY, vec![value], vec![key], span);
        self.literals.push(Literal::Atom(spelling));
    }

    fn formula(&mut self, whole: Pattern, quoted: &Quoted) {
        let triples: Vec<Atom> = (quoted.triples.iter())
            .map(|triple| Atom { relation: RelationId::HOLDS, args: triple.terms.to_vec() })
            .collect();
        let span = quoted.triples.first().map_or(Span::NONE, |triple| triple.span);
        if whole.is_bound(self.bound) {
            for triple in &triples {
                self.call(&STATEMENT, vec![whole.clone()], triple.args.clone(), span);
            }
            let may_repeat = |at: usize| {
                triples[..at].iter().any(|other| may_match(other, &triples[at], self.terms))
            };
            if !(0..triples.len()).any(may_repeat) {
                let size = self.terms.integer(triples.len() as i64);
                return self.call(&FORMULA_SIZE, vec![whole], vec![size.into()], span);
            }
        }
        let triples = triples.into_iter().map(|triple| Pattern::List(triple.args)).collect();
        self.call(&FORMULA, vec![Pattern::List(triples)], vec![whole], span);
    }

    fn collection(
        &mut self,
        whole: Pattern,
        members: Vec<Pattern>,
        build: &'static Operation,
        arrange: &'static Operation,
    ) {
        if whole.is_bound(self.bound) {
            let length = self.terms.integer(members.len() as i64);
            self.call(
                arrange,
                vec![whole, length.into()],
                vec![Pattern::List(members)],
                Span::NONE,
            );
        } else {
            self.call(build, vec![Pattern::List(members)], vec![whole], Span::NONE);
        }
    }
}
