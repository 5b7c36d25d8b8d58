//! Finding the ontologies that others import.

use crate::support::{Ran, Scratch, rows};

/// An ontology in `ont/` that imports these, each of which is to say `:it :has` something.
fn importing(iris: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    let imports: String = iris.iter().map(|iri| format!("; owl:imports <{iri}> ")).collect();
    scratch.write_prefixed("ont/main.ttl", &format!(":main a owl:Ontology {imports}."));
    scratch.write("q.rq", "PREFIX : <http://example.org/> SELECT ?n { :it :has [ :value ?n ] }");
    scratch
}

fn part(scratch: &Scratch, file: &str, number: u32, more: &str) {
    scratch.write_prefixed(file, &format!(":it :has [ :value {number} ] . {more}"));
}

fn catalog(scratch: &Scratch, file: &str, entries: &str) {
    let root = r#"<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">"#;
    scratch.write(file, format!("<?xml version=\"1.0\"?>\n{root}\n{entries}</catalog>"));
}

fn run(scratch: &Scratch, more: &[&str]) -> Ran {
    scratch.horncast(&[&["run", "ont/main.ttl", "q.rq", "--format", "csv"], more].concat())
}

#[track_caller]
fn assert_reads(ran: Ran, numbers: &[&str]) {
    assert_eq!(ran.stderr, "");
    assert_eq!(rows(&ran.succeeds()), [numbers, &["n"]].concat());
}

#[test]
fn a_catalog_says_where_imports_are() {
    let scratch = importing(&["urn:o:1", "urn:o:2#", "urn:o:3", "urn:lib:deep/4", "urn:again"]);
    catalog(
        &scratch,
        "ont/catalog-v001.xml",
        r#"<uri name="urn:o:1" uri="gone.ttl"/>
        <group id="Folder Repository, directory=, recursive=true" xml:base="">
          <uri name="duplicate:urn:o:1" uri="other.ttl"/>
          <uri name="urn:o:1" uri="my%20parts/caf%C3%A9.ttl"/>
          <uri name="urn:again" uri="./my parts/café.ttl"/>
        </group>
        <group xml:base="lib/"><uri name="urn:o:2" uri="two.ttl"/></group>
        <rewriteURI uriStartString="urn:lib:" rewritePrefix="elsewhere/"/>
        <rewriteURI uriStartString="urn:lib:deep/" rewritePrefix="lib/n"/>
        <nextCatalog catalog="more.xml"/>"#,
    );
    let more =
        r#"<uri name="urn:o:3" uri="lib/three.ttl"/><nextCatalog catalog="catalog-v001.xml"/>"#;
    catalog(&scratch, "ont/more.xml", more);
    catalog(&scratch, "ont/lib/catalog-v001.xml", r#"<uri name="urn:o:5" uri="../five.ttl"/>"#);
    part(&scratch, "ont/my parts/café.ttl", 1, "");
    part(&scratch, "ont/lib/two.ttl", 2, ":two owl:imports <urn:o:5> .");
    part(&scratch, "ont/lib/three.ttl", 3, "");
    part(&scratch, "ont/lib/n4.ttl", 4, "");
    part(&scratch, "ont/five.ttl", 5, "");
    part(&scratch, "ont/elsewhere/deep/4.ttl", 9, "");
    assert_reads(run(&scratch, &[]), &["1", "2", "3", "4", "5"]);
    let named_too = ["ont/catalog-v001.xml", "ont/lib/three.ttl"];
    assert_reads(run(&scratch, &named_too), &["1", "2", "3", "4", "5"]);
}

#[test]
fn a_catalog_that_is_wrong_gets_a_warning_at_its_line() {
    let (scratch, outside) = (importing(&["urn:o:1"]), Scratch::new());
    catalog(&scratch, "ont/catalog-v001.xml", r#"<uri name="urn:o:1" uri="gone.ttl"/>"#);
    run(&scratch, &[]).fails(0, &["there is no file", "catalog-v001.xml:3"]);
    catalog(&scratch, "ont/catalog-v001.xml", "<group>");
    run(&scratch, &[]).fails(0, &["a catalog of imports is left out", "catalog-v001.xml:3"]);

    part(&outside, "one.ttl", 1, "");
    let folder = outside.path().display();
    let entry = format!(r#"<uri name="urn:o:1" uri="file:{folder}/one.ttl"/>"#);
    catalog(&scratch, "ont/catalog-v001.xml", &entry);
    assert_eq!(rows(&run(&scratch, &[]).fails(0, &["outside the allowed folders"]).stdout), ["n"]);
    assert_reads(run(&scratch, &["--map", &format!("urn:any:={folder}")]), &["1"]);
}

#[test]
fn a_map_to_a_file_is_for_one_iri_and_comes_before_a_catalog() {
    let scratch = importing(&["urn:o:1", "urn:o:10"]);
    catalog(&scratch, "ont/catalog-v001.xml", r#"<uri name="urn:o:1" uri="old.ttl"/>"#);
    part(&scratch, "ont/old.ttl", 9, "");
    part(&scratch, "new.ttl", 1, "");
    part(&scratch, "rest/10.ttl", 2, "");
    assert_reads(run(&scratch, &["--map", "urn:o:1=new.ttl", "--map", "urn:o:=rest"]), &["1", "2"]);
    run(&scratch, &["--map", "urn:o:1=none.ttl"]).fails(2, &["not a folder or a file"]);
}

#[test]
fn an_import_is_met_by_a_document_that_declares_the_ontology() {
    let scratch = importing(&["urn:o:1", "urn:o:2/v7", "urn:o:3", "urn:o:4"]);
    part(&scratch, "a.ttl", 1, "<urn:o:1#> a owl:Ontology .");
    part(&scratch, "b.ttl", 2, "<urn:o:2> a owl:Ontology ; owl:versionIRI <urn:o:2/v7> .");
    part(&scratch, "c.ttl", 3, "<urn:o:3> a owl:Ontology .");
    assert_reads(run(&scratch, &["a.ttl", "b.ttl", "--map", "urn:o:4=c.ttl"]), &["1", "2", "3"]);
}

#[test]
fn an_importer_does_not_meet_its_own_import_by_typing_it() {
    let scratch = importing(&[]);
    scratch
        .write_prefixed("ont/main.ttl", ":main owl:imports <urn:o:1> . <urn:o:1> a owl:Ontology .");
    part(&scratch, "a.ttl", 1, "");
    assert_reads(run(&scratch, &["--map", "urn:o:1=a.ttl"]), &["1"]);
}

#[test]
fn a_file_that_has_merged_its_import_in_gets_no_warning() {
    let scratch = importing(&[]);
    let header = ":main owl:imports <urn:o:1> . <urn:o:1> a owl:Ontology";
    part(&scratch, "ont/main.ttl", 1, &format!("{header} ; owl:versionInfo 2 ."));
    assert_reads(run(&scratch, &[]), &["1"]);
    part(&scratch, "ont/main.ttl", 1, &format!("{header} ."));
    run(&scratch, &[]).fails(0, &["is left out"]);
}

#[test]
fn needs_swi_new_data_gets_the_imports_of_its_imports_from_the_bundle() {
    let scratch = importing(&["urn:o:2"]);
    part(&scratch, "top.ttl", 2, "<urn:o:2> a owl:Ontology ; owl:imports <urn:o:1> .");
    part(&scratch, "base.ttl", 1, "<urn:o:1> a owl:Ontology .");
    scratch.write_prefixed("rules.n3", "{ [] :value ?n } => { :it :sees ?n } .");
    let compile = ["compile", "ont/main.ttl", "rules.n3", "--to", "swi", "-o", "bundle"];
    let maps = ["--map", "urn:o:2=top.ttl", "--map", "urn:o:1=base.ttl"];
    scratch.horncast(&[&compile[..], &maps].concat()).succeeds();
    scratch.horncast(&["facts", "bundle", "ont/main.ttl"]).succeeds();
    let script = std::process::Command::new(scratch.path().join("bundle/run.sh")).output();
    let seen = Ran::from(script.unwrap()).succeeds();
    assert!(seen.contains("\"1\"") && seen.contains("\"2\""), "{seen}");
}
