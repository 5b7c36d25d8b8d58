//! Folders that each hold some input files, one `expected.*` file, and perhaps `options`.

use std::path::{Path, PathBuf};

use super::super::Fallible;
use super::super::expectation::{Expectation, Reading};
use super::super::test::Test;
use super::{files_below, read, relative, text};

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    let (expected, others): (Vec<_>, Vec<_>) = files_below(folder)?
        .into_iter()
        .partition(|file| file.file_stem() == Some("expected".as_ref()));
    let test = |file: &PathBuf| {
        let case = file.parent().unwrap_or(folder);
        let (format, expectation) = expectation(file)?;
        let mut test = Test::new(relative(case, folder), &["run"], expectation);
        let (options, inputs): (Vec<_>, Vec<_>) = (others.iter())
            .filter(|other| other.parent() == Some(case))
            .partition(|other| other.ends_with("options"));
        test.arguments.extend(inputs.into_iter().map(|input| text(input)));
        for file in options {
            test.arguments.extend(read(file)?.split_whitespace().map(str::to_owned));
            test.folder = Some(case.to_owned());
        }
        if test.option("--goal").is_some() {
            test.arguments[0] = "prove".to_owned();
        } else if test.option("--format").is_none() {
            test.arguments.extend(format.map(|format| format!("--format={format}")));
        }
        Ok(test)
    };
    expected.iter().map(test).collect()
}

/// What a file expects, and the format in which horncast must print for that.
fn expectation(file: &Path) -> Fallible<(Option<&'static str>, Expectation)> {
    let content = read(file)?;
    let base = url::Url::from_file_path(file).map_err(|()| "the path has no IRI")?;
    Ok(match file.extension().and_then(|extension| extension.to_str()) {
        Some("ttl") => (Some("n3"), Expectation::Graph(content, Reading::n3(base.as_str(), true))),
        Some("csv") => (Some("csv"), Expectation::Table { csv: content, local_names: true }),
        Some("txt") => (None, Expectation::Lines(content)),
        Some("status") => (None, Expectation::Status(content.trim().parse()?)),
        _ => return Err(format!("{} is no known kind of result", file.display()).into()),
    })
}
