//! The built-ins: one table of their IRIs and modes, and their meaning in Rust.
//!
//! A [`Builtin`] is what a rule names; each of its modes is one [`Operation`], which is what an
//! engine computes. To add one, declare its operations in a file of `operations/`, give it a row
//! in `table/`, and write `hc_<operation>` in `backends/prolog/builtins/`.

mod aggregation;
mod control;
pub(crate) mod datatypes;
mod declaration;
pub(crate) mod doubts;
mod number;
pub mod operations;
mod order;
mod regular_expression;
mod table;
pub(crate) mod temporal;
mod text;
mod work;

pub(crate) use aggregation::{
    IDENTITY, Reduction, SAME_NUMBER, aggregate, list_reduction, may_make_order_show,
    order_may_show,
};
pub(crate) use control::{Control, builtin_named, standard};
pub use declaration::{Builtin, Evaluate, Evaluation, Fault, Fold, Mode, Operation, Shape};
pub(crate) use number::Number;
pub use order::collect_order;
pub use table::{all, lookup, nearest};
pub(crate) use table::{impurity, variants};
