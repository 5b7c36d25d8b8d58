//! The components for aggregates against the meaning of their functions in Rust.

use std::collections::BTreeMap;

use super::*;
use crate::builtins::aggregate;
use crate::logic::AggregateFunction::{self, *};
use crate::logic::vocabulary::{XSD_DECIMAL, XSD_INTEGER};

const WORDS: [Option<i32>; 2] = [None, Some(i32::MAX)];

fn spell(term: TermId, terms: &Terms) -> String {
    Speller { terms, codes: &Codes::default() }.spell(term)
}

/// A rank that disagrees with the order of values. Some terms have none.
fn rank(term: TermId) -> Option<usize> {
    (!term.index().is_multiple_of(5)).then(|| term.index() * 7919 % 10_007)
}

/// For each group: its outcome if it has one, or `Err` if Soufflé cannot find that.
fn outcomes(
    (function, word): (&AggregateFunction, Option<i32>),
    groups: &[Vec<TermId>],
    terms: &Terms,
) -> Vec<Result<Option<String>, ()>> {
    let grouping = runtime::grouping(Some(function)).unwrap();
    let mut solutions = BTreeSet::new();
    for (group, members) in groups.iter().enumerate() {
        let line = |(id, &member)| format!("{group}\t{id}\t{}", spell(member, terms));
        solutions.extend(members.iter().enumerate().map(line));
    }
    let mut inputs = vec![("solution", solutions)];
    if grouping.sorts {
        let all = (0..terms.count()).map(TermId::from_index);
        let line = |term| Some(format!("{}\t{}", spell(term, terms), rank(term)?));
        inputs.push(("rank", all.filter_map(line).collect()));
    }
    if let Concatenation(separator) = function {
        inputs.push(("separator", BTreeSet::from([separator.clone()])));
    }
    let found = outputs((grouping.component, word), &inputs, &["result", "unheld"]);
    let [results, unheld] = [0, 1].map(|relation| {
        let rows = found[relation].iter().filter_map(|line| line.split_once('\t'));
        rows.map(|(group, term)| (group.parse().unwrap(), term)).collect::<BTreeMap<usize, _>>()
    });
    assert_eq!(results.len(), found[0].len(), "a group has two outcomes");
    let outcome = |group| match unheld.contains_key(&group) {
        true => Err(()),
        false => Ok(results.get(&group).map(|&outcome| outcome.to_owned())),
    };
    (0..groups.len()).map(outcome).collect()
}

fn meaning(function: &AggregateFunction, group: &[TermId], terms: &mut Terms) -> Option<String> {
    let (limits, mut outputs) = (&Limits::default(), Vec::new());
    let mut evaluation = Evaluation { terms, limits, outputs: &mut outputs };
    aggregate(&mut evaluation, function, &mut group.to_vec(), &rank).unwrap();
    outputs.first().map(|&outcome| spell(outcome, terms))
}

/// Groups of one to five members, drawn from `pool` in a fixed way.
fn groups_of(pool: &[TermId], count: usize) -> Vec<Vec<TermId>> {
    let mut state = 1_u64;
    let mut draw = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        pool[(state >> 33) as usize % pool.len()]
    };
    (0..count).map(|group| (0..=group % 5).map(|_| draw()).collect()).collect()
}

fn numerals(texts: &str, terms: &mut Terms) -> Vec<TermId> {
    let datatype = |text: &str| if text.contains('.') { XSD_DECIMAL } else { XSD_INTEGER };
    texts.split(' ').map(|text| terms.literal(text, datatype(text))).collect()
}

#[test]
fn needs_souffle_each_function_agrees_with_its_meaning_or_is_unheld() {
    let terms = &mut Terms::new();
    let (all, _) = samples(terms);
    let exact = "0 -0 1 +1 1.0 -1 999 1000 -1000 999999999 -999999999 1000000000 0.001 -0.999 \
        1000000.5 1000000.25 0.000000001 -0.0000000001 2147483647 -2147483648 9223372036854775807 \
        -9223372036854775807 123456789012345678901234567890.123456789012345678901";
    let exact = numerals(exact, terms);
    let is_dated = |&term: &TermId| spell(term, terms).contains("#date");
    let dates: Vec<TermId> = all.iter().copied().filter(is_dated).collect();
    let groups = [groups_of(&exact, 500), groups_of(&all, 1_000), groups_of(&dates, 50)].concat();
    for function in [Sum, Average, Minimum, Maximum, Sample, Concatenation(", ".to_owned())] {
        for word in WORDS {
            let mut confirmed = 0;
            let found = outcomes((&function, word), &groups, terms);
            for (number, (group, found)) in groups.iter().zip(found).enumerate() {
                let members: Vec<String> = group.iter().map(|&it| spell(it, terms)).collect();
                let Ok(found) = found else {
                    let is_total = matches!(function, Sum | Minimum | Maximum);
                    assert!(number >= 500 || !is_total, "{function:?} refuses {members:?}");
                    continue;
                };
                assert_eq!(found, meaning(&function, group, terms), "{function:?} of {members:?}");
                confirmed += usize::from(found.is_some());
            }
            assert!(confirmed > 100, "{function:?} has {confirmed} outcomes");
        }
    }
}

#[test]
fn needs_souffle_a_sum_is_exact_past_the_word() {
    let terms = &mut Terms::new();
    let decimal = |text| format!("\"{text}\"^^<{XSD}decimal>");
    let cases = [
        ("9223372036854775807 9223372036854775807 2", "18446744073709551616".to_owned()),
        ("-2147483648 -1", "-2147483649".to_owned()),
        ("1000000000 -1 007", "1000000006".to_owned()),
        ("1000000000000 -1000000000000", "0".to_owned()),
        ("0.5 0.50", decimal("1.0")),
        ("1 -1.0000000001", decimal("-0.0000000001")),
    ];
    let groups: Vec<_> = cases.iter().map(|(members, _)| numerals(members, terms)).collect();
    for word in WORDS {
        assert_eq!(outcomes((&Sum, word), &groups, terms), cases.clone().map(|it| Ok(Some(it.1))));
    }
}

#[test]
fn needs_souffle_a_sum_of_too_many_limbs_for_the_word_is_unheld() {
    let terms = &mut Terms::new();
    let groups = [16, 17].map(|size| vec![terms.integer(999); size]);
    let found = outcomes((&Sum, Some(i16::MAX.into())), &groups, terms);
    assert_eq!(found, [Ok(Some("15984".to_owned())), Err(())]);
}
