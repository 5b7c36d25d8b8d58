//! Axioms and conjectures as TPTP formulas.

use std::collections::BTreeMap;

use super::axioms::{Axiom, ClauseNumber, variables};
use super::conjecture::Conjecture;
use super::problem::Printer;
use super::symbols::application;
use crate::explain::{Condition, Premise};
use crate::logic::{Atom, RelationId, Var};
use crate::passes::has_model;
use crate::provers::labels::{variable_words, words};

/// The premises, the conclusions and the variables of a clause.
struct Sides {
    body: Vec<String>,
    head: Vec<String>,
    variables: Vec<String>,
}

impl Printer<'_> {
    pub(super) fn formula(&mut self, position: usize) -> String {
        let axioms = self.axioms;
        match &axioms.all[position] {
            Axiom::Rule(number) => self.clause(*number),
            Axiom::Fact(fact, _) => self.atom(&fact.atom(), &[]),
            Axiom::Computed(number, at, condition, _) => {
                self.condition(condition, (*number, *at), &[])
            }
            Axiom::Chain(step) => {
                let steps = &axioms.inquiry.steps;
                let mut form = |step: &usize| self.atom(&steps[*step].conclusion.atom(), &[]);
                let conclusion = form(step);
                implication(&Vec::from_iter(steps[*step].premises.iter().map(form)), conclusion)
            }
        }
    }

    fn atom(&mut self, atom: &Atom, variables: &[String]) -> String {
        let program = self.axioms.inquiry.program();
        let hidden = usize::from(!self.has_models && has_model(atom.relation, program));
        let mut args = self.symbols.patterns(&atom.args[hidden..], variables);
        if atom.relation == RelationId::HOLDS {
            args.swap(1 - hidden, 2 - hidden);
            return application(if self.has_models { "holds_in" } else { "holds" }, &args);
        }
        let wish = format!("is_{}", words(&program[atom.relation].name, "_"));
        let predicate = self.relations.entry(atom.relation);
        application(predicate.or_insert_with(|| self.symbols.taken.claim(&wish, "_")), &args)
    }

    fn condition(
        &mut self,
        condition: &Condition,
        place: (ClauseNumber, usize),
        variables: &[String],
    ) -> String {
        application(&self.predicates[&place], &self.symbols.patterns(&condition.args, variables))
    }

    fn sides(&mut self, number: ClauseNumber) -> Sides {
        let clause = &self.axioms.clauses[number];
        let (used, mut names) = (variables(clause), variable_words(&clause.variables, &|_| false));
        names.iter_mut().for_each(|name| name[..1].make_ascii_uppercase());
        let form = |(position, literal)| match Premise::of(literal, &used) {
            Premise::Atom(atom) => self.atom(atom, &names),
            Premise::Equal(left, right) => {
                let [left, right] = [left, right].map(|side| self.symbols.pattern(side, &names));
                format!("({left} = {right})")
            }
            Premise::Condition(condition) => self.condition(&condition, (number, position), &names),
        };
        let mut body: Vec<String> =
            clause.body.iter().chain(&clause.head).enumerate().map(form).collect();
        let head = body.split_off(clause.body.len());
        Sides { body, head, variables: used.iter().map(|own| names[own.index()].clone()).collect() }
    }

    fn clause(&mut self, number: ClauseNumber) -> String {
        let Sides { body, head, variables } = self.sides(number);
        quantified('!', &variables, implication(&body, joined(&head, "|")))
    }

    /// The conjecture that all of some parts hold. If one part asks for values, it is a question,
    /// and the names of its variables are returned.
    pub(super) fn goal(
        &mut self,
        conjectures: &[&Conjecture],
        may_ask: bool,
    ) -> (String, Vec<String>) {
        let (mut claims, mut asked) = (Vec::new(), Vec::new());
        for conjecture in conjectures {
            let (claim, variables) = self.claim(conjecture);
            claims.push(claim);
            asked.extend(variables.into_iter().filter(|_| may_ask && conjectures.len() == 1));
        }
        let role = if asked.is_empty() { "conjecture" } else { "question" };
        (format!("\n{}", self.annotated("goal", role, &joined(&claims, "&"))), asked)
    }

    fn claim(&mut self, conjecture: &Conjecture) -> (String, Vec<String>) {
        let (mut supposed, mut alternatives) = (Vec::new(), Vec::new());
        let mut asked: BTreeMap<String, (Var, String)> = BTreeMap::new();
        for &number in &conjecture.clauses {
            let clause = &self.axioms.clauses[number];
            let Sides { body, head, variables: names } = self.sides(number);
            if !head.is_empty() {
                supposed.push(self.clause(number));
            } else if conjecture.is_positive {
                let written = variables(clause)
                    .into_iter()
                    .map(|own| (own, clause.variables[own.index()].clone()));
                asked.extend(names.into_iter().zip(written));
                alternatives.push(joined(&body, "&"));
            } else {
                alternatives.push(quantified('?', &names, joined(&body, "&")));
            }
        }
        let mut asked = Vec::from_iter(asked);
        asked.sort_by_key(|(_, (variable, _))| *variable);
        let (bound, written): (Vec<String>, _) =
            asked.into_iter().map(|(own, (_, name))| (own, name)).unzip();
        (implication(&supposed, quantified('?', &bound, joined(&alternatives, "|"))), written)
    }
}

fn joined(parts: &[String], connective: &str) -> String {
    match parts {
        [] => if connective == "&" { "$true" } else { "$false" }.to_owned(),
        [only] => only.clone(),
        _ => format!("({})", parts.join(&format!("\n      {connective} "))),
    }
}

fn implication(premises: &[String], conclusion: String) -> String {
    match premises {
        [] => conclusion,
        _ => format!("({}\n     => {conclusion})", joined(premises, "&")),
    }
}

fn quantified(quantifier: char, variables: &[String], matrix: String) -> String {
    match variables {
        [] => matrix,
        _ => format!("{quantifier}[{}]:\n    {matrix}", variables.join(", ")),
    }
}
