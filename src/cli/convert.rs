//! `horncast convert`.

use std::path::PathBuf;

use clap::Args;
use horncast::input::{ReadOptions, Reader};
use horncast::syntax::Syntax;
use horncast::{Context, Prelude, Result};

use super::inputs::Reading;
use super::{Ending, output};

/// Translate rules or data to another syntax, with no reasoning
#[derive(Args)]
#[command(after_help = "Examples:
  horncast convert rules.n3 --to triple
  horncast convert facts.metalog more.rdf --to ttl -o all.ttl")]
pub struct Convert {
    /// Rules, data and queries, in any mix of syntaxes; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<String>,
    /// The syntax to write; what it cannot say is refused
    #[arg(long, value_name = "SYNTAX")]
    to: Syntax,
    /// Write to this file, which a failed conversion leaves as it was
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the rules of a built-in rule library too
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    prelude: Vec<Prelude>,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub fn execute(self, context: &mut Context) -> Result<Ending> {
        let options = ReadOptions { locate_facts: true, ..self.reading.start(context) };
        let mut documents = Reader::new(options).read_inputs(&self.files, context)?;
        for prelude in self.prelude {
            documents.push(prelude.document(context)?);
        }
        context.monitor.enter("write");
        let text = horncast::convert::convert(documents, self.to, context)?;
        output::deliver(self.output.as_deref(), |out| out.write_all(text.as_bytes()))?;
        Ok(Ending::Done)
    }
}
