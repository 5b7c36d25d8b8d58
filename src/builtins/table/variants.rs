//! Variants of built-ins that a pass puts in their place. No rule can name them.

use crate::builtins::Builtin;
use crate::builtins::operations::math::SUM;
use crate::builtins::operations::term::TYPED_LITERAL;
use crate::builtins::operations::time::TEMPORAL_TEXT;

/// `math:sum` with all its members at once, so that months meet their date.
pub(crate) static WHOLE_SUM: &Builtin = &math::BUILTINS[0];
/// `log:dtlit` with a temporal datatype that is written in the rule.
pub(crate) static TEMPORAL_LITERAL: &Builtin = &log::BUILTINS[0];

mod math {
    use super::*;
    builtins! { "math"; "sum" "The sum of a list" [ListIn Out SUM]; }
}

mod log {
    use super::*;
    builtins! {
        "log";
        "dtlit" "`(text datatype)` as a literal"
            [(Out In) In TEMPORAL_TEXT, (In In) Out TYPED_LITERAL];
    }
}
