//! TPTP problems, for Vampire and E.

use insta::assert_snapshot;

use crate::provers::{SOCRATES, prove, prove_triple, run_script, with_goal};
use crate::support::Scratch;

const COMPILE: [&str; 8] = ["compile", "in.n3", "--goal", "goal.n3", "--to", "tptp", "-o", "out"];
const SUSPECTS: &str = "butler[was->inside] OR cook[was->inside].
FORALL X X[is->suspect] <- X[was->inside].
FORALL X case[is->open] <- X[is->suspect].
NOT gardener[is->suspect].
raining <-> wet.";
const AGES: &str = ":ann :age 17 .
{ ?x :age ?n . (?n 1) math:sum ?m . ?m math:notLessThan 18 } => { ?x :votesAt ?m } .";

#[test]
fn classical_clauses_are_first_order_formulas() {
    let scratch = Scratch::new();
    scratch.write("in.triple", SUSPECTS);
    scratch.write("goal.triple", "FORALL X case[is->open] <- X[was->inside].");
    scratch
        .horncast(&COMPILE.map(|arg| arg.replace(".n3", ".triple")).each_ref().map(String::as_str))
        .succeeds();
    assert_snapshot!(scratch.read("out/problem.p"));
}

#[test]
fn arithmetic_is_typed() {
    let scratch = with_goal(AGES, "[ :votesAt 18 ] .");
    scratch.horncast(&COMPILE).succeeds();
    assert_snapshot!(scratch.read("out/arithmetic.p"));
}

#[test]
fn negation_as_failure_is_refused() {
    let negation = "{ ?x a :Man . [] log:notIncludes { ?x a :God } } => { ?x a :Mortal } .";
    with_goal(negation, ":a a :Mortal .")
        .horncast(&COMPILE)
        .fails(4, &["negation as failure", "in.n3:2"]);
    with_goal(SOCRATES, negation).horncast(&COMPILE).fails(4, &["log:notIncludes", "goal.n3:2"]);
}

macro_rules! on_both {
    ($name:ident, $body:expr) => {
        on_engines!($name, [needs_eprover, needs_vampire], $body);
    };
}

on_both!(a_case_split, |engine| {
    let proof = prove_triple(engine, SUSPECTS, "case[is->open].").succeeds();
    assert!(proof.contains("in.triple:1: butler") && !proof.contains("gardener"), "{proof}");
    prove_triple(engine, SUSPECTS, "butler[is->suspect].").fails(1, &[]);
    let proof = prove_triple(engine, SUSPECTS, "FORALL X <- X[is->suspect].").succeeds();
    assert!(proof.starts_with("proved\nwith\n  ?X = butler; or ?X = cook\n"), "{proof}");
});

on_both!(negation_in_a_conclusion_is_classical, |engine| {
    prove_triple(engine, SUSPECTS, "NOT gardener[was->inside]. wet -> raining.").succeeds();
    prove_triple(engine, SUSPECTS, "NOT raining.").fails(1, &[]);
    prove_triple(engine, SUSPECTS, "<- NOT raining.").fails(4, &["negation as failure"]);
    let contradictory = format!("{SUSPECTS} NOT case[is->open]. wet.");
    prove_triple(engine, &contradictory, "wet.").fails(7, &["inconsistent", "in.triple:1"]);
});

on_both!(built_ins_are_computed_in_every_case, |engine| {
    let program = r#"box[size->2.5] OR box[size->7].
        FORALL X, N X[fits->true] <- X[size->N] AND N < 10."#;
    prove_triple(engine, program, "box[fits->true].").succeeds();
    let scratch = Scratch::new();
    scratch.write("in.triple", program);
    scratch.write("goal.triple", "box[fits->false].");
    let args =
        ["prove", "in.triple", "--goal", "goal.triple", "--engine", engine, "--timeout", "3"];
    scratch.horncast(&args).fails(6, &[]);
});

on_both!(answers_come_back_as_terms, |engine| {
    let program = r#":a :p ("thé, 'x']"@fr 2.5 (:b)) . { ?s :p ?o } => { ?s :q ?o } ."#;
    let proof = prove(engine, program, ":a :q [] .", &[]).succeeds();
    assert!(proof.contains(r#" = ("thé, 'x']"@fr 2.5 (:b))"#), "{proof}");
});

on_both!(only_vampire_does_its_own_arithmetic, |engine| {
    let proof = prove(engine, AGES, ":ann :votesAt 18 .", &[]).succeeds();
    assert_eq!(proof.contains("computed: (17 1) math:sum 18"), engine == "eprover", "{proof}");
});

on_both!(a_goal_is_proved_where_evaluation_never_ends, |engine| {
    let program = ":ann a :Person . { ?x a :Person } => { ?x :parent [ a :Person ] } .";
    prove(engine, program, ":ann :parent [ :parent [ a :Person ] ] .", &[]).succeeds();
});

on_both!(a_case_split_is_found_among_many_facts, |engine| {
    let noise: String = (0..5_000).map(|n| format!("thing{n}[near->thing{}].\n", n + 1)).collect();
    let closure = "FORALL X, Y, Z X[near->Z] <- X[near->Y] AND Y[near->Z] AND X[is->hub].";
    let program = format!(
        "{noise}{closure} ann[owns->car]. FORALL X X[pays->tax] OR X[pays->toll] <- X[owns->car]."
    );
    prove_triple(engine, &program, "FORALL F <- ann[pays->F].").succeeds();
});

on_both!(a_bundle_runs_alone, |engine| {
    let contradiction = format!("{SOCRATES}{{ ?x a :Mortal }} => false .");
    let cases = [
        (SOCRATES, ":socrates a :Mortal .", 0, "selected.p: Theorem\n"),
        (SOCRATES, ":plato a :Mortal .", 1, "problem.p: CounterSatisfiable\n"),
        (AGES, ":ann :votesAt 18 .", 0, "problem.p: Theorem\n"),
        (&contradiction, ":plato a :Author .", 7, "selected.p: Unsatisfiable\n"),
    ];
    for (program, goal, status, line) in cases {
        let scratch = with_goal(program, goal);
        scratch.horncast(&COMPILE).succeeds();
        assert_eq!(run_script(&scratch, &[engine]).fails(status, &[]).stdout, line);
    }
});
