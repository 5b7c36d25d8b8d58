//! Keeps the calendar where `math:` computes with dates.
//!
//! A sum or a difference of dates is a number of seconds, which does not tell how long a month
//! is. Where a premise goes on with such a number, it gets the dates that the number came from.

use crate::analysis::AtomIndex;
use crate::builtins::operations::{AS_MOMENT, ELAPSED};
use crate::builtins::standard;
use crate::builtins::temporal::{Datatype, Temporal, months_may_occur};
use crate::builtins::variants::{TEMPORAL_LITERAL, WHOLE_SUM};
use crate::diagnostics::Span;
use crate::logic::{Clause, Direction, Literal, Pattern, Program, Terms, VarSet};

pub(super) fn follow_calendar(program: &mut Program, data_may_change: bool, terms: &Terms) {
    let knows_months = months_may_occur(terms);
    let has_months = data_may_change || knows_months;
    let backward =
        program.clauses.iter().filter(|it| has_months && it.direction == Direction::Backward);
    let backward_heads = &AtomIndex::new(backward.map(|clause| (&clause.head, ())));
    for clause in &mut program.clauses {
        let mut body = std::mem::take(&mut clause.body);
        Rewriting {
            clause,
            terms,
            has_months,
            knows_months,
            backward_heads,
            stored: VarSet::new(),
        }
        .conjunction(&mut body, Vec::new());
        clause.body = body;
    }
}

/// A sum or a difference of two terms that may be dates, or a multiple of months.
#[derive(Clone)]
struct Source {
    result: Pattern,
    operands: [Pattern; 2],
    is_difference: bool,
    /// Whether the result is a number even where it stands for a moment.
    is_seconds: bool,
}

/// The calls that give computed seconds their type back.
#[derive(Default)]
struct Typing {
    /// Those that have no call yet.
    sources: Vec<Source>,
    /// Seconds, each with its typed value.
    done: Vec<(Pattern, Pattern)>,
    calls: Vec<Literal>,
}

struct Rewriting<'a> {
    clause: &'a mut Clause,
    terms: &'a Terms,
    /// Whether months may occur, be it in the data that a bundle is given later.
    has_months: bool,
    /// Whether they occur already. Only then does plain arithmetic pay for following them.
    knows_months: bool,
    backward_heads: &'a AtomIndex<()>,
    /// The variables that stored statements bind, here or in a conjunction around this one.
    stored: VarSet,
}

impl Rewriting<'_> {
    fn conjunction(&mut self, body: &mut Vec<Literal>, around: Vec<Source>) {
        let mut calls = Vec::new();
        let stored_around = self.stored.clone();
        if self.has_months {
            let atoms = body.iter().filter_map(Literal::as_atom);
            let atoms = atoms.filter(|atom| self.backward_heads.candidates(atom).is_empty());
            self.stored.extend(atoms.flat_map(|atom| atom.variables()));
            self.name_differences(body);
            self.keep_moments(body, &around);
        }
        let sources = self.sources(body, &around);
        for literal in body.iter_mut() {
            self.choose_variant(literal);
            self.measure_elapsed(literal, &sources, &mut calls);
            if let Some(nested) = literal.nested_mut() {
                self.conjunction(nested, sources.clone());
            }
        }
        body.append(&mut calls);
        self.stored = stored_around;
    }

    fn is_stored(&self, pattern: &Pattern) -> bool {
        pattern.is_bound(&self.stored)
    }

    /// A difference of dates whose object is given months is a comparison with them.
    fn name_differences(&mut self, body: &mut Vec<Literal>) {
        let mut comparisons = Vec::new();
        for literal in body.iter_mut().filter(|_| self.knows_months).collect::<Vec<_>>() {
            if let Literal::Builtin(builtin, sides, span) = literal
                && *builtin == standard("math", "difference")
                && sides.iter().all(|side| self.is_stored(side))
                && self.may_have_months(&sides[1])
                && let Some(operands) = sides[0].list_members(self.terms)
                && operands.iter().all(|operand| self.may_be_date(operand))
            {
                let seconds = self.fresh();
                let given = std::mem::replace(&mut sides[1], seconds.clone());
                let sides = Box::new([seconds, given]);
                comparisons.push(Literal::Builtin(standard("math", "equalTo"), sides, *span));
            }
        }
        body.append(&mut comparisons);
    }

    fn sources(&self, body: &[Literal], around: &[Source]) -> Vec<Source> {
        let source = |literal: &Literal| {
            let Literal::Builtin(builtin, sides, _) = literal else { return None };
            let is_arithmetic = matches!(builtin.name, "sum" | "difference")
                && matches!(builtin.prefix, "math" | "temporal");
            let may_scale =
                builtin.prefix == "math" && matches!(builtin.name, "product" | "quotient");
            sides[1].as_var().filter(|_| self.has_months && (is_arithmetic || may_scale))?;
            let operands: [Pattern; 2] = sides[0].list_members(self.terms)?.try_into().ok()?;
            let has_date = is_arithmetic && operands.iter().any(|it| self.may_be_date(it));
            (has_date || self.may_give_months(&operands)).then(|| Source {
                result: sides[1].clone(),
                operands,
                is_difference: builtin.name == "difference",
                is_seconds: builtin.prefix == "math",
            })
        };
        body.iter().filter_map(source).chain(around.iter().cloned()).collect()
    }

    fn may_be(&self, pattern: &Pattern, test: fn(Temporal) -> bool) -> bool {
        let constant = pattern.as_const().and_then(|term| Temporal::of(term, self.terms));
        pattern.as_var().is_some() || constant.is_some_and(test)
    }

    fn may_be_date(&self, pattern: &Pattern) -> bool {
        self.may_be(pattern, |value| value.dated().is_some())
    }

    fn may_have_months(&self, pattern: &Pattern) -> bool {
        self.may_be(pattern, |value| value.calendar_duration().is_some())
    }

    fn may_give_months(&self, operands: &[Pattern; 2]) -> bool {
        self.knows_months && operands.iter().any(|operand| self.may_have_months(operand))
    }

    /// Whether a sum takes several steps, of which a later one may have a date or its months.
    fn may_mix_months(&self, members: &[Pattern]) -> bool {
        members.iter().skip(2).any(|it| self.may_be_date(it) || self.may_have_months(it))
            && members.iter().any(|it| self.may_be_date(it))
            && members.iter().any(|it| self.may_have_months(it))
    }

    fn fresh(&mut self) -> Pattern {
        self.clause.fresh_variable("time").into()
    }

    /// A date that has been moved stays a date for the next sum or difference, and computed months
    /// stay months.
    fn keep_moments(&mut self, body: &mut Vec<Literal>, around: &[Source]) {
        let mut typing = Typing { sources: self.sources(body, around), ..Typing::default() };
        for literal in body.iter_mut() {
            let Literal::Builtin(builtin, sides, span) = literal else { continue };
            let ("math", "sum" | "difference", Pattern::List(operands)) =
                (builtin.prefix, builtin.name, &mut sides[0])
            else {
                continue;
            };
            if operands.iter().filter(|operand| self.may_be(operand, |_| true)).count() < 2 {
                continue;
            }
            for operand in operands {
                *operand = self.typed(operand, &mut typing, *span);
            }
        }
        body.append(&mut typing.calls);
    }

    /// The date or the duration that computed seconds stand for, and any other operand as it is.
    fn typed(&mut self, operand: &Pattern, typing: &mut Typing, span: Span) -> Pattern {
        if let Some((_, typed)) = typing.done.iter().find(|(seconds, _)| seconds == operand) {
            return typed.clone();
        }
        let is_its = |source: &Source| source.is_seconds && source.result == *operand;
        let Some(at) = typing.sources.iter().position(is_its) else { return operand.clone() };
        let Source { result, operands, .. } = typing.sources.swap_remove(at);
        let operands = operands.map(|operand| self.typed(&operand, typing, span));
        let (inputs, typed) = ([result].into_iter().chain(operands).collect(), self.fresh());
        typing.calls.push(Literal::call(&AS_MOMENT, inputs, vec![typed.clone()], span));
        typing.done.push((operand.clone(), typed.clone()));
        typed
    }

    /// The time between two dates is compared with months, or divided by them, from its start.
    fn measure_elapsed(
        &mut self,
        literal: &mut Literal,
        sources: &[Source],
        calls: &mut Vec<Literal>,
    ) {
        let Literal::Builtin(builtin, sides, span) = literal else { return };
        if builtin.prefix != "math" || sources.is_empty() {
            return;
        }
        // Otherwise `math:equalTo` may be what gives one side its value.
        let is_months = |side: &Pattern| {
            sources.iter().any(|it| {
                it.result == *side
                    && !it.is_difference
                    && self.may_give_months(&it.operands)
                    && it.operands.iter().all(|operand| self.is_stored(operand))
            })
        };
        let is_computed = |side: &Pattern| sources.iter().any(|it| it.result == *side);
        let is_test =
            sides.iter().any(|it| self.is_stored(it) && !is_computed(it) || is_months(it));
        let pair = match (builtin.name, &mut **sides) {
            ("quotient" | "integerQuotient", [Pattern::List(operands), _]) => &mut operands[..],
            ("equalTo", sides) if is_test => sides,
            ("notEqualTo" | "lessThan" | "greaterThan", sides) => sides,
            ("notLessThan" | "notGreaterThan", sides) => sides,
            _ => return,
        };
        let [left, right] = pair else { return };
        let source_of = |seconds: &Pattern, duration: &Pattern| {
            let fits = |source: &&Source| {
                source.is_difference
                    && source.result == *seconds
                    && source.operands.iter().all(|operand| self.may_be_date(operand))
            };
            sources
                .iter()
                .find(fits)
                .filter(|_| seconds != duration && self.may_have_months(duration))
        };
        let (source, seconds, duration) = match (source_of(left, right), source_of(right, left)) {
            (Some(source), _) => (source, left, right),
            (_, Some(source)) => (source, right, left),
            _ => return,
        };
        let [end, start] = &source.operands;
        let sources = sources.iter().filter(|it| self.may_give_months(&it.operands)).cloned();
        let mut typing = Typing { sources: sources.collect(), ..Typing::default() };
        let months = self.typed(duration, &mut typing, *span);
        calls.append(&mut typing.calls);
        let inputs = [end, start, seconds, &months].map(Pattern::clone).to_vec();
        let numbers = [self.fresh(), self.fresh()];
        calls.push(Literal::call(&ELAPSED, inputs, numbers.to_vec(), *span));
        [*seconds, *duration] = numbers;
    }

    fn choose_variant(&self, literal: &mut Literal) {
        let Literal::Builtin(builtin, sides, _) = literal else { return };
        let members = || sides[0].list_members(self.terms).unwrap_or_default();
        let is_temporal = |it: &Pattern| it.as_const().and_then(|it| Datatype::of(it, self.terms));
        match (builtin.prefix, builtin.name) {
            ("log", "dtlit") if members().get(1).and_then(is_temporal).is_some() => {
                *builtin = TEMPORAL_LITERAL;
            }
            ("math", "sum") if self.has_months && self.may_mix_months(&members()) => {
                *builtin = WHOLE_SUM;
            }
            _ => {}
        }
    }
}
