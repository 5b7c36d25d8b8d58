//! Getting from a name to a [`Document`]: finding, fetching, decoding and parsing.

mod address;
mod catalog;
mod contexts;
mod decode;
mod detect;
mod imports;
mod undeclared;
mod web;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use address::Address;
use catalog::Catalogs;
pub use decode::decode;
pub use detect::{syntax_of_media_type, syntax_of_name};

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::Document;
use crate::syntax::{Source, Syntax, rdf};
use crate::{Context, parallel};

/// How much text [`Reader::read_inputs`] holds at a time, unless one file is larger.
const BATCH_BYTES: usize = 32 << 20;

/// How inputs are read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The syntax of every input, whatever its name.
    pub syntax: Option<Syntax>,
    /// The base IRI of every input.
    pub base: Option<String>,
    /// IRI prefixes, each with the folder that holds the documents under it; or IRIs, each with its file.
    pub maps: Vec<(String, PathBuf)>,
    /// Whether HTTP and HTTPS documents may be fetched.
    pub allow_net: bool,
    /// Whether slightly invalid IRIs and language tags are let through, and counted in a warning.
    pub lenient: bool,
    /// Whether to fill [`Document::fact_lines`].
    pub locate_facts: bool,
}

/// Reads a run's inputs, and the documents that they name.
///
/// An input may be any file. A document must lie under the folder of an input or of a map.
///
/// ```
/// use horncast::Context;
/// use horncast::input::{ReadOptions, Reader};
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("people.ttl"), "<#ada> <#knows> <#charles> .")?;
/// let maps = vec![("http://example.org/".to_owned(), folder.path().to_owned())];
/// let reader = Reader::new(ReadOptions { maps, ..ReadOptions::default() });
/// let document = reader.read_document("http://example.org/people", &mut Context::default())?;
/// assert_eq!(document.facts.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    options: ReadOptions,
    /// The inputs' folders, with links resolved.
    folders: Vec<PathBuf>,
    /// The files of the inputs and imports, with links resolved.
    files: BTreeSet<PathBuf>,
    catalogs: Catalogs,
}

/// Bytes, and what their origin says about them.
struct Content {
    bytes: Vec<u8>,
    name: String,
    base: String,
    syntax: Option<Syntax>,
    charset: Option<String>,
}

impl Reader {
    /// A reader that has read nothing yet.
    pub fn new(options: ReadOptions) -> Self {
        Self { options, ..Self::default() }
    }

    pub(crate) fn is_lenient(&self) -> bool {
        self.options.lenient
    }

    /// Reads an input: a path, an IRI, or `-` for standard input.
    pub fn read_input(&mut self, name: &str, context: &mut Context) -> Result<Document> {
        let (syntax, source) = self.source(name, context)?;
        self.parse(syntax, &source, context)
    }

    /// Reads a text that is in memory. Like standard input, it has the working folder as its base.
    pub(crate) fn read_text(
        &self,
        name: &str,
        text: &str,
        syntax: Syntax,
        context: &mut Context,
    ) -> Result<Document> {
        let base = self.options.base.as_deref().map(address::checked_base).transpose()?;
        let base = base.unwrap_or_else(address::working_iri);
        let mut source = Source::new(name, text.strip_prefix('\u{FEFF}').unwrap_or(text), &base);
        (source.lenient, source.locate_facts) = (self.options.lenient, self.options.locate_facts);
        self.parse(syntax, &source, context)
    }

    /// Reads several inputs, data files side by side. An error has the diagnostics of them all.
    pub fn read_inputs(
        &mut self,
        names: &[String],
        context: &mut Context,
    ) -> Result<Vec<Document>> {
        if names.iter().filter(|name| *name == "-").count() > 1 {
            return Err(Error::new(ErrorKind::Usage, "standard input (`-`) is named twice"));
        }
        let (mut results, mut batch, mut held) = (Vec::new(), Vec::new(), 0);
        for name in names {
            // A catalog is no data, but `folder/*` names it.
            if Path::new(name).ends_with(catalog::FILE_NAME) && Path::new(name).is_file() {
                self.note_input(Path::new(name));
                continue;
            }
            let source = self.source(name, context);
            held += source.as_ref().map_or(0, |(_, source)| source.text.len());
            batch.push(source);
            if held > BATCH_BYTES {
                results.extend(parse_all(self, std::mem::take(&mut batch), context));
                held = 0;
            }
        }
        results.extend(parse_all(self, batch, context));
        let errors = results.iter().filter_map(|result| result.as_ref().err().cloned());
        let merged = errors.reduce(|mut first, next| {
            first.diagnostics.extend(next.diagnostics);
            first
        });
        merged.map_or_else(|| results.into_iter().collect(), Err)
    }

    /// An input's syntax and decoded text. Documents may then be read from its folder.
    pub fn source(&mut self, name: &str, context: &mut Context) -> Result<(Syntax, Source)> {
        let address = address::of_input(name, &self.options)?;
        let mut content = fetch(&address, name, false, &context.limits)?;
        if let Address::File { path, .. } = &address {
            self.note_input(path);
        }
        if let Some(base) = &self.options.base {
            content.base = address::checked_base(base)?;
        }
        let (syntax, mut source) = decode::source(content, self.options.syntax, context)?;
        (source.lenient, source.locate_facts) = (self.options.lenient, self.options.locate_facts);
        Ok((syntax, source))
    }

    fn note_input(&mut self, path: &Path) {
        self.folders.extend(address::folder_of(path).filter(|new| !self.folders.contains(new)));
        self.files.extend(path.canonicalize());
    }

    /// Reads the document that a rule names.
    pub fn read_document(&self, iri: &str, context: &mut Context) -> Result<Document> {
        self.parse_document(self.fetch_document(iri, &context.limits)?, context)
    }

    fn parse_document(&self, content: Content, context: &mut Context) -> Result<Document> {
        let (syntax, mut source) = decode::source(content, None, context)?;
        context.limits.check(Limit::DocumentBytes, source.text.len(), Span::NONE)?;
        (source.lenient, source.locate_facts) = (self.options.lenient, self.options.locate_facts);
        self.parse(syntax, &source, context)
    }

    /// The text of the document that a rule names.
    pub fn read_content(&self, iri: &str, context: &mut Context) -> Result<String> {
        let Content { bytes, name, charset, .. } = self.fetch_document(iri, &context.limits)?;
        let text = decode::text(bytes, &name, charset.as_deref(), context)?;
        context.limits.check(Limit::DocumentBytes, text.len(), Span::NONE)?;
        Ok(text)
    }

    fn fetch_document(&self, iri: &str, limits: &Limits) -> Result<Content> {
        let address = address::of_document(iri, &self.options, &self.folders)?;
        fetch(&address, address::without_fragment(iri), true, limits)
    }
}

/// Scans the data files on every core; whatever touches the context happens in the given order.
fn parse_all(
    reader: &Reader,
    sources: Vec<Result<(Syntax, Source)>>,
    context: &mut Context,
) -> Vec<Result<Document>> {
    enum Step {
        Scanned(Box<rdf::Scanned>, String),
        Unparsed(Syntax, Source),
    }
    let limits = &context.limits;
    let scan = |(syntax, source)| match rdf::scan(syntax, &source, limits) {
        Some(scanned) => Step::Scanned(Box::new(scanned), source.base),
        None => Step::Unparsed(syntax, source),
    };
    let size: usize = sources.iter().flatten().map(|(_, source)| source.text.len()).sum();
    let steps = if size < 1 << 16 {
        sources.into_iter().map(|source| source.map(scan)).collect()
    } else {
        parallel::map(sources, |source| source.map(scan))
    };
    let finish = |step: Result<Step>| match step? {
        Step::Scanned(scanned, base) => Ok(Document { base, ..scanned.lower(context)? }),
        Step::Unparsed(syntax, source) => reader.parse(syntax, &source, context),
    };
    steps.into_iter().map(finish).collect()
}

/// Only documents and what comes from the network are `bounded` in size: inputs are trusted.
fn fetch(address: &Address, name: &str, bounded: bool, limits: &Limits) -> Result<Content> {
    match address {
        Address::Web(iri) => web::fetch(iri, limits),
        Address::StandardInput => {
            let mut bytes = Vec::new();
            let name = "<stdin>".to_owned();
            std::io::stdin().read_to_end(&mut bytes).map_err(|error| unreadable(&name, error))?;
            Ok(Content { bytes, name, base: address::working_iri(), syntax: None, charset: None })
        }
        Address::File { path, iri } => {
            let bytes = read_file(path, name, bounded.then_some(limits))?;
            let syntax = syntax_of_name(name).or_else(|| syntax_of_name(&path.to_string_lossy()));
            Ok(Content { bytes, name: name.to_owned(), base: iri.clone(), syntax, charset: None })
        }
    }
}

fn read_file(path: &Path, name: &str, bounds: Option<&Limits>) -> Result<Vec<u8>> {
    if path.is_dir() {
        let hint = "name the files in it, as in `folder/*.ttl`";
        let diagnostic = Diagnostic::new(format!("cannot read {name}: it is a folder")).hint(hint);
        return Err(diagnostic.into_error(ErrorKind::Input));
    }
    match bounds {
        None => std::fs::read(path).map_err(|error| unreadable(name, error)),
        Some(limits) => {
            read_bounded(File::open(path).map_err(|error| unreadable(name, error))?, name, limits)
        }
    }
}

fn read_bounded(reader: impl Read, name: &str, limits: &Limits) -> Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), limits.get(Limit::DocumentBytes));
    let read = reader.take((most as u64).saturating_add(1)).read_to_end(&mut bytes);
    limits.check_time(Span::NONE)?;
    read.map_err(|error| unreadable(name, error))?;
    if bytes.len() > most { Err(exceeded(Limit::DocumentBytes, name, limits)) } else { Ok(bytes) }
}

fn exceeded(limit: Limit, name: &str, limits: &Limits) -> Error {
    let mut error = limits.exceeded(limit, Span::NONE);
    error.diagnostics.iter_mut().for_each(|it| it.message = format!("{name}: {}", it.message));
    error
}

fn unreadable(name: &str, reason: impl std::fmt::Display) -> Error {
    let reason = reason.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    Error::new(ErrorKind::Input, format!("cannot read {name}: {reason}"))
}
