//! What ACL2, E and Vampire must all prove, and must not.

use crate::support::{Ran, Scratch};

pub const SOCRATES: &str = "\
:socrates a :Man .
:plato a :Author .
{ ?x a :Man } => { ?x a :Mortal } .
";

/// A folder with `in.n3` and `goal.n3`. The text of each starts on line 2.
pub fn with_goal(program: &str, goal: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", program);
    scratch.write_prefixed("goal.n3", goal);
    scratch
}

pub fn prove(engine: &str, program: &str, goal: &str, options: &[&str]) -> Ran {
    let args = ["prove", "in.n3", "--goal", "goal.n3", "--engine", engine];
    with_goal(program, goal).horncast(&[&args, options].concat())
}

pub fn prove_triple(engine: &str, program: &str, goal: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write("in.triple", program);
    scratch.write("goal.triple", goal);
    scratch.horncast(&["prove", "in.triple", "--goal", "goal.triple", "--engine", engine])
}

/// Runs a bundle's `run.sh`.
pub fn run_script(scratch: &Scratch, args: &[&str]) -> Ran {
    std::process::Command::new("sh")
        .arg(scratch.path().join("out/run.sh"))
        .args(args)
        .output()
        .unwrap()
        .into()
}

macro_rules! on_provers {
    ($name:ident, $body:expr) => {
        on_engines!($name, [needs_acl2, needs_eprover, needs_vampire], $body);
    };
}

on_provers!(socrates_is_mortal_by_one_rule_and_one_fact, |engine| {
    assert_eq!(
        prove(engine, SOCRATES, ":socrates a :Mortal .", &[]).succeeds(),
        "proved\nfrom\n  in.n3:4: { ?x a :Man } => { ?x a :Mortal } .\n  in.n3:2: :socrates a :Man\n"
    );
});

on_provers!(what_does_not_follow_is_not_proved, |engine| {
    let rule = "{ ?x a :Mortal } => { ?x a :Man } .";
    for goal in
        [":plato a :Mortal .", "[ a :Mortal , :Author ] .", ":socrates a :Mortal , :God .", rule]
    {
        assert_eq!(prove(engine, SOCRATES, goal, &[]).fails(1, &[]).stdout, "does not follow\n");
    }
});

on_provers!(a_chain_of_200_subclasses, |engine| {
    let links = (0..200).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1));
    let program = links.collect::<String>() + ":it a :C0 .";
    let proof = prove(
        engine,
        &program,
        ":it a :C200 .",
        &["--prelude", "owl-lite-minus", "--timeout", "300"],
    )
    .succeeds();
    assert_eq!(proof.lines().filter(|line| line.starts_with("  in.n3:")).count(), 201);
});

on_provers!(two_blank_nodes_with_one_key_are_merged, |engine| {
    let program = r#":isbn a owl:InverseFunctionalProperty .
        [ :isbn "0-19" ; :pages 320 ] . [ :isbn "0-19" ; :author :austen ] ."#;
    let proof =
        prove(engine, program, "[ :pages 320 ; :author :austen ] .", &["--prelude", "owl-pd"])
            .succeeds();
    assert!(proof.contains("rdfp2") && !proof.contains("assuming"), "{proof}");
});

on_provers!(a_rule_follows_from_other_rules, |engine| {
    let program = "{ ?x :parent ?y } => { ?x :ancestor ?y } .
        { ?x :ancestor ?y . ?y :ancestor ?z } => { ?x :ancestor ?z ; :lineage [ :from ?z ] } .
        { ?x :ancestor ?x } => false .";
    let goal = "{ ?a :parent ?b . ?b :parent ?c } => { ?a :ancestor ?c ; :lineage [ :from ?c ] } .
        { ?a :parent ?a } => { ?a a :Impossible } .";
    prove(engine, program, goal, &[]).succeeds();
});

on_provers!(a_rule_is_not_proved_by_taking_its_variables_to_differ, |engine| {
    let program = "{ ?x :knows ?y . ?x log:notEqualTo ?y } => { ?x a :Social } .";
    let ran = prove(engine, program, "{ ?a :knows ?b } => { ?a a :Social } .", &[]);
    ran.fails(if engine == "acl2" { 4 } else { 6 }, &[]);
});

on_provers!(an_inconsistent_input_proves_nothing, |engine| {
    let program = format!("{SOCRATES}{{ ?x a :Mortal }} => false .");
    prove(engine, &program, ":plato a :Author .", &[]).fails(7, &["inconsistent", "in.n3:5"]);
});

on_provers!(backward_rules_compute, |engine| {
    let program = "{ 0 :factorial 1 } <= true .
        { ?n :factorial ?f } <= { ?n math:greaterThan 0 . (?n 1) math:difference ?m .
            ?m :factorial ?g . (?n ?g) math:product ?f } .";
    prove(engine, program, "4 :factorial 24 .", &[]).succeeds();
    prove(engine, program, "4 :factorial 25 .", &[]).fails(1, &[]);
});

on_provers!(a_sum_that_one_rule_matches_by_value_is_still_one_term_in_another, |engine| {
    let program = ":bill :total 3.0 .
        { ?b :total ?t . (1 2) math:sum ?t } => { ?b a :Right } .
        { (1 2) math:sum ?t } => { :sum :is ?t } .";
    prove(engine, program, ":bill a :Right . :sum :is 3 .", &[]).succeeds();
    prove(engine, program, ":sum :is 3.0 .", &[]).fails(1, &[]);
});

on_provers!(lists_chains_formulas_and_derived_rules, |engine| {
    let program = ":route :stops :n1 . :n1 rdf:first :x ; rdf:rest (:y) .
        { ?r :stops (?a ?b) } => { ?r :back (?b ?a) } .
        { ?r :back ?l . ?l rdf:first ?s } => { :ann :says { ?r :ends ?s . :a :b :c } } .
        { :ann :says { :a :b :c . ?r :ends ?s } } => { { ?z :near ?s } => { ?z :served ?r } } .
        :inn :near :y .";
    prove(engine, program, ":inn :served :route .", &[]).succeeds();
});

on_provers!(models_stay_apart, |engine| {
    let program = "@left { a[p->b]. } @right { b[p->c]. }
        FORALL M @closure(M) { FORALL X, Y, Z X[far->Z] <- X[p->Y]@M AND Y[p->Z]@M. }
        FORALL X, Y X[joined->Y] <- X[far->Y]@closure(both).
        @both { FORALL X, Y X[p->Y] <- X[p->Y]@(left UNION right). }";
    prove_triple(engine, program, "a[joined->c].").succeeds();
    let ran = prove_triple(engine, "@left { a[p->b]. }", "a[p->b].");
    ran.fails(1, &[]);
});

on_provers!(any_text_stays_text, |engine| {
    let program = r#"@prefix set: <http://example.org/set#> .
        :Tea :чай "茶 😀\n\") (defaxiom x nil) ; ' % \\ $false"@ja , "\u0000\r|#" .
        :tea set:of :t . <http://example.org/it's;(a)%20$x=> set:difference :nil .
        { ?t :чай ?nil . ?list set:of ?T . ?é set:difference ?1 } => { ?t :ok ?nil , ?list , ?é } ."#;
    let goal = r#":Tea :ok :tea , <http://example.org/it's;(a)%20$x=> , "\u0000\r|#" ,
        "茶 😀\n\") (defaxiom x nil) ; ' % \\ $false"@ja ."#;
    prove(engine, program, goal, &[]).succeeds();
    prove(engine, program, ":tea :ok :tea .", &[]).fails(1, &[]);
});

#[test]
fn check_says_which_provers_take_a_program() {
    let scratch = Scratch::new();
    scratch.write("split.triple", "tea OR coffee.");
    scratch.write("absent.triple", "FORALL X free(X) <- seat(X) AND NOT taken(X).");
    let verdicts = |file| {
        let report = scratch.horncast(&["check", file]).succeeds();
        ["acl2", "vampire", "eprover"].map(|prover| report.contains(&format!("{prover:9} yes")))
    };
    assert_eq!(verdicts("split.triple"), [false, true, true]);
    assert_eq!(verdicts("absent.triple"), [true, false, false]);
}

#[test]
fn a_prover_that_is_missing_or_silent_proves_nothing() {
    let scratch = with_goal(SOCRATES, ":socrates a :Mortal .");
    for engine in ["acl2", "vampire", "eprover"] {
        for program in ["no-such-prover", "true"] {
            let mut command =
                scratch.command(&["prove", "in.n3", "--goal", "goal.n3", "--engine", engine]);
            let variable = format!("HORNCAST_{}", engine.to_uppercase());
            let ran = Ran::from(command.env(variable, program).output().unwrap());
            assert_eq!(ran.fails(5, &[engine]).stdout, "");
        }
    }
}

const CROSSCHECK: [&str; 5] = ["crosscheck", "in.n3", "--engines", "embedded", "--provers"];

#[test]
fn needs_acl2_needs_eprover_needs_vampire_confirm_a_seeded_sample() {
    let men: String = (0..9).map(|n| format!(":man{n} a :Man .\n")).collect();
    let scratch = with_goal(&format!("{men}{{ ?x a :Man }} => {{ ?x :dies [ :in 399 ] }} ."), "");
    let sample = |seed| {
        let args = [&CROSSCHECK[..], &["--json", "--sample", "4", "--seed", seed]].concat();
        let report: serde_json::Value =
            serde_json::from_str(&scratch.horncast(&args).succeeds()).unwrap();
        let proved =
            [0, 1, 2].map(|prover| report["provers"][prover]["proved"].as_array().unwrap().clone());
        assert!(proved.iter().all(|own| own.len() == 4 && *own == proved[0]), "{report}");
        proved
    };
    let first = sample("1");
    assert_eq!(first, sample("1"));
    assert_ne!(first, sample("2"));
}

#[test]
fn a_prover_that_denies_a_triple_is_a_disagreement() {
    use std::os::unix::fs::PermissionsExt;

    let scratch = with_goal(SOCRATES, "");
    let sceptic = scratch.write("sceptic", "#!/bin/sh\necho '# SZS status CounterSatisfiable'\n");
    std::fs::set_permissions(&sceptic, PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = scratch.command(&CROSSCHECK);
    command.envs([
        ("HORNCAST_ACL2", "absent"),
        ("HORNCAST_VAMPIRE", "absent"),
        ("HORNCAST_EPROVER", "absent"),
    ]);
    Ran::from(command.output().unwrap()).fails(5, &["no prover could be asked"]);
    let ran = Ran::from(command.env("HORNCAST_EPROVER", sceptic).output().unwrap()).fails(1, &[]);
    assert!(ran.stdout.contains(
        "eprover: proves 0 of 1 sampled triples\n  does not follow: :socrates rdf:type :Mortal\n"
    ));
}
