//! A lowered program as files of Datalog: the rules apart from their input and output.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::faults;
use super::lowering::{Item, Lowered};
use super::names::{Namer, one_line, quoted};
use super::rule_text::RuleText;
use super::runtime::{self, BOUNDED, TIMELY};
use super::spelling::{Codes, Speller};
use crate::Context;
use crate::analysis::describe;
use crate::limits::Limit;
use crate::logic::{Relation, RelationId, Role};
use crate::targets::BundleFiles;

/// The file that Soufflé is run on.
pub(super) const MAIN_FILE: &str = "program.dl";
/// A relation with one row, whose size is printed like those of the outputs.
pub(super) const END_MARKER: &str = "Finished";

/// Soufflé's own optimisations repeat work of the compiler, and they drop or move atoms, which the
/// `.plan` directives count.
pub(super) const UNWANTED_PASSES: &str = "MinimiseProgramTransformer,\
    PartitionBodyLiteralsTransformer,ReduceExistentialsTransformer,\
    RemoveEmptyRelationsTransformer,RemoveRelationCopiesTransformer,\
    NameUnnamedVariablesTransformer,ReplaceSingletonVariablesTransformer,ExecutionPlanChecker";

/// What the rules and the run-time support rely on.
pub(super) fn pragmas() -> String {
    format!(
        "// A join starts from new rows, and follows its `.plan` if it has one.\n\
         .pragma \"RamSIPS\" \"delta-max-bound\"\n\
         .pragma \"disable-transformers\" \"{UNWANTED_PASSES}\"\n"
    )
}

/// Where the rows of an input relation are, in a bundle or a workspace.
pub(super) fn fact_file(relation: &Relation) -> String {
    let folder = if matches!(relation.role, Role::Table(_)) { "tables" } else { "data" };
    format!("{folder}/{}.facts", relation.name)
}

pub(super) struct ProgramText<'a> {
    pub lowered: &'a Lowered,
    pub codes: &'a Codes,
    pub context: &'a Context,
}

impl ProgramText<'_> {
    /// The Datalog files of a program that writes `outputs` and has `more` directives at its end.
    pub fn files(&self, outputs: &[RelationId], more: &str) -> BundleFiles {
        let components = self.lowered.items.iter().filter_map(|item| match item {
            Item::Instance(_, component) => Some(component.file),
            _ => None,
        });
        let support: Vec<&str> = components.collect::<BTreeSet<_>>().into_iter().collect();
        let texts = [
            (MAIN_FILE, self.main(outputs) + more),
            ("inputs.dl", self.inputs()),
            ("rules.dl", self.rules(&support)),
        ];
        let own = texts.map(|(name, text)| (name.to_owned(), text.into_bytes()));
        own.into_iter().chain(runtime::files(support)).collect()
    }

    fn main(&self, outputs: &[RelationId]) -> String {
        let mut text = String::from(
            "// Runs the rules on the fact files. A run is complete if it prints the size of each\n\
             // relation below, and each file that it writes has that many rows.\n\n\
             .include \"rules.dl\"\n.include \"inputs.dl\"\n\n",
        );
        let faults = (!self.lowered.faults.is_empty()).then_some(faults::RELATION);
        for name in outputs.iter().map(|&id| &*self.lowered.emitted(id).name).chain(faults) {
            let _ = writeln!(text, ".output {name}\n.printsize {name}");
        }
        text + &format!("\n.decl {END_MARKER}()\n{END_MARKER}().\n.printsize {END_MARKER}\n")
    }

    fn inputs(&self) -> String {
        let mut text =
            "// Where the rules' input is, below the folder given with -F.\n\n".to_owned();
        for &id in &self.lowered.plan.inputs {
            let file = quoted(&fact_file(&self.lowered.plan.program[id]));
            let _ = writeln!(text, ".input {}(filename={file})", self.lowered.emitted(id).name);
        }
        text
    }

    fn rules(&self, support: &[&str]) -> String {
        let mut text = format!(
            "// Rules compiled by horncast. Nothing here reads or writes a file.\n\n{}\n",
            pragmas()
        );
        for file in support {
            let _ = writeln!(text, ".include \"runtime/{file}\"");
        }
        if !self.lowered.faults.is_empty() {
            let _ = writeln!(
                text,
                "\n// With any row here, the other relations are incomplete.\n\
                 .decl {}(site: number, status: number, message: symbol, value: symbol)\n",
                faults::RELATION
            );
        }
        self.write_items(&mut text);
        text
    }

    fn write_items(&self, text: &mut String) {
        let Self { lowered, codes, context } = *self;
        let speller = Speller { terms: &context.terms, codes };
        let defined: BTreeSet<RelationId> =
            lowered.rules().map(|rule| rule.head.relation).collect();
        let mut source = 0;
        for item in &lowered.items {
            let lines = match item {
                Item::Section => String::new(),
                Item::Source(clause) => {
                    source = *clause;
                    match self.source(source) {
                        comment if comment.is_empty() => continue,
                        comment => format!("\n// {comment}"),
                    }
                }
                Item::Relation(id) => self.declaration(*id, defined.contains(id)),
                Item::Instance(name, component) if matches!(*component, BOUNDED | TIMELY) => {
                    let limit =
                        if *component == BOUNDED { Limit::TermBytes } else { Limit::Rounds };
                    let limit = context.limits.get(limit).min(i32::MAX as usize);
                    format!(".init {name} = {}\n{name}.limit({limit}).", component.name)
                }
                Item::Instance(name, component) => format!(".init {name} = {}", component.name),
                Item::Rule(rule) => RuleText::new(lowered, speller, source, rule).text(),
                Item::Fault(site, values) => self.fault(*site, *values),
            };
            text.extend([&lines, "\n"]);
        }
    }

    fn source(&self, clause: usize) -> String {
        one_line(&describe(&self.lowered.plan.program.clauses[clause].origin, self.context))
    }

    fn declaration(&self, id: RelationId, has_rules: bool) -> String {
        let (relation, name) = (&self.lowered.plan.program[id], &self.lowered.emitted(id).name);
        let mut namer = Namer::default();
        let names: Vec<String> = relation.columns.iter().map(|name| namer.fresh(name)).collect();
        let column = |(position, name)| {
            format!(
                "{name}: {}",
                if self.lowered.emitted(id).is_coded(position) { "number" } else { "symbol" }
            )
        };
        let columns: Vec<String> = names.iter().enumerate().map(column).collect();
        let declaration = format!(".decl {name}({})", columns.join(", "));
        if has_rules || relation.is_input() {
            return declaration;
        }
        let row = format!("{name}({})", names.join(", "));
        format!(
            "{declaration}\n// No rule concludes it; this one keeps Soufflé from warning.\n{row} :- {row}."
        )
    }

    fn fault(&self, site: usize, values: RelationId) -> String {
        let fault = &self.lowered.faults[site];
        let place = self.context.sources.locate(fault.span);
        let place = place.map(|at| format!("{}:{}: ", at.file, at.line)).unwrap_or_default();
        format!(
            "{}({site}, {}, {}, value) :-\n    {}(value).",
            faults::RELATION,
            fault.cause.error_kind().exit_status(),
            quoted(&one_line(&(place + fault.cause.message()))),
            self.lowered.emitted(values).name,
        )
    }
}
