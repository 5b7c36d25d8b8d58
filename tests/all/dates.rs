//! Dates, times and durations in N3, SPARQL and the preludes, and text where a number belongs.

use crate::support::{Ran, Scratch};

const DATA: &str = r#"
:ann :born "2000-03-01"^^xsd:date . :bob :born "2000-03-02"^^xsd:date .
:now :is "2018-03-01"^^xsd:date . :law :age "P18Y"^^xsd:yearMonthDuration .
"#;
const ADULTS: &str = "{ ?who :born ?born . :now :is ?now . :law :age ?age .
    (?now ?born) math:difference ?d . ?d math:notLessThan ?age } => { ?who a :Adult } .";

fn run(engine: &str, program: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", program);
    scratch.horncast(&[&["run", "rules.n3", "--engine", engine], options].concat())
}

/// The subjects and objects of the `:is` triples that premises give, as `ann 18; bob 17`.
fn conclusions(engine: &str, premises: &[&str]) -> Vec<String> {
    let rule = |(n, premise)| format!("{{ {premise} }} => {{ ?who :is{n} ?x }} .\n");
    let rules: String = premises.iter().enumerate().map(rule).collect();
    let ran = run(engine, &format!("{DATA}{rules}"), &["--format", "nt"]);
    assert_eq!(ran.stderr, "");
    let triples = ran.succeeds().replace("<http://example.org/", "").replace('>', "");
    let row = |line: &str, n| {
        let (who, value) = line.split_once(&format!(" is{n} "))?;
        Some(format!("{who} {}", value.split('"').nth(1)?))
    };
    let rows = |n| triples.lines().filter_map(|line| row(line, n)).collect::<Vec<_>>().join("; ");
    (0..premises.len()).map(rows).collect()
}

on_engines!(one_is_of_age_on_the_birthday, [embedded, needs_swi, needs_xsb], |engine| {
    let tests = [
        "(?born ?age) math:sum ?day . ?now math:notLessThan ?day",
        "(?age ?born) math:sum ?day . ?day math:equalTo ?now",
        "(?now ?age) math:difference ?day . ?born math:notGreaterThan ?day",
        "(?now ?born) math:difference ?d . ?d math:notLessThan \"P18Y\"^^xsd:duration",
        "(?now ?born) math:difference ?d . ?age math:notGreaterThan ?d",
        "(?now ?born) math:difference ?d . ?d math:greaterThan \"P17Y11M27D\"^^xsd:duration",
        "(?now ?born) math:difference ?d . [] log:notIncludes { ?d math:lessThan ?age }",
        "((?now ?born)!math:difference \"P1Y\"^^xsd:duration) math:integerQuotient 18",
        "(18 \"P1Y\"^^xsd:duration) math:product ?y . (?born ?y) math:sum ?now",
        "(\"P17Y\"^^xsd:duration \"P1Y\"^^xsd:duration) math:sum ?y . (?born ?y) math:sum ?now",
        "((?age 2)!math:product ?age) math:difference ?y . (?born ?y) math:sum ?now",
        "(?age \"P1D\"^^xsd:duration) math:sum ?y . (?born ?y) math:sum \"2018-03-02\"^^xsd:date",
        "(18 \"P1Y\"^^xsd:duration) math:product ?y . (?now ?born) math:difference ?d . ?d math:equalTo ?y",
        "(?now ?born) math:difference ?d . ?d math:equalTo ?age",
        "(?now ?born) math:difference ?age",
        "(?now ?born) math:difference \"P18Y\"^^xsd:duration",
    ];
    let given = "?who :born ?born . :now :is ?now . :law :age ?age . ?x log:equalTo 1";
    let premises = tests.map(|test| format!("{given} . {test}"));
    assert_eq!(conclusions(engine, &premises.each_ref().map(String::as_str)), ["ann 1"; 16]);
});

on_engines!(seconds_become_dates_by_the_calendar, [embedded, needs_swi, needs_xsb], |engine| {
    let start = "\"2023-01-31T22:00:00-05:00\"^^xsd:dateTime";
    let (month, day) = ("\"P1M\"^^xsd:duration", "\"P1D\"^^xsd:duration");
    let (sums, expected): (Vec<_>, Vec<_>) = [
        (format!("({start} {month}) math:sum ?s"), "dateTime", "2023-03-01T03:00:00Z"),
        (format!("({start} {month}) math:difference ?s"), "dateTime", "2023-01-01T03:00:00Z"),
        (format!("({start} {month} {month}) math:sum ?s"), "dateTime", "2023-04-01T03:00:00Z"),
        (
            format!(
                "(?b {month}) math:sum ?s . (?a {day}) math:sum ?b . ({start} {month}) math:sum ?a"
            ),
            "dateTime",
            "2023-04-02T03:00:00Z",
        ),
        (format!("(\"2024-02-28+02:00\"^^xsd:date {day}) math:sum ?s"), "date", "2024-02-29+02:00"),
        ("(90000 0.5) math:sum ?s".to_owned(), "duration", "P1DT1H0.5S"),
        ("(12 2) math:sum ?s".to_owned(), "yearMonthDuration", "P1Y2M"),
    ]
    .into_iter()
    .map(|(sum, name, text)| {
        let literal = format!("(?text xsd:{name}) log:dtlit ?s, ?x");
        (format!("?who :is [] . {sum} . {literal}"), format!("now {text}"))
    })
    .unzip();
    assert_eq!(conclusions(engine, &sums.iter().map(String::as_str).collect::<Vec<_>>()), expected);
});

on_engines!(moments_of_each_type_are_compared, |engine| {
    let pairs = [
        ("dateTimeStamp", "2020-01-01T00:30:00+01:00", "2020-01-01T00:00:00Z"),
        ("time", "10:00:00+02:00", "09:00:00Z"),
        ("gYear", "0999", "2001Z"),
        ("gYearMonth", "2001-02", "2001-11"),
    ];
    let premises = pairs.map(|(name, early, late)| {
        format!("?who :is [] . ?x log:equalTo 1 . \"{early}\"^^xsd:{name} math:lessThan \"{late}\"^^xsd:{name}")
    });
    assert_eq!(conclusions(engine, &premises.each_ref().map(String::as_str)), ["now 1"; 4]);
});

#[test]
fn needs_swi_a_bundle_keeps_the_calendar_for_data_that_comes_later() {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", ADULTS);
    scratch.write_prefixed("data.ttl", DATA);
    scratch.horncast(&["compile", "rules.n3", "--to", "swi", "-o", "bundle"]).succeeds();
    scratch.horncast(&["facts", "bundle", "data.ttl"]).succeeds();
    let script = std::process::Command::new(scratch.path().join("bundle/run.sh")).output();
    let adults = Ran::from(script.unwrap()).succeeds();
    assert!(adults.contains("ann") && !adults.contains("bob"), "{adults}");
}

#[test]
fn needs_souffle_stops_at_arithmetic_on_a_date() {
    run("souffle", &format!("{DATA}{ADULTS}"), &[]).fails(4, &["rules.n3"]);
    let numbers = ":a :born 1 . :now :is 20 . :law :age 18 ; :term \"P1Y\"^^xsd:duration .";
    assert!(run("souffle", &format!("{numbers}{ADULTS}"), &[]).succeeds().contains(":a a :Adult"));
}

fn answers(engine: &str, query: &str) -> String {
    let scratch = Scratch::new();
    scratch.write_prefixed("data.ttl", DATA);
    let prologue = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>";
    scratch.write("q.rq", format!("{prologue}\n{query}"));
    let ran = scratch.horncast(&["run", "data.ttl", "q.rq", "--engine", engine, "--format", "csv"]);
    assert_eq!(ran.stderr, "", "{query}");
    let table = ran.succeeds().replace("http://example.org/", "");
    table.lines().skip(1).collect::<Vec<_>>().join(" ")
}

on_engines!(sparql_computes_with_dates, [embedded, needs_swi, needs_xsb], |engine| {
    for test in [
        "FILTER(?born + ?age <= ?now)",
        "FILTER(?now - ?born >= ?age)",
        "BIND(?now - ?born AS ?d) FILTER(?d >= 'P18Y'^^xsd:duration)",
        "FILTER(?now - ?born = 'P6574D'^^xsd:dayTimeDuration)",
    ] {
        let given = "?who :born ?born . :now :is ?now . :law :age ?age";
        assert_eq!(answers(engine, &format!("SELECT ?who {{ {given} {test} }}")), "ann", "{test}");
    }
    let (values, expected): (Vec<_>, Vec<_>) = [
        ("YEAR(?t)", "-17000"),
        ("SECONDS(?t)", "1.5"),
        ("TIMEZONE(?t)", "-PT5H"),
        ("TZ(?t)", "-05:00"),
        ("STRLEN(TZ('2001-01-01'^^xsd:date))", "0"),
        ("DAY('2001-01-31T24:00:00'^^xsd:dateTime)", "1"),
        ("xsd:date(?t) + 'P1M'^^xsd:duration", "-17000-02-28-05:00"),
        ("xsd:dateTime('2001-02-30T00:00:00')", ""),
        ("'P1Y'^^xsd:duration = 'P12M'^^xsd:yearMonthDuration", "true"),
        ("?t < '0001-01-01T00:00:00Z'^^xsd:dateTime", "true"),
        ("?t < '10:00:00'^^xsd:time", ""),
        ("'2001'^^xsd:gYear + 1", ""),
    ]
    .into_iter()
    .unzip();
    let columns: String =
        values.iter().zip(0..).map(|(it, n)| format!("({it} AS ?v{n})")).collect();
    let given = "VALUES ?t { '-17000-01-31T10:00:01.5-05:00'^^xsd:dateTimeStamp }";
    assert_eq!(answers(engine, &format!("SELECT {columns} {{ {given} }}")), expected.join(","));
});

#[test]
fn order_by_takes_dates_and_durations_by_value() {
    let values =
        "'P1Y'^^xsd:duration '10000-01-01'^^xsd:date 'P2M'^^xsd:duration '-0001'^^xsd:gYear
        '9999-01-01T00:00:00Z'^^xsd:dateTimeStamp '-0002'^^xsd:gYear";
    assert_eq!(
        answers("embedded", &format!("SELECT ?v {{ VALUES ?v {{ {values} }} }} ORDER BY ?v")),
        "-0002 -0001 9999-01-01T00:00:00Z 10000-01-01 P2M P1Y"
    );
}

on_engines!(a_prelude_takes_temporal_literals_by_value, |engine| {
    let program = r#":a :term "P1Y"^^xsd:duration ; :at "12345-12-31T24:00:00Z"^^xsd:dateTime .
        :b :term "P12M"^^xsd:yearMonthDuration ; :at "12346-01-01T00:00:00Z"^^xsd:dateTimeStamp .
        :c :term "P365D"^^xsd:duration ; :at "soon"^^xsd:date .
        { :a :term ?d ; :at ?t . ?who :term ?d ; :at ?t } => { ?who a :Alike } ."#;
    let found = run(engine, program, &["--prelude", "rdfs", "--format", "nt"]).succeeds();
    let is_alike =
        |who| found.lines().any(|line| line.starts_with(who) && line.ends_with("/Alike> ."));
    assert!(is_alike("<http://example.org/b>") && !is_alike("<http://example.org/c>"), "{found}");
});

#[test]
fn months_without_their_date_get_a_warning_where_it_matters() {
    let rules = "{ ?who :born ?born . :now :is ?now . (?now ?born) math:difference ?d } => { ?who :lived ?d } .
        { ?who :lived ?d . ?d math:notLessThan \"P17Y\"^^xsd:duration } => { ?who a :Driver } .
        { ?who :lived ?d . ?d math:notLessThan \"P18Y\"^^xsd:duration } => { ?who a :Adult } .";
    let warnings = run("embedded", &format!("{DATA}{rules}"), &[]).stderr;
    assert!(warnings.contains("1 value, \"P18Y\", whose months"), "{warnings}");
    assert_eq!(warnings.matches("whose months").count(), 1, "{warnings}");
}

on_engines!(stored_seconds_that_meet_months_get_a_warning, [embedded, needs_swi], |engine| {
    let warns = |computed: &str, used: &str| {
        let given = "?who :born ?born . :now :is ?now . :law :age ?age";
        let rules = format!(
            "{{ {given} . {computed} ?s }} => {{ ?who :has ?s }} .
             {{ {given} . ?who :has ?s . {used} }} => {{ ?who a :Found }} ."
        );
        run(engine, &format!("{DATA}{rules}"), &[]).stderr.contains("has stored bare seconds")
    };
    assert!(warns("(?now ?born) math:difference", "?s math:notLessThan ?age"));
    assert!(warns("(?age 2) math:product", "(?born ?s) math:sum ?day"));
    assert!(warns("(?born ?age) math:sum", "(?s ?age) math:sum ?day"));
    assert!(!warns("(?born ?age) math:sum", "?s math:notGreaterThan ?now"));
    assert!(!warns("(?now ?born) math:difference", "?s math:lessThan \"P9D\"^^xsd:duration"));
});

on_engines!(in_sparql_no_month_equals_any_days, [embedded, needs_swi, needs_xsb], |engine| {
    let query = "SELECT ?a ?b ?c { :law :age ?age
        BIND('P1M'^^xsd:duration = 'P30DT10H29M6S'^^xsd:duration AS ?a)
        BIND(?age = 'P216M'^^xsd:duration AS ?b) BIND(?age != 'PT568025136S'^^xsd:duration AS ?c) }";
    assert_eq!(answers(engine, query), "false,true,true");
});

#[test]
fn text_that_is_no_number_gets_a_warning_with_a_count_and_an_example() {
    let data =
        ":a :costs \"12,50\" . :b :costs \"3 EUR\"^^xsd:decimal . :c :costs \"4\", 9, :unknown .";
    for premise in [
        "[] :costs ?c . (?c 2) math:product ?x",
        "[] :costs ?x . ?x math:greaterThan 5",
        "(?c { [] :costs ?c } ?all) log:collectAllIn [] . ?all math:sum ?x",
        "(?c { [] :costs ?c } ?all) log:collectAllIn [] . ?all list:reverse ?r . ?r math:max ?x",
    ] {
        let ran = run("embedded", &format!("{data} {{ {premise} }} => {{ :bill :is ?x }} ."), &[]);
        assert!(ran.stderr.contains("2 values, such as \"12,50\""), "{premise}: {}", ran.stderr);
    }
    let year = "{ \"1990\"^^xsd:gYear math:lessThan 2000 } => { :a :is :old } .";
    assert!(run("embedded", year, &[]).stderr.contains("compared with other dates"));
    assert_eq!(
        answers("embedded", "SELECT ?x { VALUES (?x ?y) { ('a' 'b') } FILTER(?x < ?y) }"),
        "a"
    );
}
