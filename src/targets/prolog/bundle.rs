//! A program that runs without horncast.

use super::notation::{Encoding, Notation};
use super::program::{Purpose, emit};
use super::text::{ClauseText, comment};
use super::{large_constants, names, runtime};
use crate::diagnostics::{Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{DEFAULT_MODEL, TERM_FACTS};
use crate::logic::{Pattern, Plan, Relation, Role, Rows, Selector, Var};
use crate::passes::ListFact;
use crate::targets::{BundleFiles, EngineOptions};
use crate::{Context, Engine};

/// A bundle's program, run-time support, tables and `run.sh`. None depends on the data.
pub(super) fn program_files(
    engine: Engine,
    plan: &Plan,
    _options: &EngineOptions,
    context: &Context,
) -> Result<BundleFiles> {
    super::check::check(engine, plan)?;
    let plan = &*large_constants::moved_to_tables(engine, plan, &context.terms);
    let program = emit(plan, in_full(engine, context), Purpose::Bundle, context);
    let mut files = vec![
        ("program.pl".to_owned(), program.text),
        ("runtime.pl".to_owned(), runtime::text(engine, plan, Purpose::Bundle).into_bytes()),
        ("run.sh".to_owned(), runtime::script(engine).into_bytes()),
    ];
    for relation in plan.inputs.iter().map(|&input| &plan.program[input]) {
        if let Role::Table(rows) = &relation.role {
            files.push(facts_file(engine, relation, rows, context)?);
        }
    }
    Ok(files)
}

/// A bundle's data: a file of facts under `data/` for each input.
pub(super) fn data_files(
    engine: Engine,
    inputs: &[(&Relation, &Rows)],
    context: &Context,
) -> Result<BundleFiles> {
    inputs.iter().map(|(relation, rows)| facts_file(engine, relation, rows, context)).collect()
}

/// How to run a bundle, and how to query it at a top level.
pub(super) fn readme(engine: Engine, plan: &Plan) -> String {
    let (name, top_level) = match engine {
        Engine::Swi => ("SWI-Prolog 9", "swipl program.pl"),
        _ => ("XSB 4", "xsb -e \"load_dyn('runtime.pl'), load_dyn('program.pl').\""),
    };
    let printed = |id: &_| matches!(plan.program[*id].role, Role::Triples(_) | Role::Answers(_));
    let example = plan.outputs().find(printed).map(|id| {
        let (relation, terms) = (&plan.program[id], Default::default());
        let notation = Notation { engine, encoding: Encoding::Full, terms: &terms };
        let mut text = ClauseText::new(notation, &relation.columns);
        text.push("    ?- ").goal(&names::predicate(relation), &columns(relation));
        text.as_query()
    });
    format!(
        "`./run.sh [FILE.nt ...]` runs the rules on the facts in `data/` and on any N-Triples files\n\
         that are named. It needs a POSIX shell and {name}.\n\n\
         The rules are in `program.pl`. To query them, in this folder:\n\n    {top_level}\n{}",
        example.unwrap_or_default()
    )
}

fn in_full(engine: Engine, context: &Context) -> Notation<'_> {
    Notation { engine, encoding: Encoding::Full, terms: &context.terms }
}

/// A variable for each column.
pub(super) fn columns(relation: &Relation) -> Vec<Pattern> {
    (0..relation.arity() as u32).map(|index| Pattern::Var(Var(index))).collect()
}

fn facts_file(
    engine: Engine,
    relation: &Relation,
    rows: &Rows,
    context: &Context,
) -> Result<(String, Vec<u8>)> {
    let (name, notation) = (names::predicate(relation), in_full(engine, context));
    let mut text = Vec::from(if engine == Engine::Swi { ":- encoding(utf8).\n" } else { "" });
    comment(&format!("{name}({})", relation.columns.join(", ")), &mut text);
    let mut seen = foldhash::HashSet::default();
    for row in rows.iter().filter(|&row| seen.insert(row)) {
        notation.fact(&name, row, &mut text);
        text.extend(b".\n");
        context.limits.check(Limit::Memory, text.len() / 1_000_000, Span::NONE)?;
    }
    text.extend(b"end_of_data.\n");
    Ok((names::file(relation), text))
}

/// Writes the facts that tell the N-Triples reader which relation takes a triple.
pub(super) fn routes(plan: &Plan, notation: Notation<'_>, out: &mut Vec<u8>) {
    let mut routes: Vec<(Selector, &Relation)> = Vec::new();
    for relation in plan.inputs.iter().map(|&input| &plan.program[input]) {
        match relation.role {
            Role::Stated(selector) if selector.model == Some(TERM_FACTS) => {
                let Some(kind) = ListFact::of(selector, notation.terms) else { continue };
                let names = ["Node", "Value"].map(String::from);
                let (mut text, row) = (ClauseText::new(notation, &names), columns(relation));
                text.push(&format!("rt_list_fact({}, ", kind.name())).patterns(&row).push(", ");
                text.goal(&names::predicate(relation), &row).push(")").finish(out);
            }
            Role::Stated(selector) if selector.model.is_none_or(|m| m == DEFAULT_MODEL) => {
                routes.push((selector, relation));
            }
            Role::Appearance => out.extend(b"rt_ranks_terms.\n"),
            _ => {}
        }
    }
    routes.sort_by_key(|(selector, _)| (selector.predicate.is_none(), selector.model.is_none()));
    let names = ["S", "P", "O"].map(String::from);
    for (selector, relation) in routes {
        let [subject, any, object] = [0, 1, 2].map(|index| Pattern::Var(Var(index)));
        let predicate = selector.predicate.map_or(any, Pattern::Const);
        let statement = [DEFAULT_MODEL.into(), subject, predicate, object];
        let mut text = ClauseText::new(notation, &names);
        text.push("rt_stated(").patterns(&statement[1..]).push(", ");
        let row: Vec<Pattern> = selector.columns(statement).collect();
        text.goal(&names::predicate(relation), &row).push(")").finish(out);
    }
}

/// Appends what `print.pl` is to make of a row of an output. Returns whether it is anything.
pub(super) fn printed_as(relation: &Relation, row: &[Pattern], text: &mut ClauseText<'_>) -> bool {
    match &relation.role {
        Role::Triples(selector) => {
            let subject = usize::from(selector.model.is_none());
            let predicate = selector.predicate.map_or(row[subject + 1].clone(), Pattern::Const);
            text.goal("triple", &[row[subject].clone(), predicate, row[row.len() - 1].clone()]);
        }
        Role::Answers(_) => {
            let header: Vec<String> = relation.columns.iter().map(|c| format!("?{c}")).collect();
            text.push("answer(").atom(&header.join("\t")).push(", [").patterns(row).push("])");
        }
        Role::Failure(kind, message) => {
            text.push(&format!("failure({}, ", kind.exit_status())).atom(message).push(")");
        }
        _ => return false,
    }
    true
}
