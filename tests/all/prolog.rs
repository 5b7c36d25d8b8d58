//! The Prolog target: what it emits, and what SWI-Prolog and XSB make of that.

use std::collections::BTreeSet;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{Ran, Scratch};

macro_rules! on_prologs {
    ($name:ident, $body:expr) => {
        on_engines!($name, [needs_swi, needs_xsb], $body);
    };
}

const REACHES: &str = "
{ ?from :edge ?to } => { ?from :reaches ?to } .
{ ?from :edge ?via . ?via :reaches ?to } => { ?from :reaches ?to } .";

const GAME: &str = "
{ ?here :move ?there . ?scope log:notIncludes { ?there :is :won } } => { ?here :is :won } .";

const COUNTING: &str = ":a :n 0 .\n{ :a :n ?n . (?n 1) math:sum ?next } => { :a :n ?next } .";

/// A folder with the program as `rules.n3`.
fn with_rules(rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", rules);
    scratch
}

fn run(scratch: &Scratch, engine: &str, more: &[&str]) -> Ran {
    let arguments = [&["run", "rules.n3", "--format", "nt", "--engine", engine], more].concat();
    scratch.command(&arguments).env("LC_ALL", "C").output().unwrap().into()
}

/// A folder with the program as `rules.n3` and its bundle as `bundle`.
fn compiled(rules: &str, engine: &str) -> Scratch {
    let scratch = with_rules(rules);
    scratch.horncast(&["compile", "rules.n3", "--to", engine, "-o", "bundle"]).succeeds();
    scratch
}

fn run_script(scratch: &Scratch, folder: &str, arguments: &[&str]) -> Ran {
    let mut script = Command::new(scratch.path().join(folder).join("run.sh"));
    script.args(arguments).current_dir(scratch.path()).env("LC_ALL", "C").output().unwrap().into()
}

/// The lines, sorted, with IRIs of the default namespace as bare names.
fn short(output: &str) -> Vec<String> {
    let shorten = |line: &str| line.replace("<http://example.org/", "").replace("> ", " ");
    let mut lines: Vec<String> = output.lines().map(shorten).collect();
    lines.sort();
    lines
}

/// Asserts that a run and a bundle, both without a warning, print what `embedded` prints.
#[track_caller]
fn agrees_with_embedded(rules: &str, engine: &str, triples: usize) {
    let scratch = compiled(rules, engine);
    let expected = run(&scratch, "embedded", &[]).succeeds();
    assert_eq!(expected.lines().count(), triples, "{expected}");
    assert_eq!(run(&scratch, engine, &[]).succeeds(), expected);
    let bundled = run_script(&scratch, "bundle", &[]);
    assert_eq!(bundled.stderr, "");
    assert_eq!(short(&bundled.succeeds()), short(&expected));
}

fn executable(scratch: &Scratch, name: &str, script: &str) -> std::path::PathBuf {
    let path = scratch.write(name, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    path
}

fn program_and_variable(engine: &str) -> (&'static str, &'static str) {
    if engine == "swi" { ("swipl", "HORNCAST_SWI") } else { ("xsb", "HORNCAST_XSB") }
}

mod emitted {
    use super::*;

    /// The program without its limits, which are not the emitter's to choose.
    fn program(rules: &str, engine: &str) -> String {
        let text = compiled(rules, engine).read("bundle/program.pl");
        text.split_inclusive('\n').filter(|line| !line.starts_with("hc_limit(")).collect()
    }

    #[test]
    fn linear_recursion_is_tabled_with_its_recursive_goal_first() {
        insta::assert_snapshot!(program(REACHES, "swi"));
    }

    #[test]
    fn nonlinear_recursion_is_saturated_and_indexed_for_xsb() {
        let rules = "{ ?x :knows ?y . ?z :knows ?y . ?z a :Host } => { ?x :knows ?z } .";
        insta::assert_snapshot!(program(rules, "xsb"));
    }

    #[test]
    fn rows_are_paired_by_key_only_after_the_other_premises() {
        let rules = "{ ?x ?key ?value . ?y ?key ?value . ?class :key ?key } => { ?x ?class ?y } .";
        let program = program(rules, "swi");
        let clauses =
            program.split("\ngiven_").filter(|clause| clause.starts_with("triple(X, Key"));
        let first_goals: Vec<_> = clauses.filter_map(|clause| clause.lines().nth(1)).collect();
        assert!(!first_goals.is_empty(), "{program}");
        assert!(first_goals.iter().all(|goal| goal.starts_with("    r_key(")), "{program}");
    }

    #[test]
    fn a_negative_cycle_uses_tnot() {
        insta::assert_snapshot!(program(GAME, "swi"));
    }
}

fn awkward_texts() -> Vec<String> {
    let every_low_character = (0..0x100).chain([0x2028, 0xFEFF, 0xFFFF, 0x10FFFF]);
    let escaped: String = every_low_character.map(|code| format!("\\U{code:08X}")).collect();
    let texts = [
        "",
        " ",
        "').halt.",
        "\\\\",
        "''",
        "\\\\'",
        "[]",
        "{}",
        "[ ]",
        "|",
        ",",
        ".",
        ":-",
        "-",
        "-1",
        "007",
        "1e3",
        "0x1A",
        "/*",
        "%",
        "table",
        "end_of_file",
        "X",
        "_",
        "é",
        "É",
        "😀",
        "\\u0000",
        "\\n% count 1\\n% end\\n",
        &escaped,
    ];
    texts.iter().map(|text| format!("\"{text}\"")).collect()
}

on_prologs!(any_text_comes_back_unchanged, |engine| {
    let mut objects = awkward_texts();
    objects.extend(
        ["007", "7", "-0", "1.50", "'x'@en-GB", "'x'^^:type", ":it\\'s", "<urn:é>", "()"]
            .into_iter()
            .chain([
                "1152921504606846975",
                "-1152921504606846976",
                "123456789012345678901234567890",
            ])
            .map(String::from),
    );
    let list = objects.join(", ");
    // log:uri makes `run` pass terms in full.
    let rules = format!(
        ":a :says {list} .
         {{ ?s :says ?o . ?s log:uri ?name }} => {{ ?s :said ?o }} .
         {{ :a :says ?any }} => {{ :rule :said {list} }} ."
    );
    agrees_with_embedded(&rules, engine, 2 * objects.len());
});

on_prologs!(large_integers_in_a_list_in_a_premise_keep_their_value, |engine| {
    let rules = ":a :has (1 4294967297), (2 1), (3 -4294967295) .
        { ?s :has (?n 4294967297) } => { ?s :first ?n } .
        { ?s :has (3 -4294967295) } => { ?s :first 3 } .";
    agrees_with_embedded(rules, engine, 2);
});

on_prologs!(a_stated_formula_equals_the_same_one_built_by_a_rule, |engine| {
    let members =
        "(), :x, :xy, <http://example.org/x/>, 10, 9, -1, -20, 1.5, 'a', 'a'@en, 'é', (1)";
    let rules = format!(
        ":a :says {{ :s :p {members} }} . :b :about :s .
         {{ :b :about ?s }} => {{ :b :says {{ ?s :p {members} }} }} .
         {{ :a :says ?same . :b :says ?same }} => {{ :a :agrees :b }} ."
    );
    assert_eq!(short(&run(&with_rules(&rules), engine, &[]).succeeds()), ["a agrees b ."]);
});

on_prologs!(nonlinear_recursion_reaches_its_fixpoint, |engine| {
    let chain: String = (0..30).map(|n| format!(":n{n} :odd :n{} .\n", n + 1)).collect();
    let rules = format!(
        "{chain}
         {{ ?a :odd ?b . ?b :odd ?c }} => {{ ?a :even ?c }} .
         {{ ?a :even ?b . ?b :odd ?c }} => {{ ?a :odd ?c }} ."
    );
    agrees_with_embedded(&rules, engine, 31 * 30 / 2 - 30);
});

on_prologs!(joins_negation_and_aggregates_work_on_literals_and_atoms_alike, |engine| {
    let rules =
        ":a :key 'k', 1, :k . :b :key 'k' . :c :key 1, 'other' . :d :key :k . :e :key 'k'@en .
        { :a :key ?k . ?other :key ?k . ?other log:notEqualTo :a } => { :a :meets ?other } .
        { ?x :key ?k . ?scope log:notIncludes { :a :meets ?x } } => { ?x a :Apart } .
        { (?x { :a :meets ?x } ?all) log:collectAllIn ?scope . ?all list:last ?last }
            => { :a :lastMet ?last } .";
    agrees_with_embedded(rules, engine, 6);
});

on_prologs!(a_deep_chain_needs_no_deep_stack, |engine| {
    let chain: String = (0..20_000).map(|n| format!(":n{n} :next :n{} .\n", n + 1)).collect();
    let rule = ":n20000 :is :reached . { ?a :next ?b . ?b :is ?state } => { ?a :is ?state } .";
    let output = run(&with_rules(&(chain + rule)), engine, &[]).succeeds();
    assert_eq!(output.lines().collect::<BTreeSet<_>>().len(), 20_000);
});

on_prologs!(undefined_statements_are_reported_apart, |engine| {
    let moves = ":a :move :b . :b :move :c . :loop :move :pool . :pool :move :loop .
        { ?x :move ?y . ?scope log:notIncludes { ?x :is ?any } } => { ?x :has :lost } .";
    let scratch = compiled(&format!("{GAME}{moves}"), engine);
    for ran in [run(&scratch, engine, &[]), run_script(&scratch, "bundle", &[])] {
        let ran = ran.fails(0, &["undefined", "loop", "pool"]);
        assert_eq!(short(&ran.stdout), ["a has lost .", "b is won ."]);
    }
});

on_prologs!(a_recursion_may_negate_and_collect_what_it_asks_for, |engine| {
    let rules = ":walk :at 1 .
        { ?n a :Round } <= { (?n 10) math:remainder 0 } .
        { ?n :divisor ?d } <= { ?d list:in (2 3) . (?n ?d) math:remainder 0 } .
        {
            :walk :at ?n . (?d { ?n :divisor ?d } ?all) log:collectAllIn ?scope .
            ?all list:length ?count . (?n ?count 1) math:sum ?m .
            ?scope log:notIncludes { ?m a :Round } .
        } => { :walk :at ?m } .";
    // 2, 4, 6, 9, 11, 12, 15, 17, 18, 21, 23, 24, 27 and 29.
    agrees_with_embedded(rules, engine, 14);
});

on_prologs!(a_runaway_rule_is_stopped_and_named, |engine| {
    let scratch = with_rules(COUNTING);
    run(&scratch, engine, &["--limit", "derived=500"]).fails(6, &["`derived`", "rules.n3:3"]);
    run(&scratch, engine, &["--limit", "memory=100"]).fails(6, &["`memory`"]);
    let nesting = with_rules(":a :p :b .\n{ ?x :p ?y } => { ?y :p [] } .");
    run(&nesting, engine, &["--limit", "term-depth=50"]).fails(6, &["`term-depth`", "rules.n3:3"]);
});

on_prologs!(a_fault_in_a_built_in_is_shown_at_its_rule, |engine| {
    let rules = ":a :n 10 .
        { :a :n ?n . (?n 1) math:sum ?m } => { :a :big ?m } .
        { :a :n ?n . (?n 500) math:exponentiation ?m } => { :a :big ?m } .";
    let ran = run(&with_rules(rules), engine, &["--limit", "digits=100"]);
    ran.fails(6, &["`digits`", "rules.n3:4"]);
});

#[test]
fn needs_xsb_which_refuses_what_its_registers_cannot_hold() {
    let premises: String = (0..300).map(|n| format!("?x{n} :p ?x{} . ", n + 1)).collect();
    let wide = with_rules(&format!(":a :p :a .\n{{ {premises} }} => {{ ?x0 :q ?x300 }} ."));
    run(&wide, "xsb", &[]).fails(4, &["301 variables", "rules.n3:3"]);
    let nested = format!("{}1{}", "(".repeat(300), " (2))".repeat(300));
    let rule = "{ ?s :p ?list . ?list list:length ?length } => { ?s :q ?length } .";
    run(&with_rules(&format!(":a :p {nested} . {rule}")), "xsb", &[]).fails(4, &["nesting"]);
}

on_prologs!(an_aggregate_over_undefined_statements_is_refused, |engine| {
    let rules = format!(
        ":a :move :a .{GAME}
         {{ (?x {{ ?x :is :won }} ?all) log:collectAllIn ?scope }} => {{ :game :winners ?all }} ."
    );
    run(&with_rules(&rules), engine, &[]).fails(4, &["aggregate", "rules.n3:4"]);
});

on_prologs!(a_broken_engine_gives_no_partial_result, |engine| {
    let scratch = compiled(&format!(":a :edge :b, :c .{REACHES}"), engine);
    let (program, variable) = program_and_variable(engine);
    let faults = [
        "echo garbage".to_owned(),
        "kill -9 $$".to_owned(),
        format!("{program} \"$@\" | sed '$d'; sed -i '$d' results"),
        format!("{program} \"$@\"; exit 1"),
    ];
    for fault in faults {
        let broken = executable(&scratch, "broken", &fault);
        let direct = scratch.command(&["run", "rules.n3", "--engine", engine]);
        for mut command in [direct, Command::new(scratch.path().join("bundle/run.sh"))] {
            let ran = Ran::from(command.env(variable, &broken).output().unwrap());
            assert_eq!(ran.fails(5, &["engine"]).stdout, "", "{fault}");
        }
    }
});

on_prologs!(initialisation_files_are_ignored, |engine| {
    let scratch = compiled(&format!(":a :edge :b .{REACHES}"), engine);
    for file in [".config/swi-prolog/init.pl", ".swiplrc", ".xsb/xsbrc.P"] {
        scratch.write(file, ":- halt(9).\n");
    }
    let direct = scratch.command(&["run", "rules.n3", "--format", "nt", "--engine", engine]);
    for mut command in [direct, Command::new(scratch.path().join("bundle/run.sh"))] {
        command.env("HOME", scratch.path()).env("XDG_CONFIG_HOME", scratch.path().join(".config"));
        assert_eq!(short(&Ran::from(command.output().unwrap()).succeeds()), ["a reaches b ."]);
    }
});

mod bundles {
    use super::*;

    const EDGE: &str = "<http://example.org/edge>";

    on_prologs!(can_be_queried_at_a_top_level, |engine| {
        let scratch = compiled(&format!(":a :edge :b . :b :edge :a, :c .{REACHES}"), engine);
        let query = "findall(X, r_reaches(X, '<http://example.org/c>'), L), sort(L, S), \
                     write(S), nl, halt";
        let mut command = Command::new(program_and_variable(engine).0);
        if engine == "swi" {
            command.args(["-f", "none", "-g", query, "program.pl"]);
        } else {
            let goal = format!("load_dyn('runtime.pl'), load_dyn('program.pl'), {query}.");
            command.args(["--nobanner", "--quietload", "--noprompt", "-e", &goal]);
        }
        command.current_dir(scratch.path().join("bundle")).env("HOME", scratch.path());
        let ran = Ran::from(command.output().unwrap());
        assert!(!ran.stderr.to_lowercase().contains("warning"), "{}", ran.stderr);
        assert_eq!(ran.succeeds().trim(), "[<http://example.org/a>,<http://example.org/b>]");
    });

    on_prologs!(run_from_anywhere_and_write_nothing_to_their_folder, |engine| {
        let scratch = compiled(&format!(":a :edge :b .{REACHES}"), engine);
        let folder = "mo ved 'é' $HOME";
        std::fs::rename(scratch.path().join("bundle"), scratch.path().join(folder)).unwrap();
        let changed = || scratch.path().join(folder).metadata().unwrap().modified().unwrap();
        let before = changed();
        assert_eq!(short(&run_script(&scratch, folder, &[]).succeeds()), ["a reaches b ."]);
        assert_eq!(changed(), before);
    });

    on_prologs!(read_n_triples_as_horncast_does, |engine| {
        let rules = "{ ?s :edge ?o } => { ?s :copy ?o } .
            { :a :edge 7, 'x'@en-gb, 'plain' } => { :literals :are :equal } .
            { :a :list (?one (?two)) . (?one ?two) math:sum ?sum } => { :list :sum ?sum } .
            { ?blank :edge :b, :c } => { :labels :are :shared } .";
        let scratch = compiled(rules, engine);
        let (rdf, xsd) =
            ("http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://www.w3.org/2001/XMLSchema#");
        let mut objects = awkward_texts();
        objects.extend(
            ["7", "007", "99999999999999999999"].map(|n| format!("\"{n}\"^^<{xsd}integer>")),
        );
        objects.extend([
            format!("\"plain\"^^<{xsd}string>"),
            "\"x\"@EN-gb".into(),
            format!("<{rdf}nil>"),
        ]);
        let lines =
            objects.iter().map(|object| format!("<http://example.org/a>\t{EDGE} {object}.\r\n"));
        scratch.write("texts.nt", format!("\u{FEFF}# comment\n\n{}", lines.collect::<String>()));
        let cell = |node: &str, first: &str, rest: &str| {
            format!("{node} <{rdf}first> {first} .\n{node} <{rdf}rest> {rest} .\n")
        };
        let (one, nil) = (format!("\"1\"^^<{xsd}integer>"), format!("<{rdf}nil>"));
        let cells =
            [cell("_:p", &one, "_:q"), cell("_:q", "_:r.é", &nil), cell("_:r.é", &one, &nil)];
        let head = "<http://example.org/a> <http://example.org/list> _:p .";
        scratch.write("lists.nt", cells.concat() + head);
        scratch.write("b.nt", format!("_:x {EDGE} <http://example.org/b> ."));
        scratch.write("c.nt", format!("_:x {EDGE} <http://example.org/c> ."));
        let files = ["texts.nt", "lists.nt", "b.nt", "c.nt"];
        let named = |output: String| {
            short(&output).into_iter().filter(|line| !line.starts_with("_:")).collect::<Vec<_>>()
        };
        let expected = named(run(&scratch, "embedded", &files).succeeds());
        assert_eq!(expected.len(), objects.len() + 2);
        assert_eq!(named(run_script(&scratch, "bundle", &files).succeeds()), expected);
    });

    on_prologs!(refuse_what_is_not_n_triples, |engine| {
        let scratch = compiled(REACHES, engine);
        let wrong: [&[u8]; 9] = [
            b"<urn:a> <urn:p> <urn:b>",
            b"<a> <urn:p> <urn:b> .",
            b"<urn:a b> <urn:p> <urn:b> .",
            b"<urn:a> _:p <urn:b> .",
            b"<urn:a> <urn:p> 1 .",
            b"<urn:a> <urn:p> \"\\uD800\" .",
            b"<urn:a> <urn:p> \"caf\xE9\" .",
            b"<urn:a> <urn:p> \"x\"@en- .",
            b"<urn:a> <urn:p> <urn:b> . <urn:a> <urn:p> <urn:c> .",
        ];
        for line in wrong {
            scratch.write(
                "bad é.nt",
                [format!("<urn:a> {EDGE} <urn:b> .\n").as_bytes(), line].concat(),
            );
            let ran = run_script(&scratch, "bundle", &["bad é.nt"]);
            assert_eq!(ran.fails(3, &["bad é.nt:2", "expected"]).stdout, "");
        }
        run_script(&scratch, "bundle", &["absent.nt"]).fails(3, &["cannot read absent.nt"]);
    });

    on_prologs!(refuse_data_that_is_cut_short, |engine| {
        let scratch = compiled(&format!(":a :edge :b, :c .{REACHES}"), engine);
        let facts = scratch.read("bundle/data/edge.pl");
        scratch.write("bundle/data/edge.pl", &facts[..facts.rfind("r_edge").unwrap()]);
        assert_eq!(run_script(&scratch, "bundle", &[]).fails(3, &["cut short"]).stdout, "");
    });

    on_prologs!(fail_on_an_inconsistency, |engine| {
        let scratch = compiled(&format!("{REACHES}\n{{ ?x :reaches ?x }} => false ."), engine);
        assert_eq!(run_script(&scratch, "bundle", &[]).succeeds(), "");
        scratch.write("loop.nt", format!("<urn:a> {EDGE} <urn:a> ."));
        let ran = run_script(&scratch, "bundle", &["loop.nt"]);
        assert_eq!(ran.fails(7, &["inconsistent", "rules.n3:5"]).stdout, "");
    });

    on_prologs!(print_lists_and_new_nodes_and_count_what_rdf_cannot_say, |engine| {
        let rules =
            ":a :p 1 . { ?s :p ?n } => { ?s :list (?n (:b)) ; :node [ :of ?s ] . ?n :of ?s } .";
        let scratch = compiled(rules, engine);
        let bundled = run_script(&scratch, "bundle", &[]).fails(0, &["left out 1 "]).stdout;
        assert_eq!(bundled.lines().count(), 9);
        scratch.write("printed.nt", bundled);
        scratch.write_prefixed(
            "check.n3",
            "{ :a :list (1 (:b)) ; :node [ :of :a ] } => { :all :is :well } .",
        );
        let checked = scratch.horncast(&["run", "printed.nt", "check.n3", "--format", "nt"]);
        assert_eq!(short(&checked.succeeds()), ["all is well ."]);
    });

    on_prologs!(print_answers_as_tsv, |engine| {
        let scratch = with_rules(":a :p 1, 'x\\ty', 2.5, :b .");
        scratch.write("values.triple", "ex := \"http://example.org/\". FORALL S,O <- S[ex:p->O].");
        scratch
            .horncast(&["compile", "rules.n3", "values.triple", "--to", engine, "-o", "bundle"])
            .succeeds();
        let expected =
            scratch.horncast(&["run", "rules.n3", "values.triple", "--format", "tsv"]).succeeds();
        let printed = run_script(&scratch, "bundle", &[]).succeeds();
        assert!(printed.starts_with("?S\t?O\n"), "{printed}");
        assert_eq!((short(&printed), printed.lines().count()), (short(&expected), 5));
    });
}
