//! A flat plan has the promised shape, and the rows of the plan that it comes from.

use std::collections::{BTreeMap, BTreeSet};

use super::negation::is_lookup;
use super::*;
use crate::analysis::sketch;
use crate::builtins::operations::DIFFERENT;
use crate::logic::{AggregateFunction, Clause, Literal, Pattern, Role, TermId, VarSet};
use crate::{Context, eval};

const ABILITIES: Abilities = Abilities { negates: |it| *it == DIFFERENT, most_columns: 4 };
const FACTS: &str = "(node 1). (node 2). (node 3). (node 4).
    (edge 1 2). (edge 2 3). (edge 3 3). (edge 1 3).
    (cost a 1 5). (cost b 1 5). (cost c 1 2). (cost d 2 7).
    (has 1 [2 (f 3)]). (has 2 [3 (f 3)]). (has 3 [4]). (has 4 (f [1 1])).";

fn assert_flat(clause: &Clause) {
    let is_plain = |pattern: &Pattern| !pattern.is_compound();
    assert!(clause.head.args.iter().all(is_plain), "{clause:?}");
    let mut bound = VarSet::new();
    for literal in &clause.body {
        let mut has_compound = false;
        literal.visit_patterns(&mut |pattern| has_compound |= pattern.is_compound());
        let is_flat = match (literal, literal.nested()) {
            (Literal::Equal(left, right), _) => {
                left.parts().chain(right.parts()).all(is_plain)
                    && (is_plain(left) || is_plain(right) && !left.is_bound(&bound))
            }
            _ if has_compound => false,
            (_, None) => true,
            (Literal::Not(_), Some([Literal::Atom(atom)])) => is_lookup(atom, &bound),
            (Literal::Not(_), Some([Literal::Equal(..)])) => literal.variables().is_subset(&bound),
            (Literal::Not(_), Some([Literal::Call(call)])) => *call.operation == DIFFERENT,
            (_, Some([Literal::Atom(atom)])) => {
                let has = |value: &Pattern| value.as_var().is_some() && atom.args.contains(value);
                let has_value = match literal {
                    Literal::Collect(it) => {
                        has(&it.template) && atom.args.len() <= ABILITIES.most_columns
                    }
                    Literal::Aggregate(it) => matches!(&it.outputs[..], [only]
                        if it.groups.is_empty() && !only.distinct
                            && (only.function == AggregateFunction::Count || has(&only.value))),
                    _ => false,
                };
                has_value && is_lookup(atom, &VarSet::new())
            }
            _ => false,
        };
        assert!(is_flat, "{literal:?} in {clause:?}");
        bound.append(&mut literal.binds());
    }
}

fn rows(plan: &Plan, context: &mut Context) -> BTreeMap<RelationId, BTreeSet<Vec<TermId>>> {
    let results = eval::run(plan, &BTreeMap::new(), context).unwrap();
    let set = |rows: &crate::logic::Rows| rows.iter().map(<[_]>::to_vec).collect();
    results.rows.iter().map(|(&id, rows)| (id, set(rows))).collect()
}

/// Flattens rules that give `r` so many rows, and returns the names of the helper relations.
#[track_caller]
fn flattens(rules: &str, count: usize) -> Vec<String> {
    let context = &mut Context::default();
    let plan = sketch::plan(&format!("{FACTS} {rules}"), &mut context.terms);
    let Flat { plan: mut flat, unforeseen } = flatten(&plan, &ABILITIES).unwrap();
    flat.program.clauses.iter().for_each(assert_flat);
    assert!(!flat.needs_well_founded_semantics());
    let mut expected = rows(&plan, context);
    let result = plan.program.relations().find(|(_, it)| it.name == "r").unwrap().0;
    assert_eq!(expected[&result].len(), count);
    for id in unforeseen {
        flat.program[id].role = Role::Answers(0);
        expected.insert(id, BTreeSet::new());
    }
    assert_eq!(rows(&flat, context), expected);
    flat.program.relations.drain(plan.program.relations.len()..).map(|it| it.name).collect()
}

#[test]
fn simple_negations_stay() {
    let rule = "(r X Y) (edge X Y) (not (edge Y Z)) . (r X Y) (node X) (node Y) (not (= X 1))
        (not (!different X Y)) (not (has X [Y (f Y)]))";
    assert_eq!(flattens(rule, 3), [""; 0]);
}

#[test]
fn other_negations_get_a_relation() {
    assert_eq!(flattens("(r X) (node X) (not (edge X Y) (edge Y Z))", 1), ["r_unless"]);
    assert_eq!(flattens("(r X) (node X) (not (cost Y Y X))", 4), ["r_unless"]);
    flattens("(r X) (node X) (not (edge X Y) (not (edge Y Y) (!less_than X 2)))", 1);
    flattens(
        "(r X Z) (edge X Y) (edge Y Z) (not (!less_than X Y)) (not (!add X 1 W) (edge W W))",
        1,
    );
    flattens("(r X) (node X) (not (has X [Y (f Y)]))", 3);
    flattens("(r X) (node X) (not (not))", 4);
}

#[test]
fn rules_share_a_helper_whatever_their_variables() {
    let rules = "(r X) (node X) (not (edge X Y) (edge Y Z)).
        (r C) (node B) (not (edge B A) (edge A D)) (node C).";
    assert_eq!(flattens(rules, 4), ["r_unless"]);
}

#[test]
fn terms_are_built_and_opened_a_level_at_a_time() {
    assert_eq!(flattens("(r [X [(g Z) Y]]) (has X [Y (f Z)])", 2), ["has_match"]);
    flattens("(r X Y) (has X T) (= (f [Y Y]) T)", 1);
    flattens("(r X) (has X T) (node Y) (= [Y (f Y)] T)", 1);
    flattens("(r Z) (edge X Y) (= [X [Z]] [Y [(f X)]])", 1);
    flattens("(r Y) (node X) (!reverse [X [X]] [[Y] Z])", 4);
}

#[test]
fn a_negation_in_a_recursion_reads_nothing_of_it() {
    let start = "(r 1 [1]).";
    let settled = "(r Y P) (r X P) (edge X Y) (not (!add Y 1 Z) (edge Z Z))";
    assert_eq!(flattens(&format!("{start} {settled}"), 2), ["r_unless"]);
    let opened = "(r X [Y]) (r Z [X]) (edge X Y) (not (has W T) (= [Y (f X)] T))";
    flattens(&format!("{start} {opened}"), 4);
    let entering = "(r T) (has X T). (r Y) (r T) (not (!length T 1)) (!member T Y)";
    assert!(flattens(entering, 7).contains(&"r_domain".to_owned()));
}

#[test]
fn a_value_that_the_recursion_computes_is_unforeseen() {
    let context = &mut Context::default();
    let rules = "(r 1). (r Y) (r X) (not (!less_than 3 X)) (!add X X Y)";
    let Flat { mut plan, unforeseen } =
        flatten(&sketch::plan(rules, &mut context.terms), &ABILITIES).unwrap();
    plan.program[unforeseen[0]].role = Role::Answers(0);
    let two = context.terms.integer(2);
    assert_eq!(rows(&plan, context)[&unforeseen[0]], BTreeSet::from([vec![two]]));
}

#[test]
fn what_has_no_stratified_form_is_an_obstacle() {
    for (rules, reason) in [
        ("(r X) (node X) (not (r X))", "its own negation"),
        ("(r 1 2). (r Y X) (r X Y) (not (!less_than X Y))", "two values"),
    ] {
        let plan = sketch::plan(rules, &mut Context::default().terms);
        let obstacles = flatten(&plan, &ABILITIES).err().unwrap();
        assert!(matches!(&obstacles[..], [only] if only.reason.contains(reason)), "{obstacles:?}");
    }
}

#[test]
fn each_solution_is_one_row() {
    assert_eq!(flattens("(r X L) (node X) (collect C L (cost O X C))", 4), [""; 0]);
    flattens("(r X L) (node X) (collect [X C] L (cost O X C) (edge X Y))", 4);
    flattens("(r A B) (collect 1 [A B C] (cost O 1 D))", 1);
    flattens("(r L) (collect A L (edge A B) (edge B C) (edge C D) (cost O A E))", 1);
    flattens("(r 1). (r N) (r X) (aggregate [] [(count 1 N)] (edge X Y) (node Y))", 2);
}

#[test]
fn the_outputs_of_an_aggregate_share_its_solutions() {
    let body = "(cost O X C) (node C)";
    let rule = format!(
        "(r X N T M) (node X) (aggregate [] [(count O N) (sum C T)] {body})
            (aggregate [] [(max C M)] {body})"
    );
    assert_eq!(flattens(&rule, 1), ["r_solution"]);
    let outputs = "[(distinct-sum C T) (sum 2 U) (distinct-count [X C] N) (min C M)]";
    flattens(&format!("(r X T U N M) (aggregate [X] {outputs} (cost O X C))"), 2);
    flattens(&format!("(r X T U N M) (edge X Y) (aggregate [[X]] {outputs} (cost O X C))"), 2);
    flattens("(r X Y N) (node X) (aggregate [Y] [(count 1 N)] (edge X Y) (edge Z Y))", 4);
    flattens(
        "(r N) (aggregate [1] [(count 1 N)] (edge 4 Y)). (r N) (aggregate [] [(count 1 N)])",
        1,
    );
}
