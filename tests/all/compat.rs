//! What a released horncast stored still opens. See `tests/compat/README.md`.
//!
//! The tests in the modules `any_archive` read the archive that `HORNCAST_TEST_ARCHIVE` names, if
//! it is set. The others always read the project's own.

mod bundles;
#[cfg(feature = "serve")]
mod store;

use std::ffi::OsStr;
use std::process::Command;

use crate::support::{Ran, Scratch};

const OWN_ARCHIVE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compat/d869bff.tar.gz");

fn unpack(archive: impl AsRef<OsStr>) -> Scratch {
    let scratch = Scratch::new();
    let mut tar = Command::new("tar");
    tar.arg("-xzf").arg(archive).args(["--strip-components=1", "-C"]).arg(scratch.path());
    Ran::from(tar.output().unwrap()).succeeds();
    scratch
}

fn unpack_chosen() -> Scratch {
    unpack(std::env::var_os("HORNCAST_TEST_ARCHIVE").unwrap_or(OWN_ARCHIVE.into()))
}
