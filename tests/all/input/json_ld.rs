//! JSON-LD in and out.

use super::{read, read_with};
use crate::support::{Scratch, rows};

const NAMED: &str = "<urn:fig> <http://e.org/name> \"fig\" .\n";

fn with_members(members: &str) -> String {
    format!(
        "{{\n\"@context\": {{ \"name\": \"http://e.org/name\" }},\n\"@id\": \"urn:fig\",\n{members}\n}}\n"
    )
}

#[test]
fn values_lists_and_graphs_become_quads() {
    let text = r#"{ "@context": { "@vocab": "urn:v:", "in": { "@reverse": "urn:v:has", "@type": "@id" } },
        "@id": "urn:g", "@graph": { "@id": "urn:s", "in": "urn:o", "n": [2, 0.5, true],
        "t": { "@value": "x", "@language": "AR", "@direction": "rtl" }, "l": { "@list": [] } } }"#;
    let output = read("a.jsonld", text).succeeds();
    let output = output.replace("http://www.w3.org/2001/XMLSchema#", "").replace(" <urn:g> .", "");
    let expected = "<urn:o> <urn:v:has> <urn:s>\n<urn:s> <urn:v:n> \"2\"^^<integer>\n\
        <urn:s> <urn:v:n> \"5.0E-1\"^^<double>\n<urn:s> <urn:v:n> \"true\"^^<boolean>\n\
        <urn:s> <urn:v:t> \"x\"@ar--rtl\n\
        <urn:s> <urn:v:l> <http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>";
    assert_eq!(rows(&output), rows(expected));
}

#[test]
fn what_is_written_reads_back() {
    let scratch = Scratch::new();
    let data = r#":s a :C ; :p 1, "a\\", "\"{[,:\n"@en--ltr, (:x) . :g { :s :p :o }"#;
    scratch.write_prefixed("a.trig", data);
    scratch.horncast(&["run", "--all", "a.trig", "-o", "b.jsonld"]).succeeds();
    let converted = scratch.horncast(&["convert", "a.trig", "--to", "jsonld"]).succeeds();
    assert!(converted.starts_with("[\n  {\n    \"@id\": \""), "{converted}");
    scratch.write("c.jsonld", converted);
    let as_trig = |file| {
        let quads = scratch.horncast(&["convert", file, "--to", "nq"]).succeeds();
        let parsed = oxttl::NQuadsParser::new().for_slice(&quads).map(Result::unwrap);
        let mut dataset: oxrdf::Dataset = parsed.collect();
        dataset.canonicalize(oxrdf::dataset::CanonicalizationAlgorithm::Unstable);
        dataset
    };
    assert_eq!(as_trig("a.trig").len(), 8);
    assert_eq!(as_trig("b.jsonld"), as_trig("a.trig"));
    assert_eq!(as_trig("c.jsonld"), as_trig("a.trig"));
}

#[test]
fn a_triple_term_is_counted_or_refused() {
    let scratch = Scratch::new();
    scratch.write_prefixed("a.ttl", ":s :p <<( [] :q :o )>> .");
    let ran = scratch.horncast(&["run", "--all", "a.ttl", "--format", "jsonld"]);
    assert_eq!(ran.fails(0, &["1 with a triple term"]).stdout, "[]\n");
    scratch.horncast(&["convert", "a.ttl", "--to", "jsonld"]).fails(4, &["triple term", "a.ttl:2"]);
}

#[test]
fn what_the_format_drops_is_named() {
    let unmapped = with_members(r#""name": "fig", "@Type": "T", "height": 3"#);
    let ran =
        read("a.jsonld", unmapped).fails(0, &["`@Type`, `height`", "a.jsonld:4:16", "@vocab"]);
    assert_eq!(ran.stdout, NAMED);
    read("a.json", r#"[{ "name": "fig" }]"#).fails(0, &["`name`"]);
    read("a.jsonld", with_members("\"name\": null")).fails(0, &["states no triples"]);
    let on_purpose =
        r#"{ "@context": { "x": null }, "@id": "urn:fig", "x": 1, "http://e.org/name": "fig" }"#;
    assert_eq!(read("a.jsonld", on_purpose).stderr, "");

    let spaced = with_members(r#""name": ["fig", { "@id": "urn:a b" }]"#);
    assert_eq!(read("a.jsonld", &spaced).fails(0, &["`urn:a b`", "--lenient"]).stdout, NAMED);
    let mended = read_with("a.jsonld", &spaced, &["--lenient"]).fails(0, &["1 invalid IRI"]);
    assert!(mended.stdout.contains("<urn:a%20b>") && mended.stdout.contains(NAMED), "{mended:?}");
}

#[test]
fn errors_have_their_line() {
    read("a.jsonld", with_members("\"name\": 'fig'")).fails(3, &["invalid JSON", "a.jsonld:4:9"]);
    read("a.jsonld", with_members("\"name\": [1, 2")).fails(3, &["invalid JSON", "a.jsonld:5:"]);
    let bad_id = with_members("\"name\": [\n{ \"@id\": \"urn:],\\\"\" },\n{ \"@id\": 7 },\n\"x\"]");
    read("a.jsonld", bad_id).fails(3, &["invalid JSON-LD", "a.jsonld:6:3", "hint"]);
    let untagged = r#""name": { "@value": "fig", "@type": "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString" }"#;
    read("a.jsonld", with_members(untagged)).fails(3, &["@language", "a.jsonld:4:"]);
    let upsetting = r#"{ "@context": { "p": { "@id": "urn:p", "@container": ["@graph", "@id"] } },
        "p": { "@type": { "@list": [] } } }"#;
    assert!(!read("a.jsonld", upsetting).fails(3, &["a.jsonld:2:"]).stderr.contains("panic"));
    read("a.jsonld", "[".repeat(50_000) + &"]".repeat(50_000)).fails(6, &["nesting"]);
}

#[test]
fn a_context_is_a_document() {
    let scratch = Scratch::new();
    let naming = |iri: &str| {
        format!("{{ \"@id\": \"urn:fig\",\n\"@context\": \"{iri}\", \"name\": \"fig\" }}")
    };
    scratch.write("terms/outer.jsonld", r#"{ "@context": "inner.jsonld" }"#);
    scratch.write(
        "terms/inner.jsonld",
        "\u{feff}{ \"@context\": { \"name\": \"http://e.org/name\" } }",
    );
    scratch.write("in/mapped.jsonld", naming("https://terms.example/outer"));
    scratch.write("in/outside.jsonld", naming("../terms/outer.jsonld"));
    scratch.write("beside.jsonld", naming("terms/outer.jsonld"));
    let convert =
        |arguments: &[&str]| scratch.horncast(&[&["convert", "--to=nt"], arguments].concat());
    assert_eq!(convert(&["beside.jsonld"]).succeeds(), NAMED);
    assert_eq!(
        convert(&["in/mapped.jsonld", "--map=https://terms.example/=terms"]).succeeds(),
        NAMED
    );
    convert(&["in/mapped.jsonld"])
        .fails(3, &["network is off", "mapped.jsonld:2:1", "--allow-net"]);
    convert(&["in/outside.jsonld"]).fails(3, &["outside the allowed folders"]);
    scratch.write("terms/inner.jsonld", "{ oops");
    convert(&["beside.jsonld"]).fails(3, &["inner.jsonld is not JSON", "line 1"]);
}

fn with_context(context: &str, members: &str) -> String {
    format!("{{ \"@context\": {{ \"p\": \"urn:p\"{context} }},\n{members} }}")
}

#[test]
fn an_unmapped_key_changes_nothing_wherever_it_stands() {
    let aliases = r#", "v": "@value", "g": "@graph""#;
    let cases = [
        r#""@id": "urn:s", "p": { NOTE "@value": "x" }"#,
        r#""@id": "urn:s", "p": { "@value": "x", NOTE "@language": "en" }"#,
        r#""@id": "urn:s", "p": { NOTE "@type": "urn:t", "v": "x" }"#,
        r#""@id": "urn:s", "p": { NOTE "@list": [{ NOTE "v": "x" }] }"#,
        r#""@id": "urn:s", "p": { NOTE "@set": ["x"] }"#,
        r#"NOTE "@graph": [{ "@id": "urn:s", "p": "x" }]"#,
        r#""g": { "@context": { "note": "urn:n" }, "@id": "urn:s", "p": "x" }, NOTE "@foo": 1"#,
    ];
    for members in cases {
        let with = |note| read("a.jsonld", with_context(aliases, &members.replace("NOTE", note)));
        let clean = with("").succeeds();
        assert!(clean.starts_with("<urn:s> <urn:p> ") && clean.contains("\"x\""), "{clean}");
        assert_eq!(with(r#""note": [1],"#).fails(0, &["`note`"]).stdout, clean, "{members}");
    }
}

#[test]
fn a_mapped_key_beside_a_value_is_an_error_in_any_order() {
    for value in
        ["\n\"p\": 1, \"@value\": 5", "\"@value\": 5,\n\"p\": 1", "\n\"p\": 1, \"@list\": []"]
    {
        read("a.jsonld", with_context("", &format!("\"p\": {{{value}}}")))
            .fails(3, &["a.jsonld:3:1"]);
    }
    let named = with_context("", r#""p": "x", "@graph": { "@id": "urn:s", "p": "y" }"#);
    assert!(read("a.jsonld", named).succeeds().contains("<urn:s> <urn:p> \"y\" _:b1 ."));
}

#[test]
fn arrays_within_a_list_are_lists() {
    let list = |items| {
        read("a.jsonld", with_context("", &format!(r#""p": {{ "@list": {items} }}"#))).succeeds()
    };
    let spelled_out = list(r#"[{ "@list": [1, { "@list": [2] }] }, { "@list": [] }, 3]"#);
    assert_eq!(spelled_out.matches("#first").count(), 6);
    assert_eq!(list("[[1, [2]], [], 3]"), spelled_out);
}

#[test]
fn a_json_literal_is_left_alone() {
    let json = r#"{"@foo":1,"@id":"@bob","@list":[[1]]}"#;
    let literal =
        format!("<urn:s> <urn:p> {json:?}^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON> .\n");
    for member in
        [format!(r#""j": {json}"#), format!(r#""p": {{ "@type": "@json", "@value": {json} }}"#)]
    {
        let context = r#", "j": { "@id": "urn:p", "@type": "@json" }"#;
        let ran = read("a.jsonld", with_context(context, &format!(r#""@id": "urn:s", {member}"#)));
        assert_eq!((ran.stdout, ran.stderr), (literal.clone(), String::new()));
    }
}

#[test]
fn a_dropped_name_is_shown_where_it_is_written() {
    let context = r#", "@vocab": "urn:v:", "e": "http://e.org/", "r": { "@type": "@id" }"#;
    for (member, place) in [
        (r#""p": { "@id": "@bob" }"#, ":2:15"),
        (r#""r": ["@bob"]"#, ":2:7"),
        (r#""first name": 1"#, ":2:1"),
        (r#""r": "x y""#, ":2:6"),
        (r#""r": "e:x y""#, ":2:6"),
    ] {
        read("a.jsonld", with_context(context, member)).fails(0, &["left out", place]);
    }
}

#[test]
fn records_may_each_name_their_context() {
    let scratch = Scratch::new();
    scratch.write("c.jsonld", r#"{ "@context": { "p": "urn:p", "v": "@value" } }"#);
    let record =
        |id, value| format!(r#"{{ "@id": "urn:{id}", "@context": "c.jsonld", "p": {value} }}"#);
    let run = |value| {
        scratch.write("a.jsonld", format!("[{},\n{}]", record("a", "\"x\""), record("b", value)));
        scratch.horncast(&["convert", "a.jsonld", "--to", "nq"])
    };
    let expected = "<urn:a> <urn:p> \"x\" .\n<urn:b> <urn:p> \"y\" .\n";
    assert_eq!(run(r#"{ "note": 1, "v": "y" }"#).succeeds(), expected);
    run(r#"{ "@id": 5 }"#).fails(3, &["a.jsonld:2:"]);
}
