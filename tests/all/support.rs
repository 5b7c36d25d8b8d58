//! Running the built binary on files in a scratch folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// Declares the prefixes that test programs use; `:` is `http://example.org/`.
pub const PREFIXES: &str = "\
@prefix : <http://example.org/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
@prefix log: <http://www.w3.org/2000/10/swap/log#> . \
@prefix math: <http://www.w3.org/2000/10/swap/math#> . \
@prefix list: <http://www.w3.org/2000/10/swap/list#> . \
@prefix string: <http://www.w3.org/2000/10/swap/string#> . \
@prefix time: <http://www.w3.org/2000/10/swap/time#> . \
@prefix crypto: <http://www.w3.org/2000/10/swap/crypto#> . \
@prefix graph: <http://www.w3.org/2000/10/swap/graph#> .\n";

/// Makes one test of `$body` for each engine named: `embedded`, `needs_swi`, `needs_xsb`,
/// `needs_souffle`, `needs_acl2`, `needs_vampire` or `needs_eprover`. With no list, for the four
/// rule engines. The body gets the engine's name.
macro_rules! on_engines {
    ($name:ident, $body:expr) => {
        on_engines!($name, [embedded, needs_swi, needs_xsb, needs_souffle], $body);
    };
    ($name:ident, [$($engine:ident),+], $body:expr) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            const BODY: fn(&str) = $body;
            $(#[test]
            fn $engine() {
                BODY(stringify!($engine).trim_start_matches("needs_"));
            })+
        }
    };
}

/// A temporary folder in which horncast runs.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, making its folders.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Writes an N3 or Turtle file whose first line is [`PREFIXES`].
    pub fn write_prefixed(&self, name: &str, content: &str) -> PathBuf {
        self.write(name, format!("{PREFIXES}{content}"))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_horncast"));
        command.args(args).current_dir(self.path());
        command
    }

    pub fn horncast(&self, args: &[&str]) -> Ran {
        self.command(args).output().unwrap().into()
    }
}

/// What a finished command printed.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Ran {
    /// Asserts exit status 0 and returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Asserts the exit status, and that standard error has each of the fragments.
    #[track_caller]
    pub fn fails(self, status: i32, fragments: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        for fragment in fragments {
            assert!(self.stderr.contains(fragment), "no {fragment:?} in:\n{}", self.stderr);
        }
        self
    }
}

/// The path of a file under `examples/`.
pub fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The lines of an output that are not empty, sorted.
pub fn rows(text: &str) -> Vec<String> {
    let mut rows: Vec<_> = text.lines().filter(|row| !row.is_empty()).map(str::to_owned).collect();
    rows.sort();
    rows
}

/// Asserts that a page of the manual ends, after a marker that names the test, with this text. With
/// `HORNCAST_UPDATE_DOCS` set, it writes the text instead.
#[track_caller]
pub fn assert_generated(page: &str, test: &str, text: &str) {
    let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let written = std::fs::read_to_string(&path).unwrap();
    let marker =
        format!("<!-- Generated: HORNCAST_UPDATE_DOCS=1 cargo test --test all {test} -->\n");
    let current = [written.split_once(&marker).unwrap().0, &marker, text].concat();
    if std::env::var_os("HORNCAST_UPDATE_DOCS").is_some() {
        std::fs::write(path, current).unwrap();
    } else {
        assert!(written == current, "docs/{page} is out of date: {marker}");
    }
}
