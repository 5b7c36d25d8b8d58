//! Results on their way out: as RDF, as bindings, and compared with each other.

mod buffer;
mod compare;
mod graph;
mod json_ld;
mod lines;
mod notation3;
mod omitted;
mod oxrdf_terms;
mod projection;
mod ranking;
mod rdf_xml;
mod solutions;
mod strings;
mod triple_terms;
mod triples;
mod turtle;
mod value_order;

pub use compare::{Difference, compare, compare_rows};
pub use omitted::Omitted;
pub(crate) use oxrdf_terms::OxrdfTerms;
pub use projection::project;
pub use solutions::{AnswerFormat, Solutions, write_solutions};
pub use strings::write_strings;
pub use triples::{TripleFormat, write_triples};
