//! Telling the syntax of a pasted text from its look.

use horncast::syntax::Syntax;
use regex::Regex;

/// Strings, IRIs and comments, in which anything may be written.
const QUOTED: &str = r#"(?m)^\s*comment:.*|"{3}(?s:.*?)"{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(<[^\s<>\[\]]*>)|/\*(?s:.*?)\*/|(?:^|\s)(?:#|//).*"#;
const XML: &str = r"\A\s*<(?:\?xml|!|[\w:]+\s+[\w:]+\s*=\s*[\x22'])";

/// The first sign that the text shows outside what is quoted decides.
const SIGNS: [(&str, Syntax); 5] = [
    (
        r"(?i)\A(?:\s|prefix\s+\S*\s*<>|base\s*<>)*(?:(?:select|ask|construct)\b[^{]*\{|describe\s*[<?])",
        Syntax::Sparql,
    ),
    (r"->|<-|:=|[∀←⇐→]|\bFORALL\b", Syntax::Triple),
    (r"(?i)(?:\A|\s)if\s(?s:.*)\sthen\s", Syntax::Metalog),
    (r"(?m)^\s*(?i:graph\s+)?(?:<>|[\w-]*:[\w-]+)\s*\{", Syntax::TriG),
    (r"<>|=>|@prefix|(?:^|\s)[\w-]*:\w", Syntax::N3),
];

pub(super) fn guess(text: &str) -> Syntax {
    let shows = |sign: &str, text: &str| Regex::new(sign).is_ok_and(|sign| sign.is_match(text));
    if shows(XML, text) {
        return Syntax::RdfXml;
    }
    let blank = |found: &regex::Captures<'_>| if found.get(1).is_some() { "<>" } else { " " };
    let bare = Regex::new(QUOTED).map_or(text.into(), |quoted| quoted.replace_all(text, blank));
    SIGNS.iter().find(|(sign, _)| shows(sign, &bare)).map_or(Syntax::Metalog, |&(_, syntax)| syntax)
}

#[cfg(test)]
mod tests {
    use super::{Syntax, guess};

    #[test]
    fn what_is_quoted_is_no_sign() {
        for (text, syntax) in [
            ("<?xml version='1.0'?><rdf:RDF/>", Syntax::RdfXml),
            ("# a -> b\nPREFIX : <urn:x#>\nselect * { ?s ?p '->' }", Syntax::Sparql),
            ("ASK{}", Syntax::Sparql),
            ("ex := 'http://example.org/'. // <urn:a>", Syntax::Triple),
            ("FORALL X <-X[p->o]@m.", Syntax::Triple),
            ("@prefix : <urn:x#> . :a :b \"if x -> y then z\" .", Syntax::N3),
            ("{ ?x a :Cat } => { ?x a :Pet } .", Syntax::N3),
            ("<urn:a> <urn:b> <urn:c> .", Syntax::N3),
            ("<urn:g> { <urn:a> <urn:b> <urn:c> }", Syntax::TriG),
            ("comment: a -> b.\n\"tea\" \"is\" \"hot\".", Syntax::Metalog),
            ("who \"likes\" \"tea\"?", Syntax::Metalog),
        ] {
            assert_eq!(guess(text), syntax, "{text}");
        }
    }
}
