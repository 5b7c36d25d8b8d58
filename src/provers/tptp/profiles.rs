//! Where Vampire and E are, and how to get them.

use crate::Engine;
use crate::targets::{BundleKind, Installation, Profile};

const TPTP: BundleKind = BundleKind {
    name: "tptp",
    language: "TPTP",
    summary: "A first-order problem for Vampire and E",
};

pub(super) static VAMPIRE: Profile = Profile {
    engine: Engine::Vampire,
    installation: Some(Installation {
        program: "vampire",
        how_to_get: "see https://github.com/vprover/vampire",
        tested_with: "source of August 2026",
        version_argument: Some("--version"),
        before_version: "Vampire",
    }),
    bundle: Some(TPTP),
};

pub(super) static EPROVER: Profile = Profile {
    engine: Engine::Eprover,
    installation: Some(Installation {
        program: "eprover",
        how_to_get: "apt-get install eprover",
        tested_with: "E 2.6",
        version_argument: Some("--version"),
        before_version: "E ",
    }),
    bundle: Some(TPTP),
};
