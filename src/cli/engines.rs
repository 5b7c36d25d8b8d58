//! `horncast engines`.

use clap::Args;
use horncast::engines::profile;
use horncast::{Engine, Result};

use super::{Ending, output};

/// List the engines: what is installed, its version, and how to get what is not
#[derive(Args)]
#[command(after_help = "Example:
  HORNCAST_SWI=/opt/swipl/bin/swipl horncast engines")]
pub struct Engines {}

impl Engines {
    pub fn execute(self) -> Result<Ending> {
        let line = |&engine: &Engine| {
            let profile = profile(engine);
            let version = || profile.version().unwrap_or_else(|| "unknown".to_owned());
            match profile.locate() {
                _ if profile.installation.is_none() => {
                    format!("{engine:9} {:14} built in\n", version())
                }
                Ok(path) => format!("{engine:9} {:14} {}\n", version(), path.display()),
                Err(_) => format!("{engine:9} {:14} {}\n", "not installed", profile.how_to_get()),
            }
        };
        let lines: String = Engine::all().iter().map(line).collect();
        output::print(&lines).map(|()| Ending::Done)
    }
}
