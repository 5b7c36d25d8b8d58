//! Looking at a theory without running it.

use std::collections::BTreeSet;

use super::{RunOptions, Session, support};
use crate::analysis::{endless_rules, feeds_recursion, program_class};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::{Origin, OriginKind, Plan, Program, ProgramClass};
use crate::passes::{Optimisation, ReportKind};
use crate::{Context, Engine, Theory, targets};

/// What kind of program a theory is.
#[derive(Clone, Debug)]
pub struct Inspection {
    /// How much logic it needs.
    pub class: ProgramClass,
    /// Whether it has negation or aggregation.
    pub negates: bool,
    /// Each rule engine, with what keeps it from taking the program.
    pub obstacles: Vec<(Engine, Vec<Diagnostic>)>,
    /// Whether it reads documents or derives rules, so that a later stage may be of another class.
    pub is_staged: bool,
}

/// The clause form of a theory, before any optimisation. Ground facts are not part of it.
pub fn normalise(theory: &Theory, context: &mut Context) -> Result<Program> {
    let options = RunOptions {
        without: vec![Optimisation::RuleFolding],
        keep_trivia: true,
        ..RunOptions::default()
    };
    Ok(Session::new(theory, &options, context)?.normaliser.finish(&context.terms).program)
}

/// The plan that a rule engine would be given first.
pub fn plan(theory: &Theory, options: &RunOptions, context: &mut Context) -> Result<Plan> {
    Ok(Session::new(theory, options, context)?.compile(false, context)?.plan)
}

/// Classifies a theory, and warns of rules that may never stop.
pub fn inspect(theory: &Theory, context: &mut Context) -> Result<Inspection> {
    let options = RunOptions::default();
    let mut session = Session::new(theory, &options, context)?;
    let as_run = session.compile(false, context)?;
    let obstacles = targets::rule_engines()
        .map(|it| (it.profile().engine, support::obstacles(it, &as_run.plan, context)))
        .collect();

    // Folding hides which classes a prelude's rules connect.
    let without = vec![Optimisation::RuleFolding, Optimisation::GoalDirection];
    let unfolded = RunOptions { without, ..RunOptions::default() };
    session.options = &unfolded;
    let mut endless = BTreeSet::new();
    if !theory.library.is_empty() && !users_endless_rules(&as_run.plan).is_empty() {
        endless = users_endless_rules(&session.compile(false, context)?.plan);
    }

    // The class is that of the rules, whether or not this data makes them fire.
    let without = vec![Optimisation::DeadRuleRemoval, Optimisation::GoalDirection];
    let unpruned = RunOptions { without, ..RunOptions::default() };
    session.options = &unpruned;
    session.wanted.trivia.clear();
    let whole = session.compile(false, context)?;
    let plan = &whole.plan;
    endless.extend(endless_without_preludes(&session, plan));
    for span in endless {
        let warning = Diagnostic::new(
            "termination is not assured: this rule makes new terms from its own consequences",
        );
        context.warn(
            warning
                .at(span)
                .hint("make sure that a comparison, or a shrinking argument, ends the recursion"),
        );
    }
    let written = plan
        .program
        .clauses
        .iter()
        .filter(|clause| !matches!(clause.origin.kind, OriginKind::Compiler(_)));
    Ok(Inspection {
        class: class_of(plan),
        negates: written.flat_map(|clause| &clause.body).any(|literal| literal.nested().is_some()),
        obstacles,
        is_staged: whole
            .reports
            .iter()
            .any(|report| matches!(report.kind, ReportKind::Request(_) | ReportKind::DerivedRules)),
    })
}

fn users_endless_rules(plan: &Plan) -> BTreeSet<Span> {
    let origins = endless_rules(plan, |_| true).into_iter();
    origins.filter(|origin| origin.is_users()).map(|origin| origin.span).collect()
}

/// Until the data prunes them, a prelude's rules about any triple close a circle around every rule.
fn endless_without_preludes(session: &Session<'_>, unpruned: &Plan) -> Vec<Span> {
    let is_own = |origin: &Origin| origin.kind != OriginKind::Prelude;
    let origins = endless_rules(unpruned, is_own);
    let written =
        session.normaliser.unit.program.clauses.iter().take_while(|_| !origins.is_empty());
    let recursive = feeds_recursion(&written.filter(|it| is_own(&it.origin)).collect::<Vec<_>>());
    let origins = origins.into_iter().filter(|it| it.is_users() && recursive.contains(&it.span));
    origins.map(|origin| origin.span).collect()
}

fn class_of(plan: &Plan) -> ProgramClass {
    if plan.program.general.is_empty() { program_class(plan) } else { ProgramClass::FirstOrder }
}

/// Fails if a document claims a smaller class than its own rules have.
pub(super) fn check_restrictions(theory: &Theory, context: &mut Context) -> Result<()> {
    for document in &theory.documents {
        let Some((claimed, span)) = document.restriction else { continue };
        let untagged = crate::logic::Document { restriction: None, ..document.clone() };
        let alone = Theory { documents: vec![untagged], ..Theory::default() };
        let options = RunOptions {
            without: Optimisation::all().to_vec(),
            triples_with_answers: true,
            ..RunOptions::default()
        };
        let actual = class_of(&plan(&alone, &options, context)?);
        if actual > claimed {
            return Err(Diagnostic::new(format!(
                "the restriction tag says {claimed}, but the program is {actual}"
            ))
            .at(span)
            .hint("remove the tag, or the rules that go beyond it")
            .into_error(ErrorKind::Input));
        }
    }
    Ok(())
}
