//! Metalog's rules as RDF/XML. Each connector is a container whose members are its operands.

mod read;
mod tree;
mod write;

pub(crate) use read::parse_rdf_form;
pub(crate) use write::print_rdf_form;

/// The namespace of `and`, `or`, `implies`, predicates and variables.
const CORE: &str = "http://www.w3.org/RDF/Metalog";
/// The namespace of `not`, as negation as failure.
const NEGATION: &str = "http://www.w3.org/RDF/Metalog/not/NAF";
/// The namespace of arithmetic and comparisons.
const ARITHMETIC: &str = "http://www.w3.org/RDF/Metalog/Math";

/// Whether the start of an XML text declares Metalog's namespace, or opens with a bare `<implies>`.
pub(crate) fn is_rdf_form(start: &str) -> bool {
    let declares = start.match_indices(CORE).any(|(at, _)| {
        let before = start[..at].trim_end_matches(['"', '\'', '=', ' ']);
        before.rsplit(char::is_whitespace).next().is_some_and(|name| name.starts_with("xmlns"))
    });
    let root = start.split('<').skip(1).find(|tag| !tag.starts_with(['?', '!']));
    declares || root.is_some_and(|tag| tag.starts_with("implies"))
}
