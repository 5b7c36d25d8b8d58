//! `horncast run`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use horncast::answers::{
    AnswerFormat, Omitted, TripleFormat, write_solutions, write_strings, write_triples,
};
use horncast::diagnostics::Diagnostic;
use horncast::logic::Quad;
use horncast::logic::vocabulary::{
    DEFAULT_MODEL, LOG_IMPLIED_BY, LOG_IMPLIES, LOG_IS_IMPLIED_BY, LOG_OUTPUT_STRING, LOG_QUERY,
};
use horncast::{Context, Engine, Error, ErrorKind, Outcome, Result, RunOptions, Theory};

use super::inputs::{Inputs, Questions};
use super::tuning::{Selection, Tuning, rule_engine};
use super::{Ending, console, output};
use crate::allocator::release_freed_memory;

/// Reason: print the answers if there are queries, else the derived triples
#[derive(Args)]
#[command(after_help = "Examples:
  horncast run data.ttl rules.n3 --engine souffle --format nt -o derived.nt
  horncast run ontology.owl data.ttl --prelude owl2-rl --query students.rq

EYE's --nope, --quiet, --pass-all, --n3, --turtle and --wcache are understood too.")]
pub struct Run {
    /// The engine that does the reasoning
    #[arg(long, default_value = "embedded", value_parser = rule_engine())]
    engine: Engine,
    /// Print the input too, with its rules where the format can hold them
    #[arg(long)]
    all: bool,
    /// Print the input's facts too, and no rules, as in EYE
    #[arg(long)]
    pass: bool,
    /// Print the derived triples even if there are queries, as in EYE
    #[arg(long)]
    pass_only_new: bool,
    /// Print the strings of log:outputString
    #[arg(long, conflicts_with_all = ["all", "format"])]
    strings: bool,
    /// Print the results of an inconsistent input too, list every clash, and then exit with 7
    #[arg(long)]
    keep_going: bool,
    /// [default: by the extension of -o; else n3 for triples, and the asking language's style]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, which a failed run leaves as it was
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
    /// Report the time of each phase, and the costliest rules
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Nt,
    Ttl,
    Nq,
    Trig,
    #[value(aliases = ["rdf", "xml", "owl"])]
    Rdfxml,
    #[value(alias = "json-ld")]
    Jsonld,
    N3,
    Table,
    Csv,
    Tsv,
    #[value(alias = "srj")]
    Json,
}

impl Format {
    fn for_triples(self) -> Option<TripleFormat> {
        TripleFormat::from_str(self.to_possible_value()?.get_name(), false).ok()
    }

    fn for_answers(self) -> Option<AnswerFormat> {
        AnswerFormat::from_str(self.to_possible_value()?.get_name(), false).ok()
    }
}

impl Run {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        if self.stats {
            context.monitor.time_rules();
        }
        let mut theory = self.inputs.load(context)?;
        self.questions.add_to(&mut theory, context)?;
        let options = RunOptions {
            triples_with_answers: self.passes_on() || self.strings && !theory.is_filtered(),
            ..self.selection.apply(self.tuning.options(self.engine), context)?
        };
        let format = self.format(&theory)?;
        release_freed_memory();
        context.lists_all_clashes = self.keep_going;
        let mut outcome = horncast::run(&theory, &options, context)?;
        if !self.keep_going {
            if let Some(last) = outcome.clashes.last_mut() {
                let own = last.hint.take().map_or(String::new(), |hint| hint + "; ");
                last.hint = Some(own + "`--keep-going` prints the conclusions and every clash");
            }
            outcome = outcome.consistent()?;
        }
        let clashes = std::mem::take(&mut outcome.clashes);
        release_freed_memory();

        context.monitor.enter("write");
        if self.all
            || self.pass
            || self.selection.from_model.is_some()
            || self.strings && !theory.is_filtered()
        {
            outcome.triples.append(&mut self.input_of(&theory, &options, context));
        }
        if self.pass && !self.all {
            let arrows = [LOG_IMPLIES, LOG_IS_IMPLIED_BY, LOG_IMPLIED_BY, LOG_QUERY];
            outcome.triples.retain(|quad| !arrows.contains(&quad.triple[1]));
        }
        self.write(&theory, &mut outcome, format, context)?;
        report_undefined(outcome, context);
        if self.stats {
            console::report_statistics(context);
        }
        std::mem::forget(theory);
        Error::unless_empty(ErrorKind::Inconsistent, clashes).map(|()| Ending::Done)
    }

    /// Whether the derived triples are wanted whatever is asked.
    fn passes_on(&self) -> bool {
        self.all || self.pass || self.pass_only_new
    }

    fn prints_triples(&self, theory: &Theory) -> bool {
        self.passes_on()
            || self.selection.from_model.is_some()
            || theory.constructs()
            || !theory.selects()
    }

    fn format(&self, theory: &Theory) -> Result<Option<Format>> {
        let misfit = |format: Format| match (self.prints_triples(theory), theory.selects()) {
            (true, false) if format.for_triples().is_none() => {
                Some("the result is triples: choose nt, ttl, nq, trig, rdfxml, jsonld or n3")
            }
            (false, _) if format.for_answers().is_none() => {
                Some("the result is answers: choose table, csv, tsv or json, or add --all")
            }
            _ => None,
        };
        if let Some(problem) = self.format.and_then(misfit) {
            return Err(Error::new(
                ErrorKind::Usage,
                format!("--format does not fit, since {problem}"),
            ));
        }
        let extension = self
            .output
            .as_ref()
            .and_then(|path| Format::from_str(path.extension()?.to_str()?, true).ok());
        Ok(self.format.or(extension.filter(|&format| misfit(format).is_none())))
    }

    fn input_of(&self, theory: &Theory, options: &RunOptions, context: &mut Context) -> Vec<Quad> {
        let (mut statements, left_out) = theory.statements(context);
        if left_out > 0 && self.all {
            let warning = Diagnostic::new(format!(
                "left out {left_out} of the input's rules, which are not N3 triples"
            ));
            context.warn(warning.hint("`horncast convert` translates rules"));
        }
        if let Some(model) = options.from_model {
            statements.retain(|quad| quad.model == model);
            statements.iter_mut().for_each(|quad| quad.model = DEFAULT_MODEL);
        } else if context.union_graphs {
            statements.retain(|quad| quad.model == DEFAULT_MODEL);
        }
        statements
    }

    fn write(
        &self,
        theory: &Theory,
        outcome: &mut Outcome,
        format: Option<Format>,
        context: &mut Context,
    ) -> Result<()> {
        let mut triples = std::mem::take(&mut outcome.triples);
        let has_string_subjects =
            theory.documents().iter().any(|document| document.has_string_subjects);
        if has_string_subjects && format.is_some_and(|format| !matches!(format, Format::N3)) {
            horncast::syntax::metalog::string_subjects_as_resources(&mut triples, context);
        }
        let mut omitted = Omitted::default();
        output::deliver(self.output.as_deref(), |out| {
            if self.strings {
                if triples.iter().all(|quad| quad.triple[1] != LOG_OUTPUT_STRING) {
                    let warning = Diagnostic::new("there is no log:outputString to print");
                    context.warn(warning.hint("leave out --strings to see the triples"));
                }
                return write_strings(triples, context, out);
            }
            let triple_format = format.and_then(Format::for_triples);
            if self.prints_triples(theory) {
                let format = triple_format.unwrap_or_else(|| widest_format(&triples));
                omitted = write_triples(triples, format, context, out)?;
            }
            if outcome.solutions.is_empty() || triple_format.is_some() {
                return Ok(());
            }
            write_solutions(
                &outcome.solutions,
                format.and_then(Format::for_answers).unwrap_or(AnswerFormat::Native),
                context,
                out,
            )
        })?;
        if !omitted.is_empty() {
            context.warn(Diagnostic::new(omitted.to_string()));
        }
        Ok(())
    }
}

/// The format that loses least.
fn widest_format(triples: &[Quad]) -> TripleFormat {
    if triples.iter().all(|quad| quad.model == DEFAULT_MODEL) {
        TripleFormat::N3
    } else {
        TripleFormat::TriG
    }
}

fn report_undefined(outcome: Outcome, context: &mut Context) {
    let Outcome { undefined_triples: triples, undefined_solutions: solutions, .. } = outcome;
    if triples.is_empty() && solutions.is_empty() {
        return;
    }
    let mut text = b"warning: negation lies on a cycle, and leaves these undefined:\n".to_vec();
    let format = widest_format(&triples);
    let _ = write_triples(triples, format, context, &mut text);
    let _ = write_solutions(&solutions, AnswerFormat::Native, context, &mut text);
    console::say(&String::from_utf8_lossy(&text));
}
