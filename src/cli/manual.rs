//! `horncast completions` and `horncast man`.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use horncast::Result;
use horncast::targets::write_failed;

use super::{Cli, Ending, output};

/// Print a script that completes horncast's commands in a shell
#[derive(Args)]
#[command(after_help = "Example:
  horncast completions bash > ~/.local/share/bash-completion/completions/horncast")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<Ending> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "horncast", &mut script);
        output::deliver(None, |out| out.write_all(&script)).map(|()| Ending::Done)
    }
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Examples:
  horncast man | man -l -
  horncast man -o ~/.local/share/man/man1")]
pub struct Man {
    /// Write a page for each command into this folder
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn execute(self) -> Result<Ending> {
        match &self.output {
            Some(folder) => std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), folder))
                .map_err(|error| write_failed(folder, &error))?,
            None => output::deliver(None, |out| clap_mangen::Man::new(Cli::command()).render(out))?,
        }
        Ok(Ending::Done)
    }
}
