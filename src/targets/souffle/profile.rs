//! Where Soufflé is, and how to get it.

use crate::Engine;
use crate::targets::{BundleKind, Installation, Profile};

pub(super) static PROFILE: Profile = Profile {
    engine: Engine::Souffle,
    installation: Some(Installation {
        program: "souffle",
        how_to_get: "see https://souffle-lang.github.io/install",
        tested_with: "source of July 2026, 32- and 64-bit",
        version_argument: Some("--version"),
        before_version: "Version:",
    }),
    bundle: Some(BundleKind {
        name: "souffle",
        language: "Soufflé",
        summary: "Datalog for Soufflé",
    }),
};
