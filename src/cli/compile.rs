//! `horncast compile`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use horncast::bundle::Bundle;
use horncast::diagnostics::Diagnostic;
use horncast::logic::Program;
use horncast::targets::{print_clauses, provers};
use horncast::{Context, Engine, Result, RunOptions, bundle};

use super::inputs::{Inputs, Questions, read_goal};
use super::tuning::{Selection, Tuning};
use super::{Ending, output};

/// Write a bundle that needs only its engine, or print the clause form
#[derive(Args)]
#[command(after_help = "Examples:
  horncast compile rules.n3 data.ttl --to souffle -o nightly && nightly/run.sh
  horncast compile rules.n3 --to clauses")]
pub struct Compile {
    /// What to compile to
    #[arg(long)]
    to: Target,
    /// The bundle's folder; for `clauses` and `plan`, a file
    #[arg(long, short, value_name = "DIR")]
    #[arg(required_if_eq_any = ["swi", "xsb", "souffle", "acl2", "tptp"].map(|target| ("to", target)))]
    output: Option<PathBuf>,
    /// Have the bundle decide whether this follows
    #[arg(long, value_name = "FILE")]
    goal: Option<String>,
    /// ACL2 and TPTP: write every axiom, not just those that the goal needs
    #[arg(long)]
    all_axioms: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Tabled Prolog for SWI-Prolog
    Swi,
    /// Tabled Prolog for XSB
    Xsb,
    /// Datalog for Soufflé
    Souffle,
    /// Books for ACL2, with a proof of the goal
    Acl2,
    /// A first-order problem for Vampire and E
    Tptp,
    /// The clause form that all front ends share
    Clauses,
    /// The clauses that a rule engine is given, after all passes
    Plan,
}

impl Compile {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let is_for_a_prover = matches!(self.to, Target::Acl2 | Target::Tptp);
        let mut theory = self.inputs.load_locating(is_for_a_prover, context)?;
        self.questions.add_to(&mut theory, context)?;
        let goal =
            self.goal.as_ref().map(|file| read_goal(file, &mut theory, context)).transpose()?;
        if is_for_a_prover && theory.has_queries() {
            let warning = Diagnostic::new("a prover's bundle leaves the queries out");
            context.warn(warning.hint("give one as `--goal FILE` to have it proved"));
        }
        let folder = self.output.clone().unwrap_or_default();
        let engine = match self.to {
            Target::Swi => Engine::Swi,
            Target::Xsb => Engine::Xsb,
            Target::Souffle => Engine::Souffle,
            Target::Acl2 => {
                let books = provers::acl2_bundle(&theory, goal.as_ref(), self.all_axioms, context)?;
                return write_books(books, &folder);
            }
            Target::Tptp => {
                let bundle =
                    provers::tptp_bundle(&theory, goal.as_ref(), self.all_axioms, context)?;
                return bundle.write(&folder).map(|()| Ending::Done);
            }
            Target::Clauses => return self.print(&horncast::normalise(&theory, context)?, context),
            Target::Plan => {
                let options = self.options(Engine::Embedded, context)?;
                return self.print(&horncast::plan(&theory, &options, context)?.program, context);
            }
        };
        let bundle =
            bundle::compile(&theory, goal.as_ref(), &self.options(engine, context)?, context)?;
        bundle.write(&folder).map(|()| Ending::Done)
    }

    fn options(&self, engine: Engine, context: &mut Context) -> Result<RunOptions> {
        self.selection.apply(self.tuning.options(engine), context)
    }

    fn print(&self, program: &Program, context: &Context) -> Result<Ending> {
        let text = print_clauses(program, context);
        output::deliver(self.output.as_deref(), |out| out.write_all(text.as_bytes()))?;
        Ok(Ending::Done)
    }
}

fn write_books(books: Option<(Bundle, Vec<String>)>, folder: &Path) -> Result<Ending> {
    let Some((bundle, assumptions)) = books else {
        return output::print("does not follow, so no book is written\n")
            .map(|()| Ending::Negative);
    };
    bundle.write(folder)?;
    let lines = assumptions.iter().map(|assumption| format!("{assumption}\n"));
    output::print(&lines.collect::<String>()).map(|()| Ending::Done)
}
