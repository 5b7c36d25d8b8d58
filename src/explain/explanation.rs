//! What `explain` shows: the steps of a derivation, or what the goal lacks.

use serde::Serialize;

use super::derivation::{Instance, Reason};
use super::inquiry::{Inquiry, Purpose};
use super::places::SourceLine;
use crate::Context;
use crate::diagnostics::{Error, Result};
use crate::logic::{Literal, Origin};

/// The derivation of a goal, as far as there is one. [`write`](Self::write) prints it.
#[derive(Debug, Default, Serialize)]
pub struct Explanation {
    pub(super) follows: bool,
    pub(super) inconsistent: bool,
    /// The steps that make up the goal, or the one that concludes `false`.
    pub(super) conclusions: Vec<usize>,
    /// Each after its premises.
    pub(super) steps: Vec<Node>,
    pub(super) unproved: Vec<Unproved>,
    /// How many more parts of the goal fail.
    pub(super) unexamined: usize,
    #[serde(skip)]
    pub(super) clash: Option<Error>,
}

#[derive(Debug, Serialize)]
pub(super) struct Node {
    pub(super) id: usize,
    pub(super) statement: String,
    pub(super) by: Kind,
    #[serde(flatten)]
    pub(super) source: Source,
    pub(super) premises: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Stated,
    Rule,
    Supposed,
    Computed,
    Negation,
    Aggregate,
    List,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
}

impl Source {
    pub(super) fn at(place: Option<&SourceLine>) -> Self {
        let line = place.map(|place| place.line).filter(|&line| line > 0);
        Self { file: place.map(|place| place.file.to_string()), line, name: None }
    }

    pub(super) fn of_rule(origin: &Origin, context: &Context) -> Self {
        let name = origin.name.as_deref().map(str::to_owned);
        Self { name, ..Self::at(SourceLine::of(origin.span, context).as_ref()) }
    }
}

/// A part of the goal that fails.
#[derive(Debug, Serialize)]
pub(super) struct Unproved {
    pub(super) holds: Vec<String>,
    pub(super) lacks: String,
    /// The rules that could conclude what it lacks.
    pub(super) rules: Vec<NearRule>,
}

#[derive(Debug, Serialize)]
pub(super) struct NearRule {
    #[serde(flatten)]
    pub(super) source: Source,
    pub(super) holds: Vec<String>,
    pub(super) lacks: String,
}

impl Explanation {
    /// Whether the goal follows. An inconsistent input is an error, and what is explained is `false`.
    pub fn follows(&self) -> Result<bool> {
        self.clash.clone().map_or(Ok(self.follows), Err)
    }

    pub(super) fn add_derivations(
        &mut self,
        inquiry: &Inquiry,
        roots: &[usize],
        context: &Context,
    ) {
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
