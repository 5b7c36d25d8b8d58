//! Where a name leads, and whether it may be read.

use std::path::{Component, Path, PathBuf};

use oxiri::Iri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use url::Url;

use super::{ReadOptions, unreadable};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};

/// What is tried after an IRI that names no file, as a server's content negotiation would.
const IMPLIED_EXTENSIONS: [&str; 6] = ["n3", "ttl", "rdf", "owl", "nt", "jsonld"];

const NOT_IN_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Something that may be read.
pub(super) enum Address {
    StandardInput,
    File { path: PathBuf, iri: String },
    Web(String),
}

/// Where an input named by the user is.
pub(super) fn of_input(name: &str, options: &ReadOptions) -> Result<Address> {
    if name == "-" {
        return Ok(Address::StandardInput);
    }
    let is_mapped = mapping_of(name, options).is_some();
    if Path::new(name).exists() || !(is_mapped || name.contains("://") || is_file_iri(name)) {
        return Ok(Address::File { path: name.into(), iri: file_iri(Path::new(name)) });
    }
    if is_file_iri(name) && !is_mapped {
        let path = local_path(without_fragment(name))?;
        return Ok(Address::File { iri: file_iri(&path), path });
    }
    of_document(name, options, &[])
}

/// Where a document named by a rule or an import is. `folders` are those of the inputs.
pub(super) fn of_document(
    iri: &str,
    options: &ReadOptions,
    folders: &[PathBuf],
) -> Result<Address> {
    let named = iri;
    let iri = without_fragment(iri);
    let allowed = allowed(options, folders);
    let file =
        |path| Ok(Address::File { path: confine(path, &allowed, iri)?, iri: iri.to_owned() });
    if let Some((prefix, folder)) = mapping_of(named, options) {
        let rest = percent_decode_str(iri.get(prefix.len()..).unwrap_or("")).decode_utf8_lossy();
        let folder = folder.canonicalize().map_err(|error| {
            unreadable(iri, format!("the mapped folder {}: {error}", folder.display()))
        })?;
        let within = tidy(&folder.join(rest.trim_start_matches('/')));
        return file(if folder.is_file() { folder } else { within });
    }
    if is_file_iri(iri) {
        return file(local_path(iri)?);
    }
    let scheme = iri.split(':').next().unwrap_or_default().to_ascii_lowercase();
    let map_hint =
        "read it from a folder with `--map IRI-PREFIX=DIR`, or from a file with `--map IRI=FILE`";
    match scheme.as_str() {
        "http" | "https" if options.allow_net => Ok(Address::Web(iri.to_owned())),
        "http" | "https" => {
            Err(refusal(iri, "the network is off", &format!("pass `--allow-net`, or {map_hint}")))
        }
        _ => Err(refusal(iri, "only file, http and https IRIs can be read", map_hint)),
    }
}

/// The map that says where an IRI is. One to a file is for that document alone, and comes first.
pub(super) fn mapping_of<'a>(iri: &str, options: &'a ReadOptions) -> Option<&'a (String, PathBuf)> {
    let document = |iri: &str| without_fragment(iri).trim_end_matches('/').to_owned();
    let maps = options.maps.iter().filter(|(prefix, place)| match place.is_file() {
        true => document(prefix) == document(iri),
        false => iri.starts_with(prefix),
    });
    maps.max_by_key(|(prefix, place)| (place.is_file(), prefix.len()))
}

/// The real paths under which documents may lie. `folders` are those of the inputs.
pub(super) fn allowed(options: &ReadOptions, folders: &[PathBuf]) -> Vec<PathBuf> {
    let mapped = options.maps.iter().filter_map(|(_, place)| place.canonicalize().ok());
    folders.iter().cloned().chain(mapped).collect()
}

/// The real path of a regular file under an allowed folder. Whether a file outside them exists
/// is not given away.
fn confine(path: PathBuf, allowed: &[PathBuf], iri: &str) -> Result<PathBuf> {
    let with_extension = |extension: &&str| {
        let mut name = path.clone().into_os_string();
        name.push(format!(".{extension}"));
        PathBuf::from(name)
    };
    let implied = IMPLIED_EXTENSIONS.iter().map(with_extension);
    let found = [path.clone()].into_iter().chain(implied).find(|path| path.is_file());
    let path = found.unwrap_or(path);
    let nearest = path.ancestors().find_map(|ancestor| ancestor.canonicalize().ok());
    let is_allowed = |real: &PathBuf| allowed.iter().any(|folder| real.starts_with(folder));
    let Some(real) = nearest.filter(is_allowed) else {
        let hint = "documents are read under the inputs' folders and the folders of `--map`";
        return Err(refusal(iri, "it is outside the allowed folders", hint));
    };
    match (path.is_file(), path.exists()) {
        (true, _) => Ok(real),
        (false, true) => Err(unreadable(iri, "it is not a regular file")),
        (false, false) => Err(unreadable(iri, format!("there is no file {}", path.display()))),
    }
}

fn refusal(iri: &str, reason: &str, hint: &str) -> Error {
    let message = format!("refused to read {iri}: {reason}");
    Diagnostic::new(message).hint(hint).into_error(ErrorKind::Input)
}

fn is_file_iri(iri: &str) -> bool {
    iri.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:"))
}

fn local_path(iri: &str) -> Result<PathBuf> {
    let path = Url::parse(iri).ok().and_then(|url| url.to_file_path().ok());
    path.map(|path| tidy(&path)).ok_or_else(|| unreadable(iri, "it names no local file"))
}

pub(super) fn without_fragment(iri: &str) -> &str {
    iri.split_once('#').map_or(iri, |(document, _)| document)
}

/// The real folder of a regular file. A pipe or a device has none.
pub(super) fn folder_of(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok().filter(|path| path.is_file())?;
    let is_device = absolute.starts_with("/dev") && absolute.is_symlink();
    absolute.parent().filter(|_| !is_device)?.canonicalize().ok()
}

/// The path without `.` and `..`.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = tidied.pop(),
            _ => tidied.push(component),
        }
    }
    tidied
}

/// The `file:` IRI of a path.
pub(super) fn file_iri(path: &Path) -> String {
    let path = tidy(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), NOT_IN_PATH))
}

/// The IRI of the working folder.
pub(super) fn working_iri() -> String {
    format!("{}/", file_iri(Path::new(".")).trim_end_matches('/'))
}

pub(super) fn checked_base(base: &str) -> Result<String> {
    Iri::parse(base).map(|iri| iri.as_str().to_owned()).map_err(|error| {
        Diagnostic::new(format!("the base `{base}` is not an absolute IRI: {error}"))
            .hint("write it in full, as in `--base http://example.org/data/`")
            .into_error(ErrorKind::Usage)
    })
}
