//! The command line: a thin layer over the library.

mod check;
mod compile;
mod console;
mod convert;
mod crosscheck;
mod engines;
mod explain;
mod eye_flags;
mod facts;
mod inputs;
mod manual;
mod output;
mod prove;
mod run;
#[cfg(feature = "serve")]
mod serve;
mod tuning;
mod watchdog;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use horncast::targets::subprocess::clean_up_and_exit;
use horncast::{Context, Result};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

/// A compiler for Semantic Web rules: Notation3, TRIPLE, Metalog and RDF in; answers, or programs
/// for SWI-Prolog, XSB, Soufflé, ACL2 and TPTP provers out.
#[derive(Parser)]
#[command(
    name = "horncast",
    version,
    after_help = "\
Example:
  horncast run examples/socrates.n3

Exit status:
  0  done; proved; the engines agree      4  this engine or format cannot express the program
  1  not proved; the engines disagree     5  the engine is missing or failed
  2  wrong usage                          6  a limit was reached, or the prover could not tell
  3  bad input                            7  the input is inconsistent"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Compile(compile::Compile),
    Facts(facts::Facts),
    Prove(prove::Prove),
    Explain(explain::Explain),
    Convert(convert::Convert),
    Crosscheck(crosscheck::Crosscheck),
    Check(check::Check),
    Engines(engines::Engines),
    #[cfg(feature = "serve")]
    Serve(serve::Serve),
    #[cfg(feature = "serve")]
    #[command(hide = true)]
    ServeWorker,
    Completions(manual::Completions),
    Man(manual::Man),
}

/// How a command ended that did not fail.
#[derive(Clone, Copy)]
enum Ending {
    Done = 0,
    /// The goal does not follow, or the engines disagree.
    Negative = 1,
}

impl Command {
    fn execute(self, context: &mut Context) -> Result<Ending> {
        match self {
            Self::Run(command) => command.execute(context),
            Self::Compile(command) => command.execute(context),
            Self::Facts(command) => command.execute(context),
            Self::Prove(command) => command.execute(context),
            Self::Explain(command) => command.execute(context),
            Self::Convert(command) => command.execute(context),
            Self::Crosscheck(command) => command.execute(context),
            Self::Check(command) => command.execute(context),
            Self::Engines(command) => command.execute(),
            #[cfg(feature = "serve")]
            Self::Serve(command) => command.execute(),
            #[cfg(feature = "serve")]
            Self::ServeWorker => serve::work(context),
            Self::Completions(command) => command.execute(),
            Self::Man(command) => command.execute(),
        }
    }
}

pub fn main() -> ExitCode {
    let Cli { command } = eye_flags::parse();
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGHUP]) {
        std::thread::spawn(move || {
            signals.forever().next().map(|signal| clean_up_and_exit(128 + signal))
        });
    }
    ExitCode::from(horncast::with_deep_stack(|| {
        let mut context = Context::default();
        let result = command.execute(&mut context);
        console::report_warnings(&mut context);
        let status = result
            .map_or_else(|error| console::report_error(&error, &context), |ending| ending as u8);
        // Freeing millions of terms one by one would only delay the exit.
        std::mem::forget(context);
        status
    }))
}
