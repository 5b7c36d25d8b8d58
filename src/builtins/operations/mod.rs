//! The operations that engines compute. Those named here are the ones that passes make calls to.

pub(super) mod digest;
mod direct_part;
pub(super) mod formula;
pub(super) mod includes;
pub(super) mod list;
pub(super) mod math;
pub(super) mod pattern;
mod printf;
pub(super) mod selection;
pub(super) mod statistics;
pub(super) mod string;
pub(super) mod term;
pub(super) mod time;
pub(super) mod trigonometry;
pub(super) mod truth;
mod unordered;

pub(crate) use direct_part::DIRECT_PART;
pub use formula::{FORMULA, FORMULA_SIZE, STATEMENT};
pub use includes::INCLUDES;
pub(crate) use list::MEMBER;
pub(crate) use list::RESTS;
pub use list::{CONS, UNCONS};
pub(crate) use math::ADD;
pub use math::{NUMBER_EQUAL, NUMBER_KEY};
pub(crate) use term::TYPED_LITERAL;
pub use term::{DIFFERENT, IS_BLANK, RAW_TYPE};
pub(crate) use time::{AS_MOMENT, ELAPSED};
pub use unordered::{BAG, BAG_ARRANGEMENT, SET, SET_ARRANGEMENT};

use super::Operation;
use super::work::ALL_FOUR;

/// Every operation.
pub fn all() -> impl Iterator<Item = &'static Operation> {
    [
        STAGED,
        digest::OPERATIONS,
        formula::OPERATIONS,
        includes::OPERATIONS,
        list::OPERATIONS,
        math::OPERATIONS,
        pattern::OPERATIONS,
        selection::OPERATIONS,
        statistics::OPERATIONS,
        string::OPERATIONS,
        term::OPERATIONS,
        time::OPERATIONS,
        trigonometry::OPERATIONS,
        truth::OPERATIONS,
        unordered::OPERATIONS,
    ]
    .into_iter()
    .flatten()
    .copied()
}

/// Whether an output can have an IRI, other than `rdf:nil`, that no input has.
pub(crate) fn may_make_iri(operation: &Operation) -> bool {
    operation.invents && !operation.numeric && !list::OPERATIONS.contains(&operation)
}

/// From an IRI to the formula of its document.
pub static SEMANTICS: Operation = staged("semantics");
/// From an IRI to the formula of its document, or to a string that says why there is none.
pub static SEMANTICS_OR_ERROR: Operation = staged("semantics_or_error");
/// From an IRI to the text of its document.
pub static CONTENT: Operation = staged("content");
/// From N3 text to its formula.
pub static PARSED_AS_N3: Operation = staged("parsed_as_n3");
/// From a formula to its N3 text.
pub static N3_STRING: Operation = staged("n3_string");
/// From a formula to itself with all that its rules derive.
pub static CONCLUSION: Operation = staged("conclusion");
/// From a formula to whether its rules leave it consistent.
pub(crate) static SATISFIABLE: Operation = staged("satisfiable");
/// From a list of formulas to their merge.
pub static CONJUNCTION: Operation = staged("conjunction");
/// From a formula to the name under which the running program is asked for it.
pub(crate) static GOAL: Operation = staged("goal");

static STAGED: &[&Operation] = &[
    &SEMANTICS,
    &SEMANTICS_OR_ERROR,
    &CONTENT,
    &PARSED_AS_N3,
    &N3_STRING,
    &CONCLUSION,
    &CONJUNCTION,
    &SATISFIABLE,
    &GOAL,
];

const fn staged(name: &'static str) -> Operation {
    Operation {
        name,
        inputs: 1,
        outputs: 1,
        enumerates: false,
        numeric: false,
        invents: true,
        engines: ALL_FOUR,
        evaluate: None,
    }
}
