//! `horncast engines`.

use clap::Args;
use horncast::targets::installation::{how_to_get, locate, version};
use horncast::{Engine, Result};

use super::{Ending, output};

/// List the engines: what is installed, its version, and how to get what is not
#[derive(Args)]
#[command(after_help = "Example:
  HORNCAST_SWI=/opt/swipl/bin/swipl horncast engines")]
pub struct Engines {}

impl Engines {
    pub fn execute(self) -> Result<Ending> {
        let line = |engine: Engine| {
            let version = || version(engine).unwrap_or_else(|| "unknown".to_owned());
            match locate(engine) {
                _ if engine == Engine::Embedded => {
                    format!("{engine:9} {:14} built in\n", version())
                }
                Ok(path) => format!("{engine:9} {:14} {}\n", version(), path.display()),
                Err(_) => format!("{engine:9} {:14} {}\n", "not installed", how_to_get(engine)),
            }
        };
        let lines: String =
            Engine::RULE_ENGINES.into_iter().chain(Engine::PROVERS).map(line).collect();
        output::print(&lines).map(|()| Ending::Done)
    }
}
