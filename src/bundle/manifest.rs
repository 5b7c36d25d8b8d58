//! `manifest.json`: what marks a folder as a bundle.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};

/// The version of the bundle format that this horncast writes.
pub const FORMAT_VERSION: u32 = 1;
pub(super) const MANIFEST: &str = "manifest.json";
const FORMAT: &str = "horncast-bundle";

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    format: String,
    format_version: u32,
    horncast_version: String,
    pub(super) target: String,
    /// The files that horncast wrote, but for those under `data/`.
    pub(super) files: Vec<String>,
}

impl Manifest {
    pub(super) fn new(target: &str, files: Vec<String>) -> Self {
        let horncast_version = env!("CARGO_PKG_VERSION").to_owned();
        Self {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            horncast_version,
            target: target.to_owned(),
            files,
        }
    }

    /// The manifest of a folder, or `None` if the folder is no bundle.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>> {
        let value = read_json::<serde_json::Value>(folder, MANIFEST).ok();
        let Some(value) = value.filter(|value| value["format"] == FORMAT) else { return Ok(None) };
        if value["format_version"].as_u64().is_some_and(|version| version > FORMAT_VERSION.into()) {
            let message = format!(
                "{} has bundle format {}, and this horncast knows up to {FORMAT_VERSION}",
                folder.display(),
                value["format_version"]
            );
            return Err(Diagnostic::new(message)
                .hint("use a newer horncast")
                .into_error(ErrorKind::Input));
        }
        serde_json::from_value(value).map(Some).map_err(|error| damaged(folder, MANIFEST, error))
    }
}

pub(super) fn read_json<T: DeserializeOwned>(folder: &Path, name: &str) -> Result<T> {
    let bytes = std::fs::read(folder.join(name)).map_err(|error| damaged(folder, name, error))?;
    serde_json::from_slice(&bytes).map_err(|error| damaged(folder, name, error))
}

pub(super) fn damaged(folder: &Path, name: &str, reason: impl std::fmt::Display) -> Error {
    Diagnostic::new(format!("cannot read {}: {reason}", folder.join(name).display()))
        .hint("compile the bundle again")
        .into_error(ErrorKind::Input)
}
