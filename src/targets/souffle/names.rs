//! Identifiers, strings and comments in Soufflé's syntax.

use crate::unique_names::UniqueNames;

/// Soufflé's keywords, and the macros that a C preprocessor would replace.
const RESERVED: &str = "as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat \
    contains count debug_delta eqrel false inline input land linux lnot lor lxor magic match max \
    mean min nil no_inline no_magic ord output overridable printsize range \
    recursive_iteration_cnt stateful strlen substr sum to_float to_number to_string to_unsigned \
    true unix float number symbol unsigned";

/// Hands out distinct identifiers that stay close to the names that are asked for.
#[derive(Default)]
pub(super) struct Namer(UniqueNames);

impl Namer {
    pub fn fresh(&mut self, wanted: &str) -> String {
        let plain: String =
            wanted.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let mut stem = plain.trim_start_matches('_').to_owned();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        if RESERVED.split(' ').any(|word| word == stem) {
            stem.push('_');
        }
        self.0.claim(&stem, if stem.ends_with('_') { "" } else { "_" })
    }
}

/// An expression for a spelled term, or for other text without line breaks.
///
/// Soufflé copies a constant into C++ between `R"_(` and `)_"`, so none may hold `)_`.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    if escaped.contains(")_") {
        format!("cat(\"{}\")", escaped.replace(")_", ")\", \"_"))
    } else {
        format!("\"{escaped}\"")
    }
}

/// Text with nothing in it that could end a line, a field or a comment early, or continue it.
pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim_end_matches(['\\', ' ']).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_distinct_and_never_keywords() {
        let mut namer = Namer::default();
        let names = ["count", "count_", "x", "x", "x_2", "é", "1", "_y"].map(|n| namer.fresh(n));
        assert_eq!(names, ["count_", "count_2", "x", "x_2", "x_2_2", "v", "v1", "y"]);
    }
}
