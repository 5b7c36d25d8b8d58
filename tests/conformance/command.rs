//! Runs a public test suite against a horncast binary. See `docs/conformance.md`.

mod harness;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match harness::run(&harness::Arguments::parse(), &mut std::io::stdout()) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
