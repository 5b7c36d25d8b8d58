//! A run is compared with the record of what passes.

use super::{RULES, case, run};
use crate::support::Scratch;

const DERIVED: &str = ":tom :legs 4 ; :tail [] .";
const RECORD: &str = "passing/cases.txt";

fn compare(scratch: &Scratch, options: &[&str]) -> super::harness::Fallible<(usize, String)> {
    let folder = scratch.path().join("passing");
    run(scratch, &[&["--record", folder.to_str().unwrap()], options].concat())
}

#[track_caller]
fn assert_report(scratch: &Scratch, options: &[&str], failures: usize, fragments: &[&str]) {
    let (found, report) = compare(scratch, options).unwrap();
    assert_eq!(found, failures, "{report}");
    for fragment in fragments {
        assert!(report.contains(fragment), "no {fragment:?} in:\n{report}");
    }
}

#[test]
fn each_way_to_stop_passing_is_caught_and_named() {
    let scratch = Scratch::new();
    for name in ["gone", "kept", "refused", "slow", "wrong"] {
        case(&scratch, name, RULES, DERIVED);
    }
    case(&scratch, "never", RULES, "");
    assert_report(&scratch, &["--update-record"], 0, &["5 do better"]);
    let record = scratch.read(RECORD);
    assert_report(&scratch, &[], 0, &["5 passed", "1 wrong"]);

    std::fs::remove_dir_all(scratch.path().join("suite/gone")).unwrap();
    case(&scratch, "refused", "{ [] log:notIncludes { :a :p :b } } => { :a :p :b } .", DERIVED);
    case(&scratch, "slow", ":a :p 0 . { :a :p ?n . (?n 1) math:sum ?m } => { :a :p ?m } .", "");
    scratch.write("suite/slow/options", "--timeout 0.2");
    case(&scratch, "wrong", ":tom a :Dog .", DERIVED);
    let lost = [
        "cases on embedded: 4 DO WORSE than is recorded",
        "not found gone",
        "refused   refused",
        "WRONG     slow: exit status: 6",
        "WRONG     wrong: 2 missing",
    ];
    assert_report(&scratch, &[], 4, &lost);
    assert_eq!(scratch.read(RECORD), record);

    assert_report(&scratch, &["--update-record"], 0, &["4 do worse"]);
    assert_eq!(scratch.read(RECORD), "kept: embedded\nrefused: ?embedded\n");
    assert_report(&scratch, &[], 0, &[]);
    case(&scratch, "refused", ":tom a :Dog .", DERIVED);
    assert_report(&scratch, &[], 1, &["WRONG     refused"]);
}

#[test]
fn a_gain_is_reported_and_makes_up_for_no_loss() {
    let scratch = Scratch::new();
    case(&scratch, "new", RULES, DERIVED);
    case(&scratch, "old", RULES, "");
    scratch.write(RECORD, "old: embedded\n");
    let changes = ["1 do better than is recorded", "passed    new", "WRONG     old"];
    assert_report(&scratch, &[], 1, &changes);
    assert_report(&scratch, &["new"], 0, &changes[..2]);
}

#[test]
fn an_update_leaves_other_engines_and_unselected_tests_alone() {
    let scratch = Scratch::new();
    case(&scratch, "a/one", RULES, DERIVED);
    case(&scratch, "a/two", RULES, "");
    scratch.write(RECORD, "a/one: xsb\na/two: embedded (swi)\nb/one: embedded\n");
    assert_report(&scratch, &["a/", "--update-record"], 0, &[]);
    assert_eq!(scratch.read(RECORD), "a/one: embedded xsb\na/two: (swi)\nb/one: embedded\n");
}

#[test]
fn a_mended_test_is_guarded_and_is_less_than_a_pass() {
    let scratch = Scratch::new();
    case(&scratch, "legs", RULES, ":tom :legs 5 ; :tail [] .");
    let exceptions = scratch.write(
        "exceptions.json",
        r#"[{"suite": "cases", "tests": ["legs"], "reason": "cats have four",
             "mends": [{"in-expected": ["legs 5", "legs 4"]}]}]"#,
    );
    let options = ["--exceptions", exceptions.to_str().unwrap()];
    scratch.write(RECORD, "legs: embedded\n");
    assert_report(&scratch, &options, 1, &["excepted  legs"]);
    scratch.write(RECORD, "legs: (embedded)\n");
    assert_report(&scratch, &options, 0, &[]);
    case(&scratch, "legs", RULES, ":tom :legs 5 .");
    assert_report(&scratch, &options, 1, &["WRONG     legs: even once mended"]);
}

#[test]
fn a_missing_or_damaged_record_is_an_error() {
    let scratch = Scratch::new();
    case(&scratch, "one", RULES, DERIVED);
    assert!(compare(&scratch, &[]).unwrap_err().to_string().contains(RECORD));
    scratch.write(RECORD, "one: embedded\ntwo\n");
    assert!(compare(&scratch, &[]).unwrap_err().to_string().contains("cases.txt:2"));
}

#[test]
fn every_installed_engine_answers_for_its_own_record_needs_swi() {
    let scratch = Scratch::new();
    case(&scratch, "both", RULES, DERIVED);
    case(&scratch, "one", RULES, DERIVED);
    scratch.write("suite/one/options", "--engine embedded");
    scratch.write(RECORD, "both: embedded swi\none: embedded swi\n");
    let lost = "cases on swi: 1 DO WORSE than is recorded\n  not found one";
    assert_report(
        &scratch,
        &["--every-engine"],
        1,
        &["cases on embedded: 2 tests: 2 passed", lost],
    );
}
