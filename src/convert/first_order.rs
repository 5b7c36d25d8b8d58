//! Says with connectives and quantifiers what N3 says with built-ins and implicit scopes.

use std::collections::BTreeMap;

use crate::diagnostics::Result;
use crate::logic::vocabulary::{
    LOG_COLLECT_ALL_IN, LOG_FOR_ALL_IN, LOG_INCLUDES, LOG_NOT_INCLUDES, XSD_INTEGER,
};
use crate::logic::{
    Direction, Formula, Pattern, Rule, Sentence, SentenceKind, Statement, Term, Terms, Var, VarSet,
};
use crate::syntax::assembly::{conjunction, is_classical};
use crate::syntax::refusal::cannot_say;

/// Rewrites a rule or query so that TRIPLE and Metalog read it as it is meant.
pub(super) fn rewrite(sentence: &mut Sentence, terms: &Terms) -> Result<()> {
    let (body, head) = match &mut sentence.kind {
        SentenceKind::Rule(rule) => (&mut rule.body, Some(&rule.head)),
        SentenceKind::Query(query) => (&mut query.body, None),
    };
    let mut uses = Uses::default();
    head.into_iter().chain([&*body]).for_each(|formula| uses.add_formula(formula));
    *body = Rewriting { uses, terms }.formula(std::mem::replace(body, Formula::TRUE));
    let SentenceKind::Rule(rule) = &mut sentence.kind else { return Ok(()) };
    quantify_conclusion(rule).ok_or_else(|| {
        let what = "a variable that belongs to a quoted formula in a conclusion";
        cannot_say("TRIPLE or Metalog", what, sentence.span)
    })
}

/// A variable that is only in a forward conclusion is existential. Gives `None` if it is quoted:
/// then it stays a variable.
fn quantify_conclusion(rule: &mut Rule) -> Option<()> {
    if rule.direction == Direction::Backward || is_classical(&rule.head) {
        return Some(());
    }
    fn quotes(pattern: &Pattern, found: &impl Fn(&Pattern) -> bool) -> bool {
        match pattern {
            Pattern::Quoted(_) => found(pattern),
            _ => pattern.parts().any(|part| quotes(part, found)),
        }
    }
    let unbound = &rule.head.free_variables() - &rule.body.variables();
    let has_unbound = |quoted: &Pattern| !Pattern::variables_of([quoted]).is_disjoint(&unbound);
    let mut is_quoted = false;
    rule.head.visit_patterns(&mut |pattern| is_quoted |= quotes(pattern, &has_unbound));
    let head = std::mem::replace(&mut rule.head, Formula::TRUE);
    rule.head = Formula::exists(unbound.into_iter().collect(), flatten(head));
    (!is_quoted).then_some(())
}

fn flatten(formula: Formula) -> Formula {
    match formula {
        Formula::Exists(variables, inner) => Formula::exists(variables, flatten(*inner)),
        other => conjunction(vec![other]),
    }
}

/// How often each variable occurs, other than as the scope of a built-in.
#[derive(Default)]
struct Uses(BTreeMap<Var, usize>);

impl Uses {
    fn add_formula(&mut self, formula: &Formula) {
        match formula {
            Formula::Statement(statement) => {
                self.add_triple(&statement.terms);
                self.add_pattern(&statement.model);
            }
            Formula::Relation(_) => {
                formula.visit_patterns(&mut |pattern| self.add_pattern(pattern))
            }
            _ => formula.parts().into_iter().for_each(|part| self.add_formula(part)),
        }
    }

    fn add_triple(&mut self, triple: &[Pattern; 3]) {
        let scope = match triple[1].as_const() {
            Some(LOG_INCLUDES | LOG_NOT_INCLUDES) => Some(0),
            Some(LOG_FOR_ALL_IN | LOG_COLLECT_ALL_IN) => Some(2),
            _ => None,
        };
        for (position, pattern) in triple.iter().enumerate() {
            if scope != Some(position) || pattern.as_var().is_none() {
                self.add_pattern(pattern);
            }
        }
    }

    fn add_pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Var(variable) => *self.0.entry(*variable).or_default() += 1,
            Pattern::Quoted(quoted) => {
                quoted.triples.iter().for_each(|t| self.add_triple(&t.terms))
            }
            _ => pattern.parts().for_each(|part| self.add_pattern(part)),
        }
    }
}

struct Rewriting<'a> {
    uses: Uses,
    terms: &'a Terms,
}

impl Rewriting<'_> {
    fn formula(&self, formula: Formula) -> Formula {
        let each = |parts: Vec<Formula>| parts.into_iter().map(|part| self.formula(part)).collect();
        match formula {
            Formula::Statement(statement) => {
                self.scoped(&statement).unwrap_or(Formula::Statement(statement))
            }
            Formula::And(parts) => conjunction(each(parts)),
            Formula::Or(parts) => Formula::Or(each(parts)),
            Formula::Not(inner) => Formula::Not(Box::new(self.formula(*inner))),
            Formula::Exists(mut variables, inner) => {
                let inner = self.formula(*inner);
                let used = inner.variables();
                variables.retain(|variable| used.contains(variable));
                Formula::exists(variables, inner)
            }
            other => other,
        }
    }

    /// A built-in that asks the running program about a pattern, as a formula.
    fn scoped(&self, statement: &Statement) -> Option<Formula> {
        let [subject, predicate, object] = &statement.terms;
        let goal = |pattern| self.goal(pattern, &statement.model);
        match predicate.as_const()? {
            LOG_INCLUDES if self.is_program(subject) => goal(object),
            LOG_NOT_INCLUDES if self.is_program(subject) => {
                let goal = goal(object)?;
                Some(Formula::Not(Box::new(Formula::exists(self.local_to(&[&goal]), goal))))
            }
            LOG_FOR_ALL_IN if self.is_program(object) => {
                let Pattern::List(members) = subject else { return None };
                let [cases, claim] = &members[..] else { return None };
                let (cases, claim) = (goal(cases)?, goal(claim)?);
                let in_cases = cases.variables();
                let (each, some): (Vec<_>, _) = self
                    .local_to(&[&cases, &claim])
                    .into_iter()
                    .partition(|v| in_cases.contains(v));
                let rule =
                    Formula::Implies(Box::new(cases), Box::new(Formula::exists(some, claim)));
                Some(if each.is_empty() { rule } else { Formula::ForAll(each, Box::new(rule)) })
            }
            _ => None,
        }
    }

    /// A variable that nothing else mentions means the running program, as does an integer.
    fn is_program(&self, scope: &Pattern) -> bool {
        match scope {
            Pattern::Var(variable) => !self.uses.0.contains_key(variable),
            Pattern::Const(term) => matches!(self.terms.get(*term), Term::Literal(_, XSD_INTEGER)),
            _ => false,
        }
    }

    fn goal(&self, pattern: &Pattern, model: &Pattern) -> Option<Formula> {
        let Pattern::Quoted(quoted) = pattern else { return None };
        let triples = quoted.triples.iter();
        let statements =
            triples.map(|t| Formula::statement(t.terms.clone(), model.clone(), t.span));
        let goal = Formula::exists(quoted.existentials.clone(), Formula::And(statements.collect()));
        Some(self.formula(goal))
    }

    /// The free variables of some goals that occur nowhere else.
    fn local_to(&self, goals: &[&Formula]) -> Vec<Var> {
        let mut inside = Uses::default();
        goals.iter().for_each(|goal| inside.add_formula(goal));
        let free: VarSet = goals.iter().flat_map(|goal| goal.free_variables()).collect();
        let is_local = |v: &Var| inside.0.contains_key(v) && inside.0.get(v) == self.uses.0.get(v);
        free.into_iter().filter(is_local).collect()
    }
}
