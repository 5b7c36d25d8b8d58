//! The run-time components against the meaning of their operations in Rust.

mod groupings;

use std::collections::BTreeSet;
use std::process::Command;

use super::super::spelling::{Codes, Speller};
use super::super::{fact_files, runtime};
use super::*;
use crate::builtins::{Evaluation, operations};
use crate::limits::Limits;
use crate::logic::vocabulary::{RDF, RDF_NIL, XSD};
use crate::logic::{Rows, Term, TermId, Terms};
use crate::targets::souffle::profile::PROFILE;
use crate::targets::subprocess::Workspace;

/// The operations that fault even on some of the plainest inputs.
const PARTIAL: [&str; 3] = ["power", "matches", "not_matches"];

/// Terms of every kind, and which of them no operation may refuse.
fn samples(terms: &mut Terms) -> (Vec<TermId>, BTreeSet<TermId>) {
    let mut typed = |datatype: &str, texts: &str| -> Vec<TermId> {
        let datatype = terms.iri(&format!("{XSD}{datatype}"));
        texts.split('|').map(|text| terms.literal(text, datatype)).collect()
    };
    let easy = [
        typed("integer", "0|1|2|4|002|+1|x"),
        typed("decimal", "0.50|2.|-0.0"),
        typed("boolean", "0|true"),
        typed("string", "|2|a|n|ab|AB|b a|\\|\n|\"|a\\n\t\\\\\\\"n|en-GB|urn:a|-|."),
    ];
    let hard = [
        typed("integer", "-1|-3|7|10|31|46341|999999999|2147483647|-2147483647|-2147483648"),
        typed("integer", "4294967296|9223372036854775807|-9223372036854775808|1.0|"),
        typed("integer", &"9".repeat(500)),
        typed("int", "-7"),
        typed("decimal", "-2.5|2.5|-.8|0.001|1000000.25|0.0000000001|0.10000000000000000001|1e0"),
        typed("double", "1e0|0.1|-2.5E-1|1.5e+7|1.e-7|-0e0|1e400|INF|NaN|0.10000000000000000001"),
        typed("float", "0.1|16777216|25e-1"),
        typed("date", "2020-01-01|2020-02-29|2021-02-29|2020-03-01+13:00|1900-03-01Z|2020-01"),
        typed("dateTime", "2019-12-31T23:00:00-01:00|2020-02-29T11:00:00.000Z|0000-01-01T00:00:00"),
        typed("dateTime", "2020-02-29T11:00:00.5|1900-02-28T23:59:59-00:01|2020-01-01T24:00:00"),
        typed("dateTimeStamp", "2020-01-01T00:00:00Z"),
        typed("time", "00:30:00+01:00|23:30:00.5|24:00:00"),
        typed("gYear", "2020|1999-05:00|12345"),
        typed("gYearMonth", "2020-02Z"),
        typed("string", r"^a|b$|^[^a-z]+$|\d\.\d*|(ab)?n|\w{2}\s|^.$|\\|a(|[A-Z]\-|a$b"),
        typed(
            "string",
            "-1.5|1e1|0x1|0b|INF|é|É😀|K|\0|a\r|\r\n|\x0c|\x0b|\x0e|12345678901:a|urn:a b",
        ),
        typed("string", &format!("{RDF}nil|{}", "long \\ text\n".repeat(300))),
    ];
    let (mut easy, mut all) = (easy.concat(), hard.concat());
    let iris = ["urn:a:b", "http://a/b#c:d", &format!("{XSD}integer"), &format!("{XSD}string")];
    easy.extend(iris.map(|iri| terms.iri(iri)));
    let (one, two, text, blank) = (easy[1], easy[2], terms.tagged("A\"b", "en"), terms.blank("b"));
    let (triple, other) = (terms.list(&[two, one, text]), terms.list(&[one, one, blank]));
    let lists = [&[one][..], &[two, one, two], &[triple, other, triple], &[RDF_NIL, triple, one]];
    easy.extend(lists.map(|members| terms.list(members)));
    easy.extend([RDF_NIL, text, blank, triple, terms.intern(Term::Function(blank, &[one]))]);
    easy.extend([terms.set(vec![one, two]), terms.bag(vec![one, one, text, two])]);
    easy.extend([terms.formula(vec![[two, one, text], [one, one, triple]]), terms.formula(vec![])]);
    all.extend(
        [r"\ba\b", r"^\b", "b(?! )", "(?=a|n)(?:ab)?$", "^a|B$", "^(a|b |)a?$"]
            .map(|pattern| terms.string(pattern)),
    );
    all.extend([terms.iri("urn:a b"), terms.iri(&format!("{RDF}langString"))]);
    all.push(terms.iri(&format!("{XSD}date")));
    all.extend(&easy);
    (all, easy.into_iter().collect())
}

fn solutions(operation: &Operation, inputs: &[TermId], terms: &mut Terms) -> Option<Rows> {
    let (mut limits, mut outputs) = (Limits::default(), Vec::new());
    limits.set(crate::limits::Limit::Digits, 2_000);
    limits.set(crate::limits::Limit::ListLength, 5_000);
    let mut evaluation = Evaluation { terms, limits: &limits, outputs: &mut outputs };
    let count = operation.evaluate?(&mut evaluation, inputs).ok()?;
    let row = |n: usize| [inputs, &outputs[n * operation.outputs..][..operation.outputs]].concat();
    Some(Rows::collect(inputs.len() + operation.outputs, (0..count).map(row)))
}

fn lines(rows: &Rows, terms: &Terms) -> BTreeSet<String> {
    let speller = Speller { terms, codes: &Codes::default() };
    let text = fact_files::write(rows, &vec![false; rows.arity()], speller);
    text.lines().map(str::to_owned).collect()
}

/// The rows of some relations of a component, given the lines of others. `word` stands in for the
/// largest number of the machine.
fn outputs(
    (component, word): (Component, Option<i32>),
    inputs: &[(&str, BTreeSet<String>)],
    names: &[&str],
) -> Vec<BTreeSet<String>> {
    let workspace = Workspace::new().unwrap();
    for (name, text) in runtime::files(vec![component.file]) {
        let text = String::from_utf8(text).unwrap();
        let narrowed = word.map(|word| text.replace("(-1) bshru 1", &word.to_string()));
        workspace.write(&name, narrowed.unwrap_or(text)).unwrap();
    }
    let mut program = format!(
        "{}.include \"runtime/{}\"\n.init It = {}\n",
        super::super::program_text::pragmas(),
        component.file,
        component.name
    );
    for (name, lines) in inputs {
        program.push_str(&format!(".input It.{name}\n"));
        let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
        workspace.write(&format!("It.{name}.facts"), text).unwrap();
    }
    program.extend(names.iter().map(|name| format!(".output It.{name}\n")));
    workspace.write("test.dl", program).unwrap();
    let mut command = Command::new(PROFILE.locate().unwrap());
    command.args(["--no-preprocessor", "test.dl"]);
    let finished = workspace.run(command, None, &Limits::default()).unwrap();
    assert_eq!(finished.errors, "", "{}", component.name);
    let read = |name| std::fs::read_to_string(workspace.path().join(format!("It.{name}.csv")));
    names.iter().map(|name| read(name).unwrap().lines().map(str::to_owned).collect()).collect()
}

fn agrees(operation: &Operation, component: Component) {
    let mut terms = Terms::new();
    let (all, easy) = samples(&mut terms);
    let calls: Vec<Vec<TermId>> = match operation.inputs {
        1 => all.iter().map(|&term| vec![term]).collect(),
        _ => all.iter().flat_map(|&left| all.iter().map(move |&right| vec![left, right])).collect(),
    };
    let mut cases = Vec::new();
    for call in calls {
        let Some(expected) = solutions(operation, &call, &mut terms) else { continue };
        let whole = terms.list(&call);
        let culprits = lines(&Rows::collect(1, call.iter().chain([&whole]).map(|&t| [t])), &terms);
        let line = lines(&Rows::collect(call.len(), [&call]), &terms).pop_first().unwrap();
        cases.push((
            line,
            lines(&expected, &terms),
            culprits,
            call.iter().all(|t| easy.contains(t)),
        ));
    }
    let mut names = vec!["result"];
    names.extend(component.faults.then_some("fault"));
    names.extend(component.fails.then_some("fails"));
    let calls = cases.iter().map(|case| case.0.clone()).collect();
    let found = outputs((component, None), &[("call", calls)], &names);
    let mut confirmed = 0;
    for (call, expected, culprits, is_easy) in cases {
        let (name, start) = (operation.name, format!("{call}\t"));
        let rows = found[0].range(start.clone()..).take_while(|row| row.starts_with(&start));
        let rows: BTreeSet<String> = rows.chain(found[0].get(&call)).cloned().collect();
        if component.faults && culprits.iter().any(|culprit| found[1].contains(culprit)) {
            assert!(!is_easy || PARTIAL.contains(&name), "{name} refuses {call}");
            continue;
        }
        assert_eq!(rows, expected, "{name} of {call}");
        confirmed += rows.len();
        if component.fails {
            assert_eq!(
                found[names.len() - 1].contains(&call),
                expected.is_empty(),
                "{name} of {call}"
            );
        }
    }
    assert!(confirmed > 0, "{} never has a result", operation.name);
}

#[test]
fn needs_souffle_each_component_agrees_with_its_operation_or_faults() {
    // Those with more inputs only hand them on.
    for operation in operations::all().chain([&operations::DIRECT_PART]).filter(|it| it.inputs < 3)
    {
        if let Some(Emission::Component(component)) = emission(operation) {
            agrees(operation, component);
        }
    }
}
