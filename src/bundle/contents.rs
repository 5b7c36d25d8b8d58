//! A bundle in memory.

use std::path::Path;

use super::folder;
use crate::diagnostics::Result;
use crate::targets::BundleFiles;

/// The files of a bundle, not yet on disk.
#[derive(Clone, Debug)]
pub struct Bundle {
    target: &'static str,
    files: BundleFiles,
}

impl Bundle {
    pub(crate) fn new(target: &'static str, files: BundleFiles) -> Self {
        Self { target, files }
    }

    /// Each file's relative path and content, the manifest aside.
    pub fn files(&self) -> &[(String, Vec<u8>)] {
        &self.files
    }

    /// Writes the bundle to a folder that is new, empty or a bundle, all at once. Files that
    /// someone has added to an earlier bundle stay.
    pub fn write(&self, folder: &Path) -> Result<()> {
        folder::write_bundle(self.target, &self.files, folder)
    }
}
