//! A lemma for each step of a derivation, and the theorems of the goal.
//!
//! Each lemma is given the instance of its rule and the lemmas of its premises, so that under the
//! minimal theory nothing is left to search for.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use foldhash::HashMap;

use super::arithmetic;
use super::book::Writer;
use super::forms::{Forms, application, implication, stacked};
use super::names::{filled, variables};
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::explain::{
    Condition, GoalPart, Instance, Premise, Purpose, Reason, premises, step_variables,
};
use crate::provers::labels::{CHAIN, one_line};

/// What a later step needs of an earlier one.
#[derive(Clone, Default)]
struct Established {
    /// The axioms and lemmas that together give the step's conclusion.
    events: Vec<String>,
    /// The part of the goal whose hypothesis it rests on.
    supposing: Option<usize>,
}

#[derive(Default)]
struct Lemmas {
    text: String,
    count: usize,
    steps: HashMap<usize, Established>,
    /// The event for each ground condition.
    conditions: HashMap<String, String>,
    hypotheses: BTreeMap<usize, Vec<String>>,
}

impl Lemmas {
    fn add(&mut self, name: &str, comment: &str, statement: &str, hint: &str) {
        let event = format!("(defthm {name}\n  {statement}\n  :rule-classes nil{hint})");
        let _ = writeln!(self.text, "; {}\n{event}\n", one_line(comment));
    }

    fn under(&self, supposing: Option<usize>, conclusion: &str) -> String {
        let hypotheses = supposing.and_then(|part| self.hypotheses.get(&part));
        implication(hypotheses.map_or(&[], Vec::as_slice), conclusion)
    }
}

fn using(events: &[String]) -> String {
    let mut seen = BTreeSet::new();
    let events: Vec<String> = events.iter().filter(|event| seen.insert(*event)).cloned().collect();
    match events.is_empty() {
        true => String::new(),
        false => format!("\n  :hints ((\"Goal\" :use ({})))", filled(&events, 24)),
    }
}

impl Writer<'_> {
    /// The lemmas of some steps, in order, and the theorem of each part of the goal.
    pub(super) fn proof(&mut self, steps: &[usize]) -> Result<String> {
        let inquiry = self.forms.inquiry;
        if inquiry.parts.is_empty() {
            return Ok(String::new());
        }
        let mut lemmas = Lemmas::default();
        lemmas.text.push_str("(local (in-theory (theory 'minimal-theory)))\n\n");
        for (clause, purpose) in inquiry.program().clauses.iter().zip(&inquiry.purposes) {
            if let Purpose::Hypothesis(part) = purpose {
                lemmas
                    .hypotheses
                    .entry(*part)
                    .or_default()
                    .push(self.forms.atom(&clause.head, &[]));
            }
        }
        for &step in steps {
            let established = self.establish(step, &mut lemmas)?;
            lemmas.steps.insert(step, established);
        }
        for (number, part) in inquiry.parts.iter().enumerate() {
            self.theorem(number, part, &mut lemmas);
        }
        Ok(lemmas.text)
    }

    fn establish(&mut self, number: usize, lemmas: &mut Lemmas) -> Result<Established> {
        let Forms { inquiry, context, .. } = self.forms;
        let (step, mut so_far) = (&inquiry.steps[number], Established::default());
        for premise in step.premises.iter().filter_map(|premise| lemmas.steps.get(premise)) {
            so_far.events.extend_from_slice(&premise.events);
            so_far.supposing = so_far.supposing.or(premise.supposing);
        }
        let rule = match &step.reason {
            Reason::Rule(instance) => {
                so_far.events.append(&mut self.conditions(instance, lemmas)?);
                match inquiry.purposes[instance.clause] {
                    Purpose::Hypothesis(part) => {
                        return Ok(Established { supposing: Some(part), ..so_far });
                    }
                    Purpose::Question => return Ok(so_far),
                    _ => self.instance(self.rule_names[instance.clause].clone(), instance),
                }
            }
            reason if step.premises.is_empty() => {
                return Ok(Established {
                    events: vec![self.fact_axiom(&step.conclusion, reason)],
                    ..so_far
                });
            }
            _ => self.chain_axiom(number),
        };
        so_far.events.insert(0, rule);
        lemmas.count += 1;
        let name = self.forms.names.claim(&format!("step {}", lemmas.count));
        let statement =
            lemmas.under(so_far.supposing, &self.forms.atom(&step.conclusion.atom(), &[]));
        lemmas.add(
            &name,
            &inquiry.fact_text(&step.conclusion, context),
            &statement,
            &using(&so_far.events),
        );
        Ok(Established { events: vec![name], ..so_far })
    }

    fn chain_axiom(&mut self, number: usize) -> String {
        let steps = &self.forms.inquiry.steps;
        let mut form = |step: usize| self.forms.atom(&steps[step].conclusion.atom(), &[]);
        let premises: Vec<String> =
            steps[number].premises.iter().map(|&premise| form(premise)).collect();
        let statement = implication(&premises, &form(number));
        let name = self.forms.names.claim("list chain");
        self.add_axiom(&name, CHAIN, &statement);
        name
    }

    /// An event over the variables of a clause, with the values of an instance.
    fn instance(&mut self, event: String, instance: &Instance) -> String {
        if instance.values.is_empty() {
            return event;
        }
        let names = variables(&self.forms.inquiry.program().clauses[instance.clause].variables);
        let mut items = vec![event];
        for (variable, &value) in &instance.values {
            items.push(format!("({} {})", names[variable.index()], self.forms.term(value)));
        }
        format!("(:instance {})", filled(&items, 35))
    }

    /// An event for each condition of an instance.
    fn conditions(&mut self, instance: &Instance, lemmas: &mut Lemmas) -> Result<Vec<String>> {
        let Forms { inquiry, context, .. } = self.forms;
        let (clause, mut events) = (inquiry.axiom(instance.clause, &context.terms), Vec::new());
        for (position, premise) in premises(&clause).into_iter().enumerate() {
            let Premise::Condition(condition) = premise else { continue };
            let (condition, owner) = (condition.of(instance), &self.rule_names[instance.clause]);
            self.forms.mentions.universal = false;
            let statement = self.forms.condition(&condition, (owner, position), &[]);
            if self.forms.mentions.universal {
                return Err(Diagnostic::new(
                    "`acl2` cannot prove a rule through a built-in on its variables",
                )
                .label(
                    clause.origin.span,
                    format!("{} would have to hold of everything", condition.name),
                )
                .into_error(ErrorKind::Unsupported));
            }
            if !lemmas.conditions.contains_key(&statement) {
                let words = inquiry.literal_text(&clause.body[position], instance, context);
                let event = self.justify(&condition, &statement, &words, lemmas);
                lemmas.conditions.insert(statement.clone(), event);
            }
            events.extend(lemmas.conditions.get(&statement).cloned());
        }
        Ok(events)
    }

    /// A lemma if ACL2 can compute the condition, and else an assumption.
    fn justify(
        &mut self,
        condition: &Condition,
        statement: &str,
        words: &str,
        lemmas: &mut Lemmas,
    ) -> String {
        let is_checkable = arithmetic::is_checkable(condition, &self.forms.context.terms);
        let Some(function) = arithmetic::function(condition).filter(|_| is_checkable) else {
            return self.assume(words, statement);
        };
        let name = self.forms.names.claim("arithmetic");
        let hint = format!("\n  :hints ((\"Goal\" :in-theory (enable ({function}))))");
        lemmas.add(&name, words, statement, &hint);
        name
    }

    fn theorem(&mut self, number: usize, part: &GoalPart, lemmas: &mut Lemmas) {
        let inquiry = self.forms.inquiry;
        let Some(last) = part.proof else { return };
        let (step, mut events) = (&inquiry.steps[last], lemmas.steps[&last].events.clone());
        let wish = if inquiry.parts.len() == 1 {
            "goal".to_owned()
        } else {
            format!("goal {}", number + 1)
        };
        let name = self.forms.names.claim(&wish);
        let (mut claim, existentials, words) = self.claim(part);
        let is_vacuous = inquiry.is_falsity(step.conclusion.relation);
        if !existentials.is_empty() {
            let predicate = self.forms.names.claim(&format!("{name} holds"));
            let universals: Vec<String> =
                part.constants.iter().map(|(own, _)| self.forms.term(*own)).collect();
            let (formals, bound) = (universals.join(" "), existentials.join(" "));
            let definition = format!("(defun-sk {predicate} ({formals})\n  (exists ({bound})");
            let _ = writeln!(lemmas.text, "{definition}\n    {claim}))\n");
            if let (Reason::Rule(instance), false) = (&step.reason, is_vacuous) {
                events.insert(0, self.instance(format!("{predicate}-suff"), instance));
            }
            claim = application(&predicate, universals);
        }
        if is_vacuous {
            claim = format!("(or (inconsistent) {claim})");
        }
        let statement = lemmas.under(Some(number), &claim);
        lemmas.add(&name, &format!("The goal: {words}"), &statement, &using(&events));
    }

    /// What a part claims, the variables that are existential in that, and the claim in words.
    fn claim(&mut self, part: &GoalPart) -> (String, Vec<String>, String) {
        let Forms { inquiry, context, .. } = self.forms;
        let (mut forms, mut existentials, mut words) = (Vec::new(), BTreeSet::new(), Vec::new());
        for number in inquiry.alternatives(part) {
            let clause = &inquiry.program().clauses[number];
            let names = variables(&clause.variables);
            existentials
                .extend(step_variables(clause).iter().map(|own| names[own.index()].clone()));
            let column = if existentials.is_empty() { 2 } else { 4 };
            forms.push(stacked(
                "and",
                &self.forms.body(clause, &self.rule_names[number], &names),
                column,
            ));
            words.push(inquiry.wording(&clause.variables, context).all(&clause.body));
        }
        (stacked("or", &forms, 4), existentials.into_iter().collect(), words.join(", or "))
    }
}
