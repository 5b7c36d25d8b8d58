//! Why a party failed, on one line.

use crate::Context;
use crate::diagnostics::Error;

pub(super) fn reason(error: &Error, context: &Context) -> String {
    let Some(first) = error.diagnostics.first() else { return String::new() };
    let place = first.labels.first().and_then(|(span, _)| context.sources.locate(*span));
    let more = match error.diagnostics.len() - 1 {
        0 => String::new(),
        others => format!(" (and {others} more)"),
    };
    format!("{}{}{more}", place.map_or(String::new(), |place| format!("{place}: ")), first.message)
}
