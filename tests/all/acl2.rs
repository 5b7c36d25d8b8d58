//! ACL2 books.

use insta::assert_snapshot;

use crate::provers::{SOCRATES, prove, run_script, with_goal};
use crate::support::Scratch;

fn compile(scratch: &Scratch, options: &[&str]) -> String {
    scratch
        .horncast(&[&["compile", "in.n3", "--to", "acl2", "-o", "out"], options].concat())
        .succeeds()
}

const GOAL: [&str; 2] = ["--goal", "goal.n3"];

#[test]
fn a_book_with_a_goal_has_only_the_axioms_that_it_needs() {
    let scratch = with_goal(SOCRATES, ":socrates a :Mortal .");
    assert_eq!(compile(&scratch, &GOAL), "");
    assert_snapshot!(scratch.read("out/theory.lisp"));
    compile(&scratch, &["--goal", "goal.n3", "--all-axioms"]);
    assert!(scratch.read("out/theory.lisp").contains("(holds (rdf-type) (ex-plato) (ex-Author))"));
}

const ORDERS: &str = r#"[ :price 2.50 ; :count 3 ; :note "rush" ] .
{ ?o :price ?p ; :count ?n ; :note ?note . (?p ?n) math:product ?sum . ?note string:startsWith "r" .
  [] log:notIncludes { ?o a :Cancelled } } => { ?o :invoice [ :total ?sum ] } ."#;

#[test]
fn witnesses_arithmetic_and_assumptions() {
    let scratch = with_goal(ORDERS, "[ :total 7.5 ] .");
    let listed = compile(&scratch, &GOAL);
    assert_eq!(listed.lines().count(), 2, "{listed}");
    let book = scratch.read("out/theory.lisp");
    assert!(listed.lines().all(|assumption| book.contains(assumption)));
    assert_snapshot!(book);
}

#[test]
fn no_book_is_written_for_a_goal_that_fails() {
    let scratch = with_goal(SOCRATES, ":plato a :Mortal .");
    scratch
        .horncast(&["compile", "in.n3", "--goal", "goal.n3", "--to", "acl2", "-o", "out"])
        .fails(1, &[]);
    assert!(!scratch.path().join("out").exists());
}

mod needs_acl2 {
    use super::*;

    /// Certifies a book, and then the same with one text changed.
    fn fails_once_altered(program: &str, goal: &str, [text, other]: [&str; 2]) {
        let scratch = with_goal(program, goal);
        compile(&scratch, &GOAL);
        assert!(run_script(&scratch, &[]).succeeds().ends_with("certified theory.lisp\n"));
        let book = scratch.read("out/theory.lisp");
        assert!(book.contains(text), "{book}");
        scratch.write("out/theory.lisp", book.replace(text, other));
        run_script(&scratch, &[]).fails(1, &["did not certify theory.lisp"]);
        assert!(!scratch.path().join("out/theory.cert").exists());
    }

    #[test]
    fn a_book_with_an_altered_axiom_fails() {
        let fact = ["(ex-socrates) (ex-Man))", "(ex-Man) (ex-socrates))"];
        fails_once_altered(SOCRATES, ":socrates a :Mortal .", fact);
    }

    #[test]
    fn a_book_with_a_wrong_product_fails() {
        fails_once_altered(ORDERS, "[ :total 7.5 ] .", ["75/10", "76/10"]);
    }

    #[test]
    fn acl2_does_all_exact_arithmetic() {
        let exact = "{ (1 2.5 007) math:sum ?a . (?a -0.25) math:product ?b . (?b 2) math:quotient ?c .
            (-7 2) math:integerQuotient -4 ; math:remainder 1 ; math:exponentiation 49 ;
                math:difference -9 ; math:min -7 ; math:max 2 .
            -2.5 math:rounded -2 ; math:floor -3 ; math:ceiling -2 ; math:negation 2.5 ;
                math:absoluteValue 2.5 ; math:lessThan 0 ; math:notGreaterThan 0 ; math:notEqualTo 0 .
            (99999999999999999999 1) math:sum ?d . ?d math:greaterThan 1 ; math:notLessThan 1 .
            1.0 math:equalTo 1 } => { :all :is ?c } .";
        assert!(!prove("acl2", exact, ":all :is -1.3125 .", &[]).succeeds().contains("assuming"));
        let rounded =
            "{ (1 3) math:quotient ?a . (?a 1e0) math:sum ?b } => { :some :is :inexact } .";
        let proof = prove("acl2", rounded, ":some :is :inexact .", &[]).succeeds();
        assert!(
            proof.contains("assumption-1: (1 3) math:quotient") && proof.contains("assumption-2"),
            "{proof}"
        );
    }

    /// The first Lisp example of the manual that includes a book.
    #[test]
    fn the_manuals_theorem_is_proved_on_top_of_a_book() {
        let manual = include_str!("../../docs/provers.md");
        let mut examples =
            manual.split("```lisp\n").skip(1).filter_map(|rest| rest.split("```").next());
        let scratch = with_goal(":Man rdfs:subClassOf :Mortal .", "");
        compile(&scratch, &["--prelude", "rdfs"]);
        scratch
            .write("out/mine.lisp", examples.find(|text| text.contains("include-book")).unwrap());
        let books = ["rdf", "prelude-rdfs", "theory", "mine"]
            .map(|book| format!("certified {book}.lisp\n"));
        assert_eq!(run_script(&scratch, &["mine"]).succeeds(), books.concat());
    }

    #[test]
    fn the_axioms_of_an_inconsistent_input_do_not_prove_everything() {
        let scratch = with_goal(":a :p :b . { ?x :p ?y } => false .", "");
        compile(&scratch, &[]);
        let book = |claim| {
            let hint = "(fact-in-2 (:instance rule-in-2 (x (ex-a)) (y (ex-b))))";
            format!(
                "(in-package \"RDF\") (include-book \"theory\") (defthm it {claim} :rule-classes nil :hints ((\"Goal\" :use {hint})))"
            )
        };
        scratch.write("out/clash.lisp", book("(inconsistent)"));
        scratch.write("out/anything.lisp", book("(holds (ex-b) (ex-b) (ex-b))"));
        let ran = run_script(&scratch, &["clash", "anything"]).fails(1, &["anything.lisp"]);
        assert!(ran.stdout.ends_with("certified clash.lisp\n"));
    }
}
