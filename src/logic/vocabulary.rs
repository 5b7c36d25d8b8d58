//! Namespaces, and the IRIs that every [`Terms`](super::Terms) holds under a fixed id.

use super::TermId;

/// The RDF namespace.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The RDF Schema namespace.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The OWL namespace.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The XML Schema datatypes namespace.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
/// N3's logic namespace.
pub const LOG: &str = "http://www.w3.org/2000/10/swap/log#";
/// N3's arithmetic namespace.
pub const MATH: &str = "http://www.w3.org/2000/10/swap/math#";
/// Where the bare names of TRIPLE and Metalog live.
pub const BARE: &str = "urn:horncast:name#";
/// horncast's own built-ins and markers.
pub const HORNCAST: &str = "urn:horncast:core#";
/// Predicates here are private relations: never printed, never matched by a variable predicate.
pub const HELPER: &str = "urn:horncast:helper#";
/// Constants about which nothing is known, so that what holds of one holds of everything.
pub(crate) const GENERIC: &str = "urn:horncast:core#any/";
/// The private relation that holds of the computed goals that the running program satisfies.
pub(crate) const GOAL_HELPER: &str = "urn:horncast:helper#goal/holds";
/// The private relations of SPARQL queries.
pub const QUERY_HELPER: &str = "urn:horncast:helper#query/";

macro_rules! well_known {
    ($($name:ident = $namespace:ident $local:literal;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name),* }
        $(
            #[doc = concat!("`", $local, "` in [`", stringify!($namespace), "`].")]
            pub const $name: TermId = TermId::from_index(Position::$name as usize);
        )*
        pub(super) const WELL_KNOWN: &[(&str, &str)] = &[$(($namespace, $local)),*];
    };
}

well_known! {
    DEFAULT_MODEL = BARE "default";
    RDF_TYPE = RDF "type";
    RDF_FIRST = RDF "first";
    RDF_REST = RDF "rest";
    RDF_NIL = RDF "nil";
    RDF_LANG_STRING = RDF "langString";
    XSD_STRING = XSD "string";
    XSD_BOOLEAN = XSD "boolean";
    XSD_INTEGER = XSD "integer";
    XSD_DECIMAL = XSD "decimal";
    XSD_DOUBLE = XSD "double";
    XSD_FLOAT = XSD "float";
    XSD_DATE_TIME = XSD "dateTime";
    OWL_SAME_AS = OWL "sameAs";
    OWL_IMPORTS = OWL "imports";
    LOG_IMPLIES = LOG "implies";
    LOG_IS_IMPLIED_BY = LOG "isImpliedBy";
    LOG_IMPLIED_BY = LOG "impliedBy";
    LOG_EQUAL_TO = LOG "equalTo";
    LOG_NOT_EQUAL_TO = LOG "notEqualTo";
    LOG_INCLUDES = LOG "includes";
    LOG_NOT_INCLUDES = LOG "notIncludes";
    LOG_SUPPORTS = LOG "supports";
    LOG_COLLECT_ALL_IN = LOG "collectAllIn";
    LOG_FOR_ALL_IN = LOG "forAllIn";
    LOG_OUTPUT_STRING = LOG "outputString";
    MODEL_UNION = HORNCAST "union";
    MODEL_INTERSECTION = HORNCAST "intersection";
    MODEL_DIFFERENCE = HORNCAST "difference";
    UNBOUND = HORNCAST "unbound";
    TERM_FACTS = HELPER "terms";
    TRIPLE_TERM = HORNCAST "triple";
    RDF_REIFIES = RDF "reifies";
    RDF_DIR_LANG_STRING = RDF "dirLangString";
    LOG_QUERY = LOG "query";
}

/// Whether a term is one of those named here.
pub(crate) fn is_well_known(term: TermId) -> bool {
    term.index() < WELL_KNOWN.len()
}
