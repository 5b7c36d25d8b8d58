//! Seeded random programs, run on each engine with and without optimisation, and held to a naive
//! evaluator that shares no pass with horncast. See `docs/generated-programs.md`.

mod campaign;
mod generate;
mod naive;
mod naive_builtins;
mod program;
mod random;
mod regressions;
mod shrink;
mod tangles;
mod text;
mod trial;

use std::ops::Range;

use clap::ValueEnum;
use horncast::{Engine, Optimisation};

use campaign::{Campaign, Tally};
use trial::Case;

fn assert_no_faults(campaign: &Campaign) -> Tally {
    let tally = campaign.run();
    println!("{tally}");
    assert!(tally.faults.is_empty(), "the faults are listed above");
    tally
}

on_engines!(a_quick_set_agrees_with_the_naive_evaluator, |name| {
    let engine = Engine::from_str(name, false).unwrap();
    let count = if engine == Engine::Embedded { 200 } else { 60 };
    let tally =
        assert_no_faults(&Campaign { seeds: 0..count, engines: vec![engine], without: None });
    assert!(tally.compared(engine) * 4 > count * 3, "too many refusals:\n{tally}");
});

#[test]
fn no_single_optimisation_changes_an_answer() {
    for (start, &optimisation) in (1_000..).step_by(20).zip(Optimisation::all()) {
        let without = Some(vec![optimisation]);
        assert_no_faults(&Campaign {
            seeds: start..start + 20,
            engines: vec![Engine::Embedded],
            without,
        });
    }
}

#[test]
fn most_programs_conclude_something_and_every_feature_occurs() {
    let cases: Vec<_> = (0..300).map(Case::of_seed).collect();
    assert!(cases.iter().filter(|case| case.concludes_something()).count() > 200);
    let all: String = cases.iter().flat_map(|case| text::texts(&case.program)).collect();
    let features = [
        "log:notIncludes",
        "log:includes",
        "log:collectAllIn",
        "log:forAllIn",
        "} <= {",
        "_:e",
        "?x ?p",
        "=> false",
        "list:append",
        "math:product",
        "DIFF",
        " OR ",
        "@ex:view",
        "😀",
    ];
    for feature in features {
        assert!(all.contains(feature), "no program has {feature}");
    }
}

#[test]
fn the_quick_set_has_both_aggregates_and_collected_lists() {
    let all: String = (0..200).map(|seed| trial::clauses(&Case::of_seed(seed))).collect();
    for form in ["= all(", "= count(", "= sum(", "= min(", "= max(", "(distinct "] {
        assert!(all.contains(form), "no program has {form}");
    }
}

#[test]
fn a_wrong_answer_is_noticed() {
    let mut noticed = 0;
    for mut case in (0..30).map(Case::of_seed).filter(Case::concludes_something) {
        let Some([certain, _]) = &mut case.expected else { continue };
        if certain.inconsistent
            || certain.derived.pop_first().is_none()
            || !certain.answers.is_empty()
        {
            continue;
        }
        let setting = trial::Setting { engine: Engine::Embedded, without: Vec::new() };
        let judgement = trial::judge(&[&case], &setting);
        assert!(!matches!(judgement, trial::Judgement::Right), "seed {}", case.seed);
        noticed += 1;
    }
    assert!(noticed > 5);
}

fn names<T: ValueEnum>(variable: &str) -> Option<Vec<T>> {
    let value = std::env::var(variable).ok()?;
    let named = |name| match name {
        "all" => T::value_variants().to_vec(),
        _ => vec![T::from_str(name, false).expect(variable)],
    };
    Some(value.split(',').filter(|name| !name.is_empty()).flat_map(named).collect())
}

fn seeds() -> Range<u64> {
    let number = |variable, default| {
        std::env::var(variable).map_or(default, |it| it.parse().expect(variable))
    };
    let first = number("GENERATE_SEED", 0);
    first..first + number("GENERATE_COUNT", 1_000)
}

#[test]
#[ignore = "a long run: see docs/generated-programs.md"]
fn long_run() {
    if let Some(folder) = std::env::var_os("GENERATE_INTO") {
        return seeds().for_each(|seed| Case::of_seed(seed).write_into(folder.as_ref()));
    }
    let engines = names("GENERATE_ENGINES").unwrap_or(Engine::RULE_ENGINES.into());
    assert_no_faults(&Campaign { seeds: seeds(), engines, without: names("GENERATE_WITHOUT") });
}
