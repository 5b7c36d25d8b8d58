//! The text of a problem.

use std::collections::BTreeMap;
use std::fmt::Write;

use foldhash::HashMap;

use super::axioms::{Axiom, Axioms, ClauseNumber, conditions};
use super::symbols::{Dialect, Symbols, ascii};
use crate::explain::{Condition, Reason};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Atom, Literal, Pattern, RelationId};
use crate::passes::has_model;
use crate::provers::labels::{self, one_line, words};
use crate::unique_names::UniqueNames;
use crate::{Context, describe};

const ARITHMETIC: &str = include_str!("../../../backends/tptp/arithmetic.p");

/// Where a problem's integer arithmetic comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arithmetic {
    /// The results that horncast has computed, which any prover takes.
    Results,
    /// Definitions, by which Vampire computes for itself.
    Definitions,
    Both,
}

/// The line of `arithmetic.p` that defines a condition, and the predicate that it is about.
fn definition(condition: &Condition) -> Option<(&'static str, String)> {
    let predicate = words(&condition.name, "_");
    let opening = format!("tff({predicate}_on_integers,");
    Some((ARITHMETIC.lines().find(|line| line.starts_with(&opening))?, predicate))
}

/// Writes any number of problems, in which each symbol and axiom has the same name.
pub(super) struct Printer<'a> {
    pub(super) axioms: &'a Axioms,
    context: &'a Context,
    pub(super) symbols: Symbols<'a>,
    pub(super) has_models: bool,
    /// The predicate of each condition, by clause and position.
    pub(super) predicates: BTreeMap<(ClauseNumber, usize), String>,
    pub(super) relations: HashMap<RelationId, String>,
    /// The definitions of those predicates that are arithmetic, by predicate.
    pub(super) definitions: BTreeMap<String, String>,
    labels: UniqueNames,
    /// The position of each axiom that has been written, by name.
    pub(super) written: HashMap<String, usize>,
    names: HashMap<usize, String>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(axioms: &'a Axioms, context: &'a Context) -> Self {
        let Axioms { inquiry, clauses, .. } = axioms;
        let literals = clauses.iter().flat_map(|clause| clause.head.iter().chain(&clause.body));
        let is_elsewhere = |atom: &Atom| {
            has_model(atom.relation, inquiry.program()) && atom.args[0] != DEFAULT_MODEL.into()
        };
        let has_models = literals.filter_map(Literal::as_atom).any(is_elsewhere)
            || inquiry.facts.iter().any(|fact| fact.model != DEFAULT_MODEL);
        let has_equality =
            clauses.iter().flat_map(|own| &own.head).any(|own| matches!(own, Literal::Equal(..)));
        let symbols = Symbols::new(Dialect { is_typed: false, has_equality }, context);
        let (predicates, relations, definitions, labels, written, names) = Default::default();
        let mut printer = Self {
            axioms,
            context,
            symbols,
            has_models,
            predicates,
            relations,
            definitions,
            labels,
            written,
            names,
        };
        printer.name_conditions();
        printer
    }

    /// A number that a built-in computes matches by value in one rule and as a term in another, so
    /// what holds in one premise must not be used in the next: each has a predicate of its own.
    fn name_conditions(&mut self) {
        let mut shared: HashMap<String, String> = HashMap::default();
        for (number, clause) in self.axioms.clauses.iter().enumerate() {
            for (position, condition) in conditions(clause) {
                let mut modes = condition.builtin.iter().flat_map(|builtin| builtin.modes);
                let mut claim = || self.symbols.taken.claim(&words(&condition.name, "_"), "_");
                let predicate = match condition.is_own || modes.any(|mode| mode.operation.numeric) {
                    true => claim(),
                    false => shared.entry(condition.name.clone()).or_insert_with(claim).clone(),
                };
                if let Some((line, usual)) = definition(&condition) {
                    self.definitions
                        .insert(predicate.clone(), line.replace(&usual, &predicate) + "\n");
                }
                self.predicates.insert((number, position), predicate);
            }
        }
    }

    /// The axioms at some positions, to which the [`goal`](Self::goal) is appended. `loss` is what
    /// a model of them would leave open. Only definitions need types, and with types no prover
    /// reports a model.
    pub(super) fn axioms(
        &mut self,
        selection: &[usize],
        arithmetic: Arithmetic,
        loss: Option<&str>,
    ) -> String {
        self.symbols.dialect.is_typed = arithmetic != Arithmetic::Results;
        let complete = loss.map_or("yes".to_owned(), |loss| format!("no, since {loss}"));
        let atom = if self.has_models { "holds_in(model, " } else { "holds(" };
        let mut text =
            format!("% Written by horncast. A triple is {atom}predicate, subject, object).\n");
        let _ = writeln!(text, "% complete: {complete}");
        if self.symbols.dialect.is_typed {
            text.push_str("\ntff(integer_type, type, integer: $int > $i).\n");
            text.extend(self.definitions.values().cloned());
        }
        for &position in selection {
            if arithmetic != Arithmetic::Definitions || !self.is_defined(position) {
                let (name, formula) = (self.name(position), self.formula(position));
                let _ = write!(
                    text,
                    "\n% {}\n{}",
                    ascii(&self.words(position)),
                    self.annotated(&name, "axiom", &formula)
                );
            }
        }
        text
    }

    pub(super) fn annotated(&self, name: &str, role: &str, formula: &str) -> String {
        let language = if self.symbols.dialect.is_typed { "tff" } else { "fof" };
        format!("{language}({name}, {role},\n    {formula}).\n")
    }

    /// Whether an axiom is a result that `arithmetic.p` gives too.
    pub(super) fn is_defined(&self, position: usize) -> bool {
        let Axiom::Computed(_, _, condition, _) = &self.axioms.all[position] else { return false };
        let is_integer = |pattern: &Pattern| {
            pattern.as_const().is_some_and(|term| self.symbols.is_integer(term))
        };
        let fits = |pattern: &Pattern| match pattern.list_members(&self.context.terms) {
            Some(members) => members.len() == 2 && members.iter().all(is_integer),
            None => is_integer(pattern),
        };
        definition(condition).is_some() && condition.args.iter().all(fits)
    }

    pub(super) fn name(&mut self, position: usize) -> String {
        let Self { axioms, context, labels, written, names, .. } = self;
        let name = names.entry(position).or_insert_with(|| {
            let wish = match &axioms.all[position] {
                Axiom::Rule(number) => labels::of_rule(&axioms.clauses[*number].origin, context),
                Axiom::Fact(_, reason) => labels::of_fact(reason),
                Axiom::Chain(_) => "list chain".to_owned(),
                Axiom::Computed(..) => "computed".to_owned(),
            };
            let name = labels.claim(&words(&wish, "_").to_ascii_lowercase(), "_");
            written.insert(name.clone(), position);
            name
        });
        name.clone()
    }

    /// An axiom for people: its place and its text.
    pub(super) fn words(&self, position: usize) -> String {
        let Axioms { inquiry, clauses, all, .. } = self.axioms;
        one_line(&match &all[position] {
            Axiom::Rule(number) => describe(&clauses[*number].origin, self.context),
            Axiom::Fact(fact, reason) => inquiry.given_text(fact, reason, self.context),
            Axiom::Chain(_) => labels::CHAIN.to_owned(),
            Axiom::Computed(number, at, _, instance) => {
                inquiry.literal_text(&clauses[*number].body[*at], instance, self.context)
            }
        })
    }
}

impl Axiom {
    pub(super) fn is_from_source(&self) -> bool {
        matches!(self, Self::Rule(_) | Self::Fact(_, Reason::Stated(_)))
    }

    pub(super) fn is_assumed(&self) -> bool {
        matches!(self, Self::Computed(..) | Self::Fact(_, Reason::TermFact))
    }
}
