//! Moves into the program what the driver does in a run: choosing the triples and answers to
//! print, and checking the reports. A bundle has no driver.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::simplify::simplify_clause;
use super::unit::{Question, Report, ReportKind, Unit};
use super::wanted::{Models, Wanted};
use crate::Context;
use crate::analysis::describe;
use crate::builtins::operations::{DIFFERENT, RAW_TYPE, UNCONS};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, LOG, OWL_SAME_AS, RDF_FIRST, RDF_REST, RDF_TYPE, UNBOUND,
};
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, Projection, QueryForm, RelationId, Role, Rows,
    Selector, TermId, Var, local_name,
};

const TRIPLE: [&str; 3] = ["subject", "predicate", "object"];

/// Adds the relations of the triples to print: derived, not stated, and not trivial.
pub(crate) fn print_new_triples(
    program: &mut Program,
    wanted: &Wanted,
    derives_cells: bool,
    context: &mut Context,
) {
    let Models::One(model) = wanted.models else { return };
    let printed =
        program.clauses.iter().filter(|clause| wanted.may_print(&clause.head, &context.terms));
    let mut predicates: BTreeSet<Option<TermId>> =
        printed.map(|clause| clause.head.args[2].as_const()).collect();
    if predicates.contains(&None) {
        predicates = BTreeSet::from([None]);
    }
    let axioms =
        program.declare("axiom", TRIPLE, Role::Table(Arc::new(Rows::collect(3, &wanted.axioms))));
    for predicate in predicates {
        let selector = Selector { model: Some(DEFAULT_MODEL), predicate };
        let name = predicate
            .map_or("triple".to_owned(), |predicate| local_name(predicate, &context.terms));
        let columns = selector.columns(["model", "subject", "predicate", "object"]);
        let relation = program.declare(format!("new_{name}"), columns, Role::Triples(selector));
        let triple: [Pattern; 3] =
            [Var(0).into(), predicate.map_or(Var(1).into(), Pattern::Const), Var(2).into()];
        let holds = Atom::holds(model.into(), triple.clone());
        let mut excluded =
            vec![vec![Literal::Atom(Atom { relation: RelationId::STATED, ..holds.clone() })]];
        excluded.extend(wanted.trivia.iter().map(|pattern| is_like(&triple, pattern)));
        if wanted.axioms.iter().any(|axiom| predicate.is_none_or(|predicate| axiom[1] == predicate))
        {
            excluded.push(vec![Literal::Atom(Atom { relation: axioms, args: triple.to_vec() })]);
        }
        if !wanted.trivia.is_empty() {
            excluded.extend(describes_a_value(&triple, axioms, context));
        }
        for (part, outputs) in
            [(RDF_FIRST, [2, 3]), (RDF_REST, [4, 2])].into_iter().filter(|_| derives_cells)
        {
            let opened = Literal::call(
                &UNCONS,
                vec![triple[0].clone()],
                outputs.map(|n| Var(n).into()).to_vec(),
                Span::NONE,
            );
            excluded.push(vec![Literal::Equal(triple[1].clone(), part.into()), opened]);
        }
        let [subject, predicate, object] = triple;
        let head = Atom {
            relation,
            args: selector.columns([model.into(), subject, predicate, object]).collect(),
        };
        let body = std::iter::once(Literal::Atom(holds))
            .chain(excluded.into_iter().map(Literal::Not))
            .collect();
        let names = ["subject", "predicate", "object", "rest", "first", "class"];
        let mut clause = Clause::generated(head, body, &names, "the triples to print");
        program.clauses.extend(simplify_clause(&mut clause).then_some(clause));
    }
}

/// The ways in which a prelude describes a literal: by a class that its axioms are about, or as the
/// same as another. RDF cannot say these triples, and they are not worth counting as left out.
fn describes_a_value(
    triple: &[Pattern; 3],
    axioms: RelationId,
    context: &mut Context,
) -> [Vec<Literal>; 2] {
    let [subject, predicate, object] = triple.clone();
    let literal = context.terms.iri(&format!("{LOG}Literal"));
    let is_literal = |term: &Pattern| {
        Literal::call(&RAW_TYPE, vec![term.clone()], vec![literal.into()], Span::NONE)
    };
    let is_by = |name: TermId| Literal::Equal(predicate.clone(), name.into());
    let args = vec![object.clone(), RDF_TYPE.into(), Var(5).into()];
    [
        vec![is_by(RDF_TYPE), Literal::Atom(Atom { relation: axioms, args }), is_literal(&subject)],
        vec![is_by(OWL_SAME_AS), is_literal(&subject), is_literal(&object)],
    ]
}

/// The equalities that make a triple an instance of a pattern.
fn is_like(triple: &[Pattern; 3], pattern: &[Pattern; 3]) -> Vec<Literal> {
    let equality = |column: usize| {
        let other = match &pattern[column] {
            Pattern::Var(_) => {
                &triple[pattern[..column].iter().position(|earlier| *earlier == pattern[column])?]
            }
            constant => constant,
        };
        Some(Literal::Equal(triple[column].clone(), other.clone()))
    };
    (0..3).filter_map(equality).collect()
}

/// Adds the relations of the answers to print.
pub(crate) fn print_answers(unit: &mut Unit) -> Result<()> {
    let Unit { program, questions, .. } = unit;
    let mut constructed = None;
    let constructs = |question: &Question| matches!(question.query.form, QueryForm::Construct(_));
    for (number, question) in questions.iter().enumerate() {
        let Question { query, variables, relation, template, span } = question;
        let refuse = |what: &str, hint: &str| {
            Err(Diagnostic::new(format!("a bundle cannot {what}"))
                .at(*span)
                .hint(hint)
                .into_error(ErrorKind::Unsupported))
        };
        if query.projection
            != (Projection { distinct: query.projection.distinct, ..Projection::default() })
        {
            return refuse(
                "sort or cut its answers",
                "leave out ORDER BY, LIMIT and OFFSET, or use `horncast run`",
            );
        }
        if constructs(question) != constructs(&questions[0]) {
            return refuse(
                "print both triples and a table",
                "compile the two kinds of query apart",
            );
        }
        let solution = Literal::Atom(Atom::of_variables(*relation, query.columns.iter().copied()));
        let clause = |head, body| Clause {
            variables: variables.clone(),
            ..Clause::generated(head, body, &[], "the answers to print")
        };
        match &query.form {
            QueryForm::Select(shown, _) if *shown == query.columns => continue,
            QueryForm::Select(shown, _) => {
                if !query.projection.distinct
                    && !shown.is_empty()
                    && query.columns.iter().any(|column| !shown.contains(column))
                {
                    return refuse(
                        "print an answer twice",
                        "ask with SELECT DISTINCT, or select every variable",
                    );
                }
                let head = program.declare_over(
                    "shown",
                    shown.iter().copied(),
                    variables,
                    Role::Answers(number),
                );
                program.clauses.push(clause(head, vec![solution]));
            }
            QueryForm::Construct(_) => {
                let role = Role::Triples(Selector { model: Some(DEFAULT_MODEL), predicate: None });
                let relation = *constructed
                    .get_or_insert_with(|| program.declare("constructed", TRIPLE, role));
                let bound = query.columns.iter().copied().collect();
                for triple in
                    template.iter().filter(|triple| triple.iter().all(|term| term.is_bound(&bound)))
                {
                    let is_bound = |term: &Pattern| {
                        Literal::call(
                            &DIFFERENT,
                            vec![term.clone(), UNBOUND.into()],
                            Vec::new(),
                            Span::NONE,
                        )
                    };
                    let tests = triple.iter().filter(|term| term.as_var().is_some()).map(is_bound);
                    program.clauses.push(clause(
                        Atom { relation, args: triple.to_vec() },
                        [solution.clone()].into_iter().chain(tests).collect(),
                    ));
                }
            }
        }
        program[*relation].role = Role::Internal;
    }
    Ok(())
}

/// Makes the program fail wherever a report would have made the driver stop or compile again.
pub(crate) fn fail_on_reports(unit: &mut Unit, context: &Context) {
    let Unit { program, reports, .. } = unit;
    for Report { kind, relation, known, origin } in reports.iter() {
        let rule = describe(origin, context);
        let again = "compile the bundle again with this data";
        let message = match kind {
            ReportKind::Clash(..) => {
                program[*relation].role = Role::Failure(
                    ErrorKind::Inconsistent,
                    format!("the input is inconsistent: {rule}"),
                );
                continue;
            }
            ReportKind::Request(_) => format!(
                "this data needs a document or formula that was not resolved when the bundle was compiled, for {rule}; {again}"
            ),
            ReportKind::Choice => format!(
                "with this data a cut or a condition has several solutions, of which no engine can take the first, in {rule}"
            ),
            ReportKind::DerivedRules => format!(
                "this data derives other rules than the bundle was compiled with, by {rule}; {again}"
            ),
            ReportKind::Schema(_) => format!(
                "this data has another schema than the rules were specialised on, for {rule}; {again}"
            ),
        };
        program[*relation].role = Role::Internal;
        let columns = program[*relation].columns.clone();
        let names: Vec<&str> = columns.iter().map(String::as_str).collect();
        let row = |relation| {
            Literal::Atom(Atom::of_variables(relation, (0..names.len() as u32).map(Var)))
        };
        let failure =
            program.declare("stale", [""; 0], Role::Failure(ErrorKind::Unsupported, message));
        let mut bodies = vec![vec![row(*relation)]];
        if !known.is_empty() {
            let assumed =
                program.declare("assumed", &columns, Role::Table(Arc::new(known.clone())));
            bodies[0].push(Literal::Not(vec![row(assumed)]));
            if !matches!(kind, ReportKind::Request(_)) {
                bodies.push(vec![row(assumed), Literal::Not(vec![row(*relation)])]);
            }
        }
        let check = |body| {
            Clause::generated(
                Atom { relation: failure, args: Vec::new() },
                body,
                &names,
                "what was assumed at compile time must still hold",
            )
        };
        program.clauses.extend(bodies.into_iter().map(check));
    }
}
