//! For a goal that fails: the rules that come nearest, and the premise that each lacks.
//!
//! The engine is asked for each prefix of each candidate's body, so backward rules, built-ins and
//! negation count just as they do in a run.

use std::collections::BTreeMap;

use super::derivation::Instance;
use super::explanation::{NearRule, Source, Unproved};
use super::inquiry::{Inquiry, Purpose};
use crate::Context;
use crate::analysis::{Substitution, may_match};
use crate::diagnostics::{ErrorKind, Result};
use crate::logic::{Atom, Clause, Literal, Pattern, Var, VarSet};

const RULES_SHOWN: usize = 5;
/// Trying more rules than this for one statement takes longer than it is worth.
const RULES_TRIED: usize = 300;

/// How far a clause gets.
struct Attempt {
    /// The number of the source clause.
    source: usize,
    /// Its instance for what is wanted, with the values of the premises that hold.
    clause: Clause,
    satisfied: usize,
}

impl Inquiry {
    pub(super) fn unproved(&mut self, part: usize, context: &mut Context) -> Result<Unproved> {
        let supposing = self.parts[part].obligation.is_general().then_some(part);
        let alternatives = self.alternatives(&self.parts[part]).into_iter();
        let alternatives = alternatives.map(|number| (number, self.axiom(number, &context.terms)));
        let mut attempts = self.attempt(alternatives.collect(), supposing, context)?;
        attempts.sort_by_key(Attempt::missing);
        let Some(nearest) = attempts.first() else {
            let lacks = "false".to_owned();
            return Ok(Unproved { holds: Vec::new(), lacks, rules: Vec::new() });
        };
        let (holds, lacks) = self.progress(nearest, context);
        let wanted = nearest.clause.body[nearest.satisfied].as_atom();
        let candidates =
            wanted.map(|atom| self.rules_for(atom, &nearest.clause.variables, context));
        let mut attempts = self.attempt(candidates.unwrap_or_default(), supposing, context)?;
        attempts.retain(|attempt| {
            attempt.clause.body[attempt.satisfied].as_atom() != Some(&attempt.clause.head)
        });
        attempts.sort_by_key(|attempt| {
            let is_library = self.purposes[attempt.source] == Purpose::Prelude;
            (is_library, attempt.satisfied == 0, attempt.missing())
        });
        let rule = |attempt: &Attempt| {
            let (holds, lacks) = self.progress(attempt, context);
            NearRule { source: Source::of_rule(&attempt.clause.origin, context), holds, lacks }
        };
        Ok(Unproved { holds, lacks, rules: attempts.iter().take(RULES_SHOWN).map(rule).collect() })
    }

    /// The premises that hold, and the first that does not.
    fn progress(&self, attempt: &Attempt, context: &Context) -> (Vec<String>, String) {
        let (wording, body) =
            (self.wording(&attempt.clause.variables, context), &attempt.clause.body);
        let holds = body[..attempt.satisfied].iter().map(|literal| wording.literal(literal));
        (holds.collect(), wording.literal(&body[attempt.satisfied]))
    }

    /// The instance for a wanted atom of each rule that could conclude it, the user's first.
    fn rules_for(
        &self,
        wanted: &Atom,
        names: &[String],
        context: &mut Context,
    ) -> Vec<(usize, Clause)> {
        let clauses = &self.program().clauses;
        let mut numbers: Vec<usize> = self.rules().collect();
        numbers.retain(|&number| may_match(&clauses[number].head, wanted, &context.terms));
        numbers.sort_by_key(|&number| self.purposes[number] == Purpose::Prelude);
        let instance = |number: usize| {
            let mut clause = self.axiom(number, &context.terms);
            let own = |variable: Var| (variable, clause.fresh_variable(&names[variable.index()]));
            let renamed: BTreeMap<_, _> = wanted.variables().into_iter().map(own).collect();
            let mut args = wanted.args.clone();
            for arg in &mut args {
                arg.substitute(&mut |variable| renamed.get(&variable).map(|&own| own.into()));
            }
            let unifier = Substitution::unifying(&clause.head.args, &args, &context.terms)?;
            Some((number, unifier.instance(&clause, &mut context.terms)))
        };
        numbers.into_iter().filter_map(instance).take(RULES_TRIED).collect()
    }

    /// How far each clause gets, leaving out those that hold and those that cannot be asked.
    fn attempt(
        &mut self,
        candidates: Vec<(usize, Clause)>,
        supposing: Option<usize>,
        context: &mut Context,
    ) -> Result<Vec<Attempt>> {
        if candidates.is_empty() {
            return Ok(Vec::new());
        }
        match self.attempt_together(&candidates, supposing, context) {
            Err(error) if matches!(error.kind, ErrorKind::Unsupported | ErrorKind::Input) => {
                let (front, back) = candidates.split_at(candidates.len() / 2);
                if front.is_empty() {
                    return Ok(Vec::new());
                }
                let mut attempts = self.attempt(front.to_vec(), supposing, context)?;
                attempts.append(&mut self.attempt(back.to_vec(), supposing, context)?);
                Ok(attempts)
            }
            outcome => outcome,
        }
    }

    fn attempt_together(
        &mut self,
        candidates: &[(usize, Clause)],
        supposing: Option<usize>,
        context: &mut Context,
    ) -> Result<Vec<Attempt>> {
        let (first, mut attempts, mut prefixes) = (self.purposes.len(), Vec::new(), Vec::new());
        for (source, clause) in candidates {
            let clause = Clause { body: most_telling_first(&clause.body), ..clause.clone() };
            // A whole body is asked only of a rule: the goal is known to fail.
            let longest = clause.body.len()
                - usize::from(
                    self.purposes[*source] == Purpose::Question && !clause.body.is_empty(),
                );
            for length in 1..=longest {
                let head = self.probe_head(Vec::new(), &[]);
                let body = clause.body[..length].to_vec();
                self.add_probe(clause.sibling(head, body));
                prefixes.push((attempts.len(), length));
            }
            attempts.push(Attempt { source: *source, clause, satisfied: 0 });
        }
        let probes = first..self.purposes.len();
        let mut furthest: BTreeMap<usize, Instance> = BTreeMap::new();
        if !probes.is_empty() {
            let trace = context
                .without_warnings(|context| self.trace(supposing, probes.clone(), context))?;
            for instance in trace.instances(|number| probes.contains(&number)) {
                let (attempt, length) = prefixes[instance.clause - first];
                if length > attempts[attempt].satisfied {
                    attempts[attempt].satisfied = length;
                    furthest.insert(attempt, instance);
                }
            }
        }
        for (attempt, instance) in furthest {
            attempts[attempt].clause.change_patterns(&mut |pattern| {
                instance.apply(pattern);
                pattern.fold_constants(&mut context.terms);
            });
        }
        attempts.retain(|attempt| attempt.missing() > 0);
        Ok(attempts)
    }
}

impl Attempt {
    fn missing(&self) -> usize {
        self.clause.body.len() - self.satisfied
    }
}

/// A body in an order whose prefixes can be asked: each computation as soon as it has its input,
/// and otherwise the atom that has fewest unknowns.
fn most_telling_first(body: &[Literal]) -> Vec<Literal> {
    let (mut pending, mut ordered, mut bound) = (body.to_vec(), Vec::new(), VarSet::new());
    let turn = |literal: &Literal, bound: &VarSet| {
        let is_bound = |pattern: &Pattern| pattern.is_bound(bound);
        let is_ready = match literal {
            Literal::Atom(atom) => return (1, atom.variables().difference(bound).count()),
            Literal::Not(_) | Literal::Collect(_) | Literal::Aggregate(_) => return (2, 0),
            Literal::Equal(left, right) => is_bound(left) || is_bound(right),
            Literal::Call(call) => call.inputs.iter().all(is_bound),
            Literal::Builtin(builtin, sides, _) => {
                let computes = builtin.modes.first().is_some_and(|mode| mode.operation.outputs > 0);
                is_bound(&sides[0]) && (computes || is_bound(&sides[1]))
            }
        };
        (if is_ready { 0 } else { 3 }, 0)
    };
    while let Some(next) = (0..pending.len()).min_by_key(|&at| turn(&pending[at], &bound)) {
        let literal = pending.remove(next);
        bound.append(&mut literal.binds());
        ordered.push(literal);
    }
    ordered
}
