//! Telling a text's syntax from its name, its media type or its first lines.

use crate::syntax::Syntax;

const METALOG_NAMESPACE: &str = "http://www.w3.org/RDF/Metalog";

/// The syntax that a file name's extension stands for, in any case and also before `.gz`.
pub fn syntax_of_name(name: &str) -> Option<Syntax> {
    let name = name.to_ascii_lowercase();
    Some(match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
        "n3" => Syntax::N3,
        "ttl" => Syntax::Turtle,
        "nt" => Syntax::NTriples,
        "nq" => Syntax::NQuads,
        "trig" => Syntax::TriG,
        "rdf" | "owl" | "xml" | "rdfs" => Syntax::RdfXml,
        "jsonld" | "json" => Syntax::JsonLd,
        "csv" => Syntax::Csv,
        "tsv" => Syntax::Tsv,
        "triple" | "trp" => Syntax::Triple,
        "metalog" | "ml" => Syntax::Metalog,
        "rq" | "sparql" => Syntax::Sparql,
        _ => return None,
    })
}

/// The syntax that a `Content-Type` stands for.
pub fn syntax_of_media_type(media_type: &str) -> Option<Syntax> {
    Some(match media_type.split(';').next()?.trim().to_ascii_lowercase().as_str() {
        "text/n3" | "text/rdf+n3" | "application/n3" => Syntax::N3,
        "text/turtle" | "application/x-turtle" | "application/turtle" => Syntax::Turtle,
        "application/n-triples" => Syntax::NTriples,
        "application/n-quads" | "text/x-nquads" => Syntax::NQuads,
        "application/trig" | "application/x-trig" => Syntax::TriG,
        "application/rdf+xml" | "application/xml" | "text/xml" => Syntax::RdfXml,
        "application/ld+json" => Syntax::JsonLd,
        "text/csv" => Syntax::Csv,
        "text/tab-separated-values" => Syntax::Tsv,
        "application/sparql-query" => Syntax::Sparql,
        _ => return None,
    })
}

/// Whether a text starts with XML markup. An IRI in angle brackets does not count.
pub(super) fn is_xml(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix('<') else { return false };
    if ["?xml", "!--", "!DOCTYPE", "!doctype"].iter().any(|start| rest.starts_with(start)) {
        return true;
    }
    let after_name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || ":_-.".contains(c));
    let name = &rest[..rest.len() - after_name.len()];
    let has_attributes = after_name.starts_with(char::is_whitespace)
        && after_name.split('>').next().is_some_and(|tag| tag.contains('='));
    !name.is_empty() && (has_attributes || text.trim_end().ends_with(&format!("</{name}>")))
}

/// Whether a text is a JSON object or an array of them, or starts as only JSON-LD does.
pub(super) fn is_json(text: &str) -> bool {
    let start: String = text.chars().filter(|it| !it.is_whitespace()).take(16).collect();
    let Some(key) = start.strip_prefix('[').unwrap_or(&start).strip_prefix("{\"") else {
        return false;
    };
    key.starts_with("@context\":") || serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

/// Whether a text that is not XML starts as Turtle does.
pub(super) fn is_turtle(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
    let start: String = first.chars().take(7).flat_map(char::to_lowercase).collect();
    let is_iri = first.starts_with('<') && first.split('>').next().is_some_and(is_iri_like);
    is_iri
        || ["@prefix", "@base", "prefix ", "base ", "_:", "["].iter().any(|s| start.starts_with(s))
}

/// Whether Turtle may have a list, in brackets or as cells.
pub(super) fn may_have_lists(text: &str) -> bool {
    ["(", ":rest", "#rest"].iter().any(|mark| text.contains(mark))
}

fn is_iri_like(text: &str) -> bool {
    !text.contains(char::is_whitespace) && (text == "<" || text.contains(['/', '#', ':']))
}

/// Whether XML holds Metalog rules.
pub(super) fn is_metalog(xml: &str) -> bool {
    let mut tags = xml.split('<').skip(1);
    let Some(root) = tags.find(|tag| tag.starts_with(char::is_alphabetic)) else { return false };
    let name = root.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default();
    // Only a declaration counts: data may well mention the namespace.
    let is_declared = |at: usize| {
        let before = xml[..at].trim_end_matches(['"', '\'']).trim_end().trim_end_matches('=');
        let mut words = before.trim_end().rsplit(char::is_whitespace);
        words.next().is_some_and(|word| word.starts_with("xmlns"))
            || words.find(|word| !word.is_empty()).is_some_and(|word| word.ends_with("<!ENTITY"))
    };
    name == "implies"
        || memchr::memmem::find_iter(xml.as_bytes(), METALOG_NAMESPACE).any(is_declared)
}

/// The name of a format that horncast does not read, if the text is plainly in one.
pub(super) fn foreign_format(text: &str) -> Option<&'static str> {
    let start: String = text.trim_start().chars().take(2_000).collect();
    let compact: String = start.split_whitespace().take(8).collect::<String>().to_lowercase();
    let starts = |openings: &[&str]| openings.iter().any(|opening| compact.starts_with(opening));
    if starts(&["<!doctypehtml", "<htmllang=", "<htmlxmlns=", "<html><head"]) {
        Some("an HTML page")
    } else if starts(&["prefix(", "ontology("]) {
        Some("in OWL's functional syntax")
    } else if start.starts_with("Prefix: ") || start.starts_with("Ontology: <") {
        Some("in OWL's Manchester syntax")
    } else if is_xml(text)
        && start.contains("<Ontology ")
        && !start.contains("RDF")
        && !start.contains(":about")
    {
        Some("OWL/XML")
    } else if starts(&["versionhttps://git-lfs"]) {
        Some("a Git LFS pointer")
    } else {
        None
    }
}
