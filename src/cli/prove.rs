//! `horncast prove`.

use clap::Args;
use horncast::provers;
use horncast::{Context, Engine, Error, ErrorKind, Result, Verdict};

use super::inputs::{Inputs, read_goal};
use super::tuning::Tuning;
use super::{Ending, output};

/// Decide whether a goal follows: exit 0 if it does, 1 if not
#[derive(Args)]
#[command(after_help = "Examples:
  horncast prove examples/socrates.n3 --goal ':Socrates a :Mortal'
  horncast prove ontology.ttl --prelude rdfs --goal claim.ttl --engine vampire")]
pub struct Prove {
    /// What is to be proved: a file, or N3 with the inputs' prefixes. Its blank nodes are
    /// existential, and it may be a rule
    #[arg(long, value_name = "FILE|TEXT")]
    goal: String,
    /// The engine that decides
    #[arg(long, default_value = "embedded")]
    engine: Engine,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    tuning: Tuning,
}

impl Prove {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let mut theory = self.inputs.load_locating(self.engine.is_prover(), context)?;
        let goal = read_goal(&self.goal, &mut theory, context)?;
        if self.engine.is_prover() {
            let proof = provers::prove(&theory, &goal, self.engine, context)?;
            output::print(&proof.to_string())?;
            return Ok(if proof.follows { Ending::Done } else { Ending::Negative });
        }
        match horncast::entails(&theory, &goal, &self.tuning.options(self.engine), context)? {
            Verdict::Follows => output::print("proved\n").map(|()| Ending::Done),
            Verdict::DoesNotFollow => output::print("does not follow\n").map(|()| Ending::Negative),
            Verdict::Unknown => Err(Error::new(
                ErrorKind::Limit,
                "the goal is undefined under the well-founded semantics, or may need a rule that could not run",
            )),
        }
    }
}
