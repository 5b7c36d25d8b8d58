//! What an engine is called, where it is, and how to get it.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::subprocess::Workspace;
use crate::Engine;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::limits::Limits;

/// What rule engines and provers alike say of themselves.
#[derive(Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The engine.
    pub engine: Engine,
    /// How it is installed; `None` if it is part of horncast.
    pub installation: Option<Installation>,
    /// What `horncast compile` writes for it.
    pub bundle: Option<BundleKind>,
}

/// An engine that is a program of its own.
#[derive(Debug)]
#[non_exhaustive]
pub struct Installation {
    /// The program's usual name on `PATH`.
    pub program: &'static str,
    /// A command or a page that installs it.
    pub how_to_get: &'static str,
    /// The version that the tests have run on.
    pub tested_with: &'static str,
    pub(crate) version_argument: Option<&'static str>,
    /// The version is the first word with a digit that follows this text.
    pub(crate) before_version: &'static str,
}

/// A kind of bundle. Several engines may run the same kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BundleKind {
    /// Its name after `--to`, and in a manifest.
    pub name: &'static str,
    /// The language that it is written in.
    pub language: &'static str,
    /// One line of help.
    pub summary: &'static str,
}

impl Profile {
    /// The environment variable that names the engine's program, such as `HORNCAST_SWI`.
    pub fn variable(&self) -> String {
        format!("HORNCAST_{}", self.engine.name().to_uppercase())
    }

    /// A command or a page that installs the engine.
    pub fn how_to_get(&self) -> &'static str {
        self.installation.as_ref().map_or("it is part of horncast", |known| known.how_to_get)
    }

    /// The engine's program, from its [`variable`](Self::variable) or else from `PATH`.
    pub fn locate(&self) -> Result<PathBuf> {
        let (engine, variable) = (self.engine, self.variable());
        let chosen = std::env::var_os(&variable).filter(|value| !value.is_empty());
        let usual = self.installation.as_ref().map_or("horncast", |known| known.program);
        let found = which::which(chosen.as_deref().unwrap_or(usual.as_ref()));
        found.ok().and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
            let reason = match chosen {
                Some(path) => format!("{variable} is {}, which is not a program", path.display()),
                None => format!("`{usual}` is not on PATH"),
            };
            let hint =
                format!("to install it: {}; or set {variable} to its path", self.how_to_get());
            Diagnostic::new(format!("the engine `{engine}` is not installed: {reason}"))
                .hint(hint)
                .into_error(ErrorKind::Engine)
        })
    }

    /// Fails, saying how to get the engine, unless it can be run here.
    pub fn require_installed(&self) -> Result<()> {
        self.installation.as_ref().map_or(Ok(()), |_| self.locate().map(drop))
    }

    /// Whether the engine can be run here.
    pub fn is_installed(&self) -> bool {
        self.require_installed().is_ok()
    }

    /// The version that the engine reports; a Soufflé built from source may report none.
    pub fn version(&self) -> Option<String> {
        let Some(known) = &self.installation else {
            return Some(env!("CARGO_PKG_VERSION").to_owned());
        };
        let mut limits = Limits::default();
        limits.set_timeout(Duration::from_secs(20));
        let mut command = Command::new(self.locate().ok()?);
        command.args(known.version_argument);
        let finished = Workspace::new().ok()?.run(command, None, &limits).ok()?;
        let banner = finished.output_text() + &finished.errors;
        let rest = banner.lines().find_map(|line| line.split_once(known.before_version))?.1;
        let word =
            rest.split_whitespace().find(|word| word.contains(|c: char| c.is_ascii_digit()))?;
        Some(word.trim_end_matches(['.', ',']).to_owned())
    }
}
