//! Results on their way out: as RDF, as bindings, and compared with each other.

mod compare;

pub use compare::{Difference, compare, compare_rows};
