//! Finds the document of an import: by `--map`, else by a catalog, else at its IRI.

use super::address::{self, Address};
use super::{Reader, fetch};
use crate::Context;
use crate::diagnostics::Result;
use crate::logic::Document;

impl Reader {
    /// Reads an imported ontology, unless its file has been read already.
    pub(crate) fn read_import(
        &mut self,
        iri: &str,
        context: &mut Context,
    ) -> Result<Option<Document>> {
        let allowed = address::allowed(&self.options, &self.folders);
        for folder in &self.folders {
            self.catalogs.add_folder(folder, &allowed, context);
        }
        let (name, address) = (address::without_fragment(iri), self.address_of_import(iri)?);
        let mut content = match &address {
            Address::File { path, .. } if self.files.contains(path) => return Ok(None),
            _ => fetch(&address, name, true, &context.limits)?,
        };
        if let Address::File { path, .. } = address {
            path.parent()
                .into_iter()
                .for_each(|it| self.catalogs.add_folder(it, &allowed, context));
            name.clone_into(&mut content.base);
            self.files.insert(path);
        }
        self.parse_document(content, context).map(Some)
    }

    /// A catalog often outlives a file, so each place is tried. The first failure is the one to mend.
    fn address_of_import(&self, iri: &str) -> Result<Address> {
        let find = |iri: &str| address::of_document(iri, &self.options, &self.folders);
        let is_mapped = address::mapping_of(iri, &self.options).is_some();
        let mut first_failure = None;
        for (place, entry) in self.catalogs.addresses(iri).into_iter().filter(|_| !is_mapped) {
            match find(&place) {
                Ok(address) => return Ok(address),
                Err(mut error) => {
                    error.diagnostics[0].labels.push((entry, "the catalog says so".to_owned()));
                    first_failure.get_or_insert(error);
                }
            }
        }
        find(iri).map_err(|error| first_failure.unwrap_or(error))
    }
}
