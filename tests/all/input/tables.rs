//! CSV and TSV as spreadsheets and programs save them.

use horncast::{Input, Reasoner, Syntax};

use super::read_with;
use crate::support::{Ran, Scratch, rows};

const CLEAN: &str = "plant,price\nfig,\"2,50\"\n\"ivy \"\"old\"\"\",\n";
const TRIPLES: &str = "_:b1 <urn:c:plant> \"fig\" .\n_:b1 <urn:c:price> \"2,50\" .\n\
    _:b2 <urn:c:plant> \"ivy \\\"old\\\"\" .\n";

fn read(name: &str, content: impl AsRef<[u8]>) -> Ran {
    read_with(name, content, &["--column-namespace", "urn:c:"])
}

#[test]
fn every_way_of_saving_gives_the_clean_files_triples() {
    let semicolons = "plant;price\nfig;2,50\n\"ivy \"\"old\"\"\";\n";
    let files = [
        ("a.csv", CLEAN.to_owned()),
        ("a.CSV", format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"))),
        ("a.csv", CLEAN.trim_end().replace('\n', "\r")),
        ("a.csv", semicolons.to_owned()),
        ("a.csv", format!("sep=;\n{semicolons}")),
        ("a.csv", semicolons.replace(';', "|")),
        ("a.csv", semicolons.replace(';', "\t")),
        ("a.tsv", semicolons.replace(';', "\t")),
        ("a.tsv", "plant\tprice\nfig\t2,50\nivy \"old\"\t\n".to_owned()),
        ("a.csv", format!("\n,\n{}", CLEAN.replace('\n', "\n\n , \n"))),
        ("a.csv", CLEAN.replace('\n', ",,\n")),
        ("a.csv", " plant , price\nfig, \"2,50\" \n\"ivy \"\"old\"\"\", \n".to_owned()),
    ];
    for (name, text) in files {
        let ran = read(name, &text);
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), (TRIPLES, ""), "{text:?}");
    }
    let marked = format!("\u{feff}{}", semicolons.replace(';', "\t"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read("a.csv", utf16).succeeds(), TRIPLES);
    assert_eq!(read("a.csv", "").succeeds(), "");
}

#[test]
fn a_column_is_named_by_its_title_in_the_files_namespace() {
    let text = ",größe (m),first-name\n#1,\"2\n3\",Ada\n";
    let ran = read_with("a.csv", text, &["--base", "http://e.org/t#x"]);
    assert_eq!(
        ran.fails(0, &["column 1 has no name"]).stdout,
        "_:b1 <http://e.org/t#_col.1> \"#1\" .\n_:b1 <http://e.org/t#first-name> \"Ada\" .\n\
         _:b1 <http://e.org/t#gr%C3%B6%C3%9Fe%20%28m%29> \"2\\n3\" .\n"
    );
    read_with("a.csv", CLEAN, &["--column-namespace", "c"]).fails(2, &["absolute IRI"]);
}

#[test]
fn a_single_column_is_not_split() {
    assert_eq!(rows(&read("a.csv", "tags\na;b\nc\nd;e\nf\n").succeeds()).len(), 4);
    let names = read("a.tsv", "name\nLovelace, Ada\n\"Al\" Turing, jr\n").succeeds();
    assert!(names.contains("\"Lovelace, Ada\"") && names.contains("\\\"Al\\\" Turing"), "{names}");
}

#[test]
fn rows_that_are_not_data_are_named() {
    for title in ["Nursery stock\n\n", "Nursery stock,\n,\n", "# exported\n# on Monday\n"] {
        let ran = read("a.csv", format!("{title}{CLEAN}"));
        assert_eq!(ran.fails(0, &["skipped as a title", "a.csv:1:1", "line 3"]).stdout, TRIPLES);
    }
    let labelled = read("a.csv", "Stock;;\nDate:;Monday;\na;b;c\n1;2;3\n4;5;6\n");
    assert!(labelled.fails(0, &["line 3"]).stdout.starts_with("_:b1 <urn:c:a> \"1\""));
    let joined = read("a.csv", format!("{CLEAN}plant,price\n"));
    assert_eq!(joined.fails(0, &["equal to the header", "a.csv:4:1"]).stdout, TRIPLES);
    read("a.csv", format!("{CLEAN}Total,9\n")).fails(0, &["totals", "a.csv:4:1"]);
    read("a.csv", "1,2\n3,4\n").fails(0, &["holds no names"]);
    let twice = read("a.csv", "n,n\n1,2\n").fails(0, &["several columns are named `n`"]);
    assert_eq!(twice.stdout, "_:b1 <urn:c:n> \"1\" .\n_:b1 <urn:c:n> \"2\" .\n");
}

#[test]
fn ragged_rows_and_open_quotes_are_errors() {
    read("a.csv", "a,b\n\n1,2,3\n4,5,6\n")
        .fails(3, &["a.csv:3:1", "a.csv:4:1", "3 cells", "quotes"]);
    read("a.csv", "price\n1,50\n2,75\n").fails(3, &["a.csv:2:1"]);
    read("a.csv", "a;b\n\"1\n\";2\n3\n").fails(3, &["a.csv:4:1", "1 cell,", "--lenient"]);
    let lenient = read_with("a.csv", "a,b\n1,2\n3\n", &["--lenient"]);
    assert_eq!(rows(&lenient.fails(0, &["1 row with too few cells"]).stdout).len(), 3);
    for text in ["a,b\n1,\"x\n2,y\n", "a,b\n1,\"x\n2,\"y\"\n", "a,b\n1,\"x\" y\n"] {
        read("a.csv", text).fails(3, &["a.csv:2:3", "not closed"]);
    }
    read("a.csv", b"\xd0\xcf\x11\xe0\xa1\xb1").fails(3, &["Excel"]);
}

on_engines!(rules_match_rows, |engine| {
    let scratch = Scratch::new();
    scratch.write("stock.csv", "plant,height\nfig,12\nivy,9\nfig,12\n");
    let rule = "{ ?row :plant ?p ; :height ?h . ?h math:greaterThan 10 } => { ?row :tall ?p } .";
    scratch.write_prefixed("rules.n3", rule);
    let files = ["run", "stock.csv", "rules.n3", "--column-namespace=http://example.org/"];
    let output = scratch.horncast(&[&files[..], &["--format=nt", "--engine", engine]].concat());
    if engine == "souffle" && output.status == 4 {
        return assert!(output.stderr.contains("rules.n3:2"), "{}", output.stderr);
    }
    let tall = "<http://example.org/tall> \"fig\" .";
    assert_eq!(output.succeeds(), format!("_:b1 {tall}\n_:b2 {tall}\n"));
});

#[test]
fn a_row_is_explained_by_its_line() {
    let scratch = Scratch::new();
    scratch.write("stock.csv", "plant\n\nfig\nivy\n");
    scratch.write_prefixed("goal.n3", "[] :plant \"ivy\" .");
    let namespace = "--column-namespace=http://example.org/";
    let output =
        scratch.horncast(&["explain", "stock.csv", namespace, "--goal", "goal.n3"]).succeeds();
    assert!(output.contains("stock.csv:4"), "{output}");
}

#[test]
fn the_library_takes_the_namespace() {
    let rules = Input::text(Syntax::N3, "{ ?row <urn:c:price> ?p } => { <urn:s> <urn:p> ?p } .");
    let reasoner = Reasoner::builder().rules(rules).column_namespace("urn:c:").compile().unwrap();
    let derived = reasoner.run([Input::text(Syntax::Csv, CLEAN)]).unwrap();
    let quads: Vec<String> = derived.quads.iter().map(ToString::to_string).collect();
    assert_eq!(quads, ["<urn:s> <urn:p> \"2,50\""]);
}

#[test]
fn a_title_as_wide_as_the_table_is_skipped_or_doubted() {
    for title in ["Report:,Q1\n", "Sales, north\n\n", "By Bo, 2024-01-02\n", "# a, b\n# c, d\n"] {
        let ran = read("a.csv", format!("{title}{CLEAN}"));
        assert_eq!(ran.fails(0, &["skipped as a title", "a.csv:1:1"]).stdout, TRIPLES);
    }
    for title in ["Stock list\n", "Stock list,\n"] {
        let ran =
            read("a.csv", format!("{title}plant,2024\nfig,1\nivy,2\n")).fails(0, &["skipped"]);
        assert!(ran.stdout.contains("_:b1 <urn:c:2024> \"1\""), "{}", ran.stdout);
    }
    for text in [
        "Sales,north\nplant,price\nfig,2\n",
        "# a, b\nc,d\ne,f\n",
        "a,b\n\nc,d\ne,f\n",
        "Report:,Q1\nc,2024\ne,1\n",
    ] {
        let ran = read("a.csv", text).fails(0, &["may be a title", "a.csv:1:1"]);
        assert_eq!(rows(&ran.stdout).len(), 4);
    }
    for text in
        ["#,n\n1,a\n2,b\n", "a,b\nfig,n/a\nivy,2\n", "a,b\n\nfig,1\nivy,2\n", "a,b\nc,d\ne,f\n"]
    {
        let ran = read("a.csv", text);
        assert_eq!((rows(&ran.stdout).len(), ran.stderr.as_str()), (4, ""), "{text}");
    }
    let addresses = read("a.csv", "address\nElm St 1; Bonn\nOak St 2; Rome\nAsh St; Oslo\n");
    assert!(addresses.succeeds().starts_with("_:b1 <urn:c:address> \"Elm St 1; Bonn\""));
}

#[test]
fn doubtful_quotes_between_tabs_are_named() {
    read("a.tsv", "a\tb\nbolt\t\"\nnut\t\"\n").fails(0, &["may hide rows", "a.tsv:2:"]);
    read("a.tsv", "a\tb\nc\t\"d\"\ne\t\"f\" g\n").fails(0, &["read as text", "a.tsv:3:"]);
    assert_eq!(read("a.tsv", "a\tb\nc\t\"d\ne\"\n").stderr, "");
}

#[test]
fn a_bundle_keeps_the_namespace_of_its_tables() {
    let scratch = Scratch::new();
    for (name, plant) in [("a.csv", "fig"), ("b.csv", "ivy"), ("c.csv", "oak")] {
        scratch.write(name, format!("plant\n{plant}\n"));
    }
    let replaced = |predicate: &str, inputs: &[&str], data: &[&str]| {
        let rule = format!("{{ ?r <{predicate}> ?p }} => {{ <urn:s> <urn:p> ?p }} .");
        scratch.write("r.n3", rule);
        scratch
            .horncast(&[&["compile", "r.n3", "--to", "swi", "-o", "out"], inputs].concat())
            .succeeds();
        let warnings = scratch.horncast(&[&["facts", "out"], data].concat()).fails(0, &[]).stderr;
        let run = std::process::Command::new(scratch.path().join("out/run.sh")).output().unwrap();
        (String::from_utf8(run.stdout).unwrap(), warnings.contains("--column-namespace"))
    };
    let ivy = ("<urn:s> <urn:p> \"ivy\" .\n".to_owned(), false);
    assert_eq!(replaced("urn:c:plant", &["a.csv", "--column-namespace=urn:c:"], &["b.csv"]), ivy);
    assert_eq!(replaced("a.csv#plant", &["a.csv"], &["b.csv"]), ivy);
    assert_eq!(replaced("b.csv#plant", &["a.csv"], &["a.csv", "b.csv"]), ivy);
    assert_eq!(replaced("a.csv#plant", &["a.csv", "c.csv"], &["b.csv"]), (String::new(), true));
}
