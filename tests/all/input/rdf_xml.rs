//! The grammar of RDF/XML, where its parser needs a guard.

use super::{read, read_with, xml};
use crate::support::{Scratch, rows};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const ITS: &str = "xmlns:its='http://www.w3.org/2005/11/its'";

/// The triples that some properties of `<s>` give, with the namespaces left out.
#[track_caller]
fn triples(properties: &str) -> Vec<String> {
    short(&read("a.rdf", xml("", properties)).succeeds())
}

fn short(output: &str) -> Vec<String> {
    rows(&output.replace("http://e.org/", "").replace(RDF, "rdf:").replace(" .\n", "\n"))
}

#[test]
fn xml_literals_are_in_exclusive_canonical_form() {
    let cases = [
        ("", ""),
        (" a &amp; &#62; \"b\"&#13;<![CDATA[<]]> ", " a &amp; &gt; \"b\"&#xD;&lt; "),
        (
            "<b/><b xmlns=''><!-- c --><?p  d?></b>",
            "<b xmlns=\"urn:d\"></b><b><!-- c --><?p d?></b>",
        ),
        (
            "<b><i xmlns:un='urn:u'/><i xmlns=''/></b>",
            "<b xmlns=\"urn:d\"><i></i><i xmlns=\"\"></i></b>",
        ),
        (
            "<y:b z='&quot;\n&#9;>' y:a='1' x:c='2' xml:lang='de'><x:i/></y:b>",
            "<y:b xmlns:x=\"urn:2\" xmlns:y=\"urn:1\" z=\"&quot; &#x9;>\" xml:lang=\"de\" y:a=\"1\" \
             x:c=\"2\"><x:i></x:i></y:b>",
        ),
        (
            "<x:b rdf:about='x'/>",
            &format!("<x:b xmlns:rdf=\"{RDF}\" xmlns:x=\"urn:2\" rdf:about=\"x\"></x:b>"),
        ),
    ];
    for (content, canonical) in cases {
        for parse_type in ["Literal", "Other"] {
            let scope = "xmlns='urn:d' xmlns:x='urn:2' xmlns:y='urn:1' xml:lang='en'";
            let property = format!("<y:p {scope} rdf:parseType='{parse_type}'>{content}</y:p>");
            let literal = format!("{canonical:?}^^<{RDF}XMLLiteral>");
            let output = read("a.rdf", xml("", &property)).succeeds();
            assert_eq!(output, format!("<http://e.org/s> <urn:1p> {literal} .\n"));
        }
    }
}

#[test]
fn lines_keep_their_numbers_after_a_literal() {
    let properties =
        "<p rdf:parseType='Literal'><b\n>&#10;&#10;\n</b></p>\n<p rdf:resource='a b'/>";
    read("a.rdf", xml("", properties)).fails(3, &["a.rdf:6:1"]);
    read("a.rdf", xml("", "<p rdf:parseType='Literal'>\n<no:b/></p>"))
        .fails(3, &["a.rdf:4:1", "`no`"]);
}

#[test]
fn a_base_is_resolved_against_the_one_around_it() {
    let properties = "<p xml:base='' rdf:resource=''/><q xml:base='sub/'>\
        <rdf:Description xml:base='../up/x#y' rdf:ID='i'><r rdf:resource='z'/></rdf:Description></q>";
    let output =
        read_with("a.rdf", xml("", properties), &["--base", "http://e.org/d/a"]).succeeds();
    assert_eq!(short(&output), ["<d/up/x#i> <r> <d/up/z>", "<s> <p> <d/a>", "<s> <q> <d/up/x#i>"]);
}

#[test]
fn what_the_grammar_forbids_is_an_error_at_its_line() {
    let forbidden = [
        "<p rdf:about='urn:o'/>",
        "<p about='urn:o'/>",
        "<p rdf:resource='urn:o' rdf:nodeID='n'/>",
        "<p rdf:resource='urn:o' resource='urn:o2'/>",
        "<p rdf:resource='urn:o' rdf:datatype='urn:t'/>",
        "<p rdf:resource='urn:o'>text</p>",
        "<p rdf:resource='urn:o'><C/></p>",
        "<p rdf:value='v'>text</p>",
        "<p rdf:type='urn:C'>text</p>",
        "<p rdf:datatype='urn:t' rdf:value='v'/>",
        "<p rdf:datatype='urn:t'><C/></p>",
        "<p rdf:parseType='Resource' rdf:nodeID='n'/>",
        "<p rdf:parseType='Resource' rdf:value='v'/>",
        "<p rdf:parseType='Collection' rdf:type='urn:C'/>",
        "<p rdf:parseType='Literal' rdf:datatype='urn:t'>x</p>",
        "<p rdf:parseType='Collection'>text</p>",
        "<p rdf:parseType='Triple' rdf:version='1.2'><C/><rdf:Description/></p>",
        "<p rdf:annotation='urn:a' rdf:annotationNodeID='n'>x</p>",
        "<p><C/><C/></p>",
        "<p>text<C/></p>",
        "<p><C rdf:resource='urn:o'/></p>",
        "<p><C rdf:datatype='urn:t'/></p>",
        "<p><C rdf:parseType='Resource'/></p>",
        "<p><C rdf:annotation='urn:a'/></p>",
        "<p><C rdf:about='urn:o' rdf:ID='i'/></p>",
        "<p><C rdf:bagID='b'/></p>",
        "<p><C rdf:Description='d'/></p>",
        "<p><C name='n'/></p>",
        "<p><rdf:li/></p>",
        "<p rdf:ID='i'>x</p><q rdf:ID='i'>y</q>",
        "<p xmlns:a='urn:' xmlns:b='urn:' a:q='1' b:q='2'/>",
        "<p rdf:resource='urn:o/><q rdf:resource='/>",
        "<1st>x</1st>",
        "<rdf:Description/>",
        &format!("<p rdf:datatype='{RDF}langString'>x</p>"),
    ];
    for properties in forbidden {
        let ran = read("a.rdf", xml("", properties));
        assert!(ran.status == 3 && ran.stdout.is_empty(), "{properties}: {ran:?}");
        ran.fails(3, &["a.rdf:3:", "hint"]);
    }
    let whole = xml("", "<p>x</p>");
    read("a.rdf", whole.replacen("xmlns=", "rdf:value='v' xmlns=", 1)).fails(3, &["on `rdf:RDF`"]);
    read("a.rdf", whole.repeat(2)).fails(3, &["second root", "a.rdf:6:1"]);
}

#[test]
fn an_empty_language_is_no_fault_beside_one() {
    let ran = read("a.rdf", xml("", "<p xml:lang=''>x</p>\n<p rdf:resource='a b'/>"));
    assert!(!ran.fails(3, &["a.rdf:4:1"]).stderr.contains("a.rdf:3:"));
}

#[test]
fn a_type_alone_makes_a_node_and_a_tag_is_kept() {
    assert_eq!(triples("<p rdf:type='urn:C'/>"), ["<s> <p> _:b1", "_:b1 <rdf:type> <urn:C>"]);
    let tagged = format!("<p xml:lang='en' rdf:datatype='{RDF}langString'>x</p>");
    assert_eq!(triples(&tagged), ["<s> <p> \"x\"@en"]);
}

#[test]
fn a_direction_is_inherited() {
    let properties = format!(
        "<p {ITS} rdf:version='1.2' its:dir='rtl' xml:lang='ar'><rdf:Description rdf:about='urn:o'>\
         <a>x</a><b its:dir='ltr'>x</b><c xml:lang=''>x</c></rdf:Description></p>"
    );
    let expected = [
        "<s> <p> <urn:o>",
        "<urn:o> <a> \"x\"@ar--rtl",
        "<urn:o> <b> \"x\"@ar--ltr",
        "<urn:o> <c> \"x\"",
    ];
    assert_eq!(triples(&properties), expected);
}

#[test]
fn what_needs_version_1_2_is_never_dropped_in_silence() {
    let quoting = "<p rdf:parseType='Triple'><C rdf:about='urn:a'/></p>";
    let versioned = quoting.replace("<p ", "<p rdf:version='1.2' ");
    assert_eq!(triples(&versioned), ["<s> <p> <<( <urn:a> <rdf:type> <C> )>>"]);
    let hints = ["left out", "a.rdf:3:", "rdf:version=\"1.2\""];
    assert_eq!(read("a.rdf", xml("", quoting)).fails(0, &hints).stdout, "");
    read("a.rdf", xml("", &format!("<p {ITS} its:dir='rtl' xml:lang='ar'>x</p>"))).fails(0, &hints);
}

#[test]
fn lenient_mends_ids_and_names() {
    let properties = "<p><rdf:Description rdf:ID='2.5'><1st rdf:nodeID='7'/></rdf:Description></p>\
        <q><rdf:Description rdf:ID='2.5'/></q><r rdf:bagID='b' rdf:ID='a b' rdf:nodeID='7'/>";
    read("a.rdf", xml("", properties)).fails(3, &["`2.5`", "a.rdf:3:", "--lenient"]);
    let ran = read_with("a.rdf", xml("", properties), &["--lenient", "--base", "http://e.org/d"]);
    let ran = ran.fails(
        0,
        &["3 invalid IDs", "1 repeated rdf:ID", "1 invalid XML name", "1 stray attribute"],
    );
    let triples = short(&ran.stdout);
    let expected =
        ["<s> <p> <d#2.5>", "<s> <q> <d#2.5>", "<d#2.5> <1st> _:b1", "<d#a%20b> <rdf:object> _:b1"];
    assert!(expected.iter().all(|it| triples.contains(&it.to_string())), "{triples:?}");
}

#[test]
fn deep_triple_terms_are_read_on_any_thread() {
    let (start, end) =
        ("<p rdf:parseType='Triple' rdf:version='1.2'><rdf:Description>", "</rdf:Description></p>");
    let scratch = Scratch::new();
    scratch
        .write("a.rdf", xml("", &format!("{}<q>x</q>{}", start.repeat(1_900), end.repeat(1_900))));
    let output = scratch.horncast(&["convert", "a.rdf", "a.rdf", "a.rdf", "--to", "nt"]).succeeds();
    assert_eq!(output.matches("<<(").count(), 3 * 1_900);
}

/// A server reads its store leniently.
#[test]
fn lenient_takes_what_the_first_release_took() {
    let literal = |xml: &str| format!("\"{xml}\"^^<rdf:XMLLiteral>");
    let cases = [
        ("<p rdf:resource='urn:o' rdf:datatype='urn:t'/>", "<urn:o>"),
        ("<p rdf:resource='urn:x' resource='urn:o'/>", "<urn:o>"),
        ("<p rdf:resource='urn:x' rdf:resource='urn:o'/>", "<urn:o>"),
        ("<p rdf:about='urn:o'>x</p>", "\"x\""),
        ("<p rdf:type='urn:C'>x</p>", "\"x\""),
        ("<p rdf:type='urn:C' rdf:datatype='urn:t'>x</p>", "\"x\"^^<urn:t>"),
        ("<p rdf:datatype='urn:t'><rdf:Description rdf:about='urn:o'/></p>", "<urn:o>"),
        ("<p rdf:parseType='Resource' rdf:resource='urn:o' rdf:nodeID='n' rdf:value='v'/>", "_:b1"),
        (
            "<p><rdf:Description rdf:about='urn:o' rdf:resource='urn:x' rdf:parseType='x'/></p>",
            "<urn:o>",
        ),
        ("<p rdf:resource='urn:o' rdf:Description='d' rdf:version='3'/>", "<urn:o>"),
        ("<p rdf:resource='urn:o' xml:note='a<b'/>", "<urn:o>"),
        ("<p rdf:parseType='Literal'><no:b/></p>", &literal("<no:b></no:b>")),
        (&format!("<p {ITS} rdf:version='1.2' its:dir='up' xml:lang='en'>x</p>"), "\"x\"@en"),
        ("<p>x</p><q rdf:version='1.2' rdf:parseType='Triple'>text</q>", "\"x\""),
    ];
    for (properties, object) in cases {
        let strict = read("a.rdf", xml("", properties));
        assert_eq!(strict.status, 3, "{properties}");
        let ran =
            read_with("a.rdf", xml("", properties), &["--lenient"]).fails(0, &["let through"]);
        assert_eq!(short(&ran.stdout), [format!("<s> <p> {object}")], "{properties}");
    }
}

#[test]
fn an_error_shows_the_line_as_it_was_written() {
    let properties = "<q rdf:parseType='Literal'><b>x\ny</b></q><!-- c\n --><r resource='a b'/>";
    read("a.rdf", xml("", properties)).fails(3, &["a.rdf:5:5", " --><r resource='a b'/>"]);
    let line = "<p>&e;</p><r rdf:resource='a b'/>";
    read("a.rdf", xml("<!DOCTYPE a [<!ENTITY e 'some\ntext'>]>", line))
        .fails(3, &["a.rdf:4:11", line]);
}

#[test]
fn a_hint_fits_its_fault() {
    for (properties, hint) in [
        (&*format!("<p {ITS} rdf:version='1.2' its:dir='up'>x</p>"), "`ltr` or `rtl`"),
        ("<p>&#0;</p>", "a character that XML allows"),
        ("<p rdf:version='1.2' rdf:parseType='Triple'><C><q>1</q></C></p>", "one property"),
        ("text", "alternate"),
    ] {
        read("a.rdf", xml("", properties)).fails(3, &[hint]);
    }
}
