//! The `horncast` command.

mod allocator;
mod cli;
#[cfg(feature = "serve")]
mod server;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::main()
}
