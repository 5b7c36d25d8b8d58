//! Where a clause comes from, in words.

use crate::Context;
use crate::logic::Origin;

const LONGEST_QUOTATION: usize = 240;

/// `file:line: name: rule text` on one line without control characters; empty if nothing is known.
pub fn describe(origin: &Origin, context: &Context) -> String {
    let place = context.sources.locate(origin.span).map(|at| format!("{}:{}", at.file, at.line));
    let words: Vec<&str> = context.sources.text(origin.span).split_whitespace().collect();
    let mut text = words.join(" ");
    if let Some((cut, _)) = text.char_indices().nth(LONGEST_QUOTATION) {
        text.replace_range(cut.., " ...");
    }
    let folded = origin.folded.map(|count| format!("{count} clauses of one shape, such as"));
    let parts = [place.as_deref(), folded.as_deref(), origin.name.as_deref(), Some(&text)];
    let parts: Vec<&str> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
    parts.join(": ").replace(char::is_control, " ")
}
