//! Replaces a bundle's folder, or its data, in one step.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::Path;

use rustix::fs::{CWD, RenameFlags, renameat_with};
use tempfile::TempDir;

use super::manifest::{MANIFEST, Manifest};
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::targets::subprocess::RemovedOnExit;
use crate::targets::{BundleFiles, write_failed};

pub(super) const DATA: &str = "data";

pub(super) fn write_bundle(target: &str, files: &BundleFiles, folder: &Path) -> Result<()> {
    let earlier = Manifest::read(folder)?;
    let is_free =
        !folder.exists() || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if earlier.is_none() && !is_free {
        return Err(Diagnostic::new(format!(
            "{} is there already, and is not a bundle",
            folder.display()
        ))
        .hint("name a new or empty folder")
        .into_error(ErrorKind::Usage));
    }
    let names = files.iter().map(|(name, _)| name.clone());
    let manifest =
        Manifest::new(target, names.filter(|name| !Path::new(name).starts_with(DATA)).collect());
    let attempt = || {
        let folder = fs::canonicalize(folder).or_else(|_| std::path::absolute(folder))?;
        let parent = folder.parent().unwrap_or(&folder);
        fs::create_dir_all(parent)?;
        let (draft, _registration) = draft_in(parent, files)?;
        write_file(
            &draft.path().join(MANIFEST),
            &[serde_json::to_vec_pretty(&manifest)?, vec![b'\n']].concat(),
        )?;
        if let Some(earlier) = &earlier {
            keep_additions(&folder, draft.path(), Path::new(""), earlier)?;
        }
        swap(draft.path(), &folder)
    };
    attempt().map_err(|error| write_failed(folder, &error))
}

/// `files` are all under `data/`.
pub(super) fn replace_data(folder: &Path, files: &BundleFiles) -> Result<()> {
    let attempt = || {
        let (draft, _registration) = draft_in(folder, files)?;
        fs::create_dir_all(draft.path().join(DATA))?;
        swap(&draft.path().join(DATA), &folder.join(DATA))
    };
    attempt().map_err(|error| write_failed(&folder.join(DATA), &error))
}

fn draft_in(parent: &Path, files: &BundleFiles) -> io::Result<(TempDir, RemovedOnExit)> {
    let draft = tempfile::Builder::new()
        .prefix(".horncast-")
        .permissions(Permissions::from_mode(0o777))
        .tempdir_in(parent)?;
    let registration = RemovedOnExit::new(draft.path());
    files.iter().try_for_each(|(name, content)| write_file(&draft.path().join(name), content))?;
    Ok((draft, registration))
}

fn write_file(path: &Path, content: &[u8]) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mode =
        if path.extension().is_some_and(|extension| extension == "sh") { 0o777 } else { 0o666 };
    let mut file = File::options().write(true).create_new(true).mode(mode).open(path)?;
    file.write_all(content)?;
    file.sync_data()
}

/// Links into the draft each file of the old bundle that horncast did not write.
fn keep_additions(old: &Path, draft: &Path, inside: &Path, manifest: &Manifest) -> io::Result<()> {
    for entry in fs::read_dir(old.join(inside))? {
        let entry = entry?;
        let name = inside.join(entry.file_name());
        let is_ours =
            name == Path::new(DATA) || manifest.files.iter().any(|file| name == Path::new(file));
        if !is_ours && entry.file_type()?.is_dir() {
            keep_additions(old, draft, &name, manifest)?;
        } else if !is_ours && !draft.join(&name).exists() {
            fs::create_dir_all(draft.join(inside))?;
            let kept = draft.join(&name);
            fs::hard_link(entry.path(), &kept)
                .or_else(|_| fs::copy(entry.path(), &kept).map(drop))?;
        }
    }
    Ok(())
}

/// Puts `new` in the place of `current`. What was there ends up at `new`, to be removed.
fn swap(new: &Path, current: &Path) -> io::Result<()> {
    if !current.exists() {
        return fs::rename(new, current);
    }
    renameat_with(CWD, new, CWD, current, RenameFlags::EXCHANGE).or_else(|_| {
        // Some file systems cannot exchange; there the folder is missing for a moment.
        let aside = new.with_extension("old");
        fs::rename(current, &aside)?;
        fs::rename(new, current).inspect_err(|_| _ = fs::rename(&aside, current))?;
        fs::rename(&aside, new)
    })
}
