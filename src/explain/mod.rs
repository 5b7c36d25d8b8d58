//! Why a goal follows, or what it lacks. The derivations found here are also those that ACL2
//! checks, and the first guess at which axioms a first-order prover needs.

mod chains;
mod derivation;
mod formats;
#[cfg(test)]
mod guards;
mod inquiry;
mod near_misses;
mod places;
mod premise;
mod rebuild;
mod tracing;
mod wording;

pub(crate) use derivation::{Fact, Instance, Reason, step_variables};
pub use formats::Format;
pub(crate) use inquiry::{Inquiry, Part, Purpose};
pub(crate) use places::Place;
pub(crate) use premise::{Condition, Premise, premises};
use serde::Serialize;

use crate::diagnostics::{Error, Result};
use crate::logic::{Literal, Origin};
use crate::{Context, Goal, Theory};

/// The near misses of a goal are sought for this many of its parts.
const PARTS_EXAMINED: usize = 10;

/// The derivation of a goal, as far as there is one. [`write`](Self::write) prints it.
#[derive(Debug, Default, Serialize)]
pub struct Explanation {
    follows: bool,
    inconsistent: bool,
    /// The steps that make up the goal, or the one that concludes `false`.
    conclusions: Vec<usize>,
    /// Each after its premises.
    steps: Vec<Node>,
    unproved: Vec<Unproved>,
    /// How many more parts of the goal fail.
    unexamined: usize,
    #[serde(skip)]
    clash: Option<Error>,
}

#[derive(Debug, Serialize)]
struct Node {
    id: usize,
    statement: String,
    by: Kind,
    #[serde(flatten)]
    source: Source,
    premises: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Stated,
    Rule,
    Supposed,
    Computed,
    Negation,
    Aggregate,
    List,
}

#[derive(Clone, Debug, Default, Serialize)]
struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

impl Source {
    fn at(place: Option<&Place>) -> Self {
        let line = place.map(|place| place.line).filter(|&line| line > 0);
        Self { file: place.map(|place| place.file.to_string()), line, name: None }
    }

    fn of_rule(origin: &Origin, context: &Context) -> Self {
        let name = origin.name.as_deref().map(str::to_owned);
        Self { name, ..Self::at(Place::of(origin.span, context).as_ref()) }
    }
}

/// A part of the goal that fails.
#[derive(Debug, Serialize)]
struct Unproved {
    holds: Vec<String>,
    lacks: String,
    /// The rules that could conclude what it lacks.
    rules: Vec<NearRule>,
}

#[derive(Debug, Serialize)]
struct NearRule {
    #[serde(flatten)]
    source: Source,
    holds: Vec<String>,
    lacks: String,
}

/// Finds a derivation of a goal on the embedded engine, or the rules that come nearest to one.
///
/// Facts have their lines if the theory was read with
/// [`locate_facts`](crate::input::ReadOptions::locate_facts).
pub fn explain(theory: &Theory, goal: &Goal, context: &mut Context) -> Result<Explanation> {
    let mut inquiry = Inquiry::new(theory, Some(goal), context)?;
    inquiry.require_decidable(context)?;
    inquiry.derive(context)?;
    let mut explanation = Explanation::default();
    if let Some((step, error)) = inquiry.clash.clone() {
        explanation.add_derivations(&inquiry, step.as_slice(), context);
        return Ok(Explanation { inconsistent: true, clash: Some(error), ..explanation });
    }
    let proofs: Vec<usize> = inquiry.parts.iter().filter_map(|part| part.proof).collect();
    explanation.add_derivations(&inquiry, &proofs, context);
    let failed = (0..inquiry.parts.len()).filter(|&part| inquiry.parts[part].proof.is_none());
    let failed: Vec<usize> = failed.collect();
    for &part in failed.iter().take(PARTS_EXAMINED) {
        explanation.unproved.push(inquiry.unproved(part, context)?);
    }
    let unexamined = failed.len() - explanation.unproved.len();
    Ok(Explanation { follows: failed.is_empty(), unexamined, ..explanation })
}

impl Explanation {
    /// Whether the goal follows. An inconsistent input is an error, and what is explained is `false`.
    pub fn follows(&self) -> Result<bool> {
        self.clash.clone().map_or(Ok(self.follows), Err)
    }

    fn add_derivations(&mut self, inquiry: &Inquiry, roots: &[usize], context: &Context) {
        let mut node_of = vec![0; inquiry.steps.len()];
        for number in inquiry.support(roots.iter().copied()) {
            let step = &inquiry.steps[number];
            let mut premises: Vec<usize> =
                step.premises.iter().map(|&step| node_of[step]).collect();
            let (kind, source) = match &step.reason {
                Reason::Stated(place) => (Kind::Stated, Source::at(place.as_ref())),
                Reason::TermFact => (Kind::Computed, Source::default()),
                Reason::ListStructure => (Kind::List, Source::default()),
                Reason::Rule(instance) => {
                    let axiom = inquiry.axiom(instance.clause, &context.terms);
                    premises =
                        self.with_conditions(premises, &axiom.body, instance, inquiry, context);
                    let source = Source::of_rule(&axiom.origin, context);
                    match inquiry.purposes[instance.clause] {
                        Purpose::Question => {
                            self.conclusions.append(&mut premises);
                            continue;
                        }
                        Purpose::Hypothesis(_) => (Kind::Supposed, source),
                        _ => (Kind::Rule, source),
                    }
                }
            };
            let statement = inquiry.fact_text(&step.conclusion, context);
            node_of[number] = self.add_node(statement, kind, source, premises);
            self.conclusions
                .extend(inquiry.is_falsity(step.conclusion.relation).then_some(node_of[number]));
        }
    }

    /// The nodes of a body in its written order, given those of its atoms.
    fn with_conditions(
        &mut self,
        atoms: Vec<usize>,
        body: &[Literal],
        instance: &Instance,
        inquiry: &Inquiry,
        context: &Context,
    ) -> Vec<usize> {
        let mut atoms = atoms.into_iter();
        let node = |literal: &Literal| {
            let kind = match literal {
                Literal::Atom(_) => return atoms.next(),
                Literal::Equal(..) => return None,
                Literal::Not(_) => Kind::Negation,
                Literal::Collect(_) | Literal::Aggregate(_) => Kind::Aggregate,
                Literal::Builtin(..) | Literal::Call(_) => Kind::Computed,
            };
            let statement = inquiry.literal_text(literal, instance, context);
            Some(self.add_node(statement, kind, Source::default(), Vec::new()))
        };
        body.iter().filter_map(node).collect()
    }

    fn add_node(
        &mut self,
        statement: String,
        by: Kind,
        source: Source,
        premises: Vec<usize>,
    ) -> usize {
        self.steps.push(Node { id: self.steps.len(), statement, by, source, premises });
        self.steps.len() - 1
    }
}
