//! Folders that each hold some input files and one `expected.*` file.

use std::path::Path;

use super::super::Fallible;
use super::super::expectation::{Expectation, Reading};
use super::super::test::Test;
use super::{files_below, read, relative, text};

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    let (expected, inputs): (Vec<_>, Vec<_>) = files_below(folder)?
        .into_iter()
        .partition(|file| file.file_stem() == Some("expected".as_ref()));
    let test = |file: &Path| {
        let (case, content) = (file.parent().unwrap_or(folder), read(file)?);
        let base = url::Url::from_file_path(file).map_err(|()| "the path has no IRI")?;
        let (options, expectation): (&[&str], _) = match file.extension().and_then(|e| e.to_str()) {
            Some("ttl") => {
                (&["--format", "n3"], Expectation::Graph(content, Reading::n3(base.as_str(), true)))
            }
            Some("csv") => {
                (&["--format", "csv"], Expectation::Table { csv: content, local_names: true })
            }
            Some("txt") => (&[], Expectation::Lines(content)),
            Some("status") => (&[], Expectation::Status(content.trim().parse()?)),
            _ => return Err(format!("{} is no known kind of result", file.display()).into()),
        };
        let mut test =
            Test::new(relative(case, folder), &[&["run"], options].concat(), expectation);
        let own = inputs.iter().filter(|input| input.parent() == Some(case));
        test.arguments.extend(own.map(|input| text(input)));
        Ok(test)
    };
    expected.iter().map(|file| test(file)).collect()
}
