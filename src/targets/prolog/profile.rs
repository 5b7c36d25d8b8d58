//! Where SWI-Prolog and XSB are, and how to get them.

use crate::Engine;
use crate::targets::{BundleKind, Installation, Profile};

static SWI: Profile = Profile {
    engine: Engine::Swi,
    installation: Some(Installation {
        program: "swipl",
        how_to_get: "apt-get install swi-prolog-nox",
        tested_with: "SWI-Prolog 9.0.4",
        version_argument: Some("--version"),
        before_version: "version",
    }),
    bundle: Some(BundleKind {
        name: "swi",
        language: "Prolog",
        summary: "Tabled Prolog for SWI-Prolog",
    }),
};

static XSB: Profile = Profile {
    engine: Engine::Xsb,
    installation: Some(Installation {
        program: "xsb",
        how_to_get: "see https://xsb.sourceforge.net",
        tested_with: "XSB 4.0",
        version_argument: Some("--version"),
        before_version: "Version",
    }),
    bundle: Some(BundleKind { name: "xsb", language: "Prolog", summary: "Tabled Prolog for XSB" }),
};

pub(super) fn profile(engine: Engine) -> &'static Profile {
    if engine == Engine::Xsb { &XSB } else { &SWI }
}
