//! RDF data as people save it, and the errors for what cannot be read.

mod json_ld;
mod rdf_xml;
mod tables;

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Ran, Scratch};

const TRIPLE: &str = "<http://e.org/s> <http://e.org/p> \"café\\nnoir\" .\n";
const TURTLE: &str = "@prefix : <http://e.org/> .\n:s :p \"\"\"café\nnoir\"\"\" .\n";

fn xml(prologue: &str, properties: &str) -> String {
    format!(
        "{prologue}<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" \
         xmlns=\"http://e.org/\">\n<rdf:Description rdf:about=\"http://e.org/s\">\n\
         {properties}\n</rdf:Description>\n</rdf:RDF>\n"
    )
}

fn read_with(name: &str, content: impl AsRef<[u8]>, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write(name, content);
    scratch.horncast(&[&["run", "--all", "--format", "nq", name], options].concat())
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Ran {
    read_with(name, content, &[])
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_triples() {
    let rdf_xml = xml("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", "<p>café\nnoir</p>");
    let files = [
        ("a.TTL", TURTLE),
        ("a.trig", TURTLE),
        ("a.n3", TURTLE),
        ("a.nt", TRIPLE),
        ("a.nq", TRIPLE),
        ("déjà vu/a #1.Rdf", &rdf_xml),
    ];
    for (name, text) in files {
        let marked = format!("\u{feff}{text}");
        let forms = [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for form in forms {
            assert_eq!(read(name, &form).succeeds(), TRIPLE, "{name}: {}", form.escape_ascii());
        }
        assert_eq!(read(&format!("{name}.GZ"), gzip(text.as_bytes())).succeeds(), TRIPLE);
        assert_eq!(read(name, "").succeeds(), "");
    }
}

#[test]
fn latin1_is_read_only_where_it_is_declared() {
    let declared = xml("<?xml version='1.0' encoding='ISO-8859-1'?>", "<p>café\nnoir</p>");
    assert_eq!(read("a.rdf", latin1(&declared)).succeeds(), TRIPLE);
    read("a.ttl", latin1(TURTLE)).fails(3, &["not UTF-8", "a.ttl:2:13", "`é` in Latin-1", "iconv"]);
    read("a.rdf", latin1(&xml("", "<p>é</p>"))).fails(3, &["line 3", "declare its encoding"]);
}

#[test]
fn the_hint_for_an_undeclared_encoding_fits_the_text() {
    let samples = [
        (encoding_rs::SHIFT_JIS, "東京は日本の首都です", "SHIFT_JIS"),
        (encoding_rs::EUC_JP, "東京は日本の首都です", "EUC-JP"),
        (encoding_rs::GBK, "北京是中国的首都", "GBK"),
        (encoding_rs::BIG5, "臺北是一個很大的城市", "BIG5"),
        (encoding_rs::GBK, "北京", "iconv"),
        (encoding_rs::SHIFT_JIS, "東", "iconv"),
        (encoding_rs::SHIFT_JIS, "猫", "iconv"),
        (encoding_rs::BIG5, "一", "iconv"),
    ];
    for (encoding, text, remedy) in samples {
        let text = format!("<urn:s> <urn:p> \"{text}\" .\n");
        let ran = read("a.nt", encoding.encode(&text).0).fails(3, &["a.nt:1:", remedy]);
        assert!(!ran.stderr.contains("1252"), "{}", ran.stderr);
    }
    for (encoding, literal, remedy) in [
        (encoding_rs::SHIFT_JIS, "\"猫\"@ja", "SHIFT_JIS"),
        (encoding_rs::GBK, "\"北\"@zh", "GBK"),
        (encoding_rs::BIG5, "\"貓\"@zh-TW", "BIG5"),
    ] {
        let text = format!("<urn:s> <urn:p> {literal} .\n");
        read("a.nt", encoding.encode(&text).0).fails(3, &["if that guess reads right", remedy]);
    }
    let mixed = [TRIPLE.as_bytes(), &latin1(TRIPLE)].concat();
    read("a.nt", mixed).fails(3, &["a.nt:2:", "mix encodings"]);
}

#[test]
fn misnamed_files_are_read_or_named_for_what_they_are() {
    assert_eq!(read("a.owl", TURTLE).fails(0, &["a.owl is really Turtle"]).stdout, TRIPLE);
    let rdf_xml = xml("", "<p>café\nnoir</p>");
    assert_eq!(read("a.ttl", &rdf_xml).fails(0, &["a.ttl is really RDF/XML"]).stdout, TRIPLE);
    assert_eq!(read("data", &rdf_xml).succeeds(), TRIPLE);
    assert_eq!(read_with("a.rq", TURTLE, &["--syntax", "ttl"]).succeeds(), TRIPLE);
    read("a.nt", TURTLE).fails(3, &["a.nt:1:1", "--syntax ttl"]);
    read("a.owl", "Prefix(:=<http://e.org/>)\nOntology()").fails(3, &["functional syntax"]);
    let json = r#"{ "@id": "http://e.org/s", "http://e.org/p": "café\nnoir" }"#;
    assert_eq!(read("a.rdf", json).fails(0, &["a.rdf is really JSON-LD"]).stdout, TRIPLE);
    assert_eq!(read("data", json).succeeds(), TRIPLE);
    read("a.ttl", b"PK\x03\x04").fails(3, &["zip archive"]);
}

#[test]
fn relative_iris_resolve_against_the_file_or_the_base() {
    let text = "<#s> <urn:p> <../o> .";
    let own = read("my café/a.ttl", text).succeeds();
    assert!(own.starts_with("<file:///") && own.contains("/my%20caf%C3%A9/a.ttl#s>"), "{own}");
    let based = read_with("a.ttl", text, &["--base", "http://e.org/d/a"]).succeeds();
    assert_eq!(based, "<http://e.org/d/a#s> <urn:p> <http://e.org/o> .\n");
    read_with("a.ttl", text, &["--base", "e.org"]).fails(2, &["not an absolute IRI"]);
}

#[test]
fn standard_input_is_n3() {
    let scratch = Scratch::new();
    let file = std::fs::File::open(scratch.write("a", "{} => { <urn:s> <urn:p> <urn:o> } ."));
    let output = scratch.command(&["run", "--format", "nt", "-"]).stdin(file.unwrap()).output();
    assert_eq!(Ran::from(output.unwrap()).succeeds(), "<urn:s> <urn:p> <urn:o> .\n");
}

#[test]
fn a_blank_node_label_belongs_to_its_file() {
    let scratch = Scratch::new();
    scratch.write("a.nt", "_:x <urn:p> _:x .\n");
    scratch.write("b.trig", "_:x { _:x <urn:p> [] }");
    let output = scratch.horncast(&["run", "--all", "--format", "nq", "a.nt", "b.trig"]).succeeds();
    assert_eq!(output, "_:b1 <urn:p> _:b1 .\n_:b2 <urn:p> _:b3 _:b2 .\n");
}

#[test]
fn the_errors_of_every_file_are_shown_with_place_and_hint() {
    let scratch = Scratch::new();
    scratch.write("a.ttl", "@prefix : <urn:> .\n:a :b ex:c .\n:a :b :c .\n:a :b :c :d .\n");
    scratch.write("b.rdf", xml("", "<p rdf:resource='a b'/>\n<no:p>x</no:p>"));
    let places = ["a.ttl:2:7", "@prefix ex:", "a.ttl:4:10", "b.rdf:3:1", "b.rdf:4:1", "xmlns:ex"];
    let ran = scratch.horncast(&["run", "a.ttl", "absent.ttl", "b.rdf"]).fails(3, &places);
    assert!(ran.stderr.contains("cannot read absent.ttl") && ran.stdout.is_empty());
}

#[test]
fn an_error_far_into_a_large_file_has_its_line() {
    let good = "<urn:subject> <urn:predicate> \"some text of a usual length\" .\n".repeat(10_000);
    read("a.nt", format!("{good}<urn:s> <urn:p> .\n{good}")).fails(3, &["a.nt:10001:17"]);
}

#[test]
fn a_file_cut_short_is_an_error() {
    let rdf_xml = xml("", "<p>1</p>");
    read("a.rdf", rdf_xml.replace("</rdf:RDF>", "")).fails(3, &["ends before", "a.rdf:1:1"]);
    read("a.ttl", TURTLE.trim_end_matches([' ', '.', '\n'])).fails(3, &["a.ttl:3:"]);
    read("a.trig", "<urn:g> { <urn:s> <urn:p> 1 .\n").fails(3, &["a.trig:1:"]);
    let compressed = gzip(TRIPLE.as_bytes());
    read("a.nt.gz", &compressed[..compressed.len() - 4]).fails(3, &["cut short"]);
}

#[test]
fn lenient_mends_and_counts() {
    let turtle = "<http://e.org/a b> <urn:p> \"x\"@en_GB, <http://e.org/100%> .\n";
    read("a.ttl", turtle).fails(3, &["a.ttl:1:1", "--lenient"]);
    let ran = read_with("a.ttl", turtle, &["--lenient"]);
    let ran = ran.fails(0, &["2 invalid IRIs", "1 invalid language tag"]);
    let subject = "<http://e.org/a%20b> <urn:p>";
    assert_eq!(ran.stdout, format!("{subject} <http://e.org/100%25> .\n{subject} \"x\"@en-gb .\n"));

    let tagged = "# it's\n<urn:g> { [] <urn:p> '''\"@a_b'''@en_GB, \"@c_d\" }";
    let output = read_with("a.trig", tagged, &["--lenient"]).succeeds();
    assert!(output.contains("\"\\\"@a_b\"@en-gb <") && output.contains("\"@c_d\" <"), "{output}");

    let relative =
        read_with("a.nt", "<s> <urn:p> <urn:o> .", &["--lenient", "--base", "http://e.org/"]);
    assert_eq!(
        relative.fails(0, &["1 invalid IRI"]).stdout,
        "<http://e.org/s> <urn:p> <urn:o> .\n"
    );

    let rdf_xml = xml("", "<p xml:lang='en_GB'>x</p>");
    read("a.rdf", &rdf_xml).fails(3, &["--lenient"]);
    assert!(read_with("a.rdf", &rdf_xml, &["--lenient"]).succeeds().contains("\"x\"@en-gb"));
    read_with("a.ttl", "<urn:s> <urn:p> <urn:o .\n<urn:s> .", &["--lenient"])
        .fails(3, &["not closed"]);
}

#[test]
fn lenient_mends_backslashes_and_missing_tags() {
    let slashed = r#"<urn:a\"b\"> <urn:p\u0041> <file:///c:\users\new> . # <\"#;
    let mended = "<urn:a%5C%22b%5C%22> <urn:pA> <file:///c:%5Cusers%5Cnew> .\n";
    let datatype = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
    let untagged = format!("<http://e.org/s> <http://e.org/p> \"<\\n>\"^^<{datatype}> .");
    let plain = "<http://e.org/s> <http://e.org/p> \"<\\n>\" .\n";
    for name in ["a.nt", "a.nq", "a.ttl", "a.trig", "a.n3"] {
        read(name, slashed).fails(3, &["--lenient"]);
        assert_eq!(
            read_with(name, slashed, &["--lenient"]).fails(0, &["2 invalid IRIs"]).stdout,
            mended
        );
        assert_eq!(
            read_with(name, &untagged, &["--lenient"]).fails(0, &["through 1 "]).stdout,
            plain
        );
    }
    read("a.nt", &untagged).fails(3, &["a.nt:1:", "--lenient"]);
    let rdf_xml = xml("", &format!("<p rdf:datatype='{datatype}'>&lt;\n></p>"));
    let ran = read_with("a.rdf", rdf_xml, &["--lenient"]).fails(0, &["1 untagged rdf:langString"]);
    assert_eq!(ran.stdout, plain);
}

#[test]
fn xml_text_is_joined_across_comments_cdata_and_entities() {
    let doctype = "<!DOCTYPE rdf:RDF [\n<!-- it's <!ENTITY c 'no'> -->\n\
        <!ENTITY word '&c;é'> <!ENTITY c \"caf\"> <!ENTITY unused SYSTEM 'other.xml'>\n]>";
    let split = "<p>&word;<!-- a\ncomment -->\n<![CDATA[no]]>ir</p>";
    assert_eq!(read("a.rdf", xml(doctype, split)).succeeds(), TRIPLE);
    let opaque = read("a.rdf", xml(doctype, "<p> <![CDATA[&c;<]]></p>")).succeeds();
    assert!(opaque.contains("\" &c;<\""), "{opaque}");
    read("a.rdf", xml(doctype, "<p>&unused;</p>")).fails(3, &["external", "a.rdf:6:4"]);
    read("a.rdf", xml(doctype, "<p>&nbsp;</p>")).fails(3, &["nbsp", "a.rdf:6:"]);
    read("a.rdf", xml("<!DOCTYPE a [<!ENTITY a '&a;'>]>", "<p>&a;</p>")).fails(3, &["itself"]);
}

#[test]
fn xml_attributes_are_read_as_xml_says() {
    let properties = "<p xml:lang='en'><Thing xmlns:e='urn:' e:q='a\n\tb&#10;' xml:lang=''/></p>";
    let output = read("a.rdf", xml("", properties)).succeeds();
    assert!(output.contains("<urn:q> \"a  b\\n\" .\n"), "{output}");
}

#[test]
fn unprefixed_attributes_and_empty_xml_literals_are_read() {
    let properties = "<a parseType='Literal'><b about='x'/></a><c resource = 'urn:o'/>\
        <d rdf:parseType='Literal'/>";
    let output = read("a.rdf", xml("", properties).replace("rdf:about", "about")).succeeds();
    for part in ["/s> <http://e.org/c> <urn:o> .", "about=\\\"x\\\"></b>", "/d> \"\"^^<"] {
        assert!(output.contains(part), "no {part} in {output}");
    }
}

#[test]
fn expansion_is_bounded() {
    let level = |n: usize| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
    let doctype =
        format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{}]>", (0..12).map(level).collect::<String>());
    read("a.rdf", xml(&doctype, "<p>&e12;</p>")).fails(6, &["entity-bytes"]);
    read("a.rdf", xml(&doctype, &"<p>&e5;</p>".repeat(1_000))).fails(6, &["entity-bytes"]);

    let padded = gzip(format!("{TRIPLE}{}", " ".repeat(1 << 20)).as_bytes());
    assert_eq!(read("a.nt.gz", &padded).succeeds(), TRIPLE);
    read_with("a.nt.gz", &padded, &["--limit", "gzip-ratio=2"]).fails(6, &["gzip-ratio"]);

    let nested = "<p rdf:parseType='Resource'>".repeat(50_000) + &"</p>".repeat(50_000);
    read("a.rdf", xml("", &nested)).fails(6, &["nesting"]);
}

#[test]
fn an_error_in_respelled_turtle_shows_what_was_written() {
    let line = "<a:a> <a:b> <a:c> ~ [] {| <a:d> 1 |} {| <a:d> 2 |} . <a:x> <a:y> \"z\"@ .";
    read("a.ttl", line).fails(3, &[line, "a.ttl:1:70", "a language tag follows"]);
}

#[test]
fn lenient_keeps_a_direction_in_capitals() {
    let ran = read_with("a.n3", "<urn:s> <urn:p> \"x\"@en--LTR .", &["--lenient"]);
    assert_eq!(ran.succeeds(), "<urn:s> <urn:p> \"x\"@en--ltr .\n");
}
