//! A theory and a goal in one clause form, and what has been found out about them.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::derivation::{Fact, Instance, Reason, Step};
use super::places::{SourceLine, places};
use crate::builtins::operations::DIFFERENT;
use crate::diagnostics::{Error, Result};
use crate::driver::{Session, require_monotonic};
use crate::logic::{
    Clause, GeneralClause, Literal, OriginKind, Program, Quad, RelationId, Role, Sentence, TermId,
    Terms,
};
use crate::passes::{self, Normaliser};
use crate::theory::Obligation;
use crate::{Context, Goal, Theory};

/// Why a clause is in an inquiry's program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Rule,
    Prelude,
    /// It holds if this triple, which a rule concludes, does.
    DerivedRule([TermId; 3]),
    /// It concludes that a part of the goal holds.
    Question,
    /// The premise of the part with this number, on new constants.
    Hypothesis(usize),
    /// It was added to learn something, and is no part of the theory.
    Probe,
}

/// One obligation of the goal.
pub(crate) struct GoalPart {
    pub(crate) obligation: Obligation,
    /// The relation that has a row if the claim holds, or why rules cannot decide that.
    pub(crate) question: Result<RelationId>,
    /// The new constants that stand for the variables of a rule, each with its variable's name.
    pub(crate) constants: Vec<(TermId, String)>,
    /// The step that concludes the question, or that finds the premise contradictory.
    pub(crate) proof: Option<usize>,
}

pub(crate) struct Inquiry {
    pub(super) theory: Theory,
    pub(super) normaliser: Normaliser,
    /// For each clause of the program.
    pub(crate) purposes: Vec<Purpose>,
    /// The stated triples and the cells of their lists, each once.
    pub(crate) facts: Vec<Quad>,
    places: HashMap<Quad, Option<SourceLine>>,
    /// A goal may be empty, and so have no parts.
    pub(crate) has_goal: bool,
    pub(crate) parts: Vec<GoalPart>,
    /// The constants of all the parts, each once.
    pub(crate) general_constants: BTreeMap<TermId, String>,
    /// Each after its premises.
    pub(crate) steps: Vec<Step>,
    /// If the theory is inconsistent: the step that concludes so, and the error that says so.
    pub(crate) clash: Option<(Option<usize>, Error)>,
    /// Every instance with a condition that gave something new.
    pub(crate) computations: Vec<Instance>,
}

impl Inquiry {
    /// Puts a theory and a goal in clause form. Nothing is derived yet.
    pub(crate) fn new(theory: &Theory, goal: Option<&Goal>, context: &mut Context) -> Result<Self> {
        let (mut parts, mut questions, mut hypotheses) = (Vec::new(), Vec::new(), Vec::new());
        for obligation in goal.iter().flat_map(|goal| &goal.obligations) {
            let (mut question, mut constants) = (Ok(RelationId::HOLDS), Vec::new());
            if !obligation.is_general() {
                questions.push(obligation.question());
            } else {
                match obligation.on_new_constants(context) {
                    Ok((hypothesis, instance)) => {
                        let universals =
                            &obligation.premise.variables() | &obligation.claim.free_variables();
                        let all = obligation.new_constants(universals, "any", context).into_iter();
                        constants.extend(
                            all.map(|(own, term)| {
                                (term, obligation.variables[own.index()].clone())
                            }),
                        );
                        hypotheses.push((parts.len(), hypothesis));
                        questions.push(instance.question());
                    }
                    Err(error) => question = Err(error),
                }
            }
            parts.push(GoalPart {
                obligation: obligation.clone(),
                question,
                constants,
                proof: None,
            });
        }
        questions.extend(goal.iter().flat_map(|goal| goal.definitions.clone()));
        let theory = theory.asking(questions);
        let options = super::options::unfolded();
        let Session { normaliser, facts, rules_as_facts, .. } =
            Session::new(&theory, &options, context)?;
        let asked = parts.iter_mut().filter_map(|part| part.question.as_mut().ok());
        asked.zip(&normaliser.unit.questions).for_each(|(own, asked)| *own = asked.relation);

        let mut seen = foldhash::HashSet::default();
        let mut inquiry = Self {
            places: places(&theory, &normaliser, &rules_as_facts, context),
            facts: facts.iter().copied().filter(|fact| seen.insert(*fact)).collect(),
            theory,
            normaliser,
            purposes: Vec::new(),
            has_goal: goal.is_some(),
            general_constants: parts.iter().flat_map(|part| part.constants.clone()).collect(),
            parts,
            steps: Vec::new(),
            clash: None,
            computations: Vec::new(),
        };
        inquiry.purposes =
            inquiry.program().clauses.iter().map(|clause| inquiry.purpose_of(clause)).collect();
        for (part, hypothesis) in hypotheses {
            inquiry.normaliser.add(&hypothesis, OriginKind::User, &format!("h{part}"), context)?;
            inquiry.label_new_clauses(Purpose::Hypothesis(part));
        }
        passes::define_model_algebra(&mut inquiry.normaliser.unit.program, None, context);
        inquiry.label_new_clauses(Purpose::Rule);
        passes::hoist_unordered(&mut inquiry.normaliser.unit.program);
        Ok(inquiry)
    }

    pub(crate) fn program(&self) -> &Program {
        &self.normaliser.unit.program
    }

    fn purpose_of(&self, clause: &Clause) -> Purpose {
        match self.program()[clause.head.relation].role {
            Role::Answers(_) => Purpose::Question,
            _ if clause.origin.is_prelude() => Purpose::Prelude,
            _ => Purpose::Rule,
        }
    }

    pub(super) fn label_new_clauses(&mut self, purpose: Purpose) {
        self.purposes.resize(self.normaliser.unit.program.clauses.len(), purpose);
    }

    /// The facts that preludes read about the literals of the input.
    pub(crate) fn term_facts(&self, terms: &mut Terms) -> Vec<Fact> {
        let mut program = self.program().clone();
        passes::state_term_facts(&mut program, &self.facts, terms);
        let added = &program.clauses[self.purposes.len()..];
        added.iter().filter_map(|clause| Fact::of(&clause.head, &|_| None, terms)).collect()
    }

    /// The clauses of a sentence whose conclusion is classical, which do not join the program.
    pub(crate) fn classical_clauses(
        &mut self,
        sentence: &Sentence,
        key: &str,
        context: &mut Context,
    ) -> Result<Vec<GeneralClause>> {
        let before = self.program().general.len();
        self.normaliser.add(sentence, OriginKind::User, key, context)?;
        Ok(self.normaliser.unit.program.general.split_off(before))
    }

    /// The clauses that are rules of the theory, by number.
    pub(crate) fn rules(&self) -> impl Iterator<Item = usize> {
        (0..self.purposes.len()).filter(|&number| {
            matches!(
                self.purposes[number],
                Purpose::Rule | Purpose::Prelude | Purpose::DerivedRule(_)
            )
        })
    }

    /// The clauses that each say in one way that a part holds, by number.
    pub(crate) fn alternatives(&self, part: &GoalPart) -> Vec<usize> {
        let question = part.question.as_ref().ok();
        let is_one =
            |&number: &usize| Some(&self.program().clauses[number].head.relation) == question;
        (0..self.purposes.len()).filter(is_one).collect()
    }

    /// A clause as a statement of logic. A derived rule gets the triple that it rests on as a
    /// premise, and a prelude's rule loses the inequalities that only spare an engine work.
    pub(crate) fn axiom(&self, number: usize, terms: &Terms) -> Clause {
        let mut clause = self.program().clauses[number].clone();
        match self.purposes[number] {
            Purpose::DerivedRule(triple) => {
                clause.body.insert(0, Literal::Atom(Fact::in_default_model(triple).atom()));
            }
            Purpose::Prelude if self.has_idle_guards(&clause, terms) => clause.body.retain(
                |literal| !matches!(literal, Literal::Call(call) if *call.operation == DIFFERENT),
            ),
            _ => {}
        }
        clause
    }

    /// Inequalities matter in the rules that walk lists or compare values. A test proves the
    /// others redundant, one by one.
    pub(super) fn has_idle_guards(&self, clause: &Clause, terms: &Terms) -> bool {
        let mut atoms = clause.body.iter().filter_map(Literal::as_atom);
        !matches!(self.program()[clause.head.relation].role, Role::Horn(_))
            && !atoms.any(|atom| self.is_term_relation(atom.relation, terms))
    }

    pub(crate) fn is_term_relation(&self, relation: RelationId, terms: &Terms) -> bool {
        matches!(self.program()[relation].role, Role::Horn(name) if passes::is_term_fact(name, terms))
    }

    /// Whether a relation's rows say that the input is inconsistent.
    pub(crate) fn is_falsity(&self, relation: RelationId) -> bool {
        matches!(self.program()[relation].role, Role::Report(_))
    }

    /// Why a fact holds without any rule, if it does.
    pub(crate) fn given(&self, fact: &Fact, terms: &Terms) -> Option<Reason> {
        let Some(quad) = fact.quad() else {
            return self.is_term_relation(fact.relation, terms).then_some(Reason::TermFact);
        };
        let is_cell = || crate::logic::list_cells::is_cell(quad.triple, terms);
        let stated = self.places.get(&quad).map(|place| Reason::Stated(place.clone()));
        stated.or_else(|| is_cell().then_some(Reason::ListStructure))
    }

    /// The facts of the theory and then some more, each with why it holds.
    pub(crate) fn all_given(
        &self,
        more: &[Fact],
        terms: &Terms,
    ) -> impl Iterator<Item = (Fact, Reason)> {
        let facts = self.facts.iter().map(|&quad| Fact::from(quad)).chain(more.iter().cloned());
        facts.filter_map(|fact| self.given(&fact, terms).map(|reason| (fact, reason)))
    }

    /// Fails unless derivations decide the goal: rules can ask it, and new constants can stand for
    /// anything.
    pub(crate) fn require_decidable(&self, context: &mut Context) -> Result<()> {
        if !self.program().general.is_empty() {
            let options = super::options::unfolded();
            let plan = crate::plan(&self.theory, &options, context)?;
            crate::driver::require(options.engine, &plan, context)?;
        }
        for part in &self.parts {
            part.question.clone()?;
            if part.obligation.is_general() {
                let (hypothesis, instance) = part.obligation.on_new_constants(context)?;
                let supposing = self.theory.asking(vec![hypothesis, instance.question()]);
                require_monotonic(&supposing, &Default::default(), part.obligation.span, context)?;
            }
        }
        Ok(())
    }

    /// The steps that some steps rest on, themselves included, in order.
    pub(crate) fn support(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut is_needed = vec![false; self.steps.len()];
        roots.into_iter().for_each(|root| is_needed[root] = true);
        for number in (0..self.steps.len()).rev() {
            if is_needed[number] {
                self.steps[number].premises.iter().for_each(|&premise| is_needed[premise] = true);
            }
        }
        (0..self.steps.len()).filter(|&number| is_needed[number]).collect()
    }
}
