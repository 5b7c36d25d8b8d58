//! `horncast compile`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use horncast::logic::Program;
use horncast::targets::print_clauses;
use horncast::{Context, Engine, Result, RunOptions, bundle};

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
    #[arg(long)]
    to: Target,
    /// The bundle's folder; for `clauses` and `plan`, a file
    #[arg(long, short, value_name = "DIR")]
    #[arg(required_if_eq_any = ["swi", "xsb", "souffle"].map(|target| ("to", target)))]
    output: Option<PathBuf>,
    /// Have the bundle decide whether this follows
    #[arg(long, value_name = "FILE")]
    goal: Option<String>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Tabled Prolog for SWI-Prolog
    Swi,
    /// Tabled Prolog for XSB
    Xsb,
    /// Datalog for Soufflé
    Souffle,
    /// The clause form that all front ends share
    Clauses,
    /// The clauses that a rule engine is given, after all passes
    Plan,
}

impl Compile {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let mut theory = self.inputs.load(context)?;
        self.questions.add_to(&mut theory, context)?;
        let goal =
            self.goal.as_ref().map(|file| read_goal(file, &mut theory, context)).transpose()?;
        let engine = match self.to {
            Target::Swi => Engine::Swi,
            Target::Xsb => Engine::Xsb,
            Target::Souffle => Engine::Souffle,
            Target::Clauses => return self.print(&horncast::normalise(&theory, context)?, context),
            Target::Plan => {
                let options = self.options(Engine::Embedded, context)?;
                return self.print(&horncast::plan(&theory, &options, context)?.program, context);
            }
        };
        let bundle =
            bundle::compile(&theory, goal.as_ref(), &self.options(engine, context)?, context)?;
        bundle.write(&self.output.unwrap_or_default()).map(|()| Ending::Done)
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
