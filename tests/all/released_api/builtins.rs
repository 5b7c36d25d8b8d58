//! `horncast::builtins`.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use horncast::Engine;
use horncast::builtins::{
    Builtin, Evaluate, Evaluation, Fault, Fold, Mode, Operation, Shape, all, collect_order, lookup,
    nearest, operations,
};
use horncast::limits::{Limit, Limits};
use horncast::logic::{TermId, Terms};

use super::yields;

const _: fn(Evaluate) -> fn(&mut Evaluation<'_>, &[TermId]) -> std::result::Result<usize, Fault> =
    |same| same;
const _: fn() = || yields::<&'static Builtin>(all());
const _: fn(TermId, TermId, &Terms, &dyn Fn(TermId) -> Option<usize>) -> Ordering = collect_order;
const _: fn(&str) -> Option<&'static Builtin> = lookup;
const _: fn(&str) -> Option<&'static Builtin> = nearest;

implements!(Builtin: Debug, Display, Eq, Hash, Send, Sync);
has_fields! {
    Builtin;
    prefix: &'static str, namespace: &'static str, name: &'static str, summary: &'static str,
    modes: &'static [Mode], fold: Option<Fold>
}

implements!(Evaluation<'static>: Send, Sync);
has_fields! {
    Evaluation<'static>;
    terms: &'static mut Terms, limits: &'static Limits, outputs: &'static mut Vec<TermId>
}

implements!(Fault: Clone, Debug, Eq, Send, Sync);
const _: fn(Limit) -> Fault = Fault::Limit;
const _: fn(String) -> Fault = Fault::Input;

implements!(Fold: Debug, Send, Sync);
has_fields! {
    Fold;
    step: &'static Operation, start: fn(&mut Terms) -> TermId, split: Option<&'static Operation>
}

implements!(Mode: Debug, Send, Sync);
has_fields!(Mode; subject: Shape, object: Shape, operation: &'static Operation);

implements!(Operation: Debug, Eq, Hash, Send, Sync);
has_fields! {
    Operation;
    name: &'static str, inputs: usize, outputs: usize, enumerates: bool, numeric: bool,
    invents: bool, engines: &'static [Engine], evaluate: Option<Evaluate>
}

implements!(Shape: Copy, Debug, Eq, Send, Sync);
const _: &[Shape] = &[Shape::In, Shape::ListIn, Shape::Out];
const _: fn(&'static [Shape]) -> Shape = Shape::Tuple;

const _: fn() -> &'static Operation = || &operations::BAG;
const _: fn() -> &'static Operation = || &operations::BAG_ARRANGEMENT;
const _: fn() -> &'static Operation = || &operations::CONCLUSION;
const _: fn() -> &'static Operation = || &operations::CONJUNCTION;
const _: fn() -> &'static Operation = || &operations::CONS;
const _: fn() -> &'static Operation = || &operations::CONTENT;
const _: fn() -> &'static Operation = || &operations::DIFFERENT;
const _: fn() -> &'static Operation = || &operations::FORMULA;
const _: fn() -> &'static Operation = || &operations::FORMULA_SIZE;
const _: fn() -> &'static Operation = || &operations::INCLUDES;
const _: fn() -> &'static Operation = || &operations::IS_BLANK;
const _: fn() -> &'static Operation = || &operations::N3_STRING;
const _: fn() -> &'static Operation = || &operations::NUMBER_EQUAL;
const _: fn() -> &'static Operation = || &operations::NUMBER_KEY;
const _: fn() -> &'static Operation = || &operations::PARSED_AS_N3;
const _: fn() -> &'static Operation = || &operations::RAW_TYPE;
const _: fn() -> &'static Operation = || &operations::SEMANTICS;
const _: fn() -> &'static Operation = || &operations::SEMANTICS_OR_ERROR;
const _: fn() -> &'static Operation = || &operations::SET;
const _: fn() -> &'static Operation = || &operations::SET_ARRANGEMENT;
const _: fn() -> &'static Operation = || &operations::STATEMENT;
const _: fn() -> &'static Operation = || &operations::UNCONS;
const _: fn() = || yields::<&'static Operation>(operations::all());
