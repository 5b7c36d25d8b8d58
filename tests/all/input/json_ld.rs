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
