//! Whether an engine can take a plan, and if not, why.

use crate::analysis::negative_cycle;
use crate::builtins::{self, Operation};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::{Clause, Literal, Plan};
use crate::passes::DERIVED_CELL;
use crate::{Context, Engine, targets};

const MOST_REASONS: usize = 10;

/// Fails, at the places in the source, unless the engine can express the plan.
pub(crate) fn require(engine: Engine, plan: &Plan, context: &Context) -> Result<()> {
    let mut reasons = obstacles(engine, plan, context);
    if !reasons.is_empty() {
        let can = |other: &Engine| *other != engine && obstacles(*other, plan, context).is_empty();
        let mut able: Vec<&str> = Engine::RULE_ENGINES
            .iter()
            .filter(|other| can(other))
            .map(|other| other.name())
            .collect();
        if !plan.program.general.is_empty() {
            able = vec![Engine::Vampire.name(), Engine::Eprover.name()];
        }
        let advice = match &able[..] {
            [] => "no engine can take this program".to_owned(),
            _ => format!("engines that can take this program: {}", able.join(", ")),
        };
        for reason in &mut reasons {
            reason.hint =
                Some(reason.hint.take().map_or(advice.clone(), |hint| format!("{hint}; {advice}")));
        }
    }
    Error::unless_empty(ErrorKind::Unsupported, reasons)
}

/// What keeps a rule engine from expressing a plan.
pub(crate) fn obstacles(engine: Engine, plan: &Plan, context: &Context) -> Vec<Diagnostic> {
    let classical = plan.program.general.iter().map(|clause| {
        Diagnostic::new(format!("`{engine}` cannot draw a disjunctive or negative conclusion"))
            .at(clause.origin.span)
            .hint("use `horncast prove` with a first-order prover")
    });
    let mut reasons: Vec<Diagnostic> = classical.collect();
    for clause in &plan.program.clauses {
        Literal::visit_all(&clause.body, &mut |literal, _| match literal {
            Literal::Call(call) if !call.operation.engines.contains(&engine) => {
                let span = call.span.or(clause.origin.span);
                let name = source_name(call.operation, span, context);
                reasons.push(Diagnostic::new(format!("`{engine}` does not have {name}")).at(span));
            }
            _ => {}
        });
    }
    reasons.extend(cycle(engine, plan));
    if reasons.is_empty() {
        reasons.extend(
            targets::check(engine, plan, context)
                .err()
                .into_iter()
                .flat_map(|error| error.diagnostics),
        );
    }
    reasons.sort_by_key(|reason| reason.labels.first().map(|(span, _)| *span));
    reasons.dedup();
    reasons.truncate(MOST_REASONS);
    reasons
}

/// The built-in that an operation stands for. Several may share one, so the source decides.
fn source_name(operation: &Operation, span: Span, context: &Context) -> String {
    let uses_it = |builtin: &&builtins::Builtin| {
        let folds = builtin.fold.iter().flat_map(|fold| [Some(fold.step), fold.split]).flatten();
        builtin.modes.iter().map(|mode| mode.operation).chain(folds).any(|own| own == operation)
    };
    let written = context.sources.text(span);
    let named =
        builtins::all().filter(uses_it).max_by_key(|builtin| written.contains(builtin.name));
    named.map_or(format!("the operation `{}`", operation.name.replace('_', " ")), |builtin| {
        format!("the built-in {builtin}")
    })
}

fn cycle(engine: Engine, plan: &Plan) -> Option<Diagnostic> {
    if !plan.needs_well_founded_semantics() {
        return None;
    }
    let (clauses, problem) = match engine {
        Engine::Swi | Engine::Xsb => {
            negative_cycle(&plan.program, false)?;
            (aggregate_on_cycle(plan)?, "an aggregate depends on its own result")
        }
        _ => match negative_cycle(&plan.program, false) {
            Some(clauses) => (clauses, "a negation or aggregate depends on its own result"),
            None if engine == Engine::Embedded => return None,
            None => (
                negative_cycle(&plan.program, true)?,
                "a recursion decides what a negated backward rule is asked",
            ),
        },
    };
    let mut spans: Vec<Span> = clauses
        .iter()
        .map(|clause| clause.origin.span)
        .filter(|span| *span != Span::NONE)
        .collect();
    spans.dedup();
    let is_cell = |clause: &&Clause| clause.origin.name.as_deref() == Some(DERIVED_CELL);
    let route = match clauses.iter().any(is_cell) {
        true => ", through the rdf:first and rdf:rest of a list that a rule may conclude",
        false => "",
    };
    let mut diagnostic =
        Diagnostic::new(format!("`{engine}` needs a stratified program, but {problem}{route}"));
    for (position, span) in spans.into_iter().take(MOST_REASONS).enumerate() {
        let remark = if position == 0 {
            "the cycle starts at this rule"
        } else {
            "which depends on this rule"
        };
        diagnostic = diagnostic.label(span, remark);
    }
    Some(diagnostic)
}

fn aggregate_on_cycle(plan: &Plan) -> Option<Vec<&Clause>> {
    plan.components.iter().filter(|component| component.negative_cycle).find_map(|component| {
        let aggregates_itself = |clause: &&Clause| {
            let mut found = false;
            Literal::visit_all(&clause.body, &mut |literal, _| {
                let Literal::Collect(collect) = literal else { return };
                Literal::visit_all(&collect.body, &mut |inner, _| {
                    found |= inner
                        .as_atom()
                        .is_some_and(|atom| component.relations.contains(&atom.relation));
                });
            });
            found
        };
        component
            .clauses
            .iter()
            .map(|&number| &plan.program.clauses[number])
            .find(aggregates_itself)
            .map(|clause| vec![clause])
    })
}
