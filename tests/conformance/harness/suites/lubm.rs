//! The Lehigh University Benchmark's queries, against its published answers.

use std::path::Path;

use super::super::Fallible;
use super::super::expectation::Expectation;
use super::super::test::Test;
use super::{files_below, read, text};

/// Where the data says that its ontology is.
const ONTOLOGY_FOLDER: &str = "http://www.lehigh.edu/~zhp2/2004/0401/";

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    let query = |number: &u32| folder.join(format!("queries/q{number}.rq"));
    let (ontology, map) =
        (format!("{ONTOLOGY_FOLDER}univ-bench.owl"), format!("{ONTOLOGY_FOLDER}={}", text(folder)));
    let tests = (1..).take_while(|number| query(number).exists()).map(|number| {
        // The file for no answers has one line, which is read as a header.
        let csv = read(&folder.join(format!("answers/answers_query{number}.csv")))?;
        let query = text(&query(&number));
        let arguments = [
            "run",
            &ontology,
            "--map",
            &map,
            "--prelude=owl2-rl",
            "--query",
            &query,
            "--format=csv",
        ];
        let expectation = Expectation::Table { csv, local_names: false };
        let mut test = Test::new(format!("q{number:02}"), &arguments, expectation);
        test.arguments.extend(files_below(&folder.join("data"))?.iter().map(|file| text(file)));
        Ok(test)
    });
    tests.collect()
}
