//! `horncast crosscheck`.

use std::num::NonZeroUsize;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use horncast::crosscheck::{Options, Party, Sample, crosscheck};
use horncast::input::syntax_of_name;
use horncast::syntax::Syntax;
use horncast::{Context, Engine, Result};

use super::inputs::{Inputs, Questions};
use super::tuning::Tuning;
use super::{Ending, output};

/// Run a program on several engines, and compare their results
#[derive(Args)]
#[command(after_help = "Examples:
  horncast crosscheck data.ttl rules.n3
  horncast crosscheck data.ttl rules.n3 --engines swi,souffle --expect last-night.nt --json")]
pub struct Crosscheck {
    /// The engines to compare [default: all that are installed, with EYE as advice on N3]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = party())]
    engines: Vec<Party>,
    /// A result from elsewhere, as one more party: a graph, or SPARQL results
    #[arg(long, value_name = "FILE")]
    expect: Vec<String>,
    /// On a difference, find a minimal program that still shows one
    #[arg(long)]
    shrink: bool,
    /// Have ACL2, Vampire and E confirm a sample of the derived triples
    #[arg(long)]
    provers: bool,
    /// How many triples the provers get
    #[arg(long, value_name = "N", default_value = "20", requires = "provers")]
    sample: NonZeroUsize,
    /// Picks the sample
    #[arg(long, value_name = "N", default_value = "0", requires = "provers")]
    seed: u64,
    /// Report in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

fn party() -> impl TypedValueParser<Value = Party> {
    let names = Engine::rule_engines().iter().map(|engine| engine.name()).chain(["eye"]);
    PossibleValuesParser::new(names)
        .map(|name| Engine::from_str(&name, false).map_or(Party::Eye, Party::Engine))
}

impl Crosscheck {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let reading = self.inputs.reading.start(context);
        let has_n3 = self
            .inputs
            .files
            .iter()
            .any(|file| reading.syntax.or(syntax_of_name(file)) == Some(Syntax::N3));
        let mut theory = self.inputs.load_with(reading, context)?;
        self.questions.add_to(&mut theory, context)?;
        let options = Options {
            invited: if self.engines.is_empty() {
                Options::everyone(has_n3).invited
            } else {
                Vec::new()
            },
            required: self
                .engines
                .into_iter()
                .chain(self.expect.into_iter().map(Party::Expected))
                .collect(),
            run: self.tuning.options(Engine::default()),
            shrink: self.shrink,
            sample: self.provers.then_some(Sample { size: self.sample.get(), seed: self.seed }),
        };
        let report = crosscheck(&theory, &options, context)?;
        output::print(&if self.json { report.to_json() } else { report.to_string() })?;
        Ok(if report.agreement()? { Ending::Done } else { Ending::Negative })
    }
}
