//! XML catalogs, in which Protégé and ROBOT note the files that an ontology's imports are in.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use url::Url;

use super::address::{self, without_fragment};
use super::{decode, read_file};
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::syntax::xml_tree::{Element, elements};

pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// From a name, or from the start of one, to an address.
#[derive(Clone, Debug)]
struct Entry {
    name: String,
    is_prefix: bool,
    address: String,
    span: Span,
}

/// The entries of all the catalogs that have been read, in their order.
#[derive(Clone, Debug, Default)]
pub(super) struct Catalogs {
    files: Vec<PathBuf>,
    entries: Vec<Entry>,
}

impl Catalogs {
    /// Reads the catalog of a folder, if it has one, and those that it names. One that is damaged
    /// is a warning, since the imports may be found without it.
    pub(super) fn add_folder(&mut self, folder: &Path, allowed: &[PathBuf], context: &mut Context) {
        let mut pending = vec![folder.join(FILE_NAME)];
        while let Some(file) = pending.pop() {
            let is_allowed = |real: &PathBuf| allowed.iter().any(|folder| real.starts_with(folder));
            let Some(real) = file.canonicalize().ok().filter(is_allowed) else { continue };
            if !real.is_file() || self.files.contains(&real) {
                continue;
            }
            self.files.push(real);
            match self.add_file(&file, context) {
                Ok(next) => pending.extend(next.into_iter().rev()),
                Err(mut error) => {
                    let reason = error.diagnostics.swap_remove(0);
                    let message = format!("a catalog of imports is left out: {}", reason.message);
                    context.warn(Diagnostic { message, ..reason });
                }
            }
        }
    }

    /// Returns the catalogs to read next.
    fn add_file(&mut self, path: &Path, context: &mut Context) -> Result<Vec<PathBuf>> {
        let name = path.to_string_lossy();
        let bytes = read_file(path, &name, Some(&context.limits))?;
        let text = decode::text(bytes, &name, None, context)?;
        let file = context.sources.add(&name, text.clone());
        let (mut next, base) = (Vec::new(), Url::parse(&address::file_iri(path)));
        for root in elements(&text, file, &context.limits)? {
            let (Ok(base), "catalog") = (&base, &*root.name) else {
                let problem = Diagnostic::new("its root is not `catalog`").at(root.span);
                return Err(problem.into_error(ErrorKind::Input));
            };
            self.add_element(&root, base, &mut next);
        }
        Ok(next)
    }

    fn add_element(&mut self, element: &Element, base: &Url, next: &mut Vec<PathBuf>) {
        let own = element.attribute("base").and_then(|own| base.join(own).ok());
        let base = own.as_ref().unwrap_or(base);
        let address = |attribute| base.join(element.attribute(attribute)?).ok();
        let (name, target, is_prefix) = match &*element.name {
            "uri" => ("name", "uri", false),
            "system" => ("systemId", "uri", false),
            "rewriteURI" => ("uriStartString", "rewritePrefix", true),
            "rewriteSystem" => ("systemIdStartString", "rewritePrefix", true),
            "nextCatalog" => {
                return next.extend(address("catalog").and_then(|it| it.to_file_path().ok()));
            }
            _ => return element.children.iter().for_each(|it| self.add_element(it, base, next)),
        };
        if let (Some(name), Some(address)) = (element.attribute(name), address(target)) {
            let (name, address) = (name.to_owned(), address.into());
            self.entries.push(Entry { name, is_prefix, address, span: element.span });
        }
    }

    /// Where an ontology is said to be, and by which entries: those with its very name first, and
    /// then the longest prefixes.
    pub(super) fn addresses(&self, iri: &str) -> Vec<(String, Span)> {
        let decoded = |iri: &str| percent_decode_str(without_fragment(iri)).collect::<Vec<u8>>();
        let address = |entry: &Entry| match entry.is_prefix {
            true => Some(entry.address.clone() + iri.strip_prefix(&entry.name)?),
            false => (decoded(&entry.name) == decoded(iri)).then(|| entry.address.clone()),
        };
        let mut found: Vec<_> =
            self.entries.iter().filter_map(|it| Some((it, address(it)?))).collect();
        found.sort_by_key(|(it, _)| it.is_prefix.then_some(std::cmp::Reverse(it.name.len())));
        found.into_iter().map(|(entry, address)| (address, entry.span)).collect()
    }
}
