//! The W3C's tests of JSON-LD 1.1 to RDF.

use std::path::Path;

use horncast::ErrorKind;
use horncast::syntax::Syntax;
use serde_json::Value;

use super::super::Fallible;
use super::super::expectation::{Expectation, Reading};
use super::super::test::Test;
use super::{read, text};

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    let path = folder.join("toRdf-manifest.jsonld");
    if !path.exists() {
        return Ok(Vec::new());
    }
    let manifest: Value = serde_json::from_str(&read(&path)?)?;
    let root = string(&manifest["baseIri"])?;
    let entries = manifest["sequence"].as_array().ok_or("the manifest has no sequence")?;
    // The others hold only for a processor of JSON-LD 1.0.
    let is_current = |entry: &&Value| {
        ["specVersion", "processingMode"].iter().all(|name| entry["option"][name] != "json-ld-1.0")
    };
    entries.iter().filter(is_current).map(|entry| test(entry, root, folder)).collect()
}

fn test(entry: &Value, root: &str, folder: &Path) -> Fallible<Test> {
    let input = format!("{root}{}", string(&entry["input"])?);
    let expectation = match entry["expect"].as_str() {
        Some(file) => {
            let reading = Reading { syntax: Syntax::NQuads, ..Reading::n3(root, false) };
            Expectation::Graph(read(&folder.join(file))?, reading)
        }
        None if entry["expectErrorCode"].is_null() => Expectation::Status(0),
        None => Expectation::Status(ErrorKind::Input as i32),
    };
    let name = string(&entry["@id"])?.trim_start_matches("#t").to_owned();
    let map = format!("{root}={}", text(folder));
    let mut test = Test::new(name, &["convert", &input, "--map", &map, "--to=nq"], expectation);
    test.arguments.extend(entry["option"]["base"].as_str().map(|base| format!("--base={base}")));
    Ok(test)
}

fn string(value: &Value) -> Fallible<&str> {
    Ok(value.as_str().ok_or_else(|| format!("the manifest has {value} in place of a string"))?)
}
