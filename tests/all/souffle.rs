//! The Soufflé target: its code, its refusals, its faults and its bundles.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{Ran, Scratch, rows};

const FAMILY: &str = r#"
:ann :parent :bob . :bob :parent :cy . :cy :parent :di .
:ann :age 70 . :bob :age 45 . :cy :age 20 .
{ ?x :parent ?y } => { ?x :ancestor ?y } .
{ ?x :ancestor ?y . ?y :parent ?z } => { ?x :ancestor ?z } .
{ ?x :age ?n . ?n math:greaterThan 40 . (?n 12) math:product ?count } => { ?x :life [ :months ?count ] } .
{ ?x :age ?n . ?scope log:notIncludes { ?y :parent ?x . ?y :age ?m . ?m math:greaterThan ?n } } => { ?x a :Eldest } .
"#;

fn program(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", text);
    scratch
}

fn run(scratch: &Scratch, more: &[&str]) -> Ran {
    scratch
        .horncast(&[&["run", "rules.n3", "--engine", "souffle", "--format", "n3"], more].concat())
}

fn compile(scratch: &Scratch, files: &[&str]) {
    scratch.horncast(&[&["compile", "--to", "souffle", "-o", "bundle"], files].concat()).succeeds();
}

fn script(scratch: &Scratch, args: &[&str]) -> Command {
    let mut command = Command::new(scratch.path().join("bundle/run.sh"));
    command.args(args).current_dir("/");
    command
}

fn ran(command: &mut Command) -> Ran {
    command.output().unwrap().into()
}

/// An engine that is the given shell script.
fn fake_engine(scratch: &Scratch, script: &str) -> std::path::PathBuf {
    let path = scratch.write("engine", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    path
}

/// Asserts that Soufflé derives something, in silence, and just what the embedded engine does.
#[track_caller]
fn agrees(text: &str) -> String {
    let scratch = program(text);
    let expected = scratch.horncast(&["run", "rules.n3", "--format", "n3"]).succeeds();
    let found = run(&scratch, &[]);
    assert_eq!(found.stderr, "");
    assert_eq!(found.succeeds(), expected);
    assert!(expected.lines().any(|line| !line.is_empty() && !line.starts_with('@')), "{expected}");
    expected
}

#[test]
fn the_datalog_is_readable() {
    let scratch = program(FAMILY);
    compile(&scratch, &["rules.n3"]);
    for name in ["rules.dl", "inputs.dl", "program.dl", "outputs.tsv"] {
        insta::assert_snapshot!(name, scratch.read(&format!("bundle/{name}")));
    }
}

#[test]
fn what_cannot_be_expressed_is_refused_at_its_rule() {
    let deep = format!(
        ":a :p 1 .\n{{ :a :p ?x }} => {{ :a :q {}?x{} }} .",
        "(".repeat(13),
        ")".repeat(13)
    );
    let compile =
        |text: &str| program(text).horncast(&["compile", "rules.n3", "--to", "souffle", "-o", "b"]);
    compile(&deep).fails(4, &["rules.n3:3", "nested"]);
    compile(":a :p \"x\" .\n{ :a :p ?x . ?x crypto:md5 ?y } => { :a :q ?x } .")
        .fails(4, &["rules.n3:3", "souffle"]);
}

#[test]
fn an_engine_that_fails_in_any_way_gives_no_result() {
    let scratch = program(":a :p :b . { ?x :p ?y } => { ?y :q ?x } .");
    compile(&scratch, &["rules.n3"]);
    for engine in ["exit 0", "echo garbage", "kill -9 $$", "printf 'Finished\\t1\\n'"] {
        let mut horncast = scratch.command(&["run", "rules.n3", "--engine", "souffle"]);
        for command in [&mut horncast, &mut script(&scratch, &[])] {
            let failed = ran(command.env("HORNCAST_SOUFFLE", fake_engine(&scratch, engine)));
            assert_eq!(failed.fails(5, &["souffle"]).stdout, "", "{engine}");
        }
    }
}

mod needs_souffle {
    use super::*;

    fn real_engine() -> String {
        std::env::var("HORNCAST_SOUFFLE").unwrap_or("souffle".to_owned())
    }

    #[test]
    fn recursion_arithmetic_and_negation() {
        let derived = agrees(FAMILY);
        assert!(derived.contains("840") && derived.contains(":Eldest"), "{derived}");
    }

    #[test]
    fn keywords_and_hostile_text_stay_names_and_text() {
        agrees(
            r#":a :count "x\"). evil(1). // \\" , "tab\t\r\n😀\u0000" . :a :input 007, "007", 7 .
            { ?nil :count ?sum ; :input ?true } => { ?nil :output (?sum ?true "*/ \\") } . # \
            { ?linux :count "x\"). evil(1). // \\" } => { ?linux :Fault :Finished } ."#,
        );
    }

    #[test]
    fn compound_terms_are_taken_apart_and_built() {
        agrees(
            ":a :p (1 (2 :b)), (3 (4 :c) 5), (6 7), \"(1:1)\", 123456789012 . :b :q 2 .
            { :a :p (?x (?y ?z)) . ?z :q ?y } => { ?z :r ((?y) ?x) } .
            { ?z :r ?l . ?l log:equalTo (?m ?x) } => { ?z :says { ?x :in ?m . ?z :is ?z } } .
            { ?z :says ?f . ?f log:includes { ?s :in (?o) } } => { ?s :found ?o } .",
        );
    }

    #[test]
    fn backward_rules_compute_in_a_recursion() {
        let derived = agrees(
            "{ 0 :fib 0 } <= true . { 1 :fib 1 } <= true .
            { ?n :fib ?f } <= { ?n math:greaterThan 1 . (?n 1) math:difference ?a . (?n 2) math:difference ?b .
                ?a :fib ?x . ?b :fib ?y . (?x ?y) math:sum ?f } .
            { 30 :fib ?f } => { :it :is ?f } .",
        );
        assert!(derived.contains("832040"), "{derived}");
    }

    #[test]
    fn negation_inside_a_recursion_stays_stratified() {
        agrees(
            ":a :edge :b . :b :edge :c, :a . :c :edge :a . :a :path (:a) .
            { ?x :path ?p . ?x :edge ?y . ?s log:notIncludes { ?p list:member ?y } .
              (?p (?y)) list:append ?q } => { ?y :path ?q } .",
        );
        agrees(
            ":a :holds { :b :next { :c :next { :d :stop 1 ; :next { :e :f :g } } } } .
            { :a :holds ?f . ?f log:notIncludes { [] :stop [] } ; log:includes { ?x :next ?g } }
              => { :a :holds ?g } .",
        );
    }

    #[test]
    fn solutions_are_collected_in_the_order_of_every_engine() {
        agrees(
            ":a a :T ; :p :z, 3, \"b\", (1 :k), -5 . :b a :T . :c a :T ; :n 1, 20, -3, -40, 100 .
            { ?x a :T . (?v { ?x :p ?v } ?all) log:collectAllIn ?s } => { ?x :all ?all } .
            { ?x a :T . (?x { ?x :n ?v } ?all) log:collectAllIn ?s } => { ?x :same ?all } .
            { ((?w ?t) { :c :n ?v . (?v 7) math:product ?w . (?w \"!\") string:concatenation ?t } ?all)
              log:collectAllIn ?s } => { :c :computed ?all } .
            { (?t { :c :n ?v . (?v \"!\") string:concatenation ?t } ?all) log:collectAllIn ?s }
              => { :c :texts ?all } .",
        );
    }

    /// The rules of a program that concludes `?g :is ?r` from the `readers` of the list `?all`.
    fn reducing(data: &str, readers: &str) -> Scratch {
        program(&format!(
            "{data}\n{{ ?g a :G . (?v {{ ?g :has ?v ; :in ?place }} ?all) log:collectAllIn ?S . {readers} }}
                => {{ ?g :is ?r }} ."
        ))
    }

    /// Asserts each group's result, in a run with and without codes and in a bundle.
    #[track_caller]
    fn reduces(data: &str, readers: &str, expected: &[&str]) {
        let scratch = reducing(data, readers);
        compile(&scratch, &["rules.n3"]);
        let run = |more: &[&str]| {
            scratch.horncast(&[&["run", "rules.n3", "--format", "nt"], more].concat())
        };
        for found in [
            run(&[]),
            run(&["--engine", "souffle", "--threads", "2"]),
            run(&["--engine", "souffle", "--without", "compact-terms"]),
            ran(&mut script(&scratch, &[])),
        ] {
            let warns_of_text = found.stderr.contains("\"one\", that it cannot read as a number");
            assert!(found.stderr.is_empty() || warns_of_text, "{}", found.stderr);
            let noise = [
                "http://example.org/",
                "http://www.w3.org/2001/XMLSchema#",
                "<is> ",
                " .",
                "<",
                ">",
                "\"",
                "^^integer",
            ];
            let text = noise.iter().fold(found.succeeds(), |text, it| text.replace(it, ""));
            assert_eq!(rows(&text), expected, "{readers}");
        }
    }

    #[test]
    fn aggregates_are_exact() {
        let data = r#":none a :G . :twice a :G ; :has 5, -2 ; :in :x, :y .
            :odd a :G ; :has 007, 7.0, "7", "-3"^^xsd:int ; :in :x .
            :cents a :G ; :has 0.10, 0.25, -1.35 ; :in :x .
            :text a :G ; :has 1, "one", 1e0 ; :in :x .  :unasked :has 1e0 ; :in :x ."#;
        let counts = ["cents 3", "none 0", "odd 4", "text 3", "twice 4"];
        reduces(data, "?all list:length ?r", &counts);
        let data = &data.replace(", 1e0", "");
        let sums = ["cents -1.0^^decimal", "none 0", "odd 18.0^^decimal", "twice 6"];
        reduces(data, "?all math:sum ?r", &sums);
        reduces(data, "?all math:min ?r", &["cents -1.35^^decimal", "odd -3^^int", "twice -2"]);
        reduces(data, "?all math:max ?r", &["cents 0.25^^decimal", "odd 007", "twice 5"]);
    }

    #[test]
    fn a_sum_of_doubles_is_refused_at_its_rule() {
        let scratch = reducing(":g a :G ; :has 1, 2.5e0 ; :in :x .", "?all math:sum ?r");
        compile(&scratch, &["rules.n3"]);
        for failed in [run(&scratch, &[]), ran(&mut script(&scratch, &[]))] {
            assert_eq!(failed.fails(4, &["rules.n3:3", "2.5e0"]).stdout, "");
        }
    }

    #[test]
    fn a_list_may_have_more_variables_than_a_relation_has_columns() {
        let path: String = (0..22).map(|n| format!("?x{n} :to ?x{} . ", n + 1)).collect();
        let rule =
            format!("{{ (?x0 {{ {path} }} ?all) log:collectAllIn ?S }} => {{ :it :is ?all }} .");
        assert!(agrees(&format!(":a :to :a . :b :to :a . {rule}")).contains("(:a :b)"));
    }

    #[test]
    fn dates_doubles_and_patterns_filter() {
        let derived = agrees(
            r#":a :on "2020-02-29T23:30:00-01:00"^^xsd:dateTime ; :size 2.5e-1 ; :name "Zoë Adams" .
            :b :on "2020-03-01T00:15:00Z"^^xsd:dateTime ; :size 1e2 ; :name "Al" .
            { ?x :on ?t . ?y :on ?u . ?t math:greaterThan ?u } => { ?x :after ?y } .
            { ?x :size ?s . ?s math:lessThan 0.3 } => { ?x a :Small } .
            { ?x :name ?n . ?n string:matches "^Z|q" } => { ?x a :Late } ."#,
        );
        assert!(
            [":after", ":Small", ":Late"].iter().all(|name| derived.contains(name)),
            "{derived}"
        );
    }

    #[test]
    fn a_value_that_does_not_fit_is_named_at_its_rule() {
        for value in ["9223372036854775807", "1.5e0"] {
            let rule = "{ :a :p ?n . (?n 2) math:product ?m } => { :a :q ?m } .";
            let scratch = program(&format!(":a :p 1, {value} .\n{rule}"));
            assert_eq!(run(&scratch, &[]).fails(4, &["rules.n3:3", value]).stdout, "");
            compile(&scratch, &["rules.n3"]);
            assert_eq!(ran(&mut script(&scratch, &[])).fails(4, &["rules.n3:3", value]).stdout, "");
        }
    }

    #[test]
    fn a_program_that_never_ends_is_stopped_at_its_rule() {
        let nesting = program(":a a :P .\n{ ?x a :P } => { ?x :parent [ a :P ] } .");
        run(&nesting, &["--limit", "term-bytes=500"]).fails(6, &["term-bytes", "rules.n3:3"]);
        let counting = program(":a :n 0 .\n{ :a :n ?n . (?n 1) math:sum ?m } => { :a :n ?m } .");
        run(&counting, &["--limit", "derived=100"]).fails(6, &["derived", "rules.n3:3"]);
    }

    #[test]
    fn rows_that_are_lost_or_cut_give_no_result() {
        let scratch = program(FAMILY);
        compile(&scratch, &["rules.n3"]);
        let real = real_engine();
        for damage in ["sed 1d", "head -c 3", "sed 's/$/ x/'"] {
            let each = "for f in $(find . -name '*ancestor*.csv')";
            let engine = format!("'{real}' \"$@\"\n{each}; do {damage} <$f >t; mv t $f; done");
            let mut horncast = scratch.command(&["run", "rules.n3", "--engine", "souffle"]);
            for command in [&mut horncast, &mut script(&scratch, &[])] {
                let failed = ran(command.env("HORNCAST_SOUFFLE", fake_engine(&scratch, &engine)));
                assert_eq!(failed.fails(5, &["souffle"]).stdout, "", "{damage}");
            }
        }
    }

    #[test]
    fn a_moved_bundle_prints_the_graph_of_a_run() {
        let scratch = program(&format!(
            r#"{FAMILY} :a :p "é\t\"\\\n", 1.50, () .
            {{ :a :p ?x }} => {{ :b :q (?x (1 [])), ?x . (?x 2) :r :c, (?x 2) . ?x :s {{ :a :b :c }} }} ."#
        ));
        compile(&scratch, &["rules.n3"]);
        let moved = scratch.path().join("a 'moved' bündle");
        std::fs::rename(scratch.path().join("bundle"), &moved).unwrap();
        let run =
            |args: &[&str]| ran(Command::new(moved.join("run.sh")).args(args).current_dir("/"));
        let printed = run(&[]);
        assert!(printed.stderr.contains("left out 3 triples"), "{}", printed.stderr);
        assert_eq!(run(&["--threads", "2"]).succeeds(), printed.stdout);
        scratch.write("printed.nt", printed.succeeds());
        let expected = scratch.horncast(&["run", "rules.n3", "--format", "nt"]).succeeds();
        assert_eq!(without_labels(&scratch.read("printed.nt")), without_labels(&expected));
        run(&["--threads", "x"]).fails(2, &["--threads"]);
    }

    /// The lines in order, with every blank node the same.
    fn without_labels(triples: &str) -> Vec<String> {
        let word = |word| if str::starts_with(word, "_:") { "_" } else { word };
        let line = |line| str::split(line, ' ').map(word).collect::<Vec<_>>().join(" ");
        let mut lines: Vec<String> = triples.lines().map(line).collect();
        lines.sort();
        lines
    }

    #[test]
    fn a_bundle_prints_answers_and_fails_on_a_contradiction() {
        let scratch = Scratch::new();
        scratch.write("q.triple", "a[p->1]. b[p->\"x\"]. FORALL X, Y <- X[p->Y]. <- a[p->1].");
        compile(&scratch, &["q.triple"]);
        let expected = scratch.horncast(&["run", "q.triple", "--format", "tsv"]).succeeds();
        assert_eq!(ran(&mut script(&scratch, &[])).succeeds(), expected);
        scratch.write_prefixed(
            "no.n3",
            ":a :p :b . { ?x :p ?y } => { ?y :q ?x } . { ?x :q ?y } => false .",
        );
        compile(&scratch, &["no.n3"]);
        assert_eq!(ran(&mut script(&scratch, &[])).fails(7, &["inconsistent"]).stdout, "");
    }

    #[test]
    fn the_rules_can_be_included_as_the_manual_shows() {
        let scratch = program(FAMILY);
        compile(&scratch, &["rules.n3"]);
        let manual = include_str!("../../docs/souffle.md");
        scratch.write(
            "own.dl",
            manual.split("```datalog").nth(1).unwrap().split("```").next().unwrap(),
        );
        let args = ["--no-preprocessor", "-I", "bundle", "-F", "bundle", "own.dl"];
        let own = ran(Command::new(real_engine()).args(args).current_dir(scratch.path()));
        assert_eq!(own.stderr, "");
        assert!(own.succeeds().contains("<http://example.org/ann>\t3\n"));
    }

    const AWKWARD_FOR_CPP: &str = r#":a :p "x)_", "y\r", -1.5 .
        { :a :p ?s . ?s string:endsWith "\r" } => { :a :q "z)_\"; }", (?s ")_") } .
        { :a :p "x)_", ?n . (?n 3) math:product ?m } => { :a :r ?m } ."#;

    /// Soufflé puts constants into raw strings, which C++ ends at `)_"`, and in which it turns a
    /// carriage return into a line feed.
    #[test]
    fn text_stays_text_in_the_generated_cpp() {
        agrees(AWKWARD_FOR_CPP);
        let scratch = program(AWKWARD_FOR_CPP);
        compile(&scratch, &["rules.n3"]);
        let args = ["--no-preprocessor", "-g", "out.cpp", "bundle/program.dl"];
        ran(Command::new(real_engine()).args(args).current_dir(scratch.path())).succeeds();
        let code = scratch.read("out.cpp");
        assert_eq!(code.matches("R\"_(").count(), code.matches(")_\"").count());
        assert!(!code.contains('\r'));
    }

    #[test]
    #[ignore = "runs the C++ compiler for about a minute"]
    fn a_native_program_gives_the_same_triples() {
        let scratch = program(AWKWARD_FOR_CPP);
        let mut native =
            scratch.command(&["run", "rules.n3", "--engine", "souffle", "--format", "n3"]);
        native.args(["--native", "--threads", "2"]).env("XDG_CACHE_HOME", scratch.path());
        assert_eq!(ran(&mut native).succeeds(), agrees(AWKWARD_FOR_CPP));
    }

    /// Compiling for real takes a minute, so this engine "compiles" to a script that interprets.
    #[test]
    fn a_native_program_is_compiled_once() {
        let scratch = program(":a :p :b . { ?x :p ?y } => { ?y :q ?x } .");
        compile(&scratch, &["rules.n3"]);
        let real = real_engine();
        let engine = fake_engine(
            &scratch,
            &format!(
                r#"[ "$3" = -o ] || exec echo version
                echo compiled >>"$0.log"
                printf '#!/bin/sh\nexec "%s" --no-preprocessor %s "$@"' '{real}' "$5" >"$4"
                chmod +x "$4""#
            ),
        );
        let args = ["run", "rules.n3", "--engine", "souffle", "--native", "--format", "nt"];
        for mut command in [scratch.command(&args), script(&scratch, &["--native"])] {
            command.env("HORNCAST_SOUFFLE", &engine).env("XDG_CACHE_HOME", scratch.path());
            scratch.write("engine.log", "");
            for _ in 0..2 {
                assert!(ran(&mut command).succeeds().contains("/q>"));
            }
            assert_eq!(scratch.read("engine.log"), "compiled\n");
        }
    }
}
