//! Metalog's rules as RDF/XML. Each connector is a container whose members are its operands.

mod read;
mod write;

pub(crate) use read::parse_rdf_form;
pub(crate) use write::print_rdf_form;

/// The namespace of `and`, `or`, `implies`, predicates and variables.
const CORE: &str = "http://www.w3.org/RDF/Metalog";
/// The namespace of `not`, as negation as failure.
const NEGATION: &str = "http://www.w3.org/RDF/Metalog/not/NAF";
/// The namespace of arithmetic and comparisons.
const ARITHMETIC: &str = "http://www.w3.org/RDF/Metalog/Math";
