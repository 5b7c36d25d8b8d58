//! The files of a bundle that runs with nothing but Soufflé and a POSIX system.

use super::fact_files;
use super::faults;
use super::lowering::{Lowered, OpaqueTerms};
use super::names::one_line;
use super::program_text::{END_MARKER, ProgramText, fact_file};
use super::spelling::{Codes, Speller};
use crate::logic::{Plan, Relation, RelationId, Role, Rows};
use crate::targets::{BundleFiles, EngineOptions};
use crate::{Context, Result};

const RUN_SCRIPT: &str = include_str!("../../../backends/souffle/run.sh");
const PRINTER: &str = include_str!("../../../backends/souffle/print.awk");
const README: &str = include_str!("../../../backends/souffle/README.txt");

/// The program, its tables, its run-time support and `run.sh`.
pub(super) fn program_files(
    plan: &Plan,
    options: &EngineOptions,
    context: &Context,
) -> Result<BundleFiles> {
    let (lowered, codes) = (Lowered::new(plan, OpaqueTerms::Spelled)?, Codes::default());
    let speller = Speller { terms: &context.terms, codes: &codes };
    let (outputs, mut lines): (Vec<RelationId>, Vec<String>) = printed(plan)
        .into_iter()
        .filter_map(|id| {
            Some((id, output_line(&plan.program[id], &lowered.emitted(id).name, speller)?))
        })
        .unzip();
    if !lowered.faults.is_empty() {
        lines.insert(0, format!("faults\t{}\n", faults::RELATION));
    }
    lines.insert(0, format!("marker\t{END_MARKER}\n"));
    let mut files = ProgramText { lowered: &lowered, codes: &codes, context }.files(&outputs, "");
    for &id in &plan.inputs {
        if let Role::Table(rows) = &plan.program[id].role {
            files.push(spelled_file(&plan.program[id], rows, speller));
        }
    }
    let script = RUN_SCRIPT
        .replacen("\nnative=false\n", &format!("\nnative={}\n", options.native), 1)
        .replacen("\nthreads=1\n", &format!("\nthreads={}\n", options.threads.unwrap_or(1)), 1);
    let texts =
        [("outputs.tsv", lines.concat()), ("print.awk", PRINTER.into()), ("run.sh", script)];
    files.extend(texts.map(|(name, text)| (name.to_owned(), text.into_bytes())));
    Ok(files)
}

/// The outputs, failures first and answers in the order of their queries.
fn printed(plan: &Plan) -> Vec<RelationId> {
    let mut outputs: Vec<RelationId> = plan.outputs().collect();
    outputs.sort_by_key(|&id| match plan.program[id].role {
        Role::Failure(..) => (0, id.index()),
        Role::Answers(query) => (1, query),
        _ => (2, id.index()),
    });
    outputs
}

/// What `print.awk` is to do with an output relation.
fn output_line(relation: &Relation, name: &str, speller: Speller) -> Option<String> {
    Some(match &relation.role {
        Role::Triples(selector) => {
            let subject_column = 1 + usize::from(selector.model.is_none());
            let predicate = selector.predicate.map(|term| speller.spell(term)).unwrap_or_default();
            format!("triples\t{name}\t{subject_column}\t{predicate}\n")
        }
        Role::Answers(_) => {
            let header = relation.columns.iter().map(|column| format!("\t?{}", one_line(column)));
            format!("answers\t{name}{}\n", header.collect::<String>())
        }
        Role::Failure(kind, message) => {
            let lines: Vec<String> = message.lines().map(one_line).collect();
            format!("failure\t{name}\t{}\t{}\n", kind.exit_status(), lines.join("\t"))
        }
        _ => return None,
    })
}

fn spelled_file(relation: &Relation, rows: &Rows, speller: Speller) -> (String, Vec<u8>) {
    let text = fact_files::write(rows, &vec![false; relation.arity()], speller);
    (fact_file(relation), text.into_bytes())
}

/// The fact files of the data.
pub(super) fn data_files(inputs: &[(&Relation, &Rows)], context: &Context) -> Result<BundleFiles> {
    let speller = Speller { terms: &context.terms, codes: &Codes::default() };
    let file = |(relation, rows)| spelled_file(relation, rows, speller);
    Ok(fact_files::spell_each(inputs.to_vec(), &context.terms, file))
}

/// How to run and reuse a bundle.
pub(super) fn readme() -> String {
    README.to_owned()
}
