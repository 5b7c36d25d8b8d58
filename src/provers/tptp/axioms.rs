//! A theory and a goal as first-order axioms and conjectures, before anything is selected.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::conjecture::Conjecture;
use super::guidance::{Owner, guide, possible_instances};
use crate::Context;
use crate::diagnostics::Result;
use crate::explain::{Condition, Fact, Inquiry, Instance, Premise, Reason};
use crate::logic::quoting::RULE_PREDICATES;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Atom, Clause, GeneralClause, Literal, Pattern, Terms, Var, VarSet};

/// A clause, by a number: those of the program, then the general ones, then those of the goal.
pub(super) type ClauseNumber = usize;

pub(super) enum Axiom {
    Rule(ClauseNumber),
    Fact(Fact, Reason),
    /// The step with this number takes a chain as a list.
    Chain(usize),
    /// The condition at a position of a clause's body holds in this instance.
    Computed(ClauseNumber, usize, Condition, Instance),
}

pub(super) struct Axioms {
    pub(super) inquiry: Inquiry,
    /// Those that are neither a rule nor part of a conjecture are empty.
    pub(super) clauses: Vec<GeneralClause>,
    pub(super) all: Vec<Axiom>,
    pub(super) conjectures: Vec<Conjecture>,
    /// Whether the embedded engine has evaluated the Horn clauses to the end.
    pub(super) is_evaluated: bool,
    /// The positions in `all` of what each step of the inquiry uses.
    of_step: Vec<Vec<usize>>,
}

/// The variables of a clause, which has no negation or aggregate with its own.
pub(super) fn variables(clause: &GeneralClause) -> Vec<Var> {
    let all: VarSet = clause.head.iter().chain(&clause.body).flat_map(Literal::variables).collect();
    all.into_iter().collect()
}

/// The conditions of a clause with their positions, counted through the body and then the head.
pub(super) fn conditions(clause: &GeneralClause) -> Vec<(usize, Condition)> {
    let variables = variables(clause);
    let condition = |(position, literal)| match Premise::of(literal, &variables) {
        Premise::Condition(condition) => Some((position, condition)),
        _ => None,
    };
    clause.body.iter().chain(&clause.head).enumerate().filter_map(condition).collect()
}

/// A Horn clause as a general one. A constraint and a question conclude nothing.
pub(super) fn classical(number: usize, inquiry: &Inquiry, terms: &Terms) -> GeneralClause {
    let Clause { head, body, variables, origin, .. } = inquiry.axiom(number, terms);
    let concludes = !inquiry.program()[head.relation].is_output();
    GeneralClause {
        head: Vec::from_iter(concludes.then_some(Literal::Atom(head))),
        body,
        variables,
        origin,
    }
}

impl Axioms {
    pub(super) fn new(mut inquiry: Inquiry, context: &mut Context) -> Result<Self> {
        let is_evaluated = guide(context, |context| inquiry.derive(context))?;
        let possible = possible_instances(&mut inquiry, context)?;
        let horn =
            (0..inquiry.purposes.len()).map(|number| classical(number, &inquiry, &context.terms));
        let mut clauses: Vec<GeneralClause> = horn.collect();
        let first_general = clauses.len();
        clauses.extend_from_slice(&inquiry.program().general);
        let rules: BTreeSet<ClauseNumber> =
            inquiry.rules().chain(first_general..clauses.len()).collect();
        let term_facts = inquiry.term_facts(&mut context.terms);
        let conjectures = Conjecture::all(&mut inquiry, &mut clauses, context)?;
        let asked: BTreeSet<&ClauseNumber> =
            conjectures.iter().flat_map(|own| &own.clauses).collect();
        for (number, clause) in clauses.iter_mut().enumerate() {
            if !rules.contains(&number) && !asked.contains(&number) {
                (clause.head, clause.body) = Default::default();
            }
        }

        let mut builder = Builder { clauses: &clauses, all: Vec::new(), known: HashMap::default() };
        rules
            .into_iter()
            .for_each(|number| _ = builder.add(Key::Rule(number), Axiom::Rule(number)));
        for (fact, reason) in inquiry.all_given(&term_facts, &context.terms) {
            builder.add_fact(fact, reason);
        }
        let of_step =
            (0..inquiry.steps.len()).map(|step| builder.add_step(step, &inquiry)).collect();
        for instance in &inquiry.computations {
            builder.add_conditions(instance.clause, instance);
        }
        for (owner, instance) in &possible {
            let number = match *owner {
                Owner::Horn(number) => number,
                Owner::General(number) => first_general + number,
            };
            builder.add_conditions(number, instance);
        }
        let all = builder.all;
        Ok(Self { inquiry, clauses, all, conjectures, is_evaluated, of_step })
    }

    /// The positions of the axioms that the derivations of some steps use.
    pub(super) fn support(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let steps = self.inquiry.support(roots).into_iter();
        Vec::from_iter(steps.flat_map(|step| &self.of_step[step]).copied().collect::<BTreeSet<_>>())
    }

    /// Whether a part asks just for particular facts.
    pub(super) fn is_ground(&self, conjecture: &Conjecture) -> bool {
        let has_no_variables = |&number: &usize| variables(&self.clauses[number]).is_empty();
        conjecture.is_positive && conjecture.clauses.iter().all(has_no_variables)
    }

    /// Whether the embedded engine has built the whole model, and some part is false in it.
    pub(super) fn is_expected_to_fail(&self, conjectures: &[&Conjecture]) -> bool {
        self.has_known_model()
            && conjectures.iter().all(|own| own.is_positive)
            && self.guess(conjectures).is_none()
    }

    fn has_known_model(&self) -> bool {
        self.is_evaluated
            && self.inquiry.program().general.is_empty()
            && self.inquiry.clash.is_none()
    }

    /// Why a model of all the axioms need not be one of the source, if it need not.
    pub(super) fn loss(&self, conjectures: &[&Conjecture], terms: &Terms) -> Option<String> {
        if self.is_expected_to_fail(conjectures) || conjectures.is_empty() && self.has_known_model()
        {
            // Every result of a built-in that this model needs is then an axiom.
            return None;
        }
        self.clauses.iter().find_map(|clause| self.loss_in(clause, terms))
    }

    fn loss_in(&self, clause: &GeneralClause, terms: &Terms) -> Option<String> {
        if let Some((_, Condition { name, .. })) = conditions(clause).first() {
            return Some(format!("the axioms say only where {name} has been computed to hold"));
        }
        let mut has_lists = false;
        for literal in clause.head.iter().chain(&clause.body) {
            literal.visit_patterns(&mut |pattern| has_lists |= holds_list(pattern, terms));
        }
        let is_a_rule =
            |atom: &Atom| RULE_PREDICATES.iter().any(|&own| atom.args.contains(&own.into()));
        let is_about_terms = |atom: &Atom| self.inquiry.is_term_relation(atom.relation, terms);
        let has = |literals: &[Literal], test: &dyn Fn(&Atom) -> bool| {
            literals.iter().filter_map(Literal::as_atom).any(test)
        };
        let losses = [
            (has_lists, "the axioms do not say that every chain is a list"),
            (
                has(&clause.head, &is_a_rule),
                "the axioms do not hold every rule that can be derived",
            ),
            (has(&clause.body, &is_about_terms), "the axioms know only the literals of the input"),
        ];
        losses.into_iter().find(|(applies, _)| *applies).map(|(_, loss)| loss.to_owned())
    }
}

fn holds_list(pattern: &Pattern, terms: &Terms) -> bool {
    match pattern {
        Pattern::Const(RDF_NIL) => false,
        _ => {
            pattern.list_members(terms).is_some()
                || pattern.parts().any(|part| holds_list(part, terms))
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Rule(ClauseNumber),
    Fact(Fact),
    Computed(ClauseNumber, usize, Vec<Pattern>),
}

/// Lists each axiom once.
struct Builder<'a> {
    clauses: &'a [GeneralClause],
    all: Vec<Axiom>,
    known: HashMap<Key, usize>,
}

impl Builder<'_> {
    fn add(&mut self, key: Key, axiom: Axiom) -> usize {
        *self.known.entry(key).or_insert_with(|| {
            self.all.push(axiom);
            self.all.len() - 1
        })
    }

    fn add_fact(&mut self, fact: Fact, reason: Reason) -> usize {
        self.add(Key::Fact(fact.clone()), Axiom::Fact(fact, reason))
    }

    fn add_conditions(&mut self, number: ClauseNumber, instance: &Instance) -> Vec<usize> {
        let clause = &self.clauses[number];
        let in_body =
            conditions(clause).into_iter().filter(|(position, _)| *position < clause.body.len());
        let ground = in_body.map(|(position, condition)| (position, condition.of(instance)));
        let add = |(position, condition): (usize, Condition)| {
            let key = Key::Computed(number, position, condition.args.clone());
            self.add(key, Axiom::Computed(number, position, condition, instance.clone()))
        };
        ground
            .filter(|(_, condition)| Pattern::variables_of(&condition.args).is_empty())
            .map(add)
            .collect()
    }

    fn add_step(&mut self, number: usize, inquiry: &Inquiry) -> Vec<usize> {
        let step = &inquiry.steps[number];
        match &step.reason {
            Reason::Rule(instance) => {
                let mut axioms = self.add_conditions(instance.clause, instance);
                axioms.extend(self.known.get(&Key::Rule(instance.clause)));
                axioms
            }
            reason if step.premises.is_empty() => {
                vec![self.add_fact(step.conclusion.clone(), reason.clone())]
            }
            _ => {
                self.all.push(Axiom::Chain(number));
                vec![self.all.len() - 1]
            }
        }
    }
}
