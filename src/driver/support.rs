//! Whether an engine can take a plan, and if not, why.

use crate::analysis::{Feature, cycle_through_negation, features_of, recursive_clauses};
use crate::builtins::{self, Operation};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::{Clause, Literal, OriginKind, Plan, Plumbing};
use crate::targets::{self, RuleEngine};
use crate::{Context, Engine};

const MOST_REASONS: usize = 10;

/// Fails, at the places in the source, unless the engine can express the plan.
pub(crate) fn require(engine: Engine, plan: &Plan, context: &Context) -> Result<()> {
    let mut reasons = obstacles(targets::rule_engine(engine)?, plan, context);
    if !reasons.is_empty() {
        let able: Vec<&str> = able_engines(plan, context).into_iter().map(Engine::name).collect();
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

fn able_engines(plan: &Plan, context: &Context) -> Vec<Engine> {
    if !plan.program.general.is_empty() {
        return Engine::all().iter().copied().filter(|engine| engine.is_first_order()).collect();
    }
    let able = targets::rule_engines().filter(|&it| obstacles(it, plan, context).is_empty());
    able.map(|it| it.profile().engine).collect()
}

/// What keeps a rule engine from expressing a plan.
pub(crate) fn obstacles(
    target: &dyn RuleEngine,
    plan: &Plan,
    context: &Context,
) -> Vec<Diagnostic> {
    let engine = target.profile().engine;
    let classical = plan.program.general.iter().map(|clause| {
        Diagnostic::new(format!("`{engine}` cannot draw a disjunctive or negative conclusion"))
            .at(clause.origin.span)
            .hint("use `horncast prove` with a first-order prover")
    });
    let mut reasons: Vec<Diagnostic> = classical.collect();
    for clause in &plan.program.clauses {
        reasons.extend(missing_features(engine, target.features(), clause));
        Literal::visit_all(&clause.body, &mut |literal, _| match literal {
            Literal::Call(call) if !target.computes(call.operation) => {
                let span = call.span.or(clause.origin.span);
                let name = source_name(call.operation, span, context);
                reasons.push(Diagnostic::new(format!("`{engine}` does not have {name}")).at(span));
            }
            _ => {}
        });
    }
    if !target.features().contains(&Feature::Recursion) {
        let recursive = recursive_clauses(plan).into_iter();
        reasons.extend(recursive.map(|clause| lacks(engine, Feature::Recursion, clause)));
    }
    reasons.extend(cycle(target, plan));
    if reasons.is_empty() {
        let refused = target.check(plan, context).err();
        reasons.extend(refused.into_iter().flat_map(|error| error.diagnostics));
    }
    reasons.sort_by_cached_key(|it| (it.labels.first().map(|(span, _)| *span), it.message.clone()));
    reasons.dedup();
    reasons.truncate(MOST_REASONS);
    reasons
}

/// A refusal for each feature that shows in the clause and is not among the `supported`.
pub(crate) fn missing_features(
    engine: Engine,
    supported: &[Feature],
    clause: &Clause,
) -> Vec<Diagnostic> {
    let missing = features_of(clause).into_iter().filter(|feature| !supported.contains(feature));
    missing.map(|feature| lacks(engine, feature, clause)).collect()
}

fn lacks(engine: Engine, feature: Feature, clause: &Clause) -> Diagnostic {
    let need = match clause.origin.kind {
        OriginKind::Compiler(_) => ", which the compiler's own clauses for this program need",
        _ => "",
    };
    Diagnostic::new(format!("`{engine}` cannot take {}{need}", feature.description()))
        .at(clause.origin.span)
}

/// The built-in that an operation stands for. Several may share one, so the source decides.
fn source_name(operation: &Operation, span: Span, context: &Context) -> String {
    let uses_it = |builtin: &&builtins::Builtin| {
        let folds = builtin.fold.iter().flat_map(|fold| [Some(fold.step), fold.split]).flatten();
        builtin.modes.iter().map(|mode| mode.operation).chain(folds).any(|own| own == operation)
    };
    let written = context.sources.text(span);
    let is_unwritten = |builtin: &&builtins::Builtin| {
        (!written.contains(&builtin.to_string()), !written.contains(builtin.name))
    };
    let named = builtins::all().filter(uses_it).min_by_key(is_unwritten);
    named.map_or(format!("the operation `{}`", operation.name.replace('_', " ")), |builtin| {
        format!("the built-in {builtin}")
    })
}

fn cycle(target: &dyn RuleEngine, plan: &Plan) -> Option<Diagnostic> {
    let (engine, (needed, clauses)) = (target.profile().engine, cycle_through_negation(plan)?);
    let (clauses, problem) = match (needed, target.features().contains(&needed)) {
        (Feature::WellFoundedNegation, true) => {
            (aggregate_on_cycle(plan)?, "an aggregate depends on its own result")
        }
        (Feature::WellFoundedNegation, false) => {
            (clauses, "a negation or aggregate depends on its own result")
        }
        (_, true) => return None,
        (_, false) => (clauses, "a recursion decides what a negated backward rule is asked"),
    };
    let mut spans: Vec<Span> = clauses
        .iter()
        .map(|clause| clause.origin.span)
        .filter(|span| *span != Span::NONE)
        .collect();
    spans.dedup();
    let is_cell = |clause: &&Clause| clause.origin.kind == OriginKind::Compiler(Plumbing::ListCell);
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
                Literal::visit_all(literal.aggregated().unwrap_or_default(), &mut |inner, _| {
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
