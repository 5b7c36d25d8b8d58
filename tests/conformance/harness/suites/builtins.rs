//! The examples in the W3C N3 Community Group's definitions of the built-ins.

use std::path::Path;

use oxttl::TurtleParser;
use regex::Regex;

use super::super::Fallible;
use super::super::expectation::{Expectation, Reading};
use super::super::test::Test;
use super::manifest::word;
use super::{files_below, read, relative};

const BASE: &str = "http://example.org/";

pub fn tests(folder: &Path) -> Fallible<Vec<Test>> {
    // Not every definition is valid Turtle, so the examples are cut out of the text.
    let string = r#"("""(?:[^\\]|\\.)*?""")"#;
    let example =
        Regex::new(&format!(r"(?s)fno:expression\s+{string}\s*;\s*fno:result\s+{string}"))?;
    let mut tests = Vec::new();
    for file in files_below(folder)?.iter().filter(|file| file.extension() == Some("n3".as_ref())) {
        let (definition, builtin) = (read(file)?, relative(&file.with_extension(""), folder));
        for (number, found) in (1..).zip(example.captures_iter(&definition)) {
            let expectation = Expectation::Graph(unescaped(&found[2])?, Reading::n3(BASE, false));
            let arguments = ["run", "example.n3", "--format", "n3"];
            let mut test = Test::new(format!("{builtin}-{number}"), &arguments, expectation);
            test.files.push(("example.n3".to_owned(), unescaped(&found[1])?));
            tests.push(test);
        }
    }
    Ok(tests)
}

fn unescaped(literal: &str) -> Fallible<String> {
    let statement = format!("[] a {literal} .");
    let triple = TurtleParser::new().for_slice(&statement).next().ok_or("no literal")??;
    Ok(word(&triple.object).to_owned())
}
