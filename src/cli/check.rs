//! `horncast check`.

use clap::Args;
use horncast::diagnostics::Diagnostic;
use horncast::engines::profile;
use horncast::logic::ProgramClass;
use horncast::provers;
use horncast::{Context, Engine, Result};

use super::inputs::{Inputs, Questions};
use super::{Ending, output};

/// Show diagnostics, the program's class, and which engines can take it
#[derive(Args)]
#[command(after_help = "Example:
  horncast check rules.n3 data.ttl")]
pub struct Check {
    /// Show the formula that each Metalog sentence is read as
    #[arg(long)]
    show_reading: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    questions: Questions,
}

impl Check {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        context.readings = self.show_reading.then(String::new);
        let theory = self
            .inputs
            .load(context)
            .and_then(|mut theory| self.questions.add_to(&mut theory, context).map(|()| theory));
        // The sentences that could be read are worth seeing even if others could not.
        output::print(&context.readings.take().unwrap_or_default())?;
        let theory = theory?;
        let inspection = horncast::inspect(&theory, context)?;
        let facts: usize = theory.documents().iter().map(|document| document.facts.len()).sum();
        let sentences: usize =
            theory.documents().iter().map(|document| document.sentences.len()).sum();
        let negation = if inspection.negates && inspection.class == ProgramClass::FunctionTerms {
            ", stratified"
        } else {
            ""
        };
        let mut text = format!(
            "facts: {facts}\nrules and queries: {sentences}\nclass: {}{negation}\n",
            inspection.class
        );
        if inspection.is_staged {
            text += "staged: documents or derived rules are resolved during the run, and may need more\n";
        }
        for (engine, obstacles) in
            inspection.obstacles.iter().chain(&provers::obstacles(&theory, context)?)
        {
            text += &verdict(*engine, obstacles, context);
        }
        output::print(&text).map(|()| Ending::Done)
    }
}

fn verdict(engine: Engine, obstacles: &[Diagnostic], context: &Context) -> String {
    if obstacles.is_empty() {
        return format!(
            "{engine:9} yes{}\n",
            if profile(engine).is_installed() { "" } else { " (not installed)" }
        );
    }
    let line = |obstacle: &Diagnostic| {
        let place = obstacle.labels.first().and_then(|(span, _)| context.sources.locate(*span));
        format!(
            "{engine:9} no: {}{}\n",
            place.map_or(String::new(), |place| format!("{place}: ")),
            obstacle.message
        )
    };
    obstacles.iter().map(line).collect()
}
