//! `horncast explain`.

use std::path::PathBuf;

use clap::Args;
use horncast::explain::{Format, explain};
use horncast::{Context, Result};

use super::inputs::{Inputs, read_goal};
use super::{Ending, output};

/// Show how a goal is derived, or what the nearest rules lack
#[derive(Args)]
#[command(after_help = "Examples:
  horncast explain rules.n3 data.ttl --goal claim.ttl
  horncast explain rules.n3 data.ttl --goal claim.ttl --format dot | dot -Tsvg > why.svg")]
pub struct Explain {
    /// What is to be explained: a file, or N3 with the inputs' prefixes. Its blank nodes are
    /// existential, and it may be a rule
    #[arg(long, value_name = "FILE|TEXT")]
    goal: String,
    /// How to write the derivation
    #[arg(long, default_value = "tree")]
    format: Format,
    /// Write to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
}

impl Explain {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let mut theory = self.inputs.load_locating(true, context)?;
        let goal = read_goal(&self.goal, &mut theory, context)?;
        let explanation = explain(&theory, &goal, context)?;
        output::deliver(self.output.as_deref(), |out| explanation.write(self.format, out))?;
        Ok(if explanation.follows()? { Ending::Done } else { Ending::Negative })
    }
}
