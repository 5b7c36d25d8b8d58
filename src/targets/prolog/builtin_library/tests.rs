//! Each operation in Prolog against its meaning in Rust.

use std::collections::BTreeSet;
use std::process::{Command, Stdio};

use super::samples::{KINDS, Samples};
use super::*;
use crate::builtins::{Evaluation, Fault, collect_order, operations};
use crate::limits::{Limit, Limits};
use crate::logic::{TermId, Terms};
use crate::targets::prolog::notation::{Encoding, Notation};
use crate::targets::prolog::profile::profile;

/// Low enough for samples to reach them.
const LIMITS: [(Limit, usize); 2] = [(Limit::Digits, 300), (Limit::ListLength, 2_000)];
const CASES_WITH_ROWS: usize = 60;
const CASES_WITHOUT: usize = 25;

fn whole_library(engine: Engine) -> String {
    let mut roots: Vec<String> = computed_by(engine).into_iter().map(predicate).collect();
    let aggregates = include_str!("../../../../backends/prolog/builtins/aggregates.pl");
    roots.extend(aggregates.split("\n\n").skip(1).map(|paragraph| defined(paragraph).to_owned()));
    library(engine, &roots)
}

fn computed_by(engine: Engine) -> Vec<&'static Operation> {
    let computed = operations::all().filter(|operation| operation.evaluate.is_some());
    computed.filter(|operation| defines(engine, operation)).collect()
}

/// The facts that `check.pl` reads.
struct Cases {
    engine: Engine,
    samples: Samples,
    limits: Limits,
    facts: Vec<Vec<u8>>,
}

impl Cases {
    fn write(&self, template: &str, terms: &[TermId]) -> Vec<u8> {
        let notation =
            Notation { engine: self.engine, encoding: Encoding::Full, terms: &self.samples.terms };
        let mut text = Vec::new();
        for (index, part) in template.split('#').enumerate() {
            text.extend(part.as_bytes());
            terms.get(index).into_iter().for_each(|&term| notation.term(term, &mut text));
        }
        text
    }

    fn add(&mut self, template: &str, terms: &[TermId]) {
        let fact = self.write(&format!("case({}, {template}).\n", self.facts.len()), terms);
        self.facts.push(fact);
    }

    fn evaluate(&mut self, operation: &Operation, inputs: &[TermId]) -> Result<Vec<TermId>, Fault> {
        let (terms, limits, mut outputs) = (&mut self.samples.terms, &self.limits, Vec::new());
        let evaluation = &mut Evaluation { terms, limits, outputs: &mut outputs };
        let rows = operation.evaluate.unwrap()(evaluation, inputs)?;
        assert!(operation.enumerates || rows <= 1, "{operation:?} enumerates");
        let row = |index| &outputs[index * operation.outputs..][..operation.outputs];
        Ok((0..rows).map(|index| self.samples.terms.list(row(index))).collect())
    }

    /// Tries kinds of input at random, and keeps to those that have given rows.
    fn add_operation(&mut self, operation: &Operation) {
        let (mut fruitful, mut others) = (Vec::<Vec<usize>>::new(), 0);
        let mut earlier = Vec::new();
        for _ in 0..200_000 {
            let kinds = match self.samples.below(3) {
                1.. if !fruitful.is_empty() => fruitful[self.samples.below(fruitful.len())].clone(),
                _ => (0..operation.inputs).map(|_| self.samples.below(KINDS)).collect(),
            };
            let inputs: Vec<_> = kinds.iter().map(|&kind| self.samples.term(kind)).collect();
            let result = self.evaluate(operation, &inputs);
            match &result {
                // PCRE takes some patterns that Rust refuses.
                Err(Fault::Input(message)) if message.contains("regular expression") => continue,
                Ok(rows) if !rows.is_empty() && fruitful.len() < CASES_WITH_ROWS => {
                    fruitful.push(kinds);
                }
                _ if others < CASES_WITHOUT => others += 1,
                _ if fruitful.len() == CASES_WITH_ROWS => break,
                _ => continue,
            }
            self.add_case(operation, inputs, &result, &earlier);
            earlier = result.ok().filter(|rows| !rows.is_empty()).unwrap_or(earlier);
        }
        assert!(!fruitful.is_empty(), "no sample suits {operation:?}");
    }

    fn add_case(
        &mut self,
        operation: &Operation,
        mut terms: Vec<TermId>,
        result: &Result<Vec<TermId>, Fault>,
        earlier: &[TermId],
    ) {
        let outputs: Vec<_> = (0..operation.outputs).map(|index| format!("O{index}")).collect();
        let arguments = [vec!["#".to_owned(); terms.len()], outputs.clone()].concat().join(", ");
        let expected = match result {
            Ok(rows) => {
                let wrong: Vec<_> =
                    earlier.iter().copied().filter(|row| !rows.contains(row)).collect();
                terms.extend([rows, &wrong].map(|rows| self.samples.terms.list(rows)));
                "#, #".to_owned()
            }
            Err(Fault::Limit(limit)) => format!("fault(limit('{}')), []", limit.name()),
            Err(Fault::Input(_)) => "fault(input), []".to_owned(),
        };
        let outputs = outputs.join(", ");
        self.add(&format!("hc_{}({arguments}), [{outputs}], {expected}", operation.name), &terms);
    }

    fn add_collections(&mut self, ranked: &[TermId]) {
        for _ in 0..CASES_WITH_ROWS {
            let members: Vec<_> = (0..12).map(|_| self.samples.term(12)).collect();
            let terms = &mut self.samples.terms;
            let mut sorted = Vec::from_iter(BTreeSet::from_iter(members.clone()));
            let rank = |term| ranked.iter().position(|&other| other == term);
            sorted.sort_by(|&left, &right| collect_order(left, right, terms, &rank));
            let lists = [terms.list(&members), terms.list(&sorted)];
            self.add("hc_collect(X, (among(X, #), \\+ among(_, [])), L), L, [#], []", &lists);
        }
    }
}

fn run(engine: Engine, program: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("check.pl"), program).unwrap();
    let mut command = Command::new(profile(engine).locate().unwrap());
    if engine == Engine::Swi {
        command.args(["-q", "-f", "none", "-g", "check", "-t", "halt", "check.pl"]);
    } else {
        command.args(["--nobanner", "--quietload", "--noprompt", "--nofeedback"]);
        command.args(["-e", "load_dyn('check.pl'), check, halt."]);
    }
    command.env("LC_ALL", "C.UTF-8").current_dir(&folder).stdin(Stdio::null());
    let output = command.output().unwrap();
    String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned()
}

/// `HORNCAST_TEST_SEED` picks other samples.
fn agrees_with_rust(engine: Engine) {
    let seed = std::env::var("HORNCAST_TEST_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (samples, limits) = (Samples::new(seed), Limits::default());
    let mut cases = Cases { engine, samples, limits, facts: Vec::new() };
    let mut program = whole_library(engine) + include_str!("check.pl");
    for (limit, value) in LIMITS {
        cases.limits.set(limit, value);
        program += &format!("hc_limit('{}', {value}).\n", limit.name());
    }
    let terms: &mut Terms = &mut cases.samples.terms;
    let ranked = [terms.string("b"), terms.integer(3), terms.iri("urn:a"), terms.integer(1)];
    let ranks = (0..ranked.len()).map(|rank| format!("hc_appearance(#, {rank}).\n"));
    let ranks = cases.write(&ranks.collect::<String>(), &ranked);
    cases.add_collections(&ranked);
    computed_by(engine).into_iter().for_each(|operation| cases.add_operation(operation));

    let printed = run(engine, &[program.into_bytes(), ranks, cases.facts.concat()].concat());
    let explain = |line: &str| {
        let number = line.split(' ').next().and_then(|number| number.parse::<usize>().ok());
        let case = number.map(|number| String::from_utf8_lossy(&cases.facts[number]));
        format!("{}  found {line}\n", case.unwrap_or_default())
    };
    // XSB says that it cannot hash U+0000.
    let differences: String = (printed.lines())
        .filter(|line| !line.is_empty())
        .map(explain)
        .filter(|case| !(case.contains('\u{fffd}') && case.ends_with("fault(unsupported)\n")))
        .collect();
    assert!(differences == "  found checked\n", "{differences}");
}

#[test]
fn needs_swi_agrees_with_rust() {
    agrees_with_rust(Engine::Swi);
}

#[test]
fn needs_xsb_agrees_with_rust() {
    agrees_with_rust(Engine::Xsb);
}

#[test]
fn each_operation_gets_all_that_it_calls_and_each_predicate_is_one_paragraph() {
    for engine in [Engine::Swi, Engine::Xsb] {
        let text = whole_library(engine);
        let mut known = BTreeSet::from(["hc_limit", "hc_appearance", "hc_known_pattern"]);
        for paragraph in text.split("\n\n").filter(|text| !defined(text).is_empty()) {
            assert!(known.insert(defined(paragraph)), "{engine}: {paragraph}");
        }
        let names =
            computed_by(engine).into_iter().map(|operation| format!("hc_{}", operation.name));
        for name in names.chain(mentioned(&text).map(str::to_owned)) {
            assert!(known.contains(&*name), "{engine} lacks {name}");
        }
    }
}

#[test]
fn a_program_gets_only_what_it_calls() {
    let text = library(Engine::Swi, &[predicate(&operations::DIFFERENT)]);
    assert_eq!(mentioned(&text).collect::<Vec<_>>(), ["hc_different"]);
}
