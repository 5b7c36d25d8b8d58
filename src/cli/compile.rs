//! `horncast compile`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use horncast::targets::print_clauses;
use horncast::{Context, Engine, Result};

use super::inputs::{Inputs, Questions};
use super::tuning::Tuning;
use super::{Ending, output};

/// Write a bundle that needs only its engine, or print the clause form
#[derive(Args)]
#[command(after_help = "Examples:
  horncast compile rules.n3 data.ttl --to souffle -o nightly
  horncast compile rules.n3 --to clauses")]
pub struct Compile {
    /// What to compile to
    #[arg(long)]
    to: Target,
    /// The bundle's folder; for `clauses` and `plan`, a file
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// The clause form that all front ends share
    Clauses,
    /// The clauses that a rule engine is given, after all passes
    Plan,
}

impl Compile {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let mut theory = self.inputs.load(context)?;
        self.questions.add_to(&mut theory, context)?;
        let program = match self.to {
            Target::Clauses => horncast::normalise(&theory, context)?,
            Target::Plan => {
                horncast::plan(&theory, &self.tuning.options(Engine::Embedded), context)?.program
            }
        };
        let text = print_clauses(&program, context);
        output::deliver(self.output.as_deref(), |out| out.write_all(text.as_bytes()))?;
        Ok(Ending::Done)
    }
}
