//! The built-ins: one table of their IRIs, modes and engines, and their meaning in Rust.

mod declaration;

pub use declaration::{Builtin, Evaluate, Evaluation, Fault, Fold, Mode, Operation, Shape};
