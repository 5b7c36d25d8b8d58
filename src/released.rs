//! Paths of the first release whose items have moved up, or have been replaced. `targets`
//! re-exports these modules; nothing in horncast uses them.

/// Replaced by [`engines::profile`](crate::engines::profile).
pub mod installation {
    use std::path::PathBuf;

    use crate::engines::profile;
    use crate::{Engine, Result};

    /// The environment variable that names the engine's program.
    pub fn variable(engine: Engine) -> String {
        profile(engine).variable()
    }

    /// A command or a page that installs the engine.
    pub fn how_to_get(engine: Engine) -> &'static str {
        profile(engine).how_to_get()
    }

    /// The engine's program.
    pub fn locate(engine: Engine) -> Result<PathBuf> {
        profile(engine).locate()
    }

    /// Whether the engine can be run here.
    pub fn is_installed(engine: Engine) -> bool {
        profile(engine).is_installed()
    }

    /// The version that the engine reports.
    pub fn version(engine: Engine) -> Option<String> {
        profile(engine).version()
    }
}

/// Replaced by [`provers`](crate::provers).
pub mod provers {
    use crate::bundle::Bundle;
    use crate::provers::bundle;
    pub use crate::provers::{Proof, obstacles, prove};
    use crate::{Context, Engine, Error, ErrorKind, Goal, Result, Theory};

    /// ACL2 books and their assumptions; `None` if the goal has no derivation.
    pub fn acl2_bundle(
        theory: &Theory,
        goal: Option<&Goal>,
        all_axioms: bool,
        context: &mut Context,
    ) -> Result<Option<(Bundle, Vec<String>)>> {
        bundle(theory, goal, Engine::Acl2, all_axioms, context)
    }

    /// A TPTP problem for Vampire and E.
    pub fn tptp_bundle(
        theory: &Theory,
        goal: Option<&Goal>,
        all_axioms: bool,
        context: &mut Context,
    ) -> Result<Bundle> {
        let written = bundle(theory, goal, Engine::Vampire, all_axioms, context)?;
        written
            .map(|(bundle, _)| bundle)
            .ok_or(Error::new(ErrorKind::Engine, "no problem was written"))
    }
}
