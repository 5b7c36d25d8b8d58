//! SPARQL queries, against answers worked out from the specification.

use crate::support::{Ran, Scratch};

const DATA: &str = r#"
:ann :age 34 ; :name "Ann" ; :knows :bob , :cy ; :nick "annie"@en-GB .
:bob :age 34.0 ; :name "Bob" ; :knows :cy .
:cy :age "7" ; :name "Cy" ; :knows :dee .
:dee :age 61 ; :knows :bob ; :retired true .
:g1 { :ann :plays :oboe . :oboe :kindOf :reed . :reed :kindOf :wind }
:g2 { :bob :plays :drum . :wind :kindOf :instrument }
"#;

fn ask(engine: &str, query: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.trig", DATA);
    let prologue = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>";
    scratch.write("q.rq", format!("{prologue}\n{query}"));
    let arguments = ["run", "data.trig", "--query", "q.rq", "--engine", engine, "--timeout", "120"];
    scratch.horncast(&[&arguments, options].concat())
}

/// The rows without their header, as `a b; c -`, where `-` is an unbound cell.
fn answers(engine: &str, query: &str) -> String {
    let table = ask(engine, query, &["--format", "tsv"]).succeeds();
    let cell = |cell: &str| match cell.strip_prefix("<http://example.org/") {
        Some(name) => name.trim_end_matches('>').to_owned(),
        None if cell.is_empty() => "-".to_owned(),
        None => cell.replace("http://www.w3.org/2001/XMLSchema#", ""),
    };
    let row = |row: &str| row.split('\t').map(cell).collect::<Vec<_>>().join(" ");
    table.lines().skip(1).map(row).collect::<Vec<_>>().join("; ")
}

fn check(engine: &str, cases: &[(&str, &str)]) {
    let found = cases.iter().map(|&(query, expected)| (query, expected, answers(engine, query)));
    let wrong: Vec<_> = found.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "query, expected, found: {wrong:#?}");
}

on_engines!(patterns_have_bag_semantics, |engine| check(
    engine,
    &[
        ("SELECT ?x { ?x :knows [] }", "ann; ann; bob; cy; dee"),
        ("SELECT DISTINCT ?x { ?x :knows ?y }", "ann; bob; cy; dee"),
        (
            "SELECT ?x ?n { { ?x :knows :cy } UNION { ?x :knows :cy } UNION { ?x :retired ?n } }",
            "ann -; ann -; bob -; bob -; dee true"
        ),
        ("SELECT ?x { { SELECT DISTINCT ?x { ?x :knows ?y } } ?x :nick ?y }", "ann"),
        (
            "SELECT ?x ?y { VALUES (?x ?y) { (:bob UNDEF) (:bob UNDEF) (:ann :dee) } ?x :knows ?y }",
            "bob cy; bob cy"
        ),
        (
            "SELECT ?x { ?x :name ?n } ORDER BY DESC(STRLEN(?n)) DESC(?n) LIMIT 2 OFFSET 1",
            "ann; cy"
        ),
    ]
));

on_engines!(optional_and_negation_follow_the_algebra, |engine| check(
    engine,
    &[
        (
            "SELECT ?x ?y { ?x :name ?n OPTIONAL { ?x :knows ?y FILTER(?n = 'Ann') } }",
            "ann bob; ann cy; bob -; cy -"
        ),
        (
            "SELECT ?x ?n { ?x :age [] OPTIONAL { ?x :nick ?n } OPTIONAL { ?x :name ?n } }",
            "ann \"annie\"@en-gb; bob \"Bob\"; cy \"Cy\"; dee -"
        ),
        ("SELECT ?x { ?x :age [] OPTIONAL { ?x :name ?n } FILTER(!bound(?n)) }", "dee"),
        ("SELECT ?x { ?x :name ?n { ?x :age ?a FILTER(bound(?n)) } }", ""),
        ("SELECT ?x { ?x :age ?a FILTER NOT EXISTS { ?y :age ?b FILTER(?b > ?a) } }", "cy; dee"),
        (
            "SELECT ?x { ?x :name [] FILTER EXISTS { { ?x :nick [] } UNION { ?x :knows :dee } } }",
            "ann; cy"
        ),
        ("SELECT ?x { ?x :name [] MINUS { ?x :knows :cy } MINUS { ?y :knows :cy } }", "cy"),
    ]
));

on_engines!(graph_ranges_over_named_graphs_only, |engine| check(
    engine,
    &[
        ("SELECT ?g ?p { GRAPH ?g { :ann ?p [] } }", "g1 plays"),
        ("SELECT ?g { GRAPH ?g { } }", "g1; g2"),
        (
            "SELECT ?g ?k { GRAPH ?g { [] :plays ?i OPTIONAL { ?i :kindOf+ ?k } } }",
            "g1 reed; g1 wind; g2 -"
        ),
        ("SELECT ?x { { ?x :plays [] } UNION { GRAPH :g2 { ?x :plays [] } } }", "bob"),
    ]
));

on_engines!(paths_end_on_cycles, |engine| check(
    engine,
    &[
        ("SELECT ?y { :ann :knows+ ?y }", "bob; cy; dee"),
        ("SELECT ?x { ?x (:knows/:knows)* :ann }", "ann"),
        ("SELECT ?x { ?x :knows+ ?x }", "bob; cy; dee"),
        ("SELECT ?y { :nobody :knows? ?y }", "nobody"),
        ("SELECT ?y { :bob (:knows|^:knows|:knows) ?y }", "ann; cy; cy; dee"),
        ("SELECT ?y { :dee !(:knows|:age) ?y }", "true"),
        ("SELECT ?n { ?x :retired true ; :knows*/:name ?n }", "\"Bob\"; \"Cy\""),
    ]
));

on_engines!(filters_compare_by_value_and_drop_errors, |engine| check(
    engine,
    &[
        ("SELECT ?x { ?x :age ?a FILTER(?a = 34) }", "ann; bob"),
        ("SELECT ?x { ?x :age ?a FILTER(!(?a > 40)) }", "ann; bob"),
        ("SELECT ?x { ?x :age ?a FILTER(?a < 40 || ?a = '7') }", "ann; bob; cy"),
        (
            "SELECT ?x ?y { ?x :age ?a . ?y :age ?b FILTER(?a = ?b && ?x != ?y) }",
            "ann bob; bob ann"
        ),
        ("SELECT ?x { ?x :age ?a FILTER(?a NOT IN (34, :other)) }", "cy; dee"),
        ("SELECT ?x ?next { ?x :age ?a BIND(?a + 1 AS ?next) }", "ann 35; bob 35.0; cy -; dee 62"),
        (
            "SELECT (CONCAT(STR(?x), '!') AS ?s) { ?x ?p ?o FILTER(isLiteral(?o) && langMatches(lang(?o), 'EN')) }",
            "\"http://example.org/ann!\""
        ),
    ]
));

/// Each expression and its value, `-` for an error. The operands come from a table, so that their
/// kinds are not known when the query is compiled; a second pass writes them in.
#[rustfmt::skip]
const EXPRESSIONS: &[(&str, &str, &str, &str)] = &[
    ("?a = ?b", "1", "1.0e0", "true"), ("sameTerm(?a, ?b)", "1", "1.0", "false"),
    ("?a = ?b", "'1'", "1", "false"), ("?a < ?b", "'1'", "2", "-"), ("?a < ?b", "'10'", "'9'", "true"),
    ("?a != ?b", "'x'^^:unknown", "'y'^^:unknown", "-"), ("?a = ?b", "'x'^^:unknown", "'x'^^:unknown", "true"),
    ("?a != ?b", "'x'^^xsd:integer", "1", "-"), ("?a != ?b", ":a", "'x'^^:unknown", "true"),
    ("?a = ?b", "'NaN'^^xsd:double", "'NaN'^^xsd:double", "false"), ("?a >= ?b", "'NaN'^^xsd:double", "1", "false"),
    ("?a = ?b", "'1'^^xsd:boolean", "true", "true"), ("?a < ?b", "false", "true", "true"),
    ("?a = ?b", "'2030-01-01T01:00:00+01:00'^^xsd:dateTime", "'2030-01-01T00:00:00Z'^^xsd:dateTime", "true"),
    ("?a < ?b", "'2030-01-01T00:00:00Z'^^xsd:dateTime", "9999999999", "-"),
    ("?a || ?b", ":a", "'text'", "true"), ("?a || ?b", ":a", "0", "-"), ("?a && ?b", ":a", "''", "false"),
    ("?a / ?b", "6", "3", "2.0"), ("?a / ?b", "1", "0", "-"), ("?a - ?b - 1", "5", "2", "2"), ("?a * ?b", "'2'", "2", "-"),
    ("IF(?a, 1, ?b)", ":a", "2", "-"), ("IF(?a, 1/0, ?b)", "0", "2", "2"), ("COALESCE(?c, -?a, ?b)", "'x'", "2", "2"),
    ("CEIL(?a) + FLOOR(?b)", "1.5", "-1.5", "0.0"), ("ROUND(?a) * ABS(?b)", "2.5", "-2", "6.0"),
    ("CONCAT(?a, ?b)", "'a'@nl", "'b'@nl", "\"ab\"@nl"), ("CONCAT(?a, ?b)", "'a'@nl", "'b'", "\"ab\""),
    ("CONCAT(?a, ?b)", "'a'", "1", "-"), ("SUBSTR(UCASE(?a), ?b)", "'abc'@nl", "2", "\"BC\"@nl"),
    ("CONTAINS(?a, ?b)", "'abc'@nl", "'b'", "true"), ("STRENDS(?a, ?b)", "'abc'", "'c'@nl", "-"),
    ("STRDT(STR(?a), DATATYPE(?b))", "01", "1.5", "\"01\"^^<decimal>"), ("STRLANG(?a, LANG(?b))", "'a'", "'b'@nl", "\"a\"@nl"),
    ("IRI(CONCAT(STR(?a), ?b))", ":a", "'b'", "ab"), ("isIRI(?a) && !isBlank(?a) && !isNumeric(?b)", ":a", "'1'", "true"),
    ("xsd:integer(?a) + xsd:integer(?b)", "'12'", "-2.7", "10"), ("xsd:double(?a) + xsd:double(?b)", "'1.5'", "true", "2.5e0"),
    ("YEAR(?a) + ?b", "'2030-05-01T00:00:00'^^xsd:dateTime", "1", "2031"),
];

fn check_expressions(engine: &str, expressions: &[(&str, &str, &str, &str)]) {
    let (mut branches, mut expected) = (Vec::new(), Vec::new());
    for &(expression, a, b, value) in expressions {
        let from_table = format!("VALUES (?a ?b) {{ ({a} {b}) }} BIND({expression} AS ?v)");
        let written = format!(
            "BIND({} AS ?v)",
            expression.replace("-?a", "-(?a)").replace("?a", a).replace("?b", b)
        );
        for pattern in [from_table, written] {
            branches.push(format!("{{ {pattern} BIND({} AS ?n) }}", expected.len()));
            expected.push((pattern, value));
        }
    }
    let found =
        answers(engine, &format!("SELECT ?v {{ {} }} ORDER BY ?n", branches.join(" UNION ")));
    let found: Vec<&str> = found.split("; ").collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    let wrong: Vec<_> =
        expected.iter().zip(found).filter(|((_, value), found)| value != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

on_engines!(expressions_have_their_values, [embedded, needs_swi, needs_xsb], |engine| {
    check_expressions(engine, EXPRESSIONS)
});

on_engines!(regular_expressions_take_flags, [embedded, needs_swi], |engine| {
    check_expressions(
        engine,
        &[
            ("REGEX(?a, ?b, 'i')", "'Plum'@en", "'^p'", "true"),
            ("REGEX(?a, ?b)", ":plum", "'p'", "-"),
            ("REPLACE(?a, ?b, '$1$1')", "'ab'@nl", "'(b)'", "\"abb\"@nl"),
        ],
    )
});

on_engines!(construct_makes_a_node_for_each_solution, |engine| {
    let query = "CONSTRUCT { ?x :link [] ; :called ?n } { ?x :knows [] OPTIONAL { ?x :nick ?n } }";
    let triples = ask(engine, query, &["--format", "nt"]).succeeds();
    assert_eq!(["/link> _:", "/called>"].map(|part| triples.matches(part).count()), [5, 1]);
    assert_eq!(triples.lines().count(), 6);
});

#[test]
fn a_query_is_also_a_file_or_a_goal() {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.trig", DATA);
    for (end, answer, status) in [("dee", "true", 0), ("ann", "false", 1)] {
        scratch
            .write("q.rq", format!("PREFIX : <http://example.org/> ASK {{ :ann :knows+ :{end} }}"));
        let printed = scratch.horncast(&["run", "data.trig", "q.rq", "--format", "tsv"]).succeeds();
        assert_eq!(printed.trim(), answer);
        assert_eq!(scratch.horncast(&["prove", "data.trig", "--goal", "q.rq"]).status, status);
    }
}

#[test]
fn many_optional_parts_and_alternatives_do_not_multiply() {
    let optional: String = (0..40).map(|n| format!("OPTIONAL {{ ?x :p{n} ?v{n} }} ")).collect();
    let tests: String = (0..40).map(|n| format!("FILTER(?v{n} = ?a || ?a > {n}) ")).collect();
    assert_eq!(
        answers("embedded", &format!("SELECT ?x {{ ?x :age ?a {optional} {tests} }}")),
        "dee"
    );
}

#[test]
fn what_is_not_supported_is_refused_by_name_at_its_place() {
    for (query, name, column) in [
        ("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "aggregate COUNT", 9),
        ("SELECT ?s { ?s ?p 'group' } GROUP BY ?s", "GROUP BY", 29),
        ("SELECT * FROM :g1 { }", "FROM", 10),
        ("DESCRIBE :ann", "DESCRIBE", 1),
        ("ASK { SERVICE :s { } }", "SERVICE", 7),
        ("ASK { { SELECT * { } LIMIT 1 } }", "LIMIT in a subquery", 22),
        ("ASK { FILTER(rand() > 0) }", "function RAND", 14),
        ("ASK { FILTER(:own(1)) }", "function <http://example.org/own>", 14),
        ("ASK { FILTER(regex('a', 'a', 'x')) }", "REGEX with flags", 14),
        ("INSERT DATA { :a :b :c }", "SPARQL Update", 1),
    ] {
        ask("embedded", query, &[]).fails(4, &[name, &format!("q.rq:2:{column}")]);
    }
}

#[test]
fn a_syntax_error_has_its_place() {
    ask("embedded", "SELECT ?é {\n ?é :knows }", &[]).fails(3, &["q.rq:3:12", "`}`"]);
    ask("embedded", "ASK { ?x foaf:name ?n }", &[])
        .fails(3, &["q.rq:2:10", "`foaf:` is not declared"]);
    ask("embedded", &format!("ASK {}", "{".repeat(50_000)), &[]).fails(6, &["nesting"]);
    let negated = format!("ASK {{ FILTER({}true{}) }}", "!(".repeat(60), ")".repeat(60));
    ask("embedded", &negated, &[]).fails(6, &["sparql-nesting"]);
}
