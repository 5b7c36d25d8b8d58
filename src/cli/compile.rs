//! `horncast compile`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use horncast::diagnostics::Diagnostic;
use horncast::engines::bundle_kinds;
use horncast::logic::Program;
use horncast::targets::print_clauses;
use horncast::{Context, Engine, Result, RunOptions, bundle, provers};

use super::inputs::{Inputs, Questions, read_goal};
use super::tuning::{Selection, Tuning};
use super::{Ending, output};

/// Write a bundle that needs only its engine, or print the clause form
#[derive(Args)]
#[command(after_help = "Examples:
  horncast compile rules.n3 data.ttl --to souffle -o nightly && nightly/run.sh
  horncast compile rules.n3 --to clauses")]
pub struct Compile {
    /// What to compile to
    #[arg(long, value_parser = target())]
    to: Target,
    /// The bundle's folder; for `clauses` and `plan`, a file
    #[arg(long, short, value_name = "DIR")]
    #[arg(required_if_eq_any = bundle_kinds().into_iter().map(|(kind, _)| ("to", kind.name)))]
    output: Option<PathBuf>,
    /// Have the bundle decide whether this follows: a file, or N3 with the inputs' prefixes
    #[arg(long, value_name = "FILE|TEXT")]
    goal: Option<String>,
    /// ACL2 and TPTP: write every axiom, not just those that the goal needs
    #[arg(long)]
    all_axioms: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Clone, Copy)]
enum Target {
    Bundle(Engine),
    Clauses,
    Plan,
}

fn target() -> impl TypedValueParser<Value = Target> {
    let bundles = bundle_kinds().into_iter();
    let bundles = bundles.map(|(kind, engine)| (kind.name, kind.summary, Target::Bundle(engine)));
    let forms = [
        ("clauses", "The clause form that all front ends share", Target::Clauses),
        ("plan", "The clauses that a rule engine is given, after all passes", Target::Plan),
    ];
    let targets: Vec<_> = bundles.chain(forms).collect();
    let names = targets.iter().map(|&(name, help, _)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(move |name| {
        targets.iter().find(|(own, ..)| *own == name).map(|&(.., target)| target).ok_or("unknown")
    })
}

impl Compile {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let is_for_a_prover = matches!(self.to, Target::Bundle(engine) if engine.is_prover());
        let mut theory = self.inputs.load_locating(is_for_a_prover, context)?;
        self.questions.add_to(&mut theory, context)?;
        let goal =
            self.goal.as_ref().map(|file| read_goal(file, &mut theory, context)).transpose()?;
        if is_for_a_prover && theory.has_queries() {
            let warning = Diagnostic::new("a prover's bundle leaves the queries out");
            context.warn(warning.hint("give one as `--goal FILE` to have it proved"));
        }
        let folder = self.output.clone().unwrap_or_default();
        let engine = match self.to {
            Target::Bundle(engine) => engine,
            Target::Clauses => return self.print(&horncast::normalise(&theory, context)?, context),
            Target::Plan => {
                let options = self.options(Engine::Embedded, context)?;
                return self.print(&horncast::plan(&theory, &options, context)?.program, context);
            }
        };
        let compiled = if is_for_a_prover {
            provers::bundle(&theory, goal.as_ref(), engine, self.all_axioms, context)?
        } else {
            let options = self.options(engine, context)?;
            Some((bundle::compile(&theory, goal.as_ref(), &options, context)?, Vec::new()))
        };
        let Some((bundle, assumptions)) = compiled else {
            return output::print("does not follow, so no book is written\n")
                .map(|()| Ending::Negative);
        };
        bundle.write(&folder)?;
        let lines = assumptions.iter().map(|assumption| format!("{assumption}\n"));
        output::print(&lines.collect::<String>()).map(|()| Ending::Done)
    }

    fn options(&self, engine: Engine, context: &mut Context) -> Result<RunOptions> {
        self.selection.apply(self.tuning.options(engine), context)
    }

    fn print(&self, program: &Program, context: &Context) -> Result<Ending> {
        let text = print_clauses(program, context);
        output::deliver(self.output.as_deref(), |out| out.write_all(text.as_bytes()))?;
        Ok(Ending::Done)
    }
}
