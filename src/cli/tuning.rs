//! The options that change how a program is compiled and run.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use horncast::targets::EngineOptions;
use horncast::{Context, Engine, Optimisation, Result, RunOptions};

use super::inputs::model_named;

#[derive(Args)]
#[command(next_help_heading = "Tuning")]
pub struct Tuning {
    /// Switch optimisations off
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = optimisations())]
    without: Vec<&'static [Optimisation]>,
    /// Soufflé: compile to a native binary, which is cached
    #[arg(long, alias = "compiled")]
    native: bool,
    /// Soufflé: the number of threads
    #[arg(long, short = 'j', alias = "jobs", value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

/// Which derived triples are printed.
#[derive(Args)]
pub struct Selection {
    /// Print this model, such as `rdfschema(cars)`, as a graph of its own
    #[arg(long, value_name = "MODEL")]
    pub from_model: Option<String>,
    /// Keep what a prelude makes true of everything, such as `x owl:sameAs x`
    #[arg(long, alias = "trivia")]
    keep_trivia: bool,
}

impl Selection {
    pub fn apply(&self, options: RunOptions, context: &mut Context) -> Result<RunOptions> {
        let from_model = self.from_model.as_deref().map(|name| model_named(name, context));
        Ok(RunOptions {
            keep_trivia: self.keep_trivia,
            from_model: from_model.transpose()?,
            ..options
        })
    }
}

impl Tuning {
    pub fn options(&self, engine: Engine) -> RunOptions {
        let engine_options = EngineOptions {
            native: self.native,
            threads: self.threads.map(usize::from),
            ..EngineOptions::default()
        };
        RunOptions {
            engine,
            engine_options,
            without: self.without.concat(),
            ..RunOptions::default()
        }
    }
}

fn optimisations() -> impl TypedValueParser<Value = &'static [Optimisation]> {
    let names = Optimisation::all().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(names.chain([PossibleValue::new("all").help("Every one of these")]))
        .map(|name| {
            let is_named = |one: &&Optimisation| {
                one.to_possible_value().is_some_and(|value| value.get_name() == name)
            };
            Optimisation::all()
                .iter()
                .find(is_named)
                .map_or(Optimisation::all(), std::slice::from_ref)
        })
}

/// Accepts the name of a rule engine.
pub fn rule_engine() -> impl TypedValueParser<Value = Engine> {
    let names = Engine::rule_engines().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(names).try_map(|name| Engine::from_str(&name, false))
}
