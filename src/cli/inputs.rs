//! The options of every command that reads files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use horncast::input::{ReadOptions, Reader, syntax_of_name};
use horncast::limits::Limit;
use horncast::logic::vocabulary::BARE;
use horncast::logic::{Document, TermId};
use horncast::syntax::Syntax;
use horncast::{Context, Goal, Prelude, Result, Theory};

/// How files are read, and within what limits.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The syntax of the inputs, if not what their extension says
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Resolve relative IRIs against this one
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// Read the IRIs with this prefix from a folder, or this one IRI from a file
    #[arg(long, value_name = "IRI-PREFIX=DIR", value_parser = mapping)]
    map: Vec<(String, PathBuf)>,
    /// Let inputs, imports and rules read HTTP and HTTPS documents
    #[arg(long)]
    allow_net: bool,
    /// Let slightly invalid IRIs and language tags through, and count them
    #[arg(long)]
    lenient: bool,
    /// Take the statements of all named graphs as those of the default graph too
    #[arg(long)]
    union_graphs: bool,
    /// Put this before the column names of CSV and TSV [default: the file's base IRI and #]
    #[arg(long, value_name = "IRI")]
    column_namespace: Option<String>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Change a limit; an unknown name lists them
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, usize)>,
}

#[derive(Args)]
pub struct NamedModels {
    /// Load a file into a named model
    #[arg(long, value_name = "NAME=FILE", value_parser = pair, help_heading = "Input")]
    model: Vec<(String, String)>,
}

impl NamedModels {
    pub fn read(&self, reader: &mut Reader, context: &mut Context) -> Result<Vec<Document>> {
        let read = |(name, file): &(String, String)| {
            let mut document = reader.read_input(file, context)?;
            document.move_to_model(model_named(name, context)?);
            Ok(document)
        };
        self.model.iter().map(read).collect()
    }
}

/// The files of a program.
#[derive(Args)]
pub struct Inputs {
    /// Rules, data and queries, in any mix of syntaxes; `-` is standard input
    #[arg(required_unless_present_any = ["model", "prelude"], value_name = "FILE")]
    pub files: Vec<String>,
    /// Reason with a built-in rule library too
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    prelude: Vec<Prelude>,
    #[command(flatten)]
    models: NamedModels,
    #[command(flatten)]
    pub reading: Reading,
}

/// What is asked besides the queries in the files.
#[derive(Args)]
#[command(next_help_heading = "Queries")]
pub struct Questions {
    /// A file of SPARQL, TRIPLE or Metalog queries, or of N3 rules as a filter
    #[arg(long, value_name = "FILE")]
    query: Vec<String>,
    /// A question in TRIPLE or Metalog, or the premise of an N3 rule
    #[arg(long, value_name = "TEXT")]
    ask: Vec<String>,
}

impl Reading {
    /// Starts the clock, sets the limits, and says how to read.
    pub fn start(&self, context: &mut Context) -> ReadOptions {
        context.limits.fit_to_machine();
        self.limit.iter().for_each(|&(limit, value)| context.limits.set(limit, value));
        if let Some(timeout) = self.timeout {
            context.limits.set_timeout(timeout);
        }
        super::watchdog::guard(&context.limits);
        super::console::show_progress(context);
        context.monitor.enter("read");
        context.union_graphs = self.union_graphs;
        context.column_namespace.clone_from(&self.column_namespace);
        let Self { syntax, base, map, allow_net, lenient, .. } = self;
        ReadOptions {
            syntax: *syntax,
            base: base.clone(),
            maps: map.clone(),
            allow_net: *allow_net,
            lenient: *lenient,
            locate_facts: false,
        }
    }
}

impl Inputs {
    pub fn load(&self, context: &mut Context) -> Result<Theory> {
        self.load_locating(false, context)
    }

    /// With `locate_facts`, each fact keeps its line.
    pub fn load_locating(&self, locate_facts: bool, context: &mut Context) -> Result<Theory> {
        self.load_with(ReadOptions { locate_facts, ..self.reading.start(context) }, context)
    }

    pub fn load_with(&self, options: ReadOptions, context: &mut Context) -> Result<Theory> {
        let mut theory = Theory::read(&self.files, options, context)?;
        for document in self.models.read(theory.reader(), context)? {
            theory.add(document, context);
        }
        for &prelude in BTreeSet::from_iter(&self.prelude) {
            theory.add_prelude(prelude, context)?;
        }
        Ok(theory)
    }
}

impl Questions {
    pub fn add_to(&self, theory: &mut Theory, context: &mut Context) -> Result<()> {
        for file in &self.query {
            let document = theory.reader().read_input(file, context)?;
            theory.add_queries(document, context);
        }
        for question in &self.ask {
            let document = horncast::syntax::parse_question(question, context)?;
            theory.add(document, context);
        }
        Ok(())
    }
}

/// A goal is text if it has several words or a slot, unless it is a file or is named like one.
pub fn read_goal(goal: &str, theory: &mut Theory, context: &mut Context) -> Result<Goal> {
    let is_text = (goal.contains(char::is_whitespace) || goal.contains("->"))
        && syntax_of_name(goal).is_none()
        && !Path::new(goal).exists();
    let document = if is_text {
        let base = theory.documents().first().map_or(BARE, |document| &document.base);
        horncast::syntax::parse_goal(goal, base, context)?
    } else {
        theory.reader().read_input(goal, context)?
    };
    Goal::new(document, context)
}

/// The model that TRIPLE writes `@name`.
pub fn model_named(name: &str, context: &mut Context) -> Result<TermId> {
    horncast::syntax::triple::parse_model(name, context)
}

fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("there is no `=`")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn mapping(text: &str) -> Result<(String, PathBuf), String> {
    let (prefix, folder) = text.rsplit_once('=').ok_or("there is no `=`")?;
    let folder = PathBuf::from(folder);
    if folder.is_dir() || folder.is_file() {
        Ok((prefix.to_owned(), folder))
    } else {
        Err(format!("{} is not a folder or a file", folder.display()))
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "it is not a positive number of seconds".to_owned())
}

pub fn limit(text: &str) -> Result<(Limit, usize), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    let limit = Limit::ALL.iter().find(|limit| limit.name() == name).ok_or_else(|| {
        let line = |limit: &Limit| {
            format!("\n  {:15} {:>10} {}", limit.name(), limit.default_value(), limit.meaning())
        };
        format!(
            "the limits and their defaults are:{}",
            Limit::ALL.iter().map(line).collect::<String>()
        )
    })?;
    Ok((*limit, value.parse().map_err(|_| format!("write a whole number after `{name}=`"))?))
}
