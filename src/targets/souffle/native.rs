//! Programs compiled to native code, and kept in the user's cache folder.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

use super::program_text::MAIN_FILE;
use crate::diagnostics::{Diagnostic, Result};
use crate::targets::BundleFiles;
use crate::targets::subprocess::{RemovedOnExit, Workspace};
use crate::{Context, Engine};

const BINARY: &str = "native";

/// The binary of a program whose files are in the workspace, compiled now unless it is cached.
pub(super) fn compiled(
    souffle: &Path,
    program: &BundleFiles,
    workspace: &Workspace,
    context: &mut Context,
) -> Result<PathBuf> {
    let mut version = Command::new(souffle);
    version.arg("--version");
    let version = workspace.run(version, None, &context.limits)?.output;
    let cached = cache_folder().map(|folder| folder.join(key(souffle, &version, program)));
    if let Some(cached) = cached.as_ref().filter(|path| path.is_file()) {
        return Ok(cached.clone());
    }
    let mut compile = Command::new(souffle);
    // Only a program that is compiled for several threads can use any number of them.
    compile.args(["--no-preprocessor", "-j2", "-o", BINARY, MAIN_FILE]);
    let finished = workspace.run(compile, None, &context.limits)?;
    let binary = workspace.path().join(BINARY);
    if !finished.status.success() || !binary.is_file() {
        let what = "it did not compile the program, which takes a C++ compiler and Python";
        return Err(finished.failure(Engine::Souffle, what, &context.limits));
    }
    if let Some(cached) = cached
        && let Err(error) = keep(&binary, &cached)
    {
        let place = cached.display();
        context
            .warn(Diagnostic::new(format!("cannot keep the compiled program as {place}: {error}")));
    }
    Ok(binary)
}

fn cache_folder() -> Option<PathBuf> {
    let folder = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")))?;
    Some(cache.join("horncast/souffle"))
}

/// A hash of the engine and the program. A build from source has no version, so its file counts.
fn key(souffle: &Path, version: &[u8], program: &BundleFiles) -> String {
    let file = fs::metadata(souffle).map(|file| (file.len(), file.modified().ok())).ok();
    let mut hash = Sha256::new();
    hash.update(format!("{souffle:?} {file:?}\n"));
    hash.update(version);
    for (_, text) in program {
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        lines.filter(|line| !line.starts_with(b"//")).for_each(|line| hash.update(line));
    }
    hash.finalize().iter().take(16).map(|byte| format!("{byte:02x}")).collect()
}

/// Copies the binary so that no other run can see half of it.
fn keep(binary: &Path, cached: &Path) -> io::Result<()> {
    let folder = cached.parent().unwrap_or(cached);
    fs::create_dir_all(folder)?;
    let copy = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
    let _registration = RemovedOnExit::new(&copy);
    fs::copy(binary, &copy)?;
    Ok(copy.persist(cached)?)
}
