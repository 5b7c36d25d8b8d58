//! Where each external engine is, and how to get it.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::subprocess::Workspace;
use crate::Engine;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::limits::Limits;

struct Installation {
    program: &'static str,
    version_argument: Option<&'static str>,
    /// The version is the first word with a digit that follows this text.
    before_version: &'static str,
    how_to_get: &'static str,
}

fn installation(engine: Engine) -> Option<Installation> {
    let (program, version_argument, before_version, how_to_get) = match engine {
        Engine::Embedded => return None,
        Engine::Swi => ("swipl", Some("--version"), "version", "apt-get install swi-prolog-nox"),
        Engine::Xsb => ("xsb", Some("--version"), "Version", "see https://xsb.sourceforge.net"),
        Engine::Souffle => {
            ("souffle", Some("--version"), "Version:", "see https://souffle-lang.github.io/install")
        }
        Engine::Acl2 => ("acl2", None, "ACL2 Version", "apt-get install acl2 acl2-books-source"),
        Engine::Vampire => {
            ("vampire", Some("--version"), "Vampire", "see https://github.com/vprover/vampire")
        }
        Engine::Eprover => ("eprover", Some("--version"), "E ", "apt-get install eprover"),
    };
    Some(Installation { program, version_argument, before_version, how_to_get })
}

/// The environment variable that names the engine's program, such as `HORNCAST_SWI`.
pub fn variable(engine: Engine) -> String {
    format!("HORNCAST_{}", engine.name().to_uppercase())
}

/// A command or a page that installs the engine.
pub fn how_to_get(engine: Engine) -> &'static str {
    installation(engine).map_or("it is part of horncast", |known| known.how_to_get)
}

/// The engine's program, from its [`variable`] or else from `PATH`.
pub fn locate(engine: Engine) -> Result<PathBuf> {
    let variable = variable(engine);
    let chosen = std::env::var_os(&variable).filter(|value| !value.is_empty());
    let usual = installation(engine).map_or("horncast", |known| known.program);
    let found = which::which(chosen.as_deref().unwrap_or(usual.as_ref()));
    found.ok().and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        let reason = match chosen {
            Some(path) => format!("{variable} is {}, which is not a program", path.display()),
            None => format!("`{usual}` is not on PATH"),
        };
        Diagnostic::new(format!("the engine `{engine}` is not installed: {reason}"))
            .hint(format!("to install it: {}; or set {variable} to its path", how_to_get(engine)))
            .into_error(ErrorKind::Engine)
    })
}

/// Whether the engine can be run here.
pub fn is_installed(engine: Engine) -> bool {
    engine == Engine::Embedded || locate(engine).is_ok()
}

/// The version that the engine reports; a Soufflé built from source may report none.
pub fn version(engine: Engine) -> Option<String> {
    let Some(known) = installation(engine) else {
        return Some(env!("CARGO_PKG_VERSION").to_owned());
    };
    let mut limits = Limits::default();
    limits.set_timeout(Duration::from_secs(20));
    let mut command = Command::new(locate(engine).ok()?);
    command.args(known.version_argument);
    let finished = Workspace::new().ok()?.run(command, None, &limits).ok()?;
    let banner = finished.output_text() + &finished.errors;
    let rest = banner.lines().find_map(|line| line.split_once(known.before_version))?.1;
    let word = rest.split_whitespace().find(|word| word.contains(|c: char| c.is_ascii_digit()))?;
    Some(word.trim_end_matches(['.', ',']).to_owned())
}
