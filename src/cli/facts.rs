//! `horncast facts`.

use std::path::PathBuf;

use clap::Args;
use horncast::bundle::{Replacement, replace_facts};
use horncast::input::Reader;
use horncast::{Context, Result};

use super::inputs::{NamedModels, Reading};
use super::{Ending, console};

/// Replace a bundle's data and leave its rules alone
#[derive(Args)]
#[command(after_help = "Example:
  horncast facts nightly today.nt.gz && nightly/run.sh > derived.nt")]
pub struct Facts {
    /// The bundle
    #[arg(value_name = "DIR")]
    bundle: PathBuf,
    /// The new data
    #[arg(required_unless_present = "model", value_name = "DATA")]
    files: Vec<String>,
    #[command(flatten)]
    models: NamedModels,
    #[command(flatten)]
    reading: Reading,
}

impl Facts {
    pub fn execute(mut self, context: &mut Context) -> Result<Ending> {
        self.files.sort();
        self.files.dedup();
        let read = |reader: &mut Reader, context: &mut Context| {
            let mut documents = reader.read_inputs(&self.files, context)?;
            documents.append(&mut self.models.read(reader, context)?);
            Ok(documents)
        };
        let reader = Reader::new(self.reading.start(context));
        let Replacement { facts, facts_kept, ontologies_kept } =
            replace_facts(&self.bundle, reader, read, context)?;
        let mut summary = format!("{} now has {facts} facts of data", self.bundle.display());
        if facts_kept > 0 {
            summary += &format!(", besides the {facts_kept} written among its rules");
        }
        ontologies_kept
            .iter()
            .for_each(|iri| summary += &format!("\nthe import <{iri}> is the bundle's own copy"));
        console::say(&(summary + "\n"));
        Ok(Ending::Done)
    }
}
