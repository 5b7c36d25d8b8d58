//! RDF/XML.

use std::fmt::Write;
use std::io;

use foldhash::{HashMap, HashSet};

use super::buffer::Buffer;
use super::graph::{Graph, Node};
use super::omitted::Omission;
use crate::Context;
use crate::logic::rdf12::split_direction;
use crate::logic::vocabulary::{RDF, RDF_FIRST, RDF_REST, XSD_STRING};
use crate::logic::{Term, TermId, Terms};
use crate::syntax::spelling::{is_name_character, is_name_start};

/// The names in the RDF namespace that mean something else as a property's element.
const SYNTAX_NAMES: [&str; 12] = [
    "RDF",
    "Description",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "li",
    "aboutEach",
    "aboutEachPrefix",
    "bagID",
];
/// The namespace of the attribute for a text's direction.
const ITS: &str = "http://www.w3.org/2005/11/its";
const RESERVED_NAMESPACES: [&str; 2] =
    ["http://www.w3.org/2000/xmlns/", "http://www.w3.org/XML/1998/namespace"];

/// Leaves out the statements that RDF can say but XML cannot.
pub(super) fn omit_unsayable(graph: &mut Graph, terms: &Terms) {
    // Parts have smaller ids than the whole.
    let mut obstacles: Vec<Option<Omission>> = Vec::with_capacity(terms.count());
    let in_text = |text: &str| text.contains(is_forbidden).then_some(Omission::XmlCharacter);
    let in_triple = |triple: [TermId; 3], obstacles: &[Option<Omission>]| {
        let unnamed = || split(triple[1], terms).is_none().then_some(Omission::XmlPredicate);
        triple.iter().find_map(|id| obstacles[id.index()]).or_else(unnamed)
    };
    for id in (0..terms.count()).map(TermId::from_index) {
        let within = |id: &TermId| obstacles[id.index()];
        obstacles.push(match terms.get(id) {
            Term::Iri(text) | Term::Tagged(text, _) => in_text(text),
            Term::Literal(text, datatype) => in_text(text).or(within(&datatype)),
            Term::Cons(first, rest) => within(&first).or(within(&rest)),
            Term::Bag(members) => members.iter().find_map(within),
            _ => terms.as_triple(id).and_then(|triple| in_triple(triple, &obstacles)),
        });
    }
    graph.omit(|graph, quad| in_triple(graph.quad(quad).triple, &obstacles));
}

fn is_forbidden(character: char) -> bool {
    matches!(character, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}')
}

/// A predicate as a namespace and the longest XML name that ends it.
fn split(predicate: TermId, terms: &Terms) -> Option<(&str, &str)> {
    let Term::Iri(iri) = terms.get(predicate) else { return None };
    let tail = &iri[iri.trim_end_matches(|c| is_name_character(c) || c == '.').len()..];
    let name = tail.trim_start_matches(|c: char| !is_name_start(c) || c.is_ascii_digit());
    let namespace = &iri[..iri.len() - name.len()];
    let is_reserved = RESERVED_NAMESPACES.contains(&namespace)
        || namespace == RDF && SYNTAX_NAMES.contains(&name);
    (!name.is_empty() && !namespace.is_empty() && !is_reserved).then_some((namespace, name))
}

pub(super) fn write(graph: &Graph, context: &Context, out: &mut Buffer<'_>) -> io::Result<()> {
    let (terms, numbers): (_, Vec<_>) = (&context.terms, graph.blank_numbers().collect());
    out.text.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    let elements = declare_namespaces(graph, context, &mut out.text);
    out.text.push_str(">\n");
    // Writes the attribute that names a node, and gives back a literal.
    let reference = |node, iri_attribute: &str, text: &mut String| {
        let rank = match node {
            Node::Cell(number) => return write!(text, " rdf:nodeID=\"l{number}\"").ok().and(None),
            Node::Ranked(rank) => rank,
        };
        match (numbers[rank as usize], terms.get(graph.ranking.term(rank))) {
            (Some(number), _) => _ = write!(text, " rdf:nodeID=\"b{number}\""),
            (None, Term::Iri(iri)) => attribute(iri_attribute, iri, text),
            (None, literal) => return Some(literal),
        }
        None
    };
    let mut open = None;
    graph.flatten(terms, |_, subject, predicate, object| {
        let text = &mut out.text;
        if open != Some(subject) {
            text.push_str(if open.replace(subject).is_some() { END_OF_SUBJECT } else { "" });
            text.push_str("  <rdf:Description");
            reference(subject, "rdf:about", text);
            text.push_str(">\n");
        }
        let (levels, object) = match object {
            Node::Ranked(rank) => {
                let (levels, innermost) = graph.unnest(rank, terms);
                (levels, Node::Ranked(innermost))
            }
            cell => (Vec::new(), cell),
        };
        let (mut element, mut around) = (elements[&predicate].as_str(), Vec::new());
        text.push_str("    ");
        for [subject, predicate] in levels {
            text.extend(["<", element, " rdf:parseType=\"Triple\"><rdf:Description"]);
            reference(Node::Ranked(subject), "rdf:about", text);
            text.push('>');
            around.push(std::mem::replace(&mut element, elements[&predicate].as_str()));
        }
        text.extend(["<", element]);
        match reference(object, "rdf:resource", text) {
            Some(literal) => finish_with_literal(element, literal, terms, text),
            None => text.push_str("/>"),
        }
        around.iter().rev().for_each(|outer| text.extend(["</rdf:Description></", outer, ">"]));
        text.push('\n');
        out.drain()
    })?;
    out.text.extend([if open.is_some() { END_OF_SUBJECT } else { "" }, "</rdf:RDF>\n"]);
    Ok(())
}

const END_OF_SUBJECT: &str = "  </rdf:Description>\n";

fn finish_with_literal(element: &str, literal: Term<'_>, terms: &Terms, text: &mut String) {
    let content = match literal {
        Term::Tagged(content, tag) => {
            let (language, direction) = split_direction(tag);
            attribute("xml:lang", language, text);
            direction.inspect(|direction| attribute("its:dir", direction, text));
            content
        }
        Term::Literal(content, datatype) => {
            if let (Term::Iri(iri), false) = (terms.get(datatype), datatype == XSD_STRING) {
                attribute("rdf:datatype", iri, text);
            }
            content
        }
        _ => "",
    };
    // A reader would make a line feed of a bare carriage return.
    let content = quick_xml::escape::partial_escape(content).replace('\r', "&#13;");
    text.extend([">", &content, "</", element, ">"]);
}

fn attribute(name: &str, value: &str, text: &mut String) {
    text.extend([" ", name, "=\"", &quick_xml::escape::escape(value), "\""]);
}

/// Writes the root's attributes, and returns the element's name for each predicate's rank.
fn declare_namespaces(graph: &Graph, context: &Context, text: &mut String) -> HashMap<u32, String> {
    let mut predicates: Vec<u32> = graph.quads.iter().map(|quad| quad[2]).collect();
    predicates.extend([RDF_FIRST, RDF_REST].map(|link| graph.ranking.rank(link)));
    let (mut has_triple_terms, mut has_directions) = (false, false);
    for &id in graph.ranking.terms() {
        let inner = context.terms.as_triple(id).map(|[_, predicate, _]| predicate);
        predicates.extend(inner.map(|predicate| graph.ranking.rank(predicate)));
        has_triple_terms |= inner.is_some();
        has_directions |= matches!(context.terms.get(id), Term::Tagged(_, tag) if split_direction(tag).1.is_some());
    }
    predicates.sort_unstable();
    predicates.dedup();
    let mut prefixes: HashMap<&str, String> = [(RDF, "rdf".to_owned())].into_iter().collect();
    attribute("xmlns:rdf", RDF, text);
    if has_triple_terms || has_directions {
        attribute("rdf:version", "1.2", text);
    }
    if has_directions {
        prefixes.insert(ITS, "its".to_owned());
        text.push_str("\n        ");
        attribute("xmlns:its", ITS, text);
        attribute("its:version", "2.0", text);
    }
    let mut taken: HashSet<String> = prefixes.values().cloned().collect();
    let mut elements = HashMap::default();
    for rank in predicates {
        let Some((namespace, name)) = split(graph.ranking.term(rank), &context.terms) else {
            continue;
        };
        let prefix = prefixes.entry(namespace).or_insert_with(|| {
            let declared = context.prefixes.iter().filter(|(_, iri)| iri == namespace);
            let declared = declared.map(|(name, _)| name.clone()).filter(|name| is_prefix(name));
            let invented = (taken.len()..).map(|number| format!("ns{number}"));
            let prefix = declared.chain(invented).find(|name| taken.insert(name.clone()));
            let prefix = prefix.unwrap_or_default();
            text.push_str("\n        ");
            attribute(&format!("xmlns:{prefix}"), namespace, text);
            prefix
        });
        elements.insert(rank, format!("{prefix}:{name}"));
    }
    elements
}

fn is_prefix(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(is_name_character)
        && !name.to_ascii_lowercase().starts_with("xml")
}
