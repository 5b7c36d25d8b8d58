//! The wording of syntax errors, shared by the front ends.

/// How many errors of one text are reported.
pub(crate) const MOST_ERRORS: usize = 20;

/// How many characters of a token a message quotes.
const LONGEST_QUOTED: usize = 40;

/// "expected A, B or C, found `token`"; with no token, the end of the text was found.
pub(crate) fn expected_found(expected: &[&str], found: Option<&str>) -> String {
    let found = found.map_or_else(|| "the end of the text".to_owned(), quoted);
    match expected {
        [] => format!("did not expect {found}"),
        [only] => format!("expected {only}, found {found}"),
        [others @ .., last] => format!("expected {} or {last}, found {found}", others.join(", ")),
    }
}

/// The start of a piece of source text, between backticks.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.lines().next().unwrap_or("").chars().take(LONGEST_QUOTED).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
}
