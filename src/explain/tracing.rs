//! Runs an inquiry's clauses on the embedded engine, and records which instances fire.

use std::ops::Range;

use super::derivation::{Trace, step_variables};
use super::inquiry::{Inquiry, Purpose};
use super::options::{faithful, unfolded};
use crate::diagnostics::Result;
use crate::driver::{Outcome, Session, require};
use crate::eval::Database;
use crate::logic::{Atom, Clause, Pattern, Role, Var};
use crate::passes::{self, Compiled, Normaliser};
use crate::{Context, Engine};

impl Inquiry {
    /// Adds a clause that runs only when its number is given to [`trace`](Self::trace).
    pub(crate) fn add_probe(&mut self, clause: Clause) {
        self.normaliser.unit.program.clauses.push(clause);
        self.label_new_clauses(Purpose::Probe);
    }

    /// A head for a probe, which fires once for each value of these variables.
    pub(crate) fn probe_head(&mut self, variables: Vec<Var>, names: &[String]) -> Atom {
        let role = Role::Answers(self.normaliser.unit.questions.len());
        self.normaliser.unit.program.declare_over("probe", variables, names, role)
    }

    /// Evaluates the theory and the questions, with the hypothesis of one part and some probes.
    pub(crate) fn trace(
        &mut self,
        supposing: Option<usize>,
        probes: Range<usize>,
        context: &mut Context,
    ) -> Result<Trace> {
        let is_active = |number: usize, purpose: Purpose| match purpose {
            Purpose::Rule | Purpose::Prelude | Purpose::Question => true,
            Purpose::Hypothesis(part) => supposing == Some(part),
            Purpose::Probe | Purpose::DerivedRule(_) => probes.contains(&number),
        };
        let (unfolded, faithful) = (unfolded(), faithful());
        let mut session = Session::new(&self.theory, &unfolded, context)?;
        session.options = &faithful;
        session.normaliser = marked(&self.normaliser, &self.purposes, &is_active, context);
        let (mut witnesses, mut clashes) = settle(&mut session, context)?;

        // The rules that were derived have no witnesses, so they are added and all runs again.
        let added = session.added_rules();
        if !added.is_empty() {
            let first = self.purposes.len();
            for triple in added {
                session.add_derived_rule(triple, &mut self.normaliser, context)?;
                let count = self.normaliser.unit.program.clauses.len();
                self.purposes.resize(count, Purpose::DerivedRule(triple));
            }
            passes::hoist_unordered(&mut self.normaliser.unit.program);
            let is_active = |number, purpose| number >= first || is_active(number, purpose);
            session.normaliser = marked(&self.normaliser, &self.purposes, &is_active, context);
            session.stage.lessons.solutions.clear();
            (witnesses, clashes) = settle(&mut session, context)?;
        }
        let clash = Outcome { clashes, ..Outcome::default() }.consistent().err();
        Ok(Trace::new(witnesses, clash, self.program(), &context.terms))
    }
}

/// The active clauses, each with its number and its variables as witness.
fn marked(
    all: &Normaliser,
    purposes: &[Purpose],
    is_active: &dyn Fn(usize, Purpose) -> bool,
    context: &mut Context,
) -> Normaliser {
    let mut normaliser = all.clone();
    let program = &mut normaliser.unit.program;
    program.general.clear();
    for (number, mut clause) in std::mem::take(&mut program.clauses).into_iter().enumerate() {
        if is_active(number, purposes[number]) {
            let label = Pattern::Const(context.terms.integer(number as i64));
            let variables = step_variables(&clause).into_iter().map(Pattern::Var);
            clause.witness = Some([label].into_iter().chain(variables).collect());
            program.clauses.push(clause);
        }
    }
    passes::LargeGroups::default().finish(program);
    normaliser
}

type Witnesses = Vec<Vec<crate::logic::TermId>>;

fn settle(
    session: &mut Session<'_>,
    context: &mut Context,
) -> Result<(Witnesses, Vec<crate::diagnostics::Diagnostic>)> {
    let mut witnesses = Vec::new();
    let mut execute = |Compiled { plan, data, .. }: &Compiled, context: &mut Context| {
        require(Engine::Embedded, plan, context)?;
        let mut database = Database::evaluate(plan, data, context)?;
        witnesses = std::mem::take(&mut database.trace);
        Ok(database.into_results(plan))
    };
    let (compiled, results) = session.settle(false, context, &mut execute)?;
    Ok((witnesses, Outcome::of(session, &compiled, results, context).clashes))
}
