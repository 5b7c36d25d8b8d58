//! The built-ins in rules, on each engine that claims them, and their reference page.

use std::fmt::Write;

use horncast::Engine;
use horncast::builtins::{self, Builtin, Mode, Shape};
use horncast::engines::computes;

use crate::support::{Ran, Scratch};

const MODES: &str = include_str!("builtins/modes.txt");
const EDGES: &str = include_str!("builtins/edges.txt");
const DATA: &str = "@prefix e: <http://eulersharp.sourceforge.net/2003/03swap/log-rules#> . \
    @prefix func: <http://www.w3.org/2007/rif-builtin-function#> . \
    @prefix pred: <http://www.w3.org/2007/rif-builtin-predicate#> . \
    @prefix temporal: <urn:horncast:temporal#> . \
    [] :is :blank . :numbers :are (3 4 5) . :launch :on \"2021-01-01\"^^xsd:date .
    :quarter :ratio 2.5e-1 ; :of 4 . :third :ratio 0.3333333333333333e0 ; :of 3 .\n";

struct Case {
    mode: &'static Mode,
    premise: &'static str,
    values: &'static str,
}

fn cases(table: &'static str) -> impl Iterator<Item = Case> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let (name, rest) = line.split_once(' ').unwrap();
        let (mode, rest) = rest.split_once(" | ").unwrap();
        let (premise, values) = rest.rsplit_once(" |").unwrap();
        let builtin = builtins::all().find(|builtin| builtin.to_string() == name).unwrap();
        Case { mode: &builtin.modes[mode.parse::<usize>().unwrap()], premise, values }
    })
}

fn run(engine: &str, program: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write("note.n3", "<urn:a> <urn:p> 1 .");
    scratch.write_prefixed("rules.n3", program);
    scratch
        .horncast(&[&["run", "rules.n3", "--format", "n3", "--engine", engine], options].concat())
}

/// Runs the cases as one program, against one that only states their values.
fn check(engine: &str, table: &'static str) {
    let (mut rules, mut stated) = (DATA.to_owned(), String::new());
    for (index, Case { mode, premise, values }) in cases(table).enumerate() {
        // Soufflé adds numbers under these names, and stops at a date.
        let stops = engine == "souffle" && mode.operation.name.starts_with("temporal_");
        if !stops
            && Engine::all().iter().any(|&it| it.name() == engine && computes(it, mode.operation))
        {
            let result = if premise.contains("?x") { "?x" } else { "true" };
            let line = index + 1 + table.lines().filter(|line| line.starts_with('#')).count();
            writeln!(rules, "{{ {premise} }} => {{ :line{line} :is {result} }} .").unwrap();
            if !values.is_empty() {
                writeln!(stated, "{{}} => {{ :line{line} :is {values} }} .").unwrap();
            }
        }
    }
    let (found, expected) =
        (run(engine, &rules, &[]).succeeds(), run("embedded", &stated, &[]).succeeds());
    assert_eq!(expected.matches(":line").count(), stated.lines().count());
    let only = |text: &str, other: &str| -> Vec<String> {
        text.lines().filter(|line| !other.contains(line)).map(str::to_owned).collect()
    };
    assert!(
        found == expected,
        "found {:#?}\nnot {:#?}",
        only(&found, &expected),
        only(&expected, &found)
    );
}

on_engines!(each_mode_gives_its_values, |engine| check(engine, MODES));

on_engines!(values_at_their_edges, [embedded, needs_swi, needs_xsb], |engine| check(engine, EDGES));

#[test]
fn each_mode_has_a_case_that_holds() {
    for builtin in builtins::all() {
        for (index, mode) in builtin.modes.iter().enumerate() {
            let covers = |case: Case| std::ptr::eq(case.mode, mode) && !case.values.is_empty();
            assert!(cases(MODES).any(covers), "{builtin} {index}");
        }
    }
}

on_engines!(a_result_past_a_limit_names_it, [embedded, needs_swi, needs_xsb], |engine| {
    for (premise, limit) in [
        ("(7 1000000000000) math:exponentiation ?x", "digits"),
        ("(0.1 100000000000000000000) math:exponentiation ?x", "digits"),
        ("1000000000000 log:repeat ?x", "list-length"),
        ("(\"%9999s\" \"a\") string:format ?x", "string-bytes"),
    ] {
        let rule = format!("{{ {premise} }} => {{ :a :is ?x }} .");
        run(engine, &rule, &["--limit", "string-bytes=1000"]).fails(6, &[limit, "rules.n3:2"]);
    }
});

on_engines!(a_bad_pattern_or_template_is_an_error, [embedded, needs_swi], |engine| {
    for (premise, message) in [
        ("\"a\" string:notMatches \"a)(\"", "regular expression \"a)(\""),
        ("(\"%q\" 1) string:format ?x", "format \"%q\""),
    ] {
        run(engine, &format!("{{ {premise} }} => {{ :a :is :b }} ."), &[])
            .fails(3, &[message, "rules.n3:2"]);
    }
});

#[test]
fn needs_xsb_refuses_regular_expressions_by_name() {
    run("xsb", ":a :p \"a\" . { :a :p ?s . ?s string:matches \"a\" } => { :a :is :b } .", &[])
        .fails(4, &["string:matches"]);
}

on_engines!(an_impure_built_in_is_refused_by_name_unless_it_is_stated, |engine| {
    for (premise, name) in [
        ("(\"1+1\") e:calculate ?x", "e:calculate"),
        ("\"ls\" log:shell ?x", "log:shell"),
        ("\"\" time:localTime ?x", "time:localTime"),
        ("[] log:notIncludes { (9) e:random ?x }", "e:random"),
    ] {
        run(
            engine,
            &format!("{DATA}{{ :numbers :are [] .\n{premise} }} => {{ :a :is :b }} ."),
            &[],
        )
        .fails(4, &[name, "rules.n3:5"]);
    }
    let unasked = "{ :a :lists ?x } <= { \"ls\" log:shell ?x } .";
    run(engine, unasked, &[]).succeeds();
    run(engine, &format!("{unasked} {{ :a :lists ?x }} => {{ :a :is ?x }} ."), &[])
        .fails(4, &["log:shell"]);
    let stated = "\"\" time:localTime 12 . { \"\" time:localTime ?x } => { :a :is ?x } .";
    assert!(run(engine, stated, &[]).succeeds().contains(":a :is 12"));
});

#[test]
fn other_names_for_a_call_run_their_goals() {
    let rule = "{ { :numbers :are ?list } e:before { ?list list:first ?x } .
        [] e:match { :quarter :of 4 } } => { :a :is ?x } .";
    assert!(run("embedded", &format!("{DATA}{rule}"), &[]).succeeds().contains(":a :is 3"));
}

on_engines!(a_named_graph_is_a_formula, |engine| {
    let scratch = Scratch::new();
    scratch.write("data.trig", "<urn:g> { <urn:a> <urn:p> 1, 2 } <urn:a> <urn:p> 3 .");
    let rule = "<urn:h> graph:statement { :a :p 4 } .
        { ?g graph:statement ?f . ?f graph:length ?n } => { ?g :size ?n } .";
    scratch.write_prefixed("rules.n3", rule);
    let found = scratch.horncast(&["run", "rules.n3", "data.trig", "--engine", engine]).succeeds();
    assert_eq!(found.matches("size").count(), 2, "{found}");
    assert!(found.contains("<urn:g> :size 2") && found.contains("<urn:h> :size 1"), "{found}");
});

fn shape_text(shape: Shape) -> String {
    match shape {
        Shape::In | Shape::ListIn => "+".to_owned(),
        Shape::Out => "?".to_owned(),
        Shape::Tuple(parts) => {
            format!(
                "({})",
                parts.iter().map(|&part| shape_text(part)).collect::<Vec<_>>().join(" ")
            )
        }
    }
}

/// The engines that lack some built-in. Only they need a column.
fn partial_engines() -> Vec<Engine> {
    let is_partial = |engine: &Engine| builtins::operations::all().any(|it| !computes(*engine, it));
    Engine::rule_engines().iter().copied().filter(is_partial).collect()
}

fn reference_row(builtin: &Builtin) -> String {
    let mode_text =
        |mode: &Mode| format!("`{} {}`", shape_text(mode.subject), shape_text(mode.object));
    let modes: Vec<_> = builtin.modes.iter().map(mode_text).collect();
    let support = |engine| {
        let claimed = builtin.modes.iter().filter(|mode| computes(engine, mode.operation));
        match claimed.map(mode_text).collect::<Vec<_>>() {
            claimed if claimed == modes => "yes".to_owned(),
            claimed if claimed.is_empty() => "no".to_owned(),
            claimed => claimed.join(", "),
        }
    };
    let support: Vec<_> = partial_engines().into_iter().map(support).collect();
    format!(
        "| `{builtin}` | {} | {} | {} |\n",
        builtin.summary,
        modes.join(", "),
        support.join(" | ")
    )
}

#[test]
fn the_reference_page_is_current() {
    let engines: Vec<_> = partial_engines().into_iter().map(Engine::name).collect();
    let (rule, mut tables) = ("| --- ".repeat(3 + engines.len()), String::new());
    for namespace in Vec::from_iter(builtins::all()).chunk_by(|a, b| a.prefix == b.prefix) {
        let Builtin { prefix, namespace: iri, .. } = namespace[0];
        write!(tables, "\n### {prefix}:\n\n`{iri}`\n\n").unwrap();
        writeln!(tables, "| built-in | meaning | modes | {} |\n{rule}|", engines.join(" | "))
            .unwrap();
        tables.extend(namespace.iter().map(|builtin| reference_row(builtin)));
    }
    crate::support::assert_generated("builtins.md", "reference_page", &tables);
}
